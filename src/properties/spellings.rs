//! A right answer or claim is accepted in every spelling and convention of the manual, and a wrong
//! one in none. The wrong ones hold a symbol that is nowhere in the problem.

use super::samples::{after, c_problem, default_tree, leaves, under_upg};
use crate::generate::{Dice, first_order};
use crate::syntax::Recipe;
use crate::term::{Answer, Constraint, Formula, Problem, Shape, Symbol, System, Term, Var};
use crate::tree::Lens;
use crate::workbench::{Body, Workbench};
use itertools::Itertools;
use std::rc::Rc;

const SIGNS: [&str; 7] = ["/", " := ", " ↦ ", " -> ", " = ", ": ", " ← "];
const BRACKETS: [(&str, &str); 4] = [("", ""), ("{", "}"), ("[", "]"), ("σ = {", "}")];
const NO: [&str; 6] = ["none", "no", "false.", "cannot unify", "does not unify", "no unifier"];

/// How a course writes things.
#[derive(Clone, Copy)]
struct Course {
    system: System,
    variables: &'static str,
    bindings: &'static str,
}

impl Course {
    fn all(system: System) -> Vec<Course> {
        let variables: &[&str] =
            if system == System::Mm { &["auto", "lower", "upper"] } else { &["auto"] };
        let both = variables.iter().cartesian_product(["x/t", "t/x"]);
        both.map(|(variables, bindings)| Course { system, variables, bindings }).collect()
    }

    fn open(self, commands: &str) -> Workbench {
        let Course { system, variables, bindings } = self;
        let system = system.name();
        after(&format!(
            "use {system}\nset variables {variables}\nset bindings {bindings}\n{commands}"
        ))
    }

    /// With names that the other conventions would read in another way.
    fn term(self, t: &Term) -> String {
        if self.system != System::Mm {
            return format!("{t:#}");
        }
        match (t.shape(), self.variables) {
            (Shape::Susp(_, x), "lower") => format!("a{x}"),
            (Shape::Susp(_, x), "upper") => format!("V{x}"),
            (Shape::App(f, _), _) if f.takes() != Some(0) => {
                format!("{f}({})", t.arguments().into_iter().map(|own| self.term(own)).join(", "))
            }
            (Shape::App(c, _), "lower") => format!("C{c}"),
            (Shape::App(c, _), "upper") => format!("x{}", c.text().as_bytes()[0]),
            _ => t.to_string(),
        }
    }

    fn constraint(self, constraint: &Constraint) -> String {
        match constraint {
            Constraint::Equal(s, t) => format!("{} = {}", self.term(s), self.term(t)),
            Constraint::Fresh(a, t) => format!("{a} # {}", self.term(t)),
        }
    }

    fn binding(self, (x, t): &(Var, Term), sign: &str) -> String {
        let (x, t) = (self.term(&Term::var(*x)), self.term(t));
        if sign == "/" && self.bindings == "t/x" {
            format!("{t}/{x}")
        } else {
            format!("{x}{sign}{t}")
        }
    }

    /// Every spelling of one answer. Those of two answers agree place by place.
    fn spellings(self, answer: &Answer) -> Vec<String> {
        let context = answer.context.iter().map(|(a, x)| format!("{a} # {x}")).join(", ");
        let left = answer.equations().map(|own| self.constraint(&own)).join(", ");
        let mut substitutions = Vec::new();
        for (sign, (open, close)) in SIGNS.into_iter().cartesian_product(BRACKETS) {
            let bindings =
                if sign == " = " { as_prolog_prints(answer) } else { answer.bindings.clone() };
            let each = bindings.iter().map(|own| self.binding(own, sign)).join(", ");
            substitutions.push(if each.is_empty() {
                "id".into()
            } else {
                format!("{open}{each}{close}")
            });
        }
        let mut all = vec![format!("<{{{context}}}, {}, {{{left}}}>", substitutions[1])];
        for (sigma, word) in
            substitutions.iter().zip([" if", ",", " with", " where"].iter().cycle())
        {
            let conditions = [&context, &left].into_iter().filter(|own| !own.is_empty()).join(", ");
            let (heading, conditions) = if all.len() % 3 == 0 {
                (format!("{context} |- "), left.clone())
            } else {
                (String::new(), conditions)
            };
            let word = if conditions.is_empty() { "" } else { word };
            all.push(format!("{heading}{sigma}{word} {conditions}"));
        }
        all
    }
}

