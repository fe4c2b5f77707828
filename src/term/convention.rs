//! Where books disagree on notation: which names are variables, and how a binding is written.

use super::{Answer, Term, Var};
use itertools::Itertools;

/// `set variables`: which names are variables after `use mm`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VariableNames {
    /// The letters u to z, Greek letters, `'a`, and capitalised names.
    #[default]
    Auto,
    /// Names in lower case, as in Russell and Norvig's book and in Haskell's types.
    Lower,
    /// Capitalised names, as in Prolog.
    Upper,
}

/// `set bindings`: which side of `/` has the variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BindingOrder {
    #[default]
    VariableFirst,
    TermFirst,
}

impl VariableNames {
    pub const ALL: [Self; 3] = [Self::Auto, Self::Lower, Self::Upper];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Lower => "lower",
            Self::Upper => "upper",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Auto => "variables are u to z, Greek letters, `'a` and capitalised names",
            Self::Lower => "variables start in lower case, and constants with a capital",
            Self::Upper => "only capitalised names and `_` are variables",
        }
    }

    /// A name that starts with `_` is always one, since nomstep makes such names.
    pub fn includes(self, name: &str) -> bool {
        if super::name::is_quoted(name) {
            return false;
        }
        let mut stem =
            name.trim_end_matches(|c: char| c.is_ascii_digit() || "'_".contains(c)).chars();
        let is_late_letter =
            matches!((stem.next(), stem.next()), (Some('u'..='z' | 'α'..='ω'), None));
        let is_capitalised = name.starts_with(char::is_uppercase);
        name.starts_with('_')
            || match self {
                Self::Auto => is_late_letter || is_capitalised || name.starts_with('\''),
                Self::Lower => name.starts_with(char::is_lowercase) || name.starts_with('\''),
                Self::Upper => is_capitalised,
            }
    }
}

impl BindingOrder {
    pub fn name(self) -> &'static str {
        match self {
            Self::VariableFirst => "x/t",
            Self::TermFirst => "t/x",
        }
    }

    pub fn other(self) -> Self {
        if self == Self::VariableFirst { Self::TermFirst } else { Self::VariableFirst }
    }

    /// The two sides of a binding, in the order in which they are written.
    pub fn arrange<T>(self, variable: T, term: T) -> [T; 2] {
        if self == Self::VariableFirst { [variable, term] } else { [term, variable] }
    }

    /// One binding in a sentence.
    pub fn binding(self, x: Var, t: &Term) -> String {
        self.arrange(x.to_string(), t.to_string()).join("/")
    }

    /// A whole answer in plain notation.
    pub fn answer(self, answer: &Answer) -> String {
        let in_full =
            |(x, t): &(Var, Term)| self.arrange(x.to_string(), format!("{t:#}")).join("/");
        let bindings = answer.bindings.iter().map(in_full).join(", ");
        let mut text = format!("{}{{{bindings}}}", answer.context.before_turnstile());
        for equation in answer.equations() {
            text += &format!("; {equation:#}");
        }
        text
    }
}
