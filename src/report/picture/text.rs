//! Users' names made fit for a picture.

use crate::report::wording::clip;

/// The most characters of a name that a picture shows.
const LONGEST_NAME: usize = 48;

/// `name` on one line of bounded length.
pub fn short(name: &str) -> String {
    visible(&clip(name, LONGEST_NAME))
}

/// `text` on one line, without the characters that XML forbids or that reorder the text around them.
pub fn visible(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    };
    text.chars().map(shown).collect()
}

/// `text` as the content of an element or attribute, in XML or HTML.
pub fn markup(text: &str) -> String {
    quick_xml::escape::escape(visible(text)).into_owned()
}

/// Fills lines of about `width` characters with `words`.
pub fn fill(words: impl IntoIterator<Item = impl AsRef<str>>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        let word = word.as_ref();
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Fills lines with `items` and commas between them.
pub fn list_lines(mut items: Vec<String>, width: usize) -> Vec<String> {
    items.iter_mut().rev().skip(1).for_each(|item| item.push(','));
    fill(items, width)
}

/// `{a, b, c}` in lines, with the items past the first `most` only counted.
pub fn set_lines(items: impl ExactSizeIterator<Item = String>, width: usize, most: usize) -> Vec<String> {
    let rest = (items.len() > most).then(|| format!("… {} more", items.len() - most));
    let mut items: Vec<String> = items.take(most).chain(rest).collect();
    let Some(last) = items.last_mut() else { return vec!["∅".to_owned()] };
    last.push('}');
    items[0].insert(0, '{');
    list_lines(items, width)
}
