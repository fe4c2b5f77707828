//! Terms as a stream of tokens, which each output format spells in its own way.
//! What is printed in full reads back as the same term.

use super::{Atom, Constraint, Mark, Perm, Shape, Symbol, Term, Var};
use crate::halt::{self, deep};
use std::fmt;

/// Room for every symbol of a term.
pub const IN_FULL: u64 = u64::MAX;
/// The symbols of a term that are shown inside a sentence.
const IN_A_SENTENCE: u64 = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Atom(Atom),
    Var(Var),
    Symbol(Symbol),
    Infix(Symbol),
    /// One of `( ) [ ] . ,` and the space.
    Punct(&'static str),
    OpenTuple,
    CloseTuple,
    Equals,
    Fresh,
    /// Stands for what there was no room for.
    Ellipsis,
}

impl Token {
    /// The token in plain notation.
    pub fn plain(self) -> &'static str {
        match self {
            Token::Atom(a) => a.text(),
            Token::Var(x) => x.text(),
            Token::Symbol(f) | Token::Infix(f) => f.text(),
            Token::Punct(text) => text,
            Token::OpenTuple => "<",
            Token::CloseTuple => ">",
            Token::Equals => "=",
            Token::Fresh => "#",
            Token::Ellipsis => "…",
        }
    }
}

/// Hands each token to a function, saying whether it is part of the redex.
pub struct Printer<F>(pub F);

impl<F: FnMut(Token, bool)> Printer<F> {
    fn put(&mut self, token: Token, marked: bool) {
        halt::tick();
        (self.0)(token, marked);
    }

    fn punct(&mut self, text: &'static str, marked: bool) {
        self.put(Token::Punct(text), marked);
    }

    fn spaced(&mut self, token: Token, marked: bool, spaces_marked: bool) {
        self.punct(" ", spaces_marked);
        self.put(token, marked);
        self.punct(" ", spaces_marked);
    }

    /// Prints about `room` symbols of each side.
    pub fn constraint(&mut self, constraint: &Constraint, marks: [Mark; 2], room: u64) {
        let (relation, right) = match constraint {
            Constraint::Equal(s, t) => {
                self.term(s, marks[0], room);
                (Token::Equals, t)
            }
            Constraint::Fresh(a, t) => {
                self.put(Token::Atom(*a), marks[0] != Mark::None);
                (Token::Fresh, t)
            }
        };
        self.spaced(relation, false, false);
        self.term(right, marks[1], room);
    }

    /// Prints disjoint cycles, which mean the same in both orders of composition.
    pub fn perm(&mut self, pi: &Perm, marked: bool, mut room: u64) {
        for cycle in pi.cycles() {
            for (i, a) in cycle.iter().enumerate() {
                self.punct(if i == 0 { "(" } else { " " }, marked);
                if room == 0 {
                    self.put(Token::Ellipsis, marked);
                    return self.punct(")", marked);
                }
                self.put(Token::Atom(*a), marked);
                room -= 1;
            }
            self.punct(")", marked);
        }
    }

    /// Prints about `room` symbols of `t`, the outer ones.
    pub fn term(&mut self, t: &Term, mark: Mark, room: u64) {
        let head = mark != Mark::None;
        let whole = mark == Mark::Whole;
        let inner = if whole { Mark::Whole } else { Mark::None };
        if room <= 1 && t.size() > 2 {
            return self.put(Token::Ellipsis, head);
        }
        let room = if room == IN_FULL { room } else { room.saturating_sub(1) };
        deep(|| match t.shape() {
            Shape::Unit => {
                self.put(Token::OpenTuple, head);
                self.put(Token::CloseTuple, head);
            }
            Shape::Atom(a) => self.put(Token::Atom(*a), head),
            Shape::Susp(pi, x) => {
                if !pi.is_id() {
                    self.perm(pi, head, room.max(32));
                    self.punct(".", head);
                }
                self.put(Token::Var(*x), head);
            }
            Shape::Pair(..) => {
                self.put(Token::OpenTuple, head);
                self.list(&t.components(), mark, room);
                self.put(Token::CloseTuple, head);
            }
            Shape::Abs(a, body) => {
                self.punct("[", head);
                self.put(Token::Atom(*a), head);
                self.punct("]", head);
                self.bracketed(body, is_infix(body), inner, room);
            }
            Shape::App(f, arg) => match arg.shape() {
                Shape::Unit if f.is_numeral() => self.put(Token::Symbol(*f), head),
                Shape::Unit => self.prefix(*f, &[], mark, room),
                Shape::Pair(s, t) if f.is_infix() => self.infix(*f, &[s, t], mark, room),
                _ => self.prefix(*f, &arg.components(), mark, room),
            },
            Shape::Comm(f, ..) | Shape::Sum(f, _) => {
                let args: Vec<&Term> = t.shape().children().collect();
                if f.is_infix() {
                    self.infix(*f, &args, mark, room);
                } else {
                    self.prefix(*f, &args, mark, room);
                }
            }
        });
    }

