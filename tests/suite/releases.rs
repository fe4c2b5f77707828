//! The first promise: a script that was written against a release gets the same replies today.
//!
//! Each folder under tests/releases/ is named after a release. Beside each script is what that
//! release replied with `--json --keep-going`, less its wording, and then its exit status.
//! Under saved/ are sessions that it saved. Under marking/ are a sheet, hand-ins that the release saved, and the marks that it gave them.

use crate::support::{Home, Ran, assert_has, project_files};
use serde_json::{Value, json};

#[path = "../releases/bed2355/library.rs"]
mod library_of_bed2355;

const RELEASES: [&str; 3] = ["6122e4c", "1e75b75", "bed2355"];

/// Whether `now` has all that `then` had. Fields may be added, and a task may be reworded.
fn keeps(then: &Value, now: &Value) -> bool {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            then.iter().all(|(name, old)| match (name.as_str(), now.get(name)) {
                (_, None) => false,
                ("task", Some(new)) => old.is_null() == new.is_null(),
                ("substitution" | "instantiation" | "valuation", Some(new)) => old == new,
                (_, Some(new)) => keeps(old, new),
            })
        }
        (Value::Array(then), Value::Array(now)) => {
            then.len() == now.len() && then.iter().zip(now).all(|(old, new)| keeps(old, new))
        }
        _ => then == now,
    }
}

#[test]
fn scripts_get_the_replies_that_their_release_gave() {
    let scripts =
        RELEASES.map(|release| project_files(&format!("tests/releases/{release}"), "nom"));
    for path in scripts.concat() {
        let ran = Home::new().pipe(&["--json", "--keep-going"], std::fs::read(&path).unwrap());
        let mut replies = ran.objects();
        replies.push(json!({"status": ran.status}));
        let recorded = std::fs::read_to_string(path.with_extension("jsonl")).unwrap();
        assert_eq!(replies.len(), recorded.lines().count(), "{path:?}");
        for ((then, now), n) in recorded.lines().zip(&replies).zip(1..) {
            let kept = keeps(&serde_json::from_str(then).unwrap(), now);
            assert!(kept, "reply {n} to {path:?} was\n{then}\nand is\n{now}");
        }
    }
}

#[test]
fn hand_ins_keep_the_marks_that_their_release_gave() {
    // The first release had no sheets with points.
    for release in &RELEASES[1..] {
        assert_marks_are_kept(release);
    }
}

fn assert_marks_are_kept(release: &str) {
    let home = Home::new();
    let scores = &project_files(&format!("tests/releases/{release}/marking"), "csv")[0];
    let folder = scores.with_file_name("");
    let check = |options: &[&str]| {
        let mut command = home.command(&["check", "--sheet", "sheet.nom", "handed-in"]);
        command.args(options).current_dir(&folder);
        Ran::of(command, "").exits(0)
    };
    let recorded = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    assert_eq!(check(&["--scores", "--csv"]).out, recorded("scores.csv"));

    let then: Value =
        recorded("report.jsonl").lines().map(|line| line.parse::<Value>().unwrap()).collect();
    let now = Value::from(check(&["--json"]).objects());
    assert!(keeps(&then, &now), "the report was\n{then}\nand is\n{now}");
}

#[test]
fn a_field_that_is_lost_or_changed_breaks_the_promise() {
    let then = json!({"node": {"id": 1, "substitution": {}}});
    assert!(keeps(&then, &json!({"node": {"id": 1, "substitution": {}, "new": 0}})));
    assert!(!keeps(&then, &json!({"node": {"id": 2, "substitution": {}}})));
    assert!(!keeps(&then, &json!({"node": {"id": 1, "substitution": {"X": "a"}}})));
    assert!(!keeps(&then, &json!({"node": {"id": 1}})));
}

fn recorded(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn a_session_loads_whole_though_solve_now_lists_fewer_answers() {
    let session = recorded("tests/releases/1e75b75/saved/fourteen-answers.nom");
    let home = Home::new();
    let ran = home.write("old.nom", &session).run(&["--json", "old.nom"]).exits(0);
    assert_eq!(ran.last()["node"]["id"], 2);
    // Too few answers are still an error, and so are too many in anything but a saved session.
    home.write("old.nom", session.replace("answers 14", "answers 12")).run(&["old.nom"]).exits(1);
    home.write("old.nom", session.split_once('\n').unwrap().1).run(&["old.nom"]).exits(1);
}

#[test]
fn that_session_still_loads_once_it_is_saved_in_a_later_version() {
    let home = Home::new();
    home.write("old.nom", recorded("tests/releases/1e75b75/saved/fourteen-answers.nom"));
    home.run(&["old.nom", "-e", "derive a = a", "-e", "save new.nom"]).exits(0);
    assert!(home.read("new.nom").starts_with("% nomstep session 2"));
    home.run(&["new.nom"]).exits(0);
}

#[test]
fn a_hand_in_is_marked_by_the_edition_of_the_bundled_sheet_that_it_holds() {
    let home = Home::new();
    home.write("old.nom", recorded("tests/releases/1e75b75/saved/first-sheet.nom"));
    let check = ["check", "--sheet", "first-sheet", "--scores", "--csv", "old.nom"];
    let ran = home.run(&check).exits(0);
    assert_eq!(ran.out, recorded("tests/releases/1e75b75/saved/first-sheet.csv"));
    assert_has(&ran.err, "out of 8");

    home.pipe(&[], "sheet first-sheet\nproblem 5\nanswer fails\nsave new.nom\n").exits(0);
    let both = home.run(&[&check[..], &["new.nom"]].concat()).exits(0).out;
    assert!(both.ends_with("new,0,0,0,0,1,0,0,1\nold,0,0,2,1,,,,3\n"), "{both}");
}

/// To change a bundled sheet, bundle it under a new name.
#[test]
fn the_bundled_sheet_is_as_it_was_released() {
    let released = recorded("tests/releases/bed2355/first-sheet.txt");
    assert_eq!(recorded("sessions/first-sheet.nom"), released);
}
