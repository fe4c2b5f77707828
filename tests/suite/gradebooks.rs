//! From a platform's zip to its gradebook. The people are made up, and their grades worked out by hand.

use crate::classes::{FIRST, HALF, OWN, home, saved, zip_of};
use crate::support::{Home, Ran, assert_has};

/// Each `<grade>` is a cell that starts empty, and should end as what is between the signs.
const MOODLE: &str = "\u{feff}Identifier,\"Full name\",\"ID number\",Status,Grade,\"Maximum grade\",\"Grade can be changed\",\"Last modified (grade)\"
\"Participant 71\",\"Ann Lee\",20417,\"Submitted for grading\",<6>,7.00,Yes,-
\"Participant 72\",\"Bob Kim\",20418,\"Submitted for grading\",<1>,7.00,Yes,\"Monday, 2 March 2026\"
\"Participant 73\",\"Cy Ng\",20419,\"No submission\",,7.00,Yes,-
";
const MOODLE_BLIND: &str = "ID;Status;Bewertung;Bestwertung;Bewertung kann geändert werden\r
Teilnehmer/in71;Abgegeben;<6>;7;Ja\r
Teilnehmer/in72;Abgegeben;<1>;7;Ja\r
Teilnehmer/in73;Keine Abgabe;;7;Ja";
const CANVAS: &str =
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (900),Week 3 (901),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,7.00,(read only)
\"Lee, Ann\",71,20417,alee,Logic,9.50,<6>,95.00
\"Kim, Bob\",72,20418,bkim,Logic,EX,<1>,
\"Ng, Cy\",73,20419,cng,Logic,3.00,,30.00
";

/// The file as it is downloaded, and as it should be afterwards.
fn before_and_after(template: &str) -> (String, String) {
    let before = template.split(['<', '>']).step_by(2).collect();
    (before, template.replace(['<', '>'], ""))
}

/// Ann gives her number and earns 1 + 1 + 4. Bob earns 1.
fn handed_in(ann: &str, bob: &str) -> Home {
    let home = home();
    let files = [saved(&home, "20417", &[FIRST, HALF, OWN]), saved(&home, "bob kim", &[FIRST])];
    home.write("in.zip", zip_of(&[(ann, &files[0]), (bob, &files[1])]));
    home
}

const FILL: [&str; 6] = ["check", "--sheet", "sheet.nom", "--gradebook", "g.csv", "in.zip"];

/// Gives what is said beside the file.
fn assert_fills(home: &Home, template: &str, more: &[&str], status: i32) -> String {
    let (before, after) = before_and_after(template);
    let Ran { out, err, .. } =
        home.write("g.csv", before).run(&[&FILL, more].concat()).exits(status);
    assert_eq!(out, after, "{err}");
    err
}

#[test]
fn moodle_gets_its_worksheet_back() {
    let home = handed_in(
        "Ann Lee_71_assignsubmission_file/w.nom",
        "Bob Kim_72_assignsubmission_file/w.nom",
    );
    assert_eq!(assert_fills(&home, MOODLE, &[], 0), "");
}

#[test]
fn moodle_marked_blind_gets_its_worksheet_back_in_any_language() {
    let home = handed_in(
        "Teilnehmerin_71_assignsubmission_file_w.nom",
        "Teilnehmerin_72_assignsubmission_file_w.nom",
    );
    assert_eq!(assert_fills(&home, MOODLE_BLIND, &[], 0), "");
}

#[test]
fn canvas_gets_its_export_back() {
    let home = handed_in("leeann_71_5001_w.nom", "kimbob_LATE_72_5002_w-1.nom");
    assert_eq!(assert_fills(&home, CANVAS, &["--column", "week 3"], 0), "");
    assert_has(&home.run(&FILL).exits(2).err, "`Quiz (900)` or `Week 3 (901)`");
    assert_has(
        &home.run(&[&FILL[..], &["--column", "Week 4"]].concat()).exits(2).err,
        "no column `Week 4`",
    );
    let Ran { out, err: said, .. } = home.run(&[&FILL[..], &["--column", "900"]].concat()).exits(1);
    assert!(out.contains("Logic,6,,") && out.contains("Logic,EX,,"), "{out}");
    assert_has(&said, "maximum is 10, and the sheet's total is 7");
    assert_has(&said, "Lee, Ann from 9.50 to 6");
}

