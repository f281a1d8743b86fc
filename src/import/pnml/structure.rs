//! Flattens pages, follows reference nodes, and joins each arc to its place and its transition.

use std::borrow::Cow;
use std::collections::VecDeque;

use hashbrown::hash_map::Entry;
use hashbrown::{HashMap, HashSet};

use crate::base::{Diagnostic, Failure};
use crate::import::errors::{Errors, duplicate_id, quote, suggest};
use crate::import::xml::{Element, Text};
use crate::net::{PlaceId, TransitionId};

/// An element, with the number of the page that it is drawn on.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    pub element: Element<'a>,
    pub page: u32,
}

/// An arc whose ends are known.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub object: Object<'a>,
    pub place: PlaceId,
    pub transition: TransitionId,
    /// Whether it is drawn from the place to the transition.
    pub from_place: bool,
}

#[derive(Default)]
pub struct Structure<'a> {
    pub places: Vec<Object<'a>>,
    pub transitions: Vec<Object<'a>>,
    pub references: Vec<Element<'a>>,
    pub links: Vec<Link<'a>>,
    /// What else stands directly in the net or a page: notes, declarations, tool data.
    pub others: Vec<Element<'a>>,
    ids: HashMap<Cow<'a, str>, (Object<'a>, Target)>,
}

/// What an id stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Place(PlaceId),
    Transition(TransitionId),
    /// A reference node that has not been followed yet.
    Reference,
    /// A reference node on the chain that is being followed.
    Following,
    /// A transition replaced by its subprocess, or a reference whose error is reported. Its arcs are dropped.
    Nothing,
}

impl<'a> Structure<'a> {
    pub fn read(net: Element<'a>, errors: &mut Errors<'_>) -> Result<Self, Failure> {
        let pages = Pages::flatten(net);
        let mut structure = Self { ids: HashMap::with_capacity(pages.nodes.len()), ..Self::default() };
        let mut references = Vec::new();
        for &node in &pages.nodes {
            errors.proceed()?;
            let declared = structure.declare(node, &pages);
            if errors.note(declared) == Some(Target::Reference) {
                references.push(node.element);
            }
        }
        for &reference in &references {
            errors.proceed()?;
            let followed = structure.follow(reference);
            errors.note(followed);
        }
        structure.links.reserve_exact(pages.arcs.len());
        for &arc in &pages.arcs {
            errors.proceed()?;
            structure.join(arc, errors);
        }
        Ok(Self { references, others: pages.others, ..structure })
    }

    /// The transition that `id` names.
    pub fn transition(&self, id: &Text<'_>) -> Result<TransitionId, Diagnostic> {
        match self.ids.get(&**id) {
            Some(&(_, Target::Transition(transition))) => Ok(transition),
            _ => Err(self.unknown("dangling-reference", "transition", id)),
        }
    }

    fn declare(&mut self, node: Object<'a>, pages: &Pages<'a>) -> Result<Target, Diagnostic> {
        let id = required(node.element, "id")?;
        let slot = match self.ids.entry(id.value.clone()) {
            Entry::Vacant(slot) => slot,
            Entry::Occupied(known) if pages.is_border_place(node, known.get().0) => return Ok(known.get().1),
            Entry::Occupied(known) => return Err(duplicate_id(&id, known.get().0.element.span(), node.element.span())),
        };
        let target = match node.element.name() {
            "place" => {
                self.places.push(node);
                Target::Place(PlaceId::new(self.places.len() - 1))
            }
            "transition" if pages.subprocesses.contains(&*id) => Target::Nothing,
            "transition" => {
                self.transitions.push(node);
                Target::Transition(TransitionId::new(self.transitions.len() - 1))
            }
            _ => Target::Reference,
        };
        slot.insert((node, target));
        Ok(target)
    }

    /// Resolves a reference node and all those on its chain, so that no chain is walked twice.
    fn follow(&mut self, reference: Element<'a>) -> Result<(), Diagnostic> {
        let mut chain = Vec::new();
        let end = self.walk(required(reference, "id")?, is_place(reference), &mut chain);
        for id in chain {
            self.ids.entry(id).and_modify(|known| known.1 = *end.as_ref().unwrap_or(&Target::Nothing));
        }
        end.map(drop)
    }

