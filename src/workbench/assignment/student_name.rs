//! A student's name, however it is spelled, and the seeds that it gives.
//!
//! The seeds are promised: a sheet gives a student the same exercises in every release.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// These have no accent to take off, but course sites write them plainly too.
const PLAIN: [(&str, &str); 9] = [
    ("ł", "l"),
    ("ø", "o"),
    ("đ", "d"),
    ("ð", "d"),
    ("ı", "i"),
    ("ß", "ss"),
    ("æ", "ae"),
    ("œ", "oe"),
    ("þ", "th"),
];

/// In lower case, and with each accent set apart from its letter.
fn plain(name: &str) -> String {
    let mut name: String = name.nfd().flat_map(char::to_lowercase).collect();
    for (letter, plain) in PLAIN {
        name = name.replace(letter, plain);
    }
    name
}

/// The letters and digits of a name, in lower case, without accents and in any order.
pub fn name_key(name: &str) -> Vec<char> {
    let mut key: Vec<char> = plain(name).chars().filter(|c| c.is_alphanumeric()).collect();
    key.sort_by_key(|c| if c.is_numeric() { '0' } else { *c });
    key
}

/// Its words in the same spelling, in any order: "Lee, Ann" is "Ann Lee".
pub fn name_words(name: &str) -> Vec<String> {
    let is_accent = |c: char| is_combining_mark(c) && !c.is_alphanumeric();
    let name = plain(name).replace(|c| is_accent(c) || c == '\'' || c == '’', "");
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<String> = words.map(String::from).collect();
    words.sort();
    words
}

/// FNV-1a
pub(in crate::workbench) fn fnv(values: impl IntoIterator<Item = u64>) -> u64 {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for value in values {
        hash = (hash ^ value).wrapping_mul(0x100_0000_01b3);
    }
    hash
}

const SEEDS: u64 = 1_000_000_000;

/// For `%= personal`, which depends on the `number` of the problem.
pub(in crate::workbench) fn seed(student: &str, number: usize) -> u64 {
    fnv(name_key(student).into_iter().map(u64::from).chain([number as u64])) % SEEDS
}

/// For `%= personal KEY`: the seeds to try, one after another.
pub(in crate::workbench) fn keyed_seeds(student: &str, key: u64) -> impl Iterator<Item = u64> {
    let name = fnv(name_words(student).join(" ").chars().map(u64::from));
    (0..).map(move |attempt| fnv([attempt, key, name]) % SEEDS)
}
