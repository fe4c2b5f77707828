//! An answer that is written as equations, as Prolog prints it.
//!
//! `X = Y, Y = a` is a conjunction, and so says that X is a. The bindings of `{X/Y, Y/a}` act at once.

use super::build::MAX_NESTING;
use super::fault::{Checked, Span, refuse};
use crate::halt::deep;
use crate::term::{MAX_WRITTEN, Shape, Subst, Term, Var, subterms};
use itertools::Itertools;
use rustc_hash::FxHashMap;

struct Solver<'e> {
    equations: FxHashMap<Var, &'e Term>,
    /// `None` while the variable's own term is being solved.
    solved: FxHashMap<Var, Option<Term>>,
}

impl Solver<'_> {
    /// What `x` stands for, unless that leads round a cycle.
    fn solve(&mut self, x: Var) -> Option<Term> {
        let Some(&t) = self.equations.get(&x) else { return Some(Term::var(x)) };
        if let Some(known) = self.solved.get(&x) {
            return known.clone();
        }
        self.solved.insert(x, None);
        let mut bindings = Vec::new();
        for y in t.vars().unique() {
            bindings.push((y, deep(|| self.solve(y))?));
        }
        let image = Subst::new(bindings).apply(t);
        self.solved.insert(x, Some(image.clone()));
        Some(image)
    }
}

fn has_tuple_under_ac(t: &Term) -> bool {
    subterms([t])
        .any(|own| matches!(own.shape(), Shape::Sum(_, all) if all.iter().any(Term::is_pair)))
}

/// The equations with no bound variable left in their terms. With a cycle they stay as they are.
pub(super) fn as_conjunction(equations: &[(Var, Span, Term)]) -> Checked<Vec<(Var, Span, Term)>> {
    let mut solver = Solver { equations: FxHashMap::default(), solved: FxHashMap::default() };
    for (x, _, t) in equations {
        // `Y = X` adds nothing to `X = Y`.
        let earlier = t.as_var().and_then(|y| solver.equations.get(&y));
        if earlier.is_none_or(|image| image.as_var() != Some(*x)) {
            solver.equations.insert(*x, t);
        }
    }
    let mut solved = Vec::new();
    for (x, span, written) in equations {
        let Some(image) = solver.solve(*x).filter(|image| !has_tuple_under_ac(image)) else {
            return Ok(equations.to_vec());
        };
        if image != *written && (image.size() > MAX_WRITTEN || image.depth() as usize > MAX_NESTING)
        {
            return refuse(
                *span,
                format!(
                    "With the other equations put in, `{x}` passes the limit of 1,000,000 symbols \
                     or 10,000 levels."
                ),
            );
        }
        solved.push((*x, *span, image));
    }
    Ok(solved)
}
