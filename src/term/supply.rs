//! The one supply of new names. How they are spelled is promised, since they stand in saved trees.

use std::fmt::Display;

/// Starts a name that nobody can type, and which is therefore new without any search.
pub const RESERVED: char = '$';

/// An atom, a variable or a symbol.
pub trait Name: Copy + PartialEq + Display {
    fn spelled(text: &str) -> Self;

    fn reserved(stem: impl Display) -> Self {
        Self::spelled(&format!("{RESERVED}{stem}"))
    }
}

/// The names that a supply runs through.
#[derive(Clone, Copy)]
pub enum Spelling<'s> {
    /// `x`, `x'`, `x''`, …
    Primed(&'s str),
    /// `x1`, `x2`, …
    Numbered(&'s str),
    /// Each of these, then each with 1, each with 2, …
    Rounds(&'s [&'s str]),
    /// `i`, `j`, `k`, `i1`, `i2`, …
    Indices,
}

pub struct Supply<'s> {
    spelling: Spelling<'s>,
    /// How many names have been given out or passed over.
    pub used: usize,
}

impl<'s> Spelling<'s> {
    pub fn supply(self) -> Supply<'s> {
        Supply { spelling: self, used: 0 }
    }

    pub fn first<N: Name>(self, is_taken: impl FnMut(N) -> bool) -> N {
        self.supply().next(is_taken)
    }

    /// All that are not taken. There is no end to them.
    pub fn all<N: Name>(self, mut is_taken: impl FnMut(N) -> bool) -> impl Iterator<Item = N> {
        let mut supply = self.supply();
        std::iter::repeat_with(move || supply.next(&mut is_taken))
    }

    fn nth(self, n: usize) -> String {
        match self {
            Self::Primed(stem) => format!("{stem}{}", "'".repeat(n)),
            Self::Numbered(stem) => format!("{stem}{}", n + 1),
            Self::Rounds(stems) if n < stems.len() => stems[n].into(),
            Self::Rounds(stems) => format!("{}{}", stems[n % stems.len()], n / stems.len()),
            Self::Indices if n < 3 => ["i", "j", "k"][n].into(),
            Self::Indices => format!("i{}", n - 2),
        }
    }
}

impl Supply<'_> {
    /// `_1`, `_2`, …: the variables that nomstep invents, after the first `used`.
    pub fn of_variables(used: usize) -> Self {
        Self { spelling: Spelling::Numbered("_"), used }
    }

    pub fn next<N: Name>(&mut self, mut is_taken: impl FnMut(N) -> bool) -> N {
        loop {
            let name = N::spelled(&self.spelling.nth(self.used));
            self.used += 1;
            if !is_taken(name) {
                return name;
            }
        }
    }
}

/// Each of `own`, with as many primes as keep it apart from the others and from what `is_taken`.
pub fn apart<N: Name>(own: &[N], is_taken: impl Fn(N) -> bool) -> Vec<N> {
    let mut chosen: Vec<N> = Vec::new();
    for &name in own {
        let is_used =
            |new: N| is_taken(new) || chosen.contains(&new) || (new != name && own.contains(&new));
        let new = Spelling::Primed(&name.to_string()).first(is_used);
        chosen.push(new);
    }
    chosen
}
