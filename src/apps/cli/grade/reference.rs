//! Examines the reference, so that a solution is held only to what the reference itself does.

use super::Arguments;
use crate::analysis::lint;
use crate::analysis::verify::{self, Depth, FirstScan, Stability, Verdict, Warning};
use crate::apps::cli::console::Console;
use crate::apps::cli::files::Source;
use crate::apps::cli::verify::{Caveats, WORK_FOR_WARNINGS, alarm};
use crate::apps::cli::{Failure, Outcome, story};
use crate::base::messages::{Message, msg};
use crate::base::text::{LineIndex, clip};
use crate::front::chart::{Chart, Command, Expr, FileSpan, Property, PropertyKind, Test};
use crate::run::sim::{Interrupt, testing};

pub(super) struct Reference {
    pub source: Source,
    /// With only the tests and the properties that can be asked of a solution, and that it does not fail itself.
    pub chart: Chart,
    /// The properties that were neither proved nor refuted.
    undecided: Vec<(FileSpan, Depth)>,
    /// The tests with a scan that breaks an `assume` line.
    outside_assumptions: Vec<FileSpan>,
    /// All that the marks leave out, each with its place.
    pub remarks: Vec<String>,
}

pub(super) fn quote(place: &FileSpan) -> String {
    clip(&place.quote(), 200)
}

impl Reference {
    pub fn read(arguments: &Arguments, console: &Console) -> Outcome<Reference> {
        let source = Source::read(&arguments.against)?;
        let chart = console.compile(&source)?;
        let mut reference =
            Reference { source, chart, undecided: Vec::new(), outside_assumptions: Vec::new(), remarks: Vec::new() };
        // Each job has its own share, so that a hard proof costs no test its place.
        let share = || alarm(arguments.timeout / 3);
        reference.check_worth(arguments, console, &share())?;
        reference.drop_private_properties(console);
        reference.sort_properties(console, &share());
        reference.sort_tests(console, &share());
        Ok(reference)
    }

    /// None if it was proved.
    pub fn undecided(&self, claim: &Property) -> Option<Depth> {
        self.undecided.iter().find(|(place, _)| *place == claim.place).map(|(_, depth)| *depth)
    }

    pub fn breaks_assumptions(&self, test: &Test) -> bool {
        self.outside_assumptions.contains(&test.place)
    }

    /// Refuses a reference that a wrong solution would equal.
    fn check_worth(&mut self, arguments: &Arguments, console: &Console, is_over: Interrupt) -> Outcome {
        let Reference { source, chart, .. } = &*self;
        if chart.outputs().next().is_none() {
            console.error(&msg!("reference-has-no-output", reference = source.name.clone()));
            return Err(Failure::Input);
        }
        let lines = LineIndex::new(&source.text);
        let show = |it: &Warning| console.tell(&(story::drawn(it, &source.name, &lines, console.err) + "\n"));
        let first_scan = verify::first_scan(chart, is_over);
        if let FirstScan::Missing(error) = &first_scan {
            show(error);
            return Err(Failure::Input);
        }
        let caveats = Caveats::of(chart, arguments.timeout, is_over).map_err(|error| vec![*error]);
        let Caveats { stability, warnings, remarks } = console.or_report(source, caveats)?;
        let allowed = arguments.lints.options().allowed;
        let is_kept = |it: &&Warning| !lint::without_allowed(chart, &allowed, vec![it.diagnostic.clone()]).is_empty();
        warnings.iter().filter(is_kept).for_each(show);
        if matches!(first_scan, FirstScan::Unknown) {
            self.remark_at(console, self.source.name.clone(), msg!("reference-run-unknown"));
        }
        if stability != Stability::Proved {
            self.remark_at(console, self.source.name.clone(), stability.message());
        }
        for (span, text) in remarks {
            let line = LineIndex::new(&self.source.text).position(span.start as usize).0;
            self.remark_at(console, format!("{}:{line}", self.source.name), text);
        }
        Ok(())
    }

    fn remark(&mut self, console: &Console, place: &FileSpan, text: Message) {
        self.remark_at(console, format!("{}:{}", self.source.name, place.line()), text);
    }

