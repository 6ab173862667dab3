//! Words under overbars, set in lines.

use super::figure::{Anchor, Figure, Px, Style};
use super::metrics::{self, ASCENT, LINE_HEIGHT};
use std::ops::Range;

/// Lines break past this width, where they can. A name is never cut.
const WRAP: Px = 310;
const BAR_PITCH: Px = 3;

/// What stands between a word and the one before.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Joint {
    #[default]
    Tight,
    Space,
    SpaceOrBreak,
    TightOrBreak,
}

struct Word {
    text: String,
    joint: Joint,
    /// The height of the highest bar over it.
    bars: Px,
    /// Whether it starts a `<text>` of its own, so that a bar is placed without trusting the font.
    apart: bool,
}

#[derive(Default)]
pub(super) struct Phrase {
    words: Vec<Word>,
    /// The words under each overbar, and its height.
    bars: Vec<(Range<usize>, Px)>,
    joint: Joint,
    apart: bool,
}

impl Joint {
    fn text(self) -> &'static str {
        if matches!(self, Joint::Space | Joint::SpaceOrBreak) { " " } else { "" }
    }

    fn breaks(self) -> bool {
        matches!(self, Joint::SpaceOrBreak | Joint::TightOrBreak)
    }
}

/// One line, however long.
pub(super) fn label(text: &str, style: Style) -> Figure {
    Phrase::of(text).set(style, Anchor::Middle)
}

/// A name in bold, with its origin on its left.
pub(super) fn title(text: &str) -> Figure {
    Phrase::of(text).set(Style::Title, Anchor::Start)
}

/// A comment, in its quotes.
pub(super) fn comment(text: &str) -> Figure {
    let mut phrase = Phrase::default();
    for word in format!("“{}”", text.trim()).split([' ', '\t']).filter(|word| !word.is_empty()) {
        let mut joint = Joint::SpaceOrBreak;
        for piece in word.split_inclusive(metrics::is_wide) {
            let joint = std::mem::replace(&mut joint, Joint::TightOrBreak);
            phrase.words.push(Word { text: piece.to_owned(), joint, bars: 0, apart: false });
        }
    }
    phrase.set(Style::Comment, Anchor::Start)
}

impl Phrase {
    fn of(word: &str) -> Phrase {
        let mut phrase = Phrase::default();
        phrase.word(word);
        phrase
    }

    /// Where the next word will stand.
    pub fn mark(&self) -> usize {
        self.words.len()
    }

    pub fn word(&mut self, text: &str) {
        let turns = text.contains(metrics::is_right_to_left);
        let apart = std::mem::replace(&mut self.apart, turns) || turns;
        self.words.push(Word { text: text.to_owned(), joint: std::mem::take(&mut self.joint), bars: 0, apart });
    }

    pub fn joint(&mut self, joint: Joint) {
        self.joint = joint;
    }

    /// A line may break after it.
    pub fn operator(&mut self, sign: &str) {
        self.joint(Joint::Space);
        self.word(sign);
        self.joint(Joint::SpaceOrBreak);
    }

    /// Names with commas between them.
    pub fn list<T: AsRef<str>>(&mut self, names: impl IntoIterator<Item = T>) {
        for (index, name) in names.into_iter().enumerate() {
            if index > 0 {
                self.word(",");
                self.joint(Joint::SpaceOrBreak);
            }
            self.word(name.as_ref());
        }
    }

    /// Draws a bar over the words from `start` on, above those that they have.
    pub fn overline(&mut self, start: usize) {
        let words = &mut self.words[start..];
        let height = words.iter().map(|word| word.bars).max().unwrap_or(0) + BAR_PITCH;
        words.iter_mut().for_each(|word| word.bars = height);
        (words[0].apart, self.apart) = (true, true);
        self.bars.push((start..self.words.len(), height));
    }

    /// Forbids a break in the words from `start` on, if they fit in a line; says whether they do.
    pub fn keep_together(&mut self, start: usize) -> bool {
        let mut width = 0;
        let fits = self.words[start..].iter().all(|word| {
            width += word.width(Style::Plain);
            width <= WRAP
        });
        if fits {
            let breaks = self.words[start + 1..].iter_mut().filter(|word| word.joint.breaks());
            breaks.for_each(|word| word.joint = Joint::Space);
        }
        fits
    }

    /// Takes away the word at `start` and the last one, which no bar covers.
    pub fn unbracket(&mut self, start: usize) {
        self.words.pop();
        self.words[start].text.clear();
    }

    fn lines(&self, style: Style) -> Vec<Range<usize>> {
        let mut lines: Vec<Range<usize>> = Vec::new();
        let mut used = 0;
        for chunk in self.words.chunk_by(|_, next| !next.joint.breaks()) {
            let width: Px = chunk.iter().map(|word| word.width(style)).sum();
            let start = lines.last().map_or(0, |line| line.end);
            match lines.last_mut().filter(|_| used + width <= WRAP) {
                Some(line) => (line.end, used) = (start + chunk.len(), used + width),
                None => {
                    lines.push(start..start + chunk.len());
                    used = width;
                }
            }
        }
        lines
    }

    /// The origin is at the top of the first line, under its bars: on the left, or in the middle.
    pub fn set(&self, style: Style, anchor: Anchor) -> Figure {
        let mut figure = Figure::default();
        // The left, the right and the top of the `<text>` that holds each word.
        let mut cells = Vec::with_capacity(self.words.len());
        for line in self.lines(style) {
            let words = &self.words[line];
            let bars = words.iter().map(|word| word.bars).max().unwrap_or(0);
            let top = if cells.is_empty() { 0 } else { figure.bottom + bars };
            let (mut runs, mut width) = (Vec::new(), 0);
            for run in words.chunk_by(|_, next| !next.apart) {
                width += if runs.is_empty() { 0 } else { metrics::width(run[0].joint.text(), style) };
                let rest = run[1..].iter().flat_map(|word| [word.joint.text(), &word.text]);
                let text: String = [run[0].text.as_str()].into_iter().chain(rest).collect();
                let start = width;
                // An even width has its middle on a whole pixel.
                width += (metrics::width(&text, style) + 1) / 2 * 2;
                runs.push((text, start, width, run));
            }
            let left = if anchor == Anchor::Middle { -width / 2 } else { 0 };
            for (text, start, end, run) in runs {
                cells.extend(run.iter().map(|_| (left + start, left + end, top)));
                if anchor == Anchor::Start && start == 0 && run[0].bars == 0 && !text.is_empty() {
                    figure.text((0, top + ASCENT), text, style, Anchor::Start);
                } else if !text.is_empty() {
                    figure.text((left + (start + end) / 2, top + ASCENT), text, style, Anchor::Middle);
                }
            }
            figure.cover((left, top - bars));
            figure.cover((left + width, top + LINE_HEIGHT));
        }
        for (words, height) in &self.bars {
            for line in cells[words.clone()].chunk_by(|one, next| one.2 == next.2) {
                let y = line[0].2 + BAR_PITCH - height;
                figure.line_of_class(Some("not"), &[(line[0].0, y), (line[line.len() - 1].1, y)]);
            }
        }
        figure
    }
}

impl Word {
    fn width(&self, style: Style) -> Px {
        metrics::width(self.joint.text(), style) + metrics::width(&self.text, style)
    }
}
