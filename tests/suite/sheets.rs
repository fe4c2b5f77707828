//! From a sheet to grades: a made-up class, whose points are worked out here by hand.

use crate::support::{Home, after, ask, assert_has};
use serde_json::{Value, json};

const SHEET: &str = "% Sheet 1

%= points 3
%= by hand
unify f(X) = f(a)
%= points 2
%= by claim
unify h(X) = h(b)
%= points 1.5
%= answer
unify X * Y = a * b
prove a # [a]X
rule twice: g(g(X)) -> X
%= by hand
rewrite g(g(c))
clause p(1)
clause p(2)
query p(X)
%= personal
exercise 4
";

const ALL: &str = "problem 2\nclaim app 1: X = b\nproblem 1\napply app\napply inst\nproblem \
                   2\nclaim inst 1: X/b
problem 3\nanswer {X/b, Y/a} or X = a, Y = b\nproblem 4\nprove a # [a]X\nproblem 5\napply \
                   twice\nproblem 6\nrun\nproblem 7\nrun";

fn work(home: &Home, name: &str, commands: &str, file: &str) {
    std::fs::create_dir_all(home.path(file).parent().unwrap()).unwrap();
    home.pipe(&[], format!("sheet sheet.nom\nstudent {name}\n{commands}\nsave {file}\n")).exits(0);
}

fn class() -> Home {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    work(&home, "one student", ALL, "in/Student One_11_assignsubmission_file_/deep/work.nom");
    work(
        &home,
        "22",
        "problem 3\nanswer X/a, Y/b\nanswer {X/b, Y/a} or {X/a, Y/b}\nproblem 6\napply p \
         1\nproblem 7\nrun",
        "in/two_LATE_22_901_work.nom",
    );
    home.write(
        "in/copier.nom",
        home.read("in/Student One_11_assignsubmission_file_/deep/work.nom"),
    );
    let typed = "unify f(X) = f(a)\nrun\nunify h(X) = h(b)\napply app\napply inst\nunify X * Y = \
                 a * b\nsolve\nanswer {X/b, Y/a} or {X/a, Y/b}\nclause p(2)\nclause p(1)\nquery \
                 p(X)\nrun";
    home.write("in/=runner.nom", typed);
    home
}

#[test]
fn a_class_gets_its_known_grades() {
    let home = class();
    let rows = home
        .run(&["check", "--sheet", "sheet.nom", "--scores", "--json", "--feedback", "out", "in"])
        .exits(0)
        .objects();
    let points = |row: &Value| {
        json!(
            ["student", "1", "2", "3", "4", "5", "6", "7", "total"]
                .map(|column| row[column].clone())
        )
    };
    assert_eq!(
        rows.iter().map(points).collect::<Value>(),
        json!([
            ["=runner", 0, 0, 0, 0, 0, 1, 0, 1],
            ["Student One", 3, 2, 1.5, 1, 1, 1, 1, 10.5],
            ["copier", 3, 2, 1.5, 1, 1, 1, 0, 9.5],
            ["two", 0, 0, 0, 0, 0, 0, 1, 1]
        ])
    );
    assert_has(&home.read("out/-runner.txt"), "0 of 3: 2 moves came from `step`, `run` or `hint`");
    assert_has(&home.read("out/two.txt"), "the first `answer` was not right");
    assert_has(&home.read("out/copier.txt"), "the exercises of one student");
    let csv = home.run(&["check", "--sheet", "sheet.nom", "--scores", "--csv", "in"]);
    assert!(csv.out.starts_with("student,1,2,3,4,5,6,7,total\n'=runner,0,"), "{}", csv.out);

    home.run(&["check", "--sheet", "sheet.nom", "--gradescope", "results.json", "in"]).exits(2);
    home.run(&[
        "check",
        "--sheet",
        "sheet.nom",
        "--gradescope",
        "results.json",
        "--student",
        "Student, One",
        "in/copier.nom",
    ])
    .exits(0);
    let results: Value = serde_json::from_str(&home.read("results.json")).unwrap();
    assert_eq!((&results["score"], &results["tests"][0]["max_score"]), (&json!(10.5), &json!(3.0)));
}

