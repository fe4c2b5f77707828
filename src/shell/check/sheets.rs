//! The sheet that was set, as each student had it.

use crate::console::SessionFile;
use crate::shell::files;
use crate::teach::roster::Student;
use crate::workbench::Sheet;
use anyhow::{Context, Result};
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

pub struct Sheets {
    file: SessionFile,
    /// The one that was read last. A student's files are marked one after another.
    last: RefCell<Rc<Sheet>>,
}

impl Sheets {
    pub fn read(path: &Path) -> Result<Self> {
        let file = files::read_session(path, None)?;
        Ok(Self { last: RefCell::new(file.sheet(None)?.into()), file })
    }

    /// Whether `text` is the sheet itself, in which each judgement has been run already.
    pub fn is_copy(&self, text: &str) -> bool {
        text.split_whitespace().eq(self.file.text.split_whitespace())
    }

    /// `given` is the name that their file gives.
    pub fn of(&self, student: &Student, given: Option<&str>) -> Result<Rc<Sheet>> {
        let (mut last, identity) = (self.last.borrow_mut(), student.identity(given));
        if last.is_personal() && last.student.as_deref() != Some(identity) {
            let own = self.file.sheet(Some(identity));
            *last = own.with_context(|| format!("The sheet of {identity} cannot be made"))?.into();
        }
        Ok(last.clone())
    }
}
