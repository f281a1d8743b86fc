//! Decides notions on one graph, which it keeps between questions.

use std::cell::OnceCell;

use super::inclusion::{self, End, Horizon, Ledger, MARK};
use super::roles::Roles;
use super::witness::{Leak, witness};
use super::{Effort, Engine, Notion, Verdict, two_way};
use crate::base::Budget;
use crate::explore::{Graph, Plan, Stop, has_innocent_twin};
use crate::spec::{LabelId, Problem};

pub struct Decider<'a> {
    problem: Problem<'a>,
    engine: Engine,
    pub graph: Graph<'a>,
    has_twin: OnceCell<bool>,
    estimates: usize,
}

impl<'a> Decider<'a> {
    /// For the notions that are strong or weak as `notion` is.
    pub fn new(problem: Problem<'a>, notion: Notion, engine: Engine, budget: &Budget) -> Self {
        let keep = notion.keep();
        let plan = match engine {
            Engine::Auto => Plan::reduced(problem, keep, budget).patient(),
            Engine::TwoWay => Plan::basis(problem, keep),
            Engine::Full => Plan::full(problem).patient(),
        };
        Self { problem, engine, graph: Graph::new(plan), has_twin: OnceCell::new(), estimates: 0 }
    }

    pub fn effort(&self) -> Effort {
        // A verdict from the net's structure alone has stored no estimate and explored no marking.
        Effort {
            markings: if self.estimates == 0 && self.graph.len() == 1 { 0 } else { self.graph.len() },
            estimates: self.estimates,
        }
    }

    pub fn decide(&mut self, notion: Notion, budget: &Budget) -> Verdict {
        let mut ledger = Ledger::default();
        let leak = self.find_leak(notion, &mut ledger, budget);
        self.estimates += ledger.pairs;
        let shown = |leak| witness(&mut self.graph, self.problem, notion, leak, budget);
        match leak.and_then(|leak| leak.map(shown).transpose()) {
            Ok(None) => Verdict::Opaque,
            Ok(Some(witness)) => Verdict::NotOpaque(witness),
            Err(stop) => Verdict::Unknown { stop, safe_within: ledger.safe_within },
        }
    }

    /// What the graph shows of whether the secret is reachable, after a verdict of opaque.
    pub fn has_met_secret(&self, notion: Notion) -> Option<bool> {
        let Problem { net, labelling, .. } = self.problem;
        // Under a weak notion, a secret marking may hide among those that silent moves pass through.
        let would_show = self.engine == Engine::Full
            || notion.is_strong()
            || net.transition_ids().all(|transition| labelling.of(transition).is_some());
        let is_met = self.graph.secret_nodes() > 0;
        (is_met || (would_show && self.has_twin.get() != Some(&true))).then_some(is_met)
    }

    fn find_leak(&mut self, notion: Notion, ledger: &mut Ledger, budget: &Budget) -> Result<Option<Leak>, Stop> {
        if self.engine == Engine::TwoWay && self.engine.decides(notion) {
            return two_way::find_leak(&mut self.graph, notion.hindsight(), &mut ledger.pairs, budget);
        }
        if self.engine == Engine::Auto && self.is_plainly_opaque(notion) {
            return Ok(None);
        }
        // Most K never cut a word short, so they cost what the notion without a K does.
        let attempts = match notion {
            Notion::KStep(0) => vec![(Notion::CurrentState, Horizon::Unlimited)],
            Notion::KStep(k) => vec![(notion, Horizon::Unless(k)), (notion, Horizon::Within(k))],
            Notion::StrongKStep(k) => {
                vec![(Notion::StrongInfiniteStep, Horizon::Unless(k)), (notion, Horizon::Within(k.saturating_add(1)))]
            }
            _ => vec![(notion, Horizon::Unlimited)],
        };
        for (notion, horizon) in attempts {
            let mut roles = Roles::new(&mut self.graph, notion);
            let seeds = roles.seeds(budget)?;
            match inclusion::decide(&mut roles, seeds, horizon, ledger, budget)? {
                End::Included => return Ok(None),
                End::HorizonMatters => {}
                End::Leak(word) => {
                    let labels = word.iter().filter(|&&symbol| symbol != MARK);
                    let word_labels = labels.map(|&symbol| LabelId::new(symbol as usize)).collect();
                    let mark = word.iter().position(|&symbol| symbol == MARK).unwrap_or(0);
                    return Ok(Some(Leak { word: word_labels, mark }));
                }
            }
        }
        Err(Stop::Internal("the search ended without an answer"))
    }

    fn is_plainly_opaque(&self, notion: Notion) -> bool {
        self.graph.plan().constant_secrecy() == Some(false)
            || (!notion.is_strong() && *self.has_twin.get_or_init(|| has_innocent_twin(self.problem)))
    }
}
