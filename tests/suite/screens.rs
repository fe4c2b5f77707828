//! What the student sees. Read a snapshot against the rules before you accept it.

use crate::support::{Home, PV27, STICKEL, project_files};
use insta::assert_snapshot;
use unicode_width::UnicodeWidthStr;

fn screen(commands: &str) -> String {
    Home::new().screen(80, &[], commands)
}

#[test]
fn stepping() {
    let commands =
        "apply ab\napply #pair 2\nwhy #pair 2\nstep 5\nmoves\nhint\ntree\nrun\ntree\nanswers";
    assert_snapshot!(screen(&format!("{PV27}\n{commands}")));
}

#[test]
fn alternatives_and_doom() {
    assert_snapshot!(screen(
        "unify X = Y, f(a, Z) = f(b, c)\napply 1\nup\napply app\napply pair\ntree all\nrun\ntree \
         full"
    ));
}

#[test]
fn ascii_on_a_narrow_screen() {
    assert_snapshot!(Home::new().screen(40, &["--ascii"], &format!("{PV27}\nstep\nrun\ntree")));
}

#[test]
fn colour() {
    let commands = "match X * a = Y * b\napply C\nstep\ntree";
    assert_snapshot!(Home::new().screen(80, &["--color", "always"], commands).replace('\x1b', "␛"));
}

#[test]
fn judgements_and_trace() {
    assert_snapshot!(screen(
        "prove a # X, b # X |- [a]f(a, X) = [b]f(b, X)\nprove [a]X = [b]X\nunify [a]X = \
         [b]Y\nverify {X/a, Y/b}\nverify {X/a, Y/a}\ntrace\nunify (a b).X * a = a * b\ntrace"
    ));
}

#[test]
fn ac_and_fixed_points() {
    assert_snapshot!(screen(&format!(
        "{STICKEL}\ndioph\nsolve\nreset\ncomm *\ncycles (a b c d)(e g h)\nunify (a b).X = \
         X\nsolutions 4\nsolution 2"
    )));
}

#[test]
fn refused_moves() {
    assert_snapshot!(screen(
        "step\nunify X = f(X), a = Y, f(a) = g(a), [a]b = [a]b, a # a protect Y\napply inst \
         1\napply inst 2\napply app 3\napply ab 4\napply #atom 5\napply 9\napply\napply \
         ints\napply susp\napply aa 4 left\ngoto 7\nup\nredo\nexpect solvable"
    ));
}

#[test]
fn bad_input() {
    assert_snapshot!(screen(
        "unfiy X = a\nunify\nunify X\nunify f(a = b\n\nunify f(a]) = b\nunify [X]a = b\nunify X # \
         a\nunify f(f) = X\nunify (a a).X = Y\nunify X(a) = b\nunify X = a protect a\nunify X = \
         $\nunify [a]s * t = X\nunify *(a) = X\nset colour red\nstep many\nexport pdf a.pdf\nload \
         pv72"
    ));
}

#[test]
fn every_example_fits_every_width_and_is_ascii_when_asked() {
    let home = Home::new();
    for path in project_files("sessions", "nom") {
        let commands = std::fs::read_to_string(&path).unwrap() + "\ntree full\nrules\nhelp\nset\n";
        for (columns, args) in [(40, &[][..]), (61, &["--ascii"]), (200, &[])] {
            for line in home.screen(columns, args, &commands).lines() {
                assert!(line.width() <= columns, "{path:?} at {columns} columns: {line}");
                // A session's own symbols are never respelled.
                assert!(args.is_empty() || line.replace('⊕', "").is_ascii(), "{path:?}: {line}");
            }
        }
    }
}
