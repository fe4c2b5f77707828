//! The commands of logic programs.

use crate::calculi::logic::{Resolution, free_in_head};
use crate::syntax::Command;
use crate::term::{Clause, Context, Formula, Sorts};
use crate::tree::Status;
use crate::words::{count, did_you_mean};
use crate::workbench::{Body, Judged, Outcome, Reply, Workbench};
use itertools::Itertools;
use std::rc::Rc;

fn as_clause(command: &Command) -> Option<&Rc<Clause>> {
    if let Command::Clause(clause) = command { Some(clause) } else { None }
}

impl Workbench {
    pub(in crate::workbench) fn declare_clause(&mut self, clause: &Rc<Clause>) -> Reply {
        self.will_change(Command::Clause(clause.clone()), None);
        self.desk
            .definitions
            .push_back_mut((Command::Clause(clause.clone()), self.desk.signature.clone()));
        let clauses = self.desk.definitions.iter().filter_map(|(command, _)| as_clause(command));
        let number = clauses.filter(|other| other.head.symbol() == clause.head.symbol()).count();
        let remarks = [
            free_in_head(clause).map(|a| {
                format!(
                    "{a} is an atom, and each use of the clause puts a new atom in its place. For \
                     a constant, declare `const {a}`."
                )
            }),
            self.open().and_then(|open| open.tree.of::<Resolution>()).map(|_| {
                "The open query keeps its clauses. Enter it again to use this one.".into()
            }),
        ];
        Reply::text(format!(
            "This is clause `{} {number}`.",
            clause.head.symbol().iter().format("")
        ))
        .then(remarks.into_iter().flatten())
    }

    pub(in crate::workbench) fn query(
        &mut self,
        context: &Context,
        goals: &[Formula],
        sorts: &Rc<Sorts>,
    ) -> Outcome {
        let clauses = self.definitions()?.iter().filter_map(as_clause).cloned().collect_vec();
        let defined =
            clauses.iter().filter_map(|clause| clause.head.symbol()).unique().collect_vec();
        let called = goals
            .iter()
            .chain(clauses.iter().flat_map(|clause| &clause.body))
            .filter_map(Formula::predicate);
        let unknown = called.filter(|p| !defined.contains(p)).unique().take(3);
        let notes = unknown
            .map(|p| {
                format!(
                    "There is no clause for `{p}`, so its goals fail.{}",
                    did_you_mean(p.text(), defined.iter().map(|q| q.text()))
                )
            })
            .collect_vec();
        let tree = Resolution::new(clauses, context, goals);
        let mut reply = self.open_tree(
            Box::new(tree),
            sorts,
            Command::Goals(context.clone(), goals.to_vec(), sorts.clone()),
        );
        reply.notes.extend(notes);
        Ok(reply)
    }

    pub(super) fn proof(&mut self, n: Option<usize>) -> Outcome {
        let tree = self
            .tree()?
            .of::<Resolution>()
            .ok_or("`proof` derives an answer of a `query`. To judge a constraint, use `prove`.")?;
        let here =
            Some(tree.cursor).filter(|id| n.is_none() && tree[*id].status() == Status::Success);
        let leaf = here.or_else(|| tree.successes().nth(n.unwrap_or(1) - 1));
        let (context, proof) = leaf.and_then(|leaf| tree.proof(leaf)).ok_or_else(|| {
            format!(
                "The tree has {} so far. `step` and `run` look for more.",
                count(tree.tally().successes, "answer")
            )
        })?;
        let judged = Rc::new(Judged { context, proof, cause: None, needs: None });
        self.recent.proof = Some(judged.clone());
        Ok(Reply::new(Body::Proof(judged)))
    }
}
