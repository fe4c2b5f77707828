//! Checks a sheet or a lesson before it goes out: what each problem asks, and anything suspect.

use super::lesson::{Lesson, Part, Task};
use crate::halt;
use crate::syntax::{self, Command, Effect, Entry, Query, Version, comment_text};
use crate::tree::Finding;
use crate::words::{clip, count};
use crate::workbench::assignment::model::{MODEL_MOVES, Model};
use crate::workbench::{Body, Item, Method, Question, Rubric, Sheet, Workbench, sum};
use itertools::Itertools;

/// Whose personal exercises are looked at.
const STUDENT: &str = "1";
/// The most words of an answer in a comment, and the effort of comparing it with the right one.
const ANSWER_WORDS: usize = 40;
const EFFORT: u64 = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Lesson,
    Sheet,
    Session,
}

impl FileKind {
    /// A lesson has tasks or hints, and a sheet has rubrics but opens no other sheet.
    pub fn of(text: &str) -> Self {
        let has = |start| syntax::lines(text).any(|line| line.trim_start().starts_with(start));
        if has("%?") || (has("%!") && has("%=")) {
            Self::Lesson
        } else if has("%=") && !has("sheet ") {
            Self::Sheet
        } else {
            Self::Session
        }
    }
}

/// A problem of a sheet or a task of a lesson. Notation stands in backquotes.
#[derive(Default)]
pub struct Overview {
    pub line: usize,
    /// The paragraphs before it.
    pub text: Vec<String>,
    pub question: String,
    pub rubric: Option<Rubric>,
    /// As the student would type it.
    pub answer: String,
    pub moves: Option<usize>,
}

#[derive(Default)]
pub struct Lint {
    pub is_lesson: bool,
    pub title: String,
    pub problems: Vec<Overview>,
    /// What is suspect, each with its line.
    pub findings: Vec<(usize, String)>,
    /// Whether one of those keeps it from being opened at all.
    pub is_broken: bool,
}

/// Whether `line` has a comment whose last words are the bindings that solve `item`, in any spelling.
fn ends_in_the_answer(line: &str, item: &Item, model: &Model) -> bool {
    let Some((_, comment)) = line.split_once('%') else { return false };
    let comment = comment.replace(['`', '$'], "");
    let words = comment.trim_end_matches(['.', ' ']).split_whitespace().collect_vec();
    let bench = item.bench();
    for start in words.len().saturating_sub(ANSWER_WORDS)..words.len() {
        let ending = words[start..].join(" ");
        if ending.contains(['=', '/', '↦'])
            && let Ok(parsed) = bench.parse(&format!("answer {ending}"))
            && let Command::Ask(Query::Answer(written)) = parsed.command
            && halt::within(EFFORT, || item.question.is_same_answer(&written, &model.answers))
                == Some(true)
        {
            return true;
        }
    }
    false
}

/// Why the points of a problem may not mean what the lecturer thinks.
fn doubt_about(item: &Item, model: &Model) -> Option<String> {
    if let Question::Problem(problem, ..) = &item.question
        && problem.names.vars.is_empty()
        && let Some(misreading) = syntax::lower_case_variables(problem)
    {
        return Some(misreading);
    }
    let is_by_moves = matches!(item.rubric.method, Method::Hand | Method::Claim);
    let worked = model.worked.as_ref().map(|open| &open.tree);
    let doubt = match worked {
        _ if item.rubric.points == 0.0 => return None,
        None if item.rubric.method == Method::Any => {
            "Typing this command earns its points. To ask for its result, write `%= answer`."
        }
        _ if item.rubric.method != Method::Answer
            && item.open().is_some_and(|open| open.has_ended()) =>
        {
            "No rule fits this problem, so it earns its points on opening. To ask for its result, \
             write `%= answer`."
        }
        Some(tree) if is_by_moves && !tree.has_ended() => {
            return Some(format!(
                "The default moves do not finish this problem in {MODEL_MOVES} moves."
            ));
        }
        Some(tree) if item.rubric.method == Method::Answer => {
            let is_decided = || tree.assess(&model.answers, &|_| true).complete.is_some();
            if model.is_complete && is_decided() {
                return None;
            }
            "This problem has too many answers, or their search meets a bound. So an answer that \
             misses some may get the points, and a right one that is not found gets none."
        }
        _ => return None,
    };
    Some(doubt.into())
}

