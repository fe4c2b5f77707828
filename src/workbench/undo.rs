//! `undo` and `redo`: two stacks of old desks.

use super::{Body, Desk, Outcome, Reply, Workbench};
use crate::syntax::Command;
use crate::term::Compose;
use crate::words::clip;
use std::rc::Rc;

/// One side of a command that can be undone.
#[derive(Clone)]
pub(super) struct Change {
    command: Rc<Command>,
    pub desk: Desk,
    /// The order of composition, if the command chose one.
    compose: Option<Compose>,
}

impl Workbench {
    /// Call this before a change that `undo` is to take back.
    pub(super) fn will_change(&mut self, command: Command, compose: Option<Compose>) {
        self.undo.push_mut(Change { command: command.into(), desk: self.desk.clone(), compose });
        self.redo = rpds::Stack::new();
    }

    /// Whether `undo` would take back a move, or a change of the cursor.
    pub fn would_undo_a_step(&self) -> bool {
        self.undo.peek().is_some_and(|change| change.command.steps())
    }

    pub(super) fn undo(&mut self) -> Outcome {
        let change = self.undo.peek().cloned().ok_or("There is nothing to undo.")?;
        self.undo.pop_mut();
        let mut said = format!("Undid `{}`.", clip(&change.command.echo(), 60));
        if matches!(*change.command, Command::Problem(_)) && self.on_answer().is_some() {
            said += " That leaves the problem, but takes back no `answer`.";
        }
        let (other_side, reply) = self.swap_in(change, said);
        self.redo.push_mut(other_side);
        Ok(reply)
    }

    pub(super) fn redo(&mut self) -> Outcome {
        let change = self.redo.peek().cloned().ok_or("There is nothing to redo.")?;
        self.redo.pop_mut();
        let said = format!("Redid `{}`.", clip(&change.command.echo(), 60));
        let (other_side, reply) = self.swap_in(change, said);
        self.undo.push_mut(other_side);
        Ok(reply)
    }

    /// Puts the desk of `change` in place, and returns the change that would put this one back.
    fn swap_in(&mut self, mut change: Change, said: String) -> (Change, Reply) {
        std::mem::swap(&mut self.desk, &mut change.desk);
        change.compose =
            change.compose.map(|order| std::mem::replace(&mut self.settings.compose, order));
        let problem = |desk: &Desk| desk.open.as_ref().map(|open| Rc::as_ptr(&open.opened_by));
        if problem(&self.desk) != problem(&change.desk) {
            self.recent.answers = None;
        }
        self.configure();
        let Some(open) = &self.desk.open else {
            return (
                change,
                Reply::new(Body::NoNode).saying(said).then(["No problem is open.".to_string()]),
            );
        };

        let tree = open.tree.clone();
        (change, self.node_reply(&*tree, tree.cursor).saying(said))
    }
}
