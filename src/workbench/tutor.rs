//! Plays lessons: shows their text, sets their tasks, and reacts to what the student types.
//! Each lesson has a workbench of its own, so the student's session is as it was afterwards.

use super::{Body, Cue, Kept, Outcome, Reply, Workbench};
use crate::fixpoint::Generality;
use crate::syntax::{Command, Query, Refusal, Source};
use crate::teach::lesson::{Lesson, Part, Task};
use std::rc::Rc;

/// What the student can say besides commands.
pub const CONTROLS: [&str; 5] = ["hint", "solution", "skip", "back", "leave"];

#[derive(Clone)]
struct Place {
    lesson: usize,
    /// The next part to play. While the student has the turn, it is a task.
    part: usize,
    bench: Workbench,
}

#[derive(Clone)]
pub struct Tutor {
    lessons: Rc<[Lesson]>,
    at: Place,
    /// Where each earlier task was set.
    earlier: Vec<Place>,
    over: bool,
}

impl Tutor {
    /// Starts at lesson `first`, counted from 0.
    pub fn start(lessons: Vec<Lesson>, first: usize) -> Result<(Self, Reply), Refusal> {
        let at = Place { lesson: first, part: 0, bench: Workbench::default() };
        let mut tutor = Self { lessons: lessons.into(), at, earlier: Vec::new(), over: false };
        let controls = "At any task you can type `hint`, `solution`, `skip`, `back` or `leave`. \
                        `tutorial N` jumps to lesson N.";
        let reply = tutor.play(vec![Cue::Text(controls.into())])?;
        Ok((tutor, reply))
    }

    pub fn is_over(&self) -> bool {
        self.over
    }

    /// The number of the lesson, from 1.
    pub fn lesson(&self) -> usize {
        self.at.lesson + 1
    }

    pub fn bench(&self) -> &Workbench {
        &self.at.bench
    }

    /// Runs one of the lesson's own commands. Like `replay`, a lesson touches no file.
    fn perform(&mut self, source: &Source, cues: &mut Vec<Cue>) -> Result<(), Refusal> {
        let parsed = self.at.bench.parse(&source.text).map_err(broken(source))?;
        if !matches!(parsed.command, Command::Outside(_)) {
            let result = self.at.bench.run(&source.text).map_err(broken(source))?;
            if !matches!(parsed.command, Command::Expect(_)) {
                cues.extend([Cue::Command(source.text.trim().into()), Cue::Result(result.into())]);
            }
        }
        Ok(())
    }

    /// Plays on to the next task, or to the end of the last lesson.
    fn play(&mut self, mut cues: Vec<Cue>) -> Outcome {
        let lessons = self.lessons.clone();
        while let Some(lesson) = lessons.get(self.at.lesson) {
            if self.at.part == 0 {
                let place = if lessons.len() > 1 {
                    format!("Lesson {} of {}: ", self.lesson(), lessons.len())
                } else {
                    String::new()
                };
                cues.push(Cue::Title(format!("{place}{}", lesson.title)));
            }
            for part in &lesson.parts[self.at.part..] {
                match part {
                    Part::Paragraph(text) => cues.push(Cue::Text(text.clone())),
                    Part::Shown(source) => self.perform(source, &mut cues)?,
                    Part::Task(task) => return Ok(asking(cues, task)),
                }
                self.at.part += 1;
            }
            self.at = Place { lesson: self.at.lesson + 1, part: 0, bench: Workbench::default() };
        }
        self.over = true;
        cues.push(Cue::Title(
            "That is the end. You are back in your own session, and `exercise` has problems for \
             practice."
                .into(),
        ));
        Ok(Reply::new(Body::Lesson(cues)))
    }

    /// Reacts to one command of the student's. If it is refused, nothing changes.
    pub fn respond(&mut self, text: &str) -> Outcome {
        let mut next = self.clone();
        let reply = next.react(text)?;
        *self = next;
        Ok(reply)
    }

