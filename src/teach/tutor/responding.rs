//! What the tutor makes of a line that the student types.

use super::{Place, Tutor, attempt, broken, node};
use crate::syntax::{Command, Effect, Parsed, Query, Refusal, Topic, Wanted};
use crate::teach::check::Check;
use crate::teach::lesson::Task;
use crate::teach::progress::Attempt;
use crate::teach::task::{self, Verdict};
use crate::tree::Outlook;
use crate::workbench::{Body, Cue, Method, Outcome, Question, Reply};
use itertools::Itertools;

impl Tutor {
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
                self.at.check = Check::default();
                self.play([Cue::Onward].into_iter().chain(node(&self.at.bench)).collect())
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
            ("solution", Some(_)) if self.drill().is_some() => {
                let mut cues = Vec::new();
                self.show_result(&mut cues);
                self.at.check.note(false);
                self.play(cues)
            }
            ("solution", Some(task)) => {
                self.at.had_help = true;
                Ok(Reply::text(self.solution(task)))
            }
            ("skip", Some(_)) if self.drill().is_some() => {
                self.at.skipped_a_check = true;
                self.go_on(Vec::new())
            }
            ("skip", Some(task)) => {
                self.at.had_help = true;
                self.skip(task, Vec::new())
            }
            _ => self.attempt(text, task.as_ref()),
        }
    }

    /// What would do the task or, if that takes several moves, the next of them.
    fn solution(&self, task: &Task) -> String {
        let typed = task.solution.text.trim();
        let result = match (self.work.posed(), self.wanted(task), self.work.open()) {
            (Some(question), ..) => question.result().written(self.work.settings.binding_order()),
            (_, Some(Command::Claim(_, claims)), _) if self.claimed_move().is_some() => {
                claims.iter().join(" or ")
            }
            (_, Some(Command::Ask(Query::Answer(_))), _) => {
                typed.split_once(' ').unwrap_or_default().1.into()
            }
            (_, Some(Command::Run { .. }), Some(open)) if task.method != Method::Any => {
                return match open.tree[open.tree.cursor].outlook {
                    Outlook::Open(default) => format!("One move that fits is `{default}`."),
                    _ => open.tree.whats_left(),
                };
            }
            _ => return format!("Type `{typed}`, or `skip` to have it done for you."),
        };
        format!("The answer is `{result}`.")
    }

    /// Plays on from a task that leaves the lesson's session as it is.
    fn go_on(&mut self, cues: Vec<Cue>) -> Outcome {
        self.at.check = Check::default();
        self.earlier.push(self.at.clone());
        self.at.part += 1;
        self.play(cues)
    }

    /// The right answer to the problem of a check.
    fn show_result(&self, cues: &mut Vec<Cue>) {
        let mut bench = self.work.clone();
        bench.set_task(Method::Any);
        let solve = Command::from(Query::Solve(Wanted::Minimal));
        cues.extend(bench.keep(solve.into()).ok().map(|kept| Cue::Result(kept.into())));
    }

    /// In a check: one answer to each problem.
    fn answer_in_check(&mut self, topic: Topic, typed: Parsed) -> Outcome {
        if typed.command.role().effect == Effect::LooksUp
            || matches!(typed.command, Command::Ask(Query::Show(_)))
        {
            return Ok(self.asking(vec![Cue::Result(attempt(&self.work, typed)?.kept.into())]));
        }
        if !matches!(typed.command, Command::Ask(Query::Answer(_))) {
            let form = self.work.form_of_answer("");
            return Err(format!("A check is worked on paper. Type {form}.").into());
        }
        let mut bench = self.work.clone();
        bench.set_task(Method::Any);
        let student = attempt(&bench, typed)?;
        let Some(made) = Attempt::of(&student.bench, Ok(&student.kept.reply)) else {
            return Ok(self.asking(Vec::new()));
        };
        self.progress.push(made.word());
        let mut cues = vec![Cue::Verdict(made.is_right), Cue::Result(student.kept.into())];
        if !made.is_right && self.work.posed().is_some() {
            self.show_result(&mut cues);
        }
        self.at.check.note(made.is_right);
        if self.at.check.right < self.at.check.wanted(topic) {
            self.play(cues)
        } else {
            self.go_on(cues)
        }
    }

    /// Does the task as the lesson does, and plays on.
    fn skip(&mut self, task: &Task, mut cues: Vec<Cue>) -> Outcome {
        self.earlier.push(self.at.clone());
        self.perform(&task.solution, &mut cues)?;
        self.at.part += 1;
        self.play(cues)
    }

    /// At a question that is posed. A right verdict on a statement is followed by its working.
    fn answer(&mut self, task: &Task, typed: Parsed) -> Outcome {
        if !matches!(typed.command, Command::Ask(_)) {
            return Err(format!("This task wants an answer. {}", self.work.how_to_answer()).into());
        }
        let student = attempt(&self.work, typed)?;
        let verdict = verdict_in(&student.kept.reply);
        let cues = verdict
            .map(Cue::Verdict)
            .into_iter()
            .chain([Cue::Result(student.kept.into())])
            .collect();
        match (verdict, self.work.posed()) {
            (Some(true), Some(Question::Eval(_))) => self.go_on(cues),
            (Some(true), _) => self.skip(task, cues),
            _ => Ok(self.asking(cues)),
        }
    }

    /// A task that asks for a result takes it with no command before it.
    fn read_attempt(&self, text: &str) -> Result<Parsed, Refusal> {
        let start = match self.claimed_move() {
            Some(choice) => format!("claim{choice}: "),
            None if self.wants_a_solution() => "verify ".into(),
            None if self.work.method() == Method::Answer => "answer ".into(),
            None => return self.parse(&self.work, text),
        };
        let version = self.lesson().map(|lesson| lesson.version).unwrap_or_default();
        Ok(self.work.parse_after(&start, text)?.within(version))
    }

    fn attempt(&mut self, text: &str, task: Option<&Task>) -> Outcome {
        let typed = self.read_attempt(text)?;
        if matches!(typed.command, Command::Outside(_)) {
            return Err(
                "Files are out of reach in a lesson. `leave` returns to your own session.".into()
            );
        }
        if let Some(topic) = self.drill() {
            return self.answer_in_check(topic, typed);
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
        self.at.had_help |= self.work.method() == Method::Answer && student.shows_the_result();
        let is_right = match verdict {
            Verdict::Done | Verdict::DoneInOtherWords => Some(true),
            _ => verdict_in(&student.kept.reply).filter(|is_right| !is_right),
        };
        let mut cues: Vec<Cue> = is_right.map(Cue::Verdict).into_iter().collect();
        cues.push(Cue::Result(student.kept.into()));
        match verdict {
            Verdict::Done => {
                self.earlier.push(self.at.clone());
                (self.at.bench, self.at.part) = (student.bench, self.at.part + 1);
                self.at.bench.set_task(Method::Any);
                return self.play(cues);
            }
            Verdict::DoneInOtherWords => {
                return self.skip(
                    task,
                    vec![Cue::Verdict(true), Cue::Text("The lesson writes it like this.".into())],
                );
            }
            Verdict::OnTheWay => {
                self.work = student.bench;
            }
            Verdict::Aside(_) if is_right.is_some() => {}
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

/// Whether an `answer` was right, if this is the reply to one.
fn verdict_in(reply: &Reply) -> Option<bool> {
    if let Body::Answered(found) = &reply.body { Some(!found.is_refuted()) } else { None }
}
