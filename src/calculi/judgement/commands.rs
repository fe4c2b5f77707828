//! What the commands get from a judgement that is being derived.

use super::rules::{figure_called, figures};
use super::{Deduction, assess_verdict};
use crate::calculi::usable_rules::usable;
use crate::judge::{self, Judge, Proof};
use crate::mistake::Diagnosis;
use crate::term::{Answer, Constraint, Context, Formula, Mark, PaperSizes, Shape, Term};
use crate::tree::{
    Accepted, AnyTree, Assessment, Choice, Claim, Doom, Ending, Figure, Finding, Layout, Lens,
    Line, Made, Measure, Move, NodeView, Notation, Objection, Offer, Outlook, Presentation, Remark,
    Status, Step, Take,
};
use crate::words::{clip, count, did_you_mean};
use itertools::Itertools;
use std::hash::BuildHasher;

impl Deduction {
    fn offer(&self, index: usize, goal: &Constraint) -> Offer {
        let is_leaf = |t: &Term| matches!(t.shape(), Shape::Atom(_) | Shape::Susp(..));
        let mark = if goal.terms().any(is_leaf) { Mark::whole } else { Mark::head };
        Offer { mv: self.calculus().move_on(index, goal), marks: vec![mark(&[0]), mark(&[1])] }
    }

    /// The rule that `choice` names, if it names one, and the goals that it may mean.
    fn meant(&self, choice: &Choice) -> Result<(Option<Figure>, Vec<usize>), String> {
        if !matches!(self[self.cursor].outlook, Outlook::Open(_)) {
            return Err(self.remarks(self.cursor).join(" "));
        }
        if choice.variant.is_some() || choice.variable.is_some() {
            return Err("A rule of a judgement takes no side and no variable.".into());
        }
        let rule = choice.rule.as_deref().map(find_rule).transpose()?;
        let total = self.state(self.cursor).all.len();
        match choice.number {
            None => Ok((rule, (0..total).collect())),
            Some(n) if n <= total => Ok((rule, vec![n - 1])),
            Some(n) => {
                Err(format!("There is no goal {n}: this node has {}.", count(total, "goal")))
            }
        }
    }

    /// One sentence on whether `rule`, or any rule, concludes a goal at the cursor.
    fn verdict(&self, rule: Option<&Figure>, index: usize) -> String {
        let goal = self.state(self.cursor).get(index);
        let mv = self.calculus().move_on(index, goal);
        let Some(rule) = rule.filter(|rule| rule.name != mv.rule) else {
            return self.says_fits(mv);
        };
        let condition = if rule.condition.is_empty() {
            String::new()
        } else {
            format!(", if {}", rule.condition)
        };
        let name = rule.name;
        let n = index + 1;
        let form = &rule.redex;
        format!("`{name}` does not conclude goal {n}, `{goal}`. It is for `{form}`{condition}.")
    }

    fn holds(&self) -> bool {
        Judge::new(&self.calculus().context).holds(self.state(0).get(0))
    }
}

fn find_rule(name: &str) -> Result<Figure, String> {
    figure_called(name).ok_or_else(|| {
        let near = did_you_mean(name, figures().iter().map(|rule| rule.name.trim_matches('≈')));
        format!("A judgement has no rule `{}`.{near} `rules` lists them.", clip(name, 30))
    })
}

impl AnyTree for Deduction {
    fn presentation(&self) -> Presentation {
        Presentation {
            system: "judgement",
            line: "goal",
            answer: "proof",
            layout: Layout::Numbered,
            notation: Notation::Judgements,
            task: "Derive or refute",
            until: "until one branch succeeds or all fail",
            tree_may_be_endless: false,
            answers_may_be_endless: false,
            one_success_is_enough: true,
            no_answer: "No proof: the judgement fails.",
            bounded: "steps",
        }
    }

    fn figures(&self) -> Vec<Figure> {
        figures()
    }

    fn candidates(&self, _id: usize) -> Vec<Figure> {
        usable(figures(), std::slice::from_ref(self.state(0).get(0)), false)
    }

