//! The three kinds of name. They are interned, and ordered by their text.

use super::interned::Interned;
use super::{Name, RESERVED};
use std::fmt;

/// The symbols that are written between their arguments.
pub const INFIX: [&str; 7] = ["*", "+", "&", "⊕", "⊗", "∧", "∨"];

/// The symbol of function types, which is infix after `use mm`.
pub const ARROW: &str = "->";
/// The product of group theory, which is infix after `use mm`.
pub const DOT: &str = "·";
/// It stands around the number of arguments in the name of a symbol that has one. No text holds it.
const COUNT: char = '\u{1}';

/// `text`, kept once for the life of the program.
pub fn interned(text: &str) -> &'static str {
    Interned::new(text).as_str()
}

macro_rules! name {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(Interned);

        impl $name {
            pub fn new(text: &str) -> Self {
                Self(Interned::new(text))
            }

            pub fn text(self) -> &'static str {
                let text = self.0.as_str();
                if text.ends_with(COUNT) { text.split(COUNT).next().unwrap_or(text) } else { text }
            }
        }

        impl Name for $name {
            fn spelled(text: &str) -> Self {
                Self::new(text)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(self.text())
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(self.text())
            }
        }
    };
}

name! {
    /// A name that can be bound and swapped, but never instantiated.
    Atom
}
name! {
    /// An unknown, which a substitution can instantiate.
    Var
}
name! {
    /// A function symbol.
    Symbol
}

/// Names that textbooks give their variables, besides the letters s to z and the Greek ones.
const VARIABLE_WORDS: [&str; 12] =
    ["alpha", "beta", "gamma", "delta", "sigma", "tau", "ty", "tv", "var", "xs", "ys", "zs"];

impl Atom {
    pub fn is_reserved(self) -> bool {
        self.text().starts_with(RESERVED)
    }

    /// Whether a first-order textbook would take this name for a variable: `x`, `t4`, `α'`.
    pub fn looks_like_a_variable(self) -> bool {
        let stem = self.text().trim_end_matches(|c: char| c.is_ascii_digit() || "'_".contains(c));
        let mut letters = stem.chars();
        match (letters.next(), letters.next()) {
            (Some(only), None) => matches!(only, 's'..='z' | 'α'..='ω'),
            _ => VARIABLE_WORDS.contains(&stem),
        }
    }

    /// The variable that someone who wrote this atom may have meant.
    pub fn as_variable(self) -> Var {
        // A Greek capital could not be told from a Latin one.
        let capital = crate::words::capitalised(self.text());
        Var::new(if capital.is_ascii() { &capital } else { "X" })
    }

    /// A sort key that is quicker than the text. It differs from one run to the next.
    pub(super) fn address(self) -> usize {
        self.0.as_str().as_ptr() as usize
    }
}

impl Var {
    /// The variables that nomstep invents are `_1`, `_2`, and so on.
    pub fn numbered(number: usize) -> Self {
        Self::new(&format!("_{number}"))
    }

    /// This variable's bit in a term's summary of its variables.
    pub(super) fn bit(self) -> u64 {
        1 << (self.0.precomputed_hash() % 64)
    }
}

/// Whether it is like Prolog's `'Two words'`, and not like ML's `'a`.
pub(super) fn is_quoted(name: &str) -> bool {
    name.len() > 2 && name.starts_with('\'') && name.ends_with('\'')
}

impl Symbol {
    pub fn is_infix(self) -> bool {
        INFIX.contains(&self.text()) || [ARROW, DOT].contains(&self.text())
    }

    /// The first-order symbol of this name with so many arguments. It is written like the others of
    /// its name, but differs from them all.
    pub fn taking(self, arguments: usize) -> Self {
        Self::new(&format!("{self}{COUNT}{arguments}{COUNT}"))
    }

    /// The number of arguments of a first-order symbol.
    pub fn takes(self) -> Option<usize> {
        self.0.as_str().strip_suffix(COUNT)?.split_once(COUNT)?.1.parse().ok()
    }

    /// The symbol by which its name is declared.
    pub fn declared(self) -> Self {
        if self.0.as_str().ends_with(COUNT) { Self::new(self.text()) } else { self }
    }

    pub fn is_quoted(self) -> bool {
        is_quoted(self.text())
    }

    pub fn is_numeral(self) -> bool {
        self.text().starts_with(|c: char| c.is_ascii_digit())
    }
}
