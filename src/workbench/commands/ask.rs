//! The commands that change nothing.

use super::step::find_node;
use crate::rules::{self, ac, orbit};
use crate::syntax::{Query, catalog};

use crate::calculi::unification::{find_constraint, find_rule};
use crate::workbench::{Body, Detail, Outcome, Reply, Sink, Workbench, Working};

use crate::reference::{glossary, library};
use crate::term::System;
use crate::words::{clip, did_you_mean, list};
use itertools::Itertools;

impl Workbench {
    pub(in crate::workbench) fn ask(&mut self, query: Query, sink: &mut Sink) -> Outcome {
        let node = |id: Option<usize>| {
            self.tree().and_then(|tree| Ok((tree, find_node(tree, id.unwrap_or(tree.cursor))?)))
        };
        match query {
            Query::Show(id) => node(id).map(|(tree, id)| self.node_reply(tree, id)),
            Query::Moves if !self.settings.reveal => Err("After `set reveal off`, the moves are \
                                                          yours to find. `set reveal on` shows \
                                                          them."
                .into()),
            Query::Moves => node(None).map(|(tree, id)| {
                Reply::new(Body::Node(tree.copy(), id, Detail::Moves)).then(tree.remarks(id))
            }),
            Query::Tree(view, id) => {
                node(id).map(|(tree, id)| Reply::new(Body::Tree(tree.copy(), view, id)))
            }
            Query::Why(choice) => {
                self.need_rule(&choice)?;
                Ok(Reply::new(Body::Nothing).then(self.tree()?.why(&choice, self.settings.rows)?))
            }
            Query::Eval(expression) => Ok(super::eval::eval(&expression)),
            Query::Answer(answers) => self.assess(&answers),
            Query::Dioph(number) => self.dioph(number),
            Query::Answers => self.answers(sink),
            Query::Solve(wanted) => self.solve(wanted, sink),
            Query::Solutions(count) => self.solutions(count, sink),
            Query::Solution(number) => self.solution(number),
            Query::Proof(n) => self.proof(n),
            Query::Overlaps => self.overlaps(),
            Query::Trace => self.trace(),
            Query::Cycles(pi) => Ok(self.cycles(pi)),
            Query::Prove(judgement) => Ok(self.prove(judgement.context, judgement.goal)),
            Query::Verify(solution) => self.verify(&solution),
            Query::Rules(name) => self.rules(name.as_deref()),
            Query::Help(topic) => self.help(topic.as_deref()),
            Query::Signature => Ok(self.list_signature()),
            Query::Settings => Ok(self.list_settings()),
            Query::Examples => {
                let rows = library::examples()
                    .into_iter()
                    .map(|(name, text)| (name.to_string(), library::title(text).to_string()));
                Ok(Reply::new(Body::Table(rows.collect())).then([
                    "`replay NAME` plays one a step at a time, and `load NAME` runs it.".into(),
                ]))
            }
        }
    }

    /// After `use`, the rules asked about are the new ones, even while an older problem is open.
    fn rules(&self, name: Option<&str>) -> Outcome {
        if let Some(open) = self.open().filter(|open| open.problem().is_none()) {
            let mut own = open.tree.figures();
            own.retain(|rule| name.is_none_or(|name| rule.name.split(' ').next() == Some(name)));
            if !own.is_empty() {
                return Ok(Reply::new(Body::Rules(own)));
            }
        }
        // The rules of the judgements are named without the question mark of Fig. 4.
        if let Some(word) = name.filter(|name| name.starts_with('=')).and_then(glossary::find) {
            return Ok(Reply::text(word.to_string()));
        }
        let in_both = name.is_none_or(|name| rules::find(self.desk.system, name).is_some());
        let system = if in_both { self.desk.system } else { self.system() };
        let shown = name
            .map(|name| find_rule(system, name))
            .transpose()?
            .map_or_else(|| rules::of(system).to_vec(), |rule| vec![rule]);
        let timing = shown.iter().any(|rule| rule.is_freshness()).then_some(match system {
            System::C | System::Orbit => {
                "Freshness rules apply only when every equation is π.X = X with X unprotected (PV \
                 Fig. 5)."
            }
            System::Upg => "Freshness rules apply only when no equation is left.",
        });
        Ok(Reply::new(Body::Rules(shown.iter().map(|rule| rule.figure(system)).collect()))
            .then(timing.map(String::from)))
    }

