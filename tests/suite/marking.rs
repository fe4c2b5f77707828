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
    assert_eq!(
        out,
        "file,number,found,finished,right,answers,by_hand,after_hint,by_step,by_run,problem,error\\
         \
         n'=1+1.nom,1,same,yes,yes,1,0,0,0,1,unify X = a,\n"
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
