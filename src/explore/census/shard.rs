//! One part of a set of packed markings: an open-addressing table that holds the keys themselves.

use crate::base::{Budget, Interrupt};

/// Enough that a shard of a few million markings fits the second-level cache, and grows cheaply.
pub const SHARDS: usize = 1 << SHARD_BITS;
const SHARD_BITS: u32 = 6;
/// Slots are loaded this many at a time, so that their cache misses overlap.
const LOOKAHEAD: usize = 32;

/// The words in a key. Where the compiler knows the number, it unrolls every loop over them.
pub trait Width: Copy + Send + Sync {
    fn words(self) -> usize;
    fn zeroed(self) -> impl AsMut<[u64]>;
}

impl<const WORDS: usize> Width for [(); WORDS] {
    fn words(self) -> usize {
        WORDS
    }

    fn zeroed(self) -> impl AsMut<[u64]> {
        [0; WORDS]
    }
}

impl Width for usize {
    fn words(self) -> usize {
        self
    }

    fn zeroed(self) -> impl AsMut<[u64]> {
        vec![0; self]
    }
}

#[inline(always)]
pub fn shard_of(key: &[u64]) -> usize {
    (hash(key) >> (u64::BITS - SHARD_BITS)) as usize
}

#[inline(always)]
fn hash(key: &[u64]) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let fold = |hash: u64, &word: &u64| {
        let product = u128::from(hash ^ word) * u128::from(ODD);
        product as u64 ^ (product >> 64) as u64
    };
    key.iter().fold(0, fold).wrapping_mul(ODD)
}

#[derive(Clone)]
#[repr(align(128))]
pub struct Shard {
    /// `1 << bits` keys end to end. The key 0 marks an empty slot.
    slots: Vec<u64>,
    bits: u32,
    len: usize,
    /// The entries added since the owner last emptied this.
    pub fresh: Vec<u64>,
}

impl Shard {
    pub fn new(width: impl Width) -> Self {
        Self::with_bits(width, 2)
    }

    /// An entry is a key and one more word, which is only passed on to `fresh`.
    pub fn take_in(&mut self, width: impl Width, entries: &[u64], budget: &Budget) -> Result<(), Interrupt> {
        let words = width.words();
        for group in entries.chunks(LOOKAHEAD * (words + 1)) {
            let group = group.chunks_exact(words + 1);
            while (self.len + group.len()) * 4 > 3 << self.bits {
                self.grow(width, budget)?;
            }
            let homes = group.clone().map(|entry| self.slots[self.home(&entry[..words]) * words]);
            std::hint::black_box(homes.fold(0, |all, first| all | first));
            for entry in group {
                if self.insert(&entry[..words]) {
                    self.len += 1;
                    self.fresh.extend_from_slice(entry);
                }
            }
        }
        Ok(())
    }

    fn with_bits(width: impl Width, bits: u32) -> Self {
        Self { slots: vec![0; width.words() << bits], bits, len: 0, fresh: Vec::new() }
    }

    #[inline(always)]
    fn home(&self, key: &[u64]) -> usize {
        (hash(key) << SHARD_BITS >> (u64::BITS - self.bits)) as usize
    }

    /// Whether the key is new.
    #[inline(always)]
    fn insert(&mut self, key: &[u64]) -> bool {
        let mut at = self.home(key);
        loop {
            let slot = &mut self.slots[at * key.len()..][..key.len()];
            if slot.iter().zip(key).fold(0, |differs, (held, sought)| differs | held ^ sought) == 0 {
                return false;
            }
            if is_empty(slot) {
                slot.copy_from_slice(key);
                return true;
            }
            at = (at + 1) & ((1 << self.bits) - 1);
        }
    }

    fn grow(&mut self, width: impl Width, budget: &Budget) -> Result<(), Interrupt> {
        budget.reserve(2 * size_of_val(&self.slots[..]))?;
        let mut larger = Self::with_bits(width, self.bits + 1);
        for key in self.slots.chunks_exact(width.words()).filter(|key| !is_empty(key)) {
            larger.insert(key);
        }
        (self.slots, self.bits) = (larger.slots, larger.bits);
        Ok(())
    }
}

#[inline(always)]
fn is_empty(slot: &[u64]) -> bool {
    slot.iter().fold(0, |any, word| any | word) == 0
}
