//! Declarations and settings.

use super::advise::on_measure;
use crate::syntax::{Command, Declaration, Refusal, Setting};
use crate::term::{Compose, Signature, SortKind, Symbol, System, Theory};
use crate::words::{clip, list};
use crate::workbench::{Body, Definition, Outcome, Reply, Workbench};
use itertools::Itertools;
use std::rc::Rc;

fn are(names: &[impl std::fmt::Display], one: &str, several: &str) -> String {
    let quoted = list(names.iter().map(|name| format!("`{name}`")), "and");
    if names.len() == 1 {
        format!("{quoted} is {one}.")
    } else {
        format!("{quoted} are {several}.")
    }
}

impl Workbench {
    pub(in crate::workbench) fn declare(&mut self, declaration: Declaration) -> Outcome {
        self.will_change(Command::Declare(declaration.clone()), None);
        let signature = Rc::make_mut(&mut self.desk.signature);
        let mut changed: &[Symbol] = &[];
        let said = match &declaration {
            Declaration::Theory(theory, symbols) => {
                for f in symbols.iter() {
                    signature.declare(*f, *theory);
                }
                changed = symbols;
                are(symbols, theory.adjective(), theory.adjective())
            }
            Declaration::Constants(symbols) => {
                for f in symbols.iter() {
                    signature.declare_constant(*f);
                }
                are(symbols, "a constant", "constants")
            }
            Declaration::Variables(names) => {
                for x in names.iter() {
                    signature.declare_variable(*x);
                }
                are(names, "a variable", "variables")
            }
            Declaration::VariableNames(which) => {
                signature.variable_names = *which;
                format!("In the problems that you open after `use mm`, {}.", which.meaning())
            }
            Declaration::Sorts(kind, names) => {
                signature.sorts.extend(names.iter().map(|name| (name.clone(), *kind)));
                let of = if *kind == SortKind::Atom { "atoms" } else { "data" };
                are(names, &format!("a sort of {of}"), &format!("sorts of {of}"))
            }
            Declaration::Arity(symbols, arity) => {
                signature.arities.extend(symbols.iter().map(|f| (*f, arity.clone())));
                let nullary = symbols.iter().filter(|f| {
                    arity.argument.components() == 0 && !f.is_infix() && !f.is_numeral()
                });
                nullary.for_each(|f| signature.declare_constant(*f));
                are(symbols, &format!("of arity `{arity}`"), &format!("of arity `{arity}`"))
            }
        };
        let as_before = |f: &&Symbol| {
            let in_problem = self.problem().and_then(|problem| problem.names.symbols.get(f));
            in_problem.is_some_and(|(theory, _)| *theory != self.desk.signature.theory(**f))
        };
        let reminder = changed.iter().find(as_before).map(|f| {
            format!(
                "The open problem keeps `{f}` as it was. Enter the problem again to change that."
            )
        });
        Ok(Reply::text(said).then(reminder))
    }

    /// Each definition in the notation that is in use, as it reads under the declarations that are
    /// in force now, such as a later `ac +`.
    pub(in crate::workbench) fn definitions(&self) -> Result<Vec<Command>, Refusal> {
        let mut all = Vec::new();
        for Definition { command, signature, .. } in self.desk.own_definitions() {
            if *signature == self.desk.signature {
                all.push(command.clone());
                continue;
            }
            let text = command.to_string();
            let parsed = self.parse(&text).map_err(|refusal| {
                format!(
                    "`{}` does not fit the declarations that came after it. {refusal}",
                    clip(&text, 60)
                )
            })?;
            all.push(parsed.command);
        }
        Ok(all)
    }

    /// A rule or a clause, as it has just been read.
    pub(super) fn definition(&self, command: Command) -> Definition {
        Definition {
            command,
            signature: self.desk.signature.clone(),
            is_textbook: self.desk.system == System::Mm,
        }
    }

