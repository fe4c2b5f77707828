//! Plays lessons: shows their text, sets their tasks, and reacts to what the student types.
//! Each lesson has a workbench of its own, so the student's session is as it was afterwards.

use super::course;
use super::lesson::{Lesson, Part, Task};
use super::task::{self, Trial, Verdict};
use crate::syntax::{Command, Parsed, Query, Refusal, Source};
use crate::workbench::{Body, Cue, Method, Outcome, Reply, Workbench};
use std::rc::Rc;

/// What the student can say besides commands.
pub const CONTROLS: [&str; 5] = ["hint", "solution", "skip", "back", "leave"];

#[derive(Clone, Default)]
struct Place {
    lesson: usize,
    /// The next part to play. While the student has the turn it is a task, or past the last part.
    part: usize,
    /// The session when that part is reached.
    bench: Workbench,
    /// Whether the student has done any task of this lesson, and not only skipped them.
    has_worked: bool,
}

#[derive(Clone)]
pub struct Tutor {
    lessons: Rc<[Lesson]>,
    at: Place,
    /// The session with the moves that the student has made toward the task.
    work: Workbench,
    /// Where each earlier task was set.
    earlier: Vec<Place>,
    /// Whether a person is reading along, who needs a pause between lessons.
    attended: bool,
    /// Whether the lesson has only been offered so far.
    is_waiting: bool,
    over: bool,
    /// The names of the lessons that have been worked to their ends.
    pub finished: Vec<String>,
}

impl Tutor {
    /// Waits for Enter before a lesson, counted from 0.
    pub fn waiting(lessons: Vec<Lesson>, lesson: usize) -> Self {
        Self {
            lessons: lessons.into(),
            at: Place { lesson, ..Place::default() },
            work: Workbench::default(),
            earlier: Vec::new(),
            attended: true,
            is_waiting: true,
            over: false,
            finished: Vec::new(),
        }
    }

    /// Starts at a lesson and a part of it, both counted from 0. The parts before it are run unseen.
    pub fn start(
        lessons: Vec<Lesson>,
        (lesson, part): (usize, usize),
        attended: bool,
    ) -> Result<(Self, Reply), Refusal> {
        let mut tutor = Self { attended, is_waiting: false, ..Self::waiting(lessons, lesson) };
        let lessons = tutor.lessons.clone();
        tutor.at.has_worked = part > 0;
        for done in lessons.get(lesson).into_iter().flat_map(|lesson| &lesson.parts).take(part) {
            if let Part::Shown(source) | Part::Task(Task { solution: source, .. }) = done {
                tutor.earlier.extend(matches!(done, Part::Task(_)).then(|| tutor.at.clone()));
                tutor.perform(source, &mut Vec::new())?;
            }
            tutor.at.part += 1;
        }
        let controls = "At any task you can type `hint`, `solution`, `skip`, `back` or `leave`. \
                        `tutorial list` names the lessons.";
        let mut cues = vec![Cue::Text(controls.into())];
        if part > 0 {
            cues.push(tutor.title());
        }
        cues.extend(node(&tutor.at.bench));
        let reply = tutor.play(cues)?;
        Ok((tutor, reply))
    }

    pub fn is_over(&self) -> bool {
        self.over
    }

    /// Whether it waits for Enter, between two lessons.
    pub fn is_paused(&self) -> bool {
        self.task().is_none()
    }

    /// The lesson and its part, from 0, as [`Tutor::start`] takes them.
    pub fn place(&self) -> (usize, usize) {
        (self.at.lesson, self.at.part)
    }

    pub fn bench(&self) -> &Workbench {
        &self.work
    }

    pub fn lesson(&self) -> Option<&Lesson> {
        self.lessons.get(self.at.lesson)
    }

    pub fn task(&self) -> Option<&Task> {
        match self.lesson()?.parts.get(self.at.part)? {
            Part::Task(task) if !self.is_waiting => Some(task),
            _ => None,
        }
    }

