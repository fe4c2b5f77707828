//! The grammar of permutations.
//!
//! ```text
//! permutation = factor ("∘" factor)*
//! factor      = cycles | "(" cycles ("∘" cycles)* ")" [power]
//! cycles      = ("(" atom+ ")" [power])+ | "id"
//! power       = "^2" | "^-1" | "^{2}" | "²" | "⁻¹" | …
//! ```
//!
//! In π∘ρ the right one acts first, as `rules` writes it. Which of two cycles side by side acts
//! first is a setting.

use super::build::Reader;
use super::fault::{Checked, Res, Span, refuse};
use super::token::{atom, end, expect, keyword, number, sign, spanned, starts_operand};
use crate::term::{Atom, Compose, Perm};
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::combinator::opt;
use nom::multi::{many1, separated_list1};
use nom::sequence::{delimited, preceded, separated_pair};
use rustc_hash::FxHashSet;

struct Cycle {
    atoms: Vec<(Atom, Span)>,
    power: i64,
}

const POWER_OF_ONE_CYCLE: &str = "A power acts only on the cycle just before it. For the whole \
    permutation use brackets, as in `((a b)(c d e))^2`.";

/// Cycles side by side. There are none in `id`.
type Cycles = (Vec<Cycle>, Span);

struct Factor {
    composed: Vec<Cycles>,
    power: i64,
}

pub fn dot(input: &str) -> Res<'_, &str> {
    alt((sign("."), sign("·"))).parse(input)
}

fn ring(input: &str) -> Res<'_, &str> {
    alt((sign("∘"), keyword("o"))).parse(input)
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn superscript(input: &str) -> Res<'_, i64> {
    let raised = take_while1(|c| SUPERSCRIPTS.contains(c));
    let (rest, (minus, raised)) = (opt(sign("⁻")), raised).parse(input)?;
    let mut power: i64 = 0;
    for c in raised.chars() {
        let digit = SUPERSCRIPTS.chars().position(|own| own == c).unwrap_or(0) as i64;
        let Some(longer) = power.checked_mul(10).and_then(|n| n.checked_add(digit)) else {
            return refuse(Span::between(input, rest), "This number is too large.");
        };
        power = longer;
    }
    Ok((rest, if minus.is_some() { -power } else { power }))
}

fn integer(input: &str) -> Res<'_, i64> {
    let (rest, (minus, size)) = (opt(sign("-")), number::<i64>).parse(input)?;
    Ok((rest, if minus.is_some() { -size } else { size }))
}

/// The power that comes next, which is 1 if none is written.
fn power(input: &str) -> Res<'_, i64> {
    let exponent = alt((
        integer,
        delimited(sign("{"), integer, sign("}")),
        delimited(sign("("), integer, sign(")")),
    ));
    let (rest, power) = opt(alt((preceded(sign("^"), exponent), superscript))).parse(input)?;
    Ok((rest, power.unwrap_or(1)))
}

fn cycles(input: &str) -> Res<'_, Cycles> {
    let cycle = (delimited(sign("("), many1(atom), sign(")")), power)
        .map(|(atoms, power)| Cycle { atoms, power });
    spanned(alt((many1(cycle), (keyword("id"), power).map(|_| Vec::new())))).parse(input)
}

