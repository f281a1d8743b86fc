//! A marking in its plain form. The searches keep theirs packed, in `explore`.

use std::ops::{Index, IndexMut};

use super::{PlaceId, Tokens};

/// The tokens in each place of a net.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marking(Box<[Tokens]>);

impl Marking {
    /// The places that hold a token, in the net's order.
    pub fn marked(&self) -> impl Iterator<Item = (PlaceId, Tokens)> + '_ {
        self.0.iter().enumerate().filter(|&(_, &tokens)| tokens > 0).map(|(at, &tokens)| (PlaceId::new(at), tokens))
    }

    pub fn tokens(&self) -> &[Tokens] {
        &self.0
    }
}

impl FromIterator<Tokens> for Marking {
    fn from_iter<I: IntoIterator<Item = Tokens>>(tokens: I) -> Self {
        Self(tokens.into_iter().collect())
    }
}

impl Index<PlaceId> for Marking {
    type Output = Tokens;

    fn index(&self, place: PlaceId) -> &Tokens {
        &self.0[place.index()]
    }
}

impl IndexMut<PlaceId> for Marking {
    fn index_mut(&mut self, place: PlaceId) -> &mut Tokens {
        &mut self.0[place.index()]
    }
}
