//! Every task of the tutorial, with right answers spelled differently and wrong ones that look right.

use crate::support::{Home, assert_has, project_files};
use serde_json::Value;
use std::fmt::Display;

/// The replies to `typed` at a task, both counted from 1. The first is the one that sets the task.
fn at(lesson: impl Display, task: usize, typed: &str) -> Vec<Value> {
    let script = format!("tutorial {lesson}\n{}{typed}\n", "skip\n".repeat(task - 1));
    Home::new().pipe(&["--json", "--keep-going"], script).objects().split_off(task - 1)
}

fn passes(lesson: impl Display, task: usize, typed: &str) -> bool {
    let replies = at(lesson, task, typed);
    let last = &replies[replies.len() - 1];
    last["ok"] == true && last["task"] != replies[0]["task"]
}

#[test]
fn each_task_is_judged_by_what_was_done() {
    let tasks: &[(usize, usize, &str, &str)] = &[
        (1, 1, "prove b.a ≈ (b a)·a.b", "prove [b]a = [b]a"),
        (1, 2, "prove f(b, (b a).X) = (a b).f(a, X)", "prove (a b).f(a, X) = (a b).f(a, X)"),
        (1, 2, "prove (a b).f(a, X) = f<b, (a b)·X>.", "prove (a b).f(a, X) = f(b, X)"),
        (2, 1, "PROVE |- a #? f<b, a.a>", "prove a # f(b, b)"),
        (2, 2, "prove {a, b # X} ⊢ a # f X", "prove b # X |- a # f(X)"),
        (2, 3, "prove [b]f(b, c) = [a]f(a, c)", "prove [a]f(a, c) = [a]f(a, c)"),
        (3, 1, "claim app 1: <X, h(Y)> = <h(a), X>", "step"),
        (3, 2, "apply", "run"),
        (3, 3, "apply 1 left", "apply inst 2"),
        (3, 4, "step\nstep", "step"),
        (3, 4, "apply app\nrun", "undo"),
        (3, 5, "ANSWERS", "tree"),
        (4, 1, "apply 1", "why pair"),
        (4, 2, "why 1", "why inst 2"),
        (4, 3, "claim inst 2: Y/a", "apply inst 1"),
        (4, 4, "Undo.", "up"),
        (5, 1, "apply [ab]", "apply aa"),
        (5, 2, "apply 1", "apply inst 2"),
        (5, 3, "apply inst", "step"),
        (5, 4, "apply 1", "apply #pair"),
        (6, 1, "claim ab: a # <Y, [d]c>, <X, [a]c> = <(a b).Y, [e]c>", "apply ab"),
        (
            6,
            1,
            "claim 1: <X, a.c> = <(b a).Y, a.c>; a # <Y, b.c>",
            "claim ab 1: <X, [a]c> = (a b).<Y, [b]c>, a # <Y, [b]c>",
        ),
        (6, 2, "claim inst: {X ↦ f c}", "claim inst 1: X/f(b)"),
        (7, 1, "claim C 1: <X, Y> = <h(b), a>", "step"),
        (7, 2, "step 2\napply inst", "run"),
        (7, 3, "goto 2", "goto 0"),
        (7, 4, "tree full", "show"),
        (8, 1, "apply", "apply inst"),
        (8, 2, "verify {X/h(b) * h(a)}", "verify {X/c}"),
        (8, 2, "verify {X/Y * (a b).Y}", "verify {X/[a]a * [b]b}"),
        (8, 2, "verify X := f(a * b, c)", "verify a # X, b # X |- id"),
        (8, 2, "verify {X/b * a}", "verify {} with (a b).X = X"),
        (8, 3, "solutions", "solutions 2"),
        (9, 1, "unify f(X, (a b).X) = f(Y, Y) protect X", "unify f(Y, Y) = f(X, (a b).X)"),
        (9, 2, "apply 1", "apply inst 2"),
        (9, 3, "claim fp 1: a, b # X", "step"),
        (10, 1, "AC +, *", "comm +"),
        (10, 2, "dioph 1", "moves"),
        (10, 3, "apply", "step"),
        (10, 4, "solve minimal", "solve first 1"),
        (11, 1, "AC", "step"),
        (11, 2, "GOTO 7", "goto 6"),
        (11, 3, "step\nstep 2", "step 4"),
        (11, 3, "apply inst 2\nstep\nstep", "apply inst 2\nstep"),
        (11, 4, "USE orbit.", "use c"),
        (11, 5, "dioph 1", "show"),
        (11, 6, "claim orbit: X = (a b).U, W = U, Y = U", "apply AC"),
        (11, 7, "Answers", "tree"),
        (12, 1, "why eta 1", "moves"),
        (12, 2, "rewrite {b # F} ⊢ lam b.app<F, var b>", "rewrite a # F |- lam([b]app(F, var(b)))"),
        (12, 3, "eta", "step"),
        (12, 4, "INSPECT", "up"),
        (12, 5, "step 99", "step"),
        (12, 6, "Return.", "undo"),
        (13, 1, "why 1", "why type 2"),
        (13, 2, "type 2", "apply type 1"),
        (13, 3, "run all", "step"),
        (13, 4, "proof 1", "tree"),
    ];
    for &(lesson, task, right, wrong) in tasks {
        assert!(passes(lesson, task, right), "lesson {lesson} refuses `{right}`");
        assert!(!passes(lesson, task, wrong), "lesson {lesson} passes `{wrong}`");
    }
}

