//! Nominal AC-unification with repeated variables: `solve` and the rule `orbit` against the
//! judgements, brute force, the bounded tree and each other.

use super::oracle::{Cover, assert_equivalent, solves};
use super::samples::{after, assert_share, leaves, problem};
use crate::calculi::unification::Derivation;
use crate::generate::Dice;
use crate::halt;
use crate::rules::orbit::group::WITHOUT_SUBGROUPS;
use crate::solve::{self, Ending};
use crate::term::{Answer, Atom, Problem, Symbol, Term, Theory};
use crate::test_hooks;
use crate::tree::Growing;
use crate::workbench::Body;
use itertools::Itertools;
use std::cell::Cell;
use std::ops::ControlFlow;

const CASES: u64 = 160;
/// A problem with more answers than this is passed over, to keep the test quick.
const MAX_ANSWERS: usize = 60;
/// Likewise one whose answers take more than this to compare: that is AC-matching on long sums.
const EFFORT: u64 = 400_000;

/// An equation with X under two permutations, and at random more.
fn text(seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let parts = [
        "X",
        "Y",
        "Y",
        "Y",
        "(a b).Y",
        "(b c).Y",
        "a",
        "b",
        "c",
        "h(Y)",
        "h(a)",
        "h((a b).Y)",
        "(Y * a)",
        "(a * b)",
        "([a]Y)",
        "(Y & a)",
        "P",
        "(a b).P",
    ];
    // A variable on the right makes a solution likelier.
    let mut side = |first: &str| {
        let parts = if first != "X" && dice.percent(60) { &parts[1..6] } else { &parts[..] };
        (0..1 + dice.below(5) / 4)
            .fold(first.to_string(), |sum, _| format!("{sum} + {}", dice.pick(parts)))
    };
    let equation =
        format!("{} = {}", side("X"), side(["(a b).X", "(a b).X", "(a b c).X"][seed as usize % 3]));
    let more = [
        "",
        "",
        "",
        "",
        "",
        ", (a b).Y = Y",
        ", c # X",
        ", X & a = Y & b",
        ", Y & X = (a b).Y & X",
        ", [a]X = [b]X",
    ];
    format!(
        "unify {}{equation}{} protect P",
        if dice.percent(15) { "a # Y |- " } else { "" },
        dice.pick(&more)
    )
}

/// An equation with variables both in its sums and inside their arguments, under several permutations.
pub fn tangled(seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let mut leaf = || {
        let pi = dice.pick(&["", "", "(a b).", "(a b).", "(a b c)."]);
        if dice.percent(20) {
            dice.pick(&["a", "b"]).into()
        } else {
            format!("{pi}{}", dice.pick(&["X", "Y", "Y", "W", "W"]))
        }
    };
    let [s, t, u, v] = [(); 4].map(|()| leaf());
    let constants = [
        format!("h({s})"),
        format!("({s} & {t})"),
        format!("({t} * {u})"),
        format!("({u} & {v})"),
        v,
    ];
    let (one, other) = (dice.pick(&constants), dice.pick(&constants));
    let [left, right] = dice.pick(&[
        ["X + Y", "(a b).X"],
        ["X + Y", "(a b c).X"],
        ["X", "(a b).X + Y"],
        ["Y", "X + (a b).X"],
        ["X + (a b).Y", "Y + (a b).X"],
        ["X + (a b).X", "Y + (a b).Y"],
        ["X + X", "(a b).X + Y"],
    ]);
    format!("unify {left} + {one} = {right} + {other}")
}

