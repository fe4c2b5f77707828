//! The commands that give answers, and `expect`.

use crate::halt::{self, Halt};
use crate::solve::{self, Ending, trace};
use crate::syntax::{Expectation, Query, Version, Wanted};
use crate::term::{Perm, Problem, Var};
use crate::tree::{AnyTree, Finding, Presentation, Search};
use crate::words::{capitalised, count};
use crate::workbench::{Body, Deed, Listed, Open, Outcome, Reply, Sink, Workbench};
use std::ops::ControlFlow::{self, Break, Continue};

/// How many answers of a query a screen shows, unless it is asked for more.
const FIRST_FEW: usize = 10;

/// Why the successful leaves may not be all the answers.
pub fn on_gaps(tree: &dyn AnyTree) -> Vec<String> {
    let tally = tree.tally();
    if tree.search == Search::FirstSuccess && tally.successes > 0 {
        return Vec::new();
    }
    let is = |n: usize| if n == 1 { "is" } else { "are" };
    let open = (tally.open > 0).then(|| {
        format!(
            "{} {} still open, so there may be more. `next` goes to one.",
            count(tally.open, "node"),
            is(tally.open)
        )
    });
    let cut = (tally.cut > 0)
        .then(|| format!("{} {} {}", count(tally.cut, "branch"), is(tally.cut), cut_at(tree)));
    let partial = (tally.partial > 0).then(|| {
        format!(
            "At {} not every move has been made, so there may be more. `run all` makes them.",
            count(tally.partial, "node")
        )
    });
    open.into_iter().chain(partial).chain(cut).chain(tree.caveat().map(String::from)).collect()
}

fn cut_at(tree: &dyn AnyTree) -> String {
    format!("cut at the bound on {}. `set bound N` changes the bound.", tree.presentation().bounded)
}

pub fn on_ending(tree: &dyn AnyTree, ending: Ending) -> Option<String> {
    let with_advice = |why: String| match tree.way_further() {
        Some(advice) => format!("{why} {advice}"),
        None => why,
    };
    match ending {
        Ending::Cut => Some(with_advice(format!("The search was {}", cut_at(tree)))),
        Ending::Complete => None,
        Ending::Unsure(reason) => Some(reason.into()),

        Ending::Enough => Some("The search stopped there, so there may be more.".into()),
        Ending::Halted(halt) => Some(with_advice(format!(
            "{}, so the answers may be incomplete.",
            capitalised(&halt.to_string())
        ))),
    }
}

/// For a problem with no solution: says so if the only cause is that no variable may be a tuple.
pub fn on_tuples(problem: &Problem) -> Option<String> {
    if !problem.no_tuples() {
        return None;
    }
    let relaxed = problem.clone().with_no_tuples(false);
    let mut tuple = None;
    solve::within(200_000, &relaxed, |answer| {
        tuple = answer.bindings.into_iter().find(|(_, t)| t.is_pair());
        Break(())
    });
    let (x, t) = tuple?;
    Some(format!(
        "{x} would have to be the tuple `{t}`, and in a problem with an AC symbol no variable \
         stands for a tuple (ACM Def. 2). Wrap it in a free symbol, as in `p(a, b)`."
    ))
}

/// Hands answers to a sink, and keeps what the closing sentences need.
pub struct Lister<'a, 's> {
    open: &'a Open,
    sink: &'a mut Sink<'s>,
    pub count: usize,
    first_few: Option<usize>,
    fixpoints: Vec<(Perm, Var)>,
}

impl<'a, 's> Lister<'a, 's> {
    pub fn new(open: &'a Open, sink: &'a mut Sink<'s>) -> Self {
        Self { open, sink, count: 0, first_few: None, fixpoints: Vec::new() }
    }

