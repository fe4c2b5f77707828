//! An assignment: a sheet's questions and their rubrics, what a student may do on each, and the
//! marks that their work earns.
//!
//! A hand-in gets its marks in three steps:
//!
//! 1. submission.rs runs it as a script. While it runs, record.rs notes each problem that is opened,
//!    and the first thing that happens to its result.
//! 2. grade.rs finds the work on each question of the sheet (question.rs says when two are the
//!    same), and gives it a `Standing` by the question's rubric.
//! 3. part_marks.rs counts the share of work that is right as far as it goes.
//!
//! The marks on the screen come from the same steps 2 and 3, on the live session.

mod allowed;
mod current;
pub mod grade;
mod hiding;
pub mod model;
pub mod part_marks;
mod question;
pub mod record;
mod rubric;
mod same_answer;
pub mod same_problem;
mod sheet;
mod sheet_reader;
mod short_questions;
mod statement;
mod student_name;
pub mod submission;
pub mod wrong_steps;

pub use question::Question;
pub use rubric::{Method, Rubric, sum};
pub use sheet::{Item, Sheet};
pub use statement::Phrase;
pub use student_name::{name_key, name_words};
