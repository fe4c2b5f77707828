//! `use mm`, on problems as textbooks print them.

use crate::support::{Home, after, ask, assert_has, is_wrong_work, refusal, result};
use serde_json::{Value, json};

fn mm(commands: &str) -> Value {
    result(&format!("use mm\n{commands}"))
}

#[test]
fn textbook_problems_get_their_unifiers_from_the_tree_and_from_solve() {
    for (problem, unifier) in [
        ("α -> β = int -> α", json!({"α": "int", "β": "int"})),
        ("α * β = int × bool", json!({"α": "int", "β": "bool"})),
        ("[H | T] = [a, b]", json!({"H": "a", "T": "[b]"})),
        (
            "'a → 'b → 'c = (int → int) → 'a * 'a → x1'",
            json!({"'a": "int -> int", "'b": "(int -> int) * (int -> int)", "'c": "x1'"}),
        ),
        ("P(x, g(x)) = P(a, y)", json!({"x": "a", "y": "g(a)"})),
    ] {
        for way in ["run\nanswers", "solve"] {
            let found = mm(&format!("unify {problem}\n{way}"));
            assert_eq!(
                (&found["answers"][0]["substitution"], &found["count"]),
                (&unifier, &json!(1))
            );
        }
    }
    let opening = "unify f(x, g(y)) = f(g(z), x)";
    for (answer, is_right) in
        [("{x/g(y), z/y}", true), ("[x ↦ g(z), y ↦ z]", true), ("x = g(a), y = a, z = a", false)]
    {
        assert_eq!(mm(&format!("{opening}\nanswer {answer}"))["holds"], is_right, "{answer}");
    }
    assert_has(&mm(opening).to_string(), "Variables: x, y and z. Constants: none.");
}

#[test]
fn failing_is_a_move() {
    for (problem, rule) in
        [("P(x, f(x)) = P(y, y)", "occurs"), ("f(x) = f(a, b)", "clash"), ("[] = [x]", "clash")]
    {
        let mut session = after(&format!("use mm\nunify {problem}"));
        let last = ask(&mut session, "step 9")["node"].clone();
        assert_eq!(
            (&last["rule"], &last["status"], &last["moves"]),
            (&json!(rule), &json!("failure"), &json!([]))
        );
        assert_eq!(ask(&mut session, "solve")["count"], 0);
    }
    assert_has(
        &refusal("use mm\nunify f(x) = f(a, b)\ndecompose"),
        "1 argument on the left, and 2",
    );
    assert_has(&refusal("use mm\nunify f(x) = x\noccurs"), "left side is not a variable");
    assert_has(&refusal("use mm\nunify x = a\nclash"), "can become anything");
    assert_eq!(mm("match x = y\nrun\nanswers")["count"], 1);
    assert_eq!(mm("match f(a) = f(y)\nrun\nanswers")["count"], 0);
}

#[test]
fn a_derivation_can_be_claimed_as_a_textbook_writes_it() {
    let opening = "use mm\nunify f(x, g(y), α -> β) = f(g(z), x, int -> α)";
    let steps = "claim decompose 1: {x = g(z), g(y) = x, α -> β = int -> α}
        claim bind 1: x = g(z), g(y) = g(z), α -> β = int -> α
        claim decompose 1: x = g(z), y = z
        claim eliminate 1: y ↦ z
        claim decompose 1: α = int, β = α";
    assert_eq!(
        result(&format!("{opening}\n{steps}"))["node"]["constraints"],
        json!(["α = int", "β = α"])
    );
    for (commands, slip) in [
        ("unify f(x, a) = f(b, y)\nclaim decompose 1: x = b, y = a", "wrong way round"),
        ("unify f(x, a) = f(b, y)\nclaim decompose 1: x = b", "missing"),
        ("unify x = a, y = x\nclaim eliminate 1: x = a, y = x", "does not yield"),
        ("unify a = b\nclaim clash 1: nothing", "Write `failure`"),
        ("unify a = a\nclaim delete 1: ⊥", "never fails"),
    ] {
        assert_has(&refusal(&format!("use mm\n{commands}")), slip);
    }
    assert_eq!(mm("unify x = f(x)\nclaim check 1: fail")["node"]["status"], "failure");
    assert_eq!(
        mm("set measure on\nunify f(a, g(y)) = f(x, x)\nstep")["node"]["measure"],
        json!([2, 5, 2])
    );
}

#[test]
fn names_can_be_declared_and_what_is_nominal_is_refused() {
    let knows = "const John Jane\nunify Knows(John, x) = Knows(John, Jane)\nsolve";
    assert_eq!(mm(knows)["answers"][0]["substitution"], json!({"x": "Jane"}));
    assert_eq!(
        mm("vars t1\nconst z\nunify s(t1) = s(z)\nsolve")["answers"][0]["substitution"],
        json!({"t1": "z"})
    );
    for nominal in [
        "unify [a]x = [b]y",
        "unify a.x = b.y",
        "unify (a b).x = x",
        "unify a # x",
        "unify a # x |- x = y",
        "ac +",
        "query x # y",
    ] {
        assert_has(&refusal(&format!("use mm\n{nominal}")), "`use c`");
    }
    assert_has(&refusal("comm f\nuse mm\nunify f(x, y) = f(a, b)"), "`use c`");
    assert_has(&refusal("vars t"), "`use mm`");
}

