//! Shows a finding on its lines of source, with ariadne.

use super::Diagnostic;
use crate::base::messages::{Lang, msg};
use crate::base::text::{LineIndex, Span, is_unprintable, printable};
pub(crate) use ariadne::Color as Colour;
use ariadne::{Config, Fmt, IndexType, Label, Report, ReportKind, Source};
use std::ops::Range;

/// A line of up to this many bytes is shown whole.
const SHORT_LINE: usize = 160;
/// Bytes of a longer line that are shown on each side of a finding's start.
const CONTEXT: usize = 60;

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub lang: Lang,
    pub colour: bool,
}

/// A heading in a colour, above the lines that it is about.
pub(crate) struct Annotated {
    pub heading: String,
    pub colour: Colour,
    pub message: String,
    /// The place itself, then related ones.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
}

/// `warning[dead-end]`
fn heading(finding: &Diagnostic, lang: Lang) -> String {
    let severity = if finding.is_error { msg!("severity-error") } else { msg!("severity-warning") };
    format!("{}[{}]", severity.text(lang), finding.rule())
}

/// The first line of [`finding`].
pub(crate) fn headline(finding: &Diagnostic, lang: Lang) -> String {
    msg!("headline", heading = heading(finding, lang), text = finding.message(lang)).text(lang)
}

pub(crate) fn finding(finding: &Diagnostic, file: &str, lines: &LineIndex, style: Style) -> String {
    let (lang, colour) = (style.lang, if finding.is_error { Colour::Red } else { Colour::Yellow });
    let mut labels = vec![(finding.span, msg!("here").text(lang))];
    labels.extend(finding.related.iter().map(|(span, message)| (*span, message.text(lang))));
    let mut notes: Vec<String> =
        finding.help(lang).map(|help| msg!("help", text = help).text(lang)).into_iter().collect();
    if finding.omitted > 0 {
        notes.push(msg!("findings-omitted", count = finding.omitted).text(lang));
    }
    let heading = heading(finding, lang);
    Annotated { heading, colour, message: finding.message(lang), labels, notes }.render(file, lines, style)
}

impl Annotated {
    pub fn render(&self, file: &str, lines: &LineIndex, style: Style) -> String {
        let excerpt = Excerpt::new(lines, self.labels.iter().map(|(span, _)| *span));
        let headline = msg!("headline", heading = self.heading.clone(), text = self.message.clone()).text(style.lang);
        let heading = self.heading.as_str().fg(style.colour.then_some(self.colour)).to_string();
        let mut out = headline.replacen(&self.heading, &heading, 1) + "\n";
        let (line, column) = lines.position(self.labels[0].0.start as usize);
        let margin = (excerpt.first_line + excerpt.text.lines().count()).to_string().len();
        out += &format!(" {:margin$} ╭─[ {}:{line}:{column} ]\n", "", printable(file));
        // Ariadne's heading is in English, and it numbers the lines and the columns of the excerpt, not of the file.
        let (drawn, its_margin) = (self.drawn(&excerpt, style), excerpt.text.lines().count().to_string().len());
        for (number, row) in drawn.lines().skip(2).filter_map(|row| row.strip_prefix(' ')?.split_at_checked(its_margin))
        {
            let number =
                number.trim().parse().map_or(String::new(), |line: usize| (excerpt.first_line + line).to_string());
            out += &format!(" {number:>margin$}{}\n", row.trim_end());
        }
        out += &format!("{}╯\n", "─".repeat(margin + 2));
        out.extend(self.notes.iter().map(|note| format!("  {note}\n")));
        out
    }

    fn drawn(&self, excerpt: &Excerpt, style: Style) -> String {
        let config = Config::default().with_color(style.colour).with_index_type(IndexType::Byte);
        let mut report = Report::build(ReportKind::Error, excerpt.ranges[0].clone()).with_config(config);
        let mut order: Vec<usize> = (0..self.labels.len()).collect();
        order.sort_by_key(|&index| excerpt.ranges[index].start);
        for index in order {
            let label = Label::new(excerpt.ranges[index].clone()).with_message(&self.labels[index].1);
            report.add_label(label.with_color(if index == 0 { self.colour } else { Colour::Blue }));
        }
        let source = Source::from(excerpt.text.as_str());
        let mut drawn = Vec::new();
        // The labels keep the colours that they were added with, and the margin has none.
        report.with_config(config.with_color(false)).finish().write(source, &mut drawn).expect("writing to memory");
        String::from_utf8_lossy(&drawn).into_owned()
    }
}

/// The labelled lines alone, clipped, so that showing a finding costs the same in any file.
struct Excerpt {
    text: String,
    first_line: usize,
    ranges: Vec<Range<usize>>,
}

impl Excerpt {
    /// A related place farther than this many lines is left unmarked.
    const REACH: usize = 2000;

    fn new(lines: &LineIndex, spans: impl Iterator<Item = Span>) -> Excerpt {
        let spans: Vec<(usize, Range<usize>)> =
            spans.map(|span| (lines.line_of(span.start as usize), span.range())).collect();
        let near = |line: &usize| line.abs_diff(spans[0].0) <= Self::REACH;
        let shown = || spans.iter().map(|(line, _)| *line).filter(near);
        let first_line = shown().min().unwrap_or(0);
        let mut excerpt = Excerpt { text: String::new(), first_line, ranges: vec![0..0; spans.len()] };
        for line in first_line..=shown().max().unwrap_or(0) {
            if let Some((_, anchor)) = spans.iter().find(|(other, _)| *other == line) {
                let (source, whole) = (lines.text(), lines.line_range(line));
                let context = if whole.len() <= SHORT_LINE { SHORT_LINE } else { CONTEXT };
                let start =
                    source.floor_char_boundary(anchor.start.saturating_sub(context)).clamp(whole.start, whole.end);
                let end = source.floor_char_boundary(anchor.start + context).clamp(start, whole.end);
                excerpt.text += if start > whole.start { "…" } else { "" };
                let base = excerpt.text.len();
                excerpt.push_printable(&source[start..end]);
                // The space gives a finding at the end of the line something to point at.
                excerpt.text += if end < whole.end { "… " } else { " " };
                for (range, (_, span)) in excerpt.ranges.iter_mut().zip(&spans).filter(|(_, (other, _))| *other == line)
                {
                    let place = |offset: usize| base + offset.clamp(start, end) - start;
                    *range = place(span.start)..place(span.end);
                }
            }
            excerpt.text.push('\n');
        }
        for (index, (line, _)) in spans.iter().enumerate() {
            let range = excerpt.ranges[if near(line) { index } else { 0 }].clone();
            excerpt.ranges[index] = range.start..range.end.max(excerpt.text.ceil_char_boundary(range.start + 1));
        }
        excerpt
    }

    /// Keeps byte offsets, and keeps control characters away from the terminal.
    fn push_printable(&mut self, text: &str) {
        for c in text.chars() {
            if is_unprintable(c) && c != '\t' {
                self.text.extend(std::iter::repeat_n('?', c.len_utf8()));
            } else {
                self.text.push(c);
            }
        }
    }
}
