//! Reads a sheet: runs it as a script, and makes an item of each question that it asks.

use super::student_name::{keyed_seeds, seed};
use crate::generate::exercise::is_of_usual_length;
use crate::syntax::{
    self, Command, Effect, Entry, Parsed, Query, Refusal, Request, Source, Topic, Version,
    comment_text, is_header,
};
use crate::term::System;
use crate::workbench::script::{Plan, ScriptReader};
use crate::workbench::{Desk, Item, Method, Question, Reply, Rubric, Sheet, Workbench};

/// A line of the sheet, and what is wrong there.
type SheetError = (usize, String);

struct SheetReader {
    sheet: Sheet,
    /// The `%=` lines and the other comments since the last question.
    rubric: Option<Rubric>,
    words: Vec<String>,
    /// Of the command that is running.
    typed: Option<String>,
    line: usize,
    openings_before: usize,
    /// What one student's exercise declares is not declared for the problems after it.
    desk_before_personal: Option<Desk>,
}

impl Sheet {
    /// The sheet in the file `name`. An error starts with that name and its line.
    pub fn of_file(name: &str, text: &str, student: Option<&str>) -> Result<Self, String> {
        Self::read(text, student, Version::default())
            .map_err(|(line, message)| format!("{name}:{line}: {message}"))
    }

    /// `version` is that of the session around it, for a sheet that declares none. An error has its line.
    pub fn read(
        text: &str,
        student: Option<&str>,
        version: Version,
    ) -> Result<Self, (usize, String)> {
        let declared = Version::of(text).map_err(|message| (1, message))?;
        let version = declared.unwrap_or(version);
        let sheet = Self {
            text: text.into(),
            student: student.map(String::from),
            version,
            lowest_version: declared.unwrap_or(Version::One),
            preface: Vec::new(),
            items: Vec::new(),
        };
        let mut bench = Workbench::default();
        let mut reader = SheetReader::new(sheet);
        bench.run_script(text, version, &mut reader)?;
        reader.finish(&bench)
    }

    fn require(&mut self, version: Version) {
        self.lowest_version = self.lowest_version.max(version);
    }

    /// The seed of the student's exercise, if that comes next on the sheet.
    fn seed(&self, system: System, topic: Option<Topic>, key: Option<u64>) -> Result<u64, String> {
        let student = self.student.as_deref().unwrap_or_default();
        let Some(key) = key else { return Ok(seed(student, self.items.len() + 1)) };
        if self.items.iter().any(|item| item.rubric.key == Some(key)) {
            return Err("Another problem has this key after `personal`. Give each its own.".into());
        }
        // Until a name is given the problem is not shown, so any will do.
        let is_fair = |seed: &u64| match topic.unwrap_or(Topic::Level(1)) {
            Topic::Level(level) if self.student.is_some() => {
                is_of_usual_length(system, level, *seed)
            }
            _ => true,
        };
        Ok(keyed_seeds(student, key).find(is_fair).unwrap_or_default())
    }
}

impl SheetReader {
    fn new(sheet: Sheet) -> Self {
        Self {
            sheet,
            rubric: None,
            words: Vec::new(),
            typed: None,
            line: 1,
            openings_before: 0,
            desk_before_personal: None,
        }
    }

    fn take_words(&mut self) -> String {
        std::mem::take(&mut self.words).join(" ")
    }

    fn read_comment(&mut self, line: &str) -> Result<(), String> {
        let Some(parts) = line.strip_prefix("%=") else {
            if !is_header(line) {
                self.words.push(comment_text(line).to_string());
            }
            return Ok(());
        };
        // A line of `=` signs, or a heading between them, is only a comment.
        if parts.is_empty() || parts.starts_with('=') {
            return Ok(());
        }
        if parts.contains([',', ';']) {
            self.sheet.require(Version::Two);
        }
        for part in parts.split([',', ';']) {
            self.rubric.get_or_insert_default().read(part)?;
        }
        Ok(())
    }

