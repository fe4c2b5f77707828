//! What the commands get from a term that is being rewritten.

use super::{Reduction, Rewriting, view};
use crate::mistake::Diagnosis;
use crate::term::{Answer, Formula, Problem, Term};
use crate::tree::{
    Accepted, AnyTree, Assessment, Choice, Claim, Ending, Figure, Finding, Layout, Lens, Made,
    Move, NodeView, Notation, Objection, Outlook, Presentation, RedexOrder, Strategy, Take,
};
use crate::words::count;
use itertools::Itertools;
use std::hash::BuildHasher;

/// The most subterms that are offered as places.
const LISTED: usize = 60;

impl AnyTree for Reduction {
    fn presentation(&self) -> Presentation {
        Presentation {
            system: "rewriting",
            line: "term",
            answer: "normal form",
            layout: Layout::Single,
            notation: Notation::Terms,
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
        self.set().rules.iter().map(view::figure).collect()
    }

    fn subterms(&self, id: usize) -> Vec<Term> {
        let places = self.set().places(&self.state(id).term, false, &|_| true, &|_| true, LISTED);
        places.into_iter().map(|place| place.term).collect()
    }

    fn describe(&self, id: usize, lens: Lens) -> NodeView {
        view::of(self, id, lens)
    }

    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>> {
        let t = &self.state(id).term;
        let (rule, place) = self.calculus().redex(t, mv);
        let mut children = Vec::new();
        for rewrite in self.set().all(rule, &place.term, t, room)? {
            children
                .push(Made { formulas: vec![Formula::Term(rewrite.result)], ..Made::default() });
        }
        Some(children)
    }

    fn choose(&self, choice: &Choice) -> Result<Move, String> {
        self.the_move(choice)
    }

    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
        self.verdicts(choice, most)
    }

    fn explain(&self, id: usize, mv: Move) -> String {
        view::explain(self, id, mv)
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

    fn diagnose(&self, written: &[Finding]) -> Vec<Diagnosis> {
        self.diagnose_forms(written)
    }

    fn check(&self, choice: &Choice, claims: &[Claim], room: usize) -> Result<Accepted, Objection> {
        self.check_claims(self.choose(choice)?, claims, room)
    }

    fn assess(&self, written: &[Finding], _: &dyn Fn(&Answer) -> bool) -> Assessment {
        self.assess_forms(written)
    }

    fn fingerprint(&self, id: usize) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(&self.state(id).term)
    }

    fn solve(&self, just_one: bool, take: &mut Take) -> Ending {
        self.calculus().solve(&self.state(0).term, just_one, take)
    }

    fn inspect(&self, choice: &Choice) -> Result<(Problem, String), String> {
        self.problem_behind(choice)
    }

    fn set_bound(&mut self, bound: Option<usize>) {
        if bound != self.calculus().bound {
            self.change_calculus(Rewriting { bound, ..self.calculus().clone() });
        }
    }

    fn way_further(&self) -> Option<&'static str> {
        let Rewriting { set, order, bound, .. } = self.calculus();
        let has_sums = set.rules.iter().any(|rule| rule.names.has(crate::term::Theory::Ac));
        match order {
            RedexOrder::Any if bound.is_some() => {
                Some("`any` is quick only with no bound, which `set bound auto` restores.")
            }
            RedexOrder::Outermost | RedexOrder::Innermost if has_sums => Some(
                "If these rules give one normal form, `set strategy any` may let `solve first 1` reach it.",
            ),
            RedexOrder::Any | RedexOrder::Innermost => Some(
                "If only some ways to rewrite this term end, `set strategy outermost` may find one.",
            ),
            RedexOrder::Outermost => None,
        }
    }

    fn set_strategy(&mut self, Strategy { redexes: order, .. }: Strategy) {
        if order != self.calculus().order {
            self.change_calculus(Rewriting { order, ..self.calculus().clone() });
        }
    }
}
