//! Marks a class on the page, as `nomstep check` does.

use super::blocks::Setter;
use super::protocol::{
    ClassFiles, ClassMarks, ClassSummary, Count, File, MarkingRefusal, ProblemSummary, Response,
};
use crate::decode;
use crate::grading::{Gradebook, HandedIn, MAX_SUBMISSION, Marker, Sheets, archive};
use crate::halt::{self, Halt, Progress, Watch};
use crate::render::markup::Text;
use crate::render::scores;
use crate::render::summary::Summary;
use crate::workbench::Workbench;
use crate::workbench::assignment::submission::{self, Submission};
use std::rc::Rc;

/// A page has no clock to stop one hand-in by, so it counts the work.
const TICKS: u64 = 30_000_000;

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

impl From<String> for MarkingRefusal {
    fn from(refusal: String) -> Self {
        Self { refusal, columns: Vec::new() }
    }
}

fn read_gradebook(files: &ClassFiles) -> Result<Option<Gradebook>, MarkingRefusal> {
    let Some(file) = &files.gradebook else { return Ok(None) };
    match Gradebook::read(&file.name, &file.bytes(), files.column.as_deref()) {
        Ok(gradebook) => Ok(Some(gradebook)),
        Err(error) => Err(MarkingRefusal { refusal: error.message, columns: error.columns }),
    }
}

fn summary(summary: &Summary, setter: &Setter) -> ClassSummary {
    let set = |sentence: &str| setter.inert(&Text::prose(sentence));
    let count = |(is_mistake, what, students): (bool, String, usize)| Count {
        what: set(&what),
        students,
        is_mistake,
    };
    let mut problems = Vec::new();
    for problem in &summary.problems {
        problems.push(ProblemSummary {
            question: set(&problem.question),
            mean: problem.mean,
            most: problem.most,
            counts: problem.findings().into_iter().map(count).collect(),
        });
    }
    let commonest = summary.commonest_mistakes().into_iter();
    ClassSummary {
        students: summary.students,
        mean: summary.mean,
        most: summary.most,
        spread: summary
            .spread
            .iter()
            .enumerate()
            .map(|(bar, (_, students))| (summary.range(bar), *students))
            .collect(),
        commonest: commonest.map(|(what, students)| count((true, what, students))).collect(),
        problems,
        absent: summary.absent.clone(),
    }
}

fn marks_of(files: &ClassFiles) -> Result<ClassMarks, MarkingRefusal> {
    let sheets = Sheets::read(&files.sheet.name, &files.sheet.text()?)?;
    let gradebook = read_gradebook(files)?;
    let gradebook = gradebook.as_ref();
    let papers = archive::papers(&files.zip.name, files.zip.bytes())?;
    let handed_in = HandedIn::of_class(papers, gradebook);
    if handed_in.hand_ins.is_empty() {
        return Err(format!("`{}` holds no submission.", files.zip.name).into());
    }
    let class = Marker { sheets: &sheets, gradebook, replay: &replay }.mark(&handed_in)?;
    let total = sheets.common.total();

    let mut warnings = class.warnings.clone();
    let mut filled = None;
    if let Some(gradebook) = gradebook {
        let result = gradebook.fill(&handed_in.hand_ins, &class.scores, total);
        warnings.extend(result.warnings);
        filled = Some(as_text(&result.bytes));
    }
    for score in &class.scores {
        warnings.extend(score.faults.iter().map(|fault| format!("{}, {fault}", score.student)));
    }
    let absent = gradebook.map(|own| own.absent(&handed_in.hand_ins, &class.scores));
    let bench = Workbench::default();
    let setter = Setter(&bench);
    Ok(ClassMarks {
        rows: scores::records(&class.scores),
        advice: class
            .scores
            .iter()
            .map(|score| setter.blocks(&score.feedback_in_brief()))
            .collect(),
        summary: summary(
            &Summary::new(&sheets.common, &class.scores, absent.unwrap_or_default()),
            &setter,
        ),
        total,
        warnings,
        scores: as_text(&scores::csv(&class.scores)),
        filled,
        feedback: as_text(&class.feedback_zip(&handed_in)?),
    })
}

pub fn mark(files: &ClassFiles) -> Response {
    match halt::catch(|| marks_of(files)) {
        Ok(Ok(marks)) => Response::Marks(marks.into()),
        Ok(Err(refusal)) => Response::Refusal(refusal),
        Err(halt) => Response::Refusal(format!("The marking stopped: {halt}.").into()),
    }
}
