//! What is declared for rewriting and for logic programs, and their lists.

use super::{ARROW, Atom, Context, Formula, Shape, Symbol, Term, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::fmt;

/// ∇ ⊢ l → r (PV §4.5)
#[derive(Clone)]
pub struct RewriteRule {
    pub name: &'static str,
    pub context: Context,
    pub left: Term,
    pub right: Term,
}

/// As `rule` takes it.
impl fmt::Display for RewriteRule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { name, context, left, right } = self;
        let is_arrow = left.symbol().is_some_and(|f| f.text() == ARROW);
        let left = if is_arrow { format!("({left:#})") } else { format!("{left:#}") };
        write!(f, "{name}: {}{left} -> {right:#}", context.before_turnstile())
    }
}

/// H :- G₁, …, Gₙ (UPG §5)
#[derive(Clone)]
pub struct Clause {
    pub head: Formula,
    pub body: Vec<Formula>,
}

impl Clause {
    /// Whether it is a clause for the predicate of `goal`: its name, with its number of arguments.
    pub fn is_for(&self, goal: &Formula) -> bool {
        self.head.predicate() == goal.predicate()
            && self.head.argument_count() == goal.argument_count()
    }

    /// Its head, and then its body.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        std::iter::once(&self.head).chain(&self.body)
    }

    pub fn map(&self, mut change: impl FnMut(&Formula) -> Formula) -> Self {
        Self { head: change(&self.head), body: self.body.iter().map(change).collect() }
    }

    /// Whether the two differ only in the names of their atoms and variables.
    pub fn is_variant(&self, other: &Self) -> bool {
        self.numbered() == other.numbered()
    }

    /// Its text, with each name replaced by the place where it first stands.
    fn numbered(&self) -> String {
        let (mut atoms, mut vars) = (FxHashMap::default(), FxHashMap::default());
        let mut atom = |a| {
            let next = Atom::new(&format!("a{}", atoms.len()));
            *atoms.entry(a).or_insert(next)
        };
        let mut var = |x| {
            let next = Var::new(&format!("X{}", vars.len()));
            Term::var(*vars.entry(x).or_insert(next))
        };
        let mut number = |t: &Term| t.renamed(&mut atom, &mut var);
        self.map(|formula| formula.map(&mut number)).to_string()
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.formulas().flat_map(Formula::terms)
    }
}

/// As `clause` takes it.
impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let neck = if self.body.is_empty() { "" } else { " :- " };
        write!(f, "{:#}{neck}{:#}", self.head, self.body.iter().format(", "))
    }
}

impl Var {
    /// What the `n`th `_` of a clause or a query is called.
    pub fn anonymous(n: usize) -> Self {
        Self::new(&format!("__{n}"))
    }

    pub fn is_anonymous(self) -> bool {
        self.text().starts_with("__")
    }
}

/// The free symbols that lists are made of.
pub const NIL: &str = "[]";
pub const CONS: &str = "::";

impl Term {
    /// Its outermost function symbol.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.shape() {
            Shape::App(f, _) | Shape::Comm(f, ..) | Shape::Sum(f, _) => Some(*f),
            _ => None,
        }
    }

    /// What its outermost symbol is applied to, if that is free.
    pub fn arguments(&self) -> Vec<&Term> {
        match self.shape() {
            Shape::App(_, tuple) if *tuple.shape() != Shape::Unit => tuple.components(),
            _ => Vec::new(),
        }
    }

    fn as_cons(&self) -> Option<(&Term, &Term)> {
        match self.shape() {
            Shape::App(f, argument) if f.text() == CONS => {
                if let Shape::Pair(head, tail) = argument.shape() {
                    Some((head, tail))
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// If it is a list: its items and, unless that is `[]`, what it ends in.
    pub fn as_list(&self) -> Option<(Vec<&Term>, Option<&Term>)> {
        let (mut items, mut rest) = (Vec::new(), self);
        while let Some((head, tail)) = rest.as_cons() {
            items.push(head);
            rest = tail;
        }
        let tail = Some(rest).filter(|rest| rest.symbol().is_none_or(|f| f.text() != NIL));
        (tail.is_none() || !items.is_empty()).then_some((items, tail))
    }
}
