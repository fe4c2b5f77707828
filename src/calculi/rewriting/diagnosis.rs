//! Finds the mistakes behind a wrong term. A buggy rule here is one of the student's own rules
//! without one of its freshness conditions.

use super::Reduction;
use super::rule_set::RuleSet;
use crate::halt;
use crate::mistake::{Diagnosis, Mistake};
use crate::term::{Atom, RewriteRule, Shape, Term, Var, subterms};
use crate::tree::Finding;
use itertools::Itertools;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

/// How deep a search goes, how many terms it looks at, and its effort.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub steps: usize,
    pub terms: usize,
    pub effort: u64,
}

/// For each search of a diagnosis.
pub(super) const BOUNDS: Bounds = Bounds { steps: 40, terms: 400, effort: 300_000 };
/// The most conditions that are left out in turn.
const CONDITIONS: usize = 12;

/// A condition a # X keeps a from being captured if the rule puts X under a binder of a.
fn mistake_in_dropping(rule: &RewriteRule, a: Atom, x: Var) -> Mistake {
    let is_under_binder = subterms([&rule.right])
        .any(|t| matches!(t.shape(), Shape::Abs(b, body) if a == *b && body.contains(x)));
    if is_under_binder { Mistake::Capture } else { Mistake::SideConditionForgotten }
}

impl Reduction {
    /// Each set of rules in which one rule lacks one condition, with that rule's name and the mistake.
    pub(super) fn buggy_rule_sets(&self) -> Vec<(&'static str, Mistake, RuleSet)> {
        let rules = self.set().rules.iter().map(|rule| rule.written.clone()).collect_vec();
        let mut sets = Vec::new();
        for (place, rule) in rules.iter().enumerate() {
            for (a, x) in rule.context.iter().take(CONDITIONS - sets.len()) {
                let context =
                    rule.context.iter().filter(|condition| *condition != (a, x)).collect();
                let mut buggy = rules.clone();
                buggy[place] = Rc::new(RewriteRule { context, ..RewriteRule::clone(rule) });
                let start = &self.state(0).term;
                if let Ok(set) = RuleSet::new(
                    RuleSet::prepare(&buggy),
                    &self.set().facts.context,
                    &[start],
                    None,
                ) {
                    sets.push((rule.name, mistake_in_dropping(rule, a, x), set));
                }
            }
        }
        sets
    }

    pub(super) fn diagnose_forms(&self, written: &[Finding]) -> Vec<Diagnosis> {
        let start = &self.state(0).term;
        let mut found = Vec::new();
        let mut are_all_right = !written.is_empty();
        for finding in written.iter().take(4) {
            let Finding::Term(_, t) = finding else { continue };
            if self.reaches(self.set(), start, t, BOUNDS) {
                if let Some(redex) = self.set().redexes(t, false, 1).pop() {
                    found.push(Diagnosis::at(Mistake::StoppedEarly, None, redex.term));
                    are_all_right = false;
                }
                continue;
            }
            are_all_right = false;
            for (rule, mistake, set) in self.buggy_rule_sets() {
                if self.reaches(&set, start, t, BOUNDS) {
                    found.push(Diagnosis::at(
                        mistake,
                        Some(rule.into()),
                        self.first_wrong_redex(&set, rule),
                    ));
                }
            }
        }
        if are_all_right {
            found.push(Diagnosis::new(Mistake::NormalFormMissed));
        }
        found.into_iter().unique_by(|diagnosis| diagnosis.mistake).collect()
    }

    /// The first subterm, on the way from the start, of which the `buggy` rule makes what the right
    /// one does not.
    fn first_wrong_redex(&self, buggy: &RuleSet, name: &str) -> Term {
        let mut found = self.state(0).term.clone();
        let results = |set: &RuleSet, redex: &Term| -> Vec<Term> {
            let rule = set.rules.iter().find(|rule| rule.written.name == name);
            let all = rule.and_then(|rule| set.all(rule, redex, redex, 50)).unwrap_or_default();
            all.into_iter().map(|rewrite| rewrite.result).collect()
        };
        let visit = &mut |t: &Term, _, _| {
            for place in buggy.redexes(t, false, 50) {
                let right = results(self.set(), &place.term);
                let is_wrong = |made: &Term| !right.iter().any(|result| self.is_same(made, result));
                if results(buggy, &place.term).iter().any(is_wrong) {
                    found = place.term;
                    return Break(());
                }
            }
            Continue(())
        };
        let Bounds { steps, terms, effort } = BOUNDS;
        halt::within(effort, || self.set().reach(&self.state(0).term, steps, terms, visit));
        found
    }
}
