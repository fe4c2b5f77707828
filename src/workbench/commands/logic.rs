//! The commands of logic programs.

use super::rewriting::other_readings;
use crate::calculi::logic::{Resolution, free_in_head};
use crate::syntax::{Command, Version, foreign};
use crate::term::{Clause, Context, Formula, Shape, Sorts, Symbol, Term};
use crate::words::{did_you_mean, list};
use crate::workbench::{Outcome, Reply, Workbench};
use itertools::Itertools;
use std::rc::Rc;

/// The most notes of one kind on a query.
const NOTES: usize = 3;

fn as_clause(command: &Command) -> Option<&Rc<Clause>> {
    if let Command::Clause(clause) = command { Some(clause) } else { None }
}

/// The goals of a query and of its clauses that apply a predicate, one for each predicate.
fn calls<'a>(clauses: &'a [Rc<Clause>], goals: &'a [Formula]) -> Vec<&'a Formula> {
    let all = goals.iter().chain(clauses.iter().flat_map(|clause| &clause.body));
    all.filter(|goal| goal.predicate().is_some())
        .unique_by(|goal| (goal.predicate(), goal.argument_count()))
        .collect()
}

/// The terms in `goals`, without their predicates.
fn arguments<'g>(goals: impl IntoIterator<Item = &'g Formula>) -> Vec<&'g Term> {
    let mut terms = Vec::new();
    for goal in goals {
        match goal.application() {
            Some(t) => terms.extend(t.shape().children()),
            None => terms.extend(goal.terms()),
        }
    }
    terms
}

/// The fact `true`, if the program calls it and has no clause of its own for it.
fn built_in_true(clauses: &[Rc<Clause>], goals: &[Formula]) -> Option<Rc<Clause>> {
    let is_true = |goal: &&Formula| {
        goal.argument_count() == Some(0) && goal.predicate().is_some_and(|p| p.text() == "true")
    };
    let head = calls(clauses, goals).into_iter().find(is_true)?.clone();
    if clauses.iter().any(|clause| clause.is_for(&head)) {
        return None;
    }
    Some(Rc::new(Clause { head, body: Vec::new() }))
}

/// Why `goal` fails whatever its arguments are, if it does.
fn on_undefined(goal: &Formula, clauses: &[Rc<Clause>]) -> Option<String> {
    if clauses.iter().any(|clause| clause.is_for(goal)) {
        return None;
    }
    let p = goal.predicate()?;
    let heads = clauses.iter().map(|clause| &clause.head);
    let namesakes =
        heads.clone().filter(|head| head.predicate().map(Symbol::text) == Some(p.text()));
    let counts = namesakes.filter_map(Formula::argument_count).sorted().dedup().collect_vec();
    let (Some(last), Some(given)) = (counts.last(), goal.argument_count()) else {
        let bound = goal.terms().flat_map(|t| t.shape().children()).next();
        if let Some(Shape::Abs(a, _)) = bound.map(Term::shape)
            && let Some(note) = foreign::on_quantifier(p.text(), a.text())
        {
            return Some(note);
        }
        if let Some(note) = foreign::on_built_in(p.text()) {
            return Some(note);
        }
        let defined = heads.filter_map(Formula::predicate).map(Symbol::text).unique();
        let near = did_you_mean(p.text(), defined);
        return Some(format!("There is no clause for `{p}`, so its goals fail.{near}"));
    };
    let noun = if *last == 1 { "argument" } else { "arguments" };
    Some(format!(
        "`{p}` has clauses only with {} {noun}, so a goal that gives it {given} fails.",
        list(&counts, "or")
    ))
}

