//! The grammar of permutations.
//!
//! ```text
//! permutation = factor ("∘" factor)*
//! factor      = cycles | "(" cycles ("∘" cycles)* ")" ["⁻¹"]
//! cycles      = ("(" atom+ ")" ["⁻¹"])+ | "id"
//! ```
//!
//! In π∘ρ the right one acts first, as `rules` writes it. Which of two cycles side by side acts
//! first is a setting.

use super::build::Reader;
use super::fault::{Checked, Res, Span, refuse};
use super::token::{atom, expect, keyword, sign, spanned, starts_operand};
use crate::term::{Atom, Compose, Perm};
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::multi::{many1, separated_list1};
use nom::sequence::{delimited, separated_pair};
use rustc_hash::FxHashSet;

type Cycle = Vec<(Atom, Span)>;
/// Cycles side by side. There are none in `id`.
type Cycles = (Vec<Cycle>, Span);

struct Factor {
    composed: Vec<Cycles>,
    inverted: bool,
}

pub fn dot(input: &str) -> Res<'_, &str> {
    alt((sign("."), sign("·"))).parse(input)
}

fn ring(input: &str) -> Res<'_, &str> {
    alt((sign("∘"), keyword("o"))).parse(input)
}

fn inverse(input: &str) -> Res<'_, bool> {
    opt(alt((sign("⁻¹"), sign("^-1")))).map(|found| found.is_some()).parse(input)
}

fn cycles(input: &str) -> Res<'_, Cycles> {
    let cycle = (delimited(sign("("), many1(atom), sign(")")), inverse)
        .map(|(atoms, inverted)| if inverted { atoms.into_iter().rev().collect() } else { atoms });
    spanned(alt((many1(cycle), (keyword("id"), inverse).map(|_| Vec::new())))).parse(input)
}

fn factors(input: &str) -> Res<'_, (Vec<Factor>, Span)> {
    let bare = cycles.map(|only| Factor { composed: vec![only], inverted: false });
    let bracketed = (delimited(sign("("), separated_list1(ring, cycles), sign(")")), inverse)
        .map(|(composed, inverted)| Factor { composed, inverted });
    spanned(separated_list1(ring, alt((bare, bracketed)))).parse(input)
}

/// The letters of `abc` or `a1b1` as separate atoms.
fn spread(name: &str) -> String {
    let spaced = name.chars().flat_map(|c| c.is_alphabetic().then_some(' ').into_iter().chain([c]));
    spaced.collect::<String>().trim_start().to_string()
}

