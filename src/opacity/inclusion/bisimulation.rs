//! Merges states that can match each other's every step.
//!
//! It wins where markings differ in ways that never show, and costs little more than reading the table
//! a few times. Each round looks only at states with an edge into a class that has just split off.

use super::automaton::State;
use super::table::{Table, Transcript};
use crate::base::Budget;
use crate::explore::{Interner, Stop};

pub fn quotient(table: &Table, budget: &Budget) -> Result<Table, Stop> {
    let sources = table.reversed(budget)?;
    let mut class_of = vec![0_u32; table.len()];
    let mut class_size = vec![table.len()];
    let mut unsettled: Vec<State> = (0..table.len() as State).collect();
    let mut is_unsettled = vec![false; table.len()];
    let mut signature = Vec::new();
    while !unsettled.is_empty() {
        // A group is the unsettled states of one class that have edges into the same classes.
        let mut signatures = Interner::default();
        let mut group_size: Vec<usize> = Vec::new();
        let mut group_of = Vec::with_capacity(unsettled.len());
        for (nth, &state) in unsettled.iter().enumerate() {
            if nth % 256 == 0 {
                budget.check()?;
            }
            signature.clear();
            let edge =
                |&(symbol, target): &(u32, State)| u64::from(symbol) << 32 | u64::from(class_of[target as usize]);
            signature.extend(table.row(state).iter().map(edge));
            signature.sort_unstable();
            signature.dedup();
            signature.push(u64::from(class_of[state as usize]));
            let (group, _) = signatures.intern(&signature, budget)?;
            group_size.resize(signatures.len(), 0);
            group_size[group] += 1;
            group_of.push(group);
            is_unsettled[state as usize] = false;
        }

        // Smaller groups leave first, so the largest keeps its class if nothing else does.
        let mut groups: Vec<usize> = (0..group_size.len()).collect();
        groups.sort_by_key(|&group| group_size[group]);
        let mut new_class = vec![None; groups.len()];
        for group in groups {
            let class = signatures.get(group).last().map_or(0, |&class| class as usize);
            if class_size[class] > group_size[group] {
                class_size[class] -= group_size[group];
                new_class[group] = Some(class_size.len() as u32);
                class_size.push(group_size[group]);
            }
        }
        let mut next = Vec::new();
        for (&state, &group) in unsettled.iter().zip(&group_of) {
            if let Some(class) = new_class[group] {
                class_of[state as usize] = class;
                let affected = sources.row(state).iter().map(|edge| edge.1);
                next.extend(affected.filter(|&source| !std::mem::replace(&mut is_unsettled[source as usize], true)));
            }
        }
        next.sort_unstable();
        unsettled = next;
    }

    let mut member = vec![0; class_size.len()];
    class_of.iter().zip(0..).for_each(|(&class, state)| member[class as usize] = state);
    Transcript::of_classes(table, &class_of, |class| &member[class..=class], budget)
}
