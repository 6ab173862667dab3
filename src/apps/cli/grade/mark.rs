//! Marks one solution.

use super::Arguments;
use super::reference::{Reference, quote};
use crate::analysis::verify::{self, Depth, FirstScan, Stability, Verdict};
use crate::apps::cli::Failure;
use crate::apps::cli::files::{self, Source};
use crate::apps::cli::report::{Located, Status};
use crate::apps::cli::story::{self, Judged};
use crate::apps::cli::verify::{WORK_FOR_WARNINGS, alarm};
use crate::base::diagnostic::Diagnostic;
use crate::base::messages::{Lang, msg};
use crate::base::text::LineIndex;
use crate::front::chart::{Chart, Property, PropertyKind, Test};
use crate::run::sim::{Interrupt, testing};
use serde::Serialize;
use std::path::Path;

#[derive(Serialize)]
pub(super) struct Mark {
    pub file: String,
    pub verdict: Status,
    /// The first reason for any verdict but a pass.
    pub reason: Option<String>,
    pub findings: Vec<Located>,
    pub tests: Vec<Tested>,
    pub properties: Vec<Judged>,
    pub equivalence: Option<Judged>,
    /// What this solution's mark leaves out.
    pub notes: Vec<String>,
    /// What every mark leaves out.
    pub reference_notes: Vec<String>,
    /// Those of the first difference.
    #[serde(skip)]
    pub inputs: String,
}

#[derive(Serialize)]
pub(super) struct Tested {
    pub test: String,
    pub status: Status,
    pub message: Option<String>,
}

pub(super) fn mark(path: &Path, reference: &Reference, arguments: &Arguments, lang: Lang) -> Mark {
    let mut mark = Mark {
        file: files::shown(path),
        verdict: Status::Error,
        reason: None,
        findings: Vec::new(),
        tests: Vec::new(),
        properties: Vec::new(),
        equivalence: None,
        notes: Vec::new(),
        reference_notes: reference.remarks.clone(),
        inputs: String::new(),
    };
    let source = match Source::read(path) {
        Ok(source) => source,
        Err(failure) => {
            return Mark { reason: if let Failure::Tool(why) = failure { Some(why.text(lang)) } else { None }, ..mark };
        }
    };
    let (chart, mut findings) = check(&source, &reference.chart, arguments);
    let silenced = chart.as_ref().map(|chart| silenced(chart, &reference.chart, &findings, arguments));
    if let Some(silenced) = silenced.filter(|it| !it.is_empty()) {
        mark.notes.push(msg!("solution-cannot-allow").text(lang));
        findings.extend(silenced);
        findings.sort_by_key(|finding| finding.span.start);
    }
    let lines = LineIndex::new(&source.text);
    mark.findings = findings.iter().map(|finding| Located::new(finding, &source.name, &lines, lang)).collect();
    let first = |is_kept: &dyn Fn(&Diagnostic) -> bool| {
        findings.iter().position(is_kept).map(|index| mark.findings[index].one_line())
    };
    let (error, denied) = (first(&Diagnostic::is_error), first(&|finding| arguments.lints.denies(finding)));
    let Some(chart) = chart.filter(|_| error.is_none()) else { return Mark { reason: error, ..mark } };

    mark.examine(&chart, reference, arguments.timeout, lang);
    // An equal solution is free outside the assumptions, where alone a test can tell it from the reference.
    let is_equal = mark.equivalence.as_ref().is_some_and(|it| it.status == Status::Pass);
    let tests = mark
        .tests
        .iter()
        .filter(|_| !is_equal)
        .map(|it| (it.status, it.message.as_ref().map(|why| format!("{}: {why}", it.test))));
    let properties =
        mark.properties.iter().filter(|it| it.status == Status::Fail).map(|it| (it.status, Some(it.property.clone())));
    let results: Vec<(Status, Option<String>)> = (mark.equivalence.iter().map(|it| (it.status, it.message.clone())))
        .chain(tests)
        .chain(properties)
        .chain(denied.map(|why| (Status::Fail, Some(why))))
        .collect();
    let worst =
        [Status::Fail, Status::Inconclusive].into_iter().find_map(|status| results.iter().find(|it| it.0 == status));
    (mark.verdict, mark.reason) = worst.cloned().unwrap_or((Status::Pass, None));
    mark
}

fn check(source: &Source, reference: &Chart, arguments: &Arguments) -> (Option<Chart>, Vec<Diagnostic>) {
    match source.compile().map(|chart| (verify::mismatched_inputs(&chart, reference), chart)) {
        Ok((mismatches, chart)) if mismatches.is_empty() => {
            // What the reference assumes of the plant is true for the solution too, and spares it false alarms.
            let findings = arguments.lints.findings(&verify::with_assumptions_of(&chart, reference));
            (Some(chart), findings)
        }
        Ok((errors, _)) | Err(errors) => (None, errors),
    }
}

