//! The elements of an XMI file. Each remembers what was read of it, so that the rest can be reported.

use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::limits;
use crate::base::messages::{Message, msg};
use crate::base::text::Span;
use crate::base::xml::read::{self, Fault, Flaw, MOST_ELEMENTS, Node, Tag, Text};
use std::cell::Cell;

const ATTRIBUTES: usize = 64;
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

fn attributes(tag: &Tag) -> Result<Vec<Attribute>, Flaw> {
    let mut all = Vec::new();
    for attribute in tag.attributes() {
        if all.len() == ATTRIBUTES {
            return Err(Flaw::TooLarge);
        }
        let (name, value) = attribute?;
        let (name, is_plumbing) = match name.split_once(':') {
            Some(("xmlns", _) | (_, "version" | "schemaLocation" | "id")) => (name, true),
            Some((_, "type")) => (CLASS, false),
            _ => (name, name == "xmlns"),
        };
        all.push(Attribute { name: name.into(), value, read: Cell::new(is_plumbing) });
    }
    Ok(all)
}

impl<'t> Node<'t> for Element<'t> {
    /// Leaves room for the deepest expression that a chart may hold.
    const MOST_DEPTH: usize = 4 * limits::DEPTH;

    fn refusal(flaw: Flaw, span: Span) -> Fault {
        let (rule, message) = match flaw {
            Flaw::Malformed => (Rule::BadImport, msg!("import-not-xml")),
            Flaw::Entity => (Rule::BadImport, msg!("import-entity")),
            Flaw::TooLarge => (
                Rule::TooLarge,
                msg!(
                    "import-xml-too-large",
                    elements = MOST_ELEMENTS,
                    depth = Self::MOST_DEPTH,
                    attributes = ATTRIBUTES
                ),
            ),
        };
        Box::new(Diagnostic::new(rule, span, message))
    }

    fn open(tag: &Tag<'t, '_>) -> Result<Self, Fault> {
        if tag.is_root && local(tag.name) != "Grafcet" {
            return Err(Box::new(Diagnostic::new(
                Rule::BadImport,
                tag.span,
                msg!("import-not-agrafe", tag = tag.name),
            )));
        }
        Ok(Element {
            tag: local(tag.name),
            span: tag.span,
            end: tag.span.end,
            attributes: attributes(tag).map_err(|flaw| Self::refusal(flaw, tag.span))?,
            children: Vec::new(),
            holds_text: false,
            read: Cell::new(false),
            skipped: Cell::new(false),
        })
    }

    fn add_text(&mut self, text: Text, _: Span) -> Result<(), Fault> {
        self.holds_text |= !matches!(text, Text::Plain(blank) if blank.trim().is_empty());
        Ok(())
    }

    fn add_child(&mut self, child: Self) {
        self.children.push(child);
    }

    fn close(&mut self, end: u32) {
        self.end = end;
        self.children.sort_by_key(|child| child.tag);
    }
}

/// The root, a `Grafcet`.
pub(super) fn parse(source: &str) -> Result<Element<'_>, Fault> {
    read::tree(source)
}
