//! The verdicts on the next term that a student claims, and on their normal forms.

use super::Reduction;
use super::diagnosis::{self, Bounds};
use super::rule_set::RuleSet;
use super::rule_set::replaced;
use crate::calculi::new_atoms::renamings;
use crate::calculi::slips::differ_only_in_atoms;
use crate::halt;
use crate::mistake::{Mistake, Slip};
use crate::term::{Formula, Term};
use crate::tree::{
    Accepted, AnyTree, Assessment, Calculus, Claim, Ending, Finding, Move, Objection, each_a_child,
};
use std::ops::ControlFlow::{Break, Continue};

/// How many steps beyond a move are looked at, and with what effort, to name a slip.
const AHEAD: usize = 3;
const EFFORT: u64 = 1_000_000;

/// What is wrong if `written` has the shape of the `right` term.
fn on_atoms(written: &Term, right: &Term) -> Option<String> {
    if !differ_only_in_atoms(written, right) {
        return None;
    }
    let free = written.free_atoms();
    Some(match right.free_atoms().into_iter().find(|a| !free.contains(a)) {
        Some(a) => {
            format!("{a} must stay free, and has been captured or lost. Rename the binder first")
        }
        None => "it has the right shape, but an atom or a swapping is not right".into(),
    })
}

impl Reduction {
    /// Up to α, C and AC, and the names of the atoms that the rules have made.
    pub(super) fn is_same(&self, written: &Term, t: &Term) -> bool {
        let set = self.set();
        let known = &set.facts.names.atoms;
        if written.size() != t.size() {
            return false;
        }
        let form = set.form(t);
        set.form(written) == form
            || renamings(written, t, known)
                .any(|pi| set.form(&written.renamed(|a| pi.apply(a), Term::var)) == form)
    }

    /// Whether the rules of `set` lead from `t` to `written` within these bounds.
    pub(super) fn reaches(&self, set: &RuleSet, t: &Term, written: &Term, bounds: Bounds) -> bool {
        let visit =
            &mut |t: &Term, _, _| if self.is_same(written, t) { Break(()) } else { Continue(()) };
        let search = || set.reach(t, bounds.steps, bounds.terms, visit);
        halt::within(bounds.effort, search) == Some(Ending::Enough)
    }

    /// Whether a few steps lead from `t` to `written`.
    fn leads_to(&self, t: &Term, written: &Term, steps: usize) -> bool {
        self.reaches(self.set(), t, written, Bounds { steps, terms: 500, effort: EFFORT })
    }

    /// The mistakes by which one step of `mv`'s rule gives `written`.
    fn mistakes_behind(&self, mv: Move, written: &Term) -> Vec<Mistake> {
        let t = &self.state(self.cursor).term;
        let mut mistakes = Vec::new();
        if self.leads_to(t, written, 1) {
            return mistakes;
        }
        let one_step = Bounds { steps: 1, ..diagnosis::BOUNDS };
        for (rule, mistake, set) in self.buggy_rule_sets() {
            if rule == mv.rule
                && !mistakes.contains(&mistake)
                && self.reaches(&set, t, written, one_step)
            {
                mistakes.push(mistake);
            }
        }
        mistakes
    }

    fn slip(&self, mv: Move, children: &[Term], written: &Term) -> String {
        let t = &self.state(self.cursor).term;
        let (rule, place) = self.calculus().redex(t, mv);
        let results = self.set().all(rule, &place.term, t, children.len()).unwrap_or_default();
        if self.is_same(written, t) {
            return "that is the term as it stands. Write what it becomes".into();
        }
        if results.iter().any(|rewrite| self.is_same(written, &rewrite.result)) {
            return "that is what the redex becomes. Write the whole term, with that in its place"
                .into();
        }
        if self.leads_to(t, written, 1) {
            return format!(
                "that is a step at another redex or by another rule. Subterm {} is `{}`",
                mv.index + 1,
                place.term
            );
        }
        if children.iter().take(4).any(|child| self.leads_to(child, written, AHEAD)) {
            return "that is several steps in one".into();
        }
        if let Some(slip) = children.iter().find_map(|child| on_atoms(written, child)) {
            return slip;
        }
        if replaced(t, &place.path, &rule.written.right) == *written {
            return "the rule's variables stand for what they matched. Put that in their place"
                .into();
        }
        format!(
            "`{}` does not make that of `{}`. Match its left side, put the values into its right \
             side, and leave the rest of the term as it is",
            mv.rule, place.term
        )
    }

    pub(super) fn check_claims(
        &self,
        mv: Move,
        claims: &[Claim],
        room: usize,
    ) -> Result<Accepted, Objection> {
        let Ok(children) = self.calculus().children(self.state(self.cursor), mv, room) else {
            return Err(Objection::TooMany(mv));
        };
        let children: Vec<Term> = children.into_iter().map(|child| child.term).collect();
        let term = |claim: &Claim| match &claim.formulas[..] {
            [Formula::Term(t)] => t.clone(),
            _ => Term::unit(),
        };
        let is_child = |claim: &Claim, n: usize| self.is_same(&term(claim), &children[n]);
        each_a_child(mv, children.len(), claims, &is_child, &|claim| {
            let written = term(claim);
            let mistakes = halt::or_default(|| self.mistakes_behind(mv, &written));
            Slip::of(mistakes, self.slip(mv, &children, &written))
        })
    }

    /// Why `written` is none of the normal `forms`, if it is none.
    fn fault(&self, written: &Term, forms: &[Term], ending: Ending) -> Option<String> {
        if forms.iter().any(|form| self.is_same(written, form)) {
            return None;
        }
        if let Some(redex) = self.set().redexes(written, false, 1).pop() {
            return Some(format!("`{}` can still be rewritten", redex.term));
        }
        let near = forms.iter().find_map(|form| on_atoms(written, form));
        Some(near.unwrap_or_else(|| match ending {
            Ending::Complete => "no rule fits it, but the term does not rewrite to it".into(),
            _ => "no way to it was found before the search met its bound".into(),
        }))
    }

    pub(super) fn assess_forms(&self, written: &[Finding]) -> Assessment {
        let term = |finding: &Finding| match finding {
            Finding::Term(_, t) => t.clone(),
            _ => Term::unit(),
        };
        let mut forms = Vec::new();
        let ending = self.calculus().forms_for_a_verdict(&self.state(0).term, &mut |found| {
            forms.push(term(&found));
            Continue(())
        });
        let answers =
            written.iter().map(|own| (own.clone(), self.fault(&term(own), &forms, ending)));
        let is_missed = |form: &&Term| !written.iter().any(|own| self.is_same(&term(own), form));
        let missed = forms.iter().find(is_missed).map(|form| self.calculus().answer(form));
        Assessment::of_all(answers.collect(), missed, ending, self.presentation().answer)
    }
}
