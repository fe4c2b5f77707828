//! Canvas's gradebook export. Its headings are in English, whatever the site's language.

use super::{
    Contents, GradebookError, Person, TOP_ROWS, column_called, is_same_heading, number, the_column,
};
use crate::grading::label::Site;
use crate::grading::table::Table;
use itertools::Itertools;

const NAMES: [&str; 3] = ["Student", "LastName", "FirstName"];
const IDENTIFIERS: [&str; 2] = ["SIS User ID", "SIS Login ID"];

/// The row with the headings, if this is Canvas's file.
pub fn heading_row(table: &Table) -> Option<usize> {
    (0..table.rows.len().min(TOP_ROWS)).find(|row| {
        let cells = table.row(*row);
        column_called(&cells, &NAMES).is_some() && column_called(&cells, &["Identifier"]).is_none()
    })
}

/// `Title (123)` in its two parts.
fn assignment(heading: &str) -> Option<(&str, &str)> {
    let (title, id) = heading.strip_suffix(')')?.rsplit_once(" (")?;
    id.parse::<u64>().ok().map(|_| (title, id))
}

fn grade_column(headings: &[&str], wanted: Option<&str>) -> Result<usize, GradebookError> {
    let mut all = Vec::new();
    let mut found = Vec::new();
    for (column, heading) in headings.iter().enumerate() {
        let Some((title, id)) = assignment(heading) else { continue };
        all.push(column);
        let is_called = |name| [*heading, title, id].iter().any(|own| is_same_heading(own, name));
        if wanted.is_none_or(is_called) {
            found.push(column);
        }
    }
    the_column(headings, &found, &all, wanted)
}

pub fn read(
    table: &Table,
    heading_row: usize,
    wanted: Option<&str>,
) -> Result<Contents, GradebookError> {
    let headings = table.row(heading_row);
    let Some(id_column) = column_called(&headings, &["ID"]) else {
        let row = heading_row + 1;
        return Err(format!("row {row} has Canvas's headings, but no column `ID`").into());
    };
    let grade_column = grade_column(&headings, wanted)?;
    let columns = |names: &[&str]| -> Vec<usize> {
        names.iter().filter_map(|name| column_called(&headings, &[name])).collect()
    };
    let name_columns = columns(&NAMES);
    let identifier_columns = columns(&IDENTIFIERS);

    let mut people = Vec::new();
    let mut maximum = None;
    for row in heading_row + 1..table.rows.len() {
        let id = table.cell(row, id_column);
        if id.is_empty() {
            // "Points Possible" stands above the people. A row below them may be a total.
            if people.is_empty() {
                maximum = maximum.or(number(table.cell(row, grade_column)));
            }
            continue;
        }
        let name = name_columns.iter().map(|column| table.cell(row, *column)).join(", ");
        let mut person = Person { row, id: id.into(), name, ..Person::default() };
        for column in &identifier_columns {
            person.add_identifier(table.cell(row, *column));
        }
        people.push(person);
    }
    Ok(Contents { site: Site::Canvas, people, grade_column, maximum, has_group_heading: false })
}
