//! From bytes to text, trusting what the bytes show over what the file declares.

use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::input::too_large;
use super::limits::MAX_FILE_BYTES;
use crate::base::{Budget, Diagnostic, Failure, Source};

/// How much of a file's beginning tells its encoding.
const HEAD_BYTES: usize = 512;
/// How much text the guess of a code page looks at.
const SAMPLE_BYTES: usize = 64 << 10;

/// Decodes a net, a property file or a spec. Spans index the result, which has no byte-order mark.
pub fn decode(
    name: &str,
    mut bytes: Vec<u8>,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Arc<Source>, Failure> {
    refuse_binary(name, &bytes)?;
    let marked = Encoding::for_bom(&bytes).or_else(|| Some((utf16_pattern(&bytes)?, 0)));
    let (encoding, doubt) = match marked {
        Some((encoding, mark)) => {
            bytes.drain(..mark);
            if encoding == UTF_8 { choose(&bytes, None) } else { (encoding, None) }
        }
        None => choose(&bytes, declared(&bytes)),
    };
    let mut suspect = None;
    let text = if encoding == UTF_8 || (encoding.is_ascii_compatible() && bytes.is_ascii()) {
        match String::from_utf8(bytes) {
            Ok(text) => Some(text),
            Err(error) => {
                budget.reserve(error.as_bytes().len())?;
                suspect = Some(error.utf8_error().valid_up_to());
                Some(mend(error.as_bytes()))
            }
        }
    } else {
        budget.reserve(bytes.len().saturating_mul(2))?;
        encoding.decode_without_bom_handling_and_without_replacement(&bytes).map(String::from)
    };
    let text = text.ok_or_else(|| {
        Diagnostic::error("encoding", format!("{name} is not valid {}", encoding.name())).help("save it as UTF-8")
    })?;
    if text.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large(name).into());
    }
    let source = Source::file(name, tidy(text));
    if let Some(doubt) = doubt {
        let at = suspect.unwrap_or_else(|| Encoding::ascii_valid_up_to(source.text.as_bytes()));
        let warning = Diagnostic::warning("encoding", doubt);
        let help = "if it is wrong, save the file as UTF-8, or name its encoding in the XML declaration";
        warnings.push(warning.at(source.span(at..at + 1), "check this character").help(help));
    }
    Ok(source)
}

/// Fails if `bytes`, a file or its beginning, is no text in an encoding that we read.
pub fn refuse_binary(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let head = head(bytes);
    if [b"\xff\xfe\0\0", b"\0\0\xfe\xff"].iter().any(|mark| head.starts_with(*mark)) {
        return Err(Diagnostic::error("encoding", format!("{name} is in UTF-32")).help("save it as UTF-8"));
    }
    if !head.contains(&0) || Encoding::for_bom(head).is_some() || utf16_pattern(head).is_some() {
        return Ok(());
    }
    let help = if head.starts_with(b"PK") { "this is a zip archive: unpack it first" } else { super::FORMATS };
    Err(Diagnostic::error("unknown-format", format!("{name} is not a text file")).help(help))
}

fn head(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(HEAD_BYTES)]
}

/// Every format that we read begins in ASCII, whose UTF-16 has a zero in every other byte.
fn utf16_pattern(bytes: &[u8]) -> Option<&'static Encoding> {
    let encoding = match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        _ => return None,
    };
    head(bytes).chunks_exact(2).all(|unit| unit != [0, 0]).then_some(encoding)
}

/// The encoding in the XML declaration. Having been read as ASCII, a declaration of UTF-16 is false.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = head(bytes.trim_ascii_start()).strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let at = memchr::memmem::find(declaration, b"encoding")?;
    let label = declaration[at..].split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label_no_replacement(label).map(Encoding::output_encoding).filter(|&encoding| encoding != UTF_8)
}

/// The encoding of unmarked bytes, and the reason to doubt it, if any.
fn choose(bytes: &[u8], declared: Option<&'static Encoding>) -> (&'static Encoding, Option<String>) {
    let is_utf8 = Encoding::utf8_valid_up_to(bytes) == bytes.len();
    match declared {
        // Text in a code page is all but never valid UTF-8 by chance: an editor saved it anew.
        Some(declared) if is_utf8 && declared.is_single_byte() && !bytes.is_ascii() => {
            (UTF_8, Some("the file declares a legacy code page but holds UTF-8, and was read as that".to_owned()))
        }
        Some(declared) => (declared, None),
        None if is_utf8 => (UTF_8, None),
        None if is_mostly_utf8(bytes) => {
            (UTF_8, Some("some bytes are not valid UTF-8, so they were read as windows-1252".to_owned()))
        }
        None => {
            let guess = guess_code_page(bytes);
            (guess, Some(format!("the file is not valid UTF-8, so it was read as {}", guess.name())))
        }
    }
}

/// As after pasting from another file. Read as a code page, one label would get two spellings.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        (sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), stray + chunk.invalid().len())
    });
    sound >= stray
}

/// Reads what is not UTF-8 as Windows-1252.
fn mend(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0])
        .collect()
}

/// Lone accented letters give a detector too little to go on; whole words of another script suffice.
fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[Encoding::ascii_valid_up_to(bytes)..];
    let sample = &sample[..sample.len().min(SAMPLE_BYTES)];
    if !sample.split(u8::is_ascii).any(|run| run.len() > 2) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Drops a second byte-order mark and DOS's end-of-file mark, and mends old Mac line ends.
fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.trim_end().contains('\n') || !text.contains('\r') { text } else { text.replace('\r', "\n") }
}
