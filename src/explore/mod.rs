//! From a net to a graph of its markings.
//!
//! A [`System`] is the net in the form that searches want. [`agglomerate`] shrinks it, a [`Partition`]
//! says which of its moves are abstracted away, and a [`Graph`] holds the basis markings that result.

mod agglomerate;
mod census;
mod exclusion;
mod explanations;
mod graph;
mod harvest;
mod interner;
mod packing;
mod partition;
mod plan;
mod pump;
mod secrecy;
mod stop;
mod successors;
mod symmetry;
mod system;
mod trace;

pub use census::{Statistics, statistics};
pub use graph::{Edge, Graph, NodeId};
pub use interner::Interner;
pub use partition::silent_cycle;
pub use plan::{Keep, Plan};
pub use stop::{Pump, Stop};
pub use successors::Kind;
pub use symmetry::has_innocent_twin;
pub use trace::{drop_needless, trace};

use crate::base::Budget;
use crate::net::Net;
use crate::spec::{Condition, Labelling, Problem};

/// The number of basis markings. With no secret and an acyclic silent subnet they are the paper's.
pub fn count_basis(
    net: &Net,
    labelling: &Labelling,
    secret: Option<&Condition>,
    budget: &Budget,
) -> Result<usize, Stop> {
    let never = Condition::Any(Vec::new());
    let problem = Problem { net, labelling, secret: secret.unwrap_or(&never) };
    let mut graph = Graph::new(Plan::basis(problem, Keep::Innocence));
    graph.complete(budget)?;
    Ok(graph.len())
}
