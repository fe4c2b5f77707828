//! The grammar of terms.
//!
//! ```text
//! term    = operand (INFIX operand)*
//! operand = permutation "." operand | binder operand
//!         | symbol tuple | symbol operand | tuple | atom | variable | numeral
//! binder  = "[" atom "]" | atom "." | atom "\" | "<" atom ">"
//! ```
//!
//! The first tokens choose the alternative, so nothing is read twice but a permutation.

use super::build::{MAX_NESTING, Read, Reader, too_deep};
use super::fault::{Checked, Expected, Res, Span, refuse};
use super::pasted_latex::starts_with_macro;
use super::permutation::dot;
use super::token::{
    atom, digits, expect, expect_a, infix, lower_name, quoted_name, sign, spanned, starts_operand,
    unexpected, unquoted, variable, word,
};
use crate::halt::deep;
use crate::term::{Atom, DOT, Shape, Symbol, Theory};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::many0;
use nom::sequence::delimited;

/// In each pair the first binds tighter. No other two symbols may meet without brackets.
const PRECEDENCE: [[&str; 2]; 4] = [["*", "+"], [DOT, "+"], ["⊗", "⊕"], ["∧", "∨"]];

/// `⟨a⟩` before a term, as Pitts writes an abstraction.
fn angled_binder(input: &str) -> Option<(&str, (Atom, Span), Span)> {
    let (rest, (a, span)) = spanned(delimited(sign("<"), atom, sign(">"))).parse(input).ok()?;
    starts_operand(rest).then_some((rest, a, span))
}

