//! Puts new elements in a file, in its own layout, and keeps every other byte.

use super::outline::Element;
use std::ops::Range;

pub(super) enum New<'a> {
    Text(&'static str, &'a str),
    Group(&'static str, Vec<New<'a>>),
}

pub(super) struct Splicer<'t> {
    template: &'t str,
    /// One level of indentation.
    step: &'t str,
    edits: Vec<(Range<usize>, String)>,
}

impl<'t> Splicer<'t> {
    /// `sample` is a child of the root.
    pub fn new(template: &'t str, sample: &Element) -> Self {
        let step = margin(template, sample).trim_start_matches(['\r', '\n']);
        Splicer { template, step, edits: Vec::new() }
    }

    pub fn insert_before(&mut self, sibling: &Element, new: &New) {
        let margin = margin(self.template, sibling);
        let at = sibling.opening.start;
        self.edits.push((at..at, self.spell(new, margin) + margin));
    }

    pub fn insert_after(&mut self, sibling: &Element, new: &New) {
        let margin = margin(self.template, sibling);
        self.edits.push((sibling.end..sibling.end, margin.to_owned() + &self.spell(new, margin)));
    }

    /// Gives children to an element that has none.
    pub fn fill(&mut self, parent: &Element, children: &[New]) {
        let margin = margin(self.template, parent);
        let inside = self.spell_children(children, margin);
        let end = parent.opening.end;
        self.edits.push(if end == parent.end {
            let start = self.template[..end - "/>".len()].trim_end().len();
            (start..end, format!(">{inside}{margin}</{}>", parent.name))
        } else if self.template[end..].starts_with("</") {
            (end..end, inside + margin)
        } else {
            (end..end, inside)
        });
    }

    pub fn remove(&mut self, old: &Element) {
        self.edits.push((old.opening.start - margin(self.template, old).len()..old.end, String::new()));
    }

    fn spell(&self, new: &New, margin: &str) -> String {
        match new {
            New::Text(name, "") => format!("<{name} />"),
            New::Text(name, text) => {
                let one_line = crate::base::xml::legal(text).replace(['\r', '\n'], " ");
                format!("<{name}>{}</{name}>", quick_xml::escape::partial_escape(one_line))
            }
            New::Group(name, children) => format!("<{name}>{}{margin}</{name}>", self.spell_children(children, margin)),
        }
    }

    fn spell_children(&self, children: &[New], margin: &str) -> String {
        let deeper = if margin.is_empty() { String::new() } else { format!("{margin}{}", self.step) };
        children.iter().map(|child| deeper.clone() + &self.spell(child, &deeper)).collect()
    }

    pub fn finish(mut self) -> String {
        self.edits.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut filled, mut done) = (String::new(), 0);
        for (range, text) in &self.edits {
            filled += &self.template[done..range.start];
            filled += text;
            done = range.end;
        }
        filled + &self.template[done..]
    }
}

/// The line ending and the indentation before an element; empty if it does not start its line.
fn margin<'t>(template: &'t str, element: &Element) -> &'t str {
    /// Each new line repeats the margin, so an absurd one is not followed.
    const LONGEST: usize = 128;
    let before = &template[..element.opening.start];
    let indent = before.bytes().rev().take(LONGEST).take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let line_start = &before[..before.len() - indent];
    let ending = ["\r\n", "\n"].into_iter().find(|ending| line_start.ends_with(ending));
    ending.map_or("", |ending| &before[line_start.len() - ending.len()..])
}
