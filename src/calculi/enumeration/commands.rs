//! What the commands get from an enumeration.

use super::rules::{self, Construction};
use super::{Enumeration, Triple};
use crate::calculi::unification::view;
use crate::fixpoint::{self, Extent};
use crate::mistake::Diagnosis;
use crate::term::{Answer, Mark, System};
use crate::tree::{
    Accepted, AnyTree, Assessment, Choice, Claim, Ending, Figure, Finding, Layout, Lens, Line,
    Made, Measure, Move, NodeView, Notation, Objection, Offer, Outlook, Presentation, Remark, Take,
};
use crate::words::{count, list};

/// How many solutions `solve` gives.
const FIRST_SOLUTIONS: usize = 10;

fn offer(triple: &Triple, mv: Move) -> Offer {
    if triple.variable_at(mv.index).is_some() {
        return Offer { mv, marks: vec![Mark::whole(&[0]), Mark::whole(&[1])] };
    }
    let position = triple.position();
    Offer { mv, marks: position.marks(position.rule_at(mv)).to_vec() }
}

impl Enumeration {
    /// A row of the tree has room only for the default move.
    fn moves_on(&self, triple: &Triple, index: usize, lens: Lens) -> Vec<Move> {
        match triple.variable_at(index) {
            Some(_) if lens == Lens::Row => {
                vec![self.calculus().as_move(&Construction::Var, index)]
            }
            Some(_) => self.calculus().small_moves(triple, index),
            None if triple.equations().next().is_some() => Vec::new(),
            None => {
                triple.position().moves().filter(|mv| mv.index == index).map(Move::from).collect()
            }
        }
    }
}

impl AnyTree for Enumeration {
    fn presentation(&self) -> Presentation {
        Presentation {
            system: "enumeration",
            line: "constraint",
            answer: "solution",
            layout: Layout::Numbered,
            notation: Notation::Enumeration,
            task: "Enumerate",
            until: "until a branch gives a solution in which a moved atom is free, if there is one",
            tree_may_be_endless: false,
            answers_may_be_endless: false,
            one_success_is_enough: false,
            no_answer: "No solution.",
            bounded: "steps",
        }
    }

    fn figures(&self) -> Vec<Figure> {
        let freshness = crate::rules::of(System::C).iter().filter(|rule| rule.is_freshness());
        rules::figures().into_iter().chain(freshness.map(|rule| rule.figure(System::C))).collect()
    }

    fn describe(&self, id: usize, lens: Lens) -> NodeView {
        let triple = self.state(id);
        let constraints = &triple.state.constraints;
        let mut view = NodeView::outline(self, id, lens);
        view.context = triple.state.context.clone();
        view.total = constraints.len();
        if lens != Lens::Row {
            view.sigma = Some(triple.state.composed());
        }
        for index in lens.lines(self, id, view.total) {
            let Some(constraint) = constraints.get(index) else { break };
            let mut line = Line::new(index, constraint.into());
            line.offers = self
                .moves_on(triple, index, lens)
                .into_iter()
                .map(|mv| offer(triple, mv))
                .collect();
            if line.offers.is_empty() {
                line.remark = Some(Remark::Waits);
            }
            for step in self[id].active_steps().iter().filter(|step| step.mv.index == index) {
                line.taken.push(offer(triple, step.mv));
            }
            if let (Lens::Page(_), Some(parent)) = (lens, self[id].parent) {
                line.is_new =
                    !self.state(parent).state.constraints.iter().any(|old| old == constraint);
            }
            view.lines.push(line);
        }
        view
    }

    fn preview(&self, id: usize, mv: Move, _room: usize) -> Option<Vec<Made>> {
        Some(vec![view::made(self.calculus().outcome(self.state(id), mv).0)])
    }

