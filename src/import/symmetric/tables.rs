//! Turns look-up tables into guards.
//!
//! A table is a place that every transition leaves as it found it, so a binding that needs a colour it lacks can
//! never fire. Models encode functions in this way, and without this step they unfold to billions of dead transitions.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::MAX_NODES;
use super::coloured::{ColouredNet, ColouredTransition};
use super::sorts::Colour;
use super::term::{Bag, Binding, Scalar};
use crate::base::Failure;
use crate::net::{ArcKind, PlaceId};

pub fn strengthen_guards(net: &mut ColouredNet, binding: &mut Binding) -> Result<(), Failure> {
    let changed: HashSet<PlaceId> = net.transitions.iter().flat_map(changed_places).collect();
    let mut tables: HashMap<PlaceId, Rc<[Colour]>> = HashMap::default();
    for (id, place) in (0..).map(PlaceId::new).zip(&net.places) {
        let size = net.sorts.size(place.sort).unsigned_abs();
        if size <= MAX_NODES && !changed.contains(&id) {
            let rows = binding.bag(&place.initial.term).map_err(|fault| fault.at(place.initial.element.span()))?;
            if (rows.len() as u64) < size {
                tables.insert(id, rows.into_iter().map(|row| row.0).collect());
            }
        }
    }
    for transition in &mut net.transitions {
        binding.budget.check()?;
        strengthen(transition, &tables);
    }
    Ok(())
}

fn strengthen(transition: &mut ColouredTransition, tables: &HashMap<PlaceId, Rc<[Colour]>>) {
    let (mut lookups, mut ranks) = (Vec::new(), HashMap::default());
    for (place, kind, tokens) in &transition.arcs {
        let Some(rows) = tables.get(place).filter(|_| matches!(kind, ArcKind::Input | ArcKind::Read)) else { continue };
        for_each_summand(&tokens.term, 1, &mut |summand, count| {
            if let (Bag::One(colour), 1..) = (summand, count) {
                lookups.push(Scalar::Among(Box::new(colour.clone()), Rc::clone(rows)));
                rank_variables(colour, &mut ranks);
            }
        });
    }
    if !ranks.is_empty() {
        // A row is looked up from its first component on, so that is the order to bind the variables in.
        transition.variables.sort_by_key(|domain| ranks.get(&domain.0).copied().unwrap_or(usize::MAX));
        lookups.push(std::mem::replace(&mut transition.guard.term, Scalar::Constant(1)));
        transition.guard.term = Scalar::And(lookups);
    }
}

/// The places to which `transition` does not return, term for term, what it takes.
fn changed_places(transition: &ColouredTransition) -> Vec<PlaceId> {
    let mut changed = Vec::new();
    let mut balances: HashMap<(PlaceId, &Bag), i128> = HashMap::default();
    for (place, kind, tokens) in &transition.arcs {
        match kind {
            ArcKind::Input | ArcKind::Output => for_each_summand(&tokens.term, 1, &mut |summand, count| {
                let sign = if *kind == ArcKind::Input { -1 } else { 1 };
                *balances.entry((*place, summand)).or_default() += sign * i128::from(count);
            }),
            ArcKind::Reset => changed.push(*place),
            ArcKind::Read | ArcKind::Inhibitor => {}
        }
    }
    changed.extend(balances.into_iter().filter(|entry| entry.1 != 0).map(|((place, _), _)| place));
    changed
}

/// Takes `count` times `bag` apart into the multisets that it adds up, each with how often it does.
fn for_each_summand<'a>(bag: &'a Bag, count: i64, visit: &mut impl FnMut(&'a Bag, i64)) {
    match bag {
        Bag::Sum(parts) => parts.iter().for_each(|part| for_each_summand(part, count, visit)),
        Bag::Scaled(scaled) => match scaled.0 {
            Scalar::Constant(factor @ 0..) if count.checked_mul(factor).is_some() => {
                for_each_summand(&scaled.1, count * factor, visit);
            }
            _ => visit(bag, count),
        },
        _ => visit(bag, count),
    }
}

fn rank_variables(colour: &Scalar, ranks: &mut HashMap<usize, usize>) {
    match colour {
        Scalar::Variable(variable) => {
            let next = ranks.len();
            ranks.entry(*variable).or_insert(next);
        }
        Scalar::Tuple(parts) => parts.iter().for_each(|part| rank_variables(&part.0, ranks)),
        Scalar::Shift { colour, .. } | Scalar::Class(colour, _) => rank_variables(colour, ranks),
        _ => {}
    }
}
