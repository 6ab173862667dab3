//! One chart's share of a frame: the start of a scan, some rounds, and the end of the scan.

use super::execute::{Flag, Layout, TooLarge, Values};
use super::rounds::Rounds;
use crate::analysis::logic::{Bit, Circuit};
use crate::analysis::verify::engine::System;
use crate::front::chart::{Chart, Role};
use crate::ir::scan::{Analysis, Observed, Section, SlotId, SlotRole, Stmt, StmtKind};

/// How long a bit's value is needed.
#[derive(Clone, Copy, PartialEq)]
enum Life {
    /// Within one part of a frame, or given from outside.
    Passing,
    Scan,
    /// With its initial value.
    Run(bool),
    /// A high bit of an integer that is guessed to stay small: the same as the bit at this place, or 0.
    High(Option<usize>),
}

pub(super) struct Side<'l> {
    chart: &'l Chart,
    pub lowered: &'l Observed,
    steps: Vec<SlotId>,
    lives: Vec<Life>,
    /// The latch of each bit that is not passing.
    latches: Vec<Bit>,
    pub values: Values<'l>,
    /// The latches for `going` and `unstable`.
    status: [Bit; 2],
    /// True in every state that can be reached.
    pub is_possible: Bit,
    /// Another round is due.
    pub going: Bit,
    pub unstable: Bit,
    /// Each step is active at some point of this frame.
    pub entered: Vec<Bit>,
    pub reactivates: Bit,
}

/// Past this many steps, that a sequence has one token is stated rather than found pair by pair.
const LONG_SEQUENCE: usize = 24;

fn statements(sections: &[Section]) -> impl Iterator<Item = &Stmt> {
    sections.iter().flat_map(|section| &section.statements)
}

fn mark_written<'s>(written: &mut [bool], statements: impl IntoIterator<Item = &'s Stmt>) {
    for statement in statements {
        match &statement.kind {
            StmtKind::Set(slot, _) => written[*slot] = true,
            StmtKind::If(_, body) => mark_written(written, body),
            StmtKind::Run(..) => {}
        }
    }
}

fn lives(chart: &Chart, lowered: &Observed, layout: &Layout, ranges: &[Option<(i32, i32)>]) -> Vec<Life> {
    let scan = &lowered.scan;
    // A temporary outlives its part only if the rounds read it and never write it.
    let (mut in_rounds, mut written) = (vec![false; scan.slots.len()], vec![false; scan.slots.len()]);
    statements(&scan.round).for_each(|statement| statement.each_slot(&mut |slot| in_rounds[slot] = true));
    mark_written(&mut written, statements(&scan.round));
    let mut lives = vec![Life::Run(false); layout.width()];
    for (id, slot) in scan.slots.iter().enumerate() {
        let width =
            |(low, high): (i32, i32)| (32 - high.max(!low).leading_zeros() as usize + usize::from(low < 0), low < 0);
        let (width, is_signed) = ranges.get(id).copied().flatten().map_or((32, false), width);
        for (bit, place) in layout.slot(id).enumerate() {
            lives[place] = match slot.role {
                SlotRole::Variable(id) if chart.variables[id].role == Role::Input => Life::Passing,
                SlotRole::Temporary if in_rounds[id] && !written[id] => Life::Scan,
                SlotRole::Temporary => Life::Passing,
                _ if bit >= width => Life::High(is_signed.then(|| place - bit + width - 1)),
                _ => Life::Run(slot.initial >> bit & 1 == 1),
            };
        }
    }
    (0..scan.timers.len()).for_each(|timer| lives[layout.flag(timer, Flag::Fresh)] = Life::Scan);
    lives
}

impl<'l> Side<'l> {
    /// `blank` has no bits yet. `ranges` has a guess for some variables, which holds their initial value.
    pub fn new(
        system: &mut System,
        chart: &'l Chart,
        lowered: &'l Observed,
        blank: Values<'l>,
        ranges: &[Option<(i32, i32)>],
    ) -> Self {
        let (layout, mut values) = (blank.layout, blank);
        let lives = lives(chart, lowered, layout, ranges);
        let latch = |life: &Life| if matches!(life, Life::Scan | Life::Run(_)) { system.latch() } else { Bit::FALSE };
        let latches: Vec<Bit> = lives.iter().map(latch).collect();
        for (latch, &life) in latches.iter().zip(&lives) {
            values.bits.push(if let Life::High(Some(sign)) = life {
                values.bits[sign]
            } else {
                latch.negated_if(life == Life::Run(true))
            });
        }
        let slots = &lowered.scan.slots;
        let steps: Vec<SlotId> =
            (0..slots.len()).filter(|&slot| matches!(slots[slot].role, SlotRole::Step(_))).collect();
        let analysis = Analysis::of(chart);
        let mut is_possible = Bit::TRUE;
        for (id, grafcet) in chart.grafcets.iter().enumerate() {
            let own: Vec<Bit> = grafcet.steps.iter().map(|&step| latches[layout.slot(steps[step]).start]).collect();
            if own.len() > LONG_SEQUENCE && analysis.has_one_token(id) {
                let several = system.circuit.at_least_two(&own);
                is_possible = system.circuit.and(is_possible, !several);
            } else {
                system.kin.push(own);
            }
        }
        let status = [system.latch(), system.latch()];
        Side {
            chart,
            lowered,
            steps,
            is_possible,
            lives,
            latches,
            values,
            status,
            going: status[0],
            unstable: status[1],
            entered: vec![Bit::FALSE; chart.steps.len()],
            reactivates: Bit::FALSE,
        }
    }