#[test]
fn what_is_taken_back_is_not_on_the_screen() {
    for (typed, said) in [("undo", "changed nothing"), ("step", "taken back")] {
        let text = at(3, 2, typed)[1]["text"].as_str().unwrap().to_string();
        assert_has(&text, said);
        assert_has(&text, "node 1\n");
        assert!(!text.contains("node 0") && !text.contains("node 2"), "{text}");
    }
}

#[test]
fn a_lesson_of_ones_own_can_ask_for_an_answer_or_a_clause() {
    let answer = "unify X * Y = a * b\n%? Solve it.\nanswer {X/a, Y/b} or {X/b, Y/a}";
    let clause = "%? Say it.\nclause p([a]X, Y) :- a # Y, q(X)";
    for (lesson, typed, is_right) in [
        (answer, "answer Y = a, X = b or {X/a, Y/b}", true),
        (answer, "answer {X/A, Y/B} or {X/B, Y/A}", false),
        (clause, "clause p([c]U, V) :- c # V, q(U)", true),
        (clause, "clause p([a]X, Y) :- a # X, q(Y)", false),
    ] {
        let home = Home::new();
        home.write("own.nom", format!("% Own\n\n{lesson}\n"));
        let out = home.pipe(&[], format!("tutorial own.nom\n{typed}\n")).out;
        assert_eq!(out.contains("That is the end"), is_right, "{out}");
    }
}

#[test]
fn a_lesson_leaves_the_students_own_session_alone() {
    assert_has(&at(1, 1, "sheet first-sheet")[1].to_string(), "out of reach in a lesson");
}

