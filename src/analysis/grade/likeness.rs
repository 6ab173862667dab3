//! How much of a reference's behaviour a solution has, from 0 to 1.
//!
//! It is the changes of outputs that both charts make, over those that either makes, on the reference's scenarios.
//! The outputs that are set at the start earn nothing, so a chart that only turns everything on has none.
//!
//! With a plant, the better of two measures counts, since each is too hard on one kind of slip. *Following* the
//! sensors as the reference moved them, a chart that counts five parts for four waits for ever for the fifth.
//! *Driving* the plant, one that forgets an order stops the machine, which hides all that it has right after that.

use super::names::Pairing;
use super::scans::{ANSWER_MS, Change, Scans, patience};
use super::scenarios::{Moment, Scenario};
use crate::analysis::verify;
use crate::base::id::TiSlice;
use crate::front::chart::{Chart, Role, VarId};
use crate::run::sim::Machine;

/// What a change earns if it comes after a wait of another length, or gives an integer another value.
const NEAR_MISS: f64 = 0.5;
/// A solution may take this many scans for each of the reference's. It misses what is left of the scenario.
const SCANS_FOR_EACH: usize = 20;
/// How many scans a solution is given to end a wait that is too long.
const LATE_SCANS: usize = 48;

/// What a solution did up to a moment and at it.
#[derive(Default)]
struct Answer {
    earned: f64,
    /// The changes of the reference that it did not make.
    missed: usize,
    /// Those that it made beside.
    extra: usize,
}

struct Replay<'c> {
    scans: Scans<'c>,
    partners: &'c TiSlice<VarId, Option<VarId>>,
    /// When the last moment began, on the solution's own clock.
    moment_ms: u64,
    scans_left: usize,
}

/// Weighted counts of changes.
#[derive(Default)]
struct Tally {
    earned: f64,
    all: f64,
}

pub(super) fn likeness(solution: &Chart, reference: &Chart, scenarios: &[Scenario]) -> f64 {
    let following = following(solution, reference, scenarios);
    if reference.plant.is_empty() { following } else { following.max(driving(solution, reference, scenarios)) }
}

fn outputs(reference: &Chart, partners: &TiSlice<VarId, Option<VarId>>) -> impl Iterator<Item = (VarId, VarId)> {
    reference.with_role(Role::Output).filter_map(|id| Some((id, partners[id]?)))
}

fn following(solution: &Chart, reference: &Chart, scenarios: &[Scenario]) -> f64 {
    let (partners, interrupt) = (Pairing::new(solution, reference).with_a_guess(solution, reference), patience());
    let (start, mut tally) = (Scans::new(solution, outputs(reference, &partners), &interrupt), Tally::default());
    for scenario in scenarios {
        tally.add(Replay::new(start.clone(), &partners, scenario), &scenario.moments);
    }
    tally.share()
}

fn driving(solution: &Chart, reference: &Chart, scenarios: &[Scenario]) -> f64 {
    let mut driver = verify::with_demands_of(solution, reference);
    let (partners, interrupt) = (Pairing::new(&driver, reference).with_a_guess(&driver, reference), patience());
    let mut tally = Tally::default();
    for scenario in scenarios {
        driver.plant.devices.iter_mut().zip(&scenario.travels).for_each(|(device, &travel)| device.travel = travel);
        let mut start = Scans::new(&driver, outputs(reference, &partners), &interrupt);
        start.simulator.start_plant(&[]);
        tally.add(Replay::new(start, &partners, scenario), &scenario.moments_for_a_driver);
    }
    tally.share()
}

impl Tally {
    fn add(&mut self, mut replay: Replay, moments: &[Moment]) {
        for (index, moment) in moments.iter().enumerate() {
            let lasts_ms = moments.get(index + 1).map_or(u64::MAX, |next| next.gap_ms);
            if index == 0 {
                let answer = replay.on_time(moment, lasts_ms);
                self.all += (answer.missed + answer.extra) as f64;
            } else {
                let answer = replay.answer(moment, lasts_ms);
                self.earned += moment.weight * answer.earned;
                self.all += moment.weight * (moment.changes.len() + answer.extra) as f64;
            }
        }
    }

