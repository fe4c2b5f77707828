//! Reading session files, and writing files so that a failure leaves the old one whole.

use crate::console::{MAX_FILE, SessionFile};
use crate::decode;
use crate::workbench::Sheet;
use anyhow::{Context, Result, ensure};
use rustc_hash::FxBuildHasher;
use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};

const MAX_LINKS: usize = 40;

impl SessionFile {
    /// The file as a problem sheet, with the exercises of `student`.
    pub fn sheet(&self, student: Option<&str>) -> Result<Sheet> {
        Sheet::of_file(&self.name, &self.text, student).map_err(anyhow::Error::msg)
    }
    pub fn source(&self) -> Option<(String, u64)> {
        Some(source(self.path.as_ref()?, &self.text))
    }
}

/// A file with what it holds, in a form that can be kept and compared.
pub fn source(path: &Path, text: &str) -> (String, u64) {
    (path.display().to_string(), FxBuildHasher.hash_one(text))
}

/// A file's bytes, up to one past `limit`.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    read.with_context(|| format!("`{}` cannot be read", path.display()))?;
    Ok(bytes)
}

/// The text of a file of at most `limit` bytes.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    let bytes = read_bytes(path, limit)?;
    decode::session(&path.display().to_string(), &bytes, limit).map_err(anyhow::Error::msg)
}

/// Refuses a device or a pipe, from which reading might never return.
pub fn ensure_regular(path: &Path) -> Result<()> {
    ensure!(
        !fs::metadata(path).is_ok_and(|found| !found.is_file()),
        "`{}` is not a regular file.",
        path.display()
    );
    Ok(())
}

/// The file at `path` or, if there is none, the bundled example of that name.
/// `from` is the folder of the session file that asks for it, if one does.
pub fn read_session(path: &Path, from: Option<&Path>) -> Result<SessionFile> {
    let name = path.display().to_string();
    let beside = from.map(|folder| folder.join(path));
    let Some(found) =
        beside.as_deref().into_iter().chain([path]).find(|path| path.symlink_metadata().is_ok())
    else {
        return SessionFile::example(&name).map_err(anyhow::Error::msg);
    };
    if from.is_some() {
        ensure_regular(found)?;
    }
    Ok(SessionFile {
        folder: found.parent().unwrap_or(Path::new("")).to_path_buf(),
        path: found.canonicalize().ok(),
        ..SessionFile::of(&name, &read_text(found, MAX_FILE)?)
    })
}

/// `~/notes.nom`, or on Windows `~\notes.nom`, with the home folder for `~`, as a shell would have it.
pub fn with_home(path: &str) -> PathBuf {
    path.strip_prefix('~')
        .and_then(|rest| rest.strip_prefix(std::path::is_separator))
        .zip(std::env::home_dir())
        .map_or_else(|| path.into(), |(rest, home)| home.join(rest))
}

/// The absolute path of the file that writing to `path` would make or replace, through any links.
pub fn destination(path: &Path) -> Result<PathBuf> {
    if let Ok(existing) = path.canonicalize() {
        ensure_regular(path)?;
        return Ok(existing);
    }
    // A link to a file that is not there yet is followed, as a shell's `>` would follow it.
    let target = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let chain: Vec<PathBuf> =
        std::iter::successors(Some(path.to_path_buf()), target).take(MAX_LINKS + 1).collect();
    ensure!(chain.len() <= MAX_LINKS, "`{}` is a loop of symbolic links.", path.display());
    let path = chain.last().map_or(path, PathBuf::as_path);
    let is_folder = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    let name = path
        .file_name()
        .filter(|_| !is_folder)
        .with_context(|| format!("`{}` is not the name of a file.", path.display()))?;
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    Ok(folder
        .canonicalize()
        .with_context(|| format!("The folder `{}` cannot be found", folder.display()))?
        .join(name))
}

/// Whether `destination` is below the current folder, and not hidden: tools run what hidden files say.
pub fn is_below_here(destination: &Path) -> bool {
    let here = std::env::current_dir().and_then(|here| here.canonicalize());
    let is_plain = |part: Component| !part.as_os_str().as_encoded_bytes().starts_with(b".");
    here.is_ok_and(|here| {
        destination.strip_prefix(here).is_ok_and(|below| below.components().all(is_plain))
    })
}

/// Writes a new file beside `destination`, and then gives it that name.
pub fn write_atomically(destination: &Path, bytes: &[u8], replace: bool) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    // The mode of an ordinary new file, which the umask then narrows.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let folder = destination.parent().unwrap_or(Path::new("."));
    let mut file = builder.prefix(".nomstep").tempfile_in(folder)?;
    if let Ok(old) = fs::metadata(destination) {
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    let persisted =
        if replace { file.persist(destination) } else { file.persist_noclobber(destination) };
    persisted.map_err(|error| error.error)?;
    // The new name survives a power cut only once its folder is synced. Not every system can do
    // that, and the file is in place either way.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
