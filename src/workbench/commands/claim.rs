//! `claim`.

use crate::syntax::{Choice, Claim, Command};
use crate::tree::{Accepted, Objection};
use crate::workbench::{Deed, Outcome, Workbench};

impl Workbench {
    /// A script goes on in the first child, whichever it claimed. A person goes on in their own.
    pub(in crate::workbench) fn claim(
        &mut self,
        choice: &Choice,
        claims: &[Claim],
        attended: bool,
    ) -> Outcome {
        self.need_rule(choice)?;
        let checked = self.tree()?.check(choice, claims, self.settings.max_nodes);
        let Accepted { mv, child, remark } = checked.map_err(|objection| match objection {
            Objection::NoMove(why) => why,
            Objection::TooMany(mv) => self.too_many(mv),
            Objection::Slip(slip) => format!("Not quite: {slip}. Nothing was applied."),
        })?;

        let mut reply = self.make(
            mv,
            if attended { child } else { 0 },
            // The first child alone makes the same move, and every version can read it.
            Command::Claim(mv.into(), vec![claims[0].clone()]),
        )?;
        reply.said.insert(0, remark.map_or("Right.".into(), |remark| format!("Right. {remark}")));
        let cursor = self.tree()?.cursor;
        if let Some(open) = &mut self.desk.open {
            open.claimed.insert_mut(if attended { cursor - child } else { cursor });
        }
        match &mut reply.did {
            _ if child == 0 => {}
            Deed::Exactly(commands) if attended => commands.push(Command::Goto(cursor)),
            _ => reply.after.push(format!(
                "What you wrote is node {0}, and `goto {0}` goes there.",
                cursor + child
            )),
        }
        Ok(reply)
    }
}