    pub(in crate::workbench) fn use_system(&mut self, system: System) -> Outcome {
        self.will_change(Command::Use(system), Some(self.settings.compose));
        self.desk.system = system;
        let textbook = format!(
            "The rules are Martelli and Montanari's. Here {}. `set variables` changes that, and \
             `help terms` says more.",
            self.desk.signature.variable_names.meaning()
        );
        let (compose, said) = match system {
            System::C => (
                Compose::Left,
                "The rules are PV Figs. 3–5, and the leftmost of overlapping swappings acts first.",
            ),
            System::Orbit => (
                Compose::Left,
                "The rules are PV Figs. 3–5, with `orbit` in the place of `AC`, and the leftmost \
                 of overlapping swappings acts first.",
            ),
            System::Upg => (
                Compose::Right,
                "The rules are UPG Fig. 3, and the rightmost of overlapping swappings acts first.",
            ),
            System::Mm => (self.settings.compose, &*textbook),
        };
        self.settings.compose = compose;
        let reminder = (self.system() != system)
            .then(|| "The open problem keeps its rules. Enter it again to use these.".to_string());
        let mut reply = Reply::text(said).then(reminder);
        if self.desk.own_definitions().count() < self.desk.definitions.len() {
            reply.after.push(
                "Rules and clauses are read in one notation, so those of `use mm` and those of the \
                 other systems are kept apart. The others are put aside until you go back."
                    .into(),
            );
        }
        Ok(reply)
    }

    /// Whether commands mean what they would in a new session.
    pub fn has_defaults(&self) -> bool {
        (self.desk.system, &*self.desk.signature) == (System::default(), &Signature::default())
            && self.desk.definitions.is_empty()
            && self.settings == self.settings.reset()
    }

    pub(in crate::workbench) fn reset(&mut self) -> Outcome {
        self.will_change(Command::Reset, Some(self.settings.compose));
        (self.desk.system, self.desk.signature, self.desk.definitions, self.desk.register) =
            Default::default();
        self.desk.argument_counts = Default::default();
        self.settings = self.settings.reset();
        self.configure();
        Ok(Reply::text(
            "Declarations and settings are as in a new session, except `rows`, `reveal` and `measure`.",
        ))
    }

    pub(in crate::workbench) fn set(&mut self, setting: Setting) -> Outcome {
        let before = self.settings;
        self.settings.set(setting);
        self.configure();
        let reply = Reply::text(if self.settings == before {
            "It is set so already.".into()
        } else {
            format!("`{}.", setting.to_string().replacen(' ', "` is now ", 1))
        });
        match (setting, self.tree()) {
            (Setting::Measure(true), Ok(tree)) => Ok(reply.then([on_measure(tree, tree.cursor)])),
            _ => Ok(reply),
        }
    }

    pub(in crate::workbench) fn list_settings(&self) -> Reply {
        let mut rows = Vec::new();
        for (setting, meaning) in self.settings.table() {
            rows.push((setting.to_string(), meaning.to_string()));
        }
        let variables = format!("variables {}", self.desk.signature.variable_names.name());
        rows.insert(2, (variables, "which names are variables after `use mm`".into()));
        Reply::new(Body::Table(rows))
    }

    pub(in crate::workbench) fn list_signature(&self) -> Reply {
        let signature = &self.desk.signature;
        let mut rows = vec![(format!("use {}", self.desk.system.name()), "the rule system")];
        let mut row = |command: &str, names: String, meaning| {
            rows.extend((!names.is_empty()).then(|| (format!("{command} {names}"), meaning)))
        };
        for theory in [Theory::Free, Theory::Comm, Theory::Ac] {
            row(
                theory.command(),
                signature.theories.keys().filter(|f| signature.theory(**f) == theory).join(" "),
                theory.adjective(),
            );
        }
        row("const", signature.constants.iter().join(" "), "constants");
        row("vars", signature.variables.iter().join(" "), "variables, after `use mm`");
        for (kind, command, meaning) in [
            (SortKind::Atom, "sort atom", "sorts of atoms"),
            (SortKind::Data, "sort data", "sorts of data"),
        ] {
            row(
                command,
                signature.sorts.keys().filter(|name| signature.sorts[*name] == kind).join(" "),
                meaning,
            );
        }
        signature.arities.iter().for_each(|(f, arity)| row("arity", format!("{f} : {arity}"), ""));
        rows.extend(
            self.desk.own_definitions().map(|own| (clip(&own.command.to_string(), 400), "")),
        );
        let rows = rows.into_iter().map(|(command, meaning)| (command, meaning.to_string()));
        let others = match self.desk.system {
            System::Mm => "Every symbol is free.",
            _ => "Any other infix symbol is commutative, and any other named symbol is free.",
        };
        Reply::new(Body::Table(rows.collect())).then([others.into()])
    }
}
