//! The explorer's panes as JSON. Every text is a list of spans, and none is markup.

use super::blocks::{Setter, figure};
use super::{Engine, Saved, sheet};
use crate::halt;
use crate::reference::library;
use crate::render::explorer::{self, Pane, Panes};
use crate::render::export::html::nodes_near;
use crate::render::screen;
use crate::teach::course;
use crate::workbench::Method;
use serde_json::{Value, json};

/// How many nodes are drawn around the cursor.
const NODES: usize = 200;

pub fn lessons() -> Value {
    let all = course::in_order();
    all.iter()
        .map(|own| json!({"name": own.name, "title": own.title, "chapter": own.chapter}))
        .collect()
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
        let setter = Setter(self.driver.current());
        let pane = |pane: Pane| json!({"title": pane.title, "blocks": setter.blocks(&pane.blocks), "rule": pane.rule.as_ref().map(figure)});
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
        let (setter, tutor) = (Setter(driver.current()), driver.tutor.as_ref());
        let lesson = tutor.and_then(|tutor| tutor.lesson());
        json!({
            "sheet": halt::catch(|| sheet::view(driver.current())).ok(),
            "taking": lesson.map(|own| json!({"name": own.name, "paused": tutor.is_some_and(|own| own.is_paused())})),
            "replay": driver.replay.as_ref().map(|replay| replay.progress()),
            "wantsAnswer": driver.current().method() == Method::Answer && driver.attempt.is_none(),
            "refused": driver.host.take_refusal(),
            "nodes": open.and_then(|open| halt::catch(|| nodes_near(open, NODES)).ok()).unwrap_or(json!([])),
            "cursor": driver.cursor(),
            "panes": self.drawn_panes(),
            "lesson": setter.blocks(&self.exploring.lesson),
            "message": setter.blocks(&self.exploring.message),
            "task": setter.blocks(driver.task().as_slice()),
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
