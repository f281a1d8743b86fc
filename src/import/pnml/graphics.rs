//! Where nodes and arcs are drawn. Layout never changes a verdict, so a faulty one is just left out.

use hashbrown::HashMap;

use super::producer::Producer;
use super::structure::{Link, Object, Structure};
use crate::import::count;
use crate::import::xml::Element;
use crate::net::Point;

/// The space between two pages.
const PAGE_GAP: f64 = 100.0;

/// One canvas, with the pages of a net one below the other.
pub struct Canvas {
    producer: Producer,
    /// How far down each page is moved. Empty if all nodes are on one page.
    shifts: HashMap<u32, f64>,
}

impl Canvas {
    pub fn new(structure: &Structure<'_>, producer: Producer) -> Self {
        let mut canvas = Self { producer, shifts: HashMap::new() };
        let nodes = structure.places.iter().chain(&structure.transitions);
        if nodes.clone().zip(nodes.clone().skip(1)).all(|(a, b)| a.page == b.page) {
            return canvas;
        }
        let mut heights: Vec<(u32, f64)> =
            nodes.filter_map(|&node| Some((node.page, canvas.centre(node)?.y))).collect();
        heights.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut bottom = None;
        for page in heights.chunk_by(|a, b| a.0 == b.0) {
            let shift = bottom.map_or(0.0, |bottom| bottom + PAGE_GAP - page[0].1);
            canvas.shifts.insert(page[0].0, shift);
            bottom = Some(page[page.len() - 1].1 + shift);
        }
        canvas
    }

    pub fn centre(&self, node: Object<'_>) -> Option<Point> {
        let graphics = node.element.child("graphics")?;
        let Point { x, y } = self.point(graphics.child("position")?, node.page)?;
        let (to_right, down) = match self.producer {
            Producer::Pipe => (12.0, 12.0),
            Producer::Pipe5 if node.element.name() == "place" => (15.0, 15.0),
            Producer::Pipe5 => (5.0, 15.0),
            Producer::FromCorner(_) => size(graphics).map_or((0.0, 0.0), |(width, height)| (width / 2.0, height / 2.0)),
            Producer::Prom5 | Producer::Other(_) => (0.0, 0.0),
        };
        Some(Point { x: x + to_right, y: y + down })
    }

    /// The points between the ends of an arc, from its source. One that leaves its page is straight.
    pub fn bends(&self, link: &Link<'_>, structure: &Structure<'_>) -> Vec<Point> {
        let Object { element, page } = link.object;
        if structure.places[link.place.index()].page != page
            || structure.transitions[link.transition.index()].page != page
        {
            return Vec::new();
        }
        let point = |element| self.point(element, page);
        if self.producer.is_pipe() {
            // PIPE's path includes both ends.
            let mut path: Vec<Point> = element.children_named("arcpath").skip(1).filter_map(point).collect();
            path.pop();
            return path;
        }
        element
            .child("graphics")
            .into_iter()
            .flat_map(|graphics| graphics.children_named("position"))
            .filter_map(point)
            .collect()
    }

    fn point(&self, element: Element<'_>, page: u32) -> Option<Point> {
        Some(Point {
            x: coordinate(element, "x")?,
            y: coordinate(element, "y")? + self.shifts.get(&page).unwrap_or(&0.0),
        })
    }
}

fn size(graphics: Element<'_>) -> Option<(f64, f64)> {
    match graphics.child("dimension") {
        Some(dimension) => coordinate(dimension, "x").zip(coordinate(dimension, "y")),
        None => graphics.child("size").and_then(|size| coordinate(size, "width").zip(coordinate(size, "height"))),
    }
}

fn coordinate(element: Element<'_>, key: &str) -> Option<f64> {
    count::coordinate(element.attribute(key)?.trim())
}
