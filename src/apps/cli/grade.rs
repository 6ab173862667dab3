//! `gct grade`

use super::arguments::duration;
use super::batch::each_file;
use super::console::{Console, option_error};
use super::files::{self, Source};
use super::lint_options::LintOptions;
use super::stopwatch::stopwatch;
use super::{Failure, Outcome};
use crate::analysis::grade::{self, Mark, Points, Reference, Refusal, Terms};
use crate::analysis::review::Status;
use crate::analysis::verify::Warning;
use crate::base::messages::msg;
use crate::base::text::LineIndex;
use crate::views::feedback::{self, Page};
use crate::views::reports::grade::{self as sheet, Row, Sheet};
use crate::views::reports::{self, story};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Mark solutions against a reference: one row each
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gct grade --against reference.gct solutions/
  gct grade --against reference.gct solutions/ --format csv > marks.csv
  gct grade --against level.gct --against edge.gct solutions/ --out-of 10 --feedback pages/

Exit codes: 0 all pass, 1 one fails or has an error, 3 one is inconclusive and the others pass.")]
pub(super) struct Arguments {
    /// Solutions, or folders of them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The chart that gives the behaviour, the plant, the tests and the properties; repeat it to accept other behaviours
    #[arg(long, required = true, value_name = "REF.gct")]
    against: Vec<PathBuf>,
    /// The mark of a solution that passes
    #[arg(long, default_value = "20", value_parser = points, value_name = "N")]
    out_of: Points,
    /// Write a page for each solution in this folder, with nothing of the reference's text
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
    /// The time for each solution
    #[arg(long, default_value = "20s", value_parser = duration, value_name = "DURATION")]
    timeout: u64,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    lints: LintOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
    Junit,
}

fn points(text: &str) -> Result<Points, String> {
    Points::parse(text).ok_or_else(|| option_error(&msg!("option-out-of")))
}

/// A folder's copy of a reference is no solution, unless it is named.
fn solutions(arguments: &Arguments) -> Outcome<Vec<PathBuf>> {
    let references: Vec<PathBuf> = arguments.against.iter().flat_map(|path| path.canonicalize()).collect();
    let mut paths = files::charts_in(&arguments.paths)?;
    paths
        .retain(|path| arguments.paths.contains(path) || !path.canonicalize().is_ok_and(|it| references.contains(&it)));
    if paths.is_empty() { Err(Failure::Tool(msg!("no-solutions"))) } else { Ok(paths) }
}

/// Tells its author what is wrong with it, and what the marks will leave out.
fn read_reference(path: &Path, first: Option<&Reference>, terms: Terms, console: &Console) -> Outcome<Reference> {
    let source = Source::read(path)?;
    let (chart, lines) = (console.compile(&source)?, LineIndex::new(&source.text));
    let show = |it: &Warning| console.tell(&(story::drawn(it, &source.name, &lines, console.err) + "\n"));
    let examined = match first {
        None => Reference::first(&source.name, chart, terms),
        Some(first) => Reference::other(&source.name, chart, first, terms),
    };
    let reference = examined.map_err(|refusal| {
        match refusal {
            Refusal::Whole(why) => console.error(&why),
            Refusal::At(error) => show(&error),
        }
        Failure::Input
    })?;
    reference.warnings.iter().for_each(show);
    reference.remarks.iter().for_each(|remark| console.remark(remark));
    Ok(reference)
}

/// Marks the solutions, and writes each one's page as it goes.
struct Marker<'a> {
    arguments: &'a Arguments,
    sheet: Sheet<'a>,
    terms: Terms<'a>,
    /// For each solution, its student and the name of its page.
    names: HashMap<&'a Path, (String, String)>,
    /// Holds the first page that could not be written. The sheet is printed all the same.
    pages: Mutex<Outcome>,
}

impl Marker<'_> {
    fn mark(&self, path: &Path) -> Row {
        let (Sheet { references, out_of, lang }, (student, page_name)) = (self.sheet, &self.names[path]);
        let file = files::shown(path.file_name().map_or(path, Path::new));
        let page = Page { student, file: &file, out_of, lang };
        match Source::read(path) {
            Ok(solution) => {
                let mark = Mark::of(&solution, references, self.terms);
                self.write_page(page_name, || page.of(&mark, &solution, references), path);
                self.sheet.row(student, &mark, &solution)
            }
            Err(failure) => {
                self.write_page(page_name, || page.of_unread_file(), path);
                let why = if let Failure::Tool(why) = failure { Some(why) } else { None };
                self.sheet.unread(student, files::shown(path), why)
            }
        }
    }

    fn write_page(&self, name: &str, page: impl FnOnce() -> String, solution: &Path) {
        let Some(folder) = &self.arguments.feedback else { return };
        let inputs: Vec<&Path> = self.arguments.against.iter().map(PathBuf::as_path).chain([solution]).collect();
        let page = page();
        let mut pages = self.pages.lock().expect("writing a page does not panic");
        let written = files::write(&folder.join(name), page.as_bytes(), &inputs);
        if pages.is_ok() {
            *pages = written;
        }
    }
}

fn names<'p>(paths: &'p [PathBuf], arguments: &Arguments) -> HashMap<&'p Path, (String, String)> {
    let given = arguments.paths.iter().map(PathBuf::as_path);
    let roots: Vec<&Path> = given.map(|path| path.parent().filter(|_| !path.is_dir()).unwrap_or(path)).collect();
    let students = grade::students(paths, &roots);
    let pages = feedback::file_names(&students);
    paths.iter().map(PathBuf::as_path).zip(students.into_iter().zip(pages)).collect()
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (lints, out_of) = (&arguments.lints.policy(), arguments.out_of);
    let terms = Terms { lints, out_of, timeout_ms: arguments.timeout, clock: &stopwatch() };
    let (paths, mut references) = (solutions(arguments)?, Vec::new());
    for path in &arguments.against {
        references.push(read_reference(path, references.first(), terms, console)?);
    }
    if let Some(folder) = &arguments.feedback {
        std::fs::create_dir_all(folder).map_err(|it| Failure::Tool(files::cannot_write(&files::shown(folder), &it)))?;
    }
    // The other formats have a place for it.
    if let (Format::Csv, Some(conditions)) = (arguments.format, references[0].conditions()) {
        console.remark(&conditions);
    }
    let sheet = Sheet { references: &references, out_of, lang: console.lang };
    let marker = Marker { arguments, sheet, terms, names: names(&paths, arguments), pages: Mutex::new(Ok(())) };
    let done = AtomicUsize::new(0);
    let job = |path: &Path| {
        let mark = marker.mark(path);
        console.tell(&format!("[{}/{}] {}\n", done.fetch_add(1, Ordering::Relaxed) + 1, paths.len(), mark.file));
        Ok(mark)
    };
    let (marks, _) = each_file(&paths, console, job);
    let text = match arguments.format {
        Format::Text => sheet::text(&marks, console.lang),
        Format::Csv => sheet::csv(&marks),
        Format::Json => reports::json(&marks),
        Format::Junit => sheet::junit(&marks),
    };
    let some = |status: Status| marks.iter().any(|mark| mark.verdict == status);
    let printed = console.print_verdict(&text, !some(Status::Fail) && !some(Status::Error));
    marker.pages.into_inner().expect("writing a page does not panic")?;
    match printed {
        Ok(()) | Err(Failure::ClosedPipe) if some(Status::Inconclusive) => Err(Failure::NoVerdict),
        outcome => outcome,
    }
}
