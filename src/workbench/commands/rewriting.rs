//! The commands of rewriting.

use crate::calculi::rewriting::{self, Reduction};
use crate::syntax::{Command, Refusal};
use crate::term::{Atom, Context, RewriteRule, Sorts, Term};
use crate::workbench::{Body, Outcome, Reply, Workbench};
use itertools::Itertools;
use std::rc::Rc;

/// What someone may have meant by the `atoms`, one or more, that stand free in a rule or a clause.
pub(super) fn other_readings(atoms: &[Atom]) -> String {
    let a = atoms[0];
    let all = atoms.iter().take(12).join(" ");
    let constant = format!("For a constant, write `{a}()` or declare `const {all}`.");
    if a.looks_like_a_variable() {
        return format!(
            "A variable starts with a capital, as `{}` does. {constant}",
            a.as_variable()
        );
    }
    constant
}

impl Workbench {
    pub(super) fn rewrite_rules(&self) -> Result<Vec<Rc<RewriteRule>>, Refusal> {
        let rules = self.definitions()?.into_iter().filter_map(|command| {
            if let Command::Rule(rule) = command { Some(rule) } else { None }
        });
        Ok(rules.collect())
    }

    fn need_rules(&self) -> Result<Vec<Rc<RewriteRule>>, Refusal> {
        Some(self.rewrite_rules()?).filter(|rules| !rules.is_empty()).ok_or_else(|| {
            "There is no rewrite rule yet. Declare one, as in `rule twice: f(f(X)) -> X`.".into()
        })
    }

    pub(in crate::workbench) fn declare_rule(&mut self, rule: &Rc<RewriteRule>) -> Reply {
        let definition = self.definition(Command::Rule(rule.clone()));
        self.will_change(definition.command.clone(), None);
        let definitions = &mut self.desk.definitions;
        let places = &mut self.desk.register.rules;
        let key = (definition.is_textbook, rule.name.to_ascii_lowercase());
        let namesake = places.get(&key).copied();
        if let Some(place) = namesake {
            definitions[place] = definition;
        } else {
            places.insert_mut(key, definitions.len());
            definitions.push_back_mut(definition);
        }
        let name = rule.name;
        let closed = rewriting::is_closed(rule);
        let said = match (
            closed,
            rule.left.free_atoms().into_iter().chain(rule.right.free_atoms()).next(),
        ) {
            _ if let Some(names) = self.on_names([&rule.left, &rule.right]) => {
                format!("`{name}` is a rule. {names}")
            }
            (true, _) => format!("`{name}` is a closed rule."),
            (false, Some(a)) => format!(
                "`{name}` is not closed, so each renaming of its atoms is tried. The atom {a} is \
                 free in it, and stands for any atom. {}",
                other_readings(&[a])
            ),
            (false, None) => format!(
                "`{name}` is not closed, so each renaming of its atoms is tried. A variable moves \
                 into or out of the scope of a binder, with no freshness condition."
            ),
        };
        let remarks = [
            namesake.map(|_| "It replaces the earlier rule of that name.".to_string()),
            self.open()
                .and_then(|open| open.tree.of::<Reduction>())
                .map(|_| "The open term keeps its rules. Enter it again to use this one.".into()),
        ];
        let desk = &mut self.desk;
        let notes = desk.argument_counts.add_symbols([&rule.left, &rule.right], &desk.signature);
        Reply {
            notes,
            ..Reply::new(Body::Rule { closed }).saying(said).then(remarks.into_iter().flatten())
        }
    }

    pub(in crate::workbench) fn rewrite(
        &mut self,
        context: &Context,
        t: &Term,
        sorts: &Rc<Sorts>,
    ) -> Outcome {
        let sorted =
            self.desk.signature.is_sorted().then(|| (sorts.clone(), self.desk.signature.clone()));
        let tree = Reduction::new(&self.rewrite_rules()?, context, t, sorted)?;
        let mut reply = self.open_tree(
            Box::new(tree),
            sorts,
            Command::Rewrite(context.clone(), t.clone(), sorts.clone()),
        );
        reply.notes = self.desk.argument_counts.clone().add_symbols([t], &self.desk.signature);
        reply.said.extend(self.on_names([t]));
        reply.notes.extend(self.need_rules().err().map(|refusal| refusal.message));
        Ok(reply)
    }

    pub(super) fn overlaps(&self) -> Outcome {
        let (pairs, conclusion) =
            rewriting::overlaps(&self.need_rules()?, &self.desk.signature, self.settings.bound)?;
        Ok(Reply::new(Body::Overlaps(pairs)).then([conclusion]))
    }
}