    fn share(&self) -> f64 {
        if self.all > 0.0 { self.earned / self.all } else { 0.0 }
    }
}

impl<'c> Replay<'c> {
    fn new(scans: Scans<'c>, partners: &'c TiSlice<VarId, Option<VarId>>, scenario: &Scenario) -> Self {
        Replay { scans, partners, moment_ms: 0, scans_left: SCANS_FOR_EACH * scenario.scans }
    }

    /// Where the reference ends a delay, the solution may end its own, so that a wrong time shifts nothing after it.
    fn answer(&mut self, moment: &Moment, lasts_ms: u64) -> Answer {
        let before = moment.inputs.is_empty().then(|| (self.scans.clone(), self.moment_ms));
        let on_time = self.on_time(moment, lasts_ms);
        let Some((scans, moment_ms)) = before else { return on_time };
        let mut other = Replay { scans, moment_ms, ..*self };
        // It skipped the delay, and has paid for that. Its clock waits for the reference.
        let is_ahead = on_time.extra > 0 && moment.changes.iter().all(|change| other.has_made(change));
        let answer = match (is_ahead, on_time.earned > 0.0) {
            (true, _) => Answer::default(),
            (false, true) => return on_time,
            (false, false) => other.at_its_own_time(moment, lasts_ms),
        };
        self.scans_left = other.scans_left;
        if !is_ahead && answer.earned == 0.0 {
            return on_time;
        }
        *self = other;
        answer
    }

    fn has_made(&self, change: &Change) -> bool {
        self.partners[change.output].is_some_and(|own| self.scans.simulator.values()[own] == change.value)
    }

    fn on_time(&mut self, moment: &Moment, lasts_ms: u64) -> Answer {
        let (due_ms, mut early, mut changes) = (self.moment_ms + moment.gap_ms, Vec::new(), Vec::new());
        self.scan_until(due_ms, &mut early);
        for &(input, value) in &moment.inputs {
            self.partners[input].into_iter().for_each(|own| self.scans.simulator.set_input(own, value));
        }
        self.scan(due_ms, &mut changes);
        let answer = self.settle(moment, lasts_ms, changes);
        Answer { extra: answer.extra + early.len(), ..answer }
    }

    fn at_its_own_time(&mut self, moment: &Moment, lasts_ms: u64) -> Answer {
        let (due_ms, mut changes, mut late_scans) = (self.moment_ms + moment.gap_ms, Vec::new(), 0);
        while let Some(next) = self.scans.next.filter(|_| changes.is_empty() && late_scans < LATE_SCANS) {
            late_scans += usize::from(next > due_ms);
            self.scan(next, &mut changes);
        }
        let answer = self.settle(moment, lasts_ms, changes);
        Answer { earned: answer.earned * NEAR_MISS, ..answer }
    }

    /// The moment begins with the last scan, which made `changes`.
    fn settle(&mut self, moment: &Moment, lasts_ms: u64, mut changes: Vec<Change>) -> Answer {
        self.moment_ms = self.scans.now;
        self.scan_until(self.moment_ms + lasts_ms.min(ANSWER_MS + 1), &mut changes);
        let mut answer = Answer::default();
        for wanted in &moment.changes {
            match changes.iter().position(|it| (it.output, it.rises) == (wanted.output, wanted.rises)) {
                Some(index) => answer.earned += if changes.remove(index) == *wanted { 1.0 } else { NEAR_MISS },
                None => answer.missed += 1,
            }
        }
        Answer { extra: changes.len(), ..answer }
    }

    /// The scans that come before `end_ms`.
    fn scan_until(&mut self, end_ms: u64, changes: &mut Vec<Change>) {
        while let Some(next) = self.scans.next.filter(|&next| next < end_ms) {
            self.scan(next, changes);
        }
    }

    fn scan(&mut self, time_ms: u64, changes: &mut Vec<Change>) {
        if self.scans_left == 0 {
            self.scans.next = None;
            return;
        }
        let cost = if self.scans.scan(time_ms, changes) { 1 } else { 4 * SCANS_FOR_EACH };
        self.scans_left = self.scans_left.saturating_sub(cost);
    }
}
