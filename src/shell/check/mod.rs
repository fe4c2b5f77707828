//! `nomstep check`, which replays submissions under limits and reports on each.

mod grades;
mod handed_in;

use super::cli::{Check, Format};
use super::output::Output;
use super::watch::Watcher;
use super::{INTERRUPTED, REFUSED, WRONG_CALL, files};
use crate::grading::{Gradebook, HandedIn, MAX_GRADEBOOK, Sheets};
use crate::halt::{self, Halt};
use crate::render::markup::Block;
use crate::render::report::FileReport;
use crate::render::{Terminal, scores};
use crate::workbench::assignment::submission::{self, Submission};
use anyhow::{Error, Result, ensure};
use std::cell::RefCell;
use std::path::PathBuf;
use std::time::Duration;

struct Checker<'c> {
    options: &'c Check,
    output: &'c Output,
    watcher: &'c Watcher,
    /// What `-o` will write once the marking is over.
    for_file: RefCell<Vec<u8>>,
}

impl Checker<'_> {
    fn print(&self, bytes: &[u8]) {
        if self.options.output.is_some() {
            self.for_file.borrow_mut().extend(bytes);
        } else {
            self.output.raw(bytes);
        }
    }

    fn print_blocks(&self, blocks: &[Block]) {
        if self.options.output.is_some() {
            let plain = Terminal { width: None, colour: false, ascii: false };
            self.print(plain.write(blocks).as_bytes());
        } else {
            self.output.blocks(blocks);
        }
    }

    /// Refuses to write over the sheet or a hand-in.
    fn guard_inputs(&self) -> Result<()> {
        let Check { files, sheet, feedback, output, .. } = self.options;
        let inputs: Vec<PathBuf> =
            files.iter().chain(sheet).filter_map(|path| path.canonicalize().ok()).collect();
        for (path, what) in [(feedback, "feedback"), (output, "output")] {
            let Some(path) = path else { continue };
            let Some(found) = path.canonicalize().ok().filter(|own| own.is_file()) else {
                continue;
            };
            ensure!(
                !inputs.iter().any(|input| found.starts_with(input)),
                "The {what} would replace `{}`, which is the sheet or is among the hand-ins. \
                 Choose another name for it.",
                path.display()
            );
        }
        Ok(())
    }

    /// The submission in a file's text. Ctrl-C unwinds.
    fn replay(&self, text: &str) -> Submission {
        let watcher = self.watcher;
        watcher.begin();
        watcher.set_deadline(Some(Duration::from_secs(self.options.timeout)));
        let stop = || {
            if watcher.was_interrupted() { Some(Halt::Interrupted) } else { watcher.out_of_time() }
        };
        let submission = submission::replay(text, &stop);
        watcher.set_deadline(None);
        if watcher.end() {
            halt::raise(Halt::Interrupted);
        }
        // The submission may have used up the allowance of memory, and the report needs a little.
        watcher.begin();
        submission
    }

    fn format(&self) -> Format {
        match self.options.format {
            _ if self.output.json => Format::Json,
            _ if self.options.csv => Format::Csv,
            format => format,
        }
    }

    fn report_on(
        &self,
        sheets: Option<&Sheets>,
        owner: &str,
        name: &str,
        text: &str,
    ) -> Result<FileReport> {
        let submission = self.replay(text);
        if !submission.faults.is_empty() {
            self.output.earn(REFUSED);
        }
        let mut sheet = None;
        if let Some(sheets) = sheets {
            if sheets.differs_in(&submission) {
                self.output.warn(&format!(
                    "The copy of the sheet in `{name}` differs from the one given."
                ));
            }
            sheet = Some(sheets.for_work(&submission, owner).map_err(Error::msg)?);
        }
        match halt::catch_limit(|| FileReport::new(name, Ok(submission), sheet.as_deref())) {
            Ok(report) => Ok(report),
            Err(limit) => {
                self.output.earn(REFUSED);
                Ok(FileReport::new(name, Err(limit.to_string()), None))
            }
        }
    }

    /// One report for each file, in the order in which they were given.
    fn report(&self, sheets: Option<&Sheets>, handed_in: &HandedIn) -> Result<()> {
        let mut files = Vec::new();
        for own in &handed_in.hand_ins {
            files.extend(own.files.iter().map(|place| (*place, &own.label.name)));
        }
        files.sort();
        for (n, (place, owner)) in files.into_iter().enumerate() {
            let paper = &handed_in.papers[place];
            let report = match paper.text() {
                Ok(text) => self.report_on(sheets, owner, &paper.path, &text)?,
                Err(why) => {
                    self.output.earn(WRONG_CALL);
                    FileReport::new(&paper.path, Err(why), sheets.map(|sheets| &*sheets.common))
                }
            };
            match self.format() {
                Format::Json => self.print(report.json().as_bytes()),
                Format::Csv => self.print(report.csv(n == 0).as_bytes()),
                Format::Table => self.print_blocks(&report.blocks()),
            }
        }
        Ok(())
    }

    fn gradebook(&self) -> Result<Option<Gradebook>> {
        let Some(path) = &self.options.gradebook else { return Ok(None) };
        ensure!(
            !self.output.json || self.options.summary,
            "`--gradebook` prints that file, so it cannot go with `--json`."
        );
        let name = path.display().to_string();
        let bytes = files::read_bytes(path, MAX_GRADEBOOK)?;
        ensure!(
            !bytes.is_empty(),
            "`{name}` is empty. If `>` names it too, the shell has emptied it: download it again."
        );
        Ok(Some(Gradebook::read(&name, &bytes, self.options.column.as_deref())?))
    }

    fn handed_in(&self, gradebook: Option<&Gradebook>) -> Result<HandedIn> {
        let Check { files, gradescope, student, .. } = self.options;
        let papers = handed_in::find(files)?;
        ensure!(
            !papers.is_empty() || gradescope.is_some(),
            "`{}` holds no submission.",
            files[0].display()
        );
        Ok(match student {
            Some(name) => HandedIn::of_one(name, papers),
            None if papers.is_empty() => HandedIn::of_one("student", papers),
            None => HandedIn::of_class(papers, gradebook),
        })
    }

    fn check(&self) -> Result<()> {
        let Check { sheet, scores, summary, feedback, gradescope, .. } = self.options;
        self.guard_inputs()?;
        let mut sheets = None;
        if let Some(path) = sheet {
            let file = files::read_session(path, None)?;
            sheets = Some(Sheets::read(&file.name, &file.text).map_err(Error::msg)?);
        }
        let gradebook = self.gradebook()?;
        let handed_in = self.handed_in(gradebook.as_ref())?;
        let wants_grades = *scores
            || *summary
            || feedback.is_some()
            || gradescope.is_some()
            || gradebook.is_some();
        match &sheets {
            Some(sheets) if wants_grades => self.grade(sheets, &handed_in, gradebook.as_ref())?,
            _ => self.report(sheets.as_ref(), &handed_in)?,
        }
        match &self.options.output {
            Some(path) => grades::write(path, &self.for_file.borrow()),
            None => Ok(()),
        }
    }
}

pub fn run(options: &Check, output: &Output, watcher: &Watcher) -> Result<u8> {
    let checker = Checker { options, output, watcher, for_file: RefCell::default() };
    let checked = match halt::catch(|| checker.check()) {
        Err(Halt::Interrupted) => return Ok(INTERRUPTED),
        Err(limit) => Err(limit.into()),
        Ok(checked) => checked,
    };
    // With no results, Gradescope would tell the student nothing.
    if let (Err(error), Some(path)) = (&checked, &options.gradescope) {
        grades::write(path, scores::gradescope_failure(&format!("{error:#}")).as_bytes())?;
    }
    checked.map(|()| output.status.get())
}
