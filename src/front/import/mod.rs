//! Turns a model of the AGRAFE project (XMI) into .gct text.
//!
//! `xmi` reads the elements, `read` makes a `model` of them, and `write` spells it. The text is then
//! compiled, so that the rules of the language are checked in one place only.

mod actions;
mod links;
mod model;
mod names;
mod read;
mod report;
mod terms;
mod variables;
mod write;
mod xmi;

use crate::base::diagnostic::Diagnostic;
use crate::base::messages::Lang;
use report::Report;

pub(crate) struct Imported {
    /// A chart that compiles.
    pub text: String,
    /// What was left out or interpreted. The text has each as a comment.
    pub warnings: Vec<Diagnostic>,
}

/// `title` serves if the model has no name. Every finding's span is in `source`.
pub(crate) fn import(source: &str, title: &str, lang: Lang) -> Result<Imported, Vec<Diagnostic>> {
    let root = xmi::parse(source).map_err(|fault| vec![*fault])?;
    let report = Report::default();
    let model = read::model(&root, title, &report);
    let warnings = report.finish()?;
    let text = write::chart(&model, &warnings, lang).compiled()?;
    Ok(Imported { text, warnings })
}
