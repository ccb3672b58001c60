//! XML as a stream of elements and text.

use std::borrow::Cow;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::bytes::text::trim_cell;
use crate::read::tokens::literal;

pub(super) enum Node<'a> {
    Open(Element<'a>),
    Close,
    Text(Cow<'a, str>),
}

pub(super) struct Element<'a>(BytesStart<'a>);

pub(super) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    limits: &'a Limits,
    /// How many elements are open.
    pub depth: u64,
}

impl<'a> Xml<'a> {
    pub fn new(bytes: &'a [u8], limits: &'a Limits) -> Self {
        let mut reader = Reader::from_reader(bytes);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, limits, depth: 0 }
    }

    /// The next node inside the element that is open at `depth`; 0 stands for the document.
    pub fn within(&mut self, depth: u64) -> Result<Option<Node<'a>>, Error> {
        while self.depth >= depth {
            return Ok(Some(match self.reader.read_event().map_err(damaged)? {
                Event::Start(start) => {
                    self.depth += 1;
                    self.limits.admit(Limit::Nesting, self.depth)?;
                    Node::Open(Element(start))
                }
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    Node::Close
                }
                Event::Text(text) => Node::Text(text.into_inner()),
                Event::CData(text) => Node::Text(text.into_inner()),
                Event::GeneralRef(name) => Node::Text(match name.resolve_char_ref().map_err(damaged)? {
                    Some(character) => character.to_string().into(),
                    None => {
                        resolve_predefined_entity(&name).ok_or_else(|| damaged("an unknown entity"))?.into()
                    }
                }),
                Event::Eof if self.depth == 0 => break,
                Event::Eof => return Err(damaged("it is cut short")),
                _ => continue,
            }));
        }
        Ok(None)
    }

    /// The next element, however deep, inside the one that is open at `depth`.
    pub fn element(&mut self, depth: u64) -> Result<Option<Element<'a>>, Error> {
        while let Some(node) = self.within(depth)? {
            if let Node::Open(element) = node {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// Passes the rest of the open element.
    pub fn skip(&mut self) -> Result<(), Error> {
        let depth = self.depth;
        while self.within(depth)?.is_some() {}
        Ok(())
    }

    /// The rest of the open element's text, trimmed and without comments on cells and phonetic guides.
    pub fn text(&mut self) -> Result<String, Error> {
        let (depth, mut text) = (self.depth, String::new());
        while let Some(node) = self.within(depth)? {
            match node {
                Node::Text(part) => {
                    // The document and this copy are in memory together.
                    self.limits.admit(Limit::Unpacked, 4 * (text.len() + part.len()) as u64)?;
                    text.push_str(&part);
                }
                Node::Open(element) => match element.name() {
                    "annotation" | "rPh" | "frame" | "custom-shape" => self.skip()?,
                    "p" | "s" | "tab" | "line-break" => text.push(' '),
                    _ => {}
                },
                Node::Close => {}
            }
        }
        Ok(trim_cell(&text).into())
    }
}

impl Element<'_> {
    /// Without its namespace.
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// The first attribute with this name in any namespace.
    pub fn get(&self, name: &str) -> Result<Option<Cow<'_, str>>, Error> {
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            if attribute.key.local_name().into_inner() == name {
                return attribute.normalized_value(XmlVersion::Implicit1_0).map(Some).map_err(damaged);
            }
        }
        Ok(None)
    }

    pub fn count(&self, name: &str) -> Result<Option<u64>, Error> {
        let count =
            |text: Cow<str>| literal::count(&text).ok_or_else(|| damaged(format_args!("{name} is no count")));
        self.get(name)?.map(count).transpose()
    }
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    let cause: String = cause.to_string().chars().take(120).filter(|c| !c.is_control()).collect();
    Error::new("malformed", format!("the workbook is damaged: {cause}"))
}
