//! `nomstep handout`.

use super::files;
use super::output::Output;
use crate::halt;
use crate::render::export;
use anyhow::{Context, Result, ensure};
use std::path::Path;

pub fn run(
    path: &Path,
    student: Option<&str>,
    solutions: bool,
    file: Option<&Path>,
    output: &Output,
) -> Result<u8> {
    let sheet = files::read_session(path, None)?.sheet(student)?;
    let document = halt::catch(|| export::handout(&sheet, solutions))?;
    document.remark.iter().for_each(|remark| output.warn(remark));
    let Some(file) = file else {
        output.raw(&document.bytes);
        return Ok(0);
    };
    let destination = files::destination(file)?;
    let name = file.display();
    let is_the_sheet = path.canonicalize().is_ok_and(|sheet| sheet == destination);
    ensure!(!is_the_sheet, "`{name}` is the sheet itself. Choose another name for the handout.");
    files::write_atomically(&destination, &document.bytes, true)
        .with_context(|| format!("`{name}` cannot be written"))?;
    Ok(0)
}
