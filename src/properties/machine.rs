//! The machine of rewriting, with C and AC symbols, against the general way and against truth tables.

use super::rewriting::terms;
use super::samples::{after, assert_share};
use crate::generate::Dice;
use crate::workbench::{Body, Listed};
use crate::{halt, test_hooks};
use itertools::Itertools;

const MACHINE: [&str; 1] = ["the machine of rewriting"];

/// `+` and `&` are AC, and `*` is commutative.
fn term(dice: &mut Dice, size: usize, leaves: &[&str]) -> String {
    match dice.pick(&["+", "+", "+", "+", "&", "*", "f", "h"]) {
        _ if size <= 1 => dice.pick(leaves).into(),
        "h" => format!("h({})", term(dice, size - 1, leaves)),
        f => {
            let first = 1 + dice.below(size - 1);
            let (s, t) = (term(dice, first, leaves), term(dice, size - first, leaves));
            if f == "f" { format!("f({s}, {t})") } else { format!("({s} {f} {t})") }
        }
    }
}

fn rule(dice: &mut Dice, number: usize) -> String {
    let size = 2 + dice.below(3);
    let left = term(dice, size, &["X", "X", "Y", "Y", "Z", "0", "1"]);
    let leaves =
        ["X", "Y", "Z"].into_iter().filter(|x| left.contains(x)).chain(["2"]).collect_vec();
    let size = 1 + dice.below(size);
    format!("rule r{number}: {left} -> {}", term(dice, size, &leaves))
}

/// Random rules have many normal forms, so the same one, spelled the same, shows the same steps.
#[test]
fn modulo_c_and_ac_it_makes_the_steps_of_the_strategy() {
    let (cases, mut ended, mut changed) = (1500, 0, 0);
    for seed in 0..cases {
        let mut dice = Dice::new(seed);
        let rules = (0..3).map(|number| rule(&mut dice, number)).join("\n");
        let start = term(&mut dice, 6 + seed as usize % 9, &["0", "0", "1", "1", "a", "V"]);
        let script = format!("ac + &\nset strategy innermost\n{rules}\nrewrite {start}");
        let bench = after(&script);
        let (general, engines) =
            test_hooks::engines_of(|| terms(&bench, "set bound 25\nsolve first 1"));
        assert!(engines.is_empty());
        if !general.is_empty() {
            let (quick, engines) = test_hooks::engines_of(|| terms(&bench, "solve first 1"));
            assert_eq!((quick, engines), (general, MACHINE.into()), "{script}");
            ended += 1;
            changed += usize::from(terms(&bench, "set bound 1\nsolve first 1").is_empty());
        }
    }
    assert_share("end", ended, cases, 60);
    assert_share("take several steps", changed, cases, 25);
}

/// The search for all normal forms shares no code with the machine.
#[test]
fn in_any_order_it_reaches_one_of_the_normal_forms() {
    let (cases, mut compared) = (600, 0);
    for seed in 0..cases {
        let mut dice = Dice::new(seed);
        let rules = (0..3).map(|number| rule(&mut dice, number)).join("\n");
        let start = term(&mut dice, 4 + seed as usize % 5, &["0", "0", "1", "1", "a", "V"]);
        let bench = after(&format!("ac + &\nset strategy any\n{rules}\nrewrite {start}"));
        let mut bounded = bench.clone();
        bounded.run("set bound 8").expect("it is a setting");
        let search = || bounded.run("solve").ok();
        let Some(all) = halt::within(20_000, search).flatten() else { continue };
        if !matches!(all.reply.body, Body::Answers { complete: true, .. }) {
            continue;
        }
        let soon = || halt::within(50_000, || bench.clone().run("solve first 1").ok()).flatten();
        let (kept, engines) = test_hooks::engines_of(soon);
        assert_eq!(engines, MACHINE);
        let Some(found) = kept.as_ref().and_then(|kept| kept.answers.first()) else { continue };
        let is_it = |normal: &Listed| {
            let mut judge = bench.clone();
            judge
                .run(&format!("prove {} = {}", normal.answer, found.answer))
                .expect("they are terms");
            judge.run("expect holds").is_ok()
        };
        assert!(all.answers.iter().any(is_it), "{rules}\n{start} gives {}", found.answer);
        compared += 1;
    }
    assert_share("are compared", compared, cases, 60);
}

