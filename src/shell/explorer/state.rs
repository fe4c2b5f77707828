//! What the explorer knows between two keys, and how it runs a command.

use crate::console::{Action, Exploring, Flow, Sender};
use crate::render::explorer::{self, Panes};
use crate::render::markup::Block;
use crate::shell::host::Driver;
use crate::tree::{AnyTree, Choice};
use ratatui::layout::Rect;
use tui_input::Input;

/// How many nodes of the tree are laid out around the selected one.
const NODES: usize = 100;

const WELCOME: &str = "Open a problem, such as `unify X * Y = a * b`, or type `exercise`, `replay \
                       pv27` or `tutorial`.";

pub struct Explorer<'d> {
    pub driver: &'d mut Driver,
    pub exploring: Exploring,
    /// Whether the arrows move in the tree.
    pub in_tree: bool,
    /// The command that is being typed, and how far back in the history it came from.
    pub line: Option<(Input, usize)>,
    /// The first line of what is said that is shown, once the student has scrolled.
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
    Rule(usize),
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
            exploring: Exploring { message, ..Exploring::default() },
            in_tree: false,
            line,
            scroll: None,
            drawn: Drawn::default(),
        }
    }

    pub fn tree(&self) -> Option<&dyn AnyTree> {
        self.driver.current().open().map(|open| &*open.tree)
    }

    pub fn panes(&self) -> Option<Panes> {
        self.driver.host.watcher.begin();
        let panes = crate::halt::catch(|| {
            explorer::panes(self.driver.current(), &self.exploring.selection, NODES, false)
        });
        self.driver.host.watcher.end();
        panes.ok().flatten()
    }

    pub fn say(&mut self, message: Vec<Block>) {
        self.exploring.message = message;
        self.scroll = None;
    }

    /// Runs what was typed, or what a key stands for. An empty text is Enter alone.
    pub fn run(&mut self, text: &str) -> Option<Flow> {
        let flow = self.exploring.run(self.driver, text, &Sender::User(None));
        self.in_tree = false;
        self.scroll = None;
        (flow == Flow::Quit).then_some(flow)
    }

    pub fn picked(&self) -> Option<Choice> {
        self.panes().and_then(|panes| panes.picks.get(panes.picked).cloned())
    }

    /// Enter: makes the selected move, or goes on to where there is one.
    pub fn go_on(&mut self) -> Option<Flow> {
        match self.exploring.on_enter(self.driver, self.picked()) {
            Action::Run(command) => return self.run(&command),
            Action::Type(typing) => self.line = Some((Input::new(typing.start()), 0)),
            Action::Say(sentence) => self.say(vec![Block::prose(sentence)]),
        }
        None
    }

    /// Tries one of the listed rules at the selected place.
    pub fn try_rule(&mut self, rule: usize) -> Option<Flow> {
        self.panes()?.picking?.rules.get(rule)?;
        self.exploring.selection.rule = Some(rule);
        self.go_on()
    }
}
