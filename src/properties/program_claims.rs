//! `claim` and `answer` in rewriting and in queries: what is true is accepted under other names, and
//! what is false never is.

use super::claims::respelled;
use super::lambda::Lambda;
use super::logic::{goal, term};
use super::rewriting::LAMBDA;
use super::samples::{after, assert_share};
use crate::generate::Dice;
use crate::judge::Judge;
use crate::term::{Atom, Constraint, Context, Formula, Perm, Symbol, Term, Var, Vocabulary};
use crate::tree::{AnyTree, Finding, Lens, Move};
use crate::workbench::{Body, Workbench};
use itertools::Itertools;

/// The first few moves of the tree, each with its node and the lines of its first child.
fn steps(bench: &Workbench) -> Vec<(usize, Move, Vec<Formula>)> {
    let tree: &dyn AnyTree = &*bench.open().unwrap().tree;
    let mut steps = Vec::new();
    for (id, step) in tree.steps().take(6) {
        let lines = tree.view(step.children.start, Lens::Whole).lines;
        let goals = lines.into_iter().map(|line| line.formula).collect();
        steps.push((id, step.mv, goals));
    }
    steps
}

fn accepts(bench: &Workbench, id: usize, mv: Move, goals: &[Formula]) -> bool {
    let mut bench = bench.clone();
    bench.run(&format!("goto {id}")).unwrap();
    let written = goals.iter().map(|goal| format!("{goal:#}")).join(", ");
    match bench.run(&format!("claim {mv}: {written}")) {
        Ok(_) => true,
        Err(refusal) if refusal.wrong_work.is_some() => false,
        Err(refusal) => panic!("`claim {mv}: {written}` is not judged: {refusal}"),
    }
}

fn is_right(bench: &Workbench, answers: &[String]) -> bool {
    let written = if answers.is_empty() { "none".into() } else { answers.join(" or ") };
    let kept = bench.clone().run(&format!("answer {written}"));
    match kept.unwrap_or_else(|refusal| panic!("answer {written}: {refusal}")).reply.body {
        Body::Answered(found) => found.is_right,
        _ => panic!("`answer` gives a verdict"),
    }
}

/// `t` with two of its atoms swapped in one subterm, which may or may not change its meaning.
fn with_a_slip(t: &Term, dice: &mut Dice) -> Term {
    let atoms = Vocabulary::of(&Context::default(), [t]).atoms.into_iter().collect_vec();
    if atoms.len() > 1 && dice.percent(25) {
        return t.permute(&Perm::swap(dice.pick(&atoms), dice.pick(&atoms)));
    }
    t.map(|child| with_a_slip(child, dice))
}

#[test]
fn a_next_term_is_accepted_just_if_the_judge_finds_it_equivalent() {
    let (rules, mut all, mut refused) = (after(LAMBDA), 0, 0);
    for seed in 0..400 {
        let dice = &mut Dice::new(seed);
        let t = Lambda::random(dice, 8 + seed as usize % 8, 0);
        let mut bench = rules.clone();
        bench.run(&format!("rewrite {}", t.written(dice, &mut Vec::new()))).unwrap();
        bench.run("run for 6").unwrap();
        for (id, mv, lines) in steps(&bench) {
            let right = lines[0].terms().next().unwrap();
            assert!(accepts(&bench, id, mv, &[Formula::Term(respelled(right, dice))]), "{right}");
            let other = right.map(|child| with_a_slip(child, dice));
            let is_true = Judge::new(&Context::default())
                .holds(&Constraint::Equal(right.clone(), other.clone()));
            assert_eq!(
                accepts(&bench, id, mv, &[Formula::Term(other.clone())]),
                is_true,
                "{other}"
            );
            all += 1;
            refused += usize::from(!is_true);
        }
        if seed % 20 == 0 && t.principal_type().is_some() {
            assert!(is_right(&bench, &[t.normal().written(dice, &mut Vec::new())]));
            assert_eq!(is_right(&bench, &[t.written(dice, &mut Vec::new())]), t.normal() == t);
        }
    }
    assert_share("are false", refused, all, 5);
}

/// `t` with other names for the atoms and variables that are not `old`.
fn with_other_names(t: &Term, old: &Vocabulary) -> Term {
    t.renamed(
        |a| if old.atoms.contains(&a) { a } else { Atom::new(&format!("n{a}")) },
        |x| Term::var(if old.has_var(x) { x } else { Var::new(&format!("N{x}")) }),
    )
}

#[test]
fn next_goals_and_answers_are_accepted_under_other_names_and_false_ones_never() {
    let (mut claims, mut renamed, mut solvable) = (0, 0, 0);
    for seed in 0..500 {
        let dice = &mut Dice::new(seed);
        let facts =
            (0..3).map(|_| format!("clause q({}, {})", term(dice, 2), term(dice, 1))).join("\n");
        let rule = |_| {
            format!(
                "clause {} :- {}, {}",
                goal(dice, &["p"]),
                goal(dice, &["q", "="]),
                goal(dice, &["q", "#"])
            )
        };
        let rules = (0..2).map(rule).join("\n");
        let query = format!("query p(X, Y), {}", goal(dice, &["q", "=", "#"]));
        let text = format!("{facts}\n{rules}\n{query}\nrun");
        let bench = after(&text);
        let tree = &bench.open().unwrap().tree;
        let names = |id: usize| {
            let view = tree.view(id, Lens::Whole);
            let images = view
                .sigma
                .into_iter()
                .flat_map(|sigma| sigma.bindings)
                .map(|(_, t)| t)
                .collect_vec();
            let terms = view.lines.iter().flat_map(|line| line.formula.terms()).chain(&images);
            let mut names = Vocabulary::of(&view.context, terms);
            names.atoms.extend(["a", "b", "c"].map(Atom::new));
            names
        };
        for (id, mv, goals) in steps(&bench) {
            let old = names(id);
            let mut written =
                goals.iter().map(|goal| goal.map(|t| with_other_names(t, &old))).collect_vec();
            assert!(accepts(&bench, id, mv, &written), "{mv} at {id} of\n{text}");
            claims += 1;
            renamed += usize::from(written != goals);
            // No clause has this symbol, so no step yields it.
            let Some(Formula::Call(t, _) | Formula::Equal(_, t) | Formula::Fresh(_, t)) =
                written.first_mut()
            else {
                continue;
            };
            *t = Term::app(Symbol::new("stranger"), t.clone());
            assert!(!accepts(&bench, id, mv, &written), "{mv} at {id} of\n{text}");
        }

        let minimal = bench.clone().run("solve minimal").unwrap().answers;
        let mut answers = minimal.iter().map(|listed| listed.answer.to_string()).collect_vec();
        dice.shuffle(&mut answers);
        assert!(is_right(&bench, &answers), "{answers:?} of\n{text}");
        assert!(
            !is_right(&bench, &[answers.clone(), vec!["{Stranger/a}".into()]].concat()),
            "{text}"
        );
        if let [Finding::Substitution(..)] =
            &minimal.into_iter().map(|own| own.answer).collect_vec()[..]
        {
            assert!(!is_right(&bench, &[]), "{text}");
            solvable += 1;
        }
    }
    assert_share("have new names", renamed, claims as u64, 30);
    assert_share("have one answer", solvable, 500, 5);
}
