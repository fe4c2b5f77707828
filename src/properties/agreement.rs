//! The experiment of PV §5, with contexts, protected variables and a random order of moves.

use super::oracle::{assert_equivalent, assert_sound};
use super::samples::{assert_share, c_problem, leaves, random_tree, solved, under_upg};
use crate::generate::Dice;
use crate::solve::{self, Comparable, Ending, Minimal, trace::trace};
use crate::term::Answer;
use itertools::Itertools;

const PROBLEMS: u64 = 2000;

#[test]
fn the_tree_the_recursive_algorithm_the_solver_and_upg_agree() {
    let (mut solvable, mut several, mut branching, mut with_fixpoints, mut plain) = (0, 0, 0, 0, 0);
    for seed in 0..PROBLEMS {
        let problem = c_problem(seed);
        let mut dice = Dice::new(seed);
        let tree = random_tree(&problem, &mut dice);
        let by_tree = leaves(&tree);
        let (by_solver, ending) = solved(&problem);
        let by_trace = trace(&problem);
        assert_eq!((ending, by_trace.ending), (Ending::Complete, Ending::Complete));
        assert_eq!(solve::count(&problem), (by_solver.len(), Ending::Complete));
        for answers in [&by_tree, &by_trace.answers, &by_solver] {
            assert_sound(&problem, answers);
        }
        assert_equivalent(&problem, &by_tree, &by_trace.answers, "the tree and Algorithm 1");
        assert_equivalent(&problem, &by_tree, &by_solver, "the tree and the solver");

        if let Some(upg) = under_upg(&problem) {
            let expected =
                by_tree.iter().cloned().map(Answer::with_fixpoints_as_freshness).collect_vec();
            for by_upg in
                [leaves(&random_tree(&upg, &mut dice)), solved(&upg).0, trace(&upg).answers]
            {
                assert!(by_upg.len() <= 1 && by_upg.iter().all(|one| one.fixpoints.is_empty()));
                assert_sound(&upg, &by_upg);
                assert_equivalent(&problem, &expected, &by_upg, "PV and UPG");
            }
            plain += 1;
        }
        solvable += usize::from(!by_tree.is_empty());
        several += usize::from(by_solver.len() > 1);
        branching += usize::from(tree.active().any(|id| tree[id].children().count() > 1));
        with_fixpoints += usize::from(by_tree.iter().any(|answer| !answer.fixpoints.is_empty()));
    }
    assert_share("are solvable", solvable, PROBLEMS, 30);
    assert_share("are unsolvable", PROBLEMS as usize - solvable, PROBLEMS, 20);
    assert_share("branch", branching, PROBLEMS, 30);
    assert_share("have several answers", several, PROBLEMS, 5);
    assert_share("have fixed points", with_fixpoints, PROBLEMS, 10);
    assert_share("suit UPG", plain, PROBLEMS, 20);
}

#[test]
fn a_minimal_set_keeps_every_solution_and_nothing_twice() {
    let mut smaller = 0;
    for seed in 0..PROBLEMS {
        let problem = c_problem(seed);
        let all = trace(&problem).answers;
        let mut minimal = Minimal::new();
        for answer in &all {
            minimal.insert(Comparable::new(answer.clone(), &problem.names.vars, false), ());
        }
        for pair in minimal.kept.iter().permutations(2) {
            assert!(!pair[0].0.subsumes(&pair[1].0), "{problem}");
        }
        let kept = minimal.kept.into_iter().map(|(one, ())| one.answer).collect_vec();
        assert_equivalent(&problem, &all, &kept, "all answers and the minimal ones");
        smaller += usize::from(kept.len() < all.len());
    }
    assert_share("have an answer to drop", smaller, PROBLEMS, 2);
}