impl Lint {
    pub fn of(text: &str) -> Self {
        let mut lint =
            Self { is_lesson: FileKind::of(text) == FileKind::Lesson, ..Self::default() };
        let read = if lint.is_lesson { lint.read_lesson(text) } else { lint.read_sheet(text) };
        if let Err(error) = read {
            lint.is_broken = true;
            lint.findings.push(error);
        }
        lint.read_comments(text);
        lint.findings.sort();
        lint.findings.dedup_by_key(|(line, _)| *line);
        lint
    }

    fn find(&mut self, line: usize, message: impl Into<String>) {
        self.findings.push((line, message.into()));
    }

    /// Finds the comments that look like instructions to nomstep, and are none.
    fn read_comments(&mut self, text: &str) {
        let version = Version::of(text).unwrap_or_default().unwrap_or_default();
        for (line, n) in syntax::lines(text).zip(1..) {
            let Some((before, comment)) = line.split_once('%') else { continue };
            let rubric = comment.trim_start().trim_start_matches('=');
            let mut read = Rubric::default();
            let parts = rubric.split([',', ';']).try_for_each(|part| read.read(part));
            let is_a_rubric = parts.is_ok() && !rubric.trim().is_empty();
            let is_marked = comment.starts_with('=');
            if !before.trim().is_empty() {
                if is_a_rubric && is_marked {
                    self.find(n, "A `%=` after a command is ignored. Put it on the line before.");
                }
            } else if is_a_rubric
                && !is_marked
                && (comment.contains('=') || rubric.split_whitespace().count() > 1)
            {
                self.find(
                    n,
                    format!("This is only a comment. Did you mean `%= {}`?", rubric.trim()),
                );
            } else if self.is_lesson && is_marked && !comment.starts_with("==") {
                let is_a_method =
                    is_a_rubric && read.method != Method::Any && !rubric.contains([',', ';']);
                if !is_a_method || version == Version::One {
                    self.find(n, "This line is shown to the student. A lesson takes `%= answer`, `%= by hand` or `%= by claim`, unless its first line says version 1.");
                }
            } else if comment.starts_with(' ') && comment_text(line).starts_with(['?', '!']) {
                self.find(n, "This is only a comment. A task starts with `%?` and a hint with `%!`, with no space.");
            }
        }
    }

    fn read_sheet(&mut self, text: &str) -> Result<(), (usize, String)> {
        let sheet = Sheet::read(text, Some(STUDENT), Version::default())?;
        self.title = sheet.preface.first().cloned().unwrap_or_default();
        for (place, item) in sheet.items.iter().enumerate() {
            let model = item.model();
            self.findings.extend(doubt_about(item, &model).map(|doubt| (item.line, doubt)));
            let before = sheet.items[..place].last().map_or(0, |own| own.line);
            let after = sheet.items.get(place + 1).map_or(usize::MAX, |own| own.line);
            for (line, n) in syntax::lines(text).zip(1..after).skip(before) {
                if item.rubric.points > 0.0 && ends_in_the_answer(line, item, &model) {
                    self.find(n, format!("Students can read this comment, and it gives the answer to problem {}.", place + 1));
                }
            }
            if let Some(twin) =
                sheet.items[..place].iter().find(|own| own.question.is(&item.question))
            {
                self.find(
                    item.line,
                    format!(
                        "This is the problem of line {} again, so the work on one counts for both.",
                        twin.line
                    ),
                );
            }
            let preface = sheet.preface.iter().skip(1).filter(|_| place == 0);
            self.problems.push(Overview {
                line: item.line,
                text: preface.chain([&item.words]).filter(|own| !own.is_empty()).cloned().collect(),
                question: item.question.in_words(item.binding_order()),
                rubric: Some(item.rubric),
                answer: clip(&Finding::all_written(&model.answers, item.binding_order()), 600),
                moves: model.moves(),
            });
        }
        self.find_stray_commands(&sheet);
        Ok(())
    }

