//! The explorer's panes as JSON. Every text is a list of spans, and none is markup.

use super::{Engine, Saved};
use crate::halt;
use crate::reference::library;
use crate::render::explorer::{self, Pane, Panes};
use crate::render::export::html::{nodes_near, spans};
use crate::render::markup::{Block, Row};
use crate::render::screen;
use serde_json::{Value, json};

/// How many nodes are drawn around the cursor.
const NODES: usize = 200;

fn blocks<'b>(all: impl IntoIterator<Item = &'b Block>) -> Value {
    let row = |row: &Row| json!({"lead": spans(&row.lead), "body": spans(&row.body), "tag": spans(&row.tag), "about": row.about});
    let block = |block: &Block| match block {
        Block::Blank => json!({"rows": []}),
        Block::Row(only) => json!({"rows": [row(only)]}),
        Block::Table(rows) => json!({"rows": rows.iter().map(row).collect::<Value>()}),
        Block::Figure { above, below, name } => {
            json!({"above": above, "below": below, "name": name})
        }
    };
    all.into_iter().map(block).collect()
}

pub fn examples() -> Value {
    library::examples()
        .into_iter()
        .map(|(name, text)| json!([name, library::title(text)]))
        .collect()
}

impl Engine {
    pub(super) fn panes(&self) -> Option<Panes> {
        halt::catch(|| explorer::panes(self.driver.current(), &self.exploring.selection, 1, true))
            .ok()?
    }

    pub(super) fn drawn_panes(&self) -> Option<Value> {
        let Panes { tally, node, preview, picks, picked, picking, .. } = self.panes()?;
        let pane = |pane: Pane| json!({"title": pane.title, "blocks": blocks(&pane.blocks)});
        let rules =
            picking.map(|picking| picking.rules.iter().map(|rule| rule.name).collect::<Value>());
        Some(json!({
            "tally": tally, "node": pane(node), "preview": pane(preview), "picked": picked, "rules": rules,
            "picks": picks.iter().map(|choice| format!("apply{choice}")).collect::<Value>(),
        }))
    }

    pub(super) fn view(&mut self) -> Value {
        let (downloads, wants_resume) = (
            std::mem::take(&mut self.driver.host.downloads),
            std::mem::take(&mut self.driver.host.wants_resume),
        );
        let start = self.start.take();
        let (driver, open) = (&self.driver, self.driver.current().open());
        let (mode, controls) = driver.mode();
        let file =
            driver.lesson_file.as_ref().and_then(|name| driver.host.files.get(name)).cloned();
        json!({
            "nodes": open.and_then(|open| halt::catch(|| nodes_near(open, NODES)).ok()).unwrap_or(json!([])),
            "cursor": driver.cursor(),
            "panes": self.drawn_panes(),
            "lesson": blocks(&self.exploring.lesson),
            "message": blocks(&self.exploring.message),
            "task": blocks(&driver.task()),
            "prompt": mode + &screen::prompt(driver.cursor()),
            "controls": controls,
            "start": start,
            "done": driver.host.lessons_done,
            "downloads": downloads,
            "resume": wants_resume,
            "saved": Saved { log: driver.bench.log.text(), lesson: driver.bookmark(), file },
        })
    }
}
