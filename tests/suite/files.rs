//! Nothing is overwritten by surprise, and a file from someone else is safe to run.

use crate::support::{Home, assert_has};

#[test]
fn save_replaces_only_its_own_files_unless_forced() {
    let home = Home::new();
    home.write("my notes.nom", "precious");
    assert_has(
        &home.pipe(&[], "save my notes.nom\n").exits(1).err,
        "`save \"my notes.nom\" force`",
    );
    assert_eq!(home.read("my notes.nom"), "precious");
    home.pipe(&[], "save my notes.nom force\nunify X = a\nsave \"my notes.nom\"\n").exits(0);
    assert_eq!(home.read("my notes.nom"), "% nomstep session 1\nunify X = a\n");
}

#[test]
fn a_failed_save_leaves_the_old_file_whole() {
    let home = Home::new();
    home.write("old.nom", "precious");
    let mut permissions = home.path("old.nom").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(home.path("old.nom"), permissions).unwrap();
    assert_has(&home.pipe(&[], "save old.nom force\n").exits(1).err, "was not written");
    assert_eq!(home.read("old.nom"), "precious");
    assert_eq!(home.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn a_session_file_writes_only_below_the_current_folder() {
    let home = Home::new();
    let outside = home.path("../outside");
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut targets = vec!["../outside", outside.to_str().unwrap(), "~/outside", ".profile"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("..", home.path("link")).unwrap();
        targets.push("link/outside");
    }
    for target in targets {
        for command in ["save", "export dot"] {
            home.write("theirs.nom", format!("unify X = a\n{command} {target} force\n"));
            for args in [&["--force", "theirs.nom"][..], &["-e", "load theirs.nom"]] {
                assert_has(&home.run(args).exits(1).err, "only below the current folder");
            }
        }
    }
    assert!(!outside.exists() && !home.path(".profile").exists());
}

#[test]
fn a_session_file_replaces_a_file_only_if_the_command_line_allows_it() {
    let home = Home::new();
    home.write("theirs.nom", "unify X = a\nsave mine.nom force\n").write("mine.nom", "precious");
    assert_has(&home.run(&["theirs.nom"]).exits(1).err, "--force");
    assert_eq!(home.read("mine.nom"), "precious");
    home.run(&["--force", "theirs.nom"]).exits(0);
    assert_has(&home.read("mine.nom"), "unify X = a");
}

#[test]
fn replay_skips_what_would_write() {
    let home = Home::new();
    home.write("inner.nom", "export html out.html\n");
    home.write("theirs.nom", "unify X = a\nsave out.nom\nload inner.nom\n");
    assert_has(&home.run(&["replay", "theirs.nom"]).exits(0).out, "Skipped");
    assert_eq!(home.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let home = Home::new();
    let noise = "\x1b]0;title\x07\u{9b}2J\u{202e}\x08";
    let lines = ["% Title ", "unify X = a % ", "help ", "apply ", "load ", "unify X = ", ""];
    home.write("theirs.nom", lines.map(|line| format!("{line}{noise}\n")).concat());
    for args in [&["--keep-going"][..], &["--keep-going", "--json"], &["replay"], &["check"]] {
        let ran = home.run(&[args, &["theirs.nom"]].concat()).exits(1);
        let is_noise = |c: char| c == '\u{202e}' || (c.is_control() && c != '\n');
        assert!(!(ran.out + &ran.err).contains(is_noise), "{args:?}");
    }
}
