//! Marks a class on the page, as `nomstep check` does.

use crate::decode;
use crate::grading::{Gradebook, HandedIn, MAX_SUBMISSION, Marker, Sheets, archive};
use crate::halt::{self, Halt, Progress, Watch};
use crate::render::scores;
use crate::workbench::assignment::submission::{self, Submission};
use serde::Deserialize;
use serde_json::{Value, json};
use std::rc::Rc;

/// A page has no clock to stop one hand-in by, so it counts the work.
const TICKS: u64 = 30_000_000;

/// Bytes go between the page and the engine as a text with one character for each.
#[derive(Deserialize)]
pub struct File {
    pub name: String,
    bytes: String,
}

#[derive(Deserialize)]
pub struct Files {
    sheet: File,
    zip: File,
    gradebook: Option<File>,
    column: Option<String>,
}

fn as_text(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

impl File {
    fn bytes(&self) -> Vec<u8> {
        self.bytes.chars().map(|c| c as u8).collect()
    }

    pub fn text(&self) -> Result<String, String> {
        decode::session(&self.name, &self.bytes(), MAX_SUBMISSION)
    }
}

struct LastTick(u64);

impl Watch for LastTick {
    fn poll(&self, _: Progress) -> Option<Halt> {
        if halt::ticks() > self.0 { Some(Halt::Limit("work for one submission")) } else { None }
    }
}

fn replay(text: &str) -> Submission {
    let limit = Rc::new(LastTick(halt::ticks() + TICKS));
    let replayed = halt::watched(limit.clone(), || {
        submission::replay(text, &|| limit.poll(Progress::default()))
    });
    replayed.unwrap_or_else(Submission::stopped)
}

fn marked(Files { sheet, zip, gradebook, column }: &Files) -> Result<Value, String> {
    let sheets = Sheets::read(&sheet.name, &sheet.text()?)?;
    let read = |file: &File| Gradebook::read(&file.name, &file.bytes(), column.as_deref());
    let gradebook = gradebook.as_ref().map(read).transpose()?;
    let gradebook = gradebook.as_ref();
    let papers = archive::papers(&zip.name, zip.bytes())?;
    let handed_in = HandedIn::of_class(papers, gradebook);
    if handed_in.hand_ins.is_empty() {
        return Err(format!("`{}` holds no submission.", zip.name));
    }
    let class = Marker { sheets: &sheets, gradebook, replay: &replay }.mark(&handed_in)?;
    let total = sheets.common.total();
    let filled = gradebook.map(|own| own.fill(&handed_in.hand_ins, &class.scores, total));
    let mut warnings = class.warnings.clone();
    warnings.extend(filled.iter().flat_map(|own| own.warnings.clone()));
    for score in &class.scores {
        warnings.extend(score.faults.iter().map(|fault| format!("{}, {fault}", score.student)));
    }
    Ok(json!({
        "rows": scores::records(&class.scores),
        "advice": class.scores.iter().map(|score| score.feedback()).collect::<Value>(),
        "total": total,
        "warnings": warnings,
        "scores": as_text(&scores::csv(&class.scores)),
        "filled": filled.map(|own| as_text(&own.bytes)),
        "feedback": as_text(&class.feedback_zip(&handed_in)?),
    }))
}

pub fn mark(files: &Files) -> Value {
    let marked = halt::catch(|| marked(files))
        .unwrap_or_else(|halt| Err(format!("The marking stopped: {halt}.")));
    marked.unwrap_or_else(|why| json!({"refusal": why}))
}
