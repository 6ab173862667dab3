//! Draws from a reference, once, the runs on which the likeness of a solution is measured.
//!
//! The reference drives its plant while a seeded [`Operator`] works the free inputs, within the assumptions.
//! What is kept of a run is its *moments*: each change of the inputs or end of a delay, with the outputs' answer.

use super::scans::{ANSWER_MS, Change, Scans, patience};
use super::stimulus::{Operator, Settings};
use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::plant::{DeviceId, Travel};
use crate::front::chart::{Chart, Expr, PropertyKind, Role, StepId, TransitionId, VarId};
use crate::run::sim::{Interrupt, Machine, PERIOD_MS};
use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// These runs are always kept. Longer ones follow while a transition is left, and are kept if they clear one.
const RUNS: u64 = 24;
const MOST_RUNS: u64 = 64;
/// In turns, each a wait or an act of the operator.
const LONGEST_RUN: usize = 400;
const LONGEST_LATER_RUN: usize = 4000;
/// A run ends after this many turns in which the chart got to no new state.
const TURNS_WITH_NO_NEWS: usize = 40;
/// Bounds the runs together, in scans times the size of the chart.
const WORK: usize = 20_000_000;
const SCANS_IN_A_WAIT: usize = 200;
const TRIES_TO_KEEP_ASSUMPTIONS: usize = 6;
/// For a device whose line gives no time.
const ANY_TRAVEL: Travel = Travel { least_ms: 500, most_ms: 3000 };

#[derive(Default)]
pub(super) struct Scenario {
    /// The first is the start, and gives every input.
    pub moments: Vec<Moment>,
    /// The same for a chart that drives the plant itself: they give only the free inputs.
    pub moments_for_a_driver: Vec<Moment>,
    /// The time that each device takes in this run.
    pub travels: TiVec<DeviceId, Option<Travel>>,
    /// How many the reference needed.
    pub scans: usize,
}

pub(super) struct Moment {
    /// Since the moment before.
    pub gap_ms: u64,
    /// None changes at the end of a delay.
    pub inputs: Settings,
    pub changes: Vec<Change>,
    /// 1/n² for the n-th time that the run shows these changes in these steps: a cycle counts most the first time.
    pub weight: f64,
    /// The active steps at its last change, hashed.
    situation: u64,
}

pub(super) fn draw(reference: &Chart) -> Vec<Scenario> {
    let size = 20 + reference.steps.len() + reference.variables.len() + reference.memories.len();
    let (mut scenarios, mut scans_left) = (Vec::new(), WORK / size);
    let mut is_cleared: TiVec<TransitionId, bool> = ti_vec![false; reference.transitions.len()];
    let (mut chart, interrupt) = (reference.clone(), patience());
    for seed in 0..MOST_RUNS {
        let left_before = is_cleared.iter().filter(|it| !**it).count();
        if scans_left == 0 || (seed >= RUNS && left_before == 0) {
            break;
        }
        let mut random = Rng::with_seed(seed);
        // Parallel branches do not always end in one order.
        for (device, written) in chart.plant.devices.iter_mut().zip(&reference.plant.devices) {
            let Travel { least_ms, most_ms } = written.travel.unwrap_or(ANY_TRAVEL);
            let ms = random.u32(least_ms..=most_ms).max(1);
            device.travel = Some(Travel { least_ms: ms, most_ms: ms });
        }
        let mut recorder = Recorder::new(&chart, random, &mut is_cleared, &interrupt);
        let restlessness = [0, 1, 0, 2, 0, 5][seed as usize % 6];
        recorder.run(if seed < RUNS { LONGEST_RUN } else { LONGEST_LATER_RUN }, restlessness, scans_left);
        scans_left = scans_left.saturating_sub(recorder.tries);
        let scenario = recorder.finish();
        if seed < RUNS || is_cleared.iter().filter(|it| !**it).count() < left_before {
            scenarios.push(scenario);
        }
    }
    scenarios
}

