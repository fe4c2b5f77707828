//! How a question is put to a student: at the prompt, on the page and in a handout.

use crate::term::{BindingOrder, Kind};
use crate::workbench::Question;

/// A piece of a question. Each writer sets notation in its own way.
pub enum Phrase {
    Words(&'static str),
    Notation(String),
}

/// What follows the name of a command.
fn arguments(command: &str) -> String {
    command.split_once(' ').unwrap_or_default().1.into()
}

impl Question {
    /// The words that start it.
    pub fn instruction(&self) -> &'static str {
        match self {
            Question::Problem(problem, _) if problem.kind == Kind::Match => "Match",
            Question::Problem(..) => "Solve",
            Question::Derive(_) => "Derive or refute",
            Question::Solutions(_) => "Find a solution in which a moved atom is free, for",
            Question::Program(program, _) => program.task,
            Question::Prove(_) | Question::Verify(..) => "Does",
            Question::Eval(_) => "What is",
        }
    }

    /// The whole question, with no command in it to copy. A problem's constraints stand as they
    /// were `typed`, if that is known.
    pub fn statement(&self, typed: Option<&str>, order: BindingOrder) -> Vec<Phrase> {
        use Phrase::{Notation, Words};
        let rest = match (self, typed) {
            (Question::Problem(problem, _), Some(typed)) => {
                vec![Notation(arguments(&problem.around(typed))), Words(".")]
            }
            (Question::Prove(judgement), _) => {
                vec![Notation(judgement.typed.clone()), Words(" hold?")]
            }
            (Question::Verify(problem, solution), _) => vec![
                Notation(order.answer(solution)),
                Words(" solve "),
                Notation(arguments(&problem.to_string())),
                Words("?"),
            ],
            (Question::Eval(expression), _) => {
                vec![Notation(expression.written(order)), Words("?")]
            }
            _ => vec![Notation(arguments(&self.to_string())), Words(".")],
        };
        let mut phrases = vec![Words(self.instruction()), Words(" ")];
        phrases.extend(rest);
        phrases
    }

    /// The statement as a sentence, with its notation in backquotes.
    pub fn in_words(&self, order: BindingOrder) -> String {
        let mut sentence = String::new();
        for phrase in self.statement(None, order) {
            match phrase {
                Phrase::Words(words) => sentence += words,
                Phrase::Notation(notation) => sentence += &format!("`{notation}`"),
            }
        }
        sentence
    }

    /// The command that asks it, as a student would type it.
    pub fn written(&self, order: BindingOrder) -> String {
        match self {
            Question::Verify(_, solution) => format!("verify {}", order.answer(solution)),
            _ => self.to_string(),
        }
    }
}
