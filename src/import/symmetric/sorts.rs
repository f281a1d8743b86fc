//! Finite sorts. A colour is a position in its sort; a tuple's is a mixed-radix number.

use std::rc::Rc;

use foldhash::HashMap;

use crate::base::index_type;

index_type!(
    /// Two sorts hold the same colours exactly if their ids are equal.
    SortId
);

pub type Colour = i64;

/// The most components in a product, nested ones included.
pub const MAX_COMPONENTS: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Dot,
    Bool,
    Range {
        start: i64,
        end: i64,
    },
    /// An enumeration or a partition. The ids of its constants set it apart from any other.
    Listed {
        ids: Rc<[String]>,
        names: Rc<[String]>,
        is_cyclic: bool,
    },
    /// Two or more components, none of them a product.
    Product(Vec<SortId>),
}

struct Sort {
    shape: Shape,
    size: i64,
    /// What the file first declared it as.
    name: Option<String>,
}

pub struct Sorts {
    sorts: Vec<Sort>,
    ids: HashMap<Shape, SortId>,
    pub dot: SortId,
    pub bool: SortId,
}

impl Sorts {
    pub fn new() -> Self {
        let mut sorts = Self { sorts: Vec::new(), ids: HashMap::default(), dot: SortId::new(0), bool: SortId::new(1) };
        sorts.intern(Shape::Dot);
        sorts.intern(Shape::Bool);
        sorts
    }

    /// `None` if it has no colour, or too many to number.
    pub fn intern(&mut self, shape: Shape) -> Option<SortId> {
        if let Some(&id) = self.ids.get(&shape) {
            return Some(id);
        }
        let size = match &shape {
            Shape::Dot => 1,
            Shape::Bool => 2,
            Shape::Range { start, end } => end.checked_sub(*start)?.checked_add(1)?,
            Shape::Listed { ids, .. } => ids.len() as i64,
            Shape::Product(parts) => parts.iter().try_fold(1, |size: i64, &part| size.checked_mul(self.size(part)))?,
        };
        (size > 0).then(|| {
            let id = SortId::new(self.sorts.len());
            self.ids.insert(shape.clone(), id);
            self.sorts.push(Sort { shape, size, name: None });
            id
        })
    }

    /// Mixed-radix numbering is associative, so nested products are flattened.
    pub fn product(&mut self, parts: &[SortId]) -> Option<SortId> {
        let flat: Vec<SortId> = parts.iter().flat_map(|&part| self.components(part)).take(MAX_COMPONENTS + 1).collect();
        match flat.len() {
            0 => Some(self.dot),
            1 => Some(flat[0]),
            2..=MAX_COMPONENTS => self.intern(Shape::Product(flat)),
            _ => None,
        }
    }

    pub fn components(&self, sort: SortId) -> Vec<SortId> {
        if let Shape::Product(parts) = self.shape(sort) { parts.clone() } else { vec![sort] }
    }

    pub fn shape(&self, sort: SortId) -> &Shape {
        &self.sorts[sort.index()].shape
    }

    pub fn is_ordered(&self, sort: SortId) -> bool {
        matches!(self.shape(sort), Shape::Listed { .. } | Shape::Range { .. })
    }

    pub fn size(&self, sort: SortId) -> i64 {
        self.sorts[sort.index()].size
    }

    pub fn christen(&mut self, sort: SortId, name: &str) {
        self.sorts[sort.index()].name.get_or_insert_with(|| name.to_owned());
    }

    pub fn describe(&self, sort: SortId) -> String {
        let Sort { shape, name, .. } = &self.sorts[sort.index()];
        name.clone().unwrap_or_else(|| match shape {
            Shape::Dot => "dot".to_owned(),
            Shape::Bool => "bool".to_owned(),
            Shape::Range { start, end } => format!("{start}..{end}"),
            Shape::Listed { names, .. } => format!("{{{}, …}}", names[0]),
            Shape::Product(parts) => parts.iter().map(|&part| self.describe(part)).collect::<Vec<_>>().join(" × "),
        })
    }

    /// Appends `_` and the name of each component of `colour`. A dot tells nothing, so it is left out.
    pub fn append_name(&self, sort: SortId, colour: Colour, text: &mut String) {
        match self.shape(sort) {
            Shape::Dot => {}
            Shape::Bool => text.push_str(if colour == 0 { "_false" } else { "_true" }),
            Shape::Range { start, .. } => text.extend(["_", &(start + colour).to_string()]),
            Shape::Listed { names, .. } => text.extend(["_", &names[colour as usize]]),
            Shape::Product(parts) => {
                let mut stride = self.size(sort);
                for &part in parts {
                    stride /= self.size(part);
                    self.append_name(part, colour / stride % self.size(part), text);
                }
            }
        }
    }
}
