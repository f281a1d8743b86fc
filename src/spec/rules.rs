//! Decides what the observer sees of each transition: the file's labels, then the rules in order.

use super::Labelling;
use super::pattern::Pattern;
use crate::base::{Budget, Diagnostic, Failure, Span};
use crate::net::{Net, Node, Visibility};

const SILENT_LABELS: [&str; 5] = ["tau", "τ", "eps", "epsilon", "ε"];

/// What the observer sees of the transitions that a pattern matches.
#[derive(Clone, Debug)]
pub struct Rule {
    pattern: Pattern,
    action: Action,
    span: Span,
}

#[derive(Clone, Debug)]
pub enum Action {
    Hide,
    Observe,
    /// `$1` to `$9` stand for what the stars matched.
    Label(String),
}

impl Rule {
    /// Reads `PATTERN=LABEL`.
    pub fn label(text: &str, span: Span) -> Result<Self, Diagnostic> {
        let Some((pattern, label)) = text.split_once('=') else {
            return Err(invalid("a label rule is written `PATTERN=LABEL`", span).help("for example `send_*=send`"));
        };
        Self::new(pattern, Action::Label(label.trim().to_owned()), span)
    }

    pub fn hide(pattern: &str, span: Span) -> Result<Self, Diagnostic> {
        Self::new(pattern, Action::Hide, span)
    }

    pub fn observe(pattern: &str, span: Span) -> Result<Self, Diagnostic> {
        Self::new(pattern, Action::Observe, span)
    }

    pub fn new(pattern: &str, action: Action, span: Span) -> Result<Self, Diagnostic> {
        if pattern.trim().is_empty() {
            return Err(invalid("this rule has no pattern", span).help("`*` matches every transition"));
        }
        let pattern = Pattern::new(pattern.trim());
        if let Action::Label(label) = &action {
            if label.is_empty() {
                return Err(invalid("this rule has no label", span).help("to make transitions silent, hide them"));
            }
            if let Some(star) = label.split('$').skip(1).filter_map(star_number).find(|&star| star > pattern.stars()) {
                return Err(invalid(&format!("the label uses `${star}`, but the pattern has no such `*`"), span));
            }
        }
        Ok(Self { pattern, action, span })
    }

    pub fn matches(&self, node: &Node) -> bool {
        self.pattern.match_node(node).is_some()
    }

    /// The label that it gives to a node that it matches; `None` is silent.
    fn label_for(&self, node: &Node) -> Result<Option<String>, Diagnostic> {
        let template = match &self.action {
            Action::Hide => return Ok(None),
            Action::Observe => return Ok(Some(node.title().to_owned())),
            Action::Label(template) => template,
        };
        let stars = self.pattern.match_node(node).unwrap_or_default();
        let mut pieces = template.split('$');
        let mut label = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            label.extend(star_number(piece).map_or(["$", piece], |star| [stars[star - 1], &piece[1..]]));
        }
        if label.trim().is_empty() {
            let message = format!("this rule gives `{}` an empty label", node.title());
            return Err(invalid(&message, self.span.clone()).help("give it a rule of its own, after this one"));
        }
        Ok(Some(label.trim().to_owned()))
    }
}

/// The labelling, and whether a transition is silent only because the file labels others and not it.
pub(super) fn apply(rules: &[Rule], net: &Net, budget: &Budget) -> Result<(Labelling, bool), Failure> {
    let nodes = net.transitions().iter().map(|transition| &transition.node);
    let mut winners: Vec<Option<&Rule>> = vec![None; nodes.len()];
    let mut errors = Vec::new();
    for rule in rules {
        budget.check()?;
        let mut is_matched = false;
        for (winner, _) in winners.iter_mut().zip(nodes.clone()).filter(|(_, node)| rule.matches(node)) {
            *winner = Some(rule);
            is_matched = true;
        }
        if !is_matched {
            errors.push(rule.pattern.unmatched(rule.span.clone(), "transition", nodes.clone()));
        }
    }
    if !errors.is_empty() {
        return Err(Failure::Invalid(errors));
    }

    let file_has_labels = net.transitions().iter().any(|t| matches!(t.visibility, Visibility::Label(_)));
    let mut unlabelled_are_silent = false;
    let mut labels = Vec::with_capacity(winners.len());
    for (transition, winner) in net.transitions().iter().zip(winners) {
        budget.check()?;
        let label = match (winner, &transition.visibility) {
            (Some(rule), _) => rule.label_for(&transition.node)?,
            (None, Visibility::Label(label)) => Some(label.clone()),
            (None, Visibility::Silent) => None,
            (None, Visibility::Unstated) => {
                unlabelled_are_silent |= file_has_labels;
                (!file_has_labels).then(|| transition.node.title().to_owned())
            }
        };
        labels.push(label.filter(|label| !SILENT_LABELS.contains(&label.to_lowercase().as_str())));
    }
    Ok((Labelling::new(&labels), unlabelled_are_silent))
}

/// The digit from 1 to 9 that the text after a `$` begins with.
fn star_number(after_dollar: &str) -> Option<usize> {
    after_dollar.chars().next()?.to_digit(10).filter(|&digit| digit > 0).map(|digit| digit as usize)
}

fn invalid(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error("invalid-rule", message).at(span, "in this rule")
}