impl Reader<'_> {
    /// A permutation and the dot after it, if they come next. αProlog's `(a~b)` needs no dot.
    pub(super) fn acting_perm<'a>(&self, input: &'a str) -> Res<'a, Option<(Perm, Span)>> {
        let mut tilde =
            spanned(delimited(sign("("), separated_pair(atom, sign("~"), atom), sign(")")));
        if let Ok((rest, ((a, b), span))) = tilde.parse(input) {
            return Ok((
                opt(dot).parse(rest)?.0,
                Some((self.product((vec![vec![a, b]], span))?, span)),
            ));
        }
        // `id.t` is left to the grammar of names.
        let found = factors(input)
            .ok()
            .filter(|(_, (found, _))| found.len() > 1 || input.trim_start().starts_with('('));
        let Some((rest, (found, span))) = found else { return Ok((input, None)) };
        // Some papers write a suspension as `(a b)∘X`.
        if let Ok((rest, _)) = alt((dot, sign("∘"))).parse(rest) {
            return Ok((rest, Some((self.composition(found)?, span))));
        }
        if !starts_operand(rest) {
            return Ok((input, None));
        }
        let first = found[0].composed[0]
            .0
            .first()
            .filter(|cycle| cycle.len() > 1)
            .map(|cycle| cycle[0].0.text());
        if first.is_some_and(|name| name.starts_with(['f', 'g', 'h']) || spread(name).contains(' '))
        {
            return refuse(
                span,
                "A term cannot be applied to another. Give a symbol all its arguments at once, as \
                 in `f(a, b)`, or use one for application, as in `app(f(a), b)`. A permutation \
                 needs a dot after it.",
            );
        }
        let pi = self.composition(found).map(|_| self.quote(span))?;
        refuse(
            span,
            format!("A permutation needs a dot before the term that it acts on, as in `{pi}.X`."),
        )
    }

    /// A permutation on its own, as `cycles` takes it.
    pub fn permutation<'a>(&self, input: &'a str) -> Res<'a, Perm> {
        let (rest, (found, _)) =
            expect("a permutation such as `(a b)(c d e)`", factors).parse(input)?;
        Ok((rest, self.composition(found)?))
    }

    fn composition(&self, factors: Vec<Factor>) -> Checked<Perm> {
        factors.into_iter().try_fold(Perm::ID, |outer, Factor { composed, inverted }| {
            let mut each = composed.into_iter().map(|cycles| self.product(cycles));
            let pi = each.fold_ok(Perm::ID, |outer, inner| outer.after(&inner))?;
            Ok(outer.after(&if inverted { pi.inverse() } else { pi }))
        })
    }

    /// The product of some cycles, with a note if the order of composition mattered.
    fn product(&self, (cycles, span): Cycles) -> Checked<Perm> {
        self.check_cycles(&cycles, span)?;
        let cycles: Vec<Vec<Atom>> =
            cycles.iter().map(|c| c.iter().map(|(a, _)| *a).collect()).collect();
        let pi = Perm::product(&cycles, self.scope.compose);
        let (first, other, other_order) = match self.scope.compose {
            Compose::Left => ("left", "right", Compose::Right),
            Compose::Right => ("right", "left", Compose::Left),
        };
        if cycles.len() > 1 {
            self.note(|| {
                let text = self.quote(span);
                let rho = Perm::product(&cycles, other_order);
                (rho != pi).then(|| {
                    format!(
                        "`{text}` was read as `{pi}`: the {first}most cycle acts first. After \
                         `set compose {other}` it would be `{rho}`."
                    )
                })
            });
        }
        Ok(pi)
    }

    fn check_cycles(&self, cycles: &[Cycle], span: Span) -> Checked<()> {
        // CU writes `(e)` for an atom that stays put, but `(ab)` is a swapping that lost its space.
        let run_together =
            |cycle: &Cycle| matches!(&cycle[..], [(a, _)] if spread(a.text()).contains(' '));
        if let Some(cycle) = cycles.iter().find(|cycle| run_together(cycle)) {
            let spell = |cycle: &Cycle| {
                if run_together(cycle) {
                    format!("({})", spread(&self.quote(cycle[0].1)))
                } else {
                    format!("({})", cycle.iter().map(|(a, _)| a).join(" "))
                }
            };
            let name = self.quote(cycle[0].1);
            let spaced = cycles.iter().take(20).map(spell).join("");
            return refuse(
                span,
                format!(
                    "`{name}` is one name, and a swapping needs two. Put spaces between the \
                     atoms: `{spaced}`."
                ),
            );
        }
        if matches!(cycles, [only] if only.len() == 1) {
            return refuse(span, "A swapping needs two atoms, as in `(a b).X`.");
        }
        for cycle in cycles {
            let mut seen = FxHashSet::default();
            for &(a, at) in cycle {
                if !seen.insert(self.use_atom((a, at))?) {
                    return refuse(
                        at,
                        format!(
                            "`{a}` occurs twice in this cycle. The atoms of a cycle are distinct."
                        ),
                    );
                }
                self.sorted(
                    |sorts, signature| sorts.check_swapping(cycle[0].0, a, signature),
                    |_| span,
                )?;
            }
        }
        Ok(())
    }
}
