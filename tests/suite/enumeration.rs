//! `enumerate`: the Talk's rules for the solutions of fixed-point equations.

use crate::support::{Home, after, ask, is_wrong_work, refusal, result};
use serde_json::json;

const SIX: &str = "ac * +\nenumerate (a b c d e f).X = X";

/// The Talk's slides "Example 1 III" and "Example 3 IV", with the powers as they write them.
#[test]
fn the_talks_examples_give_its_solutions() {
    for (pi, moves, solution, context) in [
        (
            "(a b c d e f)",
            "ACFunc 1 * 3\nACFunc 1 + 2",
            "(X2 + P^3.X2) * (P.X2 + P^4.X2) * (P^2.X2 + P^5.X2)",
            json!([]),
        ),
        (
            "((a b c d e f)(g h))",
            "ACFunc 1 * 2\napply AC Func 1 + 3 1",
            "(X2 + P^2.X2 + P^4.X2 + X3) * (P.X2 + P^3.X2 + P^5.X2 + P.X3)",
            json!(["a # X3", "b # X3", "c # X3", "d # X3", "e # X3", "f # X3"]),
        ),
    ] {
        let mut session = after(&format!("ac * +\nenumerate {pi}.X = X\n{moves}\nrun"));
        let found = &ask(&mut session, "answers")["answers"][0];
        assert_eq!(found["context"], context);
        let image = found["substitution"]["X"].as_str().unwrap();
        let same = format!("prove {image} = {}", solution.replace('P', pi));
        assert_eq!(ask(&mut session, &same)["holds"], true, "{same}");
    }
}

#[test]
fn from_a_success_the_answers_solve_the_original_problem() {
    let problem = "unify c # Y |- Y = f(X), (a b)(c d).X = X";
    let mut session = after(&format!("{problem}\nstep 9\nenumerate\nACFunc 1 * 2\nrun"));
    let found = &ask(&mut session, "answers")["answers"][0];
    assert_eq!(found["context"], json!(["c # X1", "d # X1"]));
    assert_eq!(found["substitution"]["Y"], "f(X1 * (a b)(c d).X1)");
}

#[test]
fn choices_stand_side_by_side_in_the_order_of_trying_and_are_saved() {
    let home = Home::new();
    let work = "Abs 1 a\ngoto 0\nACFunc 1 + 5 1\ngoto 0\nFunc 1 k 2\nundo\nVar 1\nrun";
    let saved = home.pipe(&["--json"], format!("{SIX}\n{work}\nsave s.nom\ntree")).exits(0).last();
    assert_eq!(saved["nodes"][0]["children"], json!([1, 2, 3]));
    assert_eq!(home.pipe(&["--json"], "load s.nom\ntree").exits(0).last(), saved);
}

#[test]
fn a_claim_is_judged_by_what_it_means() {
    let claim = |text: &str| format!("ac +\nenumerate (a b c d).X = X\nclaim {text}");
    for right in [
        "ACFunc 1 + 2: X/X1 + (a b c d).X1, (a c)(b d).X1 = X1",
        "ACFunc 1 + 2: X = (a b c d).U + U, U = (a b c d)^2.U",
        "ACFunc 1 + 2: X/U + (a b c d)^-1.U, (a b c d)^2.U = U",
        "ACFunc 1 + 1 2: X/V + (a b c d).V + U, (a d c b).U = U, (a c)(b d).V = V",
        "ACFunc + 4: X/U + (a b c d).U + (a b c d)^2.U + (a b c d)^3.U",
        "Abs 1 a: X/[a]Y, (b c d).Y = Y, a # (a b c d).Y",
        "Abs 1 a: X/[a]Y, (b c d).Y = Y, d # Y",
        "Func g: X/g(Z), (a b c d).Z = Z",
        "Var 1: a, b, c, d # X",
    ] {
        assert_eq!(result(&claim(right))["node"]["id"], 1, "{right}");
    }
    for wrong in [
        "ACFunc 1 + 2: X/X1 + (a b c d).X1, (a b c d).X1 = X1",
        "ACFunc 1 + 2: X/X1 + (a b c d).X1",
        "ACFunc 1 + 2: X/X1 + (a b c d).X2, (a c)(b d).X1 = X1",
        "ACFunc 1 + 2: X/X + (a b c d).X, (a c)(b d).X = X",
        "ACFunc 1 + 1 2: X/V + (a b c d).V + U, (a d c b).V = V, (a c)(b d).U = U",
        "Abs 1 a: X/[a]Y, (b c d).Y = Y",
        "Abs 1 a: X/[a]Y, (a b c d).Y = Y, a # (a b c d).Y",
        "Abs 1 a: X/[a]Y, (b c d).Y = Y, a # Y",
        "Func 1 g 2: X/g(Z, Z), (a b c d).Z = Z",
        "Var 1: a, b # X",
        "Var 1: (a b c d).X = X",
    ] {
        assert!(is_wrong_work(&claim(wrong)), "{wrong}");
    }
}

#[test]
fn an_answer_is_a_solution_in_which_a_moved_atom_is_free() {
    for (equation, answer, holds) in [
        ("(a b).X = X", "{X/b * a}", true),
        ("(a b).X = X", "X = g(Y * (a b).Y)", true),
        ("(a b).X = X", "{X/a * a}", false),
        ("(a b).X = X", "{X/[a]a}", false),
        ("(a b).X = X", "a # X, b # X |- {}", false),
        ("(a b).X = X", "(a b).X = X", false),
        ("(a b).X = X", "none", false),
        ("(a b).X = X", "a # X |- {X/a * b}", false),
        ("(a b c).X = X", "none", true),
        ("(a b c).X = X", "a # X, b # X, c # X |- {}", true),
        ("(a b c).X = X", "{X/a * (b * c)}", false),
    ] {
        let found = result(&format!("enumerate {equation}\nanswer {answer}"));
        assert_eq!(found["holds"], holds, "{answer} for {equation}");
    }
}

#[test]
fn on_a_sheet_the_var_rule_alone_earns_nothing() {
    let home = Home::new();
    home.write("s.nom", "%= by hand\nenumerate (a b).X = X\n");
    for (work, is_right) in [
        ("problem 1\nVar 1", false),
        ("free *\nenumerate (a b).X = X\nVar 1", false),
        ("problem 1\nVar 1\ngoto 0\nACFunc 1 * 2\nVar 1", true),
    ] {
        home.pipe(&[], format!("sheet s.nom\n{work}\nsave w.nom force")).exits(0);
        let marked = home.run(&["check", "--json", "--sheet", "s.nom", "w.nom"]).last();
        assert_eq!(marked["problems"][0]["right"], is_right, "{work}");
    }
}

#[test]
fn a_move_that_would_build_no_term_is_refused() {
    for mv in
        ["ACFunc 1 * 3", "ACFunc 1 g 2", "Func 1 *", "Func 1 a", "Abs 1 X", "Var 1 a", "Abs 1"]
    {
        let said = refusal(&format!("enumerate (a b).X = X\napply {mv}"));
        assert!(!said.is_empty() && !is_wrong_work(&format!("enumerate (a b).X = X\napply {mv}")));
    }
    assert!(is_wrong_work(&format!("{SIX}\nACFunc 1 + 1 1\nTuple 1")));
}
