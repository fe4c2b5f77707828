//! The prompt.

use super::complete::Helper;
use super::driver::{Driver, Flow, Origin};
use super::{journal, replay};
use crate::render::markup::{Block, Style, Text};
use crate::render::screen;
use crate::syntax::{self, Entry};
use crate::teach::tutor;
use crate::words::printable;
use anyhow::Context;
use itertools::Itertools;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use std::path::PathBuf;

const WELCOME: &str = "New here? Type `tutorial`. `help` lists the commands, and Ctrl-D leaves.";

pub fn run(driver: &mut Driver, greet: bool) -> anyhow::Result<()> {
    let colour =
        if driver.output.terminal().colour { ColorMode::Enabled } else { ColorMode::Disabled };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(2000)?
        .build();
    let mut editor: Editor<Helper, FileHistory> =
        Editor::with_config(config).context("The line editor cannot start")?;
    let mut history = history_file(driver);
    if let Some(path) = &history {
        // There is none on the first run.
        let _ = editor.load_history(path);
    }
    if greet {
        let name = Text::new(Style::Strong, concat!("nomstep ", env!("CARGO_PKG_VERSION")));
        driver.output.blocks(&[
            name.and(Style::Plain, ": nominal unification, a rule at a time").into(),
            Block::prose(WELCOME),
        ]);
    }
    driver.interactive = true;
    driver.watcher.enter_repl();

    loop {
        let (mode, controls): (String, &[&str]) =
            match (&driver.tutor, driver.replay.as_ref().map(replay::Replay::progress)) {
                (Some(tutor), _) => {
                    (format!("lesson {} | ", tutor.place().0 + 1), &tutor::CONTROLS)
                }
                (_, Some((played, all))) => {
                    (format!("replay {played}/{all} | "), &replay::CONTROLS)
                }
                _ => (String::new(), &[]),
            };
        editor.set_helper(Some(Helper { bench: driver.current().clone(), controls }));
        let prompt = match driver.cursor() {
            None if !mode.is_empty() => mode.replace(" | ", "> "),
            cursor => mode + &screen::prompt(cursor),
        };
        let styled = driver.output.terminal().inline(&Text::new(Style::Rule, &prompt));
        driver.output.blocks(&[Block::Blank]);
        let text = match editor.readline(&(prompt, styled)) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                driver.output.warn(
                    "That line was not UTF-8, so it was dropped. Every sign has an ASCII \
                     spelling: `help terms`.",
                );
                continue;
            }
            Err(error) => return Err(error).context("The terminal cannot be read"),
        };
        if !text.trim().is_empty()
            && editor
                .add_history_entry(syntax::lines(text.trim_end()).map(printable).join("\n"))
                .unwrap_or(false)
            && let Some(Err(error)) = history.as_ref().map(|path| editor.append_history(path))
        {
            driver.output.warn(&format!("The history cannot be written ({error})."));
            history = None;
        }

        // A paste arrives as one text. Each of its commands is shown again above its reply.
        let entries: Vec<Entry> = if text.trim().is_empty() {
            vec![Entry::Blank]
        } else {
            syntax::split(text.trim_end()).collect()
        };
        let several = entries.iter().filter(|entry| matches!(entry, Entry::Command(_))).count() > 1;
        for mut entry in entries {
            if let Entry::Command(source) = &mut entry {
                source.line = 1;
                if several {
                    driver
                        .output
                        .blocks(&[Block::Blank, screen::echo(driver.cursor(), &source.text)]);
                }
            }
            match driver.run_all([entry], &Origin::User(None)) {
                Flow::Quit => return Ok(()),
                Flow::Interrupted => break,
                Flow::Continue | Flow::Stop => {}
            }
        }
    }
}

fn history_file(driver: &Driver) -> Option<PathBuf> {
    let folder = journal::state_folder()
        .and_then(|folder| std::fs::create_dir_all(&folder).map(|()| folder));
    let folder = folder
        .inspect_err(|error| driver.output.warn(&format!("The history cannot be kept ({error}).")));
    folder.ok().map(|folder| folder.join("history"))
}