#[test]
fn a_student_is_stopped_before_a_command_that_costs_the_marks() {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    for (n, command) in
        [(1, "run"), (1, "step"), (1, "hint"), (2, "apply app"), (3, "solve"), (5, "run all")]
    {
        let last = home
            .pipe(&["--json"], format!("sheet sheet.nom\nproblem {n}\n{command}\n"))
            .exits(1)
            .last();
        assert_has(&last.to_string(), &format!("would cost the marks of problem {n}"));
    }
    work(&home, "x", ALL, "saved.nom");
    std::fs::remove_file(home.path("sheet.nom")).unwrap();
    assert_has(
        &home.pipe(&[], "load saved.nom\nproblem 3\nsolve\nproblems\n").exits(0).out,
        "10.5 of 10.5",
    );
}

#[test]
fn a_sheet_that_asks_for_the_impossible_is_refused_at_its_line() {
    for (sheet, said) in [
        ("unify X = a\n%= pionts 3\nunify X = b", "s.nom:2"),
        ("%= by claim\nprove a # b", "s.nom:2"),
        ("%= personal\nunify X = a", "exercise LEVEL"),
        ("unify X = a\n%= points 3", "s.nom:2: A `%=` line goes before"),
    ] {
        let home = Home::new();
        assert_has(&home.write("s.nom", sheet).run(&["handout", "s.nom"]).exits(2).err, said);
    }
}

#[test]
fn undo_gives_no_second_first_answer() {
    let home = Home::new();
    let script = "sheet sheet.nom\nproblem 3\nanswer X/a, Y/b\nundo\nproblems\n";
    assert_has(
        &home.write("sheet.nom", SHEET).pipe(&[], script).exits(0).out,
        "the first `answer` was not right",
    );
}

#[test]
fn a_judgement_is_set_with_its_permutation_still_to_apply() {
    let (home, asked) = (Home::new(), "prove (a b).f(a, c) = f(b, c)");
    home.write("s.nom", asked);
    assert_has(&home.pipe(&[], "sheet s.nom\nproblem 1\n").exits(0).out, asked);
    assert_has(&home.run(&["handout", "s.nom"]).exits(0).out, r"{b}){\cdot}{f}({a},");
}

/// The row of one student who types `commands` on `sheet`, and the replies that they got.
fn graded(sheet: &str, file: &str, commands: &str) -> (Value, String) {
    let home = Home::new();
    home.write("s.nom", sheet);
    let ran = home.pipe(&["--keep-going"], format!("sheet s.nom\n{commands}\nsave {file} force\n"));
    (
        home.run(&["check", "--sheet", "s.nom", "--scores", "--json", file]).last(),
        ran.out + &ran.err,
    )
}

#[test]
fn the_first_answer_counts_however_the_problem_is_opened() {
    let (once, right) = ("%= answer\nunify X * Y = a * b\n", "answer {X/a, Y/b} or {X/b, Y/a}");
    let verified = format!("{once}verify {{X/a, Y/b}}\n");
    let twice = format!("{once}unify X * Y = a * b\n");
    for (sheet, before, points, said) in [
        (once, "unify Y * X = a * b\nsolve", 1, "would cost the marks of problem 1"),
        (&verified, "problem 2\nverify {X/a, Y/b}", 1, "would cost the marks of problem 1"),
        (&verified, "problem 2\nanswer X/a, Y/b", 0, "earns no points"),
        (&twice, "problem 2\nrun", 1, "would cost the marks of problem 1"),
        (once, "problem 1\nanswer {X/a} {Y/b}", 1, "Put `or` between"),
        (once, "problem 1\nanswer X/a, Y/b\nundo\nundo\nsheet s.nom", 0, "earns no points"),
        (
            once,
            "undo\nunify X * Y = a * b\nsolve\nundo\nsheet s.nom",
            0,
            "was asked for its result",
        ),
    ] {
        let (row, replies) = graded(sheet, "w.nom", &format!("{before}\nproblem 1\n{right}"));
        assert_eq!(row["1"], points, "{before}");
        assert_has(&replies, said);
        assert_eq!(replies.contains("has its points"), points == 1, "{replies}");
    }
}

