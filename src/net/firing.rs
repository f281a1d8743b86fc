//! The firing rule in its plain form. Every witness is replayed by it before it is shown.

use super::{Capacity, Marking, Net, TransitionId, weight_of};

impl Net {
    /// The marking after `transition`, if it can fire. Firing consumes, then resets, then produces.
    pub fn fire(&self, marking: &Marking, transition: TransitionId) -> Option<Marking> {
        if !self.is_enabled(marking, transition) || self.is_outranked(marking, transition) {
            return None;
        }
        let effect = self.effect(transition);
        let mut after = marking.clone();
        for &(place, weight) in &effect.pre {
            after[place] -= weight;
        }
        for &place in &effect.reset {
            after[place] = 0;
        }
        for &(place, weight) in &effect.post {
            after[place] = after[place].checked_add(weight)?;
        }
        Some(after)
    }

    /// Whether arcs and capacities let `transition` fire, priorities aside.
    fn is_enabled(&self, marking: &Marking, transition: TransitionId) -> bool {
        let effect = self.effect(transition);
        effect.pre.iter().chain(&effect.read).all(|&(place, weight)| marking[place] >= weight)
            && effect.inhibit.iter().all(|&(place, weight)| marking[place] < weight)
            && effect.post.iter().all(|&(place, weight)| match self[place].capacity {
                None => true,
                Some(Capacity::Before(limit)) => marking[place] + weight <= limit,
                Some(Capacity::After(limit)) if effect.reset.contains(&place) => weight <= limit,
                Some(Capacity::After(limit)) => marking[place] - weight_of(&effect.pre, place) + weight <= limit,
            })
    }

    fn is_outranked(&self, marking: &Marking, transition: TransitionId) -> bool {
        let own = &self[transition];
        let higher = self.transition_ids().filter(|&other| self[other].level > own.level);
        higher.chain(own.yields_to.iter().copied()).any(|other| self.is_enabled(marking, other))
    }
}
