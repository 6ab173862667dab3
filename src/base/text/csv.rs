//! Writes CSV in which a spreadsheet finds no formula.

use super::printable;

/// A spreadsheet takes even `-KM1` for a formula. Apostrophes are looked past, so that no two texts are written alike.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with('\t')
}

/// With an apostrophe before a formula, which makes it text. A French spreadsheet also starts a cell after a `;`.
pub(crate) fn inert(text: &str) -> String {
    let defused = |piece: &str| if is_formula(piece) { format!("'{piece}") } else { piece.to_owned() };
    printable(text).split(';').map(defused).collect::<Vec<_>>().join(";")
}

/// A cell of text. A number is written as it is, so that `-3` stays one.
pub(crate) fn cell(text: &str) -> String {
    let text = inert(text);
    if text.contains([',', '"', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// A row of cells of text, with its ending.
pub(crate) fn row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    cells.into_iter().map(|text| cell(text.as_ref())).collect::<Vec<_>>().join(",") + "\n"
}
