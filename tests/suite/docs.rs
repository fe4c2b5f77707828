//! The manual is true: its transcripts are what the REPL shows, and its examples run.

use crate::explorer::Explorer;
use crate::support::{Home, PV27, assert_has, project_files, result};
use crate::terminal::spawn;
use itertools::Itertools;
use std::path::{Path, PathBuf};

/// Asserts that the file at `path` holds `text`. `INSTA_UPDATE=always` rewrites it, as it does the snapshots.
#[track_caller]
pub fn assert_file(path: &Path, text: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        std::fs::write(path, text).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap();
    let differing = written.lines().zip(text.lines()).find(|(one, other)| one != other);
    assert!(written == text, "{path:?} is out of date: {differing:#?}");
}

/// What follows the prompt, if `line` starts with one.
fn typed(line: &str) -> Option<&str> {
    line.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("> ")
}

/// `commands` as they look when typed into a new REPL, 80 columns wide and without colour.
fn transcript<'a>(commands: impl Iterator<Item = &'a str>) -> String {
    let home = Home::new();
    let mut repl = spawn(&home, &[], &[("TERM", "dumb")]);
    let prompt = r"\n\d*> $";
    let mut text = repl.exp_regex(prompt).unwrap().1;
    for command in commands {
        repl.send_line(command).unwrap();
        let (reply, next) = repl.exp_regex(prompt).unwrap();
        text += &format!("{command}\n{reply}{next}");
    }
    // The driver takes each byte for a character.
    let bytes = text.chars().map(|c| c as u8).filter(|byte| *byte != b'\r').collect();
    let text = String::from_utf8(bytes).unwrap();
    text[..text.rfind('\n').unwrap()].trim().to_string()
}

#[test]
fn every_transcript_is_what_the_repl_shows() {
    let mut checked = 0;
    for path in [project_files("", "md"), project_files("docs", "md")].concat() {
        let mut page = std::fs::read_to_string(&path).unwrap();
        for block in page.clone().split("```nomstep\n").skip(1) {
            let written = block.split("\n```").next().unwrap();
            page = page.replacen(written, &transcript(written.lines().filter_map(typed)), 1);
            checked += 1;
        }
        if !path.ends_with("commands.md") {
            assert_file(&path, &page);
        }
    }
    assert!(checked >= 3);
}

#[test]
fn every_command_is_in_the_reference_and_its_example_runs() {
    let help = |topic: &str| result(&format!("help {topic}"))["text"].as_str().unwrap().to_string();
    let mut reference = String::new();
    for (group, names) in help("")
        .lines()
        .skip_while(|line| !line.is_empty())
        .filter_map(|line| line.split_once("  "))
    {
        reference += &format!("### {group}\n\n| Command | What it does |\n| --- | --- |\n");
        for name in names.split_whitespace() {
            let text = help(name);
            let (usage, does) = text.lines().next_tuple().unwrap();
            reference +=
                &format!("| `{}` | {} |\n", usage.replace('|', "\\|"), does.replace('|', "\\|"));
            let example = text.lines().filter_map(|line| line.strip_prefix("  ")).join("\n");
            assert_has(&example, name);
            Home::new().pipe(&[], example).exits(0);
        }
        reference += "\n";
    }
    assert!(reference.lines().count() > 60);
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/commands.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let (start, end) = (page.find("### ").unwrap(), page.find("## Settings").unwrap());
    assert_file(&path, &format!("{}{reference}{}", &page[..start], &page[end..]));
}

#[test]
fn the_picture_of_the_explorer_is_what_the_terminal_shows() {
    let home = Home::new();
    let mut explorer =
        Explorer::start(&home, (100, 24), &format!("-e '{PV27}' -e 'step 12' -e next explore"));
    let screen = explorer.press(&["\r"]).coloured();
    // The bright half of the palette reads better on black.
    let mut palette = anstyle_svg::VGA;
    palette.0.copy_within(9.., 1);
    palette.0[4] = palette.0[14];
    let drawn = anstyle_svg::Term::new().palette(palette).render_svg(screen.trim_end());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/explorer.svg");
    assert_file(path.as_ref(), &drawn);
}

