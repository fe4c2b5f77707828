//! The commands that open a problem.

use super::{Open, Outcome, Workbench};
use crate::derivation::Derivation;
use crate::generate::{Dice, Generator, sat};
use crate::rules::Outlook;
use crate::syntax::{Command, Recipe, Refusal, Sorts};
use crate::teach::exercise::{LEVELS, exercise};
use crate::term::{Context, INFIX, Kind, Problem, Symbol, System, Theory};
use crate::words::{count, list};
use std::ops::ControlFlow;
use std::rc::Rc;

impl Workbench {
    pub(super) fn open_problem(
        &mut self,
        problem: Rc<Problem>,
        sorts: Rc<Sorts>,
        plain: &str,
    ) -> Outcome {
        self.will_change(plain, None);
        let tree = Derivation::new(problem, self.settings.bound);
        let mut reply = self.node_reply(&tree, 0);
        if matches!(tree[0].outlook, Outlook::Open(_)) {
            reply.after.push("`apply RULE N` makes a move, and `hint` suggests one.".into());
        }
        let inferred = sorts.inferred();
        if !inferred.is_empty() {
            reply.said.push(format!("Sorts: {}.", list(inferred, "and")));
        }
        let signature = self.desk.signature.clone();
        self.desk.open =
            Some(Open { tree, captions: rpds::Vector::new(), signature, sorts, sat: None });
        (self.recent.answers, self.recent.hinted) = (None, false);
        Ok(reply)
    }

    /// A short seed that differs from one call to the next.
    fn new_seed(&mut self) -> u64 {
        self.entropy = self.entropy.wrapping_add(1);
        Dice::new(self.entropy).below(10_000) as u64
    }

    /// Carries out `command` as if it had been typed, so that it is saved and can be undone.
    fn also(&mut self, command: &str) -> Result<(), Refusal> {
        self.carry_out(self.parse(command)?, &mut |_| ControlFlow::Continue(())).map(drop)
    }

    /// Makes the declarations under which `problem` reads back as itself, and says which they were.
    fn declare_for(&mut self, problem: &Problem) -> Result<Option<String>, Refusal> {
        let text = problem.to_string();
        let reads_back = |bench: &Self| {
            bench
                .parse(&text)
                .is_ok_and(|p| matches!(p.command, Command::Open(read, _) if read.is_same(problem)))
        };
        if reads_back(self) {
            return Ok(None);
        }
        let needs = |bench: &Self| {
            let system = (bench.desk.system != problem.system)
                .then(|| format!("use {}", problem.system.name()));
            let differing = problem
                .names
                .symbols
                .iter()
                .filter(|(f, (theory, _))| bench.desk.signature.theory(**f) != *theory);
            system
                .into_iter()
                .chain(differing.map(|(f, (theory, _))| format!("{} {f}", theory.command())))
                .collect::<Vec<_>>()
        };
        let mut trial = self.clone();
        let mut commands = needs(&trial);
        commands.iter().try_for_each(|command| trial.also(command))?;
        if !reads_back(&trial) {
            trial = self.clone();
            trial.also("reset")?;
            commands = needs(&trial);
            commands.iter().try_for_each(|command| trial.also(command))?;
            commands.insert(0, "reset".into());
        }
        *self = trial;
        Ok(Some(format!(
            "This problem needs {}, which has been done.",
            list(commands.iter().map(|c| format!("`{c}`")), "and")
        )))
    }

    /// Opens a problem that nomstep made. The session saves it as if it had been typed.
    fn open_made(&mut self, problem: Rc<Problem>, said: String, plain: &mut String) -> Outcome {
        let note = self.declare_for(&problem)?;
        *plain = problem.to_string();
        let mut reply = self.open_problem(problem, Rc::default(), plain)?.saying(said);
        reply.notes.extend(note);
        Ok(reply)
    }

    pub(super) fn random(&mut self, recipe: Recipe, plain: &mut String) -> Outcome {
        let seed = recipe.seed.unwrap_or_else(|| self.new_seed());
        let infix =
            INFIX[..3].iter().map(|f| Symbol::new(f)).map(|f| (f, self.desk.signature.theory(f)));
        let infix = infix
            .filter(|(_, theory)| *theory != Theory::Free && self.desk.system == System::C)
            .collect();
        let equation = Generator::new(seed, recipe, infix).equation();
        let problem = Problem::new(
            self.desk.system,
            Kind::Unify,
            Context::default(),
            vec![equation],
            Vec::new(),
        );
        self.open_made(problem.into(), format!("A random problem, from seed {seed}."), plain)
    }

    pub(super) fn exercise(
        &mut self,
        level: Option<usize>,
        seed: Option<u64>,
        plain: &mut String,
    ) -> Outcome {
        let level = level.unwrap_or(1);
        let Some(chosen) = level.checked_sub(1).and_then(|i| LEVELS.get(i)) else {
            let levels =
                LEVELS.iter().zip(1..).map(|(level, n): (_, usize)| format!("{n} {}", level.topic));
            return Err(format!(
                "There is no level {level}. The levels are {}.",
                list(levels, "and")
            )
            .into());
        };
        let seed = seed.unwrap_or_else(|| self.new_seed());
        let said = format!(
            "`exercise {level} seed {seed}`, on {}. Find its answers, or show that it has none.",
            chosen.topic
        );
        let mut reply = self.open_made(exercise(level, seed), said, plain)?;
        reply.after = vec![
            "`claim RULE N: …` checks what you work out, `apply RULE N` works it out for you, and \
             `hint` helps."
                .into(),
        ];
        Ok(reply)
    }

    pub(super) fn sat(&mut self, clauses: &[[String; 3]], plain: &str) -> Outcome {
        let commutative = INFIX
            .iter()
            .map(|f| Symbol::new(f))
            .find(|f| self.desk.signature.theory(*f) == Theory::Comm);
        let (problem, encoding) = sat::encode(
            clauses,
            commutative.ok_or("The encoding needs a commutative symbol. Type `comm *`.")?,
        );
        let said = format!(
            "One equation for each of {} (CU Remark 6). Xp/a makes p true, and Xp/b makes it \
             false.",
            count(clauses.len(), "clause")
        );
        let mut reply = self.open_problem(problem.into(), Rc::default(), plain)?.saying(said);
        reply.after = vec!["`solve` finds every valuation.".into()];
        if let Some(open) = &mut self.desk.open {
            (open.sat, open.signature) = (Some(encoding.into()), Rc::default());
        }
        Ok(reply)
    }
}
