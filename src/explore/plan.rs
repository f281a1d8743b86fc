//! Which graph to build for a question.

use super::agglomerate::agglomerate;
use super::partition::Partition;
use super::secrecy::{Secrecy, constant_value, watched_places};
use super::symmetry::Symmetries;
use super::system::{Move, System};
use crate::base::Budget;
use crate::net::Net;
use crate::spec::{Condition, LabelId, Problem};

/// What a graph must preserve of the runs that it leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// That a run can be innocent between two observations. Enough for the weak notions.
    Innocence,
    /// Every entry into the secret and every exit from it, for the strong notions.
    Secrecy,
}

pub struct Plan<'a> {
    pub(super) system: System<'a>,
    pub(super) secret: &'a Condition,
    /// The places that can change and that the secret depends on.
    pub(super) watched: Vec<usize>,
    pub(super) partition: Partition,
    pub(super) symmetries: Symmetries,
    /// The explicit moves with and without a label.
    pub(super) visible: Vec<usize>,
    pub(super) silent: Vec<usize>,
    /// The implicit moves that may leave the secret. The paper's assumption A1 holds if there are none.
    pub(super) leaving: Vec<usize>,
    /// Whether edges that differ only in their transition are one.
    pub(super) merges_edges: bool,
    /// Whether to go on for a while in a net that may be unbounded.
    pub(super) is_patient: bool,
    /// The most steps that the explanations of one move may take.
    pub(super) most_steps: u64,
}

impl<'a> Plan<'a> {
    /// The reachability graph.
    pub fn full(problem: Problem<'a>) -> Self {
        Self::new(labelled(problem), problem.secret, |_| false)
    }

    /// The reachability graph, with every transition silent.
    pub(super) fn unlabelled(net: &'a Net, secret: &'a Condition) -> Self {
        Self::new(System::new(net, |_| None), secret, |_| false)
    }

    /// The basis graph, where A1 holds by construction.
    pub fn basis(problem: Problem<'a>, keep: Keep) -> Self {
        let secrecy = secrecy(problem);
        let harmless = |step: &Move| !secrecy.may_leave(step) && (keep == Keep::Innocence || !secrecy.may_enter(step));
        Self::new(labelled(problem), problem.secret, harmless)
    }

    /// The smallest graph that we can make. For the weak notions it lets implicit moves leave the
    /// secret, and follows them only from those markings that are secret.
    pub fn reduced(problem: Problem<'a>, keep: Keep, budget: &Budget) -> Self {
        let (mut system, secrecy) = (labelled(problem), secrecy(problem));
        agglomerate(&mut system, secrecy, keep, budget);
        let eligible = |step: &Move| keep == Keep::Innocence || !(secrecy.may_leave(step) || secrecy.may_enter(step));
        let symmetries = Symmetries::find(&system, problem.secret);
        Self { symmetries, merges_edges: true, ..Self::new(system, problem.secret, eligible) }
    }

    /// For a search that may find what it seeks in an infinite graph.
    pub fn patient(self) -> Self {
        Self { is_patient: true, ..self }
    }

    /// For a search that should rather fail, with `TooManyStates`, than work long on one explanation.
    pub fn hasty(self) -> Self {
        Self { most_steps: 10_000, ..self }
    }

    /// Whether the graph's markings are all secret or all innocent, where that is plain without exploring.
    pub fn constant_secrecy(&self) -> Option<bool> {
        constant_value(self.secret, &self.system)
    }

    pub(super) fn label(&self, step: usize) -> Option<LabelId> {
        self.system.moves[step].label
    }

    fn new(system: System<'a>, secret: &'a Condition, eligible: impl Fn(&Move) -> bool) -> Self {
        let partition = Partition::new(&system, eligible);
        let explicit = (0..system.moves.len()).filter(|&index| partition.position[index].is_none());
        let (visible, silent) = explicit.partition(|&index| system.moves[index].label.is_some());
        let secrecy = Secrecy { secret, places: system.initial.len() };
        let leaving = partition.implicit.iter().copied().filter(|&i| secrecy.may_leave(&system.moves[i])).collect();
        let watched = watched_places(secret, &system);
        let (symmetries, is_patient) = (Symmetries::default(), !partition.implicit.is_empty());
        Self {
            system,
            secret,
            watched,
            partition,
            symmetries,
            visible,
            silent,
            leaving,
            merges_edges: false,
            is_patient,
            most_steps: u64::MAX,
        }
    }
}

pub(super) fn labelled(problem: Problem<'_>) -> System<'_> {
    System::new(problem.net, |transition| problem.labelling.of(transition))
}

fn secrecy(problem: Problem<'_>) -> Secrecy<'_> {
    Secrecy { secret: problem.secret, places: problem.net.places().len() }
}