#[test]
fn canvas_marked_blind_goes_by_the_names_in_the_files() {
    let home = handed_in("anon_Xq3Zp_5001_w.nom", "LATE_anon_7bbA2_5002_w.nom");
    assert_has(
        &assert_fills(&home, CANVAS, &["--column", "901"], 0),
        "the name that the student typed",
    );

    let file = saved(&home, "Ann Lee", &[FIRST]);
    home.write("in.zip", zip_of(&[("anon_a_1_w.nom", &file), ("anon_b_2_w.nom", &file)]));
    let said = assert_fills(&home, &before_and_after(CANVAS).0, &["--column", "901"], 1);
    assert_has(&said, "The row of Lee, Ann is left as it is");
}

#[test]
fn a_group_fills_its_members_and_not_the_participant_with_its_number() {
    let home =
        handed_in("Red_73_assignsubmission_file/w.nom", "Gone Away_99_assignsubmission_file/w.nom");
    let worksheet = "Identifier,Full name,Status,Group,Grade,Maximum grade\nParticipant 71,Ann \
                     Lee,Sent,Red,<6>,7\nParticipant 72,Bob Kim,Sent,Red,<6>,7\nParticipant 73,Cy Ng,None,Blue,,7\n";
    assert_has(&assert_fills(&home, worksheet, &[], 1), "No one row fits Gone Away, who earns 1");
}

#[test]
fn the_gradebook_shows_whose_a_number_is() {
    let home = home();
    let file = saved(&home, "20417", &[FIRST, HALF, OWN]);
    home.write("in.zip", zip_of(&[("leeann_71_1_w.nom", &file), ("kimbob_72_2_w.nom", &file)]));
    let said = assert_fills(&home, &CANVAS.replace("<1>", "<2>"), &["--column", "901"], 0);
    assert_has(&said, "the personal problems of kimbob earn nothing");
}

#[test]
fn a_file_that_a_spreadsheet_saved_again_keeps_every_other_byte() {
    let home = Home::new();
    home.write("sheet.nom", "%= points 1.5\nunify X = a\n");
    home.write("in.zip", zip_of(&[("Zoë Müller.nom", "unify X = a\nrun\n")]));
    let utf8 = |text: &str| text.as_bytes().to_vec();
    let latin = |text: &str| text.chars().map(|c| c as u8).collect();
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    type Encoding = fn(&str) -> Vec<u8>;
    let cases: [(&str, Encoding); 6] = [
        ("Student;ID;A (1)\r\nPoints Possible;;1,5\r\nMüller, Zoë;7;<1,5>\r\n", latin),
        (
            "\u{feff}Student\tID\tA (1)\r\nPoints Possible\t\t1.50\r\n\"Müller, Zoë\"\t7\t<1.5>",
            little,
        ),
        ("\u{feff}Student,ID,A (1)\nPoints Possible,,\"1,50\"\nZoë Müller,7,<\"1,5\">\n", big),
        ("sep=;\rLastName;FirstName;ID;Section;A (1)\rMüller;Zoë;7<;;1,5>\r\r", utf8),
        (
            "\"Student\",\"ID\",\"A (1)\",\"Notes\"\n\"Zoë Müller\",\"7\",\"<1.5>\",\"a\n\"\"b\"\"\"\n",
            utf8,
        ),
        ("Student,ID,A (1)\nZoë Müller,7,\"<1.5>\"", utf8),
    ];
    for (template, encoded) in cases {
        let (before, after) = before_and_after(template);
        let ran = home.write("g.csv", encoded(&before)).command(&FILL).output().unwrap();
        assert_eq!((ran.stdout, ran.stderr), (encoded(&after), Vec::new()), "{template}");
    }
}

#[test]
fn a_file_that_is_no_gradebook_is_refused() {
    let home = handed_in("a.nom", "b.nom");
    for (file, said) in [
        ("name,grade\nAnn,\n", "neither Moodle's"),
        ("PK\x03\x04", "Save it as CSV"),
        ("", "is empty"),
        ("Student,ID,Section\nAnn,1,x\n", "no column for an assignment"),
        ("Student,ID,A (1)\nAnn,1,\nBob,1,\n", "two of its rows have the ID 1"),
        ("Id,Nom,Note\nParticipant 1,Ann,\n", "`--column` with `Nom` or `Note`"),
    ] {
        assert_has(&home.write("g.csv", file).run(&FILL).exits(2).err, said);
    }
}

