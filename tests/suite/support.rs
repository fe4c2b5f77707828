//! Ways to run nomstep.

use nomstep::Session;
use serde_json::Value;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PV27: &str = "unify [a]<f(Z), [b](X * Y)> = [b]<f(Z), [a](a * X)>";
pub const STICKEL: &str = "ac +\nunify X + X + Y + a + b + c = b + b + b + c + Z";

/// A session in which `commands` have been run.
#[track_caller]
pub fn after(commands: &str) -> Session {
    let mut session = Session::new();
    ask(&mut session, commands);
    session
}

/// The JSON of the last of `commands`.
#[track_caller]
pub fn ask(session: &mut Session, commands: &str) -> Value {
    match session.run(commands) {
        Ok(output) => serde_json::from_str(&output.json()).unwrap(),
        Err(error) => panic!("line {} of {commands:.300} is refused: {error}", error.line()),
    }
}

#[track_caller]
pub fn result(commands: &str) -> Value {
    ask(&mut Session::new(), commands)
}

#[track_caller]
pub fn refusal(commands: &str) -> String {
    Session::new().run(commands).map(drop).expect_err("it is refused").to_string()
}

/// Whether the last of `commands` is refused as wrong work, and not for how it is written.
pub fn is_wrong_work(commands: &str) -> bool {
    Home::new().pipe(&["--json"], commands).last()["error"]["mistakes"].is_array()
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text:.3000}");
}

/// `item(1)`, …, `item(n)`, with `separator` between them.
pub fn series(n: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (1..=n).map(item).collect::<Vec<_>>().join(separator)
}

/// The files in a folder of the project that end in `.extension`, in order.
pub fn project_files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no such file");
    paths
}

/// A home of its own for the program: an empty current folder, and an empty state folder.
pub struct Home(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Home {
    pub fn new() -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(home.path("")).unwrap();
        home
    }

    /// A path from the current folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    pub fn state(&self) -> PathBuf {
        self.0.path().join("state")
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nomstep"));
        command.args(args).current_dir(self.path(""));
        command.env_remove("NO_COLOR").env_remove("COLUMNS");
        command.env("LC_ALL", "C.UTF-8").env("TERM", "xterm").env("HOME", self.0.path());
        command.env("XDG_STATE_HOME", self.state()).env("APPDATA", self.state());
        command
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        self.pipe(args, "")
    }

    pub fn pipe(&self, args: &[&str], input: impl Into<Vec<u8>>) -> Ran {
        Ran::of(self.command(args), input)
    }

    /// What a file of `commands` puts on a screen of some `columns`, errors included.
    pub fn screen(&self, columns: usize, args: &[&str], commands: &str) -> String {
        self.write("sheet.nom", commands);
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut child = (self.command(args).args(["--keep-going", "sheet.nom"]))
            .env("COLUMNS", columns.to_string())
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        assert!(matches!(child.wait().unwrap().code(), Some(0 | 1)), "{text}");
        text
    }
}

impl Ran {
    pub fn of(command: Command, input: impl Into<Vec<u8>>) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Self { status: output.status.code().expect("no signal ends it"), out, err }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{:.2000}\n{:.2000}", self.out, self.err);
        self
    }

    pub fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn last(&self) -> Value {
        self.objects().pop().expect("there is an object")
    }
}
