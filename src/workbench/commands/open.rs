//! The commands that open a problem.

use super::advise::on_measure;
use crate::calculi::unification::Derivation;
use crate::generate::{Dice, Generator, first_order, sat};
use crate::syntax::{Command, Declaration, Recipe};
use crate::term::{
    Constraint, Context, INFIX, Kind, Problem, Signature, Sorts, Symbol, System, Term, Theory, Var,
    Vocabulary,
};
use crate::tree::{AnyTree, Outlook};
use crate::words::{count, list};
use crate::workbench::{Notice, Open, Outcome, Reply, Workbench};
use std::ops::ControlFlow;
use std::rc::Rc;

impl Workbench {
    /// `by` is the command that opens it.
    pub(in crate::workbench) fn open_problem(
        &mut self,
        problem: &Rc<Problem>,
        sorts: &Rc<Sorts>,
        by: Command,
    ) -> Reply {
        let tree = Derivation::new(problem.clone(), self.settings.bound);
        let mut reply = self.open_tree(Box::new(tree), sorts, by);
        if problem.system == System::Mm {
            reply
                .said
                .extend(self.on_names(problem.constraints.iter().flat_map(Constraint::terms)));
        }
        reply
    }

    /// After `use mm`, which of the names in `terms` were taken as variables and as constants.
    pub(super) fn on_names<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Option<String> {
        if self.desk.system != System::Mm {
            return None;
        }
        let names = Vocabulary::of(&Context::default(), terms);
        let is_word = |x: &Var| x.text().chars().filter(|c| c.is_alphabetic()).count() > 2;
        let is_numbered = |f: &Symbol| {
            let name = f.to_string();
            f.takes() == Some(0)
                && name.starts_with(char::is_alphabetic)
                && name.ends_with(char::is_numeric)
        };
        let may_surprise = names.vars.iter().any(is_word) || names.symbols.keys().any(is_numbered);
        let advice = if may_surprise { " `const NAME` and `vars NAME` change that." } else { "" };
        let variables = list(names.vars.iter().filter(|x| !x.is_anonymous()), "and");
        let constants = list(names.symbols.keys().filter(|f| f.takes() == Some(0)), "and");
        let [variables, constants] =
            [variables, constants].map(|all| if all.is_empty() { "none".into() } else { all });
        Some(format!("Variables: {variables}. Constants: {constants}.{advice}"))
    }

    pub(super) fn open_tree(
        &mut self,
        mut tree: Box<dyn AnyTree>,
        sorts: &Rc<Sorts>,
        by: Command,
    ) -> Reply {
        self.will_change(by.clone(), None);
        self.settings.configure(&mut *tree);
        let mut reply = self.node_reply(&*tree, 0);
        if matches!(tree[0].outlook, Outlook::Open(_)) {
            reply.notices.push(Notice::HowToStep);
        }
        if self.settings.measure {
            reply.after.push(on_measure(&*tree, 0));
        }
        let inferred = sorts.inferred();
        if !inferred.is_empty() {
            reply.said.push(format!("Sorts: {}.", list(inferred, "and")));
        }
        let signature = self.desk.signature.clone();
        self.desk.open = Some(Open {
            tree,
            opened_by: by.into(),
            captions: rpds::Vector::new(),
            claimed: rpds::HashTrieSet::new(),
            given_names: rpds::HashTrieMap::new(),
            is_textbook: self.desk.system == System::Mm,
            signature,
            sorts: sorts.clone(),
            sat: None,
        });
        self.recent.answers = None;
        self.desk.beneath = None;
        self.desk.posed = None;
        self.desk.exercise = None;
        reply
    }

    /// A short seed that differs from one call to the next.
    pub fn new_seed(&mut self) -> u64 {
        self.entropy = self.entropy.wrapping_add(1);
        Dice::new(self.entropy).below(10_000) as u64
    }

    /// Carries out `command` as if it had been typed, so that it is saved and can be undone.
    pub(in crate::workbench) fn also(&mut self, command: Command) -> Outcome {
        self.carry_out(command.into(), &mut |_| ControlFlow::Continue(()))
    }

    /// The declarations that `problem` needs, beyond those that are in force.
    fn needs(problem: &Problem, system: System, signature: &Signature) -> Vec<Command> {
        let symbols = problem.names.symbols.iter();
        let differing = symbols.filter(|(f, (theory, _))| signature.theory(**f) != *theory);
        let declare = differing.map(|(f, (theory, _))| Declaration::Theory(*theory, vec![*f]));
        let system = (system != problem.system).then_some(Command::Use(problem.system));
        system.into_iter().chain(declare.map(Command::Declare)).collect()
    }

    /// Opens a problem that nomstep made, after the declarations under which it is well-formed.
    /// The session saves all this as if it had been typed.
    pub(super) fn open_made(&mut self, problem: Rc<Problem>) -> Outcome {
        let mut signature = Signature::clone(&self.desk.signature);
        let mut commands = Self::needs(&problem, self.desk.system, &signature);
        for (f, (theory, _)) in &problem.names.symbols {
            if signature.theory(*f) != *theory {
                signature.declare(*f, *theory);
            }
        }
        let sorts = Rc::new(signature.admits(&problem).unwrap_or_else(|| {
            commands = Self::needs(&problem, System::default(), &Signature::default());
            commands.insert(0, Command::Reset);
            Sorts::default()
        }));
        let done = list(commands.iter().map(|command| format!("`{command}`")), "and");
        commands.into_iter().try_for_each(|command| self.also(command).map(drop))?;
        let opening = Command::Open(problem.clone(), sorts.clone());
        let mut reply = self.open_problem(&problem, &sorts, opening.clone());
        if !done.is_empty() {
            reply.notes.push(format!("This problem needs {done}, which has been done."));
        }
        Ok(reply.doing(opening))
    }

    pub(in crate::workbench) fn random(&mut self, recipe: Recipe) -> Outcome {
        let seed = recipe.seed.unwrap_or_else(|| self.new_seed());
        let said = format!("A random problem, from seed {seed}.");
        if self.desk.system == System::Mm {
            let problem = first_order::problem(&[first_order::generator(seed, recipe).equation()]);
            return Ok(self.open_made(problem)?.saying(said));
        }
        let infix =
            INFIX[..3].iter().map(|f| Symbol::new(f)).map(|f| (f, self.desk.signature.theory(f)));
        let infix = infix
            .filter(|(_, theory)| *theory != Theory::Free && self.desk.system.has_theories())
            .collect();
        let equation = Generator::new(seed, recipe, infix).equation();
        let problem = Problem::new(
            self.desk.system,
            Kind::Unify,
            Context::default(),
            vec![equation],
            Vec::new(),
        );
        Ok(self.open_made(problem.into())?.saying(said))
    }

    pub(in crate::workbench) fn sat(&mut self, clauses: &[[String; 3]]) -> Outcome {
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
        let mut reply = self
            .open_problem(&problem.into(), &Rc::default(), Command::Sat(clauses.to_vec()))
            .saying(said);
        reply.notices.clear();
        reply.after = vec!["`solve` finds every valuation.".into()];
        if let Some(open) = &mut self.desk.open {
            open.sat = Some(encoding.into());
            open.signature = Rc::default();
            open.is_textbook = false;
        }
        Ok(reply)
    }
}
