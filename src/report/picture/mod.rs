//! The net and the paper's constructions, as JSON, DOT and SVG.

mod dot;
mod json;
mod notation;
mod text;

use crate::base::{Budget, Interrupt};
use crate::opacity::{Construction, Diagram};
use crate::spec::Problem;
pub use json::GraphJson;
use notation::Notation;

/// What `graph` shows. Where no secret is given, the problem's is `Condition::Any(vec![])`.
#[derive(Clone, Copy)]
pub enum Picture<'a> {
    Net(Problem<'a>),
    Diagram(Problem<'a>, Construction, &'a Diagram),
}

impl<'a> Picture<'a> {
    pub fn json(self, budget: &Budget) -> Result<GraphJson<'a>, Interrupt> {
        match self {
            Self::Net(problem) => json::net(problem, budget),
            Self::Diagram(problem, _, diagram) => json::diagram(problem, diagram, budget),
        }
    }

    pub fn dot(self, budget: &Budget) -> Result<String, Interrupt> {
        match self {
            Self::Net(problem) => dot::net(problem, budget),
            Self::Diagram(problem, construction, diagram) => {
                dot::diagram(Notation { problem, construction, diagram }, budget)
            }
        }
    }
}
