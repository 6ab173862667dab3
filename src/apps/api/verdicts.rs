//! The verdicts of `gct verify`.

use crate::analysis::review::proof::{Review, Terms};
use crate::analysis::review::{Judged, LintPolicy, Side};
use crate::analysis::verify as prover;
use crate::base::diagnostic::Diagnostic;
use crate::base::messages::Lang;
use crate::front::chart::Chart;
use crate::run::sim::Interrupt;
use crate::views::reports::story;
use std::fmt;
use std::time::Duration;

/// What became of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is proved. [`Verification::notes`] says what that leaves out.
    Holds,
    /// A run breaks it, or no run meets a `reachable`.
    Fails,
    /// The search was stopped before it knew.
    Inconclusive,
}

/// Why no claim was judged: a verdict would have meant nothing, as when no scan keeps the `assume` lines.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// These errors are in the text of the chart.
    #[error("the chart cannot be verified")]
    Chart(Vec<Diagnostic>),
    /// These errors are in the text of the reference.
    #[error("the reference cannot be compared with")]
    Reference(Vec<Diagnostic>),
}

/// The result of [`verify()`] or of [`compare()`].
pub struct Verification(Review);

/// One property, or the equivalence of two charts, with its verdict.
#[derive(Clone, Copy)]
pub struct Claim<'v>(&'v Judged);

/// Proves or refutes each `always`, `never` and `reachable` line of a chart, under its `assume` lines.
///
/// A proof may take any time. `stop` is asked often, from several threads, and once it answers true it must keep
/// doing so: the claims that are still open are then inconclusive.
///
/// ```
/// use gct::Verdict;
/// use std::time::Instant;
///
/// let chart = gct::compile(
///     "input go
///      output up, down
///      initial step 0: down
///      step 1: up
///      0 -> 1 when go
///      1 -> 0 when /go
///      never up . down
///      never up",
/// )
/// .expect("a sound chart");
///
/// let start = Instant::now();
/// let result = gct::verify(&chart, || start.elapsed().as_secs() >= 600)?;
/// let verdicts: Vec<_> = result.claims().map(|claim| (claim.line(), claim.verdict())).collect();
/// assert_eq!(verdicts, [(Some(7), Verdict::Holds), (Some(8), Verdict::Fails)]);
/// # Ok::<(), gct::Refusal>(())
/// ```
///
/// # Errors
/// If the chart has no first scan that is stable and keeps its assumptions, so that anything would hold.
pub fn verify(chart: &Chart, stop: impl Fn() -> bool + Sync) -> Result<Verification, Refusal> {
    Verification::new(&stop, |terms| Review::of_properties(chart, terms))
}

/// Proves or refutes that a chart has the outputs of a reference after every scan, under the reference's `assume`
/// lines. The result has one claim. `stop` is as for [`verify()`].
///
/// ```
/// let lamp = |condition| {
///     let text = format!("input a, b\noutput lamp\ninitial step 0: lamp if {condition}");
///     gct::compile(&text).expect("a sound chart")
/// };
/// let same = gct::compare(&lamp("/(/a . /b)"), &lamp("a + b"), || false)?;
/// assert_eq!(same.verdict(), gct::Verdict::Holds);
///
/// let other = gct::compare(&lamp("a . b"), &lamp("a + b"), || false)?;
/// assert_eq!(other.verdict(), gct::Verdict::Fails);
/// let inputs = other.claims().find_map(|claim| claim.counterexample()).expect("a run that tells them apart");
/// assert!(inputs.starts_with("time,a,b"));
/// # Ok::<(), gct::Refusal>(())
/// ```
///
/// # Errors
/// If an input has another type in the reference, or if a wrong chart would equal the reference because of its
/// assumptions or because it is never stable.
pub fn compare(chart: &Chart, reference: &Chart, stop: impl Fn() -> bool + Sync) -> Result<Verification, Refusal> {
    Verification::new(&stop, |terms| Review::of_equivalence(chart, reference, "<reference>", terms))
}

impl Verification {
    fn new(is_over: Interrupt, review: impl FnOnce(Terms) -> Review) -> Result<Verification, Refusal> {
        let review =
            review(Terms { lints: &LintPolicy::default(), is_over, timeout_ms: None, clock: &|| Duration::ZERO });
        let errors = review.errors.iter().map(|error| error.warning.diagnostic.clone()).collect();
        match review.errors.first().map(|error| error.side) {
            None => Ok(Verification(review)),
            Some(Side::Chart) => Err(Refusal::Chart(errors)),
            Some(Side::Reference) => Err(Refusal::Reference(errors)),
        }
    }

    /// The worst verdict of the claims. With no claim, it holds.
    pub fn verdict(&self) -> Verdict {
        let is_met = |verdict: &Verdict| self.claims().any(|claim| claim.verdict() == *verdict);
        [Verdict::Fails, Verdict::Inconclusive].into_iter().find(is_met).unwrap_or(Verdict::Holds)
    }

    /// In file order.
    pub fn claims(&self) -> impl Iterator<Item = Claim<'_>> {
        self.0.claims.iter().map(Claim)
    }

    /// What the verdicts rest on and what they leave out, such as scans that find no stable situation.
    /// Show them with any verdict that holds.
    pub fn notes(&self, lang: Lang) -> Vec<String> {
        self.0.notes.iter().map(|note| note.text(lang)).collect()
    }

    /// What was found beside the claims, such as a deadlock. After [`compare()`], these are in the reference's text.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.warnings.iter().map(|finding| &finding.warning.diagnostic)
    }
}

impl Claim<'_> {
    /// Whether it holds.
    pub fn verdict(&self) -> Verdict {
        match self.0.verdict {
            prover::Verdict::Holds => Verdict::Holds,
            prover::Verdict::Fails(_) => Verdict::Fails,
            prover::Verdict::Inconclusive(_) => Verdict::Inconclusive,
        }
    }

    /// The line of a property, from 1. An equivalence has none.
    pub fn line(&self) -> Option<usize> {
        story::title(&self.0.claim, Lang::En).1
    }

    /// Why it fails or is inconclusive, for people. The wording may change between releases.
    pub fn explanation(&self, lang: Lang) -> Option<String> {
        Some(story::Worded::new(self.0, lang).details).filter(|text| !text.is_empty())
    }

    /// The inputs of a run that breaks it, as the CSV that `gct sim --per-row` reads.
    pub fn counterexample(&self) -> Option<String> {
        self.0.verdict.story().map(|story| String::from_utf8_lossy(&story.trace()).into_owned())
    }
}

impl fmt::Debug for Verification {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.claims()).finish()
    }
}

impl fmt::Debug for Claim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Claim").field("line", &self.line()).field("verdict", &self.verdict()).finish()
    }
}
