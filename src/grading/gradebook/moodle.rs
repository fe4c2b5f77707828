//! Moodle's grading worksheet.
//!
//! Its headings are in the site's language. English ones are found in any order. In another
//! language the columns are found by Moodle's own order: identifier, name, other identifiers,
//! status, group, grade, maximum grade, and whether the grade can be changed.

use super::{
    Contents, GradebookError, Person, TOP_ROWS, column_called, is_same_heading, number, the_column,
};
use crate::grading::label::{Site, means_group, means_participant};
use crate::grading::table::Table;
use itertools::Itertools;

const STATUS: [&str; 4] = ["Status", "Statut", "Estado", "Stato"];
const DRAFT: [&str; 7] =
    ["draft", "entwurf", "brouillon", "borrador", "bozza", "rascunho", "concept"];
const NO: [&str; 7] = ["no", "nein", "non", "não", "nee", "nej", "nie"];
/// English headings of columns that never identify a person.
const OTHER_HEADINGS: [&str; 4] =
    ["Marker", "Maximum grade", "Grade can be changed", "Online text"];

/// `Participant 123` in its two parts.
fn participant(cell: &str) -> Option<(&str, &str)> {
    let (word, id) = cell.split_at(cell.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    if word.is_empty() || id.is_empty() { None } else { Some((word.trim(), id)) }
}

fn id_column(table: &Table) -> usize {
    for row in 0..table.rows.len().min(TOP_ROWS) {
        for (column, cell) in table.row(row).into_iter().enumerate() {
            if cell == "Identifier"
                || participant(cell).is_some_and(|(own, _)| means_participant(own))
            {
                return column;
            }
        }
    }
    0
}

/// The rows of people. All have the same word before their number, which a title or a total has not.
fn rows_of_people(table: &Table, id_column: usize) -> Vec<usize> {
    let mut rows = Vec::new();
    for row in 1..table.rows.len() {
        if let Some((word, _)) = participant(table.cell(row, id_column)) {
            rows.push((word, row));
        }
    }
    let by_word = rows.into_iter().into_group_map();
    by_word.into_values().max_by_key(|rows| (rows.len(), rows[0])).unwrap_or_default()
}

/// The grade stands just before the maximum, which is the same for everyone. A word follows that.
fn is_before_the_maximum(table: &Table, rows: &[usize], column: usize) -> bool {
    let cells = |column: usize| rows.iter().map(move |row| table.cell(*row, column));
    cells(column).all(|cell| cell.is_empty() || number(cell).is_some())
        && cells(column + 1).all_equal_value().is_ok_and(|cell| number(cell).is_some())
        && cells(column + 2).all(|cell| !cell.is_empty() && number(cell).is_none())
}

/// In place of the maximum, Moodle lists the labels of a scale, one on each line.
fn has_scale(table: &Table, headings: &[&str], rows: &[usize]) -> bool {
    if column_called(headings, &["Maximum grade"]).is_some() {
        return false;
    }
    let lists_labels = |column: usize| {
        let mut cells = rows.iter().map(|row| table.cell(*row, column));
        let is_followed_by_a_word = !table.cell(rows[0], column + 1).is_empty();
        is_followed_by_a_word
            && cells.all_equal_value().is_ok_and(|cell| cell.contains('\n'))
            && (0..column).all(|before| !is_before_the_maximum(table, rows, before))
    };
    column_called(headings, &["Scale"]).is_some() || (0..headings.len()).any(lists_labels)
}

/// Where each thing stands.
struct Columns {
    name: Option<usize>,
    identifiers: Vec<usize>,
    status: Option<usize>,
    group: Option<usize>,
    has_group_heading: bool,
    grade: usize,
    maximum: usize,
    can_be_changed: Option<usize>,
}

fn find_columns(
    table: &Table,
    headings: &[&str],
    rows: &[usize],
    id: usize,
    wanted: Option<&str>,
) -> Result<Columns, GradebookError> {
    let all = (0..headings.len()).filter(|column| *column != id).collect_vec();
    let mut found = all.clone();
    found.retain(|column| is_same_heading(headings[*column], wanted.unwrap_or("Grade")));
    if found.is_empty() && wanted.is_none() {
        found = all.clone();
        found.retain(|column| is_before_the_maximum(table, rows, *column));
    }
    let grade = the_column(headings, &found, &all, wanted)?;

    let called = |name| column_called(headings, &[name]);
    let is_english = headings[id] == "Identifier";
    let status = column_called(headings, &STATUS);
    // The name and the identifiers come before the status, and the group after it.
    let before_grade = grade.checked_sub(1).filter(|column| *column > id + 1);
    let group_heading = called("Group").or(before_grade.filter(|own| means_group(headings[*own])));
    let group = group_heading.or(before_grade.filter(|own| !is_english && Some(*own) != status));
    let after_id = Some(id + 1).filter(|column| *column < grade && Some(*column) != status);
    let name = called("Full name").or(after_id.filter(|column| Some(*column) != group_heading));

    let mut identifiers = all;
    identifiers.retain(|column| {
        let heading = headings[*column];
        (*column < grade || ["ID number", "Email address", "Username"].contains(&heading))
            && ![name, status, group_heading].contains(&Some(*column))
            && !OTHER_HEADINGS.contains(&heading)
    });
    Ok(Columns {
        name,
        identifiers,
        status,
        group,
        has_group_heading: group_heading.is_some(),
        grade,
        maximum: called("Maximum grade").unwrap_or(grade + 1),
        can_be_changed: if is_english { called("Grade can be changed") } else { Some(grade + 2) },
    })
}

fn person(table: &Table, row: usize, id_column: usize, columns: &Columns) -> Person {
    let cell = |column: Option<usize>| column.map_or("", |column| table.cell(row, column));
    let status = cell(columns.status).to_lowercase();
    let mut person = Person {
        row,
        id: participant(table.cell(row, id_column)).unwrap_or_default().1.into(),
        name: cell(columns.name).into(),
        identifiers: Vec::new(),
        group: Some(cell(columns.group)).filter(|name| !name.is_empty()).map(String::from),
        is_locked: NO.contains(&&*cell(columns.can_be_changed).to_lowercase()),
        is_draft: DRAFT.iter().any(|word| status.starts_with(word)),
    };
    for column in &columns.identifiers {
        person.add_identifier(table.cell(row, *column));
    }
    person
}

pub fn read(table: &Table, wanted: Option<&str>) -> Result<Contents, GradebookError> {
    let id_column = id_column(table);
    let rows = rows_of_people(table, id_column);
    let has_heading = |row: &usize| !table.cell(*row, id_column).is_empty();
    let Some(heading_row) = rows.first().and_then(|first| (0..*first).rfind(has_heading)) else {
        return Err("it is neither Moodle's grading worksheet, which has a column of cells such as \
                    `Participant 123`, nor Canvas's export, which has the headings `Student` and `ID`"
            .into());
    };
    let headings = table.row(heading_row);
    if has_scale(table, &headings, &rows) {
        return Err("the assignment is graded on a scale, and Moodle would read points as its \
                    labels. Set the assignment's grade type to Point, and download the worksheet \
                    again"
            .into());
    }
    let columns = find_columns(table, &headings, &rows, id_column, wanted)?;
    Ok(Contents {
        site: Site::Moodle,
        people: rows.iter().map(|row| person(table, *row, id_column, &columns)).collect(),
        grade_column: columns.grade,
        maximum: number(table.cell(rows[0], columns.maximum)),
        has_group_heading: columns.has_group_heading,
    })
}