#[test]
fn finished_work_keeps_its_marks() {
    let (sheet, done) = ("%= by hand\nunify X = a, Y = b\n", "problem 1\ninst 1\ninst 1");
    for (commands, points) in [
        (format!("{done}\ngoto 0\ninst 2"), 1),
        (format!("{done}\nrun all"), 1),
        (format!("{done}\nsave w.nom\nload w.nom"), 1),
        (format!("{done}\nundo"), 0),
        ("problem 1\ninst 1\ngoto 0\ninst 2".into(), 0),
    ] {
        let (row, replies) = graded(sheet, "w.nom", &commands);
        assert_eq!(row["total"], points, "{commands}");
        assert!(!replies.contains("error") && !replies.contains("sheet text"), "{replies}");
    }
}

#[test]
fn a_name_is_the_same_as_a_course_site_spells_it() {
    let home = Home::new();
    home.write("sheet.nom", "%= personal\nexercise 4\n");
    work(&home, "Łukasz Søren Groß", "problem 1\nrun", "in/grosslukaszsoren_1_2_w.nom");
    home.write("in/other_3_4_w.nom", home.read("in/grosslukaszsoren_1_2_w.nom"));
    let ran = home.run(&["check", "--sheet", "sheet.nom", "--scores", "--csv", "in"]);
    assert_eq!(ran.out, "student,1,total\ngrosslukaszsoren,1,1\nother,0,0\n");
}

#[test]
fn nothing_handed_in_earns_nothing_and_is_reported() {
    let (home, sheet) = (Home::new(), "unify X = a\nprove a # b\n");
    std::fs::create_dir_all(home.path("in/empty")).unwrap();
    home.write("s.nom", sheet).write("in/copy.nom", sheet);
    home.pipe(&[], "sheet s.nom\nunify [c]f(Y) = [d]Z\nsave in/other.nom\n").exits(0);
    let rows =
        home.run(&["check", "--sheet", "s.nom", "--feedback", "out", "--json", "in"]).objects();
    assert_eq!(rows.iter().map(|row| &row["total"]).collect::<Vec<_>>(), [0, 0, 0]);
    assert_has(&home.read("out/copy.txt"), "the sheet itself");
    assert_has(&home.read("out/empty.txt"), "no file was handed in");
    assert_has(&home.read("out/other.txt"), "unify X = a\n   0 of 1: not started");
}

#[test]
fn a_handout_says_what_is_assumed_and_what_is_protected() {
    let home = Home::new();
    home.write(
        "s.nom",
        "% Week 1\n\n% Hand in what `save` writes.\n\nunify a # Y |- X = Y protect Y\n",
    );
    let tex = home.run(&["handout", "s.nom", "--solutions"]).exits(0).out;
    let (preface, problem) = tex.split_once("Problem 1").unwrap();
    assert_has(preface, r"Hand in what \texttt{save} writes.");
    assert_has(problem, r"Assume $\{a\#Y\}$. Do not instantiate $Y$.");
    assert_has(problem.split_once("Answer.").unwrap().1, "X/Y");
}

#[test]
fn work_that_came_through_a_web_form_keeps_its_marks() {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    work(&home, "x", ALL, "x.nom");
    home.write("x.nom", home.read("x.nom").replace(' ', "\u{a0}").replace('\n', "\r\n"));
    let row = home.run(&["check", "--sheet", "sheet.nom", "--scores", "--json", "x.nom"]).last();
    assert_eq!(row["total"], 10.5, "{row}");
}

#[test]
fn a_handout_is_written_to_a_file_but_not_over_its_sheet() {
    let home = Home::new();
    home.write("sheet.nom", "unify X = a\n");
    assert_eq!(home.run(&["handout", "sheet.nom", "-o", "sheet.tex"]).exits(0).out, "");
    assert_eq!(home.read("sheet.tex"), home.run(&["handout", "sheet.nom"]).out);
    home.run(&["handout", "sheet.nom", "-o", "./sheet.nom"]).exits(2);
    assert_eq!(home.read("sheet.nom"), "unify X = a\n");
}

