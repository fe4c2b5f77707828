//! The grammar of terms.
//!
//! ```text
//! term    = operand (INFIX operand)*
//! operand = cycles "." operand | "[" atom "]" operand | atom "." operand
//!         | symbol tuple | symbol operand | tuple | atom | variable | numeral
//! ```
//!
//! The first token chooses the alternative, so nothing is read twice but a list of cycles.

use super::build::{MAX_NESTING, Read, Reader, too_deep};
use super::fault::{Checked, Res, Span, refuse};
use super::token::{atom, digits, expect, infix, lower_name, sign, spanned, unexpected, variable};
use crate::halt::deep;
use crate::term::{Atom, Perm, Symbol, Theory};
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::multi::{many0, many1};
use nom::sequence::{delimited, preceded};

type Cycles = Vec<Vec<(Atom, Span)>>;

fn cycles(input: &str) -> Res<'_, (Cycles, Span)> {
    spanned(many1(delimited(sign("("), many1(atom), sign(")")))).parse(input)
}

fn dot(input: &str) -> Res<'_, &str> {
    alt((sign("."), sign("·"))).parse(input)
}

pub fn starts_operand(input: &str) -> bool {
    input.trim_start().starts_with(['(', '[', '<'])
        || lower_name(input).is_ok()
        || variable(input).is_ok()
        || digits(input).is_ok()
}

/// The letters of `abc` or `a1b1` as separate atoms.
fn spread(name: &str) -> String {
    let spaced = name.chars().flat_map(|c| c.is_alphabetic().then_some(' ').into_iter().chain([c]));
    spaced.collect::<String>().trim_start().to_string()
}

