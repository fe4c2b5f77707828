//! Made-up classes go through a platform's zip and gradebook. The generator knows whose each file
//! is and what it earns, and shares no code with the matching.

use crate::generate::Dice;
use crate::grading::{Gradebook, HandedIn, Marker, Sheets, archive};
use crate::workbench::assignment::submission;

/// Problem n is worth 2ⁿ, so a total says which problems earned it.
const PROBLEMS: usize = 5;
/// Few names, so that namesakes, reversed names and anagrams are common.
const NAMES: [&str; 7] = ["Amy", "May", "Lee", "Kim", "Zoë", "Le-E", "."];
const GROUPS: [&str; 9] = [
    "Lab A Team B",
    "Lab B Team A",
    "Team 1",
    "Team 12",
    "Team 1/2",
    "Team 21",
    "R&D",
    "Amy Lee",
    "Default group",
];
/// A grade that is there already, and that no hand-in earns.
const OLD: &str = "99";

#[derive(Clone, Copy, PartialEq)]
enum Platform {
    Moodle,
    MoodleGroups,
    Canvas,
}

struct Student {
    id: usize,
    first: &'static str,
    last: &'static str,
    group: usize,
    /// Someone who has left the course is in the zip only.
    is_enrolled: bool,
}

/// What one student or one group handed in.
struct Upload {
    /// The students whose work it is.
    owners: Vec<usize>,
    paths: Vec<String>,
    /// Its total. No two uploads have the same one.
    earns: usize,
    /// Whether its name says beyond doubt whose it is.
    is_clear: bool,
}

fn sheet() -> String {
    (0..PROBLEMS).map(|n| format!("%= points {}\nunify X{n} = a\n", 1 << n)).collect()
}

/// File `part` of `parts`, which together solve the problems that add up to `earns`.
fn session(earns: usize, part: usize, parts: usize) -> String {
    let solved = (0..PROBLEMS).filter(|n| earns >> n & 1 == 1 && n % parts == part);
    solved.map(|n| format!("unify X{n} = a\nrun\n")).collect()
}

fn students(dice: &mut Dice) -> Vec<Student> {
    let mut ids: Vec<usize> = (1..30).collect();
    dice.shuffle(&mut ids);
    ids.truncate(3 + dice.below(12));
    let student = |(place, id)| Student {
        id,
        first: dice.pick(&NAMES),
        last: dice.pick(&NAMES[..5]),
        group: dice.below(GROUPS.len()),
        is_enrolled: place == 0 || dice.percent(90),
    };
    ids.into_iter().enumerate().map(student).collect()
}

fn in_moodle_zip(group: usize) -> String {
    GROUPS[group].replace(['/', '&'], "")
}

fn group_uploads(students: &[Student], dice: &mut Dice) -> Vec<Upload> {
    let mut uploads = Vec::new();
    for (group, name) in GROUPS.iter().enumerate() {
        let owners: Vec<usize> =
            (0..students.len()).filter(|n| students[*n].group == group).collect();
        let is_listed = |own| students.iter().any(|one| one.is_enrolled && one.group == own);
        let has_twin = (0..GROUPS.len()).any(|other| {
            other != group && in_moodle_zip(other) == in_moodle_zip(group) && is_listed(other)
        });
        // Nothing could tell a group that has left from the one with its name that has stayed.
        if owners.is_empty() || dice.percent(25) || (has_twin && !is_listed(group)) {
            continue;
        }
        // A group's number is often some participant's too.
        let number =
            if *name == "Default group" { String::new() } else { format!("_{}", group + 1) };
        let folder = format!("{}{number}_assignsubmission_file", in_moodle_zip(group));
        let paths = (0..=dice.below(3)).map(|n| format!("{folder}/w{n}.nom")).collect();
        uploads.push(Upload { owners, paths, earns: uploads.len() + 1, is_clear: !has_twin });
    }
    uploads
}

fn own_uploads(platform: Platform, students: &[Student], dice: &mut Dice) -> Vec<Upload> {
    let mut uploads = Vec::new();
    for (place, Student { id, first, last, is_enrolled, .. }) in students.iter().enumerate() {
        if dice.percent(25) {
            continue;
        }
        let late = if dice.percent(20) { "LATE_" } else { "" };
        let between = dice.pick(&["/", "_"]);
        let run_together = format!("{last}{first}").to_lowercase().replace(['.', '-'], "");
        let path = |n| match platform {
            Platform::Canvas => format!("{run_together}_{late}{id}_{}_w-{n}.nom", 500 + 5 * id + n),
            _ => format!("{first} {last}_{id}_assignsubmission_file{between}w{n}.nom"),
        };
        let mut paths: Vec<String> = (0..=dice.below(3)).map(path).collect();
        // Work that came by e-mail, and that the lecturer has named.
        let is_by_hand = *is_enrolled && dice.percent(15);
        if is_by_hand {
            paths = vec![format!("{first} {last}{}.nom", " ".repeat(place))];
        }
        let earns = uploads.len() + 1;
        uploads.push(Upload { owners: vec![place], paths, earns, is_clear: !is_by_hand });
    }
    uploads
}

