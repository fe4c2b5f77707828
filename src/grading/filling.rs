//! Finds each hand-in's row in a gradebook, and puts its grade there. A row in doubt is left as it is.

use super::gradebook::{Gradebook, Person, number};
use super::hand_in::HandIn;
use super::identity::{self, Fit};
use super::label::{Label, Site};
use crate::render::scores::Score;
use crate::words::{clip, list};
use crate::workbench::name_words;
use itertools::Itertools;
use std::collections::BTreeMap;

/// What shows that a row is a hand-in's, from weakest to strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    NameInFile,
    Group,
    Label,
    SitesId,
}

pub struct Filled {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
    /// Whether every hand-in's grade is in it.
    pub is_whole: bool,
}

impl Gradebook {
    fn names_of(&self, place: usize) -> Vec<&str> {
        self.people[place].names.iter().map(String::as_str).collect()
    }

    fn members_of(&self, group: &str) -> Vec<usize> {
        let is_member = |place: &usize| {
            self.names_of(*place).iter().skip(1).any(|own| name_words(own) == name_words(group))
        };
        self.called(group).into_iter().filter(is_member).collect()
    }

    fn the_one_called(&self, name: &str) -> Option<usize> {
        self.called(name).into_iter().exactly_one().ok()
    }

    /// The one person whom a text names, as a whole or by a number in it.
    fn the_one_in(&self, text: &str) -> Option<usize> {
        let by_number = |word: &String| {
            let by_id = self.with_id(word).filter(|_| self.site == Site::Canvas && word.len() > 3);
            self.the_one_called(word)
                .or(by_id)
                .filter(|_| word.contains(char::is_numeric) && word.len() > 1)
        };
        self.the_one_called(text)
            .or_else(|| name_words(text).iter().filter_map(by_number).unique().exactly_one().ok())
    }

    fn who(&self, place: usize) -> String {
        let Person { row, names, .. } = &self.people[place];
        let (first, name) = (self.table.cell(*row, 0), names.first().map_or("", String::as_str));
        clip(&if self.site == Site::Moodle { format!("{first} ({name})") } else { name.into() }, 80)
    }

    pub fn is_enrolled(&self, label: &Label) -> bool {
        label.site == self.site && label.id.as_ref().is_some_and(|id| self.with_id(id).is_some())
    }

    /// Moodle numbers a group's hand-in by the group, and that number may be some participant's too.
    fn by_moodle(&self, label: &Label, by_id: Option<usize>) -> Vec<(usize, Evidence)> {
        let is_blind = label.is_blind() || name_words(&label.name) == name_words(&self.participant);
        let is_theirs = |place: &usize| {
            let name = self.people[*place].names.first().map_or("", String::as_str);
            is_blind || identity::fit(name, label, &[]) >= Fit::Partly
        };
        let mut group = self.members_of(&label.name);
        let own = by_id.filter(is_theirs).filter(|_| group.is_empty());
        if let (Some(own), Some((name, _))) = (own, label.name.rsplit_once('-')) {
            group =
                Some(self.members_of(name)).filter(|all| all.contains(&own)).unwrap_or_default();
        }
        let group = group.into_iter().filter(|place| Some(*place) != own);
        own.map(|own| (own, Evidence::SitesId))
            .into_iter()
            .chain(group.map(|place| (place, Evidence::Group)))
            .collect()
    }

    /// The people whose hand-in has this label, as far as the label shows.
    fn by_label(&self, label: &Label) -> Vec<(usize, Evidence)> {
        let by_id = label.id.as_ref().and_then(|id| self.with_id(id));
        match label.site {
            Site::Moodle if self.site == Site::Moodle => self.by_moodle(label, by_id),
            _ if label.is_blind() => Vec::new(),
            Site::Canvas if self.site == Site::Canvas => {
                by_id.map(|own| (own, Evidence::SitesId)).into_iter().collect()
            }
            _ => {
                let own = self.the_one_in(&label.name);
                own.map(|own| (own, Evidence::Label)).into_iter().collect()
            }
        }
    }