    fn remark_at(&mut self, console: &Console, place: String, text: Message) {
        let remark = msg!("about-the-reference", place = place, text = text);
        console.remark(&remark);
        self.remarks.push(remark.text(console.lang));
    }

    fn drop_private_properties(&mut self, console: &Console) {
        for Property { place, condition, .. } in verify::claims(&self.chart) {
            if let Some(name) = verify::private_name(&self.chart, &condition) {
                self.remark(console, &place, msg!("reference-private", text = quote(&place), name = name));
                self.chart.properties.retain(|property| property.place != place);
            }
        }
    }

    /// The test without the factors of its expectations that read a step or a `var`. None if it then checks nothing.
    fn shared_part(&mut self, console: &Console, test: &Test) -> Option<Test> {
        let (mut shared, mut is_cut) = (Test { commands: Vec::new(), ..test.clone() }, false);
        for (command, place) in &test.commands {
            let Command::Expect(condition) = command else {
                shared.commands.push((command.clone(), place.clone()));
                continue;
            };
            let factors = if let Expr::And(all) = condition { &all[..] } else { std::slice::from_ref(condition) };
            let kept: Vec<Expr> =
                factors.iter().filter(|it| verify::private_name(&self.chart, it).is_none()).cloned().collect();
            if let Some(name) = verify::private_name(&self.chart, condition) {
                let text = quote(place);
                let remark = match kept.is_empty() {
                    true => msg!("reference-private", text = text, name = name),
                    false => msg!("reference-partly-private", text = text, name = name),
                };
                self.remark(console, place, remark);
                is_cut = true;
            }
            shared.commands.extend((!kept.is_empty()).then_some((Command::Expect(Expr::And(kept)), place.clone())));
        }
        let expects = shared.commands.iter().any(|(command, _)| matches!(command, Command::Expect(_)));
        if expects || (!is_cut && testing::checks_something(&self.chart, &shared)) {
            return Some(shared);
        }
        self.remark(console, &test.place, msg!("reference-test-empty", text = quote(&test.place)));
        None
    }

    fn sort_properties(&mut self, console: &Console, is_over: Interrupt) {
        let claims = verify::claims(&self.chart);
        let verdicts = verify::properties(&self.chart, &claims, WORK_FOR_WARNINGS, is_over);
        for (Property { place, .. }, verdict) in claims.into_iter().zip(verdicts) {
            match verdict {
                Verdict::Holds => {}
                Verdict::Fails(_) => {
                    self.remark(console, &place, msg!("reference-fails", text = quote(&place)));
                    self.chart.properties.retain(|property| property.place != place);
                }
                Verdict::Inconclusive(depth) => {
                    self.remark(console, &place, msg!("reference-undecided", text = quote(&place)));
                    self.undecided.push((place, depth));
                }
            }
        }
    }

    fn sort_tests(&mut self, console: &Console, is_over: Interrupt) {
        let tests = std::mem::take(&mut self.chart.tests);
        // A proof covers a test only if every scan keeps the assumptions, the first included.
        let mut strict = self.chart.clone();
        let assumptions = strict.properties.iter_mut().filter(|it| it.kind == PropertyKind::Assume);
        assumptions.for_each(|it| it.kind = PropertyKind::Always);
        for test in tests {
            let (place, text) = (test.place.clone(), quote(&test.place));
            match testing::run(&self.chart, &test, is_over) {
                (Ok(()), breach) => {
                    let Some(shared) = self.shared_part(console, &test) else { continue };
                    self.chart.tests.push(shared);
                    self.outside_assumptions
                        .extend(testing::run(&strict, &test, is_over).0.is_err().then(|| place.clone()));
                    if let Some(breach) = breach {
                        let (time, line) = (breach.time_ms.to_string(), breach.assumption.line());
                        self.remark(console, &place, msg!("test-breaks-assumption", time = time, line = line));
                    }
                }
                _ if is_over() => self.remark(console, &place, msg!("reference-test-cut-short", text = text)),
                _ => self.remark(console, &place, msg!("reference-fails", text = text)),
            }
        }
    }
}
