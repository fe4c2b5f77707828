//! A model answer: the result first, and then the working, a branch at a time.

use super::node::{legend, lines};
use super::notation::sentence;
use super::proof::inferences;
use super::spelling;
use crate::calculi::unification::marking::assess::fault;
use crate::judge::{self, Proof};
use crate::term::Context;
use crate::tree::{AnyTree, Finding, Lens, NodeView, Signs, Status};
use crate::words::{clip, count};
use crate::workbench::assignment::model::Model;
use crate::workbench::{Item, Judged, Question};
use itertools::Itertools;

/// The most lines of a node that are written.
const LINES: usize = 12;

fn set(answer: &Finding, item: &Item) -> String {
    match (answer, &item.question) {
        (Finding::Substitution(sigma, _), Question::Eval(_)) => spelling::bindings(&sigma.bindings),
        _ => spelling::finding(answer),
    }
}

fn result(item: &Item, Model { answers, is_complete, worked }: &Model) -> String {
    let stated = match (&answers[..], &item.question) {
        ([Finding::Holds(true)], Question::Verify(..)) => "It is a solution.".into(),
        ([Finding::Holds(false)], Question::Verify(problem, solution)) => {
            let why = fault(problem, &solution.clone().within(problem)).unwrap_or_default();
            format!("It is no solution, as {}.", sentence(&why, Signs::Judged))
        }
        ([Finding::Holds(true)], _) => "It holds.".into(),
        ([Finding::Holds(false)], _) => "It does not hold.".into(),
        ([], _) if *is_complete => "There is none.".into(),
        ([], _) => "None was found.".into(),
        ([only], _) => format!("${}$", set(only, item)),
        (several, _) => {
            let noun = worked.as_ref().map_or("answer", |open| open.tree.presentation().answer);
            let each =
                several.iter().zip(1..).map(|(own, n)| format!("({n})\\quad ${}$", set(own, item)));
            format!(
                "There are {}.\\newline\n{}",
                count(several.len(), noun),
                each.format("\\newline\n")
            )
        }
    };
    let caveat = if *is_complete { "" } else { " The search was cut short, so there may be more." };
    format!("\\textbf{{Answer.}} {stated}{caveat}\\par{{\\small {}\\par}}", legend(answers))
}

fn figure(context: &Context, proof: Proof) -> String {
    let judged = Judged { context: context.clone(), proof, cause: None, needs: None };
    format!("\\begin{{center}}{}\\end{{center}}", inferences(&judged, true).0)
}

/// The lines of a node, and its bindings and assumptions if its move has changed them.
fn state(view: &NodeView, before: Option<&NodeView>) -> String {
    let mut text = match lines(view).join(",\\allowbreak\\quad ") {
        none if none.is_empty() => "nothing is left".into(),
        some => format!("${some}$"),
    };
    let bindings = |view: &NodeView| view.sigma.as_ref().map(|sigma| sigma.bindings.clone());
    if let Some(sigma) =
        bindings(view).filter(|own| before.is_some_and(|old| bindings(old).as_ref() != Some(own)))
    {
        text += &format!(" \\quad with $\\sigma = {}$", spelling::bindings(&sigma));
    }
    if before.map_or(!view.context.is_empty(), |old| old.context != view.context) {
        text += &format!(" \\quad with $\\nabla = {}$", spelling::context(&view.context));
    }
    text
}

struct Working<'w> {
    tree: &'w dyn AnyTree,
    answers: &'w [Finding],
    text: String,
}

impl Working<'_> {
    fn row(&mut self, left: &str, right: &str) {
        self.text += &format!(
            "\\hangindent=22mm\\noindent\\makebox[22mm][l]{{\\quad {left}}}{right}\\par\\vskip2pt\n"
        );
    }

    fn end(&self, view: &NodeView) -> String {
        let place =
            view.answer.as_ref().and_then(|own| self.answers.iter().position(|one| one == own));
        let answer = view
            .answer
            .as_ref()
            .map(|own| format!(": ${}$", spelling::finding(own)))
            .unwrap_or_default();
        match (view.status, &view.doom, place) {
            (Status::Success, _, Some(place)) if self.answers.len() > 1 => {
                format!("That is answer ({}){answer}.", place + 1)
            }
            (Status::Success, ..) => format!("That is the answer{answer}."),
            (_, Some(doom), _) => {
                format!("This fails: {}.", sentence(&clip(&doom.cause, 200), view.signs))
            }
            (Status::Failure, ..) => "This fails.".into(),
            _ => "The working is not taken further.".into(),
        }
    }

    /// From `id` to the end of its branch, which is the first clash if it has one. `name` is such as `1.2`.
    fn branch(&mut self, mut id: usize, name: &str) {
        loop {
            let view = self.tree.describe(id, Lens::Page(LINES));
            let before =
                self.tree[id].parent.map(|parent| self.tree.describe(parent, Lens::Page(1)));
            let rule = view.arrival.as_ref().map(|arrival| spelling::text(arrival.mv.rule));
            let left =
                rule.map(|rule| format!("$\\Rightarrow$ \\nomrule{{{rule}}}")).unwrap_or_default();
            self.row(&left, &state(&view, before.as_ref()));
            let children = self.tree[id].children().collect_vec();
            match children[..] {
                _ if children.is_empty() || view.doom.is_some() => {
                    return self.row("", &self.end(&view));
                }
                [only] => id = only,
                _ => return self.branches(&children, name),
            }
        }
    }

    fn branches(&mut self, children: &[usize], name: &str) {
        for (child, n) in children.iter().zip(1..) {
            let name = format!("{name}{n}");
            let label =
                self.tree.describe(*child, Lens::Row).arrival.and_then(|arrival| arrival.label());
            let label =
                label.map(|label| format!(", {}", spelling::text(&label))).unwrap_or_default();
            self.text +=
                &format!("\\smallskip\\textit{{Branch {name}{label}:}}\\par\\nopagebreak\n");
            self.branch(*child, &format!("{name}."));
        }
    }
}

pub fn solution(item: &Item) -> String {
    let model = item.model();
    let working = match (&item.question, &model.worked) {
        (Question::Prove(judgement) | Question::Derive(judgement), _) => {
            let (proof, cause) = judge::prove(&judgement.context, &judgement.goal);
            let why = cause.map(|(goal, reason)| {
                sentence(&format!("It fails at `{goal}`: {reason}."), Signs::Judged)
            });
            figure(&judgement.context, proof) + &why.unwrap_or_default()
        }
        (_, Some(open)) => {
            let mut working =
                Working { tree: &*open.tree, answers: &model.answers, text: String::new() };
            working.branch(0, "");
            format!(
                "\\textbf{{Working.}} The part that the next rule acts on is marked.\\par\\nopagebreak\n{}",
                working.text
            )
        }
        _ => String::new(),
    };
    format!("\\medskip{}\\par\\medskip\n{working}", result(item, &model))
}
