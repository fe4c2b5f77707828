//! The parts of a node's view as marked-up text, for every writer that draws text.

use super::markup::{Style, Text};
use super::terms::Pen;
use crate::tree::{Line, NodeView, Remark, Signs, Status};

use itertools::Itertools;

/// The most moves that are named beside one line.
const MOVES: usize = 12;

/// The sign, the word and the style of a node's status.
pub fn badge(view: &NodeView) -> (&'static str, &'static str, Style) {
    match (view.status, view.doom.is_some()) {
        (Status::Success, _) => ("✓", "success", Style::Success),
        (Status::Failure, _) => ("✗", "failure", Style::Failure),
        (Status::Link, _) => ("↺", "link", Style::Cut),
        (Status::Cut, _) => ("⊘", "cut", Style::Cut),
        (Status::Open, true) => ("○", "open, doomed", Style::Doomed),
        (Status::Open, false) => ("○", "open", Style::Open),
        (Status::Expanded, true) => ("!", "doomed", Style::Doomed),
        (Status::Expanded, false) => ("", "", Style::Plain),
    }
}

/// What the theorems say of a node: `(3, 16↓, 1, 8)`, and a star if it keeps the solution.
pub fn theorems(view: &NodeView) -> Text {
    let mut parts = Vec::new();
    if let Some((values, fell)) = &view.measure {
        let numbers = values.iter().enumerate().map(|(place, value)| {
            if Some(place) == *fell {
                Text::new(Style::Made, format!("{value}↓"))
            } else {
                Text::plain(value.to_string())
            }
        });
        parts.push(Text::plain("(").then(Text::join(numbers, ", ")).and(Style::Plain, ")"));
    }
    if view.keeps {
        parts.push(Text::new(Style::Success, "★"));
    }
    Text::join(parts, " ")
}

/// `∇ = a#X   σ = {Y/b}`, with what the theorems say.
pub fn state(view: &NodeView, room: u64) -> Text {
    let parts = [context_and_sigma(view, room), theorems(view)];
    Text::join(parts.into_iter().filter(|part| !part.is_empty()), "   ")
}

fn context_and_sigma(view: &NodeView, room: u64) -> Text {
    let pen = Pen::of(view, room);
    if view.is_for_beginners {
        let mut parts = Vec::new();
        if !view.context.is_empty() {
            parts.push(Text::plain("assuming ").then(pen.context(&view.context)));
        }
        if let Some(sigma) = view.sigma.as_ref().filter(|sigma| !sigma.bindings.is_empty()) {
            parts.push(Text::plain("bindings ").then(pen.bindings(&sigma.bindings)));
        }
        return Text::join(parts, "   ");
    }
    let text = Text::plain("∇ = ").then(pen.context(&view.context));
    let Some(sigma) = &view.sigma else { return text };
    let text = if view.signs == Signs::FirstOrder {
        Text::default()
    } else {
        text.and(Style::Plain, "   ")
    };
    let text = text.and(Style::Plain, "σ = ").then(pen.bindings(&sigma.bindings));
    if sigma.triangular { text.and(Style::Quiet, " (triangular)") } else { text }
}

/// The rules that fit a line, or why none does.
pub fn standing(view: &NodeView, line: &Line) -> Text {
    match line.remark {
        None if !view.moves_count_lines() => {
            let more = (line.offers.len() > MOVES).then(|| "…".to_string());
            Text::new(
                Style::Rule,
                line.offers
                    .iter()
                    .take(MOVES)
                    .map(|offer| offer.mv.to_string())
                    .chain(more)
                    .join(", "),
            )
        }
        None => Text::new(
            Style::Rule,
            line.offers.iter().map(|offer| offer.mv.rule).unique().join(", "),
        ),
        Some(Remark::Waits) => Text::new(Style::Quiet, "waits"),
        Some(Remark::Solved) => Text::new(Style::Quiet, "fixed point"),
        Some(Remark::Cut) => Text::new(Style::Cut, "cut"),
        // There `clash` is the name of one rule that fails.
        Some(Remark::Clash) if view.signs == Signs::FirstOrder => Text::default(),
        Some(Remark::Clash) => Text::new(Style::Failure, "clash"),
    }
}

/// A line as a picture of the tree has it.
pub fn line(view: &NodeView, line: &Line, room: u64) -> Text {
    Pen::of(view, room).marked(&line.formula, &view.marks(line))
}

/// `a ≈? b: a and b are different atoms`
pub fn doom(view: &NodeView, room: u64) -> Option<Text> {
    let doom = view.doom.as_ref()?;
    let formula = Pen::of(view, room).marked(&doom.formula, &[]);
    Some(formula.and(Style::Plain, ": ").then(Text::prose(&doom.cause)))
}

/// `node 3 again, renamed`
pub fn repetition(view: &NodeView) -> Option<String> {
    view.repeats.map(|(earlier, how)| format!("node {earlier} again, {how}"))
}

/// What is at a node, for its row in a tree: its answer, its clash, or what is to be worked on.
pub fn contents(view: &NodeView, room: u64) -> Text {
    let pen = Pen::of(view, room);
    let outcome = match view.status {
        Status::Failure => doom(view, room),
        _ => view.answer.as_ref().map(|answer| pen.finding(answer)),
    };
    outcome.unwrap_or_else(|| {
        let shown = pen.list(
            view.lines.iter(),
            view.lines.len(),
            |own| own.formula.size(),
            |_, own| line(view, own, room),
        );
        if view.hidden() > 0 { shown.and(Style::Quiet, ", …") } else { shown }
    })
}

/// The rules that leave a node.
pub fn leaving(view: &NodeView) -> String {
    view.taken().map(|mv| mv.rule).unique().join(", ")
}
