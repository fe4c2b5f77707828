//! Finds the rows of a gradebook that a hand-in belongs to.
//!
//! If its name has the site's ID, that ID alone chooses the row. A name counts only where there is
//! no such ID, and it must then match exactly one row.

use super::gradebook::Gradebook;
use super::identity::{self, Fit};
use super::label::{Label, Site, as_in_moodle_zip, means_participant};
use crate::workbench::name_words;
use itertools::Itertools;
use std::collections::HashMap;

/// What shows that a row is a hand-in's, from weakest to strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// What the student typed after `student`.
    TypedName,
    FileName,
    Group,
    Id,
}

/// People, by their places in the gradebook.
pub type Owners = Vec<(usize, Evidence)>;

pub struct Matcher<'g> {
    gradebook: &'g Gradebook,
    /// The members of each group, by its name in Moodle's zip.
    groups: HashMap<String, Vec<usize>>,
    /// Then the number in a label may be a group's, and some participant may have that number too.
    is_group_work: bool,
}

impl Gradebook {
    pub fn is_enrolled(&self, label: &Label) -> bool {
        self.by_id_of(label).is_some()
    }

    fn by_id_of(&self, label: &Label) -> Option<usize> {
        if label.site != self.site {
            return None;
        }
        self.with_id(label.id.as_ref()?)
    }

    /// Of several ways to read the name of a file from Canvas, those that the gradebook supports.
    pub fn supported(&self, mut readings: Vec<(Label, String)>) -> Vec<(Label, String)> {
        let has_own_name = |(label, _): &(Label, String)| {
            self.by_id_of(label).is_some_and(|own| self.people[own].is_called(&label.name))
        };
        if readings.iter().any(has_own_name) {
            readings.retain(has_own_name);
        }
        readings.retain(|(label, _)| self.is_enrolled(label));
        readings
    }

    /// All whom a text may name: as a whole, or else by a number in it.
    fn named_in(&self, text: &str) -> Vec<usize> {
        let whole = self.called(text);
        if !whole.is_empty() {
            return whole;
        }
        let (numbers, words): (Vec<String>, Vec<String>) =
            name_words(text).into_iter().partition(|word| word.contains(char::is_numeric));
        let mut found = Vec::new();
        for number in numbers.iter().filter(|number| number.len() > 1) {
            found.extend(self.called(number));
            if self.site == Site::Canvas && number.len() > 3 {
                found.extend(self.with_id(number));
            }
        }
        // One person's number beside another's ID or name leaves a doubt.
        if !found.is_empty() && self.site == Site::Canvas {
            let long_enough = numbers.iter().filter(|number| number.len() > 2);
            found.extend(long_enough.filter_map(|number| self.with_id(number)));
        }
        let by_words = self.called(&words.join(" "));
        if !found.is_empty() && !found.iter().any(|place| by_words.contains(place)) {
            found.extend(by_words);
        }
        found.into_iter().unique().collect()
    }
}

impl<'g> Matcher<'g> {
    /// `labels` are those of the whole class.
    pub fn new<'l>(gradebook: &'g Gradebook, mut labels: impl Iterator<Item = &'l Label>) -> Self {
        let mut groups: HashMap<String, Vec<usize>> = HashMap::new();
        for (place, person) in gradebook.people.iter().enumerate() {
            if let Some(group) = &person.group {
                groups.entry(as_in_moodle_zip(group)).or_default().push(place);
            }
        }
        let is_group_work = gradebook.has_group_heading
            || labels.any(|label| groups.contains_key(&as_in_moodle_zip(&label.name)));
        Self { gradebook, groups, is_group_work }
    }

    /// None if two groups have this name in the zip.
    fn members_of(&self, group: &str) -> Owners {
        let Some(members) = self.groups.get(group) else { return Vec::new() };
        if !members.iter().map(|place| &self.gradebook.people[*place].group).all_equal() {
            return Vec::new();
        }
        members.iter().map(|place| (*place, Evidence::Group)).collect()
    }

    /// Moodle names a group's work `GROUP_groupid`, or once for each member `GROUP-NAME_id`.
    fn owners_of_group_work(&self, label: &Label) -> Owners {
        let name = as_in_moodle_zip(&label.name);
        if self.groups.contains_key(&name) {
            return self.members_of(&name);
        }
        let Some(own) = self.gradebook.by_id_of(label) else { return Vec::new() };
        let person = &self.gradebook.people[own];
        let own_name = as_in_moodle_zip(&person.name);
        let group = as_in_moodle_zip(person.group.as_deref().unwrap_or_default());
        let is_own_name =
            |text: &str| text == own_name || (own_name.is_empty() && means_participant(text));
        let mut owners = Vec::new();
        if name.strip_prefix(&format!("{group}-")).is_some_and(is_own_name) {
            owners = self.members_of(&group);
            owners.retain(|(place, _)| *place != own);
        } else if !is_own_name(&name) {
            return Vec::new();
        }
        owners.push((own, Evidence::Id));
        owners
    }

    /// The people whose hand-in has this label. `typed` are the names that its files give.
    pub fn owners(&self, label: &Label, typed: &[String]) -> Owners {
        let gradebook = self.gradebook;
        if label.site == Site::Moodle && gradebook.site == Site::Moodle && self.is_group_work {
            return self.owners_of_group_work(label);
        }
        // The code of blind marking is nowhere in Canvas's export.
        let is_code = label.site == Site::Canvas && label.is_blind();
        if label.site == gradebook.site && !is_code {
            return gradebook.by_id_of(label).map(|own| (own, Evidence::Id)).into_iter().collect();
        }
        let by_file = if label.is_blind() { Vec::new() } else { gradebook.named_in(&label.name) };
        if let [only] = by_file[..] {
            return vec![(only, Evidence::FileName)];
        }
        let by_typed =
            typed.iter().flat_map(|name| gradebook.named_in(name)).unique().collect_vec();
        match by_typed[..] {
            [only] if by_file.is_empty() || by_file.contains(&only) => {
                vec![(only, Evidence::TypedName)]
            }
            _ => Vec::new(),
        }
    }

    /// How the name that a file gives fits its hand-in, with what the gradebook knows.
    pub fn fit(&self, given: &str, label: &Label) -> Fit {
        let owners = self.owners(label, &[]).into_iter().map(|(place, _)| place).collect_vec();
        let names = owners.iter().flat_map(|own| self.gradebook.people[*own].names()).collect_vec();
        let fit = identity::fit(given, label, &names);
        let is_anothers = match self.gradebook.called(given)[..] {
            [other] => !owners.is_empty() && !owners.contains(&other),
            _ => false,
        };
        if is_anothers && fit < Fit::Short { Fit::Wrong } else { fit }
    }
}