#[test]
fn a_hand_in_that_cannot_be_read_gets_no_grade() {
    let home = home();
    home.write("in.zip", zip_of(&[("Ann Lee_71_assignsubmission_file/w.pdf", "%PDF-1.4")]));
    assert_has(
        &assert_fills(&home, &before_and_after(MOODLE).0, &[], 2),
        "(Ann Lee) is left as it is",
    );
}

/// Fills `template` from a zip of these files, each of which earns 1.
fn fills_from(names: &[&str], template: &str, status: i32) -> String {
    let home = home();
    let files = names.iter().zip(1..).map(|(_, n)| format!("% {n}\nunify X = a\nanswer X/a\n"));
    let files: Vec<String> = files.collect();
    let entries: Vec<(&str, &str)> = names.iter().zip(&files).map(|(a, b)| (*a, &**b)).collect();
    assert_fills(home.write("in.zip", zip_of(&entries)), template, &[], status)
}

const HEADINGS: &str = "Identifier,Full name,Email address,Status,Grade,Maximum grade\n";

#[test]
fn an_id_alone_chooses_the_row() {
    let namesakes =
        "Participant 101,A B,a.b@u.example,,,7\nParticipant 102,A B,a.b2@u.example,,<1>,7\n";
    let reversed =
        "Participant 101,B A,b.a@u.example,,,7\nParticipant 102,A B,a.b@u.example,,<1>,7\n";
    for rows in [namesakes, reversed] {
        let worksheet = format!("{HEADINGS}{rows}");
        assert_eq!(fills_from(&["A B_102_assignsubmission_file/w.nom"], &worksheet, 0), "");
        let said = fills_from(&["A B.nom"], &before_and_after(&worksheet).0, 1);
        assert_has(&said, "No one row fits A B");
    }
    let renamed = format!("{HEADINGS}Participant 101,C D,,,,7\nParticipant 102,A B,,,<1>,7\n");
    let said = fills_from(&["C D_102_assignsubmission_file/w.nom"], &renamed, 0);
    assert_has(&said, "participant 102 (A B) for C D");
}

#[test]
fn a_name_must_match_exactly_one_row() {
    let worksheet = format!(
        "{HEADINGS}Participant 1,Amy Lee,s100@u.example,,<1>,7\nParticipant 2,May Lee,s200@u.example,,,7\n"
    );
    for name in ["leeamy.nom", "Lee, Amy.nom", "S100.nom", "sheet s100 amy lee.nom"] {
        assert_eq!(fills_from(&[name], &worksheet, 0), "", "{name}");
    }
    for name in ["yamlee.nom", "lee.nom", "s100 s200.nom", "May Lee s100.nom"] {
        assert_has(&fills_from(&[name], &before_and_after(&worksheet).0, 1), "No one row fits");
    }
}

#[test]
fn a_group_is_found_by_its_exact_name_in_the_zip() {
    let worksheet = |one: &str, other: &str| {
        format!(
            "Identifier,Full name,Status,Group,Grade,Maximum grade\nParticipant 1,A B,,{one},<1>,7\n\
             Participant 2,C D,,{one},<1>,7\nParticipant 3,E F,,{other},,7\n"
        )
    };
    for (label, one, other) in [
        ("Lab A Team B_3", "Lab A Team B", "Lab B Team A"),
        ("RD 12_3", "R&D 1/2", "RD 21"),
        ("Ramp;D_3", "R&D", "DR"),
        ("Default group", "Default group", "Red"),
        ("Red-C D_2", "Red", "Red-C"),
    ] {
        let file = format!("{label}_assignsubmission_file/w.nom");
        assert_eq!(fills_from(&[&file], &worksheet(one, other), 0), "", "{label}");
    }
    for (label, one, other) in [("AB_3", "A/B", "A&B"), ("Renamed_3", "Red", "Blue")] {
        let file = format!("{label}_assignsubmission_file/w.nom");
        let unchanged = before_and_after(&worksheet(one, other)).0;
        assert_has(&fills_from(&[&file], &unchanged, 1), "No one row fits");
    }
}

#[test]
fn a_dot_for_a_first_name_hides_nothing() {
    let worksheet = format!("{HEADINGS}Participant 102,. B,,,<1>,7\nParticipant 103,C D,,,,7\n");
    let files = [". B_102_assignsubmission_file/w.nom", "C D_103_assignsubmission_file/.w.nom"];
    assert_has(&fills_from(&files, &worksheet, 1), "(C D) is left as it is");
}

