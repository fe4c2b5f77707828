//! Standard output and standard error.

use super::cli::Cli;
use super::watch::Watcher;
use crate::halt;
use crate::render::markup::{Block, Style, Text};
use crate::render::screen::View;
use crate::render::{Failure, Terminal, json};
use crate::workbench::{Listed, Reply, Settings};
use clap::ColorChoice;
use std::cell::{Cell, RefCell};
use std::env;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

/// Into a pipe, answers go out in pieces of about this size.
const CHUNK: usize = 64 << 10;

#[derive(Clone)]
pub struct Output {
    pub json: bool,
    ascii: bool,
    colour: ColorChoice,
    live: bool,
    watcher: Rc<Watcher>,
    /// The exit status that the run has earned so far.
    pub status: Rc<Cell<u8>>,
    /// While the explorer has the screen, what would be printed is kept here for it.
    pub kept: Rc<RefCell<Option<Vec<Block>>>>,
}

pub struct Answering {
    output: Output,
    terminal: Terminal,
    view: View,
    writer: json::Writer,
}

/// Whether the locale says that the terminal takes UTF-8. Windows consoles always do.
fn locale_is_utf8() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .iter()
        .filter_map(|name| env::var(name).ok())
        .find(|value| !value.is_empty());
    locale.map_or(cfg!(windows), |locale| locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// The terminals on which rustyline edits no line.
pub fn is_dumb() -> bool {
    env::var("TERM")
        .is_ok_and(|term| ["dumb", "cons25", "emacs"].contains(&term.to_lowercase().as_str()))
}

impl Output {
    pub fn new(cli: &Cli, watcher: Rc<Watcher>) -> Self {
        let json = cli.json
            || matches!(&cli.mode, Some(super::Mode::Check(check)) if check.format == super::cli::Format::Json);
        Self {
            json,
            ascii: cli.ascii || !locale_is_utf8(),
            colour: cli.color,
            live: io::stdout().is_terminal(),
            watcher,
            status: Rc::default(),
            kept: Rc::default(),
        }
    }

    /// The width is read anew each time, since the window may have been resized.
    fn terminal_for(&self, is_terminal: bool) -> Terminal {
        let measured = is_terminal
            .then(terminal_size::terminal_size)
            .flatten()
            .map(|(width, _)| usize::from(width.0));
        let width = measured
            .or_else(|| env::var("COLUMNS").ok()?.parse().ok())
            .or(is_terminal.then_some(80));
        let colour = match self.colour {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                is_terminal
                    && !is_dumb()
                    && !anstyle_query::no_color()
                    && anstyle_query::windows::enable_ansi_colors() != Some(false)
            }
        };
        Terminal { width, colour, ascii: self.ascii }
    }

    pub fn terminal(&self) -> Terminal {
        self.terminal_for(self.live)
    }

    /// When nobody reads the output any more, as after `| head`, the program ends quietly.
    pub fn raw(&self, bytes: &[u8]) {
        self.watcher.clear_progress();
        let mut stdout = io::stdout().lock();
        match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                std::process::exit(self.status.get().into())
            }
            Err(error) => {
                self.fatal(&anyhow::Error::new(error).context("The output cannot be written"));
                std::process::exit(super::WRONG_CALL.into());
            }
        }
    }

    pub fn earn(&self, status: u8) {
        self.status.update(|before| before.max(status));
    }

    /// Text for people, which JSON output leaves out.
    pub fn blocks(&self, blocks: &[Block]) {
        if !self.json && !self.keep(|| blocks.to_vec()) {
            self.raw(self.terminal().write(blocks).as_bytes());
        }
    }

    /// Keeps `blocks` for the explorer, if that is open.
    fn keep(&self, blocks: impl FnOnce() -> Vec<Block>) -> bool {
        self.kept.borrow_mut().as_mut().map(|kept| kept.extend(blocks())).is_some()
    }

    /// Whether the output goes to a terminal that a program can draw on.
    pub fn has_screen(&self) -> bool {
        self.live
            && !self.json
            && !is_dumb()
            && (cfg!(windows) || env::var("TERM").is_ok_and(|term| !term.is_empty()))
    }

    pub fn clear(&self) {
        if self.has_screen() && !self.keep(Vec::new) {
            self.raw(b"\x1b[H\x1b[2J");
        }
    }

    fn to_stderr(&self, blocks: impl Fn(usize) -> Vec<Block>) {
        if self.keep(|| blocks(self.terminal().width.unwrap_or(80))) {
            return;
        }
        self.watcher.clear_progress();
        let terminal = self.terminal_for(io::stderr().is_terminal());
        // If standard error is gone too, there is nobody left to tell.
        let _ = io::stderr()
            .write_all(terminal.write(&blocks(terminal.width.unwrap_or(120))).as_bytes());
    }

    pub fn warn(&self, message: &str) {
        self.to_stderr(|_| {
            vec![Text::new(Style::Doomed, "warning: ").then(Text::prose(message)).into()]
        });
    }

    pub fn fatal(&self, error: &anyhow::Error) {
        self.to_stderr(|_| {
            vec![
                Text::new(Style::Failure, "error: ")
                    .then(Text::prose(&format!("{error:#}")))
                    .into(),
            ]
        });
    }

    pub fn answering(&self, settings: &Settings) -> Answering {
        Answering {
            output: self.clone(),
            terminal: self.terminal(),
            view: View {
                beside_tree: self.kept.borrow().is_some(),
                ..View::of(settings, self.live)
            },
            writer: json::Writer::new(),
        }
    }
}

impl Answering {
    fn send(&mut self) {
        self.output.raw(&self.writer.bytes);
        self.writer.bytes.clear();
    }
}

impl crate::console::Answering for Answering {
    fn has_begun(&self) -> bool {
        self.writer.has_answers()
    }

    fn listed(&mut self, listed: &Listed) {
        if self.output.json {
            self.writer.listed(listed);
        } else if !self.output.keep(|| self.view.listed(listed)) {
            self.writer.bytes.extend(self.terminal.write(&self.view.listed(listed)).as_bytes());
        }
        // The first answers go out at once, for the next may be long in coming.
        let pending = self.writer.bytes.len();
        if pending > CHUNK
            || (pending > 0 && !self.output.json && (self.view.live || listed.number <= 100))
        {
            self.send();
        }
    }

    /// The command has been carried out by now, so if showing it is stopped, only that is reported.
    fn reply(mut self, reply: &Reply) {
        let before = self.writer.clone();
        let shown = halt::catch(|| match self.output.json {
            true => self.writer.reply(reply, self.view.rows),
            false if self.output.keep(|| self.view.reply(reply)) => {}
            false => {
                self.writer.bytes.extend(self.terminal.write(&self.view.reply(reply)).as_bytes())
            }
        });
        if let Err(halt) = shown {
            self.writer = before;
            let message =
                format!("The command was carried out, but its result could not be shown: {halt}.");
            if self.output.json {
                self.writer.failure(&Failure::of_file(message.clone(), ""));
            }
            self.output.warn(&message);
        }
        self.send();
    }

    fn failure(mut self, failure: &Failure) {
        if self.output.json {
            self.writer.failure(failure);
        }
        self.send();
        self.output.to_stderr(|width| failure.blocks(width));
    }
}
