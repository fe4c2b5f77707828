//! Floor 7: the engine of the web page. It takes a request as JSON, and gives all that the page then
//! draws. web/src/protocol.ts has the same types.

mod blocks;
mod host;
mod marking;
mod sheet;
mod view;

use crate::console::{
    Action, Answering, Bookmark, Driver, Exploring, Host, Sender, SessionFile, complete,
};
use crate::render::markup::Block;
use crate::syntax::{self, Entry};
use host::Page;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::cell::RefCell;

/// All that it takes to have a session back.
#[derive(Deserialize, Serialize)]
struct Saved {
    log: String,
    lesson: Option<Bookmark>,
    /// The text of that lesson's file.
    file: Option<String>,
}

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
enum Request {
    Start {
        seed: u32,
        saved: Option<Saved>,
        /// The lessons that are done.
        #[serde(default)]
        done: Vec<String>,
    },
    Link {
        text: String,
    },
    Drop {
        file: marking::File,
    },
    /// Replays the session so far from its start.
    Present,
    Mark(marking::Files),
    /// An empty text is the explorer's Enter.
    Run {
        text: String,
    },
    Apply {
        pick: usize,
    },
    /// One of the listed rules, at the selected place.
    Try {
        rule: usize,
    },
    Select {
        pick: Option<usize>,
    },
    Complete {
        text: String,
    },
    /// What `nomstep --json` prints for this script.
    Json {
        text: String,
    },
}

struct Engine {
    driver: Driver<Page>,
    exploring: Exploring,
    /// The start of a command, which the page is to put on its line.
    start: Option<String>,
}

thread_local!(static ENGINE: RefCell<Engine> = RefCell::new(Engine::new(0)));

/// Carries out one request on this thread's session.
pub fn respond(request: &str) -> String {
    let response = serde_json::from_str(request)
        .map(|request| ENGINE.with_borrow_mut(|engine| engine.respond(request)));
    response.unwrap_or_else(|error| json!({"error": error.to_string()})).to_string()
}

impl Engine {
    fn new(seed: u32) -> Self {
        let mut driver = Driver::new(Page::default(), seed.into(), false);
        driver.interactive = true;
        Self { driver, exploring: Exploring::default(), start: None }
    }

    fn run(&mut self, text: &str) {
        let flow = self.exploring.run(&mut self.driver, text, &Sender::User(None));
        if flow == crate::console::Flow::Quit {
            self.exploring
                .message
                .push(Block::prose("To leave, close the tab. Earlier has your session."));
        } else if std::mem::take(&mut self.driver.explores) {
            self.exploring
                .message
                .push(Block::prose("This page is the explorer. Click a redex, or press Enter."));
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Run(command) => self.run(&command),
            Action::Type(start) => self.start = Some(start),
            Action::Say(sentence) => self.exploring.message = vec![Block::prose(sentence)],
        }
    }

    fn enter(&mut self) {
        let picked = self.panes().and_then(|panes| panes.picks.get(panes.picked).cloned());
        self.act(self.exploring.on_enter(&self.driver, picked));
    }

    fn restore(&mut self, saved: Saved, seed: u32) {
        let Self { driver, exploring, .. } = self;
        driver
            .host
            .files
            .extend(saved.lesson.as_ref().and_then(|(name, _)| name.clone()).zip(saved.file));
        match driver.take_up(&saved.log, saved.lesson.as_ref(), seed.into()) {
            Ok(reply) => driver.host.answering(&driver.bench.settings).reply(&reply),
            Err(why) => driver.host.say(&[Block::prose(why)]),
        }
        *(if driver.tutor.is_some() { &mut exploring.lesson } else { &mut exploring.message }) =
            driver.host.take_said();
    }

    /// A link runs as a script does, to its first refusal. One of a single command may start a replay.
    fn follow(&mut self, text: &str) {
        self.driver.interactive =
            syntax::split(text).filter(|entry| matches!(entry, Entry::Command(_))).count() == 1;
        self.driver.host.in_link = true;
        self.exploring.run(&mut self.driver, text.trim_end(), &Sender::User(Some("link")));
        (self.driver.interactive, self.driver.host.in_link) = (true, false);
        self.driver.history.clear();
    }

    /// A file is a lesson, a sheet or a session, by what it holds.
    fn open(&mut self, name: &str, text: String) {
        let name = name.replace(|c: char| c.is_control() || c == '"', "_");
        let has = |mark| text.lines().any(|line| line.trim_start().starts_with(mark));
        let command = if has("%?") {
            "tutorial"
        } else if has("%=") && !has("sheet ") {
            "sheet"
        } else {
            "load"
        };
        self.driver.host.files.insert(name.clone(), text);
        (self.driver.tutor, self.driver.replay, self.exploring.lesson) = (None, None, Vec::new());
        self.run(&format!("{command} \"{name}\""));
    }

    fn respond(&mut self, request: Request) -> Value {
        match request {
            Request::Start { seed, saved, done } => {
                *self = Self::new(seed);
                self.driver.host.lessons_done = done;
                saved.into_iter().for_each(|saved| self.restore(saved, seed));
                let mut view = self.view();
                (view["examples"], view["lessons"]) = (view::examples(), view::lessons());
                return view;
            }
            Request::Link { text } => self.follow(&text),
            Request::Drop { file } => match file.text() {
                Ok(text) => self.open(&file.name, text),
                Err(why) => self.exploring.message = vec![Block::prose(why)],
            },
            Request::Present => {
                let log = self.driver.current().log.text();
                let done = std::mem::take(&mut self.driver.host.lessons_done);
                *self = Self::new(0);
                self.driver.host.lessons_done = done;
                self.driver.host.files.insert("session".into(), log);
                self.run("replay session");
            }
            Request::Mark(files) => return marking::mark(&files),
            Request::Run { text } if text.trim().is_empty() => self.enter(),
            Request::Run { text } => self.run(&text),
            Request::Apply { pick } => {
                // While the rules are listed, a click only selects the place for one.
                (self.exploring.selection.pick, self.exploring.selection.rule) = (Some(pick), None);
                if let Some(panes) = self.panes().filter(|panes| panes.picking.is_none())
                    && let Some(choice) = panes.picks.get(pick)
                {
                    self.act(Exploring::on_pick(self.driver.current(), choice.clone()));
                }
            }
            Request::Try { rule } => {
                self.exploring.selection.rule = Some(rule);
                self.enter();
            }
            Request::Select { pick } => {
                self.exploring.selection.pick = pick;
                return json!({"panes": self.drawn_panes()});
            }
            Request::Complete { text } => {
                let (start, words) =
                    complete::completions(self.driver.current(), self.driver.mode().1, &text);
                return json!({"before": text[..start], "words": words});
            }
            Request::Json { text } => {
                let mut driver = Driver::new(Page::default(), 0, false);
                driver.host.json = true;
                let file = SessionFile::of("script", &text);
                driver.run_all(
                    syntax::split(&text),
                    &Sender::File { file: &file, depth: 0, replaying: false },
                );
                return json!({"json": driver.host.take_json()});
            }
        }
        self.view()
    }
}
