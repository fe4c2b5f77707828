//! Puts each hand-in's grade into its row of a gradebook. A row in doubt is left as it is.

use super::gradebook::{Gradebook, Person, number};
use super::hand_in::HandIn;
use super::identity::{self, Fit};
use super::label::Site;
use super::matching::{Evidence, Matcher};
use crate::render::scores::Score;
use crate::words::{clip, list};
use itertools::Itertools;
use std::collections::BTreeMap;

pub struct Filled {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
    /// Whether every hand-in's grade is in it.
    pub is_whole: bool,
}

/// A hand-in, by its place in the class, with what shows that it belongs to a row.
type Candidate = (usize, Evidence);

/// Rows that were filled, but that the lecturer should look at.
#[derive(Default)]
struct Remarks {
    by_typed_name: Vec<String>,
    other_names: Vec<String>,
    drafts: Vec<String>,
    replaced: Vec<String>,
}

impl Remarks {
    fn warnings(self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (start, rows) in [
            ("These rows were found by the name that the student typed", self.by_typed_name),
            ("These rows were found by their ID, and the file has another name", self.other_names),
            ("These rows are filled, but the work is a draft and was not submitted", self.drafts),
            ("Grades that were there have changed", self.replaced),
        ] {
            // A long list would be cut short, and every row must be named.
            for some in rows.chunks(10) {
                warnings.push(format!("{start}: {}.", list(some, "and")));
            }
        }
        warnings
    }
}

fn earning(score: &Score) -> String {
    format!("{} (earns {})", score.student, score.total())
}

impl Gradebook {
    fn who(&self, person: &Person) -> String {
        let name = clip(&person.name, 60);
        match self.site {
            Site::Moodle if name.is_empty() => format!("participant {}", person.id),
            Site::Moodle => format!("participant {} ({name})", person.id),
            _ if self.called(&person.name).len() > 1 => format!("{name} (ID {})", person.id),
            _ => name,
        }
    }

    fn old_grade(&self, person: &Person) -> Option<&str> {
        Some(self.table.cell(person.row, self.grade_column)).filter(|old| !["", "-"].contains(old))
    }

    /// For each person, the hand-ins with the strongest evidence of being theirs.
    fn candidates(&self, hand_ins: &[HandIn], scores: &[Score]) -> BTreeMap<usize, Vec<Candidate>> {
        let matcher = Matcher::new(self, hand_ins.iter().map(|own| &own.label));
        let mut all: BTreeMap<usize, Vec<Candidate>> = BTreeMap::new();
        for (n, (own, score)) in hand_ins.iter().zip(scores).enumerate() {
            for (place, evidence) in matcher.owners(&own.label, &score.names) {
                all.entry(place).or_default().push((n, evidence));
            }
        }
        for candidates in all.values_mut() {
            *candidates = candidates.iter().copied().max_set_by_key(|(_, evidence)| *evidence);
        }
        all
    }

    /// Those in it who have no hand-in.
    pub fn absent(&self, hand_ins: &[HandIn], scores: &[Score]) -> Vec<String> {
        let present = self.candidates(hand_ins, scores);
        let people = self.people.iter().enumerate();
        people
            .filter(|(place, _)| !present.contains_key(place))
            .map(|(_, own)| self.who(own))
            .collect()
    }

    /// Why a person's row must be left as it is, if it must. `scores` are those of its candidates.
    fn obstacle(&self, person: &Person, scores: &[&Score]) -> Option<String> {
        let [score] = scores else {
            let each = scores.iter().map(|score| earning(score)).join(" and ");
            return Some(format!("{each} each seem to be theirs"));
        };
        if !score.was_read {
            return Some(format!("nothing that {} handed in is a session", score.student));
        }
        if person.is_locked {
            return Some(format!("its grade cannot be changed. The work is {}", earning(score)));
        }
        let word = self.old_grade(person).filter(|old| number(old).is_none())?;
        Some(format!("it says `{}`. The work is {}", clip(word, 12), earning(score)))
    }

    /// `scores` are those of `hand_ins`, out of `total`.
    pub fn fill(&self, hand_ins: &[HandIn], scores: &[Score], total: f64) -> Filled {
        let mut warnings = Vec::new();
        let mut remarks = Remarks::default();
        let mut grades = Vec::new();
        let mut has_row = vec![false; scores.len()];
        let decimal_mark = self.decimal_mark();

        for (place, candidates) in self.candidates(hand_ins, scores) {
            let person = &self.people[place];
            let who = self.who(person);
            for (n, _) in &candidates {
                has_row[*n] = true;
            }
            let theirs = candidates.iter().map(|(n, _)| &scores[*n]).collect_vec();
            if let Some(why) = self.obstacle(person, &theirs) {
                warnings.push(format!("The row of {who} is left as it is, since {why}."));
                continue;
            }
            let (n, evidence) = candidates[0];
            let grade = scores[n].total();
            grades.push((person.row, grade.to_string().replace('.', decimal_mark)));

            if let Some(old) = self.old_grade(person).filter(|old| number(old) != Some(grade)) {
                remarks.replaced.push(format!("{who} from {} to {grade}", clip(old, 12)));
            }
            let has_other_name = !person.name.is_empty()
                && !hand_ins[n].label.name.is_empty()
                && identity::fit(&person.name, &hand_ins[n].label, &[]) == Fit::Wrong;
            if evidence == Evidence::Id && has_other_name {
                remarks.other_names.push(format!("{who} for {}", scores[n].student));
            }
            if person.is_draft {
                remarks.drafts.push(who.clone());
            }
            if evidence == Evidence::TypedName {
                remarks.by_typed_name.push(who);
            }
        }
        for (score, has_row) in scores.iter().zip(has_row) {
            if !has_row {
                warnings.push(without_a_row(score));
            }
        }
        let is_whole = warnings.is_empty();

        warnings.extend(remarks.warnings());
        if let Some(maximum) = self.maximum.filter(|maximum| *maximum != total) {
            warnings.push(format!(
                "The gradebook's maximum is {maximum}, and the sheet's total is {total}. The \
                 grades are not scaled."
            ));
        }
        Filled { bytes: self.table.with(self.grade_column, &grades), warnings, is_whole }
    }
}

fn without_a_row(score: &Score) -> String {
    let mut warning = format!("No one row fits {}, who earns {}.", score.student, score.total());
    if let Some(name) = score.names.first() {
        warning += &format!(" Their file gives the name {}.", clip(name, 60));
    }
    warning + " Enter the grade by hand."
}
