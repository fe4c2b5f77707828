//! Plays lessons: shows their text, sets their tasks.
//! Each lesson has a workbench of its own, so the student's session is as it was afterwards.

mod responding;

use super::check::Check;
use super::lesson::{Lesson, Part, Task};
use super::task::Trial;
use crate::mistake::Mistake;
use crate::syntax::{Choice, Command, Parsed, Query, Refusal, Source, Topic};
use crate::workbench::{Body, Cue, Method, Notice, Outcome, Reply, Workbench};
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
    /// Whether the student skipped the last task, or had its solution shown.
    had_help: bool,
    /// Whether they have skipped a check of this lesson.
    skipped_a_check: bool,
    check: Check,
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
    /// Where the problems of the checks come from.
    entropy: u64,
    /// The words for the student's progress, since they were last taken.
    pub progress: Vec<String>,
}

impl Tutor {
    /// Waits for Enter before a lesson, counted from 0.
    pub fn waiting(lessons: Vec<Lesson>, lesson: usize, entropy: u64) -> Self {
        Self {
            lessons: lessons.into(),
            at: Place { lesson, ..Place::default() },
            work: Workbench::default(),
            earlier: Vec::new(),
            attended: true,
            is_waiting: true,
            over: false,
            entropy,
            progress: Vec::new(),
        }
    }

