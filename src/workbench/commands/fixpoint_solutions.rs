//! The commands on the solutions of fixed-point equations.

use super::solve::{Lister, as_far_as, on_ending, on_tuples};
use crate::calculi::enumeration::Enumeration;
use crate::fixpoint::{self, Extent, Listing, Materials, Solution};
use crate::halt::Halt;

use crate::reference::glossary;
use crate::solve::Ending;
use crate::syntax::{Command, Query, Refusal, Start, TreeView};
use crate::term::{Answer, INFIX, Perm, Problem, Symbol, Term, Theory, Var};
use crate::tree::Status;
use crate::words::{capitalised, count};
use crate::workbench::{Body, Built, Deed, Open, Outcome, Reply, Sink, Workbench};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::rc::Rc;

impl Workbench {
    fn materials(&self, open: &Open, problem: &Problem) -> Materials {
        let mut materials = Materials::new(problem, &self.signature_for(open));
        materials.depth = self.settings.depth;
        materials.arity = self.settings.arity;
        materials
    }

    pub(super) fn is_well_sorted(&self, open: &Open, solution: &Answer) -> bool {
        !open.signature.is_sorted()
            || open.sorts.allow(&solution.bindings, &self.signature_for(open))
    }

    /// The first solutions of what is open, with its problem.
    fn listing(&self, wanted: usize) -> Result<(Rc<Problem>, Listing), Refusal> {
        let open = self.need_open()?;
        let acceptable = |solution: &Answer| self.is_well_sorted(open, solution);
        let enumeration = open.tree.of::<Enumeration>();
        let problem = match enumeration {
            Some(tree) => tree.problem(),
            None => self.derivation()?.problem(),
        };
        let materials = self.materials(open, problem);
        let listing = match enumeration {
            Some(tree) => {
                fixpoint::solutions_of(problem, tree.start(), &materials, wanted, &acceptable)
            }
            None => fixpoint::solutions(problem, &materials, wanted, &acceptable),
        };
        Ok((problem.clone(), listing))
    }

    fn nth_solution(&self, number: usize) -> Result<(Rc<Problem>, Solution), Refusal> {
        let (problem, Listing { mut solutions, extent, .. }) = self.listing(number)?;
        let found = solutions.len();
        if let Some(solution) = solutions.pop().filter(|_| found == number) {
            return Ok((problem, solution));
        }
        let why = match extent {
            Extent::Halted(halt) | Extent::Answers(Ending::Halted(halt)) => format!(" ({halt})"),
            _ => String::new(),
        };
        let listed = count(found, "solution");
        Err(format!("There is no solution {number}: `solutions` lists {listed}{why}.").into())
    }

    /// The fixed-point equations of the success at the cursor, or of the only success.
    fn enumeration_at_cursor(&self) -> Result<Enumeration, Refusal> {
        let tree = self.derivation().ok();
        let leaf = tree.and_then(|tree| match tree[tree.cursor].status() {
            Status::Success => Some(tree.cursor),
            _ => tree.successes().exactly_one().ok(),
        });
        let Some((tree, leaf)) = tree.zip(leaf) else {
            return Err(
                "`enumerate` alone starts from a success of `unify`, and the cursor is at \
                        none. `answers` names their nodes. Or give equations, as in `enumerate (a \
                        b).X = X`."
                    .into(),
            );
        };
        let answer = tree.state(leaf).answer();
        if answer.fixpoints.is_empty() {
            return Err("This success has no fixed-point equation, so its answer is a solution \
                        already."
                .into());
        }
        let signature = self.signature_for(self.need_open()?);
        Ok(Enumeration::new(tree.problem().clone(), answer, &signature))
    }

    fn enumeration_of_solution(&self, number: usize) -> Result<Enumeration, Refusal> {
        let (problem, solution) = self.nth_solution(number)?;
        let answer = solution.seed.comparable.answer.clone();
        if answer.fixpoints.is_empty() {
            return Err(format!("Solution {number} comes from no fixed-point equation.").into());
        }
        let mut tree = Enumeration::new(problem, answer, &self.signature_for(self.need_open()?));
        tree.derive(&solution, self.settings.max_nodes)
            .map_err(|_| format!("Solution {number} is too large to open as a tree."))?;
        Ok(tree)
    }

    pub(in crate::workbench) fn enumerate(&mut self, start: &Start) -> Outcome {
        let tree = match start {
            Start::Equations(problem) => {
                Enumeration::of_equations(problem.clone(), &self.desk.signature)
            }
            Start::Cursor => self.enumeration_at_cursor()?,
            Start::Solution(number) => self.enumeration_of_solution(*number)?,
        };
        if !tree.problem().system.has_theories() {
            return Err(
                "Under these rules `π.X = X` says only that the moved atoms are fresh for X. \
                        For its other solutions, type `use c` first."
                    .into(),
            );
        }
        if tree.signature().is_sorted() {
            return Err("The rules of `enumerate` know no sorts. `solutions` respects them, and \
                        `reset` forgets them."
                .into());
        }
        let signature = tree.signature().clone();
        let mut reply =
            self.open_tree(Box::new(tree), &Rc::default(), Command::Enumerate(start.clone()));
        if let Some(open) = &mut self.desk.open {
            open.signature = signature;
            if open.tree.size() > 1 {
                reply =
                    Reply::new(Body::Tree(open.tree.copy(), TreeView::Compact, open.tree.cursor));
            }
        }
        Ok(reply)
    }

