//! Gathers all that the page draws.

use super::blocks::{Setter, figure};
use super::protocol::{Example, Lesson, Library, Pane, Panes, Saved, Taking, View};
use super::{Engine, FileKind, kind_of, sheet};
use crate::halt;
use crate::reference::library;
use crate::render::explorer;
use crate::render::export::cards::cards_near;
use crate::render::screen;
use crate::teach::course;
use crate::tree::{Lens, Notation, Signs};
use crate::workbench::{Method, Open};

/// How many nodes are drawn around the cursor.
const NODES: usize = 200;

pub fn library() -> Library {
    let mut examples = Vec::new();
    for (name, text) in library::examples() {
        let command = if kind_of(text) == FileKind::Sheet { "sheet" } else { "replay" };
        examples
            .push(Example { title: library::title(text), command: format!("{command} {name}") });
    }
    let mut lessons = Vec::new();
    for lesson in course::in_order() {
        lessons.push(Lesson { name: lesson.name, title: lesson.title, chapter: lesson.chapter });
    }
    Library { examples, lessons }
}

fn is_sought(open: &Open) -> bool {
    open.tree.presentation().notation == Notation::Constraints
        && open.tree.view(open.tree.cursor, Lens::Row).signs == Signs::Sought
}

impl Engine {
    pub(super) fn panes(&self) -> Option<explorer::Panes> {
        halt::catch(|| explorer::panes(self.driver.current(), &self.exploring.selection, 1, true))
            .ok()?
    }

    pub(super) fn drawn_panes(&self) -> Option<Panes> {
        let panes = self.panes()?;
        let setter = Setter(self.driver.current());
        let pane = |pane: explorer::Pane| Pane {
            title: pane.title,
            blocks: setter.blocks(&pane.blocks),
            rule: pane.rule.as_ref().map(figure),
        };
        Some(Panes {
            tally: panes.tally,
            node: pane(panes.node),
            preview: pane(panes.preview),
            picks: panes.picks.iter().map(|choice| format!("apply{choice}")).collect(),
            picked: panes.picked,
            rules: panes
                .picking
                .map(|picking| picking.rules.iter().map(|rule| rule.name).collect()),
            is_sought: self.driver.current().open().is_some_and(is_sought),
        })
    }

    fn taking(&self) -> Option<Taking> {
        let tutor = self.driver.tutor.as_ref()?;
        Some(Taking { name: tutor.lesson()?.name.clone(), paused: tutor.is_paused() })
    }

    fn saved(&self) -> Saved {
        let driver = &self.driver;
        let file = driver.lesson_file.as_ref().and_then(|name| driver.host.files.get(name));
        Saved { log: driver.bench.log.text(), lesson: driver.bookmark(), file: file.cloned() }
    }

    pub(super) fn view(&mut self) -> View {
        let downloads = std::mem::take(&mut self.driver.host.downloads);
        let resume = std::mem::take(&mut self.driver.host.wants_resume);
        let typing = self.typing.take();
        let driver = &self.driver;
        let bench = driver.current();
        let setter = Setter(bench);
        let (mode, controls) = driver.mode();
        let nodes = bench.open().and_then(|open| halt::catch(|| cards_near(open, NODES)).ok());
        View {
            nodes: nodes.unwrap_or_default(),
            cursor: driver.cursor(),
            panes: self.drawn_panes(),
            lesson: setter.blocks(&self.exploring.lesson),
            message: setter.blocks(&self.exploring.message),
            task: setter.blocks(driver.task().as_slice()),
            task_start: driver.tutor.as_ref().and_then(|tutor| tutor.start_of_answer()),
            sheet: halt::catch(|| sheet::view(bench)).ok().flatten(),
            taking: self.taking(),
            replay: driver.replay.as_ref().map(|replay| replay.progress()),
            is_welcome: self.is_welcome,
            wants_answer: bench.method() == Method::Answer && driver.attempt.is_none(),
            is_confirming: driver.attempt.is_some(),
            refused: driver.host.take_refusal(),
            prompt: mode + &screen::prompt(driver.cursor()),
            controls: controls.into(),
            typing,
            done: driver.host.progress.clone(),
            library: None,
            downloads,
            resume,
            saved: self.saved(),
        }
    }
}
