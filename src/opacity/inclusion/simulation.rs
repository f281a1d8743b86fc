//! The simulation preorder: one state simulates another if it can answer each of its steps, for ever.
//!
//! A simulated suspect can leak nothing and a simulated innocent adds nothing, so it wins where a few
//! markings can do all that many others can. It takes quadratic memory, and so comes last.

use std::collections::VecDeque;

use super::automaton::{Pair, State};
use super::sets::for_each_bit;
use super::table::Table;
use crate::base::Budget;
use crate::explore::Stop;

/// Two matrices of this side take 1 GB.
pub const MOST_STATES: usize = 1 << 16;

/// A set of states as raw words, which unlike `bitvec` compile to whole-word operations.
#[derive(Clone)]
pub struct States(Vec<u64>);

impl States {
    fn none(states: usize) -> Self {
        Self(vec![0; states.div_ceil(64)])
    }

    pub fn has(&self, state: State) -> bool {
        self.0[state as usize / 64] >> (state % 64) & 1 == 1
    }

    fn add(&mut self, state: State) {
        self.0[state as usize / 64] |= 1 << (state % 64);
    }

    /// Tells whether anything was lost.
    fn intersect(&mut self, other: &Self) -> bool {
        let lose = |lost: u64, (own, other): (&mut u64, &u64)| lost | std::mem::replace(own, *own & other) & !other;
        self.0.iter_mut().zip(&other.0).fold(0, lose) != 0
    }

    fn for_each(&self, visit: impl FnMut(State)) {
        for_each_bit(&self.0, visit);
    }
}

/// The preorder being narrowed down from the relation that holds everywhere.
pub struct Refinement {
    sources: Table,
    /// For each state, those that may simulate it.
    above: Vec<States>,
    /// The states whose `above` has shrunk since their predecessors last heard of it.
    pending: VecDeque<State>,
    is_pending: Vec<bool>,
}

impl Refinement {
    pub fn new(table: &Table, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve(table.len() * table.len() / 4)?;
        let states = 0..table.len() as State;
        let mut all = States::none(table.len());
        states.clone().for_each(|state| all.add(state));
        let (above, is_pending) = (vec![all; table.len()], vec![true; table.len()]);
        Ok(Self { sources: table.reversed(budget)?, above, pending: states.rev().collect(), is_pending })
    }

    /// Refines on for about so much work, and tells whether the preorder is final.
    pub fn advance(&mut self, allowance: usize, budget: &Budget) -> Result<bool, Stop> {
        let mut work = 0;
        let blank = States::none(self.above.len());
        while let Some(target) = if work < allowance { self.pending.pop_front() } else { None } {
            budget.check()?;
            self.is_pending[target as usize] = false;
            for edges in self.sources.row(target).chunk_by(|a, b| a.0 == b.0) {
                // Only a state that can step like this to one above `target` can be above its sources.
                let (symbol, mut able) = (edges[0].0, blank.clone());
                self.above[target as usize].for_each(|higher| {
                    let row = self.sources.row(higher);
                    work += row.len();
                    row.iter().filter(|edge| edge.0 == symbol).for_each(|edge| able.add(edge.1));
                });
                for &(_, source) in edges {
                    work += able.0.len();
                    if self.above[source as usize].intersect(&able)
                        && !std::mem::replace(&mut self.is_pending[source as usize], true)
                    {
                        self.pending.push_back(source);
                    }
                }
            }
        }
        Ok(self.pending.is_empty())
    }

    pub fn finish(&self, budget: &Budget) -> Result<Simulation, Stop> {
        let mut below = vec![States::none(self.above.len()); self.above.len()];
        let mut stand_in: Vec<State> = (0..self.above.len() as State).collect();
        for (above, lower) in self.above.iter().zip(0..) {
            budget.check()?;
            above.for_each(|higher| {
                if self.above[higher as usize].has(lower) {
                    stand_in[lower as usize] = higher.min(stand_in[lower as usize]);
                } else {
                    below[higher as usize].add(lower);
                }
            });
        }
        Ok(Simulation { below, stand_in })
    }
}

pub struct Simulation {
    /// For each state, those that it simulates and that do not simulate it.
    below: Vec<States>,
    /// For each state, the first of those that it both simulates and is simulated by.
    stand_in: Vec<State>,
}

impl Simulation {
    /// Leaves only stand-ins, and only those that matter. Returns the work done.
    pub fn prune(&self, pair: &mut Pair) -> usize {
        let work = (pair.suspects.len() + pair.innocents.len()) * self.below.len() / 256;
        let stand_ins =
            |states: &[State]| states.iter().map(|&state| self.stand_in[state as usize]).collect::<Vec<_>>();
        *pair = Pair::new(&stand_ins(&pair.suspects), &stand_ins(&pair.innocents));
        let mut outdone = States::none(self.below.len());
        for states in [&mut pair.innocents, &mut pair.suspects] {
            self.add_below(states, &mut outdone);
            states.retain(|&state| !outdone.has(state));
        }
        work
    }

    /// These stand-ins, and all that they simulate.
    pub fn below_any(&self, states: &[State]) -> States {
        let mut simulated = States::none(self.below.len());
        self.add_below(states, &mut simulated);
        states.iter().for_each(|&state| simulated.add(state));
        simulated
    }

    fn add_below(&self, states: &[State], set: &mut States) {
        for &state in states {
            set.0.iter_mut().zip(&self.below[state as usize].0).for_each(|(own, below)| *own |= below);
        }
    }
}
