//! Takes each command, from wherever it came, to the workbench and its reply to the host.

use super::playback::{self, Playback};
use super::{Answering, Host, SessionFile};
use crate::render::markup::Block;
use crate::render::{Failure, screen};

use crate::syntax::{self, Command, Entry, Parsed, Refusal, Source, Version, is_header};
use crate::teach::progress::Attempt;
use crate::teach::tutor::{self, Tutor};
use crate::term::System;
use crate::workbench::{Body, Detail, Reply, Workbench};
use std::ops::ControlFlow;

/// What happens after a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    /// A command was refused, and the rest is not run.
    Stop,
    Interrupted,
    Quit,
}

/// Where a command comes from, which decides what it may do.
#[derive(Clone, Copy)]
pub enum Sender<'a> {
    /// The prompt or, with a name, `-e` or a pipe.
    User(Option<&'a str>),
    /// A file, which may be someone else's.
    File { file: &'a SessionFile, depth: usize, replaying: bool },
}

pub struct Driver<H> {
    pub bench: Workbench,
    pub host: H,
    pub tutor: Option<Tutor>,
    pub replay: Option<Playback>,
    /// The lines of a comment that a replay is about to show.
    pub paragraph: Vec<String>,
    /// The files and bytes that the current command has loaded.
    pub loaded: (usize, usize),
    /// Whether someone is at the prompt.
    pub interactive: bool,
    /// What `tutorial` was given, if it was a file.
    pub lesson_file: Option<String>,
    /// What has been typed, in earlier sessions too.
    pub history: Vec<String>,
    /// Whether the explorer is open, or is to be.
    pub explores: bool,
    /// The version of a saved session that is being pasted or piped in.
    pub typed_version: Version,
    /// Whether the user has worked on a sheet since the last `save`.
    pub has_unsaved_work: bool,
    /// The one `answer` that counts, while the student is asked whether to hand it in.
    pub attempt: Option<Parsed>,
    /// The `step` that Enter repeats.
    last_step: Option<Source>,
    keep_going: bool,
    /// Whether anything has been shown, so that the REPL needs no greeting.
    pub spoken: bool,
}

/// A command either ends with a reply, or has none to give.
pub type Done = Result<(Option<Reply>, Flow), Box<Failure>>;

impl Sender<'_> {
    pub fn name(&self) -> Option<&str> {
        match self {
            Sender::User(name) => *name,
            Sender::File { file, .. } => Some(&file.name),
        }
    }

    /// If a file is refused at its first command, it may be no session at all.
    fn explain(&self, refusal: Refusal, source: &Source) -> Refusal {
        let Sender::File { file, .. } = self else { return refusal };
        let first = syntax::split(&file.text).find_map(|entry| match entry {
            Entry::Command(first) => Some(first.line),
            _ => None,
        });
        if first == Some(source.line)
            && let Some(message) = syntax::foreign_files::on_file(&file.text)
        {
            return Refusal { message, ..refusal };
        }
        refusal
    }

    /// Whether the command is inside a `load` or `replay`, which JSON answers with one object.
    fn is_nested(&self) -> bool {
        matches!(self, Sender::File { depth: 1.., .. })
    }
}

impl<H: Host> Driver<H> {
    pub fn new(host: H, entropy: u64, keep_going: bool) -> Self {
        Self {
            bench: Workbench::new(entropy),
            host,
            tutor: None,
            replay: None,
            paragraph: Vec::new(),
            loaded: (0, 0),
            interactive: false,
            lesson_file: None,
            history: Vec::new(),
            explores: false,
            typed_version: Version::default(),
            has_unsaved_work: false,
            attempt: None,
            last_step: None,
            keep_going,
            spoken: false,
        }
    }

    /// The workbench that typed commands go to.
    pub fn current(&self) -> &Workbench {
        self.tutor.as_ref().map_or(&self.bench, Tutor::bench)
    }

