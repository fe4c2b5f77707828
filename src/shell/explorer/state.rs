//! What the explorer knows between two keys, and how it runs a command.

use crate::render::explorer::{self, Panes, Selection};
use crate::render::markup::{Block, Style, Text};
use crate::shell::driver::{Driver, Flow, Sender};
use crate::syntax::{self, Command, Entry};
use crate::tree::{AnyTree, Choice, Search, Status};
use ratatui::layout::Rect;
use tui_input::Input;

/// How many nodes of the tree are laid out around the selected one.
const NODES: usize = 100;

const WELCOME: &str = "Open a problem, such as `unify X * Y = a * b`, or type `exercise`, `replay \
                       pv27` or `tutorial`.";

pub struct Explorer<'d> {
    pub driver: &'d mut Driver,
    pub selection: Selection,
    /// Whether the arrows move in the tree.
    pub in_tree: bool,
    /// The command that is being typed, and how far back in the history it came from.
    pub line: Option<(Input, usize)>,
    /// What a lesson said when it set its task, and what the last command said.
    pub lesson: Vec<Block>,
    pub message: Vec<Block>,
    /// The first line of those that is shown, once the student has scrolled.
    pub scroll: Option<usize>,
    /// What the last drawing found out, for the keys and the mouse.
    pub drawn: Drawn,
}

#[derive(Default)]
pub struct Drawn {
    pub tree: Rect,
    pub tree_top: usize,
    pub message: Rect,
    pub message_top: usize,
    pub targets: Vec<(Rect, Target)>,
}

#[derive(Clone, Copy)]
pub enum Target {
    Node(usize),
    Pick(usize),
}

impl<'d> Explorer<'d> {
    pub fn new(driver: &'d mut Driver) -> Self {
        let is_empty = driver.current().open().is_none();
        let message = (is_empty && driver.tutor.is_none())
            .then(|| Block::prose(WELCOME))
            .into_iter()
            .collect();
        let line = is_empty.then(Default::default);
        Self {
            driver,
            selection: Selection::default(),
            in_tree: false,
            line,
            lesson: Vec::new(),
            message,
            scroll: None,
            drawn: Drawn::default(),
        }
    }

    pub fn tree(&self) -> Option<&dyn AnyTree> {
        self.driver.current().open().map(|open| &*open.tree)
    }

    pub fn panes(&self) -> Option<Panes> {
        self.driver.watcher.begin();
        let panes =
            crate::halt::catch(|| Some(explorer::panes(self.tree()?, &self.selection, NODES)));
        self.driver.watcher.end();
        panes.ok().flatten()
    }

    pub fn say(&mut self, message: Vec<Block>) {
        (self.message, self.scroll) = (message, None);
    }

    /// Runs what was typed, or what a key stands for. An empty text is Enter alone.
    pub fn run(&mut self, text: &str) -> Option<Flow> {
        let place = |driver: &Driver| driver.tutor.as_ref().map(|tutor| tutor.place());
        let (before, open) = (place(self.driver), self.driver.current().open().cloned());
        let entries: Vec<Entry> =
            if text.is_empty() { vec![Entry::Blank] } else { syntax::split(text).collect() };
        let flow = self.driver.run_all(entries, &Sender::User(None));
        let said = self.driver.output.kept.replace(Some(Vec::new())).unwrap_or_default();
        self.say(said);
        if place(self.driver) != before {
            self.lesson = if self.driver.tutor.is_some() {
                std::mem::take(&mut self.message)
            } else {
                Vec::new()
            };
        }

        let mut folded = std::mem::take(&mut self.selection.folded);
        let now = self.driver.current().open();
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
        self.in_tree = false;
        (flow == Flow::Quit).then_some(flow)
    }

    pub fn picked(&self) -> Option<Choice> {
        self.panes().and_then(|panes| panes.picks.get(panes.picked).cloned())
    }

    /// Enter: makes the selected move, or goes on to where there is one.
    pub fn go_on(&mut self) -> Option<Flow> {
        if self.driver.replay.is_some()
            || self.driver.tutor.as_ref().is_some_and(|tutor| tutor.is_paused())
        {
            return self.run("");
        }
        let Some(tree) = self.tree() else {
            self.line = Some(Default::default());
            return None;
        };
        // A move that the student did not choose is logged as nomstep's.
        let is_chosen =
            self.selection.pick.is_some() || !tree.reveals || self.driver.tutor.is_some();
        let command = match (self.selection.node.filter(|id| *id != tree.cursor), self.picked()) {
            (Some(id), _) => Command::Goto(id),
            (_, Some(choice)) if is_chosen => Command::Apply(choice),
            _ if tree[tree.cursor].status() == Status::Open => Command::Step(1),
            _ if tree.search == Search::Backtrack && tree.next_open().is_some() => Command::Step(1),
            _ if tree.next_open().is_some() => Command::Next,
            _ => syntax::Query::Answers.into(),
        };
        self.run(&command.to_string())
    }

    pub fn task(&self) -> Option<Block> {
        let tutor = self.driver.tutor.as_ref()?;
        let question =
            tutor.task().map_or("Press Enter for the next lesson.", |task| &task.question);
        Some(Text::new(Style::Rule, "Task: ").then(Text::prose(question)).into())
    }
}
