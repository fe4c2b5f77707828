//! Rewriting against a de Bruijn evaluator, against the judgements, and against itself.

use super::lambda::Lambda;
use super::samples::{after, assert_share};
use crate::generate::Dice;
use crate::judge::Judge;
use crate::term::{Answer, Constraint, Term};
use crate::test_hooks;
use crate::tree::Finding;
use crate::workbench::{Body, Workbench};
use itertools::Itertools;

pub const LAMBDA: &str = "rule beta: app(lam([a]Y), X) -> sub([a]Y, X)
rule var: sub([a]var(a), X) -> X
rule gc: a # Y |- sub([a]Y, X) -> Y
rule app: sub([a]app(Y, Z), X) -> app(sub([a]Y, X), sub([a]Z, X))
rule lam: b # X |- sub([a]lam([b]Y), X) -> lam([b]sub([a]Y, X))";

/// The answers of the last of `commands`, and whether they are complete.
fn findings(bench: &Workbench, commands: &str) -> (Vec<Finding>, bool) {
    let mut bench = bench.clone();
    let kept = commands.lines().map(|command| bench.run(command).unwrap()).last().unwrap();
    let Body::Answers { complete, .. } = kept.reply.body else {
        panic!("{commands} lists no answers")
    };
    (kept.answers.into_iter().map(|listed| listed.answer).collect(), complete)
}

pub fn answers(bench: &Workbench, commands: &str) -> (Vec<Answer>, bool) {
    let (found, complete) = findings(bench, commands);
    (found.iter().map(|own| own.substitution().unwrap().clone()).collect(), complete)
}

pub fn terms(bench: &Workbench, commands: &str) -> Vec<Term> {
    let term = |found| match found {
        Finding::Term(_, t) => t,
        other => panic!("{other} is no term"),
    };
    findings(bench, commands).0.into_iter().map(term).collect()
}

#[test]
fn explicit_substitution_normalises_as_a_de_bruijn_evaluator_does() {
    let (bench, mut reducible) = (after(LAMBDA), 0);
    for seed in 0..600 {
        let mut dice = Dice::new(seed);
        let t = Lambda::random(&mut dice, 6 + seed as usize % 10, 0);
        if t.principal_type().is_some() {
            let opening = format!("rewrite {}", t.written(&mut dice, &mut Vec::new()));
            for way in ["solve first 1", "set strategy innermost\nsolve first 1", "run\nanswers"] {
                let found = terms(&bench, &format!("{opening}\n{way}"));
                assert_eq!(
                    found.iter().map(|t| Lambda::read(t, &mut Vec::new())).collect_vec(),
                    [t.normal()],
                    "{opening}\n{way}"
                );
            }
            reducible += usize::from(t.normal() != t);
        }
    }
    assert_share("are typable and have a redex", reducible, 600, 15);
}

/// Most of these terms reduce in too many ways for the search to reach the end of any.
#[test]
fn solve_lists_the_normal_form_of_every_typable_term() {
    let (bench, mut typable, mut by_strategy) = (after(LAMBDA), 0, 0);
    let two = Lambda::numeral(2);
    let random =
        (0..120).map(|seed| Lambda::random(&mut Dice::new(seed), 4 + seed as usize % 8, 0));
    for t in random.chain([Lambda::App(two.clone().into(), two.into())]) {
        if t.principal_type().is_none() {
            continue;
        }
        let opening = format!("rewrite {}", t.written(&mut Dice::new(0), &mut Vec::new()));
        let (found, engines) =
            test_hooks::engines_of(|| terms(&bench, &format!("{opening}\nsolve")));
        let found = found.iter().map(|t| Lambda::read(t, &mut Vec::new())).collect_vec();
        assert_eq!(found, [t.normal()], "{opening}");
        typable += 1;
        by_strategy += usize::from(engines.contains(&"the strategy, ahead of the search"));
    }
    assert_share("are typable", typable, 120, 40);
    assert!(by_strategy >= 2, "only {by_strategy} searches were large");
}

#[test]
fn a_lazy_strategy_does_not_wait_for_the_eager_machine() {
    let stream =
        "rule hd: hd(X :: T) -> X\nrule tl: tl(X :: T) -> T\nrule from: from(N) -> N :: from(s(N))";
    for (commands, normal) in [
        ("rule k: k(X, Y) -> X\nrule w: w(X) -> w(X)\nrewrite k(a, w(b))".to_string(), "a"),
        (format!("{stream}\nrewrite hd(tl(from(0)))"), "s(0)"),
    ] {
        let (found, engines) = test_hooks::engines_of(|| terms(&after(&commands), "solve first 1"));
        assert_eq!((found[0].to_string().as_str(), engines), (normal, vec![]));
    }
    // Here the outermost way doubles its work at each level, and the machine ends it.
    let doubling = "rule both: d(X) -> p(X, X)\nrule p: p(0, 0) -> 0";
    let opening = format!("rewrite {}0{}", "d(".repeat(40), ")".repeat(40));
    let bench = after(&format!("{doubling}\n{opening}"));
    let (found, engines) = test_hooks::engines_of(|| terms(&bench, "solve first 1"));
    assert_eq!((found[0].to_string().as_str(), engines), ("0", vec!["the machine of rewriting"]));
}

