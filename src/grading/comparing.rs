//! What shows only when hand-ins are compared: copies, and names that are not theirs.

use super::hand_in::HandIn;
use super::identity::Fit;
use super::label::Site;
use super::matching::Matcher;
use crate::render::scores::{Mark, Score};
use crate::words::{clip, count, list, printable};
use crate::workbench::{name_key, name_words};
use itertools::Itertools;
use std::collections::BTreeMap;

/// A file that holds work.
pub struct Worked {
    pub file: String,
    pub hash: u64,
    /// The name that it gives, and its marks with that name's exercises.
    pub given: Option<String>,
    pub marks: Vec<Mark>,
    /// The earlier edition of a bundled sheet by which it is marked.
    pub edition: Option<usize>,
}

/// One hand-in while it is marked. Its score does not count `worked` yet.
pub struct Marked {
    pub score: Score,
    pub worked: Vec<Worked>,
    pub has_another_sheet: bool,
}

pub fn on_the_sheet(all: &[Marked]) -> Option<String> {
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
pub fn on_merging(hand_ins: &[HandIn], all: &[Marked]) -> Vec<String> {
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

pub fn on_copies(all: &[Marked], matcher: Option<&Matcher>, hand_ins: &[HandIn]) -> Vec<String> {
    let mut owners: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
    for (place, marked) in all.iter().enumerate() {
        for hash in marked.worked.iter().map(|file| file.hash).unique() {
            owners.entry(hash).or_default().push(place);
        }
    }
    // Moodle may give each member of a group a copy of the group's file.
    let rows = |place: &usize| -> Vec<usize> {
        let owners = matcher.map(|matcher| matcher.owners(&hand_ins[*place].label, &[]));
        owners.into_iter().flatten().map(|(row, _)| row).sorted().collect()
    };
    let mut warnings = Vec::new();
    for places in owners.into_values().filter(|places| places.len() > 1).sorted() {
        if rows(&places[0]).len() < 2 || !places.iter().map(rows).all_equal() {
            let names = list(places.iter().map(|place| &all[*place].score.student), "and");
            warnings.push(format!("{names} handed in the same file."));
        }
    }
    warnings
}

/// A hand-in that carries a name.
struct Bearer {
    place: usize,
    given: String,
    fit: Fit,
}

/// Reports names that do not fit or that several carry. Whoever is shown to carry another's loses
/// the personal problems.
pub fn settle_names(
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
        let first = &bearers[0];
        let name = clip(&bearers[0].given, 60);
        let titles = list(bearers.iter().map(|one| &hand_ins[one.place].title), "and");
        let are_anagrams = bearers.iter().map(|one| name_words(&one.given)).all_unique();
        if bearers.len() == 1 && first.fit == Fit::Wrong {
            warnings.push(format!(
                "The file of {titles} gives another name, {name}. It keeps the marks of that name's exercises."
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
        let outcome = if losers.is_empty() {
            "No marks were taken for that.".into()
        } else {
            format!(
                "It fits {}, so the personal problems of {} earn nothing.",
                hand_ins[best.place].title,
                list(losers, "and")
            )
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