#[test]
fn every_link_leads_somewhere() {
    let readme = Path::new(env!("CARGO_MANIFEST_DIR")).join("README.md");
    for page in project_files("docs", "md").into_iter().chain([readme]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split('`').step_by(2).join("");
        for (link, _) in prose.split("](").skip(1).filter_map(|rest| rest.split_once(')')) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                let text =
                    std::fs::read_to_string(&target).unwrap().to_lowercase().replace(' ', "-");
                text.lines().any(|line| line.ends_with(&format!("#-{anchor}")))
            };
            assert!(target.exists() && (anchor.is_empty() || has_heading()), "{link} in {page:?}");
        }
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// The first name of each path that follows `prefix` in a source file, outside its tests. That is
/// `a` and `c` in `{a::{b, d}, c}`.
fn named_after(prefix: &str, file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let name = |rest: &str| -> String {
        rest.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
    };
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        names.push(name(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            if depth <= 0 {
                break;
            }
            if depth == 1 && "{,".contains(c) {
                names.push(name(&rest[at + 1..]));
            }
        }
    }
    names
}

/// The files of its own top-level module that `file` names in a path.
fn imports(file: &Path, module: &Path) -> Vec<PathBuf> {
    let in_module = format!("crate::{}::", module.file_name().unwrap().to_str().unwrap());
    let is_folder = file.ends_with("mod.rs");
    let parent = file.ancestors().nth(if is_folder { 2 } else { 1 }).unwrap();
    let mut files = Vec::new();
    for (prefix, folder) in [("super::", parent), (&in_module, module)] {
        for name in named_after(prefix, file) {
            files.push(folder.join(format!("{name}.rs")));
            let inside = named_after(&format!("{prefix}{name}::"), file);
            files.extend(inside.iter().map(|inner| folder.join(format!("{name}/{inner}.rs"))));
        }
    }
    files.retain(|other| other.is_file() && other != file);
    files
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut left = std::collections::BTreeMap::new();
    for file in sources(&src) {
        let module = src.join(file.strip_prefix(&src).unwrap().iter().next().unwrap());
        left.insert(file.clone(), imports(&file, &module));
    }
    assert!(left.values().map(Vec::len).sum::<usize>() > 200);
    // Take away each file that imports none of those left. Only circles can resist that.
    while let Some(free) =
        left.keys().find(|file| left[*file].iter().all(|used| !left.contains_key(used)))
    {
        left.remove(&free.clone());
    }
    assert!(left.is_empty(), "these are in a circle, or import one: {:#?}", left.keys());
}

#[test]
fn a_module_uses_no_higher_floor() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let (mut floors, mut floor) = (std::collections::BTreeMap::new(), 0);
    for row in page.lines().skip_while(|line| !line.starts_with("| Floor")).skip(2) {
        let [_, number, modules, ..] = row.split('|').collect::<Vec<_>>()[..] else { break };
        floor = number.trim().parse().unwrap_or(floor);
        for module in modules.split(',') {
            floors.insert(module.trim().trim_end_matches('/').trim_end_matches(".rs"), floor);
        }
    }
    for file in sources(&root.join("src")) {
        let module = file.strip_prefix(root.join("src")).unwrap().iter().next().unwrap();
        let module = module.to_str().unwrap().trim_end_matches(".rs");
        if ["lib", "main", "build", "fuzzing", "properties"].contains(&module)
            || file.ends_with("tests.rs")
        {
            continue;
        }
        for used in named_after("crate::", &file) {
            let is_lower = floors.get(used.as_str()).is_none_or(|own| *own <= floors[module]);
            assert!(is_lower, "{} uses {used}", file.display());
        }
    }
}
