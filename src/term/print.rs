//! Terms as a stream of tokens, which each output format spells in its own way.
//! What is printed in full reads back as the same term.

use super::mark::Marks;
use super::{ARROW, Atom, Constraint, Formula, Mark, Perm, Shape, Symbol, Term, Var};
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

/// The place, among the marks that were given, of the one that a token is under.
pub type Marked = Option<usize>;

/// Hands each token to a function, with its mark.
pub struct Printer<F>(pub F);

impl<F: FnMut(Token, Marked)> Printer<F> {
    fn put(&mut self, token: Token, marked: Marked) {
        halt::tick();
        (self.0)(token, marked);
    }

    fn punct(&mut self, text: &'static str, marked: Marked) {
        self.put(Token::Punct(text), marked);
    }

    fn spaced(&mut self, token: Token, marked: Marked, spaces_marked: Marked) {
        self.punct(" ", spaces_marked);
        self.put(token, marked);
        self.punct(" ", spaces_marked);
    }

    /// Prints about `room` symbols of each side.
    pub fn formula(&mut self, formula: &Formula, marks: &[Mark], room: u64) {
        let marks = Marks::new(marks);
        let (s, relation, t) = match formula {
            Formula::Call(t, count) if let Shape::App(p, tuple) = t.shape() => {
                let each = marks.child(0).components(*count);
                let room = if room == IN_FULL { room } else { room.saturating_sub(1) };
                return self.prefix(*p, &tuple.spread(*count), &marks, each, room);
            }
            Formula::Term(t) | Formula::Call(t, _) => return self.marked(t, &marks, room),
            Formula::Equal(s, t) => (s, Token::Equals, t),
            Formula::Fresh(s, t) => (s, Token::Fresh, t),
        };
        self.marked(s, &marks.child(0), room);
        self.spaced(relation, marks.head(), marks.body());
        self.marked(t, &marks.child(1), room);
    }

