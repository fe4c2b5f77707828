//! The clauses for which new atoms may lose answers.
//!
//! A clause holds for any distinct atoms, but a step tries only new ones. That loses nothing if every
//! atom of the clause is fresh for its head whenever its body holds: any other choice can then be
//! swapped for the new one, and the head stays as it is (after Urban and Cheney).
//!
//! An atom is fresh for a variable if the body says so, or if the variable stands where the program
//! and the query build only terms without atoms, as they do for the types of Fig. 5.

use super::places::Places;
use crate::term::{Atom, Clause, Context, Formula, Vocabulary};
use std::rc::Rc;

/// A clause for which new atoms may lose answers.
pub struct Doubt {
    clause: Rc<Clause>,
    pub sentence: &'static str,
}

impl Doubt {
    pub fn bears_on(&self, goal: &Formula) -> bool {
        self.clause.is_for(goal)
    }
}

pub fn free_in_head(clause: &Clause) -> Option<Atom> {
    clause.head.application()?.free_atoms().first().copied()
}

/// The assumptions that the freshness goals of a body come to.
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
    let (head, asked) = (clause.head.application()?, asked_by(&clause.body));
    for a in Vocabulary::of(&Context::default(), clause.terms()).atoms {
        let Some(needed) = head.needs_to_avoid(a) else {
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
        doubts.push(Doubt { clause: clause.clone(), sentence: ustr::ustr(&sentence).as_str() });
    }
    doubts
}
