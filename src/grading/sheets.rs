//! The sheet that was set, as each student had it.

use crate::reference::library;
use crate::syntax::Version;
use crate::words::clip;
use crate::workbench::Sheet;
use crate::workbench::assignment::submission::Submission;
use std::rc::Rc;

pub struct Sheets {
    name: String,
    /// With no student's name.
    pub common: Rc<Sheet>,
    /// If it is a bundled sheet, what earlier releases had in its place.
    earlier: Vec<Rc<Sheet>>,
}

fn is_same_text(one: &str, other: &str) -> bool {
    one.split_whitespace().eq(other.split_whitespace())
}

impl Sheets {
    pub fn read(name: &str, text: &str) -> Result<Self, String> {
        let mut earlier = Vec::new();
        if let Some((bundled, _)) =
            library::examples().into_iter().find(|(_, own)| is_same_text(own, text))
        {
            for edition in library::earlier_editions(bundled) {
                earlier.push(Sheet::of_file(name, edition, None)?.into());
            }
        }
        Ok(Self { name: name.into(), common: Sheet::of_file(name, text, None)?.into(), earlier })
    }

    /// Whether `text` is the sheet itself, whatever became of its spaces.
    pub fn is_copy(&self, text: &str) -> bool {
        is_same_text(text, &self.common.text)
    }

    /// Which of the earlier editions a submission holds, if any.
    pub fn edition_in(&self, submission: &Submission) -> Option<usize> {
        let own = submission.sheet.as_ref()?;
        self.earlier.iter().position(|edition| is_same_text(&edition.text, &own.text))
    }

    /// Whether a submission was worked on a text by which it is not marked.
    pub fn differs_in(&self, submission: &Submission) -> bool {
        submission.sheet.as_ref().is_some_and(|own| !self.is_copy(&own.text))
            && self.edition_in(submission).is_none()
    }

    pub fn of(&self, student: &str) -> Result<Rc<Sheet>, String> {
        if !self.common.is_personal() {
            return Ok(self.common.clone());
        }
        Sheet::of_file(&self.name, &self.common.text, Some(student))
            .map(Rc::new)
            .map_err(|why| format!("The sheet of {} cannot be made: {why}", clip(student, 60)))
    }

    /// With the exercises of the name in `submission`, or else of `owner`.
    pub fn for_work(&self, submission: &Submission, owner: &str) -> Result<Rc<Sheet>, String> {
        if let Some(edition) = self.edition_in(submission) {
            return Ok(self.earlier[edition].clone());
        }
        if let Some(own) = &submission.sheet
            && own.student.is_some()
            && own.text == self.common.text
            && own.version.min(Version::Two) == self.common.version.min(Version::Two)
        {
            return Ok(own.clone());
        }
        self.of(submission.student().unwrap_or(owner))
    }
}
