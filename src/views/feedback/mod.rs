//! The page that a student gets back: the mark, the first difference, the findings and the drawing.
//!
//! Invariant: it holds no script and loads nothing. A user's text enters it only through [`html`].
//! Invariant: of a reference, it shows the names of the inputs and outputs and their values on one run, and no more.
//! So it words nothing that the prover or a test has said, since those quote the reference.

mod difference;
mod file_names;

pub(crate) use file_names::file_names;

use super::html::{self, Html, Row, code, prose, text};
use super::{draw, reports};
use crate::analysis::grade::{Mark, Points, Reference, Tested};
use crate::analysis::review::{Judged, Status};
use crate::base::diagnostic::{Diagnostic, render};
use crate::base::messages::{Lang, Message, msg};
use crate::base::text::{LineIndex, clip};
use crate::front::source::Source;

const STYLE: &str = include_str!("style.css");

/// What every page has, be its file unreadable.
#[derive(Clone, Copy)]
pub(crate) struct Page<'a> {
    pub student: &'a str,
    /// Without its folders, which are the teacher's.
    pub file: &'a str,
    pub out_of: Points,
    pub lang: Lang,
}

/// An SVG file, as a part of the page.
fn figure(document: &str) -> Html {
    Html::written(&document[document.find("<svg").unwrap_or(0)..]).inside("figure", &[])
}

impl Page<'_> {
    pub fn of(self, mark: &Mark, solution: &Source, references: &[Reference]) -> String {
        let story = mark.equivalence.as_ref().and_then(|it| it.verdict.story());
        let difference = story
            .zip(mark.chart.as_ref())
            .map(|(story, chart)| difference::section(story, chart, &references[mark.compared_with].chart, self.lang));
        // As the student spelled it.
        let drawing = solution.compile().ok().map(|chart| figure(&draw::document(&chart)));
        let body = self.summary(mark)
            + self.section("difference", msg!("feedback-difference"), difference.unwrap_or_default())
            + self.section("findings", msg!("title-findings"), self.findings(&mark.findings, solution))
            + self.section("drawing", msg!("feedback-drawing"), drawing.unwrap_or_default());
        self.whole(mark.status, mark.points, body)
    }

    pub fn of_unread_file(self) -> String {
        self.whole(Status::Error, Points::default(), self.paragraph(&msg!("feedback-unread")))
    }

    fn whole(self, status: Status, points: Points, body: Html) -> String {
        let style = Html::written(format!("\n{STYLE}")).inside("style", &[]);
        let head = Html::written(html::METADATA) + text(self.student).inside("title", &[]) + style;
        let verdict = reports::grade::verdict(status).text(self.lang);
        let class = format!("mark {}", reports::grade::keyword(status));
        let header = text(self.student).inside("h1", &[])
            + text(self.file).inside("p", &[("class", "file")])
            + text(&format!("{} ({verdict})", points.over(self.out_of, self.lang))).inside("p", &[("class", &class)]);
        let page = head.inside("head", &[]) + (header.inside("header", &[]) + body).inside("body", &[]);
        format!("<!DOCTYPE html>\n{}", page.inside("html", &[("lang", self.lang.code())]).into_string())
    }

    fn paragraph(self, message: &Message) -> Html {
        prose(&message.text(self.lang)).inside("p", &[])
    }

    /// Nothing, if there is nothing under the title.
    fn section(self, id: &str, title: Message, body: Html) -> Html {
        if body.is_empty() {
            return body;
        }
        (text(&title.text(self.lang)).inside("h2", &[]) + body).inside("section", &[("id", id)])
    }

    fn summary(self, mark: &Mark) -> Html {
        let mut lines = vec![match (mark.status, mark.equivalence.as_ref().map(Judged::status)) {
            (Status::Pass, _) => msg!("feedback-same"),
            (_, None) => msg!("feedback-error"),
            (_, Some(Status::Pass)) => msg!("feedback-denied"),
            (Status::Inconclusive, _) => msg!("feedback-inconclusive"),
            _ => msg!("feedback-differs"),
        }];
        if mark.equivalence.as_ref().is_some_and(|it| it.status() != Status::Pass) {
            // A difference that the trial runs miss is still one.
            lines.push(msg!("feedback-likeness", percent = ((mark.likeness * 100.0) as usize).min(99)));
            let tests = mark.tests.iter().map(Tested::status);
            let statuses: Vec<Status> = tests.chain(mark.properties.iter().map(Judged::status)).collect();
            let (failed, all) = (statuses.iter().filter(|&&it| it == Status::Fail).count(), statuses.len());
            lines.extend((all > 0).then(|| msg!("feedback-demands", failed = failed, all = all)));
        }
        let remarks = mark.unpaired.iter().chain(&mark.notes).map(|it| prose(&it.text(self.lang)).inside("li", &[]));
        let remarks: Html = remarks.collect();
        let remarks = if remarks.is_empty() { remarks } else { remarks.inside("ul", &[]) };
        remarks + lines.iter().map(|line| self.paragraph(line)).collect()
    }

    fn findings(self, findings: &[Diagnostic], solution: &Source) -> Html {
        let (lines, texts) = (LineIndex::new(&solution.text), solution.text.lines().collect::<Vec<_>>());
        let row = |finding: &Diagnostic| {
            let line = lines.line_of(finding.span.start as usize);
            let help = finding.help(self.lang).map(|help| msg!("help", text = help));
            let omitted = (finding.omitted > 0).then(|| msg!("findings-omitted", count = finding.omitted));
            let words = prose(&render::headline(finding, self.lang)).inside("p", &[])
                + help.iter().chain(&omitted).map(|note| self.paragraph(note)).collect();
            let written = code(&clip(texts.get(line).map_or("", |it| it.trim()), 200));
            Row { id: None, cells: [text(&(line + 1).to_string()), written, words] }
        };
        let headings = [msg!("feedback-line"), msg!("feedback-text"), msg!("feedback-finding")];
        html::table(headings.map(|it| it.text(self.lang)), findings.iter().map(row))
    }
}
