//! Reads where each element of a project stands, so that it can be changed without being rewritten.

use super::{Fault, fault};
use crate::base::limits;
use crate::base::messages::msg;
use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::Event;
use std::ops::Range;

/// Keeps the outline of a file of tiny elements within a few times the limit on its size.
const ELEMENTS: usize = 1_000_000;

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

/// The root element. Only XML's own five entities are known.
pub(super) fn read(template: &str) -> Result<Element<'_>, Fault> {
    let too_large = |place: Range<usize>| {
        let mebibytes = limits::SOURCE_BYTES >> 20;
        fault(place, msg!("template-too-large", size = mebibytes, elements = ELEMENTS, depth = limits::DEPTH))
    };
    if template.len() > limits::SOURCE_BYTES {
        return Err(too_large(0..0));
    }
    let not_xml = |at: usize| {
        let at = template.floor_char_boundary(at);
        fault(at..at, msg!("template-not-xml"))
    };
    let body = template.trim_start_matches('\u{feff}');
    let offset = |position: u64| template.len() - body.len() + position as usize;
    let mut reader = Reader::from_str(body);
    let (mut open, mut root, mut count): (Vec<Element>, Option<Element>, usize) = (Vec::new(), None, 0);
    loop {
        let start = offset(reader.buffer_position());
        let event = reader.read_event().map_err(|_| not_xml(start))?;
        let end = offset(reader.buffer_position());
        let mut add_text = |text: &str| match open.last_mut() {
            Some(element) => {
                element.text += if element.text.is_empty() { text.trim_start() } else { text };
                Ok(())
            }
            None if text.trim().is_empty() => Ok(()),
            None => Err(not_xml(start)),
        };
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                count += 1;
                if count > ELEMENTS || open.len() == limits::DEPTH {
                    return Err(too_large(start..end));
                }
                if root.is_some() || tag.attributes().with_checks(false).any(|attribute| attribute.is_err()) {
                    return Err(not_xml(start));
                }
                let name = &template[start + 1..][..tag.name().0.len()];
                open.push(Element { name, opening: start..end, end, text: String::new(), children: Vec::new() });
            }
            Event::Text(text) => add_text(text)?,
            Event::CData(text) => add_text(text)?,
            Event::GeneralRef(name) => match (name.resolve_char_ref(), resolve_xml_entity(name)) {
                (Ok(Some(character)), _) => add_text(character.encode_utf8(&mut [0; 4]))?,
                (_, Some(text)) => add_text(text)?,
                _ => return Err(fault(start..end, msg!("template-entity"))),
            },
            Event::DocType(_) => return Err(fault(start..start, msg!("template-entity"))),
            Event::Eof => return root.ok_or_else(|| not_xml(open.last().map_or(start, |last| last.opening.start))),
            Event::End(_) | Event::Decl(_) | Event::Comment(_) | Event::PI(_) => {}
        }
        if matches!(event, Event::End(_) | Event::Empty(_)) {
            let closed = Element { end, ..open.pop().ok_or_else(|| not_xml(start))? };
            match open.last_mut() {
                Some(parent) => parent.children.push(closed),
                None => root = Some(closed),
            }
        }
    }
}
