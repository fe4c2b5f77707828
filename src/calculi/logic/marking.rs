//! The verdicts on the next goals that a student claims, and on their answers to a query.
//!
//! Both are compared by matching, so the names of new variables do not count.

use super::minimal::{Compared, subsumes};
use super::resolvent::Resolvent;
use super::{Logic, QueryAnswer, Resolution};
use crate::calculi::new_atoms::renamings;
use crate::halt;
use crate::mistake::Slip;
use crate::solve::Comparable;
use crate::term::{
    Answer, Atom, Context, Formula, Name, Perm, Shape, Subst, Symbol, Term, Var, Vocabulary,
};
use crate::tree::{
    Accepted, Assessment, Calculus, Claim, Ending, Finding, GivenNames, Move, Objection,
    each_a_child,
};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};

/// What one search for a verdict may take, and how many symbols of answers it looks at: in all, and
/// once it has found one that the student missed.
const EFFORT: u64 = 10_000_000;
const SYMBOLS: u64 = 20_000;
const AFTER_A_MISS: u64 = 1000;

/// A list of goals as one term. The sides of an equation may be in either order.
fn as_term(goals: &[Formula]) -> Term {
    let mut list = Term::unit();
    for goal in goals.iter().rev() {
        let own = match goal.clone() {
            Formula::Term(t) | Formula::Call(t, _) => t,
            Formula::Equal(s, t) => Term::comm(Symbol::new("="), s, t),
            Formula::Fresh(s, t) => Term::app(Symbol::new("#"), Term::pair(s, t)),
        };
        list = Term::app(Symbol::new(","), Term::pair(own, list));
    }
    list
}

/// How what was written is related to the right goals.
enum Likeness {
    None,
    MoreGeneral,
    /// The same, but for these names.
    Same(GivenNames),
}

/// One child of the move that is claimed.
struct Step<'a> {
    parent: &'a Resolvent,
    child: &'a Resolvent,
    /// The names that the node had before the step.
    old: &'a Vocabulary,
}

impl Step<'_> {
    /// An old variable keeps its name. One of the first goal may also take that of its partner.
    fn likeness(&self, written: &[Formula], right: &[Formula]) -> Likeness {
        let written = as_term(written);
        let right = as_term(right);
        let whole = Var::reserved("goals");
        let is_unified = |x: Var| self.parent.goals[0].terms().any(|t| t.contains(x));
        let mut vars = self.old.vars.clone();
        vars.retain(|x| written.contains(*x) || (right.contains(*x) && !is_unified(*x)));
        let mut sigma = Subst::new(self.child.unifier.iter().cloned());
        let mut bindings = vars.iter().map(|x| (*x, sigma.apply(&Term::var(*x)))).collect_vec();
        bindings.push((whole, right.clone()));
        bindings.sort_by_key(|(x, _)| *x);
        vars.push(whole);
        let context = self.child.context.clone();
        let fixpoints = self.child.fixpoints.clone();
        let ours = Comparable::new(
            Answer { context, bindings, fixpoints, triangular: false },
            &vars,
            false,
        );

        let mut best = Likeness::None;
        for pi in renamings(&written, &right, &self.old.atoms) {
            let bindings = vec![(whole, written.renamed(|a| pi.apply(a), Term::var))];
            let theirs = Comparable::new(Answer { bindings, ..Answer::default() }, &vars, false);
            if let Some(lambda) = theirs.instantiation(&ours, |own| only_renames(own, &theirs)) {
                let variables = lambda.into_iter().filter(|(x, _)| !x.is_anonymous()).collect();
                return Likeness::Same(GivenNames { variables, atoms: pi });
            }
            if theirs.subsumes(&ours) {
                best = Likeness::MoreGeneral;
            }
        }
        best
    }

    fn is(&self, written: &[Formula]) -> bool {
        self.names_in(written).is_some()
    }

    /// The student's names, if these are its goals. Those that wait may be written after the others.
    fn names_in(&self, written: &[Formula]) -> Option<GivenNames> {
        let mut goals = self.child.goals.clone();
        // Prolog's `true` is no goal at all.
        if let [only] = written
            && only.predicate().is_some_and(|p| p.text() == "true")
            && goals.is_empty()
        {
            return Some(GivenNames::default());
        }
        if written.len() > goals.len() {
            goals.extend(
                self.child.waiting.iter().map(|(s, t)| Formula::Fresh(s.clone(), t.clone())),
            );
        }
        match self.likeness(written, &goals) {
            Likeness::Same(names) => Some(names),
            _ => None,
        }
    }

    fn slip(&self, written: &[Formula]) -> String {
        let goals = &self.child.goals;
        let body = &goals[..goals.len() + 1 - self.parent.goals.len()];
        let heads = |goals: &[Formula]| goals.iter().map(Formula::predicate).collect_vec();
        if written == self.parent.goals {
            return "those are the goals as they stand. Write what they become".into();
        }
        if written.len() == body.len() && written.len() < goals.len() {
            return "the later goals are still to be shown. Write them too, under the unifier"
                .into();
        }
        if written.len() != goals.len() {
            let what = if written.len() < goals.len() { "is missing" } else { "is too many" };
            return format!("a goal {what}. The clause's body takes the place of the first goal");
        }
        if heads(written) != heads(goals)
            && heads(written).iter().sorted().eq(heads(goals).iter().sorted())
        {
            return "the order counts: first the clause's body, and then the later goals".into();
        }
        if let Likeness::MoreGeneral = self.likeness(written, goals) {
            return "the unifier has not been applied everywhere. It acts on the body and on the \
                    later goals"
                .into();
        }
        for (n, (own, right)) in written.iter().zip(goals).enumerate() {
            if let Likeness::None =
                self.likeness(std::slice::from_ref(own), std::slice::from_ref(right))
            {
                return format!(
                    "`{own}` is not what goal {} becomes. Unify the head with the first goal, and \
                     give the clause's own variables and atoms names that the node does not have",
                    n + 1
                );
            }
        }
        "your goals do not share their variables and atoms as the step's do".into()
    }
}

