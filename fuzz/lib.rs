//! What every fuzz target demands, besides that nothing panics or hangs.

use std::collections::HashSet;
use std::time::Duration;

use petriveil::{Error, Limits, Model};

/// Well within libFuzzer's own limits, so that it reports any loop that ignores these.
pub fn limits() -> Limits {
    Limits::default().threads(1).timeout(Duration::from_secs(1)).max_memory(1 << 30)
}

/// Whether the first visible character is `<`, which sends a file to the PNML reader.
pub fn looks_like_xml(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
}

/// A file gives a net whose ids are unique, or an error that says why not.
pub fn read(bytes: &[u8]) {
    match Model::from_bytes("input", bytes, &limits()) {
        Ok(model) => {
            assert_eq!(model.places().collect::<HashSet<_>>().len(), model.places().len());
            assert_eq!(model.transitions().collect::<HashSet<_>>().len(), model.transitions().len());
            assert!(model.warnings().iter().all(|warning| !warning.is_error()));
        }
        Err(error) => check_error(&error),
    }
}

pub fn check_error(error: &Error) {
    assert!(error.diagnostics().iter().any(|diagnostic| diagnostic.is_error()));
    assert!(!error.to_string().is_empty());
}
