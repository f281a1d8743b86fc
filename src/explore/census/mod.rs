//! Counts the full state space as fast as it can be enumerated.
//!
//! Unlike a [`Graph`], a census keeps no numbers, edges or parents: only the set of packed markings.
//! Each round fires a batch of markings in parallel, sorting the successors by shard, and then lets
//! each shard take in its own, again in parallel. No two threads ever write to the same memory.

mod firing;
mod scanner;
mod shard;

use std::collections::VecDeque;

use rayon::prelude::*;

use self::firing::Firing;
use self::scanner::Scanner;
use self::shard::{SHARDS, Shard, Width, shard_of};
use super::graph::Graph;
use super::packing::Layout;
use super::plan::Plan;
use super::stop::Stop;
use super::system::{Count, System};
use crate::base::{Budget, Phase};
use crate::net::{MAX_TOKENS, Net, PlaceId, TransitionId};
use crate::spec::Condition;

/// The words of successors that a round aims at, so that they stay in the cache.
const ROUND_WORDS: usize = 1 << 19;
/// A round with fewer markings than this is not worth sharing between threads.
const LEAST_JOB: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statistics {
    pub markings: u64,
    /// Pairs of a marking and a transition that can fire in it.
    pub edges: u64,
    pub max_tokens_in_place: u64,
    pub max_tokens_in_marking: u64,
    pub deadlock: bool,
    pub dead_transitions: Vec<TransitionId>,
}

pub fn statistics(net: &Net, budget: &Budget) -> Result<Statistics, Stop> {
    budget.update(|progress| progress.phase = Phase::Exploring);
    let system = System::new(net, |_| None);
    let mut layout = Layout::new(&system);
    // An unbounded net must outgrow its fields, so only a net that has done so is suspected.
    let mut is_suspect = false;
    loop {
        let census = Census::new(&system, &layout, is_suspect);
        let ended = match layout.words {
            1 => census.run([(); 1], budget),
            2 => census.run([(); 2], budget),
            3 => census.run([(); 3], budget),
            4 => census.run([(); 4], budget),
            words => census.run(words, budget),
        };
        match ended? {
            Ok(statistics) => return Ok(statistics),
            Err(crowded) => {
                seek_pump(net, budget.progress().markings, budget)?;
                if let Some(&(place, _)) = crowded.iter().find(|entry| entry.1 > MAX_TOKENS as Count) {
                    return Err(Stop::TooManyTokens(PlaceId::new(place)));
                }
                (layout, is_suspect) = (layout.widened(&crowded), true);
            }
        }
    }
}

/// Fails with a proof that the net is unbounded, if a graph much smaller than the census holds one.
fn seek_pump(net: &Net, counted: u64, budget: &Budget) -> Result<(), Stop> {
    let never = Condition::Any(Vec::new());
    let mut graph = Graph::new(Plan::unlabelled(net, &never));
    graph.most_nodes = (counted as usize / 32).max(1000);
    graph.complete(budget).or_else(|stop| if stop == Stop::TooManyStates { Ok(()) } else { Err(stop) })
}

/// Counts that did not fit their places' fields.
type Crowded = Vec<(usize, Count)>;

struct Census<'c> {
    system: &'c System<'c>,
    layout: &'c Layout,
    scanner: Scanner,
    firing: Firing,
    /// A key is a packed marking XOR this one, the initial marking. So the key 0 is always present,
    /// and can mark the empty slots of a shard.
    origin: Vec<u64>,
    is_suspect: bool,
}

/// One job's findings, and its buffers. Aligned so that two jobs share no cache line.
#[derive(Clone, Default)]
#[repr(align(128))]
struct Tally {
    /// The keys of successors, by shard.
    outboxes: Vec<Vec<u64>>,
    edges: u64,
    max_in_place: Count,
    max_in_marking: Count,
    deadlock: bool,
    /// A bit for each transition that has fired.
    fired: Vec<u64>,
    crowded: Crowded,
}

impl<'c> Census<'c> {
    fn new(system: &'c System, layout: &'c Layout, is_suspect: bool) -> Self {
        let (scanner, firing) = (Scanner::new(system, layout), Firing::new(system, layout));
        Self { system, layout, scanner, firing, origin: layout.pack(&system.initial), is_suspect }
    }

