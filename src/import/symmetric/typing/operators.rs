//! The built-in operators: what each takes, and what it gives.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Context, Term, Typer, all_subterms, bounded, subterms, wrong_arity};
use crate::base::Failure;
use crate::import::symmetric::declarations::Type;
use crate::import::symmetric::sorts::Shape;
use crate::import::symmetric::term::{Bag, Operation, Scalar};
use crate::import::symmetric::{ill_typed, integer, sole_child, unsupported};
use crate::import::xml::Element;

impl<'a> Typer<'a, '_> {
    /// A tuple with a multiset among its components is the multiset of all their combinations.
    pub(super) fn tuple(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Term, Failure> {
        let children = all_subterms(element)?;
        let wanted = context.wanted.map(|sort| self.declared.sorts.components(sort));
        let wanted = wanted.filter(|components| components.len() == children.len());
        let (mut parts, mut sorts) = (Vec::new(), Vec::new());
        for (at, &child) in children.iter().enumerate() {
            let wanted = if children.len() == 1 { context.wanted } else { wanted.as_ref().map(|sorts| sorts[at]) };
            let term = self.term(child, Context { wanted, ..context })?;
            let (bag, sort) = term.into_bag().ok_or_else(|| self.mismatch(child, "a colour", Type::Integer))?;
            parts.push((bag, self.declared.sorts.size(sort)));
            sorts.push(sort);
        }
        let sort = self.declared.product(element, &sorts)?;
        if parts.iter().any(|part| !matches!(part.0, Bag::One(_))) {
            return Ok(Term::Bag(Bag::Product(parts), sort));
        }
        let colours =
            parts.into_iter().filter_map(|(bag, size)| if let Bag::One(one) = bag { Some((one, size)) } else { None });
        Ok(Term::Colour(Scalar::Tuple(colours.collect()), sort))
    }

    pub(super) fn colour_function(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Term, Failure> {
        let [argument] = subterms(element)?;
        if element.name() == "partitionelementof" {
            let kind = self.declared.user_sort(element, "refpartition", 0)?;
            let found =
                if let Type::Colour(sort) = kind { self.declared.partitions.get_key_value(&sort) } else { None };
            let (&sort, partition) = found.ok_or_else(|| ill_typed(element, "this does not refer to a partition"))?;
            let (base, classes) = (partition.base, Rc::clone(&partition.classes));
            let colour = self.scalar(argument, Type::Colour(base), context)?;
            return Ok(Term::Colour(Scalar::Class(Box::new(colour), classes), sort));
        }
        let (term, sorts) = (self.term(argument, context)?, &self.declared.sorts);
        match term {
            Term::Colour(colour, sort) if sorts.is_ordered(sort) => {
                if matches!(sorts.shape(sort), Shape::Listed { is_cyclic: false, .. }) {
                    self.assumed_cycle.get_or_insert(element);
                }
                let steps = if element.name() == "successor" { 1 } else { -1 };
                Ok(Term::Colour(Scalar::Shift { colour: Box::new(colour), steps, size: sorts.size(sort) }, sort))
            }
            _ => Err(self.mismatch(argument, "a colour of an enumeration or a range", term.kind())),
        }
    }

    pub(super) fn multiset(&mut self, element: Element<'a>, mut context: Context<'_, 'a>) -> Result<Term, Failure> {
        if let name @ ("all" | "empty") = element.name() {
            let sort = self.declared.finite_sort(sole_child(element)?, 0)?;
            let bag = if name == "all" { Bag::All(self.declared.sorts.size(sort)) } else { Bag::Sum(Vec::new()) };
            return Ok(Term::Bag(bag, sort));
        }
        let mut children = all_subterms(element)?;
        // Contest models leave out a count of one.
        let has_factor = element.name() == "scalarproduct" || (element.name() == "numberof" && children.len() > 1);
        let least = if has_factor || element.name() == "subtract" { 2 } else { 1 };
        if children.len() < least {
            return Err(wrong_arity(element, &format!("at least {least}"), children.len()).into());
        }
        let factor = has_factor.then(|| self.scalar(children.remove(0), Type::Integer, context)).transpose()?;
        let (first, sort) = self.bag(children[0], context)?;
        context.wanted = Some(sort);
        let mut others = Vec::new();
        for &child in &children[1..] {
            others.push(self.bag(child, context)?.0);
        }
        let bag = match element.name() {
            "subtract" => Bag::Difference(Box::new([first, Bag::Sum(others)])),
            _ if others.is_empty() => first,
            _ => Bag::Sum([first].into_iter().chain(others).collect()),
        };
        Ok(Term::Bag(if let Some(factor) = factor { Bag::Scaled(Box::new((factor, bag))) } else { bag }, sort))
    }

    pub(super) fn count(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Scalar, Failure> {
        match element.name() {
            "cardinality" => {
                let [bag] = subterms(element)?;
                Ok(Scalar::Cardinality(Box::new(bounded(self.bag(bag, context)?.0, bag)?)))
            }
            "cardinalityof" => {
                let [first, second] = subterms(element)?;
                let (bag, sort) = self.bag(first, context)?;
                let colour = self.scalar(second, Type::Colour(sort), context)?;
                Ok(Scalar::CountOf(Box::new((bounded(bag, first)?, colour))))
            }
            _ => Ok(Scalar::Constant(integer(element, "value")?)),
        }
    }

    pub(super) fn arithmetic(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Scalar, Failure> {
        let operation = match element.name() {
            "addition" => Operation::Add,
            "subtraction" => Operation::Subtract,
            "mult" => Operation::Multiply,
            "div" => Operation::Divide,
            _ => Operation::Remainder,
        };
        let [left, right] = subterms(element)?;
        let pair = [self.scalar(left, Type::Integer, context)?, self.scalar(right, Type::Integer, context)?];
        Ok(Scalar::Arithmetic(Box::new(pair), operation))
    }

    pub(super) fn logic(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Scalar, Failure> {
        match element.name() {
            "not" => Ok(not(self.truth(subterms::<1>(element)?[0], context)?)),
            "imply" => {
                let [premise, conclusion] = subterms(element)?;
                Ok(Scalar::Or(vec![not(self.truth(premise, context)?), self.truth(conclusion, context)?]))
            }
            "contains" => Ok(Scalar::Contains(self.two_bags(element, context)?)),
            name => {
                let children = all_subterms(element)?;
                if children.is_empty() {
                    return Err(wrong_arity(element, "at least 1", 0).into());
                }
                let parts = children.into_iter().map(|child| self.truth(child, context)).collect::<Result<_, _>>()?;
                Ok(if name == "and" { Scalar::And(parts) } else { Scalar::Or(parts) })
            }
        }
    }

    pub(super) fn comparison(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Scalar, Failure> {
        let (ordering, is_negated) = match element.name() {
            "equality" => (Ordering::Equal, false),
            "inequality" => (Ordering::Equal, true),
            "lessthan" | "lt" | "ltp" => (Ordering::Less, false),
            "greaterthanorequal" | "geq" => (Ordering::Less, true),
            "greaterthan" | "gt" | "gtp" => (Ordering::Greater, false),
            "lessthanorequal" | "leq" => (Ordering::Greater, true),
            _ => return Err(unsupported(element, "a term").into()),
        };
        let [first, second] = subterms(element)?;
        let (left, sorts) = (self.term(first, context)?, &self.declared.sorts);
        let kind = left.kind();
        let holds = match left {
            Term::Colour(_, sort) if ordering.is_ne() && !sorts.is_ordered(sort) => None,
            Term::Colour(left, _) | Term::Integer(left) => {
                Some(Scalar::Is(Box::new([left, self.scalar(second, kind, context)?]), ordering))
            }
            Term::Bag(..) if ordering.is_eq() => {
                let (mut one_way, other_way) = (self.two_bags(element, context)?, self.two_bags(element, context)?);
                one_way.reverse();
                Some(Scalar::And(vec![Scalar::Contains(one_way), Scalar::Contains(other_way)]))
            }
            Term::Bag(..) => None,
        };
        let holds = holds.ok_or_else(|| self.mismatch(first, "a value of an ordered sort", kind))?;
        Ok(if is_negated { not(holds) } else { holds })
    }

    fn two_bags(&mut self, element: Element<'a>, context: Context<'_, 'a>) -> Result<Box<[Bag; 2]>, Failure> {
        let [first, second] = subterms(element)?;
        let (left, sort) = self.bag(first, context)?;
        let (right, _) = self.bag(second, Context { wanted: Some(sort), ..context })?;
        Ok(Box::new([bounded(left, first)?, bounded(right, second)?]))
    }
}

fn not(inner: Scalar) -> Scalar {
    Scalar::Not(Box::new(inner))
}
