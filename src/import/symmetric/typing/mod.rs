//! Reads terms and checks their types.

mod operators;

use foldhash::HashSet;

use super::bindings::Domain;
use super::declarations::{Declarations, Type, undeclared};
use super::sorts::SortId;
use super::term::{Bag, Scalar};
use super::{MAX_ARCS, MAX_DEPTH, MAX_TERMS, ill_typed, required, sole_child, too_large, unsupported};
use crate::base::{Budget, Diagnostic, Failure};
use crate::import::xml::Element;

enum Term {
    Colour(Scalar, SortId),
    Integer(Scalar),
    Bag(Bag, SortId),
}

impl Term {
    fn kind(&self) -> Type {
        match *self {
            Self::Colour(_, sort) => Type::Colour(sort),
            Self::Integer(_) => Type::Integer,
            Self::Bag(_, sort) => Type::Bag(sort),
        }
    }

    /// A colour stands for the multiset that holds it once.
    fn into_bag(self) -> Option<(Bag, SortId)> {
        match self {
            Self::Colour(colour, sort) => Some((Bag::One(colour), sort)),
            Self::Integer(_) => None,
            Self::Bag(bag, sort) => Some((bag, sort)),
        }
    }
}

/// What a term is read in.
#[derive(Clone, Copy, Default)]
struct Context<'c, 'a> {
    depth: usize,
    /// The sort of the tokens that are wanted here, where that is known.
    wanted: Option<SortId>,
    /// The innermost call of a named operator.
    call: Option<&'c Call<'c, 'a>>,
}

/// A named operator is expanded in place, and each argument is read where its parameter is used.
struct Call<'c, 'a> {
    parameters: Vec<(Element<'a>, Element<'a>)>,
    caller: Option<&'c Call<'c, 'a>>,
}

pub struct Typer<'a, 'b> {
    pub declared: Declarations<'a>,
    /// The variables met since this was last emptied, with repeats.
    pub used: Vec<usize>,
    /// The first `successor` or `predecessor` on an enumeration that is not declared cyclic.
    pub assumed_cycle: Option<Element<'a>>,
    terms_read: u64,
    budget: &'b Budget,
}

impl<'a, 'b> Typer<'a, 'b> {
    pub fn new(declared: Declarations<'a>, budget: &'b Budget) -> Self {
        Self { declared, used: Vec::new(), assumed_cycle: None, terms_read: 0, budget }
    }

    pub fn guard(&mut self, element: Element<'a>) -> Result<Scalar, Failure> {
        self.truth(element, Context::default())
    }

    /// The variables that were used, each once, in the order of their first use.
    pub fn domains(&self) -> Vec<Domain> {
        let (mut seen, Declarations { sorts, variables, .. }) = (HashSet::default(), &self.declared);
        self.used.iter().filter(|&&used| seen.insert(used)).map(|&used| (used, sorts.size(variables[used]))).collect()
    }

    /// The tokens of a marking or an arc, for a place of this sort.
    pub fn tokens(&mut self, element: Element<'a>, sort: SortId) -> Result<Bag, Failure> {
        let (bag, _) = self.bag(element, Context { wanted: Some(sort), ..Context::default() })?;
        Ok(bounded(bag, element)?)
    }

    fn term(&mut self, element: Element<'a>, outer: Context<'_, 'a>) -> Result<Term, Failure> {
        self.budget.check()?;
        self.terms_read += 1;
        if outer.depth > MAX_DEPTH || self.terms_read > MAX_TERMS {
            let message = format!("terms can be {MAX_DEPTH} levels deep, and {MAX_TERMS} in all");
            return Err(too_large(element, message).help("a named operator counts at every use").into());
        }
        let context = Context { depth: outer.depth + 1, ..outer };
        let free = Context { wanted: None, ..context };
        if let Some((sort, colour)) = self.declared.constant(element)? {
            subterms::<0>(element)?;
            return Ok(self.constant(sort, colour, context.wanted));
        }
        match element.name() {
            // Some models wrap a label's whole term in one.
            "subterm" => self.term(sole_child(element)?, context),
            "variable" => self.variable(element, context),
            "useroperator" => self.call(element, context),
            "tuple" => self.tuple(element, context),
            "successor" | "predecessor" | "partitionelementof" => self.colour_function(element, free),
            "all" | "empty" | "add" | "subtract" | "numberof" | "scalarproduct" => self.multiset(element, context),
            "numberconstant" | "cardinality" | "cardinalityof" => self.count(element, free).map(Term::Integer),
            "addition" | "subtraction" | "mult" | "div" | "mod" => self.arithmetic(element, free).map(Term::Integer),
            "and" | "or" | "not" | "imply" | "contains" => {
                Ok(Term::Colour(self.logic(element, free)?, self.declared.sorts.bool))
            }
            _ => Ok(Term::Colour(self.comparison(element, free)?, self.declared.sorts.bool)),
        }
    }