    fn add_item(&mut self, bench: &mut Workbench, question: Question) -> Result<(), String> {
        let rubric = self.rubric.take().unwrap_or_default();
        rubric.check(&question)?;
        if !rubric.is_of_version_1(&question) {
            self.sheet.require(Version::Two);
        }
        if rubric.mistakes.is_some() {
            self.sheet.require(Version::Three);
        }
        // The marks of a `verify` on the tree would give its result away.
        bench.follow(None);
        let item = Item {
            question,
            rubric,
            words: self.take_words(),
            typed: self.typed.take(),
            line: self.line,
            desk: bench.desk.clone(),
            settings: bench.settings,
        };
        self.sheet.items.push(item);
        Ok(())
    }

    fn finish(self, bench: &Workbench) -> Result<Sheet, SheetError> {
        let mut sheet = self.sheet;
        if self.rubric.is_some() {
            let numbered = syntax::lines(&sheet.text).zip(1..);
            let last = numbered.filter(|(line, _)| line.trim_start().starts_with("%=")).last();
            let said = "A `%=` line goes before its problem, and no problem follows this one.";
            return Err((last.map_or(1, |(_, n)| n), said.into()));
        }
        sheet.require(bench.log.version());
        // A problem that the sheet itself undoes is no item.
        let opened = bench.opened();
        let is_kept = |open| opened.iter().any(|kept| kept.is(open));
        sheet.items =
            sheet.items.iter().filter(|item| item.open().is_none_or(is_kept)).cloned().collect();
        if sheet.items.is_empty() {
            return Err((1, "The sheet opens no problem.".into()));
        }
        Ok(sheet)
    }
}

impl ScriptReader for SheetReader {
    type Error = SheetError;

    fn note(&mut self, _: &mut Workbench, entry: Entry) -> Result<(), SheetError> {
        if let Entry::Comment(comment) = entry {
            return self.read_comment(&comment).map_err(|message| {
                let place = syntax::lines(&self.sheet.text).position(|line| line.trim() == comment);
                (place.map_or(1, |n| n + 1), message)
            });
        }
        if self.sheet.items.is_empty() && !self.words.is_empty() {
            let paragraph = self.take_words();
            self.sheet.preface.push(paragraph);
        }
        Ok(())
    }

    fn plan(&mut self, bench: &Workbench, parsed: &mut Parsed) -> Result<Plan, Refusal> {
        let rubric = self.rubric.unwrap_or_default();
        let is_personal = rubric.personal && parsed.command.role().effect != Effect::Declares;
        match &mut parsed.command {
            Command::Outside(Request::Quit) => return Ok(Plan::Stop),
            Command::Outside(Request::Load(_) | Request::Replay(_) | Request::Sheet(_))
            | Command::Sheet(_) => return Err("A sheet cannot read other files.".into()),
            Command::Outside(_) => return Ok(Plan::Skip),
            Command::Ask(Query::Disagreement(..)) if self.rubric.is_some() => {
                return Err("`eval ds(…)` cannot be a question. Ask for the context that an \
                            equation needs, as in `equal (a b).X = (a c).X`."
                    .into());
            }
            Command::Exercise { seed: seed @ None, topic } if is_personal => {
                *seed = Some(self.sheet.seed(bench.desk.system, *topic, rubric.key)?);
                self.desk_before_personal = Some(bench.desk.clone());
            }
            _ if is_personal => {
                return Err("`%= personal` goes before `exercise LEVEL`, with no seed.".into());
            }
            _ => {}
        }
        self.line = parsed.line;
        self.typed = parsed.typed_constraints.take();
        self.openings_before = bench.record.openings.len();
        Ok(Plan::Run)
    }

    fn accepted(&mut self, bench: &mut Workbench, _: Reply) -> Result<(), Refusal> {
        // An `eval` is a question only if the sheet says so.
        let wants_answer = self.sheet.version >= Version::Two
            && self.rubric.is_some_and(|rubric| rubric.method == Method::Answer);
        if let Some(opening) = bench.record.openings.get(self.openings_before).cloned()
            && (wants_answer || !matches!(opening.question, Question::Eval(_)))
        {
            self.add_item(bench, opening.question)?;
        }
        if let Some(desk) = self.desk_before_personal.take() {
            bench.desk.signature = desk.signature;
            bench.desk.system = desk.system;
            bench.desk.definitions = desk.definitions;
            bench.desk.register = desk.register;
        }
        Ok(())
    }

    fn refused(
        &mut self,
        _: &Workbench,
        source: &Source,
        why: Refusal,
    ) -> Result<Vec<Entry>, SheetError> {
        Err((source.line, why.message))
    }
}
