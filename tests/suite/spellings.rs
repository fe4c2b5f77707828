//! Right work is accepted however it is written on paper, and wrong work in the same spelling is not.

use crate::support::{after, ask, assert_has, is_wrong_work, refusal, result};
use serde_json::json;

#[test]
fn an_answer_is_read_as_the_papers_and_textbooks_write_it() {
    let (one, two, fresh) = ("X = a", "X * Y = a * b", "X = Y, a # X");
    for (problem, right, wrong) in [
        (one, "⟨∅, ∅, {X/a}, ∅⟩", "⟨∅, ∅, {X/b}, ∅⟩"),
        ("X = Z protect Z", "⟨∅, {Z}, {X/Z}, ∅⟩", "⟨∅, {Z}, {Z/X}, ∅⟩"),
        ("(a b).X = X, Y * Y = Y * Y", "<∅, ∅, ∅, {(a b).X = X}>", "<∅, ∅, id, ∅>"),
        ("(a b).X = X, Y * Y = Y * Y", "<∅, ∅, {(a b).X = X}>", "<{a # X}, ∅, {X = (a c).X}>"),
        (fresh, "⟨{a # Y}, ∅, {X/Y}, ∅⟩", "⟨∅, ∅, {X/Y}, ∅⟩"),
        (two, "{{X/a, Y/b}, {X/b, Y/a}}", "{{X/a, Y/b}}"),
        (two, "S = {σ = {X/a, Y/b}, τ = {X/b, Y/a}}", "{{X/a}, {Y/b}}"),
        (two, "{⟨∅, {X/a, Y/b}⟩, ⟨∅, {X/b, Y/a}⟩}", "{⟨∅, {X/a, Y/b}⟩, ⟨∅, {X/b}⟩}"),
        (two, "σ1 = {X/a, Y/b}, σ2 = {X/b, Y/a}", "σ1 = {X/a, Y/b}, σ2 = {X/b, Y/b}"),
        (two, "σ₁ = [X := a, Y := b] and σ₂ = [X := b, Y := a]", "σ1 = {X/a}, σ2 = {Y/b}"),
        (fresh, "{X/Y} if a # Y", "{X/Y} if b # Y"),
        (fresh, "X = Y where a # Y", "X = Y where b # Y"),
        (fresh, "∇ = a#Y   σ = {X/Y}", "∇ = ∅   σ = {X/Y}"),
        ("X = X", "{id}", "⊥"),
        ("X = f(X)", "⊥", "σ = id"),
    ] {
        for (answer, holds) in [(right, true), (wrong, false)] {
            let mut session = after(&format!("unify {problem}"));
            assert_eq!(ask(&mut session, &format!("answer {answer}"))["holds"], holds, "{answer}");
            after(&format!("{}expect {}", session.saved(), if holds { "holds" } else { "fails" }));
        }
    }
}

#[test]
fn every_command_reads_a_substitution_in_the_same_ways() {
    for spelling in ["{X/T}", "[X := T]", "[X/T]", "{X ↦ T}", "{X = T}", "[X = T]", "σ = {X/T}"]
    {
        let [right, wrong] = ["a", "b"].map(|t| spelling.replace('T', t));
        for command in ["answer", "verify"] {
            assert_eq!(result(&format!("unify X = a\n{command} {right}"))["holds"], true);
            assert_eq!(result(&format!("unify X = a\n{command} {wrong}"))["holds"], false);
        }
        let claimed = result(&format!("unify X = a\nclaim inst 1: {right}"));
        assert_eq!(claimed["node"]["status"], "success");
        assert!(is_wrong_work(&format!("unify X = a\nclaim inst 1: {wrong}")));
        if !spelling.starts_with('σ') {
            assert_eq!(result(&format!("eval f(X) {right}"))["term"], "f(a)");
            assert_eq!(result(&format!("eval [c]c {right}"))["term"], "[c]c");
        }
    }
    assert_eq!(result("unify X = Y, a # X\nverify {X/Y} if a # Y")["holds"], true);
}

#[test]
fn a_claim_may_give_several_children() {
    let claim = |text: &str| format!("unify X * Y = a * b\nclaim C 1: {text}");
    let (straight, crossed) = ("<X, Y> = <a, b>", "<X, Y> = <b, a>");
    assert_eq!(result(&claim(&format!("{straight} or {crossed}")))["node"]["id"], 1);
    assert_has(&refusal(&claim(&format!("{straight} or {straight}"))), "written already");
    assert_has(&refusal(&claim(&format!("{crossed} or <X, Y> = <a, a>"))), "in part 2");
    after("unify X * Y = a * a\nclaim C 1: <X, Y> = <a, a> or <X, Y> = <a, a>");
    after(
        "ac +\nunify X + Y = a + b\nclaim AC 1: X = U, Y = V, a = U, b = V or X = V, Y = U, a = U, b = V",
    );
    assert_has(&refusal("unify f(X) = f(a)\nclaim app 1: X = a or X = b"), "makes one child");
    after("unify g(f(or(a, b))) = g(X)\nclaim app 1: f or(a, b) = X");
}

#[test]
fn a_variable_names_the_move_that_instantiates_it() {
    for (command, bound) in [
        ("inst X", json!({"X": "Y"})),
        ("apply inst Y", json!({"Y": "X"})),
        ("inst Z", json!({"Z": "a"})),
        ("apply inst 1 Y", json!({"Y": "X"})),
        ("claim inst Y: Y/X", json!({"Y": "X"})),
    ] {
        let reply = result(&format!("unify X = Y, a = Z\n{command}"));
        assert_eq!(reply["node"]["substitution"], bound, "{command}");
    }
    for (commands, why) in [
        ("unify X = f(X), Y = a\ninst X", "occurs"),
        ("unify f(X) = Y\ninst X", "X is not a whole side"),
        ("match Y = X\ninst X", "protected"),
        ("unify X = a, X = Y\ninst X", "More than one move"),
        ("unify f(X) = f(a)\napply app X", "takes no variable"),
    ] {
        assert_has(&refusal(commands), why);
    }
}

#[test]
fn a_level_has_a_name_and_a_sheet_may_say_several_things_on_a_line() {
    for (name, level) in [("binders", 3), ("fixed points", 6), ("AC", 8), ("first-order", 1)] {
        let opened = |level: &str| result(&format!("exercise {level} seed 4"))["node"].clone();
        assert_eq!(opened(name), opened(&level.to_string()));
    }
    assert_has(&refusal("exercise loops"), "binders");
    let sheet = |terms: &str| format!("sheet text \"\\u0025= {terms}\\nunify X = a\"\nproblem 1");
    assert_has(&result(&sheet("points 3, by hand"))["text"].to_string(), "3 points, by hand");
    assert_has(&refusal(&sheet("points 1,5")), "decimal mark");
}

#[test]
fn an_atom_in_brackets_before_or_is_no_swapping() {
    let problem = "unify X * h(Y) = h(a) * h(b)";
    for answer in ["Y = b, X = h(a) or Y = a, X = h(b)", "Y = b and X = h(a) or Y = a and X = h(b)"]
    {
        assert_eq!(crate::support::result(&format!("{problem}\nanswer {answer}"))["holds"], true);
    }
}