    fn title(&self) -> Cue {
        Cue::Title(match self.lesson() {
            Some(lesson) if self.lessons.len() > 1 => {
                format!("Lesson {}: {}", lesson.name, lesson.title)
            }
            Some(lesson) => lesson.title.clone(),
            None => String::new(),
        })
    }

    /// The place of the lesson that Enter goes on to.
    fn upcoming(&self) -> usize {
        self.at.lesson + usize::from(self.is_paused() && !self.is_waiting)
    }

    /// What is said between two lessons.
    fn pause(&self) -> String {
        let (Some(done), Some(next)) = (self.lesson(), self.lessons.get(self.upcoming())) else {
            return String::new();
        };
        if self.is_waiting {
            return format!("Press Enter for lesson {}.", next.name);
        }
        if done.chapter == next.chapter {
            return format!("That ends lesson {}. Press Enter for the next.", done.name);
        }
        let optional = if next.chapter == course::MAIN { "" } else { "the optional chapter on " };
        format!(
            "That ends {}. Press Enter for {optional}{}, or type `leave`.",
            done.chapter, next.chapter
        )
    }

    /// Reads a command, the lesson's or the student's, by the lesson's version of the format.
    fn parse(&self, bench: &Workbench, text: &str) -> Result<Parsed, Refusal> {
        let version = self.lessons.get(self.at.lesson).map(|lesson| lesson.version);
        Ok(bench.parse(text)?.within(version.unwrap_or_default()))
    }

    /// Runs one of the lesson's own commands. Like `replay`, a lesson touches no file.
    fn perform(&mut self, source: &Source, cues: &mut Vec<Cue>) -> Result<(), Refusal> {
        let parsed = self.parse(&self.at.bench, &source.text).map_err(broken(source))?;
        let is_shown = !matches!(parsed.command, Command::Expect(_));
        if !matches!(parsed.command, Command::Outside(_)) {
            let result = self.at.bench.keep(parsed).map_err(broken(source))?;
            cues.extend(
                [Cue::Command(source.text.trim().into()), Cue::Result(result.into())]
                    .into_iter()
                    .filter(|_| is_shown),
            );
        }
        Ok(())
    }

    /// Plays on to the next task, to a pause, or to the end of the last lesson.
    fn play(&mut self, mut cues: Vec<Cue>) -> Outcome {
        let lessons = self.lessons.clone();
        self.is_waiting = false;
        while let Some(lesson) = lessons.get(self.at.lesson) {
            if self.at.part == 0 {
                cues.push(self.title());
            }
            for part in &lesson.parts[self.at.part..] {
                match part {
                    Part::Paragraph(text) => cues.push(Cue::Text(text.clone())),
                    Part::Shown(source) => self.perform(source, &mut cues)?,
                    Part::Task(_) => break,
                }
                self.at.part += 1;
            }
            self.prepare();
            if self.is_paused() && self.at.has_worked {
                self.finished.push(lesson.name.clone());
            }
            if !self.is_paused() || (self.attended && self.at.lesson + 1 < lessons.len()) {
                return Ok(self.asking(cues));
            }
            self.at = Place { lesson: self.at.lesson + 1, ..Place::default() };
        }
        self.over = true;
        cues.push(Cue::Title(
            "That is the end. You are back in your own session, and `exercise` has problems for \
             practice."
                .into(),
        ));
        Ok(Reply::new(Body::Lesson(cues)))
    }

    /// Gives the student a session for the task, which holds back what the task asks for.
    fn prepare(&mut self) {
        self.work = self.at.bench.clone();
        let Some(task) = self.task() else { return };
        let Ok(Parsed { command, .. }) = self.parse(&self.work, &task.solution.text) else {
            return;
        };
        let method = match (task.method, &command) {
            (Method::Any, Command::Apply(_)) => Method::Hand,
            (Method::Any, Command::Claim(..)) => Method::Claim,
            (Method::Any, Command::Ask(Query::Answer(_))) => Method::Answer,
            (method, _) => method,
        };
        if let Some(question) = self.work.question_of(&command).filter(|_| method == Method::Answer)
        {
            self.work.pose(question);
        }
        self.work.set_task(method);
    }

