//! Marks one solution.

use super::{Reference, Terms};
use crate::analysis::review::{Claim, Judged, LintPolicy, Status, WORK_FOR_WARNINGS, alarm};
use crate::analysis::verify::{self, Depth, FirstScan, Stability, Verdict};
use crate::base::diagnostic::Diagnostic;
use crate::base::messages::{Message, msg};
use crate::front::chart::{Chart, FileSpan, Property, PropertyKind, Test};
use crate::front::source::Source;
use crate::run::sim::Interrupt;
use crate::run::sim::testing::{self, Failure};

pub(crate) struct Mark {
    pub status: Status,
    /// The first reason for any status but a pass.
    pub reason: Option<Reason>,
    pub findings: Vec<Diagnostic>,
    pub tests: Vec<Tested>,
    pub properties: Vec<Judged>,
    /// None if the solution could not be run.
    pub equivalence: Option<Judged>,
    /// What this solution's mark leaves out.
    pub notes: Vec<Message>,
}

/// A part of a [`Mark`], by its index there.
#[derive(Clone, Copy)]
pub(crate) enum Reason {
    Equivalence,
    Test(usize),
    Property(usize),
    Finding(usize),
}

/// A test of the reference, on a solution.
pub(crate) struct Tested {
    pub name: Option<String>,
    pub place: FileSpan,
    pub outcome: TestOutcome,
}

pub(crate) enum TestOutcome {
    Passed,
    Failed(Failure),
    /// With the reason.
    Inconclusive(Message),
}

impl Mark {
    pub fn of(solution: &Source, reference: &Reference, terms: Terms) -> Mark {
        let (chart, findings) = check(solution, &reference.chart, terms.lints);
        let mut mark = Mark {
            status: Status::Error,
            reason: None,
            findings,
            tests: Vec::new(),
            properties: Vec::new(),
            equivalence: None,
            notes: Vec::new(),
        };
        if let Some(chart) = &chart {
            mark.add_silenced(chart, &reference.chart, terms.lints);
        }
        mark.reason = mark.findings.iter().position(Diagnostic::is_error).map(Reason::Finding);
        if let (Some(chart), None) = (&chart, mark.reason) {
            mark.examine(chart, reference, terms);
            mark.conclude(terms.lints);
        }
        mark
    }

    /// Adds the denied warnings that the solution hides with a `# allow:` comment or an assumption of its own.
    fn add_silenced(&mut self, chart: &Chart, reference: &Chart, lints: &LintPolicy) {
        let mut bare = Chart { comments: Vec::new(), ..chart.clone() };
        let is_granted = |own: &Property| reference.properties.iter().any(|it| it.place.quote() == own.place.quote());
        bare.properties.retain(|it| it.kind != PropertyKind::Assume || is_granted(it));
        let mut silenced = lints.denied_lints(&verify::with_assumptions_of(&bare, reference));
        silenced.retain(|finding| !self.findings.iter().any(|it| (it.rule, it.span) == (finding.rule, finding.span)));
        if !silenced.is_empty() {
            self.notes.push(msg!("solution-cannot-allow"));
            self.findings.extend(silenced);
            self.findings.sort_by_key(|finding| finding.span.start);
        }
    }

    fn examine(&mut self, chart: &Chart, reference: &Reference, Terms { timeout_ms, clock, .. }: Terms) {
        // A proof that does not end leaves the tests and the properties their share.
        let (is_late, share_ms) = (alarm(clock, timeout_ms), timeout_ms / 10);
        let equivalence = verify::equivalence(chart, &reference.chart, &alarm(clock, timeout_ms - share_ms));
        let share_is_over = alarm(clock, share_ms);
        let is_over = || is_late() && share_is_over();

        let demanded = verify::with_demands_of(chart, &reference.chart);
        let tested = |test| Tested::new(test, &demanded, reference, &equivalence, &is_over);
        self.tests = demanded.tests.iter().map(tested).collect();
        self.properties = judge_properties(&demanded, reference, &equivalence, &is_over);
        if !matches!(equivalence, Verdict::Holds) {
            self.qualify_properties(&demanded, &is_over);
        }
        self.notes.extend(verify::ignored_outputs(chart, &reference.chart));
        self.equivalence = Some(Judged::new(Claim::behaves_as(&reference.name), equivalence));
    }

