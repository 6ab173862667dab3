//! Runs a chart's `test` blocks, watching its `always` and `never` lines.

use super::{Interrupt, Machine, PERIOD_MS, Simulator, Unstable, scan_between};
use crate::base::messages::{Message, msg};
use crate::front::chart::{Chart, Command, Expr, FileSpan, PropertyKind, Test};

pub(crate) struct Failure {
    /// The line of the test that was running.
    pub place: FileSpan,
    /// The property that broke, if that is what failed.
    pub property: Option<Box<FileSpan>>,
    pub time_ms: u64,
    pub message: Message,
    pub notes: Vec<Message>,
}

impl From<Unstable> for Failure {
    fn from(unstable: Unstable) -> Failure {
        Failure {
            place: FileSpan::default(),
            property: None,
            time_ms: unstable.time_ms,
            message: unstable.message(),
            notes: Vec::new(),
        }
    }
}

/// An `assume` line that a test does not keep.
pub(crate) struct Breach {
    pub assumption: FileSpan,
    pub time_ms: u64,
}

impl Breach {
    pub fn message(&self) -> Message {
        msg!("test-breaks-assumption", time = self.time_ms.to_string(), line = self.assumption.line())
    }
}

/// Whether anything but an unstable scan can fail a test.
pub(crate) fn checks_something(chart: &Chart, test: &Test) -> bool {
    test.commands.iter().any(|(command, _)| matches!(command, Command::Expect(_)))
        || chart.properties.iter().any(|it| matches!(it.kind, PropertyKind::Always | PropertyKind::Never))
}

/// Watches the `assume` lines. The first `set` lines of a test may still be bringing the inputs into range.
struct Plant {
    is_set_up: bool,
    first_breach: Option<Breach>,
}

impl Plant {
    fn watch(&mut self, simulator: &Simulator) {
        let mut assumptions = simulator.chart.properties.iter().filter(|it| it.kind == PropertyKind::Assume);
        match assumptions.find(|it| !simulator.holds(&it.condition)) {
            None => self.is_set_up = true,
            Some(broken) if self.is_set_up => {
                self.first_breach
                    .get_or_insert_with(|| Breach { assumption: broken.place.clone(), time_ms: simulator.now });
            }
            Some(_) => {}
        }
    }
}

/// A test stops at its first failure, and when it is interrupted.
pub(crate) fn run(chart: &Chart, test: &Test, interrupt: Interrupt) -> (Result<(), Failure>, Option<Breach>) {
    let mut plant = Plant { is_set_up: false, first_breach: None };
    (play(chart, test, &mut plant, interrupt), plant.first_breach)
}

fn play(chart: &Chart, test: &Test, plant: &mut Plant, interrupt: Interrupt) -> Result<(), Failure> {
    let mut simulator = Simulator::new(chart).interrupted_by(interrupt);
    let mut now = 0;
    scan(&mut simulator, plant, now).map_err(|failure| Failure { place: test.place.clone(), ..failure })?;
    for (command, place) in &test.commands {
        if !matches!(command, Command::Set(_)) {
            plant.is_set_up = true;
            plant.watch(&simulator);
        }
        let outcome = match command {
            Command::Set(settings) => {
                settings.iter().for_each(|&(input, value)| simulator.set_input(input, value));
                now += PERIOD_MS;
                scan(&mut simulator, plant, now)
            }
            Command::Wait(ms) => {
                let start = now;
                now += u64::from(*ms);
                scan_between(&mut simulator, (start, now), PERIOD_MS, |it, now| watch(it, plant, now))
                    .and_then(|()| scan(&mut simulator, plant, now))
            }
            Command::WaitUntil { .. } => todo!(),
            Command::Expect(condition) if simulator.holds(condition) => Ok(()),
            Command::Expect(condition) => {
                Err(failure(&simulator, condition, msg!("expectation-failed", time = now.to_string())))
            }
        };
        outcome.map_err(|failure| Failure { place: place.clone(), ..failure })?;
    }
    Ok(())
}

fn scan(simulator: &mut Simulator, plant: &mut Plant, now: u64) -> Result<(), Failure> {
    simulator.scan(now)?;
    watch(simulator, plant, now)
}

fn watch(simulator: &Simulator, plant: &mut Plant, now: u64) -> Result<(), Failure> {
    plant.watch(simulator);
    if (simulator.interrupt)() {
        return Err(failure(simulator, &Expr::Bool(true), msg!("test-cut-short")));
    }
    let broken = simulator.chart.properties.iter().find(|property| match property.kind {
        PropertyKind::Always => !simulator.holds(&property.condition),
        PropertyKind::Never => simulator.holds(&property.condition),
        PropertyKind::Assume | PropertyKind::Reachable | PropertyKind::Eventually => false,
    });
    let Some(property) = broken else { return Ok(()) };
    let mut failure = failure(simulator, &property.condition, msg!("property-broken", time = now.to_string()));
    failure.notes.splice(0..0, property.comment.iter().map(|text| msg!("property-comment", text = text)));
    Err(Failure { property: Some(Box::new(property.place.clone())), ..failure })
}

fn failure(simulator: &Simulator, condition: &Expr, message: Message) -> Failure {
    let mut notes = vec![simulator.describe_situation()];
    notes.extend(simulator.describe_reads(condition));
    Failure { place: FileSpan::default(), property: None, time_ms: simulator.now, message, notes }
}

impl Simulator<'_> {
    pub(crate) fn describe_situation(&self) -> Message {
        let steps: Vec<&str> = self.active_steps().collect();
        msg!("active-steps", count = steps.len(), steps = crate::base::text::clip(&steps.join(", "), 400))
    }

    /// The value of each name that `expr` reads.
    pub(crate) fn describe_reads(&self, expr: &Expr) -> Option<Message> {
        const SHOWN: usize = 20;
        let (chart, mut reads, mut pending) = (self.chart, Vec::new(), vec![expr]);
        while let Some(expr) = pending.pop() {
            expr.each_leaf(&mut |leaf| {
                if let Expr::Memory(id) = *leaf {
                    pending.push(&chart.memories[id].operand);
                }
                let Some(name) = chart.name_of(leaf) else { return };
                let read = format!("{} = {}", crate::base::text::clip(&name, 80), self.evaluate(leaf));
                if reads.len() < SHOWN && !reads.contains(&read) {
                    reads.push(read);
                }
            });
        }
        (!reads.is_empty()).then(|| msg!("values-read", values = reads.join(", ")))
    }
}
