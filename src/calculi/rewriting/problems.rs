//! The matching problem behind a step, for `inspect`, and what it says about a rule that does not fit.

use super::rule::{Renamed, Rule, renamed};
use super::rule_set::RuleSet;
use crate::calculi::unification::Derivation;
use crate::solve;
use crate::term::{
    self, Constraint, Context, Kind, Problem, Shape, Subst, Term, Var, Vocabulary, apart,
};
use crate::words::list;
use itertools::Itertools;
use std::ops::ControlFlow::Continue;

/// The most renamings of a rule that is not closed, and the effort for each, that `why` spends.
const RENAMINGS: usize = 200;
const EFFORT: u64 = 1_000_000;

type Missing = Vec<(term::Atom, Var)>;

impl RuleSet {
    /// l ≈? t with the rule's conditions. Its variables are kept apart from the term's, and `Rest`
    /// takes what a part of a sum leaves.
    fn problem(&self, rule: &Rule, copy: &Renamed, t: &Term, is_partial: bool) -> Problem {
        let own = &rule.names.vars;
        let new = apart(own, |x| self.facts.names.has_var(x));
        let is_taken = |x| new.contains(&x) || self.facts.names.has_var(x);
        let rest = apart(&[Var::new("Rest")], is_taken)[0];
        let mut rename = Subst::new(own.iter().copied().zip(new.into_iter().map(Term::var)));
        let left = match (rename.apply(&copy.left), t.shape()) {
            (left, Shape::Sum(f, _)) if is_partial => Term::sum(*f, [left, Term::var(rest)]),
            (left, _) => left,
        };
        let conditions =
            copy.context.iter().map(|(a, x)| Constraint::Fresh(a, rename.apply(&Term::var(x))));
        let constraints =
            std::iter::once(Constraint::Equal(left, t.clone())).chain(conditions).collect();
        let atoms = Vocabulary::of(&self.facts.context, [t])
            .atoms
            .into_iter()
            .chain(copy.atoms.iter().copied());
        let assumed = atoms
            .cartesian_product(t.vars().unique().collect_vec())
            .filter(|(a, x)| self.facts.assumes(*a, *x));

        Problem::new(term::System::C, Kind::Match, assumed.collect(), constraints, Vec::new())
            .with_no_tuples(self.facts.no_tuples)
    }

    /// The problems of which `rule` needs one to be solved, at the root of `t`. If it fits, that is the first.
    pub fn problems(&self, rule: &Rule, t: &Term) -> Vec<Problem> {
        let (fit, own) = (self.first(rule, t), rule.names.atoms.iter().copied().collect_vec());
        let in_term = Vocabulary::of(&Context::default(), [t]).atoms;
        let with = |atoms| vec![renamed(&rule.written, &rule.names.atoms, atoms)];
        let copies = match (&rule.closed, &fit) {
            (Some(_), _) => {
                with(apart(&own, |a| self.facts.names.atoms.contains(&a) || in_term.contains(&a)))
            }
            (None, Some(fit)) => with(fit.atoms.clone()),
            (None, None) => rule.renamings(&self.facts, t).take(RENAMINGS).collect(),
        };
        let extents = match (fit, rule.written.left.shape(), t.shape()) {
            (Some(fit), ..) => vec![fit.is_partial],
            (None, Shape::Sum(f, few), Shape::Sum(g, many)) if f == g && few.len() < many.len() => {
                vec![true, false]
            }
            _ => vec![false],
        };
        copies
            .iter()
            .cartesian_product(extents)
            .map(|(copy, is_partial)| self.problem(rule, copy, t, is_partial))
            .collect()
    }

    /// The problem that comes nearest to being solved, with the fewest assumptions that it lacks.
    pub fn nearest(&self, rule: &Rule, t: &Term) -> Option<(Problem, Option<Missing>)> {
        let lacks = |problem: Problem| {
            let mut fewest: Option<Vec<_>> = None;
            solve::within(EFFORT, &problem, |answer| {
                let missing = answer
                    .context
                    .iter()
                    .filter(|(a, x)| !problem.context.contains(*a, *x))
                    .collect_vec();
                fewest = fewest.take().into_iter().chain([missing]).min_by_key(Vec::len);
                Continue(())
            });
            (problem, fewest)
        };
        self.problems(rule, t)
            .into_iter()
            .map(lacks)
            .min_by_key(|(_, fewest)| fewest.as_ref().map_or(usize::MAX, Vec::len))
    }

    /// Why `rule` does not fit `t` at the root.
    pub fn misfit(&self, rule: &Rule, t: &Term) -> String {
        match self.nearest(rule, t) {
            Some((_, Some(missing))) if !missing.is_empty() => {
                format!(
                    "it would with {} in the context, which a step may not add",
                    list(missing.iter().map(|(a, x)| format!("{a}#{x}")), "and")
                )
            }
            Some((_, Some(_))) => {
                "a variable would have to stand for a tuple or an atom of another sort".into()
            }
            nearest => nearest
                .and_then(|(problem, _)| Derivation::clash_in(problem))
                .unwrap_or("its left side does not match".into()),
        }
    }
}
