//! The grammar of terms after `use mm`, as first-order textbooks print them.
//!
//! ```text
//! term    = listed ["->" term]
//! operand = name "(" terms ")" | name | numeral | list | "(" term ")"
//! ```
//!
//! `listed`, with its `::` and its infix symbols, is as in every system.

use super::build::{Read, Reader};
use super::fault::{Expected, Fault, Res, Span, refuse, refuse_nominal};
use super::permutation::dot;
use super::token::{
    RESERVED, digits, expect_a, infix, quoted_name, sign, spanned, starts_operand, unexpected,
    unquoted, variable, word,
};
use crate::term::{ARROW, Symbol, System, Var};
use nom::Parser;
use nom::bytes::complete::tag;
use nom::combinator::{opt, recognize, verify};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0, separated_list0};
use nom::sequence::{delimited, preceded};

/// A word, or ML's `'a`.
pub(super) fn name(input: &str) -> Res<'_, &str> {
    let name = recognize((opt(tag("'")), word));
    verify(name, |name: &str| !name.eq_ignore_ascii_case(RESERVED) && !name.contains(' '))
        .parse(input.trim_start())
}

impl Reader<'_> {
    pub(super) fn is_textbook(&self) -> bool {
        self.scope.system == System::Mm
    }

    /// A variable, as the rule system in use spells them.
    pub(super) fn variable<'a>(&self, input: &'a str) -> Res<'a, Var> {
        if !self.is_textbook() {
            return variable(input);
        }
        match name(input)? {
            (rest, name)
                if self.scope.signature.reads_as_variable(name) && !rest.starts_with('(') =>
            {
                Ok((rest, Var::new(name)))
            }
            _ => Err(nom::Err::Error(Fault::from_error_kind(input, ErrorKind::Tag))),
        }
    }

    /// `first` and what follows it after arrows, which group to the right.
    pub(super) fn arrows<'a>(&self, first: Read, input: &'a str) -> Res<'a, Read> {
        let (rest, mut parts) =
            many0(preceded(sign(ARROW), |input| self.listed(input))).parse(input)?;
        parts.insert(0, first);
        let mut result = parts.remove(parts.len() - 1);
        for from in parts.into_iter().rev() {
            let span = from.span.through(result.span);
            result = Read {
                loose: true,
                ..self.apply((Symbol::new(ARROW), span), &[from, result], span)?
            };
        }
        Ok((rest, result))
    }

    pub(super) fn textbook_operand<'a>(&self, input: &'a str) -> Res<'a, Read> {
        let (rest, read) = self.plain_operand(input)?;
        let next = rest.trim_start();
        if next.starts_with(['.', '\\']) && starts_operand(&next[1..]) {
            let advice = if input.starts_with(|c: char| c.is_ascii_digit()) {
                "A numeral has no decimal point."
            } else if rest.starts_with(". ") {
                "A full stop ends a clause, so give each its own line. First-order unification has no binders."
            } else {
                return refuse_nominal(read.span, "binders and no permutations");
            };
            return refuse(read.span, advice);
        }
        if input.starts_with('[')
            && starts_operand(rest)
            && !self.ends_an_answer(rest)
            && !next.starts_with('[')
        {
            return refuse_nominal(read.span, "binders");
        }
        Ok((rest, read))
    }

    fn plain_operand<'a>(&self, input: &'a str) -> Res<'a, Read> {
        if input.starts_with('[') {
            return self.list(input);
        }
        if let Ok((_, (_, span))) =
            spanned((sign("("), name, name, many0(name), sign(")"), dot)).parse(input)
        {
            return refuse_nominal(span, "permutations");
        }
        if input.starts_with(['(', '<']) {
            let (rest, (mut parts, span)) = spanned(|input| self.arguments(input)).parse(input)?;
            let (Some(only), None) = (parts.pop(), parts.pop()) else {
                return refuse(
                    span,
                    "First-order terms have no tuples. To unify two terms, write `s = t`. For a pair, \
                     use a symbol, as in `pair(x, y)`.",
                );
            };
            return Ok((rest, Read { span, ..only }));
        }
        if let Ok((rest, (numeral, span))) = spanned(digits).parse(input) {
            return Ok((rest, self.apply((Symbol::new(numeral), span), &[], span)?));
        }
        if let Ok((rest, (f, at))) = spanned(infix).parse(input)
            && rest.starts_with('(')
        {
            return self.textbook_named(f.text(), at, rest);
        }
        if let Ok((rest, (name, span))) = spanned(quoted_name).parse(input) {
            // The quotes go where the name is a symbol without them too.
            let is_applied = rest.starts_with('(');
            let is_symbol =
                |bare: &&str| is_applied || !self.scope.signature.reads_as_variable(bare);
            return self.textbook_named(
                unquoted(name).filter(is_symbol).unwrap_or(name),
                span,
                rest,
            );
        }
        match spanned(name).parse(input) {
            Ok((rest, (name, span))) => self.textbook_named(name, span, rest),
            Err(_) => unexpected(input, "a term"),
        }
    }

    /// A name before `(` is a symbol, whatever its case.
    fn textbook_named<'a>(&self, name: &str, at: Span, input: &'a str) -> Res<'a, Read> {
        let f = (Symbol::new(name), at);
        let is_variable = self.scope.signature.reads_as_variable(name);
        if !input.trim_start().starts_with('(') {
            let read =
                if is_variable { self.var(Var::new(name), at) } else { self.apply(f, &[], at) };
            return Ok((input, read?));
        }
        let (rest, (arguments, span)) = spanned(|input| self.arguments(input)).parse(input)?;
        if arguments.is_empty() && is_variable {
            return refuse(
                at,
                format!("`{name}` is a variable. `const {name}` makes it a constant."),
            );
        }
        Ok((rest, self.apply(f, &arguments, at.through(span))?))
    }

    fn arguments<'a>(&self, input: &'a str) -> Res<'a, Vec<Read>> {
        let (open, close, wanted) = if sign("(").parse(input).is_ok() {
            ("(", ")", "`,` or `)`")
        } else {
            ("<", ">", "`,` or `>`")
        };
        if let Ok((rest, _)) = (sign(open), sign(close)).parse(input) {
            return Ok((rest, Vec::new()));
        }
        let terms = separated_list0(sign(","), |input| self.term(input));
        delimited(sign(open), terms, expect_a(Expected::Sign, wanted, sign(close))).parse(input)
    }
}