    /// Runs a part whatever `guard` is, and returns all that it computed. Only keeping it depends on `guard`.
    fn part(&mut self, circuit: &mut Circuit, sections: &[Section], guard: Bit) -> Result<Values<'l>, TooLarge> {
        let mut new = self.values.clone();
        new.run(circuit, Bit::TRUE, statements(sections))?;
        for (place, _) in self.lives.iter().enumerate().filter(|(_, life)| **life != Life::Passing) {
            self.values.bits[place] = circuit.choose(guard, new.bits[place], self.values.bits[place]);
        }
        for (entered, &slot) in self.entered.iter_mut().zip(&self.steps) {
            *entered = circuit.or(*entered, self.values.bit(slot));
        }
        Ok(new)
    }

    pub fn run_rounds(&mut self, circuit: &mut Circuit, rounds: &Rounds) -> Result<(), TooLarge> {
        let scan = &self.lowered.scan;
        self.part(circuit, &scan.before, !rounds.busy())?;
        self.going = if scan.repeat.is_some() { circuit.or(!rounds.busy(), self.going) } else { !rounds.busy() };
        for index in 0..rounds.in_a_frame {
            if self.going == Bit::FALSE {
                break;
            }
            let image = self.values.clone();
            let new = self.part(circuit, &scan.round, self.going)?;
            self.note_reactivations(circuit, &image, &new);
            let again = scan.repeat.map_or(Bit::FALSE, |repeat| circuit.and(self.going, new.bit(repeat.again)));
            let is_last = scan.repeat.map_or(Bit::FALSE, |repeat| rounds.is_number(circuit, index, repeat.limit));
            let gives_up = circuit.and(again, is_last);
            (self.going, self.unstable) = (circuit.and(again, !is_last), circuit.or(self.unstable, gives_up));
        }
        Ok(())
    }

    fn note_reactivations(&mut self, circuit: &mut Circuit, image: &Values, new: &Values) {
        let mut marks = vec![[Bit::FALSE; 2]; self.steps.len()];
        for (transition, &slot) in self.chart.transitions.iter().zip(&self.lowered.cleared) {
            for (kind, steps) in [&transition.from, &transition.to].into_iter().enumerate() {
                steps.iter().for_each(|&step| marks[step][kind] = circuit.or(marks[step][kind], new.bit(slot)));
            }
        }
        for ([left, activated], &slot) in marks.into_iter().zip(&self.steps) {
            let happens = circuit.all([self.going, image.bit(slot), activated, !left]);
            self.reactivates = circuit.or(self.reactivates, happens);
        }
    }

    /// Returns the values that the scan ends with, if it ends in this frame.
    pub fn finish(&mut self, circuit: &mut Circuit, ends: Bit) -> Result<Values<'l>, TooLarge> {
        self.part(circuit, &self.lowered.scan.after, ends)
    }

    /// An integer ends this frame outside its guessed range.
    pub fn overflows(&self, circuit: &mut Circuit) -> Bit {
        self.lives.iter().zip(&self.values.bits).fold(Bit::FALSE, |so_far, (life, &bit)| {
            let Life::High(sign) = life else { return so_far };
            let differs = circuit.xor(bit, sign.map_or(Bit::FALSE, |sign| self.values.bits[sign]));
            circuit.or(so_far, differs)
        })
    }

    pub fn close(&self, system: &mut System, ends: Bit) {
        for ((&latch, &life), &value) in self.latches.iter().zip(&self.lives).zip(&self.values.bits) {
            match life {
                Life::Passing | Life::High(_) => {}
                Life::Scan => system.set_next_unless(latch, value, ends),
                Life::Run(initial) => system.set_next(latch, value.negated_if(initial)),
            }
        }
        system.set_next(self.status[0], self.going);
        system.set_next_unless(self.status[1], self.unstable, ends);
    }
}
