//! The questions that a session has opened, and what first happened to the result of each.
//! Marking reads this record, and `undo` does not change it.

use super::question::{ProgramText, Question};
use super::wrong_steps::RefusedStep;
use crate::calculi::enumeration::Enumeration;
use crate::syntax::{Command, Query, Version};
use crate::term::{Context, Formula, Term, Vocabulary};
use crate::tree::{Assessment, Finding};
use crate::workbench::{Body, Open, Workbench};
use itertools::Itertools;
use std::rc::Rc;

/// The first thing that happened to the result of a problem.
#[derive(Clone)]
pub enum FirstResult {
    Right,
    Wrong(Rc<WrongAnswer>),
    /// nomstep was asked to find it.
    Shown,
}

/// An `answer` that was not right.
pub struct WrongAnswer {
    pub written: Vec<Finding>,
    pub found: Assessment,
}

#[derive(Clone)]
pub struct Opening {
    pub question: Question,
    /// The command that opened its tree.
    pub opened_by: Option<Rc<Command>>,
    /// With its place among the results of the session.
    pub result: Option<(usize, FirstResult)>,
}

#[derive(Clone, Default)]
pub struct Record {
    pub openings: rpds::Vector<Opening>,
    results: usize,
    wrong_steps: rpds::Vector<RefusedStep>,
}

/// More are not recorded for one problem. It is far more than a sheet may allow.
const MOST_WRONG_STEPS: usize = 200;

impl Record {
    /// Opening a problem again, in any way, gives no second first `answer`.
    pub fn first_result(&self, question: &Question) -> Option<FirstResult> {
        let own = |opening: &Opening| {
            opening.result.clone().filter(|_| question.has_the_result_of(&opening.question))
        };
        self.openings.iter().filter_map(own).min_by_key(|(when, _)| *when).map(|(_, result)| result)
    }

    pub fn wrong_steps_on(&self, question: &Question) -> Vec<RefusedStep> {
        self.wrong_steps.iter().filter(|step| question.is(&step.question)).cloned().collect()
    }

    /// Says whether it is new. The same command at the same node counts once.
    pub(super) fn add_wrong_step(&mut self, step: RefusedStep) -> bool {
        let known = self.wrong_steps_on(&step.question);
        let is_new = known.len() < MOST_WRONG_STEPS
            && !known.iter().any(|old| old.node == step.node && old.command == step.command);
        if is_new {
            self.wrong_steps.push_back_mut(step);
        }
        is_new
    }

    /// The place of the opening that `open` is.
    pub(in crate::workbench) fn place(&self, open: &Open) -> Option<usize> {
        self.openings.iter().rposition(|opening| {
            opening.opened_by.as_ref().is_some_and(|own| Rc::ptr_eq(own, &open.opened_by))
        })
    }

    pub(in crate::workbench) fn ask(&mut self, question: Question, open: Option<&Open>) {
        let opened_by = open.filter(|_| question.has_tree()).map(|open| open.opened_by.clone());
        self.openings.push_back_mut(Opening { question, opened_by, result: None });
    }

    /// Notes what has happened to the result of an opening, unless something happened before.
    fn settle(&mut self, place: usize, result: FirstResult) {
        self.openings[place].result.get_or_insert((self.results, result));
        self.results += 1;
    }

    fn ask_and_settle(&mut self, question: Question, result: FirstResult) {
        self.ask(question, None);
        self.settle(self.openings.len() - 1, result);
    }
}

/// A command as version 1 writes it.
fn uncounted(command: &Command) -> String {
    match command {
        Command::Clause(clause) => Command::Clause(clause.map(Formula::uncounted).into()),
        Command::Goals(context, goals, sorts) => {
            let goals = goals.iter().map(Formula::uncounted).collect();
            Command::Goals(context.clone(), goals, sorts.clone())
        }
        other => other.clone(),
    }
    .to_string()
}

impl Workbench {
    fn program(&self, opening: &Command, version: Version) -> Option<Question> {
        let all = self.definitions().ok()?;
        let own = all.iter().filter(|definition| {
            matches!(definition, Command::Rule(_)) == matches!(opening, Command::Rewrite(..))
        });
        let terms = own.clone().chain([opening]).flat_map(|command| -> Vec<&Term> {
            match command {
                Command::Rule(rule) => vec![&rule.left, &rule.right],
                Command::Clause(clause) => clause.terms().collect(),
                Command::Rewrite(_, t, _) => vec![t],
                Command::Goals(_, goals, _) => goals.iter().flat_map(Formula::terms).collect(),
                _ => Vec::new(),
            }
        });
        let program = ProgramText {
            opening: opening.to_string(),
            task: self.open()?.tree.presentation().task,
            names: Vocabulary::of(&Context::default(), terms),
            definitions: own.clone().map(Command::to_string).collect_vec(),
            uncounted: (uncounted(opening), own.map(uncounted).collect()),
            version,
        };
        Some(Question::Program(program.into(), self.settings.bound))
    }

    /// Notes a command that has been carried out.
    pub(in crate::workbench) fn note(&mut self, did: &Command, reply: &Body, version: Version) {
        let question = match (did, self.problem().cloned()) {
            (Command::Open(..) | Command::Sat(_), Some(problem)) => {
                Some(Question::Problem(problem, self.settings.bound))
            }
            (Command::Rewrite(..) | Command::Goals(..), _) => self.program(did, version),
            (Command::Enumerate(_), _) => {
                let tree = self.open().and_then(|open| open.tree.of::<Enumeration>());
                tree.map(|tree| Question::Solutions(tree.question().into()))
            }
            (Command::Derive(judgement), _) => Some(Question::Derive(judgement.clone())),
            _ => None,
        };
        if let Some(question) = question {
            self.record.ask(question, self.desk.open.as_ref());
        }
        if let Some(question) = self.question_of(did) {
            self.record.ask_and_settle(question, FirstResult::Shown);
        }
        let result = match reply {
            Body::Answered(found) if found.is_refuted() => {
                let Command::Ask(Query::Answer(written)) = did else { return };
                FirstResult::Wrong(
                    WrongAnswer { written: written.clone(), found: (**found).clone() }.into(),
                )
            }
            // If the check met a bound and found nothing wrong, the answer counts as right. A limit
            // of nomstep's must not cost the student marks.
            Body::Answered(_) => FirstResult::Right,
            _ if did.role().gives_away.has_result() => FirstResult::Shown,
            _ => return,
        };
        if let (Body::Answered(_), Some(question)) = (reply, self.posed().cloned()) {
            self.record.ask_and_settle(question, result);
        } else if let Some(place) = self.open().and_then(|open| self.record.place(open)) {
            self.record.settle(place, result);
        }
    }
}
