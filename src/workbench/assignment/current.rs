//! The problem of the sheet that the student is at, and what it still wants of them.

use super::record::FirstResult::{Right, Shown, Wrong};
use crate::syntax::{Command, Query};
use crate::term::{Constraint, Theory};
use crate::tree::Notation;
use crate::workbench::{Item, Method, Question, Workbench};

/// A problem of the sheet, with its number.
pub(super) type Numbered<'s> = (&'s Item, usize);

impl Workbench {
    pub(super) fn items(&self) -> impl Iterator<Item = Numbered<'_>> {
        self.desk.sheet.iter().flat_map(|sheet| sheet.items.iter().zip(1..))
    }

    /// The question that is posed or, on a sheet, the one that the open tree is about.
    fn current_question(&self) -> Option<&Question> {
        self.posed().or_else(|| self.open_question())
    }

    pub(in crate::workbench) fn open_question(&self) -> Option<&Question> {
        self.desk.sheet.as_ref()?;
        Some(&self.record.openings[self.record.place(self.open()?)?].question)
    }

    /// Whether the open tree is the one that `problem N` opens for `item`.
    pub(super) fn is_at(&self, item: &Item) -> bool {
        item.open().zip(self.open()).is_some_and(|(set, open)| set.is(open))
    }

    /// Whether `item` still wants the student's own moves, or their one `answer`.
    pub(super) fn is_pending(&self, item: &Item) -> bool {
        let bound = item.question.bound();
        match item.rubric.method {
            Method::Any => false,
            Method::Answer => self.record.first_result(&item.question).is_none(),
            _ if self.is_at(item) => self.open().is_some_and(|open| !open.is_finished(bound)),
            _ => {
                let left = self
                    .opened()
                    .into_iter()
                    .find(|open| item.open().is_some_and(|set| set.is(open)));
                left.is_none_or(|open| !open.is_finished(bound))
            }
        }
    }

    /// The pending problem that the student is working on. Typing it again does not change that.
    pub(super) fn current_item(&self) -> Option<Numbered<'_>> {
        let question = self.current_question()?;
        let is_finished = |item: &Item| {
            item.rubric.method != Method::Answer
                && self.open().is_none_or(|open| open.is_finished(item.question.bound()))
        };
        let opened = self.items().filter(|(item, _)| self.posed().is_none() && self.is_at(item));
        let same = self.items().filter(|(item, _)| question.has_the_result_of(&item.question));
        opened.chain(same).find(|(item, _)| !is_finished(item) && self.is_pending(item))
    }

    /// The problem that was gone to last, unless something else has been opened since.
    pub fn problem_in_hand(&self) -> Option<usize> {
        let (item, n) = self.items().find(|(_, n)| Some(*n) == self.desk.problem)?;
        let is_the_same = self.current_question().is_some_and(|own| own.is(&item.question));
        (self.open().is_none() || self.is_at(item) || is_the_same).then_some(n)
    }

    /// The rules or the clauses of what is open.
    pub fn definitions_in_use(&self) -> Vec<String> {
        let place = self.open().and_then(|open| self.record.place(open));
        match place.map(|place| &self.record.openings[place].question) {
            Some(Question::Program(program, _)) => program.written(),
            _ => Vec::new(),
        }
    }

    /// Whether the open problem has only freshness constraints.
    pub fn wants_only_assumptions(&self) -> bool {
        self.problem().is_some_and(|own| !own.constraints.iter().any(Constraint::is_equation))
    }

    /// How the student is to work now.
    pub fn method(&self) -> Method {
        if self.desk.sheet.is_none() {
            return self.task;
        }
        self.current_item().map_or(Method::Any, |(item, _)| item.rubric.method)
    }

    /// Whether `command` would use up the one `answer` that counts.
    pub fn is_only_attempt(&self, command: &Command) -> bool {
        matches!(command, Command::Ask(Query::Answer(_))) && self.method() == Method::Answer
    }

    /// The problem that wants an `answer` to `question`, whether or not it has had one.
    pub(super) fn wanting_answer(&self, question: &Question) -> Option<Numbered<'_>> {
        let mut items = self.items().filter(|(item, _)| item.rubric.method == Method::Answer);
        items.find(|(item, _)| item.question.has_the_result_of(question))
    }

    /// The question that is posed, and how its `answer` is written.
    pub fn how_to_answer(&self) -> String {
        let order = self.settings.binding_order();
        let question =
            self.posed().map(|question| question.in_words(order) + " ").unwrap_or_default();
        format!("{question}Type {}.", self.form_of_answer("answer "))
    }

    /// How an answer is written, after `start`. That is empty where no command is needed.
    pub fn form_of_answer(&self, start: &str) -> String {
        let order = self.settings.binding_order();
        let is_textbook = self.open().is_some_and(|open| open.is_textbook);
        let has_capitals = !is_textbook
            || self.open().is_some_and(|open| !open.signature.reads_as_variable("x"))
            || (self.notation() == Notation::Goals && self.desk.signature.reads_as_variable("X"));
        let binding = order.arrange(if has_capitals { "X" } else { "x" }, "t").join("/");
        let one = format!("{start}{{{binding}, …}}");
        let none = format!("`{start}none`");
        match self.notation() {
            Notation::Constraints if self.posed().is_some() => {
                format!("`{start}{{…}}`, with one substitution")
            }
            Notation::Constraints if is_textbook => format!("`{one}` or {none}"),
            Notation::Constraints if self.wants_only_assumptions() => {
                format!("the assumptions that it needs, as in `{start}a # X, b # Y`, or {none}")
            }
            Notation::Constraints
                if self.problem().is_some_and(|own| own.has_ac || own.names.has(Theory::Comm)) =>
            {
                format!(
                    "`{start}X = t, …` with any assumptions and fixed-point equations, and `or` between \
                 two answers, or {none}"
                )
            }
            Notation::Constraints => format!("`{start}X = t, …` with any assumptions, or {none}"),
            Notation::Enumeration => format!(
                "`{start}X = …` with one solution in which a moved atom is free, or {none} if \
                 there is no such solution"
            ),
            Notation::Judgements => format!("`{start}holds` or `{start}fails`"),
            Notation::Terms if self.posed().is_some() && start.is_empty() => "the term".into(),
            Notation::Terms if self.posed().is_some() => format!("`{start}TERM`"),
            Notation::Terms => format!("`{start}TERM or …` with every normal form, or {none}"),
            Notation::Goals => {
                format!("`{one} or {{…}}` or {none}; with no variable, `{start}yes`")
            }
        }
    }

    /// Whether the first `answer` to the problem in hand was wrong, so that others are for practice.
    pub fn has_missed_its_answer(&self) -> bool {
        let item = self.current_question().and_then(|question| self.wanting_answer(question));
        matches!(
            item.and_then(|(item, _)| self.record.first_result(&item.question)),
            Some(Wrong(_))
        )
    }

    /// What the first `answer` has earned, if the open problem wants one and it is too late for that.
    pub(in crate::workbench) fn on_answer(&self) -> Option<String> {
        let (item, n) = self.wanting_answer(self.current_question()?)?;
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
}
