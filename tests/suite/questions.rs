//! Sheets that ask for a claim or an answer in every calculus, and for the result of `prove`, `verify`
//! and `eval`.

use crate::support::{Home, assert_has};

pub const SHEET: &str = include_str!("every-kind.nom");

/// For each problem, the work that earns it. The fourteenth is only there to be verified.
pub const WORK: [&str; 16] = [
    "refl 1",
    "claim pair 1: X = b, a = a\nclaim inst 1: X/b\nclaim refl 1: nothing",
    "answer X = b, Y = a",
    "apply #aa 1",
    "claim #app 1: a # b\nclaim #atom 1: nothing",
    "answer fails",
    "id 1",
    "claim id 2: k(a)",
    "answer 1",
    "p 1",
    "claim p 1: p(Z)\nclaim p 1: nothing",
    "answer W = 1",
    "answer no",
    "",
    "answer holds",
    "answer [d]f(d, c, d)",
];

/// The points of each problem for the session that `work` saves.
fn points(work: &str) -> Vec<String> {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    home.pipe(&["--keep-going"], format!("sheet sheet.nom\n{work}\nsave mine.nom"));
    let scores =
        home.run(&["check", "--sheet", "sheet.nom", "--scores", "--csv", "mine.nom"]).exits(0).out;
    scores.lines().nth(1).unwrap().split(',').skip(1).map(String::from).collect()
}

#[test]
fn every_kind_of_problem_can_be_earned() {
    let work: String =
        WORK.iter().zip(1..).map(|(work, n)| format!("problem {n}\n{work}\n")).collect();
    assert_eq!(points(&work)[16], "15");
}

#[test]
fn only_a_first_answer_that_is_right_and_unaided_earns() {
    for (n, work, earns) in [
        (13, "problem 13\nanswer holds\nanswer fails", "0"),
        (13, "problem 13\nanswer holds\nundo\nproblem 13\nanswer fails", "0"),
        (13, "problem 13\nderive a # X |- [b]X = [a]X\nab\nanswer fails", "1"),
        (13, "problem 13\nprove a # X |- [a]X = [b]X\nanswer fails", "1"),
        (6, "undo\nprove [a]b = [b]a\nsheet sheet.nom\nproblem 6\nanswer fails", "0"),
        (15, "problem 15\nanswer fails", "0"),
        (16, "problem 16\nanswer [b]f(b, c, a)", "0"),
        (16, "problem 16\nanswer (a b).[a]f(a, c, a)\nanswer [b]f(b, c, b)", "1"),
        (9, "problem 9\nanswer i(1)\nanswer 1", "0"),
        (12, "problem 12\nset bound 0\nanswer none", "0"),
        (8, "problem 8\napply id 2", "0"),
    ] {
        assert_eq!(points(work)[n - 1], earns, "{work}");
    }
}

#[test]
fn the_result_is_hidden_until_the_student_has_answered() {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    for (n, command) in [
        (6, "prove [b]a = [a]b"),
        (13, "prove a # X |- [a]X = [b]X"),
        (15, "verify {Y/a, X/a}"),
        (16, "eval (a b).[a]f(a, c, X) {X/a}"),
    ] {
        let script = format!("sheet sheet.nom\nproblem {n}\n{command}\n{}\n{command}", WORK[n - 1]);
        let replies = home.pipe(&["--json", "--keep-going"], script).objects();
        assert_has(&replies[2].to_string(), "would cost the marks");
        assert_eq!((&replies[3]["holds"], &replies[4]["ok"]), (&true.into(), &true.into()));
    }
}

#[test]
fn a_slip_in_a_term_is_named() {
    for (question, answer, slip) in [
        ("(a b).[a]f(b)", "[a]f(a)", "not applied to a binder"),
        ("(a b).f(a, X)", "f(b, X)", "not suspended"),
        ("f((a b).X) {X/a}", "f(a)", "acts on what is put in"),
        ("f(X) {X/a}", "f(X)", "substitution was not applied"),
    ] {
        let home = Home::new();
        home.write("sheet.nom", format!("%= answer\neval {question}"));
        assert_has(
            &home.pipe(&[], format!("sheet sheet.nom\nproblem 1\nanswer {answer}")).out,
            slip,
        );
    }
}