    fn list(&mut self, answer: Finding, leaf: Option<usize>) -> ControlFlow<()> {
        if self.fixpoints.is_empty()
            && let Some(answer) = answer.substitution()
        {
            self.fixpoints.clone_from(&answer.fixpoints);
        }
        let flow = (self.sink)(Listed {
            number: self.count + 1,
            answer,
            leaf,
            first_few: self.first_few,
            encoding: self.open.sat.clone(),
        });
        self.count += 1;
        halt::report(self.count, "answers");
        flow
    }

    pub fn list_all(
        &mut self,
        answers: impl IntoIterator<Item = (Finding, Option<usize>)>,
    ) -> Ending {
        match halt::catch(|| {
            answers.into_iter().try_for_each(|(answer, leaf)| self.list(answer, leaf))
        }) {
            Ok(Continue(())) => Ending::Complete,
            Ok(Break(())) => Ending::Enough,
            Err(halt) => Ending::Halted(halt),
        }
    }
}

impl Workbench {
    /// The reply that ends a list of answers. `gaps` say why it may be incomplete.
    fn summary(&mut self, found: usize, gaps: Vec<String>, fixpoints: Vec<(Perm, Var)>) -> Outcome {
        let complete = gaps.is_empty();
        self.recent.answers = Some((found, complete));
        self.recent.count_may_have_fallen = false;
        let mut reply = Reply::new(Body::Answers {
            count: found,
            complete,
            counted_only: false,
            first_few: None,
        });
        let Presentation { answer, no_answer, .. } = self.tree()?.presentation();
        reply.after.push(match found {
            0 if complete => no_answer.to_string(),
            0 => format!("No {answer} so far."),
            _ => format!("{}{}.", count(found, answer), if complete { "" } else { " so far" }),
        });
        if found == 0 && complete {
            reply.notices.extend(self.why_no_solution());
            reply.after.extend(self.problem().and_then(|problem| on_tuples(problem)));
        }
        if let Some(tree) = self.derivation().ok().filter(|_| !fixpoints.is_empty()) {
            let meaning = self.on_fixpoints(tree, fixpoints.into_iter());
            reply.after.push(meaning.unwrap_or_else(|| {
                "`solutions` lists the solutions of the fixed-point equations.".into()
            }));
        }
        Ok(reply.then(gaps))
    }

    pub(in crate::workbench) fn answers(&mut self, sink: &mut Sink) -> Outcome {
        let open = self.need_open()?.clone();
        let mut lister = Lister::new(&open, sink);
        let ending =
            lister.list_all(open.tree.successes().map(|leaf| (open.tree.answer(leaf), Some(leaf))));
        let gaps = on_gaps(&*open.tree).into_iter().chain(on_ending(&*open.tree, ending)).collect();
        self.summary(lister.count, gaps, lister.fixpoints)
    }

    pub(in crate::workbench) fn solve(&mut self, wanted: Wanted, sink: &mut Sink) -> Outcome {
        if let Some(question) = self.posed().filter(|_| self.is_practising()) {
            let result = question.result().written(self.settings.binding_order());
            return Ok(Reply::text(format!("The answer is `{result}`.")));
        }
        let open = self.need_open()?.clone();
        let mut lister = Lister::new(&open, sink);
        if wanted == Wanted::All && open.tree.presentation().answers_may_be_endless {
            lister.first_few = Some(FIRST_FEW);
        }
        let ending = match wanted {
            Wanted::All => open.tree.solve(false, &mut |answer| lister.list(answer, None)),
            Wanted::First(most) => open.tree.solve(most == 1, &mut |answer| {
                lister.list(answer, None)?;
                if lister.count < most { Continue(()) } else { Break(()) }
            }),
            Wanted::Count => {
                let (count, ending) = open.tree.count_answers();
                lister.count = count;
                ending
            }
            Wanted::Minimal => {
                let (minimal, searched) = open.tree.solve_minimal();
                let listed = lister.list_all(minimal.into_iter().map(|answer| (answer, None)));
                if searched == Ending::Complete { listed } else { searched }
            }
        };
        let mut reply = self.summary(
            lister.count,
            on_ending(&*open.tree, ending).into_iter().collect(),
            lister.fixpoints,
        )?;
        self.recent.count_may_have_fallen = wanted != Wanted::Minimal
            && open.problem().is_some_and(|own| own.has_ac && !own.names.atoms.is_empty());
        if matches!(ending, Ending::Halted(_)) {
            reply.did = as_far_as(|count| Query::Solve(Wanted::First(count)), lister.count);
        }
        if let Body::Answers { counted_only, first_few, .. } = &mut reply.body {
            *first_few = lister.first_few;
            *counted_only = wanted == Wanted::Count;
        }
        Ok(reply)
    }

