//! The clauses for which new atoms may lose answers.
//!
//! A clause holds for any distinct atoms, but a step tries only new ones. That loses nothing if every
//! atom of the clause is fresh for its head whenever its body holds: any other choice can then be
//! swapped for the new one, and the head stays as it is (after Urban and Cheney).
//!
//! An atom is fresh for a variable if the body says so, or if the variable stands where the program
//! and the query build only terms without atoms, as they do for the types of Fig. 5.
//!
//! Even such a clause loses nothing on a goal that its head cannot fit, whatever its atoms are.

use super::places::Places;
use crate::halt::{self, deep};
use crate::solve::{self, Ending};
use crate::term::{
    Atom, Clause, Constraint, Context, Formula, Name, Problem, Shape, Term, Var, Vocabulary,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow::Break;
use std::rc::Rc;

/// What trying the renamings of one head may take. Past it, the head counts as fitting.
const EFFORT: u64 = 200_000;

/// A clause for which new atoms may lose answers.
pub struct Doubt {
    pub clause: Rc<Clause>,
    pub sentence: &'static str,
}

impl Doubt {
    pub fn bears_on(&self, goal: &Formula) -> bool {
        let (Some(head), Some(t)) = (self.clause.head.application(), goal.application()) else {
            return false;
        };
        self.clause.is_for(goal)
            && symbols_agree(head, t)
            && halt::within(EFFORT, || fits_under_some_renaming(head, t)) != Some(false)
    }
}

/// False if the two have different symbols at some place, which no renaming of atoms can change.
fn symbols_agree(s: &Term, t: &Term) -> bool {
    use Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
    deep(|| match (s.shape(), t.shape()) {
        (Susp(..), _) | (_, Susp(..)) | (Atom(_), Atom(_)) | (Unit, Unit) => true,
        (Pair(s0, s1), Pair(t0, t1)) => symbols_agree(s0, t0) && symbols_agree(s1, t1),
        (Abs(_, s), Abs(_, t)) => symbols_agree(s, t),
        (App(f, s), App(g, t)) => f == g && symbols_agree(s, t),
        (Comm(f, ..), Comm(g, ..)) | (Sum(f, _), Sum(g, _)) => f == g,
        _ => false,
    })
}

/// Tries each way to send the atoms of `head`, one to one, to those of `goal` or to new ones.
fn fits_under_some_renaming(head: &Term, goal: &Term) -> bool {
    let own = Vocabulary::of(&Context::default(), [head]).atoms;
    let new = own.iter().map(Atom::reserved);
    let targets = new.chain(Vocabulary::of(&Context::default(), [goal]).atoms).collect_vec();
    for chosen in targets.into_iter().permutations(own.len()) {
        let renaming: FxHashMap<Atom, Atom> = own.iter().copied().zip(chosen).collect();
        let copy = head.renamed(|a| renaming[&a], |x| Term::var(Var::reserved(x)));
        let equation = vec![Constraint::Equal(copy, goal.clone())];
        let problem = Problem::plain(Context::default(), equation).with_no_tuples(false);
        if solve::within(EFFORT, &problem, |_| Break(())) != Ending::Complete {
            return true;
        }
    }
    false
}

pub fn free_in_head(clause: &Clause) -> Vec<Atom> {
    clause.head.application().map(Term::free_atoms).unwrap_or_default()
}

/// The assumptions that the freshness goals of a body need.
fn asked_by(body: &[Formula]) -> Context {
    let mut asked = Context::default();
    for goal in body {
        if let Formula::Fresh(s, t) = goal
            && let Some(a) = s.free_atoms().first()
        {
            asked.extend(t.needs_to_avoid(*a).into_iter().flatten());
        }
    }
    asked
}

/// Why some atom of clause number `n` may not be fresh for its head.
fn cause(clause: &Clause, n: usize, places: &Places) -> Option<String> {
    let head = clause.head.application()?;
    let asked = asked_by(&clause.body);
    for a in Vocabulary::of(&Context::default(), clause.terms()).atoms {
        let Some(needed) = head.needs_to_avoid(a) else {
            if a.looks_like_a_variable() {
                let x = a.as_variable();
                return Some(format!(
                    "the atom {a} is free in its head. For a variable, write `{x}`"
                ));
            }
            return Some(format!(
                "the atom {a} is free in its head. For a constant, declare `const {a}`"
            ));
        };
        for (b, x) in needed {
            if !asked.contains(b, x) && places.may_hold_an_atom(n, x) {
                return Some(format!("its body does not ask for `{b} # {x}`"));
            }
        }
    }
    None
}

pub fn doubts(clauses: &[Rc<Clause>], places: &Places) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (n, clause) in clauses.iter().enumerate() {
        let Some(cause) = cause(clause, n, places) else { continue };
        let sentence = format!(
            "Answers may be missing. The clause for `{}` was tried with new atoms only, though it \
             holds for any, and {cause}.",
            clause.head
        );
        doubts.push(Doubt { clause: clause.clone(), sentence: crate::term::interned(&sentence) });
    }
    doubts
}
