//! Finds the files that were handed in. No link is followed.

use crate::grading::{Label, MAX_SUBMISSION, Paper, archive, is_litter};
use crate::shell::files;
use anyhow::{Error, Result, ensure};
use std::path::{Path, PathBuf};

const MAX_DEPTH: usize = 9;
const MAX_PAPERS: usize = 100_000;

fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub fn is_zip(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip"))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut all: Vec<PathBuf> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    all.retain(|path| !is_litter(&name(path)));
    all.sort();
    all
}

/// A link could make the report quote a file that is not the student's.
fn read(path: &Path) -> Result<String> {
    ensure!(
        !path.is_symlink(),
        "`{}` is a symbolic link, which `check` does not follow.",
        path.display()
    );
    files::ensure_regular(path)?;
    files::read_text(path, MAX_SUBMISSION)
}

/// Adds `path` and all that is under it. `above` leads to it from the class's folder, `origin`.
fn gather(path: &Path, origin: &str, above: &[String], papers: &mut Vec<Paper>) -> Result<()> {
    ensure!(papers.len() < MAX_PAPERS, "`{origin}` holds more than the limit of 100,000 files.");
    let parts = [above, &[name(path)]].concat();
    let mut paper = Paper {
        path: path.display().to_string(),
        parts: parts.clone(),
        origin: origin.into(),
        read: None,
    };
    if !path.symlink_metadata().is_ok_and(|found| found.is_dir()) || parts.len() > MAX_DEPTH {
        let path = path.to_path_buf();
        paper.read = Some(Box::new(move || read(&path).map_err(|error| format!("{error:#}"))));
        papers.push(paper);
        return Ok(());
    }
    papers.push(paper);
    for entry in entries(path) {
        gather(&entry, origin, &parts, papers)?;
    }
    Ok(())
}

/// Each path is one student's file or folder. A single zip or folder holds those of the class,
/// unless it is one that Moodle made for a student.
pub fn find(paths: &[PathBuf]) -> Result<Vec<Paper>> {
    let paths = match paths {
        [class] if class.is_dir() && Label::of_moodle(&name(class)).is_none() => entries(class),
        [class] if class.is_file() && is_zip(class) => {
            let bytes = files::read_bytes(class, archive::MAX_ZIP)?;
            return archive::papers(&class.display().to_string(), bytes).map_err(Error::msg);
        }
        _ => paths.to_vec(),
    };
    let mut papers = Vec::new();
    for path in &paths {
        let origin = path.parent().unwrap_or(path).display().to_string();
        gather(path, &origin, &[], &mut papers)?;
    }
    Ok(papers)
}
