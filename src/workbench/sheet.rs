//! A problem sheet: its questions, what it wants for each, and the session as it is at each.

use super::{Desk, Open, Question, Settings, Workbench};
use crate::syntax::{self, Command, Effect, Entry, Request, Version, comment_text, is_header};
use crate::words::clip;
use std::fmt;
use std::ops::ControlFlow::Continue;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Any,
    Hand,
    Claim,
    Answer,
}

/// What the `%=` lines before a question say.
#[derive(Clone, Copy)]
pub struct Terms {
    pub points: f64,
    pub method: Method,
    /// Whether each student gets another exercise.
    pub personal: bool,
}

#[derive(Clone)]
pub struct Item {
    pub question: Question,
    pub terms: Terms,
    /// The comments before it.
    pub words: String,
    pub(super) desk: Desk,
    pub(super) settings: Settings,
}

pub struct Sheet {
    pub text: String,
    pub student: Option<String>,
    /// The version by which it was read, and whether version 1 would read it otherwise.
    pub version: Version,
    pub needs_version_2: bool,
    /// The paragraphs of comments that stand apart before the first problem. The first is the title.
    pub preface: Vec<String>,
    pub items: Vec<Item>,
}

impl Default for Terms {
    fn default() -> Self {
        Self { points: 1.0, method: Method::Any, personal: false }
    }
}

/// "3 points, by hand"
impl fmt::Display for Terms {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let method = match self.method {
            Method::Any => "",
            Method::Hand => ", by hand",
            Method::Claim => ", by claim",
            Method::Answer => ", by answer",
        };
        write!(f, "{} point{}{method}", self.points, if self.points == 1.0 { "" } else { "s" })
    }
}

impl Terms {
    pub fn read(&mut self, line: &str) -> Result<(), String> {
        let line = line.to_lowercase();
        let words: Vec<&str> = line.split_whitespace().collect();
        let method = match words[..] {
            ["points" | "point", n] => {
                self.points = n
                    .parse()
                    .ok()
                    .filter(|n| (0.0..=1e6).contains(n))
                    .ok_or("`%= points` takes a number from 0 to 1,000,000.")?;
                return Ok(());
            }
            [n] if n.starts_with(|c: char| c.is_ascii_digit()) => {
                return Err("Write `points N`, with a full stop as its decimal mark.".into());
            }
            [] => return Ok(()),
            ["personal"] => {
                self.personal = true;
                return Ok(());
            }
            ["by", "hand"] => Method::Hand,
            ["by", "claim"] => Method::Claim,
            ["answer"] | ["by", "answer"] => Method::Answer,

            _ => {
                return Err(format!(
                    "`%= {}` is none of `points N`, `by hand`, `by claim`, `answer` and \
                     `personal`.",
                    clip(line.trim(), 40)
                ));
            }
        };
        let before = std::mem::replace(&mut self.method, method);
        if before == Method::Any {
            Ok(())
        } else {
            Err("A problem takes only one of `by hand`, `by claim` and `answer`.".into())
        }
    }

    /// Whether version 1 takes these terms for this question.
    fn is_of_version_1(&self, question: &Question) -> bool {
        match question {
            Question::Problem(..) => true,
            Question::Program(..) => matches!(self.method, Method::Any | Method::Hand),
            _ => self.method == Method::Any,
        }
    }

    fn check(&self, question: &Question) -> Result<(), String> {
        if question.has_tree() || matches!(self.method, Method::Any | Method::Answer) {
            return Ok(());
        }
        Err("This has no steps, so it takes `%= answer` and `%= points`. For a judgement that is \
             worked by hand, write `derive`."
            .into())
    }
}

