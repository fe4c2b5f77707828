//! What the open problem of a sheet allows, so that no command costs a student marks unawares.

use super::record::Result::{Right, Shown, Wrong};
use super::{Item, Method, Workbench};
use crate::syntax::{Command, Giveaway, Refusal};

impl Workbench {
    /// The problems of the sheet, each with its number.
    fn items(&self) -> impl Iterator<Item = (&Item, usize)> {
        self.desk.sheet.iter().flat_map(|sheet| sheet.items.iter().zip(1..))
    }

    /// The problem of the sheet that is open, while it wants the student's own moves.
    fn unfinished(&self) -> Option<(&Item, usize)> {
        let open = self.open()?;
        self.items()
            .find(|(item, _)| item.open().is_some_and(|own| own.is(open)))
            .filter(|(item, _)| item.terms.method != Method::Any)
            .filter(|(item, _)| !open.is_finished(item.question.bound()))
    }

    /// The problem that wants an `answer`, if the open one is the same, however it was opened.
    fn to_answer(&self) -> Option<(&Item, usize)> {
        let mut items = self.items().filter(|(item, _)| item.terms.method == Method::Answer);
        items.find(|(item, _)| {
            let place = self.open().and_then(|open| self.record.place(open));
            place.is_some_and(|place| item.question.is(&self.record.attempts[place].question))
        })
    }

    /// What the first `answer` has earned, if the open problem wants one and it is too late for that.
    pub(super) fn on_answer(&self) -> Option<String> {
        let (item, n) = self.to_answer()?;
        let standing = match self.record.first_result(&item.question)? {
            Right => format!("By your first `answer`, problem {n} has its points."),
            Wrong => format!("By your first `answer`, problem {n} earns no points."),
            Shown => {
                format!("Problem {n} earns no points, since nomstep was asked for its result.")
            }
        };
        Some(standing + " Any other `answer` is for practice.")
    }

    /// Whether the student is to choose each move.
    pub fn is_by_hand(&self) -> bool {
        self.unfinished().is_some()
    }

    /// Whether the student is to say what each move yields.
    pub fn is_by_claim(&self) -> bool {
        self.unfinished().is_some_and(|(item, _)| item.terms.method == Method::Claim)
    }

    /// Refuses a command that would cost the marks of a problem.
    pub(super) fn guard_marks(&self, command: &Command) -> Result<(), Refusal> {
        let refuse = |(item, n): (&Item, usize), instead: &str| {
            let terms = item.terms;
            Err(format!(
                "That would cost the marks of problem {n} ({terms}), so it was not run. {instead}"
            )
            .into())
        };
        let gives_away = command.role().gives_away;
        if gives_away.has_result()
            && let Some(found @ (item, n)) = self.to_answer()
            && self.record.first_result(&item.question).is_none()
        {
            return refuse(
                found,
                &format!("It is free once you have given your `answer` to problem {n}."),
            );
        }
        let Some(found @ (item, _)) = self.unfinished() else { return Ok(()) };
        match item.terms.method {
            Method::Hand if gives_away.has_moves() => refuse(
                found,
                "Choose the move with `apply RULE N`. `next`, `why` and `rules` are free.",
            ),
            Method::Claim if gives_away == Giveaway::Yield => {
                let claim = command.to_string().replacen("apply", "claim", 1);
                refuse(found, &format!("Say what the move yields, with `{claim}: …`."))
            }
            Method::Claim if gives_away.has_moves() => refuse(
                found,
                "Say what the move yields, with `claim RULE N: …`. `next`, `why` and `rules` are \
                 free.",
            ),
            _ => Ok(()),
        }
    }
}
