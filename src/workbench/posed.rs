//! `prove`, `verify` and `eval` as questions, whose result is hidden until the student has answered.

use super::commands::value_of;
use super::{Question, Workbench};
use crate::calculi::judgement::assess_verdict;
use crate::calculi::slips;
use crate::calculi::unification::marking::assess::fault;
use crate::judge::{self, Judge};
use crate::syntax::{Command, Expression, Query};
use crate::term::{Constraint, Context, Term};
use crate::tree::{Assessment, Finding, Notation};

/// What is wrong with `written` as the value of `expression`, if anything is.
fn on_value(expression: &Expression, written: &Term) -> Option<String> {
    let right = value_of(expression);
    let is = |t: &Term| {
        Judge::new(&expression.context).holds(&Constraint::Equal(written.clone(), t.clone()))
    };
    if is(&right) {
        return None;
    }
    if is(&expression.term) {
        return Some("the substitution was not applied".into());
    }
    let on_permutation = expression.permuted.as_ref().filter(|_| expression.bindings.is_empty());
    let slip = on_permutation.and_then(|(pi, t)| slips::in_permutation(pi, t, written));
    if slip.is_some() || !slips::differ_only_in_atoms(written, &right) {
        return Some(slip.unwrap_or("that is another term".into()));
    }
    Some(match expression.bindings.is_empty() {
        true => "it has the right shape, but an atom or a swapping is not right".into(),
        false => "it has the right shape, but an atom is not right. A substitution may capture, \
                  and a suspended permutation acts on what is put in"
            .into(),
    })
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
            Question::Eval(expression) => Finding::Term(Context::default(), value_of(expression)),
            _ => Finding::Holds(self.flaw().is_none()),
        }
    }

    pub(super) fn assess(&self, written: &[Finding]) -> Result<Assessment, String> {
        let Question::Eval(expression) = self else {
            return Ok(assess_verdict(written, self.flaw()));
        };
        let [Finding::Term(_, t)] = written else { return Err("The answer is one term.".into()) };
        Ok(match on_value(expression, t) {
            None => Assessment::of_one(true, "Right.".into()),
            Some(slip) => Assessment::of_one(false, format!("Not right: {slip}.")),
        })
    }

    pub(super) fn notation(&self) -> Notation {
        if let Question::Eval(_) = self { Notation::Terms } else { Notation::Judgements }
    }

    /// As it is put to a student, with no command in it to copy.
    pub fn in_words(&self) -> String {
        match self {
            Question::Prove(judgement) => format!("Does `{}` hold?", judgement.typed),
            Question::Verify(problem, solution) => format!("Does `{solution}` solve `{problem}`?"),
            Question::Eval(expression) => format!("What is `{}`?", expression.typed),
            _ => format!("`{self}`"),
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
