//! Rows of text as an aligned table, as Markdown, or as CSV for a spreadsheet.

use super::{clip, printable};
use unicode_width::UnicodeWidthStr;

/// In characters.
const LONGEST_CELL: usize = 200;

#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Right,
}

pub(crate) struct Column {
    /// What parts it from the column before.
    gap: &'static str,
    align: Align,
    /// In the columns of a terminal, of which a character takes 0, 1 or 2.
    width: usize,
}

impl Column {
    /// As wide as the widest of `cells`.
    pub fn fitting(gap: &'static str, align: Align, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Column {
        let width = cells.into_iter().map(|cell| printable(cell.as_ref()).width()).max().unwrap_or(0);
        Column { gap, align, width }
    }
}

/// One line of a table, with its ending. The columns are known beforehand, so a table can be written as it comes.
pub(crate) fn line(columns: &[Column], cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut line = String::new();
    for (column, cell) in columns.iter().zip(cells) {
        let cell = printable(cell.as_ref());
        let padding = " ".repeat(column.width.saturating_sub(cell.width()));
        line.extend(match column.align {
            Align::Left => [column.gap, &cell, &padding],
            Align::Right => [column.gap, &padding, &cell],
        });
    }
    line.truncate(line.trim_end().len());
    line + "\n"
}

fn all<'a>(headings: &'a [String], rows: &'a [Vec<String>]) -> impl Iterator<Item = &'a [String]> {
    std::iter::once(headings).chain(rows.iter().map(Vec::as_slice))
}

pub(crate) fn aligned(headings: &[String], rows: &[Vec<String>]) -> String {
    let shown = |cell: &String| clip(cell, LONGEST_CELL);
    let column = |index: usize| {
        let gap = if index == 0 { "" } else { "  " };
        Column::fitting(gap, Align::Left, all(headings, rows).map(|row| shown(&row[index])))
    };
    let columns: Vec<Column> = (0..headings.len()).map(column).collect();
    all(headings, rows).map(|row| line(&columns, row.iter().map(shown))).collect()
}

pub(crate) fn markdown(headings: &[String], rows: &[Vec<String>]) -> String {
    let escaped = |c: char| "\\|*_`<>[]&~".contains(c).then_some('\\').into_iter().chain([c]);
    let escape = |cell: &String| printable(cell).chars().flat_map(escaped).collect::<String>();
    let line = |row: &[String]| format!("| {} |\n", row.iter().map(escape).collect::<Vec<_>>().join(" | "));
    line(headings) + &"|---".repeat(headings.len()) + "|\n" + &rows.iter().map(|row| line(row)).collect::<String>()
}

pub(crate) fn csv(headings: &[String], rows: &[Vec<String>]) -> String {
    all(headings, rows).map(super::csv::row).collect()
}
