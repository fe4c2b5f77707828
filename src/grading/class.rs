//! Marks each hand-in, and then holds them against one another.

use super::hand_in::{HandIn, HandedIn, Paper};
use super::identity::{self, Fit};
use super::label::Site;
use super::sheets::Sheets;
use crate::halt::{self, Halt};
use crate::render::scores::{Mark, Score};
use crate::teach::submission::Submission;
use crate::words::{clip, count, list, printable};
use crate::workbench::{Sheet, name_key, name_words};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use std::collections::{BTreeMap, HashSet};
use std::hash::BuildHasher;

/// How many refused lines of one file are mentioned.
const FAULTS: usize = 3;

pub struct Marker<'m> {
    pub sheets: &'m Sheets,
    /// Replays a file's text within the time that one may take.
    pub replay: &'m dyn Fn(&str) -> Submission,
}

/// A file that holds work.
struct Worked {
    file: String,
    hash: u64,
    /// The name that it gives, and its marks with that name's exercises.
    given: Option<String>,
    marks: Vec<Mark>,
}

/// One hand-in while it is marked. Its score does not count `worked` yet.
struct Marked {
    score: Score,
    worked: Vec<Worked>,
    has_another_sheet: bool,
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
    let marks = halt::catch(|| {
        let grades = submission.grades(Some(&sheet.items));
        grades.iter().filter(|grade| grade.number.is_some()).map(Mark::new).collect()
    });
    match marks {
        Err(Halt::Interrupted) => halt::raise(Halt::Interrupted),
        marks => marks.map_err(|halt| halt.to_string()),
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
                return Ok(vec!["this is the sheet itself, and earns nothing.".into()]);
            }
            Ok(text) => text,
            Err(why) => {
                class.has_unreadable_file = true;
                return Ok(vec![why]);
            }
        };
        let submission = (self.replay)(&text);
        let refused = submission.faults.iter().take(FAULTS);
        let mut faults =
            refused.map(|fault| format!("line {}: {}", fault.line, fault.message)).collect_vec();
        marked.has_another_sheet |= self.sheets.differs_in(&submission);
        let (owner, given) = (&own.label.name, submission.student());
        let sheet = self.sheets.for_work(&submission, owner)?;
        match marks(&submission, &sheet) {
            Ok(marks) if marks.iter().any(|mark| mark.is_started) => {
                let hash = FxBuildHasher.hash_one(text.split_whitespace().collect_vec());
                let (file, given) = (paper.name().into(), given.map(String::from));
                marked.worked.push(Worked { file, hash, given, marks });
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
                Score { student: own.title.clone(), marks: nothing.clone(), faults: Vec::new() };
            let mut marked = Marked { score, worked: Vec::new(), has_another_sheet: false };
            if own.files.is_empty() {
                marked.score.faults.push("no file was handed in.".into());
            }
            for paper in own.files.iter().map(|place| &handed_in.papers[*place]) {
                for fault in self.mark_file(own, paper, &mut marked, &mut class)? {
                    // Feedback goes to the student, who has no use for the lecturer's folders.
                    let (file, path) = (paper.name(), &paper.path);
                    marked
                        .score
                        .faults
                        .push(printable(&format!("{file}: {}", fault.replace(path, file))));
                }
            }
            all.push(marked);
        }
        let fit =
            |place: usize, given: &str| identity::fit(given, &handed_in.hand_ins[place].label, &[]);
        class.warnings.extend(on_the_sheet(&all));
        class.warnings.extend(on_merging(&handed_in.hand_ins, &all));
        class.warnings.extend(on_copies(&all));
        class.warnings.extend(settle_names(&handed_in.hand_ins, &mut all, &fit));
        for Marked { mut score, worked, .. } in all {
            for file in worked {
                score.improve(file.marks);
            }
            class.scores.push(score);
        }
        Ok(class)
    }
}

fn on_the_sheet(all: &[Marked]) -> Option<String> {
    let others = all.iter().filter(|own| own.has_another_sheet).collect_vec();
    others.first()?;
    Some(format!(
        "The copy of the sheet differs from the one given in {}: {}. A problem that was changed \
         earns nothing, nor does a `%= personal` one that was moved.",
        count(others.len(), "hand-in"),
        list(others.iter().map(|own| &own.score.student), "and")
    ))
}

/// Several files of work under one name may be several people's, unless Moodle says whose they are.
fn on_merging(hand_ins: &[HandIn], all: &[Marked]) -> Vec<String> {
    let mut warnings = Vec::new();
    for (own, Marked { worked, .. }) in hand_ins.iter().zip(all) {
        if worked.len() > 1 && own.label.site != Site::Moodle {
            let files = list(worked.iter().map(|one| format!("`{}`", one.file)), "and");
            warnings.push(format!(
                "{} has the best marks of {files}, which are taken as one student's.",
                own.title
            ));
        }
    }
    warnings
}

