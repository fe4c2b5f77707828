//! Sorts the files of a class into hand-ins. Where two may be two people's, they stay apart.

use super::gradebook::Gradebook;
use super::label::{Label, Site, is_typed_into_the_site};
use crate::words::{count, list, printable};
use itertools::Itertools;
use std::collections::{BTreeMap, HashSet};

pub const MAX_SUBMISSION: u64 = 4 << 20;
/// Of one student.
const MAX_FILES: usize = 50;
/// More than this under one name of Canvas's kind are likelier to be a class than a student.
const FEW_FILES: usize = 5;

pub type Read = Box<dyn Fn() -> Result<String, String>>;

/// A file or a folder that was handed in.
pub struct Paper {
    /// How messages name it.
    pub path: String,
    /// Its path below the class's folder, and where that folder is.
    pub parts: Vec<String>,
    pub origin: String,
    /// Gives its text. A folder has none.
    pub read: Option<Read>,
}

pub struct HandIn {
    pub label: Label,
    /// The name of its row, which no other has.
    pub title: String,
    /// The name of its file or folder.
    pub entry: String,
    /// The places of its files among the papers.
    pub files: Vec<usize>,
}

pub struct HandedIn {
    pub papers: Vec<Paper>,
    pub hand_ins: Vec<HandIn>,
    pub warnings: Vec<String>,
}

/// What archivers, editors and file managers leave behind.
pub fn is_litter(name: &str) -> bool {
    let names = ["__MACOSX", "Thumbs.db", "desktop.ini", "Icon\r"];
    let is_editors = ["._", ".~", ".#", "~$"].iter().any(|start| name.starts_with(start))
        || name.ends_with(".swp");
    // A dot often stands for a first name that someone does not have.
    let is_persons = name.starts_with(". ") || (Label::of_moodle(name).is_some() && !is_editors);
    (name.starts_with(['.', '~']) && !is_persons)
        || names.iter().any(|own| own.eq_ignore_ascii_case(name))
}

impl Paper {
    pub fn name(&self) -> &str {
        self.parts.last().map_or("", String::as_str)
    }

    pub fn text(&self) -> Result<String, String> {
        self.read.as_ref().map_or(Ok(String::new()), |read| read())
    }

    /// Takes the name of its file or folder as it stands. The second part tells namesakes apart.
    fn plain_owner(&self) -> (Label, String) {
        let entry = &self.parts[0];
        let is_file = self.parts.len() == 1 && self.read.is_some();
        let (stem, ending) = entry.rsplit_once('.').filter(|_| is_file).unwrap_or((entry, ""));
        // `ann.nom` and `ann.pdf` are one student's, but `ann.lee` and `ann.kim` may not be.
        let usual =
            ["nom", "txt", "pdf", "doc", "docx", "odt", "rtf", "md", "tex", "zip", "png", "jpg"];
        let ending = if usual.contains(&&*ending.to_lowercase()) { "" } else { ending };
        (Label::plain(stem), format!("{}/{ending}", self.origin))
    }
}

/// The label of a file from Canvas, and the name that the student gave the file.
fn canvas_label(entry: &str, gradebook: Option<&Gradebook>) -> Option<(Label, String)> {
    let readings = Label::of_canvas(entry);
    let first = readings.first()?.clone();
    let mut supported = gradebook.map(|own| own.supported(readings)).unwrap_or_default();
    if supported.len() > 1 {
        // With no ID it finds no row, and is reported.
        return Some((Label::new(entry, None, Site::Canvas), String::new()));
    }
    Some(supported.pop().unwrap_or(first))
}

/// Takes away a folder that holds the files of several students of Canvas.
fn unwrap_canvas(papers: &mut Vec<Paper>, gradebook: Option<&Gradebook>) {
    let mut names: BTreeMap<String, HashSet<Label>> = BTreeMap::new();
    for paper in papers.iter() {
        if let [folder, file] = &paper.parts[..]
            && Label::of_moodle(folder).is_none()
            && let Some((label, _)) = canvas_label(file, gradebook)
        {
            names.entry(folder.clone()).or_default().insert(label);
        }
    }
    for paper in papers.iter_mut() {
        if names.get(&paper.parts[0]).is_some_and(|inside| inside.len() > 1) {
            paper.origin += &paper.parts.remove(0);
        }
    }
    papers.retain(|paper| !paper.parts.is_empty());
}

/// Whether these are one file and its later uploads: `work.nom`, `work-1.nom`.
fn are_uploads(files: &[String]) -> bool {
    let first_name = |file: &String| {
        let stem = file.rsplit_once('.').map_or(&**file, |(stem, _)| stem);
        match stem.rsplit_once('-') {
            Some((first, n)) if n.len() < 3 && n.parse::<u8>().is_ok() => first.to_string(),
            _ => stem.to_string(),
        }
    };
    files.iter().all_unique() && files.iter().map(first_name).all_equal()
}

