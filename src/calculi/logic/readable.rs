//! An answer as the student sees it: only the query's variables, and plain names for what was made on the way.

use super::resolve::Resolvent;
use super::{Program, QueryAnswer};
use crate::term::{Answer, Atom, Context, Shape, Term, Var, Vocabulary};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The names that have been given out, in the order in which they were first needed.
pub struct Names<'q> {
    query: &'q Vocabulary,
    vars: FxHashMap<Var, Term>,
    atoms: FxHashMap<Atom, Atom>,
    letters: usize,
}

impl Names<'_> {
    fn atom(atoms: &mut FxHashMap<Atom, Atom>, query: &Vocabulary, a: Atom) -> Atom {
        if query.atoms.contains(&a) {
            return a;
        }
        let stem = a.text().rsplit_once(['_', '$']).map_or(a.text(), |(stem, _)| stem);
        let mut variants =
            (0..).map(|n| if n == 0 { Atom::new(stem) } else { Atom::new(&format!("{stem}{n}")) });
        let is_free = |b: &Atom| !query.atoms.contains(b) && !atoms.values().contains(b);
        let name = atoms.get(&a).copied().or_else(|| variants.find(is_free)).unwrap_or(a);
        *atoms.entry(a).or_insert(name)
    }

    pub fn term(&mut self, t: &Term) -> Term {
        let Self { query, vars, atoms, letters } = self;
        let mut letter = || loop {
            let (letter, round) = (char::from(b'A' + (*letters % 26) as u8), *letters / 26);
            *letters += 1;
            let x =
                Var::new(&if round == 0 { letter.to_string() } else { format!("{letter}{round}") });
            if !query.has_var(x) {
                break Term::var(x);
            }
        };
        t.renamed(&mut |a| Self::atom(atoms, query, a), &mut |x| {
            vars.entry(x).or_insert_with(&mut letter).clone()
        })
    }
}

impl Program {
    pub(super) fn readable(&self, state: &Resolvent) -> (QueryAnswer, Names<'_>) {
        let mut names = Names {
            query: &self.names,
            vars: FxHashMap::default(),
            atoms: FxHashMap::default(),
            letters: 0,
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
