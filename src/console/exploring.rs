//! What the explorer keeps from one command to the next, and what its Enter means.

use super::{Driver, Flow, Host, Sender};
use crate::render::explorer::Selection;
use crate::render::markup::{Block, Style, Text};
use crate::syntax::{self, Command, Entry};
use crate::tree::{Choice, Search, Status};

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
        let (before, open) = (place(driver), driver.current().open().cloned());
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
        match now.filter(|now| open.as_ref().is_some_and(|open| open.is(now))) {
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
        self.selection = Selection { folded, pick, node: None, rule: self.selection.rule };
        flow
    }

    /// The command that makes the `picked` move, or goes on to where there is one. `None` with no problem open.
    pub fn on_enter<H: Host>(&self, driver: &Driver<H>, picked: Option<Choice>) -> Option<String> {
        if driver.replay.is_some() || driver.tutor.as_ref().is_some_and(|tutor| tutor.is_paused()) {
            return Some(String::new());
        }
        let tree = &driver.current().open()?.tree;
        // A move that the student did not choose is logged as nomstep's.
        let is_chosen = self.selection.pick.is_some()
            || !tree.reveals
            || driver.tutor.is_some()
            || driver.bench.is_by_hand();
        let command = match (self.selection.node.filter(|id| *id != tree.cursor), picked) {
            (Some(id), _) => Command::Goto(id),
            (_, Some(choice)) if is_chosen => Command::Apply(choice),
            _ if tree[tree.cursor].status() == Status::Open => Command::Step(1),
            _ if tree.search == Search::Backtrack
                && tree.next_open().is_some()
                && !driver.bench.is_by_hand() =>
            {
                Command::Step(1)
            }
            _ if tree.next_open().is_some() => Command::Next,
            _ => syntax::Query::Answers.into(),
        };
        Some(command.to_string())
    }
}

impl<H: Host> Driver<H> {
    pub fn task(&self) -> Option<Block> {
        let question = self
            .tutor
            .as_ref()?
            .task()
            .map_or("Press Enter for the next lesson.", |task| &task.question);
        Some(Text::new(Style::Rule, "Task: ").then(Text::prose(question)).into())
    }
}