    fn bracketed(&mut self, t: &Term, brackets: bool, mark: Mark, room: u64) {
        if brackets {
            self.punct("(", mark == Mark::Whole);
        }
        self.term(t, mark, room);
        if brackets {
            self.punct(")", mark == Mark::Whole);
        }
    }

    fn prefix(&mut self, f: Symbol, args: &[&Term], mark: Mark, room: u64) {
        let whole = mark == Mark::Whole;
        self.put(Token::Symbol(f), mark != Mark::None);
        self.punct("(", whole);
        self.list(args, if whole { mark } else { Mark::None }, room);
        self.punct(")", whole);
    }

    /// The head of a tuple takes in its first comma, where the rules for pairs split it.
    fn list(&mut self, items: &[&Term], mark: Mark, room: u64) {
        let whole = mark == Mark::Whole;
        for (i, (item, room)) in with_room(items, room).enumerate() {
            if i > 0 {
                self.punct(",", whole || (i == 1 && mark == Mark::Head));
                self.punct(" ", whole);
            }
            match item {
                Some(item) => self.term(item, if whole { mark } else { Mark::None }, room),
                None => self.put(Token::Ellipsis, whole),
            }
        }
    }

    fn infix(&mut self, f: Symbol, operands: &[&Term], mark: Mark, room: u64) {
        let whole = mark == Mark::Whole;
        for (i, (operand, room)) in with_room(operands, room).enumerate() {
            if i > 0 {
                self.spaced(Token::Infix(f), mark != Mark::None, whole);
            }
            match operand {
                Some(t) => {
                    let brackets = is_infix(t) || matches!(t.shape(), Shape::Abs(..));
                    self.bracketed(t, brackets, if whole { mark } else { Mark::None }, room);
                }
                None => self.put(Token::Ellipsis, whole),
            }
        }
    }
}

fn is_infix(t: &Term) -> bool {
    match t.shape() {
        Shape::App(f, arg) => f.is_infix() && arg.is_pair(),
        Shape::Comm(f, ..) | Shape::Sum(f, _) => f.is_infix(),
        _ => false,
    }
}

/// Shares `room` among the items: the small ones are shown whole, and the large ones split the
/// rest. A last `None` stands for the items that are left out.
fn with_room<'a>(items: &[&'a Term], room: u64) -> impl Iterator<Item = (Option<&'a Term>, u64)> {
    let total = items.iter().map(|t| t.size()).fold(0, u64::saturating_add);
    let (shown, share) = if total <= room {
        (items.len(), room)
    } else {
        let shown = items.len().min((room / 2).max(2) as usize);
        let fair = room / shown as u64;
        let small = items[..shown].iter().map(|t| t.size()).filter(|size| *size <= fair);
        let large = (shown - small.clone().count()).max(1);
        (shown, (room - small.sum::<u64>()) / large as u64)
    };
    let rest = (shown < items.len()).then_some((None, 0));
    items[..shown].iter().map(move |t| (Some(*t), share)).chain(rest)
}

fn write_plain(
    f: &mut fmt::Formatter,
    print: impl FnOnce(&mut Printer<&mut dyn FnMut(Token, bool)>, u64),
) -> fmt::Result {
    let room = if f.alternate() { IN_FULL } else { IN_A_SENTENCE };
    let mut result = Ok(());
    print(
        &mut Printer(&mut |token, _| result = result.and_then(|()| f.write_str(token.plain()))),
        room,
    );
    result
}

/// Plain notation, shortened to fit in a sentence. `{:#}` writes it in full.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_plain(f, |printer, room| printer.term(self, Mark::None, room))
    }
}

/// Plain notation, shortened to fit in a sentence. `{:#}` writes it in full.
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_plain(f, |printer, room| printer.constraint(self, [Mark::None; 2], room))
    }
}

/// Disjoint cycles, shortened to fit in a sentence. `{:#}` writes them in full.
impl fmt::Display for Perm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_id() {
            return f.write_str("id");
        }
        write_plain(f, |printer, room| printer.perm(self, false, room))
    }
}

macro_rules! debug_as_display {
    ($($name:ty),*) => {$(
        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                write!(f, "{self:#}")
            }
        }
    )*};
}

debug_as_display!(Term, Constraint, Perm, super::Context, super::Answer, super::Problem);
