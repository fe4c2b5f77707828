//! Runs a command: on a copy of the workbench, which is kept only if the command is accepted.

use super::{Body, Deed, Kept, Open, Outcome, Reply, Sink, Workbench};
use crate::halt;
use crate::syntax::{
    Command, Declaration, Effect, Parsed, Query, Refusal, Setting, Topic, Version,
};
use crate::term::System;
use crate::tree::Notation;

impl Workbench {
    /// Carries out a command, or refuses it. A refusal changes nothing but the record of a sheet's
    /// wrong steps. Answers go to `sink` as they are found.
    pub fn execute(&mut self, parsed: Parsed, sink: &mut Sink) -> Outcome {
        let mut copy = self.clone();
        let step = (parsed.attended && parsed.command.steps()).then(|| parsed.command.clone());
        let mut outcome = halt::catch(|| copy.carry_out(parsed, sink)).map_err(Refusal::halted)?;
        match (&mut outcome, step) {
            (Ok(_), _) => *self = copy,
            (Err(refusal), Some(step)) => self.record_refusal(&step, refusal),
            (Err(_), None) => {}
        }
        outcome
    }

    /// Reads and carries out a command, and keeps its answers with the reply.
    pub fn run(&mut self, text: &str) -> Result<Kept, Refusal> {
        self.keep(self.parse(text)?)
    }

    pub fn keep(&mut self, parsed: Parsed) -> Result<Kept, Refusal> {
        let mut answers = Vec::new();
        let reply = self.execute(parsed, &mut |listed| {
            answers.push(listed);
            std::ops::ControlFlow::Continue(())
        })?;
        Ok(Kept { answers, reply })
    }

    /// Treats a question such as `solve` as asked, but does not work out its result.
    pub(super) fn record_only(&mut self, parsed: Parsed) -> Outcome {
        let before = self.desk.open.clone();
        let reply = Reply::new(Body::Nothing);
        halt::catch(|| self.keep_records(parsed, reply, before)).map_err(Refusal::halted)
    }

    pub(super) fn carry_out(&mut self, parsed: Parsed, sink: &mut Sink) -> Outcome {
        self.check_allowed(&parsed)?;
        let before = self.desk.open.clone();
        let mut reply = self.dispatch(&parsed, sink)?;
        if parsed.attended && parsed.command.role().effect == Effect::Grows {
            reply.show_nearby_tree();
        }
        Ok(self.keep_records(parsed, reply, before))
    }

    /// Updates the record for marking, the log and the captions. `before` is what was open before.
    fn keep_records(&mut self, parsed: Parsed, mut reply: Reply, before: Option<Open>) -> Reply {
        if let Deed::AsAsked = reply.did {
            reply = reply.doing(parsed.command.clone());
        }
        for did in reply.commands() {
            self.note(did, &reply.body, parsed.version);
        }
        if let [Command::Ask(Query::Answer(_))] = reply.commands() {
            reply.after.extend(self.on_answer());
        }
        if self.desk.sheet.is_some() || self.is_in_lesson {
            self.configure();
            self.conceal(&mut reply);
        }
        self.write_to_log(&parsed, &reply);
        if parsed.command.role().effect != Effect::Declares {
            self.attach_comments(before.as_ref());
        }
        reply.notes.splice(0..0, parsed.notes);
        reply
    }

    /// The first version that has such a command.
    fn first_version(&self, command: &Command) -> Version {
        match command {
            Command::Declare(Declaration::VariableNames(_))
            | Command::Enumerate(_)
            | Command::Exercise { topic: Some(Topic::Drill(_)), .. }
            | Command::Ask(Query::Disagreement(..))
            | Command::Set(Setting::Bindings(_)) => Version::Three,
            Command::Derive(_) | Command::Use(System::Mm) | Command::Set(Setting::Measure(_)) => {
                Version::Two
            }
            Command::Claim(..) | Command::Ask(Query::Answer(_))
                if self.notation() != Notation::Constraints =>
            {
                Version::Two
            }
            Command::Ask(Query::Eval(own)) if own.term.is_none() || own.substitutions.len() > 1 => {
                Version::Two
            }
            _ => Version::One,
        }
    }

    fn write_to_log(&mut self, parsed: &Parsed, reply: &Reply) {
        self.log.require(self.first_version(&parsed.command).max(parsed.lowest_version));
        self.log.binding_order = self.settings.binding_order();
        // Looking something up would only lengthen a replay.
        let is_logged = parsed.is_from_file || parsed.command.role().effect != Effect::LooksUp;
        if let [first, others @ ..] = reply.commands()
            && is_logged
        {
            self.log.command(first, &parsed.comments, parsed.version);
            for did in others {
                self.log.command(did, &[], parsed.version);
            }
        } else {
            for comment in &parsed.comments {
                self.log.comment(comment);
            }
        }
        for comment in &parsed.comments {
            self.remember_comment(comment);
        }
    }

    pub(super) fn dispatch(&mut self, parsed: &Parsed, sink: &mut Sink) -> Outcome {
        let Parsed { command, notes, attended, version, .. } = parsed;
        match command {
            Command::Declare(declaration) => self.declare(declaration.clone()),
            Command::Use(system) => self.use_system(*system),
            Command::Reset => self.reset(),
            Command::Set(setting) => self.set(*setting),
            Command::Open(problem, sorts) => Ok(self.open_problem(problem, sorts, command.clone())),
            Command::Derive(judgement) => Ok(self.derive(judgement)),
            Command::Enumerate(start) => self.enumerate(start),
            Command::Random(recipe) => self.random(*recipe),
            Command::Exercise { topic, seed } => self.exercise(*topic, *seed, *attended),
            Command::Sat(clauses) => self.sat(clauses),
            Command::Apply(choice) => self.apply(choice),
            Command::Claim(choice, claim) => {
                self.claim(choice, claim, *attended).map_err(|refusal| refusal.noting(notes))
            }
            Command::Step(moves) => self.step(*moves),
            Command::Run { here, moves } => self.run_moves(Some(*here), *moves),
            Command::RunAll(moves) => self.run_moves(None, *moves),
            Command::Rule(rule) => Ok(self.declare_rule(rule)),
            Command::Rewrite(context, t, sorts) => self.rewrite(context, t, sorts),
            Command::Clause(clause) => Ok(self.declare_clause(clause, *version)),
            Command::Goals(context, goals, sorts) => self.query(context, goals, sorts, *version),
            Command::Sheet(text) => self.open_sheet(text, *version),
            Command::Student(name) => self.name_student(name),
            Command::Problem(n) => self.go_to_problem(*n),
            Command::Inspect(choice) => self.inspect(choice),
            Command::Return => self.come_back(),
            Command::Undo => self.undo(),
            Command::Redo => self.redo(),
            Command::Goto(node) => self.goto(*node),
            Command::Up => self.up(),
            Command::Next => self.next(),
            Command::Hint => self.hint(),
            Command::Ask(query) => self.ask(query.clone(), parsed, sink),
            Command::Expect(expectation) => self.expect(*expectation, *version),
            Command::Outside(_) => {
                Err("This command needs files or a terminal, and there are none here.".into())
            }
        }
    }
}
