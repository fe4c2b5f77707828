//! What a student has done so far, as their own machine keeps it.
//!
//! It is a list of words. One is the name of a lesson that is done, or it is an attempt at a
//! skill: `swapping/4711/right`. The number tells the problems apart, and only the first attempt
//! at each counts.

use super::course;
use crate::syntax::{Refusal, Topic};
use crate::workbench::{Body, Reply, Workbench};
use itertools::Itertools;

/// A skill stands by so many of the last attempts.
const RECENT: usize = 5;

#[derive(Clone, Copy)]
pub struct Attempt {
    pub topic: Topic,
    pub problem: u64,
    pub is_right: bool,
}

/// How a skill stands.
pub struct Skill {
    pub topic: Topic,
    pub is_taught: bool,
    /// The last few attempts, the latest last.
    pub recent: Vec<bool>,
    /// The place of the latest mistake among all attempts.
    last_mistake: Option<usize>,
}

pub struct Progress {
    done: Vec<String>,
    attempts: Vec<Attempt>,
}

impl Attempt {
    fn read(word: &str) -> Option<Self> {
        let (name, problem, verdict) = word.split('/').collect_tuple()?;
        let (topic, problem) = (Topic::named(name)?, problem.parse().ok()?);
        Some(Self { topic, problem, is_right: verdict == "right" })
    }

    pub fn word(self) -> String {
        let verdict = if self.is_right { "right" } else { "wrong" };
        format!("{}/{}/{verdict}", self.topic.name(), self.problem)
    }

    /// What a command of the student's shows of a skill. `bench` is the session after it. Outside
    /// an exercise only a mistake of the table says which skill that is.
    pub fn of(bench: &Workbench, outcome: Result<&Reply, &Refusal>) -> Option<Self> {
        let (is_right, mistake) = match outcome {
            Ok(Reply { body: Body::Answered(found), .. }) => {
                (!found.is_refuted(), found.diagnoses.first().map(|first| first.mistake))
            }
            Ok(_) if bench.open().is_some_and(|open| open.is_worked_by_claims()) => (true, None),
            Err(Refusal { wrong_work: Some(work), .. }) if work.counts => {
                (false, work.mistakes.first().copied())
            }
            _ => return None,
        };
        if let Some((topic, problem)) = bench.exercise_in_hand() {
            return Some(Self { topic, problem, is_right });
        }
        let topic = Topic::named(mistake?.entry().exercise?)?;
        let problem = bench.open().map_or(0, |open| open.tree.fingerprint(0));
        Some(Self { topic, problem, is_right })
    }
}

impl Skill {
    fn mistakes(&self) -> usize {
        self.recent.iter().filter(|is_right| !**is_right).count()
    }

    /// "3 of the last 4 right"
    pub fn standing(&self) -> String {
        match (self.recent.len(), self.is_taught) {
            (0, false) => "not taught yet".into(),
            (0, true) => "not practised yet".into(),
            (all, _) => format!("{} of the last {all} right", all - self.mistakes()),
        }
    }
}

impl Progress {
    pub fn read(words: Vec<String>) -> Self {
        let attempts = words.iter().filter_map(|word| Attempt::read(word));
        let attempts = attempts.unique_by(|own| (own.topic.name(), own.problem)).collect();
        Self { attempts, done: words }
    }

    pub fn has_done(&self, lesson: &str) -> bool {
        self.done.iter().any(|name| name == lesson)
    }

    pub fn skills(&self) -> Vec<Skill> {
        let mut skills = Vec::new();
        for (topic, lesson) in course::skills() {
            let own = self.attempts.iter().filter(|attempt| attempt.topic == topic);
            skills.push(Skill {
                topic,
                is_taught: self.has_done(lesson),
                recent: own.map(|attempt| attempt.is_right).tail(RECENT).collect(),
                last_mistake: self
                    .attempts
                    .iter()
                    .rposition(|own| own.topic == topic && !own.is_right),
            });
        }
        skills
    }

    /// Of the skills that were taught, the one with the most recent mistakes, or else the least
    /// practised. For someone who has taken no lesson, those that they have tried count as taught.
    pub fn weakest(&self) -> Option<Topic> {
        let mut skills = self.skills();
        let has_been_taught = skills.iter().any(|skill| skill.is_taught);
        skills.retain(
            |skill| if has_been_taught { skill.is_taught } else { !skill.recent.is_empty() },
        );
        let need = |skill: &Skill| {
            let last_mistake = skill.last_mistake.filter(|_| skill.mistakes() > 0);
            (skill.mistakes(), last_mistake, std::cmp::Reverse(skill.recent.len()))
        };
        skills.iter().max_by_key(|skill| need(skill)).map(|skill| skill.topic)
    }

    /// `tutorial list`: each lesson with a tick if it is done, and how its skills stand.
    pub fn listing(&self) -> Reply {
        let skills = self.skills();
        let mut rows = Vec::new();
        for lesson in course::in_order() {
            let tick = if self.has_done(&lesson.name) { "✓" } else { " " };
            let mut text = lesson.title;
            if lesson.chapter != course::MAIN {
                text += " (optional)";
            }
            for ((_, taught_in), skill) in course::skills().into_iter().zip(&skills) {
                if taught_in == lesson.name && (skill.is_taught || !skill.recent.is_empty()) {
                    text += &format!(". `exercise {}`: {}", skill.topic.name(), skill.standing());
                }
            }
            rows.push((format!("{tick} {:>2}", lesson.label), text));
        }
        Reply::new(Body::Table(rows))
    }
}
