//! The top of the page: the verdict, the question, and for a summary every notion.

use super::{Page, code, prose};
use crate::net::TransitionId;
use crate::opacity::{Notion, Summary, Threshold, Verdict};
use crate::report::picture::markup;
use crate::report::{Subject, wording};

/// The characters, markup included, that the labels may take before the rest are only counted.
const LABELS_ROOM: usize = 600;
const MOST_REMARKS: usize = 12;
const LONGEST_TEXT: usize = 600;

pub fn html(page: Page) -> String {
    let sentence = prose(&wording::verdict(&page.subject.labelling, page.notion, page.verdict));
    let class = standing(page.verdict).0;
    let mut html = format!("<h1 class=\"{class}\">{sentence}.</h1>\n");
    if !page.remarks.is_empty() {
        let shown = page.remarks.iter().take(MOST_REMARKS).map(|remark| wording::clip(remark, LONGEST_TEXT).into());
        let items = shown
            .chain(rest(page.remarks.len(), MOST_REMARKS))
            .map(|text: String| format!("<li>{}</li>", markup(&text)));
        html += &format!("<ul class=\"remarks\">{}</ul>\n", items.collect::<String>());
    }
    let facts: String = facts(page).iter().map(|(term, html)| format!("<dt>{term}</dt><dd>{html}</dd>\n")).collect();
    html += &format!("<dl>\n{facts}</dl>\n");
    html.extend(page.summary.map(|summary| table(page, summary)));
    html
}

fn facts(page: Page) -> Vec<(&'static str, String)> {
    let Page { subject: Subject { net, labelling, unlabelled_are_silent, .. }, secret, .. } = page;
    let mut by_label = vec![Vec::new(); labelling.names().len()];
    let mut silent = Vec::new();
    for id in net.transition_ids() {
        labelling.of(id).map_or(&mut silent, |label| &mut by_label[label.index()]).push(id);
    }
    let names = |ids: &[TransitionId]| markup(&wording::list(ids.iter().map(|&id| wording::transition(net, id))));
    let seen = labelling.names().iter().zip(&by_label).map(|(label, ids)| {
        let shown = format!("<b class=\"event\">{}</b>", markup(&wording::name(label)));
        match ids[..] {
            [only] if net[only].node.title() == label => shown,
            [_, _, _, _, ..] => format!("{shown} <span class=\"quiet\">for {} transitions</span>", ids.len()),
            _ => format!("{shown} <span class=\"quiet\">for</span> {}", names(ids)),
        }
    });
    let mut used = 0;
    let has_room = |entry: &String| {
        used += entry.len();
        used - entry.len() < LABELS_ROOM
    };
    let mut seen: Vec<String> = seen.take_while(has_room).collect();
    seen.extend(rest(by_label.len(), seen.len()));
    let why_silent = match unlabelled_are_silent {
        true => r#" <span class="quiet">(the file labels some transitions, so those with no label are silent)</span>"#,
        false => "",
    };
    let or_nothing = |html: String| if html.is_empty() { "nothing".to_owned() } else { html };
    let mut facts = vec![
        ("Secret", code(&wording::clip(&secret.text, LONGEST_TEXT))),
        ("Observer sees", or_nothing(seen.join("<span class=\"quiet\"> · </span>"))),
        ("Silent", or_nothing(names(&silent)) + why_silent),
    ];
    if let &Verdict::Unknown { safe_within: Some(events @ 1..), .. } = page.verdict {
        facts.push(("Certain", format!("no leak within {}", wording::count(events, "event"))));
    }
    if let Verdict::NotOpaque(witness) = page.verdict {
        let marking = wording::marking(net, &witness.marking, &secret.condition.places());
        facts.push(("Secret marking", code(&marking)));
    }
    facts
}

fn rest(total: usize, shown: usize) -> Option<String> {
    (total > shown).then(|| format!("and {} more", wording::number((total - shown) as u64)))
}

fn table(page: Page, summary: &Summary) -> String {
    let row = |name: &str, (class, word): (&str, &str), detail: String| {
        format!("<tr><th scope=\"row\">{name}</th><td class=\"{class}\">{word}</td><td>{detail}</td></tr>\n")
    };
    let threshold_row = |notion: Notion, threshold: &Threshold| match *threshold {
        Threshold::Never => row(notion.name(), OPAQUE, "For every K".into()),
        Threshold::At(0) => row(notion.name(), LEAKS, "For every K".into()),
        Threshold::At(k) => row(notion.name(), LEAKS, format!("From K = {k} on; opaque up to K = {}", k - 1)),
        Threshold::Unknown(_) => row(notion.name(), UNKNOWN, String::new()),
    };
    let mut rows = String::new();
    for &(notion, ref verdict) in &summary.verdicts {
        match notion {
            Notion::InfiniteStep => rows += &threshold_row(Notion::KStep(0), &summary.delay),
            Notion::StrongInfiniteStep => rows += &threshold_row(Notion::StrongKStep(0), &summary.strong_delay),
            _ => {}
        }
        let sentence = wording::verdict(&page.subject.labelling, notion, verdict);
        let reason = sentence.split_once(": ").map_or("", |(_, reason)| reason);
        rows += &row(notion.name(), standing(verdict), prose(reason));
    }
    format!(
        "<table>\n<thead><tr><th>Notion</th><th>Verdict</th><th>Why</th></tr></thead>\n<tbody>\n{rows}</tbody></table>\n"
    )
}

const OPAQUE: (&str, &str) = ("opaque", "opaque");
const LEAKS: (&str, &str) = ("leaks", "not opaque");
const UNKNOWN: (&str, &str) = ("unknown", "unknown");

/// A verdict's class and its word.
fn standing(verdict: &Verdict) -> (&'static str, &'static str) {
    match verdict {
        Verdict::Opaque => OPAQUE,
        Verdict::NotOpaque(_) => LEAKS,
        Verdict::Unknown { .. } => UNKNOWN,
    }
}
