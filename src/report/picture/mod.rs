//! The net and the paper's constructions, as JSON, DOT and SVG.

mod dot;
mod geometry;
mod json;
mod layout;
mod notation;
mod part;
mod svg;
mod text;

use crate::base::{Budget, Diagnostic, Failure, Interrupt};
use crate::opacity::{Construction, Diagram};
use crate::report::brief::count;
use crate::spec::Problem;
pub use json::GraphJson;
use notation::Notation;
pub use part::{Part, Size};
pub use svg::{DOTS, Figure};
pub use text::{markup, short};

/// The largest net that is laid out for `--format svg`.
const LARGEST_LAID_OUT: Size = Size { nodes: 300, edges: 1_000 };
const LARGEST_DIAGRAM: Size = Size { nodes: 200, edges: 600 };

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

    /// Refuses a picture that nobody could read, with the code `too-large-to-draw`.
    pub fn svg(self, budget: &Budget) -> Result<String, Failure> {
        let svg = match self {
            Self::Net(problem) => {
                Figure::whole(problem, LARGEST_LAID_OUT, budget).map(Figure::with_key).ok_or_else(|| {
                    let limits = format!("{LARGEST_LAID_OUT}, or {} where the file has a layout", Figure::LARGEST);
                    too_large(format!("this net has {}, and SVG takes at most {limits}", Size::of(problem.net)))
                })
            }
            Self::Diagram(problem, construction, diagram) => {
                let size = Size { nodes: diagram.states.len(), edges: diagram.edges.len() };
                let markings = diagram.markings.len();
                if !size.fits(LARGEST_DIAGRAM) {
                    Err(too_large(format!("this graph has {size}, and SVG takes at most {LARGEST_DIAGRAM}")))
                } else if markings > LARGEST_DIAGRAM.nodes {
                    let (markings, most) = (count(markings as u64, "marking"), LARGEST_DIAGRAM.nodes);
                    Err(too_large(format!("this graph's states are sets of {markings}, and SVG takes at most {most}")))
                } else {
                    svg::diagram(Notation { problem, construction, diagram }, budget)
                        .ok_or_else(|| too_large(format!("this graph of {size} is too tangled to lay out")))
                }
            }
        };
        // A layout that was cut short must not pass for the usual one.
        budget.check()?;
        Ok(svg?)
    }
}

fn too_large(message: String) -> Diagnostic {
    Diagnostic::error("too-large-to-draw", message).help(
        "write it with `--format dot`, and lay it out with Graphviz: `dot -Tsvg`, or `sfdp -Tsvg` for a large one",
    )
}
