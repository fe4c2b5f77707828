//! The command line.

use clap::{
    Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint,
};
use itertools::Itertools;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  nomstep                                       Start the REPL, then type `tutorial`
  nomstep explore                               Step with Enter, beside its tree
  nomstep replay pv27                           Play a bundled session a step at a time
  nomstep -e 'unify [a]X = [b]Y' -e solve       Solve one problem
  nomstep --json homework.nom                   Run a session, with one JSON object a command
  nomstep check --sheet sheet.nom handed-in/*   Mark submissions against a sheet

Exit status: 0 if all went well, 1 if a command was refused or an `expect` failed,
2 for a wrong call or an unreadable file.";

/// Step the rules of nominal unification by hand
#[derive(Parser)]
#[command(name = "nomstep", version, after_help = EXAMPLES, disable_help_subcommand = true)]
pub struct Cli {
    #[command(subcommand)]
    pub mode: Option<Mode>,
    /// Session files to run, or the names of bundled examples
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Run a command; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "COMMAND", allow_hyphen_values = true)]
    commands: Vec<String>,
    /// Stay in the REPL after the files and commands
    #[arg(short, long, global = true)]
    pub interactive: bool,
    /// Print one JSON object for each command
    #[arg(long, global = true)]
    pub json: bool,
    /// Go on after a refused command
    #[arg(long, global = true)]
    pub keep_going: bool,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub ascii: bool,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// Restore the last session from its journal
    #[arg(long)]
    pub resume: bool,
    /// Let `save` and `export` in a session file replace files below the current folder
    #[arg(long)]
    pub force: bool,
}

#[derive(Subcommand)]
pub enum Mode {
    /// Play a session a command at a time, showing its comments
    Replay {
        /// A session file, or the name of a bundled example
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Step a derivation on one screen, beside its tree
    Explore {
        /// A session file to run first, or the name of a bundled example
        #[arg(value_hint = ValueHint::FilePath)]
        file: Option<PathBuf>,
    },
    /// Replay submissions and report on each
    Check(Check),
    /// Check sheets and lessons: what each problem asks, its answer, and anything suspect
    Lint {
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
    },
    /// Print a sheet as a LaTeX handout
    Handout {
        #[arg(value_hint = ValueHint::FilePath)]
        sheet: PathBuf,
        /// Add a model answer to each problem
        #[arg(long)]
        solutions: bool,
        /// Whose exercises to print
        #[arg(long, value_name = "NAME")]
        student: Option<String>,
        /// Write it to this file, in UTF-8
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Check {
    /// A session that opens the problems that were set
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub sheet: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    pub format: Format,
    /// Short for `--format csv`
    #[arg(long, conflicts_with = "format")]
    pub csv: bool,
    /// The seconds that one submission may take
    #[arg(long, value_name = "SECONDS", default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    pub timeout: u64,
    /// Give one row for each student, with the points for each problem
    #[arg(long, requires = "sheet")]
    pub scores: bool,
    /// Show the spread of totals, and for each problem the commonest mistakes
    #[arg(long, requires = "sheet", conflicts_with_all = ["csv", "scores"])]
    pub summary: bool,
    /// Print Moodle's worksheet or Canvas's export with the grades filled in
    #[arg(long, value_name = "FILE", requires = "sheet", conflicts_with_all = ["csv", "format", "scores"], value_hint = ValueHint::FilePath)]
    pub gradebook: Option<PathBuf>,
    /// The gradebook's column for the grades, if it cannot be told
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    pub column: Option<String>,
    /// Also write each student a feedback file, in this folder or .zip
    #[arg(long, value_name = "PATH", requires = "sheet", value_hint = ValueHint::AnyPath)]
    pub feedback: Option<PathBuf>,
    /// Also write Gradescope's results for one student
    #[arg(long, value_name = "FILE", requires = "sheet", value_hint = ValueHint::FilePath)]
    pub gradescope: Option<PathBuf>,
    /// Write the report or the filled gradebook to this file, and not to the screen
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Take all the files as this student's
    #[arg(long, value_name = "NAME")]
    pub student: Option<String>,
    /// The submissions: a file or a folder for each student, or one folder or .zip of those
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
}

pub enum Input {
    File(PathBuf),
    Commands(String),
}

impl Cli {
    /// The arguments, and the files and commands among them in the order given. Exits on a wrong call.
    pub fn read() -> (Self, Vec<Input>) {
        let matches = Self::command().get_matches_from(wild::args_os());
        let mut cli = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if matches!(
            cli.mode,
            Some(
                Mode::Check(_)
                    | Mode::Lint { .. }
                    | Mode::Handout { .. }
                    | Mode::Completions { .. }
            )
        ) && !(cli.files.is_empty() && cli.commands.is_empty())
        {
            Self::command()
                .error(
                    clap::error::ErrorKind::ArgumentConflict,
                    "files and -e cannot come before this subcommand",
                )
                .exit();
        }
        let places = |name| matches.indices_of(name).into_iter().flatten();
        let files = places("files").zip(cli.files.drain(..).map(Input::File));
        let commands = places("commands").zip(cli.commands.drain(..).map(Input::Commands));
        let inputs = files
            .chain(commands)
            .sorted_by_key(|(place, _)| *place)
            .map(|(_, input)| input)
            .collect();
        (cli, inputs)
    }

    pub fn completions(shell: clap_complete::Shell) -> Vec<u8> {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Self::command(), "nomstep", &mut script);
        script
    }
}
