//! What `check` and `summary` say.

use super::screen::{Screen, Tone};
use super::wording::{self, count};
use super::{Leak, Subject};
use crate::base::Diagnostic;
use crate::opacity::{Engine, Notion, Outcome, Summary, Threshold, Verdict, Witness};
use crate::spec::{Labelling, Secret};

/// `leak` is given exactly when the verdict is one.
pub fn check(
    screen: &mut Screen,
    subject: &Subject,
    question: (Notion, Engine),
    outcome: &Outcome,
    leak: Option<&Leak>,
) {
    let (notion, engine) = question;
    let sentence = wording::verdict(&subject.labelling, notion, &outcome.verdict);
    if let Some(leak) = leak {
        screen.diagnostic(&leak.diagnostic());
        screen.facts(&subject.facts());
    } else if outcome.verdict == Verdict::Opaque {
        screen.headline(Tone::Good, &sentence);
        screen.facts(&subject.facts_with_effort(outcome.effort, engine));
    } else {
        screen.headline(Tone::Unsure, &sentence);
        screen.facts(&subject.facts());
    }
}

pub fn summary(screen: &mut Screen, subject: &Subject, engine: Engine, summary: &Summary, leak: Option<&Leak>) {
    screen.table(&summary_rows(&subject.labelling, summary));
    if let Some(leak) = leak {
        screen.facts(&subject.facts());
        screen.diagnostic(&leak.diagnostic());
    } else {
        screen.facts(&subject.facts_with_effort(summary.effort, engine));
    }
}

/// Every notion, and its verdict in words.
fn summary_rows(labelling: &Labelling, summary: &Summary) -> Vec<(Tone, &'static str, String)> {
    let mut rows = Vec::new();
    for (notion, verdict) in &summary.verdicts {
        match notion {
            Notion::InfiniteStep => rows.push(threshold_row("k-step", &summary.delay)),
            Notion::StrongInfiniteStep => rows.push(threshold_row("strong-k-step", &summary.strong_delay)),
            _ => {}
        }
        let (tone, text) = match verdict {
            Verdict::Opaque => (Tone::Good, "opaque".into()),
            Verdict::NotOpaque(witness) => (Tone::Bad, leaking_word(labelling, witness)),
            Verdict::Unknown { safe_within: None, .. } => (Tone::Unsure, "unknown".into()),
            Verdict::Unknown { safe_within: Some(events), .. } => {
                (Tone::Unsure, format!("unknown; no leak within {}", count(*events, "event")))
            }
        };
        rows.push((tone, notion.name(), text));
    }
    rows
}

fn leaking_word(labelling: &Labelling, witness: &Witness) -> String {
    const LONGEST: usize = 40;
    let events = [witness.before.as_slice(), &witness.after].concat();
    match wording::word(labelling, &events) {
        _ if events.is_empty() => "leaks before any event".into(),
        word if word.chars().count() > LONGEST => format!("leaks by a word of {}", count(events.len() as u64, "event")),
        word => format!("leaks by `{word}`"),
    }
}

fn threshold_row(notion: &'static str, threshold: &Threshold) -> (Tone, &'static str, String) {
    let (tone, text) = match *threshold {
        Threshold::Never => (Tone::Good, "opaque for every K".into()),
        Threshold::At(0) => (Tone::Bad, "leaks even without hindsight".into()),
        Threshold::At(1) => (Tone::Bad, "safe without hindsight, leaks at 1 event".into()),
        Threshold::At(k) => (Tone::Bad, format!("safe for up to {} of hindsight, leaks at {k}", count(k - 1, "event"))),
        Threshold::Unknown(_) => (Tone::Unsure, "unknown".into()),
    };
    (tone, notion, text)
}

/// The verdict that stands for a summary: the leak that shows soonest after the net starts, else one that is
/// unknown, else that of the strongest notion.
pub fn most_telling<'a>(labelling: &Labelling, summary: &'a Summary) -> (Notion, &'a Verdict) {
    let rank = |(notion, verdict): &&(Notion, Verdict)| match verdict {
        Verdict::NotOpaque(witness) => (0, labelling.observe(&witness.run).len()),
        Verdict::Unknown { .. } => (1, 0),
        Verdict::Opaque => (2, usize::from(!notion.is_strong())),
    };
    let (notion, verdict) = summary.verdicts.iter().min_by_key(rank).expect("a summary has four verdicts");
    (*notion, verdict)
}

pub fn unreachable_secret(secret: &Secret) -> Diagnostic {
    Diagnostic::warning("unreachable-secret", "the secret never holds, so it is opaque for no good reason")
        .at(secret.span.clone(), "no reachable marking satisfies this")
        .help("check the secret, and the net's initial marking")
}
