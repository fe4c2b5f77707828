//! A problem sheet: its questions, what it wants for each, and the session as it is at each.

use super::student_name::{keyed_seeds, seed};
use crate::generate::exercise::is_of_usual_length;
use crate::syntax::{self, Command, Effect, Entry, Request, Version, comment_text, is_header};
use crate::term::{BindingOrder, System};
use crate::workbench::{Desk, Method, Open, Question, Rubric, Settings, Workbench, sum};
use std::ops::ControlFlow::Continue;

#[derive(Clone)]
pub struct Item {
    pub question: Question,
    pub rubric: Rubric,
    /// The comments before it.
    pub words: String,
    /// The constraints of a unification problem, as the lecturer typed them.
    pub typed: Option<String>,
    pub(in crate::workbench) desk: Desk,
    pub(in crate::workbench) settings: Settings,
}

pub struct Sheet {
    pub text: String,
    pub student: Option<String>,
    /// The version by which it was read, and the lowest that would read it so.
    pub version: Version,
    pub lowest_version: Version,
    /// The paragraphs of comments that stand apart before the first problem. The first is the title.
    pub preface: Vec<String>,
    pub items: Vec<Item>,
}

impl Item {
    pub fn binding_order(&self) -> BindingOrder {
        self.settings.binding_order()
    }

    /// If the sheet sets no order, the student's own counts.
    pub fn binding_order_for(&self, student: &Workbench) -> BindingOrder {
        self.settings.bindings.or(student.settings.bindings).unwrap_or_default()
    }

    /// The tree that is to be worked, as it starts.
    pub fn open(&self) -> Option<&Open> {
        self.desk.open.as_ref().filter(|_| self.question.has_tree())
    }
}

impl Sheet {
    /// The sheet in the file `name`. An error starts with that name and its line.
    pub fn of_file(name: &str, text: &str, student: Option<&str>) -> Result<Self, String> {
        Self::read(text, student, Version::default())
            .map_err(|(line, message)| format!("{name}:{line}: {message}"))
    }

