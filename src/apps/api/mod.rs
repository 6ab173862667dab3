//! What a program that embeds `gct` may call, beside compiling, simulating and building.
//!
//! Invariant: these only wrap what the commands use, so they give the same answers.

mod verdicts;

pub use verdicts::{Claim, Refusal, Verdict, Verification, compare, verify};

use crate::analysis::lint;
use crate::base::diagnostic::Diagnostic;
use crate::front::chart::Chart;
use crate::front::{check, formatter};
use crate::views;

/// The errors of a text or, if it has none, its warnings, as `gct check` finds them. In file order, up to 200.
///
/// ```
/// let findings = gct::findings("initial step 0\n0 -> 7 when go");
/// assert_eq!(findings[0].rule(), "unknown-step");
/// assert!(findings[0].is_error());
///
/// let findings = gct::findings("initial step 0\nstep 1: lamp\n0 -> 1 when go");
/// assert!(findings.iter().any(|it| it.rule() == "dead-end" && !it.is_error()));
/// ```
pub fn findings(text: &str) -> Vec<Diagnostic> {
    check::compile(text).map_or_else(|errors| errors, |chart| lint::findings(&chart, &lint::Options::default()))
}

/// Why [`format()`] leaves a text as it is.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// The text has these errors of syntax, or is too large.
    #[error("the text has errors of syntax")]
    Syntax(Vec<Diagnostic>),
    /// Once formatted, the text would not read the same.
    #[error("once formatted, the text would not read the same")]
    Altered,
}

/// The text in the layout of `gct fmt`. Only spaces change.
///
/// ```
/// assert_eq!(gct::format("initial   step 0")?, "initial step 0\n");
/// assert!(matches!(gct::format("0 -> when"), Err(gct::FormatError::Syntax(_))));
/// # Ok::<(), gct::FormatError>(())
/// ```
///
/// # Errors
/// If the text does not parse. Other errors, such as an unknown name, do not stand in the way.
pub fn format(text: &str) -> Result<String, FormatError> {
    formatter::format(text).map_err(|refusal| match refusal {
        formatter::Refusal::Syntax(errors) => FormatError::Syntax(errors),
        formatter::Refusal::Altered => FormatError::Altered,
    })
}

/// The SVG file that `gct draw` writes. The layout may change between releases.
///
/// ```
/// let chart = gct::compile("initial step 0\nstep 1: lamp\n0 -> 1 when go\n1 -> 0 when /go").expect("a sound chart");
/// let svg = gct::draw(&chart);
/// assert!(svg.contains("<svg") && svg.contains("lamp"));
/// ```
pub fn draw(chart: &Chart) -> String {
    views::draw::document(chart)
}