/// Whether λ gives the variables of `general` distinct variables.
fn only_renames(lambda: &[(Var, Term)], general: &Comparable) -> bool {
    let mut lambda = Subst::new(lambda.iter().cloned());
    let mut taken = BTreeSet::new();
    for x in general.images().iter().flat_map(Term::vars).unique() {
        match lambda.apply(&Term::var(x)).shape() {
            Shape::Susp(_, y) if taken.insert(*y) => {}
            _ => return false,
        }
    }
    true
}

impl QueryAnswer {
    /// All of it in one term, for finding its atoms.
    fn whole(&self) -> Term {
        let Answer { context, bindings, .. } = &self.unifier;
        let mut parts = bindings.iter().map(|(_, t)| t.clone()).collect_vec();
        parts.extend(self.waiting.iter().flat_map(|(s, t)| [s.clone(), t.clone()]));
        parts.extend(context.iter().map(|(a, x)| Term::pair(Term::atom(a), Term::var(x))));
        Term::tuple(parts.into_iter())
    }

    fn with_atoms(&self, pi: &Perm) -> Self {
        let rename = |t: &Term| t.renamed(|a| pi.apply(a), Term::var);
        let Answer { context, bindings, fixpoints, .. } = &self.unifier;
        let conjugate = |rho: &Perm| pi.after(rho).after(&pi.inverse());
        let unifier = Answer {
            context: context.iter().map(|(a, x)| (pi.apply(a), x)).collect(),
            bindings: bindings.iter().map(|(x, t)| (*x, rename(t))).collect(),
            fixpoints: fixpoints.iter().map(|(rho, x)| (conjugate(rho), *x)).collect(),
            triangular: false,
        };
        Self {
            unifier,
            waiting: self.waiting.iter().map(|(s, t)| (rename(s), rename(t))).collect(),
        }
    }
}

impl Resolution {
    pub(super) fn check_claims(
        &self,
        mv: Move,
        claims: &[Claim],
        room: usize,
    ) -> Result<Accepted, Objection> {
        let parent = self.state(self.cursor);
        let Ok(children) = self.calculus().children(parent, mv, room) else {
            return Err(Objection::TooMany(mv));
        };
        let mut old = Vocabulary::of(&parent.context, parent.terms());
        old.atoms.extend(&self.program().names.atoms);
        // Each `_` that the student writes is a new variable.
        old.vars.retain(|x| !x.is_anonymous());
        let step = |child| Step { parent, child, old: &old };
        let slip = |claim: &Claim| {
            for other in self.program().fitting(parent).filter(|other| *other != mv).take(20) {
                let others = self.calculus().children(parent, other, 20).unwrap_or_default();
                if others.iter().any(|child| Step { parent, child, old: &old }.is(&claim.formulas))
                {
                    return "that is what another clause yields".into();
                }
            }
            let is_claimed =
                |child: &Resolvent| Step { parent, child, old: &old }.is(&claim.formulas);
            let mistakes = halt::or_default(|| self.program().mistakes_in(parent, mv, &is_claimed));
            Slip::of(mistakes, step(&children[0]).slip(&claim.formulas))
        };
        let is_child = |claim: &Claim, n: usize| step(&children[n]).is(&claim.formulas);
        let accepted = each_a_child(mv, children.len(), claims, &is_child, &slip)?;
        let names = step(&children[accepted.child]).names_in(&claims[0].formulas);
        Ok(Accepted { names: names.unwrap_or_default(), ..accepted })
    }