    fn describe(&self, id: usize, lens: Lens) -> NodeView {
        let goals = self.state(id);
        let mut view = NodeView::outline(self, id, lens);
        view.context = self.calculus().context.clone();
        view.total = goals.all.len();
        let mut new = 0..0;
        if let (Lens::Page(_), Some((parent, step))) = (lens, self.made_by(id)) {
            let premises = view.total + 1 - self.state(parent).all.len();
            new = step.mv.index..step.mv.index + premises;
        }
        let shown = lens.lines(self, id, view.total);
        for (index, goal) in goals.all.iter().enumerate().take(shown.end).skip(shown.start) {
            let mut line = Line { is_new: new.contains(&index), ..Line::new(index, goal.into()) };
            match &goals.stuck {
                None => line.offers.push(self.offer(index, goal)),
                Some((stuck, _)) if *stuck == index => line.remark = Some(Remark::Clash),
                Some(_) => {}
            }
            if self[id].active_steps().iter().any(|step| step.mv.index == index) {
                line.taken.clone_from(&line.offers);
            }
            view.lines.push(line);
        }
        if let Some((index, cause)) = goals.stuck.clone() {
            view.doom = Some(Doom { index, formula: goals.get(index).into(), cause });
        }
        view
    }

    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>> {
        let mut children = Vec::new();
        for premises in self.inference(id, mv).1.ways() {
            if children.len() == room {
                return None;
            }
            let formulas = premises.iter().map(Formula::from).collect();
            children.push(Made { formulas, ..Made::default() });
        }
        Some(children)
    }

    fn choose(&self, choice: &Choice) -> Result<Move, String> {
        let (rule, goals) = self.meant(choice)?;
        let plain = Choice { rule: rule.as_ref().map(|rule| rule.name.into()), ..choice.clone() };
        let why_none = || goals.iter().take(2).map(|i| self.verdict(rule.as_ref(), *i)).join(" ");
        self.the_only(&|mv| plain.allows(mv), &why_none)
    }

    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
        if self.state(self.cursor).stuck.is_some() {
            return Ok(self.remarks(self.cursor));
        }
        let (rule, goals) = self.meant(choice)?;
        Ok(goals.into_iter().take(most).map(|index| self.verdict(rule.as_ref(), index)).collect())
    }

    fn explain(&self, id: usize, mv: Move) -> String {
        self.inference(id, mv).1.says
    }

    fn remarks(&self, id: usize) -> Vec<String> {
        if self[id].outlook == Outlook::Success {
            return vec![
                "No goal is left, so the judgement holds. `proof` draws its proof.".into(),
            ];
        }
        let Some((index, cause)) = &self.state(id).stuck else { return Vec::new() };
        let next = match self.tally() {
            tally if tally.successes > 0 => "Another branch succeeds, and one is enough.".into(),
            tally if tally.open > 0 => self.whats_left(),
            _ => "No branch is left, so the judgement fails.".into(),
        };
        vec![format!("No rule concludes goal {}, so this branch fails: {cause}.", index + 1), next]
    }

    fn answer(&self, _leaf: usize) -> Finding {
        Finding::Holds(true)
    }

    fn check(&self, choice: &Choice, claims: &[Claim], room: usize) -> Result<Accepted, Objection> {
        self.check_claims(self.choose(choice)?, claims, room)
    }

    fn assess(&self, written: &[Finding], _: &dyn Fn(&Answer) -> bool) -> Assessment {
        let (_, cause) = judge::prove(&self.calculus().context, self.state(0).get(0));
        assess_verdict(written, cause.map(|(goal, reason)| format!("at `{goal}`: {reason}")))
    }

    fn diagnose(&self, written: &[Finding]) -> Vec<Diagnosis> {
        let says_holds = written == [Finding::Holds(true)];
        super::diagnose(&self.calculus().context, self.state(0).get(0), says_holds)
    }

    fn proof(&self, n: Option<usize>) -> Result<(Context, Proof), String> {
        let id = match n {
            None if matches!(self[self.cursor].status(), Status::Open | Status::Success) => {
                self.cursor
            }
            None => self.successes().next().unwrap_or_else(|| self.first_leaf_under(self.cursor)),
            Some(n) => self.nth_success(n)?,
        };
        Ok((self.calculus().context.clone(), self.figure_at(id)))
    }

    fn measure(&self, id: usize) -> Result<Measure, &'static str> {
        let values = PaperSizes::default().by_kind(self.state(id).all.iter()).to_vec();
        Ok(Measure { values, counts: "the size of the equations and that of the freshness goals" })
    }

    fn fingerprint(&self, id: usize) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(&self.state(id).all)
    }

    fn solve(&self, _just_one: bool, take: &mut Take) -> Ending {
        if self.holds() {
            let _ = take(Finding::Holds(true));
        }
        Ending::Complete
    }

    /// Every branch ends.
    fn set_bound(&mut self, _bound: Option<usize>) {}

    fn which_child(&self, step: &Step, child: usize) -> Option<String> {
        if step.mv.rule == "≈C" { Some(step.pairing(child).into()) } else { step.numbered(child) }
    }
}
