//! One self-contained page. The derivation goes in as JSON, and the script puts it on the page as
//! text nodes only, so nothing that the user wrote is ever markup.

use super::{Card, Document, Picture, ROOM};
use crate::render::markup::{Style, Text};
use crate::render::parts;
use crate::render::terms::Pen;
use crate::words::clip;
use serde_json::{Value, json};

/// A text as pairs of characters and CSS class.
fn spans(text: &Text) -> Value {
    let class = |style| match style {
        Style::Redex => "redex",
        Style::Protected => "protected",
        Style::Quiet => "quiet",
        _ => "",
    };
    text.0.iter().map(|span| json!([span.text, class(span.style)])).collect()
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

pub fn page(picture: &Picture) -> Document {
    let protected = picture.cards[0].page.protected.iter().copied();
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
        script = include_str!("page.js"),
        data = data
    );
    picture.document(page, "the derivation as a web page")
}