    /// The answers in Prolog's order and, if that search does not end, the shortest. Neither is
    /// under a bound of the student's, which could hide some.
    fn gathered(&self, written: &[Compared]) -> (Vec<Compared>, Ending) {
        let mut all = Vec::new();
        let mut seen = FxHashSet::default();
        let mut ending = Ending::Cut;
        for deepening in [false, true] {
            let logic = Logic { bound: None, deepening, ..self.calculus().clone() };
            let mut room = SYMBOLS + written.iter().map(|(own, _)| 4 * own.size()).sum::<u64>();
            let mut take = |answer: QueryAnswer| {
                room = room.saturating_sub(1 + answer.unifier.size());
                if seen.insert(Finding::from(answer.clone())) {
                    let answer = self.program().compared(answer);
                    if !written.iter().any(|own| self.covers(own, &answer)) {
                        room = room.min(AFTER_A_MISS);
                    }
                    all.push(answer);
                }
                if room > 0 { Continue(()) } else { Break(()) }
            };
            let search = || logic.solve(self.state(0), &mut take);
            ending = halt::within(EFFORT, search).map_or(Ending::Cut, Ending::for_verdict);
            if matches!(ending, Ending::Complete | Ending::Unsure(_)) {
                break;
            }
        }
        (all, ending)
    }

    /// Whether `instance` is one of `general`, for some names of the latter's new atoms.
    pub(super) fn covers(&self, general: &Compared, instance: &Compared) -> bool {
        let known: &BTreeSet<Atom> = &self.program().names.atoms;
        subsumes(general, instance)
            || renamings(&general.1.whole(), &instance.1.whole(), known).any(|pi| {
                !pi.is_id()
                    && subsumes(&self.program().compared(general.1.with_atoms(&pi)), instance)
            })
    }

    /// A student's answer, with what the query assumes and need not be written again.
    pub(super) fn as_meant(&self, finding: &Finding) -> QueryAnswer {
        let mut unifier = finding.substitution().cloned().unwrap_or_default();
        if !self.program().commutes {
            unifier = unifier.with_fixpoints_as_freshness();
        }
        let assumed =
            self.program().context.iter().filter(|(_, x)| unifier.image(*x) == Term::var(*x));
        let assumed: Context = assumed.collect();
        unifier.context.extend(assumed.iter());
        let mut waiting = Vec::new();
        for condition in finding.conditions() {
            if let Formula::Fresh(s, t) = condition {
                waiting.push((s, t));
            }
        }
        QueryAnswer { unifier, waiting }
    }

    /// Why the student's answer is an instance of none that was `found`, if it is of none.
    fn fault(&self, own: &Compared, found: &[Compared], ending: Ending) -> Option<String> {
        let bound = own.1.unifier.bindings.iter().map(|(x, _)| *x);
        if let Some(x) = bound.into_iter().find(|x| !self.program().names.has_var(*x)) {
            return Some(format!("the query has no variable {x}"));
        }
        if found.iter().any(|answer| self.covers(answer, own)) {
            return None;
        }
        Some(match ending {
            _ if found.iter().any(|answer| self.covers(own, answer)) => {
                "it is too general. An answer says what each variable must be, and what is assumed"
                    .into()
            }
            Ending::Complete => "it does not follow from the clauses".into(),
            _ => "no derivation of it was found, though the search was not complete".into(),
        })
    }

    pub(super) fn assess_answers(&self, written: &[Finding]) -> Assessment {
        let meant =
            written.iter().map(|own| self.program().compared(self.as_meant(own))).collect_vec();
        let (found, ending) = self.gathered(&meant);
        let mut answers = Vec::new();
        let mut right = Vec::new();
        for (finding, own) in written.iter().zip(meant) {
            let fault = self.fault(&own, &found, ending);
            if fault.is_none() {
                right.push(own);
            }
            answers.push((finding.clone(), fault));
        }
        let missed = found.iter().find(|answer| !right.iter().any(|own| self.covers(own, answer)));
        Assessment::of_all(
            answers,
            missed.map(|(_, answer)| answer.clone().into()),
            ending,
            "answer",
        )
    }
}
