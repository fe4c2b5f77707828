//! `nomstep check`: replays submissions under limits, and reports on each.

use super::cli::{Check, Format};
use super::output::Output;
use super::watch::Watcher;
use super::{INTERRUPTED, REFUSED, WRONG_CALL, files};
use crate::halt::{self, Halt};
use crate::render::report::FileReport;
use crate::teach::submission::{self, Question, Submission};
use anyhow::{Result, bail, ensure};
use std::path::Path;

use std::time::Duration;

const MAX_SUBMISSION: u64 = 4 << 20;

fn replay(text: &str, watcher: &Watcher, allowed: Option<Duration>) -> Submission {
    watcher.begin();
    watcher.set_deadline(allowed);
    let submission = submission::replay(text, &|| {
        watcher.was_interrupted().then_some(Halt::Interrupted).or_else(|| watcher.out_of_time())
    });
    watcher.set_deadline(None);
    submission
}

fn read_sheet(path: &Path, watcher: &Watcher) -> Result<Vec<Question>> {
    let file = files::read_session(path, None)?;
    let sheet = replay(&file.text, watcher, None);
    if let Some(fault) = sheet.faults.first() {
        bail!("{}:{}: {}", file.name, fault.line, fault.message);
    }
    ensure!(!sheet.work.is_empty(), "The sheet `{}` opens no problem.", file.name);
    Ok(sheet.work.into_iter().map(|work| work.question).collect())
}

pub fn run(options: &Check, output: &mut Output, watcher: &Watcher) -> Result<u8> {
    let sheet = options.sheet.as_deref().map(|path| read_sheet(path, watcher)).transpose()?;

    for (i, path) in options.files.iter().enumerate() {
        // A link could make the report quote a file that is not the student's.
        let text = match path.is_symlink() {
            true => Err(anyhow::anyhow!(
                "`{}` is a symbolic link, which `check` does not follow.",
                path.display()
            )),
            false => {
                files::ensure_regular(path).and_then(|()| files::read_text(path, MAX_SUBMISSION))
            }
        };
        let fault = if text.is_ok() { REFUSED } else { WRONG_CALL };
        let submission =
            text.map(|text| replay(&text, watcher, Some(Duration::from_secs(options.timeout))));
        if watcher.end() {
            return Ok(INTERRUPTED);
        }
        // The submission may have used up the allowance of memory, and the report needs a little.
        watcher.begin();
        let name = path.display().to_string();
        let report = halt::catch(|| {
            FileReport::new(
                &name,
                submission.map_err(|error| format!("{error:#}")),
                sheet.as_deref(),
            )
        });
        let report =
            report.unwrap_or_else(|halt| FileReport::new(&name, Err(halt.to_string()), None));
        output.earn(if report.ok { 0 } else { fault });
        match options.format {
            _ if output.json => output.raw(report.json().as_bytes()),
            format if options.csv || format == Format::Csv => {
                output.raw(report.csv(i == 0).as_bytes())
            }
            _ => output.blocks(&report.blocks()),
        }
    }
    Ok(output.status.get())
}
