//! `inspect` and `return`: the unification problem behind a step of another calculus.

use crate::calculi::unification::Derivation;
use crate::syntax::{Choice, Command};
use crate::term::System;
use crate::workbench::{Outcome, Workbench};
use std::rc::Rc;

impl Workbench {
    pub(in crate::workbench) fn inspect(&mut self, choice: &Choice) -> Outcome {
        let outer = self.need_open()?.clone();
        let (mut problem, said) = outer.tree.inspect(choice)?;
        if outer.is_textbook {
            problem.system = System::Mm;
        }
        let tree = Derivation::new(problem.into(), self.settings.bound);
        let mut reply = self
            .open_tree(Box::new(tree), &Rc::default(), Command::Inspect(choice.clone()))
            .saying(said);
        if let Some(open) = &mut self.desk.open {
            open.is_textbook = outer.is_textbook;
        }
        self.desk.beneath = Some(outer);
        reply.after.push("`return` comes back.".into());
        Ok(reply)
    }

    pub(in crate::workbench) fn come_back(&mut self) -> Outcome {
        self.desk
            .beneath
            .as_ref()
            .ok_or("There is nothing to return to: `return` comes back from `inspect`.")?;
        self.will_change(Command::Return, None);
        self.desk.open = self.desk.beneath.take();
        self.recent.answers = None;
        self.configure();
        let tree = self.tree()?;
        Ok(self.node_reply(tree, tree.cursor))
    }
}