    /// `version` is that of the session around it, for a sheet that declares none. An error has its line.
    pub fn read(
        text: &str,
        student: Option<&str>,
        version: Version,
    ) -> Result<Self, (usize, String)> {
        let declared = Version::of(text).map_err(|message| (1, message))?;
        let version = declared.unwrap_or(version);
        let mut sheet = Self {
            text: text.into(),
            student: student.map(String::from),
            version,
            lowest_version: declared.unwrap_or(Version::One),
            preface: Vec::new(),
            items: Vec::new(),
        };
        let (mut bench, mut rubric, mut words) = (Workbench::default(), None::<Rubric>, Vec::new());
        let line_of = |comment: &str| {
            syntax::lines(text).position(|line| line.trim() == comment).map_or(1, |n| n + 1)
        };
        for entry in syntax::split(text) {
            match entry {
                Entry::Blank if sheet.items.is_empty() && !words.is_empty() => {
                    sheet.preface.push(std::mem::take(&mut words).join(" "))
                }
                Entry::Blank => {}
                Entry::Comment(line) => match line.strip_prefix("%=") {
                    // A rule of `=` signs, or a heading between them, is only a comment.
                    Some(rule) if rule.is_empty() || rule.starts_with('=') => {}
                    Some(wish) => {
                        if wish.contains([',', ';']) {
                            sheet.require(Version::Two);
                        }
                        for wish in wish.split([',', ';']) {
                            let read = rubric.get_or_insert_default().read(wish);
                            read.map_err(|message| (line_of(&line), message))?
                        }
                    }
                    None if is_header(&line) => {}
                    None => words.push(comment_text(&line).to_string()),
                },
                Entry::Command(source) => {
                    let at = |message: String| (source.line, message);
                    let mut parsed = bench
                        .parse(&source.text)
                        .map_err(|refusal| at(refusal.message))?
                        .within(version);
                    let is_personal = rubric.is_some_and(|rubric| rubric.personal)
                        && parsed.command.role().effect != Effect::Declares;
                    match &mut parsed.command {
                        Command::Outside(Request::Quit) => break,
                        Command::Outside(
                            Request::Load(_) | Request::Replay(_) | Request::Sheet(_),
                        )
                        | Command::Sheet(_) => {
                            return Err(at("A sheet cannot read other files.".into()));
                        }
                        Command::Outside(_) => continue,
                        Command::Exercise { seed: own @ None, level } if is_personal => {
                            let key = rubric.and_then(|rubric| rubric.key);
                            *own = Some(sheet.seed(bench.desk.system, *level, key).map_err(at)?);
                        }
                        _ if is_personal => {
                            return Err(at("`%= personal` goes before `exercise LEVEL`, with no \
                                           seed."
                                .into()));
                        }
                        _ => {}
                    }
                    let typed = parsed.typed_constraints.take();
                    // What one student's exercise declares is not declared for the problems after it.
                    let (before, asked) =
                        (is_personal.then(|| bench.desk.clone()), bench.record.openings.len());
                    bench
                        .execute(parsed, &mut |_| Continue(()))
                        .map_err(|refusal| at(refusal.message))?;
                    // An `eval` is a question only if it is said to be.
                    let wants_answer = version >= Version::Two
                        && rubric.is_some_and(|rubric| rubric.method == Method::Answer);
                    if let Some(attempt) = bench.record.openings.get(asked).cloned()
                        && (wants_answer || !matches!(attempt.question, Question::Eval(_)))
                    {
                        let rubric = rubric.take().unwrap_or_default();
                        rubric.check(&attempt.question).map_err(at)?;
                        if !rubric.is_of_version_1(&attempt.question) {
                            sheet.require(Version::Two);
                        }
                        let words = std::mem::take(&mut words).join(" ");
                        // The marks of a `verify` would give its result away.
                        bench.follow(None);
                        sheet.items.push(Item {
                            question: attempt.question,
                            rubric,
                            words,
                            typed,
                            desk: bench.desk.clone(),
                            settings: bench.settings,
                        });
                    }
                    if let Some(desk) = before {
                        (bench.desk.signature, bench.desk.system) = (desk.signature, desk.system);
                    }
                }
            }
        }
        if rubric.is_some() {
            let last = syntax::lines(text)
                .zip(1..)
                .filter(|(line, _)| line.trim_start().starts_with("%="))
                .last();
            let said = "A `%=` line goes before its problem, and no problem follows this one.";
            return Err((last.map_or(1, |(_, n)| n), said.into()));
        }
        sheet.require(bench.log.version());
        let opened = bench.opened();
        sheet
            .items
            .retain(|item| item.open().is_none_or(|own| opened.iter().any(|open| open.is(own))));
        if sheet.items.is_empty() {
            Err((1, "The sheet opens no problem.".into()))
        } else {
            Ok(sheet)
        }
    }

    fn require(&mut self, version: Version) {
        self.lowest_version = self.lowest_version.max(version);
    }

    /// The seed of the student's exercise, if that comes next on the sheet.
    fn seed(&self, system: System, level: Option<usize>, key: Option<u64>) -> Result<u64, String> {
        let student = self.student.as_deref().unwrap_or_default();
        let Some(key) = key else { return Ok(seed(student, self.items.len() + 1)) };
        if self.items.iter().any(|item| item.rubric.key == Some(key)) {
            return Err("Another problem has this key after `personal`. Give each its own.".into());
        }
        // Until a name is given the problem is not shown, so any will do.
        let is_fair = |seed: &u64| {
            self.student.is_none() || is_of_usual_length(system, level.unwrap_or(1), *seed)
        };
        Ok(keyed_seeds(student, key).find(is_fair).unwrap_or_default())
    }

    pub fn total(&self) -> f64 {
        sum(self.items.iter().map(|item| item.rubric.points))
    }

    pub fn is_personal(&self) -> bool {
        self.items.iter().any(|item| item.rubric.personal)
    }
}
