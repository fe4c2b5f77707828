//! Moodle's grading worksheet and Canvas's gradebook export: who is in them, and where a grade goes.

use super::label::Site;
use super::table::Table;
use crate::words::{clip, list};
use crate::workbench::{name_key, name_words};
use itertools::Itertools;
use std::collections::HashMap;

pub const MAX_GRADEBOOK: u64 = 16 << 20;

pub struct Person {
    pub row: usize,
    /// As in the name of their hand-in.
    pub id: String,
    /// Their name first, and then their number, their login and the like. In Moodle, their group too.
    pub names: Vec<String>,
}

pub struct Gradebook {
    pub(super) table: Table,
    pub(super) site: Site,
    pub(super) people: Vec<Person>,
    /// Of the grades.
    pub(super) column: usize,
    pub(super) maximum: Option<f64>,
    /// Moodle's word for "Participant".
    pub(super) participant: String,
    by_id: HashMap<String, usize>,
    by_name: HashMap<Vec<char>, Vec<usize>>,
}

/// With either decimal mark.
pub(super) fn number(cell: &str) -> Option<f64> {
    let is_plain = cell.chars().all(|c| c.is_ascii_digit() || ".,-".contains(c));
    cell.replace(',', ".").parse().ok().filter(|_| is_plain)
}