    /// How the name in a file fits its hand-in, with what the gradebook knows.
    pub(super) fn fit(&self, given: &str, label: &Label) -> Fit {
        let own = self.by_label(label).into_iter().map(|(place, _)| place).collect_vec();
        let fit = identity::fit(
            given,
            label,
            &own.iter().flat_map(|place| self.names_of(*place)).collect_vec(),
        );
        let is_anothers = !own.is_empty()
            && self.the_one_called(given).is_some_and(|other| !own.contains(&other));
        if is_anothers && fit < Fit::Short { Fit::Wrong } else { fit }
    }

    fn claims_of(&self, label: &Label, score: &Score) -> Vec<(usize, Evidence)> {
        let by_label = self.by_label(label);
        // The code of blind marking is nowhere in Canvas's export.
        let has_usable_id =
            label.site == self.site && !(self.site == Site::Canvas && label.is_blind());
        if has_usable_id || !by_label.is_empty() {
            return by_label;
        }
        let own =
            score.names.iter().filter_map(|name| self.the_one_in(name)).unique().exactly_one();
        own.ok().map(|own| (own, Evidence::NameInFile)).into_iter().collect()
    }

    /// For each person, the hand-ins that have the best claim to their row.
    fn claimants(
        &self,
        hand_ins: &[HandIn],
        scores: &[Score],
    ) -> BTreeMap<usize, Vec<(Evidence, usize)>> {
        let mut claims: BTreeMap<usize, Vec<(Evidence, usize)>> = BTreeMap::new();
        for (n, (own, score)) in hand_ins.iter().zip(scores).enumerate() {
            for (place, evidence) in self.claims_of(&own.label, score) {
                claims.entry(place).or_default().push((evidence, n));
            }
        }
        for rivals in claims.values_mut() {
            *rivals = rivals.iter().copied().max_set_by_key(|(evidence, _)| *evidence);
        }
        claims
    }

    /// `scores` are those of `hand_ins`, out of `total`.
    pub fn fill(&self, hand_ins: &[HandIn], scores: &[Score], total: f64) -> Filled {
        let (mut warnings, mut grades, mut replaced, mut by_file) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (spelled, mut has_row, mut is_whole) =
            (self.spelling(), vec![false; scores.len()], true);
        for (place, claimants) in self.claimants(hand_ins, scores) {
            let (row, who, (evidence, n)) = (self.people[place].row, self.who(place), claimants[0]);
            let (old, grade) = (clip(self.table.cell(row, self.column), 12), scores[n].total());
            let is_graded = !old.is_empty() && old != "-";
            for (_, n) in &claimants {
                has_row[*n] = true;
            }
            let doubt = if claimants.len() > 1 {
                let each = claimants
                    .iter()
                    .map(|(_, n)| format!("{} (earns {})", scores[*n].student, scores[*n].total()));
                format!("{} each seem to be theirs", list(each, "and"))
            } else if !scores[n].was_read {
                "nothing that they handed in could be read".into()
            } else if is_graded && number(&old).is_none() {
                format!("it says `{old}`. Their work earns {grade}")
            } else {
                if is_graded && number(&old) != Some(grade) {
                    replaced.push(format!("{who} from {old} to {grade}"));
                }
                if evidence == Evidence::NameInFile {
                    by_file.push(who);
                }
                grades.push((row, spelled(grade)));
                continue;
            };
            warnings.push(format!("The row of {who} is left as it is, since {doubt}."));
            is_whole = false;
        }
        for (score, _) in scores.iter().zip(has_row).filter(|(_, has_row)| !has_row) {
            let typed = score
                .names
                .first()
                .map(|name| format!(" Their file gives the name {}.", clip(name, 60)));
            warnings.push(format!(
                "No one row fits {}, who earns {}.{} Enter the grade by hand.",
                score.student,
                score.total(),
                typed.unwrap_or_default()
            ));
            is_whole = false;
        }
        if !by_file.is_empty() {
            warnings.push(format!(
                "These rows were found by the name that the student typed: {}.",
                list(by_file, "and")
            ));
        }
        if !replaced.is_empty() {
            warnings
                .push(format!("Grades that were there have changed: {}.", list(replaced, "and")));
        }
        if let Some(maximum) = self.maximum.filter(|maximum| *maximum != total) {
            warnings.push(format!("The gradebook's maximum is {maximum}, and the sheet's total is {total}. The grades are not scaled."));
        }
        Filled { bytes: self.table.with(self.column, &grades), warnings, is_whole }
    }
}
