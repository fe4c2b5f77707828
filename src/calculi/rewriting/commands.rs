//! What rewriting says and shows to the student.

use super::rule::{Rule, renamed};
use super::rule_set::{Place, RuleSet};
use super::{Reduction, Rewriting, move_of};
use crate::term::{Formula, Mark, Problem, Term};
use crate::tree::{
    AnyTree, Choice, Ending, Figure, Finding, Layout, Lens, Line, Made, Manner, Move, NodeView,
    Offer, Outlook, Status, Strategy, Take,
};
use crate::words::{clip, count, did_you_mean, list};
use itertools::Itertools;
use std::hash::BuildHasher;
use std::mem::discriminant;

/// The most redexes that a picture marks, and the most subterms that `why` speaks of.
const MARKED: usize = 200;
const EXPLAINED: usize = 8;

const NO_HEAD: &str = "A rule fits only a subterm that starts with the same symbol as its left \
                       side, and there is none here. `rules` lists the left sides.";

fn has_same_head(s: &Term, t: &Term) -> bool {
    s.symbol() == t.symbol()
        && (s.symbol().is_some() || discriminant(s.shape()) == discriminant(t.shape()))
}

impl Reduction {
    fn set(&self) -> &RuleSet {
        &self.calculus().set
    }

    /// The rules and the subterms at the cursor that `choice` may mean, whether or not they fit.
    fn meant(&self, choice: &Choice) -> Result<Vec<(&Rule, Place)>, String> {
        let (set, t) = (self.set(), &self.state(self.cursor).term);
        if choice.variant.is_some() || choice.variable.is_some() {
            return Err("A rewrite step takes no side and no variable: a rule is used from left to right, on the subterm with that number.".into());
        }
        let rules = set
            .rules
            .iter()
            .filter(|rule| {
                choice.rule.as_ref().is_none_or(|name| name.eq_ignore_ascii_case(rule.written.name))
            })
            .collect_vec();
        if let Some(name) = choice.rule.as_ref().filter(|_| rules.is_empty()) {
            let near = did_you_mean(name, set.rules.iter().map(|rule| rule.written.name));
            return Err(format!(
                "This term has no rule `{}`.{near} `rules` lists them.",
                clip(name, 30)
            ));
        }
        let could_fit = |rule: &Rule, at: &Place| has_same_head(&rule.written.left, &at.term);
        let places = match choice.number {
            Some(n) => vec![set.place(t, n - 1).ok_or_else(|| {
                format!(
                    "There is no subterm {n}: this term has {}.",
                    count(set.survey(t).0, "subterm")
                )
            })?],
            None => set.places(
                t,
                false,
                &|at| !at.term.is_tangled() || at.number < 10_000,
                &|at| rules.iter().any(|rule| could_fit(rule, at)),
                MARKED,
            ),
        };
        let is_named = choice.rule.is_some() && choice.number.is_some();
        Ok(places
            .into_iter()
            .cartesian_product(rules)
            .filter(|(at, rule)| is_named || could_fit(rule, at))
            .map(|(at, rule)| (rule, at))
            .collect())
    }

    fn verdict(&self, rule: &Rule, place: &Place) -> String {
        let (mv, t) = (move_of(rule, place), &place.term);
        match self.set().first(rule, t) {
            Some(_) => self.says_fits(mv),
            None => format!(
                "`{}` does not fit subterm {}, `{t}`: {}.",
                mv.rule,
                mv.index + 1,
                self.set().misfit(rule, t)
            ),
        }
    }

    fn offer(&self, rule: &Rule, place: &Place) -> Offer {
        Offer {
            mv: move_of(rule, place),
            marks: vec![Mark { path: place.path.clone().into(), whole: false }],
        }
    }
}

impl AnyTree for Reduction {
    fn manner(&self) -> Manner {
        Manner {
            system: "rewriting",
            line: "term",
            answer: "normal form",
            layout: Layout::Single,
            task: "Rewrite to a normal form:",
            until: "to a normal form",
            tree_may_be_endless: true,
            answers_may_be_endless: false,
            one_success_is_enough: true,
            no_answer: "No normal form: every reduction goes round in a circle.",
            bounded: "rewrite steps. A reduction may never end, so a normal form may be missing",
        }
    }

    fn figures(&self) -> Vec<Figure> {
        let figure = |Rule { written, closed, .. }: &Rule| Figure {
            name: written.name,
            source: if closed.is_some() { "closed" } else { "not closed" },
            redex: written.left.to_string(),
            becomes: written.right.to_string(),
            condition: written.context.to_string(),
        };
        self.set().rules.iter().map(figure).collect()
    }

    fn describe(&self, id: usize, lens: Lens) -> NodeView {
        let (set, t) = (self.set(), &self.state(id).term);
        let most = if lens == Lens::Whole { usize::MAX } else { MARKED };
        let has_moves = matches!(self[id].outlook, Outlook::Open(_))
            && (lens != Lens::Row || self[id].status() == Status::Open);
        let places = if has_moves { set.redexes(t, false, most) } else { Vec::new() };
        let offers = places
            .iter()
            .flat_map(|place| set.fitting(&place.term).map(|rule| self.offer(rule, place)))
            .collect();
        let taken = self[id]
            .steps
            .iter()
            .take(most)
            .map(|step| self.calculus().redex(t, step.mv))
            .map(|(rule, place)| self.offer(rule, &place));
        let line = Line {
            index: 0,
            formula: Formula::Term(t.clone()),
            offers,
            taken: taken.collect(),
            remark: None,
            is_new: false,
        };
        NodeView {
            context: set.facts.context_of(t),
            lines: vec![line],
            total: 1,
            ..NodeView::outline(self, id, lens)
        }
    }

    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>> {
        let (rule, place) = self.calculus().redex(&self.state(id).term, mv);
        let rewrites = self.set().all(rule, &place.term, &self.state(id).term, room)?;
        Some(
            rewrites
                .into_iter()
                .map(|rewrite| Made {
                    formulas: vec![Formula::Term(rewrite.result)],
                    ..Made::default()
                })
                .collect(),
        )
    }

