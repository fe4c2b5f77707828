//! `derive`, against PV Figs. 1–2 and CU Fig. 3 worked by hand.

use crate::support::{Home, after, ask, assert_has, refusal, result};
use serde_json::json;

const BINDERS: &str = "derive a # X, b # X |- [a]f(a, X) = [b]f(b, X)";

#[test]
fn a_move_puts_the_premises_in_the_place_of_its_goal() {
    let mut session = after(BINDERS);
    for (mv, goals) in [
        ("apply ≈ab 1", json!(["f(a, X) = f(a, (a b).X)", "a # f(b, X)"])),
        ("apply #app 2", json!(["f(a, X) = f(a, (a b).X)", "a # <b, X>"])),
        ("app 1", json!(["<a, X> = <a, (a b).X>", "a # <b, X>"])),
        ("≈pair", json!(["a = a", "X = (a b).X", "a # <b, X>"])),
        ("apply (≈αvar) 2", json!(["a = a", "a # <b, X>"])),
        ("apply #pair", json!(["a = a", "a # b", "a # X"])),
        ("atom", json!(["a # b", "a # X"])),
        ("apply #var", json!(["a # b"])),
    ] {
        assert_eq!(ask(&mut session, mv)["node"]["goals"], goals, "{mv}");
    }
    let unfinished = ask(&mut session, "proof");
    assert_eq!((&unfinished["holds"], &unfinished["proof"]["open"]), (&json!(false), &json!(true)));
    assert_eq!(ask(&mut session, "apply #atom")["node"]["status"], "success");
    let printed = result(&BINDERS.replace("derive", "prove"));
    assert_eq!(ask(&mut session, "proof")["proof"], printed["proof"]);
}

#[test]
fn a_goal_that_no_rule_concludes_fails_with_the_reason() {
    let node = &result("derive [a]b = [b]a\napply ab")["node"];
    assert_eq!((&node["status"], &node["doomed"]["constraint"]), (&json!("failure"), &json!(2)));
    assert_has(&result("derive a # X |- a # f((a b).X)\nstep").to_string(), "needs b#X");
    assert_has(&refusal("derive [a]a = [b]b\napply aa 1"), "It is for `[a]s ≈ [a]t`");
    assert_has(&refusal("derive [a]a = [b]b\napply inst 1"), "no rule `inst`");
    assert_has(&refusal("derive [a]a = [b]b\napply ab 2"), "has 1 goal");
}

#[test]
fn one_pairing_is_enough() {
    let mut session = after("derive h(a) * h(b) = h(b) * h(a)");
    assert_has(&ask(&mut session, "apply C").to_string(), "One success is enough");
    assert_eq!(ask(&mut session, "proof")["proof"]["open"], true);
    assert_eq!(ask(&mut session, "run\nanswers")["answers"][0]["holds"], true);
    assert_eq!(ask(&mut session, "proof")["holds"], true);
    let nodes = &result("derive h(a) * h(a) = h(a) * h(a)\nrun\ntree")["nodes"];
    assert_eq!(nodes[2]["status"], "open");
    let sum = result("ac +\nderive a + b + c = c + b + a\napply AC\ngoto 3");
    assert_eq!(sum["node"]["goals"], json!(["a = a", "b + c = c + b"]));
}

#[test]
fn premises_are_judged_by_what_they_say() {
    let opening = "derive [a]f(a, [a]c) = [b]f(b, [b]c)\nclaim ab 1:";
    for right in
        ["f(a, [a]c) = f(a, [a]c), a # f(b, [b]c)", "a # f(b, [d]c); f<a, e.c> ≈ f(a, [a]c)"]
    {
        assert_eq!(result(&format!("{opening} {right}"))["node"]["id"], 1);
    }
    for (wrong, slip) in [
        ("f(a, [a]c) = f(a, [a]c)", "freshness constraint was forgotten"),
        ("f(a, [a]c) = f(b, [b]c), a # f(b, [b]c)", "was not applied"),
        ("f(a, [a]c) = f(a, [a]c), b # f(a, [a]c)", "wrong atom"),
        ("f(a, [a]c) = (a b).f(b, [b]c), a # f(b, [b]c)", "Push it in"),
        ("a = a, a # b", "no premise"),
        ("nothing", "missing"),
    ] {
        assert_has(&refusal(&format!("{opening} {wrong}")), slip);
    }
    let forgetful = "derive a # X, b # X |- [a]X = [b]X\nclaim ab 1: X = X, a # X";
    assert_has(&refusal(forgetful), "not suspended");
    assert_has(&refusal("derive [a][a]a = [a][b]b\nclaim aa 1: [a]a = [a]a"), "still to be shown");
    for right in ["nothing", "b # X"] {
        let claim = format!("derive b # X |- a # (a b).X\nclaim #var 1: {right}");
        assert_eq!(result(&claim)["node"]["status"], "success");
    }
    assert_has(&refusal("derive b # X |- a # (a b).X\nclaim #var 1: a # X"), "wrong atom");
    assert_has(&refusal("derive a * b = c * d\nclaim C 1: a = c, b = c"), "another pairing");
}

#[test]
fn the_answer_is_holds_or_fails_and_the_session_loads_again() {
    for (answer, is_right) in [("holds", true), ("Yes.", true), ("fails", false)] {
        assert_eq!(result(&format!("{BINDERS}\nanswer {answer}"))["holds"], is_right);
    }
    assert_eq!(result("derive [a]X = [b]X\nanswer fails")["holds"], true);
    assert_has(&refusal(&format!("{BINDERS}\nanswer none")), "`holds` or `fails`");

    let home = Home::new();
    let script = format!("{BINDERS}\nab\nclaim #app 2: a # <b, X>\nanswer yes\nsave d.nom\ntree");
    let tree = home.pipe(&["--json"], script).exits(0).last();
    assert!(home.read("d.nom").starts_with("% nomstep session 2"));
    assert_eq!(home.pipe(&["--json"], "load d.nom\ntree").exits(0).last(), tree);
}
