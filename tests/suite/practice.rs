//! `eval`, `answer`, practice mode, and moves with no `apply`.

use crate::support::{PV27, after, ask, assert_has, refusal, result};
use serde_json::json;

#[test]
fn eval_pushes_permutations_in_and_then_substitutes() {
    let found = |expression: &str| {
        let reply = result(&format!("eval {expression}"));
        json!([reply["term"], reply["atoms"], reply["variables"]])
    };
    assert_eq!(found("(a b).[a]f(a, b, X)"), json!(["[b]f(b, a, (a b).X)", ["a"], ["X"]]));
    // UPG §2: substitution may capture.
    assert_eq!(found("[a](a b).X {X/f(b, c, Y)}"), json!(["[a]f(a, c, (a b).Y)", ["c"], ["Y"]]));
    assert_eq!(found("a # X, b # X |- <(a b).X, (a c).X>"), json!(["<X, (a c).X>", [], ["X"]]));
    assert_has(&result("eval a # X |- X {X/a}")["text"].to_string(), "no longer gives a#X");
}

#[test]
fn an_answer_is_judged_by_its_solutions() {
    let (branching, fixed) = ("unify X * Y = a * b", "unify (a b).X = X, Y * a = a * c");
    for (problem, written, solutions, complete) in [
        (branching, "{Y/a, X/b}; {X/a, Y/b}", json!([true, true]), true),
        (branching, "{X/a, Y/b}", json!([true]), false),
        (branching, "{X/a, Y/b}, {X/b, Y/a} or {X/a, Y/a}", json!([true, true, false]), true),
        (branching, "none", json!([]), false),
        ("unify a.b = b.a", "none", json!([]), true),
        ("unify [a]X = [b]Y", "b # X |- {Y/(a b).X}", json!([true]), true),
        ("unify [a]X = [b]Y", "{X/(a b).Y}", json!([false]), false),
        ("unify [a]X = [b]Y", "{X/a, Y/b}", json!([true]), false),
        ("unify (a b).X = X", "a # X, b # X |- id", json!([true]), true),
        (fixed, "{Y/c} with X = (a b).X", json!([true]), true),
        (fixed, "a, b # X |- {Y/c} or {X/a * b, Y/c}", json!([true, true]), false),
    ] {
        let mut session = after(problem);
        let reply = ask(&mut session, &format!("answer {written}"));
        assert_eq!(
            (&reply["solutions"], &reply["complete"]),
            (&solutions, &json!(complete)),
            "{written}"
        );
        assert_eq!(reply["missed"].is_object(), !complete, "{written}");
        assert_eq!(after(&session.saved()).saved(), session.saved());
    }
    assert_eq!(
        result("unify X * Y = a * b\nanswer {X/a, Y/b}")["missed"]["substitution"],
        json!({"X": "b", "Y": "a"})
    );
}

#[test]
fn what_answers_prints_can_be_handed_in() {
    let mut session = after(&format!("{PV27}\nrun"));
    let printed = session.run("answers").unwrap().text();
    let listed: Vec<&str> = printed.lines().take(2).collect();
    assert_eq!(ask(&mut session, &format!("answer {}", listed.join(",\n")))["holds"], true);
}

#[test]
fn practice_mode_gives_no_rule_away() {
    let mut session = after("set reveal off");
    for command in [
        "unify [a]X = [b]Y, c # Y",
        "show",
        "tree",
        "tree full",
        "moves",
        "hint",
        "why",
        "why 1",
        "why aa 1",
        "apply",
        "1",
        "apply pair",
        "apply aa 1",
        "claim 1: X = Y",
        "apply #var 2",
    ] {
        let said = session
            .run(command)
            .map_or_else(|refusal| refusal.to_string(), |output| output.text() + &output.json());
        assert!(
            !said.split(|c: char| !c.is_alphabetic()).any(|word| word == "ab")
                && !said.contains('^'),
            "{command}: {said}"
        );
    }
    assert_eq!(ask(&mut session, "ab 1")["node"]["moves"], json!([]));
    assert_eq!(ask(&mut session, "set reveal on\nshow")["node"]["moves"][0]["rule"], "inst");
}

