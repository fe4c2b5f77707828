//! The manual is true: its transcripts are what the REPL shows, and its examples run.

use crate::support::{Home, PV27, assert_has, project_files, result};
use crate::terminal::spawn;
use itertools::Itertools;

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
        let page = std::fs::read_to_string(&path).unwrap();
        for block in page.split("```nomstep\n").skip(1) {
            let written = block.split("\n```").next().unwrap();
            let shown = transcript(written.lines().filter_map(typed));
            assert!(written == shown, "in {path:?} the REPL shows:\n{shown}");
            checked += 1;
        }
    }
    assert!(checked >= 3);
}

#[test]
fn every_command_is_in_the_reference_and_its_example_runs() {
    let page = include_str!("../../docs/commands.md").replace("\\|", "|");
    let help = |topic: &str| result(&format!("help {topic}"))["text"].as_str().unwrap().to_string();
    let listing = help("");
    let groups = listing.lines().filter_map(|line| line.split_once("  "));
    let names = groups.flat_map(|(_, names)| names.split_whitespace()).collect_vec();
    assert!(names.len() > 40, "{listing}");
    for name in names {
        let text = help(name);
        assert_has(&page, &format!("`{}`", text.lines().next().unwrap()));
        let example = text.lines().filter_map(|line| line.strip_prefix("  ")).join("\n");
        assert_has(&example, name);
        Home::new().pipe(&[], example).exits(0);
    }
}

/// `INSTA_UPDATE=always` redraws it, as it does the snapshots.
#[test]
fn the_picture_in_the_readme_is_what_the_terminal_shows() {
    let screen = Home::new().screen(90, &["--color", "always"], &format!("{PV27}\nrun\ntree"));
    // The bright half of the palette reads better on black.
    let mut palette = anstyle_svg::VGA;
    palette.0.copy_within(9.., 1);
    palette.0[4] = palette.0[14];
    let drawn = anstyle_svg::Term::new().palette(palette).render_svg(screen.trim_end());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/derivation.svg");
    if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        std::fs::write(path, &drawn).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == drawn, "the terminal shows:\n{screen}");
}