fn factors(input: &str) -> Res<'_, (Vec<Factor>, Span)> {
    let bare = cycles.map(|only| Factor { composed: vec![only], power: 1 });
    let bracketed = (delimited(sign("("), separated_list1(ring, cycles), sign(")")), power)
        .map(|(composed, power)| Factor { composed, power });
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
            let swapping = self.product((vec![Cycle { atoms: vec![a, b], power: 1 }], span))?;
            return Ok((opt(dot).parse(rest)?.0, Some((swapping, span))));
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
        if !starts_operand(rest) || self.ends_an_answer(rest) {
            return Ok((input, None));
        }
        let first = found[0].composed[0]
            .0
            .first()
            .filter(|cycle| cycle.atoms.len() > 1)
            .map(|cycle| cycle.atoms[0].0.text());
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

    /// `ds(π, ρ)`, if that comes next. Without a cycle in it, it is a term.
    pub fn disagreement<'a>(&self, input: &'a str) -> Res<'a, Option<(Perm, Perm)>> {
        let mut both = delimited(
            (keyword("ds"), sign("(")),
            spanned(separated_pair(factors, sign(","), factors)),
            (sign(")"), end),
        );
        match both.parse(input) {
            Ok((rest, (((pi, _), (rho, _)), span))) if self.quote(span).contains('(') => {
                Ok((rest, Some((self.composition(pi)?, self.composition(rho)?))))
            }
            _ => Ok((input, None)),
        }
    }

    fn raised(&self, pi: &Perm, power: i64) -> Perm {
        self.needs_version_3.update(|needs| needs || power.abs() != 1);
        if power == 1 { pi.clone() } else { pi.power(power) }
    }

    fn composition(&self, factors: Vec<Factor>) -> Checked<Perm> {
        let (mut whole, mut backwards) = (Perm::ID, Perm::ID);
        for Factor { composed, power } in factors {
            let (mut pi, mut rho) = (Perm::ID, Perm::ID);
            for cycles in composed {
                let next = self.product(cycles)?;
                (pi, rho) = (pi.after(&next), next.after(&rho));
            }
            whole = whole.after(&self.raised(&pi, power));
            backwards = self.raised(&rho, power).after(&backwards);
        }
        self.other_order.replace(Some(backwards).filter(|rho| *rho != whole));
        Ok(whole)
    }

    /// The product of some cycles, with a note if the order of composition mattered.
    fn product(&self, (written, span): Cycles) -> Checked<Perm> {
        self.check_cycles(&written, span)?;
        if let [others @ .., last] = &written[..]
            && last.power != 1
            && !others.is_empty()
            && others.iter().all(|cycle| cycle.power == 1)
        {
            self.note(|| Some(POWER_OF_ONE_CYCLE.into()));
        }
        let mut cycles: Vec<Vec<Atom>> = Vec::new();
        for Cycle { atoms, power } in &written {
            let cycle = vec![atoms.iter().map(|(a, _)| *a).collect()];
            if *power == 1 {
                cycles.extend(cycle);
            } else {
                cycles.extend(self.raised(&Perm::product(&cycle, Compose::Left), *power).cycles());
            }
        }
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
            |cycle: &Cycle| matches!(&cycle.atoms[..], [(a, _)] if spread(a.text()).contains(' '));
        if let Some(cycle) = cycles.iter().find(|cycle| run_together(cycle)) {
            let spell = |cycle: &Cycle| {
                if run_together(cycle) {
                    format!("({})", spread(&self.quote(cycle.atoms[0].1)))
                } else {
                    format!("({})", cycle.atoms.iter().map(|(a, _)| a).join(" "))
                }
            };
            let name = self.quote(cycle.atoms[0].1);
            let spaced = cycles.iter().take(20).map(spell).join("");
            return refuse(
                span,
                format!(
                    "`{name}` is one name, and a swapping needs two. Put spaces between the \
                     atoms: `{spaced}`."
                ),
            );
        }
        if matches!(cycles, [only] if only.atoms.len() == 1) {
            return refuse(span, "A swapping needs two atoms, as in `(a b).X`.");
        }
        for cycle in cycles {
            let mut seen = FxHashSet::default();
            for &(a, at) in &cycle.atoms {
                if !seen.insert(self.use_atom((a, at))?) {
                    return refuse(
                        at,
                        format!(
                            "`{a}` occurs twice in this cycle. The atoms of a cycle are distinct."
                        ),
                    );
                }
                self.sorted(
                    |sorts, signature| sorts.check_swapping(cycle.atoms[0].0, a, signature),
                    |_| span,
                )?;
            }
        }
        Ok(())
    }
}
