//! Finds each hand-in's row in a gradebook, and puts its grade there. A row in doubt is left as it is.

use super::gradebook::{Gradebook, number};
use super::hand_in::HandIn;
use super::identity::{self, Fit};
use super::label::{Label, Site};
use crate::render::scores::Score;
use crate::words::{clip, count, list};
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
                let is_number = |word: &String| word.len() > 3 && word.contains(char::is_numeric);
                let numbers = name_words(&label.name).into_iter().filter(is_number);
                let by_number =
                    || numbers.filter_map(|own| self.the_one_called(&own)).exactly_one().ok();
                let own = self.the_one_called(&label.name).or_else(by_number);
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
            score.names.iter().filter_map(|name| self.the_one_called(name)).unique().exactly_one();
        own.ok().map(|own| (own, Evidence::NameInFile)).into_iter().collect()
    }

    /// `scores` are those of `hand_ins`, out of `total`.
    pub fn fill(&self, hand_ins: &[HandIn], scores: &[Score], total: f64) -> Filled {
        let mut claims: BTreeMap<usize, Vec<(Evidence, usize)>> = BTreeMap::new();
        for (n, (own, score)) in hand_ins.iter().zip(scores).enumerate() {
            for (place, evidence) in self.claims_of(&own.label, score) {
                claims.entry(place).or_default().push((evidence, n));
            }
        }
        let (mut warnings, mut grades, mut replaced) = (Vec::new(), Vec::new(), Vec::new());
        let (spelled, mut placed) = (self.spelling(), vec![None; hand_ins.len()]);
        for (place, rivals) in claims {
            let (row, best) = (
                self.people[place].row,
                rivals.into_iter().max_set_by_key(|(evidence, _)| *evidence),
            );
            let (who, old) = (clip(self.table.cell(row, 0), 60), self.table.cell(row, self.column));
            let [(evidence, n)] = best[..] else {
                let rivals = list(best.iter().map(|(_, n)| &hand_ins[*n].title), "and");
                warnings.push(format!(
                    "The row of {who} is left as it is, since {rivals} each seem to be theirs."
                ));
                continue;
            };
            if !old.is_empty() && old != "-" && number(old) != Some(scores[n].total()) {
                replaced.push(format!("{who} ({})", clip(old, 12)));
            }
            grades.push((row, spelled(scores[n].total())));
            placed[n] = Some(evidence);
        }
        for (score, _) in scores.iter().zip(&placed).filter(|(_, evidence)| evidence.is_none()) {
            warnings.push(format!(
                "No row was found for {}, who earns {}. Enter that by hand.",
                score.student,
                score.total()
            ));
        }
        let by_file = placed.iter().filter(|own| **own == Some(Evidence::NameInFile)).count();
        if by_file > 0 {
            warnings.push(format!(
                "For {} only the name that the student typed shows the row.",
                count(by_file, "hand-in")
            ));
        }
        if !replaced.is_empty() {
            warnings.push(format!("Other grades were replaced: {}.", list(replaced, "and")));
        }
        if let Some(maximum) = self.maximum.filter(|maximum| *maximum != total) {
            warnings.push(format!("The gradebook's maximum is {maximum}, and the sheet's total is {total}. The grades are not scaled."));
        }
        Filled {
            bytes: self.table.with(self.column, &grades),
            warnings,
            is_whole: !placed.contains(&None),
        }
    }
}