    pub(in crate::workbench) fn solutions(&mut self, wanted: usize, sink: &mut Sink) -> Outcome {
        let open = self.need_open()?.clone();
        let (problem, Listing { solutions, extent, had_fixpoints }) = self.listing(wanted)?;
        let problem = &problem;
        let mut lister = Lister::new(&open, sink);
        let names = &problem.names;
        let listed = lister.list_all(
            solutions.into_iter().map(|solution| (solution.answer.condensed(names).into(), None)),
        );
        let found = lister.count;
        let complete = extent == Extent::Whole && listed == Ending::Complete;
        self.recent.count_may_have_fallen = false;
        self.recent.answers = Some((found, complete));
        let halted = matches!(extent, Extent::Halted(halt) if halt != Halt::Effort);
        let did = if halted { as_far_as(Query::Solutions, found) } else { Deed::AsAsked };
        let so_many = count(found, "solution");
        let extent = if let Ending::Halted(halt) = listed { Extent::Halted(halt) } else { extent };
        let mut after = vec![match extent {
            Extent::Whole if found == 0 => "The problem has no solution.".to_string(),
            Extent::Whole if had_fixpoints && problem.system.has_theories() => format!(
                "{so_many}, and the list is whole over {}: every solution that is built with no \
                 other symbol is an instance of one in it.",
                self.materials(&open, problem).in_words()
            ),
            Extent::Whole => format!(
                "{so_many}, and the list is whole: every solution is an instance of one in it."
            ),
            Extent::GoesOn => {
                format!("The list goes on: `solutions {}` shows more.", wanted.saturating_mul(2))
            }
            Extent::Bounded => format!(
                "{so_many}, and then the list met a bound. `set depth none` and `set arity none` \
                 lift the bounds."
            ),
            Extent::Answers(ending) => {
                format!("{so_many}. {}", on_ending(&*open.tree, ending).unwrap_or_default())
            }
            Extent::Halted(Halt::Effort) => format!(
                "{so_many}. The search met its bound on effort, so there may be more. With `set \
                 depth 2` it passes over deeply nested solutions, and gets further."
            ),
            Extent::Halted(halt) => {
                format!("{so_many}. {}, so there may be more.", capitalised(&halt.to_string()))
            }
        }];

        after.extend((found == 0 && complete).then(|| on_tuples(problem)).flatten());
        if had_fixpoints && !self.materials(&open, problem).can_commute() {
            after.push("After `comm *` there may be many more.".into());
        } else if had_fixpoints && found > 0 {
            after.push(format!("`solution {found}` shows how the last one was built."));
        }
        let list = Body::Answers { count: found, complete, counted_only: false, first_few: None };
        Ok(Reply { did, ..Reply::new(list).then(after) })
    }

    pub(in crate::workbench) fn solution(&self, number: usize) -> Outcome {
        let open = self.need_open()?;
        let (problem, solution) = self.nth_solution(number)?;
        let problem = &problem;
        // Under sorts a variable may need more than a bare atom: a symbol on one, or a constant.
        let dress = |x: Var, a| {
            let on = |f: &Symbol| [Term::app(*f, Term::atom(a)), Term::app(*f, Term::unit())];
            let mut terms =
                std::iter::once(Term::atom(a)).chain(open.signature.arities.keys().flat_map(on));
            let suits = |t: &Term| {
                self.is_well_sorted(
                    open,
                    &Answer { bindings: vec![(x, t.clone())], ..Answer::default() },
                )
            };
            terms.find(suits).unwrap_or_else(|| Term::atom(a))
        };
        let names = &problem.names;
        let instance = fixpoint::ground_instance(problem, &solution.answer, dress);
        let instance = Some(instance.condensed(names));
        let steps = solution.steps(&self.materials(open, problem));
        let used = steps.iter().map(|step| step.rule).unique().filter_map(glossary::find);
        let mut legend: Vec<String> = used.map(|word| word.to_string()).collect();
        if !steps.is_empty() && !open.signature.is_sorted() {
            legend.push(format!("`enumerate solution {number}` opens these steps as a tree."));
        }
        let built = Built {
            source: solution.seed.comparable.answer.clone().condensed(names),
            steps,
            instance: instance.filter(|instance| self.is_well_sorted(open, instance)),
            solution: solution.answer.condensed(names),
        };
        Ok(Reply::new(Body::Built(built.into())).then(legend))
    }

    pub(in crate::workbench) fn cycles(&self, pi: Perm) -> Reply {
        let declared = self.desk.signature.theories.iter().map(|(f, theory)| (f, *theory));
        let in_problem = self
            .problem()
            .into_iter()
            .flat_map(|problem| &problem.names.symbols)
            .map(|(f, (theory, _))| (f, *theory));
        let theories: BTreeMap<_, _> = declared.chain(in_problem).collect();
        let mut symbols: Vec<Symbol> = theories
            .into_iter()
            .filter(|(_, theory)| *theory == Theory::Comm)
            .map(|(f, _)| *f)
            .take(3)
            .collect();
        if symbols.is_empty() {
            let mut infix = INFIX.iter().map(|f| Symbol::new(f));
            symbols.push(
                infix
                    .find(|f| !self.desk.signature.theories.contains_key(f))
                    .unwrap_or_else(|| Symbol::new("*")),
            );
        }
        let reports = fixpoint::pseudo_cycles(&pi, &symbols);
        Reply::new(Body::Cycles(pi, reports))
    }
}
