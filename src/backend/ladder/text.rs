//! Draws rungs with characters.

use super::Drawn;
use crate::backend::shared::lines::wrap;
use std::ops::Range;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const WIDTH: usize = 100;

/// Prose, on lines that no reader can take for a rung.
pub(crate) fn remark(out: &mut String, text: &str) {
    for line in wrap(text, WIDTH - 2) {
        let (mut piece, mut width) = (String::new(), 0);
        for c in line.chars() {
            width += c.width().unwrap_or(1).max(1);
            if width > WIDTH - 2 {
                *out += &format!("# {}\n", std::mem::take(&mut piece));
                width = c.width().unwrap_or(1);
            }
            piece.push(c);
        }
        *out += format!("# {piece}").trim_end();
        out.push('\n');
    }
}

/// One line of a drawing.
#[derive(Clone)]
struct Line {
    /// A wide character takes its place and empties the next.
    places: Vec<Option<char>>,
    /// The characters of no width, each with the place that it follows.
    marks: Vec<(usize, char)>,
}

impl Line {
    fn put(&mut self, mut at: usize, text: &str) {
        for c in text.chars() {
            match c.width().unwrap_or(1) {
                0 => self.marks.push((at.saturating_sub(1), c)),
                width => {
                    self.fill(at..at + width, None);
                    self.places[at] = Some(c);
                    at += width;
                }
            }
        }
    }

    fn fill(&mut self, span: Range<usize>, c: Option<char>) {
        self.marks.retain(|(at, _)| !span.contains(at));
        self.places[span].fill(c);
    }

    fn write(&self, out: &mut String) {
        for (at, place) in self.places.iter().enumerate() {
            place.iter().for_each(|&c| out.push(c));
            self.marks.iter().filter(|mark| mark.0 == at).for_each(|mark| out.push(mark.1));
        }
        out.push('\n');
    }
}

/// `cell` is the number of characters in a cell, the junction on its left edge included.
pub(crate) fn rung(out: &mut String, rung: &Drawn, columns: usize, cell: usize) {
    if let Some(heading) = &rung.heading {
        // A rule as wide as the rungs parts the sections, and takes no line of its own.
        let title = format!("=== {} ===", crate::base::text::clip(heading, 2000));
        remark(out, &(title.clone() + &"=".repeat((columns * cell).saturating_sub(title.width() + 1))));
    }
    rung.label.iter().for_each(|label| *out += &format!("{label}:\n"));
    remark(out, &rung.caption);

    // Each row has a line of names, its wire, and a line of addresses.
    let right = columns * cell;
    let mut lines = vec![Line { places: vec![Some(' '); right + 1], marks: Vec::new() }; 3 * rung.grid.rows];
    let mut needed: Vec<bool> = (0..lines.len()).map(|index| index % 3 == 1 || (index % 3 == 0 && index > 0)).collect();
    let spans = rung.grid.cells.iter().map(|it| (it.row, it.column..it.column + it.width));
    for (row, span) in rung.grid.wires.iter().cloned().chain(spans) {
        lines[3 * row + 1].fill(span.start * cell..span.end * cell, Some('-'));
    }
    for (place, symbol) in rung.grid.cells.iter().zip(&rung.symbols) {
        for (index, text) in [&symbol.above, &symbol.glyph_text(), &symbol.below].into_iter().enumerate() {
            lines[3 * place.row + index].put(place.column * cell + 2, text);
            needed[3 * place.row + index] |= !text.is_empty();
        }
    }
    for &(column, first, last) in &rung.grid.links {
        let at = column * cell;
        for line in &mut lines[3 * first + 1..=3 * last + 1] {
            let joins = matches!(line.places[at], Some('-' | '+')) || line.places[at.saturating_sub(1)] == Some('-');
            line.put(at, if joins { "+" } else { "|" });
        }
    }
    for (mut line, _) in lines.into_iter().zip(needed).filter(|(_, needed)| *needed) {
        line.put(0, "|");
        line.put(right, "|");
        line.write(out);
    }
}
