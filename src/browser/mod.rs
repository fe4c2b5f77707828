//! Floor 7: the engine of the web page. It takes a request as JSON, and gives all that the page then
//! draws. protocol.rs has the types of both.

mod blocks;
mod card;
mod course;
mod dollars;
mod editing;
mod host;
mod marking;
mod protocol;
mod sheet;
mod view;

use crate::console::{
    Action, Answering, Driver, Exploring, Flow, Host, Sender, SessionFile, Typing, complete,
};
use crate::render::markup::Block;
use crate::syntax::{self, Command, Effect, Entry, Query};
use crate::teach::lint::FileKind;
use host::Page;
use protocol::{Completions, JsonOutput, Request, Response, Saved, Selected};
use std::cell::RefCell;

const WELCOME_PROBLEM: &str = "unify [a](X * a) = [b](b * Y)";

struct Engine {
    driver: Driver<Page>,
    exploring: Exploring,
    /// What the page is to have the student type.
    typing: Option<protocol::Typing>,
    is_welcome: bool,
}

/// What `nomstep --json` prints for a script.
fn json_of(text: &str) -> JsonOutput {
    let mut driver = Driver::new(Page::default(), 0, false);
    driver.host.json = true;
    let file = SessionFile::of("script", text);
    driver.run_all(syntax::split(text), &Sender::File { file: &file, depth: 0, replaying: false });
    JsonOutput { json: driver.host.take_json() }
}

thread_local!(static ENGINE: RefCell<Engine> = RefCell::new(Engine::new(0)));

/// Carries out one request on this thread's session.
pub fn respond(request: &str) -> String {
    let response = match serde_json::from_str(request) {
        Ok(request) => ENGINE.with_borrow_mut(|engine| engine.respond(request)),
        Err(error) => Response::Error { error: error.to_string() },
    };
    serde_json::to_string(&response).unwrap_or_default()
}

impl Engine {
    fn new(seed: u32) -> Self {
        let mut driver = Driver::new(Page::default(), seed.into(), false);
        driver.interactive = true;
        Self { driver, exploring: Exploring::default(), typing: None, is_welcome: false }
    }

    /// Starts an empty session for the same person.
    fn restart(&mut self) {
        let done = std::mem::take(&mut self.driver.host.progress);
        *self = Self::new(self.driver.bench.new_seed() as u32);
        self.driver.host.progress = done;
    }

    /// A command that starts other work drops the welcome's problem. One that works on it keeps it.
    fn leave_welcome_for(&mut self, text: &str) {
        let first = syntax::lines(text).next().unwrap_or_default();
        let Ok(command) = self.driver.bench.parse(first).map(|parsed| parsed.command) else {
            self.is_welcome = false;
            return;
        };
        let starts_other_work = match &command {
            Command::Outside(request) => request.starts_other_work(),
            Command::Ask(Query::Prove(_)) => true,
            Command::Inspect(_) | Command::Set(_) => false,
            _ => matches!(command.role().effect, Effect::Opens | Effect::Declares),
        };
        if starts_other_work {
            self.restart();
        }
        self.is_welcome = matches!(
            command,
            Command::Goto(_) | Command::Undo | Command::Hint | Command::Ask(Query::Why(_))
        );
    }

    fn run(&mut self, text: &str) {
        self.exploring.lesson.clear();
        let flow = self.exploring.run(&mut self.driver, text, &Sender::User(None));
        if flow == Flow::Quit {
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
            Action::Type(Typing::Command) => self.typing = Some(protocol::Typing::Command),
            Action::Type(Typing::Answer) => self.typing = Some(protocol::Typing::Answer),
            Action::Type(Typing::Claim(choice)) => {
                let choice = choice.to_string().trim().into();
                self.typing = Some(protocol::Typing::Claim { choice });
            }
            Action::Say(sentence) => self.exploring.message = vec![Block::prose(sentence)],
        }
    }

    fn enter(&mut self) {
        let picked = self.panes().and_then(|panes| panes.picks.get(panes.picked).cloned());
        self.act(self.exploring.on_enter(&self.driver, picked));
    }

