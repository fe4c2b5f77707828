//! The explorer: the tree, the node, its moves and a preview on one screen.
//!
//! It has no state of its own but a selection. Each action is a command, run as the prompt runs it.

mod draw;
mod keys;
mod screen;
mod state;

use super::host::Driver;
use crate::console::{Answering, Flow};
use anyhow::{Context, Result};
use screen::Screen;
use state::Explorer;

/// Runs until the student goes back to the prompt, or quits.
pub fn run(driver: &mut Driver) -> Result<Flow> {
    driver.host.output.kept.replace(Some(Vec::new()));
    let flow = explore(driver);
    driver.host.output.kept.take();
    driver.host.watcher.in_raw_mode.take();
    driver.explores = false;
    let flow = flow.context("The explorer has lost the terminal")?;
    if flow != Flow::Quit {
        let bench = driver.current();
        let node =
            bench.open().and_then(|_| bench.clone().run("show").ok()).map(|shown| shown.reply);
        for reply in
            node.into_iter().chain(driver.tutor.as_ref().map(|tutor| tutor.asking(Vec::new())))
        {
            driver.host.output.answering(&bench.settings).reply(&reply);
        }
    }
    Ok(flow)
}

fn explore(driver: &mut Driver) -> std::io::Result<Flow> {
    let mut screen = Screen::enter()?;
    driver.host.watcher.in_raw_mode.replace(Some(Box::new(screen.progress())));
    let mut explorer = Explorer::new(driver);
    loop {
        screen.draw(|frame| draw::draw(frame, &mut explorer))?;
        let Some(event) = screen.next_event()? else { continue };
        if let Some(flow) = keys::react(&mut explorer, event) {
            return Ok(flow);
        }
    }
}
