//! Builds the tree in one pass, with the checks of well-formedness that quick-xml leaves to its user.

use std::ops::Range;
use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::{AttributeRecord, Document, Element, Record, widen};
use crate::base::{Budget, Diagnostic, Failure, Source};
use crate::import::errors::quote;
use crate::import::input::too_large;
use crate::import::limits::{MAX_DEPTH, MAX_FILE_BYTES};

/// The budget is consulted once for this many bytes.
const STRIDE: usize = 64 << 10;

pub fn parse(source: &Arc<Source>, budget: &Budget) -> Result<Document, Failure> {
    if source.text.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large(&source.name).into());
    }
    let document = Document { source: Arc::clone(source), elements: Vec::new(), attributes: Vec::new() };
    let mut parser = Parser { document, open: Vec::new(), budget };
    parser.refuse_control_characters()?;
    // quick-xml would skip a byte-order mark without counting it.
    if source.text.starts_with('\u{feff}') {
        return Err(parser.malformed("a stray byte-order mark", 0..1, "here").into());
    }
    let mut reader = Reader::from_str(&source.text);
    let mut next_check = 0;
    loop {
        let start = reader.buffer_position() as usize;
        if start >= next_check {
            budget.check()?;
            next_check = start + STRIDE;
        }
        let event = reader.read_event();
        let bytes = start..reader.buffer_position() as usize;
        match event.map_err(|error| parser.explain(&error, bytes.clone()))? {
            Event::Start(tag) => parser.open(&tag, bytes)?,
            Event::Empty(tag) => {
                parser.open(&tag, bytes.clone())?;
                parser.close(bytes.end);
            }
            Event::End(_) => parser.close(bytes.start),
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if parser.open.is_empty() => {
                parser.refuse_stray_text(bytes)?;
            }
            Event::GeneralRef(_) => parser.check_references(bytes)?,
            Event::Eof => return Ok(parser.finish()?),
            _ => {}
        }
    }
}

/// The character that `&reference;` stands for. No custom entity is ever expanded.
pub fn resolve(reference: &str) -> Option<char> {
    match resolve_xml_entity(reference) {
        Some(text) => text.chars().next(),
        None => BytesRef::new(reference).resolve_char_ref().ok()?,
    }
}

struct Parser<'a> {
    document: Document,
    /// The elements whose end tag is still to come.
    open: Vec<u32>,
    budget: &'a Budget,
}

