//! Folds text as it is pasted from a PDF into the few characters that the grammar knows.

use super::fault::Span;
use std::borrow::Cow;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub struct Folded<'a> {
    pub text: Cow<'a, str>,
    /// For each byte of `text`, where its character starts in the original. Empty if they agree.
    origins: Vec<u32>,
    pub original: &'a str,
    is_folded: bool,
}

impl<'a> Folded<'a> {
    pub fn as_typed(original: &'a str) -> Self {
        Self { text: original.into(), origins: Vec::new(), original, is_folded: false }
    }

    /// What the parsers read.
    pub fn input(&self) -> &str {
        let text = self.text.trim_end();
        // Prolog and Maude end each command with a full stop.
        text.strip_suffix('.').filter(|_| self.is_folded).map_or(text, str::trim_end)
    }

    /// The bytes of the original that a stretch of the input came from.
    pub fn place(&self, span: Span) -> Range<usize> {
        let range = span.range(self.input());
        // One character may have become several, and a place holds all of it or none.
        let start = self.origin(range.start);
        let ends = (range.end..=self.text.len()).map(|end| self.origin(end));
        start..ends.into_iter().find(|end| range.is_empty() || *end > start).unwrap_or(start)
    }

    /// The byte of the original that a byte of the input came from.
    pub fn origin(&self, offset: usize) -> usize {
        match self.text {
            Cow::Borrowed(_) => offset,
            Cow::Owned(_) => {
                self.origins.get(offset).map_or(self.original.len(), |at| *at as usize)
            }
        }
    }
}

pub fn fold(original: &str) -> Folded<'_> {
    let original_len = original.len();
    if original.is_ascii() {
        return Folded { is_folded: true, ..Folded::as_typed(original) };
    }
    let mut text = String::with_capacity(original_len);
    let mut origins = Vec::with_capacity(original_len);
    let mut chars = original.char_indices().peekable();
    while let Some((start, first)) = chars.next() {
        while chars.next_if(|(_, c)| is_combining_mark(*c)).is_some() {}
        let end = chars.peek().map_or(original_len, |(end, _)| *end);
        match look_alike(first) {
            Some(plain) => text.push_str(plain),
            None if end == start + 1 || is_superscript(first) => text.push(first),
            None => push_parts(&mut text, &original[start..end]),
        }
        origins.resize(text.len(), start as u32);
    }
    Folded { text: text.into(), origins, original, is_folded: true }
}

/// A character that stands for others, as `ﬁ` and `½` do, may stand for look-alikes too.
fn push_parts(text: &mut String, character: &str) {
    // The papers write an atom as a term with a bar over it.
    for part in character.nfkd().filter(|c| !is_bar(*c)).nfc() {
        match look_alike(part) {
            Some(plain) => text.push_str(plain),
            None => text.push(part),
        }
    }
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '\u{304}' | '\u{305}')
}

/// `X²` is not `X2`, so these are left for the grammar to refuse.
fn is_superscript(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '\u{2070}'..='\u{207f}')
}

fn look_alike(c: char) -> Option<&'static str> {
    Some(match c {
        '⟨' | '\u{2329}' | '\u{3008}' | '‹' | '❬' | '❮' | '⧼' | '˂' => "<",
        '⟩' | '\u{232a}' | '\u{3009}' | '›' | '❭' | '❯' | '⧽' | '˃' => ">",
        '⟮' | '❨' | '❪' => "(",
        '⟯' | '❩' | '❫' => ")",
        '∗' | '⋆' | '✱' | '⁎' | '✳' | '★' => "*",
        '⋅' | '∙' | '•' | '‧' | '・' | '\u{387}' | '⸱' => "·",
        '′' | '’' | '‘' | '´' | 'ʹ' | 'ʼ' => "'",
        '″' => "''",
        '‴' => "'''",
        '≈' | '≟' | '≐' => "=",
        '♯' | '⋕' => "#",
        '⊢' | '⊦' | '├' => "|-",
        '↦' | '→' | '⟼' | '⟶' => "->",
        '⟵' => "←",
        '≔' => ":=",
        '−' | '‐' | '‑' | '–' => "-",
        '∣' => "|",
        '◦' | '○' => "∘",
        '∕' | '⁄' => "/",
        '⌀' => "∅",
        '⨁' => "⊕",
        '⨂' => "⊗",
        '⋀' => "∧",
        '⋁' => "∨",
        '…' => "…",
        // Characters that take no room, and bars that came loose from their letter.
        '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' | '\u{ad}' | '¯' | '‾' => {
            ""
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    /// What is saved has been folded, and loading folds it again.
    #[test]
    fn a_folded_character_stays_as_it_is() {
        for c in ('\0'..='\u{1ffff}').filter(|c| !super::is_combining_mark(*c)) {
            let once = super::fold(&format!("x{c}y")).text.into_owned();
            assert_eq!(super::fold(&once).text, once, "{c:?}");
        }
    }
}
