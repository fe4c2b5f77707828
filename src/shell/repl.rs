//! The prompt.

use super::complete::Helper;
use super::explorer;
use super::host::Driver;
use super::keyboard::Keyboard;
use super::resume;
use crate::console::{Flow, Sender};
use crate::render::markup::{Block, Style, Text};
use crate::render::screen;
use crate::syntax::{self, Entry};

const WELCOME: &str = "New here? Type `tutorial`. Or open a problem, as in `unify [a]X = [b]b`, \
                       and step it with `apply` or `explore`. `rules` shows the rules, `help` \
                       lists the commands, and Ctrl-D leaves.";

pub fn run(driver: &mut Driver, greet: bool) -> anyhow::Result<()> {
    let mut keyboard = Keyboard::new(&driver.host.output)?;
    if greet {
        let name = Text::new(Style::Strong, concat!("nomstep ", env!("CARGO_PKG_VERSION")));
        driver.host.output.blocks(&[
            name.and(Style::Plain, ": nominal unification, a rule at a time").into(),
            Block::prose(WELCOME),
        ]);
        driver.host.output.blocks(resume::on_last_session().map(Block::prose).as_slice());
    }
    driver.history.splice(0..0, keyboard.history());
    driver.interactive = true;
    driver.host.watcher.enter_repl();
    #[cfg(unix)]
    super::signals::guard_terminal();
    converse(driver, &mut keyboard)?;
    driver.host.output.blocks(driver.on_leaving().map(Block::prose).as_slice());
    Ok(())
}

fn converse(driver: &mut Driver, keyboard: &mut Keyboard) -> anyhow::Result<()> {
    loop {
        if driver.explores {
            if explorer::run(driver)? == Flow::Quit {
                return Ok(());
            }
            // Lines that were typed ahead of the explorer would now run after all that was done there.
            keyboard.drop_typed_ahead()?;
        }
        let (mode, controls) = driver.mode();
        let helper = Helper::new(driver.current(), controls, driver.host.output.terminal());
        let prompt = match driver.cursor() {
            None if !mode.is_empty() => mode.replace(" | ", "> "),
            cursor => mode + &screen::prompt(cursor),
        };
        driver.host.output.blocks(&[Block::Blank]);
        let Some(text) = keyboard.read(&prompt, helper, &driver.host.watcher)? else {
            return Ok(());
        };

        // A paste arrives as one text. Each of its commands is shown again above its reply.
        let entries: Vec<Entry> = if text.trim().is_empty() {
            vec![Entry::Blank]
        } else {
            syntax::split(text.trim_end()).collect()
        };
        driver.typed_version = Default::default();
        let several = entries.iter().filter(|entry| matches!(entry, Entry::Command(_))).count() > 1;
        for mut entry in entries {
            if driver.explores {
                driver.host.output.warn("What was pasted after `explore` has not been run.");
                break;
            }
            if let Entry::Command(source) = &mut entry {
                source.line = 1;
                if several {
                    driver
                        .host
                        .output
                        .blocks(&[Block::Blank, screen::echo(driver.cursor(), &source.text)]);
                }
            }
            match driver.run_all([entry], &Sender::User(None)) {
                Flow::Quit => return Ok(()),
                Flow::Interrupted => break,
                Flow::Continue | Flow::Stop => {}
            }
        }
    }
}
