//! Whether the name that a file gives with `student` is that of whoever handed it in.

use super::label::Label;
use crate::workbench::{name_key, name_words};

/// From worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Wrong,
    /// Nothing shows either way: it is a number, say, or the marking is blind.
    Unknown,
    /// Some word of it fits, as in Bob Lee for Robert Lee.
    Partly,
    /// Each word of it does, as in A. Lee.
    Short,
    Whole,
}

impl Fit {
    /// Whether a name that two hand-ins carry is shown to be this one's, and not the `other`'s.
    pub fn beats(self, other: Fit) -> bool {
        match other {
            Fit::Wrong => self >= Fit::Partly,
            Fit::Unknown | Fit::Partly => self >= Fit::Short,
            Fit::Short | Fit::Whole => false,
        }
    }
}

fn fit_one(given: &str, known: &str) -> Fit {
    let words = name_words(given);
    let own = name_words(known);
    // Canvas runs the words of a name together.
    let is_run_together =
        (words.len() == 1 || own.len() == 1) && name_key(given) == name_key(known);
    if words == own || is_run_together {
        return Fit::Whole;
    }
    let is_in = |word: &String| {
        let is_long = word.chars().count() > 2 && !word.contains(char::is_numeric);
        own.iter().any(|own| own == word || (is_long && own.contains(word)))
    };
    let is_initial =
        |word: &String| word.chars().count() < 3 && own.iter().any(|own| own.contains(word));
    if !words.iter().any(is_in) {
        let has_digits = given.contains(char::is_numeric) || known.contains(char::is_numeric);
        return if has_digits { Fit::Unknown } else { Fit::Wrong };
    }
    if words.iter().all(|word| is_in(word) || is_initial(word)) { Fit::Short } else { Fit::Partly }
}

/// `enrolled` is what a gradebook calls the owner: names, numbers and logins.
pub fn fit(given: &str, label: &Label, enrolled: &[&str]) -> Fit {
    let by_label = match fit_one(given, &label.name) {
        _ if label.id.as_deref() == Some(given) => Fit::Whole,
        _ if label.is_blind() => Fit::Unknown,
        Fit::Wrong if label.is_of_a_group() => Fit::Unknown,
        fit => fit,
    };
    let by_gradebook = enrolled.iter().map(|known| fit_one(given, known));
    by_gradebook.filter(|fit| *fit > Fit::Unknown).fold(by_label, Fit::max)
}
