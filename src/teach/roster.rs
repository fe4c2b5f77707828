//! Whose work a file or a folder is, going by the names that Moodle and Canvas give them.

use crate::workbench::name_key;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Student {
    pub name: String,
    /// The number that the course's site puts after the name.
    pub number: Option<String>,
}

impl Student {
    /// Moodle writes `NAME_123_assignsubmission_file_…`, and Canvas `NAME_123_456_…` or `NAME_LATE_123_456_…`.
    pub fn from_label(label: &str, is_file: bool) -> Self {
        let parts: Vec<&str> = label.split('_').collect();
        let is_number =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let number = parts.windows(2).skip(1).position(|pair| {
            is_number(pair[0]) && (pair[1] == "assignsubmission" || is_number(pair[1]))
        });
        match number {
            Some(last) => Self {
                name: parts[..=last].join("_").trim_end_matches("_LATE").into(),
                number: Some(parts[last + 1].into()),
            },
            None => Self {
                name: label
                    .rsplit_once('.')
                    .filter(|_| is_file)
                    .map_or(label, |(stem, _)| stem)
                    .into(),
                number: None,
            },
        }
    }

    /// The name that their own exercises come from: the one that they gave, if it is theirs.
    pub fn identity<'n>(&'n self, given: Option<&'n str>) -> &'n str {
        given
            .filter(|given| {
                self.number.as_deref() == Some(given) || name_key(given) == name_key(&self.name)
            })
            .unwrap_or(&self.name)
    }
}
