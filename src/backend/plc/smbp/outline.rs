//! Reads where each element of a project stands, so that it can be changed without being rewritten.

use super::{Fault, fault};
use crate::base::limits;
use crate::base::messages::msg;
use crate::base::text::Span;
use crate::base::xml::read::{self, Flaw, MOST_ELEMENTS, Node, Tag, Text};
use std::ops::Range;

pub(super) struct Element<'t> {
    pub name: &'t str,
    pub opening: Range<usize>,
    /// Just past the end tag.
    pub end: usize,
    /// Without leading white space.
    text: String,
    pub children: Vec<Element<'t>>,
}

impl<'t> Element<'t> {
    pub fn range(&self) -> Range<usize> {
        self.opening.start..self.end
    }

    pub fn text(&self) -> &str {
        self.text.trim_end()
    }

    pub fn is_blank(&self) -> bool {
        self.children.is_empty() && self.text.is_empty()
    }

    pub fn child(&self, name: &str) -> Option<&Element<'t>> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn required(&self, name: &str) -> Result<&Element<'t>, Fault> {
        self.child(name).ok_or_else(|| fault(self.opening.clone(), msg!("template-lacks", element = name.to_owned())))
    }

    /// This element and all those inside it, in the order of the file.
    pub fn all(&self) -> impl Iterator<Item = &Element<'t>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children.iter().rev());
            Some(next)
        })
    }
}

impl<'t> Node<'t> for Element<'t> {
    const MOST_DEPTH: usize = limits::DEPTH;

    fn refusal(flaw: Flaw, span: Span) -> Fault {
        let mebibytes = limits::SOURCE_BYTES >> 20;
        let message = match flaw {
            Flaw::Malformed => msg!("template-not-xml"),
            Flaw::Entity => msg!("template-entity"),
            Flaw::TooLarge => {
                msg!("template-too-large", size = mebibytes, elements = MOST_ELEMENTS, depth = Self::MOST_DEPTH)
            }
        };
        fault(span.range(), message)
    }

    fn open(tag: &Tag<'t, '_>) -> Result<Self, Fault> {
        if !tag.is_well_formed() {
            return Err(Self::refusal(Flaw::Malformed, Span { end: tag.span.start, ..tag.span }));
        }
        let opening = tag.span.range();
        Ok(Element { name: tag.name, end: opening.end, opening, text: String::new(), children: Vec::new() })
    }

    fn add_text(&mut self, text: Text, span: Span) -> Result<(), Fault> {
        let (Text::Plain(text) | Text::Escaped(text)) = text else { return Err(Self::refusal(Flaw::Entity, span)) };
        self.text += if self.text.is_empty() { text.trim_start() } else { text };
        Ok(())
    }

    fn add_child(&mut self, child: Self) {
        self.children.push(child);
    }

    fn close(&mut self, end: u32) {
        self.end = end as usize;
    }
}

/// The root element.
pub(super) fn read(template: &str) -> Result<Element<'_>, Fault> {
    if template.len() > limits::SOURCE_BYTES {
        return Err(Element::refusal(Flaw::TooLarge, Span::default()));
    }
    read::tree(template)
}
