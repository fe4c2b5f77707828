//! The session as text: what `save` writes, and what the journal mirrors.

use crate::syntax::{
    AS_VERSION_1, Command, Expectation, Query, VARIABLE_FIRST, Version, is_header,
};
use crate::term::BindingOrder;
use crate::words::printable;

/// The accepted commands in plain notation, and the comments between them.
#[derive(Clone)]
pub struct Log {
    lines: rpds::Vector<Line>,
    version: Version,
    /// The order by which the next command would be read.
    pub(super) binding_order: BindingOrder,
}

impl Default for Log {
    fn default() -> Self {
        Self {
            lines: rpds::Vector::new(),
            version: Version::One,
            binding_order: Default::default(),
        }
    }
}

#[derive(Clone)]
struct Line {
    text: String,
    /// Whether it is a command of version 1 that version 2 might read otherwise.
    keeps_version_1: bool,
}

impl Log {
    /// The lowest that holds the session, so that an older nomstep can load whatever it has the means to.
    pub fn version(&self) -> Version {
        self.version
    }

    /// Notes that an earlier version would read some command otherwise, or not at all.
    pub(super) fn require(&mut self, version: Version) {
        self.version = self.version.max(version);
    }

    fn push(&mut self, text: String) {
        self.lines.push_back_mut(Line { text, keeps_version_1: false });
    }

    pub fn comment(&mut self, line: &str) {
        if !is_header(line) {
            self.push(printable(line));
        }
    }

    /// A blank line is kept where it ends a paragraph.
    pub fn blank(&mut self) {
        if self.lines.last().is_some_and(|last| !last.text.is_empty()) {
            self.push(String::new());
        }
    }

    /// Adds a command that was read by `version`. The last of its comments stays on its line, and
    /// the others go before it.
    pub fn command(&mut self, command: &Command, mut comments: &[String], version: Version) {
        let mut text = command.to_string();
        if let [before @ .., last] = comments
            && last.starts_with('%')
        {
            text += &format!("  {}", printable(last));
            comments = before;
        }
        for comment in comments {
            self.comment(comment);
        }
        let holds_bindings = matches!(
            command,
            Command::Claim(..) | Command::Ask(Query::Answer(_) | Query::Verify(_) | Query::Eval(_))
        );
        if holds_bindings && self.binding_order == BindingOrder::TermFirst && text.contains('/') {
            text += &format!("  {VARIABLE_FIRST}");
        }
        let differs_in_version_1 = matches!(
            command,
            Command::Clause(_)
                | Command::Goals(..)
                | Command::Sheet(_)
                | Command::Expect(Expectation::Answers(_))
        );
        let keeps_version_1 = differs_in_version_1 && version == Version::One;
        self.lines.push_back_mut(Line { text, keeps_version_1 });
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Line `n`, counted from 0 after the header, with its line break.
    pub fn line(&self, n: usize) -> String {
        let Line { text, keeps_version_1 } = &self.lines[n];
        if *keeps_version_1 && self.version > Version::One {
            return format!("{text}  {AS_VERSION_1}\n");
        }
        format!("{text}\n")
    }

    pub fn text(&self) -> String {
        let mut text = self.version().header() + "\n";
        for n in 0..self.len() {
            text += &self.line(n);
        }
        text
    }
}
