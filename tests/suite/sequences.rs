//! Seeded sequences of commands, right and wrong.

use crate::support::{PV27, after, ask};
use nomstep::Session;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::Value;

const OPENINGS: &[&str] = &[
    PV27,
    "unify a # X |- f(X, Y) = f(Y, (a b).Z * c), b # Z protect Z",
    "match X + (a b).X = a + b + c + c",
    "unify X + a = Y + b, [a]X = [b]U",
    "equal [a]f(X, a) = [b]f(X, b)",
    "sat (p q r) (p s t)",
    "exercise 4 seed 2",
    "random seed 3 size 5",
    "rule r: X + X -> 0\nrule s: h([a]Y) -> Y\nrewrite h([b](a + a + b + b))",
    "clause mem(X, X :: _)\nclause mem(X, _ :: T) :- mem(X, T)\nquery mem(Y, [a, [b]b]), c # Y",
    "sheet text \"\\u0025= by hand\\nunify [a]X = [b]Y\\n\\u0025= answer\\nunify X * Y = a * b\"\nproblem 1",
];
/// How many of them are one command, which one `undo` takes back.
const ONE_COMMAND: usize = 8;
const CHANGES: &[&str] = &["ac +", "comm f", "free *", "use upg", "use c", "const c", "reset"];
const OTHERS: &[&str] = &[
    "undo",
    "redo",
    "up",
    "next",
    "hint",
    "why",
    "moves",
    "tree full",
    "answers",
    "trace",
    "dioph",
    "solve",
    "solve minimal",
    "solutions 2",
    "solution 1",
    "verify {X/a}",
    "prove a # [b]X",
    "cycles (a b)",
    "expect solvable",
    "claim 1: nothing",
    "set max-nodes 9",
    "set bound 0",
    "set compose right",
    "sort data exp",
    "arity f : exp -> exp",
    "% a comment",
    "inspect",
    "return",
    "proof",
    "overlaps",
    "run all",
    "problem 2",
    "answer {X/a, Y/b}",
];
const RULES: &[&str] = &[
    "", "", "", "refl", "pair", "app", "C", "AC", "ab", "inst", "var", "inv", "fp", "#var", "r",
    "s", "mem",
];

/// A command that `undo` takes back, if it changes anything.
fn change() -> impl Strategy<Value = String> {
    let apply = (select(RULES), 1..4, select(&["", "", "", "left", "right"][..]));
    prop_oneof![
        2 => select(&OPENINGS[..ONE_COMMAND]).prop_map(String::from),
        1 => select(CHANGES).prop_map(String::from),
        6 => apply.prop_map(|(rule, n, side)| format!("apply {rule} {n} {side}")),
        3 => (1..5).prop_map(|k| format!("step {k}")),
        1 => select(&["run", "run here"][..]).prop_map(String::from),
    ]
}

fn command() -> impl Strategy<Value = String> {
    let whole = prop_oneof![
        5 => change(),
        4 => select(OTHERS).prop_map(String::from),
        2 => (0..9).prop_map(|node| format!("goto {node}")),
    ];
    let slip = prop::option::weighted(0.15, (0..40usize, "[(\\[<,.#=*)>a-cX1 é⟩]?"));
    (whole, slip).prop_map(|(mut text, slip)| {
        if let Some((at, typed)) = slip {
            let at = at % text.len();
            text.replace_range(at..=at, &typed);
        }
        text
    })
}

/// All that can be seen of a session but its log: declarations, tree and cursor.
fn state(session: &Session) -> [Option<Value>; 3] {
    ["signature", "tree all", "set"].map(|question| {
        let output = session.clone().run(question).ok()?;
        serde_json::from_str(&output.json()).ok()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn nothing_panics_a_refusal_changes_nothing_and_the_saved_text_gives_the_same_tree(
        opening in select(OPENINGS),
        commands in prop::collection::vec(command(), 1..25),
    ) {
        let mut session = after(&format!("ac +\n{opening}"));
        for command in &commands {
            let before = (state(&session), session.saved());
            match session.run(command) {
                Ok(output) => {
                    output.text();
                    prop_assert_eq!(&serde_json::from_str::<Value>(&output.json())?["ok"], true);
                }
                Err(_) => prop_assert_eq!((state(&session), session.saved()), before),
            }
        }
        prop_assert_eq!(state(&after(&session.saved())), state(&session));
    }

    #[test]
    fn undo_restores_the_state_and_redo_the_next(
        opening in select(OPENINGS),
        changes in prop::collection::vec((change(), 0..6), 1..12),
    ) {
        let mut session = after(&format!("ac +\n{opening}"));
        for (change, node) in &changes {
            let _ = session.run(&format!("goto {node}"));
            let nodes = |state: &[Option<Value>; 3]| state[1].as_ref().map(|tree| tree["nodes"].clone());
            let before = state(&session);
            if session.run(change).is_ok() {
                let now = state(&session);
                if now[0] != before[0] || nodes(&now) != nodes(&before) {
                    ask(&mut session, "undo");
                    prop_assert_eq!(state(&session), before);
                    ask(&mut session, "redo");
                    prop_assert_eq!(state(&session), now);
                }
            }
        }
    }
}
