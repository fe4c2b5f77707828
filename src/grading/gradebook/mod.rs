//! Moodle's grading worksheet and Canvas's gradebook export: who is in them, and where a grade goes.

mod canvas;
mod moodle;

use super::label::Site;
use super::table::Table;
use crate::words::{clip, list};
use crate::workbench::{name_key, name_words};
use std::collections::HashMap;

pub const MAX_GRADEBOOK: u64 = 16 << 20;

/// How many rows are searched for the headings. A spreadsheet may have a title above them.
const TOP_ROWS: usize = 20;

/// Why a file cannot be filled in.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct GradebookError {
    pub message: String,
    /// If it is not clear which column is for the grades, the headings to choose among.
    pub columns: Vec<String>,
}

impl<S: Into<String>> From<S> for GradebookError {
    fn from(message: S) -> Self {
        Self { message: message.into(), columns: Vec::new() }
    }
}

#[derive(Default)]
pub struct Person {
    pub row: usize,
    /// The site's own number for them, as in the name of their hand-in.
    pub id: String,
    /// Empty in blind marking.
    pub name: String,
    /// Their student number, login, e-mail address and the like.
    pub identifiers: Vec<String>,
    pub group: Option<String>,
    /// Whether the site takes no new grade for them.
    pub is_locked: bool,
    /// Whether they uploaded their work but did not submit it.
    pub is_draft: bool,
}

/// What a site's file holds.
struct Contents {
    site: Site,
    people: Vec<Person>,
    grade_column: usize,
    maximum: Option<f64>,
    has_group_heading: bool,
}

pub struct Gradebook {
    pub(super) table: Table,
    pub(super) site: Site,
    pub(super) people: Vec<Person>,
    pub(super) grade_column: usize,
    pub(super) maximum: Option<f64>,
    /// Whether a heading shows that the work was handed in by groups.
    pub(super) has_group_heading: bool,
    by_id: HashMap<String, usize>,
    /// By the letters of each name and identifier, in any order.
    by_letters: HashMap<Vec<char>, Vec<usize>>,
}

/// With either decimal mark.
pub(super) fn number(cell: &str) -> Option<f64> {
    let is_plain = cell.chars().all(|c| c.is_ascii_digit() || ".,-".contains(c));
    if is_plain { cell.replace(',', ".").parse().ok() } else { None }
}

/// The one column of `found`. The error says which of `all` to choose among.
fn the_column(
    headings: &[&str],
    found: &[usize],
    all: &[usize],
    wanted: Option<&str>,
) -> Result<usize, GradebookError> {
    if let [only] = found {
        return Ok(*only);
    }
    if all.is_empty() {
        return Err("it has no column for an assignment. Make that in the site first".into());
    }
    let among = if found.is_empty() { all } else { found };
    let columns: Vec<String> = among.iter().map(|column| headings[*column].into()).collect();
    let among = list(columns.iter().map(|heading| format!("`{}`", clip(heading, 60))), "or");
    let message = match wanted {
        Some(wanted) if found.is_empty() => {
            format!("it has no column `{wanted}`. `--column` takes {among}")
        }
        _ => {
            format!("it is not clear which column is for the grades. Give `--column` with {among}")
        }
    };
    Err(GradebookError { message, columns })
}

fn is_same_heading(heading: &str, wanted: &str) -> bool {
    heading.to_lowercase() == wanted.trim().to_lowercase()
}

/// The first column that has one of these headings.
fn column_called(headings: &[&str], names: &[&str]) -> Option<usize> {
    headings.iter().position(|heading| names.iter().any(|name| is_same_heading(heading, name)))
}

/// Whether `text` is all of `words` with no spaces, in some order. Canvas writes names in that way.
fn runs_together(text: &str, words: &[String]) -> bool {
    const MOST_WORDS: usize = 8;
    if words.is_empty() || words.len() > MOST_WORDS {
        return text.is_empty();
    }
    for (n, word) in words.iter().enumerate() {
        if let Some(rest) = text.strip_prefix(word.as_str())
            && runs_together(rest, &[&words[..n], &words[n + 1..]].concat())
        {
            return true;
        }
    }
    false
}

impl Person {
    /// The words of a name may come in any order. An identifier must be the same but for its case.
    pub fn is_called(&self, text: &str) -> bool {
        let words = name_words(text);
        let own = name_words(&self.name);
        let is_name = match &words[..] {
            [] => false,
            [only] => runs_together(only, &own),
            _ => words == own,
        };
        is_name || self.identifiers.iter().any(|own| own.to_lowercase() == text.to_lowercase())
    }

    /// Their name, and then their identifiers.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.identifiers).map(String::as_str)
    }

    /// An e-mail address also gives the login before its `@`.
    fn add_identifier(&mut self, cell: &str) {
        if let Some((login, _)) = cell.split_once('@') {
            self.identifiers.push(login.into());
        }
        if !cell.is_empty() {
            self.identifiers.push(cell.into());
        }
    }
}

impl Gradebook {
    /// `column` is the heading of the grades, for a file in which that is not clear.
    pub fn read(name: &str, bytes: &[u8], column: Option<&str>) -> Result<Self, GradebookError> {
        Self::of_bytes(bytes, column).map_err(|error| GradebookError {
            message: format!("`{name}` cannot be filled in: {error}."),
            ..error
        })
    }

    fn of_bytes(bytes: &[u8], column: Option<&str>) -> Result<Self, GradebookError> {
        if bytes.len() as u64 > MAX_GRADEBOOK {
            return Err(
                format!("it is larger than the limit of {} MiB", MAX_GRADEBOOK >> 20).into()
            );
        }
        let table = Table::read(bytes)?;
        let contents = match canvas::heading_row(&table) {
            Some(row) => canvas::read(&table, row, column)?,
            None => moodle::read(&table, column)?,
        };
        let Contents { site, people, grade_column, maximum, has_group_heading } = contents;

        let mut by_id = HashMap::new();
        let mut by_letters: HashMap<Vec<char>, Vec<usize>> = HashMap::new();
        for (place, person) in people.iter().enumerate() {
            if by_id.insert(person.id.clone(), place).is_some() {
                return Err(format!("two of its rows have the ID {}", clip(&person.id, 30)).into());
            }
            for name in person.names() {
                let places = by_letters.entry(name_key(name)).or_default();
                if places.last() != Some(&place) {
                    places.push(place);
                }
            }
        }
        Ok(Self {
            table,
            site,
            people,
            grade_column,
            maximum,
            has_group_heading,
            by_id,
            by_letters,
        })
    }

    /// A person's place among the people.
    pub(super) fn with_id(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// The places of all who have this name or identifier.
    pub(super) fn called(&self, name: &str) -> Vec<usize> {
        let mut found = self.by_letters.get(&name_key(name)).cloned().unwrap_or_default();
        found.retain(|place| self.people[*place].is_called(name));
        found
    }

    /// The one that the file's own numbers have.
    pub(super) fn decimal_mark(&self) -> &'static str {
        for cell in self.table.rows.iter().flat_map(|row| row.iter().skip(self.grade_column)) {
            if number(&cell.text).is_some() && cell.text.contains(['.', ',']) {
                return if cell.text.contains(',') { "," } else { "." };
            }
        }
        // A spreadsheet separates cells with semicolons where the comma is the decimal mark.
        if self.table.separator == b';' { "," } else { "." }
    }
}
