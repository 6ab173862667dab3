//! Builds HTML that is also well-formed XML. A text becomes [`Html`] only by being escaped.

use std::fmt::Write;

/// What the `<head>` of every page holds. The empty icon keeps a browser from asking for one.
pub(super) const METADATA: &str = "<meta charset=\"utf-8\"/>\n<meta name=\"viewport\" content=\"width=device-width\"/>\n\
    <link rel=\"icon\" href=\"data:,\"/>\n";

#[derive(Clone, Default)]
pub(super) struct Html(String);

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(crate::base::xml::legal(text)).into_owned()
}

pub(super) fn text(text: &str) -> Html {
    Html(escaped(text))
}

/// A piece of a chart.
pub(super) fn code(source: &str) -> Html {
    text(source).inside("code", &[])
}

/// A message, with what it puts between backquotes as code.
pub(super) fn prose(words: &str) -> Html {
    if words.matches('`').count() % 2 == 1 {
        return text(words);
    }
    words.split('`').enumerate().map(|(index, part)| if index % 2 == 1 { code(part) } else { text(part) }).collect()
}

pub(super) fn joined(parts: impl IntoIterator<Item = Html>, separator: &str) -> Html {
    let parts: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).map(|part| part.0).collect();
    Html(parts.join(&escaped(separator)))
}

/// A CSS string that nothing can close, nor the `<style>` around it.
pub(super) fn css_string(text: &str) -> String {
    let escape = |c: char| if c.is_alphanumeric() { c.to_string() } else { format!("\\{:06x}", u32::from(c)) };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

impl Html {
    /// Markup that this crate wrote, with the user's texts already escaped.
    pub fn written(markup: impl Into<String>) -> Html {
        Html(markup.into())
    }

    pub fn inside(self, tag: &str, attributes: &[(&str, &str)]) -> Html {
        let mut out = format!("<{tag}");
        attributes.iter().for_each(|(name, value)| _ = write!(out, " {name}=\"{}\"", escaped(value)));
        let is_inline = matches!(tag, "a" | "code" | "td" | "th");
        _ = write!(out, ">{}</{tag}>{}", self.0, if is_inline { "" } else { "\n" });
        Html(out)
    }

    pub fn linked_to(self, id: &str) -> Html {
        self.inside("a", &[("href", &format!("#{id}"))])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn into_string(self) -> String {
        self.0
    }
}

impl std::ops::Add for Html {
    type Output = Html;

    fn add(self, next: Html) -> Html {
        Html(self.0 + &next.0)
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(parts: I) -> Html {
        Html(parts.into_iter().map(|part| part.0).collect())
    }
}

pub(super) struct Row<const N: usize> {
    /// What links call it.
    pub id: Option<String>,
    pub cells: [Html; N],
}

/// Leaves out the columns that are empty all the way down. With no row, there is no table.
pub(super) fn table<const N: usize>(headings: [String; N], rows: impl IntoIterator<Item = Row<N>>) -> Html {
    let rows: Vec<Row<N>> = rows.into_iter().collect();
    if rows.is_empty() {
        return Html::default();
    }
    let is_used: [bool; N] = std::array::from_fn(|column| rows.iter().any(|row| !row.cells[column].is_empty()));
    let line = |Row { id, cells }: Row<N>, tag: &str| {
        let cells = cells.into_iter().zip(is_used).filter(|(_, is_used)| *is_used);
        let cells: Html = cells.map(|(cell, _)| cell.inside(tag, &[])).collect();
        cells.inside("tr", id.as_deref().map(|id| ("id", id)).as_slice())
    };
    let head = line(Row { id: None, cells: headings.map(|heading| text(&heading)) }, "th").inside("thead", &[]);
    (head + rows.into_iter().map(|row| line(row, "td")).collect::<Html>().inside("tbody", &[])).inside("table", &[])
}