    /// Students can read the text of a sheet, so it must hold none of the lecturer's own work.
    fn find_stray_commands(&mut self, sheet: &Sheet) {
        for entry in syntax::split(&sheet.text) {
            let Entry::Command(source) = entry else { continue };
            let Some(item) = sheet.items.iter().rfind(|item| item.line <= source.line) else {
                if syntax::catalog::named_in(&source.text).is_some_and(|spec| spec.name == "eval") {
                    self.find(source.line, UNASKED);
                }
                continue;
            };
            let Ok(parsed) = item.bench().parse(&source.text) else { continue };
            let gives_away = parsed.command.role().effect == Effect::Grows
                || matches!(parsed.command, Command::Ask(Query::Answer(_)) | Command::Expect(_));
            if gives_away && item.rubric.points > 0.0 {
                self.find(
                    source.line,
                    "Students can read this line, and it shows work on the problem before it.",
                );
            } else if matches!(parsed.command, Command::Ask(Query::Eval(_)))
                && item.line != source.line
            {
                self.find(source.line, UNASKED);
            }
        }
    }

    fn read_lesson(&mut self, text: &str) -> Result<(), (usize, String)> {
        let lesson = Lesson::read(text).map_err(|message| (1, message))?;
        self.title = lesson.title;
        let mut bench = Workbench::default();
        let mut paragraphs = Vec::new();
        for part in lesson.parts {
            let (source, task) = match &part {
                Part::Paragraph(text) => {
                    paragraphs.push(text.clone());
                    continue;
                }
                Part::Shown(source) => (source, None),
                Part::Task(task) => (&task.solution, Some(task)),
            };
            let refused = |refusal: syntax::Refusal| (source.line, refusal.message);
            let parsed = bench.parse(&source.text).map_err(refused)?.within(lesson.version);
            let command = parsed.command.clone();
            let overview = task.map(|task| overview_of(task, &command, &bench));
            self.problems.extend(
                overview.map(|own| Overview { text: std::mem::take(&mut paragraphs), ..own }),
            );
            if matches!(command, Command::Outside(_))
                || task.is_some_and(|task| task.drill(&command).is_some())
            {
                continue;
            }
            let before = bench.open().map_or(0, |open| open.tree.steps().count());
            let reply = bench.keep(parsed).map_err(refused)?.reply;
            if matches!(&reply.body, Body::Answered(found) if found.is_refuted()) && task.is_some()
            {
                self.find(source.line, "The lesson's own answer is not right.");
            }
            if let (Some(last), Some(open), Some(_)) =
                (self.problems.last_mut(), bench.open(), task)
                && command.role().effect == Effect::Grows
            {
                last.moves = Some(open.tree.steps().count().saturating_sub(before));
            }
        }
        let last_command = syntax::split(text)
            .filter_map(|entry| if let Entry::Command(own) = entry { Some(own.line) } else { None })
            .last();
        let mut late = syntax::lines(text).zip(1..).skip(last_command.unwrap_or(0));
        if let Some((_, n)) = late.find(|(line, _)| line.trim_start().starts_with("%?")) {
            self.find(n, "No command follows this task, so it is never asked.");
        }
        Ok(())
    }

    /// "7 problems, 11 points"
    pub fn extent(&self) -> String {
        if self.is_lesson {
            return count(self.problems.len(), "task");
        }
        let total = sum(self.problems.iter().filter_map(|own| own.rubric).map(|own| own.points));
        format!(
            "{}, {total} point{}",
            count(self.problems.len(), "problem"),
            if total == 1.0 { "" } else { "s" }
        )
    }
}

const UNASKED: &str =
    "This `eval` is no question. To ask for its result, write `%= answer` before it.";

/// `bench` is the lesson's session before the task.
fn overview_of(task: &Task, command: &Command, bench: &Workbench) -> Overview {
    let order = bench.settings.binding_order();
    let posed = bench.question_of(command).filter(|_| task.method == Method::Answer);
    let (about, answer) = match (task.drill(command), posed) {
        (Some(topic), _) => {
            (format!("A check, with problems from `exercise {}`.", topic.name()), String::new())
        }
        (_, Some(question)) => (question.in_words(order), question.result().written(order)),
        _ => {
            let problem = bench.open().map(|open| format!("`{}`", open.title()));
            (problem.unwrap_or_default(), task.solution.text.trim().into())
        }
    };
    let question = format!("{} {about}", task.question).trim().into();
    Overview { line: task.solution.line, question, answer, ..Overview::default() }
}