fn on_copies(all: &[Marked]) -> Vec<String> {
    let mut owners: BTreeMap<u64, Vec<&str>> = BTreeMap::new();
    for own in all {
        for hash in own.worked.iter().map(|one| one.hash).unique() {
            owners.entry(hash).or_default().push(&own.score.student);
        }
    }
    let shared = owners.into_values().filter(|names| names.len() > 1).sorted();
    shared.map(|names| format!("{} handed in the same file.", list(names, "and"))).collect()
}

/// A hand-in that carries a name.
struct Bearer {
    place: usize,
    given: String,
    fit: Fit,
}

/// Reports names that do not fit or that several carry. Whoever is shown to carry another's loses
/// the personal problems.
fn settle_names(
    hand_ins: &[HandIn],
    all: &mut [Marked],
    fit: &dyn Fn(usize, &str) -> Fit,
) -> Vec<String> {
    let mut names: BTreeMap<Vec<char>, Vec<Bearer>> = BTreeMap::new();
    for (place, own) in all.iter().enumerate() {
        for given in
            own.worked.iter().filter_map(|one| one.given.clone()).unique_by(|name| name_key(name))
        {
            let fit = fit(place, &given);
            names.entry(name_key(&given)).or_default().push(Bearer { place, given, fit });
        }
    }
    let mut warnings = Vec::new();
    for bearers in names.values() {
        let (first, name) = (&bearers[0], clip(&bearers[0].given, 60));
        let titles = list(bearers.iter().map(|one| &hand_ins[one.place].title), "and");
        let are_anagrams = bearers.iter().map(|one| name_words(&one.given)).all_unique();
        if bearers.len() == 1 && first.fit == Fit::Wrong {
            warnings.push(format!(
                "{titles} gives the name {name}, which does not fit. It is marked by that name."
            ));
        }
        if bearers.len() == 1 || are_anagrams && bearers.iter().all(|one| one.fit == Fit::Whole) {
            continue;
        }
        let best = bearers.iter().max_by_key(|one| one.fit).unwrap_or(first);
        let mut losers = Vec::new();
        for one in bearers.iter().filter(|one| best.fit.beats(one.fit)) {
            let own = &hand_ins[one.place];
            if !own.label.shares_a_group_with(&hand_ins[best.place].label)
                && forfeit(&mut all[one.place], &one.given)
            {
                losers.push(&own.title);
            }
        }
        let outcome = match losers.is_empty() {
            true => "No marks were taken for that.".into(),
            false => format!(
                "It fits {}, so the personal problems of {} earn nothing.",
                hand_ins[best.place].title,
                list(losers, "and")
            ),
        };
        warnings.push(format!("{titles} give the same name, {name}. {outcome}"));
    }
    warnings
}

/// Takes away the personal problems that were worked under the name `given`, and says whether there are any.
fn forfeit(own: &mut Marked, given: &str) -> bool {
    let mut has_any = false;
    for file in own
        .worked
        .iter_mut()
        .filter(|file| file.given.as_deref().map(name_key) == Some(name_key(given)))
    {
        for mark in file.marks.iter_mut().filter(|mark| mark.is_personal) {
            mark.forfeit(format!(
                "this is one of the exercises of {}, who handed them in too",
                printable(&clip(given, 60))
            ));
            has_any = true;
        }
    }
    has_any
}

impl Class {
    /// A plain name for each student's feedback. It comes from a submission, so only its letters
    /// and digits are kept.
    pub fn feedback_names(&self) -> Vec<String> {
        let (mut taken, mut names) = (HashSet::new(), Vec::new());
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

    /// The feedback as the site takes it back: Moodle goes by how a name starts, and Canvas by all of it.
    pub fn feedback_zip(&self, handed_in: &HandedIn) -> Result<Vec<u8>, String> {
        let mut files = Vec::new();
        for ((own, score), plain) in
            handed_in.hand_ins.iter().zip(&self.scores).zip(self.feedback_names())
        {
            let name = match (own.label.site, own.entry.split_once("_assignsubmission")) {
                (Site::Moodle, Some((start, _))) => {
                    format!("{start}_assignsubmission_file_feedback.txt")
                }
                (Site::Canvas, _) => own.entry.clone(),
                _ => plain,
            };
            files.push((name.replace('\\', "-"), score.feedback()));
        }
        super::archive::write(&files)
    }
}
