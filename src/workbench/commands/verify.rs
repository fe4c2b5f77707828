//! `prove`, `derive`, `proof` and `verify`.

use crate::calculi::judgement::Deduction;
use crate::calculi::unification::marking::assess::fault;
use crate::fixpoint::generality;
use crate::judge::{self, Condition};
use crate::solve;
use crate::syntax::{Command, Judgement, Parsed, Query};
use crate::term::{Answer, Constraint, Context, Term};
use crate::words::list;
use crate::workbench::{Body, Judged, Outcome, Reply, Verified, Workbench};
use std::rc::Rc;

impl Workbench {
    pub(in crate::workbench) fn prove(&mut self, context: Context, goal: Constraint) -> Reply {
        let (proof, cause) = judge::prove(&context, &goal);
        let (needs, searched_all) =
            if proof.holds { (None, true) } else { solve::fewest_assumptions(&context, &goal) };
        let mut after = vec![match &cause {
            None => "It holds.".to_string(),
            Some((premise, reason)) => format!("It fails at `{premise}`: {reason}."),
        }];
        let assumptions =
            needs.as_ref().map(|needs| list(needs.iter().map(|(a, x)| format!("{a}#{x}")), "and"));
        let added = if context.is_empty() { "in" } else { "added to" };
        after.extend(match (assumptions, searched_all) {
            _ if proof.holds => None,
            (Some(them), true) => Some(format!(
                "It would hold with {them} {added} the context, and with no fewer assumptions."
            )),
            (Some(them), false) => Some(format!(
                "It would hold with {them} {added} the context. The search for fewer assumptions \
                 met its bound."
            )),
            (None, true) => Some("No context makes it hold.".to_string()),
            (None, false) => {
                Some("The search for a context that makes it hold met its bound.".to_string())
            }
        });
        self.recent.holds = Some(proof.holds);
        let judged = Rc::new(Judged { context, proof, cause, needs });
        self.recent.proof = Some(judged.clone());
        Reply::new(Body::Proof(judged)).then(after)
    }

    pub(in crate::workbench) fn derive(&mut self, judgement: &Judgement) -> Reply {
        let tree = Deduction::new(&judgement.context, &judgement.goal);
        self.open_tree(Box::new(tree), &Rc::default(), Command::Derive(judgement.clone()))
    }

    pub(super) fn proof(&mut self, n: Option<usize>) -> Outcome {
        let (context, proof) = self.tree()?.proof(n)?;
        let judged = Rc::new(Judged { context, proof, cause: None, needs: None });
        self.recent.proof = Some(judged.clone());
        Ok(Reply::new(Body::Proof(judged)))
    }

    /// Marks the nodes that keep `solution`, if a unification problem is open.
    pub(in crate::workbench) fn follow(&mut self, solution: Option<&Answer>) {
        if let Some(open) = &mut self.desk.open
            && let Some(mut tree) = open.derivation().cloned()
        {
            tree.follow(solution);
            open.tree = Box::new(tree);
        }
    }

    pub(in crate::workbench) fn verify<'a>(
        &mut self,
        mut solution: &'a Answer,
        parsed: &'a Parsed,
    ) -> Outcome {
        let problem = self.derivation()?.problem().clone();
        if let Some(Query::Verify(other)) = &parsed.simultaneous
            && fault(&problem, &other.clone().within(&problem)).is_none()
        {
            solution = other;
        }
        let did = Query::Verify(solution.clone());
        let solution = &solution.clone().within(&problem);
        let conditions = judge::conditions(&problem, solution);
        let holds = conditions.iter().all(Condition::holds);
        self.recent.holds = Some(holds);
        self.follow(if holds { Some(solution) } else { None });
        let tree = self.derivation()?.clone();
        let generality = if holds { Some(generality(&problem, solution)) } else { None };
        let comment = if holds { None } else { self.on_other_readings(&did, parsed) };
        let verified = Verified { conditions, generality, comment, kept_by: tree.kept_by(), tree };
        let mut reply = Reply::new(Body::Verdict(verified.into()));
        if !holds {
            reply.after.extend(fault(&problem, solution).map(|why| format!("The reason: {why}.")));
        }

        if !solution.fixpoints.is_empty() {
            reply.notes.push(
                "The fixed-point equations were taken as given, so the verdict is about every way \
                 to solve them."
                    .into(),
            );
        }
        let bound = || solution.bindings.iter().map(|(x, _)| *x);
        let foreign = list(bound().filter(|x| !problem.names.has_var(*x)), "or");
        if !foreign.is_empty() {
            reply.notes.push(format!("The problem has no variable {foreign}."));
        }
        if let Some(x) = solution
            .bindings
            .iter()
            .flat_map(|(_, t)| t.vars())
            .find(|x| solution.image(*x) != Term::var(*x))
        {
            reply.notes.push(format!(
                "The bindings act at once, so the {x} inside an image is not replaced again."
            ));
        }
        Ok(reply.doing(did))
    }
}