#[test]
fn a_lesson_can_pose_a_question_and_keep_the_work_for_the_student() {
    let judged = "%= answer\nprove a # [a]a";
    let term = "%? Swap.\n%= answer\neval (a b).[a]c";
    let by_hand = "derive a # f(b)\n%? Finish.\n%= by hand\nrun";
    let by_claim = "derive a # f(b)\n%? Finish.\n%= by claim\nrun";
    for (lesson, typed, is_right) in [
        (judged, "answer yes", true),
        (judged, "answer fails", false),
        (judged, "prove a # [a]a", false),
        (term, "answer [d]c", true),
        (term, "answer (a b).[a]c", false),
        (by_hand, "apply #app 1\napply #atom 1", true),
        (by_hand, "apply #app 1\nstep", false),
        (by_claim, "claim #app 1: a # b\nclaim #atom 1: nothing", true),
        (by_claim, "claim #app 1: a # b\napply #atom 1", false),
    ] {
        let home = Home::new();
        home.write("own.nom", format!("% Own\n\n{lesson}\n"));
        let out = home.pipe(&[], format!("tutorial own.nom\n{typed}\n")).out;
        assert_eq!(out.contains("That is the end"), is_right, "{out}");
        // The diagnosis may name the rule, but the lesson's own working is not shown.
        let shows_work = |line: &str| line.contains("#aa") && !line.starts_with("You may have");
        assert!(is_right || !(out.lines().any(shows_work) || out.contains('^')), "{out}");
    }
}

/// The answers are worked by hand, and spelled otherwise than in the lessons.
#[test]
fn the_named_lessons_ask_what_can_be_got_wrong() {
    let example_27 = "pair 1\napp 1\ninv 1\naa 2\nC 2\npair 2\ninst 2\ninst 2\napply #pair 2\napply #app 2\n\
                      apply #var 2\napply #aa 2\nnext\npair 2\ninv 2\ninst 3\napply #pair 3\napply #aa 4\napply #app 3";
    let finished = format!("{example_27}\napply #var 3");
    for (lesson, task, right, wrong) in [
        (
            "first-order",
            1,
            "claim decompose: g(y) = x, x = g(z)",
            "claim decompose: x = g(z), x = g(y)",
        ),
        ("first-order", 2, "swap 2\nbind 2\ndecompose\nbind", "run"),
        ("first-order", 3, "answer fail", "answer {x/y, y/f(y)}"),
        ("first-order", 4, "answer [z ↦ y, x ↦ f(b)]", "answer {x/f(b), y/b, z/y}"),
        ("why-binders", 1, "conflict 1", "eliminate 2"),
        ("why-binders", 2, "answer X = a", "answer X = b"),
        ("why-binders", 3, "answer X = c, Y = a or X = a, Y = c", "answer {X/a, Y/c}"),
        ("swapping", 1, "answer [d]f(d, a, c)", "answer [a]f(b, a, c)"),
        ("swapping", 2, "answer a.f((b a).X, a)", "answer [a]f(X, a)"),
        ("swapping", 3, "answer f<a, b>", "answer f(a, a)"),
        ("swapping", 4, "answer <[c]c, [c]a>", "answer <[c]a, [b]a>"),
        ("deriving", 1, "answer no", "answer holds"),
        ("deriving", 2, "answer fails", "answer holds"),
        ("deriving", 3, "claim ab: a # <X, b>, <X, a> = <(b a).X, a>", "apply ab"),
        ("deriving", 4, "pair\nvar\natom\napply #pair\napply #var\napply #atom", "run"),
        (
            "capture",
            1,
            "claim ab: a # [c]f(b, c), [b]f(X, b) = [b]f(a, b)",
            "claim ab: [b]f(X, b) = [a]f(a, b), a # [a]f(b, a)",
        ),
        ("capture", 3, "answer ⊥", "answer {X/(a b).Y}"),
        ("example-27", 2, &finished, example_27),
        (
            "example-27",
            3,
            "answer Y = b, a # Z, Z = (a b).Z, X = (a b).X or {Y/a, X/b} with a # Z, (a b).Z = Z",
            "answer {X/b, Y/a} with a # Z, (a b).Z = Z",
        ),
        (
            "reducing",
            1,
            "claim lam: lam([u]sub([v]var(v), var(y)))",
            "claim lam: lam([y]sub([x]var(x), var(y)))",
        ),
        ("reducing", 2, "answer lam([x]var(y))", "answer lam([y]var(y))"),
        (
            "resolving",
            1,
            "claim mem 2: mem(V, [2, 3]), mem(V, [3, 2])",
            "claim mem 2: mem(U, [2, 3])",
        ),
        ("resolving", 2, "claim mem 1: mem(2, 3 :: [2])", "claim mem 1: mem(U, [3, 2])"),
        ("resolving", 3, "answer U = 3 ; U = 2", "answer U = 2"),
    ] {
        assert!(passes(lesson, task, right), "lesson {lesson} refuses `{right}`");
        assert!(!passes(lesson, task, wrong), "lesson {lesson} passes `{wrong}`");
    }
}

