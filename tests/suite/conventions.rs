//! The notations of other courses, and the messages that point to them.

use crate::support::{Home, after, ask, assert_has, refusal, result};
use nomstep::Session;
use serde_json::json;

fn text(commands: &str) -> String {
    Session::new().run(commands).unwrap().text()
}

#[test]
fn set_variables_chooses_which_names_are_variables() {
    // Russell and Norvig's exercise, a Haskell type, and Prolog.
    for (which, problem, count) in [
        ("lower", "Q(y, G(A, B)) = Q(G(x, x), y)", 0),
        ("auto", "Q(y, G(A, B)) = Q(G(x, x), y)", 1),
        ("lower", "a -> a = Int -> b", 1),
        ("auto", "a -> a = Int -> b", 0),
        ("upper", "f(x) = f(y)", 0),
        ("upper", "f(_, Y) = f(x, y)", 1),
    ] {
        let session = after(&format!("use mm\nset variables {which}\nunify {problem}\nsolve"));
        assert_eq!(result(&session.saved())["count"], count, "{which}: {problem}");
        assert!(session.saved().starts_with("% nomstep session 3"));
    }
    let exercise = after("use mm\nset variables lower\nexercise 1 seed 4\nsolve").saved();
    assert_eq!(result(&exercise), result("use mm\nexercise 1 seed 4\nsolve"));
}

#[test]
fn set_bindings_turns_the_screen_but_not_json_or_saved_files() {
    let mut session = after("use mm\nset bindings t/x\nunify P(x, z) = P(f(y), y)");
    let solved = session.run("solve").unwrap();
    assert_has(&solved.text(), "{f(y)/x, y/z}");
    assert_has(&solved.json(), r#""x":"f(y)""#);
    assert_eq!(ask(&mut session, "answer {f(y)/x, y/z} % mine")["holds"], true);
    assert_has(&session.run("step 2").unwrap().text(), "σ = {f(y)/x}");
    assert_has(&session.saved(), "answer {x/f(y), z/y}");
    let mut loaded = after(&session.saved());
    assert_eq!(loaded.saved(), session.saved());
    ask(&mut loaded, "expect holds");
    assert_eq!(result("set bindings t/x\neval f(X, Y)[Y/X]")["term"], "f(Y, Y)");
}

#[test]
fn a_sheet_fixes_the_conventions_for_its_class() {
    let home = Home::new();
    let sheet =
        "use mm\nset variables lower\nset bindings t/x\n%= answer\nunify P(x, A) = P(f(y), y)\n";
    home.write("s.nom", sheet);
    let ran = home.pipe(&[], "sheet s.nom\nproblem 1\nanswer {f(A)/x, A/y}\nsave w.nom\n").exits(0);
    assert_has(&ran.out, "`answer {t/x, …}`");
    let scores = home.run(&["check", "--sheet", "s.nom", "--scores", "--csv", "w.nom"]).exits(0);
    assert_has(&scores.out, "w,1,1");
}

#[test]
fn an_answer_that_is_right_in_another_course_names_the_setting() {
    for (commands, setting) in [
        ("unify Q(y, G(A, B)) = Q(G(x, x), y)\nanswer none", "set variables lower"),
        ("unify f(x, A) = f(y, y)\nanswer none", "set variables upper"),
        ("unify f(x, y) = f(y, z)\nanswer {x/y, z/x}", ""),
        ("unify f(x, y) = f(y, z)\nanswer {y/x, y/z}", "set bindings t/x"),
        ("unify f(x, a) = f(x, y)\nanswer {y/b}", ""),
        ("unify f(x, y) = f(y, x)\nanswer {x/a, y/a}", ""),
        ("unify f(X, Y) = f(a, b)\nanswer X = a, X = b", ""),
    ] {
        let mut session = Session::new();
        let said = match session.run(&format!("use mm\n{commands}")) {
            Ok(output) => output.text(),
            Err(error) => error.to_string(),
        };
        let named = said.split('`').find(|part| part.starts_with("set ")).unwrap_or_default();
        assert_eq!(named, setting, "{commands}\n{said}");
    }
    assert_has(&refusal("use mm\nunify x = f(y)\nanswer {f(y)/x}"), "set bindings t/x");
    assert_has(&refusal("set bindings t/x\nunify X = a\nanswer {X/a}"), "set bindings x/t");
    assert_has(&refusal("use mm\nunify a = Int\nanswer {a ↦ Int}"), "set variables lower");
    assert_has(&text("use mm\neval {x/y}∘{y/a}"), "τ acts first");
}

#[test]
fn other_notations_are_read_and_saved() {
    for (commands, same_as) in [
        ("clause p(X) ← q(X)\nclause q(a) ←\n← p(Y)", "clause p(X) :- q(X)\nclause q(a)\n?- p(Y)"),
        (
            "clause p <- q\nclause q\nquery :- p\nclaim p 1: ← q",
            "clause p :- q\nclause q\n?- p\nstep",
        ),
        ("clause p :- q\nquery ← p\nclaim p 1: :- q", "clause p :- q\n?- p\nstep"),
        ("unify (a b)∘Y = 'c'", "unify (a b).Y = c"),
        ("use mm\nunify 'f'('a', 'b) = x", "use mm\nunify f(a, 'b) = x"),
        ("use mm\nunify x·y + z = x", "use mm\nunify (x · y) + z = x"),
    ] {
        let shown = format!("{}show", after(commands).saved());
        assert_eq!(result(&shown), result(&format!("{same_as}\nshow")), "{commands}");
    }
    for system in ["c", "mm"] {
        let commands = format!("use {system}\nclause in('New York', 'X')\n?- in(A, B)\nsolve");
        let answer = &result(&after(&commands).saved())["answers"][0];
        assert_eq!(answer["substitution"], json!({"A": "'New York'", "B": "'X'"}));
    }
    assert_eq!(result("use mm\nunify x · a = x * a\nsolve")["count"], 0);
}

#[test]
fn a_refusal_names_the_real_cause() {
    assert_has(&refusal("unify [X|Y] = [a]"), "`use mm`");
    assert_has(&refusal("unify (A B).C = C"), "Only atoms can be swapped");
    let said = refusal("use mm\nunify P(f(x)) = P(f(b))\nanswer {f(x)/f(b)}");
    assert!(said.contains("one variable") && !said.contains("starts with a capital"), "{said}");
}

#[test]
fn the_measure_of_ac_matching_is_in_its_trace() {
    let mut session = after("ac f\nmatch f(X, Y) = f(a, b)");
    assert_has(&session.run("set measure on").unwrap().text(), "ACM §4.2");
    // By ACM Def. 11 each side has size 1 + (1 + 1 + 1).
    let trace = session.run("trace").unwrap().text();
    assert_has(&trace, "measure (2, {8})");
    assert_has(&trace, "measure (0, {})");
}