/// `λa`, `μa` or `νa`.
fn starts_with_a_binder(name: &str) -> bool {
    name.strip_prefix(['λ', 'μ', 'ν']).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

/// `π`, `π1` or `ρ'`, as the papers and `rules` write them.
fn names_a_permutation(name: &str) -> bool {
    name.strip_prefix(['π', 'ρ']).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
}

fn ambiguous(whole: Span, why: String, one: String, other: String) -> Checked<()> {
    refuse(whole, format!("This can be read in two ways: {why}. Write `{one}` or `{other}`."))
}

impl Reader<'_> {
    /// Operands with infix symbols between them.
    pub(super) fn operation<'a>(&self, input: &'a str) -> Res<'a, Read> {
        let operand = |input| self.operand(input);
        let symbol = |input| match alt((value("*", sign("×")), sign(DOT))).parse(input) {
            Ok((rest, symbol)) if self.is_textbook() => Ok((rest, Symbol::new(symbol))),
            _ => infix(input),
        };
        let (rest, (first, more)) = (operand, many0((spanned(symbol), operand))).parse(input)?;
        if more.is_empty() {
            return Ok((rest, first));
        }
        let (symbols, others): (Vec<_>, Vec<_>) = more.into_iter().unzip();
        let operands: Vec<Read> = std::iter::once(first).chain(others).collect();
        self.check_binders(&symbols, &operands, Span::between(input, rest))?;
        let only = |pair: &[&str; 2]| symbols.iter().all(|(f, _)| pair.contains(&f.text()));
        let Some([_, looser]) = PRECEDENCE.into_iter().find(only) else {
            return Ok((rest, self.chain(&symbols, operands)?));
        };
        let is_looser = |(f, _): &(Symbol, Span)| f.text() == looser;
        let mut operands = operands.into_iter();
        let product = |run: &[_]| self.chain(run, operands.by_ref().take(run.len() + 1).collect());
        let products = symbols.split(is_looser).map(product).collect::<Checked<_>>()?;
        let between: Vec<_> = symbols.iter().copied().filter(is_looser).collect();
        Ok((rest, self.chain(&between, products)?))
    }

    /// The operands, with one symbol between them.
    fn chain(&self, symbols: &[(Symbol, Span)], mut operands: Vec<Read>) -> Checked<Read> {
        let Some(f) = symbols.first() else { return Ok(operands.remove(0)) };
        let whole = operands[0].span.through(operands[symbols.len()].span);
        self.check_grouping(symbols, &operands, whole)?;
        Ok(Read { loose: true, ..self.apply(*f, &operands, whole)? })
    }

    /// Nothing ambiguous is guessed: the refusal spells out both readings.
    fn check_binders(
        &self,
        symbols: &[(Symbol, Span)],
        operands: &[Read],
        whole: Span,
    ) -> Checked<()> {
        let text = |from: usize, to: usize| self.quote(Span { from, to });
        // The text from `from` to `to` in brackets, with what stands around it.
        let bracketed = |from: usize, to: usize| {
            let before = Span { to: from, ..whole };
            let after = Span { from: to, ..whole };
            let space = |gap: bool| if gap { " " } else { "" };
            let gap_before = self.text[before.range(self.text)].ends_with(char::is_whitespace);
            let before = self.quote(before);
            let after = self.quote(after);
            format!(
                "{before}{}({}){}{after}",
                space(gap_before),
                text(from, to),
                space(!after.is_empty())
            )
        };

        for (operand, (f, _)) in operands.iter().zip(symbols) {
            if let Some(body) = operand.open_body {
                let why = format!("the binder may end before `{f}` or reach past it");
                return ambiguous(
                    whole,
                    why,
                    bracketed(operand.span.from, operand.span.to),
                    bracketed(body.from, whole.to),
                );
            }
        }
        Ok(())
    }

    fn check_grouping(
        &self,
        symbols: &[(Symbol, Span)],
        operands: &[Read],
        whole: Span,
    ) -> Checked<()> {
        let f = symbols[0].0;
        let why = match symbols.iter().find(|(g, _)| *g != f) {
            Some((g, _)) => format!("neither `{f}` nor `{g}` binds tighter"),
            None if symbols.len() > 1 && self.is_textbook() => format!("`{f}` takes two arguments"),
            None if symbols.len() > 1 && self.theory(f) != Theory::Ac => {
                format!("`{f}` is not associative (`ac {f}` would make it so)")
            }
            None => return Ok(()),
        };
        let shown: Vec<String> =
            operands.iter().take(12).map(|operand| self.quote(operand.span)).collect();
        let rest = if shown.len() < operands.len() { " …" } else { "" };
        let last = shown.len() - 1;
        let mut leftwards = shown[0].clone();
        let mut rightwards = shown[last].clone();
        for i in 1..=last {
            let group = |inner: &str| if i > 1 { format!("({inner})") } else { inner.to_string() };
            leftwards = format!("{} {} {}", group(&leftwards), symbols[i - 1].0, shown[i]);
            rightwards =
                format!("{} {} {}", shown[last - i], symbols[last - i].0, group(&rightwards));
        }
        ambiguous(whole, why, leftwards + rest, rightwards + rest)
    }

    fn operand<'a>(&self, input: &'a str) -> Res<'a, Read> {
        // Brackets that only group may double the recursion of a term that is within the limit.
        let recursion = self.recursion.get();
        if recursion > 2 * MAX_NESTING + 2 {
            return too_deep(Span::between(input, input));
        }
        // A level of the parser takes more of the stack than a level of anything else.
        if cfg!(target_family = "wasm") && recursion > 300 {
            return refuse(
                Span::between(input, input),
                "This term is nested past the limit of 300 levels in a browser.",
            );
        }
        self.recursion.set(recursion + 1);
        let result = deep(|| self.any_operand(input.trim_start()));
        self.recursion.set(recursion);
        result
    }

    fn any_operand<'a>(&self, input: &'a str) -> Res<'a, Read> {
        if self.is_textbook() {
            return self.textbook_operand(input);
        }
        if let (rest, Some((pi, span))) = self.acting_perm(input)? {
            let (rest, target) = self.operand(rest)?;
            return Ok((rest, self.permuted(&pi, target, span)?));
        }
        if self.starts_list(input) {
            return self.list(input);
        }
        if let (rest, Some((_, start))) = opt(spanned(sign("["))).parse(input)? {
            let binder = expect("the atom to bind, a lower-case name", atom);
            let read = (binder, expect_a(Expected::Sign, "`]`", sign("]")))
                .parse(rest)
                .and_then(|(rest, (binder, _))| self.abstraction(binder, start, rest));
            return match rest.split_once(']') {
                Some((inside, after))
                    if read.is_err() && !starts_operand(after) && !inside.contains('/') =>
                {
                    refuse(
                        Span::between(input, after),
                        "An abstraction needs an atom and then a term, as in `[a]X`. For lists, such \
                     as `[X | Y]`, type `use mm` first.",
                    )
                }
                _ => read,
            };
        }
        let mut swapping = spanned((sign("("), word, word, many0(word), sign(")"), dot));
        if let Ok((_, (_, span))) = swapping.parse(input)
            && self.quote(span).contains(char::is_uppercase)
        {
            return refuse(
                span,
                "Only atoms can be swapped, and a name with a capital is a variable. Write the \
                 atoms in lower case, as in `(a b).X`.",
            );
        }
        if let Some((rest, binder, start)) = angled_binder(input) {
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
        if let Ok((rest, (name, span))) = spanned(quoted_name).parse(input) {
            return self.quoted(name, span, rest);
        }
        match atom(input) {
            Ok((rest, name)) => self.named(name, rest),
            Err(_) => unexpected(input, "a term"),
        }
    }

    /// `'tom'` is `tom`, as in Prolog. A name that needs its quotes is a symbol.
    fn quoted<'a>(&self, name: &str, span: Span, input: &'a str) -> Res<'a, Read> {
        if let Some(bare) = unquoted(name).filter(|bare| lower_name(bare).is_ok()) {
            return self.named((Atom::new(bare), span), input);
        }
        let f = (Symbol::new(name), span);
        if input.starts_with('(') {
            return self.application(f, input);
        }
        Ok((input, self.apply(f, &[], span)?))
    }

    /// What a lower-case name begins: an abstraction, an application, a constant or an atom.
    fn named<'a>(&self, (a, span): (Atom, Span), input: &'a str) -> Res<'a, Read> {
        let f = (Symbol::new(a.text()), span);
        if let Ok((rest, _)) = sign("\\").parse(input)
            && !starts_with_macro(input.trim_start())
        {
            return self.abstraction((a, span), span, rest);
        }
        match dot(input) {
            Ok((rest, _)) if a.text() == "id" => {
                let (rest, target) = self.operand(rest)?;
                self.note(|| {
                    (!matches!(target.term.shape(), Shape::Susp(..))).then(|| {
                        "`id.` was read as the identity permutation. To bind an atom of that name, \
                         write `[id]t`."
                            .into()
                    })
                });
                Ok((rest, target))
            }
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
            Err(_) if starts_operand(input) && !self.ends_an_answer(input) => {
                self.application(f, input)
            }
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
            && angled_binder(input).is_none()
            && let (rest, Some((args, span))) =
                opt(spanned(|input| self.bracketed(input, most))).parse(input)?
        {
            return Ok((rest, self.apply(f, &args, f.1.through(span))?));
        }
        let (rest, arg) = self.operand(input)?;
        let open_body = arg.open_body;
        let span = f.1.through(arg.span);
        let applied = self.apply(f, &[arg], span)?;
        if lower_name(input).is_ok_and(|(after, _)| {
            starts_operand(after) && !after.trim_start().starts_with(['(', '<', '['])
        }) && open_body.is_none()
        {
            self.chain.replace(Some((span, applied.term.clone())));
        }
        Ok((rest, Read { open_body, ..applied }))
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
            let (after, separator) =
                expect_a(Expected::Sign, wanted, alt((sign(","), sign(close)))).parse(after)?;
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
}
