//! `lint`, `check --summary` and the solutions of a handout.

use crate::support::{Home, assert_has, project_files};
use serde_json::{Value, json};

/// The lines that `lint` finds suspect.
fn suspect(text: &str) -> Vec<u64> {
    let ran = Home::new().write("s.nom", text).run(&["lint", "--json", "s.nom"]);
    let findings = ran.last()["findings"].as_array().unwrap().clone();
    assert_eq!(ran.status, i32::from(!findings.is_empty()), "{text}");
    findings.iter().map(|finding| finding["line"].as_u64().unwrap()).collect()
}

#[test]
fn lint_names_the_line_of_each_suspect_thing_and_passes_its_mended_form() {
    let endless = "clause n(0)\nclause n(s(X)) :- n(X)\n%= answer\nquery n(Y)";
    for (faulty, line, mended) in [
        ("% = points 2\nunify X = a", 1, "%= points 2\nunify X = a"),
        ("%= points 1\nunify X = a %= by hand", 2, "%= by hand\nunify X = a % the first"),
        ("%= by hand\nunify a = b", 2, "%= answer\nunify a = b"),
        ("%= points 2\nprove a # b", 2, "%= points 2, answer\nprove a # b"),
        ("%= answer\nunify X = a\nanswer X = a", 3, "%= answer\nunify X = a"),
        (
            "%= answer\nunify X = a\neval (a b).a",
            3,
            "%= answer\nunify X = a\n%= answer\neval (a b).a",
        ),
        ("%= answer\nunify X = a\nunify a = X", 3, "%= answer\nunify X = a\nunify b = X"),
        (
            "% Key: Y = b, X = a.\n%= answer\nunify f(X, b) = f(a, Y)",
            1,
            "% Is it X = b, Y = a?\n%= answer\nunify f(X, b) = f(a, Y)",
        ),
        ("%= answer\nunify X = c\n% so `{X/c}`", 3, "%= answer\nunify X = c\n% not `{X/d}`"),
        ("%= answer\nunify f(x) = f(a)", 2, "use mm\n%= answer\nunify f(x) = f(a)"),
        ("%= answer\n\nunify X = (", 3, "%= answer\n\nunify X = <>"),
        (endless, 4, &endless.replace("n(Y)", "n(s(0))")),
        (
            "% T\nunify X = a\n%? Go.\n%= by hnd\nrun",
            4,
            "% T\nunify X = a\n%? Go.\n%= by hand\nrun",
        ),
        ("% T\nunify X = a\n%? Go.\nanswer X = b", 4, "% T\nunify X = a\n%? Go.\nanswer X = a"),
        ("% T\nunify X = a\n%? Go.\napply app", 4, "% T\nunify X = a\n%? Go.\napply inst"),
        ("% T\nunify X = a\n%? Go.\nstep\n%? More.", 5, "% T\nunify X = a\n%? Go.\nstep\n% More."),
    ] {
        assert_eq!((suspect(faulty), suspect(mended)), (vec![line], vec![]), "{faulty}");
    }
}

#[test]
fn lint_gives_the_points_answer_and_moves_of_each_problem_and_passes_what_is_bundled() {
    let report = Home::new().run(&["lint", "--json", "first-sheet"]).exits(0).last();
    let of =
        |n: usize| ["points", "answer", "moves"].map(|name| report["problems"][n][name].clone());
    assert_eq!(of(1), [json!(2.0), json!("{X/a, Y/b}"), json!(4)]);
    assert_eq!(of(4), [json!(1.0), json!("fails"), Value::Null]);
    let lessons = project_files("sessions/tutorial", "nom");
    let paths = lessons.iter().map(|path| path.to_str().unwrap());
    Home::new().run(&["lint"].into_iter().chain(paths).collect::<Vec<_>>()).exits(0);
    assert_has(
        &Home::new().run(&["lint", "missing.nom", "first-sheet"]).exits(2).out,
        "7 problems",
    );
}

#[test]
fn a_summary_counts_students_and_groups_wrong_answers_by_meaning() {
    let home = Home::new();
    home.write(
        "s.nom",
        "%= answer, points 2\nunify [a]X = [b]Y\n%= by hand\nunify f(X, a) = f(b, Y)\n",
    );
    home.write(
        "grades.csv",
        "Student,ID,Week (9)\nPoints Possible,,3\nA,1,\nB,2,\nC,3,\nD,4,\nE,5,\nF,6,\n",
    );
    std::fs::create_dir(home.path("in")).unwrap();
    for (file, answer, moves) in [
        ("a_1_1", "X = (a b).Y, a # Y", "app 1\npair 1\ninst 1\ninst 1"),
        ("b_2_2", "X = (a b).Y", "app 1"),
        ("c_3_3", "{Y/(b a).X}", "app 1"),
        ("d_4_4", "X = Y, a # Y", "app 1\npair 1"),
    ] {
        let work = format!(
            "sheet s.nom\nproblem 1\nanswer {answer}\nproblem 2\n{moves}\nsave in/{file}_w.nom"
        );
        home.pipe(&[], work).exits(0);
    }
    home.write("in/e_5_5_w.nom", "");
    let arguments = ["check", "--summary", "--sheet", "s.nom", "--gradebook", "grades.csv", "in"];
    let summary = home.run(&[&arguments[..], &["--json"]].concat()).last();
    assert_eq!((&summary["students"], summary["absent"].as_array().unwrap().len()), (&json!(4), 2));
    let first = &summary["problems"][0];
    assert_eq!((&first["number"], &first["mean"]), (&json!(1), &json!(0.5)));
    assert_eq!(first["mistakes"], json!({"freshness-dropped": 2, "no-swap": 1}));
    assert_eq!(first["wrong_answers"], json!({"{X/(a b).Y}": 2, "a # Y |- {X/Y}": 1}));
    assert_has(&home.run(&arguments).out, "2  stopped at `<X, a> = <b, Y>`");
    assert_has(&home.run(&arguments).out, "1  stopped elsewhere");
}

#[test]
fn solutions_say_what_they_are_and_give_each_result_once_before_its_working() {
    let sheet = "% Week 2\n\nunify X * Y = a * b\nderive [a]b = [b]a\n";
    let tex =
        Home::new().write("s.nom", sheet).run(&["handout", "s.nom", "--solutions"]).exits(0).out;
    let parts = [
        "Solutions: Week 2",
        "X/b",
        "Branch 1",
        "answer (1)",
        "Branch 2",
        "answer (2)",
        "does not hold",
    ];
    let places = parts.map(|part| tex.find(part).expect(part));
    assert!(places.is_sorted(), "{tex}");
}