/// Prolog writes a term once, and the variable that has it wherever else it stands.
fn as_prolog_prints(answer: &Answer) -> Vec<(Var, Term)> {
    fn shortened(t: &Term, later: &[(Var, Term)]) -> Term {
        match later.iter().find(|(_, own)| own == t) {
            Some((y, _)) => Term::var(*y),
            None if t.is_pair() || matches!(t.shape(), Shape::App(..)) => {
                t.map(|own| shortened(own, later))
            }
            None => t.clone(),
        }
    }
    let mut bindings = answer.bindings.clone();
    for (n, (_, t)) in bindings.iter_mut().enumerate() {
        let later = answer.bindings[n + 1..]
            .iter()
            .filter(|(_, own)| !own.is_pair() && *own != Term::unit());
        *t = shortened(t, &later.cloned().collect_vec());
    }
    bindings
}

fn spoiled(t: &Term) -> Term {
    Term::app(Symbol::new("stranger").taking(1), t.clone())
}

/// A command that cannot be read has no verdict, and fails the test.
fn verdict(bench: &Workbench, command: &str) -> bool {
    let parsed = bench.parse(command).unwrap_or_else(|why| panic!("{command}\n{why}"));
    let mut bench = bench.clone();
    match bench.keep(parsed).map(|kept| kept.reply.body) {
        Ok(Body::Answered(found)) => found.is_right,
        Ok(Body::Verdict(found)) => found.generality.is_some(),
        result => result.is_ok(),
    }
}

#[track_caller]
fn assert_verdict(bench: &Workbench, command: &str, is_right: bool) {
    assert_eq!(verdict(bench, command), is_right, "{}{command}", bench.log.text());
}

fn problems(seeds: u64) -> Vec<Rc<Problem>> {
    let mut all = Vec::new();
    for seed in 0..seeds {
        let recipe = Recipe { size: 7, names: 3, variable: 30, mutate: 5, ..Recipe::default() };
        all.push(first_order::problem(&[first_order::generator(seed, recipe).equation()]));
        all.push(first_order::exercise(seed));
        all.push(c_problem(seed));
        all.extend(under_upg(&c_problem(seed)));
    }
    all
}

fn opening(course: Course, problem: &Problem) -> String {
    problem.around(&problem.constraints.iter().map(|own| course.constraint(own)).join(", "))
}

#[test]
fn an_answer_has_one_verdict_in_every_spelling() {
    let (mut chained, mut unsolvable) = (0, 0);
    for problem in problems(16) {
        let right = leaves(&default_tree(&problem));
        let mut wrong = right.clone();
        let has_wrong = right.iter().all(|answer| !answer.bindings.is_empty());
        for answer in wrong.iter_mut().filter(|_| has_wrong) {
            answer.bindings[0].1 = spoiled(&answer.bindings[0].1);
        }
        chained += usize::from(right.iter().any(|own| as_prolog_prints(own) != own.bindings));
        unsolvable += usize::from(right.is_empty());

        for course in Course::all(problem.system) {
            let mut benches = vec![course.open(&opening(course, &problem))];
            if problem.system == System::Mm {
                let goal = course.constraint(&problem.constraints[0]);
                benches.push(course.open(&format!("query {goal}")));
            }
            for (bench, no) in benches.iter().cartesian_product(NO) {
                assert_verdict(bench, &format!("answer {no}"), right.is_empty());
            }
            for (answers, is_right) in [(&right, true), (&wrong, !has_wrong)] {
                let spelled = answers.iter().map(|own| course.spellings(own)).collect_vec();
                for n in 0..spelled.first().map_or(0, Vec::len) {
                    let all = spelled.iter().map(|own| &own[n]).join(" or ");
                    for bench in &benches {
                        assert_verdict(bench, &format!("answer {all}"), is_right);
                    }
                    if is_right {
                        assert_verdict(&benches[0], &format!("verify {}", spelled[0][n]), true);
                    }
                }
            }
        }
    }
    assert!(chained > 3 && unsolvable > 3, "{chained} chained and {unsolvable} unsolvable");
}

fn claims(
    course: Course,
    binding: &Option<(Var, Term)>,
    constraints: &[Constraint],
) -> Vec<String> {
    let mut all = Vec::new();
    for (sign, (open, close)) in SIGNS.into_iter().cartesian_product([("", ""), ("{", "}")]) {
        let binding = binding.iter().map(|own| course.binding(own, sign));
        let parts = binding.chain(constraints.iter().map(|own| course.constraint(own))).join(", ");
        all.push(format!("{open}{parts}{close}"));
    }
    if all[0].is_empty() {
        all.extend(["∅".into(), "nothing".into()]);
    }
    all.into_iter().unique().collect()
}