struct Recorder<'c> {
    chart: &'c Chart,
    operator: Operator<'c>,
    scans: Scans<'c>,
    scenario: Scenario,
    /// When the last moment began.
    moment_ms: u64,
    is_cleared: &'c mut TiVec<TransitionId, bool>,
    /// The scans that were run, kept or not.
    tries: usize,
}

impl<'c> Recorder<'c> {
    fn new(
        chart: &'c Chart,
        random: Rng,
        is_cleared: &'c mut TiVec<TransitionId, bool>,
        interrupt: Interrupt<'c>,
    ) -> Self {
        let mut scans = Scans::new(chart, chart.with_role(Role::Output).map(|id| (id, id)), interrupt);
        scans.simulator.start_plant(&[]);
        let operator = Operator::new(chart, random);
        Recorder { chart, operator, scans, scenario: Scenario::default(), moment_ms: 0, is_cleared, tries: 0 }
    }

    /// `restlessness` is in how many turns of sixteen the operator acts while the machine is at work.
    fn run(&mut self, turns: usize, restlessness: u8, most_scans: usize) {
        if !self.set(0, Vec::new()) {
            return;
        }
        let (mut states, mut situations) = (FxHashSet::default(), FxHashSet::default());
        let (mut since_new_state, mut since_new_situation) = (0, 0);
        for _ in 0..turns {
            let simulator = &self.scans.simulator;
            let own = self.chart.variables.iter().zip(simulator.values()).filter(|(it, _)| it.role != Role::Input);
            let state = own.fold(self.situation(), |hash, (_, value)| FxBuildHasher.hash_one((hash, value)));
            since_new_state = if states.insert(state) { 0 } else { since_new_state + 1 };
            since_new_situation = if situations.insert(self.situation()) { 0 } else { since_new_situation + 1 };
            if since_new_state > TURNS_WITH_NO_NEWS || self.tries >= most_scans {
                return;
            }
            // A lamp that blinks for ever is no reason to wait for ever.
            let odds = if since_new_situation > 4 { restlessness.max(5) } else { restlessness };
            if self.operator.random.u8(..16) < odds || !self.wait() {
                self.act();
            }
        }
    }

    fn situation(&self) -> u64 {
        FxBuildHasher.hash_one(self.scans.simulator.active())
    }

    /// Until the machine or a delay changes something. Returns whether one did.
    fn wait(&mut self) -> bool {
        let before = (self.scenario.moments.len(), self.situation());
        for _ in 0..SCANS_IN_A_WAIT {
            if self.scans.next.is_none_or(|next| self.try_scan(next, &[]).is_err()) {
                break;
            }
            if before != (self.scenario.moments.len(), self.situation()) {
                self.settle();
                return true;
            }
        }
        false
    }

    fn settle(&mut self) {
        let end = self.scans.now + ANSWER_MS;
        while self.scans.next.is_some_and(|next| next <= end && self.try_scan(next, &[]).is_ok()) {}
    }

    fn act(&mut self) {
        let settings = self.operator.act(&self.scans.simulator);
        let released = self.operator.release(&settings);
        for (settings, longest_ms) in [(settings, 1000), (released, 300)] {
            // Before anything happens by itself, so that each moment has one cause.
            let room_ms = self.scans.next.map_or(longest_ms, |next| (next - self.scans.now) / 2).min(longest_ms);
            let periods = self.operator.random.u64(room_ms / 2..=room_ms) / PERIOD_MS;
            if settings.is_empty() || !self.set(self.scans.now + periods.max(1) * PERIOD_MS, settings) {
                return;
            }
        }
    }

    /// Changes other inputs too, if the assumptions need it. Returns whether a scan was kept.
    fn set(&mut self, time_ms: u64, mut settings: Settings) -> bool {
        for _ in 0..TRIES_TO_KEEP_ASSUMPTIONS + self.chart.properties.len() {
            match self.try_scan(time_ms, &settings) {
                Ok(()) => {
                    self.settle();
                    return true;
                }
                Err(Some(assumption)) => self.operator.mend(assumption, &self.scans.simulator, &mut settings),
                Err(None) => settings = self.operator.act(&self.scans.simulator),
            }
        }
        false
    }