    /// How the prompt starts during a lesson or a replay, and the words that this takes besides commands.
    pub fn mode(&self) -> (String, &'static [&'static str]) {
        match (&self.tutor, self.replay.as_ref().map(Playback::progress)) {
            (Some(tutor), _) => (
                format!("lesson {} | ", tutor.lesson().map_or("", |own| &own.label)),
                &tutor::CONTROLS,
            ),
            (_, Some((played, all))) => (format!("replay {played}/{all} | "), &playback::CONTROLS),
            _ if self.attempt.is_some() => ("hand in? | ".into(), &["yes", "no"]),
            _ => (String::new(), &[]),
        }
    }

    pub fn cursor(&self) -> Option<usize> {
        self.current().open().map(|open| open.tree.cursor)
    }

    /// A sentence, and the node at the cursor if there is one.
    pub fn at_cursor(&self, sentence: String) -> Reply {
        let node = self
            .bench
            .open()
            .map(|open| Body::Node(open.tree.clone(), open.tree.cursor, Detail::State));
        Reply::new(node.unwrap_or(Body::Nothing)).saying(sentence)
    }

    /// Checks a file's version. A saved session relies on starting from no declarations, so it gets that.
    pub fn enter_file(&mut self, file: &SessionFile) -> Result<(), Box<Failure>> {
        let of_file = |message| Box::new(Failure::of_file(message, &file.name));
        let is_saved = Version::of(&file.text).map_err(of_file)?.is_some();
        let needed =
            [("reset", !self.bench.has_defaults()), ("set reveal on", !self.bench.settings.reveal)];
        for (command, _) in needed.into_iter().filter(|(_, is_needed)| is_saved && *is_needed) {
            self.bench.run(command).map_err(|refusal| of_file(refusal.message))?;
            self.host.say(&[Block::prose(format!(
                "A saved session starts from the default declarations and settings, so \
                 `{command}` has been done."
            ))]);
        }
        Ok(())
    }

    /// Runs entries that are not inside a `load`, until one of them ends the run.
    pub fn run_all(&mut self, entries: impl IntoIterator<Item = Entry>, sender: &Sender) -> Flow {
        for entry in entries {
            self.host.begin();
            self.loaded = (0, 0);
            let done = self.entry(entry, sender);
            match self.finish(done) {
                Flow::Continue => {}
                flow => return flow,
            }
        }
        Flow::Continue
    }

    /// Journals and shows the end of a command that is not inside a `load`.
    pub fn finish(&mut self, done: Done) -> Flow {
        H::keep(self);
        self.spoken = true;
        let answering = self.host.answering(&self.current().settings);
        let flow = match done {
            Ok((reply, flow)) => {
                reply.inspect(|reply| answering.reply(reply));
                flow
            }
            Err(failure) => {
                self.host.note_refusal();
                answering.failure(&failure);
                if self.keep_going || self.interactive || self.tutor.is_some() {
                    Flow::Continue
                } else {
                    Flow::Stop
                }
            }
        };
        if self.host.end() && flow != Flow::Quit { Flow::Interrupted } else { flow }
    }

    pub fn entry(&mut self, mut entry: Entry, sender: &Sender) -> Done {
        if let Sender::User(name) = sender {
            if let Some(done) = self.control_replay(&entry).or_else(|| self.confirm(&entry)) {
                return done;
            }
            entry = self.as_meant(entry, *name)?;
        }

        let Some(source) = self.bench.take_note(entry) else { return Ok((None, Flow::Continue)) };
        let fail =
            |refusal, arguments| Box::new(Failure::new(refusal, &source, arguments, sender.name()));
        let is_attended = self.interactive && matches!(sender, Sender::User(_));
        let parsed = if is_attended && self.bench.is_practising() {
            self.bench.parse_after("answer ", &source.text)
        } else {
            self.bench.parse(&source.text)
        };
        let leaves_lesson = parsed.as_ref().is_ok_and(|parsed| {
            matches!(&parsed.command, Command::Outside(request) if !request.needs_own_session())
        });
        let is_step = matches!(&parsed, Ok(Parsed { command: Command::Step(_), .. }));
        self.last_step = (is_step
            && self.interactive
            && self.tutor.is_none()
            && matches!(sender, Sender::User(_)))
        .then(|| source.clone());
        if let Some(tutor) = self.tutor.as_mut().filter(|_| !leaves_lesson) {
            let reply = tutor.respond(&source.text).map_err(|refusal| fail(refusal, None))?;
            self.after_lesson_step();
            return Ok((Some(reply), Flow::Continue));
        }

        let version = match sender {
            Sender::User(_) => self.typed_version,
            Sender::File { file, .. } => file.version,
        };
        let parsed = parsed.map_err(|refusal| sender.explain(refusal, &source));
        let mut parsed = parsed.map_err(|refusal| fail(refusal, None))?.within(version);
        parsed.attended = is_attended;
        if let Command::Exercise { topic: topic @ None, seed: None } = &mut parsed.command
            && is_attended
            && self.bench.declarations().1 != System::Mm
        {
            *topic = self.progress().weakest();
        }
        if let Sender::File { replaying, .. } = sender {
            parsed.is_from_file = true;
            // A replay is read along with, so it shows each command as its author wrote it.
            let as_written = *replaying && !matches!(parsed.command, Command::Sheet(_));
            let shown = if as_written { source.text.trim() } else { &parsed.command.echo() };
            self.host.say(&[screen::echo(self.cursor(), shown)]);
        }
        let arguments = Some(parsed.arguments.clone());
        if let Command::Outside(request) = parsed.command {
            return self.request(request, &parsed.comments, sender, &|refusal| {
                fail(refusal, arguments.clone())
            });
        }
        if parsed.attended && self.bench.is_only_attempt(&parsed.command) {
            let reply = Reply::text(format!(
                "Only your first answer counts, and this one reads as `{}`. Type `yes` to hand it \
                 in, or `no` to think again.",
                crate::words::clip(
                    &parsed.command.written(self.bench.settings.binding_order()),
                    2000
                )
            ));
            let notes = parsed.notes.clone();
            self.attempt = Some(parsed);
            return Ok((Some(Reply { notes, ..reply }), Flow::Continue));
        }
        self.execute(parsed, sender.is_nested()).map_err(|refusal| fail(refusal, arguments))
    }

    /// Takes `yes` or `no` to the attempt that waits. Any other command drops that, and is run.
    fn confirm(&mut self, entry: &Entry) -> Option<Done> {
        let Entry::Command(source) = entry else { return None };
        let attempt = self.attempt.take()?;
        let dropped = "Nothing was handed in.";
        match source.text.trim().trim_end_matches('.').to_lowercase().as_str() {
            "yes" | "y" => {
                let fail = |refusal| Box::new(Failure::new(refusal, source, None, None));
                Some(self.execute(attempt, false).map_err(fail))
            }
            "no" | "n" => Some(Ok((Some(Reply::text(dropped)), Flow::Continue))),
            _ => {
                self.host.say(&[Block::prose(dropped)]);
                None
            }
        }
    }

    /// Runs a command on the workbench, and shows its answers as they come and then its reply.
    fn execute(&mut self, parsed: Parsed, nested: bool) -> Result<(Option<Reply>, Flow), Refusal> {
        let mut answering = (!(nested && self.host.wants_json()))
            .then(|| self.host.answering(&self.bench.settings));
        let is_work = parsed.command.role().is_marked && !parsed.is_from_file;
        let reply = self.bench.execute(parsed, &mut |listed| {
            for answering in answering.iter_mut() {
                answering.listed(&listed);
            }
            ControlFlow::Continue(())
        });
        if let Some(attempt) = Attempt::of(&self.bench, reply.as_ref()).filter(|_| is_work) {
            self.note_progress(attempt.word());
        }
        self.has_unsaved_work |= is_work && reply.is_ok() && self.bench.sheet().is_ok();
        if !nested {
            H::keep(self);
        }
        match (answering, reply) {
            (Some(answering), Ok(reply)) => answering.reply(&reply),
            (Some(answering), Err(refusal)) if answering.has_begun() => {
                answering.failure(&Failure::of_file(refusal.message, ""))
            }
            (_, reply) => drop(reply?),
        }
        Ok((None, Flow::Continue))
    }

    /// What the user means by a line. At a terminal that may be more than it is in a file.
    fn as_meant(&mut self, entry: Entry, name: Option<&str>) -> Result<Entry, Box<Failure>> {
        let command = |text| Entry::Command(Source { text, line: 1 });
        Ok(match entry {
            Entry::Blank if self.tutor.as_ref().is_some_and(Tutor::is_paused) => {
                command(String::new())
            }
            Entry::Blank => self.last_step.clone().map_or(Entry::Blank, Entry::Command),
            Entry::Comment(line) if is_header(&line) => {
                self.typed_version = Version::of(&line)
                    .map_err(|message| Failure::of_file(message, name.unwrap_or("input")))?
                    .unwrap_or_default();
                Entry::Comment(line)
            }
            Entry::Comment(line) if self.interactive && syntax::is_bare_move(&line) => {
                self.history.push(crate::words::clip(line.trim(), 400));
                command(format!("apply {line}"))
            }
            Entry::Comment(_) => entry,
            Entry::Command(source) => {
                self.history.push(crate::words::clip(source.text.trim(), 400));
                Entry::Command(source)
            }
        })
    }
}
