//! `exercise` and `claim`.

use super::samples::{assert_share, c_problem, default_tree, random_tree};
use crate::generate::Dice;
use crate::halt;
use crate::syntax::Claim;
use crate::teach::claim;
use crate::teach::exercise::{LEVELS, exercise};
use crate::term::Constraint;
use itertools::Itertools;

#[test]
fn exercises_are_small_varied_and_sometimes_unsolvable() {
    const SEEDS: u64 = 40;
    let needed = ["inst", "#var", "ab", "inst", "C", "inv", "fp", "AC"];
    for (level, rule) in (1..=LEVELS.len()).zip(needed) {
        let drawn = (0..SEEDS).map(|seed| halt::within(20_000_000, || exercise(level, seed)));
        let problems = drawn.map(|problem| problem.expect("the search is short")).collect_vec();
        let mut solvable = 0;
        for problem in &problems {
            let tree = default_tree(problem);
            let mut steps = tree.active().filter_map(|id| tree[id].active_step());
            assert!(steps.any(|step| step.the.rule.is(rule)), "{problem} needs no {rule}");
            assert!(tree.size() <= 24 && problem.to_string().len() <= 80, "{problem} is large");
            solvable += usize::from(tree.tally().successes > 0);
        }
        let distinct = problems.iter().map(ToString::to_string).unique().count();
        assert_share("are distinct", distinct, SEEDS, 90);
        assert_share("are solvable", solvable, SEEDS, 50);
        assert_share("are unsolvable", SEEDS as usize - solvable, SEEDS, 10);
    }
}

#[test]
fn a_claim_is_accepted_in_any_order_and_refused_if_something_new_is_left_out() {
    for seed in 0..300 {
        let mut dice = Dice::new(seed);
        let tree = random_tree(&c_problem(seed), &mut dice);
        for id in 1..tree.size() {
            let (parent, step) = tree.made_by(id).unwrap();
            let position = tree.position(parent);
            let children = position.yields(step.the, 2).unwrap();
            let made = children[id - step.children.start].clone();
            let assumed = made.assumptions.iter().map(|(a, x)| Constraint::assumption(*a, *x));
            let mut written = Claim {
                constraints: made
                    .constraints
                    .into_iter()
                    .chain(made.rechecked)
                    .chain(assumed)
                    .collect(),
                bindings: made.binding.into_iter().collect(),
                unevaluated: false,
            };
            dice.shuffle(&mut written.constraints);
            let verdict = |claim: &Claim| claim::check(position, step.the, &children, claim);
            assert_eq!(verdict(&written), Ok(()), "{} in {}", step.the, tree.problem());

            let grew = tree[id].state.constraints.len() >= position.state.constraints.len();
            if grew || !written.bindings.is_empty() {
                assert!(verdict(&Claim::default()).is_err(), "{} in {}", step.the, tree.problem());
            }
        }
    }
}
