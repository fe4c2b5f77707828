//! What is said about a node: when it is shown, and by `hint`.

use crate::calculi::unification::Derivation;
use crate::fixpoint::Materials;
use crate::term::{Constraint, Perm, Var};
use crate::tree::{AnyTree, Lens, Measure, Outlook, Status};
use crate::words::list;
use crate::workbench::{Body, Detail, Outcome, Reply, Workbench};
use itertools::Itertools;

/// The measure of a node with what it counts, or why there is none.
pub fn on_measure(tree: &dyn AnyTree, id: usize) -> String {
    match tree.measure(id) {
        Ok(Measure { values, counts }) => format!(
            "The measure here is ({}). It counts {counts}. Each move lowers one number, which gets \
             a ↓, and raises none before it.",
            values.iter().join(", ")
        ),
        Err(why) => why.into(),
    }
}

impl Workbench {
    /// A node, with what there is to say about it.
    pub(in crate::workbench) fn node_reply(&self, tree: &dyn AnyTree, id: usize) -> Reply {
        let mut remarks = tree.remarks(id);
        if let Some(tree) = tree.of::<Derivation>().filter(|_| tree[id].status() == Status::Success)
        {
            let fixpoints = tree.state(id).constraints.iter().filter_map(Constraint::as_fixpoint);
            remarks.splice(1..1, self.on_fixpoints(tree, fixpoints.map(|(pi, x)| (pi.clone(), x))));
        }
        Reply { remarks, ..Reply::new(Body::Node(tree.copy(), id, Detail::State)) }
    }

    /// What these fixed-point equations mean when there is no commutative symbol.
    pub(super) fn on_fixpoints(
        &self,
        tree: &Derivation,
        mut fixpoints: impl Iterator<Item = (Perm, Var)>,
    ) -> Option<String> {
        let meaning = |(pi, x): (Perm, Var)| {
            let assumptions = list(pi.domain().iter().map(|a| format!("{a}#{x}")), "and");
            format!("`{}` amounts to {assumptions}", Constraint::fixpoint(&pi, x))
        };
        let mut meanings: Vec<String> = fixpoints.by_ref().take(3).map(meaning).collect();
        meanings.extend(fixpoints.next().map(|_| "and likewise for the rest".into()));
        (!meanings.is_empty()
            && !Materials::new(tree.problem(), &self.desk.signature).can_commute())
        .then(|| format!("Since there is no commutative symbol, {}.", meanings.join("; ")))
    }

    pub(in crate::workbench) fn hint(&mut self) -> Outcome {
        let tree = self.tree()?;
        let at = tree.cursor;
        let reply = Reply::new(Body::Nothing);
        let Outlook::Open(default) = tree[at].outlook else {
            return Ok(reply.then(tree.remarks(at)));
        };
        let default = tree[at].unmade.unwrap_or(default);
        if tree[at].status() != Status::Open && tree[at].unmade.is_none() {
            return Ok(reply.saying(format!(
                "A move has been made at this node already. {}",
                tree.whats_left()
            )));
        }
        let view = tree.view(at, Lens::Row);
        let doomed = view.doom.as_ref().map(|doom| {
            format!(
                "This branch will fail all the same, on {} {}: {}.",
                view.noun,
                doom.index + 1,
                doom.cause
            )
        });
        let reply = reply.saying(match tree.reveals {
            true => format!("Try `apply {default}`: {}.", tree.explain(at, default)),
            false if view.total > 1 && view.moves_count_lines() => format!(
                "A rule fits {} {}. Compare its outermost symbols with those in `rules`.",
                view.noun,
                default.index + 1
            ),
            false => "A rule fits. Compare the outermost symbols with those in `rules`.".into(),
        });
        self.recent.hinted = self.recent.hinted.insert(tree.fingerprint(at));
        Ok(reply.then(doomed))
    }
}
