//! Whatever is printed reads back as the same term.

use super::samples::problem;
use crate::render::markup::Block;
use crate::render::{Terminal, terms::Pen};
use crate::term::{Atom, Compose, Constraint, Perm, Symbol, Term, Var};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

const DECLARATIONS: &str = "ac + plus\ncomm eq\nfree ⊗";
const ATOMS: [&str; 6] = ["a", "b", "c1", "a'", "é", "left"];

fn term() -> impl Strategy<Value = Term> {
    let atom = || select(&ATOMS[..]).prop_map(Atom::new);
    let symbol = |names: &'static [&str]| select(names).prop_map(Symbol::new);
    let cycle = subsequence(&ATOMS[..], 2..5).prop_shuffle();
    let cycle = cycle.prop_map(|names| names.into_iter().map(Atom::new).collect_vec());
    let suspension = (prop::collection::vec(cycle, 0..3), select(&["X", "Y1", "_1", "Gamma'"][..]))
        .prop_map(|(cycles, x)| Term::susp(Perm::product(&cycles, Compose::Left), Var::new(x)));
    let leaf = prop_oneof![
        Just(Term::unit()),
        atom().prop_map(Term::atom),
        suspension,
        symbol(&["nil", "0"]).prop_map(|f| Term::app(f, Term::unit())),
    ];
    leaf.prop_recursive(5, 40, 3, move |inner| {
        let summand = inner.clone().prop_filter("no tuple under AC", |t| !t.is_pair());
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(s, t)| Term::pair(s, t)),
            (atom(), inner.clone()).prop_map(|(a, t)| Term::abs(a, t)),
            (symbol(&["f", "lam", "⊗"]), inner.clone()).prop_map(|(f, t)| Term::app(f, t)),
            (symbol(&["*", "⊕", "eq"]), inner.clone(), inner)
                .prop_map(|(f, s, t)| Term::comm(f, s, t)),
            (symbol(&["+", "plus"]), prop::collection::vec(summand, 2..5))
                .prop_map(|(f, args)| Term::sum(f, args)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn print_then_parse_is_the_identity(s in term(), t in term(), is_equation: bool) {
        let constraint = if is_equation { Constraint::Equal(s, t) } else { Constraint::Fresh(Atom::new("a"), t) };
        let on_screen = |ascii| {
            let text = Pen::new(None, u64::MAX).constraint(&constraint);
            Terminal { width: None, colour: false, ascii }.write(&[Block::from(text)])
        };
        for text in [format!("{constraint:#}"), on_screen(false), on_screen(true)] {
            for order in ["left", "right"] {
                let declarations = format!("{DECLARATIONS}\nset compose {order}");
                let read = problem(&declarations, &format!("unify {}", text.trim()));
                prop_assert!(read.constraints == [constraint.clone()], "{text} reads as {read}");
            }
        }
    }
}