    /// Where colours of the divided sort are wanted, an element of a partition stands for all that it holds.
    fn constant(&mut self, sort: SortId, colour: i64, wanted: Option<SortId>) -> Term {
        match self.declared.partitions.get(&sort).filter(|partition| Some(partition.base) == wanted) {
            Some(partition) => {
                self.terms_read += partition.classes.len() as u64;
                let members = (0..).zip(partition.classes.iter()).filter(|member| *member.1 == colour);
                Term::Bag(
                    Bag::Sum(members.map(|member| Bag::One(Scalar::Constant(member.0))).collect()),
                    partition.base,
                )
            }
            None => Term::Colour(Scalar::Constant(colour), sort),
        }
    }

    fn variable(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Term, Failure> {
        let id = required(element, "refvariable")?;
        let is_named = |parameter: Element| parameter.attribute("id").is_some_and(|own| *own == *id);
        if let Some(call) = context.call
            && let Some(&(parameter, argument)) = call.parameters.iter().find(|entry| is_named(entry.0))
        {
            let kind = self.declared.sort(sole_child(parameter)?, 0)?;
            let term = self.term(argument, Context { call: call.caller, wanted: None, ..context })?;
            return match term {
                Term::Colour(colour, sort) if kind == Type::Bag(sort) => Ok(Term::Bag(Bag::One(colour), sort)),
                _ if term.kind() == kind => Ok(term),
                _ => Err(self.mismatch(argument, &self.declared.describe(kind), term.kind())),
            };
        }
        let known = &self.declared.variable_ids;
        let &variable = known.get(&*id).ok_or_else(|| undeclared("variable", element, &id, known.keys()))?;
        self.used.push(variable);
        Ok(Term::Colour(Scalar::Variable(variable), self.declared.variables[variable]))
    }

    fn call(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Term, Failure> {
        let (id, Declarations { operators, constants, .. }) = (required(element, "declaration")?, &self.declared);
        let known = operators.keys().chain(constants.keys());
        let &operator = operators.get(&*id).ok_or_else(|| undeclared("constant or operator", element, &id, known))?;
        let parameters: Vec<_> = operator.children_named("parameter").flat_map(Element::children).collect();
        let arguments = all_subterms(element)?;
        if arguments.len() != parameters.len() {
            return Err(wrong_arity(element, &parameters.len().to_string(), arguments.len()).into());
        }
        let definition = operator.child("def").ok_or_else(|| ill_typed(operator, "this operator has no <def>"))?;
        let call = Call { parameters: parameters.into_iter().zip(arguments).collect(), caller: context.call };
        self.term(sole_child(definition)?, Context { call: Some(&call), ..context })
    }

    fn truth(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Scalar, Failure> {
        self.scalar(element, Type::Colour(self.declared.sorts.bool), context)
    }

    fn scalar(&mut self, element: Element<'a>, kind: Type, context: Context<'_, 'a>) -> Result<Scalar, Failure> {
        let term = self.term(element, Context { wanted: None, ..context })?;
        match (term.kind(), term) {
            (found, Term::Colour(scalar, _) | Term::Integer(scalar)) if found == kind => Ok(scalar),
            (found, _) => Err(self.mismatch(element, &self.declared.describe(kind), found)),
        }
    }

    fn bag(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<(Bag, SortId), Failure> {
        let term = self.term(element, context)?;
        let found = term.kind();
        term.into_bag().filter(|bag| context.wanted.is_none_or(|wanted| wanted == bag.1)).ok_or_else(|| {
            let wanted = context.wanted.map(|sort| self.declared.describe(Type::Bag(sort)));
            self.mismatch(element, wanted.as_deref().unwrap_or("a multiset"), found)
        })
    }

    fn mismatch(&self, element: Element, wanted: &str, found: Type) -> Failure {
        ill_typed(element, format!("expected {wanted}, but this is {}", self.declared.describe(found))).into()
    }
}

fn bounded(bag: Bag, element: Element) -> Result<Bag, Diagnostic> {
    match bag.width() {
        ..=MAX_ARCS => Ok(bag),
        width => Err(too_large(element, format!("this multiset has up to {width} colours; the limit is {MAX_ARCS}"))),
    }
}

fn all_subterms(element: Element) -> Result<Vec<Element>, Diagnostic> {
    // A constant of a range holds the range as well.
    let children = element
        .children()
        .filter(|child| (element.name(), child.name()) != ("finiteintrangeconstant", "finiteintrange"));
    children
        .map(|child| if child.name() == "subterm" { sole_child(child) } else { Err(unsupported(child, "a <subterm>")) })
        .collect()
}

fn subterms<const N: usize>(element: Element) -> Result<[Element; N], Diagnostic> {
    all_subterms(element)?.try_into().map_err(|found: Vec<_>| wrong_arity(element, &N.to_string(), found.len()))
}

fn wrong_arity(element: Element, wanted: &str, found: usize) -> Diagnostic {
    ill_typed(element, format!("this <{}> has {found} subterms, but takes {wanted}", element.name()))
}
