//! The comments of a session, which become the captions of its nodes.

use super::{Open, Workbench};
use crate::syntax::{comment_text, is_header};
use crate::words::printable;

impl Workbench {
    pub fn comment(&mut self, line: &str) {
        self.log.comment(line);
        if self.read_wrong_step(line).is_none() {
            self.remember_comment(line);
        }
    }

    /// A blank line ends a paragraph. Captions run on, so a heading gets a full stop there.
    pub fn blank(&mut self) {
        self.log.blank();
        let last = self.recent.comments.len().checked_sub(1);
        if let Some(last) = last.and_then(|last| self.recent.comments.get_mut(last))
            && last.ends_with(char::is_alphanumeric)
        {
            last.push('.');
        }
    }

    pub(super) fn remember_comment(&mut self, line: &str) {
        let text = comment_text(line);
        if !text.is_empty() && !is_header(line) {
            self.recent.comments.push_back_mut(printable(text));
        }
    }

    /// A comment speaks of the moves that follow it, so it goes to the first node that they made.
    /// `before` is what was open before those moves.
    pub(super) fn attach_comments(&mut self, before: Option<&Open>) {
        let Some(open) = &mut self.desk.open else { return };
        let node = match before {
            Some(before) if before.is(open) && before.tree.size() < open.tree.size() => {
                before.tree.size()
            }
            _ => open.tree.cursor,
        };
        for text in &std::mem::take(&mut self.recent.comments) {
            open.captions.push_back_mut((node, text.clone()));
        }
    }
}