    fn walk(&mut self, mut id: Text<'a>, to_place: bool, chain: &mut Vec<Cow<'a, str>>) -> Result<Target, Diagnostic> {
        loop {
            let Some((node, target)) = self.ids.get_mut(&*id).filter(|known| is_place(known.0.element) == to_place)
            else {
                return Err(self.unknown("dangling-reference", if to_place { "place" } else { "transition" }, &id));
            };
            match *target {
                Target::Reference => *target = Target::Following,
                Target::Following => {
                    let error = Diagnostic::error("reference-cycle", format!("{} refers back to itself", quote(&id)));
                    return Err(error.at(node.element.span(), "this never leads to a real node"));
                }
                end => return Ok(end),
            }
            chain.push(id.value);
            id = required(node.element, "ref")?;
        }
    }

    fn join(&mut self, object: Object<'a>, errors: &mut Errors<'_>) {
        let [source, target] = ["source", "target"].map(|key| errors.note(self.end(object.element, key)));
        let (place, transition, from_place) = match (source, target) {
            (Some(Target::Place(place)), Some(Target::Transition(transition))) => (place, transition, true),
            (Some(Target::Transition(transition)), Some(Target::Place(place))) => (place, transition, false),
            (Some(Target::Place(_)), Some(Target::Place(_))) => {
                return errors.push(same_kind(object.element, "places"));
            }
            (Some(Target::Transition(_)), Some(Target::Transition(_))) => {
                return errors.push(same_kind(object.element, "transitions"));
            }
            _ => return,
        };
        self.links.push(Link { object, place, transition, from_place });
    }

    fn end(&self, arc: Element<'a>, key: &str) -> Result<Target, Diagnostic> {
        let id = required(arc, key)?;
        self.ids.get(&*id).map(|known| known.1).ok_or_else(|| self.unknown("dangling-arc", "node", &id))
    }

    fn unknown(&self, code: &'static str, kind: &str, id: &Text<'_>) -> Diagnostic {
        let others = self.ids.keys().map(AsRef::as_ref).filter(|&known: &&str| known != &**id);
        Diagnostic::error(code, format!("no {kind} has the id {}", quote(id)))
            .at(id.span(), format!("unknown {kind}"))
            .maybe_help(suggest(id, self.ids.len(), others))
    }
}

/// The contents of a net and of all its pages, in the order of the file, but subprocesses last.
#[derive(Default)]
struct Pages<'a> {
    nodes: Vec<Object<'a>>,
    arcs: Vec<Object<'a>>,
    others: Vec<Element<'a>>,
    /// For each page, how many subprocesses it lies within.
    levels: Vec<u32>,
    /// WoPeD refines a transition by a page of the same id that holds a net.
    subprocesses: HashSet<Cow<'a, str>>,
}

impl<'a> Pages<'a> {
    fn flatten(net: Element<'a>) -> Self {
        let mut pages = Self::default();
        let mut nets = VecDeque::from([(net, 0)]);
        while let Some((net, level)) = nets.pop_front() {
            let mut open = vec![(net, pages.add_page(level), net.children())];
            while let Some((parent, page, children)) = open.last_mut() {
                let Some(element) = children.next() else {
                    open.pop();
                    continue;
                };
                let object = Object { element, page: *page };
                match element.name() {
                    "place" | "transition" | "referencePlace" | "referenceTransition" => pages.nodes.push(object),
                    "arc" => pages.arcs.push(object),
                    "page" => open.push((element, pages.add_page(level), element.children())),
                    "net" if parent.name() == "page" => {
                        // A subprocess that was never drawn leaves its transition as it is.
                        if element.child("transition").is_some() {
                            pages.subprocesses.extend(parent.attribute("id").map(|id| id.value));
                        }
                        nets.push_back((element, level + 1));
                    }
                    _ => pages.others.push(element),
                }
            }
        }
        pages
    }

    fn add_page(&mut self, level: u32) -> u32 {
        self.levels.push(level);
        self.levels.len() as u32 - 1
    }

    /// WoPeD repeats the places around a subprocess inside it.
    fn is_border_place(&self, node: Object<'_>, known: Object<'_>) -> bool {
        [node, known].iter().all(|object| object.element.name() == "place")
            && self.levels[known.page as usize] < self.levels[node.page as usize]
    }
}

fn is_place(node: Element<'_>) -> bool {
    matches!(node.name(), "place" | "referencePlace")
}

pub fn required<'a>(element: Element<'a>, key: &str) -> Result<Text<'a>, Diagnostic> {
    element.attribute(key).ok_or_else(|| {
        Diagnostic::error("missing-attribute", format!("{} has no `{key}`", quote(element.name())))
            .at(element.span(), format!("expected {key}=\"…\""))
    })
}

fn same_kind(arc: Element<'_>, kind: &str) -> Diagnostic {
    Diagnostic::error("bad-arc", format!("an arc joins two {kind}"))
        .at(arc.span(), "one end must be a place, the other a transition")
}
