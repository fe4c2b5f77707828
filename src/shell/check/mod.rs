//! `nomstep check`, which replays submissions under limits and reports on each.

mod grades;
mod handed_in;
mod sheets;

use super::cli::{Check, Format};
use super::output::Output;
use super::watch::Watcher;
use super::{INTERRUPTED, REFUSED, WRONG_CALL, files};
use crate::halt::{self, Halt};
use crate::render::report::FileReport;
use crate::teach::roster::Student;
use crate::teach::submission::{self, Submission};
use anyhow::{Result, ensure};
use sheets::Sheets;
use std::path::{Path, PathBuf};
use std::time::Duration;

const MAX_SUBMISSION: u64 = 4 << 20;

/// Each student with their files. A student may come more than once.
type HandedIn = Vec<(Student, Vec<PathBuf>)>;

struct Marker<'m> {
    options: &'m Check,
    output: &'m Output,
    watcher: &'m Watcher,
}

/// A link could make the report quote a file that is not the student's.
fn read(path: &Path) -> Result<String> {
    ensure!(
        !path.is_symlink(),
        "`{}` is a symbolic link, which `check` does not follow.",
        path.display()
    );
    files::ensure_regular(path).and_then(|()| files::read_text(path, MAX_SUBMISSION))
}

impl Marker<'_> {
    /// The submission in a file's text, or why it cannot be read. `None` after Ctrl-C.
    fn replay(&self, text: Result<String>) -> Option<Result<Submission, String>> {
        let watcher = self.watcher;
        watcher.begin();
        watcher.set_deadline(Some(Duration::from_secs(self.options.timeout)));
        let stop = || {
            watcher.was_interrupted().then_some(Halt::Interrupted).or_else(|| watcher.out_of_time())
        };
        let submission =
            text.map(|text| submission::replay(&text, &stop)).map_err(|error| format!("{error:#}"));
        watcher.set_deadline(None);
        self.output.earn(submission.as_ref().map_or(WRONG_CALL, |submission| {
            if submission.faults.is_empty() { 0 } else { REFUSED }
        }));
        let was_interrupted = watcher.end();
        // The submission may have used up the allowance of memory, and the report needs a little.
        watcher.begin();
        (!was_interrupted).then_some(submission)
    }

    /// Marks a submission, or says which limit that met.
    fn mark<T>(&self, mark: impl FnOnce() -> T) -> Result<T, String> {
        halt::catch(mark)
            .map_err(|halt| halt.to_string())
            .inspect_err(|_| self.output.earn(REFUSED))
    }

    fn format(&self) -> Format {
        match self.options.format {
            _ if self.output.json => Format::Json,
            _ if self.options.csv => Format::Csv,
            format => format,
        }
    }

    fn report(&self, sheets: Option<&Sheets>, handed_in: &HandedIn) -> Result<u8> {
        let files = handed_in
            .iter()
            .flat_map(|(student, paths)| paths.iter().map(move |path| (student, path)));
        for (n, (student, path)) in files.enumerate() {
            let Some(submission) = self.replay(read(path)) else { return Ok(INTERRUPTED) };
            let given = submission.as_ref().ok().and_then(|own| own.student.as_deref());
            let sheet = sheets.map(|sheets| sheets.of(student, given)).transpose()?;
            let (name, items) =
                (path.display().to_string(), sheet.as_ref().map(|own| &own.items[..]));
            let report = self
                .mark(|| FileReport::new(&name, submission, items))
                .unwrap_or_else(|why| FileReport::new(&name, Err(why), None));
            match self.format() {
                Format::Json => self.output.raw(report.json().as_bytes()),
                Format::Csv => self.output.raw(report.csv(n == 0).as_bytes()),
                Format::Table => self.output.blocks(&report.blocks()),
            }
        }
        Ok(self.output.status.get())
    }
}

pub fn run(options: &Check, output: &Output, watcher: &Watcher) -> Result<u8> {
    let sheets = options.sheet.as_deref().map(Sheets::read).transpose()?;
    let mut handed_in = handed_in::find(&options.files);
    ensure!(!handed_in.is_empty(), "`{}` holds no submission.", options.files[0].display());
    if let Some(name) = &options.student {
        handed_in
            .iter_mut()
            .for_each(|(student, _)| *student = Student { name: name.clone(), number: None });
    }
    let marker = Marker { options, output, watcher };
    let wants_grades = options.scores || options.feedback.is_some() || options.gradescope.is_some();
    match &sheets {
        Some(sheets) if wants_grades => marker.grade(sheets, handed_in),
        _ => marker.report(sheets.as_ref(), &handed_in),
    }
}
