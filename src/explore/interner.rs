//! Numbers distinct slices in the order they arrive, and stores them end to end.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::stop::Stop;
use crate::base::Budget;

/// Leaves the callers three bits of a `u32` for tags.
const MOST_ITEMS: usize = 1 << 29;

/// Any number of threads may look up at once; one inserts in between, so numbering is deterministic.
pub struct Interner<T> {
    arena: Vec<T>,
    /// Item `i` is `arena[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// Numbers with their hashes, so that growing the table does not visit the arena.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { arena: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn get(&self, number: usize) -> &[T] {
        &self.arena[self.bounds[number]..self.bounds[number + 1]]
    }

    pub fn find(&self, item: &[T]) -> Option<usize> {
        self.find_hashed(item, hash(item))
    }

    /// The item's number, and whether it is new.
    pub fn intern(&mut self, item: &[T], budget: &Budget) -> Result<(usize, bool), Stop> {
        let hash = hash(item);
        if let Some(number) = self.find_hashed(item, hash) {
            return Ok((number, false));
        }
        let number = self.len();
        if number == MOST_ITEMS {
            return Err(Stop::TooManyStates);
        }
        if number == self.table.capacity() {
            budget.reserve(2 * self.table.allocation_size())?;
        }
        self.table.insert_unique(spread(hash), (number as u32, hash), |entry| spread(entry.1));
        self.arena.extend_from_slice(item);
        self.bounds.push(self.arena.len());
        Ok((number, true))
    }

    fn find_hashed(&self, item: &[T], hash: u32) -> Option<usize> {
        let same = |entry: &(u32, u32)| entry.1 == hash && self.get(entry.0 as usize) == item;
        self.table.find(spread(hash), same).map(|entry| entry.0 as usize)
    }
}

fn hash<T: Hash>(item: &[T]) -> u32 {
    let hash = FixedState::default().hash_one(item);
    (hash ^ hash >> 32) as u32
}

/// The table takes its position from the low bits and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
