//! `check --scores`: one row for each student, with the files for feedback and for Gradescope.

use super::sheets::Sheets;
use super::{HandedIn, Marker};
use crate::render::scores::{self, Mark, Score};
use crate::shell::cli::Format;
use crate::shell::{INTERRUPTED, files};
use crate::teach::roster::Student;
use crate::teach::submission::Submission;
use crate::words::{clip, printable};
use crate::workbench::Sheet;
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// How many refused lines of one file are mentioned.
const FAULTS: usize = 3;

fn marks(submission: &Submission, sheet: &Sheet) -> Vec<Mark> {
    let grades = submission.grades(Some(&sheet.items));
    grades.iter().filter(|grade| grade.number.is_some()).map(Mark::new).collect()
}

fn faults(submission: &Submission, sheet: &Sheet, student: &Student) -> Vec<String> {
    let refused = submission.faults.iter().take(FAULTS);
    let other = submission
        .student
        .as_deref()
        .filter(|given| sheet.is_personal() && student.identity(Some(given)) != *given)
        .map(|other| {
            let (other, own) = (clip(other, 60), &student.name);
            format!("it has the exercises of {other}, and is marked against those of {own}.")
        });
    refused.map(|fault| format!("line {}: {}", fault.line, fault.message)).chain(other).collect()
}

impl Marker<'_> {
    /// For each problem, the best of the student's files counts. `None` after Ctrl-C.
    fn score(
        &self,
        sheets: &Sheets,
        student: &Student,
        paths: &[PathBuf],
    ) -> Result<Option<Score>> {
        let mut score = Score {
            student: printable(&student.name),
            marks: marks(&Submission::default(), &*sheets.of(student, None)?),
            faults: paths.is_empty().then(|| "no file was handed in.".into()).into_iter().collect(),
        };
        for path in paths {
            let text = super::read(path);
            let is_copy = text.as_ref().is_ok_and(|text| sheets.is_copy(text));
            let found = match self.replay(text) {
                None => return Ok(None),
                Some(_) if is_copy => vec!["this is the sheet itself, and earns nothing.".into()],
                Some(Err(why)) => vec![why],
                Some(Ok(submission)) => {
                    let sheet = sheets.of(student, submission.student.as_deref())?;
                    let marked = self.mark(|| marks(&submission, &sheet));
                    let mut found = faults(&submission, &sheet, student);
                    found.extend(marked.map(|marks| score.improve(marks)).err());
                    found
                }
            };
            // Feedback goes to the student, who has no use for the lecturer's folders.
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            score.faults.extend(found.iter().map(|fault| {
                printable(&format!("{file}: {}", fault.replace(&path.display().to_string(), &file)))
            }));
        }
        Ok(Some(score))
    }

    pub(super) fn grade(&self, sheets: &Sheets, handed_in: HandedIn) -> Result<u8> {
        let students = handed_in.into_iter().into_group_map().into_iter().sorted().collect_vec();
        ensure!(
            self.options.gradescope.is_none() || students.len() == 1,
            "Gradescope's results are for one student, and this is the work of {}. `--student \
             NAME` makes it one's.",
            students.len()
        );
        let namesakes = students.iter().counts_by(|(student, _)| &student.name);
        let mut scored = Vec::new();
        for (student, paths) in &students {
            let Some(mut score) = self.score(sheets, student, &paths.concat())? else {
                return Ok(INTERRUPTED);
            };
            if let Some(number) = student.number.as_ref().filter(|_| namesakes[&student.name] > 1) {
                score.student += &format!(" ({number})");
            }
            scored.push(score);
        }
        self.show(&scored);
        if let Some(folder) = &self.options.feedback {
            write_feedback(folder, &scored)?;
        }
        if let Some(path) = &self.options.gradescope {
            write(path, &scored[0].gradescope())?;
        }
        Ok(self.output.status.get())
    }

    fn show(&self, scored: &[Score]) {
        match self.format() {
            Format::Json => {
                scored.iter().for_each(|score| self.output.raw(score.json().as_bytes()))
            }
            Format::Csv => self.output.raw(&scores::csv(scored)),
            Format::Table => self.output.blocks(&[scores::table(scored)]),
        }
        for Score { student, faults, .. } in scored.iter().filter(|_| !self.output.json) {
            faults.iter().for_each(|fault| self.output.warn(&format!("{student}, {fault}")));
        }
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    files::write_atomically(&std::path::absolute(path)?, text.as_bytes(), true)
        .with_context(|| format!("`{}` cannot be written", path.display()))
}

/// A name comes from a submission, so only its letters and digits go into a file's name.
fn write_feedback(folder: &Path, scored: &[Score]) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("`{}` cannot be made", folder.display()))?;
    let mut taken = HashSet::new();
    for score in scored {
        let name = score.student.chars().take(60);
        let mut stem: String = name.map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
        while !taken.insert(stem.to_lowercase()) {
            stem.push('_');
        }
        write(&folder.join(stem + ".txt"), &score.feedback())?;
    }
    Ok(())
}