    /// What the student is asked, unless a lesson has just ended.
    pub fn question(&self) -> Option<String> {
        let task = self.task()?;
        Some(match task.method {
            Method::Answer => {
                format!("{} {}", task.question, self.work.how_to_answer()).trim().into()
            }
            _ => task.question.clone(),
        })
    }

    /// For a task that asks what a permutation makes of a term: the `prove` up to its `=`.
    pub fn start_of_answer(&self) -> Option<String> {
        let task = self.task().filter(|task| task.method == Method::Any)?;
        let Command::Ask(Query::Prove(judgement)) =
            self.parse(&self.work, &task.solution.text).ok()?.command
        else {
            return None;
        };
        let (left, _) =
            judgement.typed.split_once('=').filter(|_| judgement.unevaluated == [true, false])?;
        Some(format!("prove {left}= "))
    }

    /// The cues, and then what the student is asked to do.
    pub fn asking(&self, mut cues: Vec<Cue>) -> Reply {
        for cue in &mut cues {
            if let Cue::Result(kept) = cue {
                self.work.conceal(&mut kept.reply);
            }
        }
        cues.push(match self.question() {
            Some(question) => Cue::Question(question),
            None => Cue::Title(self.pause()),
        });
        Reply::new(Body::Lesson(cues))
    }

    /// Reacts to one line of the student's. If it is refused, nothing changes.
    pub fn respond(&mut self, text: &str) -> Outcome {
        let mut next = self.clone();
        let reply = crate::halt::catch(|| next.react(text)).map_err(Refusal::halted)??;
        *self = next;
        Ok(reply)
    }

    fn react(&mut self, text: &str) -> Outcome {
        let task = self.task().cloned();
        let is_hint = |task: &Task| {
            self.at
                .bench
                .parse(&task.solution.text)
                .is_ok_and(|own| matches!(own.command, Command::Hint))
        };
        match (text.trim().trim_end_matches('.').to_lowercase().as_str(), &task) {
            ("leave", _) => {
                self.over = true;
                let next = self.lessons.get(self.upcoming()).filter(|_| self.lessons.len() > 1);
                let way_back =
                    next.map(|next| format!(" `tutorial {}` continues the lessons.", next.name));
                Ok(Reply::text(format!(
                    "You are back in your own session.{}",
                    way_back.unwrap_or_default()
                )))
            }
            ("back", _) => {
                let previous = self
                    .at
                    .lesson
                    .checked_sub(1)
                    .map(|lesson| Place { lesson, ..Place::default() });
                self.at = self
                    .earlier
                    .pop()
                    .or(previous)
                    .ok_or("This is the first task. `leave` ends the lesson.")?;
                self.play(node(&self.at.bench).into_iter().collect())
            }
            ("" | "next" | "skip" | "continue", None) => {
                self.at = Place { lesson: self.upcoming(), ..Place::default() };
                self.play(Vec::new())
            }
            ("hint" | "solution", None) => Ok(self.asking(Vec::new())),
            ("hint", Some(task)) if !is_hint(task) => Ok(Reply::text(match task.hint.as_str() {
                "" => "This task has no hint. `solution` shows what to type.",
                hint => hint,
            })),
            ("solution", Some(task)) => Ok(Reply::text(format!(
                "Type `{}`, or `skip` to have it done for you.",
                match self.work.posed() {
                    Some(question) => format!(
                        "answer {}",
                        question.result().written(self.work.settings.binding_order())
                    ),
                    None => task.solution.text.trim().into(),
                }
            ))),
            ("skip", Some(task)) => self.skip(task, Vec::new()),
            _ => self.attempt(text, task.as_ref()),
        }
    }

