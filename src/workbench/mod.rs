//! Floor 4: runs a [`Command`] on the session's state and returns a [`Reply`].
//!
//! A command works on a copy of the workbench, which replaces it only if the command is accepted.
//! Copies share their storage, so this is cheap, and `undo` is a stack of old desks.

mod argument_counts;
mod commands;
mod history;
mod log;
mod marks;
mod question;
pub mod record;
mod reply;
mod settings;
mod sheet;

pub use log::Log;
pub use question::Question;
pub use reply::*;
pub use settings::Settings;
pub use sheet::{Item, Method, Sheet, Terms, name_key};

use crate::calculi::unification::Derivation;
use crate::generate::sat::Encoding;
use crate::halt;
use crate::rules;
use crate::syntax::{self, Command, Parsed, Refusal, Scope, comment_text, is_header};
use crate::term::{Atom, Problem, Signature, Sorts, System};
use crate::tree::{AnyTree, Figure, Outlook, Search};
use crate::words::printable;
use history::Change;
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Workbench {
    desk: Desk,
    pub settings: Settings,
    undo: rpds::Stack<Change>,
    redo: rpds::Stack<Change>,
    pub log: Log,
    recent: Recent,
    pub record: record::Record,
    /// Where the seeds come from that `random` and `exercise` are not given.
    entropy: u64,
}

/// What `undo` takes back.
#[derive(Clone, Default)]
struct Desk {
    signature: Rc<Signature>,
    system: System,
    /// The commands that declared rules and clauses, each with the declarations under which it was read.
    definitions: rpds::Vector<(Command, Rc<Signature>)>,
    argument_counts: argument_counts::ArgumentCounts,
    open: Option<Open>,
    /// What `return` comes back to.
    beneath: Option<Open>,
    sheet: Option<Rc<Sheet>>,
}

/// The open problem.
#[derive(Clone)]
pub struct Open {
    pub tree: Box<dyn AnyTree>,
    /// The command that opened it. Each opening has its own.
    pub opened_by: Rc<Command>,
    /// The session's comments, each with the node that it was made at.
    pub captions: rpds::Vector<(usize, String)>,
    /// The first child of each move that `claim` made.
    pub claimed: rpds::HashTrieSet<usize>,
    /// The declarations under which it was read.
    signature: Rc<Signature>,
    sorts: Rc<Sorts>,
    sat: Option<Rc<Encoding>>,
}

impl Open {
    /// Whether the two are one opening of a problem, at different times.
    pub fn is(&self, other: &Open) -> bool {
        Rc::ptr_eq(&self.opened_by, &other.opened_by)
    }

    /// Whether no node is open. In rewriting, one normal form finishes the work.
    pub fn has_ended(&self) -> bool {
        let tally = self.tree.tally();
        tally.open + tally.partial == 0 || (self.tree.search == Search::Path && tally.successes > 0)
    }

    /// The same under the `bound` that was set, whatever the student's is.
    pub fn is_finished(&self, bound: Option<usize>) -> bool {
        let mut open = self.clone();
        open.tree.set_bound(bound);
        open.has_ended()
    }

    /// A command that opens it with nothing left to work out.
    pub fn title(&self) -> String {
        self.problem().map_or_else(|| self.opened_by.to_string(), ToString::to_string)
    }

    pub fn derivation(&self) -> Option<&Derivation> {
        self.tree.of()
    }

    /// The problem, if it is one of unification.
    pub fn problem(&self) -> Option<&Rc<Problem>> {
        self.derivation().map(Derivation::problem)
    }
}

/// What later commands may refer to.
#[derive(Clone, Default)]
struct Recent {
    /// From the last `answers`, `solve` or `solutions`: how many, and whether that is all.
    answers: Option<(usize, bool)>,
    /// From the last `prove`, `verify` or `answer`.
    holds: Option<bool>,
    proof: Option<Rc<Judged>>,
    /// The states at which `hint` has been asked for, each by its hash. No `undo` forgets a hint.
    hinted: rpds::HashTrieSet<u64>,
    /// The comments that no node has yet.
    comments: rpds::Vector<String>,
}

pub type Outcome = Result<Reply, Refusal>;

impl Workbench {
    pub fn new(entropy: u64) -> Self {
        Self { entropy, ..Self::default() }
    }

    pub fn open(&self) -> Option<&Open> {
        self.desk.open.as_ref()
    }

    /// The open problem as it is, and as it was before each command that has not been undone.
    pub fn versions(&self) -> impl Iterator<Item = &Open> {
        let desks = std::iter::once(&self.desk).chain(self.undo.iter().map(|change| &change.desk));
        desks.filter_map(|desk| desk.open.as_ref())
    }