    fn choose(&self, choice: &Choice) -> Result<Move, String> {
        let meant = self.meant(choice)?;
        let agrees = |mv: &Move| {
            choice.rule.as_ref().is_none_or(|name| name.eq_ignore_ascii_case(mv.rule))
                && choice.number.is_none_or(|n| n == mv.index + 1)
        };
        let why_none = || match meant.is_empty() {
            true => NO_HEAD.into(),
            false => meant.iter().take(2).map(|(rule, place)| self.verdict(rule, place)).join(" "),
        };
        self.the_only(&agrees, &why_none)
    }

    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
        let (meant, most) = (self.meant(choice)?, most.min(EXPLAINED));
        let mut said =
            meant.iter().take(most).map(|(rule, place)| self.verdict(rule, place)).collect_vec();
        said.extend(
            meant
                .get(most)
                .map(|(rule, place)| format!("`why {}` goes on from there.", move_of(rule, place))),
        );
        said.extend(meant.is_empty().then(|| NO_HEAD.into()));
        Ok(said)
    }

    fn explain(&self, id: usize, mv: Move) -> String {
        let (rule, place) = self.calculus().redex(&self.state(id).term, mv);
        let Some(rewrite) = self.set().first(rule, &place.term) else { return String::new() };
        let renaming = rule
            .names
            .atoms
            .iter()
            .zip(&rewrite.atoms)
            .map(|(own, here)| format!("{here} for the rule's {own}"));
        let renaming = if rule.closed.is_none() {
            format!(", taking {}", list(renaming, "and"))
        } else {
            String::new()
        };
        let copy = renamed(&rule.written, &rule.names.atoms, rewrite.atoms);
        let value = |x| rewrite.matcher.iter().find(|(y, _)| x == *y).map(|(_, t)| t);
        let conditions = list(
            copy.context.iter().filter_map(|(a, x)| Some(format!("`{a} # {}`", value(x)?))),
            "and",
        );
        format!(
            "`{}` matches {}subterm {} by {{{}}}{renaming}{}{conditions}",
            copy.left,
            if rewrite.is_partial { "part of " } else { "" },
            mv.index + 1,
            rewrite.matcher.iter().take(12).map(|(x, t)| format!("{x}/{t}")).join(", "),
            if conditions.is_empty() { "" } else { ", with " },
        )
    }

    fn remarks(&self, id: usize) -> Vec<String> {
        let verdict = match self[id].outlook {
            Outlook::Success => "This is a normal form: no rule fits anywhere.".into(),
            Outlook::Cut => format!(
                "This reduction is cut after {}, and may never end. `set bound N` allows more.",
                count(self.state(id).steps, "step")
            ),
            Outlook::Link(first) if self.ancestors(id).contains(&first) => format!(
                "This is the term of node {first} again, so this reduction goes round in a circle."
            ),
            Outlook::Link(first) => {
                format!("This term was met before, and `goto {first}` goes on from there.")
            }
            _ => return Vec::new(),
        };
        vec![verdict, self.whats_left()]
    }

    fn answer(&self, leaf: usize) -> Finding {
        self.calculus().answer(&self.state(leaf).term)
    }

    fn fingerprint(&self, id: usize) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(&self.state(id).term)
    }

    fn solve(&self, just_one: bool, take: &mut Take) -> Ending {
        self.calculus().solve(&self.state(0).term, just_one, take)
    }

    fn inspect(&self, choice: &Choice) -> Result<(Problem, String), String> {
        let last = self.made_by(self.cursor).filter(|_| *choice == Choice::default());
        let (rule, place) = match last {
            Some((parent, step)) => self.calculus().redex(&self.state(parent).term, step.mv),
            None => {
                let (fitting, others): (Vec<_>, Vec<_>) = self
                    .meant(choice)?
                    .into_iter()
                    .partition(|(rule, place)| self.set().first(rule, &place.term).is_some());
                let mut meant = if fitting.is_empty() { others } else { fitting };
                if meant.len() > 1 && *choice != Choice::default() {
                    return Err(format!(
                        "Choose {}.",
                        list(
                            meant
                                .iter()
                                .map(|(rule, place)| format!("`inspect {}`", move_of(rule, place))),
                            "or"
                        )
                    ));
                }
                meant.drain(..).next().ok_or(
                    "No subterm has the outermost symbol of that left side. Name one, as in \
                     `inspect RULE 1`.",
                )?
            }
        };
        let (problem, _) =
            self.set().nearest(rule, &place.term).ok_or("The rule has no renaming to try.")?;
        let new_atoms = if rule.closed.is_some() && !rule.names.atoms.is_empty() {
            " The rule is closed, so it takes new atoms, which are fresh for the term's variables."
        } else {
            ""
        };
        Ok((
            problem,
            format!(
                "This is the matching problem of `{}`.{new_atoms} The rule fits if an answer \
                 assumes no more than ∇ does here.",
                move_of(rule, &place)
            ),
        ))
    }

    fn set_bound(&mut self, bound: Option<usize>) {
        if bound != self.calculus().bound {
            self.change_calculus(Rewriting { bound, ..self.calculus().clone() });
        }
    }

    fn set_strategy(&mut self, Strategy { innermost, .. }: Strategy) {
        if innermost != self.calculus().innermost {
            self.change_calculus(Rewriting { innermost, ..self.calculus().clone() });
        }
    }
}
