//! An answer as the student sees it: only the query's variables, and plain names for what was made on the way.

use super::resolve::Resolvent;
use super::{Program, QueryAnswer};
use crate::term::{
    Answer, Atom, Context, RESERVED, Shape, Spelling, Supply, Term, Var, Vocabulary,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The names that have been given out, in the order in which they were first needed.
pub struct Names<'q> {
    query: &'q Vocabulary,
    vars: FxHashMap<Var, Term>,
    atoms: FxHashMap<Atom, Atom>,
    capitals: Supply<'static>,
}

const CAPITALS: [&str; 26] = [
    "A", "B", "C", "D", "E", "F", "G", "H", "I", "J", "K", "L", "M", "N", "O", "P", "Q", "R", "S",
    "T", "U", "V", "W", "X", "Y", "Z",
];

/// A clause's atom `a` is `a_3` in the third step, and gets its stem back as far as that is free.
fn plain_atom(a: Atom, given: &mut FxHashMap<Atom, Atom>, query: &Vocabulary) -> Atom {
    if query.atoms.contains(&a) {
        return a;
    }
    if let Some(name) = given.get(&a) {
        return *name;
    }
    let stem = a.text().rsplit_once(['_', RESERVED]).map_or(a.text(), |(stem, _)| stem);
    let is_taken = |b| query.atoms.contains(&b) || given.values().contains(&b);
    let name = Spelling::Rounds(&[stem]).first(is_taken);
    given.insert(a, name);
    name
}

impl Names<'_> {
    pub fn term(&mut self, t: &Term) -> Term {
        let Self { query, vars, atoms, capitals } = self;
        let mut capital = || Term::var(capitals.next(|x| query.has_var(x)));
        t.renamed(
            |a| plain_atom(a, atoms, query),
            |x| vars.entry(x).or_insert_with(&mut capital).clone(),
        )
    }
}

impl Program {
    pub(super) fn readable(&self, state: &Resolvent) -> (QueryAnswer, Names<'_>) {
        let mut names = Names {
            query: &self.names,
            vars: FxHashMap::default(),
            atoms: FxHashMap::default(),
            capitals: Spelling::Rounds(&CAPITALS).supply(),
        };
        let images = self.asked().zip(&state.images).collect_vec();
        // A variable that one of the query's stands for takes that one's name.
        for (x, t) in images.iter().rev() {
            if let Shape::Susp(pi, y) = t.shape()
                && pi.domain().iter().all(|a| self.names.atoms.contains(a))
            {
                names.vars.entry(*y).or_insert(Term::susp(pi.inverse(), *x));
            }
        }
        let bindings = images
            .iter()
            .map(|(x, t)| (*x, names.term(t)))
            .filter(|(x, t)| *t != Term::var(*x))
            .collect();
        // Any other variable on the left of `#` can be a new atom.
        let bears =
            |(s, t): &&(Term, Term)| s.vars().any(|x| names.vars.contains_key(&x) || t.contains(x));
        let waiting = state
            .waiting
            .iter()
            .filter(bears)
            .collect_vec()
            .into_iter()
            .map(|(s, t)| (names.term(s), names.term(t)))
            .unique()
            .collect();
        let mut fixpoints = Vec::new();
        for (pi, x) in
            state.fixpoints.iter().filter(|(_, x)| names.vars.contains_key(x)).collect_vec()
        {
            let [left, right] = [Term::susp(pi.clone(), *x), Term::var(*x)].map(|t| names.term(&t));
            if let (Shape::Susp(pi, y), Shape::Susp(rho, _)) = (left.shape(), right.shape()) {
                fixpoints.push((rho.inverse().after(pi), *y));
            }
        }
        let assumption = |(a, x): (Atom, Var)| {
            let a = if self.names.atoms.contains(&a) { a } else { *names.atoms.get(&a)? };
            names.vars.get(&x)?.needs_to_avoid(a)
        };
        let context: Context = state.context.iter().filter_map(assumption).flatten().collect();
        let answer = Answer { context, bindings, fixpoints, triangular: false };
        (QueryAnswer { unifier: answer.condensed(&self.names), waiting }, names)
    }
}
