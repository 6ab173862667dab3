//! The elements of an XMI file. Each remembers what was read of it, so that the rest can be reported.

use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::limits;
use crate::base::messages::{Message, msg};
use crate::base::text::Span;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use std::cell::Cell;

const ELEMENTS: usize = 1_000_000;
const ATTRIBUTES: usize = 64;
/// Leaves room for the deepest expression that a chart may hold.
const DEPTH: usize = 4 * limits::DEPTH;
/// The name under which `xsi:type` is kept, whatever its prefix.
const CLASS: &str = "xsi:type";

struct Attribute {
    name: Box<str>,
    value: Box<str>,
    read: Cell<bool>,
}

pub(super) struct Element<'t> {
    /// Without its prefix.
    pub tag: &'t str,
    /// The opening tag, which is also the element's identity.
    pub span: Span,
    end: u32,
    attributes: Vec<Attribute>,
    /// Sorted by tag, then in file order.
    children: Vec<Element<'t>>,
    holds_text: bool,
    read: Cell<bool>,
    skipped: Cell<bool>,
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

impl<'t> Element<'t> {
    /// From the opening tag to the closing one.
    pub fn extent(&self) -> Span {
        Span { start: self.span.start, end: self.end }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|attribute| &*attribute.name == name)?;
        found.read.set(true);
        Some(&found.value)
    }

    /// Its `xsi:type`, without the prefix: two generations of namespaces name the same classes.
    pub fn class(&self) -> Option<&str> {
        self.attribute(CLASS).map(local)
    }

    /// The children with a tag, which do not count as read.
    fn tagged(&self, tag: &str) -> &[Element<'t>] {
        let rest = &self.children[self.children.partition_point(|child| child.tag < tag)..];
        &rest[..rest.partition_point(|child| child.tag == tag)]
    }

    pub fn children(&self, tag: &str) -> &[Element<'t>] {
        let children = self.tagged(tag);
        children.iter().for_each(|child| child.read.set(true));
        children
    }

    pub fn child(&self, tag: &str) -> Option<&Element<'t>> {
        self.tagged(tag).first().inspect(|child| child.read.set(true))
    }

    /// Says that nothing in this element needs a report of its own.
    pub fn skip(&self) {
        self.skipped.set(true);
    }

    /// Says that these attributes and children carry no meaning.
    pub fn ignore(&self, names: &[&str]) {
        for name in names {
            self.attribute(name);
            self.tagged(name).iter().for_each(Element::skip);
        }
    }

    /// What a path from this root leads to: `//@partialGrafcets.1/@steps.0`.
    pub fn follow(&self, path: &str) -> Option<&Element<'t>> {
        path.trim_start_matches('#').strip_prefix("//")?.split('/').try_fold(self, |parent, segment| {
            let segment = segment.strip_prefix('@')?;
            let (tag, position) = segment.split_once('.').unwrap_or((segment, "0"));
            parent.tagged(tag).get(position.parse::<usize>().ok()?)
        })
    }

    /// Tells of every attribute, child and text that nothing has read.
    pub fn leftovers(&self, tell: &mut impl FnMut(Span, Message)) {
        for Attribute { name, value, .. } in self.attributes.iter().filter(|attribute| !attribute.read.get()) {
            tell(self.span, msg!("import-unread-attribute", name = &**name, value = &**value, tag = self.tag));
        }
        if self.holds_text {
            tell(self.span, msg!("import-unread-text", tag = self.tag));
        }
        for child in self.children.iter().filter(|child| !child.skipped.get()) {
            if child.read.get() {
                child.leftovers(tell);
            } else {
                tell(child.span, msg!("import-unread-element", tag = child.tag, parent = self.tag));
            }
        }
    }
}

type Fault = Box<Diagnostic>;

fn refusal(span: Span, message: Message) -> Fault {
    Box::new(Diagnostic::new(Rule::BadImport, span, message))
}

fn too_large(span: Span) -> Fault {
    let message = msg!("import-xml-too-large", elements = ELEMENTS, depth = DEPTH, attributes = ATTRIBUTES);
    Box::new(Diagnostic::new(Rule::TooLarge, span, message))
}

fn attributes(tag: &BytesStart, span: Span) -> Result<Vec<Attribute>, Fault> {
    let mut all = Vec::new();
    for attribute in tag.attributes() {
        if all.len() == ATTRIBUTES {
            return Err(too_large(span));
        }
        let attribute = attribute.map_err(|_| refusal(span, msg!("import-not-xml")))?;
        let value = quick_xml::escape::unescape(&attribute.value).map_err(|_| refusal(span, msg!("import-entity")))?;
        let name: &str = attribute.key.0;
        let (name, is_plumbing) = match name.split_once(':') {
            Some(("xmlns", _) | (_, "version" | "schemaLocation" | "id")) => (name, true),
            Some((_, "type")) => (CLASS, false),
            _ => (name, name == "xmlns"),
        };
        all.push(Attribute { name: name.into(), value: value.into(), read: Cell::new(is_plumbing) });
    }
    Ok(all)
}

/// The root, a `Grafcet`. Only XML's own five entities are known.
pub(super) fn parse(source: &str) -> Result<Element<'_>, Fault> {
    let body = source.trim_start_matches('\u{feff}');
    let offset = |position: u64| source.floor_char_boundary(source.len() - body.len() + position as usize);
    let not_xml = |at: usize| refusal((at..at).into(), msg!("import-not-xml"));
    let mut reader = Reader::from_str(body);
    let (mut open, mut root, mut count) = (Vec::<Element>::new(), None::<Element>, 0);
    loop {
        let start = offset(reader.buffer_position());
        let event = reader.read_event().map_err(|_| not_xml(start))?;
        let span = Span::from(start..offset(reader.buffer_position()));
        match &event {
            Event::Start(_) | Event::Empty(_) if root.is_some() => return Err(not_xml(start)),
            Event::Start(_) | Event::Empty(_) if count == ELEMENTS || open.len() == DEPTH => {
                return Err(too_large(span));
            }
            Event::Start(tag) | Event::Empty(tag) => {
                count += 1;
                let name = source.get(start + 1..start + 1 + tag.name().0.len()).ok_or_else(|| not_xml(start))?;
                if open.is_empty() && local(name) != "Grafcet" {
                    return Err(refusal(span, msg!("import-not-agrafe", tag = name)));
                }
                open.push(Element {
                    tag: local(name),
                    span,
                    end: span.end,
                    attributes: attributes(tag, span)?,
                    children: Vec::new(),
                    holds_text: false,
                    read: Cell::new(false),
                    skipped: Cell::new(false),
                });
            }
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                open.last_mut().ok_or_else(|| not_xml(start))?.holds_text = true;
            }
            Event::DocType(_) => return Err(refusal((start..start).into(), msg!("import-entity"))),
            Event::Eof => return root.ok_or_else(|| not_xml(open.last().map_or(start, |it| it.span.start as usize))),
            Event::End(_) | Event::Decl(_) | Event::Comment(_) | Event::PI(_) => {}
        }
        if matches!(event, Event::End(_) | Event::Empty(_)) {
            let mut closed = open.pop().ok_or_else(|| not_xml(start))?;
            closed.end = span.end;
            closed.children.sort_by_key(|child| child.tag);
            match open.last_mut() {
                Some(parent) => parent.children.push(closed),
                None => root = Some(closed),
            }
        }
    }
}
