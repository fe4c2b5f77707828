//! Reads a class's zip, which is untrusted, and writes the zip of feedback. Nothing is unpacked to disk.

use super::hand_in::{MAX_SUBMISSION, Paper, Read, is_litter};
use crate::decode;
use crate::words::{clip, number, printable};
use itertools::Itertools;
use std::cell::RefCell;
use std::io::{Cursor, Read as _, Write};
use std::rc::Rc;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

pub const MAX_ZIP: u64 = 256 << 20;
const MAX_ENTRIES: usize = 20_000;
const MAX_UNPACKED: u64 = 1 << 30;

type Archive = ZipArchive<Cursor<Vec<u8>>>;

/// The parts of a path in a zip, unless it leads out of the zip.
fn parts_of(path: &str) -> Option<Vec<String>> {
    let parts = path.split(['/', '\\']).filter(|part| !part.is_empty() && *part != ".");
    let parts = parts.map(String::from).collect_vec();
    let has_drive = parts.first().is_some_and(|first| first.len() == 2 && first.ends_with(':'));
    let climbs =
        path.starts_with(['/', '\\']) || has_drive || parts.iter().any(|part| part == "..");
    if climbs { None } else { Some(parts) }
}

fn unpack(archive: &mut Archive, index: usize, path: &str) -> Result<String, String> {
    let unreadable = |why: &dyn std::fmt::Display| format!("`{path}` cannot be unpacked: {why}.");
    let file = archive.by_index(index).map_err(|error| unreadable(&error))?;
    if file.is_symlink() {
        return Err(format!("`{path}` is a symbolic link, which `check` does not follow."));
    }
    // The size that an entry declares may be a lie, so no more than that is read.
    let declared = file.size();
    let mut bytes = Vec::new();
    let most = declared.min(MAX_SUBMISSION) + 1;
    file.take(most).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    if bytes.len() as u64 > declared {
        return Err(unreadable(&"it is larger than the zip says"));
    }
    decode::session(path, &bytes, MAX_SUBMISSION)
}

/// A class's folder that was zipped whole is not one student.
fn unwrap_folder(papers: &mut Vec<Paper>) {
    let inside = papers.iter().filter_map(|paper| paper.parts.get(1)).unique().count();
    let is_students =
        papers.first().is_some_and(|first| first.parts[0].contains("_assignsubmission"));
    if inside > 1 && !is_students && papers.iter().map(|paper| &paper.parts[0]).all_equal() {
        for paper in papers.iter_mut() {
            paper.parts.remove(0);
        }
        papers.retain(|paper| !paper.parts.is_empty());
    }
}

/// The files and folders in the zip called `name`. Each file is unpacked when it is read.
pub fn papers(name: &str, bytes: Vec<u8>) -> Result<Vec<Paper>, String> {
    let refusal = |why: String| format!("`{name}` {why}. Nothing in it was marked.");
    if bytes.len() as u64 > MAX_ZIP {
        return Err(refusal(format!(
            "is larger than the limit of {} MiB for a zip",
            MAX_ZIP >> 20
        )));
    }
    // The list of entries takes memory, so its records are counted before it is read.
    if bytes.windows(4).filter(|four| *four == b"PK\x01\x02").count() > MAX_ENTRIES {
        return Err(refusal(format!("has more than the limit of {} entries", number(MAX_ENTRIES))));
    }
    let damaged = |error| refusal(format!("cannot be read as a zip: {error}"));
    let archive = Rc::new(RefCell::new(ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?));
    let mut papers = Vec::new();
    let mut unpacked = 0u64;
    let entries = archive.borrow().len();
    for index in 0..entries {
        let mut opened = archive.borrow_mut();
        let entry = opened.by_index_raw(index).map_err(damaged)?;
        // Some archivers write UTF-8 and do not say so.
        let path = match str::from_utf8(entry.name_raw()) {
            Ok(path) => path.to_string(),
            Err(_) => entry.name().map_err(damaged)?.into_owned(),
        };
        let Some(mut parts) = parts_of(&path) else {
            let path = printable(&clip(&path, 80));
            return Err(refusal(format!("has a path that leads out of it, `{path}`")));
        };
        unpacked = unpacked.saturating_add(entry.size());
        if unpacked > MAX_UNPACKED {
            return Err(refusal("unpacks to more than the limit of 1 GiB".into()));
        }
        // The folder around litter is kept, for it may be all that someone handed in.
        let litter = parts.iter().position(|part| is_litter(part));
        parts.truncate(litter.unwrap_or(parts.len()));
        if parts.is_empty() {
            continue;
        }
        let archive = archive.clone();
        let shown = path.clone();
        let read: Read = Box::new(move || unpack(&mut archive.borrow_mut(), index, &shown));
        let read = if litter.is_some() || path.ends_with(['/', '\\']) { None } else { Some(read) };
        papers.push(Paper { path, parts, origin: String::new(), read });
    }
    papers.sort_by(|one, other| one.parts.cmp(&other.parts));
    unwrap_folder(&mut papers);
    Ok(papers)
}

/// A zip of `files`, each a name and a text.
pub fn write(files: &[(String, String)]) -> Result<Vec<u8>, String> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(name.as_str(), SimpleFileOptions::default())
            .map_err(|error| error.to_string())?;
        zip.write_all(text.as_bytes()).map_err(|error| error.to_string())?;
    }
    Ok(zip.finish().map_err(|error| error.to_string())?.into_inner())
}
