//! How each style looks in a terminal, at the prompt and in the explorer.

use super::markup::Style;
use owo_colors::AnsiColors::{self, Blue, Cyan, Green, Magenta, Red};
use owo_colors::Effect::{self, Bold, Dimmed, Italic, Reversed, Underline};

/// The colours are those that read on a light background and on a dark one.
pub fn look(style: Style) -> (Option<AnsiColors>, &'static [Effect]) {
    match style {
        Style::Plain => (None, &[]),
        Style::Quiet => (None, &[Dimmed]),
        Style::Strong | Style::Code => (None, &[Bold]),
        Style::Rule => (Some(Blue), &[Bold]),
        Style::Redex => (Some(Magenta), &[Bold, Underline]),
        Style::Made => (Some(Green), &[]),
        Style::Cursor => (None, &[Reversed, Bold]),
        Style::Variable => (Some(Cyan), &[]),
        Style::Protected => (Some(Cyan), &[Italic]),
        Style::Open => (Some(Blue), &[]),
        Style::Success => (Some(Green), &[Bold]),
        Style::Doomed => (Some(Red), &[]),
        Style::Failure => (Some(Red), &[Bold]),
        Style::Cut => (Some(Cyan), &[Bold]),
    }
}
