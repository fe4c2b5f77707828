//! Words the refusal of text that the grammar did not expect. Other tools and textbooks write
//! things that nomstep does not read, so where the text shows which habit it came from, the
//! refusal says what to type instead.

use super::catalog;
use super::fault::Expected;
use super::token::{lower_name, starts_operand, word};
use crate::term::INFIX;
use crate::words::{clip, did_you_mean};

/// The text around what was not expected.
pub struct Unexpected<'a> {
    pub expected: Expected,
    /// As it was typed.
    pub found: &'a str,
    /// The folded text before it, and from its start on.
    pub before: &'a str,
    pub onward: &'a str,
}

impl Unexpected<'_> {
    /// `expected` is the start of a sentence: "Expected a term".
    pub fn message(&self, expected: &str, in_terms: bool) -> String {
        let found = match self.found.chars().next() {
            None => return format!("{expected}, but the command ends here."),
            Some('`') => "a backquote".to_string(),
            Some('…') => "`…`, which stands for a part that was left out".to_string(),
            Some(first) if first.is_ascii() || first.is_alphabetic() => {
                format!("`{}`", clip(self.found, 30))
            }
            Some(first) => format!("`{first}` (U+{:04X})", first as u32),
        };
        let plain = format!("{expected}, but found {found}.");
        if in_terms { self.cause(&plain).unwrap_or(plain) } else { plain }
    }

    fn cause(&self, plain: &str) -> Option<String> {
        let found = self.found;
        let before = self.before.trim_end();
        let after_a_term = self.expected != Expected::Something;
        let named = |example: &str| {
            format!(
                "`{found}` is not an infix symbol here. Those are {}. Give any other a name, as \
                 in `{example}(s, t)`.",
                INFIX.join(" ")
            )
        };
        let binder = |name: &str| {
            let after = self.onward.get(found.len()..).unwrap_or_default();
            let a = lower_name(after).map_or("a", |(_, a)| a);
            format!(
                "No binder such as `{found}` is built in. Apply a symbol to an abstraction, as in \
                 `{name}([{}]t)`.",
                clip(a, 30)
            )
        };
        let command = catalog::named_in(self.before).map_or("query", |spec| spec.name);
        let is_program = matches!(command, "clause" | "query" | "rule");
        let is_result = matches!(command, "answer" | "verify" | "claim");
        let is_numeral = |c: char| c.is_ascii_digit();
        Some(match found {
            "∀" => binder("all"),
            "∃" => binder("ex"),
            "\\" if !after_a_term => binder("lam"),
            "\\" => "Only an atom, in lower case, can be bound: `a\\t` is `[a]t`.".into(),
            "¬" | "~" | "!" if !after_a_term => {
                format!("`{found}` is not a symbol here. Give it a name, as in `not(t)`.")
            }
            "≠" | "!=" | "=/=" => {
                format!("There is no `{found}`. The constraints are `s = t` and `a # t`.")
            }
            "'" | "\"" | "‘" | "“" if !after_a_term => {
                super::foreign::on_quoted(self.onward.get(1..).unwrap_or_default())
            }
            _ if !after_a_term => return None,
            "{" if self.onward.contains('/') && !self.before.contains('{') && is_program => {
                "Substitution, as in `T{U/a}`, is not built in. Define it by clauses or rules, as \
                 `replay logic-substitution` does."
                    .into()
            }
            ";" | "->" if self.before.contains(":-") || command == "query" => {
                super::foreign::DISJUNCTION.into()
            }
            "/" if is_result => "A binding replaces one variable, and this has none in that \
                                 place. `help terms` says which names are variables."
                .into(),
            "(" if is_result && self.before.contains('[') && self.onward.contains('/') => {
                "A binding has its variable first, as in `[X/t]`.".into()
            }
            "@" if is_program => {
                "Concretion, as in `T@a`, is not offered. Write the goal `T = [a]U`, and use U."
                    .into()
            }
            "->" | "→" | "⟶" | "=>" | "⇒" | "⊃" => named("arrow"),
            "-" | "−" | "–" => named("minus"),
            "^" => named("power"),
            "×" => named("times"),
            "::" => named("cons"),
            "/" | "÷" | "|" | "||" | "@" | "∪" | "∩" | "∘" | "↔" | "≤" | "≥" => {
                named("op")
            }
            ":" => "A term carries no sort. Leave it out, or declare symbols with `sort` and \
                    `arity`: the sorts of variables and atoms are then inferred."
                .into(),
            _ if self.onward.starts_with('=') && self.expected == Expected::End => {
                "An equation has one `=`. Put commas between constraints.".into()
            }
            _ if found.starts_with(is_numeral)
                && before.trim_end_matches(|c| is_numeral(c) || c == ' ').ends_with('(') =>
            {
                "Numerals are constants, and only atoms can be swapped. Use letters, as in `(a \
                 b).X` or `(a1 a2).X`."
                    .into()
            }
            "," if self.expected == Expected::Equals => {
                format!("{plain} Put `=` between two terms that are to be made equal.")
            }
            _ if starts_operand(self.onward) => format!(
                "{plain} Terms cannot stand side by side. A symbol takes its arguments in one \
                 pair of brackets, with commas between, as in `app(var(a), X)`."
            ),
            _ => return None,
        })
    }
}

/// The refusal of a first word that is no command.
pub fn unknown_command<'a>(
    input: &str,
    commands: impl IntoIterator<Item = &'a str>,
) -> (String, bool) {
    let typed = word(input.trim_start_matches([' ', ':'])).map_or("", |(_, typed)| typed);
    let not_offered = |what: &str| {
        format!(" nomstep has no theory with {what}. A symbol is `free`, `comm` or `ac`.")
    };
    let advice = match typed.to_lowercase().as_str() {
        "unit" | "identity" | "neutral" | "acu" => not_offered("a unit"),
        "assoc" | "associative" => not_offered("associativity alone"),
        "idem" | "idempotent" | "aci" => not_offered("idempotence"),
        "back" | "prev" | "previous" => {
            " `undo` takes back a move, and `up` goes to the parent.".into()
        }
        "skip" | "leave" | "stop" | "end" => {
            " No lesson or replay is on. `quit` leaves nomstep.".into()
        }
        "what" | "how" | "where" | "which" | "who" | "i" | "i'm" | "hello" | "hi" | "please"
        | "stuck" => " `hint` says what to try next, and `tutorial` teaches the subject.".into(),
        "op" | "ops" | "var" | "fmod" | "mod" => {
            " Symbols and variables need no declaration: `help terms` gives the notation.".into()
        }
        _ => did_you_mean(typed, commands),
    };
    let is_guess = !advice.is_empty() && typed.len() >= 3;
    (
        format!("`{}` is not a command.{advice} `help` lists the commands.", clip(typed, 30)),
        is_guess,
    )
}
