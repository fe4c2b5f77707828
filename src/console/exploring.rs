//! What the explorer keeps from one command to the next, and what its Enter means.

use super::{Driver, Flow, Host, Sender};
use crate::render::explorer::Selection;
use crate::render::markup::{Block, Style, Text};
use crate::syntax::{self, Command, Entry};
use crate::tree::{Choice, Search, Status};
use crate::workbench::{Method, Open, Workbench};

/// What a key or a click does.
pub enum Action {
    Run(String),
    Type(Typing),
    Say(&'static str),
}

/// What the student is to type.
pub enum Typing {
    Command,
    Answer,
    Claim(Choice),
}

impl Typing {
    /// The start of the command, for the student to finish.
    #[cfg(feature = "cli")]
    pub fn start(&self) -> String {
        match self {
            Typing::Command => String::new(),
            Typing::Answer => "answer ".into(),
            Typing::Claim(choice) => format!("claim{choice}: "),
        }
    }
}

#[derive(Default)]
pub struct Exploring {
    pub selection: Selection,
    /// What a lesson said when it set its task, and what the last command said.
    pub lesson: Vec<Block>,
    pub message: Vec<Block>,
}

impl Exploring {
    /// An empty text is Enter alone.
    pub fn run<H: Host>(&mut self, driver: &mut Driver<H>, text: &str, sender: &Sender) -> Flow {
        let place = |driver: &Driver<H>| driver.tutor.as_ref().map(|tutor| tutor.place());
        let before = place(driver);
        let open = driver.current().open().cloned();
        let entries: Vec<Entry> =
            if text.is_empty() { vec![Entry::Blank] } else { syntax::split(text).collect() };
        driver.typed_version = Default::default();
        let flow = driver.run_all(entries, sender);
        let said = driver.host.take_said();
        self.message = said;
        if place(driver) != before {
            self.lesson =
                if driver.tutor.is_some() { std::mem::take(&mut self.message) } else { Vec::new() };
        }

        let mut folded = std::mem::take(&mut self.selection.folded);
        let now = driver.current().open();
        let is_same_problem = now.zip(open.as_ref()).is_some_and(|(now, open)| open.is(now));
        match now.filter(|_| is_same_problem) {
            Some(now) => {
                folded.retain(|id| {
                    *id < now.tree.size() && now.tree[*id].status() == Status::Expanded
                });
                now.tree.ancestors(now.tree.cursor).for_each(|id| _ = folded.remove(&id));
            }
            None => folded.clear(),
        }
        let has_moved = now.map(|now| (now.tree.cursor, now.tree.size()))
            != open.map(|open| (open.tree.cursor, open.tree.size()));
        let pick = self.selection.pick.filter(|_| !has_moved);
        // A rule that stayed in hand would be tried at the next node by Enter alone.
        let rule = self.selection.rule.filter(|_| !has_moved && is_same_problem);
        self.selection = Selection { folded, pick, node: None, rule };
        flow
    }

    /// Enter makes the `picked` move, or goes on to where there is one.
    pub fn on_enter<H: Host>(&self, driver: &Driver<H>, picked: Option<Choice>) -> Action {
        if driver.replay.is_some() || driver.tutor.as_ref().is_some_and(|tutor| tutor.is_paused()) {
            return Action::Run(String::new());
        }
        if driver.attempt.is_some() {
            return Action::Type(Typing::Command);
        }
        let bench = driver.current();
        if bench.method() == Method::Answer {
            return Action::Type(Typing::Answer);
        }
        let Some(Open { tree, .. }) = bench.open() else { return Action::Type(Typing::Command) };
        // A move that the student did not choose is logged as nomstep's.
        let is_chosen = self.selection.pick.is_some() || !tree.reveals || driver.tutor.is_some();
        let command = match (self.selection.node.filter(|id| *id != tree.cursor), picked) {
            (Some(id), _) => Command::Goto(id),
            (_, Some(choice)) if is_chosen => return Self::on_pick(bench, choice),
            _ if tree[tree.cursor].status() == Status::Open => Command::Step(1),
            _ if tree.next_open().is_none() => syntax::Query::Answers.into(),
            _ if tree.search == Search::Backtrack && tree.reveals => Command::Step(1),
            _ => Command::Next,
        };
        Action::Run(command.to_string())
    }

    /// What choosing a move does.
    pub fn on_pick(bench: &Workbench, choice: Choice) -> Action {
        match bench.method() {
            _ if choice.rule.is_none() => Action::Say("Which rule fits? Pick one from the list."),
            Method::Claim => Action::Type(Typing::Claim(choice)),
            _ => Action::Run(Command::Apply(choice).to_string()),
        }
    }
}

impl<H: Host> Driver<H> {
    /// What stays on the screen: the task of a lesson, or the question that wants an `answer`.
    pub fn task(&self) -> Option<Block> {
        let question = match &self.tutor {
            Some(tutor) => tutor.question().unwrap_or("Press Enter for the next lesson.".into()),
            None if self.attempt.is_some() => "Type `yes` to hand it in, or `no`.".into(),
            None if self.bench.method() == Method::Answer => self.bench.how_to_answer(),
            None => return None,
        };
        Some(Text::new(Style::Rule, "Task: ").then(Text::prose(&question)).into())
    }
}
