//! The working of an AC step.

use super::{spelling, wrapped};
use crate::render::export::Document;
use crate::render::markup::{Block, Row};
use crate::render::screen::View;
use crate::workbench::Reply;
use itertools::Itertools;

/// What `dioph` shows, line by line, so that its columns stay under each other.
pub fn working(reply: &Reply, fragment: bool) -> Document {
    let lines = |rows: &[Row]| {
        let width = rows.iter().map(|row| row.lead.bare().chars().count()).max().unwrap_or(0);
        let line = |row: &Row| {
            let text = format!("{:width$}{}  {}", row.lead.bare(), row.body.bare(), row.tag.bare());
            format!(
                "\\hangindent={}em\\mbox{{}}{}\\par\n",
                width as f32 * 0.525,
                typewritten(text.trim_end())
            )
        };
        rows.iter().map(line).join("")
    };
    let block = |block: Block| match block {
        Block::Row(row) if row.lead.is_empty() => {
            format!("\\smallskip{{\\rmfamily {}\\par}}\n", spelling::text(&row.body.bare()))
        }
        Block::Row(row) => lines(&[row]),
        Block::Table(rows) | Block::Grid(rows) => lines(&rows),
        _ => String::new(),
    };
    let body = format!(
        "\\begingroup\\raggedright\\small\\ttfamily\n{}\\endgroup\n",
        View::new(200, false).reply(reply).into_iter().map(block).join("")
    );
    Document {
        bytes: wrapped(&body, "", true, fragment).into_bytes(),
        what: "the working of the AC step".into(),
        remark: None,
    }
}

/// Each character takes one column. TeX's own underscore is a narrower rule.
fn typewritten(text: &str) -> String {
    spelling::text(text).replace(' ', r"\ ").replace(r"\ }", " }").replace(r"\_", r"\char95{}")
}
