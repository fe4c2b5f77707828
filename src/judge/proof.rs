//! Proof trees, for people to read.

use super::inference::{Goal, Judge, Premises};
use crate::term::{Constraint, Context};

/// How much of a proof is unfolded. The verdict is always about the whole.
const MAX_STEPS: usize = 400;
const MAX_DEPTH: usize = 24;
/// Each step shown of a proof about a term this large costs a walk over the term.
const LARGE: u64 = 2000;
const MAX_STEPS_IF_LARGE: usize = 8;

pub struct Proof {
    pub goal: crate::term::Formula,
    pub holds: bool,
    /// In a proof that is under way, whether this goal is neither shown nor refuted yet.
    pub is_open: bool,
    /// The rule that concludes the goal, or else why none does.
    pub rule: Result<&'static str, String>,
    pub premises: Vec<Proof>,
    /// Whether there are more premises than were unfolded.
    pub shortened: bool,
    /// Under a ≈C that fails, which pairing this premise belongs to.
    pub pairing: Option<&'static str>,
}

/// The proof of `context ⊢ goal` and, if it fails, a premise at which it does, with the reason.
pub fn prove(context: &Context, goal: &Constraint) -> (Proof, Option<(Constraint, String)>) {
    let mut judge = Judge::new(context);
    let cause = judge.refute(&goal.into()).map(|failing| match judge.infer(&failing) {
        Premises::None(reason) => (failing.constraint(), reason),
        _ => (failing.constraint(), "the arguments agree neither straight nor crossed".into()),
    });
    let holds = cause.is_none();
    let mut steps = if goal.size() > LARGE { MAX_STEPS_IF_LARGE } else { MAX_STEPS };
    (unfold(&mut judge, &goal.into(), holds, 0, &mut steps), cause)
}

/// The premises that a proof shows, each with its pairing. Of a ≈C that fails, they are the first
/// that fails in each.
fn premises_of(judge: &mut Judge, inference: &Premises) -> Vec<(Goal, Option<&'static str>)> {
    let mut shown = Vec::new();
    match inference {
        Premises::By(_, premises) => shown.extend(premises.iter().map(|own| (own.clone(), None))),
        Premises::Neither(pairings) => {
            for (premises, name) in pairings.iter().zip(["straight", "crossed"]) {
                if let Some(failing) = premises.iter().find(|goal| !judge.decide(goal)) {
                    shown.push((failing.clone(), Some(name)));
                }
            }
        }
        Premises::None(_) => {}
    }
    shown
}

fn unfold(judge: &mut Judge, goal: &Goal, holds: bool, depth: usize, steps: &mut usize) -> Proof {
    let inference = judge.infer(goal);
    let premises = premises_of(judge, &inference);
    let rule = match inference {
        Premises::By(rule, _) => Ok(rule),
        Premises::Neither(_) => Ok("≈C"),
        Premises::None(reason) => Err(reason),
    };
    let mut proof = Proof {
        goal: (&goal.constraint()).into(),
        holds,
        is_open: false,
        rule,
        premises: Vec::new(),
        shortened: false,
        pairing: None,
    };
    let only_one = premises.len() == 1;
    for (premise, pairing) in premises {
        if *steps == 0 || depth == MAX_DEPTH {
            proof.shortened = true;
            break;
        }
        *steps -= 1;
        let holds = holds || (!only_one && judge.decide(&premise));
        proof.premises.push(Proof { pairing, ..unfold(judge, &premise, holds, depth + 1, steps) });
    }
    proof
}
