//! A class of 1,000, from Moodle's zip to its worksheet and the zip of feedback.

mod common;

use common::{Report, median};
use std::fs::{self, File};
use std::io::Write;
use std::process::{Command, ExitCode};
use std::time::Duration;
use zip::write::SimpleFileOptions;

const STUDENTS: usize = 1000;
const SHEET: &str = "%= points 4, by hand, partial\nunify f(X, Y) = f(a, b)\n%= points 2, answer, \
                     partial\nunify X * Y = a * b\n%= by claim\nunify [a]X = [b]b\n%= personal \
                     one\nexercise 3\n%= personal two\nexercise 5\n";
/// Worth 2 + 1 + 0 + 1 + 1.
const WORK: &str = "problem 1\napp 1\npair 1\nproblem 2\nanswer X/a, Y/b\nproblem 3\nclaim ab 1: X \
                    = a, a # b\nproblem 4\nrun\nproblem 5\nrun\n";

fn main() -> std::io::Result<ExitCode> {
    let folder = tempfile::tempdir()?;
    let mut zip = zip::ZipWriter::new(File::create(folder.path().join("in.zip"))?);
    let mut worksheet = String::from("Identifier,Full name,Grade,Maximum grade\n");
    let sheet = SHEET.replace('\n', "\\n").replace('%', "\\u0025");
    for n in 0..STUDENTS {
        let name = format!("Student {n}_{n}_assignsubmission_file/work.nom");
        zip.start_file(name, SimpleFileOptions::default())?;
        write!(zip, "sheet text \"{sheet}\"\nstudent Student {n}\n{WORK}")?;
        worksheet += &format!("Participant {n},Student {n},,9\n");
    }
    zip.finish()?;
    fs::write(folder.path().join("sheet.nom"), SHEET)?;
    fs::write(folder.path().join("grades.csv"), &worksheet)?;

    let mut check = Command::new(env!("CARGO_BIN_EXE_nomstep"));
    let arguments = "check --sheet sheet.nom --gradebook grades.csv --feedback out.zip in.zip";
    check.current_dir(folder.path()).args(arguments.split(' '));
    let (time, output) = median(3, || check.output());
    assert_eq!(String::from_utf8_lossy(&output?.stdout), worksheet.replace(",,", ",5,"));
    let mut report = Report::default();
    report.line(
        "A class of 1,000",
        &format!("{time:.2?}"),
        "under 5 s",
        time < Duration::from_secs(5),
    );
    Ok(report.status())
}
