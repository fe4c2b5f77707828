//! The derivation of one answer, as an inference tree.

use super::Resolution;
use crate::halt::deep;
use crate::judge::Proof;
use crate::term::{Atom, Context, Formula, Subst, Term};
use itertools::Itertools;

/// How much of it is unfolded.
const MAX_STEPS: usize = 400;
const MAX_DEPTH: usize = 40;

/// A goal, the move on it, and how many goals that put in its place.
type Inference = (Formula, &'static str, usize);

/// The steps are in prefix order, since each takes the first goal.
fn unfold(steps: &mut impl Iterator<Item = Inference>, depth: usize) -> Option<Proof> {
    let (goal, rule, count) = steps.next()?;
    let mut premises = (0..count).map_while(|_| deep(|| unfold(steps, depth + 1))).collect_vec();
    premises.retain(|_| depth < MAX_DEPTH);
    Some(Proof {
        goal,
        holds: true,
        rule: Ok(rule),
        shortened: premises.len() < count,
        premises,
        pairing: None,
    })
}

impl Resolution {
    /// The proof of the query that a successful leaf stands for, and the assumptions of its answer.
    pub fn proof(&self, leaf: usize) -> Option<(Context, Proof)> {
        let mut steps: Vec<Inference> = Vec::new();
        let path = std::iter::once(leaf).chain(self.ancestors(leaf)).collect_vec();
        for &id in path.iter().rev() {
            let Some((parent, step)) = self.made_by(id) else { continue };
            let (before, after) = (self.state(parent), self.state(id));
            if steps.len() < MAX_STEPS {
                let goal = before.goals[0].clone();
                let rule = if goal.predicate().is_some() {
                    ustr::ustr(&step.mv.to_string()).as_str()
                } else {
                    step.mv.rule
                };
                steps.push((goal, rule, after.goals.len() + 1 - before.goals.len()));
            }
            let mut sigma = Subst::new(after.unifier.iter().cloned());
            steps.iter_mut().for_each(|(goal, ..)| *goal = goal.map(|t| sigma.apply(t)));
        }
        let program = &self.calculus().program;
        let (answer, mut names) = program.readable(self.state(leaf));
        let mut steps =
            steps.into_iter().map(|(goal, rule, count)| (goal.map(|t| names.term(t)), rule, count));
        let mut proofs = std::iter::from_fn(|| unfold(&mut steps, 0)).collect_vec();
        let shortened = proofs.len() < program.goals.len();
        let whole = match program.goals.len() {
            1 => proofs.pop()?,
            _ => {
                let goals = proofs.iter().map(|proof| match &proof.goal {
                    Formula::Term(t) | Formula::Call(t, _) => t.clone(),
                    Formula::Equal(..) => Term::atom(Atom::new("eq")),
                    Formula::Fresh(..) => Term::atom(Atom::new("fresh")),
                });
                let goal = Formula::Term(Term::tuple(goals));
                Proof {
                    goal,
                    holds: true,
                    rule: Ok("each goal"),
                    premises: proofs,
                    shortened,
                    pairing: None,
                }
            }
        };
        Some((answer.context, whole))
    }
}
