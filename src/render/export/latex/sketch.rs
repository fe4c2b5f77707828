//! The small tree beside a slide. Each node keeps its place as the tree grows.

use super::spelling;
use crate::render::export::Card;
use crate::render::parts;
use crate::tree::Status;
use crate::words::clip;

/// How much of the tree is shown at once.
const COLUMNS: usize = 3;
const ROWS: usize = 9;

/// Where a card stands, and which card is its parent. A first child stands under its parent.
#[derive(Clone, Copy)]
pub struct Place {
    column: usize,
    row: usize,
    parent: Option<usize>,
}

pub fn places(cards: &[Card]) -> Vec<Place> {
    let mut places = Vec::<Place>::new();
    let mut column = 0;
    for (n, card) in cards.iter().enumerate() {
        let parent = card.page.arrival.as_ref().map(|arrival| arrival.parent);
        let parent = cards[..n].iter().position(|earlier| Some(earlier.page.id) == parent);
        column += usize::from(parent.is_some_and(|parent| parent + 1 != n));
        places.push(Place {
            column,
            row: parent.map_or(0, |parent| places[parent].row + 1),
            parent,
        });
    }
    places
}

fn columns(places: &[Place]) -> usize {
    places.last().map_or(1, |last| last.column + 1).clamp(2, COLUMNS)
}

/// In centimetres.
pub fn width(places: &[Place]) -> f64 {
    1.75 * (columns(places) as f64 + 0.15)
}

/// The cards up to `current` and its children, each with the rule that leaves it, as a TikZ picture of a fixed size.
pub fn sketch(cards: &[Card], places: &[Place], current: usize) -> String {
    let columns = columns(places);
    let left = (places[current].column + 1).saturating_sub(COLUMNS);
    let top = (places[current].row + 2).saturating_sub(ROWS);
    let at = |place: Place| {
        format!("({},{})", place.column as isize - left as isize, place.row as isize - top as isize)
    };
    let mut edges = String::new();
    let mut nodes = String::new();
    for (n, (card, place)) in cards.iter().zip(places).enumerate() {
        // A node appears with the step that makes it.
        if place.parent.is_some_and(|parent| parent > current) {
            continue;
        }
        if place.column < left || place.row < top || place.row > top + ROWS {
            continue;
        }
        let (colour, sign) = match card.page.status {
            Status::Success => ("nomsuccess", r" $\checkmark$"),
            Status::Failure => ("nomfailure", r" $\times$"),
            _ => ("black!55", ""),
        };
        let rule = if n <= current { parts::leaving(&card.page) } else { String::new() };
        if let Some(parent) = place.parent {
            edges += &format!(
                "\\draw[black!45, rounded corners=2pt] {} -- ++(0,.5) -| {};\n",
                at(places[parent]),
                at(*place)
            );
        }
        let fill = if n == current { "fill=nomrule, text=white" } else { "fill=white" };
        nodes += &format!(
            "\\node[draw={colour}, {fill}, rounded corners=3pt, inner sep=1.5pt, minimum width=15pt, minimum height=12pt, \
             label={{[inner sep=2pt]right:{{\\nomrule{{{}}}\\color{{{colour}}}{sign}}}}}] at {} {{{}}};\n",
            spelling::text(&clip(&rule, 7)),
            at(*place),
            card.page.id
        );
    }
    format!(
        "\\begin{{tikzpicture}}[x=1.75cm, y=-.76cm, font=\\footnotesize, baseline=(current bounding box.north)]\n\\clip (-.25,-.5) rectangle \
         ({columns}-.1,{ROWS}-.5);\n{edges}{nodes}\\end{{tikzpicture}}"
    )
}
