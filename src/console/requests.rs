//! The commands that reach outside the session: files, and the screen.

use super::driver::{Done, Driver, Flow, Sender};
use super::{Answering, Host, MAX_FILE, SessionFile};
use crate::halt::{self, Halt};
use crate::render::{Failure, export};
use crate::syntax::{self, Entry, Refusal, Request, Target};
use crate::words::count;
use crate::workbench::{Body, Detail, Notice, Reply};

/// How many commands `history` lists.
const HISTORY: usize = 20;
const MAX_DEPTH: usize = 16;
/// Files that each load another twice could otherwise go on for ever within that depth.
const MAX_LOADS: usize = 10_000;

/// Places a refusal at the current command.
pub type Fail<'a> = &'a dyn Fn(Refusal) -> Box<Failure>;

impl<H: Host> Driver<H> {
    pub fn request(
        &mut self,
        request: Request,
        comments: &[String],
        sender: &Sender,
        fail: Fail,
    ) -> Done {
        let replaying = matches!(sender, Sender::File { replaying: true, .. });
        let before = self.bench.clone();
        for comment in comments.iter() {
            self.bench.comment(comment);
        }
        let reply = match request {
            Request::Save(_) | Request::Export(..) | Request::Quit if replaying => {
                Ok(Reply::text("Skipped: a replay writes no file, and does not quit."))
            }
            Request::Explore | Request::Clear if !matches!(sender, Sender::User(_)) => {
                Ok(Reply::text("Skipped: a session file does not take over the screen."))
            }
            Request::Explore => Ok(self.ask_to_explore()),
            Request::Clear => {
                self.host.clear();
                Ok(Reply::new(Body::Nothing))
            }
            Request::History => {
                let numbered =
                    self.history.iter().zip(1..).skip(self.history.len().saturating_sub(HISTORY));
                Ok(Reply::new(Body::Table(
                    numbered.map(|(line, n): (_, usize)| (n.to_string(), line.clone())).collect(),
                )))
            }
            Request::Problems => {
                self.bench.marks().map(|marks| Reply::new(Body::Marks(marks))).map_err(fail)
            }
            Request::Sheet(path) => self.sheet(&path, sender).map_err(fail),
            Request::Quit => return Ok((Some(Reply::new(Body::Nothing)), Flow::Quit)),
            Request::Save(target) => self.save(&target, sender).map_err(fail),
            Request::Export(format, target) => self.export(format, &target, sender).map_err(fail),
            Request::Tutorial(_) | Request::Resume(_) if !matches!(sender, Sender::User(_)) => {
                Err(fail(
                    "A session file cannot start a lesson or resume a session, for nobody would \
                     be there to go on."
                        .into(),
                ))
            }
            Request::Tutorial(which) => self.tutorial(which.as_deref(), sender).map_err(fail),
            Request::Resume(which) => H::resume(self, which).map_err(fail),
            Request::Replay(path) if self.interactive && matches!(sender, Sender::User(_)) => {
                self.find(&path, sender).map_err(fail).and_then(|file| self.begin_replay(file))
            }
            Request::Replay(path) => self
                .find(&path, sender)
                .map_err(fail)
                .and_then(|file| self.load(&file, true, sender, fail)),
            Request::Load(path) => self
                .find(&path, sender)
                .map_err(fail)
                .and_then(|file| self.load(&file, replaying, sender, fail)),
        };
        if reply.is_err() {
            self.bench = before;
        }
        Ok((Some(reply?), Flow::Continue))
    }

    /// The prompt opens the explorer once this command is done.
    pub fn ask_to_explore(&mut self) -> Reply {
        self.explores = self.interactive && self.host.has_screen();
        if self.explores {
            Reply::new(Body::Nothing)
        } else {
            Reply::text(
                "The explorer needs a terminal that can move its cursor, for input and output, \
             and this is none. `step` and `tree` work here.",
            )
        }
    }

    pub(super) fn find(&mut self, path: &str, sender: &Sender) -> Result<SessionFile, Refusal> {
        let file = self.host.read(path, sender)?;
        self.loaded = (self.loaded.0 + 1, self.loaded.1 + file.text.len());
        if self.loaded.0 > MAX_LOADS || self.loaded.1 as u64 > 4 * MAX_FILE {
            return Err("This goes past the limit of 10,000 files or 256 MiB loaded by one \
                        command."
                .into());
        }
        Ok(file)
    }