impl Parser<'_> {
    fn open(&mut self, tag: &BytesStart<'_>, bytes: Range<usize>) -> Result<(), Failure> {
        if self.open.is_empty() && !self.document.elements.is_empty() {
            return Err(self.malformed("a second root element", bytes, "the document ended before this").into());
        }
        if self.open.len() >= MAX_DEPTH {
            let error = Diagnostic::error("too-deep", format!("elements nest deeper than the limit of {MAX_DEPTH}"));
            return Err(error.at(self.document.source.span(bytes), "this is one too many").into());
        }
        let name = tag.name().into_inner();
        let name_end = u16::try_from(1 + name.len()).ok().filter(|_| is_name(name));
        let name_end = name_end.ok_or_else(|| {
            self.malformed("a tag has no valid name", bytes.clone(), "here").help("in text, write `<` as `&lt;`")
        })?;
        let index = self.document.elements.len() as u32;
        self.document.elements.push(Record {
            start: bytes.start as u32,
            name: name_end - tag.local_name().into_inner().len() as u16..name_end,
            content: bytes.end as u32..bytes.end as u32,
            first_attribute: self.document.attributes.len() as u32,
            subtree_end: index + 1,
        });
        self.open.push(index);
        if tag.len() > name.len() { self.store_attributes(tag, bytes) } else { Ok(()) }
    }

    fn store_attributes(&mut self, tag: &BytesStart<'_>, bytes: Range<usize>) -> Result<(), Failure> {
        // With a few attributes, comparing them all is quicker than quick-xml's check, which allocates.
        const FEW: usize = 16;
        let is_short = tag.len() <= 256;
        let first = self.document.attributes.len();
        for (count, attribute) in tag.attributes().with_checks(!is_short).enumerate() {
            let attribute = attribute.map_err(|error| self.explain_attribute(&error, bytes.start + 1))?;
            let (name, text) = (attribute.key.into_inner(), &self.document.source.text);
            let (key, value) = (self.locate(name), self.locate(&attribute.value));
            if !is_name(name) {
                return Err(self.malformed("an attribute has no valid name", widen(&key), "here").into());
            }
            if is_short && self.document.attributes[first..].iter().any(|known| &text[widen(&known.key)] == name) {
                return Err(self.malformed("an attribute is given twice", widen(&key), "here").into());
            }
            if attribute.value.contains('&') {
                self.check_references(widen(&value))?;
            }
            if count > FEW {
                self.budget.check()?;
            }
            self.document.attributes.push(AttributeRecord { key, value });
        }
        Ok(())
    }

    fn close(&mut self, content_end: usize) {
        let subtree_end = self.document.elements.len() as u32;
        if let Some(index) = self.open.pop() {
            let record = &mut self.document.elements[index as usize];
            record.content.end = content_end as u32;
            record.subtree_end = subtree_end;
        }
    }

    fn finish(self) -> Result<Document, Diagnostic> {
        let end = self.document.source.text.trim_end().len();
        let last = end.saturating_sub(1)..end;
        match self.innermost() {
            Some(element) => {
                let problem = format!("the file ends before {} is closed", quote(element.name()));
                let error = self.malformed(&problem, last, "the file ends here");
                Err(error.at(element.span(), "still open").help("was the file cut short?"))
            }
            None if self.document.elements.is_empty() => {
                Err(self.malformed("there is no element", last, "the file ends here"))
            }
            None => Ok(self.document),
        }
    }

    fn innermost(&self) -> Option<Element<'_>> {
        self.open.last().map(|&index| Element { document: &self.document, index })
    }

    /// The offsets of `part`, a slice of the source.
    fn locate(&self, part: &str) -> Range<u32> {
        let start = part.as_ptr().addr() - self.document.source.text.as_ptr().addr();
        start as u32..(start + part.len()) as u32
    }

    fn check_references(&self, bytes: Range<usize>) -> Result<(), Diagnostic> {
        let text = &self.document.source.text[bytes.clone()];
        for (at, _) in text.match_indices('&') {
            let start = bytes.start + at;
            let Some((reference, _)) = text[at + 1..].split_once(';') else {
                return Err(self.bare_ampersand(start));
            };
            if resolve(reference).is_some() {
                continue;
            }
            let whole = start..start + reference.len() + 2;
            return Err(if is_name(reference) {
                Diagnostic::error("custom-entity", format!("the entity {} is not one of XML's own", quote(reference)))
                    .at(self.document.source.span(whole), "custom entities are never expanded")
                    .help("write the text itself in its place")
            } else if reference.starts_with('#') {
                self.malformed("a character reference is invalid", whole, "this is no character")
            } else {
                self.bare_ampersand(start)
            });
        }
        Ok(())
    }

    fn refuse_control_characters(&self) -> Result<(), Diagnostic> {
        const BLOCK: usize = 256;
        let is_control = |byte: &u8| (*byte < b' ') & (*byte != b'\t') & (*byte != b'\n') & (*byte != b'\r');
        let bytes = self.document.source.text.as_bytes();
        // With no early exit inside a block, the scan is vectorised.
        let block =
            bytes.chunks(BLOCK).position(|block| block.iter().fold(false, |found, byte| found | is_control(byte)));
        match block.and_then(|block| (block * BLOCK..bytes.len()).find(|&at| is_control(&bytes[at]))) {
            Some(at) => {
                let problem = format!("the control character U+{:04X} is not allowed", bytes[at]);
                Err(self.malformed(&problem, at..at + 1, "here"))
            }
            None => Ok(()),
        }
    }

    fn refuse_stray_text(&self, bytes: Range<usize>) -> Result<(), Diagnostic> {
        match self.document.source.text[bytes].trim() {
            "" => Ok(()),
            stray => Err(self.malformed("text stands outside the root element", widen(&self.locate(stray)), "here")),
        }
    }

    fn explain(&self, error: &Error, bytes: Range<usize>) -> Diagnostic {
        match (error, self.innermost()) {
            (Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }), Some(element)) => {
                let problem = format!("{} is closed as {}", quote(expected), quote(found));
                self.malformed(&problem, bytes, "this end tag does not match").at(element.span(), "this start tag")
            }
            (Error::IllFormed(IllFormedError::UnmatchedEndTag(_)), _) => {
                self.malformed("an end tag closes nothing", bytes, "here")
            }
            (Error::IllFormed(IllFormedError::UnclosedReference), _) => self.bare_ampersand(bytes.start),
            (Error::Syntax(problem), _) => {
                self.malformed(&problem.to_string(), bytes.start..bytes.start + 1, "it begins here")
            }
            _ => self.malformed(&error.to_string(), bytes, "here"),
        }
    }

    fn explain_attribute(&self, error: &AttrError, tag_start: usize) -> Diagnostic {
        let (problem, at) = match *error {
            AttrError::ExpectedEq(at) | AttrError::ExpectedValue(at) => ("an attribute has no value", at),
            AttrError::UnquotedValue(at) | AttrError::ExpectedQuote(at, _) => {
                ("an attribute's value lacks a quote", at)
            }
            AttrError::Duplicated(at, _) => ("an attribute is given twice", at),
        };
        self.malformed(problem, tag_start + at..tag_start + at + 1, "here")
    }

    fn bare_ampersand(&self, at: usize) -> Diagnostic {
        self.malformed("a bare `&`", at..at + 1, "here").help("write it as `&amp;`")
    }

    fn malformed(&self, problem: &str, bytes: Range<usize>, label: &str) -> Diagnostic {
        Diagnostic::error("malformed-xml", format!("malformed XML: {problem}"))
            .at(self.document.source.span(bytes), label)
    }
}

/// Whether `name` is an XML name, taking every character beyond ASCII for a letter.
fn is_name(name: &str) -> bool {
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() || matches!(byte, b'_' | b':' | 128..);
    name.bytes().next().is_some_and(is_letter)
        && name.bytes().all(|byte| is_letter(byte) || matches!(byte, b'0'..=b'9' | b'-' | b'.'))
}