const MIXED: &str = "ac +
rule nil: X + X -> 0
rule absorb: X * h(X) -> X
rule drop: a # X |- all([a]X) -> X
rule out: a # P |- P * all([a]Q) -> all([a](P * Q))
rule pick: h(X + k(Y)) -> k(X)
rule either: k(X * Y) -> X
rule apart: k(p(a, b)) -> p(b, b)";

/// Two spellings of one term.
fn spellings(dice: &mut Dice, size: usize, bound: &[[String; 2]]) -> [String; 2] {
    let free = ["c", "d"].map(|a| [a.to_string(), a.to_string()]);
    let mut atom = || dice.pick(&[bound, &free].concat());
    if size <= 1 {
        let (a, b) = (atom(), atom());
        return [0, 1].map(|n| format!("p({}, {})", a[n], b[n]));
    }
    match dice.pick(&["+", "+", "*", "*", "h", "k", "all", "all"]) {
        "all" => {
            let names = ["u", "v"].map(|stem| format!("{stem}{}", bound.len()));
            let body = spellings(dice, size - 1, &[bound, std::slice::from_ref(&names)].concat());
            [0, 1].map(|n| format!("all([{}]{})", names[n], body[n]))
        }
        f @ ("h" | "k") => spellings(dice, size - 1, bound).map(|t| format!("{f}({t})")),
        f => {
            let one = spellings(dice, size / 2, bound);
            let other =
                if dice.percent(30) { one.clone() } else { spellings(dice, size / 2, bound) };
            [format!("({} {f} {})", one[0], other[0]), format!("({} {f} {})", other[1], one[1])]
        }
    }
}

#[test]
fn equivalent_terms_have_the_same_normal_forms_in_the_tree_and_in_solve() {
    let (bench, context, mut several) = (after(MIXED), Default::default(), 0);
    let mut judge = Judge::new(&context);
    for seed in 0..150 {
        let [one, other] = spellings(&mut Dice::new(seed), 4 + seed as usize % 5, &[])
            .map(|t| format!("rewrite {t}"));
        let all = terms(&bench, &format!("{one}\nsolve"));
        assert!(findings(&bench, &format!("{one}\nsolve")).1, "{one}");
        let mut times_in_all = |t: &Term| {
            all.iter().filter(|s| judge.holds(&Constraint::Equal((*s).clone(), t.clone()))).count()
        };
        for way in [
            format!("{other}\nsolve"),
            format!("{one}\nrun all\nanswers"),
            format!("{other}\nrun\nrun all\nanswers"),
        ] {
            let found = terms(&bench, &way);
            assert!(
                found.len() == all.len() && found.iter().all(|t| times_in_all(t) == 1),
                "{way}: {found:?} and {all:?}"
            );
        }
        for strategy in ["outermost", "innermost"] {
            let [quick, stepped] = ["solve first 1", "run\nanswers"]
                .map(|way| terms(&bench, &format!("set strategy {strategy}\n{one}\n{way}")));
            assert!(times_in_all(&quick[0]) == 1 && times_in_all(&stepped[0]) == 1, "{one}");
            assert_eq!(quick[0], stepped[0], "{strategy}: {one}");
        }
        several += usize::from(all.len() > 1);
    }
    assert_share("have several normal forms", several, 150, 4);
}

#[test]
fn the_machine_gives_the_normal_form_that_stepping_does() {
    let bench = after(
        "set strategy innermost\nrule r1: f(X, X) -> g(X)\nrule r2: f(g(X), Y) -> f(X, \
         h(Y))\nrule r3: h(h(X)) -> X\nrule r4: g(0) -> 1\nrule r5: g(X) -> h(X)",
    );
    fn term(dice: &mut Dice, size: usize) -> String {
        match dice.pick(&["f", "f", "g", "h"]) {
            _ if size == 0 => dice.pick(&["0", "1", "a", "Z"]).into(),
            "f" => format!("f({}, {})", term(dice, size / 2), term(dice, size / 2)),
            f => format!("{f}({})", term(dice, size - 1)),
        }
    }
    for seed in 0..200 {
        let opening = format!("rewrite {}", term(&mut Dice::new(seed), 5));
        let (quick, engines) =
            test_hooks::engines_of(|| terms(&bench, &format!("{opening}\nsolve first 1")));
        assert_eq!(engines, ["the machine of rewriting"], "{opening}");
        assert_eq!(quick, terms(&bench, &format!("{opening}\nrun\nanswers")), "{opening}");
    }
}
