//! One self-contained page. The derivation goes in as JSON, and the script puts it on the page as
//! text nodes only, so nothing that the user wrote is ever markup.

use super::{Card, Document, Picture};
use crate::derivation::Status;
use crate::render::markup::{Style, Text};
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

fn node(picture: &Picture, card: &Card) -> Value {
    let (state, pen) = (&picture.tree[card.id].state, picture.pen());
    let arrival = card.arrival.as_ref();
    let line = match arrival {
        Some(arrival) => pen.marked(arrival.redex, arrival.marks),
        None => pen.constraints(state.constraints.iter(), state.constraints.len()),
    };
    json!({
        "id": card.id,
        "parent": arrival.map(|arrival| arrival.parent),
        "rule": arrival.map(|arrival| arrival.mv.rule.name),
        "label": arrival.and_then(|arrival| arrival.label.as_ref()),
        "line": spans(&line),
        "explanation": card.explanation,
        "status": card.status.name(),
        "doom": card.doom,
        "loopsTo": card.loops_to,
        "context": spans(&pen.context(&state.context)),
        "substitution": spans(&pen.bindings(&state.composed().bindings)),
        "constraints": picture.constraints(card.id).iter().map(spans).collect::<Value>(),
        "answer": (card.status == Status::Success).then(|| spans(&pen.answer(&state.answer()))),
        "comments": card.comments.join(" "),
    })
}

pub fn page(picture: &Picture) -> Document {
    let problem = picture.tree.problem();
    let data = json!({
        "title": clip(&problem.to_string(), 200),
        "protected": spans(&picture.pen().vars(problem.protected.iter().copied())),
        "remark": picture.remark(),
        "nodes": picture.cards.iter().map(|card| node(picture, card)).collect::<Value>(),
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