#[test]
fn part_marks_are_a_share_of_the_moves_or_of_the_minimal_answers() {
    // app, pair, inst, inst
    let tree = "%= points 8, partial, by hand\nunify f(X, Y) = f(a, b)\n";
    let three = "clause p(1)\nclause p(2)\nclause p(3)\n%= points 3, partial, answer\nquery p(X)\n";
    let two = "%= points 3, partial, answer\nunify X * Y = a * Z\n";
    let forms =
        "use mm\nrule one: c -> d\nrule two: c -> e\n%= points 2, partial, answer\nrewrite c\n";
    let endless = "use mm\nrule fr: from(x) -> cons(x, from(s(x)))\nrule hd: hd(cons(x, y)) -> x\n%= points 2, partial\nrewrite hd(from(0))\n";
    for (sheet, commands, points) in [
        (tree, "", 0.0),
        (tree, "app 1", 2.0),
        (tree, "app 1\npair 1\ninst 2\ngoto 0", 6.0),
        (tree, "app 1\npair 1\ninst 2\ninst 1", 8.0),
        (three, "answer X = 3 or X = 1", 2.0),
        (three, "answer X = 3 or X = 3 or X = 3", 1.0),
        (three, "answer X = 3 or X = 1 or X = 4", 0.0),
        (three, "answer none\nanswer X = 1", 0.0),
        (two, "answer {X/a, Z/Y}", 1.5),
        (two, "answer {X/a, Y/b, Z/b}", 0.0),
        (forms, "answer e", 1.0),
        (endless, "apply fr 2", 1.0),
        (endless, "apply fr 2\napply fr", 1.0),
    ] {
        let (row, replies) = graded(sheet, "w.nom", &format!("problem 1\n{commands}\nproblems"));
        assert_eq!(row["total"].as_f64(), Some(points), "{commands}\n{replies}");
        assert_has(&replies, &format!("Points so far: {points} of"));
    }
}

#[test]
fn feedback_gives_what_was_written_and_what_is_wrong_with_it() {
    let home = Home::new();
    home.write("sheet.nom", "%= answer\nunify [a]X = [b]Y\n%= by hand\nunify f(X, Y) = f(a, b)\n");
    work(&home, "x", "problem 1\nanswer X/(a b).Y\nproblem 2\napp 1\ngoto 0", "x.nom");
    home.run(&["check", "--sheet", "sheet.nom", "--feedback", "out", "x.nom"]).exits(0);
    for part in ["wrote {X/(a b).Y}", "also needs `a # Y`", "missed:", "node 1", "`apply pair 1`"] {
        assert_has(&home.read("out/x.txt").replace('`', ""), &part.replace('`', ""));
    }
}

#[test]
fn a_keyed_exercise_goes_by_the_whole_name_and_is_as_long_for_everyone() {
    let opened = |before: &str, level: usize, key: &str, name: &str| {
        let number = before.lines().count() + 1;
        let sheet = format!("{before}%= personal {key}\nexercise {level}\n").replace('\n', "\\n");
        let mut session = after(&format!("sheet text \"{}\"", sheet.replace('%', "\\u0025")));
        let root = ask(&mut session, &format!("student {name}\nproblem {number}"));
        let tree = ask(&mut session, "run\ntree").to_string();
        (root["node"]["constraints"].to_string(), tree.matches("expanded").count())
    };
    let own = opened("", 3, "w3", "Amy Lee");
    assert_eq!(own, opened("unify X = a\n", 3, "W3", "LEE, Ámy"));
    assert_ne!(own.0, opened("", 3, "w3", "May Lee").0);
    assert_ne!(own.0, opened("", 3, "w4", "Amy Lee").0);
    for level in 1..=8 {
        let moves: Vec<usize> =
            (0..6).map(|n| opened("", level, "k", &format!("s{n}")).1).collect();
        assert!(moves[0] > 5);
        assert!(moves.iter().max().unwrap() - moves.iter().min().unwrap() <= 1, "{moves:?}");
    }
}

#[test]
fn a_question_with_no_tree_is_not_said_to_be_no_problem() {
    let out = Home::new().pipe(&[], "sheet first-sheet\nproblem 4\n").exits(0).out;
    assert!(out.contains("Problem 4 of 7") && !out.contains("No problem is open"), "{out}");
}
