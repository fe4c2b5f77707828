//! The grammar of declarations: symbols, sorts and arities.

use super::build::Reader;
use super::command::Declaration;
use super::fault::{Expected, Res, Span, refuse};
use super::token::{
    digits, expect, expect_a, infix, keyword, lower_name, sign, spanned, unexpected, word,
};
use crate::term::{Arity, Sort, SortKind, Symbol};
use crate::words::did_you_mean;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::many1;
use nom::sequence::{preceded, terminated};

/// Keeps the recursion over declared sorts shallow.
const MAX_SORT_NESTING: usize = 100;

pub fn symbols(input: &str) -> Res<'_, Vec<Symbol>> {
    let symbol = alt((infix, lower_name.map(Symbol::new)));
    expect("a symbol, such as `f` or `+`", many1(terminated(symbol, opt(sign(","))))).parse(input)
}

pub fn constants(input: &str) -> Res<'_, Vec<Symbol>> {
    let name = terminated(lower_name.map(Symbol::new), opt(sign(",")));
    expect("a lower-case name, such as `nil`", many1(name)).parse(input)
}

/// After `use mm`, any name can be declared a constant or a variable.
pub fn names(input: &str) -> Res<'_, Vec<&str>> {
    expect("a name", many1(terminated(super::textbook::name, opt(sign(","))))).parse(input)
}

impl Reader<'_> {
    /// `atom vid` or `data exp`.
    pub fn sort_declaration<'a>(&self, input: &'a str) -> Res<'a, Declaration> {
        let atoms = value(SortKind::Atom, alt((keyword("atom"), keyword("atoms"))));
        let kind = expect("`atom` or `data`", alt((atoms, value(SortKind::Data, keyword("data")))));
        let names = expect("the name of a sort", many1(terminated(spanned(word), opt(sign(",")))));
        let (rest, (kind, names)) = (kind, names).parse(input)?;
        let taken =
            |name: &str| self.scope.signature.sorts.get(name).is_some_and(|other| *other != kind);
        if let Some((name, span)) = names.iter().find(|(name, _)| taken(name)) {
            return refuse(
                *span,
                format!(
                    "`{name}` is already a sort of the other kind. `reset` forgets all \
                     declarations."
                ),
            );
        }
        Ok((
            rest,
            Declaration::Sorts(kind, names.iter().map(|(name, _)| name.to_string()).collect()),
        ))
    }

    /// `fn : <vid>exp -> exp`, or `zero : exp` for `zero : 1 -> exp`.
    pub fn arity_declaration<'a>(&self, input: &'a str) -> Res<'a, Declaration> {
        let numeral = digits.map(|numeral| vec![Symbol::new(numeral)]);
        let (rest, symbols) =
            terminated(alt((numeral, symbols)), expect_a(Expected::Sign, "`:`", sign(":")))
                .parse(input)?;
        let (after, argument) = self.sort_expression(rest, 0)?;
        let (argument, rest) = match (sign("->").parse(after), &argument) {
            (Err(_), Sort::Named(_)) => (Sort::Unit, rest),
            _ => (argument, expect("`*` or `->`", sign("->")).parse(after)?.0),
        };
        let (rest, result) = self.sort_name(rest, Some(SortKind::Data))?;
        Ok((rest, Declaration::Arity(symbols, Arity { argument, result })))
    }

    fn sort_name<'a>(&self, input: &'a str, wanted: Option<SortKind>) -> Res<'a, String> {
        let (rest, (name, span)) = expect("a sort", spanned(word)).parse(input)?;
        let sorts = &self.scope.signature.sorts;
        match (sorts.get(name), wanted) {
            (None, _) => {
                let near = did_you_mean(name, sorts.keys().map(String::as_str));
                refuse(
                    span,
                    format!(
                        "`{name}` is not a sort.{near} Declare it with `sort atom {name}` or \
                         `sort data {name}`."
                    ),
                )
            }
            (Some(SortKind::Data), Some(SortKind::Atom)) => refuse(
                span,
                format!("Only a sort of atoms can be bound, and `{name}` is a sort of data."),
            ),
            (Some(SortKind::Atom), Some(SortKind::Data)) => refuse(
                span,
                format!(
                    "A function symbol yields a sort of data, and `{name}` is a sort of atoms."
                ),
            ),
            _ => Ok((rest, name.to_string())),
        }
    }

    fn sort_expression<'a>(&self, input: &'a str, level: usize) -> Res<'a, Sort> {
        let factor = |input| self.sort_factor(input, level + 1);
        let more =
            preceded(alt((sign("*"), sign("×"))), |input| self.sort_expression(input, level + 1));
        let (rest, (first, second)) = (factor, opt(more)).parse(input)?;
        Ok((
            rest,
            second.into_iter().fold(first, |first, second| Sort::Pair(first.into(), second.into())),
        ))
    }

    fn sort_factor<'a>(&self, input: &'a str, level: usize) -> Res<'a, Sort> {
        if level > MAX_SORT_NESTING {
            return refuse(
                Span::between(input, input),
                "This sort is nested past the limit of 100 levels.",
            );
        }
        match alt((sign("1"), sign("("), sign("<"))).parse(input) {
            Ok((rest, "1")) => Ok((rest, Sort::Unit)),
            Ok((rest, "(")) => terminated(
                |input| self.sort_expression(input, level),
                expect_a(Expected::Sign, "`)`", sign(")")),
            )
            .parse(rest),
            Ok((rest, _)) => {
                let binder = terminated(
                    |input| self.sort_name(input, Some(SortKind::Atom)),
                    expect_a(Expected::Sign, "`>`", sign(">")),
                );
                let body = |input| self.sort_factor(input, level + 1);
                (binder, body).map(|(binder, body)| Sort::Abs(binder, body.into())).parse(rest)
            }
            Err(_) if word(input).is_err() => {
                unexpected(input, "a sort, such as `exp`, `1`, `exp * exp` or `<vid>exp`")
            }
            Err(_) => self.sort_name(input, None).map(|(rest, name)| (rest, Sort::Named(name))),
        }
    }
}
