//! From what the student named to a rule at a subterm, and why it does or does not fit there.

use super::rule::Rule;
use super::rule_set::{Place, RuleSet};
use super::{Reduction, move_of};
use crate::term::{Problem, Term};
use crate::tree::{Choice, Move};
use crate::words::{clip, count, did_you_mean, list};
use itertools::Itertools;
use std::mem::discriminant;

/// The most subterms that are looked at, and that `why` speaks of.
const LOOKED_AT: usize = 200;
const EXPLAINED: usize = 8;

const NO_HEAD: &str = "A rule fits only a subterm that starts with the same symbol as its left \
                       side, and there is none here. `rules` lists the left sides.";

fn could_fit(rule: &Rule, t: &Term) -> bool {
    let left = &rule.written.left;
    left.symbol() == t.symbol()
        && (t.symbol().is_some() || discriminant(left.shape()) == discriminant(t.shape()))
}

impl Reduction {
    pub(super) fn set(&self) -> &RuleSet {
        &self.calculus().set
    }

    fn rules_meant(&self, choice: &Choice) -> Result<Vec<&Rule>, String> {
        let all = self.set().rules.iter();
        let Some(name) = &choice.rule else { return Ok(all.collect()) };
        if let Some(rule) = all.clone().find(|rule| name.eq_ignore_ascii_case(rule.written.name)) {
            return Ok(vec![rule]);
        }
        let near = did_you_mean(name, all.map(|rule| rule.written.name));
        Err(format!("This term has no rule `{}`.{near} `rules` lists them.", clip(name, 30)))
    }

    fn places_meant(&self, choice: &Choice, rules: &[&Rule]) -> Result<Vec<Place>, String> {
        let set = self.set();
        let t = &self.state(self.cursor).term;
        let Some(n) = choice.number else {
            // A term with shared parts may have more subterms than could ever be walked.
            let enter = |at: &Place| !at.term.is_tangled() || at.number < 10_000;
            let wanted = |at: &Place| rules.iter().any(|rule| could_fit(rule, &at.term));
            return Ok(set.places(t, false, &enter, &wanted, LOOKED_AT));
        };
        match set.place(t, n - 1) {
            Some(place) => Ok(vec![place]),
            None => {
                let all = count(set.survey(t).subterms, "subterm");
                Err(format!("There is no subterm {n}: this term has {all}."))
            }
        }
    }

    /// The rules and the subterms at the cursor that `choice` may mean, whether or not they fit.
    fn meant(&self, choice: &Choice) -> Result<Vec<(&Rule, Place)>, String> {
        if choice.variant.is_some() || choice.variable.is_some() {
            return Err(
                "A rewrite step takes no side and no variable: a rule is used from left to \
                        right, on the subterm with that number."
                    .into(),
            );
        }
        let rules = self.rules_meant(choice)?;
        let is_named = choice.rule.is_some() && choice.number.is_some();
        let mut meant = Vec::new();
        for place in self.places_meant(choice, &rules)? {
            for &rule in &rules {
                if is_named || could_fit(rule, &place.term) {
                    meant.push((rule, place.clone()));
                }
            }
        }
        Ok(meant)
    }

    fn verdict(&self, (rule, place): &(&Rule, Place)) -> String {
        let mv = move_of(rule, place);
        let t = &place.term;
        if self.set().first(rule, t).is_some() {
            return self.says_fits(mv);
        }
        let misfit = self.set().misfit(rule, t);
        format!("`{}` does not fit subterm {}, `{t}`: {misfit}.", mv.rule, mv.index + 1)
    }

    pub(super) fn the_move(&self, choice: &Choice) -> Result<Move, String> {
        let meant = self.meant(choice)?;
        let why_none = || match &meant[..] {
            [] => NO_HEAD.into(),
            some => some.iter().take(2).map(|own| self.verdict(own)).join(" "),
        };
        self.the_only(&|mv| choice.allows(mv), &why_none)
    }

    pub(super) fn verdicts(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
        let meant = self.meant(choice)?;
        let most = most.min(EXPLAINED);
        if meant.is_empty() {
            return Ok(vec![NO_HEAD.into()]);
        }
        let mut said = meant.iter().take(most).map(|own| self.verdict(own)).collect_vec();
        if let Some((rule, place)) = meant.get(most) {
            said.push(format!("`why {}` goes on from there.", move_of(rule, place)));
        }
        Ok(said)
    }

    /// The redex that `inspect` speaks of. With nothing named, that is the last step's.
    fn inspected(&self, choice: &Choice) -> Result<(&Rule, Place), String> {
        let is_unnamed = *choice == Choice::default();
        if is_unnamed && let Some((parent, step)) = self.made_by(self.cursor) {
            return Ok(self.calculus().redex(&self.state(parent).term, step.mv));
        }
        let mut meant = self.meant(choice)?;
        let fits = |(rule, place): &(&Rule, Place)| self.set().first(rule, &place.term).is_some();
        if meant.iter().any(fits) {
            meant.retain(fits);
        }
        if meant.is_empty() {
            return Err("No subterm has the outermost symbol of that left side. Name one, as in \
                        `inspect RULE 1`."
                .into());
        }
        if meant.len() > 1 && !is_unnamed {
            let each = meant.iter().map(|(rule, at)| format!("`inspect {}`", move_of(rule, at)));
            return Err(format!("Choose {}.", list(each, "or")));
        }
        Ok(meant.remove(0))
    }

    pub(super) fn problem_behind(&self, choice: &Choice) -> Result<(Problem, String), String> {
        let (rule, place) = self.inspected(choice)?;
        let nearest = self.set().nearest(rule, &place.term);
        let (problem, _) = nearest.ok_or("The rule has no renaming to try.")?;
        let mut said = format!("This is the matching problem of `{}`.", move_of(rule, &place));
        if rule.closed.is_some() && !rule.names.atoms.is_empty() {
            said += " The rule is closed, so it takes new atoms, which are fresh for the term's \
                     variables.";
        }
        Ok((problem, said + " The rule fits if an answer assumes no more than ∇ does here."))
    }
}
