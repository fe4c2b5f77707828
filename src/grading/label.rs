//! Whose work a file or a folder is, going by the names that Moodle and Canvas give them.

use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Site {
    Moodle,
    Canvas,
    /// Someone named it by hand.
    None,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub name: String,
    /// The site's own number for them, or its code in blind marking. It is not the student's number.
    pub id: Option<String>,
    pub site: Site,
}

const MAX_READINGS: usize = 8;

fn is_number(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())
}

/// Moodle's word for a person in blind marking is in the site's language.
pub fn means_participant(word: &str) -> bool {
    let starts = ["particip", "partecip", "teilnehmer", "deelnemer", "deltag", "uczestnik"];
    starts.iter().any(|start| word.to_lowercase().starts_with(start))
}

pub fn means_group(text: &str) -> bool {
    ["group", "grup", "groep", "team"].iter().any(|word| text.to_lowercase().contains(word))
}

/// A name as Moodle writes it in the name of a file.
pub fn as_in_moodle_zip(name: &str) -> String {
    // Moodle may write `&` as HTML does before it drops the sign.
    let name = name.replace("&amp;", "").replace("amp;", "").replace('_', " ");
    let is_kept = |c: &char| !c.is_control() && !"&<>\"`|':\\/".contains(*c);
    name.nfc().filter(is_kept).collect::<String>().trim().into()
}

/// Whether this is what a site makes of text or a link that was typed into its own box.
pub fn is_typed_into_the_site(label: &Label, path: &str) -> bool {
    match label.site {
        Site::Moodle => path.contains("_assignsubmission_onlinetext"),
        Site::Canvas => CANVAS_PAGES.iter().any(|page| path.ends_with(&format!("_{page}"))),
        Site::None => false,
    }
}

const CANVAS_PAGES: [&str; 2] = ["text.html", "link.html"];

impl Label {
    pub fn new(name: &str, id: Option<&str>, site: Site) -> Self {
        Self { name: name.nfc().collect(), id: id.map(String::from), site }
    }

    pub fn plain(name: &str) -> Self {
        Self::new(name, None, Site::None)
    }

    /// `NAME_123_assignsubmission_…`. The default group has no number.
    pub fn of_moodle(text: &str) -> Option<Self> {
        let (owner, rest) = text.split_once("_assignsubmission")?;
        match owner.rsplit_once('_') {
            Some((name, id)) if is_number(id) => Some(Self::new(name, Some(id), Site::Moodle)),
            _ if rest.starts_with('_') => {
                Some(Self::new(owner.trim_end_matches('_'), None, Site::Moodle))
            }
            _ => None,
        }
    }

    /// Each way to read `text` as `name_[LATE_]123_456_FILE`, `name_[LATE_]123_text.html` or
    /// `[LATE_]anon_CODE_456_FILE`, with that FILE. The name and the FILE may hold numbers too.
    pub fn of_canvas(text: &str) -> Vec<(Self, String)> {
        let mut parts: Vec<&str> = text.split('_').collect();
        let is_late = |part: &str| part.eq_ignore_ascii_case("late");
        if let [late, "anon", ..] = parts[..]
            && is_late(late)
        {
            parts.remove(0);
        }
        let mut readings = Vec::new();
        for id in 1..parts.len() {
            let file = match &parts[id + 1..] {
                [page] if CANVAS_PAGES.contains(page) => page.to_string(),
                [attachment, file @ ..] if is_number(attachment) => file.join("_"),
                _ => continue,
            };
            if parts[..id] == ["anon"] {
                return vec![(Self::new("anon", Some(parts[id]), Site::Canvas), file)];
            }
            if is_number(parts[id]) {
                let end = if is_late(parts[id - 1]) { id - 1 } else { id };
                let name = parts[..end].join("_");
                readings.push((Self::new(&name, Some(parts[id]), Site::Canvas), file));
            }
            if readings.len() == MAX_READINGS {
                break;
            }
        }
        readings
    }

    /// Whether the site has hidden who it is.
    pub fn is_blind(&self) -> bool {
        match self.site {
            Site::Moodle => means_participant(&self.name),
            Site::Canvas => self.name == "anon",
            Site::None => false,
        }
    }

    /// Whether it is the name of a group, as far as that can be told.
    pub fn is_of_a_group(&self) -> bool {
        means_group(&self.name)
    }

    /// Moodle may put a group's name and a hyphen before each member's.
    pub fn shares_a_group_with(&self, other: &Label) -> bool {
        let group = |label: &Label| Some(label.name.split_once('-')?.0.to_string());
        self.site == Site::Moodle && group(self).is_some() && group(self) == group(other)
    }
}
