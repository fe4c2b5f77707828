//! Whose work each file is, and zips. The hand-ins are made up, and their grades worked out by hand.

use crate::support::{Home, Ran, assert_has};
use serde_json::Value;
use std::io::{Cursor, Read, Write};
use zip::write::SimpleFileOptions;

/// Worth 1, 2 and 4, so that a total says which problems earned it. Two moves finish the second.
pub const SHEET: &str = "%= answer\nunify X = a\n%= points 2, by hand, partial\nunify f(X) = \
                         f(b)\n%= points 4, personal week3\nexercise 1\n";
pub const FIRST: &str = "problem 1\nanswer X/a\n";
pub const HALF: &str = "problem 2\napp 1\n";
pub const OWN: &str = "problem 3\nrun\n";

pub fn home() -> Home {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    home
}

/// What `save` writes for a student who gives `name`.
pub fn saved(home: &Home, name: &str, commands: &[&str]) -> String {
    let commands = commands.concat();
    home.pipe(&[], format!("sheet sheet.nom\nstudent {name}\n{commands}save w.nom force\n"))
        .exits(0);
    home.read("w.nom")
}

pub fn zip_of(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn unzipped(home: &Home, name: &str) -> Vec<(String, String)> {
    let mut zip = zip::ZipArchive::new(std::fs::File::open(home.path(name)).unwrap()).unwrap();
    let count = zip.len();
    let file = |index| {
        let (mut file, mut text) = (zip.by_index(index).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        (file.name().unwrap().into_owned(), text)
    };
    (0..count).map(file).collect()
}

fn scores(home: &Home, paths: &[&str]) -> Ran {
    home.run(&[&["check", "--sheet", "sheet.nom", "--scores", "--csv"], paths].concat())
}

/// Each student with their total, and the warnings. A folder and a zip must agree.
fn totals(home: &Home, folder: &str, files: &[(&str, &str)]) -> (Vec<String>, String) {
    for (name, text) in files {
        let path = format!("{folder}/{name}");
        std::fs::create_dir_all(home.path(&path).parent().unwrap()).unwrap();
        home.write(&path, text);
    }
    home.write("class.zip", zip_of(files));
    let ran = scores(home, &[folder]).exits(0);
    assert_eq!(ran.out, scores(home, &["class.zip"]).exits(0).out);
    let total = |row: &str| {
        format!("{} {}", row.split(',').next().unwrap(), row.rsplit(',').next().unwrap())
    };
    (ran.out.lines().skip(1).map(total).collect(), ran.err)
}

#[test]
fn a_class_never_becomes_one_student() {
    let home = home();
    let (ann, bob) = (saved(&home, "Ann", &[FIRST]), saved(&home, "Bob", &[OWN]));
    let moodle = [
        ("Ann Lee_7_assignsubmission_file/w.nom", &*ann),
        ("Bob Kim_8_assignsubmission_file_w.nom", &bob),
    ];
    let (rows, said) = totals(&home, "COMP_4021_2026_S1-Sheet 1-88123", &moodle);
    assert_eq!((rows, &*said), (vec!["Ann Lee 1".into(), "Bob Kim 4".into()], ""));

    let (rows, said) =
        totals(&home, "a", &[("hw_1_20417_ann.nom", &ann), ("hw_1_20418_bob.nom", &bob)]);
    assert_eq!(rows, ["hw_1_20417_ann 1", "hw_1_20418_bob 4"]);
    assert_has(&said, "may be one student's or several");

    let nested =
        [("submissions/leeann_7_70_w.nom", &*ann), ("submissions/kimbob_8_80_w.nom", &bob)];
    assert_eq!(totals(&home, "b", &nested).0, ["kimbob 4", "leeann 1"]);
    assert_eq!(totals(&home, "c", &[("x/w.nom", &ann), ("y/w.nom", &bob)]).0, ["x 1", "y 4"]);
    assert_has(&scores(&home, &["c/x/w.nom", "c/y/w.nom"]).out, "w (c/y/w.nom),0,0,4,4");
    assert_has(&scores(&home, &["a", "c"]).err, "taken as one student's");
}

#[test]
fn the_uploads_of_one_student_are_one_row_and_litter_is_none() {
    let home = home();
    let (first, second) = (saved(&home, "Zoë", &[FIRST]), saved(&home, "Zoë", &[OWN]));
    let files = [
        ("zoe\u{308}_7_70_w.nom", &*first),
        ("zo\u{eb}_late_7_71_w-1.nom", &second),
        ("Thumbs.db", "x"),
        ("__MACOSX/._w.nom", "x"),
    ];
    assert_eq!(totals(&home, "in", &files).0, ["zo\u{eb} 5"]);
}

#[test]
fn the_name_in_the_file_gives_the_exercises_and_is_reported_only_if_it_cannot_fit() {
    let home = home();
    for (n, (label, name, fits)) in [
        ("Robert Lee_7_assignsubmission_file_w.nom", "20417", true),
        ("Robert Lee_7_assignsubmission_file_w.nom", "Bob Lee", true),
        ("leerobert_7_70_w.nom", "Rob", true),
        ("Participant_7_assignsubmission_file_w.nom", "Ann", true),
        ("LATE_anon_Xq3Zp_70_w.nom", "Ann", true),
        ("Group B_7_assignsubmission_file_w.nom", "Ann", true),
        ("Robert Lee_7_assignsubmission_file_w.nom", "Ann Kim", false),
    ]
    .into_iter()
    .enumerate()
    {
        let (rows, said) = totals(&home, &n.to_string(), &[(label, &saved(&home, name, &[OWN]))]);
        assert!(rows[0].ends_with(" 4"), "{label}: {rows:?}");
        assert_eq!(said.is_empty(), fits, "{label}: {said}");
    }
}

#[test]
fn of_two_who_give_one_name_only_one_who_is_shown_to_be_the_other_loses() {
    let home = home();
    for (n, (name, one, other, kept)) in [
        ("Ann Lee", "Ann Lee", "Ann Kim", 1),
        ("Ann", "Ann Lee", "Bob Kim", 1),
        ("Ann", "Ann Lee", "Ann Kim", 5),
        ("20417", "Ann Lee", "Bob Kim", 5),
        ("Ann Lee", "Red-Ann Lee", "Red-Bob Kim", 5),
    ]
    .into_iter()
    .enumerate()
    {
        let file = saved(&home, name, &[FIRST, OWN]);
        let label = |name, id| format!("{name}_{id}_assignsubmission_file_w.nom");
        let (rows, said) =
            totals(&home, &n.to_string(), &[(&label(one, 7), &file), (&label(other, 8), &file)]);
        assert!(
            rows.contains(&format!("{one} 5")) && rows.contains(&format!("{other} {kept}")),
            "{rows:?}"
        );
        assert_has(&said, "the same file");
        assert_has(&said, "the same name");
    }
}

#[test]
fn a_sheet_that_was_edited_is_reported_and_a_keyed_exercise_survives_it() {
    let home = home();
    home.write("ann.nom", saved(&home, "Ann", &[FIRST, HALF, OWN]));
    assert_has(&home.run(&["check", "ann.nom"]).exits(0).out, "by that copy earns 6 of 7");
    assert_eq!(home.run(&["check", "--json", "ann.nom"]).last()["problems"][0]["right"], true);
    home.write("sheet.nom", format!("unify Y = b\n{SHEET}"));
    let ran = scores(&home, &["ann.nom"]);
    assert_has(&ran.out, "ann,0,1,1,4,6");
    assert_has(&ran.err, "copy of the sheet differs");
}

#[test]
fn gradescope_always_gets_its_results() {
    let home = home();
    std::fs::create_dir(home.path("in")).unwrap();
    home.write("in/.hidden", "x");
    for (sheet, said) in [("sheet.nom", "no file was handed in"), ("absent.nom", "absent.nom")] {
        home.run(&["check", "--sheet", sheet, "--gradescope", "r.json", "in"]);
        let results: Value = serde_json::from_str(&home.read("r.json")).unwrap();
        assert_eq!(results["score"].as_f64(), Some(0.0));
        assert_has(results["output"].as_str().unwrap(), said);
    }
}

/// With another unpacked size in the list of its entries.
fn declaring(mut zip: Vec<u8>, size: u32) -> Vec<u8> {
    let record = zip.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    zip[record + 24..record + 28].copy_from_slice(&size.to_le_bytes());
    zip
}

#[test]
fn a_zip_that_is_too_large_or_climbs_is_refused() {
    let (home, small) = (home(), zip_of(&[("a.nom", "unify X = a\nrun\n")]));
    for (zip, said) in [
        (zip_of(&[("a.nom", ""), ("b/../../c.nom", "")]), "leads out of it, `b/../../c.nom`"),
        (zip_of(&[("/c.nom", "")]), "leads out of it"),
        (zip_of(&[("..\\c.nom", "")]), "leads out of it"),
        (declaring(small.clone(), 2 << 30), "1 GiB"),
        (declaring(small.clone(), 3), "cannot be unpacked"),
        (b"PK\x01\x02".repeat(20_001), "20,000 entries"),
        (small[..40].to_vec(), "cannot be read as a zip"),
    ] {
        assert_has(&scores(home.write("in.zip", zip), &["in.zip"]).exits(2).err, said);
    }
}

#[test]
fn feedback_goes_back_under_the_names_that_the_site_reads() {
    let home = home();
    let file = saved(&home, "Ann", &[HALF]);
    for (handed_in, back) in [
        ("Ann Lee_7_assignsubmission_file/w.nom", "Ann Lee_7_assignsubmission_file_feedback.txt"),
        ("leeann_LATE_7_70_w.nom", "leeann_LATE_7_70_w.nom"),
        ("ann.nom", "ann.txt"),
    ] {
        let check = |to| ["check", "--sheet", "sheet.nom", "--feedback", to, "in.zip"];
        home.write("in.zip", zip_of(&[(handed_in, &file)])).run(&check("in.zip")).exits(2);
        home.run(&check("out.zip")).exits(0);
        let [(name, text)] = &unzipped(&home, "out.zip")[..] else { panic!("not one file") };
        assert_eq!(name, back);
        assert_has(text, "1 of 2: not finished, with 1 of 2 moves");
    }
}

#[test]
fn feedback_for_canvas_is_named_after_the_session() {
    let home = home();
    let session = saved(&home, "Ann", &[FIRST]);
    let files = [
        ("kimbob_8_80_notes.pdf", "%PDF-1.4"),
        ("leeann_7_70_notes.pdf", "%PDF-1.4"),
        ("leeann_7_71_work.nom", &session),
    ];
    home.write("in.zip", zip_of(&files));
    home.run(&["check", "--sheet", "sheet.nom", "--feedback", "out.zip", "in.zip"]).exits(2);
    let names: Vec<String> = unzipped(&home, "out.zip").into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["kimbob_8_80_notes.pdf.txt", "leeann_7_71_work.nom"]);
}

#[test]
fn gradescope_shows_what_was_missed_only_when_the_grades_are_published() {
    let home = home();
    home.write("ann.nom", saved(&home, "Ann", &["problem 1\nanswer none\n"]));
    home.run(&["check", "--sheet", "sheet.nom", "--gradescope", "r.json", "ann.nom"]).exits(0);
    let results: Value = serde_json::from_str(&home.read("r.json")).unwrap();
    let tests = results["tests"].as_array().unwrap();
    assert_eq!(tests.len(), 3);
    assert!(tests.iter().all(|test| test["visibility"] == "after_published"), "{results}");
}