/// The letters and digits of a name, in lower case, without accents and in any order.
pub fn name_key(name: &str) -> Vec<char> {
    // These have no accent to take off, but course sites write them plainly too.
    let plain = [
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
    let lower: String = name.nfd().flat_map(char::to_lowercase).collect();
    let name = plain.iter().fold(lower, |name, (letter, plain)| name.replace(letter, plain));
    let mut key: Vec<char> = name.chars().filter(|c| c.is_alphanumeric()).collect();
    key.sort_by_key(|c| if c.is_numeric() { '0' } else { *c });
    key
}

/// FNV-1a. It is promised: a sheet gives a student the same exercises in every release.
fn seed(student: &str, number: usize) -> u64 {
    let values = name_key(student).into_iter().map(u64::from).chain([number as u64]);
    values.fold(0xcbf2_9ce4_8422_2325, |hash: u64, value| {
        (hash ^ value).wrapping_mul(0x100_0000_01b3)
    }) % 1_000_000_000
}

impl Item {
    /// The tree that is to be worked, as it starts.
    pub fn open(&self) -> Option<&Open> {
        self.desk.open.as_ref().filter(|_| self.question.has_tree())
    }
}

impl Sheet {
    /// `version` is that of the session around it, for a sheet that declares none. An error has its line.
    pub fn read(
        text: &str,
        student: Option<&str>,
        version: Version,
    ) -> Result<Self, (usize, String)> {
        let declared = Version::of(text).map_err(|message| (1, message))?;
        let version = declared.unwrap_or(version);
        let mut sheet = Self {
            text: text.into(),
            student: student.map(String::from),
            version,
            needs_version_2: declared == Some(Version::Two),
            preface: Vec::new(),
            items: Vec::new(),
        };
        let (mut bench, mut terms, mut words) = (Workbench::default(), None::<Terms>, Vec::new());
        let line_of = |comment: &str| {
            syntax::lines(text).position(|line| line.trim() == comment).map_or(1, |n| n + 1)
        };
        for entry in syntax::split(text) {
            match entry {
                Entry::Blank if sheet.items.is_empty() && !words.is_empty() => {
                    sheet.preface.push(std::mem::take(&mut words).join(" "))
                }
                Entry::Blank => {}
                Entry::Comment(line) => match line.strip_prefix("%=") {
                    // A rule of `=` signs, or a heading between them, is only a comment.
                    Some(rule) if rule.is_empty() || rule.starts_with('=') => {}
                    Some(wish) => {
                        sheet.needs_version_2 |= wish.contains([',', ';']);
                        for wish in wish.split([',', ';']) {
                            let read = terms.get_or_insert_default().read(wish);
                            read.map_err(|message| (line_of(&line), message))?
                        }
                    }
                    None if is_header(&line) => {}
                    None => words.push(comment_text(&line).to_string()),
                },
                Entry::Command(source) => {
                    let at = |message: String| (source.line, message);
                    let mut parsed = bench
                        .parse(&source.text)
                        .map_err(|refusal| at(refusal.message))?
                        .within(version);
                    let is_personal = terms.is_some_and(|terms| terms.personal)
                        && parsed.command.role().effect != Effect::Declares;
                    match &mut parsed.command {
                        Command::Outside(Request::Quit) => break,
                        Command::Outside(
                            Request::Load(_) | Request::Replay(_) | Request::Sheet(_),
                        )
                        | Command::Sheet(_) => {
                            return Err(at("A sheet cannot read other files.".into()));
                        }
                        Command::Outside(_) => continue,
                        Command::Exercise { seed: own @ None, .. } if is_personal => {
                            *own = Some(seed(student.unwrap_or_default(), sheet.items.len() + 1))
                        }
                        _ if is_personal => {
                            return Err(at("`%= personal` goes before `exercise LEVEL`, with no \
                                           seed."
                                .into()));
                        }
                        _ => {}
                    }
                    // What one student's exercise declares is not declared for the problems after it.
                    let (before, asked) =
                        (is_personal.then(|| bench.desk.clone()), bench.record.attempts.len());
                    bench
                        .execute(parsed, &mut |_| Continue(()))
                        .map_err(|refusal| at(refusal.message))?;
                    // An `eval` is a question only if it is said to be.
                    let wants_answer = version == Version::Two
                        && terms.is_some_and(|terms| terms.method == Method::Answer);
                    if let Some(attempt) = bench.record.attempts.get(asked).cloned()
                        && (wants_answer || !matches!(attempt.question, Question::Eval(_)))
                    {
                        let terms = terms.take().unwrap_or_default();
                        terms.check(&attempt.question).map_err(at)?;
                        sheet.needs_version_2 |= !terms.is_of_version_1(&attempt.question);
                        let words = std::mem::take(&mut words).join(" ");
                        // The marks of a `verify` would give its result away.
                        bench.follow(None);
                        sheet.items.push(Item {
                            question: attempt.question,
                            terms,
                            words,
                            desk: bench.desk.clone(),
                            settings: bench.settings,
                        });
                    }
                    if let Some(desk) = before {
                        (bench.desk.signature, bench.desk.system) = (desk.signature, desk.system);
                    }
                }
            }
        }
        if terms.is_some() {
            let last = syntax::lines(text)
                .zip(1..)
                .filter(|(line, _)| line.trim_start().starts_with("%="))
                .last();
            let said = "A `%=` line goes before its problem, and no problem follows this one.";
            return Err((last.map_or(1, |(_, n)| n), said.into()));
        }
        sheet.needs_version_2 |= bench.log.needs_version_2;
        let opened = bench.opened();
        sheet
            .items
            .retain(|item| item.open().is_none_or(|own| opened.iter().any(|open| open.is(own))));
        if sheet.items.is_empty() {
            Err((1, "The sheet opens no problem.".into()))
        } else {
            Ok(sheet)
        }
    }

    pub fn is_personal(&self) -> bool {
        self.items.iter().any(|item| item.terms.personal)
    }
}
