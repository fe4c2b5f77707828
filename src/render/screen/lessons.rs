//! What a lesson says.

use super::{View, echo};
use crate::render::markup::{Block, Row, Style, Text};
use crate::syntax::{Command, Effect, Query};
use crate::workbench::{Body, Cue, Kept};

fn opens_a_problem(kept: &Kept) -> bool {
    kept.reply.commands().first().is_some_and(|did| did.role().effect == Effect::Opens)
}

impl View {
    /// The reply to an `answer` or a `claim` starts with its own verdict.
    pub fn cues(self, cues: &[Cue]) -> Vec<Block> {
        let view = Self { is_in_lesson: true, ..self };
        let says_so = |kept: &Kept| {
            matches!(kept.reply.body, Body::Answered(_))
                || matches!(kept.reply.commands(), [Command::Claim(..), ..])
        };
        let mut blocks = match cues {
            [Cue::Command(command), Cue::Result(kept)] if self.is_page => {
                return view.skipped(command, kept);
            }
            [Cue::Verdict(_), Cue::Result(kept), ..] if says_so(kept) => Vec::new(),
            [Cue::Verdict(true), ..] => vec![Block::prose("Right.")],
            _ => Vec::new(),
        };
        let last_problem =
            cues.iter().rposition(|cue| matches!(cue, Cue::Result(kept) if opens_a_problem(kept)));
        for (place, cue) in cues.iter().enumerate() {
            blocks.extend(match cue {
                Cue::Result(kept) if self.is_page => {
                    view.on_the_page(kept, Some(place) == last_problem)
                }
                Cue::Text(_) => view.cue(cue),
                _ if self.is_page => Vec::new(),
                _ => view.cue(cue),
            });
        }
        blocks
    }

    /// For a task that the lesson has done itself, with this `command`.
    fn skipped(self, command: &str, kept: &Kept) -> Vec<Block> {
        let result = match kept.reply.commands() {
            [Command::Claim(_, claims), ..] => claims[0].to_string(),
            [Command::Ask(Query::Answer(_))] => {
                command.split_once(' ').unwrap_or_default().1.into()
            }
            _ => return [vec![Block::prose("Skipped.")], self.kept(kept)].concat(),
        };
        vec![Block::prose(format!("Skipped. The answer was `{result}`."))]
    }

    /// The page's card has the open problem, with its rules or clauses.
    fn on_the_page(self, kept: &Kept, is_in_the_card: bool) -> Vec<Block> {
        match (kept.reply.commands(), &kept.reply.body) {
            _ if is_in_the_card => Vec::new(),
            ([Command::Rule(_) | Command::Clause(_) | Command::Use(_)], _) => Vec::new(),
            (_, Body::Node(tree, id, _)) if opens_a_problem(kept) => self.node(&**tree, *id),
            _ => self.kept(kept),
        }
    }

    /// For a task whose last move ended a tree, which the next task takes away: what came of it.
    pub fn result_of_the_work(self, cues: &[Cue]) -> Vec<Block> {
        let [Cue::Verdict(true), Cue::Result(kept), ..] = cues else { return Vec::new() };
        let Body::Node(tree, ..) = &kept.reply.body else { return Vec::new() };
        if !tree.has_ended() {
            return Vec::new();
        }
        if let Ok((_, proof)) = tree.proof(None) {
            return vec![self.figure(&proof)];
        }
        let answers = tree.successes().take(self.rows).map(|leaf| {
            Row::new(Text::new(Style::Success, "✓ "), self.pen(None).finding(&tree.answer(leaf)))
        });
        vec![Block::Table(answers.collect())]
    }

    fn cue(self, cue: &Cue) -> Vec<Block> {
        let block = match cue {
            Cue::Verdict(_) | Cue::Onward => return Vec::new(),
            Cue::Question(_) if self.beside_tree => return Vec::new(),
            Cue::Result(kept) => return self.kept(kept),
            Cue::Title(text) | Cue::Pause(text) => Text::new(Style::Strong, text).into(),
            Cue::Controls => Block::prose(
                "Type each answer, and press Enter. At any task you can also type `hint`, \
                 `solution`, `skip`, `back` or `leave`. `tutorial list` names the lessons.",
            ),
            Cue::Check(0, wanted) => {
                Block::prose(format!("Now a check: get {wanted} new problems right in a row."))
            }
            Cue::Check(right, wanted) => {
                Block::prose(format!("That is {right} of {wanted}. Here is the next."))
            }
            Cue::Text(text) => Block::prose(text),
            Cue::Question(question) => {
                Block::Row(Row::new(Text::new(Style::Rule, "Task: "), Text::prose(question)))
            }
            Cue::Command(command) => echo(None, command),
        };
        vec![Block::Blank, block]
    }
}
