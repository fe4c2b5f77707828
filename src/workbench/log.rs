//! The session as text: what `save` writes, and what the journal mirrors.

use crate::syntax::{self, Command, HEADER};
use crate::words::{clip, printable};

/// The version of the session format that this release writes, and the newest that it reads.
pub const VERSION: u64 = 1;

/// The accepted commands in plain notation, and the comments between them.
#[derive(Clone, Default)]
pub struct Log {
    lines: rpds::Vector<String>,
}

/// The version that `line` declares, if it is the first line of a saved session.
pub fn format_version(line: &str) -> Option<&str> {
    let words: Vec<&str> = line
        .trim_start_matches('\u{feff}')
        .trim()
        .strip_prefix('%')?
        .split_whitespace()
        .take(4)
        .collect();
    match words[..] {
        [name, kind, version] if format!("% {name} {kind}").eq_ignore_ascii_case(HEADER) => {
            version.starts_with(|c: char| c.is_ascii_digit()).then_some(version)
        }
        _ => None,
    }
}

impl Log {
    pub fn header() -> String {
        format!("{HEADER} {VERSION}")
    }

    /// Whether `text` says that it is a saved session. A version that is not known here is an error.
    pub fn has_header(text: &str) -> Result<bool, String> {
        match syntax::lines(text).find(|line| !line.trim().is_empty()).and_then(format_version) {
            Some(version) if version.parse() != Ok(VERSION) => Err(format!(
                "This is a session of format version {}, and this nomstep reads only version \
                 {VERSION}. A newer nomstep can load it.",
                clip(version, 20)
            )),
            found => Ok(found.is_some()),
        }
    }

    pub fn comment(&mut self, line: &str) {
        if format_version(line).is_none() {
            self.lines.push_back_mut(printable(line));
        }
    }

    /// A blank line is kept where it ends a paragraph.
    pub fn blank(&mut self) {
        if self.lines.last().is_some_and(|last| !last.is_empty()) {
            self.lines.push_back_mut(String::new());
        }
    }

    /// The last of a command's comments stays on its line, and the others go before it.
    pub fn command(&mut self, command: Option<&Command>, comments: &[String]) {
        let plain = command.map(Command::to_string).unwrap_or_default();
        let beside =
            comments.last().filter(|comment| comment.starts_with('%') && !plain.is_empty());
        comments[..comments.len() - usize::from(beside.is_some())]
            .iter()
            .for_each(|comment| self.comment(comment));
        match beside {
            Some(comment) => self.lines.push_back_mut(format!("{plain}  {}", printable(comment))),
            None if plain.is_empty() => {}
            None => self.lines.push_back_mut(plain),
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn lines_from(&self, first: usize) -> impl Iterator<Item = &str> {
        (first..self.len()).map(|i| self.lines[i].as_str())
    }

    pub fn text(&self) -> String {
        let header = Self::header();
        std::iter::once(header.as_str())
            .chain(self.lines_from(0))
            .flat_map(|line| [line, "\n"])
            .collect()
    }
}
