//! Floor 7: arguments, the line editor, files and signals. All input and output is here.

mod check;
mod cli;
mod complete;
mod explorer;
mod files;
mod full_screen;
mod handout;
mod highlight;
mod host;
mod journal;
mod keyboard;
mod lines;
mod lint;
mod output;
mod repl;
mod resume;
#[cfg(unix)]
mod signals;
mod watch;

use crate::console::{Flow, Sender};
use crate::syntax::{self, Splitter};
use anyhow::Context;
use cli::{Cli, Input, Mode};
use host::{Driver, Shell};
use output::Output;
use std::io::{self, IsTerminal};
use std::process::ExitCode;
use watch::Watcher;

const REFUSED: u8 = 1;
const WRONG_CALL: u8 = 2;
/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

/// `allocated` says how many bytes are in use.
pub fn main(allocated: fn() -> usize) -> ExitCode {
    let (cli, inputs) = Cli::read();
    #[cfg(unix)]
    signals::start();
    let watcher = Watcher::start(allocated);
    let output = Output::new(&cli, watcher.clone());
    let status = match &cli.mode {
        Some(Mode::Completions { shell }) => {
            output.raw(&Cli::completions(*shell));
            Ok(0)
        }
        Some(Mode::Check(options)) => check::run(options, &output, &watcher),
        Some(Mode::Lint { files }) => Ok(lint::run(files, &output)),
        Some(Mode::Handout { sheet, student, solutions, output: file }) => {
            handout::run(sheet, student.as_deref(), *solutions, file.as_deref(), &output)
        }
        _ => {
            let mut driver = Driver::new(
                Shell::new(output.clone(), watcher, &cli),
                host::entropy(),
                cli.keep_going,
            );
            let status = session(&mut driver, &cli, inputs);
            // The process is ending, and freeing a large tree node by node would only delay that.
            std::mem::forget(driver);
            status
        }
    };
    ExitCode::from(status.unwrap_or_else(|error| {
        output.fatal(&error);
        WRONG_CALL
    }))
}

fn session(driver: &mut Driver, cli: &Cli, mut inputs: Vec<Input>) -> anyhow::Result<u8> {
    let at_terminal = io::stdin().is_terminal();
    let replayed = if let Some(Mode::Replay { file }) = &cli.mode { Some(file) } else { None };
    let explores = matches!(cli.mode, Some(Mode::Explore { .. }));
    if let Some(Mode::Explore { file: Some(file) }) = &cli.mode {
        inputs.push(Input::File(file.clone()));
    }
    let reads_commands = cli.interactive || explores || replayed.is_some() || inputs.is_empty();
    driver.interactive = reads_commands && at_terminal && inputs.is_empty();
    if cli.resume {
        // A lesson would take the commands of a script for answers to its task.
        driver.resume_at_start(inputs.is_empty() && replayed.is_none())?;
    }
    if reads_commands || cli.resume {
        driver.start_journal();
    }

    let mut flow = Flow::Continue;

    let mut line = 0;
    for input in inputs {
        flow = match input {
            Input::Commands(text) => {
                let entries = syntax::split(&text).map(|entry| entry.moved_down(line));
                let flow = driver.run_all(entries, &Sender::User(Some("-e")));
                line += syntax::lines(&text).count().max(1);
                flow
            }
            Input::File(path) => match files::read_session(&path, None) {
                Ok(file) => driver.run_file(&file),
                Err(error) if cli.keep_going || cli.interactive => {
                    driver.host.output.fatal(&error);
                    driver.host.output.earn(WRONG_CALL);
                    Flow::Continue
                }
                Err(error) => return Err(error),
            },
        };
        if flow != Flow::Continue {
            break;
        }
    }
    if let Some(path) = replayed {
        flow = driver.start_replay(files::read_session(path, None)?);
    }

    let goes_on = flow == Flow::Continue || (cli.interactive && at_terminal && flow != Flow::Quit);
    if explores && goes_on {
        driver.interactive = at_terminal;
        let reply = driver.ask_to_explore();
        reply.said.iter().for_each(|why| driver.host.output.warn(why));
    }
    if reads_commands && goes_on && at_terminal {
        repl::run(driver, !driver.spoken)?;
        return Ok(0);
    }
    if reads_commands && goes_on {
        flow = read_commands(driver)?;
    }
    Ok(match flow {
        Flow::Interrupted => INTERRUPTED,
        _ => driver.host.output.status.get(),
    })
}

/// Runs the commands that come through a pipe, each as soon as it is whole.
fn read_commands(driver: &mut Driver) -> anyhow::Result<Flow> {
    let sender = Sender::User(Some("<stdin>"));
    let mut splitter = Splitter::default();
    let mut lines = lines::Lines::new(io::stdin().lock());
    loop {
        let line = lines.next().transpose().context("Standard input cannot be read")?;
        let entry = match &line {
            Some(line) => splitter.feed(line),
            None => splitter.finish(),
        };
        // A program that drives nomstep may interrupt one command and send the next.
        match driver.run_all(entry, &sender) {
            Flow::Continue | Flow::Interrupted if line.is_some() => {}
            Flow::Continue => return Ok(driver.finish_replay()),
            flow => return Ok(flow),
        }
    }
}
