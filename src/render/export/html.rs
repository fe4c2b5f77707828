//! One self-contained page. The derivation goes in as JSON, and the script puts it on the page as
//! text nodes only, so nothing that the user wrote is ever markup.

use super::{Card, Document, Picture, ROOM};
use crate::render::markup::{Piece, Style, Text};
use crate::render::parts;
use crate::render::terms::Pen;
use crate::words::clip;
use serde_json::{Value, json};

/// A text as pairs of characters and CSS class, each with what a click on it means if it means anything.
pub fn spans(text: &Text) -> Value {
    let span = |piece: &Piece| {
        let style = format!("{:?}", piece.style).to_lowercase();
        let class = match (piece.style, piece.is_math) {
            (Style::Plain, false) => String::new(),
            (_, false) => style,
            (_, true) => style + " math",
        };
        piece
            .about
            .map_or_else(|| json!([piece.text, class]), |about| json!([piece.text, class, about]))
    };
    text.0.iter().map(span).collect()
}

/// The nodes near the cursor, as drawing.js takes them.
pub fn nodes_near(open: &crate::workbench::Open, most: usize) -> Value {
    let window = open.tree.window(open.tree.cursor, most, false, &Default::default());
    let near = open.tree.onward(window.top, window.top).filter(|id| window.nodes.contains(id));
    Picture::of(open, near).cards.iter().map(node).collect()
}

fn node(card: &Card) -> Value {
    let (view, arrival) = (&card.page, card.page.arrival.as_ref());
    json!({
        "id": view.id,
        "parent": arrival.map(|arrival| arrival.parent),
        "rule": arrival.map(|arrival| arrival.mv.rule),
        "label": arrival.and_then(|arrival| arrival.label.as_ref()),
        "explanation": arrival.map(|arrival| &arrival.explanation),
        "line": spans(&parts::contents(&card.row, ROOM)),
        "leaving": parts::leaving(view),
        "status": view.status.name(),
        "doom": card.doom(),
        "repeats": parts::repetition(view),
        "state": spans(&parts::state(view, ROOM)),
        "constraints": card.lines().iter().map(spans).collect::<Value>(),
        "comments": card.caption,
    })
}

/// The modules as one script.
fn script() -> String {
    let lines = [include_str!("typeset.js"), include_str!("drawing.js"), include_str!("page.js")]
        .into_iter()
        .flat_map(str::lines);
    lines
        .filter(|line| !line.starts_with("import "))
        .flat_map(|line| [line.trim_start_matches("export "), "\n"])
        .collect()
}

pub fn page(picture: &Picture) -> Document {
    let protected = picture.cards[0].page.rigid.iter().copied();
    let data = json!({
        "title": clip(&picture.title, 200),
        "protected": spans(&Pen::new(None, ROOM).vars(protected)),
        "remark": picture.remark(),
        "nodes": picture.cards.iter().map(node).collect::<Value>(),
    });
    // Without `<` in it, the data cannot end its script element.
    let data =
        data.to_string().replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026");
    let page = format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        script = script(),
        data = data
    );
    picture.document(page, "the derivation as a web page")
}
