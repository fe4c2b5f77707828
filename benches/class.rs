//! A class of 1,000, from Moodle's zip to its worksheet and the zip of feedback. Half of it makes
//! a mistake that has to be diagnosed. And the time of one diagnosis.

mod common;

use common::{Report, median};
use std::fs::{self, File};
use std::io::Write;
use std::process::{Command, ExitCode};
use std::time::Duration;
use zip::write::SimpleFileOptions;

const STUDENTS: usize = 1000;
const SHEET: &str = "%= points 4, by hand, partial\nunify f(X, Y) = f(a, b)\n%= points 2, answer, \
                     partial\nunify [a](X * Y) = [b](Z * c) protect Z\n%= by claim\nunify [a]X = [b]b\n%= personal \
                     one\nexercise 3\n%= personal two\nexercise 5\n";
/// Worth 2 + 0 + 1 + 1, with no answer to problem 2.
const WORK: &str = "problem 1\napp 1\npair 1\nproblem 3\nclaim ab 1: X = a, a # b\nproblem \
                    4\nrun\nproblem 5\nrun\nproblem 2\n";
/// Each with the points of the whole hand-in. The second has no freshness constraint.
const ANSWERS: [(&str, u8); 2] = [
    ("a # Z, X/(a b).Z, Y/c or a # Z, X/c, Y/(a b).Z", 6),
    ("X/(a b).Z, Y/c or X/c, Y/(a b).Z", 4),
];

/// The slowest verdict on a wrong answer that no mistake explains, so that every search is made.
fn slowest_diagnosis() -> Duration {
    let mut slowest = Duration::ZERO;
    for level in 1..=8 {
        for seed in 0..25 {
            let mut session = nomstep::Session::new();
            session.run(&format!("exercise {level} seed {seed}")).expect("the level exists");
            let (time, output) = median(3, || session.run("answer {X/unheard_of(X1)}"));
            output.expect("it gets a verdict");
            slowest = slowest.max(time);
        }
    }
    slowest
}

fn main() -> std::io::Result<ExitCode> {
    let folder = tempfile::tempdir()?;
    let mut zip = zip::ZipWriter::new(File::create(folder.path().join("in.zip"))?);
    let mut worksheet = String::from("Identifier,Full name,Grade,Maximum grade\n");
    let mut filled = worksheet.clone();
    let sheet = SHEET.replace('\n', "\\n").replace('%', "\\u0025");
    for n in 0..STUDENTS {
        let name = format!("Student {n}_{n}_assignsubmission_file/work.nom");
        zip.start_file(name, SimpleFileOptions::default())?;
        let (answer, points) = ANSWERS[n % 2];
        writeln!(zip, "sheet text \"{sheet}\"\nstudent Student {n}\n{WORK}answer {answer}")?;
        filled += &format!("Participant {n},Student {n},{points},9\n");
        worksheet += &format!("Participant {n},Student {n},,9\n");
    }
    zip.finish()?;
    fs::write(folder.path().join("sheet.nom"), SHEET)?;
    fs::write(folder.path().join("grades.csv"), &worksheet)?;

    let mut check = Command::new(env!("CARGO_BIN_EXE_nomstep"));
    let arguments = "check --sheet sheet.nom --gradebook grades.csv --feedback out.zip in.zip";
    check.current_dir(folder.path()).args(arguments.split(' '));
    let (time, output) = median(3, || check.output());
    assert_eq!(String::from_utf8_lossy(&output?.stdout), filled);
    let mut report = Report::default();
    report.line(
        "A class of 1,000",
        &format!("{time:.2?}"),
        "under 5 s",
        time < Duration::from_secs(5),
    );
    let mut summary = Command::new(env!("CARGO_BIN_EXE_nomstep"));
    summary
        .current_dir(folder.path())
        .args("check --json --summary --sheet sheet.nom in.zip".split(' '));
    let (time, output) = median(3, || summary.output());
    let planted = format!("\"mistakes\":{{\"freshness-dropped\":{}}}", STUDENTS / 2);
    assert!(String::from_utf8_lossy(&output?.stdout).contains(&planted));
    report.line("Its summary", &format!("{time:.2?}"), "under 5 s", time < Duration::from_secs(5));
    let time = slowest_diagnosis();
    report.line(
        "The slowest diagnosis",
        &format!("{time:.2?}"),
        "under 50 ms",
        time < Duration::from_millis(50),
    );
    Ok(report.status())
}