    /// Starts at a lesson and a part of it, both counted from 0. The parts before it are run unseen.
    pub fn start(
        lessons: Vec<Lesson>,
        (lesson, part): (usize, usize),
        attended: bool,
        entropy: u64,
    ) -> Result<(Self, Reply), Refusal> {
        let mut tutor =
            Self { attended, is_waiting: false, ..Self::waiting(lessons, lesson, entropy) };
        let lessons = tutor.lessons.clone();
        for done in lessons.get(lesson).into_iter().flat_map(|lesson| &lesson.parts).take(part) {
            if let Part::Shown(source) | Part::Task(Task { solution: source, .. }) = done {
                tutor.earlier.extend(matches!(done, Part::Task(_)).then(|| tutor.at.clone()));
                if tutor.drill().is_none() {
                    tutor.perform(source, &mut Vec::new())?;
                }
            }
            tutor.at.part += 1;
        }
        let mut cues = vec![Cue::Onward, Cue::Controls];
        if part > 0 {
            cues.push(tutor.title());
            cues.extend(tutor.text_of_the_task());
        }
        cues.extend(node(&tutor.at.bench).filter(|_| tutor.drill().is_none()));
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
                format!("Lesson {}: {}", lesson.label, lesson.title)
            }
            Some(lesson) => lesson.title.clone(),
            None => String::new(),
        })
    }

    /// The paragraphs between the last task and this one.
    fn text_of_the_task(&self) -> Vec<Cue> {
        let mut cues = Vec::new();
        for part in self.lesson().into_iter().flat_map(|lesson| &lesson.parts).take(self.at.part) {
            match part {
                Part::Paragraph(text) => cues.push(Cue::Text(text.clone())),
                Part::Task(_) => cues.clear(),
                Part::Shown(_) => {}
            }
        }
        cues
    }

    /// How many tasks of the lesson are behind the student, and how many it has.
    pub fn count_tasks(&self) -> (usize, usize) {
        let parts = self.lesson().map_or(&[][..], |lesson| &lesson.parts);
        let count =
            |parts: &[Part]| parts.iter().filter(|part| matches!(part, Part::Task(_))).count();
        (count(&parts[..self.at.part.min(parts.len())]), count(parts))
    }

    /// In a check: how many answers in a row are right, and how many must be.
    pub fn streak(&self) -> Option<(usize, usize)> {
        Some((self.at.check.right, self.at.check.wanted(self.drill()?)))
    }

    /// Whether the task is to find a solution for `verify`.
    pub fn wants_a_solution(&self) -> bool {
        let task = self.task().filter(|task| task.method == Method::Any);
        matches!(task.and_then(|task| self.wanted(task)), Some(Command::Ask(Query::Verify(_))))
    }

    /// The place of the lesson that Enter goes on to.
    fn upcoming(&self) -> usize {
        self.at.lesson + usize::from(self.is_paused() && !self.is_waiting)
    }

    /// The lesson that Enter goes on to.
    pub fn next_lesson(&self) -> Option<&Lesson> {
        self.lessons.get(self.upcoming())
    }

    /// At the end of a lesson: whether the student did its last task and its checks themselves.
    pub fn is_earned(&self) -> bool {
        !self.at.had_help && !self.at.skipped_a_check
    }

    /// What is said between two lessons.
    fn pause(&self) -> String {
        let (Some(done), Some(next)) = (self.lesson(), self.next_lesson()) else {
            return String::new();
        };
        if self.is_waiting {
            return format!("Press Enter for lesson {}.", next.label);
        }
        let standing = if self.is_earned() {
            "is done"
        } else {
            "gets its tick when you take it again, with no `skip` or `solution` at its last task or in a check"
        };
        let verdict = format!("Lesson {} {standing}.", done.label);
        if done.chapter == next.chapter {
            return format!("{verdict} Press Enter for the next.");
        }
        format!(
            "{verdict} That ends {}. Press Enter for the optional chapter on {}, or type `leave`.",
            done.chapter, next.chapter
        )
    }

    /// The lesson's own command for the task.
    fn wanted(&self, task: &Task) -> Option<Command> {
        self.parse(&self.at.bench, &task.solution.text).ok().map(|parsed| parsed.command)
    }

    /// If the task is a check, the drill that it draws from.
    fn drill(&self) -> Option<Topic> {
        let task = self.task()?;
        task.drill(&self.wanted(task)?)
    }

    /// If the task asks what one move yields, and does not ask which, that move.
    pub fn claimed_move(&self) -> Option<Choice> {
        let task = self.task().filter(|task| task.method == Method::Any)?;
        let Command::Claim(choice, _) = self.wanted(task)? else { return None };
        Some(choice)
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
            self.at.bench.set_task(Method::Any);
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
        if !cues.iter().any(|cue| matches!(cue, Cue::Onward)) {
            cues.push(Cue::Onward);
        }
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
            self.prepare(&mut cues)?;
            if self.is_paused() && self.is_earned() {
                self.progress.push(lesson.name.clone());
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
    fn prepare(&mut self, cues: &mut Vec<Cue>) -> Result<(), Refusal> {
        self.work = self.at.bench.clone();
        let Some(task) = self.task().cloned() else { return Ok(()) };
        self.at.had_help = false;
        if let Some(topic) = self.drill() {
            self.entropy = self.entropy.wrapping_add(1 << 32);
            self.work = Workbench::new(self.entropy);
            let mut drawn = self.at.check.draw(topic, &mut self.work)?;
            drawn.reply.notices.retain(|notice| matches!(notice, Notice::Definitions(_)));
            self.work.set_task(Method::Answer);
            cues.push(Cue::Check(self.at.check.right, self.at.check.wanted(topic)));
            cues.push(Cue::Result(drawn.into()));
            return Ok(());
        }
        let Some(command) = self.wanted(&task) else { return Ok(()) };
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
        Ok(())
    }

    /// What the student is asked, unless a lesson has just ended.
    pub fn question(&self) -> Option<String> {
        let task = self.task()?;
        let order = self.work.settings.binding_order();
        let posed = match self.drill() {
            Some(_) => self.work.exercise_question(),
            None => self.work.posed().map(|posed| posed.in_words(order)).unwrap_or_default(),
        };
        Some(format!("{} {posed}", task.question).trim().into())
    }

    /// How the answer is typed, if the task leaves it to the tutor to say so.
    fn form_of_answer(&self) -> Option<String> {
        match self.task()?.method {
            Method::Any => None,
            Method::Answer => Some(self.work.form_of_answer("")),
            Method::Hand => Some(
                "the rule and the number of the line, as `RULE N`. After a branch, type `next`"
                    .into(),
            ),
            Method::Claim => Some("`claim RULE N: …`".into()),
        }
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

    /// A lesson of the course speaks of no rule that a later one teaches.
    fn leave_out_what_comes_later(&self, reply: &mut Reply) {
        let later = self.lessons.get(self.at.lesson + 1..).unwrap_or_default();
        let is_taught =
            |mistake: Mistake| !later.iter().any(|own| own.name == mistake.entry().lesson);
        reply.notices.retain(|notice| match notice {
            Notice::HowToStep => false,
            Notice::NoSolution(_) => is_taught(Mistake::ClashIgnored),
            _ => true,
        });
        if let Body::Answered(found) = &mut reply.body {
            found.diagnoses.retain(|diagnosis| is_taught(diagnosis.mistake));
        }
    }

    /// The cues, and then what the student is asked to do.
    pub fn asking(&self, mut cues: Vec<Cue>) -> Reply {
        for cue in &mut cues {
            if let Cue::Result(kept) = cue {
                self.work.conceal(&mut kept.reply);
                self.leave_out_what_comes_later(&mut kept.reply);
            }
        }
        cues.push(match (self.question(), self.form_of_answer()) {
            (Some(question), Some(form)) => {
                Cue::Question(format!("{question} Type {form}.").trim().into())
            }
            (Some(question), None) => Cue::Question(question),
            (None, _) => Cue::Pause(self.pause()),
        });
        Reply::new(Body::Lesson(cues))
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
