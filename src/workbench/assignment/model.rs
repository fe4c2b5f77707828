//! The model answer to a question of a sheet, for its solutions and for `lint`.

use crate::halt;
use crate::tree::{Ending, Finding};
use crate::workbench::{Item, Open, Question};
use std::ops::ControlFlow;

/// The most moves of a model derivation, and the most answers that are listed.
pub const MODEL_MOVES: usize = 300;
const ANSWERS: usize = 40;
const EFFORT: u64 = 20_000_000;

pub struct Model {
    pub answers: Vec<Finding>,
    /// Whether those are all that a right `answer` needs.
    pub is_complete: bool,
    /// The derivation, if the question has one.
    pub worked: Option<Open>,
}

/// The first answers of the root, and whether there are no others.
fn solved(open: &Open) -> (Vec<Finding>, bool) {
    let mut answers = Vec::new();
    let ending = halt::within(EFFORT, || {
        open.tree.solve(false, &mut |answer| {
            answers.push(answer);
            if answers.len() > ANSWERS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    });
    answers.truncate(ANSWERS);
    let is_complete = ending.map(Ending::for_verdict) == Some(Ending::Complete);
    // In rewriting, the search for one answer goes much further than that for all.
    if answers.is_empty() && !is_complete {
        let mut take_one = |answer| {
            answers.push(answer);
            ControlFlow::Break(())
        };
        halt::within(EFFORT, || open.tree.solve(true, &mut take_one).for_verdict());
    }
    (answers, is_complete)
}

impl Item {
    pub fn model(&self) -> Model {
        let Some(start) = self.open() else {
            return Model {
                answers: vec![self.question.result()],
                is_complete: true,
                worked: None,
            };
        };
        let mut open = start.clone();
        open.tree.reveals = true;
        open.tree.hides_result = false;
        open.captions = Default::default();
        open.tree.work_out(MODEL_MOVES);
        let tree = &open.tree;
        let leaves = tree.successes().map(|leaf| tree.answer(leaf)).collect();
        let (answers, is_complete) = match self.question {
            Question::Derive(_) => (vec![Finding::Holds(!solved(start).0.is_empty())], true),
            Question::Solutions(_) => (leaves, tree.has_ended()),
            Question::Problem(..) if tree.tally().is_complete() => (leaves, true),
            _ => solved(start),
        };
        Model { answers, is_complete, worked: Some(open) }
    }
}

impl Model {
    pub fn moves(&self) -> Option<usize> {
        self.worked.as_ref().map(|open| open.tree.steps().count())
    }
}
