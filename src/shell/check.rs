//! `nomstep check`, which replays submissions under limits and reports on each, and `nomstep handout`.

use super::cli::{Check, Format};
use super::output::Output;
use super::watch::Watcher;
use super::{INTERRUPTED, REFUSED, WRONG_CALL, files, handed_in};
use crate::halt::{self, Halt};
use crate::render::export;
use crate::render::report::FileReport;
use crate::render::scores::{self, Mark, Score};
use crate::teach::roster::Student;
use crate::teach::submission::{self, Submission};
use crate::words::{clip, printable};
use crate::workbench::Sheet;
use anyhow::{Context, Result, anyhow, ensure};
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

const MAX_SUBMISSION: u64 = 4 << 20;

fn read_sheet(path: &Path, student: Option<&str>) -> Result<Sheet> {
    let file = files::read_session(path, None)?;
    Sheet::read(&file.text, student)
        .map_err(|(line, message)| anyhow!("{}:{line}: {message}", file.name))
}

pub fn handout(path: &Path, student: Option<&str>, solutions: bool, output: &Output) -> Result<u8> {
    let sheet = read_sheet(path, student)?;
    let document = halt::catch(|| export::handout(&sheet, solutions))?;
    document.remark.iter().for_each(|remark| output.warn(remark));
    output.raw(&document.bytes);
    Ok(0)
}

struct Marker<'m> {
    options: &'m Check,
    sheet: Option<Rc<Sheet>>,
    output: &'m Output,
    watcher: &'m Watcher,
}

