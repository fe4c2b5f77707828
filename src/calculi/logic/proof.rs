//! The derivation of one answer, as an inference tree.

use super::Resolution;
use crate::halt::{self, deep};
use crate::judge::Proof;
use crate::solve::{self, Ending};
use crate::term::{
    Atom, Constraint, Context, Formula, Kind, Problem, Subst, System, Term, Vocabulary,
};
use itertools::Itertools;
use std::ops::ControlFlow::Break;

/// How much of it is unfolded.
const MAX_STEPS: usize = 400;
const MAX_DEPTH: usize = 40;

/// One step on the way to an answer.
struct ResolutionStep {
    goal: Formula,
    /// That of the clause that was used, if one was.
    head: Option<Formula>,
    rule: &'static str,
    /// How many goals it put in the place of this one.
    premises: usize,
}

impl ResolutionStep {
    fn change(&mut self, mut change: impl FnMut(&Term) -> Term) {
        self.goal = self.goal.map(&mut change);
        self.head = self.head.as_ref().map(|head| head.map(change));
    }

    /// The judgement that the step rests on. `X # t` that still waits has none.
    fn judgement(&self) -> Option<Constraint> {
        let Some(head) = &self.head else { return self.goal.as_constraint() };
        Some(Constraint::Equal(head.application()?.clone(), self.goal.application()?.clone()))
    }
}

/// What must be assumed, beyond `given`, of the names in the goals for every step to hold.
///
/// An answer's own context is not enough: it leaves out the atoms that only the clauses have.
fn context_for(steps: &[ResolutionStep], given: Context) -> Context {
    let judgements = steps.iter().filter_map(ResolutionStep::judgement).collect();
    let problem = Problem::new(System::C, Kind::Equal, given.clone(), judgements, Vec::new());
    let shown = Vocabulary::of(&given, steps.iter().flat_map(|step| step.goal.terms()));
    let mut context = given;
    let ending = solve::answers(&problem, |answer| {
        let needed = answer.context.iter();
        context.extend(needed.filter(|(a, x)| shown.atoms.contains(a) && shown.has_var(*x)));
        Break(())
    });
    if let Ending::Halted(halt) = ending {
        halt::raise(halt);
    }
    context
}

/// The steps are in prefix order, since each takes the first goal.
fn unfold(steps: &mut impl Iterator<Item = ResolutionStep>, depth: usize) -> Option<Proof> {
    let step = steps.next()?;
    let mut premises = Vec::new();
    while premises.len() < step.premises
        && let Some(premise) = deep(|| unfold(steps, depth + 1))
    {
        premises.push(premise);
    }
    if depth >= MAX_DEPTH {
        premises.clear();
    }
    Some(Proof {
        rule: Ok(if step.judgement().is_some() { step.rule } else { "waiting" }),
        goal: step.goal,
        holds: true,
        is_open: false,
        shortened: premises.len() < step.premises,
        premises,
        pairing: None,
    })
}

/// The proofs of several goals, under one line.
fn together(proofs: Vec<Proof>, shortened: bool) -> Proof {
    let goals = proofs.iter().map(|proof| match &proof.goal {
        Formula::Term(t) | Formula::Call(t, _) => t.clone(),
        Formula::Equal(..) => Term::atom(Atom::new("eq")),
        Formula::Fresh(..) => Term::atom(Atom::new("fresh")),
    });
    let goal = Formula::Term(Term::tuple(goals));
    Proof {
        goal,
        holds: true,
        is_open: false,
        rule: Ok("each goal"),
        premises: proofs,
        shortened,
        pairing: None,
    }
}

impl Resolution {
    /// The first steps from the root to `leaf`, under all the unifiers on the way there.
    fn inferences(&self, leaf: usize) -> Vec<ResolutionStep> {
        let mut steps: Vec<ResolutionStep> = Vec::new();
        let path = std::iter::once(leaf).chain(self.ancestors(leaf)).collect_vec();
        for &id in path.iter().rev() {
            let Some((parent, step)) = self.made_by(id) else { continue };
            let before = self.state(parent);
            let after = self.state(id);
            if steps.len() < MAX_STEPS {
                let clause = self.calculus().program.renamed_clause(before, step.mv.index);
                let rule = match clause {
                    Some(_) => crate::term::interned(&step.mv.to_string()),
                    None => step.mv.rule,
                };
                steps.push(ResolutionStep {
                    goal: before.goals[0].clone(),
                    head: clause.map(|clause| clause.head),
                    rule,
                    premises: after.goals.len() + 1 - before.goals.len(),
                });
            }
            let mut sigma = Subst::new(after.unifier.iter().cloned());
            for step in &mut steps {
                step.change(|t| sigma.apply(t));
            }
        }
        steps
    }

    /// The proof of the query that a successful leaf stands for, and the context in which it holds.
    pub(super) fn proof_at(&self, leaf: usize) -> Option<(Context, Proof)> {
        let program = &self.calculus().program;
        let (answer, mut names) = program.readable(self.state(leaf));
        let mut steps = self.inferences(leaf);
        // The goals get their names first, so that the plainest go to what is shown.
        for step in &mut steps {
            step.goal = step.goal.map(|t| names.term(t));
        }
        for head in steps.iter_mut().filter_map(|step| step.head.as_mut()) {
            *head = head.map(|t| names.term(t));
        }
        let context = context_for(&steps, answer.unifier.context);

        let mut steps = steps.into_iter();
        let mut proofs = Vec::new();
        while let Some(proof) = unfold(&mut steps, 0) {
            proofs.push(proof);
        }
        if program.goals.len() == 1 {
            return Some((context, proofs.pop()?));
        }
        let shortened = proofs.len() < program.goals.len();
        Some((context, together(proofs, shortened)))
    }
}
