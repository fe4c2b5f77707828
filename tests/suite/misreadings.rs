//! What another textbook or another language would read otherwise is named, and never misread in silence.

use crate::support::{Home, assert_has, refusal, result};

fn notes(commands: &str) -> String {
    result(commands)["notes"].as_array().map_or(String::new(), |all| format!("{all:?}"))
}

fn text(commands: &str) -> String {
    result(commands)["text"].as_str().unwrap().into()
}

#[test]
fn a_textbooks_variables_are_said_to_be_atoms() {
    for (problem, name) in [
        ("arrow(α, β) = arrow(int, α)", "`α`"),
        ("t4 = arrow(int, t5)", "`t4`"),
        ("f(alpha) = f(b)", "`alpha`"),
    ] {
        assert_has(&notes(&format!("unify {problem}")), &format!("{name} is an atom"));
    }
    assert_eq!(notes("unify f(a1, X) = f(a1, b)") + &notes("unify [t1]t1 = [t2]X"), "");
    for definition in ["rule r: p(0, y) -> y", "clause p(0, y, y)"] {
        let said = text(definition);
        assert!(said.find("`Y`").unwrap() < said.find("const y").unwrap(), "{said}");
    }
    assert!(!text("clause parent(tom, bob)").contains("capital"));
}

#[test]
fn a_variable_on_both_sides_of_a_match_gets_a_note() {
    assert_has(&notes("match f(X, Y) = f(Y, a)"), "`Y` is on both sides, and is protected on both");
    assert_eq!(notes("match f(X, Z) = f(Y, a)") + &notes("unify f(X, Y) = f(Y, a)"), "");
}

#[test]
fn a_symbol_with_several_numbers_of_arguments_gets_a_note_in_programs_too() {
    for commands in [
        "rule r: f(X, Y) -> X\nrewrite f(a, b, c)",
        "rule r: f(X, Y) -> X\nrule s: g(X) -> f(X, X, X)",
        "clause p(f(X, Y))\nquery p(f(1, 2, 3))",
        "clause p(f(X, Y)) :- X = f(1, 2, 3)",
    ] {
        assert_has(&notes(commands), "`f` is used with 2 and 3 arguments");
    }
    assert_eq!(notes("clause f(1, 2)\nclause f(1, 2, 3)\nquery f(X, Y)"), "");
    assert_eq!(notes("rule r: f(X, Y) -> X\nrewrite f(a, b, c)\nrewrite f(a, b)"), "");
}

#[test]
fn a_construct_of_prolog_or_alpha_prolog_is_named() {
    for (clause, said) in [
        ("d(X, Y) :- X \\= Y", "compares atoms only"),
        ("s --> np, vp", "Grammar rules"),
        ("s(T) --> np(T), vp", "Grammar rules"),
        ("p(T, U) :- q(T{U/a})", "Substitution"),
        ("p(T, U) :- U = T@a", "Concretion"),
        ("p(\"Two Words\")", "`two_words()`"),
        ("p :- exists X. q(X)", "`exists X"),
        ("p(T) :- T =.. L", "`=..`"),
    ] {
        assert_has(&refusal(&format!("clause {clause}")), said);
    }
    for (body, said) in [("new x. q(x)", "`new x. …` is not offered"), ("dif(X, Y)", "Disequality")]
    {
        assert_has(&notes(&format!("clause p(X, Y) :- {body}")), said);
        assert_has(&notes(&format!("clause p(X, Y) :- {body}\nquery p(1, 2)")), said);
    }
    assert_has(&notes("query append(X, Y, [1])"), "Prolog's `append` is not built in");
    assert_eq!(notes("clause dif(1, 2)\nclause p(X, Y) :- dif(X, Y)\nquery p(1, 2)"), "");
}

#[test]
fn a_file_of_another_kind_is_named_with_its_first_clause_or_rule() {
    let home = Home::new();
    for (file, kind, first) in [
        (
            "% Lists\n:- module(m, []).\napp([], L, L).\n",
            "a Prolog program",
            "clause app([], L, L)",
        ),
        (
            "/* Steps */\nstep(X, Y) :-\n    edge(X, Y).\n",
            "a Prolog program",
            "clause step(X, Y) :- edge(X, Y)",
        ),
        (
            "id : name_type.\npred same(id, id).\nsame(X, X).\n",
            "an αProlog program",
            "clause same(X, X)",
        ),
        (
            "; Sums\n(format TRS)\n(fun add 2)\n(fun s 1)\n(fun z 0)\n(rule (add (s x) z) (s (add x z)))\n",
            "ARI format",
            "rule r1: add(s(X), z()) -> s(add(X, z()))",
        ),
    ] {
        home.write("other.txt", file);
        for args in [&["-e", "load other.txt"][..], &["other.txt"]] {
            let said = home.run(args).exits(1).err;
            assert_has(&said, kind);
            assert_has(&said, &format!("`{first}`"));
        }
        result(first);
    }
    home.write("typo.nom", "unfy f(X) = f(a).\nsolve.\n");
    assert_has(&home.run(&["typo.nom"]).exits(1).err, "Did you mean `unify`");
}

#[test]
fn advice_points_to_what_fits() {
    assert_has(&refusal("unify a # X\nvar"), "`apply #var 1` fits");
    assert_has(&refusal("unify a # f(X)\nstep\nunify X = a\nvar"), "`inst`");
    let answered = |answer: &str| text(&format!("unify [a]X = [b]X, Y = a\nanswer {answer}"));
    assert_has(&answered("a # X, Y/a"), "Not a solution: it also needs `b # X`");
    assert_has(&answered("a # X, Y/b"), "Not a solution: it needs `b = a`, which does not hold");
}

#[test]
fn a_less_than_sign_does_not_take_in_the_next_line() {
    for goal in ["X < Y", "s(X) < s(Y)", "1 < X", "X =< Y"] {
        let error =
            nomstep::Session::new().run(&format!("clause lt(X, Y) :- {goal}.\nclause p(1)."));
        let error = error.unwrap_err();
        assert_eq!(error.line(), 1);
        assert_has(&error.to_string(), "Arithmetic is not offered");
    }
    assert_eq!(result("unify X = a\nanswer {X <- a}\nsolve")["count"], 1);
    assert_eq!(result("unify f <a\n, b> = X\nsolve")["answers"][0]["substitution"]["X"], "f(a, b)");
}

#[test]
fn a_habit_from_prolog_or_from_paper_gets_its_own_advice() {
    for (commands, advice) in [
        ("clause f(X) :- (g(X) ; h(X))", "Disjunction"),
        ("clause f(X) :- (g(X) -> h(X) ; k(X))", "if-then-else"),
        ("append([], L, L).", "`clause append([], L, L)`"),
        ("same(X, Y) :- X = Y.", "`clause same(X, Y) :- X = Y`"),
        ("f(X) = f(a)", "`unify f(X) = f(a)`"),
        ("unify X = g(Z)\nanswer [g(Z)/X]", "variable first"),
        ("unify X = g(Z)\nanswer {x/g(z)}", "starts with a capital"),
    ] {
        assert_has(&refusal(commands), advice);
    }
    assert_has(&text("clause parent(tom, bob)"), "`const bob tom`");
    assert_has(&notes("clause d(X + Y, X)"), "`free +`");
    assert_has(&notes("rule p: 0 + Y -> Y"), "`free +`");
    assert_eq!(
        notes("comm +\nclause d(X + Y, X)") + &notes("rule p: 0 + Y -> Y\nrewrite 0 + 0"),
        ""
    );
}
