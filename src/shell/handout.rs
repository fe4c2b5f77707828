//! `nomstep handout`.

use super::files;
use super::output::Output;
use crate::halt;
use crate::render::export;
use anyhow::Result;
use std::path::Path;

pub fn run(path: &Path, student: Option<&str>, solutions: bool, output: &Output) -> Result<u8> {
    let sheet = files::read_session(path, None)?.sheet(student)?;
    let document = halt::catch(|| export::handout(&sheet, solutions))?;
    document.remark.iter().for_each(|remark| output.warn(remark));
    output.raw(&document.bytes);
    Ok(0)
}
