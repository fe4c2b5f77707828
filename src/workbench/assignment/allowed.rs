//! What the open problem of a sheet allows, so that no command costs a student marks unawares.

use super::record::Result::{Right, Shown, Wrong};
use crate::syntax::{Command, Giveaway, Refusal};
use crate::tree::Notation;
use crate::workbench::{Item, Method, Question, Workbench};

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
            .filter(|(item, _)| item.rubric.method != Method::Any)
            .filter(|(item, _)| !open.is_finished(item.question.bound()))
    }

    /// The problem that wants an `answer` to `question`.
    fn wanting_answer(&self, question: &Question) -> Option<(&Item, usize)> {
        let mut items = self.items().filter(|(item, _)| item.rubric.method == Method::Answer);
        items.find(|(item, _)| item.question.has_the_result_of(question))
    }

    /// The question that the open tree is about, however it was opened.
    pub(in crate::workbench) fn open_question(&self) -> Option<&Question> {
        self.desk.sheet.as_ref()?;
        Some(&self.record.openings[self.record.place(self.open()?)?].question)
    }

    /// The problem of the sheet that an `answer` would now be to.
    fn to_answer(&self) -> Option<(&Item, usize)> {
        self.wanting_answer(self.posed().or_else(|| self.open_question())?)
    }

    /// The question that is posed, and how its `answer` is written.
    pub fn how_to_answer(&self) -> String {
        let order = self.settings.binding_order();
        let is_textbook = self.open().is_some_and(|open| open.is_textbook);
        let has_capitals = !is_textbook
            || self.open().is_some_and(|open| !open.signature.reads_as_variable("x"))
            || (self.notation() == Notation::Goals && self.desk.signature.reads_as_variable("X"));
        let binding = order.arrange(if has_capitals { "X" } else { "x" }, "t").join("/");
        let form = match self.notation() {
            Notation::Constraints if self.posed().is_some() => {
                "`answer {…}`, with one substitution".into()
            }
            Notation::Constraints if is_textbook => {
                format!("`answer {{{binding}, …}}` or `answer none`")
            }
            Notation::Constraints => {
                format!("`answer {{{binding}, …}} or {{…}}`, or `answer none`")
            }
            Notation::Judgements => "`answer holds` or `answer fails`".into(),
            Notation::Terms if self.posed().is_some() => "`answer TERM`".into(),
            Notation::Terms => "`answer TERM or …` with every normal form, or `answer none`".into(),
            Notation::Goals => format!(
                "`answer {{{binding}, …}} or {{…}}` or `answer none`; with no variable, `answer yes`"
            ),
        };
        let question = self.posed().map(|own| own.in_words(order) + " ").unwrap_or_default();
        format!("{question}Type {form}.")
    }

    /// What the first `answer` has earned, if the open problem wants one and it is too late for that.
    pub(in crate::workbench) fn on_answer(&self) -> Option<String> {
        let (item, n) = self.to_answer()?;
        let standing = match self.record.first_result(&item.question)? {
            Right => format!("By your first `answer`, problem {n} has its points."),
            Wrong(_) if item.rubric.partial => format!(
                "Your first `answer` to problem {n} was not wholly right. `problems` shows what it earns."
            ),
            Wrong(_) => format!("By your first `answer`, problem {n} earns no points."),
            Shown => {
                format!("Problem {n} earns no points, since nomstep was asked for its result.")
            }
        };
        Some(standing + " Any other `answer` is for practice.")
    }

    /// Refuses a command that would cost the marks of a problem.
    pub(in crate::workbench) fn guard_marks(&self, command: &Command) -> Result<(), Refusal> {
        let refuse = |(item, n): (&Item, usize), instead: &str| {
            let rubric = item.rubric;
            Err(format!(
                "That would cost the marks of problem {n} ({rubric}), so it was not run. {instead}"
            )
            .into())
        };
        let gives_away = command.role().gives_away;
        let asked = self.question_of(command);
        let in_hand = self.posed().into_iter().chain(self.open_question());
        for question in asked.iter().chain(in_hand.filter(|_| gives_away.has_result())) {
            if let Some(found @ (item, n)) = self.wanting_answer(question)
                && self.record.first_result(&item.question).is_none()
            {
                let instead =
                    format!("It is free once you have given your `answer` to problem {n}.");
                return refuse(found, &instead);
            }
        }
        let Some(found @ (item, _)) = self.unfinished() else { return Ok(()) };
        match item.rubric.method {
            Method::Hand if gives_away.has_moves() => refuse(
                found,
                "Choose the move with `apply RULE N`. `next`, `why RULE N` and `rules` are free.",
            ),
            Method::Claim if gives_away == Giveaway::Yield => {
                let claim = command.to_string().replacen("apply", "claim", 1);
                refuse(found, &format!("Say what the move yields, with `{claim}: …`."))
            }
            Method::Claim if gives_away.has_moves() => refuse(
                found,
                "Say what the move yields, with `claim RULE N: …`. `next`, `why RULE N` and `rules` are \
                 free.",
            ),
            _ => Ok(()),
        }
    }
}
