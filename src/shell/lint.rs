//! `nomstep lint`.

use super::output::Output;
use super::{REFUSED, WRONG_CALL, files};
use crate::halt;
use crate::render::lint as report;
use crate::teach::lint::Lint;
use anyhow::Result;
use std::path::{Path, PathBuf};

fn lint_file(path: &Path, output: &Output) -> Result<()> {
    let file = files::read_session(path, None)?;
    let lint = halt::catch(|| Lint::of(&file.text))?;
    if output.json {
        output.raw(report::json(&file.name, &lint).as_bytes());
    } else {
        output.blocks(&report::blocks(&file.name, &lint));
    }
    if !lint.findings.is_empty() {
        output.earn(REFUSED);
    }
    Ok(())
}

/// A file that cannot be read does not keep the others from being checked.
pub fn run(paths: &[PathBuf], output: &Output) -> u8 {
    for path in paths {
        if let Err(error) = lint_file(path, output) {
            output.fatal(&error);
            output.earn(WRONG_CALL);
        }
    }
    output.status.get()
}
