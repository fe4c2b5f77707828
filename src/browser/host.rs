//! The page as the host of a session: files are dropped on it and downloaded from it.

use crate::console::{self, Driver, Host, Sender, SessionFile};
use crate::halt;
use crate::render::markup::Block;
use crate::render::screen::View;
use crate::render::{Failure, json};
use crate::syntax::{Command, Refusal, Target};
use crate::workbench::{Body, Cue, Listed, Reply, Settings};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Of a long output, this many blocks are kept from each end.
const KEPT: usize = 300;

#[derive(Default)]
pub struct Page {
    said: Rc<RefCell<Said>>,
    /// The files that have been dropped or saved, by name.
    pub files: BTreeMap<String, String>,
    pub downloads: Vec<(String, String)>,
    /// Whether the commands come from a link, and so from anyone.
    pub in_link: bool,
    pub json: bool,
    /// Whether the page is to list the sessions that it has stored.
    pub wants_resume: bool,
    /// The page stores these.
    pub progress: Vec<String>,
}

#[derive(Default)]
struct Said {
    blocks: Vec<Block>,
    /// Whether the next output takes the place of this.
    is_stale: bool,
    has_refusal: bool,
    /// Whether the last work that was judged is right.
    verdict: Option<bool>,
    turn: Option<Turn>,
    json: Vec<u8>,
}

/// A lesson has gone on: what it says of the last task, and its text up to the next.
pub struct Turn {
    pub feedback: Vec<Block>,
    pub text: Vec<Block>,
}

impl Said {
    fn add(&mut self, blocks: impl IntoIterator<Item = Block>) {
        if std::mem::take(&mut self.is_stale) {
            self.blocks.clear();
        }
        self.blocks.extend(blocks);
        if self.blocks.len() > 3 * KEPT {
            self.blocks.splice(
                KEPT..self.blocks.len() - KEPT,
                [Block::prose("… the middle is left out …")],
            );
        }
    }
}

impl Page {
    /// Whether a command was refused since the last call.
    pub fn take_refusal(&self) -> bool {
        std::mem::take(&mut self.said.borrow_mut().has_refusal)
    }

    pub fn take_verdict(&self) -> Option<bool> {
        self.said.borrow_mut().verdict.take()
    }

    pub fn take_turn(&self) -> Option<Turn> {
        self.said.borrow_mut().turn.take()
    }

    pub fn take_json(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.said.borrow_mut().json)).into_owned()
    }
}

pub struct Answering {
    said: Rc<RefCell<Said>>,
    view: View,
    writer: Option<json::Writer>,
}

impl Answering {
    fn end(mut self, write: impl FnOnce(&mut json::Writer), draw: impl FnOnce() -> Vec<Block>) {
        let shown = halt::catch(|| {
            self.writer.as_mut().map_or_else(draw, |writer| {
                write(writer);
                Vec::new()
            })
        });
        let mut said = self.said.borrow_mut();
        said.add(shown.unwrap_or_else(|halt| {
            vec![Block::prose(format!(
                "The command was carried out, but its result could not be shown: {halt}."
            ))]
        }));
        said.json.extend(self.writer.into_iter().flat_map(|writer| writer.bytes));
    }
}

fn verdict_of(reply: &Reply) -> Option<bool> {
    match (&reply.body, reply.commands()) {
        (Body::Answered(found), _) => Some(!found.is_refuted()),
        (Body::Lesson(cues), _) if let Some(Cue::Verdict(is_right)) = cues.first() => {
            Some(*is_right)
        }
        (_, [Command::Claim(..), ..]) => Some(true),
        _ => None,
    }
}

impl console::Answering for Answering {
    fn has_begun(&self) -> bool {
        self.writer.as_ref().is_some_and(json::Writer::has_answers)
    }

    fn listed(&mut self, listed: &Listed) {
        match &mut self.writer {
            Some(writer) => writer.listed(listed),
            None => self.said.borrow_mut().add(self.view.listed(listed)),
        }
    }

    fn reply(self, reply: &Reply) {
        let view = self.view;
        self.said.borrow_mut().verdict = verdict_of(reply);
        if let (Body::Lesson(cues), None) = (&reply.body, &self.writer)
            && let Some(onward) = cues.iter().position(|cue| matches!(cue, Cue::Onward))
        {
            let turn = halt::catch(|| Turn {
                feedback: [view.cues(&cues[..onward]), view.result_of_the_work(cues)].concat(),
                text: view.cues(&cues[onward..]),
            });
            self.said.borrow_mut().turn = turn.ok();
            return;
        }
        self.end(|writer| writer.reply(reply, view.rows), || view.reply(reply));
    }

    fn failure(self, failure: &Failure) {
        self.said.borrow_mut().has_refusal = true;
        self.said.borrow_mut().verdict = failure.mistakes.as_ref().map(|_| false);
        self.end(|writer| writer.failure(failure), || failure.blocks_for_the_page());
    }
}

impl Host for Page {
    type Answering = Answering;

    fn wants_json(&self) -> bool {
        self.json
    }

    fn answering(&self, settings: &Settings) -> Answering {
        Answering {
            said: self.said.clone(),
            view: View { beside_tree: true, is_page: true, ..View::of(settings, false) },
            writer: self.json.then(json::Writer::new),
        }
    }

    fn say(&self, blocks: &[Block]) {
        self.said.borrow_mut().add(blocks.iter().cloned());
    }

    fn take_said(&self) -> Vec<Block> {
        std::mem::take(&mut self.said.borrow_mut().blocks)
    }

    fn has_screen(&self) -> bool {
        true
    }

    fn progress(&self) -> Vec<String> {
        self.progress.clone()
    }

    fn note_progress(&mut self, word: String) {
        self.progress.push(word);
    }

    fn clear(&self) {
        self.take_said();
    }

    /// A link shows only its last command's result.
    fn begin(&self) {
        self.said.borrow_mut().is_stale = self.in_link;
    }

    fn read(&self, path: &str, _: &Sender) -> Result<SessionFile, Refusal> {
        let dropped = self.files.get(path).map(|text| SessionFile::of(path, text));
        dropped
            .map_or_else(|| SessionFile::example(path), Ok)
            .map_err(|why| format!("{why} Drop a file on the page to use it.").into())
    }

    fn write(
        &mut self,
        target: &Target,
        bytes: &[u8],
        sender: &Sender,
        command: &str,
    ) -> Result<(), Refusal> {
        if self.in_link || !matches!(sender, Sender::User(_)) {
            return Err(
                "A link or a file cannot download anything. Type the command yourself.".into()
            );
        }
        let file = (target.path.clone(), String::from_utf8_lossy(bytes).into_owned());
        self.files.extend((command == "save").then(|| file.clone()));
        self.downloads.push(file);
        Ok(())
    }

    fn resume(driver: &mut Driver<Self>, _: Option<usize>) -> Result<Reply, Refusal> {
        driver.host.wants_resume = !driver.host.in_link;
        Ok(Reply::new(Body::Nothing))
    }
}
