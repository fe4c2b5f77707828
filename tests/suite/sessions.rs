//! The files under sessions/, and `save`, `load` and `replay`.

use crate::support::{Home, PV27, after, ask, assert_has, project_files};

#[test]
fn every_session_runs_and_saves_as_the_same_tree() {
    for path in
        [project_files("sessions", "nom"), project_files("sessions/earlier/tutorial", "nom")]
            .concat()
    {
        let (home, name) = (Home::new(), path.to_str().unwrap());
        let tree = |file| home.run(&["--json", file, "--keep-going", "-e", "tree all"]).last();
        home.run(&[name, "-e", "save copy.nom"]).exits(0);
        home.run(&["copy.nom", "-e", "save again.nom"]).exits(0);
        assert_eq!(tree("copy.nom"), tree(name), "{name}");
        assert_eq!(home.read("again.nom"), home.read("copy.nom"));

        let (text, saved) = (std::fs::read_to_string(&path).unwrap(), home.read("copy.nom"));
        text.lines().filter(|line| line.starts_with('%')).for_each(|line| assert_has(&saved, line));
    }
}

#[test]
fn every_example_states_what_it_expects_and_is_built_in() {
    for path in project_files("sessions", "nom") {
        assert_has(&std::fs::read_to_string(&path).unwrap(), "\nexpect ");
        Home::new().run(&["replay", path.file_stem().unwrap().to_str().unwrap()]).exits(0);
    }
}

#[test]
fn a_session_is_saved_in_plain_notation_with_each_move_in_full() {
    let session = after("% a note\nUNIFY a.⟨X₁, b⟩ ≈? b.Y % why\napply [ab]\napply 1");
    assert_eq!(
        session.saved(),
        "% nomstep session 1\n% a note\nunify [a]<X1, b> = [b]Y  % why\napply ab 1\napply inst 1 \
         right\n"
    );
}

#[test]
fn made_problems_are_saved_as_the_problems_they_opened() {
    for command in ["random", "exercise 5", "exercise 8"] {
        let mut session = after(command);
        let saved = session.saved();
        assert!(!saved.contains("random") && !saved.contains("exercise"), "{saved}");
        assert_eq!(ask(&mut after(&saved), "run\ntree"), ask(&mut session, "run\ntree"));
    }
}

#[test]
fn a_load_that_fails_changes_nothing_and_names_the_place() {
    let home = Home::new();
    home.write("bad.nom", "unify f(X) = f(a)\n\napply ab\n");
    let ran = home.pipe(&["--json", "--keep-going"], "unify X = b\nload bad.nom\nshow\n").exits(1);
    let [opened, refused, shown] = &ran.objects()[..] else { panic!("{}", ran.out) };
    assert_eq!(
        (&refused["error"]["file"], &refused["error"]["line"]),
        (&"bad.nom".into(), &3.into())
    );
    assert_eq!(shown["node"], opened["node"]);
}

#[test]
fn a_saved_session_means_the_same_after_other_declarations() {
    let home = Home::new();
    home.pipe(&[], format!("{PV27}\nrun\nsave pv.nom\n")).exits(0);
    let ran = home.pipe(&["--json"], "free *\nuse upg\nload pv.nom\nanswers\n").exits(0);
    assert_eq!(ran.last()["count"], 2);
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let home = Home::new();
    home.write("new.nom", "% nomstep session 4\nunify X = a\n");
    for args in [&["new.nom"][..], &["replay", "new.nom"], &["-e", "load new.nom"]] {
        assert_has(&home.run(args).exits(1).err, "format version 4");
    }
}

#[test]
fn what_is_saved_loads_again() {
    let home = Home::new();
    home.write("sheet.nom", "% A twice-encoded quote: â€\u{9d}\nunify X = a\n");
    for (n, (before, work)) in [
        ("", "help <\nunify X = a\nstep"),
        ("", "sheet sheet.nom\nproblem 1\nstep"),
        ("set reveal off", "unify X = a\nmoves\nstep"),
    ]
    .into_iter()
    .enumerate()
    {
        home.pipe(&[], format!("{work}\nsave {n}.nom\n")).exits(0);
        let loaded = home.pipe(&["--json"], format!("{before}\nload {n}.nom\nshow\n")).exits(0);
        assert_eq!(loaded.last()["node"]["status"], "success", "{work}");
    }
}

#[test]
fn saving_over_a_file_loses_nothing_that_was_not_loaded() {
    let (home, text) = (Home::new(), "unify X = a\nquit\nunify Y = precious\n");
    home.write("my notes.nom", text);
    let ran = home.pipe(&[], "load my notes.nom\nsave my notes.nom\n").exits(1);
    assert_has(&ran.err, "`save \"my notes.nom\" force`");
    assert_eq!(home.read("my notes.nom"), text);
}

#[test]
fn looking_something_up_is_saved_only_from_a_file() {
    let home = Home::new();
    home.write("lecture.nom", "rules ab\n");
    home.pipe(&[], "help\nrules  % which?\nexamples\nunify X = a\nload lecture.nom\nsave f")
        .exits(0);
    assert_eq!(home.read("f"), "% nomstep session 1\n% which?\nunify X = a\nrules ab\n");
}
