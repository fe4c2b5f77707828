//! `nomstep check`.

use crate::support::{Home, assert_has, series};
use itertools::Itertools;
use serde_json::{Value, json};

const SHEET: &str = "unify f(X, Y) = f(a, b)\nunify [a]X = [b]Y\n";

fn column(report: &Value, field: &str) -> Value {
    report["problems"].as_array().unwrap().iter().map(|line| line[field].clone()).collect()
}

fn check(home: &Home, files: &[&str], status: i32) -> Vec<Value> {
    home.write("sheet.nom", SHEET);
    let args = ["check", "--json", "--timeout", "1", "--sheet", "sheet.nom"];
    home.run(&[&args, files].concat()).exits(status).objects()
}

#[test]
fn steps_are_counted_by_how_they_were_made() {
    let home = Home::new();
    let work = "unify f(X,Y) =? f(a,b)\nrun\nundo\napply app\nhint\napply pair\nstep\nrun\nunify \
                a.X = b.Y\nclaim ab 1: X = (a b).Y, a # Y\nsave work.nom\n";
    home.pipe(&[], work).exits(0);
    let report = &check(&home, &["work.nom"], 0)[0];
    let fields = ["found", "finished", "right", "by_hand", "after_hint", "by_step", "by_run"];
    assert_eq!(
        json!(fields.map(|field| column(report, field))),
        json!([["same", "same"], [true, false], [true, false], [1, 1], [1, 0], [1, 0], [1, 0]])
    );
}

#[test]
fn another_problem_does_not_count() {
    let home = Home::new();
    home.write("easier.nom", "unify f(X, Y) = f(X, Y)\nrun\n");
    home.write("comm.nom", "comm f\nunify f(X, Y) = f(a, b)\nrun\nmatch [a]X = [b]Y\nrun\n");
    let reports = check(&home, &["easier.nom", "comm.nom"], 0);
    assert_eq!(column(&reports[0], "found"), json!(["different", "missing"]));
    assert_eq!(column(&reports[1], "found"), json!(["different", "different"]));
    assert!(reports.iter().all(|report| column(report, "right") == json!([false, false])));
}

#[test]
fn a_broken_or_hostile_submission_does_not_stop_the_rest() {
    let home = Home::new();
    let endless =
        format!("ac +\nmatch X + Y + Z = {}\nsolve\n", series(40, " + ", |i| format!("a{i}")));
    home.write("illegal.nom", "unify f(X, Y) = f(a, b)\napply ab\nrun\n");
    home.write("reads.nom", "load good.nom\n").write("writes.nom", "save stolen.nom\n");
    home.write("endless.nom", endless).write("huge.nom", vec![b'%'; 5 << 20]);
    home.write("good.nom", SHEET.replace('\n', "\nrun\n"));
    let files = ["illegal", "reads", "endless", "huge", "absent", "writes", "good"];
    let files = files.map(|name| format!("{name}.nom"));
    let reports = check(&home, &files.iter().map(String::as_str).collect_vec(), 2);

    let causes = ["does not fit", "cannot read other files", "time", "4 MiB", "cannot be read"];
    for (report, cause) in reports.iter().zip(causes) {
        assert_has(report["errors"][0]["message"].as_str().unwrap(), cause);
        assert_eq!(column(report, "right"), json!([false, false]));
    }
    assert!(!home.path("stolen.nom").exists());
    assert_eq!(column(&reports[6], "right"), json!([true, true]));
}

#[test]
fn a_cell_that_looks_like_a_formula_stays_text() {
    let home = Home::new();
    home.write("=1+1.nom", "unify X = a\nrun\n");
    let out = home.run(&["check", "--csv", "=1+1.nom"]).exits(0).out;
    let headings =
        "file,number,found,finished,right,answers,by_hand,after_hint,by_step,by_run,problem,error";
    assert_eq!(
        out.lines().collect_vec(),
        [headings, "'=1+1.nom,1,same,yes,yes,1,0,0,0,1,unify X = a,"]
    );
}

#[test]
fn an_error_stands_only_in_the_record_of_its_own_problem() {
    let home = Home::new();
    home.write("sheet.nom", "unify X = a\nunify Y = b\n").write("a.nom", "unify X = a\napply C\n");
    let out = home.run(&["check", "--csv", "--sheet", "sheet.nom", "a.nom"]).exits(1).out;
    let records = out.lines().collect_vec();
    assert_has(records[1], "line 2:");
    assert_eq!(records[2], "a.nom,2,missing,no,no,0,0,0,0,0,unify Y = b,");
}

