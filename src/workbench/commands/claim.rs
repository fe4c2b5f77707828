//! `claim`.

use crate::calculi::unification::Named;
use crate::practice::claim::{self, Accepted};
use crate::rules::RuleAt;
use crate::syntax::{Choice, Claim, Command};
use crate::term::Side;
use crate::tree::Move;
use crate::workbench::{Deed, Outcome, Workbench};

impl Workbench {
    /// A script goes on in the first child, whichever it claimed. A person goes on in their own.
    pub(in crate::workbench) fn claim(
        &mut self,
        choice: &Choice,
        claims: &[Claim],
        attended: bool,
    ) -> Outcome {
        let claimed = &claims[0];
        self.need_rule(choice)?;
        let tree = self.derivation()?;
        let position = tree.position(tree.cursor);
        // A claim for X = Y says by its binding which side is meant.
        let is_claimed = |rule_at: RuleAt| {
            let made = position.yields(rule_at, 1).ok().and_then(|mut all| all.pop()?.binding);
            made.is_some_and(|(x, _)| claimed.bindings.iter().any(|(y, _)| x == *y))
        };
        let right = Choice { side: choice.side.or(Some(Side::Right)), ..choice.clone() };
        let rule_at = match Named::new(tree, &right).and_then(|named| named.the_move()) {
            Ok(rule_at) if is_claimed(rule_at) => rule_at,
            _ => Named::new(tree, choice)?.the_move()?,
        };
        let mv = Move::from(rule_at);
        let children =
            position.yields(rule_at, self.settings.max_nodes).map_err(|_| self.too_many(mv))?;
        let Accepted { child, remark } = claim::check_each(position, rule_at, &children, claims)
            .map_err(|slip| format!("Not quite: {slip}. Nothing was applied."))?;

        let mut reply = self.make(
            mv,
            if attended { child } else { 0 },
            // The first child alone makes the same move, and every version can read it.
            Command::Claim(mv.into(), vec![claimed.clone()]),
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
