//! The session files that are built into the program.

use crate::syntax::{comment_text, is_header};
use include_dir::{Dir, include_dir};

static SESSIONS: Dir = include_dir!("$CARGO_MANIFEST_DIR/sessions");

fn files(folder: &'static Dir) -> Vec<(&'static str, &'static str)> {
    let named = folder.files().filter_map(|file| {
        Some((file.path().file_name()?.to_str()?.strip_suffix(".nom")?, file.contents_utf8()?))
    });
    let mut files: Vec<_> = named.collect();
    files.sort();
    files
}

/// The name and the text of each example.
pub fn examples() -> Vec<(&'static str, &'static str)> {
    files(&SESSIONS)
}

/// The example called `name`, with or without its folder and its ending.
pub fn example(name: &str) -> Option<&'static str> {
    let name = name.strip_prefix("sessions/").unwrap_or(name);
    let name = name.strip_suffix(".nom").unwrap_or(name);
    examples().into_iter().find(|(other, _)| *other == name).map(|(_, text)| text)
}

/// The text of each lesson of the tutorial, in order.
pub fn lessons() -> Vec<&'static str> {
    SESSIONS
        .get_dir("tutorial")
        .map(files)
        .unwrap_or_default()
        .into_iter()
        .map(|(_, text)| text)
        .collect()
}

/// The first comment of a session.
pub fn title(text: &str) -> &str {
    let comments = text.lines().filter(|line| line.starts_with('%') && !is_header(line));
    comments.map(comment_text).next().unwrap_or_default()
}
