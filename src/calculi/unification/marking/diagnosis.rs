//! Finds the mistakes that lead to exactly a student's wrong answer (van der Hoek and others,
//! arXiv 2507.13651): the problem is solved with each buggy rule, and the results are compared.
//!
//! The student's order of moves is not known, so several are tried. Nothing depends on a clock.

use super::assess::{as_meant, assess, fault};
use super::buggy_run::{Bug, Run};
use crate::calculi::buggy_rules::{BUGGY_RULES, Step};
use crate::calculi::unification::Named;
use crate::fixpoint::Materials;
use crate::halt;
use crate::mistake::{Chances, Diagnosis, Mistake};
use crate::solve::{self, Comparable, Ending};
use crate::term::Side;
use crate::term::{Answer, Constraint, Problem, Shape, Signature, Term, subterms};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::ControlFlow::Continue;
use std::rc::Rc;

/// How many orders of moves are always tried, and how many while none has explained the answer.
const FIRST_ORDERS: u64 = 3;
const MOST_ORDERS: u64 = 12;
const EFFORT: u64 = 2_000_000;
/// In symbols. Nobody works a larger problem on paper.
const LARGEST_PROBLEM: u64 = 200;

struct Comparison<'p> {
    problem: &'p Problem,
    materials: Materials,
    written: Vec<Comparable>,
    /// Many runs end in the same answers.
    known: FxHashMap<Vec<Answer>, bool>,
}

fn covers(general: &[Comparable], instances: &[Comparable]) -> bool {
    instances.iter().all(|instance| general.iter().any(|one| one.subsumes(instance)))
}

impl Comparison<'_> {
    fn comparable(&self, answer: &Answer) -> Comparable {
        Comparable::of(self.problem, as_meant(answer, self.problem, &self.materials))
    }

    /// Whether `answers` mean what the student wrote.
    fn agrees(&mut self, answers: Vec<Answer>) -> bool {
        if answers.is_empty() || self.written.is_empty() {
            return answers.is_empty() && self.written.is_empty();
        }
        if let Some(known) = self.known.get(&answers) {
            return *known;
        }
        let found: Vec<Comparable> = answers.iter().map(|answer| self.comparable(answer)).collect();
        let agrees = covers(&found, &self.written) && covers(&self.written, &found);
        self.known.insert(answers, agrees);
        agrees
    }

    /// Whether the student has given solutions only, and an instance of each most general one.
    fn is_too_special(&self) -> bool {
        if self.written.iter().any(|written| fault(self.problem, &written.answer).is_some()) {
            return false;
        }
        let mut right = Vec::new();
        let ending = solve::answers(self.problem, |answer| {
            right.push(self.comparable(&answer));
            Continue(())
        });
        let has_an_instance =
            |general: &Comparable| self.written.iter().any(|written| general.subsumes(written));
        ending == Ending::Complete && !right.is_empty() && right.iter().all(has_an_instance)
    }
}

/// A binding whose term still has a variable that another binding replaces, if applying the
/// bindings to one another makes the whole answer right.
fn not_composed(problem: &Problem, written: &[&Answer]) -> Option<Diagnosis> {
    let mut first = None;
    let mut composed = Vec::new();
    for &answer in written {
        let has_bound = |t: &Term| t.vars().any(|y| answer.image(y) != Term::var(y));
        first = first.or(answer.bindings.iter().find(|(_, t)| has_bound(t)));
        let mut whole = answer.clone();
        for _ in 0..answer.bindings.len().min(12) {
            let mut sigma = answer.subst();
            for (_, t) in &mut whole.bindings {
                *t = sigma.apply(t);
            }
        }
        if whole.bindings.iter().any(|(_, t)| has_bound(t)) {
            return None;
        }
        composed.push(whole);
    }
    let (x, t) = first?;
    let is_right = assess(problem, &composed.iter().collect::<Vec<_>>(), &|_| true).is_right;
    if is_right {
        Some(Diagnosis::at(Mistake::NotComposed, None, format!("{x} ↦ {t}")))
    } else {
        None
    }
}

/// For each mistake that explains the answer, in how many orders of moves it does.
type Votes = BTreeMap<Mistake, (usize, Diagnosis)>;

