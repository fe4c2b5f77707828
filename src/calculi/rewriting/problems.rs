//! The matching problem behind a step, for `inspect`, and what it says about a rule that does not fit.

use super::rule::{Renamed, Rewrite, Rule, renamed};
use super::rule_set::RuleSet;
use crate::calculi::unification::Derivation;
use crate::solve;
use crate::term::{
    Atom, Constraint, Context, Kind, Problem, Shape, Spelling, System, Term, Var, Vocabulary, apart,
};
use crate::words::list;
use itertools::Itertools;
use std::ops::ControlFlow::Continue;

/// The most renamings of a rule that is not closed, and the effort for each, that `why` spends.
const RENAMINGS: usize = 200;
const EFFORT: u64 = 1_000_000;

type Missing = Vec<(Atom, Var)>;

impl RuleSet {
    /// l ≈? t with the rule's conditions. Its variables are kept apart from the term's, and `Rest`
    /// takes what a part of a sum leaves.
    fn problem(&self, rule: &Rule, copy: &Renamed, t: &Term, is_partial: bool) -> Problem {
        let new = apart(&rule.names.vars, |x| self.facts.names.has_var(x));
        let mut left = copy.with_variables(&rule.names.vars, &new).left;
        if is_partial && let Shape::Sum(f, _) = t.shape() {
            let is_taken = |x| new.contains(&x) || self.facts.names.has_var(x);
            left = Term::sum(*f, [left, Term::var(Spelling::Primed("Rest").first(is_taken))]);
        }
        let mut constraints = vec![Constraint::Equal(left, t.clone())];
        for (a, x) in copy.context.iter() {
            let place = rule.names.vars.binary_search(&x).unwrap_or_default();
            constraints.push(Constraint::assumption(a, new[place]));
        }
        let mut atoms = Vocabulary::of(&self.facts.context, [t]).atoms;
        atoms.extend(&copy.atoms);
        let mut assumed = Context::default();
        for x in t.vars().unique() {
            assumed.extend(atoms.iter().filter(|a| self.facts.assumes(**a, x)).map(|a| (*a, x)));
        }
        Problem::new(System::C, Kind::Match, assumed, constraints, Vec::new())
            .with_no_tuples(self.facts.no_tuples)
    }

    /// The renamings of its atoms with which `rule` is tried on `t`, in names that can be typed.
    fn copies(&self, rule: &Rule, t: &Term, fit: Option<&Rewrite>) -> Vec<Renamed> {
        let atoms = match (&rule.closed, fit) {
            (None, None) => return rule.renamings(&self.facts, t).take(RENAMINGS).collect(),
            (None, Some(fit)) => fit.atoms.clone(),
            (Some(_), _) => {
                let in_term = Vocabulary::of(&Context::default(), [t]).atoms;
                let own = rule.names.atoms.iter().copied().collect_vec();
                apart(&own, |a| self.facts.names.atoms.contains(&a) || in_term.contains(&a))
            }
        };
        vec![renamed(&rule.written, &rule.names.atoms, atoms)]
    }

    /// The problems of which `rule` needs one to be solved, at the root of `t`. If it fits, that is the first.
    fn problems(&self, rule: &Rule, t: &Term) -> Vec<Problem> {
        let fit = self.first(rule, t);
        let partial_or_not = match (&fit, rule.written.left.shape(), t.shape()) {
            (Some(fit), ..) => vec![fit.is_partial],
            (None, Shape::Sum(f, few), Shape::Sum(g, many)) if f == g && few.len() < many.len() => {
                vec![true, false]
            }
            _ => vec![false],
        };
        let mut problems = Vec::new();
        for copy in self.copies(rule, t, fit.as_ref()) {
            for is_partial in &partial_or_not {
                problems.push(self.problem(rule, &copy, t, *is_partial));
            }
        }
        problems
    }

    /// The problem that comes nearest to being solved, with the fewest assumptions that it lacks.
    pub fn nearest(&self, rule: &Rule, t: &Term) -> Option<(Problem, Option<Missing>)> {
        let problems = self.problems(rule, t).into_iter();
        let tried = problems.map(|problem| (fewest_missing(&problem), problem));
        let (missing, problem) =
            tried.min_by_key(|(missing, _)| missing.as_ref().map_or(usize::MAX, Vec::len))?;
        Some((problem, missing))
    }

    /// Why `rule` does not fit `t` at the root.
    pub fn misfit(&self, rule: &Rule, t: &Term) -> String {
        let no_match = "its left side does not match".to_string();
        match self.nearest(rule, t) {
            None => no_match,
            Some((problem, None)) => Derivation::clash_in(problem).unwrap_or(no_match),
            Some((_, Some(missing))) if missing.is_empty() => {
                "a variable would have to stand for a tuple or an atom of another sort".into()
            }
            Some((_, Some(missing))) => {
                let missing = list(missing.iter().map(|(a, x)| format!("{a}#{x}")), "and");
                format!("it would with {missing} in the context, which a step may not add")
            }
        }
    }
}

/// The fewest assumptions that an answer adds to the context, if there is an answer.
fn fewest_missing(problem: &Problem) -> Option<Missing> {
    let mut fewest: Option<Missing> = None;
    solve::within(EFFORT, problem, |answer| {
        let mut missing = answer.context.iter().collect_vec();
        missing.retain(|(a, x)| !problem.context.contains(*a, *x));
        if fewest.as_ref().is_none_or(|fewest| missing.len() < fewest.len()) {
            fewest = Some(missing);
        }
        Continue(())
    });
    fewest
}
