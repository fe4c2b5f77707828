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

/// The text of a built-in lesson, of this release or an earlier one, by its name or its number.
pub fn lesson(name: &str) -> Option<&'static str> {
    let numbered = format!("{name:0>2}-");
    let folders = [SESSIONS.get_dir("tutorial")?, SESSIONS.get_dir("earlier/tutorial")?];
    let mut all = folders.into_iter().flat_map(files);
    all.find(|(own, _)| *own == name || own.starts_with(&numbered)).map(|(_, text)| text)
}

/// The first comment of a session.
pub fn title(text: &str) -> &str {
    let comments = text.lines().filter(|line| line.starts_with('%') && !is_header(line));
    comments.map(comment_text).next().unwrap_or_default()
}

/// What earlier releases bundled as the sheet `name`. A hand-in that holds one keeps its marks.
pub fn earlier_editions(name: &str) -> Vec<&'static str> {
    let mut texts = Vec::new();
    for (file, text) in SESSIONS.get_dir("earlier").map(files).unwrap_or_default() {
        if file.rsplit_once('-').is_some_and(|(own, _)| own == name) {
            texts.push(text);
        }
    }
    texts
}
