//! Reads XML from an untrusted file into a tree of the caller's own elements.
//!
//! Invariant: the tree's size and depth are bounded, no document type is read, and only XML's own
//! five entities are expanded.

use crate::base::diagnostic::Diagnostic;
use crate::base::text::Span;
use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};

/// Keeps the tree of a file of tiny elements within a few times the limit on its size.
pub(crate) const MOST_ELEMENTS: usize = 1_000_000;

pub(crate) type Fault = Box<Diagnostic>;

/// Why a file is refused. Each kind of file has its own words for these.
#[derive(Clone, Copy)]
pub(crate) enum Flaw {
    Malformed,
    /// A document type, or an entity that only one could define.
    Entity,
    TooLarge,
}

/// What a caller keeps of an element of the source `'t`.
pub(crate) trait Node<'t>: Sized {
    const MOST_DEPTH: usize;

    fn refusal(flaw: Flaw, span: Span) -> Fault;
    fn open(tag: &Tag<'t, '_>) -> Result<Self, Fault>;
    fn add_text(&mut self, text: Text, span: Span) -> Result<(), Fault>;
    fn add_child(&mut self, child: Self);
    /// `end` is just past the closing tag.
    fn close(&mut self, end: u32);
}

/// An opening tag.
pub(crate) struct Tag<'t, 'e> {
    /// With its prefix.
    pub name: &'t str,
    pub span: Span,
    pub is_root: bool,
    event: &'e BytesStart<'e>,
}

/// A piece of what an element holds between its children.
pub(crate) enum Text<'e> {
    /// As it is written, which may be mere indentation.
    Plain(&'e str),
    /// From a CDATA section or a reference.
    Escaped(&'e str),
    UnknownEntity,
}

impl Tag<'_, '_> {
    /// Names and values. Each name is compared with those before it, so the caller bounds how many it takes.
    pub fn attributes(&self) -> impl Iterator<Item = Result<(&str, Box<str>), Flaw>> {
        self.event.attributes().map(|attribute| {
            let attribute = attribute.map_err(|_| Flaw::Malformed)?;
            Ok((attribute.key.0, unescape(&attribute.value).map_err(|_| Flaw::Entity)?.into()))
        })
    }

    /// Whether its attributes have names and quoted values, for a caller that reads none.
    pub fn is_well_formed(&self) -> bool {
        self.event.attributes().with_checks(false).all(|attribute| attribute.is_ok())
    }
}

/// The root element.
pub(crate) fn tree<'t, N: Node<'t>>(source: &'t str) -> Result<N, Fault> {
    let body = source.trim_start_matches('\u{feff}');
    let offset = |position: u64| source.floor_char_boundary(source.len() - body.len() + position as usize);
    let malformed = |at: usize| N::refusal(Flaw::Malformed, (at..at).into());
    let mut reader = Reader::from_str(body);
    // The elements that are not closed yet, each with where it starts.
    let mut open: Vec<(N, usize)> = Vec::new();
    let (mut root, mut count) = (None, 0);
    loop {
        let start = offset(reader.buffer_position());
        let event = reader.read_event().map_err(|_| malformed(start))?;
        let span = Span::from(start..offset(reader.buffer_position()));
        let mut add_text = |text: Text| match (open.last_mut(), text) {
            (Some((element, _)), text) => element.add_text(text, span),
            (None, Text::Plain(text)) if text.trim().is_empty() => Ok(()),
            (None, _) => Err(malformed(start)),
        };
        match &event {
            Event::Start(_) | Event::Empty(_) if root.is_some() => return Err(malformed(start)),
            Event::Start(tag) | Event::Empty(tag) => {
                count += 1;
                if count > MOST_ELEMENTS || open.len() == N::MOST_DEPTH {
                    return Err(N::refusal(Flaw::TooLarge, span));
                }
                let name = source.get(start + 1..start + 1 + tag.name().0.len()).ok_or_else(|| malformed(start))?;
                open.push((N::open(&Tag { name, span, is_root: open.is_empty(), event: tag })?, start));
            }
            Event::Text(text) => add_text(Text::Plain(text))?,
            Event::CData(text) => add_text(Text::Escaped(text))?,
            Event::GeneralRef(name) => match (name.resolve_char_ref(), resolve_xml_entity(name)) {
                (Ok(Some(character)), _) => add_text(Text::Escaped(character.encode_utf8(&mut [0; 4])))?,
                (_, known) => add_text(known.map_or(Text::UnknownEntity, Text::Escaped))?,
            },
            Event::DocType(_) => return Err(N::refusal(Flaw::Entity, (start..start).into())),
            Event::Eof => return root.ok_or_else(|| malformed(open.last().map_or(start, |&(_, unclosed)| unclosed))),
            Event::End(_) | Event::Decl(_) | Event::Comment(_) | Event::PI(_) => {}
        }
        if matches!(event, Event::End(_) | Event::Empty(_)) {
            let (mut closed, _) = open.pop().ok_or_else(|| malformed(start))?;
            closed.close(span.end);
            match open.last_mut() {
                Some((parent, _)) => parent.add_child(closed),
                None => root = Some(closed),
            }
        }
    }
}