/// `λa`, `μa` or `νa`.
fn starts_with_a_binder(name: &str) -> bool {
    name.strip_prefix(['λ', 'μ', 'ν']).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

/// `π`, `π1` or `ρ'`, as the papers and `rules` write them.
fn names_a_permutation(name: &str) -> bool {
    name.strip_prefix(['π', 'ρ']).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
}

impl Reader<'_> {
    pub fn term<'a>(&self, input: &'a str) -> Res<'a, Read> {
        let operand = |input| self.operand(input);
        let (rest, (first, more)) = (operand, many0((spanned(infix), operand))).parse(input)?;
        if more.is_empty() {
            return Ok((rest, first));
        }
        let (symbols, others): (Vec<_>, Vec<_>) = more.into_iter().unzip();
        let operands: Vec<Read> = std::iter::once(first).chain(others).collect();
        let span = Span::between(input, rest);
        self.check_unambiguous(&symbols, &operands, span)?;
        Ok((rest, Read { loose: true, ..self.apply(symbols[0], &operands, span)? }))
    }

    /// Nothing ambiguous is guessed: the refusal spells out both readings.
    fn check_unambiguous(
        &self,
        symbols: &[(Symbol, Span)],
        operands: &[Read],
        whole: Span,
    ) -> Checked<()> {
        let text = |from: usize, to: usize| self.quote(Span { from, to });
        // The text from `from` to `to` in brackets, with what stands around it.
        let bracketed = |from: usize, to: usize| {
            let (before, after) = (Span { to: from, ..whole }, Span { from: to, ..whole });
            let space = |gap: bool| if gap { " " } else { "" };
            let gap_before = self.text[before.range(self.text)].ends_with(char::is_whitespace);
            let (before, after) = (self.quote(before), self.quote(after));
            format!(
                "{before}{}({}){}{after}",
                space(gap_before),
                text(from, to),
                space(!after.is_empty())
            )
        };
        let ambiguous = |why: String, one: String, other: String| {
            refuse(
                whole,
                format!("This can be read in two ways: {why}. Write `{one}` or `{other}`."),
            )
        };
        for (operand, (f, _)) in operands.iter().zip(symbols) {
            if let Some(body) = operand.open_body {
                let why = format!("the binder may end before `{f}` or reach past it");
                return ambiguous(
                    why,
                    bracketed(operand.span.from, operand.span.to),
                    bracketed(body.from, whole.to),
                );
            }
        }
        let f = symbols[0].0;
        let why = match symbols.iter().find(|(g, _)| *g != f) {
            Some((g, _)) => format!("neither `{f}` nor `{g}` binds tighter"),
            None if symbols.len() > 1 && self.theory(f) != Theory::Ac => {
                format!("`{f}` is not associative (`ac {f}` would make it so)")
            }
            None => return Ok(()),
        };
        let shown: Vec<String> =
            operands.iter().take(12).map(|operand| self.quote(operand.span)).collect();
        let rest = if shown.len() < operands.len() { " …" } else { "" };
        let last = shown.len() - 1;
        let (mut leftwards, mut rightwards) = (shown[0].clone(), shown[last].clone());
        for i in 1..=last {
            let group = |inner: &str| if i > 1 { format!("({inner})") } else { inner.to_string() };
            leftwards = format!("{} {} {}", group(&leftwards), symbols[i - 1].0, shown[i]);
            rightwards =
                format!("{} {} {}", shown[last - i], symbols[last - i].0, group(&rightwards));
        }
        ambiguous(why, leftwards + rest, rightwards + rest)
    }

    fn operand<'a>(&self, input: &'a str) -> Res<'a, Read> {
        // Brackets that only group may double the recursion of a term that is within the limit.
        let recursion = self.recursion.get();
        if recursion > 2 * MAX_NESTING + 2 {
            return too_deep(Span::between(input, input));
        }
        self.recursion.set(recursion + 1);
        let result = deep(|| self.any_operand(input.trim_start()));
        self.recursion.set(recursion);
        result
    }

    fn any_operand<'a>(&self, input: &'a str) -> Res<'a, Read> {
        if let (rest, Some((pi, span))) = self.acting_perm(input)? {
            let (rest, target) = self.operand(rest)?;
            return Ok((rest, self.permuted(&pi, target, span)?));
        }
        if let (rest, Some((_, start))) = opt(spanned(sign("["))).parse(input)? {
            let binder = expect("the atom to bind, a lower-case name", atom);
            let (rest, (binder, _)) = (binder, expect("`]`", sign("]"))).parse(rest)?;
            return self.abstraction(binder, start, rest);
        }
        if let (rest, Some((parts, span))) =
            opt(spanned(|input| self.bracketed(input, MAX_NESTING))).parse(input)?
        {
            return Ok((rest, self.tuple(&parts, span)?));
        }
        if let Ok((rest, (x, span))) = spanned(variable).parse(input) {
            if rest.starts_with(['(', '<']) || dot(rest).is_ok() {
                return refuse(
                    span,
                    format!(
                        "`{x}` is a variable, so it can be neither applied nor bound. Symbols and \
                         atoms start in lower case."
                    ),
                );
            }
            return Ok((rest, self.var(x, span)?));
        }
        if let Ok((rest, (numeral, span))) = spanned(digits).parse(input) {
            return Ok((rest, self.apply((Symbol::new(numeral), span), &[], span)?));
        }
        if let Ok((rest, f)) = spanned(infix).parse(input)
            && rest.trim_start().starts_with(['(', '<'])
        {
            return self.application(f, rest);
        }
        match atom(input) {
            Ok((rest, name)) => self.named(name, rest),
            Err(_) => unexpected(input, "a term"),
        }
    }

    /// What a lower-case name begins: an abstraction, an application, a constant or an atom.
    fn named<'a>(&self, (a, span): (Atom, Span), input: &'a str) -> Res<'a, Read> {
        let f = (Symbol::new(a.text()), span);
        match dot(input) {
            Ok((rest, _)) if a.text() == "id" => self.operand(rest),
            Ok((_, ".")) if starts_with_a_binder(a.text()) => {
                let (binder, b) = a.text().split_at('λ'.len_utf8());
                refuse(
                    span,
                    format!(
                        "`{a}` would be one name. For the symbol {binder} on an abstraction, put \
                         in a space: `{binder} {b}.t`."
                    ),
                )
            }
            Ok((rest, ".")) if !names_a_permutation(a.text()) => {
                self.abstraction((a, span), span, rest)
            }
            Ok(_) => refuse(
                span,
                format!(
                    "Permutations have no names: write out the cycles, as in `(a b).X`. For an \
                     abstraction write `[{a}]t`."
                ),
            ),
            Err(_) if starts_operand(input) => self.application(f, input),
            Err(_) if self.is_constant(a.text()) => Ok((input, self.apply(f, &[], span)?)),
            Err(_) => Ok((input, self.atom((a, span))?)),
        }
    }

    fn abstraction<'a>(&self, binder: (Atom, Span), start: Span, input: &'a str) -> Res<'a, Read> {
        let binder = self.use_atom(binder)?;
        let (rest, body) = self.operand(input)?;
        Ok((rest, self.abs(binder, body, start)?))
    }

    fn application<'a>(&self, f: (Symbol, Span), input: &'a str) -> Res<'a, Read> {
        let most = if self.theory(f.0) == Theory::Ac { usize::MAX } else { MAX_NESTING };
        if self.acting_perm(input)?.1.is_none()
            && let (rest, Some((args, span))) =
                opt(spanned(|input| self.bracketed(input, most))).parse(input)?
        {
            return Ok((rest, self.apply(f, &args, f.1.through(span))?));
        }
        let (rest, arg) = self.operand(input)?;
        let (open_body, span) = (arg.open_body, f.1.through(arg.span));
        Ok((rest, Read { open_body, ..self.apply(f, &[arg], span)? }))
    }

    /// `(s, t)` or `<s, t>`, with up to `most` terms.
    fn bracketed<'a>(&self, input: &'a str, most: usize) -> Res<'a, Vec<Read>> {
        let (mut rest, open) = alt((sign("("), sign("<"))).parse(input)?;
        let (close, wanted) = if open == "(" { (")", "`,` or `)`") } else { (">", "`,` or `>`") };
        let mut parts = Vec::new();
        if let Ok((rest, _)) = sign(close).parse(rest) {
            return Ok((rest, parts));
        }
        loop {
            let (after, part) = self.term(rest)?;
            parts.push(part);
            if after.trim_start().is_empty() {
                let opener = Span::between(input, &input.trim_start()[1..]);
                return refuse(
                    opener,
                    format!(
                        "This `{open}` is never closed: the command ends before its `{close}`."
                    ),
                );
            }
            let (after, separator) = expect(wanted, alt((sign(","), sign(close)))).parse(after)?;
            rest = after;
            if separator == close {
                break;
            }
            if parts.len() > most {
                return too_deep(Span::between(input, rest));
            }
        }
        if dot(rest).is_ok() {
            let message = "Only a permutation can stand before this dot: atoms in brackets, \
                           without commas, as in `(a b).X`.";
            return refuse(Span::between(input, rest), message);
        }
        Ok((rest, parts))
    }

    /// Cycles and the dot after them, if they come next.
    fn acting_perm<'a>(&self, input: &'a str) -> Res<'a, Option<(Perm, Span)>> {
        let Ok((rest, (found, span))) = cycles(input) else { return Ok((input, None)) };
        match dot(rest) {
            Ok((rest, _)) => Ok((rest, Some((self.checked_perm(found, span)?, span)))),
            Err(_) if starts_operand(rest) => {
                let pi = self.checked_perm(found, span).map(|_| self.quote(span))?;
                refuse(
                    span,
                    format!(
                        "A permutation needs a dot before the term that it acts on, as in \
                         `{pi}.X`."
                    ),
                )
            }
            Err(_) => Ok((input, None)),
        }
    }

    /// A permutation on its own, as `cycles` takes it.
    pub fn permutation<'a>(&self, input: &'a str) -> Res<'a, Perm> {
        let identity = preceded(sign("id"), |rest| Ok((rest, Perm::ID)));
        let product = |input| {
            let (rest, (found, span)) = cycles(input)?;
            Ok((rest, self.checked_perm(found, span)?))
        };
        expect("a permutation such as `(a b)(c d e)`", alt((identity, product))).parse(input)
    }

    /// CU writes `(e)` for an atom that stays put, but `(ab)` is a swapping that lost its space.
    fn checked_perm(&self, cycles: Cycles, span: Span) -> Checked<Perm> {
        let run_together =
            |cycle: &[(Atom, Span)]| matches!(cycle, [(a, _)] if spread(a.text()).contains(' '));
        if let Some(cycle) = cycles.iter().find(|cycle| run_together(cycle)) {
            let spell = |cycle: &Vec<(Atom, Span)>| match run_together(cycle) {
                true => format!("({})", spread(&self.quote(cycle[0].1))),
                false => format!("({})", cycle.iter().map(|(a, _)| a).join(" ")),
            };
            let (name, spaced) =
                (self.quote(cycle[0].1), cycles.iter().take(20).map(spell).join(""));
            return refuse(
                span,
                format!(
                    "`{name}` is one name, and a swapping needs two. Put spaces between the \
                     atoms: `{spaced}`."
                ),
            );
        }
        if matches!(&cycles[..], [only] if only.len() == 1) {
            return refuse(span, "A swapping needs two atoms, as in `(a b).X`.");
        }
        self.perm(cycles, span)
    }
}