    /// Keeps the scan, unless it is unstable or breaks an assumption, which is then returned.
    fn try_scan(&mut self, time_ms: u64, settings: &[(VarId, i32)]) -> Result<(), Option<&'c Expr>> {
        let (mut scans, mut changes) = (self.scans.clone(), Vec::new());
        self.tries += 1;
        settings.iter().for_each(|&(input, value)| scans.simulator.set_input(input, value));
        if !scans.scan(time_ms, &mut changes) {
            self.tries += 20;
            return Err(None);
        }
        let mut assumptions = self.chart.properties.iter().filter(|it| it.kind == PropertyKind::Assume);
        if let Some(broken) = assumptions.find(|it| !scans.simulator.holds(&it.condition)) {
            return Err(Some(&broken.condition));
        }
        let before = std::mem::replace(&mut self.scans, scans);
        self.note_transitions(&before);
        self.note_moment(&before, changes);
        Ok(())
    }

    /// A transition is taken to have cleared if the scan went from its steps to those after it.
    fn note_transitions(&mut self, before: &Scans) {
        let (was_active, entered) = (before.simulator.situation(), self.scans.simulator.entered());
        let is_active = self.scans.simulator.situation();
        for (transition, is_cleared) in self.chart.transitions.iter().zip(self.is_cleared.iter_mut()) {
            let was_left = |step: &StepId| transition.to.contains(step) || entered[*step] || !is_active[*step];
            *is_cleared = *is_cleared
                || (transition.from.iter().all(|step| (was_active[*step] || entered[*step]) && was_left(step))
                    && transition.to.iter().all(|step| entered[*step] || transition.from.contains(step)));
        }
    }

    fn note_moment(&mut self, before: &Scans, changes: Vec<Change>) {
        let (old, new, situation) = (before.simulator.values(), self.scans.simulator.values(), self.situation());
        let (moments, gap_ms) = (&mut self.scenario.moments, self.scans.now - self.moment_ms);
        let changed = self.chart.with_role(Role::Input).filter(|&id| moments.is_empty() || old[id] != new[id]);
        let inputs: Settings = changed.map(|id| (id, new[id])).collect();
        self.scenario.scans += 1;
        match moments.last_mut() {
            Some(_) if inputs.is_empty() && changes.is_empty() => {}
            Some(last) if inputs.is_empty() && gap_ms <= ANSWER_MS => {
                last.changes.extend(changes);
                last.situation = situation;
            }
            _ => {
                moments.push(Moment { gap_ms, inputs, changes, weight: 1.0, situation });
                self.moment_ms = self.scans.now;
            }
        }
    }

    /// A moment at which the reference does nothing weighs as the last at which it did something.
    fn finish(mut self) -> Scenario {
        let (mut times, mut weight) = (FxHashMap::<_, f64>::default(), 1.0);
        for moment in self.scenario.moments.iter_mut().skip(1) {
            if !moment.changes.is_empty() {
                let changes: Vec<_> = moment.changes.iter().map(|it| (it.output, it.rises)).collect();
                let times = times.entry((moment.situation, changes)).or_default();
                *times += 1.0;
                weight = 1.0 / (*times * *times);
            }
            moment.weight = weight;
        }
        let travels = self.chart.plant.devices.iter().map(|device| device.travel).collect();
        Scenario { moments_for_a_driver: self.without_sensors(), travels, ..self.scenario }
    }

    /// A moment that a sensor alone brings is then as the end of a delay, or is none if nothing answers it.
    fn without_sensors(&self) -> Vec<Moment> {
        let (mut kept, mut gap_ms) = (Vec::new(), 0);
        for moment in &self.scenario.moments {
            gap_ms += moment.gap_ms;
            let inputs: Settings = moment.inputs.iter().copied().filter(|&(id, _)| self.operator.is_free[id]).collect();
            if kept.is_empty() || !inputs.is_empty() || !moment.changes.is_empty() {
                let (gap_ms, changes) = (std::mem::take(&mut gap_ms), moment.changes.clone());
                kept.push(Moment { gap_ms, inputs, changes, ..*moment });
            }
        }
        kept
    }
}
