//! Marks each hand-in, and then compares them with one another.

use super::comparing::{Marked, Worked, on_copies, on_merging, on_the_sheet, settle_names};
use super::gradebook::Gradebook;
use super::hand_in::{HandIn, HandedIn, Paper};
use super::identity;
use super::label::Site;
use super::matching::Matcher;
use super::sheets::Sheets;
use crate::halt;
use crate::render::scores::{Mark, Score};
use crate::words::printable;
use crate::workbench::Sheet;
use crate::workbench::assignment::submission::Submission;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use std::collections::{BTreeMap, HashSet};
use std::hash::BuildHasher;

/// How many refused lines of one file are mentioned.
const FAULTS: usize = 3;

pub struct Marker<'m> {
    pub sheets: &'m Sheets,
    pub gradebook: Option<&'m Gradebook>,
    /// Replays a file's text within the time that one may take.
    pub replay: &'m dyn Fn(&str) -> Submission,
}

#[derive(Default)]
pub struct Class {
    /// One for each hand-in, in their order.
    pub scores: Vec<Score>,
    /// For the lecturer alone, since they name other students.
    pub warnings: Vec<String>,
    pub has_unreadable_file: bool,
    pub has_refused_line: bool,
}

/// The marks, or the limit that marking met.
fn marks(submission: &Submission, sheet: &Sheet) -> Result<Vec<Mark>, String> {
    let marks = halt::catch_limit(|| {
        let grades = submission.grades(Some(&sheet.items));
        grades.iter().filter(|grade| grade.number.is_some()).map(Mark::new).collect()
    });
    marks.map_err(|halt| halt.to_string())
}

/// The best mark for each problem, and the edition of the sheet if it is an earlier one. Two
/// editions have other problems, so their marks are not mixed.
fn best_score(Marked { score, worked, .. }: Marked) -> (Score, Option<usize>) {
    let mut by_edition: BTreeMap<Option<usize>, Score> = BTreeMap::new();
    for Worked { marks, edition, .. } in worked {
        let start = || match edition {
            None => score.clone(),
            Some(_) => Score { marks: marks.clone(), ..score.clone() },
        };
        by_edition.entry(edition).or_insert_with(start).improve(marks);
    }
    match by_edition
        .into_iter()
        .max_by(|(_, one), (_, other)| one.total().total_cmp(&other.total()))
    {
        Some((edition, best)) => (best, edition),
        None => (score, None),
    }
}

