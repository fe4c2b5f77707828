//! Terms, contexts and answers as marked-up text, in the papers' notation.

use super::markup::{Style, Text};
use crate::term::print::{IN_FULL, Marked, Printer, Token};
use crate::term::{Answer, BindingOrder, Constraint, Context, Formula, Mark, Perm, Term, Var};
use crate::tree::{Finding, NodeView, Signs};
use crate::words::{clip, number};
use std::collections::BTreeSet;

/// The most characters of one name on a screen that shortens things.
const LONGEST_NAME: usize = 200;

/// How terms are written.
#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub protected: Option<&'a BTreeSet<Var>>,
    /// About how many symbols of a term are shown, and of a list of them.
    pub room: u64,
    pub signs: Signs,
    pub order: BindingOrder,
}

impl<'a> Pen<'a> {
    pub fn new(protected: Option<&'a BTreeSet<Var>>, room: u64) -> Self {
        Self { protected, room, signs: Signs::Sought, order: BindingOrder::default() }
    }

    /// For the lines of a node.
    pub fn of(view: &'a NodeView, room: u64) -> Self {
        Self { protected: Some(&view.rigid), room, signs: view.signs, order: view.binding_order }
    }

    fn write(self, print: impl FnOnce(&mut Printer<&mut dyn FnMut(Token, Marked)>)) -> Text {
        let mut text = Text::default();
        print(&mut Printer(&mut |token, marked| {
            let style = match token {
                _ if marked.is_some() => Style::Redex,
                Token::Var(x) if self.protected.is_some_and(|all| all.contains(&x)) => {
                    Style::Protected
                }
                _ => Style::Plain,
            };
            let spelling = match (token, self.signs) {
                (Token::OpenTuple, _) => "⟨",
                (Token::CloseTuple, _) => "⟩",
                (Token::Equals, Signs::Sought) => "≈?",
                (Token::Equals, Signs::Judged) => "≈",
                (Token::Equals, Signs::FirstOrder) => "=?",
                (Token::Fresh, Signs::Sought) => "#?",
                _ => token.plain(),
            };
            let is_name = matches!(token, Token::Atom(_) | Token::Var(_) | Token::Symbol(_))
                && !spelling.is_ascii();
            if spelling.len() > LONGEST_NAME && self.room != IN_FULL {
                return text.push(style, &clip(spelling, LONGEST_NAME), is_name);
            }
            text.push_marked(style, spelling, is_name, marked);
        }));
        text.into_math()
    }

    pub fn term(self, t: &Term) -> Text {
        self.write(|printer| printer.term(t, self.room))
    }

    pub fn perm(self, pi: &Perm) -> Text {
        if pi.is_id() {
            Text::plain("id")
        } else {
            self.write(|printer| printer.perm(pi, None, self.room))
        }
    }

    pub fn marked(self, formula: &Formula, marks: &[Mark]) -> Text {
        self.write(|printer| printer.formula(formula, marks, self.room))
    }

    pub fn constraint(self, constraint: &Constraint) -> Text {
        self.marked(&constraint.into(), &[])
    }

    /// The first of `total` items, as many as there is room for, each with its size and its text.
    pub fn list<T>(
        self,
        items: impl Iterator<Item = T>,
        total: usize,
        size: impl Fn(&T) -> u64,
        write: impl Fn(Self, T) -> Text,
    ) -> Text {
        let mut left = self.room.saturating_mul(2);
        let mut shown: Vec<Text> = Vec::new();
        for item in items {
            if left == 0 {
                shown.push(Text::new(
                    Style::Quiet,
                    format!("… {} more", number(total - shown.len())),
                ));
                break;
            }
            if self.room != IN_FULL {
                left = left.saturating_sub(size(&item).min(self.room) + 2);
            }
            shown.push(write(self, item));
        }
        Text::join(shown, ", ")
    }

    pub fn constraints<'c>(
        self,
        constraints: impl Iterator<Item = &'c Constraint>,
        total: usize,
    ) -> Text {
        self.list(constraints, total, |c| c.size(), Self::constraint)
    }

    pub fn context(self, context: &Context) -> Text {
        if context.is_empty() {
            return Text::plain("∅");
        }
        self.list(
            context.iter(),
            context.len(),
            |_| 2,
            |pen, (a, x)| {
                pen.term(&Term::atom(a)).and(Style::Plain, "#").then(pen.term(&Term::var(x)))
            },
        )
    }

    pub fn vars(self, vars: impl ExactSizeIterator<Item = Var>) -> Text {
        let total = vars.len();
        self.list(vars, total, |_| 1, |pen, x| pen.term(&Term::var(x)))
    }

    pub fn bindings(self, bindings: &[(Var, Term)]) -> Text {
        if bindings.is_empty() {
            return Text::plain("id");
        }
        let binding = |pen: Self, (x, t): &(Var, Term)| {
            Text::join(pen.order.arrange(pen.term(&Term::var(*x)), pen.term(t)), "/")
        };
        Text::plain("{")
            .then(self.list(bindings.iter(), bindings.len(), |(_, t)| t.size(), binding))
            .and(Style::Plain, "}")
    }

    pub fn finding(self, finding: &Finding) -> Text {
        match finding {
            Finding::Substitution(answer, _) => self.with_conditions(answer, &finding.conditions()),
            Finding::Term(context, t) => self.under(context, self.term(t)),
            Finding::Holds(_) => Text::plain(finding.to_string()),
        }
    }

    /// `a#Z ⊢ {X/b} with (a b).Z ≈? Z`. `verify` reads it.
    pub fn answer(self, answer: &Answer) -> Text {
        self.finding(&answer.clone().into())
    }

    fn under(self, context: &Context, body: Text) -> Text {
        if context.is_empty() {
            return body;
        }
        self.context(context).and(Style::Plain, " ⊢ ").then(body)
    }

    fn with_conditions(self, answer: &Answer, conditions: &[Formula]) -> Text {
        let mut text = self.under(&answer.context, self.bindings(&answer.bindings));
        if !conditions.is_empty() {
            let write = |pen: Self, condition: &Formula| pen.marked(condition, &[]);
            let listed = self.list(conditions.iter(), conditions.len(), |own| own.size(), write);
            text = text.and(Style::Quiet, "  with  ").then(listed);
        }
        if answer.triangular {
            text = text.and(Style::Quiet, "  (triangular: an image may hold bound variables)");
        }
        text
    }
}