#[test]
fn a_cut_search_on_ac_rules_suggests_any_order_once() {
    let advice = |script: &str| {
        let json = crate::Session::new().run(script).expect("it runs").json();
        json.contains("set strategy any` may")
    };
    let endless = "rule r: f(X) + 0 -> f(f(X)) + 0\nrewrite f(a) + 0\nset bound 5\nsolve first 1";
    assert!(advice(&format!("ac +\n{endless}")));
    assert!(!advice(&format!("ac +\nset strategy any\n{endless}")) && !advice(endless));
}

const RING: &str = "const tt ff\nac xor and\nset strategy innermost
rule r0: xor(X, ff) -> X
rule r1: xor(X, X) -> ff
rule r2: and(X, tt) -> X
rule r3: and(X, ff) -> ff
rule r4: and(X, X) -> X
rule r5: and(X, xor(Y, Z)) -> xor(and(X, Y), and(X, Z))
rule r6: imp(X, Y) -> xor(tt, xor(X, and(X, Y)))";

/// A formula in three variables, with its truth table as eight bits.
fn formula(dice: &mut Dice, size: usize) -> (String, u8) {
    if size <= 1 {
        let (name, table) = dice.pick(&[("p", 0xF0), ("q", 0xCC), ("r", 0xAA)]);
        return (name.into(), table);
    }
    let ((s, one), (t, other)) = (formula(dice, size / 2), formula(dice, size - size / 2));
    let (f, table) = dice.pick(&[
        ("xor", one ^ other),
        ("and", one & other),
        ("imp", !one | other),
        ("imp", !one | other),
    ]);
    (format!("{f}({s}, {t})"), table)
}

#[test]
fn a_boolean_ring_rewrites_just_the_tautologies_to_true() {
    let (benches, mut tautologies) =
        ([after(RING), after(&format!("{RING}\nset strategy any"))], 0);
    for (seed, bench) in (0..300).cartesian_product(&benches) {
        let (text, table) = formula(&mut Dice::new(seed), 3 + seed as usize % 12);
        let (found, engines) =
            test_hooks::engines_of(|| terms(bench, &format!("rewrite {text}\nsolve first 1")));
        assert_eq!(engines, MACHINE);
        assert_eq!(found[0].to_string() == "tt()", table == 0xFF, "{text} gives {}", found[0]);
        tautologies += usize::from(table == 0xFF);
    }
    assert_share("are tautologies", tautologies, 600, 8);
}

/// Modulo C these rules have two normal forms, so the innermost way may not stand in for the outermost.
#[test]
fn the_outermost_strategy_keeps_its_own_normal_form_modulo_c() {
    let count = numeral(1200);
    let script = format!(
        "rule down: d(s(N), X) -> d(N, X)\nrule end: d(0, X) -> X\nrule pick: k(X * 1) -> X\n\
         rewrite d({count}, k(1 * 2))"
    );
    let (found, engines) = test_hooks::engines_of(|| terms(&after(&script), "solve first 1"));
    assert_eq!((found[0].to_string().as_str(), engines), ("2", vec![]));
}

fn numeral(n: usize) -> String {
    format!("{}0{}", "s(".repeat(n), ")".repeat(n))
}

/// Whether `solve first 1` gives `normal` on the machine within so much effort.
fn reaches(script: &str, normal: &str, effort: u64) -> bool {
    let bench = after(&format!("set strategy innermost\n{script}"));
    let run = || halt::within(effort, || bench.clone().run("solve first 1").ok()).flatten();
    let (kept, engines) = test_hooks::engines_of(run);
    assert_eq!(engines, MACHINE);
    kept.is_some_and(|kept| kept.answers.iter().any(|listed| listed.answer.to_string() == normal))
}

#[test]
fn shared_terms_are_compared_without_unfolding_them() {
    let rules = "rule d0: d(0, X) -> X\nrule d1: d(s(N), X) -> d(N, p(X, X))\n\
                 rule yes: eq(X, X) -> 1\nrule no: eq(X, Y) -> 0";
    for (leaf, verdict) in [("a", "1"), ("b", "0")] {
        let n = numeral(40);
        let script = format!("{rules}\nrewrite eq(p(d({n}, a), a), p(d({n}, a), {leaf}))");
        assert!(reaches(&script, verdict, 100_000));
    }
}

/// Work that no tick counts is work that Ctrl-C cannot stop.
#[test]
fn long_sums_count_as_effort() {
    let growing = format!(
        "ac +\nrule more: f(s(N), X) -> f(N, X + 0)\nrule end: f(0, X) -> 1\nrewrite f({}, 0)",
        numeral(1000)
    );
    assert!(reaches(&growing, "1", 100_000) && !reaches(&growing, "1", 25_000));
}
