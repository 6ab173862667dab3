//! What `gct check` would say of a text.

use super::positions::Positions;
use crate::analysis::lint;
use crate::base::messages::{Lang, msg};
use crate::front::check;
use gen_lsp_types::{self as lsp, Code, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Uri};

pub(super) fn with_help(text: String, help: Option<String>, lang: Lang) -> String {
    help.into_iter().fold(text, |text, help| text + "\n" + &msg!("help", text = help).text(lang))
}

pub(super) fn of(text: &str, uri: &Uri, lang: Lang) -> Vec<lsp::Diagnostic> {
    let findings =
        check::compile(text).map_or_else(|errors| errors, |chart| lint::findings(&chart, &lint::Options::default()));
    let positions = Positions::new(text);
    let convert = |finding: &crate::Diagnostic| {
        let mut message = with_help(finding.message(lang), finding.help(lang), lang);
        if finding.omitted > 0 {
            message = message + "\n" + &msg!("findings-omitted", count = finding.omitted).text(lang);
        }
        let related = finding.related.iter().map(|(span, note)| DiagnosticRelatedInformation {
            location: Location { uri: uri.clone(), range: positions.range(*span) },
            message: note.text(lang),
        });
        lsp::Diagnostic {
            range: positions.range(finding.span),
            severity: Some(if finding.is_error { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning }),
            code: Some(Code::String(finding.rule().into())),
            source: Some("gct".into()),
            message: lsp::Message::String(message),
            related_information: (!finding.related.is_empty()).then(|| related.collect()),
            ..lsp::Diagnostic::default()
        }
    };
    findings.iter().map(convert).collect()
}
