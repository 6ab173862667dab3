//! Writes XML and SVG in memory. Whatever it is given stays text.

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};
use std::fmt::Display;

pub(crate) type Attributes<'a> = &'a [(&'a str, &'a dyn Display)];

pub(crate) struct Xml(Writer<Vec<u8>>);

/// Replaces the characters that XML cannot hold, even escaped.
pub(crate) fn legal(text: &str) -> String {
    let forbidden =
        |c: char| (c.is_control() && !matches!(c, '\n' | '\r' | '\t')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(forbidden, "\u{fffd}")
}

fn tag<'a>(name: &'a str, attributes: Attributes) -> BytesStart<'a> {
    let mut tag = BytesStart::new(name);
    attributes.iter().for_each(|(key, value)| tag.push_attribute((*key, legal(&value.to_string()).as_str())));
    tag
}

impl Xml {
    /// With no declaration, so that it can also stand inside HTML.
    pub fn fragment() -> Xml {
        Xml(Writer::new_with_indent(Vec::new(), b' ', 1))
    }

    pub fn document() -> Xml {
        let mut xml = Xml::fragment();
        xml.write(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        xml
    }

    pub fn standalone_with_tabs() -> Xml {
        let mut xml = Xml(Writer::new_with_indent(Vec::new(), b'\t', 1));
        xml.write(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), Some("yes"))));
        xml
    }

    fn write(&mut self, event: Event) {
        self.0.write_event(event).expect("writing to memory");
    }

    pub fn element(&mut self, name: &str, attributes: Attributes, children: impl FnOnce(&mut Xml)) {
        self.write(Event::Start(tag(name, attributes)));
        children(self);
        self.write(Event::End(BytesEnd::new(name)));
    }

    pub fn empty(&mut self, name: &str, attributes: Attributes) {
        self.write(Event::Empty(tag(name, attributes)));
    }

    pub fn text(&mut self, name: &str, attributes: Attributes, text: &str) {
        self.mixed(name, attributes, text, |_| {});
    }

    /// An element that holds text, then others.
    pub fn mixed(&mut self, name: &str, attributes: Attributes, text: &str, children: impl FnOnce(&mut Xml)) {
        self.element(name, attributes, |xml| {
            xml.write(Event::Text(BytesText::from_escaped(quick_xml::escape::partial_escape(legal(text)))));
            children(xml);
        });
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.0.into_inner()).expect("only text was written") + "\n"
    }
}