fn marked(sheet: &str, submission: &str) -> Value {
    let home = Home::new();
    home.write("sheet.nom", sheet).write("mine.nom", submission);
    home.run(&["check", "--json", "--sheet", "sheet.nom", "mine.nom"]).last()
}

#[test]
fn only_the_sheets_bound_finishes_a_branch() {
    let problem = "ac +\nunify X + W = (a b).X + (a b).Y\n";
    let right = |sheet: &str, work: &str| {
        column(&marked(&format!("{sheet}{problem}"), work), "right")[0] == true
    };
    assert!(!right("", &format!("set bound 0\n{problem}")));
    assert!(!right("", &format!("{problem}set bound 1\nrun")));
    assert!(right("set bound 1\n", &format!("{problem}set bound 1\nrun\nset bound auto")));
}

#[test]
fn a_problem_is_the_same_however_it_is_ordered() {
    let found =
        |sheet: &str, work: &str| marked(sheet, &format!("{work}\nrun"))["problems"][0].clone();
    assert_eq!(found("unify X * Y = a * b", "unify b * a = X * Y")["right"], true);
    assert_eq!(
        found("ac +\nmatch X + Y = a + b + c", "ac +\nmatch Y + X = c + a + b")["right"],
        true
    );
    for (sheet, work, why) in [
        ("unify X + Y = a + b", "ac +\nunify X + Y = a + b", "as after `ac +`"),
        ("equal a * b = b * a", "equal a * b = a * b", "in place of"),
        ("equal [a]a = [b]b", "equal [a]a = [a]a", "in place of"),
        ("match X = Y", "match Y = X", "it protects X"),
    ] {
        let line = found(sheet, work);
        assert_eq!((&line["right"], &line["typed"]), (&json!(false), &json!(work.lines().last())));
        assert_has(line["difference"].as_str().unwrap(), why);
    }
}

#[test]
fn prose_that_starts_like_a_command_costs_nothing() {
    let report = marked(
        "unify X * Y = a * b",
        "unify X * Y = a * b\nStep 1: commutativity\nRun the algorithm\nrun",
    );
    assert_eq!(column(&report, "right"), json!([true]));
}

#[test]
fn undo_does_not_forget_a_hint() {
    let report = marked(
        "unify f(X) = f(a)",
        "unify f(X) = f(a)\nhint\napply app 1\nundo\napply app 1\napply inst",
    );
    assert_eq!(
        [column(&report, "by_hand"), column(&report, "after_hint")],
        [json!([1]), json!([1])]
    );
}

#[test]
fn judgements_and_solutions_on_a_sheet_are_marked() {
    let sheet = "prove a # X |- [a]X = [a](b c)(b c).X\nprove a # [b]b\nunify X = Y\nverify \
                 {X/([a]a) * b, Y/b * [a]a}";
    let work = "prove a # X |- [a]X = [a]X\nprove a # [c]c\nunify Y = X\nrun\nverify {Y/b * [c]c, \
                X/b * [d]d}";
    assert_eq!(column(&marked(sheet, work), "found"), json!(["same", "different", "same", "same"]));
    assert_eq!(
        column(&marked(sheet, "unify X = Y\nrun\nverify {X/Y}"), "right"),
        json!([false, false, true, false])
    );
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 24,
        rng_seed: proptest::test_runner::RngSeed::Fixed(11),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn refused_lines_between_problems_cost_no_marks(strays in proptest::collection::vec((0..3usize, 0..10usize), 1..40)) {
        let lines = ["Problem 2", "exercise 99", "apply ab 7", "Dear marker,", "Part (b", "unify f(X) =", "goto 99", "expect answers 9", "load x", "claim"];
        let at = |place| strays.iter().filter(|(p, _)| *p == place).map(|(_, line)| format!("{}\n", lines[*line])).join("");
        let [first, second] = [0, 1].map(|n| format!("{}\nrun\n", SHEET.lines().nth(n).unwrap()));
        let report = marked(SHEET, &format!("{}{first}{}{second}{}", at(0), at(1), at(2)));
        assert_eq!((column(&report, "right"), &report["ok"]), (json!([true, true]), &json!(false)));
    }
}