impl Workbench {
    fn count_arguments<'f>(&mut self, goals: impl Iterator<Item = &'f Formula>, version: Version) {
        for goal in goals {
            self.desk.argument_counts.add(goal, version);
            if self.desk.argument_counts.tell_apart(goal) {
                self.log.require(Version::Two);
            }
        }
    }

    pub(in crate::workbench) fn declare_clause(
        &mut self,
        clause: &Rc<Clause>,
        version: Version,
    ) -> Reply {
        let command = Command::Clause(clause.clone());
        self.will_change(command.clone(), None);
        let definition = self.definition(command);
        let key = (definition.is_textbook, clause.head.predicate());
        self.desk.definitions.push_back_mut(definition);
        self.count_arguments(clause.formulas(), version);

        let number = self.desk.register.clauses.get(&key).map_or(1, |before| before + 1);
        self.desk.register.clauses.insert_mut(key, number);
        let name = clause.head.predicate().map_or("", Symbol::text);
        let mut reply = Reply::text(format!("This is clause `{name} {number}`."));
        reply.said.extend(self.on_names(arguments(clause.formulas())));
        let desk = &mut self.desk;
        reply.notes =
            desk.argument_counts.add_symbols(arguments(clause.formulas()), &desk.signature);
        // These names are seldom the student's own, so the note need not wait for a query.
        for goal in &clause.body {
            if goal.predicate().is_some_and(|p| ["dif", "new"].contains(&p.text())) {
                let all = self.desk.own_definitions().filter_map(|own| as_clause(&own.command));
                reply.notes.extend(on_undefined(goal, &all.cloned().collect_vec()));
            }
        }
        let atoms = free_in_head(clause);
        if let Some(a) = atoms.first() {
            reply.after.push(format!(
                "{a} is an atom, and each use of the clause puts a new atom in its place. {}",
                other_readings(&atoms)
            ));
        }
        if self.open().is_some_and(|open| open.tree.of::<Resolution>().is_some()) {
            reply
                .after
                .push("The open query keeps its clauses. Enter it again to use this one.".into());
        }
        reply
    }

    /// For each predicate whose numbers of arguments are not told apart, a note that says why.
    fn on_ignored_counts(&self, calls: &[&Formula]) -> Vec<String> {
        let ignored = calls.iter().filter(|goal| self.desk.argument_counts.are_ignored(goal));
        let mut notes = Vec::new();
        for p in ignored.filter_map(|goal| goal.predicate()).unique().take(NOTES) {
            notes.push(format!(
                "A session of version 1 gives `{p}` several numbers of arguments, and there \
                 `{p}(X, Y)` fits `{p}(1, 2, 3)`. To tell them apart, take the first line out of \
                 that file."
            ));
        }
        notes
    }

    pub(in crate::workbench) fn query(
        &mut self,
        context: &Context,
        goals: &[Formula],
        sorts: &Rc<Sorts>,
        version: Version,
    ) -> Outcome {
        let command = Command::Goals(context.clone(), goals.to_vec(), sorts.clone());
        let mut counts = self.desk.argument_counts.clone();
        for goal in goals.iter() {
            counts.add(goal, version);
        }
        let as_meant = |goal: &Formula| match version {
            Version::Two | Version::Three if !counts.are_ignored(goal) => goal.clone(),
            _ => goal.uncounted(),
        };
        let goals = goals.iter().map(as_meant).collect_vec();
        let mut clauses = Vec::new();
        for clause in self.definitions()?.iter().filter_map(as_clause) {
            clauses.push(Rc::new(clause.map(as_meant)));
        }
        let built_in = built_in_true(&clauses, &goals);
        clauses.extend(built_in.clone());

        let tree = Resolution::new(clauses.clone(), context, &goals);
        if built_in.is_some()
            || tree.may_end_a_goal_in_a_tuple()
            || (version >= Version::Two && goals.iter().any(|goal| counts.tell_apart(goal)))
        {
            self.log.require(Version::Two);
        }
        let mut reply = self.open_tree(Box::new(tree), sorts, command);
        reply.notes = counts.clone().add_symbols(arguments(&goals), &self.desk.signature);
        reply.said.extend(self.on_names(arguments(&goals)));
        if version == Version::One {
            self.desk.argument_counts = counts;
        }

        let calls = calls(&clauses, &goals);
        reply
            .notes
            .extend(calls.iter().filter_map(|goal| on_undefined(goal, &clauses)).take(NOTES));
        reply.notes.extend(self.on_ignored_counts(&calls));
        Ok(reply)
    }
}
