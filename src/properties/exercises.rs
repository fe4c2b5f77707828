//! `exercise`.

use super::samples::{assert_share, default_tree};
use crate::generate::exercise::{LEVELS, exercise};
use crate::halt;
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
            let mut steps = tree.steps().map(|(_, step)| step);
            assert!(steps.any(|step| step.mv.rule == rule), "{problem} needs no {rule}");
            assert!(tree.size() <= 24 && problem.to_string().len() <= 80, "{problem} is large");
            solvable += usize::from(tree.tally().successes > 0);
        }
        let distinct = problems.iter().map(ToString::to_string).unique().count();
        assert_share("are distinct", distinct, SEEDS, 90);
        assert_share("are solvable", solvable, SEEDS, 50);
        assert_share("are unsolvable", SEEDS as usize - solvable, SEEDS, 10);
    }
}
