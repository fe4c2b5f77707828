//! `exercise`: opens a problem for practice.

use crate::generate::drills::{self, Exercise};
use crate::generate::exercise::{LEVELS, exercise_under, is_worth_doing};
use crate::syntax::{Command, Drill, Topic};
use crate::term::{Signature, System};
use crate::words::list;
use crate::workbench::{Body, Notice, Outcome, Reply, Workbench};

/// Of a hundred exercises that are drawn for a person, about so many have no solution.
const UNSOLVABLE: u64 = 20;

impl Workbench {
    /// The topic and the seed of the exercise that is being worked on.
    pub fn exercise_in_hand(&self) -> Option<(Topic, u64)> {
        self.desk.exercise
    }

    /// A seed whose problem takes some work. Most have a solution, and all do if they `must`.
    pub fn worthwhile_seed(&mut self, topic: Topic, must: bool) -> u64 {
        let is_solvable = must || self.new_seed() % 100 >= UNSOLVABLE;
        let system = self.desk.system;
        loop {
            let seed = self.new_seed();
            let fits = match topic {
                Topic::Level(level) => is_worth_doing(system, level, seed, is_solvable),
                Topic::Drill(Drill::Contexts) => drills::has_a_solution(seed) == is_solvable,
                Topic::Drill(_) => true,
            };
            if fits {
                return seed;
            }
        }
    }

    pub(in crate::workbench) fn exercise(
        &mut self,
        topic: Option<Topic>,
        seed: Option<u64>,
        attended: bool,
    ) -> Outcome {
        let topic = topic.unwrap_or(Topic::Level(1));
        if topic.name().is_empty() {
            let levels = LEVELS.iter().zip(1..).map(|(level, n)| format!("{n} {}", level.topic));
            let levels = list(levels, "and");
            return Err(format!(
                "There is no level {topic}. The levels are {levels}. `help exercise` names the \
                 other drills."
            )
            .into());
        }
        let seed = match seed {
            Some(seed) => seed,
            None if attended => self.worthwhile_seed(topic, false),
            None => self.new_seed(),
        };
        let mut reply = match topic {
            Topic::Level(level) => self.open_made(exercise_under(self.desk.system, level, seed))?,
            Topic::Drill(drill) => self.open_drill(drill, seed)?,
        };
        self.desk.exercise = Some((topic, seed));
        self.configure();
        self.conceal(&mut reply);
        let definitions = match topic {
            Topic::Drill(drill @ (Drill::Rewriting | Drill::Queries)) => {
                drills::drill(drill, seed).definitions
            }
            _ => &[],
        };
        reply.remarks.clear();
        reply.after.clear();
        reply.notices = vec![
            Notice::Definitions(definitions),
            Notice::Exercise {
                topic,
                seed,
                question: self.exercise_question(),
                form: self.form_of_answer("answer "),
                has_tree: self.open().is_some(),
            },
        ];
        Ok(reply)
    }

    /// What the exercise in hand asks for.
    pub fn exercise_question(&self) -> String {
        if let Some(question) = self.posed() {
            return question.in_words(self.settings.binding_order());
        }
        match self.desk.exercise {
            Some((Topic::Drill(Drill::Judgements), _)) => "Does it hold?",
            Some((Topic::Drill(Drill::Solutions), _)) => {
                "Find a solution in which a moved atom is free. `*` is commutative."
            }
            Some((Topic::Drill(Drill::Rewriting), _)) => "What is its normal form?",
            Some((Topic::Drill(Drill::Queries), _)) => "What are all its answers?",
            _ => "What are its answers, if it has any?",
        }
        .into()
    }

    /// A session saves what a drill declares and opens as if that had been typed.
    fn open_drill(&mut self, drill: Drill, seed: u64) -> Outcome {
        let Exercise { definitions, question } = drills::drill(drill, seed);
        let mut notes = Vec::new();
        let has_other_rules = !definitions.is_empty() && !self.desk.definitions.is_empty();
        if has_other_rules || self.declarations() != (&Signature::default(), System::default()) {
            self.also(Command::Reset)?;
            notes.push("This problem needs `reset`, which has been done.".into());
        }
        for definition in definitions {
            self.also(self.parse(definition)?.command)?;
        }
        let parsed = self.parse(&question)?;
        let Some(question) = self.question_of(&parsed.command) else {
            let reply = self.dispatch(&parsed, &mut |_| std::ops::ControlFlow::Continue(()))?;
            return Ok(Reply { notes, ..reply.doing(parsed.command) });
        };
        let did = Command::Exercise { topic: Some(Topic::Drill(drill)), seed: Some(seed) };
        self.will_change(did.clone(), None);
        self.desk.open = None;
        self.record.ask(question.clone(), None);
        self.pose(question);
        Ok(Reply { notes, ..Reply::new(Body::NoNode).doing(did) })
    }
}