/// The labels that look like Canvas's but may be a lecturer's scheme, such as `hw_1_NUMBER_NAME`.
fn doubtful(papers: &[Paper], gradebook: Option<&Gradebook>) -> BTreeMap<Label, usize> {
    let entries = papers.iter().map(|paper| &paper.parts[0]).unique();
    let labelled = entries.filter(|entry| Label::of_moodle(entry).is_none());
    let groups = labelled.filter_map(|entry| canvas_label(entry, gradebook)).into_group_map();
    let names = groups.keys().counts_by(|label| &label.name);
    let ids = groups.keys().counts_by(|label| &label.id);
    let mut doubtful = BTreeMap::new();
    for (label, files) in &groups {
        let stands_out = groups.len() > 1 && names[&label.name] == 1 && ids[&label.id] == 1;
        let is_one_student = files.len() == 1
            || label.is_blind()
            || gradebook.is_some_and(|own| own.is_enrolled(label))
            || (files.len() <= FEW_FILES && (stands_out || are_uploads(files)));
        if !is_one_student {
            doubtful.insert(label.clone(), files.len());
        }
    }
    doubtful
}

impl HandedIn {
    /// All the files as one student's.
    pub fn of_one(name: &str, papers: Vec<Paper>) -> Self {
        let files = (0..papers.len()).filter(|n| papers[*n].read.is_some()).collect();
        let own =
            HandIn { label: Label::plain(name), title: printable(name), entry: name.into(), files };
        Self { papers, hand_ins: vec![own], warnings: Vec::new() }.within_limits()
    }

    /// A gradebook shows which numbers in the names of files are IDs.
    pub fn of_class(mut papers: Vec<Paper>, gradebook: Option<&Gradebook>) -> Self {
        unwrap_canvas(&mut papers, gradebook);
        let doubtful = doubtful(&papers, gradebook);
        let mut found: BTreeMap<(Label, String), HandIn> = BTreeMap::new();
        let mut wrappers = HashSet::new();
        for (place, paper) in papers.iter().enumerate() {
            let top = &paper.parts[0];
            let canvas = canvas_label(top, gradebook);
            let mut moodle =
                paper.parts.iter().find_map(|part| Some((Label::of_moodle(part)?, part)));
            // A student on Canvas may call their file anything, even by a name of Moodle's kind.
            if canvas
                .as_ref()
                .zip(gradebook)
                .is_some_and(|((label, _), own)| own.is_enrolled(label))
            {
                moodle = None;
            }
            let (key, entry) = match (moodle, canvas) {
                (Some((label, part)), _) => {
                    wrappers.insert(top);
                    ((label, String::new()), part)
                }
                (None, Some((label, _))) if !doubtful.contains_key(&label) => {
                    ((label, String::new()), top)
                }
                _ => (paper.plain_owner(), top),
            };
            let label = key.0.clone();
            let title = String::new();
            let entry = entry.clone();
            let own = found.entry(key).or_insert(HandIn { label, title, entry, files: Vec::new() });
            // What is typed into a site's own box comes as a web page, which is no session.
            if paper.read.is_some() && !is_typed_into_the_site(&own.label, &paper.path) {
                own.files.push(place);
            }
        }
        // A folder around Moodle's is no student.
        let is_wrapper = |own: &HandIn| {
            own.label.site != Site::Moodle && own.files.is_empty() && wrappers.contains(&own.entry)
        };
        let mut hand_ins = found.into_values().filter(|own| !is_wrapper(own)).collect_vec();
        give_titles(&mut hand_ins, &papers);
        let mut warnings = Vec::new();
        for (Label { name, id, .. }, files) in doubtful {
            warnings.push(format!(
                "{} are named like `{name}_{}_…`, and may be one student's or several. Each has its \
                 own row. If they are one's, put them in a folder.",
                count(files, "file"),
                id.unwrap_or_default()
            ));
        }
        Self { papers, hand_ins, warnings }.within_limits()
    }

    fn within_limits(mut self) -> Self {
        let crowded = self.hand_ins.iter().filter(|own| own.files.len() > MAX_FILES);
        let crowded = list(crowded.map(|own| &own.title), "and");
        if !crowded.is_empty() {
            self.warnings.push(format!("Only the first {MAX_FILES} files of {crowded} are read."));
        }
        for own in &mut self.hand_ins {
            own.files.truncate(MAX_FILES);
        }
        self
    }
}

/// Namesakes get the site's number after their name, or else their path.
fn give_titles(hand_ins: &mut [HandIn], papers: &[Paper]) {
    let namesakes = hand_ins.iter().counts_by(|own| own.label.name.clone());
    for own in hand_ins {
        let name = &own.label.name;
        let path = own.files.first().map_or(&own.entry, |first| &papers[*first].path);
        own.title = printable(&match namesakes[name] {
            _ if name.is_empty() => own.label.id.as_ref().unwrap_or(path).clone(),
            1 => name.clone(),
            _ => format!("{name} ({})", own.label.id.as_ref().unwrap_or(path)),
        });
    }
}
