//! What each command does to a session and to a sheet's marks.
//!
//! The one match here has no wildcard, so a new command must say whether it gives an answer away.

use super::command::{Command, Query, Start};

pub struct Role {
    pub effect: Effect,
    pub gives_away: Giveaway,
    /// Whether a sheet's marks depend on it.
    pub is_marked: bool,
}

/// What a command does to the session.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It changes what later commands mean.
    Declares,
    /// It puts another problem in the place of the open one.
    Opens,
    /// It grows the tree.
    Grows,
    /// It moves only the cursor.
    Walks,
    /// `undo` and `redo`.
    Rewinds,
    /// It leaves the tree and the declarations as they are.
    Asks,
    /// It reads the manual, which is no part of the work.
    LooksUp,
    /// It needs files or a terminal.
    Outside,
}

/// How much of the student's work a command does for them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Giveaway {
    Nothing,
    /// What a move of their choice yields.
    Yield,
    /// Which move to make.
    Move,
    /// The result of the problem.
    Result,
    /// Moves, one after another, and so the result.
    MovesAndResult,
}

impl Giveaway {
    pub fn has_moves(self) -> bool {
        self == Giveaway::Move || self == Giveaway::MovesAndResult
    }

    pub fn has_result(self) -> bool {
        self == Giveaway::Result || self == Giveaway::MovesAndResult
    }
}

fn free(effect: Effect) -> Role {
    Role { effect, gives_away: Giveaway::Nothing, is_marked: false }
}

fn marked(effect: Effect, gives_away: Giveaway) -> Role {
    Role { effect, gives_away, is_marked: true }
}

impl Command {
    pub fn role(&self) -> Role {
        use {Command::*, Effect::*, Query::*};
        match self {
            Declare(_) | Use(_) | Reset | Set(_) | Rule(_) | Clause(_) => free(Declares),
            Enumerate(Start::Solution(_)) => {
                Role { gives_away: Giveaway::MovesAndResult, ..free(Opens) }
            }
            Open(..)
            | Enumerate(_)
            | Derive(_)
            | Random(_)
            | Sat(_)
            | Exercise { .. }
            | Rewrite(..)
            | Goals(..) => free(Opens),
            Sheet(_) | Student(_) | Problem(_) | Inspect(_) | Return => free(Opens),
            Apply(_) => marked(Grows, Giveaway::Yield),
            Claim(..) => marked(Grows, Giveaway::Nothing),
            Step(_) | Run { .. } | RunAll(_) => marked(Grows, Giveaway::MovesAndResult),
            Goto(_) | Up | Next => free(Walks),
            Undo | Redo => free(Rewinds),
            Hint => Role { gives_away: Giveaway::Move, ..free(Asks) },
            Ask(Answer(_) | Prove(_) | Eval(_)) => marked(Asks, Giveaway::Nothing),
            // It shows a more general solution.
            Ask(Verify(_)) => marked(Asks, Giveaway::Result),
            Ask(Solve(_) | Trace | Solutions(_) | Solution(_)) => {
                Role { gives_away: Giveaway::Result, ..free(Asks) }
            }
            // These show only what the student's own moves have come to.
            Ask(Show(_) | Moves | Tree(..) | Answers | Why(_) | Dioph(_) | Proof(_)) => free(Asks),
            Ask(Overlaps | Cycles(_) | Disagreement(..) | Signature | Settings) | Expect(_) => {
                free(Asks)
            }
            Ask(Rules(_) | Help(_) | Examples) => free(LooksUp),
            Command::Outside(_) => free(Effect::Outside),
        }
    }

    /// Whether it makes a move or moves the cursor.
    pub fn steps(&self) -> bool {
        let effect = self.role().effect;
        effect == Effect::Grows || effect == Effect::Walks
    }
}