/// The gradebook, with the grades in its last column.
fn gradebook(platform: Platform, students: &[Student]) -> String {
    let mut text = String::from(match platform {
        Platform::Moodle => "Identifier,Full name,Email address,Status,Grade\n",
        Platform::MoodleGroups => "Identifier,Full name,Email address,Group,Grade\n",
        Platform::Canvas => "Student,ID,SIS Login ID,Section,Sheet (7)\n",
    });
    for Student { id, first, last, group, .. } in students.iter().filter(|own| own.is_enrolled) {
        let login = format!("{first}.{last}{id}").to_lowercase();
        let group = if platform == Platform::MoodleGroups { GROUPS[*group] } else { "" };
        text += &match platform {
            Platform::Canvas => format!("\"{last}, {first}\",{id},{login},,{OLD}\n"),
            _ => format!("Participant {id},{first} {last},{login}@u.example,{group},{OLD}\n"),
        };
    }
    text
}

/// Marks one class, and gives how many of its hand-ins were filled in and how many reported.
fn check_class(platform: Platform, seed: u64, sheets: &Sheets) -> (usize, usize) {
    let mut dice = Dice::new(seed);
    let students = students(&mut dice);
    let uploads = match platform {
        Platform::MoodleGroups => group_uploads(&students, &mut dice),
        _ => own_uploads(platform, &students, &mut dice),
    };
    let mut files = Vec::new();
    for upload in &uploads {
        for (part, path) in upload.paths.iter().enumerate() {
            files.push((path.clone(), session(upload.earns, part, upload.paths.len())));
        }
    }
    let before = gradebook(platform, &students);
    let book = Gradebook::read("g.csv", before.as_bytes(), None).unwrap();
    let papers = archive::papers("in.zip", archive::write(&files).unwrap()).unwrap();
    let handed_in = HandedIn::of_class(papers, Some(&book));
    let replay = |text: &str| submission::replay(text, &|| None);
    let class =
        Marker { sheets, gradebook: Some(&book), replay: &replay }.mark(&handed_in).unwrap();
    let filled = book.fill(&handed_in.hand_ins, &class.scores, sheets.common.total());

    let after = String::from_utf8(filled.bytes).unwrap();
    let paths: Vec<&String> = files.iter().map(|(path, _)| path).collect();
    let case = format!("seed {seed}\n{paths:#?}\n{after}\n{:#?}", filled.warnings);
    let mut in_a_cell = Vec::new();
    let enrolled = (0..students.len()).filter(|place| students[*place].is_enrolled);
    for (place, row) in enrolled.zip(after.lines().skip(1)) {
        let cell = row.rsplit(',').next().unwrap();
        let own = uploads.iter().find(|upload| upload.owners.contains(&place));
        match own {
            Some(own) if cell == own.earns.to_string() => in_a_cell.push(own.earns),
            Some(own) => assert!(cell == OLD && !own.is_clear, "{row}\n{case}"),
            None => assert_eq!(cell, OLD, "{row}\n{case}"),
        }
    }
    let mut reported = 0;
    for upload in uploads.iter().filter(|upload| !in_a_cell.contains(&upload.earns)) {
        // Several files of someone who has left may be reported one by one.
        let is_its = |path: &String| upload.paths.contains(path);
        for (own, score) in handed_in.hand_ins.iter().zip(&class.scores) {
            if own.files.iter().any(|file| is_its(&handed_in.papers[*file].path)) {
                let is_named = filled.warnings.iter().any(|text| text.contains(&score.student));
                assert!(is_named && !filled.is_whole, "{}\n{case}", score.student);
                reported += 1;
            }
        }
    }
    let read: usize = handed_in.hand_ins.iter().map(|own| own.files.len()).sum();
    assert_eq!(read, files.len(), "{case}");
    (in_a_cell.len(), reported)
}

#[test]
fn a_cell_has_its_own_grade_and_a_hand_in_is_in_a_cell_or_a_warning() {
    let sheets = Sheets::read("sheet", &sheet()).unwrap();
    for platform in [Platform::Moodle, Platform::MoodleGroups, Platform::Canvas] {
        let (mut filled, mut reported) = (0, 0);
        for seed in 0..300 {
            let counts = check_class(platform, seed, &sheets);
            filled += counts.0;
            reported += counts.1;
        }
        assert!(filled > 1000 && reported > 50, "{filled} filled and {reported} reported");
    }
}