#[test]
fn rules_and_clauses_mean_what_their_authors_meant() {
    let plus =
        "rule zero: p(0, y) -> y\nrule step: p(s(x), y) -> s(p(x, y))\nrewrite p(s(0), s(a))";
    assert_eq!(mm(&format!("{plus}\nsolve"))["answers"][0]["term"], "s(s(a))");
    assert_eq!(
        mm(&format!(
            "{plus}\nclaim step 1: s(p(0, s(a)))\ninspect\nclaim decompose 1: s(x) = s(0), y = s(a)"
        ))["node"]["id"],
        1
    );
    assert_eq!(mm("rule one: f(x) -> a\nrewrite f(b, c)")["node"]["status"], "success");
    let family = "clause parent(tom, bob)\nclause parent(bob, ann)\nclause grand(x, z) :- parent(x, y), parent(y, z), true";
    assert_eq!(mm(&format!("{family}\nquery grand(tom, Who)\nanswer Who = ann"))["holds"], true);
    assert_eq!(mm(&format!("{family}\nquery grand(bob, Who)\nsolve"))["count"], 0);
    assert_has(&mm(&format!("{family}\nuse c")).to_string(), "put aside");
}

#[test]
fn an_exercise_can_be_set_saved_and_exported() {
    let home = Home::new();
    home.write("sheet.nom", "use mm\n%= by hand\nunify a = x\n%= personal\nexercise 1");
    let work = "sheet sheet.nom\nstudent 7\nproblem 1\norient\nbind\nproblem 2\nrun\nexport latex t.tex\nsave mine.nom";
    home.pipe(&[], work).exits(0);
    assert!(home.read("mine.nom").starts_with("% nomstep session 2"));
    assert!(home.read("t.tex").contains("=^{?}") && !home.read("t.tex").contains("approx"));
    let marks = home.run(&[
        "--json",
        "check",
        "--scores",
        "--sheet",
        "sheet.nom",
        "--student",
        "7",
        "mine.nom",
    ]);
    assert_eq!(marks.last()["total"], 2);
}

#[test]
fn eval_composes_substitutions_in_every_system() {
    let (sigma, tau) = ("{x/f(y), y/z}", "{x/a, y/b, z/y}");
    for composed in
        [format!("{sigma} {tau}"), format!("{tau} ∘ {sigma}"), format!("{sigma} id {tau}")]
    {
        let found = mm(&format!("eval {composed}"));
        assert_eq!(
            (&found["substitution"], &found["idempotent"]),
            (&json!({"x": "f(b)", "z": "y"}), &json!(true))
        );
    }
    assert_eq!(mm(&format!("eval g(x, y, z) {sigma} {tau}"))["term"], "g(f(b), y, y)");
    assert_eq!(mm(&format!("eval {sigma}"))["idempotent"], false);
    assert_eq!(
        result("eval {X/(a b).Y} [Y := [a]b]")["substitution"],
        json!({"X": "[b]a", "Y": "[a]b"})
    );
    assert_eq!(result("eval {X/Y} {Y/X} {X/a}")["substitution"], json!({"X": "a", "Y": "a"}));

    let home = Home::new();
    home.write("sheet.nom", format!("use mm\n%= answer\neval {sigma} {tau}"));
    let answered =
        |answer| home.pipe(&[], format!("sheet sheet.nom\nproblem 1\nanswer {answer}")).out;
    assert_has(&answered("z = y, x = f(b), y = y"), "has its points");
    assert_has(&answered("{x/a, y/b}"), "other order");
}

#[test]
fn a_claim_of_eliminate_shows_the_substituting() {
    let opening = "unify x = g(y), f(x) = f(g(z))\nclaim eliminate 1:";
    for right in ["f(g(y)) = f(g(z))", "x/g(y), f(g(y)) = f(g(z))", "x = g(y), f(g(y)) = f(g(z))"] {
        assert_eq!(mm(&format!("{opening} {right}"))["ok"], true);
    }
    assert_has(&refusal(&format!("use mm\n{opening} x = g(y)")), "equation 2 too");
    assert!(is_wrong_work(&format!("use mm\n{opening} f(x) = f(g(z))")));
}

#[test]
fn failure_is_answered_in_the_words_of_any_book() {
    for word in ["failure", "no", "false", "not unifiable"] {
        mm(&format!("unify x = f(x)\nanswer {word}\nexpect holds"));
        mm(&format!("unify x = f(y)\nanswer {word}\nexpect fails"));
    }
}