/// `Participant 123` in its two parts.
fn participant(cell: &str) -> Option<(&str, &str)> {
    let (word, id) = cell.split_at(cell.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    if word.is_empty() || id.is_empty() { None } else { Some((word.trim(), id)) }
}

/// `Title (123)` in its two parts.
fn assignment(heading: &str) -> Option<(&str, &str)> {
    let (title, id) = heading.strip_suffix(')')?.rsplit_once(" (")?;
    id.parse::<u64>().ok().map(|_| (title, id))
}

fn headings(table: &Table) -> Vec<&str> {
    table.rows.iter().take(1).flatten().map(|cell| &*cell.text).collect()
}

/// The one column of `found`, or what to choose among.
fn the_column(
    table: &Table,
    found: &[usize],
    all: &[usize],
    wanted: Option<&str>,
) -> Result<usize, String> {
    if let [only] = found {
        return Ok(*only);
    }
    let among = if found.is_empty() { all } else { found };
    let among =
        list(among.iter().map(|column| format!("`{}`", clip(table.cell(0, *column), 60))), "or");
    Err(match wanted {
        _ if all.is_empty() => {
            "it has no column for an assignment. Make that in the site first".into()
        }
        Some(wanted) if found.is_empty() => {
            format!("it has no column `{wanted}`. `--column` takes {among}")
        }
        _ => format!("the column for the grades cannot be told. Give `--column` with {among}"),
    })
}

fn is_called(heading: &str, wanted: &str) -> bool {
    let (title, id) = assignment(heading).unwrap_or((heading, heading));
    [heading, title, id].iter().any(|own| own.to_lowercase() == wanted.trim().to_lowercase())
}

/// The headings are in the site's language. In any, the grade stands just before the maximum,
/// which is the same for everyone, and a "yes" or a "no" follows that.
fn moodle_column(table: &Table, rows: &[usize], wanted: Option<&str>) -> Result<usize, String> {
    let cells = |column: usize| rows.iter().map(move |row| table.cell(*row, column));
    let is_before_the_maximum = |column: &usize| {
        cells(*column).all(|cell| cell.is_empty() || number(cell).is_some())
            && cells(column + 1).all_equal_value().is_ok_and(|cell| number(cell).is_some())
            && cells(column + 2).all(|cell| !cell.is_empty() && number(cell).is_none())
    };
    let all = (1..headings(table).len()).collect_vec();
    let is_wanted = |column: &usize| is_called(table.cell(0, *column), wanted.unwrap_or("Grade"));
    let mut found = all.iter().copied().filter(is_wanted).collect_vec();
    if found.is_empty() && wanted.is_none() {
        found = all.iter().copied().filter(is_before_the_maximum).collect();
    }
    the_column(table, &found, &all, wanted)
}

impl Gradebook {
    /// `column` is the heading of the grades, where that cannot be told.
    pub fn read(name: &str, bytes: &[u8], column: Option<&str>) -> Result<Self, String> {
        let read = || {
            if bytes.len() as u64 > MAX_GRADEBOOK {
                return Err(format!("it is larger than the limit of {} MiB", MAX_GRADEBOOK >> 20));
            }
            let table = Table::read(bytes)?;
            match headings(&table)[..] {
                ["Student", "ID", ..] => Self::of_canvas(table, 1, column),
                ["LastName", "FirstName", "ID", ..] => Self::of_canvas(table, 2, column),
                _ => Self::of_moodle(table, column),
            }
        };
        read().map_err(|why: String| format!("`{name}` cannot be filled in: {why}."))
    }

    fn of_moodle(table: Table, wanted: Option<&str>) -> Result<Self, String> {
        let rows =
            (1..table.rows.len()).filter(|row| !table.cell(*row, 0).is_empty()).collect_vec();
        let words = rows.iter().map(|row| participant(table.cell(*row, 0)).map(|(word, _)| word));
        let Ok(Some(word)) = words.into_iter().all_equal_value() else {
            return Err("it is neither Moodle's grading worksheet, whose rows start as `Participant \
                        123` does, nor Canvas's export, whose headings start with `Student` and `ID`"
                .into());
        };
        let (word, column) = (word.to_string(), moodle_column(&table, &rows, wanted)?);
        let maximum = number(table.cell(rows[0], column + 1));
        let mut people = Vec::new();
        for row in rows {
            let id = participant(table.cell(row, 0)).unwrap_or_default().1.into();
            let names = table.rows[row].iter().take(column).skip(1).map(|cell| cell.text.clone());
            people.push(Person { row, id, names: names.collect() });
        }
        Ok(Self { participant: word, ..Self::of(table, Site::Moodle, people, column, maximum)? })
    }

    fn of_canvas(table: Table, id: usize, wanted: Option<&str>) -> Result<Self, String> {
        let headings = headings(&table);
        let all =
            (id + 1..headings.len()).filter(|n| assignment(headings[*n]).is_some()).collect_vec();
        let is_wanted =
            |column: &usize| wanted.is_none_or(|name| is_called(headings[*column], name));
        let column =
            the_column(&table, &all.iter().copied().filter(is_wanted).collect_vec(), &all, wanted)?;
        let logins = headings.iter().positions(|own| ["SIS User ID", "SIS Login ID"].contains(own));
        let logins = logins.take(2).collect_vec();
        let (mut people, mut maximum) = (Vec::new(), None);
        for row in 1..table.rows.len() {
            if table.cell(row, id).is_empty() {
                maximum = maximum.or(number(table.cell(row, column)));
                continue;
            }
            let mut names = vec![(0..id).map(|column| table.cell(row, column)).join(", ")];
            names.extend(logins.iter().map(|column| table.cell(row, *column).to_string()));
            people.push(Person { row, id: table.cell(row, id).into(), names });
        }
        Self::of(table, Site::Canvas, people, column, maximum)
    }

    fn of(
        table: Table,
        site: Site,
        mut people: Vec<Person>,
        column: usize,
        maximum: Option<f64>,
    ) -> Result<Self, String> {
        let (mut by_id, mut by_name) = (HashMap::new(), HashMap::<_, Vec<usize>>::new());
        for (place, person) in people.iter_mut().enumerate() {
            if by_id.insert(person.id.clone(), place).is_some() {
                return Err(format!("two of its rows have the ID {}", clip(&person.id, 30)));
            }
            let logins =
                person.names.iter().filter_map(|name| Some(name.split_once('@')?.0.to_string()));
            person.names.extend(logins.collect_vec());
            for key in person
                .names
                .iter()
                .map(|name| name_key(name))
                .filter(|key| !key.is_empty())
                .unique()
            {
                by_name.entry(key).or_default().push(place);
            }
        }
        Ok(Self {
            table,
            site,
            people,
            column,
            maximum,
            participant: String::new(),
            by_id,
            by_name,
        })
    }

    /// A person's place among the people.
    pub(super) fn with_id(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// The places of all who have this name, number, login or group.
    pub(super) fn called(&self, name: &str) -> Vec<usize> {
        let mut found = self.by_name.get(&name_key(name)).cloned().unwrap_or_default();
        // One word may be a name that Canvas has run together. Of several, an anagram is no match.
        let words = name_words(name);
        let has_words =
            |place: &usize| self.people[*place].names.iter().any(|own| name_words(own) == words);
        if words.len() > 1 || name.contains(char::is_numeric) || found.iter().any(has_words) {
            found.retain(has_words);
        }
        found
    }

    /// A grade with the file's own decimal mark.
    pub(super) fn spelling(&self) -> impl Fn(f64) -> String {
        let grades = self.table.rows.iter().skip(1).flat_map(|row| row.iter().skip(self.column));
        let example = grades
            .map(|cell| &cell.text)
            .find(|cell| number(cell).is_some() && cell.contains(['.', ',']));
        // A spreadsheet parts cells with semicolons where the comma is the decimal mark.
        let has_comma = example.map_or(self.table.separator == b';', |cell| cell.contains(','));
        move |grade| grade.to_string().replace('.', if has_comma { "," } else { "." })
    }
}
