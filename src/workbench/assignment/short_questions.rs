//! `prove`, `verify` and `eval` as questions, whose result is hidden until the student has answered.

use crate::calculi::buggy_rules::{sparing_binders, sparing_variables};
use crate::calculi::judgement::{self, assess_verdict};
use crate::calculi::slips;
use crate::calculi::unification::marking::assess::fault;
use crate::judge::{self, Judge};
use crate::mistake::{Diagnosis, Mistake};
use crate::syntax::{Command, Expression, Query};
use crate::term::{Answer, Constraint, Context, Term};
use crate::tree::{Assessment, Finding, Notation, Subject};
use crate::workbench::commands::{composed, value_of};
use crate::workbench::{Question, Workbench};
use itertools::Itertools;

fn are_equivalent(context: &Context, s: &Term, t: &Term) -> bool {
    Judge::new(context).holds(&Constraint::Equal(s.clone(), t.clone()))
}

/// What is wrong with `written` where the `right` term was wanted, if anything is.
fn on_term(expression: &Expression, right: &Term, written: &Term) -> Option<String> {
    let is = |t: &Term| are_equivalent(&expression.context, written, t);
    if is(right) {
        return None;
    }
    if expression.term.as_ref().is_some_and(is) {
        return Some("the substitution was not applied".into());
    }
    let substitutes = !expression.substitutions.is_empty();
    if let Some((pi, t)) = expression.permuted.as_ref().filter(|_| !substitutes)
        && let Some(slip) = slips::in_permutation(pi, t, written)
    {
        return Some(slip);
    }
    let slip = match (slips::differ_only_in_atoms(written, right), substitutes) {
        (false, false) => "that is another term",
        (false, true) => "that is another term. All the bindings of one substitution act at once",
        (true, false) => "it has the right shape, but an atom or a swapping is not right",
        (true, true) => {
            "it has the right shape, but an atom is not right. A substitution may capture, and a \
             suspended permutation acts on what is put in"
        }
    };
    Some(slip.into())
}

/// The same for a composition.
fn on_composition(expression: &Expression, right: &Answer, written: &Answer) -> Option<String> {
    let differs = |other: &Answer| {
        let mut bound = written.bindings.iter().chain(&other.bindings).map(|(x, _)| *x);
        bound.find(|x| !are_equivalent(&expression.context, &written.image(*x), &other.image(*x)))
    };
    let x = differs(right)?;
    Some(if differs(&composed(expression.substitutions.iter().rev())).is_none() {
        "they were composed in the other order. In `σ τ` σ acts first, and in `σ∘τ` τ does".into()
    } else {
        format!("{x} does not become that. Follow {x} through each substitution in turn")
    })
}

/// What each mistake that can be made in `expression` would make of it.
fn mistaken_values(expression: &Expression) -> Vec<(Mistake, Finding)> {
    let mut variants = Vec::new();
    if let Some((pi, t)) = expression.permuted.as_ref().filter(|(_, t)| !t.is_tangled()) {
        let with = |t: Term| Expression { term: Some(t), ..expression.clone() };
        variants.push((Mistake::SwapNotSuspended, with(sparing_variables(pi, t))));
        variants.push((Mistake::BinderNotSwapped, with(sparing_binders(pi, t))));
        variants.push(match &expression.other_order {
            Some(rho) => (Mistake::PermutedBackwards, with(t.permute(rho))),
            None => (Mistake::InverseForgotten, with(t.permute(&pi.inverse()))),
        });
    }
    if expression.substitutions.len() > 1 {
        let with = |substitutions| Expression { substitutions, ..expression.clone() };
        let side_by_side = expression.substitutions.concat().into_iter().unique_by(|(x, _)| *x);
        variants.push((Mistake::NotComposed, with(vec![side_by_side.collect()])));
        variants.push((
            Mistake::ComposedBackwards,
            with(expression.substitutions.iter().rev().cloned().collect()),
        ));
    }
    variants.into_iter().map(|(mistake, variant)| (mistake, value_of(&variant))).collect()
}

fn is_same_value(context: &Context, one: &Finding, other: &Finding) -> bool {
    match (one, other) {
        (Finding::Term(_, s), Finding::Term(_, t)) => are_equivalent(context, s, t),
        (Finding::Substitution(sigma, _), Finding::Substitution(tau, _)) => {
            let mut bound = sigma.bindings.iter().chain(&tau.bindings).map(|(x, _)| *x);
            bound.all(|x| are_equivalent(context, &sigma.image(x), &tau.image(x)))
        }
        _ => false,
    }
}

impl Question {
    /// Why a statement fails, if it does.
    fn flaw(&self) -> Option<String> {
        match self {
            Question::Prove(judgement) => {
                let (goal, reason) = judge::prove(&judgement.context, &judgement.goal).1?;
                Some(format!("at `{goal}`: {reason}"))
            }
            Question::Verify(problem, solution) => {
                Some(format!("as {}", fault(problem, &solution.clone().within(problem))?))
            }
            _ => None,
        }
    }

    /// The right `answer` to a question that has no tree.
    pub fn result(&self) -> Finding {
        match self {
            Question::Eval(expression) => value_of(expression),
            _ => Finding::Holds(self.flaw().is_none()),
        }
    }

    pub(in crate::workbench) fn assess(&self, written: &[Finding]) -> Result<Assessment, String> {
        let Question::Eval(expression) = self else {
            return Ok(assess_verdict(written, self.flaw()));
        };
        let slip = match (value_of(expression), written) {
            (Finding::Term(_, right), [Finding::Term(_, t)]) => on_term(expression, &right, t),
            (Finding::Substitution(right, _), [Finding::Substitution(sigma, _)]) => {
                on_composition(expression, &right, sigma)
            }
            _ => return Err("This question has just one answer.".into()),
        };
        Ok(Assessment::of_one(slip.is_none(), Subject::Value { slip }))
    }

    /// The mistakes that lead to this wrong answer, for a question that has no tree.
    pub(in crate::workbench) fn diagnose(&self, written: &[Finding]) -> Vec<Diagnosis> {
        match (self, written) {
            (Question::Prove(judgement), [Finding::Holds(holds)]) => {
                judgement::diagnose(&judgement.context, &judgement.goal, *holds)
            }
            (Question::Eval(expression), [written]) => {
                let mut found = Vec::new();
                for (mistake, value) in mistaken_values(expression) {
                    if is_same_value(&expression.context, &value, written) {
                        found.push(Diagnosis::new(mistake));
                    }
                }
                found
            }
            _ => Vec::new(),
        }
    }

    pub(in crate::workbench) fn notation(&self) -> Notation {
        match self {
            Question::Eval(expression) if expression.term.is_some() => Notation::Terms,
            Question::Eval(_) => Notation::Constraints,
            _ => Notation::Judgements,
        }
    }
}

impl Workbench {
    /// The question that `command` answers, if it is one of the three.
    pub fn question_of(&self, command: &Command) -> Option<Question> {
        match command {
            Command::Ask(Query::Prove(judgement)) => Some(Question::Prove(judgement.clone())),
            Command::Ask(Query::Eval(expression)) => Some(Question::Eval(expression.clone())),
            Command::Ask(Query::Verify(solution)) => {
                Some(Question::Verify(self.problem()?.clone(), solution.clone()))
            }
            _ => None,
        }
    }

    /// The next `answer` is to this question, unless a problem is opened first.
    pub fn pose(&mut self, question: Question) {
        self.desk.posed = Some(question.into());
    }

    pub fn posed(&self) -> Option<&Question> {
        self.desk.posed.as_deref()
    }
}