pub fn first_answers(problem: &Problem, most: usize) -> (Vec<Answer>, Ending) {
    let mut answers = Vec::new();
    let ending = solve::answers(problem, |answer| {
        answers.push(answer);
        if answers.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    (answers, ending)
}

/// The ground solutions that are sums of few small terms.
fn small_solutions(problem: &Problem) -> Vec<Answer> {
    let atoms = ["a", "b", "c"].map(|name| Term::atom(Atom::new(name)));
    let mut parts = atoms.to_vec();
    parts.push(Term::app(Symbol::new("0"), Term::unit()));
    for (f, (theory, _)) in &problem.names.symbols {
        let [a, b, _] = atoms.clone();
        match theory {
            Theory::Free => parts.extend([a, b].map(|t| Term::app(*f, t))),
            Theory::Comm => parts.push(Term::comm(*f, a, b)),
            Theory::Ac if f.text() == "&" => parts.push(Term::sum(*f, [a, b])),
            Theory::Ac => {}
        }
    }
    let sums = |most| {
        (1..=most)
            .flat_map(|n| parts.iter().cloned().combinations_with_replacement(n))
            .map(|args| Term::sum(Symbol::new("+"), args))
            .collect_vec()
    };
    let unknowns = problem.names.vars.iter().filter(|x| !problem.protects(**x));
    let substitutions = unknowns
        .zip([3, 2])
        .map(|(x, most)| sums(most).into_iter().map(|t| (*x, t)))
        .multi_cartesian_product();
    substitutions
        .map(|bindings| Answer { bindings, ..Answer::default() })
        .filter(|candidate| solves(problem, candidate))
        .collect()
}

/// Whether the problem is solvable and has an answer with a fixed-point equation, or else the fault.
fn check(seed: u64) -> Result<Option<(bool, bool)>, String> {
    let text = &text(seed);
    let (plain, orbit) = (problem("ac + &", text), problem("ac + &\nuse orbit", text));
    let (answers, ending) = first_answers(&plain, MAX_ANSWERS + 1);
    if let Some(wrong) = answers.iter().find(|answer| !solves(&plain, answer)) {
        return Err(format!("{wrong} does not solve {text}"));
    }
    match ending {
        Ending::Enough => return Ok(None),
        Ending::Complete => {}
        other => return Err(format!("{text} ends with {other:?}")),
    }
    let grown = |problem, bound| {
        let mut tree = Derivation::new(problem, bound);
        tree.run(0, usize::MAX, 1500);
        tree
    };

    let is_decided = Cell::new(true);
    let covers = |general: &[Answer], specific: &[Answer], whose: &str| {
        let cover = Cover::new(&plain, general);
        let missed = halt::within(EFFORT, || specific.iter().find(|answer| !cover.covers(answer)));
        is_decided.set(is_decided.get() && missed.is_some());
        missed
            .flatten()
            .map_or(Ok(()), |missed| Err(format!("on {text}, only {whose} has {missed}")))
    };
    covers(&answers, &small_solutions(&plain), "brute force")?;
    let (bounded, stepped) = (grown(plain.clone(), Some(1)), grown(orbit, None));
    covers(&answers, &leaves(&bounded), "the bounded tree")?;
    covers(&answers, &leaves(&stepped), "`use orbit`")?;
    if stepped.tally().is_complete() {
        covers(&leaves(&stepped), &answers, "`solve`")?;
    }
    assert_eq!(stepped.tally().cut, 0, "{text}");
    let keeps_a_fixpoint = answers.iter().any(|answer| !answer.fixpoints.is_empty());
    Ok(is_decided.get().then_some((!answers.is_empty(), keeps_a_fixpoint)))
}

#[test]
fn solve_is_sound_and_misses_nothing() {
    let cases = std::env::var("CASES").map_or(CASES, |cases| cases.parse().unwrap());
    let checked = (0..cases)
        .filter_map(|seed| check(seed).unwrap_or_else(|fault| panic!("{fault}")))
        .collect_vec();
    assert_share("are checked in full", checked.len(), cases, 85);
    assert_share(
        "are solvable",
        checked.iter().filter(|(solvable, _)| *solvable).count(),
        cases,
        30,
    );
    assert_share(
        "keep a fixed-point equation",
        checked.iter().filter(|(_, fixed)| *fixed).count(),
        cases,
        15,
    );
}

#[test]
fn without_the_subgroups_it_is_caught() {
    WITHOUT_SUBGROUPS.set(true);
    assert!((0..20).any(|seed| check(seed).is_err_and(|fault| fault.contains("brute force"))));
}

/// The answers, if there are few and they come soon.
fn all_answers(problem: &Problem) -> Option<Vec<Answer>> {
    let (answers, ending) = halt::within(EFFORT, || first_answers(problem, MAX_ANSWERS))?;
    (ending == Ending::Complete).then_some(answers)
}

#[test]
fn no_shortcut_loses_an_answer() {
    let (cases, mut taken) = (400, Vec::new());
    for seed in 0..cases {
        let problem = problem("ac + &", &tangled(seed));
        let (quick, shortcuts) = test_hooks::engines_of(|| all_answers(&problem));
        let long = test_hooks::without(|_| true, || all_answers(&problem));
        if let (Some(quick), Some(long)) = (quick, long) {
            assert_equivalent(&problem, &quick, &long, "the shortcuts and the long way");
            taken.extend(shortcuts);
        }
    }
    for shortcut in [
        "the shadow",
        "the needed splits",
        "an idle split",
        "an equality by fixed points",
        "a family left out",
    ] {
        assert_share(shortcut, taken.iter().filter(|own| **own == shortcut).count(), cases, 2);
    }
}

/// Equations between sums with many needless answers. Either freshness makes rows alike, or the straight
/// branch of `*` has found some of the crossed one's answers, and only some.
fn repetitive(seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let mut leaf =
        |x: &str| format!("{}{x}", dice.pick(&["", "", "(a b).", "(a c).", "(b c).", "(a b c)."]));
    let [x, x2, y, y2, z, w] = ["X", "X", "Y", "Y", "Z", "W"].map(&mut leaf);
    let equations = [
        format!("[a]({x} + {x2}) = [b]({y} + {z})"),
        format!("{x} + {x2} = {y} + {y2}, a # X, {z} & {w} = Z & (a b).W, b # Z"),
        format!("[a](X + Z) = [b](Y + c), {x} + {x2} = {y} + {w}"),
        format!("X * (a b).X = V * X, {x} + {y} = {x2} + {w}"),
        format!("X * (a b).X = V * X, {x} + {x2} = {y} + {y2}"),
    ];
    format!("unify {}", dice.pick(&equations))
}

#[test]
fn leaving_out_needless_subsets_changes_no_list() {
    // The restart goes by a count of the needless answers, so it would come at different places.
    const RESTART: &str = "orbits from the start";
    const SHORTCUT: &str = "subsets left out";
    let (cases, mut compared) = (100, 0);
    for seed in 0..cases {
        let text = repetitive(seed);
        let problem = problem("ac + &", &text);
        let lists = || {
            let all = all_answers(&problem)?;
            let (minimal, ending) = halt::within(EFFORT, || solve::minimal(&problem))?;
            (ending == Ending::Complete).then(|| [all, minimal].map(|list| list.iter().join("\n")))
        };
        let (quick, taken) =
            test_hooks::engines_of(|| test_hooks::without(|name| name == RESTART, lists));
        if quick.is_none() || !taken.contains(&SHORTCUT) {
            continue;
        }
        let long = test_hooks::without(|name| name == RESTART || name == SHORTCUT, lists);
        if long.is_some() {
            assert_eq!(quick, long, "{text}");
            compared += 1;
        }
    }
    assert_share("are compared after subsets were left out", compared, cases, 10);
}

/// Each of these takes hundreds of times the effort without one of the shortcuts.
#[test]
fn small_tangled_problems_end_soon() {
    for equation in [
        "X + (b & (a c).Y) + ((a b).Y * X) = (a c b).Y + (a b c).X + (W * Y)",
        "(a b).X + (a & Z) + ((X + X) * X) = X + ((a b c).X & (a b).Z) + (((a c).X + (a c).Z) * Z)",
        "Y + (b c).Z = (a b).X + h(X) + (a c b).X",
        "(a b).X + Y + W = ((a c).Y & (b c).X) + (Z & (Z * (a b).Y)) + (a b c).X",
        "((a c).X & ((a b).Z + (a b).Z)) + (b c).Z + ((a c b).X & (a b c).W) = \
         Z + ((a b c).X & W) + ((Y + Y) & ((a b c).W * (b c).W))",
        "((a c b).X & W) + (a c b).W + Z = X + (a b).X + ((a c).X & (a b c).Z)",
        "[a](h((b c).Y) + ((a b c).Y * Z)) = [c](h((a c b).Y) + (W * W)), \
         Y + (b c).Y = (a b).X + X + Z",
    ] {
        let problem = problem("ac + &", &format!("unify {equation}"));
        let (answers, ending) = halt::within(3_000_000, || first_answers(&problem, 1000)).unwrap();
        assert_eq!(ending, Ending::Complete, "{equation}");
        assert!(answers.iter().all(|answer| solves(&problem, answer)), "{equation}");
    }
}

#[test]
fn where_stickels_branches_repeat_each_other_the_orbits_take_over() {
    let equation =
        "W + Y + ((a c).Y & ((a b).X + W)) = (a b c).Z + (a b c).X + (Z & ((a b c).Y + (b c).Y))";
    let problem = problem("ac + &", &format!("unify {equation}"));
    // Outside the tests, no subset is left out before the restart.
    let search =
        || test_hooks::without(|name| name == "subsets left out", || first_answers(&problem, 150));
    let ((answers, _), engines) = test_hooks::engines_of(search);
    assert!(engines.contains(&"orbits from the start"));
    assert!(answers.iter().all(|answer| solves(&problem, answer)));
}

/// An answer with a fixed-point equation is missing, and the others cover what freshness makes of it.
#[test]
fn an_answer_that_is_left_out_is_missed_among_many() {
    let opening = "unify (a b).Y + (a b c).X + (Y & c) = (b c).X + (a b c).Z + (b c).Y";
    let (all, _) = solve::minimal(&problem("ac + &", opening));
    let bench = after(&format!("ac + &\n{opening}"));
    let says = |answers: &[Answer]| {
        let kept = bench.clone().run(&format!("answer {}", answers.iter().join(" or "))).unwrap();
        let Body::Answered(found) = kept.reply.body else { panic!("it gives no verdict") };
        found.complete
    };
    assert_eq!((says(&all), says(&all[1..])), (Some(true), Some(false)));
}
