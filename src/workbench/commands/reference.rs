//! `rules` and `help`.

use crate::calculi::judgement;
use crate::calculi::unification::find_rule;
use crate::reference::glossary;
use crate::rules;
use crate::syntax::catalog;
use crate::term::System;
use crate::words::{clip, did_you_mean};
use crate::workbench::{Body, Outcome, Reply, Workbench};
use itertools::Itertools;

impl Workbench {
    /// `rules`. After `use`, these are the new ones, even while an older problem is open.
    pub(super) fn list_rules(&self) -> Reply {
        let how = "`rules NAME` gives a rule in full.";
        if let Some(open) = self.open().filter(|open| open.problem().is_none()) {
            let own = open.tree.figures();
            if !own.is_empty() {
                return Reply::new(Body::RuleList(own)).then([how.into()]);
            }
        }
        let system = self.desk.system;
        let all = rules::of(system).iter().map(|rule| rule.figure(system)).collect();
        let waiting =
            if system == System::Mm { "" } else { "The freshness rules wait for the equations. " };
        Reply::new(Body::RuleList(all)).then([format!("{waiting}{how}")])
    }

    /// `rules NAME`
    pub(super) fn show_rule(&self, name: &str) -> Outcome {
        if let Some(open) = self.open().filter(|open| open.problem().is_none()) {
            let mut own = open.tree.figures();
            own.retain(|rule| rule.is_called(name));
            if !own.is_empty() {
                return Ok(Reply::new(Body::Rules(own)));
            }
        }
        // The rules of the judgements are named without the question mark of Fig. 4.
        if name.starts_with('=')
            && !name.contains('?')
            && let Some(figure) = judgement::figure_called(name)
        {
            return Ok(Reply::new(Body::Rules(vec![figure])));
        }
        let is_new = rules::find(self.desk.system, name).is_some();
        let system = if is_new { self.desk.system } else { self.system() };
        let rule = find_rule(system, name)?;
        let mut reply = Reply::new(Body::Rules(vec![rule.figure(system)]));
        if rule.is_freshness() {
            reply.after.push(match system {
                System::C | System::Orbit => {
                    "Freshness rules apply only when every equation is π.X = \
                                              X with X unprotected (PV Fig. 5)."
                        .into()
                }
                System::Upg | System::Mm => {
                    "Freshness rules apply only when no equation is left.".into()
                }
            });
        }
        Ok(reply)
    }

    pub(super) fn help(&self, topic: Option<&str>) -> Outcome {
        let Some(topic) = topic.map(str::to_lowercase) else {
            return Ok(Reply::new(Body::Commands));
        };
        let word = glossary::find(&topic);
        let is_rule =
            rules::of(self.system()).iter().any(|rule| rule.name.eq_ignore_ascii_case(&topic));
        let reply = match (catalog::find(&topic), topic.as_str()) {
            (Some(spec), _) => Reply::new(Body::Help(spec)),
            (_, "terms" | "notation" | "syntax") => {
                let notation = match self.desk.system {
                    System::Mm => catalog::TEXTBOOK_NOTATION,
                    _ => catalog::NOTATION,
                };
                let rows =
                    notation.iter().map(|(form, meaning)| (form.to_string(), meaning.to_string()));
                return Ok(Reply::new(Body::Table(rows.collect())));
            }
            (_, "words" | "glossary") => {
                let words = glossary::WORDS.iter().map(|word| word.name()).join(", ");
                return Ok(Reply::text(format!("`help WORD` explains each of these: {words}.")));
            }
            _ if is_rule || (word.is_none() && rules::is_rule_name(&topic)) => {
                self.show_rule(&topic)?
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
}
