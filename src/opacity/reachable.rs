//! A small search for any secret marking, since a secret that never holds is opaque for no good reason.

use crate::base::Budget;
use crate::explore::{Graph, Keep, Kind, NodeId, Plan, Stop};
use crate::spec::{Condition, Labelling, Problem};

/// The search may store this many markings of a net of up to 64 places, and fewer of a larger one.
const MOST_MARKINGS: usize = 200_000;

/// `None` if the search gives up.
///
/// With every transition silent and the secret negated, reaching the secret is finding an innocent
/// run. So the reductions apply, and exits head straight for it.
pub fn is_reachable(problem: Problem, budget: &Budget) -> Option<bool> {
    let labelling = &Labelling::new(&vec![None; problem.net.transitions().len()]);
    let secret = &Condition::Not(Box::new(problem.secret.clone()));
    let plan = Plan::reduced(Problem { labelling, secret, ..problem }, Keep::Innocence, budget).patient().hasty();
    if let Some(never) = plan.constant_secrecy() {
        return Some(!never);
    }
    let mut graph = Graph::new(plan);
    graph.most_nodes = MOST_MARKINGS / problem.net.places().len().div_ceil(64).max(1);
    let is_found = |graph: &Graph| graph.secret_nodes() < graph.len();
    // For each kind of edge, the nodes before this one are expanded. Exits go first, but not for ever.
    let mut done = [(Kind::Exit, 0, 64), (Kind::Silent, 0, 1)];
    let mut search = || -> Result<(), Stop> {
        while done.iter().any(|&(_, done, _)| done < graph.len()) {
            for (kind, done, rounds) in &mut done {
                for _ in 0..*rounds {
                    if is_found(&graph) {
                        return Ok(());
                    }
                    let frontier = std::mem::replace(done, graph.len())..graph.len();
                    graph.expand(*kind, frontier.map(NodeId::new), budget)?;
                }
            }
        }
        Ok(())
    };
    let is_complete = search().is_ok();
    (is_found(&graph) || is_complete).then_some(is_found(&graph))
}