    /// A property is read only at stable scans, so a solution that loops would keep them for that very fault.
    fn qualify_properties(&mut self, demanded: &Chart, is_over: Interrupt) {
        if self.properties.iter().all(|it| it.status() != Status::Pass)
            || verify::stability(demanded, WORK_FOR_WARNINGS / 32, is_over).0 != Stability::Refuted
        {
            return;
        }
        if matches!(verify::first_scan(demanded, is_over), FirstScan::Missing(_)) {
            let objection = msg!("solution-never-stable");
            for held in self.properties.iter_mut().filter(|it| it.status() == Status::Pass) {
                held.verdict = Verdict::Inconclusive(Depth::default());
                held.objection = Some(objection.clone());
            }
            self.notes.push(objection);
        } else {
            self.notes.push(Stability::Refuted.message());
        }
    }

    /// The first part that fails decides, or else the first that is inconclusive.
    fn conclude(&mut self, lints: &LintPolicy) {
        let equivalence = self.equivalence.as_ref().map(Judged::status);
        let mut parts: Vec<(Status, Reason)> = equivalence.map(|it| (it, Reason::Equivalence)).into_iter().collect();
        // An equal solution is free outside the assumptions, where alone a test can tell it from the reference.
        if equivalence != Some(Status::Pass) {
            parts.extend(self.tests.iter().enumerate().map(|(index, test)| (test.status(), Reason::Test(index))));
        }
        let broken = self.properties.iter().position(|it| it.status() == Status::Fail).map(Reason::Property);
        let denied = self.findings.iter().position(|it| lints.denies(it)).map(Reason::Finding);
        parts.extend(broken.into_iter().chain(denied).map(|reason| (Status::Fail, reason)));

        let first = |wanted: Status| parts.iter().find(|(status, _)| *status == wanted);
        (self.status, self.reason) = match first(Status::Fail).or_else(|| first(Status::Inconclusive)) {
            Some(&(status, reason)) => (status, Some(reason)),
            None => (Status::Pass, None),
        };
    }
}

fn check(solution: &Source, reference: &Chart, lints: &LintPolicy) -> (Option<Chart>, Vec<Diagnostic>) {
    match solution.compile().map(|chart| (verify::mismatched_inputs(&chart, reference), chart)) {
        Ok((mismatches, chart)) if mismatches.is_empty() => {
            // What the reference assumes of the plant is true for the solution too, and spares it false alarms.
            let findings = lints.findings(&verify::with_assumptions_of(&chart, reference));
            (Some(chart), findings)
        }
        Ok((errors, _)) | Err(errors) => (None, errors),
    }
}

fn judge_properties(demanded: &Chart, reference: &Reference, equivalence: &Verdict, is_over: Interrupt) -> Vec<Judged> {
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
        Some(Judged::new(Claim::Written(claim.place.clone()), verdict))
    };
    claims.iter().filter_map(judged).collect()
}

impl Tested {
    fn new(test: &Test, demanded: &Chart, reference: &Reference, equivalence: &Verdict, is_over: Interrupt) -> Tested {
        let is_outside = reference.breaks_assumptions(test);
        let result = match equivalence {
            // The reference passes it, and the proof covers each of its scans.
            Verdict::Holds if !is_outside => Ok(()),
            _ => testing::run(demanded, test, is_over).0,
        };
        let outcome = match result {
            Ok(()) => TestOutcome::Passed,
            Err(_) if is_over() => TestOutcome::Inconclusive(msg!("test-cut-short")),
            Err(_) if is_outside && !matches!(equivalence, Verdict::Fails(_)) => {
                TestOutcome::Inconclusive(msg!("test-breaks-assumptions"))
            }
            Err(failure) => TestOutcome::Failed(failure),
        };
        Tested { name: test.name.clone(), place: test.place.clone(), outcome }
    }

    pub fn status(&self) -> Status {
        match self.outcome {
            TestOutcome::Passed => Status::Pass,
            TestOutcome::Failed(_) => Status::Fail,
            TestOutcome::Inconclusive(_) => Status::Inconclusive,
        }
    }
}
