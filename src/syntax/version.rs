//! The versions of the session format. docs/sessions.md says how they differ.

use super::lines::lines;
use crate::words::clip;

/// How the first line of a saved session starts.
const HEADER: &str = "% nomstep session";

/// In a later version, this ends the line of a command that is read as version 1 reads it.
pub const AS_VERSION_1: &str = "% as in version 1";
/// A saved binding has its variable first. After `set bindings t/x`, this ends its line to say so.
pub const VARIABLE_FIRST: &str = "% variable first";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    /// A predicate takes one tuple, so `p(X, Y)` fits `p(1, 2, 3)`, and `true` is not built in.
    One,
    Two,
    /// What is typed, and any file that does not say otherwise. It only adds to version 2.
    #[default]
    Three,
}

/// The number that `line` gives, if it is the first line of a saved session.
fn declared(line: &str) -> Option<&str> {
    let comment = line.trim_start_matches('\u{feff}').trim().strip_prefix('%')?;
    let words: Vec<&str> = comment.split_whitespace().take(4).collect();
    let [name, kind, number] = words[..] else { return None };
    let is_header = format!("% {name} {kind}").eq_ignore_ascii_case(HEADER)
        && number.starts_with(|c: char| c.is_ascii_digit());
    if is_header { Some(number) } else { None }
}

pub fn is_header(line: &str) -> bool {
    declared(line).is_some()
}

impl Version {
    /// The version that `text` declares in its first line. One that is not known here is an error.
    pub fn of(text: &str) -> Result<Option<Self>, String> {
        let first = lines(text).find(|line| !line.trim().is_empty());
        let Some(number) = first.and_then(declared) else { return Ok(None) };
        match number.parse::<u64>() {
            Ok(1) => Ok(Some(Self::One)),
            Ok(2) => Ok(Some(Self::Two)),
            Ok(3) => Ok(Some(Self::Three)),
            _ => Err(format!(
                "This is a session of format version {}, and this nomstep reads only versions 1 \
                 to 3. A newer nomstep can load it.",
                clip(number, 20)
            )),
        }
    }

    pub fn header(self) -> String {
        match self {
            Self::One => format!("{HEADER} 1"),
            Self::Two => format!("{HEADER} 2"),
            Self::Three => format!("{HEADER} 3"),
        }
    }
}

/// Takes a `mark` off the end of a command's comments, and says whether it was there.
pub(super) fn take_mark(comments: &mut Vec<String>, mark: &str) -> bool {
    let Some(rest) = comments.last().and_then(|last| last.strip_suffix(mark)) else {
        return false;
    };
    let rest = rest.trim_end().to_string();
    comments.pop();
    if !rest.is_empty() {
        comments.push(rest);
    }
    true
}