    fn choose(&self, choice: &Choice) -> Result<Move, String> {
        let moves = self.agreeing(choice)?;
        match moves[..] {
            // Words that were left out are not filled in, for there are always other choices.
            [only] if only.variant.is_none() || choice.variant.is_some() => Ok(only),
            [] => Err(self.why(choice, 1)?.join(" ")),
            _ if choice.variant.is_none() && moves[0].variant.is_some() => {
                self.legal(Move { variant: None, ..moves[0] })
            }
            _ => {
                let each = moves.iter().take(6).map(|mv| format!("`apply {mv}`"));
                Err(format!("More than one move fits, such as {}.", list(each, "or")))
            }
        }
    }

    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
        if !matches!(self[self.cursor].outlook, Outlook::Open(_)) {
            return Ok(self.remarks(self.cursor));
        }
        let (_, places) = self.meant(choice)?;
        Ok(match self.agreeing(choice) {
            Ok(moves) if moves.is_empty() => vec![format!(
                "Constraint {} waits: the freshness rules finish a branch, once no equation is left.",
                places[0] + 1
            )],
            Ok(moves) => moves.into_iter().take(most).map(|mv| self.says_fits(mv)).collect(),
            // Words that cannot be read are a typing error, and no wrong move.
            Err(refusal) if choice.variant.is_some() => return Err(refusal),
            Err(refusal) => vec![refusal],
        })
    }

    fn explain(&self, id: usize, mv: Move) -> String {
        let triple = self.state(id);
        match triple.variable_at(mv.index) {
            Some(x) => self.calculus().explain(triple, mv, x),
            None => triple.position().explain(triple.position().rule_at(mv)),
        }
    }

    fn remarks(&self, id: usize) -> Vec<String> {
        if self[id].outlook != Outlook::Success {
            return Vec::new();
        }
        let next = match self.tally().open {
            0 => "`goto` an earlier node to try another choice there.".into(),
            open => format!("`next` goes on, in the {}.", count(open, "open node")),
        };
        let mut remarks = vec![format!("Nothing is left, so this branch gives a solution. {next}")];
        if self.calculus().by_freshness.is_some()
            && !self.goes_beyond_freshness(&self.state(id).state.answer())
        {
            remarks.push(
                "All the moved atoms are fresh in it. In some other solutions they are free."
                    .into(),
            );
        }
        remarks
    }

    fn answer(&self, leaf: usize) -> Finding {
        self.state(leaf).state.answer().into()
    }

    fn check(&self, choice: &Choice, claims: &[Claim], _: usize) -> Result<Accepted, Objection> {
        self.check_claims(choice, claims)
    }

    fn assess(&self, written: &[Finding], _: &dyn Fn(&Answer) -> bool) -> Assessment {
        self.assess_solutions(written)
    }

    fn diagnose(&self, written: &[Finding]) -> Vec<Diagnosis> {
        self.diagnose_solutions(written)
    }

    /// The work is to find a solution that freshness alone does not give, if there is one.
    fn has_ended(&self) -> bool {
        let is_enough = |leaf| self.goes_beyond_freshness(&self.state(leaf).state.answer());
        match self.calculus().by_freshness {
            Some(_) => self.successes().any(is_enough),
            None => self.tally().successes > 0,
        }
    }

    fn work_out(&mut self, most: usize) {
        let materials = self.calculus().materials.clone();
        let is_wanted = |solution: &Answer| {
            self.calculus().by_freshness.is_none() || self.goes_beyond_freshness(solution)
        };
        let listing =
            fixpoint::solutions_of(self.problem(), self.start(), &materials, 1, &is_wanted);
        if let Some(solution) = listing.solutions.first() {
            let _ = self.derive(solution, most);
        }
    }

    fn measure(&self, _id: usize) -> Result<Measure, &'static str> {
        Err("There is no measure here: every rule but `Var` makes new equations.")
    }

    fn caveat(&self) -> Option<&'static str> {
        Some("Other choices give other solutions, and no tree has them all.")
    }

    fn fingerprint(&self, id: usize) -> u64 {
        self.state(id).state.fingerprint()
    }

    fn solve(&self, _just_one: bool, take: &mut Take) -> Ending {
        let materials = &self.calculus().materials;
        let listing = fixpoint::solutions_of(
            self.problem(),
            self.start(),
            materials,
            FIRST_SOLUTIONS,
            &|_| true,
        );
        for solution in listing.solutions {
            if take(solution.answer.into()).is_break() {
                return Ending::Enough;
            }
        }
        match listing.extent {
            Extent::Whole => Ending::Complete,
            Extent::Halted(halt) => Ending::Halted(halt),
            _ => Ending::Unsure("The list has no end. `solutions N` gives the first N."),
        }
    }

    /// A branch ends whenever the student wants it to.
    fn set_bound(&mut self, _bound: Option<usize>) {}
}
