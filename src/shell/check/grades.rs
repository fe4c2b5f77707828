//! `check --scores`: one row for each student, with the files for feedback and for Gradescope.

use super::Checker;
use super::handed_in::is_zip;
use crate::grading::{Class, Gradebook, HandedIn, Marker, Sheets};
use crate::render::scores::{self, Score};
use crate::render::summary::Summary;
use crate::shell::cli::Format;
use crate::shell::{REFUSED, WRONG_CALL, files};
use anyhow::{Context, Error, Result, bail, ensure};
use std::path::Path;

impl Checker<'_> {
    pub(super) fn grade(
        &self,
        sheets: &Sheets,
        handed_in: &HandedIn,
        gradebook: Option<&Gradebook>,
    ) -> Result<()> {
        let students = handed_in.hand_ins.len();
        ensure!(
            self.options.gradescope.is_none() || students == 1,
            "Gradescope's results are for one student, and this is the work of {students}. \
             `--student NAME` makes it one's."
        );
        let marker = Marker { sheets, gradebook, replay: &|text| self.replay(text) };
        let mut class = marker.mark(handed_in).map_err(Error::msg)?;
        if class.has_refused_line {
            self.output.earn(REFUSED);
        }
        if class.has_unreadable_file {
            self.output.earn(WRONG_CALL);
        }
        if self.options.summary {
            let absent = gradebook.map(|own| own.absent(&handed_in.hand_ins, &class.scores));
            self.show_summary(&Summary::new(
                &sheets.common,
                &class.scores,
                absent.unwrap_or_default(),
            ))?;
        } else if let Some(gradebook) = gradebook {
            let filled = gradebook.fill(&handed_in.hand_ins, &class.scores, sheets.common.total());
            self.print(&filled.bytes);
            class.warnings.extend(filled.warnings);
            if !filled.is_whole {
                self.output.earn(REFUSED);
            }
        } else {
            self.show(&class.scores);
        }
        self.warn(&class);
        if let Some(path) = &self.options.feedback {
            write_feedback(path, &class, handed_in)?;
        }
        if let Some(path) = &self.options.gradescope {
            write(path, class.scores[0].gradescope().as_bytes())?;
        }
        Ok(())
    }

    fn show_summary(&self, summary: &Summary) -> Result<()> {
        match self.format() {
            Format::Json => self.print(summary.json().as_bytes()),
            Format::Table => self.print_blocks(&summary.blocks()),
            Format::Csv => bail!("A summary is no table. `--scores --csv` gives one."),
        }
        Ok(())
    }

    fn show(&self, scores: &[Score]) {
        match self.format() {
            Format::Json => {
                for score in scores {
                    self.print(score.json().as_bytes());
                }
            }
            Format::Csv => self.print(&scores::csv(scores)),
            Format::Table => self.print_blocks(&[scores::table(scores)]),
        }
    }

    fn warn(&self, Class { scores, warnings, .. }: &Class) {
        for Score { student, faults, .. } in scores.iter().filter(|_| !self.output.json) {
            for fault in faults {
                self.output.warn(&format!("{student}, {fault}"));
            }
        }
        for warning in warnings {
            self.output.warn(warning);
        }
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    files::write_atomically(&std::path::absolute(path)?, bytes, true)
        .with_context(|| format!("`{}` cannot be written", path.display()))
}

fn write_feedback(path: &Path, class: &Class, handed_in: &HandedIn) -> Result<()> {
    if is_zip(path) && !path.is_dir() {
        return write(path, &class.feedback_zip(handed_in).map_err(Error::msg)?);
    }
    std::fs::create_dir_all(path)
        .with_context(|| format!("`{}` cannot be made", path.display()))?;
    for (name, score) in class.feedback_names().iter().zip(&class.scores) {
        write(&path.join(name), score.feedback().as_bytes())?;
    }
    Ok(())
}
