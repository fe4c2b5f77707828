//! Finds the files that were handed in, and whose each is. No link is followed.

use super::HandedIn;
use crate::teach::roster::Student;
use std::path::{Path, PathBuf};

/// Of one student's folder.
const MAX_DEPTH: usize = 8;
const MAX_FILES: usize = 50;

fn is_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_dir())
}

fn label(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// In order, without what archivers and file managers leave behind.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut all: Vec<PathBuf> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    all.retain(|path| !label(path).starts_with('.') && label(path) != "__MACOSX");
    all.sort();
    all
}

fn files(path: &Path, depth: usize) -> Vec<PathBuf> {
    match is_folder(path) && depth < MAX_DEPTH {
        true => {
            entries(path).iter().flat_map(|entry| files(entry, depth + 1)).take(MAX_FILES).collect()
        }
        false => vec![path.into()],
    }
}

/// Each path is one student's file or folder. A single folder holds those of the class, unless Moodle named it.
pub fn find(paths: &[PathBuf]) -> HandedIn {
    let owner = |path: &Path| Student::from_label(&label(path), !is_folder(path));
    let paths = match paths {
        [class] if class.is_dir() && owner(class).number.is_none() => entries(class),
        _ => paths.to_vec(),
    };
    paths.iter().map(|path| (owner(path), files(path, 0))).collect()
}