    /// Each problem that has been opened and not undone, in order, as it was left.
    pub fn opened(&self) -> Vec<&Open> {
        let mut opened: Vec<&Open> = self.versions().collect();
        let mut seen = FxHashSet::default();
        opened.retain(|open| seen.insert(Rc::as_ptr(&open.opened_by)));
        opened.reverse();
        opened
    }

    /// The declarations, and the rule system, for the next problem.
    pub fn declarations(&self) -> (&Signature, System) {
        (&self.desk.signature, self.desk.system)
    }

    /// Whether the session holds anything but questions.
    pub fn has_changed(&self) -> bool {
        !self.undo.is_empty() || !self.redo.is_empty() || self.settings != Settings::default()
    }

    pub fn last_proof(&self) -> Option<&Judged> {
        self.recent.proof.as_deref()
    }

    /// The rule system of the open problem or, with none, of the next.
    pub fn system(&self) -> System {
        self.problem().map_or(self.desk.system, |problem| problem.system)
    }

    fn problem(&self) -> Option<&Rc<Problem>> {
        self.open()?.problem()
    }

    /// The rules of the open problem or, with none, of the next.
    pub fn figures(&self) -> Vec<Figure> {
        let system = self.desk.system;
        self.open().map_or_else(
            || rules::of(system).iter().map(|rule| rule.figure(system)).collect(),
            |open| open.tree.figures(),
        )
    }

    fn need_open(&self) -> Result<&Open, Refusal> {
        self.open().ok_or_else(|| {
            "No problem is open. Open one, as in `unify [a]X = [b]Y`, or try `exercise`.".into()
        })
    }

    fn tree(&self) -> Result<&dyn AnyTree, Refusal> {
        self.need_open().map(|open| &*open.tree)
    }

    /// In practice mode nothing is filled in, for that would say what fits.
    fn need_rule(&self, choice: &syntax::Choice) -> Result<(), Refusal> {
        let tree = self.tree()?;
        match (&choice.rule, tree[tree.cursor].outlook) {
            (None, Outlook::Open(_)) if !self.settings.reveal => {
                Err("After `set reveal off`, the rule is yours to name. `rules` lists them, and \
                     `set reveal on` shows which one fits."
                    .into())
            }
            _ => Ok(()),
        }
    }

    /// Brings the open tree into line with the settings.
    fn configure(&mut self) {
        if let Some(open) = &mut self.desk.open {
            self.settings.configure(&mut *open.tree);
        }
    }

    /// The tree, for a command that only unification has.
    fn derivation(&self) -> Result<&Derivation, Refusal> {
        self.need_open()?.derivation().ok_or_else(|| {
            "This command is for unification problems, and what is open is none. `inspect` opens \
             the one behind a step."
                .into()
        })
    }

    pub fn parse(&self, text: &str) -> Result<Parsed, Refusal> {
        let scope = Scope {
            signature: &self.desk.signature,
            system: self.desk.system,
            compose: self.settings.compose,
            about: None,
        };
        let signature = self.open().map(|open| self.signature_for(open));
        let about_problem = self.open().zip(self.problem()).zip(signature.as_deref()).map_or(
            scope,
            |((open, problem), signature)| Scope {
                signature,
                system: problem.system,
                about: Some((&problem.names, &open.sorts)),
                ..scope
            },
        );
        let parse = |text: &str| {
            halt::catch(|| syntax::parse(text, scope, about_problem)).map_err(Refusal::halted)?
        };
        // The student's own rules need no `apply` either.
        parse(text).or_else(|refusal| {
            let first = text
                .split_whitespace()
                .next()
                .filter(|first| syntax::catalog::find(first).is_none());
            let is_rule =
                first.is_some_and(|name| self.figures().iter().any(|rule| rule.is_called(name)));
            let parsed = is_rule.then(|| parse(&format!("apply {text}")).ok()).flatten();
            parsed
                .map(|parsed| Parsed { arguments: 0..text.trim_end().len(), ..parsed })
                .ok_or(refusal)
        })
    }

    /// The declarations for speaking of an open problem: today's, but for what it was read under.
    fn signature_for(&self, open: &Open) -> Rc<Signature> {
        if Rc::ptr_eq(&open.signature, &self.desk.signature) {
            return open.signature.clone();
        }
        let mut signature = Signature::clone(&self.desk.signature);
        let is_atom = |name| {
            open.problem().is_some_and(|problem| problem.names.atoms.contains(&Atom::new(name)))
        };
        signature.constants.retain(|f| !is_atom(f.text()));
        signature.constants.extend(&open.signature.constants);
        if !signature.is_sorted() || !open.signature.is_sorted() {
            signature.sorts.clone_from(&open.signature.sorts);
            signature.arities.clear();
        }
        signature.arities.extend(open.signature.arities.clone());
        signature.into()
    }

