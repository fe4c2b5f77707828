//! The calls of the recursive algorithm, laid out as in PV Examples 52–54.

use super::View;
use crate::render::markup::{Block, Row, Style, Text};
use crate::solve::trace::{AcMeasure, Event, Trace};
use crate::term::{Answer, Constraint, Context, Problem, Term};
use crate::words::{clip, count};
use itertools::Itertools;

const DEEPEST: usize = 20;

impl View {
    pub(super) fn trace(self, problem: &Problem, trace: &Trace) -> Vec<Block> {
        let pen = self.fine_pen(Some(&problem.protected));
        let between = |open: &str, inner: Text, close: &str| {
            Text::plain(open).then(inner).and(Style::Plain, close)
        };
        let set = |inner: Text| {
            if inner.is_empty() { Text::plain("∅") } else { between("{", inner, "}") }
        };
        let context = |context: &Context| {
            if context.is_empty() { Text::plain("∅") } else { set(pen.context(context)) }
        };
        let call = |name: &str, style, arguments: Vec<Text>| {
            Text::new(style, name).then(between("(", Text::join(arguments, ", "), ")"))
        };
        // ACM's algorithm keeps no fixed-point equations, and takes 𝒳 last.
        let fixpoints = |answer: &Answer| {
            let equations: Vec<Constraint> = answer.equations().collect();
            (!problem.has_ac).then(|| set(pen.constraints(equations.iter(), equations.len())))
        };
        let protected = set(pen.vars(problem.protected.iter().copied()));

        let line = |event: &Event| match event {
            Event::Call(so_far, equations, total) => {
                let more = if *total > equations.len() { ", …]" } else { "]" };
                let list = between("[", pen.constraints(equations.iter(), equations.len()), more);
                let delta = context(&so_far.context);
                let sigma = pen.bindings(&so_far.bindings);
                match fixpoints(so_far) {
                    Some(fixpoints) => call(
                        "UNIFY",
                        Style::Rule,
                        vec![protected.clone(), delta, sigma, list, fixpoints],
                    ),
                    None => {
                        call("ACMATCH", Style::Rule, vec![delta, list, sigma, protected.clone()])
                    }
                }
            }
            Event::Measure(AcMeasure { variables, sizes }) => {
                let sizes = clip(&sizes.iter().join(", "), 200);
                Text::new(Style::Quiet, format!("measure ({variables}, {{{sizes}}})"))
            }
            Event::Fresh(a, t) => {
                call("fresh?", Style::Plain, vec![pen.term(&Term::atom(*a)), pen.term(t)])
            }
            Event::FreshSubs(x, t) => call(
                "fresh_subs?",
                Style::Plain,
                vec![pen.bindings(&[(*x, t.clone())]), Text::plain("Δ")],
            ),
            Event::Gives(Some(needed)) => {
                call("RETURN", Style::Plain, vec![context(needed), Text::plain("true")])
            }
            Event::Gives(None) => {
                call("RETURN", Style::Doomed, vec![Text::plain("∅"), Text::plain("false")])
            }
            Event::Branch(n) => Text::new(Style::Strong, format!("Branch {n}:")),
            Event::Returns(answer) => {
                let parts = [context(&answer.context), pen.bindings(&answer.bindings)]
                    .into_iter()
                    .chain(fixpoints(answer));
                call("RETURN", Style::Success, parts.collect())
            }
            Event::Nil(reason) => {
                Text::new(Style::Failure, "RETURN nil").and(Style::Quiet, format!("   {reason}"))
            }
        };
        let shown = trace.events.iter().take(self.rows.max(200));
        let left_out = trace.left_out + trace.events.len() - shown.len();
        let mut blocks: Vec<Block> = shown
            .map(|(depth, event)| Block::Row(Row::indented(2 * DEEPEST.min(*depth), line(event))))
            .collect();
        if left_out > 0 {
            blocks.push(Block::prose(format!("… and {} more.", count(left_out, "line"))));
        }

        let numbered = trace.answers.iter().zip(1..).take(self.rows);
        let row = |(answer, n): (&Answer, usize)| {
            Row::new(Text::new(Style::Quiet, format!("{n:>3}  ")), self.pen(None).answer(answer))
        };
        blocks.extend([Block::Blank, Block::Table(numbered.map(row).collect())]);
        blocks.extend(self.more(trace.answers.len().saturating_sub(self.rows), "answer"));
        blocks
    }
}
