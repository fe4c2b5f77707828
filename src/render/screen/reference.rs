//! `help` and `rules`.

use crate::render::markup::{Block, Row, Style, Text};
use crate::syntax::catalog::{COMMANDS, Spec};
use crate::tree::Figure;
use crate::words::clip;
use itertools::Itertools;

pub fn table<'a>(rows: impl Iterator<Item = (&'a str, &'a str)>) -> Block {
    Block::Table(
        rows.map(|(term, meaning)| {
            Row::new(Text::new(Style::Code, format!("  {term}  ")), Text::prose(meaning))
        })
        .collect(),
    )
}

pub fn commands() -> Vec<Block> {
    let groups = COMMANDS.chunk_by(|one, other| one.group == other.group);
    let row = |group: &[Spec]| {
        Row::new(
            Text::new(Style::Strong, format!("{}  ", group[0].group)),
            Text::plain(group.iter().map(|spec| spec.name).join(" ")),
        )
    };
    let first = [
        ("unify [a]X = [b]Y", "opens a problem"),
        ("apply ab 1", "uses the rule `ab` on constraint 1; `rules` lists them"),
        ("why", "says which rules fit, and why"),
        ("undo", "takes a move back"),
        ("tree", "draws the derivation"),
    ];
    let advice = "`tutorial` teaches the rules. `help COMMAND` explains a command, `help terms` \
                  the notation, and `help words` the words on the screen.";
    vec![
        Block::prose("Five commands step a derivation:"),
        table(first.into_iter()),
        Block::Blank,
        Block::Table(groups.map(row).collect()),
        Block::prose(advice),
    ]
}

pub fn help(spec: &Spec) -> Vec<Block> {
    let example = spec
        .example
        .iter()
        .map(|command| Block::Row(Row::indented(2, Text::new(Style::Code, *command))));
    [
        Text::new(Style::Strong, spec.usage).into(),
        Block::prose(spec.does),
        Block::prose("For example:"),
    ]
    .into_iter()
    .chain(example)
    .collect()
}

/// About how many characters a rule may take on its line.
const ON_A_LINE: usize = 68;

/// A rule with as much as fits on a line, and dots for the rest.
fn in_brief(rule: &Figure) -> Text {
    let tight = |text: &str| text.split_whitespace().join(" ");
    let arrow = if rule.is_inference { "from" } else { "→" };
    let step = format!("{}  {arrow}  {}", tight(&rule.redex), tight(&rule.becomes));
    let Some(room) = ON_A_LINE.checked_sub(step.chars().count() + "  if …".len()) else {
        return Text::plain(clip(&step, ON_A_LINE - 1));
    };
    let condition = match rule.condition.as_str() {
        "" => return Text::plain(step),
        whole if whole.chars().count() <= room => whole,
        _ => "…",
    };
    Text::plain(step).and(Style::Quiet, format!("  if {condition}"))
}

/// One line for each rule.
pub fn rule_list(rules: &[Figure]) -> Vec<Block> {
    let widest = rules.iter().map(|rule| rule.name.chars().count()).max().unwrap_or(0);
    let mut blocks = Vec::new();
    for from_one_figure in rules.chunk_by(|one, other| one.source == other.source) {
        blocks.push(Text::new(Style::Strong, from_one_figure[0].source).into());
        for rule in from_one_figure {
            let name = Text::new(Style::Rule, format!("  {:widest$}  ", rule.name));
            blocks.push(Block::Row(Row::new(name, in_brief(rule))));
        }
    }
    blocks
}

/// Each rule as a figure: the redex above the line, and what it becomes below. An inference
/// has its conclusion below.
pub fn rules(rules: &[Figure]) -> Vec<Block> {
    let mut blocks = Vec::new();
    for from_one_figure in rules.chunk_by(|one, other| one.source == other.source) {
        blocks.extend([Text::new(Style::Strong, from_one_figure[0].source).into(), Block::Blank]);
        for rule in from_one_figure {
            let (above, below) = rule.sides();
            blocks.push(Block::Figure { above, below, name: rule.name.into() });
            if !rule.condition.is_empty() {
                blocks.push(Block::Row(Row::indented(
                    2,
                    Text::new(Style::Quiet, "if ").then(Text::prose(&rule.condition)),
                )));
            }
            blocks.push(Block::Blank);
        }
    }
    blocks.pop();
    blocks
}
