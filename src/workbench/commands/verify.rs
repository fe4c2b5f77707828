//! `prove` and `verify`.

use crate::fixpoint::generality;
use crate::workbench::{Body, Judged, Outcome, Reply, Workbench};

use crate::judge::{self, Condition};
use crate::solve::{self, Ending};
use crate::term::{Answer, Constraint, Context, Kind, Problem, System, Term};
use crate::words::list;
use std::ops::ControlFlow;
use std::rc::Rc;

/// The effort that the search for a smallest context may take.
const EFFORT: u64 = 50_000_000;

/// The fewest assumptions to add so that `goal` holds, and whether the search was complete.
/// They are the smallest answer of the problem in which every variable is protected.
fn fewest_assumptions(context: &Context, goal: &Constraint) -> (Option<Context>, bool) {
    let problem =
        Problem::new(System::C, Kind::Equal, context.clone(), vec![goal.clone()], Vec::new());
    let mut best: Option<Context> = None;
    let ending = solve::within(EFFORT, &problem, |answer| {
        if best.as_ref().is_none_or(|best| answer.context.len() < best.len()) {
            best = Some(answer.context);
        }
        ControlFlow::Continue(())
    });
    (
        best.map(|best| best.iter().filter(|(a, x)| !context.contains(*a, *x)).collect()),
        ending == Ending::Complete,
    )
}

impl Workbench {
    pub(in crate::workbench) fn prove(&mut self, context: Context, goal: Constraint) -> Reply {
        let (proof, cause) = judge::prove(&context, &goal);
        let (needs, searched_all) =
            if proof.holds { (None, true) } else { fewest_assumptions(&context, &goal) };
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

    pub(in crate::workbench) fn verify(&mut self, solution: &Answer) -> Outcome {
        let problem = self.derivation()?.problem().clone();
        let solution = &solution.clone().within(&problem);
        let conditions = judge::conditions(&problem, solution);
        let holds = conditions.iter().all(Condition::holds);
        self.recent.holds = Some(holds);
        let mut reply =
            Reply::new(Body::Verdict(conditions, holds.then(|| generality(&problem, solution))));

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
        Ok(reply)
    }
}
