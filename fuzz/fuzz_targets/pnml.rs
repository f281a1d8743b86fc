//! Decoding, XML, and the reader of plain and coloured PNML.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    if !petriveil_fuzz::looks_like_xml(bytes) {
        return Corpus::Reject;
    }
    petriveil_fuzz::read(bytes);
    Corpus::Keep
});