    fn restore(&mut self, saved: Saved, seed: u32) {
        let Self { driver, exploring, .. } = self;
        if let (Some((Some(name), _)), Some(text)) = (&saved.lesson, saved.file) {
            driver.host.files.insert(name.clone(), text);
        }
        match driver.take_up(&saved.log, saved.lesson.as_ref(), seed.into()) {
            // A sheet shows by itself that its work is back.
            Ok(reply)
                if reply.notes.is_empty()
                    && driver.tutor.is_none()
                    && driver.bench.sheet().is_ok() => {}
            Ok(reply) => driver.host.answering(&driver.bench.settings).reply(&reply),
            Err(why) => driver.host.say(&[Block::prose(why)]),
        }
        exploring.message = driver.host.take_said();
    }

    /// A link runs as a script does, to its first refusal. One of a single command may start a replay.
    fn follow(&mut self, text: &str) {
        self.driver.interactive =
            syntax::split(text).filter(|entry| matches!(entry, Entry::Command(_))).count() == 1;
        self.driver.host.in_link = true;
        self.exploring.run(&mut self.driver, text.trim_end(), &Sender::User(Some("link")));
        self.driver.interactive = true;
        self.driver.host.in_link = false;
        self.driver.history.clear();
    }

    /// Opens a file that was dropped on the page.
    fn open(&mut self, name: &str, text: String) {
        // A hand-in goes on from where it was saved, and is not added to other work on its sheet.
        if self.is_welcome || self.driver.bench.sheet().is_ok() {
            self.restart();
        }
        let name = name.replace(|c: char| c.is_control() || c == '"', "_");
        let command = match FileKind::of(&text) {
            FileKind::Lesson => "tutorial",
            FileKind::Sheet => "sheet",
            FileKind::Session => "load",
        };
        self.driver.host.files.insert(name.clone(), text);
        self.driver.tutor = None;
        self.driver.replay = None;
        self.run(&format!("{command} \"{name}\""));
    }

    fn click_on(&mut self, pick: usize) {
        self.exploring.selection.pick = Some(pick);
        self.exploring.selection.rule = None;
        // While the rules are listed, a click only selects the place for one.
        if let Some(panes) = self.panes().filter(|panes| panes.picking.is_none())
            && let Some(choice) = panes.picks.get(pick)
        {
            self.act(Exploring::on_pick(self.driver.current(), choice.clone()));
        }
    }

    fn respond(&mut self, request: Request) -> Response {
        match request {
            Request::Start { seed, saved, done } => {
                *self = Self::new(seed);
                self.driver.host.progress = done;
                if let Some(saved) = saved {
                    self.restore(saved, seed);
                }
                let view = protocol::View { examples: Some(view::examples()), ..self.view() };
                return Response::View(view.into());
            }
            Request::Welcome => {
                self.follow(WELCOME_PROBLEM);
                self.is_welcome = true;
            }
            Request::Link { text } => match text.strip_prefix(editing::LESSON_LINK) {
                Some(lesson) => self.open("lesson.nom", lesson.into()),
                None => self.follow(&text),
            },
            Request::Check { text } => return editing::check(&text),
            Request::Handout { text, solutions } => return editing::handout(&text, solutions),
            Request::Drop { file } => match file.text() {
                Ok(text) => self.open(&file.name, text),
                Err(why) => self.exploring.message = vec![Block::prose(why)],
            },
            Request::Present => {
                let log = self.driver.current().log.text();
                self.restart();
                self.driver.host.files.insert("session".into(), log);
                self.run("replay session");
            }
            Request::Mark { files } => return marking::mark(&files),
            Request::Run { text } if text.trim().is_empty() => self.enter(),
            Request::Run { text } => {
                if self.is_welcome {
                    self.leave_welcome_for(&text);
                }
                self.run(&text);
            }
            Request::Apply { pick } => self.click_on(pick),
            Request::Try { rule } => {
                self.exploring.selection.rule = Some(rule);
                self.enter();
            }
            Request::Select { pick } => {
                self.exploring.selection.pick = pick;
                return Response::Selected(Selected { panes: self.drawn_panes() }.into());
            }
            Request::Complete { text } => {
                let (start, words) =
                    complete::completions(self.driver.current(), self.driver.mode().1, &text);
                return Response::Completions(Completions { before: text[..start].into(), words });
            }
            Request::Json { text } => return Response::Json(json_of(&text)),
        }
        Response::View(self.view().into())
    }
}