impl Marker<'_> {
    /// Adds one file to `marked`, and gives what is wrong with it.
    fn mark_file(
        &self,
        own: &HandIn,
        paper: &Paper,
        marked: &mut Marked,
        class: &mut Class,
    ) -> Result<Vec<String>, String> {
        let text = match paper.text() {
            Ok(text) if self.sheets.is_copy(&text) => {
                marked.score.was_read = true;
                return Ok(vec!["this is the sheet itself, and earns nothing.".into()]);
            }
            Ok(text) => text,
            Err(why) => {
                class.has_unreadable_file = true;
                return Ok(vec![why]);
            }
        };
        let submission = (self.replay)(&text);
        let is_session = submission.sheet.is_some() || !submission.work.is_empty();
        marked.score.was_read |= is_session || submission.faults.is_empty();
        if is_session {
            marked.score.session = Some(paper.parts[0].clone());
        }
        let refused = submission.faults.iter().take(FAULTS);
        let mut faults =
            refused.map(|fault| format!("line {}: {}", fault.line, fault.message)).collect_vec();
        marked.has_another_sheet |= self.sheets.differs_in(&submission);
        let owner = &own.label.name;
        let given = submission.student();
        marked.score.names.extend(given.map(String::from));
        let sheet = self.sheets.for_work(&submission, owner)?;
        match marks(&submission, &sheet) {
            Ok(marks) if marks.iter().any(|mark| mark.is_started) => {
                let hash = FxBuildHasher.hash_one(text.split_whitespace().collect_vec());
                let file = paper.name().into();
                let given = given.map(String::from);
                let edition = self.sheets.edition_in(&submission);
                marked.worked.push(Worked { file, hash, given, marks, edition });
            }
            Ok(_) => {}
            Err(limit) => faults.push(limit),
        }
        // The exercises of the hand-in's own name count too, whatever name was typed last.
        if sheet.is_personal() && given.is_some() && submission.has_other_work(&sheet) {
            marked.score.improve(marks(&submission, &*self.sheets.of(owner)?).unwrap_or_default());
        }
        class.has_refused_line |= !faults.is_empty();
        Ok(faults)
    }

    /// An error is about the sheet. Ctrl-C unwinds.
    pub fn mark(&self, handed_in: &HandedIn) -> Result<Class, String> {
        let mut class = Class { warnings: handed_in.warnings.clone(), ..Class::default() };
        let nothing = marks(&Submission::default(), &self.sheets.common)?;
        let mut all = Vec::new();
        for own in &handed_in.hand_ins {
            let score =
                Score { student: own.title.clone(), marks: nothing.clone(), ..Score::default() };
            let mut marked = Marked { score, worked: Vec::new(), has_another_sheet: false };
            if own.files.is_empty() {
                marked.score.faults.push(
                    "no file was handed in. Online text, links and hidden files do not count."
                        .into(),
                );
            }
            for paper in own.files.iter().map(|place| &handed_in.papers[*place]) {
                for fault in self.mark_file(own, paper, &mut marked, &mut class)? {
                    // Feedback goes to the student, who has no use for the lecturer's folders.
                    let file = paper.name();
                    let path = &paper.path;
                    marked
                        .score
                        .faults
                        .push(printable(&format!("{file}: {}", fault.replace(path, file))));
                }
            }
            all.push(marked);
        }
        let labels = handed_in.hand_ins.iter().map(|own| &own.label);
        let matcher = self.gradebook.map(|gradebook| Matcher::new(gradebook, labels));
        let fit = |place: usize, given: &str| {
            let label = &handed_in.hand_ins[place].label;
            match &matcher {
                Some(matcher) => matcher.fit(given, label),
                None => identity::fit(given, label, &[]),
            }
        };
        class.warnings.extend(on_the_sheet(&all));
        class.warnings.extend(on_merging(&handed_in.hand_ins, &all));
        class.warnings.extend(on_copies(&all, matcher.as_ref(), &handed_in.hand_ins));
        class.warnings.extend(settle_names(&handed_in.hand_ins, &mut all, &fit));
        for own in all {
            let (score, edition) = best_score(own);
            if edition.is_some() {
                class.warnings.push(format!(
                    "{} worked an earlier edition of this sheet, and is marked by that, out of {}.",
                    score.student,
                    score.most()
                ));
            }
            class.scores.push(score);
        }
        Ok(class)
    }
}

impl Class {
    /// A plain name for each student's feedback. It comes from a submission, so only its letters
    /// and digits are kept.
    pub fn feedback_names(&self) -> Vec<String> {
        let mut taken = HashSet::new();
        let mut names = Vec::new();
        for score in &self.scores {
            let name = score.student.chars().take(60);
            let mut stem: String =
                name.map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
            while !taken.insert(stem.to_lowercase()) {
                stem.push('_');
            }
            names.push(stem + ".txt");
        }
        names
    }

    /// The feedback as the site takes it back: Moodle reads the start of a name, and Canvas all of it.
    pub fn feedback_zip(&self, handed_in: &HandedIn) -> Result<Vec<u8>, String> {
        let mut files = Vec::new();
        for ((own, score), plain) in
            handed_in.hand_ins.iter().zip(&self.scores).zip(self.feedback_names())
        {
            let name = match (own.label.site, own.entry.split_once("_assignsubmission")) {
                (Site::Moodle, Some((start, _))) => {
                    format!("{start}_assignsubmission_file_feedback.txt")
                }
                (Site::Canvas, _) => match &score.session {
                    Some(session) => session.clone(),
                    None => format!("{}.txt", own.entry),
                },
                _ => plain,
            };
            files.push((name.replace('\\', "-"), score.feedback()));
        }
        super::archive::write(&files)
    }
}
