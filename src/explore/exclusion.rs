//! Proves that some tokens are never present together, by a weighted sum of places that no move raises.

use super::system::{Count, System};

/// The search is a shortcut that may fail, so it gets only this many steps.
const MOST_STEPS: usize = 2_000;
const MOST_PLACES: usize = 500;

/// True only if no reachable marking has all of these tokens. Each place occurs once.
pub fn excludes(system: &System, tokens: &[(usize, Count)]) -> bool {
    let givers = system.moves_where(|touch| touch.change > 0);
    let mut search = Search { system, givers, weights: vec![0; system.initial.len()], support: Vec::new(), steps: 0 };
    let mut margin = 0;
    for &(place, count) in tokens {
        search.weights[place] = 1;
        search.support.push(place);
        margin += i128::from(count) - i128::from(system.initial[place]);
    }
    search.balance(margin)
}

struct Search<'s> {
    system: &'s System<'s>,
    givers: Vec<Vec<usize>>,
    weights: Vec<Count>,
    /// The places with a weight, once for each unit of it.
    support: Vec<usize>,
    steps: usize,
}

impl Search<'_> {
    /// Adds weight until no move raises the sum, while the initial sum stays below that of the tokens.
    fn balance(&mut self, margin: i128) -> bool {
        self.steps += 1;
        if margin <= 0 || self.steps > MOST_STEPS || self.support.len() > MOST_PLACES {
            return false;
        }
        // A reset only takes more tokens away, so `change` bounds its effect too.
        let raises = |&&giver: &&usize| {
            self.system.moves[giver].touches.iter().map(|touch| touch.change * self.weights[touch.place]).sum::<Count>()
                > 0
        };
        let Some(&raising) = self.support.iter().rev().flat_map(|&place| &self.givers[place]).find(raises) else {
            return true;
        };
        let system = self.system;
        system.moves[raising].touches.iter().filter(|touch| touch.change < 0).any(|input| {
            self.weights[input.place] += 1;
            self.support.push(input.place);
            let balanced = self.balance(margin - i128::from(system.initial[input.place]));
            self.support.pop();
            self.weights[input.place] -= 1;
            balanced
        })
    }
}