    fn run(&self, width: impl Width, budget: &Budget) -> Result<Result<Statistics, Crowded>, Stop> {
        let words = width.words();
        let blank = Tally { outboxes: vec![vec![]; SHARDS], fired: vec![0; self.scanner.words()], ..Tally::default() };
        let threads = rayon::current_num_threads();
        let mut tallies = vec![blank; if threads == 1 { 1 } else { 2 * threads }];
        let mut shards = vec![Shard::new(width); SHARDS];
        let mut queue: VecDeque<u64> = std::iter::repeat_n(0, words).collect();
        let mut batch = Vec::new();
        let (mut found, mut done, mut next_look) = (1, 0, 1 << 16);
        while !queue.is_empty() {
            let degree = (tallies.iter().map(|tally| tally.edges).sum::<u64>() / (done + 1)) as usize + 1;
            let markings = (ROUND_WORDS / words / degree).clamp(1, queue.len() / words);
            batch.clear();
            batch.extend(queue.drain(..markings * words));
            let job = markings.div_ceil(tallies.len()).max(LEAST_JOB);
            let jobs = batch.par_chunks(job * words).zip(&mut tallies);
            jobs.try_for_each(|(keys, tally)| self.visit(width, keys, tally, budget))?;
            let crowded: Crowded = tallies.iter().flat_map(|tally| &tally.crowded).copied().collect();
            if !crowded.is_empty() {
                return Ok(Err(crowded));
            }

            let busy = &mut tallies[..markings.div_ceil(job)];
            let shards_a_job = if busy.len() == 1 { SHARDS } else { 1 };
            shards.par_iter_mut().enumerate().with_min_len(shards_a_job).try_for_each(|(index, shard)| {
                busy.iter().try_for_each(|tally| shard.take_in(width, &tally.outboxes[index], budget))
            })?;
            busy.iter_mut().flat_map(|tally| &mut tally.outboxes).for_each(Vec::clear);
            for shard in shards.iter_mut().filter(|shard| !shard.fresh.is_empty()) {
                found += (shard.fresh.len() / words) as u64;
                queue.extend(&shard.fresh);
                shard.fresh.clear();
            }
            done += markings as u64;
            if self.is_suspect && found >= next_look {
                next_look = 2 * found;
                seek_pump(self.system.net, found, budget)?;
            }
            budget.update(|progress| progress.markings = found);
        }
        let has_fired = |t: usize| tallies.iter().any(|tally| tally.fired[t / 64] >> (t % 64) & 1 == 1);
        Ok(Ok(Statistics {
            markings: found,
            edges: tallies.iter().map(|tally| tally.edges).sum(),
            max_tokens_in_place: tallies.iter().map(|tally| tally.max_in_place as u64).max().unwrap_or(0),
            max_tokens_in_marking: tallies.iter().map(|tally| tally.max_in_marking as u64).max().unwrap_or(0),
            deadlock: tallies.iter().any(|tally| tally.deadlock),
            dead_transitions: self.system.net.transition_ids().filter(|t| !has_fired(t.index())).collect(),
        }))
    }

    /// Fires all that can fire in these markings.
    fn visit<W: Width>(&self, width: W, keys: &[u64], tally: &mut Tally, budget: &Budget) -> Result<(), Stop> {
        let words = width.words();
        let origin = &self.origin[..words];
        let (mut marking, mut next) = (width.zeroed(), width.zeroed());
        let (marking, next) = (&mut marking.as_mut()[..words], &mut next.as_mut()[..words]);
        let mut enabled = vec![0; self.scanner.words()];
        for (nth, key) in keys.chunks_exact(words).enumerate() {
            if nth % 256 == 0 {
                budget.check()?;
            }
            (0..words).for_each(|word| marking[word] = key[word] ^ origin[word]);
            let (total, most) = self.scanner.scan(marking, &mut enabled);
            if self.system.has_priorities {
                scanner::drop_outranked(self.system, &mut enabled);
            }
            tally.max_in_marking = tally.max_in_marking.max(total);
            tally.max_in_place = tally.max_in_place.max(most);
            let (mut edges, mut last_effect) = (0, usize::MAX);
            for (block, (&bits, fired)) in enabled.iter().zip(&mut tally.fired).enumerate() {
                *fired |= bits;
                let mut bits = bits;
                while bits != 0 {
                    let transition = block * 64 + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    edges += 1;
                    let effect = self.firing.effect_of(transition);
                    if std::mem::replace(&mut last_effect, effect) == effect {
                        continue;
                    }
                    if !self.firing.apply(effect, marking, next) {
                        tally.crowded.extend(firing::crowded(self.system, self.layout, transition, marking));
                    }
                    (0..words).for_each(|word| next[word] ^= origin[word]);
                    tally.outboxes[shard_of(next)].extend_from_slice(next);
                }
            }
            tally.edges += edges;
            tally.deadlock |= edges == 0;
        }
        Ok(())
    }
}
