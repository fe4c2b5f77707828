//! The sheet that was set, as each student had it.

use crate::teach::submission::Submission;
use crate::words::clip;
use crate::workbench::Sheet;
use std::rc::Rc;

pub struct Sheets {
    name: String,
    /// With no student's name.
    pub common: Rc<Sheet>,
}

impl Sheets {
    pub fn read(name: &str, text: &str) -> Result<Self, String> {
        Ok(Self { name: name.into(), common: Sheet::of_file(name, text, None)?.into() })
    }

    /// Whether `text` is the sheet itself, whatever became of its spaces.
    pub fn is_copy(&self, text: &str) -> bool {
        text.split_whitespace().eq(self.common.text.split_whitespace())
    }

    /// Whether a submission was worked on some other text.
    pub fn differs_in(&self, submission: &Submission) -> bool {
        submission.sheet.as_ref().is_some_and(|own| !self.is_copy(&own.text))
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
        if let Some(own) = &submission.sheet
            && own.student.is_some()
            && (&own.text, own.version) == (&self.common.text, self.common.version)
        {
            return Ok(own.clone());
        }
        self.of(submission.student().unwrap_or(owner))
    }
}