    pub(in crate::workbench) fn trace(&mut self) -> Outcome {
        let problem = self.derivation()?.problem().clone();
        if problem.has_ac && !trace::is_matching(&problem) {
            return Err("With an AC symbol, `trace` follows ACM Algorithm 1, which only matches: \
                        every variable on a right-hand side must be protected. Open the problem \
                        with `match`, or use `run` or `solve` to unify."
                .into());
        }
        let trace = if self.settings.measure {
            trace::trace_with_measure(&problem)
        } else {
            trace::trace(&problem)
        };
        let interrupted = trace.ending == Ending::Halted(Halt::Interrupted);
        let said =
            format!("The calls of {} Algorithm 1:", if problem.has_ac { "ACM" } else { "PV" });
        let after = std::iter::once(format!("{}.", count(trace.answers.len(), "answer")))
            .chain(on_ending(self.tree()?, trace.ending))
            .collect::<Vec<_>>();
        let did = if interrupted { Deed::Exactly(Vec::new()) } else { Deed::AsAsked };
        Ok(Reply { did, ..Reply::new(Body::Trace(problem, trace)).saying(said).then(after) })
    }

    pub(in crate::workbench) fn expect(
        &self,
        expectation: Expectation,
        version: Version,
    ) -> Outcome {
        if let Expectation::Holds(expected) = expectation {
            let word = |holds| if holds { "holds" } else { "fails" };
            return match self.recent.holds.ok_or(
                "There is nothing to check yet: this speaks of the last `prove`, `verify` or \
                 `answer`.",
            )? {
                holds if holds == expected => {
                    Ok(Reply::text(format!("As expected, it {}.", word(holds))))
                }
                holds => {
                    Err(format!("Expected that it {}, but it {}.", word(expected), word(holds))
                        .into())
                }
            };
        }
        let nothing_yet = "There is nothing to check yet: this speaks of the last `answers`, \
                           `solve` or `solutions` on the open problem.";
        let (found, complete) = self.recent.answers.ok_or(nothing_yet)?;
        if let Expectation::Answers(expected) = expectation
            && version == Version::One
            && self.recent.count_may_have_fallen
            && (1..expected).contains(&found)
        {
            return Ok(Reply::text(format!(
                "This session expects {}, and `solve` found {found}. That is accepted in a saved \
                 session, since an earlier nomstep listed some solutions more than once.",
                count(expected, "answer")
            )));
        }
        let (met, expected) = match expectation {
            Expectation::Solvable => (found > 0, "an answer".to_string()),
            Expectation::Answers(expected) => (found == expected, count(expected, "answer")),
            _ => (found == 0 && complete, "no solution".to_string()),
        };
        let result = format!(
            "{}{}",
            count(found, "answer"),
            if complete { "" } else { ", from a search that was not complete" }
        );
        if met {
            Ok(Reply::text(format!("As expected: {result}.")))
        } else {
            Err(format!("Expected {expected}, but found {result}.").into())
        }
    }
}

/// A search that was halted is saved as one that stops by itself at the same place.
pub fn as_far_as(query: impl FnOnce(usize) -> Query, count: usize) -> Deed {
    Deed::Exactly((count > 0).then(|| query(count).into()).into_iter().collect())
}
