//! What `validate` and `stats` say.

use super::Subject;
use super::screen::{Screen, Tone};
use super::wording::{self, count, number};
use crate::base::Diagnostic;
use crate::net::{ArcKind, Net, TransitionId};

/// What `validate` found in a sound file, beside the net itself.
pub struct Reading<'a> {
    pub file: &'a str,
    pub producer: &'a str,
    pub silent_cycle: Option<Vec<TransitionId>>,
    /// How many of a contest model's properties were checked against it.
    pub properties: usize,
}

pub fn reading(screen: &mut Screen, subject: &Subject, reading: &Reading) {
    let net = &subject.net;
    let arcs = count(net.arcs().len() as u64, "arc");
    let mut rows = vec![
        ("format", reading.producer.to_owned()),
        ("net", format!("{}, {arcs}, {}", subject.size(), count(tokens(net), "token"))),
    ];
    rows.extend(Some(("uses", extensions(net).join(", "))).filter(|row| !row.1.is_empty()));
    rows.extend(subject.facts());
    if reading.properties > 0 {
        rows.push(("formulas", format!("{} fit the net", number(reading.properties as u64))));
    }
    screen.section(Tone::Good, reading.file, &rows);
}

/// The tokens of the initial marking.
pub fn tokens(net: &Net) -> u64 {
    net.places().iter().map(|place| place.initial).fold(0, u64::saturating_add)
}

fn extensions(net: &Net) -> Vec<&'static str> {
    let has = |kind| net.arcs().iter().any(|arc| arc.kind == kind);
    let all = [
        (has(ArcKind::Read), "read arcs"),
        (has(ArcKind::Inhibitor), "inhibitor arcs"),
        (has(ArcKind::Reset), "reset arcs"),
        (net.places().iter().any(|place| place.capacity.is_some()), "capacities"),
        (net.has_priorities(), "priorities"),
    ];
    all.into_iter().filter_map(|(used, name)| used.then_some(name)).collect()
}

pub fn silent_cycle(net: &Net, cycle: &[TransitionId]) -> Diagnostic {
    let label = |&id: &TransitionId| (net[id].node.span.clone(), "on the cycle".to_owned());
    let message = format!("silent transitions form a cycle: {}", wording::run(net, cycle));
    let help = "verdicts stay exact, but the basis graph is not the paper's: some silent transitions become its edges";
    Diagnostic {
        labels: cycle.iter().take(2).map(label).collect(),
        ..Diagnostic::warning("silent-cycle", message).help(help)
    }
}