#[test]
fn a_move_needs_no_apply() {
    for (problem, short, long) in [
        ("[a]X = [b]Y", "ab", "ab 1"),
        ("[a]X = [b]Y", "AB 1", "ab 1"),
        ("a = b, X = Y", "2 right", "inst 2 right"),
        ("X + Y = a + b", "AC", "AC 1"),
    ] {
        assert!(
            after(&format!("ac +\nunify {problem}\n{short}"))
                .saved()
                .ends_with(&format!("\napply {long}\n"))
        );
    }
    assert_eq!(result("unify a # f(b)\n#app 1\nshow")["node"]["id"], 0);
}

#[test]
fn an_answer_is_read_as_a_student_would_write_it() {
    let right = [
        ("unify (a b).X = X, (b c).X = X", "id with (a b c).X = X"),
        ("unify [a]X = [b]X", "(a b).X = X"),
        ("unify b # f(X, Z), c # X", "b#X, c#X, b#Z"),
        ("unify b # f(X, Z), c # X", "{b, c # X, b # Z}"),
        ("unify Y * Z = b * c", "Y=c,Z=b or Y=b,Z=c"),
        ("unify a = b", "no solution"),
        ("unify (a b).X = X, Y = c * c", "{Y/c * c}, (a b).X = X"),
        ("unify (a b).X = X, Y = c * c", "[Y := c * c] and {(a b).X = X}"),
        ("unify (a b).X = X, Y = c * c", "⟨∅, {Y/c * c}, {(a b)·X ≈? X}⟩"),
        ("unify [a]X = [b]Y", "{X/(a b).Y}, a # Y"),
        ("unify [a]X = [b]Y", "({a # Y}, {X/(a b).Y})"),
        ("unify [a]X = [b]Y", "{b} # X, (a b).X = Y"),
        ("unify f(X, Y) = f(a, b)", "X = a and b = Y"),
        ("unify X * Y = a * b", "<∅, {X/a, Y/b}, ∅>, ∅ |- {X/b, Y/a}"),
        ("equal a # X, b # X |- [a]X = [b]X", "id"),
        ("unify (a b).X = X, Y = c * c", "Y = c * c, X = (a b).X"),
        ("unify (a b).X = X, Y = c * c", "{(a b).X = X, Y/c * c}"),
        ("unify (a b).X = X, a # Z, Y = c * c", "a # Z |- X = (b a).X, Y = c * c"),
    ];
    let wrong = [
        ("unify (a b).X = X, (b c).X = X", "(a b).X = X"),
        ("unify [a]X = [b]X, Y = a * b", "{Y/a * b} with (a b).X = X"),
        ("unify b # f(X, Z), c # X", "b#X, c#X"),
        ("unify [a]X = [b]Y", "{X/(a b).Y}, b # Y"),
        ("unify [a]X = [b]Y", "{X/(a b).Y} or a # Y"),
        ("unify f(X, Y) = f(a, b)", "X = a or Y = b"),
        ("unify a # X |- X = f(Y)", "{X/f(Y)}"),
        ("unify (a b).X = X, Y = c * c", "Y = c * c, X = (a c).X"),
        ("unify (a b).X = X, Y = c * c", "Y = c * c, X/(a b).X"),
        ("unify Y * Z = b * c", "Y=c,Z=b or Y=b,Z=b"),
    ];
    for (cases, verdict) in [(&right[..], "holds"), (&wrong[..], "fails")] {
        for (problem, answer) in cases {
            crate::support::after(&format!("{problem}\nanswer {answer}\nexpect {verdict}"));
        }
    }
}

#[test]
fn an_answer_that_could_be_read_in_two_ways_is_refused() {
    for (answer, said) in [
        ("[X/a][Y/b]", "Put `or`"),
        ("{X/a}, {Y/b}", "Put `or`"),
        ("{X/a, Y/b}; id", "Put `or`"),
        ("∅", "Write `none`"),
        ("f(X) = f(a), Y = b", "not solved yet"),
        ("a/X", "variable first"),
        ("{X/a} with (a c c).Z = Z", "twice"),
    ] {
        assert_has(&refusal(&format!("unify f(X, Y) = f(a, b)\nanswer {answer}")), said);
    }
    refusal("unify X = a\nverify {X/a} with");
}
