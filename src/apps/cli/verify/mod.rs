//! `gct verify`

mod alarm;
mod caveats;
mod report;

pub(super) use alarm::alarm;
pub(super) use caveats::Caveats;

use super::arguments::duration;
use super::console::Console;
use super::files::{self, Source};
use super::lint_options::LintOptions;
use super::report::{Format, json, junit};
use super::story::Judged;
use super::{Failure, Outcome};
use crate::analysis::lint::{self, Profile};
use crate::analysis::verify::{self, FirstScan, Verdict, Warning};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::{Message, msg};
use crate::base::text::{LineIndex, clip};
use crate::front::chart::{Chart, FileSpan, Property, PropertyKind};
use crate::run::sim::{Interrupt, capacity};
use report::{Remark, Report};
use std::path::PathBuf;

const DEFAULT_TIMEOUT_MS: u64 = 60_000;
/// Without `--timeout`, the warnings get about a second's work, and two seconds at most.
pub(super) const WORK_FOR_WARNINGS: i64 = 8_000_000;
const MS_FOR_WARNINGS: u64 = 2000;

/// Prove a chart's properties, or that it behaves as another does
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gct verify tunnel.gct
  gct verify mine.gct --against reference.gct --trace difference.csv

Exit codes: 0 all holds, 1 something fails, 3 no verdict in the time given.")]
pub(super) struct Arguments {
    /// The chart; `-` is stdin
    file: PathBuf,
    /// Prove instead that the outputs are this chart's, under its `assume` lines
    #[arg(long, value_name = "REF.gct")]
    against: Option<PathBuf>,
    /// Write the first counterexample here, as inputs for `gct sim --per-row`
    #[arg(long, value_name = "OUT.csv")]
    trace: Option<PathBuf>,
    /// The time for the whole run [default: 60s]
    #[arg(long, value_parser = duration, value_name = "DURATION")]
    timeout: Option<u64>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    lints: LintOptions,
}

struct Job<'a> {
    arguments: &'a Arguments,
    console: &'a Console,
    report: Report,
    first_trace: Option<Vec<u8>>,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    super::file_formats::check(arguments.trace.as_deref(), &["csv"])?;
    let is_over = alarm(arguments.timeout.unwrap_or(DEFAULT_TIMEOUT_MS));
    let (source, other) = (Source::read(&arguments.file)?, arguments.against.as_deref().map(Source::read).transpose()?);
    let mut job = Job { arguments, console, report: Report::new(&source, other.as_ref()), first_trace: None };
    match (job.compile(&source), other.as_ref().map(|other| (other, job.compile(other)))) {
        (Some(chart), None) => job.prove(&source, &chart, &is_over),
        (Some(chart), Some((other, Some(reference)))) => job.compare((&source, &chart), (other, &reference), &is_over),
        _ => {}
    }
    let mut report = job.report;
    let outcome = report.conclude();
    if let Some((path, trace)) = arguments.trace.as_ref().zip(job.first_trace.as_ref()) {
        files::write(path, trace, &[&arguments.file, arguments.against.as_ref().unwrap_or(&arguments.file)])?;
    }
    let text = match arguments.format {
        Format::Text => report.text(console.lang),
        Format::Json => json(&report),
        Format::Junit => junit(&[report.suite()]),
    };
    match console.print(&text) {
        Ok(()) | Err(Failure::ClosedPipe) => outcome,
        failed => failed,
    }
}

