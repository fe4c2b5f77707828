//! Which rules a problem can ever use, so that a student need not choose among all of them.

use crate::term::{Constraint, Shape, subterms};
use crate::tree::Figure;

/// What occurs in some constraints.
#[derive(Default)]
struct Features {
    equation: bool,
    freshness: bool,
    unit: bool,
    abstraction: bool,
    permutation: bool,
    commutative: bool,
    sum: bool,
}

impl Features {
    fn of(constraints: &[Constraint]) -> Self {
        let mut has = Self {
            equation: constraints.iter().any(Constraint::is_equation),
            freshness: !constraints.iter().all(Constraint::is_equation),
            ..Self::default()
        };
        for t in subterms(constraints.iter().flat_map(Constraint::terms)) {
            match t.shape() {
                Shape::Unit => has.unit = true,
                Shape::Abs(..) => has.abstraction = true,
                Shape::Susp(pi, _) => has.permutation |= !pi.is_id(),
                Shape::Comm(..) => has.commutative = true,
                Shape::Sum(..) => has.sum = true,
                Shape::Atom(_) | Shape::Pair(..) | Shape::App(..) => {}
            }
        }
        has
    }
}

/// Those of `rules` that may be needed for `constraints`. An assumption counts as one of those.
pub fn usable(mut rules: Vec<Figure>, constraints: &[Constraint], protects: bool) -> Vec<Figure> {
    let has = Features::of(constraints);
    let can_permute = has.abstraction || has.permutation;
    rules.retain(|rule| {
        let name = rule.name.trim_start_matches(['#', '≈']);
        let has_its_kind =
            if rule.name.starts_with('#') { has.freshness || can_permute } else { has.equation };
        has_its_kind
            && match name {
                "unit" => has.unit,
                "aa" | "ab" => has.abstraction,
                "inv" => can_permute,
                "fp" => protects,
                "C" => has.commutative,
                "AC" | "orbit" => has.sum,
                _ => true,
            }
    });
    rules
}
