//! What the line editor asks of nomstep: completions, and whether a command is whole.

use super::highlight;
use crate::render::Terminal;
use crate::render::markup::{Style, Text};

use crate::syntax::{
    self,
    catalog::{self, Takes},
};
use crate::workbench::Workbench;
use itertools::Itertools;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use std::borrow::Cow;
use std::cell::Cell;

pub struct Helper {
    /// Whether the line is still being typed, so that a bracket's partner is marked.
    is_typing: Cell<bool>,
    terminal: Terminal,
    /// The session as it is at this prompt.
    bench: Workbench,
    /// The words that a replay or a lesson takes besides commands.
    controls: &'static [&'static str],
}

impl Helper {
    pub fn new(bench: &Workbench, controls: &'static [&'static str], terminal: Terminal) -> Self {
        Self {
            is_typing: true.into(),
            terminal: Terminal { ascii: false, ..terminal },
            bench: bench.clone(),
            controls,
        }
    }

    pub fn completions(&self, line: &str) -> (usize, Vec<String>) {
        crate::console::complete::completions(&self.bench, self.controls, line)
    }
}

/// Where the name of a file starts, if `line` is a command that has reached one.
fn file_start(line: &str, words: &[&str]) -> Option<usize> {
    let is_option = |word: &&&str| syntax::file_arguments::OPTIONS.contains(*word);
    let before = match catalog::find(words.first()?)?.takes {
        Takes::Session | Takes::File([]) => 1,
        Takes::File(_) if words.len() > 1 => 2 + words[2..].iter().take_while(is_option).count(),
        _ => return None,
    };
    let rest = (0..before)
        .fold(line, |rest, _| rest.trim_start().trim_start_matches(|c: char| !c.is_whitespace()));
    Some(line.len() - rest.trim_start().trim_start_matches('"').len())
}

/// A file's name runs to the end of the line, so its spaces need no escaping.
fn file_names(typed: &str) -> Vec<Pair> {
    // rustyline undoes no escape between these quotes, and on Windows knows no single ones.
    let quoted = format!("{}{typed}", if cfg!(windows) { '"' } else { '\'' });
    let found = FilenameCompleter::new()
        .complete_path(&quoted, quoted.len())
        .map(|(_, pairs)| pairs)
        .unwrap_or_default();
    found.into_iter().filter(|pair| !pair.replacement.contains(char::is_control)).collect()
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let line_start = line[..cursor].rfind('\n').map_or(0, |newline| newline + 1);
        let line = &line[line_start..cursor];
        let (word_start, words) = self.completions(line);
        let file =
            file_start(line, &line[..word_start].to_lowercase().split_whitespace().collect_vec());
        let start = file.unwrap_or(word_start);
        let mut found = words
            .into_iter()
            .filter(|_| start == word_start)
            .map(|word| Pair { replacement: format!("{word} "), display: word })
            .collect_vec();
        found.extend(file.map(|start| file_names(&line[start..])).unwrap_or_default());
        Ok((line_start + start, found))
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if syntax::is_unfinished(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

/// What could follow. The right arrow takes it, unless it is only the usage.
pub struct Rest {
    text: String,
    is_usage: bool,
}

impl Hint for Rest {
    fn display(&self) -> &str {
        &self.text
    }

    fn completion(&self) -> Option<&str> {
        (!self.is_usage).then_some(&self.text)
    }
}

impl Hinter for Helper {
    type Hint = Rest;

    /// Without colour a hint could not be told from what has been typed.
    fn hint(&self, line: &str, cursor: usize, _: &rustyline::Context) -> Option<Rest> {
        if !self.terminal.colour
            || cursor < line.len()
            || !(2..40).contains(&line.len())
            || syntax::is_bare_move(line)
        {
            return None;
        }
        if let Some(spec) = line.strip_suffix(' ').and_then(catalog::find) {
            return Some(Rest {
                text: spec.usage.get(line.len()..)?.replace('…', "..."),
                is_usage: true,
            });
        }
        let (start, words) =
            Some(line).filter(|line| !line.ends_with(' ')).map(|line| self.completions(line))?;
        let only = words.into_iter().exactly_one().ok()?;
        Some(Rest { text: only.get(line.len() - start..)?.into(), is_usage: false })
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let coloured = highlight::coloured(line, self.is_typing.get().then_some(cursor));
        coloured.map_or(line.into(), |lines| {
            lines.iter().map(|text| self.terminal.inline(text)).join("\n").into()
        })
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.terminal.inline(&Text::new(Style::Quiet, hint)).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_typing.set(kind != CmdKind::ForcedRefresh);
        self.terminal.colour && line.len() <= highlight::LONGEST
    }
}

impl rustyline::Helper for Helper {}
