//! Directives in a text note on an editor's canvas.

use super::{Rule, SecretSource, Spec};
use crate::base::{Diagnostic, Failure, Span, did_you_mean};

const DIRECTIVES: [&str; 4] = ["secret", "hide", "observe", "label"];

impl Spec {
    /// Reads a note whose first line is `petriveil`. Any other note is not ours, and gives `None`.
    pub fn from_note(text: &str, span: Span) -> Result<Option<Self>, Failure> {
        let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        if !lines.next().is_some_and(|first| first.eq_ignore_ascii_case("petriveil")) {
            return Ok(None);
        }
        let (mut spec, mut errors) = (Self::default(), Vec::new());
        let mut cursor = Cursor { note: &span, passed: 0 };
        for line in lines {
            let (directive, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let (rest, span) = (rest.trim_start(), cursor.locate(line, directive));
            let rule = match directive {
                "secret" => {
                    let span = span.source().span(span.bytes().start + directive.len()..span.bytes().end);
                    spec.secrets.push(SecretSource::Text { text: rest.to_owned(), span });
                    continue;
                }
                "hide" => Rule::hide(rest, span),
                "observe" => Rule::observe(rest, span),
                "label" => Rule::label(rest, span),
                _ => Err(Diagnostic::error("invalid-note", format!("unknown directive `{directive}` in a note"))
                    .at(span, "each line of a petriveil note is a directive")
                    .help("write `secret EXPR`, `hide PATTERN`, `observe PATTERN` or `label PATTERN=LABEL`")
                    .maybe_help(did_you_mean(directive, DIRECTIVES))),
            };
            match rule {
                Ok(rule) => spec.rules.push(rule),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(Some(spec)) } else { Err(Failure::Invalid(errors)) }
    }
}

/// Follows a note's lines through the file, where they may be written with escapes.
struct Cursor<'a> {
    note: &'a Span,
    /// Bytes of the note as written.
    passed: usize,
}

impl Cursor<'_> {
    fn locate(&mut self, line: &str, first_word: &str) -> Span {
        let written = &self.note.text()[self.passed..];
        let Some(offset) = written.find(first_word) else {
            self.passed += written.len();
            return self.note.clone();
        };
        let written = &written[offset..];
        let start = self.note.bytes().start + self.passed + offset;
        let is_verbatim = written.starts_with(line);
        // No escape is longer than this for each byte that it stands for.
        let escaped_length = || written.bytes().take(6 * line.len()).take_while(|&byte| byte != b'\n').count();
        self.passed += offset + if is_verbatim { line.len() } else { first_word.len() };
        self.note.source().span(start..start + if is_verbatim { line.len() } else { escaped_length() })
    }
}
