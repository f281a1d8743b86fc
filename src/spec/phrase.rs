//! Finds the way back from unescaped text to the file that holds it.

use std::ops::Range;

use crate::base::Span;

/// A text, and where it was written, perhaps within quotes or with escapes.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    pub text: &'a str,
    pub span: &'a Span,
}

impl Phrase<'_> {
    /// Where these bytes of the text were written; the whole span if escapes leave that in doubt.
    pub fn locate(&self, bytes: Range<usize>) -> Span {
        let written = self.span.text();
        let start = written.find(self.text).map(|offset| offset + bytes.start).or_else(|| {
            let piece = &self.text[bytes.clone()];
            let rank = self.text.match_indices(piece).position(|(at, _)| at == bytes.start)?;
            let (at, _) = written.match_indices(piece).nth(rank)?;
            (written.matches(piece).count() == self.text.matches(piece).count()).then_some(at)
        });
        let Some(start) = start else { return self.span.clone() };
        let start = self.span.bytes().start + start;
        self.span.source().span(start..start + bytes.len())
    }
}
