//! `exercise`.

use super::samples::{after, assert_share, default_tree};
use crate::calculi::buggy_rules::sparing_binders;
use crate::generate::exercise::{LEVELS, exercise};
use crate::halt;
use crate::syntax::Topic;
use crate::workbench::{Body, Question, Workbench};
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

const DRILLS: [&str; 7] =
    ["swapping", "permutations", "judgements", "contexts", "solutions", "rewriting", "queries"];

/// The right answer comes from `solve` or from the calculator, and is then marked as a student's.
#[test]
fn drills_are_small_and_varied_and_a_careless_answer_to_each_is_wrong() {
    const SEEDS: u64 = 30;
    for name in DRILLS {
        let mut seen = Vec::new();
        for seed in 0..SEEDS {
            let bench = after(&format!("exercise {name} seed {seed}"));
            let question = bench.record.openings.last().unwrap().question.to_string();
            assert!(question.len() <= 90, "{question}");
            let is_right = |answer: &str| {
                let kept = bench.clone().run(&format!("answer {answer}")).expect(answer);
                matches!(kept.reply.body, Body::Answered(found) if found.is_right)
            };
            let found = bench.clone().run("solve").expect(&question).answers;
            let found = found.iter().map(|listed| listed.answer.to_string()).collect_vec();
            let (right, careless) = match (bench.posed(), name, &found[..]) {
                (Some(posed @ Question::Eval(own)), ..) => {
                    let (pi, t) = own.permuted.as_ref().unwrap();
                    let other = own.other_order.clone().unwrap_or(pi.inverse());
                    let careless =
                        if name == "swapping" { sparing_binders(pi, t) } else { t.permute(&other) };
                    (posed.result().to_string(), format!("{careless:#}"))
                }
                (_, "judgements", []) => ("fails".into(), "holds".into()),
                (_, "judgements", _) => ("holds".into(), "fails".into()),
                (_, "solutions", [by_freshness, other, ..]) => {
                    (other.clone(), by_freshness.clone())
                }
                (_, "queries", [first, ..]) => (found.join(" or "), first.clone()),
                (_, "rewriting", [only]) => (only.clone(), "none".into()),
                (_, "contexts", _) => {
                    let plain = question.split_once("|- ").unwrap().1;
                    let careless =
                        after(&format!("unify {plain}")).run("solve").ok().unwrap().answers[0]
                            .answer
                            .to_string();
                    (found.first().cloned().unwrap_or("none".into()), careless)
                }
                _ => panic!("{question} has the answers {found:?}"),
            };
            assert!(is_right(&right) && !is_right(&careless), "{question}: {right}, {careless}");
            seen.push(question);
        }
        assert_share("are distinct", seen.iter().unique().count(), SEEDS, 55);
    }
}

#[test]
fn what_is_drawn_for_a_person_takes_work_and_mostly_has_a_solution() {
    const DRAWS: u64 = 30;
    let mut bench = Workbench::new(7);
    for level in [4, 8] {
        let mut solvable = 0;
        for _ in 0..DRAWS {
            let tree =
                default_tree(&exercise(level, bench.worthwhile_seed(Topic::Level(level), false)));
            assert!(tree.steps().count() >= 4);
            solvable += usize::from(tree.tally().successes > 0);
        }
        assert_share("are solvable", solvable, DRAWS, 65);
    }
}