    fn sheet(&mut self, path: &str, sender: &Sender) -> Result<Reply, Refusal> {
        let text = self.find(path, sender)?.text;
        if self.bench.sheet().is_ok_and(|open| open.text == text) {
            return Ok(Reply::text(
                "This sheet is open already. `problems` shows how far you are.",
            ));
        }
        self.bench.keep(syntax::Command::Sheet(text.into()).into()).map(|kept| kept.reply)
    }

    /// Runs a whole file. The caller takes it back if it fails.
    fn load(
        &mut self,
        file: &SessionFile,
        replaying: bool,
        sender: &Sender,
        fail: Fail,
    ) -> Result<Reply, Box<Failure>> {
        let depth = if let Sender::File { depth, .. } = sender { depth + 1 } else { 1 };
        if depth > MAX_DEPTH {
            return Err(fail(
                "Files load files past the limit of 16 deep. Does one load itself?".into(),
            ));
        }
        let had_work = depth == 1 && self.bench.open().is_some();
        self.enter_file(file)?;
        let mut commands = 0;
        let mut entries = syntax::split(&file.text);
        for entry in entries.by_ref() {
            commands += usize::from(matches!(entry, Entry::Command(_)));
            let flow = self.nested(entry, &Sender::File { file, depth, replaying }).map_err(
                |mut failure| {
                    if depth == 1 {
                        failure.message += " Nothing was loaded: the session is as it was.";
                    }
                    failure
                },
            )?;
            if self.host.was_interrupted() {
                return Err(fail(Refusal::halted(Halt::Interrupted)));
            }
            if flow == Flow::Quit {
                break;
            }
        }
        // What stands after a `quit` is not in the session, so saving over the file would lose it.
        let is_whole = entries.all(|entry| matches!(entry, Entry::Blank));
        if is_whole && depth == 1 && matches!(sender, Sender::User(_)) {
            self.host.note_loaded(file);
        }
        self.end_paragraph();
        let mut reply =
            self.at_cursor(format!("Loaded {} from `{}`.", count(commands, "command"), file.name));
        if had_work {
            reply.after.push("They follow the work that was here, and `save` writes both.".into());
        }
        if let Body::Node(_, _, detail) = &mut reply.body {
            *detail = Detail::None;
        }
        Ok(reply)
    }

    /// Runs one entry of a file that is being loaded or replayed.
    pub fn nested(&mut self, entry: Entry, sender: &Sender) -> Result<Flow, Box<Failure>> {
        if matches!(sender, Sender::File { replaying: true, .. }) {
            self.narrate(&entry);
        }
        let (reply, flow) = self.entry(entry, sender)?;
        if let Some(reply) = reply.filter(|_| !self.host.wants_json()) {
            self.host.answering(&self.bench.settings).reply(&reply);
        }
        Ok(flow)
    }

    fn save(&mut self, target: &Target, sender: &Sender) -> Result<Reply, Refusal> {
        let text = self.bench.log.text();
        let fits = text.len() as u64 <= MAX_FILE
            && text.lines().all(|line| line.len() <= syntax::MAX_COMMAND);
        if !fits {
            return Err("Written out, this session passes the limit of 64 MiB for a file or 16 \
                        MiB for a command, so it could not be loaded again."
                .into());
        }
        self.host.write(target, text.as_bytes(), sender, "save")?;
        self.has_unsaved_work = false;
        let has_sheet = self.bench.sheet().is_ok();
        Ok(Reply::new(Body::Nothing).noting(Notice::Saved { path: target.path.clone(), has_sheet }))
    }

    fn export(
        &mut self,
        format: syntax::Export,
        target: &Target,
        sender: &Sender,
    ) -> Result<Reply, Refusal> {
        let document =
            halt::catch(|| export::export(&self.bench, format)).map_err(Refusal::halted)??;
        self.host.write(target, &document.bytes, sender, &format!("export {format}"))?;
        let late = syntax::file_arguments::late_option(&target.path)
            .filter(|_| matches!(format, syntax::Export::Latex { .. }))
            .map(|word| {
                format!(
                    "`{word}` was read as part of the name. As an option, it goes before the name."
                )
            });
        Ok(Reply::text(format!("Wrote {} to `{}`.", document.what, target.path))
            .then(late.into_iter().chain(document.remark)))
    }
}
