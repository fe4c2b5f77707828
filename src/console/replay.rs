//! Plays a session a command at a time: forward, back, to the end, or stop and take over.

use super::driver::{Done, Driver, Flow, Sender};
use super::playback::Playback;
use super::{Host, SessionFile};
use crate::render::Failure;
use crate::render::markup::{Block, Row, RowKind, Style, Text};
use crate::syntax::{
    self, Command, Effect, Entry, Request, Source, catalog, comment_text, is_header,
};
use crate::tree::{Move, Outlook};
use crate::workbench::Reply;
use std::rc::Rc;

const HOW: &str = "Enter plays the next command, `back` takes one back, `end` plays the rest, and \
                   `stop` lets you take over.";

fn only_looks(command: &Command) -> bool {
    use Request::{Clear, Explore, Export, History, Quit, Save};
    match command {
        Command::Outside(request) => {
            matches!(request, Quit | Explore | History | Clear | Save(_) | Export(..))
        }
        _ => matches!(command.role().effect, Effect::Asks | Effect::LooksUp),
    }
}

impl<H: Host> Driver<H> {
    /// `nomstep replay FILE`. With JSON, nothing waits: each command gets its object.
    pub fn start_replay(&mut self, file: SessionFile) -> Flow {
        if self.host.wants_json() {
            return match self.enter_file(&file) {
                Ok(()) => self.run_all(
                    syntax::split(&file.text),
                    &Sender::File { file: &file, depth: 0, replaying: true },
                ),
                Err(failure) => self.finish(Err(failure)),
            };
        }
        let done = self.begin_replay(file).map(|reply| (Some(reply), Flow::Continue));
        self.finish(done)
    }

    pub fn begin_replay(&mut self, file: SessionFile) -> Result<Reply, Box<Failure>> {
        self.enter_file(&file)?;
        let mut entries: Vec<Entry> = syntax::split(&file.text).collect();
        // An `expect` is for scripts, and tells an audience nothing.
        if self.interactive {
            let checks = |own: &Source| {
                catalog::named_in(&own.text).is_some_and(|spec| spec.name == "expect")
            };
            entries.retain(|entry| !matches!(entry, Entry::Command(own) if checks(own)));
        }
        let scenes = entries
            .split_inclusive(|entry| matches!(entry, Entry::Command(_)))
            .map(<[Entry]>::to_vec);
        let scenes: Rc<[Vec<Entry>]> = scenes
            .filter(|scene| scene.iter().any(|entry| !matches!(entry, Entry::Blank)))
            .collect();
        let reply = Reply::text(format!("Replaying `{}`. {HOW}", file.name));
        self.replay = Some(Playback { file: file.into(), scenes, earlier: Vec::new() });
        Ok(reply)
    }

    /// The move that a replay makes next, if it is one move, with the comments before it.
    pub fn upcoming_move(&self) -> Option<(Move, String)> {
        let replay = self.replay.as_ref()?;
        let scene = replay.scenes.get(replay.earlier.len())?;
        let Entry::Command(source) = scene.last()? else { return None };
        let tree = &self.bench.open()?.tree;
        let mv = match (self.bench.parse(&source.text).ok()?.command, tree[tree.cursor].outlook) {
            (Command::Apply(choice) | Command::Claim(choice, _), _) => tree.choose(&choice).ok()?,
            (Command::Step(1), Outlook::Open(default)) => default,
            _ => return None,
        };
        let mut comments = Vec::new();
        for entry in scene {
            if let Entry::Comment(comment) = entry {
                comments.push(comment_text(comment));
            }
        }
        Some((mv, comments.join(" ")))
    }

    /// Plays what is left when the input ends.
    pub fn finish_replay(&mut self) -> Flow {
        if self.replay.as_ref().is_none_or(|replay| replay.earlier.len() == replay.scenes.len()) {
            return Flow::Continue;
        }
        self.host.begin();
        let done = self.forward(usize::MAX);
        self.finish(done)
    }

    /// If a replay is on, takes `entry` as a word to it.
    pub fn control_replay(&mut self, entry: &Entry) -> Option<Done> {
        self.replay.as_ref()?;
        let typed = match entry {
            Entry::Blank => "next",
            Entry::Comment(_) => return Some(Ok((None, Flow::Continue))),
            Entry::Command(source) => &source.text,
        };
        let say = |reply| Some(Ok((Some(reply), Flow::Continue)));
        match typed.trim().to_lowercase().as_str() {
            "next" | "n" | "forward" | "f" => Some(self.forward(1)),
            "end" | "e" => Some(self.forward(usize::MAX)),
            "back" | "b" => match self.replay.as_mut()?.earlier.pop() {
                Some(before) => {
                    self.bench = before;
                    say(self.at_cursor("Took one command back.".into()))
                }
                None => say(Reply::text("This is the start.")),
            },
            "stop" | "s" | "q" => {
                self.replay = None;
                say(self.at_cursor("The replay is stopped here. The session is yours.".into()))
            }
            _ => match self.bench.parse(typed).map(|parsed| parsed.command) {
                // Looking does not get in the way of the commands still to come. Anything else would.
                Ok(command) if only_looks(&command) => None,
                _ => say(Reply::text(format!("A replay is on, so that was not run. {HOW}"))),
            },
        }
    }

    /// Plays up to `most` scenes. A command that is refused ends the replay, with the rest kept.
    fn forward(&mut self, most: usize) -> Done {
        for _ in 0..most {
            let Some(replay) = &mut self.replay else { break };
            let file = replay.file.clone();
            let scenes = replay.scenes.clone();
            let Some(scene) = scenes.get(replay.earlier.len()) else {
                self.replay = None;
                return Ok((
                    Some(Reply::text("That is the end of the replay. The session is yours.")),
                    Flow::Continue,
                ));
            };
            replay.earlier.push(self.bench.clone());
            for entry in scene {
                let played = self.nested(
                    entry.clone(),
                    &Sender::File { file: &file, depth: 1, replaying: true },
                );
                played.inspect_err(|_| self.replay = None)?;
            }
            self.end_paragraph();
            if self.host.was_interrupted() {
                self.replay = None;
                return Ok((
                    Some(Reply::text("Ctrl-C has stopped the replay. The session is yours.")),
                    Flow::Continue,
                ));
            }
        }
        Ok((self.host.wants_json().then(|| self.at_cursor("Played.".into())), Flow::Continue))
    }

    /// Shows a comment of the session that is being replayed. A paragraph is shown when it is whole.
    pub fn narrate(&mut self, entry: &Entry) {
        match entry {
            Entry::Comment(comment) if is_header(comment) => {}
            Entry::Comment(comment) if !comment_text(comment).is_empty() => {
                self.paragraph.push(comment_text(comment).to_string())
            }
            _ => self.end_paragraph(),
        }
    }

    pub fn end_paragraph(&mut self) {
        if !self.paragraph.is_empty() {
            let text = Text::prose(&std::mem::take(&mut self.paragraph).join(" "));
            self.host.say(&[
                Block::Blank,
                Block::Row(Row {
                    kind: RowKind::Caption,
                    hang: "% ".into(),
                    ..Row::new(Text::new(Style::Quiet, "% "), text)
                }),
            ]);
        }
    }
}
