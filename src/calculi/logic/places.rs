//! What can stand at each place in the terms of a program.
//!
//! Places that a step might unify with each other form one class, so a class knows all that the
//! program and the query build at any of its places.

use crate::halt::deep;
use crate::term::{Clause, Formula, Shape, Symbol, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Default)]
struct Class {
    merged_into: Option<usize>,
    has_atom: bool,
    has_tuple: bool,
    /// Whether anything but a variable stands here.
    is_built: bool,
    /// The halves of a pair, and the body of an abstraction.
    parts: [Option<usize>; 3],
    /// The arguments of the symbols that stand here.
    arguments: Vec<usize>,
}

#[derive(Default)]
pub struct Places {
    classes: Vec<Class>,
    of_symbol: FxHashMap<Symbol, usize>,
    /// By the number of the clause. The query comes last.
    of_var: FxHashMap<(usize, Var), usize>,
    /// Each predicate that is called, with its number of arguments.
    calls: FxHashSet<(Symbol, usize)>,
    /// How many are above the current term. A variable under a binder may hold its atom.
    binders: usize,
}

impl Places {
    pub fn new(clauses: &[Rc<Clause>], query: &[Formula]) -> Self {
        let mut places = Self::default();
        for (n, clause) in clauses.iter().enumerate() {
            for formula in clause.formulas() {
                places.add_formula(n, formula);
            }
        }
        for goal in query {
            places.add_formula(clauses.len(), goal);
        }
        places
    }

    fn find(&self, mut class: usize) -> usize {
        while let Some(kept) = self.classes[class].merged_into {
            class = kept;
        }
        class
    }

    fn class(&mut self, class: usize) -> &mut Class {
        let kept = self.find(class);
        &mut self.classes[kept]
    }

    fn merge(&mut self, one: usize, other: usize) {
        let mut todo = vec![(one, other)];
        while let Some((one, other)) = todo.pop() {
            let one = self.find(one);
            let other = self.find(other);
            let kept = one.min(other);
            let gone = one.max(other);
            if kept == gone {
                continue;
            }
            let forwarding = Class { merged_into: Some(kept), ..Class::default() };
            let gone = std::mem::replace(&mut self.classes[gone], forwarding);
            let kept = &mut self.classes[kept];
            kept.has_atom |= gone.has_atom;
            kept.has_tuple |= gone.has_tuple;
            kept.is_built |= gone.is_built;
            kept.arguments.extend(gone.arguments);
            for (own, part) in kept.parts.iter_mut().zip(gone.parts) {
                todo.extend(own.zip(part));
                *own = own.or(part);
            }
        }
    }

    /// Gives the class of the place at which `t` stands in clause number `clause`.
    fn add_term(&mut self, clause: usize, t: &Term) -> usize {
        let new = self.classes.len();
        if let Shape::Susp(_, x) = t.shape() {
            let own = *self.of_var.entry((clause, *x)).or_insert(new);
            self.classes.push(Class::default());
            self.class(own).has_atom |= self.binders > 0;
            return own;
        }
        self.classes.push(Class { is_built: true, ..Class::default() });

        let is_binder = usize::from(matches!(t.shape(), Shape::Abs(..)));
        self.binders += is_binder;
        let mut parts = Vec::new();
        for part in t.shape().children() {
            parts.push(deep(|| self.add_term(clause, part)));
        }
        self.binders -= is_binder;

        let class = &mut self.classes[new];
        match t.shape() {
            Shape::Susp(..) => {}
            Shape::Atom(_) => class.has_atom = true,
            Shape::Unit => class.has_tuple = true,
            Shape::Pair(..) => {
                class.has_tuple = true;
                class.parts = [Some(parts[0]), Some(parts[1]), None];
            }
            Shape::Abs(..) => class.parts[2] = Some(parts[0]),
            Shape::App(f, _) | Shape::Comm(f, ..) | Shape::Sum(f, _) => {
                let argument = *self.of_symbol.entry(*f).or_insert(parts[0]);
                class.arguments.push(argument);
                // A variable under an AC symbol may take a part of the sum.
                if let Shape::Sum(..) = t.shape() {
                    parts.push(new);
                }
                for part in parts {
                    self.merge(argument, part);
                }
            }
        }
        new
    }

    fn add_formula(&mut self, clause: usize, formula: &Formula) {
        let sides: Vec<usize> = formula.terms().map(|t| self.add_term(clause, t)).collect();
        match formula {
            Formula::Equal(..) => self.merge(sides[0], sides[1]),
            Formula::Fresh(..) => self.class(sides[0]).has_atom = true,
            Formula::Call(t, count) => self.calls.extend(t.symbol().map(|p| (p, *count))),
            Formula::Term(_) => {}
        }
    }

    /// Whether what X stands for in clause number `clause` may hold an atom. Where nothing is
    /// built, anything may stand.
    pub fn may_hold_an_atom(&self, clause: usize, x: Var) -> bool {
        let mut todo = vec![self.of_var[&(clause, x)]];
        let mut seen = FxHashSet::default();
        while let Some(class) = todo.pop() {
            let class = self.find(class);
            let Class { has_atom, is_built, parts, arguments, .. } = &self.classes[class];
            if *has_atom || !is_built {
                return true;
            }
            if seen.insert(class) {
                todo.extend(parts.iter().flatten().chain(arguments));
            }
        }
        false
    }

    pub fn may_end_a_goal_in_a_tuple(&self) -> bool {
        for &(p, count) in self.calls.iter().filter(|(_, count)| *count > 0) {
            let mut last = self.find(self.of_symbol[&p]);
            for _ in 1..count {
                last = self.find(self.classes[last].parts[1].unwrap_or(last));
            }
            if self.classes[last].has_tuple {
                return true;
            }
        }
        false
    }
}
