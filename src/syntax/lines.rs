//! Cuts lines into commands, comments and blanks.

use super::catalog::{self, Spec, Takes};
use super::fold::fold;

/// The most bytes in one command.
pub const MAX_COMMAND: usize = 16 << 20;

/// One command as it was typed, with its comments.
#[derive(Clone, Debug)]
pub struct Source {
    pub text: String,
    /// The number of its first line, from 1.
    pub line: usize,
}

#[derive(Clone, Debug)]
pub enum Entry {
    Blank,
    /// A whole line, with its `%` or `#`.
    Comment(String),
    Command(Source),
}

impl Source {
    /// The line and column, both from 1, of byte `offset`, and the text of that line.
    pub fn locate(&self, offset: usize) -> (usize, usize, &str) {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let text = self.text[start..].split('\n').next().unwrap_or_default();
        (self.line + before.matches('\n').count(), before[start..].chars().count() + 1, text)
    }
}

/// Takes lines one at a time, and gives each command as soon as it is whole.
#[derive(Default)]
pub struct Splitter {
    line: usize,
    pending: Option<Source>,
    /// The brackets that are still open, the innermost last.
    open_brackets: Vec<char>,
}

/// Whether the `<` between these two compares or points, as in `X < Y` and `X <- t`.
fn is_no_bracket(before: &str, after: &str) -> bool {
    if after.starts_with(['-', '=']) {
        return true;
    }
    if before.ends_with([')', '=']) || before.ends_with(") ") {
        return after.starts_with(' ');
    }
    // Only a symbol, which is in lower case, can be applied to a tuple.
    let mut words = before.trim_end().rsplit(|c: char| !c.is_alphanumeric() && c != '_');
    words.next().is_some_and(|word| word.starts_with(|c: char| c.is_uppercase() || c.is_numeric()))
}

impl Splitter {
    pub fn feed(&mut self, line: &str) -> Option<Entry> {
        self.line += 1;
        let is_blank =
            |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
        let visible = line.trim_matches(is_blank);
        if visible.is_empty() {
            return self.finish().or(Some(Entry::Blank));
        }
        let is_comment = visible.starts_with('%')
            || line.starts_with('#')
            || (self.pending.is_none() && visible.starts_with('#'));
        match &mut self.pending {
            None if is_comment => return Some(Entry::Comment(visible.to_string())),
            None => self.pending = Some(Source { text: line.to_string(), line: self.line }),
            // Past the limit the command will be refused, so only its end matters.
            Some(source) if source.text.len() > MAX_COMMAND => {}
            Some(source) => source.text.extend(["\n", line]),
        }
        if is_comment {
            return None;
        }
        let code = fold(line.split('%').next().unwrap_or_default())
            .text
            .replace("->", "")
            .replace("=>", "");
        self.match_brackets(&code);
        let goes_on = !self.open_brackets.is_empty()
            || code.trim_end().ends_with(',')
            || code.trim_end().ends_with(":-");
        let spec = self.pending.as_ref().and_then(|source| catalog::named_in(&source.text));
        // Brackets and commas mean nothing in a file's name, or in `help <`.
        let is_one_line =
            spec.is_some_and(|spec| spec.names_a_file() || matches!(spec.takes, Takes::Topic));
        if goes_on && !is_one_line { None } else { self.finish() }
    }

    fn match_brackets(&mut self, code: &str) {
        for (at, c) in code.char_indices() {
            match c {
                '<' if is_no_bracket(&code[..at], &code[at + 1..]) => {}
                '(' | '[' | '{' | '<' => self.open_brackets.push(c),
                // Any bracket closes any other, so that the parser gets to name the mistake.
                ')' | ']' | '}' => _ = self.open_brackets.pop(),
                '>' if self.open_brackets.last() == Some(&'<') => _ = self.open_brackets.pop(),
                _ => {}
            }
        }
    }

    /// Ends the input, and gives the command that was still going on.
    pub fn finish(&mut self) -> Option<Entry> {
        self.open_brackets.clear();
        self.pending.take().map(Entry::Command)
    }
}

/// The lines of `text`, whether they end in LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let bare = text.split_terminator('\n').map(|line| line.strip_suffix('\r').unwrap_or(line));
    bare.flat_map(|line| line.split('\r'))
}

pub fn split(text: &str) -> impl Iterator<Item = Entry> {
    let mut splitter = Splitter::default();
    lines(text).map(Some).chain([None]).filter_map(move |line| match line {
        Some(line) => splitter.feed(line),
        None => splitter.finish(),
    })
}

/// Whether the last command in `text` goes on to another line.
pub fn is_unfinished(text: &str) -> bool {
    let mut splitter = Splitter::default();
    for line in lines(&format!("{text}\n")) {
        splitter.feed(line);
    }
    splitter.finish().is_some()
}

/// `text` with each comment turned into spaces, so that places stay the same, and the comments.
pub(super) fn without_comments(text: &str) -> (String, Vec<String>) {
    let quoting = catalog::named_in(text).is_some_and(Spec::names_a_file);
    let mut code = String::with_capacity(text.len());
    let mut comments = Vec::new();
    for (i, line) in text.split('\n').enumerate() {
        let mut quoted = false;
        let start = line.char_indices().find(|&(at, c)| {
            quoted ^= quoting && c == '"';
            (c == '%' && !quoted) || (c == '#' && at == 0)
        });
        let (kept, comment) = line.split_at(start.map_or(line.len(), |(at, _)| at));
        code.extend([if i > 0 { "\n" } else { "" }, kept, &" ".repeat(comment.len())]);
        comments.extend((!comment.is_empty()).then(|| comment.trim_end().to_string()));
    }
    (code, comments)
}

impl Entry {
    /// The same entry, as if `lines` more lines stood before it.
    pub fn moved_down(mut self, lines: usize) -> Self {
        if let Entry::Command(source) = &mut self {
            source.line += lines;
        }
        self
    }
}

/// The words of a comment, without its sign.
pub fn comment_text(comment: &str) -> &str {
    comment.trim_start_matches(['%', '#']).trim_start_matches(['?', '!']).trim()
}