    /// Prints disjoint cycles, which mean the same in both orders of composition.
    pub fn perm(&mut self, pi: &Perm, marked: Marked, mut room: u64) {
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
    pub fn term(&mut self, t: &Term, room: u64) {
        self.marked(t, &Marks::default(), room);
    }

    fn marked(&mut self, t: &Term, marks: &Marks, room: u64) {
        let head = marks.head();
        if room <= 1 && t.size() > 2 {
            return self.put(Token::Ellipsis, head);
        }
        let room = if room == IN_FULL { room } else { room.saturating_sub(1) };
        if let Some((items, tail)) = t.as_list() {
            return deep(|| self.cons(&items, tail, marks, room));
        }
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
                let items = t.components();
                self.list(&items, marks.clone().components(items.len()), marks.body(), room);
                self.put(Token::CloseTuple, head);
            }
            Shape::Abs(a, body) => {
                self.punct("[", head);
                self.put(Token::Atom(*a), head);
                self.punct("]", head);
                self.bracketed(body, is_infix(body), &marks.child(0), room);
            }
            Shape::App(f, arg) => match arg.shape() {
                Shape::Unit if f.is_numeral() || f.is_quoted() => self.put(Token::Symbol(*f), head),
                Shape::Unit => self.prefix(*f, &[], marks, std::iter::empty(), room),
                Shape::Pair(s, t) if f.is_infix() => {
                    self.infix(*f, &[s, t], marks, marks.child(0).components(2), room)
                }
                _ => {
                    let args = arg.components();
                    self.prefix(*f, &args, marks, marks.child(0).components(args.len()), room);
                }
            },
            Shape::Comm(f, ..) | Shape::Sum(f, _) => {
                let args: Vec<&Term> = t.shape().children().collect();
                if f.is_infix() {
                    self.infix(*f, &args, marks, marks.clone().arguments(), room);
                } else {
                    self.prefix(*f, &args, marks, marks.clone().arguments(), room);
                }
            }
        });
    }

    /// `[s, t]`, or `s :: t :: T`.
    fn cons(&mut self, items: &[&Term], tail: Option<&Term>, marks: &Marks, room: u64) {
        let cells = std::iter::successors(Some(marks.clone()), |cell| Some(cell.child(0).child(1)));
        let Some(tail) = tail else {
            self.punct("[", marks.head());
            self.list(
                items,
                cells.map(|cell| (cell.child(0).child(0), cell.child(0).child(1).head())),
                marks.body(),
                room,
            );
            return self.punct("]", marks.head());
        };
        let all = [items, &[tail]].concat();
        for (i, ((item, room), cell)) in with_room(&all, room).zip(cells).enumerate() {
            let Some(item) = item else { return self.put(Token::Ellipsis, cell.body()) };
            let own = if i < items.len() { cell.child(0).child(0) } else { cell.clone() };
            self.bracketed(
                item,
                is_infix(item) || matches!(item.shape(), Shape::Abs(..)),
                &own,
                room,
            );
            if i < items.len() {
                self.spaced(Token::Punct(super::CONS), cell.head(), cell.body());
            }
        }
    }

    fn bracketed(&mut self, t: &Term, brackets: bool, marks: &Marks, room: u64) {
        if brackets {
            self.punct("(", marks.body());
        }
        self.marked(t, marks, room);
        if brackets {
            self.punct(")", marks.body());
        }
    }

    fn prefix<'m>(
        &mut self,
        f: Symbol,
        args: &[&Term],
        marks: &Marks,
        each: impl Parts<'m>,
        room: u64,
    ) {
        self.put(Token::Symbol(f), marks.head());
        if f.takes() == Some(0) {
            return;
        }
        self.punct("(", marks.body());
        self.list(args, each, marks.body(), room);
        self.punct(")", marks.body());
    }

    fn list<'m>(&mut self, items: &[&Term], each: impl Parts<'m>, around: Marked, room: u64) {
        let mut comma_before = None;
        for ((item, room), (marks, comma)) in with_room(items, room).zip(each) {
            if let Some(comma) = comma_before.replace(comma) {
                self.punct(",", comma);
                self.punct(" ", around);
            }
            match item {
                Some(item) => self.marked(item, &marks, room),
                None => self.put(Token::Ellipsis, around),
            }
        }
    }

    fn infix<'m>(
        &mut self,
        f: Symbol,
        operands: &[&Term],
        marks: &Marks,
        each: impl Parts<'m>,
        room: u64,
    ) {
        for (i, ((operand, room), (own, _))) in with_room(operands, room).zip(each).enumerate() {
            if i > 0 {
                self.spaced(Token::Infix(f), marks.head(), marks.body());
            }
            match operand {
                Some(t) => self.bracketed(t, needs_brackets(f, i, t), &own, room),
                None => self.put(Token::Ellipsis, marks.body()),
            }
        }
    }
}

/// The marks of each item of a list, and of the comma after it.
trait Parts<'m>: Iterator<Item = (Marks<'m>, Marked)> {}

impl<'m, I: Iterator<Item = (Marks<'m>, Marked)>> Parts<'m> for I {}

/// As the operand at `place` of `f`. An arrow binds least of all, and groups to the right.
fn needs_brackets(f: Symbol, place: usize, t: &Term) -> bool {
    if f.text() == ARROW {
        return place == 0 && t.symbol() == Some(f);
    }
    is_infix(t) || matches!(t.shape(), Shape::Abs(..))
}

fn is_infix(t: &Term) -> bool {
    match t.shape() {
        Shape::App(f, arg) => {
            (f.is_infix() && arg.is_pair()) || t.as_list().is_some_and(|(_, tail)| tail.is_some())
        }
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
    print: impl FnOnce(&mut Printer<&mut dyn FnMut(Token, Marked)>, u64),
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
        write_plain(f, |printer, room| printer.term(self, room))
    }
}

/// Plain notation, shortened to fit in a sentence. `{:#}` writes it in full.
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Formula::from(self).fmt(f)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_plain(f, |printer, room| printer.formula(self, &[], room))
    }
}

/// Disjoint cycles, shortened to fit in a sentence. `{:#}` writes them in full.
impl fmt::Display for Perm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_id() {
            return f.write_str("id");
        }
        write_plain(f, |printer, room| printer.perm(self, None, room))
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
