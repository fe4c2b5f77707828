//! The smallest parsers: names, numbers and punctuation. Each skips the space before it.

use super::fault::{Expected, Fault, Res, Span, refuse};
use crate::term::{Atom, INFIX, Symbol, Var};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{anychar, one_of, satisfy};
use nom::combinator::{not, opt, recognize, verify};
use nom::error::{ErrorKind, ParseError};
use std::str::FromStr;
use unicode_normalization::char::is_combining_mark;

pub const RESERVED: &str = "protect";

pub fn no_match<T>(input: &str) -> Res<'_, T> {
    Err(nom::Err::Error(Fault::from_error_kind(input, ErrorKind::Tag)))
}

pub fn sign<'a>(text: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Fault> {
    move |input: &'a str| tag(text).parse(input.trim_start())
}

/// The result of `parser`, with the place that it was read from.
pub fn spanned<'a, T>(
    mut parser: impl Parser<&'a str, Output = T, Error = Fault>,
) -> impl Parser<&'a str, Output = (T, Span), Error = Fault> {
    move |input: &'a str| {
        let (rest, value) = parser.parse(input)?;
        Ok((rest, (value, Span::between(input, rest))))
    }
}

/// Commits to `parser`, like nom's `cut`, and says what was wanted if it does not match.
pub fn expect<'a, T>(
    wanted: &'static str,
    parser: impl Parser<&'a str, Output = T, Error = Fault>,
) -> impl Parser<&'a str, Output = T, Error = Fault> {
    expect_a(Expected::Something, wanted, parser)
}

/// The same, where it matters for the advice which `kind` of thing was wanted.
pub fn expect_a<'a, T>(
    kind: Expected,
    wanted: &'static str,
    mut parser: impl Parser<&'a str, Output = T, Error = Fault>,
) -> impl Parser<&'a str, Output = T, Error = Fault> {
    move |input: &'a str| match parser.parse(input) {
        Err(nom::Err::Error(_)) => Err(nom::Err::Failure(found_at(input, kind, wanted))),
        other => other,
    }
}

pub fn unexpected<'a, T>(input: &'a str, wanted: &str) -> Res<'a, T> {
    Err(nom::Err::Failure(found_at(input, Expected::Something, wanted)))
}

fn found_at(input: &str, kind: Expected, wanted: &str) -> Fault {
    let input = input.trim_start();
    let operator = take_while1::<_, _, Fault>(|c| "-^=~/|!:".contains(c));
    let token =
        alt((word, digits, recognize((operator, opt(tag(">")))), recognize(anychar))).parse(input);
    let span = Span::between(input, token.map_or(input, |(rest, _)| rest));
    Fault { span, message: format!("Expected {wanted}"), expected: Some(kind) }
}

pub fn word(input: &str) -> Res<'_, &str> {
    let is_letter = |c: char| (c.is_alphabetic() || c == '_') && !is_combining_mark(c);
    let goes_on =
        move |c: char| is_letter(c) || c.is_ascii_digit() || c == '\'' || is_combining_mark(c);
    recognize((satisfy(is_letter), take_while(goes_on))).parse(input.trim_start())
}

/// Prolog's `'Two words'`, with its quotes. It holds so few signs that ML's `'a -> 'b` is none.
pub fn quoted_name(input: &str) -> Res<'_, &str> {
    let inside = take_while1(|c: char| c.is_alphanumeric() || " _-.!?".contains(c));
    let goes_on = satisfy(|c| c.is_alphanumeric() || c == '\'');
    recognize((tag("'"), inside, tag("'"), not(goes_on))).parse(input.trim_start())
}

/// A quoted name without its quotes, if it is one word.
pub fn unquoted(name: &str) -> Option<&str> {
    let inside = name.strip_prefix('\'')?.strip_suffix('\'')?;
    let is_word = word(inside).is_ok_and(|(_, found)| found == inside);
    if is_word && !inside.eq_ignore_ascii_case(RESERVED) { Some(inside) } else { None }
}

/// Everything up to the next space or colon.
pub fn chunk(input: &str) -> Res<'_, &str> {
    take_while1(|c: char| !c.is_whitespace() && c != ':').parse(input.trim_start())
}

pub fn keyword<'a>(text: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Fault> {
    verify(word, move |found: &str| found.eq_ignore_ascii_case(text))
}

fn names_a_variable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_uppercase() || c == '_')
}

/// The name of an atom or of a function symbol.
pub fn lower_name(input: &str) -> Res<'_, &str> {
    verify(word, |name: &str| !names_a_variable(name) && name != RESERVED).parse(input)
}

pub fn atom(input: &str) -> Res<'_, (Atom, Span)> {
    spanned(lower_name.map(Atom::new)).parse(input)
}

/// `Protect` is left for the clause that it starts, since commands ignore letter case.
pub fn variable(input: &str) -> Res<'_, Var> {
    let fits = |name: &str| names_a_variable(name) && !name.eq_ignore_ascii_case(RESERVED);
    verify(word, fits).map(Var::new).parse(input)
}

pub fn infix(input: &str) -> Res<'_, Symbol> {
    let input = input.trim_start();
    match INFIX.iter().find_map(|symbol| Some((input.strip_prefix(symbol)?, Symbol::new(symbol)))) {
        Some(found) => Ok(found),
        None => no_match(input),
    }
}

pub fn digits(input: &str) -> Res<'_, &str> {
    take_while1(|c: char| c.is_ascii_digit()).parse(input.trim_start())
}

pub fn number<N: FromStr>(input: &str) -> Res<'_, N> {
    let (rest, text) = digits(input)?;
    match text.parse() {
        Ok(number) => Ok((rest, number)),
        Err(_) => refuse(Span::between(input, rest), "This number is too large."),
    }
}

/// A number that is 1 or more.
pub fn positive(input: &str) -> Res<'_, usize> {
    match number(input)? {
        (rest, 0) => refuse(Span::between(input, rest), "This number must be 1 or more."),
        found => Ok(found),
    }
}

/// What it leaves is a part of `input`, since nom subtracts the two.
pub fn end(input: &str) -> Res<'_, ()> {
    if input.trim_start().is_empty() { Ok((&input[input.len()..], ())) } else { no_match(input) }
}

pub fn binds(input: &str) -> Res<'_, &str> {
    // A colon binds as in Python's dictionaries, but `::` makes a list and `:-` a clause.
    let colon = recognize((sign(":"), not(one_of(":-"))));
    alt((sign("/"), sign(":="), sign("->"), sign("|->"), sign("<-"), sign("←"), colon)).parse(input)
}

/// `[X := `, with which no term starts.
pub fn opens_bindings(input: &str) -> Res<'_, &str> {
    recognize((sign("["), variable, alt((binds, sign("="))))).parse(input)
}

pub fn starts_operand(input: &str) -> bool {
    if opens_bindings(input).is_ok() {
        return false;
    }
    let input = input.trim_start();
    (input.starts_with(['(', '[', '<']) && !input.starts_with("<=") && !input.starts_with("<-"))
        || quoted_name(input).is_ok()
        || lower_name(input).is_ok()
        || variable(input).is_ok()
        || digits(input).is_ok()
}