impl Marker<'_> {
    /// The submission in a file, or why it cannot be read. `None` after Ctrl-C.
    fn replay(&self, path: &Path) -> Option<Result<Submission, String>> {
        // A link could make the report quote a file that is not the student's.
        let text = match path.is_symlink() {
            true => Err(anyhow!(
                "`{}` is a symbolic link, which `check` does not follow.",
                path.display()
            )),
            false => {
                files::ensure_regular(path).and_then(|()| files::read_text(path, MAX_SUBMISSION))
            }
        };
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

    /// The sheet as `student` had it.
    fn sheet_of(&self, student: &Student, given: Option<&str>) -> Option<Rc<Sheet>> {
        let sheet = self.sheet.clone()?;
        let own = sheet
            .is_personal()
            .then(|| Sheet::read(&sheet.text, Some(student.identity(given))).ok())
            .flatten();
        Some(own.map_or(sheet, Rc::new))
    }

    fn format(&self) -> Format {
        match self.options.format {
            _ if self.output.json => Format::Json,
            _ if self.options.csv => Format::Csv,
            format => format,
        }
    }

    fn report(&self, student: &Student, path: &Path, is_first: bool) -> Option<()> {
        let (submission, name) = (self.replay(path)?, path.display().to_string());
        let sheet = self.sheet_of(
            student,
            submission.as_ref().ok().and_then(|submission| submission.student.as_deref()),
        );
        let report = halt::catch(|| {
            FileReport::new(&name, submission, sheet.as_ref().map(|sheet| &sheet.items[..]))
        });
        let report =
            report.unwrap_or_else(|halt| FileReport::new(&name, Err(halt.to_string()), None));
        self.output.earn(if report.ok { 0 } else { REFUSED });
        match self.format() {
            Format::Json => self.output.raw(report.json().as_bytes()),
            Format::Csv => self.output.raw(report.csv(is_first).as_bytes()),
            Format::Table => self.output.blocks(&report.blocks()),
        }
        Some(())
    }

    /// For each problem, the best of the student's files counts.
    fn score(&self, student: &Student, name: String, paths: &[PathBuf]) -> Option<Score> {
        let marks = |submission: &Submission| {
            let sheet = self.sheet_of(student, submission.student.as_deref());
            let grades = submission.grades(sheet.as_ref().map(|sheet| &sheet.items[..]));
            grades.iter().filter(|grade| grade.number.is_some()).map(Mark::new).collect_vec()
        };
        let mut score = Score {
            student: printable(&name),
            marks: marks(&Submission::default()),
            faults: Vec::new(),
        };
        for path in paths {
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            let mut fault = |what: &str| {
                score.faults.push(printable(&format!(
                    "{file}: {}",
                    what.replace(&path.display().to_string(), &file)
                )))
            };
            let marked = self.replay(path)?.and_then(|submission| {
                submission
                    .faults
                    .iter()
                    .take(3)
                    .for_each(|own| fault(&format!("line {}: {}", own.line, own.message)));
                let is_personal = self.sheet.as_ref().is_some_and(|sheet| sheet.is_personal());
                let other = submission
                    .student
                    .as_deref()
                    .filter(|given| is_personal && student.identity(Some(given)) != *given);
                other.into_iter().for_each(|other| {
                    fault(&format!(
                        "it has the exercises of {}, and is marked against those of {}.",
                        clip(other, 60),
                        student.name
                    ))
                });
                halt::catch(|| marks(&submission)).map_err(|halt| halt.to_string())
            });
            for (best, mark) in
                score.marks.iter_mut().zip(marked.inspect_err(|why| fault(why)).unwrap_or_default())
            {
                if (mark.points, mark.is_started) > (best.points, best.is_started) {
                    *best = mark;
                }
            }
        }
        Some(score)
    }

    fn scores(&self, handed_in: Vec<(Student, Vec<PathBuf>)>) -> Result<u8> {
        let students = handed_in.into_iter().into_group_map().into_iter().sorted().collect_vec();
        ensure!(
            self.options.gradescope.is_none() || students.len() == 1,
            "Gradescope's results are for one student, and this is the work of {}. `--student \
             NAME` makes it one's.",
            students.len()
        );
        let name = |student: &Student| match &student.number {
            Some(number)
                if students.iter().filter(|(other, _)| other.name == student.name).count() > 1 =>
            {
                format!("{} ({number})", student.name)
            }
            _ => student.name.clone(),
        };
        let scored: Option<Vec<Score>> = students
            .iter()
            .map(|(student, paths)| self.score(student, name(student), &paths.concat()))
            .collect();
        let (Some(scored), problems) =
            (scored, self.sheet.as_ref().map_or(0, |sheet| sheet.items.len()))
        else {
            return Ok(INTERRUPTED);
        };
        match self.format() {
            Format::Json => {
                scored.iter().for_each(|score| self.output.raw(score.json().as_bytes()))
            }
            Format::Csv => self.output.raw(&scores::csv(&scored, problems)),
            Format::Table => self.output.blocks(&[scores::table(&scored, problems)]),
        }
        let write = |path: &Path, text: String| {
            files::write_atomically(&std::path::absolute(path)?, text.as_bytes(), true)
                .with_context(|| format!("`{}` cannot be written", path.display()))
        };
        let mut taken = std::collections::HashSet::new();
        for score in &scored {
            score
                .faults
                .iter()
                .filter(|_| !self.output.json)
                .for_each(|fault| self.output.warn(&format!("{}, {fault}", score.student)));
            if let Some(folder) = &self.options.feedback {
                std::fs::create_dir_all(folder)
                    .with_context(|| format!("`{}` cannot be made", folder.display()))?;
                let mut stem: String = score
                    .student
                    .chars()
                    .take(60)
                    .map(|c| if c.is_alphanumeric() { c } else { '-' })
                    .collect();
                while !taken.insert(stem.to_lowercase()) {
                    stem.push('_');
                }
                write(&folder.join(stem + ".txt"), score.feedback())?;
            }
            self.options.gradescope.iter().try_for_each(|path| write(path, score.gradescope()))?;
        }
        Ok(self.output.status.get())
    }
}

pub fn run(options: &Check, output: &Output, watcher: &Watcher) -> Result<u8> {
    let sheet =
        options.sheet.as_deref().map(|path| read_sheet(path, None).map(Rc::new)).transpose()?;
    let (marker, mut handed_in) =
        (Marker { options, sheet, output, watcher }, handed_in::find(&options.files));
    ensure!(!handed_in.is_empty(), "`{}` holds no submission.", options.files[0].display());
    if let Some(name) = &options.student {
        handed_in
            .iter_mut()
            .for_each(|(student, _)| *student = Student { name: name.clone(), number: None });
    }
    if options.scores || options.feedback.is_some() || options.gradescope.is_some() {
        return marker.scores(handed_in);
    }
    let mut files = handed_in
        .iter()
        .flat_map(|(student, paths)| paths.iter().map(move |path| (student, path)))
        .enumerate();
    let reported = files.try_for_each(|(n, (student, path))| marker.report(student, path, n == 0));
    Ok(reported.map_or(INTERRUPTED, |()| output.status.get()))
}
