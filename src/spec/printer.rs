//! Writes a condition in the secret language.

use super::{Condition, Names};
use crate::net::{Net, PlaceId};

type Terms = [(PlaceId, i64)];

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Any,
    All,
    Comparison,
    Atom,
}

impl Condition {
    /// Text that parses back to the same set of markings of `net`.
    pub fn to_text(&self, net: &Net) -> String {
        Printer(Names::new(net)).within(self, Binding::Any)
    }
}

struct Printer<'a>(Names<'a>);

impl Printer<'_> {
    fn within(&self, condition: &Condition, context: Binding) -> String {
        let (text, binding) = self.print(condition);
        if binding < context { format!("({text})") } else { text }
    }

    fn print(&self, condition: &Condition) -> (String, Binding) {
        if let Some((terms, value)) = as_equality(condition) {
            return (self.comparison(terms, value, ["==", "=="]), Binding::Comparison);
        }
        match condition {
            Condition::AtLeast { terms, bound } if terms.is_empty() => ((*bound <= 0).to_string(), Binding::Atom),
            Condition::AtLeast { terms, bound } => match (self.summands(terms).as_slice(), bound) {
                ([(name, 1)], 1) => (name.clone(), Binding::Atom),
                _ => (self.comparison(terms, *bound, [">=", "<="]), Binding::Comparison),
            },
            Condition::Exactly(marked) => {
                let entry = |&(place, tokens): &(PlaceId, _)| match tokens {
                    1 => self.0.spell(place),
                    _ => format!("{}:{tokens}", self.0.spell(place)),
                };
                (format!("{{{}}}", marked.iter().map(entry).collect::<Vec<_>>().join(", ")), Binding::Atom)
            }
            Condition::Not(inner) => match as_equality(inner) {
                Some((terms, value)) => (self.comparison(terms, value, ["!=", "!="]), Binding::Comparison),
                None => (format!("!{}", self.within(inner, Binding::Atom)), Binding::Atom),
            },
            Condition::All(parts) => self.chain(parts, " & ", "true", Binding::All),
            Condition::Any(parts) => self.chain(parts, " | ", "false", Binding::Any),
        }
    }

    fn chain(&self, parts: &[Condition], joint: &str, empty: &str, binding: Binding) -> (String, Binding) {
        match parts {
            [] => (empty.to_owned(), Binding::Atom),
            [only] => self.print(only),
            _ => (parts.iter().map(|part| self.within(part, binding)).collect::<Vec<_>>().join(joint), binding),
        }
    }

    /// Moves the negative terms across the sign, so that no factor has a minus.
    fn comparison(&self, terms: &Terms, bound: i64, [sign, mirrored]: [&str; 2]) -> String {
        let summands = self.summands(terms);
        let side = |signum: i64| {
            let own = summands.iter().filter(|(_, factor)| factor.signum() == signum);
            let texts = own.map(|(name, factor)| match factor.unsigned_abs() {
                1 => name.clone(),
                size => format!("{size}*{name}"),
            });
            texts.collect::<Vec<_>>().join(" + ")
        };
        let (left, right) = (side(1), side(-1));
        match bound {
            _ if left.is_empty() => format!("{right} {mirrored} {}", -i128::from(bound)),
            _ if right.is_empty() => format!("{left} {sign} {bound}"),
            0 => format!("{left} {sign} {right}"),
            1.. => format!("{left} {sign} {right} + {bound}"),
            _ => format!("{left} + {} {sign} {right}", bound.unsigned_abs()),
        }
    }

    /// Names the terms. All the colours of a place, with one factor, go by the place's own name.
    fn summands(&self, mut terms: &Terms) -> Vec<(String, i64)> {
        let mut summands = Vec::new();
        while let Some(&(place, factor)) = terms.first() {
            let is_whole = |colours: &[PlaceId]| {
                colours.iter().map(|&colour| (colour, factor)).eq(terms.iter().copied().take(colours.len()))
            };
            let (name, count) = match self.0.spell_family(place) {
                Some((name, colours)) if colours.len() > 1 && is_whole(colours) => (name, colours.len()),
                _ => (self.0.spell(place), 1),
            };
            summands.push((name, factor));
            terms = &terms[count..];
        }
        summands
    }
}

/// Recognizes the two opposite bounds that `==` stands for.
fn as_equality(condition: &Condition) -> Option<(&Terms, i64)> {
    let Condition::All(parts) = condition else { return None };
    let [Condition::AtLeast { terms, bound }, Condition::AtLeast { terms: others, bound: other }] = parts.as_slice()
    else {
        return None;
    };
    let are_opposite = *bound == -other && terms.iter().copied().eq(others.iter().map(|term| (term.0, -term.1)));
    (are_opposite && !terms.is_empty()).then_some((terms, *bound))
}
