//! Right work is accepted however it is spelled, and wrong work that looks like it is not.

use crate::support::{Home, after, ask, assert_has, refusal, result};
use nomstep::Session;

#[track_caller]
fn assert_verdicts(problem: &str, right: &[&str], wrong: &[&str]) {
    for (commands, is_right) in [(right, true), (wrong, false)] {
        for command in commands {
            let mut session = after(problem);
            let reply = session.run(command).map(|output| output.json());
            let is_accepted = reply.as_ref().is_ok_and(|json| !json.contains(r#""holds":false"#));
            assert_eq!(is_accepted, is_right, "{problem}\n{command}\n{reply:?}");
            // What is saved has the same verdict.
            if is_right {
                let check = if command.contains("claim") { "show" } else { "expect holds" };
                ask(&mut Session::new(), &(session.saved() + check));
            }
        }
    }
}

#[test]
fn equations_are_a_conjunction_and_bindings_act_at_once() {
    // SWI-Prolog 9 prints `X = Y, Y = a.` for this query.
    for problem in ["use mm\nclause p(a,a).\n?- p(X,Y).", "unify p(X, Y) = p(a, a)"] {
        assert_verdicts(
            problem,
            &["answer X = Y, Y = a.", "answer {Y = a, X = Y}", "answer {X: a, Y: a}"],
            &[
                "answer X/Y, Y/a",
                "answer X ↦ Y, Y ↦ a",
                "answer X = Y, Y = b",
                "answer X = Y, Y = X",
            ],
        );
    }
    // As bindings these only rename, and as a conjunction they would make Y and Z equal.
    assert_verdicts("unify f(X, Y, Z) = f(a, Y, Z)", &["answer X = a, Y = Z, Z = W"], &[]);
    assert_verdicts("unify X = g(Y)", &["answer X = g(X), Y = X"], &[]);
    let doubling: Vec<String> = (0..40).map(|n| format!("X{n} = f(X{0}, X{0})", n + 1)).collect();
    assert_has(&refusal(&format!("unify X0 = Y\nanswer {}", doubling.join(", "))), "limit");
}

#[test]
fn a_composition_must_still_be_worked_out() {
    let home = Home::new();
    home.write("s.nom", "use mm\n%= answer\neval {x/f(y)} {y/a}\n");
    for (answer, is_right) in [("x = f(a), y = a", true), ("x = f(y), y = a", false)] {
        let ran = home.pipe(&["--json"], format!("sheet s.nom\nproblem 1\nanswer {answer}\n"));
        assert_eq!(ran.last()["holds"], is_right, "{answer}");
    }
}

#[test]
fn verify_reads_what_answer_reads() {
    for command in ["answer", "verify"] {
        let spelled = |all: &[&str]| -> Vec<String> {
            all.iter().map(|own| format!("{command} {own}")).collect()
        };
        let right =
            spelled(&["{X/a, Y/a}, c # Z", "c # Z and X = Y and Y = a", "∇ = c#Z σ = {X/a, Y/a}"]);
        let wrong = spelled(&["{X/a, Y/a}, b # Z", "{X/Y, Y/a}, c # Z"]);
        let [right, wrong] =
            [&right, &wrong].map(|all| all.iter().map(|own| &**own).collect::<Vec<_>>());
        assert_verdicts("unify f(X, Y) = f(a, a), c # Z", &right, &wrong);
    }
}

#[test]
fn yes_and_no_are_answers() {
    let no = ["answer cannot unify", "answer Does not unify.", "answer no unifier", "answer false"];
    let yes = ["answer yes", "answer true"];
    assert_verdicts("unify f(X, a) = f(X, a)", &yes, &no);
    assert_verdicts("unify f(X, a) = f(X, b)", &no, &yes);
    assert_verdicts("unify X = a", &["answer yes, X = a"], &["answer yes: X = b"]);
    assert_eq!(result("unify f(X, a) = f(X, b)\nanswer yes")["holds"], false);

    let home = Home::new();
    home.write("s.nom", "%= answer\nunify X = a\n");
    let commands = "sheet s.nom\nproblem 1\nanswer yes\nanswer X/a\nproblems\n";
    let ran = home.pipe(&["--keep-going"], commands);
    assert_has(&ran.err, "does not count as an attempt");
    assert_has(&ran.out, "1 of 1");
}

#[test]
fn a_name_that_the_student_gave_keeps_working() {
    let query = "clause p :- q(X), r(Y), s(Y)\nclause q(X)\nclause r(X)\nquery p\n\
                 claim p 1: q(X), r(Y), s(Y)";
    assert_verdicts(
        query,
        &[
            "claim q 1: r(Y), s(Y)",
            "claim q 1: r(Y_1), s(Y_1)",
            "claim q 1: r(Y), s(Y)\nclaim r 1: s(Y)",
        ],
        &[
            "claim q 1: r(X), s(X)",
            "claim q 1: r(Y), s(X)",
            "undo\napply p 1\nclaim q 1: r(Y), s(Y)",
        ],
    );
    let atoms = "clause p :- q(a), r(a, b)\nclause q(X)\nquery p\nclaim p 1: q(c), r(c, d)";
    assert_verdicts(atoms, &["claim q 1: r(c, d)"], &["claim q 1: r(d, c)"]);
    let sums = "ac +\nunify X + Y = a + b\nclaim AC 1: X = U, Y = V, a = U, b = V\ngoto 2";
    assert_verdicts(sums, &["claim inst 1: X/U"], &["claim inst 1: X/V"]);
}

#[test]
fn braces_and_equals_signs_do_not_change_a_claim() {
    assert_verdicts(
        "use mm\nunify x = f(y), y = a",
        &[
            "claim eliminate 2: {x = f(a)}",
            "claim eliminate 2: {x = f(a), y = a}",
            "claim eliminate 2: {y/a, x = f(a)}",
            "claim eliminate 2: x = f(a)\nclaim eliminate 1: {}",
            "claim eliminate 2: x = f(a)\nclaim eliminate 1: ∅",
            "claim eliminate 2: x = f(a)\nclaim eliminate 1: nothing",
            "claim eliminate 2: x = f(a)\nclaim eliminate 1: {y = a, x = f(a)}",
        ],
        &[
            "claim eliminate 2: {x = f(y)}",
            "claim eliminate 2: {x = f(a), y = b}",
            "claim eliminate 2: {}",
            "claim eliminate 2: x = f(a)\nclaim eliminate 1: {y = b, x = f(a)}",
        ],
    );
    for (system, rule) in [("c", "inst"), ("upg", "var")] {
        let claim = |text: &str| format!("claim {rule} 1: {text}");
        let problem = format!("use {system}\nunify (a b).Y = a");
        assert_verdicts(
            &problem,
            &[&claim("Y = b"), &claim("{Y = b}")],
            &[&claim("Y = a"), &claim("")],
        );
    }
    let bound = |claim| result(&format!("unify X = Y\nclaim inst 1: {claim}"))["node"].clone();
    assert_eq!(bound("Y = X")["substitution"]["Y"], "X");
    assert_eq!(bound("X = Y")["substitution"]["X"], "Y");
}

#[test]
fn what_is_claimed_decides_the_place() {
    let rewriting = "use mm\nrule p2: F(a, x) -> b\nrewrite G(F(a, a), F(a, b))";
    assert_verdicts(
        rewriting,
        &["claim p2: G(b, F(a, b))", "claim p2: G(F(a, a), b)"],
        &["claim p2: G(b, b)", "claim p2 2: G(F(a, a), b)"],
    );
    let node = &result("unify f(X) = f(a), g(Y) = g(b)\nclaim app: Y = b")["node"];
    assert_eq!(node["constraints"][0], "f(X) = f(a)");
    assert_has(&refusal("clause p(a)\nclause p(b)\nquery p(X)\nclaim p: nothing"), "More than one");
}

#[test]
fn a_handout_has_the_whole_problem_whatever_its_names() {
    let home = Home::new();
    home.write("s.nom", "unify f(X, protected(a)) = f(b, Y), Z = c protect Y\n");
    let handout = home.run(&["handout", "s.nom"]).exits(0).out;
    let problem = handout.lines().find(|line| line.contains("Solve")).unwrap();
    assert!(problem.contains("protected") && problem.contains('Z'), "{problem}");
}

#[test]
fn a_books_own_spellings_are_read() {
    assert_verdicts("unify f(X, Y) = f(Y, X)", &["answer X = Y, Y = X"], &["answer X/Y, Y/X"]);
    assert_verdicts("unify p(X) = p(a)", &["answer X = a ; false."], &["answer X = b ; no"]);
    assert_verdicts("use mm\nunify 2+3 = +(2,3)", &["answer ε"], &["answer no (clash)"]);
    assert_verdicts("unify X = f(X)", &["answer no (occurs check)"], &["answer ε"]);
}

#[test]
fn an_empty_substitution_does_not_make_another_question() {
    let home = Home::new();
    home.write("s.nom", "%= answer\neval f(X) {X/g(Y)}\n");
    let commands = "set bindings t/x\nsheet s.nom\nproblem 1\neval f(X) {g(Y)/X} {}\n";
    let ran = home.pipe(&[], commands).exits(1);
    assert_has(&ran.out, "`f(X) {g(Y)/X}`");
    assert_has(&ran.err, "would cost the marks");
}