fn try_order(problem: &Rc<Problem>, order: u64, comparison: &mut Comparison, votes: &mut Votes) {
    let mut explaining = Vec::new();
    for bug in BUGGY_RULES.iter().map(Bug::Rule).chain([Bug::BindingNotApplied]) {
        if explaining.contains(&bug.mistake()) || !may_apply(bug.mistake(), problem) {
            continue;
        }
        let found = Chances::try_each(|chances| {
            let run = Run::of(problem, bug, order, chances)?;
            run.diagnosis.filter(|_| comparison.agrees(run.answers))
        });
        if let Some(diagnosis) = found {
            explaining.push(bug.mistake());
            votes.entry(bug.mistake()).or_insert((0, diagnosis)).0 += 1;
        }
    }
}

/// A quick test that spares the runs in which a mistake has no chance.
fn may_apply(mistake: Mistake, problem: &Problem) -> bool {
    use Mistake::*;
    let has = |wanted: fn(&Shape) -> bool| {
        subterms(problem.constraints.iter().flat_map(Constraint::terms)).any(|t| wanted(t.shape()))
    };
    match mistake {
        FreshnessDropped | NoSwap | WrongFreshAtom | BinderNotSwapped | BoundAtomCounted => {
            has(|shape| matches!(shape, Shape::Abs(..)))
        }
        CrossedForgotten | FixedPointAsFreshness => has(|shape| matches!(shape, Shape::Comm(..))),
        ProtectedBound => !problem.all_protected().is_empty(),
        ContextNotRechecked => !problem.context.is_empty(),
        OccursCheckSkipped | ClashIgnored | BindingNotApplied => true,
        _ => !problem.names.atoms.is_empty(),
    }
}

/// The mistakes that explain a wrong answer, the likeliest first.
pub fn diagnose(problem: &Rc<Problem>, written: &[&Answer]) -> Vec<Diagnosis> {
    let size = problem
        .constraints
        .iter()
        .map(Constraint::size)
        .chain(written.iter().map(|answer| answer.size()));
    if size.fold(0, u64::saturating_add) > LARGEST_PROBLEM {
        return Vec::new();
    }
    let materials = Materials::new(problem, &Signature::default());
    let mut comparison =
        Comparison { problem, materials, written: Vec::new(), known: FxHashMap::default() };
    comparison.written = written.iter().map(|answer| comparison.comparable(answer)).collect();

    if let Some(Some(diagnosis)) = halt::within(EFFORT, || not_composed(problem, written)) {
        return vec![diagnosis];
    }
    let is_too_special = halt::within(EFFORT, || comparison.is_too_special()) == Some(true);
    let mut votes = Votes::new();
    halt::within(EFFORT, || {
        for order in 0..MOST_ORDERS {
            if order >= FIRST_ORDERS && (is_too_special || !votes.is_empty()) {
                break;
            }
            try_order(problem, order, &mut comparison, &mut votes);
        }
    });
    let mut ranked: Vec<(usize, Diagnosis)> = votes.into_values().collect();
    ranked.sort_by_key(|(votes, _)| std::cmp::Reverse(*votes));
    let mut found: Vec<Diagnosis> = ranked.into_iter().map(|(_, diagnosis)| diagnosis).collect();
    if is_too_special {
        found.push(Diagnosis::new(Mistake::NotMostGeneral));
    }
    found
}

/// The mistakes behind an instantiation that is no legal move.
pub fn in_move(named: &Named) -> Vec<Mistake> {
    let mut mistakes = Vec::new();
    if !named.rule.is_some_and(|rule| rule.instantiates()) {
        return mistakes;
    }
    let state = named.tree.state(named.tree.cursor);
    let protected = state.problem.all_protected();
    for (index, redex) in state.constraints.iter().enumerate() {
        if named.constraint.is_some_and(|(own, _)| own != index) {
            continue;
        }
        for (rule, side) in BUGGY_RULES.iter().cartesian_product([Side::Left, Side::Right]) {
            let children = rule.apply(Step { redex, side, right: &[] }).unwrap_or_default();
            let Some((x, _)) = children.first().and_then(|child| child.binding.as_ref()) else {
                continue;
            };
            let fits = rule.mistake != Mistake::ProtectedBound || protected.contains(x);
            if fits && !mistakes.contains(&rule.mistake) {
                mistakes.push(rule.mistake);
            }
        }
    }
    mistakes
}
