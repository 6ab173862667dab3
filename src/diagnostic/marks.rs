//! Underlines parts of one line of source, and ties a message to each.

use std::cmp::Reverse;
use std::ops::Range;
use unicode_width::UnicodeWidthChar;

const TAB_WIDTH: usize = 4;
/// How far the ties run past the last underline.
const TIE_OVERHANG: usize = 2;

/// With the number that selects it on a terminal.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Colour {
    Red = 31,
    Yellow = 33,
    Blue = 34,
}

pub(super) fn painted(text: &str, colour: Option<Colour>) -> String {
    colour.map_or_else(|| text.to_owned(), |colour| format!("\u{1b}[{}m{text}\u{1b}[0m", colour as u8))
}

pub(super) struct Mark<'m> {
    pub bytes: Range<usize>,
    pub message: &'m str,
    pub colour: Option<Colour>,
}

/// A mark, counted in characters.
struct Placed<'m> {
    mark: &'m Mark<'m>,
    underlined: Range<usize>,
    /// Where its tie hangs.
    middle: usize,
}

/// What stands under one character, or in its place.
type Cell = (String, Option<Colour>);

fn joined(cells: impl Iterator<Item = Cell>) -> String {
    let cells: Vec<Cell> = cells.collect();
    let text = |run: &[Cell]| run.iter().map(|(text, _)| text.as_str()).collect::<String>();
    cells.chunk_by(|one, next| one.1 == next.1).map(|run| painted(&text(run), run[0].1)).collect()
}

/// A character as it is shown, and the columns that it takes.
fn shown((at, c): (usize, char)) -> (String, usize) {
    match c {
        '\t' => (" ".repeat(TAB_WIDTH - at % TAB_WIDTH), TAB_WIDTH - at % TAB_WIDTH),
        _ if c.is_whitespace() => (" ".to_owned(), 1),
        _ => (c.to_string(), c.width().unwrap_or(1)),
    }
}

/// The line as it is shown, and the rows that go under it.
pub(super) fn draw(line: &str, marks: &[Mark]) -> (String, Vec<String>) {
    let count = |bytes: usize| line.char_indices().take_while(|(at, _)| *at < bytes).count();
    let place = |mark| {
        let &Mark { bytes: Range { start, end }, .. } = mark;
        Placed { mark, underlined: count(start)..count(end), middle: (count(start) + count(end)) / 2 }
    };
    let mut placed: Vec<Placed> = marks.iter().map(place).collect();
    placed.sort_by_key(|it| (it.middle, Reverse(it.underlined.start)));
    let over = |at: usize| placed.iter().filter(|it| it.underlined.contains(&at)).min_by_key(|it| it.underlined.len());

    let characters: Vec<(String, usize)> = line.trim_end().chars().enumerate().map(shown).collect();
    let source =
        characters.iter().enumerate().map(|(at, (text, _))| (text.clone(), over(at).and_then(|it| it.mark.colour)));
    // A stroke is as wide as the character above it: its first sign, then as many of the second as it takes.
    let stroke = |at: usize, [first, rest]: [char; 2], of: Option<&Placed>| -> Cell {
        let width = characters.get(at).map_or(1, |(_, width)| *width);
        ([first].into_iter().chain(std::iter::repeat(rest)).take(width).collect(), of.and_then(|it| it.mark.colour))
    };
    let length = placed.iter().map(|it| it.underlined.end).max().unwrap_or(0) + TIE_OVERHANG;
    let mut rows = Vec::new();
    for (rank, own) in placed.iter().enumerate() {
        rows.push(joined((0..length).map(|at| {
            match (placed[rank..].iter().find(|it| it.middle == at), over(at).filter(|_| rank == 0)) {
                (Some(hanging), Some(_)) => stroke(at, ['┬', '─'], Some(hanging)),
                (Some(hanging), None) => stroke(at, ['│', ' '], Some(hanging)),
                (None, Some(above)) => stroke(at, ['─', '─'], Some(above)),
                (None, None) => stroke(at, [' ', ' '], None),
            }
        })));
        let tie = joined((0..length).map(|at| match at.cmp(&own.middle) {
            std::cmp::Ordering::Less => stroke(at, [' ', ' '], None),
            std::cmp::Ordering::Equal => stroke(at, ['╰', '─'], Some(own)),
            std::cmp::Ordering::Greater => stroke(at, ['─', '─'], Some(own)),
        }));
        rows.push(format!("{tie} {}", own.mark.message));
    }
    (joined(source), rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_follow_tabs_and_wide_characters() {
        let marks = [(1..4, "wide"), (7..10, "last")].map(|(bytes, message)| Mark { bytes, message, colour: None });
        let (source, rows) = draw("\t泵 + abc ", &marks);
        assert_eq!(source, "    泵 + abc");
        let rows: Vec<&str> = rows.iter().map(|row| row.trim_end()).collect();
        assert_eq!(rows, ["    ┬─   ─┬─", "    ╰───────── wide", "          │", "          ╰─── last"]);
    }

    #[test]
    fn colour_is_on_what_is_marked_alone() {
        let (source, rows) = draw("a b c", &[Mark { bytes: 2..3, message: "here", colour: Some(Colour::Red) }]);
        assert_eq!(source, "a \u{1b}[31mb\u{1b}[0m c");
        assert_eq!(rows[1], "  \u{1b}[31m╰──\u{1b}[0m here");
    }
}
