//! One notion, decided.

use super::decider::Decider;
use super::reachable::is_reachable;
use super::{Engine, Notion, Outcome, Verdict};
use crate::base::Budget;
use crate::spec::Problem;

pub fn check(problem: Problem, notion: Notion, engine: Engine, budget: &Budget) -> Outcome {
    let mut decider = Decider::new(problem, notion, engine, budget);
    let verdict = decider.decide(notion, budget);
    let secret_reachable = match verdict {
        Verdict::Opaque => decider.has_met_secret(notion).or_else(|| is_reachable(problem, budget)),
        Verdict::NotOpaque(_) | Verdict::Unknown { .. } => (decider.graph.secret_nodes() > 0).then_some(true),
    };
    Outcome { verdict, secret_reachable, effort: decider.effort() }
}
