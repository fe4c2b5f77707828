//! The clauses for which new atoms may lose answers.
//!
//! A clause holds for any distinct atoms, but a step tries only new ones. That loses nothing if every
//! atom of the clause is fresh for its head whenever its body holds: any other choice can then be
//! swapped for the new one, and the head stays as it is (after Urban and Cheney).
//!
//! An atom is fresh for a variable if the body says so, or if the variable stands where the program
//! and the query build only terms without atoms, as they do for the types of Fig. 5.

use crate::halt::deep;
use crate::term::{Atom, Clause, Context, Formula, Shape, Symbol, Term, Var, Vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Places in terms that may be unified with each other.
#[derive(Default)]
struct Class {
    merged_into: Option<usize>,
    has_atom: bool,
    is_built: bool,
    /// The halves of a pair, and the body of an abstraction.
    parts: [Option<usize>; 3],
    /// The arguments of the symbols that stand here.
    arguments: Vec<usize>,
}

#[derive(Default)]
struct Classes {
    all: Vec<Class>,
    of_symbol: FxHashMap<Symbol, usize>,
    /// By the number of the clause.
    of_var: FxHashMap<(usize, Var), usize>,
    /// How many are above the term in hand. A variable under a binder may hold its atom.
    binders: usize,
}

impl Classes {
    fn add(&mut self) -> usize {
        self.all.push(Class::default());
        self.all.len() - 1
    }

    fn find(&self, class: usize) -> usize {
        std::iter::successors(Some(class), |class| self.all[*class].merged_into)
            .last()
            .unwrap_or(class)
    }

    fn merge(&mut self, one: usize, other: usize) {
        let mut todo = vec![(one, other)];
        while let Some((one, other)) = todo.pop() {
            let (one, other) = (self.find(one), self.find(other));
            let (kept, gone) = (one.min(other), one.max(other));
            if kept != gone {
                let gone = std::mem::replace(
                    &mut self.all[gone],
                    Class { merged_into: Some(kept), ..Class::default() },
                );
                let kept = &mut self.all[kept];
                kept.has_atom |= gone.has_atom;
                kept.is_built |= gone.is_built;
                kept.arguments.extend(gone.arguments);
                for (own, part) in kept.parts.iter_mut().zip(gone.parts) {
                    todo.extend(own.zip(part));
                    *own = own.or(part);
                }
            }
        }
    }

    fn class(&mut self, clause: usize, t: &Term) -> usize {
        let (new, is_binder) = (self.add(), usize::from(matches!(t.shape(), Shape::Abs(..))));
        self.binders += is_binder;
        let parts: Vec<usize> =
            t.shape().children().map(|part| deep(|| self.class(clause, part))).collect();
        self.binders -= is_binder;
        self.all[new].is_built = true;
        match (t.shape(), t.symbol()) {
            (Shape::Susp(_, x), _) => {
                self.all[new].is_built = false;
                let own = *self.of_var.entry((clause, *x)).or_insert(new);
                let own = self.find(own);
                self.all[own].has_atom |= self.binders > 0;
                return own;
            }
            (Shape::Atom(_), _) => self.all[new].has_atom = true,
            (Shape::Pair(..), _) => self.all[new].parts = [Some(parts[0]), Some(parts[1]), None],
            (Shape::Abs(..), _) => self.all[new].parts[2] = Some(parts[0]),
            (shape, Some(f)) => {
                let argument = *self.of_symbol.entry(f).or_insert(parts[0]);
                self.all[new].arguments.push(argument);
                // A variable under an AC symbol may take a part of the sum.
                let whole = matches!(shape, Shape::Sum(..)).then_some(new);
                parts.into_iter().chain(whole).for_each(|part| self.merge(argument, part));
            }
            _ => {}
        }
        new
    }

    fn note(&mut self, clause: usize, goal: &Formula) {
        let sides: Vec<usize> = goal.terms().map(|t| self.class(clause, t)).collect();
        match goal {
            Formula::Equal(..) => self.merge(sides[0], sides[1]),
            Formula::Fresh(..) => {
                let left = self.find(sides[0]);
                self.all[left].has_atom = true;
            }
            Formula::Term(_) => {}
        }
    }

    /// Where nothing is built, anything may stand.
    fn may_hold_an_atom(&self, class: usize) -> bool {
        let (mut todo, mut seen) = (vec![class], FxHashSet::default());
        while let Some(class) = todo.pop().map(|class| self.find(class)) {
            let Class { has_atom, is_built, parts, arguments, .. } = &self.all[class];
            if *has_atom || !is_built {
                return true;
            }
            if seen.insert(class) {
                todo.extend(parts.iter().flatten().chain(arguments));
            }
        }
        false
    }
}

pub fn free_in_head(clause: &Clause) -> Option<Atom> {
    clause.head.free_atoms().first().copied()
}

/// The predicate of each such clause, with a sentence on it.
pub fn doubts(clauses: &[Rc<Clause>], query: &[Formula]) -> Vec<(Symbol, &'static str)> {
    let mut classes = Classes::default();
    for (n, clause) in clauses.iter().enumerate() {
        classes.class(n, &clause.head);
        clause.body.iter().for_each(|goal| classes.note(n, goal));
    }
    query.iter().for_each(|goal| classes.note(clauses.len(), goal));

    let doubt = |(n, clause): (usize, &Rc<Clause>)| {
        let asked = clause.body.iter().filter_map(|goal| match goal {
            Formula::Fresh(s, t) => t.needs_to_avoid(*s.free_atoms().first()?),
            _ => None,
        });
        let given: Context = asked.flatten().collect();
        let cause = Vocabulary::of(&Context::default(), clause.terms())
            .atoms
            .into_iter()
            .find_map(|a| {
                let Some(needed) = clause.head.needs_to_avoid(a) else {
                    return Some(format!(
                        "the atom {a} is free in its head. For a constant, declare `const {a}`"
                    ));
                };
                let is_open = |(b, x): &(Atom, Var)| {
                    !given.contains(*b, *x) && classes.may_hold_an_atom(classes.of_var[&(n, *x)])
                };
                needed
                    .into_iter()
                    .find(is_open)
                    .map(|(b, x)| format!("its body does not ask for `{b} # {x}`"))
            })?;
        let said = format!(
            "Answers may be missing. The clause for `{}` was tried with new atoms only, though it \
             holds for any, and {cause}.",
            clause.head
        );
        Some((clause.head.symbol()?, ustr::ustr(&said).as_str()))
    };
    clauses.iter().enumerate().filter_map(doubt).collect()
}
