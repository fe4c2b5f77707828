//! An answer as the student sees it: only the query's variables, and plain names for what was made on the way.

use super::resolvent::Resolvent;
use super::{Program, QueryAnswer};
use crate::term::{
    Answer, Atom, Constraint, Context, Perm, RESERVED, Shape, Spelling, Supply, Term, Var,
    Vocabulary,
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

impl Names<'_> {
    /// The goals that wait and affect the answer. Any other variable on the left of `#` can be a
    /// new atom.
    fn waiting(&mut self, state: &Resolvent) -> Vec<(Term, Term)> {
        let mut bearing = state.waiting.clone();
        bearing.retain(|(s, t)| s.vars().any(|x| self.vars.contains_key(&x) || t.contains(x)));
        bearing.iter().map(|(s, t)| (self.term(s), self.term(t))).unique().collect()
    }

    /// The fixed-point equations on the variables that have a name.
    fn fixpoints(&mut self, state: &Resolvent) -> Vec<(Perm, Var)> {
        let mut fixpoints = Vec::new();
        for (pi, x) in &state.fixpoints {
            if self.vars.contains_key(x) {
                fixpoints.extend(Constraint::fixpoint(pi, *x).map(|t| self.term(t)).inverted());
            }
        }
        fixpoints
    }

    /// The assumptions whose atom and variable both have a name.
    fn context(&self, state: &Resolvent) -> Context {
        let mut context = Context::default();
        for (a, x) in state.context.iter() {
            let a = if self.query.atoms.contains(&a) { Some(&a) } else { self.atoms.get(&a) };
            if let (Some(a), Some(t)) = (a, self.vars.get(&x)) {
                context.extend(t.needs_to_avoid(*a).unwrap_or_default());
            }
        }
        context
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
        let mut bindings = Vec::new();
        for (x, t) in images {
            let image = names.term(t);
            if image != Term::var(x) {
                bindings.push((x, image));
            }
        }
        let waiting = names.waiting(state);
        let fixpoints = names.fixpoints(state);
        let answer =
            Answer { context: names.context(state), bindings, fixpoints, triangular: false };
        (QueryAnswer { unifier: answer.condensed(&self.names), waiting }, names)
    }
}
