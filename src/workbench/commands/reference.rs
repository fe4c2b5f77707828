//! `rules` and `help`.

use crate::calculi::unification::find_rule;
use crate::reference::glossary;
use crate::rules;
use crate::syntax::catalog;
use crate::term::System;
use crate::words::{clip, did_you_mean};
use crate::workbench::{Body, Outcome, Reply, Workbench};
use itertools::Itertools;

impl Workbench {
    /// After `use`, the rules asked about are the new ones, even while an older problem is open.
    pub(super) fn rules(&self, name: Option<&str>) -> Outcome {
        if let Some(open) = self.open().filter(|open| open.problem().is_none()) {
            let mut own = open.tree.figures();
            own.retain(|rule| name.is_none_or(|name| rule.is_called(name)));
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
}
