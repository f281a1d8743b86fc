//! The secret language, on a small net whose names and ids overlap.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use petriveil::{Model, Notion, Question};
use petriveil_fuzz::{check_error, limits};

const NET: &str = r#"<pnml><net>
  <place id="p"><initialMarking><text>2</text></initialMarking></place>
  <place id="q"><name><text>a b</text></name></place>
  <place id="r"><name><text>q</text></name></place>
  <place id="é_1"/>
  <transition id="t"/>
  <arc source="p" target="t"/>
  <arc source="t" target="q"/>
  <arc source="t" target="é_1"><inscription><text>400000000000</text></inscription></arc>
</net></pnml>"#;

static MODEL: LazyLock<Model> = LazyLock::new(|| Model::from_bytes("net", NET.as_bytes(), &limits()).unwrap());

fuzz_target!(|secret: &str| {
    let check = |secret: &str| MODEL.check(&Question::new(Notion::CurrentState).secret(secret), &limits());
    match check(secret) {
        Err(error) => check_error(&error),
        // Whatever a secret means, no marking satisfies both it and its negation.
        // The parentheses may pass the limit on nesting, so an error is no finding.
        Ok(_) => {
            if let Ok(answer) = check(&format!("({secret}) & !({secret})")) {
                assert_ne!(answer.secret_reachable(), Some(true));
                assert!(answer.witness().is_none());
            }
        }
    }
});
