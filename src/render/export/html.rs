//! One self-contained page. The derivation goes in as JSON, and the script puts it on the page as
//! text nodes only, so nothing that the user wrote is ever markup.

use super::cards::{cards, spans};
use super::{Document, Picture, ROOM};
use crate::render::terms::Pen;
use crate::words::clip;
use serde_json::json;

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
        "nodes": cards(picture),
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
