//! Termination, the solutions that nodes keep, and the bookkeeping of the tree.

use super::samples::{MAX_NODES, assert_share, c_problem, default_tree, random_tree, solved};
use crate::calculi::unification::Derivation;
use crate::generate::Dice;
use crate::generate::exercise::exercise;
use crate::judge::Judge;
use crate::rules::State;
use crate::term::{Answer, Constraint, Shape, Term};
use crate::tree::{AnyTree, Chooser, Growing, Lens, Status};
use itertools::Itertools;

/// |t| as PV counts it: a commutative symbol is applied to a pair.
fn size(t: &Term) -> usize {
    let own = if matches!(t.shape(), Shape::Comm(..)) { 2 } else { 1 };
    own + t.shape().children().map(size).sum::<usize>()
}

/// The measure of PV Theorem 16. As printed it does not fall when `inv` acts on a protected
/// variable, so its third component counts the equations that are not π.X = X for any X.
fn measure(state: &State) -> [usize; 4] {
    let (equations, freshness): (Vec<_>, Vec<_>) =
        state.constraints.iter().partition(|c| c.is_equation());
    let total =
        |constraints: &[&Constraint]| constraints.iter().flat_map(|c| c.terms()).map(size).sum();
    [
        state.constraints.iter().flat_map(Constraint::terms).flat_map(Term::vars).unique().count(),
        total(&equations),
        equations.iter().filter(|c| c.as_fixpoint().is_none()).count(),
        total(&freshness),
    ]
}

#[test]
fn every_move_lowers_the_measure() {
    let mut rules = Vec::new();
    for seed in 0..1000 {
        let problem = c_problem(seed);
        let tree = random_tree(&problem, &mut Dice::new(!seed));
        for id in 1..tree.size() {
            let (parent, step) = tree.made_by(id).unwrap();
            let (before, after) = (measure(tree.state(parent)), measure(tree.state(id)));
            assert!(after < before, "{} takes {before:?} to {after:?} in {problem}", step.mv);
            let shown = tree.measure(id).unwrap().values;
            assert_eq!(shown, after.map(|n| n as u64), "at node {id} of {problem}");
            rules.push(step.mv.rule);
        }
    }
    assert_eq!(rules.iter().unique().count(), 16, "each rule of Figs. 3 and 4 is used");
}

#[test]
fn a_doomed_node_has_no_successful_leaf_below_it() {
    let mut doomed_early = 0;
    for seed in 0..500 {
        let tree = random_tree(&c_problem(seed), &mut Dice::new(seed));
        for id in tree.active() {
            let is_doomed = |id: usize| tree.position(id).doom().is_some();
            match tree[id].status() {
                Status::Success => {
                    assert!(!tree.ancestors(id).any(is_doomed), "{}", tree.problem())
                }
                Status::Failure => assert!(is_doomed(id), "{}", tree.problem()),
                _ => doomed_early += usize::from(is_doomed(id)),
            }
        }
    }
    assert!(doomed_early > 500);
}

#[test]
fn the_tally_stays_true_among_alternatives() {
    for seed in 0..200 {
        let mut dice = Dice::new(seed);
        let mut tree = Derivation::new(c_problem(seed), None);
        for _ in 0..40 {
            let id = dice.below(tree.size());
            tree.goto(id);
            let moves = tree.position(id).moves().collect_vec();
            if !moves.is_empty() {
                tree.expand(id, dice.pick(&moves).into(), Chooser::Hand, MAX_NODES).unwrap();
            }
            let having = |status| tree.active().filter(|id| tree[*id].status() == status).count();
            let tally = tree.tally();
            assert_eq!(
                [tally.nodes, tally.open, tally.successes, tally.failures],
                [
                    tree.active().count(),
                    having(Status::Open),
                    having(Status::Success),
                    having(Status::Failure)
                ]
            );
        }
    }
}

/// PV Def. 12 as it is printed, for a solution that binds each variable to a term of its own.
fn is_solution_of(state: &State, solution: &Answer) -> bool {
    let (mut sigma, mut judge) = (solution.subst(), Judge::new(&solution.context));
    let assumed = state.context.iter().map(|(a, x)| Constraint::assumption(a, x));
    // δ is idempotent, so σ is an instance of it just if δσ ≈ σ.
    let bound =
        state.composed().bindings.into_iter().map(|(x, t)| Constraint::Equal(Term::var(x), t));
    let mut all = assumed.chain(state.constraints.iter().cloned()).chain(bound);
    all.all(|c| judge.holds(&c.map(|t| sigma.apply(t))))
}

#[test]
fn a_node_that_keeps_a_solution_is_open_or_a_success_or_has_a_child_that_keeps_it() {
    let (mut trees, mut with_a_loss) = (0, 0);
    let ac = (0..40).map(|seed| exercise(8, seed));
    for (problem, seed) in (0..700).map(c_problem).chain(ac).zip(0..) {
        let (answers, dice) = (solved(&problem).0, &mut Dice::new(seed));
        if answers.is_empty() {
            continue;
        }
        let solution = dice.pick(&answers).with_fixpoints_as_freshness();
        let mut tree =
            if problem.has_ac { default_tree(&problem) } else { random_tree(&problem, dice) };
        if seed % 3 == 0 {
            tree = Derivation::new(problem.clone(), None);
            tree.run(0, 3, MAX_NODES);
        }
        tree.follow(Some(&solution));
        let keeps = |id: usize| tree.view(id, Lens::Row).keeps;
        let mut ends = Vec::new();
        for id in tree.active() {
            let said = format!("{solution} at node {id} of {problem}");
            assert!(
                problem.has_ac || keeps(id) == is_solution_of(tree.state(id), &solution),
                "{said}"
            );
            assert!(!keeps(id) || tree[id].parent.is_none_or(keeps), "{said}");
            if keeps(id) && !tree[id].children().any(keeps) {
                assert!(matches!(tree[id].status(), Status::Open | Status::Success), "{said}");
                ends.push(id);
            }
        }
        assert!(keeps(0), "{solution} of {problem}");
        assert_eq!(tree.kept_by(), Some(ends), "{solution} of {problem}");
        trees += 1;
        with_a_loss += usize::from(!tree.active().all(keeps));
    }
    assert_share("have a node that does not keep it", with_a_loss, trees, 15);
}

#[test]
fn every_legal_move_has_its_rule_among_those_that_a_student_is_offered() {
    use crate::tree::{AnyTree, Growing};
    for seed in 0..1000 {
        let tree = super::samples::default_tree(&super::samples::c_problem(seed));
        let offered = tree.candidates(0);
        for mv in tree.active().flat_map(|id| tree.legal_moves(id)) {
            assert!(offered.iter().any(|rule| rule.is_of(mv)), "{mv} in {}", tree.problem());
        }
    }
}
