//! Gathers all that the page draws.

use super::blocks::{Setter, figure};
use super::protocol::{Example, Pane, Panes, Saved, Turn, Upcoming, View};
use super::{Engine, card, course, editing, sheet};
use crate::halt;
use crate::reference::library;
use crate::render::explorer;
use crate::render::export::cards::cards_near;
use crate::render::markup::Text;
use crate::render::screen;
use crate::syntax::Command;
use crate::teach::lint::FileKind;
use crate::tree::{Lens, Notation, Signs, Status};
use crate::workbench::Open;

/// How many nodes are drawn around the cursor.
const NODES: usize = 200;

/// The groups of the examples, each with how the names of its sessions start.
const GROUPS: [(&str, &[&str]); 6] = [
    ("A problem sheet", &["first-sheet"]),
    ("Nominal unification", &["upg-", "judgements", "contexts", "first-order"]),
    ("Commutativity and protected variables", &["pv", "cu-", "sat"]),
    ("Fixed points", &["fixed-", "talk-"]),
    ("AC", &["ac-"]),
    ("Rewriting and logic programs", &["rewrite-", "logic-"]),
];

pub fn examples() -> Vec<Example> {
    let mut examples = Vec::new();
    for (group, starts) in GROUPS {
        for (name, text) in library::examples() {
            if starts.iter().any(|start| name.starts_with(start)) {
                let command =
                    if FileKind::of(text) == FileKind::Sheet { "sheet" } else { "replay" };
                let command = format!("{command} {name}");
                examples.push(Example { group, title: library::title(text), command });
            }
        }
    }
    examples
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
            is_picked: panes.picks.len() == 1 || self.exploring.selection.pick.is_some(),
            rules: panes
                .picking
                .map(|picking| picking.rules.iter().map(|rule| rule.name).collect()),
            is_sought: self.driver.current().open().is_some_and(is_sought),
        })
    }

    fn upcoming(&self) -> Option<Upcoming> {
        let (mv, caption) = self.driver.upcoming_move()?;
        let bench = &self.driver.bench;
        let tree = &bench.open()?.tree;
        let rule = tree.figures().into_iter().find(|rule| rule.is_of(mv))?;
        let line = if tree.view(tree.cursor, Lens::Row).moves_count_lines() { mv.index } else { 0 };
        Some(Upcoming {
            rule: figure(&rule),
            line,
            caption: Setter(bench).inert(&Text::prose(&caption)),
        })
    }

    fn students_link(&self) -> Option<String> {
        let Some(tutor) = &self.driver.tutor else {
            return self
                .driver
                .bench
                .sheet()
                .ok()
                .map(|sheet| Command::Sheet(sheet.text.as_str().into()).to_string());
        };
        Some(match self.saved().file {
            Some(text) => editing::link_to(&text),
            None => format!(
                "tutorial {}",
                self.driver.lesson_file.as_ref().unwrap_or(&tutor.lesson()?.name)
            ),
        })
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
            figure: halt::catch(|| card::figure(bench)).ok().flatten(),
            message: setter.blocks(&[&self.exploring.lesson[..], &self.exploring.message].concat()),
            verdict: driver.host.take_verdict(),
            turn: driver.host.take_turn().map(|turn| Turn {
                feedback: setter.blocks(&turn.feedback),
                text: setter.blocks(&turn.text),
            }),
            task: card::task(driver),
            exercise: bench
                .exercise_in_hand()
                .filter(|_| bench.is_practising())
                .map(|(topic, _)| topic.name()),
            has_next: bench.open().is_some_and(|open| {
                open.tree[open.tree.cursor].status() != Status::Open
                    && !open.has_ended()
                    && open.tree.next_open().is_some()
            }),
            course: course::map(&driver.progress()),
            task_start: driver.tutor.as_ref().and_then(|tutor| tutor.start_of_answer()),
            sheet: halt::catch(|| sheet::view(bench)).ok().flatten(),
            taking: driver.tutor.as_ref().and_then(course::taking),
            replay: driver.replay.as_ref().map(|replay| replay.progress()),
            upcoming: halt::catch(|| self.upcoming()).ok().flatten(),
            students_link: self.students_link(),
            is_welcome: self.is_welcome,
            refused: driver.host.take_refusal(),
            prompt: mode + &screen::prompt(driver.cursor()),
            controls: controls.into(),
            typing,
            done: driver.host.progress.clone(),
            examples: None,
            downloads,
            resume,
            saved: self.saved(),
        }
    }
}

#[test]
fn each_example_is_in_one_group() {
    assert_eq!(examples().len(), library::examples().len());
}
