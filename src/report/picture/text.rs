//! Users' names made fit for a picture.

/// The most characters of a name that a picture shows.
const LONGEST_NAME: usize = 48;

/// `name` on one line of bounded length.
pub fn short(name: &str) -> String {
    clip(name, LONGEST_NAME)
}

/// At most `most` characters of `text`, none of which XML forbids or which reorders the text around it.
pub fn clip(text: &str, most: usize) -> String {
    let visible = |c: char| match c {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    };
    let cut = text.chars().nth(most).is_some();
    text.chars().take(most - usize::from(cut)).map(visible).chain(cut.then_some('…')).collect()
}

/// `{a, b, c}`, in lines of about `width` characters, with the items past the first `most` only counted.
pub fn set_lines(items: impl ExactSizeIterator<Item = String>, width: usize, most: usize) -> Vec<String> {
    let count = items.len();
    if count == 0 {
        return vec!["∅".to_owned()];
    }
    let rest = (count > most).then(|| format!("… {} more", count - most));
    let (mut lines, mut line) = (Vec::new(), String::from("{"));
    for (at, item) in items.take(most).chain(rest).enumerate() {
        if at > 0 {
            line.push(',');
            if line.chars().count() + item.chars().count() < width {
                line.push(' ');
            } else {
                lines.push(std::mem::take(&mut line));
            }
        }
        line += &item;
    }
    lines.push(line + "}");
    lines
}
