//! Termination, and the bookkeeping of the tree.

use super::samples::{MAX_NODES, c_problem, random_tree};
use crate::calculi::unification::Derivation;
use crate::generate::Dice;
use crate::rules::State;
use crate::term::{Constraint, Shape, Term};
use crate::tree::Growing;
use crate::tree::{Chooser, Status};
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
