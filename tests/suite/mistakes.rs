//! Which mistake is named for a wrong answer or claim, and the reasons that come with a verdict.
//! Each wrong result here was worked out by making its mistake on purpose.

use crate::support::{Home, assert_has, result};
use serde_json::{Value, json};

const ETA: &str = "rule eta: a # X |- lam([a]app(X, var(a))) -> X";
const UNDER: &str = "rule under: a # Y |- sub([b]lam([a]X), Y) -> lam([a]sub([b]X, Y))";
const APPEND: &str =
    "use mm\nclause app([], L, L)\nclause app([H | T], L, [H | R]) :- app(T, L, R)";

fn error(commands: &str) -> Value {
    Home::new().pipe(&["--json"], commands).exits(1).last()["error"].clone()
}

fn text(commands: &str) -> String {
    Home::new().screen(400, &[], commands)
}

#[test]
fn a_wrong_answer_has_its_mistake_first() {
    let eta = format!("{ETA}\nrewrite lam([b]app(var(b), var(b)))");
    let under = format!("{UNDER}\nrewrite sub([b]lam([a]b), a)");
    let append = format!("{APPEND}\nquery app(X, Y, [a])");
    for (problem, answer, mistake) in [
        ("unify [a]X = [b]Y", "X = (a b).Y", "freshness-dropped"),
        ("unify (a b c).X = a", "X = b", "inverse-forgotten"),
        ("unify X * Y = a * b", "X = b, Y = a", "crossed-forgotten"),
        ("unify [a](X * c) = [b](X * c), a # Y", "a # X, b # X", "assumption-dropped"),
        ("unify (a b).X * c = X * c", "a # X, b # X", "fixed-point-as-freshness"),
        ("unify X = a protect X", "X = a", "protected-bound"),
        ("use upg\nunify [a]f(X, a) = [b]f(Y, b)", "X = (a b).Y", "freshness-dropped"),
        ("use mm\nunify x = f(x)", "{x/f(x)}", "occurs-check-skipped"),
        ("use mm\nunify f(x, y) = f(g(y), a)", "{x/g(y), y/a}", "not-composed"),
        ("use mm\nunify x = y", "{x/a, y/a}", "not-most-general"),
        ("derive [a]b = [b]a", "holds", "freshness-dropped"),
        ("derive a # [a]a", "fails", "bound-atom-counted"),
        (&eta, "var(b)", "side-condition-forgotten"),
        (&under, "lam([a]sub([b]b, a))", "capture"),
        ("rule r: f(X) -> X\nrewrite f(f(a))", "f(a)", "stopped-early"),
        ("rule r: f(X) -> a\nrule s: f(X) -> b\nrewrite f(c)", "a", "normal-form-missed"),
        (&append, "X = [], Y = [a]", "clause-missed"),
        ("clause p(X, b)\nquery p(a, X)", "none", "not-renamed-apart"),
    ] {
        let found = result(&format!("{problem}\nanswer {answer}"));
        assert_eq!(found["mistakes"][0], mistake, "{problem}: {found}");
    }
}

#[test]
fn no_mistake_is_named_for_a_right_answer_or_one_that_none_explains() {
    for commands in [
        "unify [a]X = [b]Y\nanswer b # X, Y = (b a).X",
        "unify [a]X = [b]Y\nanswer X = g(c)",
        "derive [a]a = [b]b\nanswer holds",
        "rule r: f(X) -> X\nrewrite f(f(a))\nanswer b",
    ] {
        assert_eq!(result(commands)["mistakes"], json!([]), "{commands}");
    }
}