#[test]
fn the_gradebook_shows_which_number_is_the_id() {
    let export = "Student,ID,A (9)\n\"Lee, Ann\",20417,<1>\n\"Kim, Bob\",72,\n";
    for name in ["team_1_20417_9001_w.nom", "leeann_20417_9001_72_5_w.nom"] {
        fills_from(&[name], export, 0);
    }
    let both = "Student,ID,SIS User ID,A (9)\nA B,308,9009,\nC D,309,,\n";
    assert_has(&fills_from(&["309_9009_w.nom"], both, 1), "No one row fits");
    let said = fills_from(&["team_72_20417_9001_w.nom"], &before_and_after(export).0, 1);
    assert_has(&said, "No one row fits");
}

#[test]
fn what_is_no_session_leaves_the_grade_that_is_there() {
    let export = "Student,ID,A (9)\n\"Lee, Ann\",71,5\n";
    for name in ["leeann_71_text.html", "leeann_LATE_71_link.html", "leeann_71_5001_photo.png"] {
        let home = home();
        home.write("in.zip", zip_of(&[(name, "<p>See my work.</p>")]));
        assert_has(&assert_fills(&home, export, &[], 1), "Lee, Ann is left as it is");
    }
}

#[test]
fn a_scale_is_refused_a_locked_grade_is_left_and_a_draft_is_reported() {
    let home = handed_in("a.nom", "b.nom");
    for scale in [
        "Identifier,Full name,Grade,Scale\nParticipant 1,A B,,\"Fail\nPass\"\n",
        "ID,Name,Bewertung,Skala,Änderbar\nTeilnehmer/in1,A B,,\"Nein\nJa\",Ja\n",
    ] {
        assert_has(&home.write("g.csv", scale).run(&FILL).exits(2).err, "graded on a scale");
    }
    let files = ["A B_1_assignsubmission_file/w.nom", "C D_2_assignsubmission_file/w.nom"];
    for worksheet in [
        "Identifier,Full name,Status,Grade,Maximum grade,Grade can be changed\n\
         Participant 1,A B,Submitted,,7,No\nParticipant 2,C D,Draft (not submitted),<1>,7,Yes\n",
        "ID,Name,Status,Bewertung,Bestwertung,Bewertung kann geändert werden\n\
         Teilnehmer/in1,A B,Abgegeben,,7,Nein\nTeilnehmer/in2,C D,Entwurf,<1>,7,Ja\n",
    ] {
        let said = fills_from(&files, worksheet, 1);
        assert_has(&said, "(A B) is left as it is, since its grade cannot be changed");
        assert_has(&said, "not submitted: participant 2 (C D)");
    }
}

#[test]
fn columns_are_found_by_their_headings() {
    for worksheet in [
        "Week 3\nIdentifier;Full name;Grade;Maximum grade\nParticipant 71;A B;<1>;7\nTotal;;9;\n",
        "Grade,Maximum grade,Full name,Identifier\r\n,7,C D,Participant 70\r\n<1>,7,A B,Participant 71\r\n",
    ] {
        assert_eq!(fills_from(&["A B_71_assignsubmission_file/w.nom"], worksheet, 0), "");
    }
    let export = "Logic 2026,,\nA (9),ID,Student\n7,,Points Possible\n<1>,71,A B\n3,,Mean\n";
    assert_eq!(fills_from(&["ab_71_5_w.nom"], export, 0), "");
    let home = handed_in("a.nom", "b.nom");
    let said = home.write("g.csv", "Title\nStudent,A (9)\nA B,\n").run(&FILL).exits(2).err;
    assert_has(&said, "row 2 has Canvas's headings, but no column `ID`");
}

#[test]
fn the_output_can_go_to_a_file_but_not_over_an_input() {
    let home = handed_in("leeann_71_5001_w.nom", "kimbob_72_5002_w.nom");
    let (before, after) = before_and_after(CANVAS);
    let to = |file| [&FILL[..], &["--column", "901", "-o", file]].concat();
    assert_eq!(home.write("g.csv", before).run(&to("filled.csv")).exits(0).out, "");
    assert_eq!(home.read("filled.csv"), after);
    for input in ["in.zip", "sheet.nom"] {
        assert_has(&home.run(&to(input)).exits(2).err, "would replace");
    }
    home.run(&["check", "--sheet", "sheet.nom", "--scores", "-o", "table.txt", "in.zip"]).exits(0);
    assert_has(&home.read("table.txt"), "leeann");
}
