//! Nodes and marked-up text as the scripts of a web page take them. No text is ever markup.

use super::{Picture, ROOM};
use crate::render::markup::{Piece, Style, Text};
use crate::render::parts;
use crate::workbench::Open;
use serde::Serialize;

/// Characters, their CSS classes, and the move that a click on them makes if there is one.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Span {
    Plain(String, String),
    Clickable(String, String, usize),
}

/// One node of the tree.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Card {
    id: usize,
    parent: Option<usize>,
    rule: Option<&'static str>,
    label: Option<String>,
    explanation: Option<String>,
    /// What is at it, on one line.
    line: Vec<Span>,
    /// The rules that leave it.
    leaving: String,
    status: &'static str,
    doom: Option<String>,
    repeats: Option<String>,
    state: Vec<Span>,
    constraints: Vec<Vec<Span>>,
    comments: String,
}

pub fn span(piece: &Piece) -> Span {
    let style = format!("{:?}", piece.style).to_lowercase();
    let class = match (piece.style, piece.is_math) {
        (Style::Plain, false) => String::new(),
        (_, false) => style,
        (_, true) => style + " math",
    };
    match piece.about {
        _ if piece.style == Style::Code => {
            Span::Plain(piece.text.trim_matches('`').into(), "math".into())
        }
        Some(about) => Span::Clickable(piece.text.clone(), class, about),
        None => Span::Plain(piece.text.clone(), class),
    }
}

pub fn spans(text: &Text) -> Vec<Span> {
    text.0.iter().map(span).collect()
}

pub fn cards(picture: &Picture) -> Vec<Card> {
    let mut cards = Vec::new();
    for card in &picture.cards {
        let view = &card.page;
        let arrival = view.arrival.as_ref();
        cards.push(Card {
            id: view.id,
            parent: arrival.map(|arrival| arrival.parent),
            rule: arrival.map(|arrival| arrival.mv.rule),
            label: arrival.and_then(|arrival| arrival.label()),
            explanation: arrival.map(|arrival| arrival.explanation.clone()),
            line: spans(&parts::contents(&card.row, ROOM)),
            leaving: parts::leaving(view),
            status: view.status.name(),
            doom: card.doom(),
            repeats: parts::repetition(view),
            state: spans(&parts::state(view, ROOM)),
            constraints: card.lines().iter().map(spans).collect(),
            comments: card.caption.clone(),
        });
    }
    cards
}

/// At most `most` nodes near the cursor.
pub fn cards_near(open: &Open, most: usize) -> Vec<Card> {
    let window = open.tree.window(open.tree.cursor, most, false, &Default::default());
    let near = open.tree.onward(window.top, window.top).filter(|id| window.nodes.contains(id));
    cards(&Picture::of(open, near))
}