    /// Carries out a command, or refuses it and changes nothing. Answers go to `sink` as they are found.
    pub fn execute(&mut self, parsed: Parsed, sink: &mut Sink) -> Outcome {
        let mut copy = self.clone();
        let reply = halt::catch(|| copy.carry_out(parsed, sink)).map_err(Refusal::halted)??;
        *self = copy;
        Ok(reply)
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

    pub fn comment(&mut self, line: &str) {
        self.log.comment(line);
        self.remember_comment(line);
    }

    /// A blank line ends a paragraph. Captions run on, so a heading gets a full stop there.
    pub fn blank(&mut self) {
        self.log.blank();
        let last = self.recent.comments.len().checked_sub(1);
        if let Some(last) = last.and_then(|last| self.recent.comments.get_mut(last))
            && last.ends_with(char::is_alphanumeric)
        {
            last.push('.');
        }
    }

    fn remember_comment(&mut self, line: &str) {
        let text = comment_text(line);
        if !text.is_empty() && !is_header(line) {
            self.recent.comments.push_back_mut(printable(text));
        }
    }

    fn carry_out(&mut self, parsed: Parsed, sink: &mut Sink) -> Outcome {
        let Parsed { command, comments, notes, attended, is_from_file, version, .. } = parsed;
        // Looking something up is no part of the work, and would only lengthen a replay.
        let is_logged = is_from_file || !command.looks_up();
        self.guard_marks(&command)?;
        let (is_declaration, is_claim) =
            (command.declares(), matches!(command, Command::Claim(..)));
        let before = self.desk.open.clone();
        let mut reply = match &command {
            Command::Declare(declaration) => self.declare(declaration.clone()),
            Command::Use(system) => self.use_system(*system),
            Command::Reset => self.reset(),
            Command::Set(setting) => self.set(*setting),
            Command::Open(problem, sorts) => Ok(self.open_problem(problem, sorts, command.clone())),
            Command::Random(recipe) => self.random(*recipe),
            Command::Exercise { level, seed } => self.exercise(*level, *seed),
            Command::Sat(clauses) => self.sat(clauses),
            Command::Apply(choice) => self.apply(choice),
            Command::Claim(choice, claim) => {
                self.claim(choice, claim, attended).map_err(|refusal| refusal.noting(&notes))
            }
            Command::Step(moves) => self.step(*moves),
            Command::Run { here, moves } => self.run_moves(Some(*here), *moves),
            Command::RunAll(moves) => self.run_moves(None, *moves),
            Command::Rule(rule) => Ok(self.declare_rule(rule)),
            Command::Rewrite(context, t, sorts) => self.rewrite(context, t, sorts),
            Command::Clause(clause) => Ok(self.declare_clause(clause, version)),
            Command::Goals(context, goals, sorts) => self.query(context, goals, sorts, version),
            Command::Sheet(text) => self.open_sheet(text, version),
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
            Command::Ask(query) => self.ask(query.clone(), sink),
            Command::Expect(expectation) => self.expect(*expectation),
            Command::Outside(_) => {
                Err("This command needs files or a terminal, and there are none here.".into())
            }
        }?;
        if attended
            && command.steps()
            && !matches!(command, Command::Goto(_) | Command::Up | Command::Next)
        {
            reply.show_nearby_tree();
        }
        reply.notes.splice(0..0, notes);

        if let Deed::AsAsked = reply.did {
            reply = reply.doing(command);
        }
        reply.commands().iter().for_each(|did| self.note(did, &reply.body, version));
        if matches!(reply.commands(), [Command::Ask(syntax::Query::Answer(_))]) {
            reply.after.extend(self.on_answer());
        }
        match reply.commands() {
            [first, more @ ..] if is_logged => {
                self.log.command(first, &comments, version);
                more.iter().for_each(|did| self.log.command(did, &[], version));
            }
            _ => comments.iter().for_each(|comment| self.log.comment(comment)),
        }
        comments.iter().for_each(|comment| self.remember_comment(comment));
        if let Some(open) = self.desk.open.as_mut().filter(|_| !is_declaration) {
            let comments = std::mem::take(&mut self.recent.comments);
            // A comment speaks of the moves that follow it, so it goes to the first node that they made.
            let grown =
                before.filter(|before| before.is(open) && before.tree.size() < open.tree.size());
            let node = grown.map_or(open.tree.cursor, |before| before.tree.size());
            if is_claim {
                let first = open.tree.made_by(node).map_or(node, |(_, step)| step.children.start);
                open.claimed.insert_mut(first);
            }
            open.captions.extend(comments.iter().map(|text| (node, text.clone())));
        }
        Ok(reply)
    }
}