#[test]
fn the_list_has_every_lesson_and_each_can_be_played_to_its_end() {
    let listed = Home::new().pipe(&[], "tutorial list").exits(0).out;
    let lessons = project_files("sessions/tutorial", "nom").len();
    assert_eq!(listed.lines().count(), lessons + 1);
    // A script that names a released lesson goes on through the 21 of its release.
    for (first, all) in [("binding", lessons), ("first-order", 21), ("1", 13)] {
        let played =
            Home::new().pipe(&[], format!("tutorial {first}\n{}", "skip\n".repeat(110))).out;
        assert_eq!(
            played.lines().filter(|line| line.starts_with("Lesson ")).count(),
            all,
            "{first}"
        );
        assert_has(&played, "That is the end");
    }
}

/// The answers are worked by hand, and spelled otherwise than in the lessons.
#[test]
fn a_task_of_the_course_takes_its_bare_answer() {
    for (lesson, task, right, wrong) in [
        ("binding", 1, "{X/f(b, c)}", "X = f(a, c)"),
        ("binding", 2, "no", "X = f(c, c)"),
        ("binding", 3, "X = f(b, [a]g(b, a))", "X = f(b, [b]g(b, b))"),
        ("swaps", 1, "[d]f(d, a, c)", "[a]f(b, a, c)"),
        ("permutations", 2, "f(c,a,b,d)", "f(b, c, a, d)"),
        ("permutations", 3, "f(b, c, a, d)", "((a b)∘(b c)).f(a, b, c, d)"),
        ("freshness", 1, "a#X", "a # X, a # Y"),
        ("freshness", 3, "c#X", "b # X"),
        ("equivalence", 1, "a # f(b, c), f(a, c) = f(a, c)", "f(a, c) = f(b, c), a # f(b, c)"),
        ("equivalence", 3, "c, b # X", "a # X, b # X, c # X"),
        ("unifying", 3, "Y = h(W), X = h(h(W)), Z = W", "{X/h(Y), Y/h(Z)}"),
        ("failure", 1, "X = a, a = b", "X/b, b = a"),
        ("abstractions", 3, "Y = (a b).X, b # X", "X = (a b).Y"),
        ("abstractions", 5, "X = f(c, (b a c).Y)", "X/f(b, (a b c).Y)"),
        ("fixed-point", 3, "Y = c * X, X = (a b).X", "Y = X * c, a # X, b # X"),
        ("commutativity", 3, "Y = a, X = b", "Y = h(b), X = h(a) or X = b, Y = a"),
        ("fixed-point", 2, "X = h(b * a)", "X = c"),
        ("all-together", 3, "{X/h(a)} with a # Y, (a b).Y = Y", "X = h(a), a # Y"),
        ("orbits", 2, "verify {X/b, Y/a + a}", "verify {X/a, Y/a + b}"),
    ] {
        assert!(passes(lesson, task, right), "lesson {lesson} refuses `{right}`");
        assert!(!passes(lesson, task, wrong), "lesson {lesson} passes `{wrong}`");
    }
}

#[test]
fn a_script_is_told_the_name_of_a_lesson_that_has_no_number_there() {
    let home = Home::new();
    assert_has(&home.run(&["-e", "tutorial 14"]).exits(1).err, "`tutorial first-order`");
    home.run(&["-e", "tutorial first-order"]).exits(0);
}