#[test]
fn a_claim_of_unification_has_one_verdict_in_every_spelling() {
    let mut binding_moves = 0;
    for problem in problems(12) {
        let tree = default_tree(&problem);
        for course in Course::all(problem.system) {
            let mut bench = course.open(&format!("{}\nrun", opening(course, &problem)));
            for (id, step) in tree.steps().take(8) {
                let position = tree.position(id);
                let mv = position.moves().find(|mv| step.mv == (*mv).into()).unwrap();
                let made = position.yields(mv, 100).unwrap().remove(0);
                if made.fails {
                    continue;
                }
                let mut right = made.added().collect_vec();
                if problem.system == System::Mm {
                    right = tree.state(step.children.start).constraints.iter().cloned().collect();
                }
                let (mut binding, mut wrong) = (made.binding.clone(), right.clone());
                match (&mut binding, wrong.first_mut()) {
                    (Some((_, t)), _)
                    | (_, Some(Constraint::Equal(_, t) | Constraint::Fresh(_, t))) => {
                        *t = spoiled(t)
                    }
                    _ => wrong.push(position.state.constraints.get(mv.index).unwrap().map(spoiled)),
                }
                binding_moves += usize::from(binding.is_some());
                bench.run(&format!("goto {id}")).unwrap();
                for claim in claims(course, &made.binding, &right) {
                    assert_verdict(&bench, &format!("claim {mv}: {claim}"), true);
                }
                for claim in claims(course, &binding, &wrong) {
                    assert_verdict(&bench, &format!("claim {mv}: {claim}"), false);
                }
            }
        }
    }
    assert!(binding_moves > 100, "{binding_moves}");
}

/// The first move of what is open, with the lines of its first child.
fn first_step(bench: &Workbench) -> Option<(crate::tree::Move, Vec<Formula>)> {
    let mut stepped = bench.clone();
    stepped.run("step").ok()?;
    let tree = &stepped.open()?.tree;
    let (_, step) = tree.steps().next()?;
    let lines = tree.view(step.children.start, Lens::Whole).lines;
    Some((step.mv, lines.into_iter().map(|line| line.formula).collect()))
}

#[test]
fn so_has_a_claim_or_an_answer_in_the_other_calculi() {
    for seed in 0..60 {
        let dice = &mut Dice::new(seed);
        let Constraint::Equal(s, t) = &c_problem(seed).constraints[0] else { continue };

        let bench = after(&format!("derive {s:#} = {t:#}"));
        let holds = verdict(&bench, "answer holds");
        for (word, says) in
            [("yes", true), ("true", true), ("fails", false), ("no", false), ("false", false)]
        {
            assert_verdict(&bench, &format!("answer {word}"), says == holds);
        }
        if let Some((mv, goals)) = first_step(&bench) {
            let premises = goals.iter().map(|goal| format!("{goal:#}")).join(", ");
            for claim in [premises.clone(), format!("{{{premises}}}"), premises.replace('=', "≈")]
            {
                assert_verdict(&bench, &format!("claim {mv}: {claim}"), true);
            }
            assert_verdict(&bench, &format!("claim {mv}: {{stranger(a) = stranger(a)}}"), false);
        }

        let bench = after(&format!(
            "rule drop: del(X) -> X\nrewrite two(del(one({s:#})), del(one({t:#})))"
        ));
        for place in ["", " 2"] {
            let claim = |first| format!("claim drop{place}: two({first}({s:#}), del(one({t:#})))");
            assert_verdict(&bench, &claim("one"), true);
            assert_verdict(&bench, &claim("stranger"), false);
        }
        for (open, close) in [("", ""), ("{", "}"), ("|- ", ".")] {
            let answer = |first| format!("answer {open}two({first}({s:#}), one({t:#})){close}");
            assert_verdict(&bench, &answer("one"), true);
            assert_verdict(&bench, &answer("stranger"), false);
        }

        let (neck, start) =
            (dice.pick(&[":-", "←", "<-"]), dice.pick(&["?-", "←", "query :-", "query"]));
        let bench =
            after(&format!("clause top(A) {neck} one(A, B), two(B)\n{start} top(one({s:#}))"));
        for start in ["", "?- ", "← ", ":- "] {
            let claim = |last| format!("claim top 1: {start}one(one({s:#}), New), two({last})");
            assert_verdict(&bench, &claim("New"), true);
            assert_verdict(&bench, &claim("Other"), false);
        }
    }
}
