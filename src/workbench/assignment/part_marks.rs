//! How far unfinished work has come, for `%= partial` and for feedback.

use crate::halt;
use crate::tree::{AnyTree, Status, Stop};
use crate::workbench::assignment::record::WrongAnswer;
use crate::workbench::{Item, Open};

/// The default moves are not counted beyond this.
const MOST_MOVES: usize = 2_000;

/// A part of a problem's work: of its moves, or of its answers.
#[derive(Clone, Copy)]
pub struct Share {
    pub done: usize,
    pub all: usize,
}

/// The tree under the sheet's bound, with its cursor at the open node where the student left off.
pub fn left_off(open: &Open, item: &Item) -> Box<dyn AnyTree> {
    let mut tree = open.tree.copy();
    tree.set_bound(item.question.bound());
    tree.reveals = true;
    tree.hides_result = false;
    if tree[tree.cursor].status() != Status::Open
        && let Some(next) = tree.next_open()
    {
        tree.cursor = next;
    }
    tree
}

fn moves_needed(mut tree: Box<dyn AnyTree>) -> usize {
    let run = tree.run(0, MOST_MOVES, 100 * MOST_MOVES);
    match run.stop {
        Stop::Finished => run.moves,
        Stop::Halted(halt) => halt::raise(halt),
        Stop::Counted | Stop::Full(..) => MOST_MOVES,
    }
}

/// The moves made, over those and the default moves still needed.
pub fn of_tree(open: &Open, item: &Item) -> Option<Share> {
    let made = open.tree.steps().count();
    let needed = moves_needed(left_off(open, item)).max(1);
    // Where no measure falls at each move, moves can be made for ever and lead nowhere.
    let mut done = made;
    let has_a_measure = open.tree.measure(0).is_ok() || open.derivation().is_some();
    if !has_a_measure {
        done = made.min(moves_needed(item.open()?.tree.copy()).saturating_sub(needed));
    }
    Some(Share { done, all: done + needed })
}

/// The minimal answers that are covered, if nothing that was written is wrong.
pub fn of_answer(wrong: &WrongAnswer, item: &Item) -> Option<Share> {
    if wrong.found.answers.is_empty() || wrong.found.wrong() > 0 {
        return None;
    }
    let (covered, all) = item.coverage(&wrong.written)?;
    // Something is known to be missed, even if the search for all of them was cut short.
    Some(Share { done: covered, all: all.max(covered + 1) })
}
