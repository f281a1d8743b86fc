//! The user's texts, and positions in them.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A decoded text: a file, an archive member or the value of a flag.
pub struct Source {
    /// A path, or what else the user knows the text by, such as `--secret`.
    pub name: String,
    pub text: String,
    /// Only files have a `file`, `line` and `column` in JSON.
    pub is_file: bool,
}

impl Source {
    pub fn file(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), is_file: true })
    }

    pub fn argument(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), is_file: false })
    }

    /// The span of these bytes, clamped to the text and widened to whole characters.
    pub fn span(self: &Arc<Self>, bytes: Range<usize>) -> Span {
        let mut start = bytes.start.min(self.text.len());
        let mut end = bytes.end.clamp(start, self.text.len());
        while !self.text.is_char_boundary(start) {
            start -= 1;
        }
        while !self.text.is_char_boundary(end) {
            end += 1;
        }
        Span { source: Arc::clone(self), bytes: start..end }
    }

    pub fn whole(self: &Arc<Self>) -> Span {
        self.span(0..self.text.len())
    }
}

/// A stretch of a [`Source`]. It lies within the text, on character boundaries.
#[derive(Clone)]
pub struct Span {
    source: Arc<Source>,
    bytes: Range<usize>,
}

impl Span {
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.bytes()]
    }

    /// Where the span starts, counting from 1. Takes time linear in the offset.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = &self.source.text[..self.bytes.start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = memchr::memchr_iter(b'\n', before.as_bytes()).count();
        (line + 1, before[line_start..].chars().count() + 1)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{:?}]", self.source.name, self.bytes)
    }
}