#[test]
fn a_refused_claim_or_move_has_its_mistake_first() {
    let under =
        format!("{UNDER}\nrewrite sub([b]lam([a]b), a)\nclaim under 1: lam([a]sub([b]b, a))");
    let append = format!("{APPEND}\nquery app([a], [], Z)\nclaim app 2: nothing");
    for (commands, mistake) in [
        ("unify [a]X = [b]b\nclaim ab 1: X = a", "freshness-dropped"),
        ("unify [a]X = [b]b\nclaim ab 1: X = b, a # b", "no-swap"),
        ("unify [a]X = [b]c\nclaim ab 1: X = c, b # c", "wrong-fresh-atom"),
        ("unify (a b c).X = a\nclaim inst 1: X/b", "inverse-forgotten"),
        ("unify a # X |- X = f(Y)\nclaim inst 1: X/f(Y)", "context-not-rechecked"),
        ("unify X = a, Y = b protect X\napply inst 1", "protected-bound"),
        ("unify X = f(X), Y = b\napply inst 1", "occurs-check-skipped"),
        ("use mm\nunify x = a, f(x) = y\nclaim eliminate 1: x/a", "binding-not-applied"),
        ("derive [a]a = [b]b\nclaim ab 1: a = a", "freshness-dropped"),
        (&under, "capture"),
        (&append, "goal-dropped"),
    ] {
        assert_eq!(error(commands)["mistakes"][0], mistake, "{commands}");
    }
}

#[test]
fn a_typing_error_or_a_choice_that_fits_twice_is_no_wrong_move() {
    let problem = "unify f(X) = f(a), g(Y) = g(b)";
    for command in ["apply apq 1", "apply app 7", "apply app", "claim app 1: X = = a"] {
        assert_eq!(error(&format!("{problem}\n{command}")).get("mistakes"), None, "{command}");
    }
    for commands in [
        &format!("{problem}\napply ab 1"),
        "derive a # f(b)\napply #atom 1",
        "rule r: f(X) -> X\nrewrite g(f(a))\napply r 1",
        &format!("{APPEND}\nquery app([a], [], Z)\napply app 1"),
    ] {
        assert_eq!(error(commands)["mistakes"], json!([]), "{commands}");
    }
}

#[test]
fn no_solution_comes_with_the_steps_that_its_clash_needs() {
    for command in ["solve", "answer none", "answer X = a", "run\nanswers"] {
        let shown = text(&format!("unify g(Z) = g(c), [a]f(X, b) = [b]f(Y, a)\n{command}"));
        let reason = shown.lines().find(|line| line.contains("`a # a`")).expect(command);
        assert_has(reason, "`ab` on `[a]f(X, b) = [b]f(Y, a)`");
        assert!(!reason.contains('Z'), "{reason}");
    }
    let bound_first = text("unify X = f(Y), Y = g(X)\nsolve");
    assert_has(&bound_first, "`inst` on `X = f(Y)`, `Y = g(f(Y))`");
    let branches = text("unify a * b = c * a\nsolve");
    assert_has(&branches, "`a = c`");
    assert_has(&branches, "`b = c`");
    assert_has(
        &text(&format!("{APPEND}\nquery app([a], [], [a, b])\nsolve")),
        "`app([], [], [b])`",
    );
}

#[test]
fn not_a_solution_comes_with_the_premise_that_fails() {
    for command in ["answer", "verify"] {
        assert_has(&text(&format!("unify [a]f(X) = [b]f(a)\n{command} X = b")), "`a # a`");
    }
}

#[test]
fn a_claim_with_a_binder_left_as_it_was_is_right_with_a_remark() {
    let problem = "unify [a]X = [b][a]c";
    assert_has(&text(&format!("{problem}\nclaim ab 1: X = [a]c, a # [a]c")), "left a binder");
    assert!(!text(&format!("{problem}\nclaim ab 1: X = [d]c, a # [a]c")).contains("left a binder"));
}

#[test]
fn a_wrong_value_on_a_sheet_has_its_mistake_first() {
    for (question, answer, mistake) in [
        ("(a b).f(a, X)", "f(b, X)", "swap-not-suspended"),
        ("(a b).[a]f(a, b)", "[a]f(b, a)", "binder-not-swapped"),
        ("{X/Y} {Y/a}", "{X/Y, Y/a}", "not-composed"),
        ("{X/Y} {Y/X}", "{X/Y}", "composed-backwards"),
    ] {
        let sheet = json!(format!("%= answer\neval {question}"));
        let found = result(&format!("sheet text {sheet}\nproblem 1\nanswer {answer}"));
        assert_eq!(found["mistakes"][0], mistake, "{question}: {found}");
    }
}