    fn help(&self, topic: Option<&str>) -> Outcome {
        let Some(topic) = topic.map(str::to_lowercase) else {
            return Ok(Reply::new(Body::Commands));
        };
        let word = glossary::find(&topic);
        let is_rule =
            rules::of(self.system()).iter().any(|rule| rule.name.eq_ignore_ascii_case(&topic));
        let reply = match (catalog::find(&topic), topic.as_str()) {
            (Some(spec), _) => Reply::new(Body::Help(spec)),
            (_, "terms" | "notation" | "syntax") => {
                let rows = catalog::NOTATION
                    .iter()
                    .map(|(form, meaning)| (form.to_string(), meaning.to_string()));
                return Ok(Reply::new(Body::Table(rows.collect())));
            }
            (_, "words" | "glossary") => {
                let words = glossary::WORDS.iter().map(|word| word.name()).join(", ");
                return Ok(Reply::text(format!("`help WORD` explains each of these: {words}.")));
            }
            _ if is_rule || (word.is_none() && rules::is_rule_name(&topic)) => {
                self.rules(Some(&topic))?
            }
            _ if word.is_some() => Reply::new(Body::Nothing),
            _ => {
                let commands =
                    catalog::COMMANDS.iter().map(|spec| spec.name).chain(["terms", "words"]);
                let near = did_you_mean(
                    &topic,
                    commands.chain(glossary::WORDS.iter().map(|word| word.name())),
                );
                let topic = clip(&topic, 30);
                return Err(format!(
                    "There is no help on `{topic}`.{near} `help` lists the commands, and `help \
                     words` the words."
                )
                .into());
            }
        };
        Ok(reply.then(word.map(ToString::to_string)))
    }

    fn dioph(&self, number: Option<usize>) -> Outcome {
        let tree = self.derivation()?;
        let state = tree.state(tree.cursor);
        let is_ac = |constraint| ac::table_of(state, constraint).is_ok();
        let number = match (
            number,
            &state
                .constraints
                .iter()
                .zip(1..)
                .filter(|(c, _)| is_ac(c))
                .map(|(_, n)| n)
                .take(11)
                .collect::<Vec<_>>()[..],
        ) {
            (Some(number), _) | (None, &[number]) => number,
            (None, []) => {
                let made_here = tree
                    .made_by(tree.cursor)
                    .is_some_and(|(_, step)| matches!(step.mv.rule, "AC" | "orbit"));
                let advice = if made_here {
                    "The one that made this node is at its parent: type `up` first."
                } else {
                    "`help dioph` has an example."
                };
                return Err(format!(
                    "No equation here has one AC symbol at the head of both sides. {advice}"
                )
                .into());
            }
            (None, several) => {
                return Err(format!(
                    "Choose {}.",
                    list(several.iter().map(|n| format!("`dioph {n}`")), "or")
                )
                .into());
            }
        };
        let (_, equation) = find_constraint(tree.position(tree.cursor), number)?;
        let table = ac::table_of(state, equation).map_err(|_| {
            format!("Constraint {number} does not have one AC symbol at the head of both sides.")
        })?;
        if state.problem.system == System::Orbit {
            return Ok(Reply::new(Body::Orbits(
                equation.clone(),
                orbit::Working::new(state, table).into(),
            )));
        }
        let whole = table.whole_basis();
        let (is_whole, rows) = (whole.is_some(), whole.or_else(|| ac::basis(&table, true)));
        let rows =
            rows.ok_or("The basis of this equation has more than the limit of 200,000 rows.")?;
        let census = ac::census(&table, &rows);
        let vars = ac::new_vars(state, rows.len()).0;
        let basis = rows.into_iter().zip(vars).collect();
        Ok(Reply::new(Body::Dioph(
            Working { equation: equation.clone(), table, basis, whole: is_whole, census }.into(),
        )))
    }
}
