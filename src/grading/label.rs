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

fn is_number(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())
}

impl Label {
    fn new(name: &str, id: Option<&str>, site: Site) -> Self {
        Self { name: name.nfc().collect(), id: id.map(String::from), site }
    }

    pub fn plain(name: &str) -> Self {
        Self::new(name, None, Site::None)
    }

    /// `NAME_123_assignsubmission_…`
    pub fn of_moodle(text: &str) -> Option<Self> {
        let (name, id) = text.split_once("_assignsubmission")?.0.rsplit_once('_')?;
        if is_number(id) { Some(Self::new(name, Some(id), Site::Moodle)) } else { None }
    }

    /// `name_[LATE_]123_456_FILE` or `[LATE_]anon_CODE_456_FILE`, with that FILE.
    pub fn of_canvas(text: &str) -> Option<(Self, String)> {
        let mut parts: Vec<&str> = text.split('_').collect();
        let is_late = |part: &str| part.eq_ignore_ascii_case("late");
        if let [late, "anon", ..] = parts[..]
            && is_late(late)
        {
            parts.remove(0);
        }
        if let ["anon", code, number, file @ ..] = &parts[..]
            && is_number(number)
        {
            return Some((Self::new("anon", Some(code), Site::Canvas), file.join("_")));
        }
        let id = (2..parts.len()).find(|n| is_number(parts[n - 1]) && is_number(parts[*n]))? - 1;
        let name = if id > 1 && is_late(parts[id - 1]) { &parts[..id - 1] } else { &parts[..id] };
        Some((Self::new(&name.join("_"), Some(parts[id]), Site::Canvas), parts[id + 2..].join("_")))
    }

    /// Whether the site has hidden who it is. Moodle's word is in the site's language.
    pub fn is_blind(&self) -> bool {
        let name = self.name.to_lowercase();
        let words = ["particip", "partecip", "teilnehmer", "deelnemer", "deltag", "uczestnik"];
        match self.site {
            Site::Moodle => words.iter().any(|word| name.starts_with(word)),
            Site::Canvas => name == "anon",
            Site::None => false,
        }
    }

    /// Whether it is the name of a group, as far as that can be told.
    pub fn is_of_a_group(&self) -> bool {
        let name = self.name.to_lowercase();
        ["group", "grup", "groep", "team"].iter().any(|word| name.contains(word))
    }

    /// Moodle may put a group's name and a hyphen before each member's.
    pub fn shares_a_group_with(&self, other: &Label) -> bool {
        let group = |label: &Label| Some(label.name.split_once('-')?.0.to_string());
        self.site == Site::Moodle && group(self).is_some() && group(self) == group(other)
    }
}