    fn react(&mut self, text: &str) -> Outcome {
        let lessons = self.lessons.clone();
        let Part::Task(task) = &lessons[self.at.lesson].parts[self.at.part] else {
            return self.play(Vec::new());
        };
        let word = text.trim().to_lowercase();
        if word == "leave" {
            self.over = true;
            let way_back = match lessons.len() {
                1 => String::new(),
                _ => format!(" `tutorial {}` takes this lesson up again.", self.lesson()),
            };
            return Ok(Reply::text(format!("You are back in your own session.{way_back}")));
        }
        let solution = self.at.bench.parse(&task.solution.text).map_err(broken(&task.solution))?;
        let mut cues = Vec::new();
        match word.as_str() {
            "hint" if !matches!(solution.command, Command::Hint) => {
                return Ok(Reply::text(if task.hint.is_empty() {
                    "This task has no hint. `solution` shows what to type."
                } else {
                    &task.hint
                }));
            }
            "solution" => {
                return Ok(Reply::text(format!(
                    "Type `{}`, or `skip` to have it done for you.",
                    task.solution.text.trim()
                )));
            }
            "back" => {
                let start_of_previous = self.at.lesson.checked_sub(1).map(|lesson| Place {
                    lesson,
                    part: 0,
                    bench: Workbench::default(),
                });
                self.at = self
                    .earlier
                    .pop()
                    .or(start_of_previous)
                    .ok_or("This is the first task. `leave` ends the lesson.")?;
                if self.at.bench.open().is_some() {
                    cues.push(Cue::Result(self.at.bench.clone().run("show")?.into()));
                }
                return self.play(cues);
            }
            "skip" => {
                self.earlier.push(self.at.clone());
                self.perform(&task.solution, &mut cues)?;
            }
            _ => {
                let mut tried = self.at.bench.clone();
                let typed = tried.parse(text)?.command;
                if matches!(typed, Command::Outside(_)) {
                    return Err("Files are out of reach in a lesson. `leave` returns to your own \
                                session."
                        .into());
                }
                let result = tried.run(text)?;
                let mut expected = self.at.bench.clone();
                let wanted = expected.run(&task.solution.text).map_err(broken(&task.solution))?;
                if !does_the_task((&tried, &result), (&expected, &wanted), &solution.command) {
                    let remark = match (&typed, &solution.command) {
                        (Command::Ask(one), Command::Ask(other))
                            if std::mem::discriminant(one) == std::mem::discriminant(other) =>
                        {
                            Some("That is not yet what the task asks for. `hint` helps.")
                        }
                        (Command::Ask(_) | Command::Hint, _) => None,
                        (Command::Step(_) | Command::Run { .. }, _) => {
                            Some("That was nomstep's move, not yours, so it has been taken back.")
                        }
                        _ => Some(
                            "That is legal, but it is not what the task asks for, so it has been \
                             taken back.",
                        ),
                    };
                    cues.push(Cue::Result(result.into()));
                    cues.extend(remark.map(|remark| Cue::Text(remark.into())));
                    return Ok(asking(cues, task));
                }
                self.earlier.push(self.at.clone());
                self.at.bench = tried;
                cues.push(Cue::Result(result.into()));
            }
        }
        self.at.part += 1;
        self.play(cues)
    }
}

/// Blames the lesson, and not the student, for a command of its own that is refused.
fn broken(source: &Source) -> impl Fn(Refusal) -> String {
    let line = source.line;
    move |refusal| {
        format!("Line {line} of this lesson is refused: {refusal} `leave` ends the lesson.")
    }
}

fn asking(mut cues: Vec<Cue>, task: &Task) -> Reply {
    cues.push(Cue::Question(task.question.clone()));
    Reply::new(Body::Lesson(cues))
}

/// Whether the student's command did what the lesson's does, however it was spelled.
fn does_the_task(
    student: (&Workbench, &Kept),
    lesson: (&Workbench, &Kept),
    wanted: &Command,
) -> bool {
    // The log has each command in full and in plain notation.
    let last = |bench: &Workbench| {
        let line =
            bench.log.lines_from(bench.log.len().saturating_sub(1)).next().unwrap_or_default();
        line.split(['%', ':']).next().unwrap_or_default().trim().to_string()
    };
    let (typed, expected) = (last(student.0), last(lesson.0));
    let verdict = |kept: &Kept| match &kept.reply.body {
        Body::Verdict(_, generality) => {
            Some(generality.as_ref().map(|g| matches!(g, Generality::Most { .. })))
        }
        _ => None,
    };
    let trees = student.0.open().zip(lesson.0.open()).map(|(one, other)| (&one.tree, &other.tree));
    match wanted {
        Command::Apply(_) => typed.replacen("claim", "apply", 1) == expected,
        Command::Open(..) => trees
            .is_some_and(|(one, other)| one.size() == 1 && one.problem().is_same(other.problem())),
        Command::Goto(_) | Command::Next | Command::Up => trees
            .is_some_and(|(one, other)| (one.cursor, one.size()) == (other.cursor, other.size())),
        Command::Ask(Query::Verify(_)) => verdict(student.1) == verdict(lesson.1),
        Command::Ask(Query::Prove(..)) => typed == expected,
        Command::Ask(Query::Dioph(_) | Query::Why(_)) => {
            typed.split(' ').next() == expected.split(' ').next()
        }
        _ => typed.eq_ignore_ascii_case(&expected),
    }
}