impl Job<'_> {
    fn compile(&mut self, source: &Source) -> Option<Chart> {
        let chart = source.compile().map_err(|errors| self.refuse(source, errors)).ok()?;
        let doubts = lint::doubts(&chart, &self.arguments.lints.options().allowed);
        let remarks = self.remarks(source, doubts.into_iter().map(|diagnostic| Warning { diagnostic, story: None }));
        self.report.warnings.extend(remarks);
        Some(chart)
    }

    fn refuse(&mut self, source: &Source, errors: Vec<Diagnostic>) {
        let remarks = self.remarks(source, errors.into_iter().map(|diagnostic| Warning { diagnostic, story: None }));
        self.report.errors.extend(remarks);
    }

    /// Returns whether it was refused: without a first scan, anything would hold.
    fn refuse_if_no_run(&mut self, source: &Source, chart: &Chart, is_over: Interrupt) -> bool {
        // Where the time runs out on this, it leaves none to prove anything.
        let FirstScan::Missing(error) = verify::first_scan(chart, is_over) else { return false };
        self.report.errors = self.remarks(source, [*error].into_iter());
        true
    }

    fn note(&mut self, note: &Message) {
        self.report.notes.push(note.text(self.console.lang));
    }

    fn remarks(&self, source: &Source, findings: impl Iterator<Item = Warning>) -> Vec<Remark> {
        let (lines, lints) = (LineIndex::new(&source.text), &self.arguments.lints);
        findings.map(|it| Remark::new(&it, source, &lines, self.console.out, lints.denies(&it.diagnostic))).collect()
    }

    fn warn(&mut self, source: &Source, chart: &Chart, warnings: Vec<Warning>) {
        let all = warnings.iter().map(|it| it.diagnostic.clone()).collect();
        let kept = lint::without_allowed(chart, &self.arguments.lints.options().allowed, all);
        let remarks = self.remarks(source, warnings.into_iter().filter(|it| kept.contains(&it.diagnostic)));
        self.report.warnings.extend(remarks);
    }

    fn judge(&mut self, property: String, line: Option<usize>, verdict: &Verdict) {
        self.first_trace = self.first_trace.take().or_else(|| verdict.story().map(verify::Story::trace));
        self.report.properties.push(Judged::new(property, line, verdict, self.console.lang));
    }

    fn prove(&mut self, source: &Source, chart: &Chart, is_over: Interrupt) {
        let options = self.arguments.lints.options();
        let mut claims: Vec<Property> = verify::claims(chart);
        let mut titles: Vec<(String, Option<usize>)> =
            claims.iter().map(|it| (clip(&it.place.quote(), 200), Some(it.place.line()))).collect();
        if options.profiles.contains(&Profile::Tsx47) {
            let too_large: Vec<Diagnostic> =
                lint::findings(chart, &options).into_iter().filter(|it| it.rule == Rule::TooLarge).collect();
            if !too_large.is_empty() {
                return self.refuse(source, too_large);
            }
            for limit in capacity::of_tsx47(chart) {
                titles.push((limit.title.text(self.console.lang), None));
                claims.push(Property {
                    kind: PropertyKind::Never,
                    condition: limit.excess(),
                    comment: None,
                    place: FileSpan::default(),
                });
            }
        }
        if self.refuse_if_no_run(source, chart, is_over) {
            return;
        }
        let mut is_any_proved = false;
        for (((title, line), claim), mut verdict) in
            titles.into_iter().zip(&claims).zip(verify::properties(chart, &claims, verify::UNTIL_INTERRUPTED, is_over))
        {
            if let (None, Verdict::Fails(Some(story))) = (line, &mut verdict) {
                let time = story.scenes.last().map_or(0, |scene| scene.time_ms).to_string();
                story.ending = vec![msg!("capacity-exceeded", time = time, limit = title.clone())];
            }
            is_any_proved |= matches!(verdict, Verdict::Holds) && claim.kind != PropertyKind::Reachable;
            self.judge(title, line, &verdict);
        }
        let is_late = alarm(MS_FOR_WARNINGS);
        let mut survey = match self.arguments.timeout {
            Some(_) => verify::warnings(chart, verify::UNTIL_INTERRUPTED, is_over),
            None => verify::warnings(chart, WORK_FOR_WARNINGS, &|| is_over() || is_late()),
        };
        self.report.set_stability(survey.stability);
        if is_any_proved {
            self.note(&survey.stability.message());
            survey.warnings.extend(caveats::unstable_loops(chart, survey.stability));
            survey.warnings.sort_by_key(|it| it.diagnostic.span.start);
        }
        if !survey.is_complete {
            self.note(&msg!("warnings-cut-short"));
        }
        self.warn(source, chart, survey.warnings);
    }

    fn compare(
        &mut self,
        (source, chart): (&Source, &Chart),
        (other, reference): (&Source, &Chart),
        is_over: Interrupt,
    ) {
        let mismatches = verify::mismatched_inputs(chart, reference);
        if !mismatches.is_empty() {
            return self.refuse(source, mismatches);
        }
        if self.refuse_if_no_run(other, reference, is_over) {
            return;
        }
        let verdict = verify::equivalence(chart, reference, is_over);
        if matches!(verdict, Verdict::Holds) && !self.qualify(chart, (other, reference), is_over) {
            return;
        }
        self.judge(msg!("behaves-as", reference = other.name.clone()).text(self.console.lang), None, &verdict);
        if let (Some(story), Some(path)) = (verdict.story(), &self.arguments.trace) {
            for (source, chart) in [(source, chart), (other, reference)] {
                let names = story.inputs_unknown_to(chart);
                if !names.is_empty() {
                    let (path, chart, names) = (files::shown(path), source.name.clone(), clip(&names.join(", "), 200));
                    self.console.remark(&msg!("trace-has-other-inputs", path = path, chart = chart, names = names));
                }
            }
        }
    }

    /// Says what an equivalence leaves out. Returns whether it is still worth its name.
    fn qualify(&mut self, chart: &Chart, (source, reference): (&Source, &Chart), is_over: Interrupt) -> bool {
        let caveats = match Caveats::of(reference, self.arguments.timeout.unwrap_or_default(), is_over) {
            Ok(caveats) => caveats,
            Err(error) => {
                self.refuse(source, vec![*error]);
                return false;
            }
        };
        self.report.set_stability(caveats.stability);
        self.note(&caveats.stability.message());
        let lines = LineIndex::new(&source.text);
        for (span, text) in caveats.remarks {
            let place = format!("{}:{}", source.name, lines.position(span.start as usize).0);
            self.note(&msg!("about-the-reference", place = place, text = text));
        }
        if reference.outputs().next().is_none() {
            self.note(&msg!("reference-has-no-output", reference = source.name.clone()));
        }
        verify::ignored_outputs(chart, reference).iter().for_each(|note| self.note(note));
        self.warn(source, reference, caveats.warnings);
        true
    }
}