    /// Does the task as the lesson does, and plays on.
    fn skip(&mut self, task: &Task, mut cues: Vec<Cue>) -> Outcome {
        self.earlier.push(self.at.clone());
        self.perform(&task.solution, &mut cues)?;
        self.at.part += 1;
        self.play(cues)
    }

    /// At a question that is posed: a right `answer` is followed by the lesson's own working.
    fn answer(&mut self, task: &Task, typed: Parsed) -> Outcome {
        if !matches!(typed.command, Command::Ask(_)) {
            return Err(format!("This task wants an answer. {}", self.work.how_to_answer()).into());
        }
        let student = attempt(&self.work, typed)?;
        let is_right = matches!(&student.kept.reply.body, Body::Answered(found) if found.is_right);
        let cues = vec![Cue::Result(student.kept.into())];
        self.at.has_worked |= is_right;
        if is_right { self.skip(task, cues) } else { Ok(self.asking(cues)) }
    }

    fn attempt(&mut self, text: &str, task: Option<&Task>) -> Outcome {
        let typed = self.parse(&self.work, text)?;
        if matches!(typed.command, Command::Outside(_)) {
            return Err(
                "Files are out of reach in a lesson. `leave` returns to your own session.".into()
            );
        }
        if let Some((task, posed)) = task.zip(self.work.posed()) {
            if self.work.question_of(&typed.command).is_some_and(|own| own.has_the_result_of(posed))
            {
                return Err(
                    format!("That would answer for you. {}", self.work.how_to_answer()).into()
                );
            }
            return self.answer(task, typed);
        }
        let student = attempt(&self.work, typed)?;
        let Some(task) = task else {
            self.work = student.bench;
            return Ok(self.asking(vec![Cue::Result(student.kept.into())]));
        };
        let own = self
            .parse(&self.at.bench, &task.solution.text)
            .and_then(|own| attempt(&self.at.bench, own));
        let own = own.map_err(broken(&task.solution))?;
        let verdict = task::breach(task.method, &student)
            .unwrap_or_else(|| task::judge(&self.at.bench, &student, &own));
        let mut cues = vec![Cue::Result(student.kept.into())];
        self.at.has_worked |= matches!(verdict, Verdict::Done | Verdict::DoneInOtherWords);
        match verdict {
            Verdict::Done => {
                self.earlier.push(self.at.clone());
                (self.at.bench, self.at.part) = (student.bench, self.at.part + 1);
                self.at.bench.set_task(Method::Any);
                return self.play(cues);
            }
            Verdict::DoneInOtherWords => {
                return self
                    .skip(task, vec![Cue::Text("Right. The lesson writes it like this.".into())]);
            }
            Verdict::OnTheWay => {
                self.work = student.bench;
                cues.push(Cue::Text("Correct. Keep going.".into()));
            }
            Verdict::Aside(remark) => cues.extend(remark.map(Cue::Text)),
            // Its result is not shown, so that the screen agrees with the prompt.
            Verdict::TakenBack(why) => {
                cues = vec![Cue::Text(why)];
                cues.extend(node(&self.work));
            }
        }
        Ok(self.asking(cues))
    }
}

fn attempt(before: &Workbench, parsed: Parsed) -> Result<Trial, Refusal> {
    let mut bench = before.clone();
    bench.keep(parsed).map(|kept| Trial { bench, kept })
}

/// The node at the cursor, if a problem is open.
fn node(bench: &Workbench) -> Option<Cue> {
    bench.open()?;
    attempt(bench, Command::from(Query::Show(None)).into())
        .ok()
        .map(|shown| Cue::Result(shown.kept.into()))
}

/// Blames the lesson, and not the student, for a command of its own that is refused.
fn broken(source: &Source) -> impl Fn(Refusal) -> String {
    let line = source.line;
    move |refusal| {
        format!("Line {line} of this lesson is refused: {refusal} `leave` ends the lesson.")
    }
}