/// The denied warnings that the solution keeps out of `shown` with a `# allow:` comment or an assumption of its own.
fn silenced(chart: &Chart, reference: &Chart, shown: &[Diagnostic], arguments: &Arguments) -> Vec<Diagnostic> {
    let mut bare = Chart { comments: Vec::new(), ..chart.clone() };
    let is_granted = |own: &Property| reference.properties.iter().any(|it| it.place.quote() == own.place.quote());
    bare.properties.retain(|it| it.kind != PropertyKind::Assume || is_granted(it));
    let lints = &arguments.lints;
    let mut denied = lints.levels.denied_lints(&verify::with_assumptions_of(&bare, reference), lints.profiles.list());
    denied.retain(|finding| !shown.iter().any(|it| (it.rule, it.span) == (finding.rule, finding.span)));
    denied
}

impl Mark {
    fn examine(&mut self, chart: &Chart, reference: &Reference, timeout_ms: u64, lang: Lang) {
        // A proof that does not end leaves the tests and the properties their share.
        let (is_late, share_ms) = (alarm(timeout_ms), timeout_ms / 10);
        let equivalence = verify::equivalence(chart, &reference.chart, &alarm(timeout_ms - share_ms));
        let share_is_over = alarm(share_ms);
        let is_over = || is_late() && share_is_over();

        let demanded = verify::with_demands_of(chart, &reference.chart);
        let tested = |test| Tested::new(test, &demanded, reference, &equivalence, &is_over, lang);
        self.tests = demanded.tests.iter().map(tested).collect();
        self.properties = judge_properties(&demanded, reference, &equivalence, &is_over, lang);
        if !matches!(equivalence, Verdict::Holds) {
            self.qualify_properties(&demanded, &is_over, lang);
        }
        self.notes.extend(verify::ignored_outputs(chart, &reference.chart).map(|note| note.text(lang)));
        self.inputs = equivalence.story().map(story::inputs_in_brief).unwrap_or_default();
        let title = msg!("behaves-as", reference = reference.source.name.clone()).text(lang);
        self.equivalence = Some(Judged::new(title, None, &equivalence, lang));
    }

    /// A property is read only at stable scans, so a solution that loops would keep them for that very fault.
    fn qualify_properties(&mut self, demanded: &Chart, is_over: Interrupt, lang: Lang) {
        if self.properties.iter().all(|it| it.status != Status::Pass)
            || verify::stability(demanded, WORK_FOR_WARNINGS / 32, is_over).0 != Stability::Refuted
        {
            return;
        }
        if matches!(verify::first_scan(demanded, is_over), FirstScan::Missing(_)) {
            let message = msg!("solution-never-stable").text(lang);
            for held in self.properties.iter_mut().filter(|it| it.status == Status::Pass) {
                let open =
                    Judged::new(held.property.clone(), held.line, &Verdict::Inconclusive(Depth::default()), lang);
                *held = Judged { message: Some(message.clone()), ..open };
            }
            self.notes.push(message);
        } else {
            self.notes.push(Stability::Refuted.message().text(lang));
        }
    }
}

fn judge_properties(
    demanded: &Chart,
    reference: &Reference,
    equivalence: &Verdict,
    is_over: Interrupt,
    lang: Lang,
) -> Vec<Judged> {
    let inherited = |claim: &Property| match (equivalence, reference.undecided(claim)) {
        (Verdict::Fails(_), _) | (Verdict::Inconclusive(_), None) => None,
        (Verdict::Holds, None) => Some(Verdict::Holds),
        // The reference may break it too, so it cannot fail a solution that may be equal.
        (_, Some(depth)) => Some(Verdict::Inconclusive(depth)),
    };
    let claims = verify::claims(demanded);
    let open: Vec<Property> = claims.iter().filter(|claim| inherited(claim).is_none()).cloned().collect();
    let mut found =
        verify::demanded_properties((demanded, &reference.chart), &open, WORK_FOR_WARNINGS, is_over).into_iter();
    let judged = |claim: &Property| {
        let verdict = inherited(claim).or_else(|| found.next())?;
        Some(Judged::new(quote(&claim.place), Some(claim.place.line()), &verdict, lang))
    };
    claims.iter().filter_map(judged).collect()
}

impl Tested {
    fn new(
        test: &Test,
        demanded: &Chart,
        reference: &Reference,
        equivalence: &Verdict,
        is_over: Interrupt,
        lang: Lang,
    ) -> Tested {
        let is_outside = reference.breaks_assumptions(test);
        let outcome = match equivalence {
            // The reference passes it, and the proof covers each of its scans.
            Verdict::Holds if !is_outside => Ok(()),
            _ => testing::run(demanded, test, is_over).0,
        };
        let (status, message) = match outcome {
            Ok(()) => (Status::Pass, None),
            Err(_) if is_over() => (Status::Inconclusive, Some(msg!("test-cut-short").text(lang))),
            Err(_) if is_outside && !matches!(equivalence, Verdict::Fails(_)) => {
                (Status::Inconclusive, Some(msg!("test-breaks-assumptions").text(lang)))
            }
            Err(failure) => {
                let line = quote(&failure.property.unwrap_or(failure.place));
                (Status::Fail, Some(format!("`{line}`: {}", failure.message.text(lang))))
            }
        };
        let unnamed = || msg!("unnamed-test", line = test.place.line()).text(lang);
        Tested { test: test.name.clone().unwrap_or_else(unnamed), status, message }
    }
}
