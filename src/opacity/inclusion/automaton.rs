//! The automata that the search runs on, and steps on pairs of sets of their states.

use hashbrown::HashSet;

use crate::base::Budget;
use crate::explore::Stop;

pub type State = u32;

/// A label's index, or one of the two below.
pub type Symbol = u32;
/// Stands in a word at the moment that the observer asks about. It is not an observation.
pub const MARK: Symbol = u32::MAX - 1;
pub const SILENT: Symbol = u32::MAX;

/// What a step reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Mark,
    Labels,
}

/// Every state accepts. Edges may be asked for only once they have been prepared.
pub trait Automaton: Sync {
    /// Makes ready all silent paths from these states, and the edges for `reading` along them.
    fn prepare(&mut self, states: impl Iterator<Item = State>, reading: Reading, budget: &Budget) -> Result<(), Stop>;

    fn has_silent_edges(&self) -> bool;

    fn silent(&self, state: State) -> impl Iterator<Item = State>;

    fn labelled(&self, state: State) -> impl Iterator<Item = (Symbol, State)>;

    /// Where the mark leads from these states, in any order.
    fn marked(&self, states: &[State]) -> Vec<State>;

    /// These states and all that they reach silently, sorted as they are.
    fn closure(&self, states: &[State]) -> Vec<State> {
        let mut closed = states.to_vec();
        if self.has_silent_edges() {
            let mut seen: HashSet<State> = states.iter().copied().collect();
            let mut done = 0;
            while let Some(&state) = closed.get(done) {
                closed.extend(self.silent(state).filter(|&target| seen.insert(target)));
                done += 1;
            }
            closed.sort_unstable();
        }
        closed
    }
}

/// The question whether `innocents` can show every word that `suspects` can. Both are sorted sets.
#[derive(Clone, Debug, Default)]
pub struct Pair {
    pub suspects: Vec<State>,
    pub innocents: Vec<State>,
}

impl Pair {
    /// Leaves out the suspects that are innocents too.
    pub fn new(mut suspects: Vec<State>, mut innocents: Vec<State>) -> Self {
        for set in [&mut suspects, &mut innocents] {
            set.sort_unstable();
            set.dedup();
        }
        subtract(&mut suspects, &innocents);
        Self { suspects, innocents }
    }

    pub fn is_leak(&self) -> bool {
        self.innocents.is_empty() && !self.suspects.is_empty()
    }

    pub fn states(&self) -> impl Iterator<Item = State> {
        self.suspects.iter().chain(&self.innocents).copied()
    }
}

/// The pair after each symbol that a suspect can read, in order, and the work that it took.
pub fn step(
    automaton: &impl Automaton,
    (suspects, innocents): (&[State], &[State]),
    reading: Reading,
) -> (Vec<(Symbol, Pair)>, usize) {
    let (mut suspects, innocents) = (automaton.closure(suspects), automaton.closure(innocents));
    let work = suspects.len() + innocents.len();
    subtract(&mut suspects, &innocents);
    if reading == Reading::Mark {
        let suspects = automaton.marked(&suspects);
        let marked = (!suspects.is_empty()).then(|| (MARK, Pair::new(suspects, automaton.marked(&innocents))));
        return (Vec::from_iter(marked), work);
    }
    let gather = |states: &[State]| {
        let edges = states.iter().flat_map(|&state| automaton.labelled(state));
        let mut edges: Vec<u64> = edges.map(|(label, target)| u64::from(label) << 32 | u64::from(target)).collect();
        edges.sort_unstable();
        edges
    };
    let left = gather(&suspects);
    let right = if left.is_empty() { Vec::new() } else { gather(&innocents) };
    let targets = |edges: &[u64]| edges.iter().map(|&edge| edge as State).collect();
    let after = |edges: &[u64]| {
        let label = edges[0] >> 32;
        let matching =
            right.partition_point(|edge| edge >> 32 < label)..right.partition_point(|edge| edge >> 32 <= label);
        (label as Symbol, Pair::new(targets(edges), targets(&right[matching])))
    };
    (left.chunk_by(|a, b| a >> 32 == b >> 32).map(after).collect(), work + left.len() + right.len())
}

fn subtract(set: &mut Vec<State>, others: &[State]) {
    let mut others = others.iter().peekable();
    set.retain(|state| {
        while others.next_if(|&other| other < state).is_some() {}
        others.peek() != Some(&state)
    });
}
