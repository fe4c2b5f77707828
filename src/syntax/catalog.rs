//! The one table of commands: for each its name, its parser, its help and what completes it.
//! docs/commands.md is held to this table by a test.

use super::arguments as read;
use super::build::Reader;
use super::command::{Command, Query, Request};
use super::fault::Res;
use super::file_arguments as file;
use super::{logic, rewriting};
use crate::term::{Kind, Theory};

pub use super::options::SETTINGS;

/// Reads the arguments of one command.
type Parser = for<'a> fn(&Reader, &'a str) -> Res<'a, Command>;

pub struct Spec {
    pub name: &'static str,
    pub group: &'static str,
    pub usage: &'static str,
    pub does: &'static str,
    /// Commands that work in a new session.
    pub example: &'static [&'static str],
    pub takes: Takes,
    pub(super) parser: Parser,
}

/// What follows the name of a command. It decides how that is read, and what Tab offers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// Numbers, names and these words.
    Words(&'static [&'static str]),
    Terms,
    /// Terms that speak of the open problem, and are read under its declarations.
    TermsOfProblem,
    /// A legal move.
    Move,
    /// A legal move, and then terms that speak of the open problem.
    Claim,
    /// Any rule.
    Rule,
    Topic,
    Setting,
    /// The name of a file, after one of these words if there are any. It is read as it was typed.
    File(&'static [&'static str]),
    /// The name of a file or of a bundled example.
    Session,
}

impl Spec {
    pub fn names_a_file(&self) -> bool {
        matches!(self.takes, Takes::File(_) | Takes::Session)
    }

    pub fn holds_terms(&self) -> bool {
        matches!(self.takes, Takes::Terms | Takes::TermsOfProblem | Takes::Claim)
    }

    pub fn opens(&self) -> bool {
        ["unify", "match", "equal", "derive", "enumerate", "random", "sat", "rewrite", "query"]
            .contains(&self.name)
    }
}

pub fn find(name: &str) -> Option<&'static Spec> {
    COMMANDS.iter().find(|spec| spec.name.eq_ignore_ascii_case(name))
}

/// The command that `text` begins with, whether or not the rest can be read.
pub fn named_in(text: &str) -> Option<&'static Spec> {
    let start = text.trim_start_matches(|c: char| !c.is_alphanumeric());
    find(start.split(|c: char| !c.is_alphanumeric()).next()?)
}

const PROBLEM: &str = "unify [a]f(X, a) = [b]f(c, b)";
const BRANCHING: &str = "unify X * Y = a * b";
const FIXPOINT: &str = "unify (a b).X = X";
const ETA: &str = "rule eta: a # X |- lam([a]app(X, var(a))) -> X";
const MEMBER: &str = "clause mem(X, X :: _)";
const BARE: Takes = Takes::Words(&[]);

macro_rules! commands {
    ($($group:literal: $({$name:literal, $usage:literal, $does:literal, [$($example:expr),*], $takes:expr, $parser:expr})*)*) => {
        pub static COMMANDS: &[Spec] = &[$($(
            Spec { name: $name, group: $group, usage: $usage, does: $does, example: &[$($example),*], takes: $takes, parser: $parser },
        )*)*];
    };
}

/// The parser of a command that has no arguments.
macro_rules! just {
    ($command:expr) => {
        |_, input| Ok((input, $command.into()))
    };
}

commands! {
    "Open a problem":
    {"unify", "unify [CONTEXT |-] CONSTRAINT, … [protect X, Y]",
        "Opens a unification problem, with the cursor at node 0. A protected variable is never instantiated.",
        ["unify a # Y |- [a]f(X, a) = [b]f(Y, b) protect Y"],
        Takes::Terms, |reader, input| read::open(reader, Kind::Unify, input)}
    {"match", "match [CONTEXT |-] CONSTRAINT, …",
        "Opens a matching problem: the variables of the right-hand sides are protected.",
        ["match f(Y, Y) = f(X, (a b).X)"],
        Takes::Terms, |reader, input| read::open(reader, Kind::Match, input)}
    {"equal", "equal [CONTEXT |-] CONSTRAINT, …",
        "Opens an equality check: all variables are protected.",
        ["equal [a](a * X) = [b](X * b)"],
        Takes::Terms, |reader, input| read::open(reader, Kind::Equal, input)}
    {"derive", "derive [CONTEXT |-] CONSTRAINT",
        "Opens a judgement, to be proved or refuted a rule at a time (PV Figs. 1–2). A move puts the premises of a rule in the place of a goal, and `proof` draws the figure so far.",
        ["derive [a]f(a, c) = [b]f(b, c)", "apply ab 1", "proof"], Takes::Terms, read::derive}
    {"enumerate", "enumerate [[CONTEXT |-] EQUATION, …|solution N]",
        "Opens fixed-point equations, to build their solutions by the Talk's rules: `Var 1`, `Func 1 g`, `Abs 1 a` and `ACFunc 1 * 2`. With no argument it starts from the success at the cursor. With `solution N` it opens the derivation of that one of the `solutions`.",
        ["enumerate (a b).X = X", "apply ACFunc 1 * 2", "run", "answers"], Takes::Terms, read::enumerate}
    {"random", "random [seed N] [size N] [OPTION N]…",
        "Opens a problem from the generator of PV §5. The options are `names` and `swaps`, and the chances in percent `variable`, `commute`, `rename` and `mutate`.",
        ["random seed 7 size 10 swaps 1"],
        Takes::Words(&["seed", "size", "names", "swaps", "variable", "commute", "rename", "mutate"]), read::random}
    {"sat", "sat (p q r) (p s t) …",
        "Opens the encoding of a positive 1-in-3-SAT instance (CU Remark 6). Its answers are read back as truth values.",
        ["sat (p q r) (p s t)", "solve"], BARE, read::sat}

    "Step":
    {"explore", "explore", "Opens the explorer: the tree, the node and its moves on one screen, where Enter makes a move. `q` comes back.",
        [BRANCHING, "explore"], BARE, just!(Request::Explore)}
    {"apply", "apply [RULE] [N] [X|left|right]",
        "Makes one move on constraint N. What you leave out is filled in when just one move fits. For `inst`, the variable X or its side says which is instantiated, by default the left. The word `apply` may be left out too: `ab 1`, `ab` or `1`.",
        [PROBLEM, "apply ab 1"], Takes::Move, read::apply}
    {"step", "step [K]",
        "Makes K default moves from the cursor, going on to the next open node after a leaf. At the prompt, Enter repeats it.",
        [PROBLEM, "step 2"], BARE, read::step}
    {"run", "run [here|all] [for K]",
        "Makes default moves until no node is open, in the whole tree or, with `here`, under the cursor. `for K` stops after K moves. In rewriting it follows the strategy from the cursor, and `all` makes every move.",
        [BRANCHING, "run"], Takes::Words(&["here", "all", "for"]), read::run}
    {"undo", "undo", "Takes back the last command that changed the tree, the problem or a declaration. Of the settings, only `set variables` counts as a declaration.",
        [PROBLEM, "step", "undo"], BARE, just!(Command::Undo)}
    {"redo", "redo", "Restores what `undo` took back.",
        [PROBLEM, "step", "undo", "redo"], BARE, just!(Command::Redo)}
    {"goto", "goto NODE", "Moves the cursor to a node. If the node is in an old alternative, that becomes the active one.",
        [BRANCHING, "apply C", "goto 2"], BARE, read::goto}
    {"up", "up", "Moves the cursor to its parent.", [PROBLEM, "step", "up"], BARE, just!(Command::Up)}
    {"next", "next", "Moves the cursor to the next open node.",
        [BRANCHING, "apply C", "next"], BARE, just!(Command::Next)}

    "Look":
    {"show", "show [NODE]", "Shows a node, with its redexes marked.",
        [PROBLEM, "step", "show 0"], BARE, read::show}
    {"moves", "moves", "Lists every legal move at the cursor.",
        ["unify X = Y, f(a) = f(a)", "moves"], BARE, just!(Query::Moves)}
    {"tree", "tree [full|all] [NODE]",
        "Draws the derivation tree: compact, with every state in `full`, or with `all` the alternatives too. A large tree folds to what is near the cursor, or near NODE.",
        [BRANCHING, "run", "tree"], Takes::Words(&["full", "all"]), read::tree}
    {"answers", "answers", "Gives one answer for each successful leaf so far, in tree order.",
        [BRANCHING, "run", "answers"], BARE, just!(Query::Answers)}
    {"dioph", "dioph [N]", "Shows the working of the AC rule on constraint N: the Diophantine equation, its basis and the admissible subsets. After `use orbit` it shows the group, its cosets, the linear systems and the rows.",
        ["ac +", "unify X + X + Y + a + b + c = b + b + b + c + Z", "dioph"], BARE, read::dioph}

    "Understand":
    {"why", "why [RULE] [N]", "Says why a constraint is stuck, or why a rule does or does not fit it.",
        ["unify X = f(X)", "why inst 1"], Takes::Rule, read::why}
    {"hint", "hint", "Says what to try next.", [PROBLEM, "hint"], BARE, just!(Command::Hint)}
    {"rules", "rules [RULE]", "Lists the rules, or shows one as an inference figure.", ["rules ab"], Takes::Rule, read::rules}
    {"help", "help [COMMAND|WORD|terms|words]", "Lists the commands, or explains one of them, a word on the screen, or the notation. `help words` lists those words.",
        ["help apply"], Takes::Topic, read::help}

    "Solve and check":
    {"solve", "solve [first N|count|minimal]",
        "Gives a complete set of answers without building the tree: all, the `first N`, their `count`, or the `minimal` set in which none subsumes another.",
        [BRANCHING, "solve"], Takes::Words(&["first", "count", "minimal"]), read::solve}
    {"solutions", "solutions [N]", "Lists the first N (default 10) solutions with no fixed-point equation left, smallest first.",
        ["comm *", FIXPOINT, "solutions 3"], BARE, read::solutions}
    {"solution", "solution N", "Shows how solution N was built, rule by rule, and a ground instance of it.",
        ["comm *", FIXPOINT, "solution 2"], BARE, read::solution}
    {"eval", "eval [CONTEXT |-] [TERM] [{X/t, …}]…", "Pushes the permutations in a term inward, applies the substitutions in turn, and lists the free atoms and the variables. With no term it composes them: in `σ τ` σ acts first, and in `σ∘τ` τ does. `eval ds(π, ρ)` gives the atoms on which two permutations differ.",
        ["eval (a b).[a]f(a, c, X) {X/b}", "eval {X/f(Y)} {Y/a}", "eval ds((a b), (a b c))"], Takes::Terms, read::eval}
    {"cycles", "cycles PERMUTATION", "Shows the cycles and order of a permutation, and its pseudo-cycles (CU §4).",
        ["cycles (a b c d)(e g h)"], BARE, read::cycles}
    {"prove", "prove [CONTEXT |-] CONSTRAINT", "Shows the proof tree of a judgement, or the premise that fails and a smallest context that makes it hold.",
        ["prove a # X, b # X |- [a]X = [b]X"], Takes::Terms, read::prove}
    {"verify", "verify [CONTEXT |-] {X/t, …} [with EQUATION, …]", "Checks a solution of the open problem, condition by condition, says whether it is most general, and marks the nodes of which it is still a solution. Fixed-point equations may follow, as `answers` prints them.",
        ["unify f(X) = f(Y)", "verify {X/a, Y/a}"], Takes::TermsOfProblem, read::verify}
    {"trace", "trace", "Shows the calls of the recursive algorithm (PV Algorithm 1, or ACM's for AC-matching) on the open problem.",
        ["unify (a b).X * a = a * b", "trace"], BARE, just!(Query::Trace)}
    {"expect", "expect solvable|unsolvable|answers N|holds|fails",
        "Fails unless it is true of the last `answers`, `solve` or `solutions`; `holds` and `fails` speak of the last `prove`, `verify` or `answer`.",
        [BRANCHING, "solve", "expect answers 2"],
        Takes::Words(&["solvable", "unsolvable", "answers", "holds", "fails"]), read::expectation}

    "Rewrite and query":
    {"rule", "rule NAME: [CONTEXT |-] L -> R", "Declares a rewrite rule, for the terms that follow, and says whether it is closed.",
        [ETA], Takes::Terms, rewriting::rule}
    {"rewrite", "rewrite [CONTEXT |-] TERM", "Opens a term to rewrite. In `apply RULE N`, N counts its subterms from the left. `solve` lists its normal forms.",
        [ETA, "rewrite lam([b]app(var(c), var(b)))", "step"], Takes::Terms, rewriting::rewrite}
    {"overlaps", "overlaps", "Lists the critical pairs of the rewrite rules, and whether each is joinable.",
        ["rule twice: f(f(X)) -> g(X)", "overlaps"], BARE, just!(Query::Overlaps)}
    {"clause", "clause HEAD [:- GOAL, …]", "Declares a clause, for the queries that follow. A goal is a predicate on terms, `s = t` or `a # t`.",
        [MEMBER, "clause mem(X, _ :: T) :- mem(X, T)"], Takes::Terms, logic::clause}
    {"query", "query [CONTEXT |-] GOAL, …", "Opens a query. A step works on the first goal, and `apply PREDICATE N` uses that predicate's Nth clause.",
        [MEMBER, "query mem(Y, [a, b])", "apply mem 1"], Takes::Terms, logic::query}
    {"proof", "proof [N]", "Shows how the Nth answer in the tree of a query is derived, or the one at the cursor. After `derive` it draws the figure so far. `export latex proof` writes it for a slide.",
        [MEMBER, "query mem(Y, [a, b])", "run", "proof"], BARE, logic::proof}
    {"inspect", "inspect [RULE] [N]", "Opens the matching or unification problem behind a move at the cursor, whether or not it fits. With no argument it opens the one behind the last step.",
        [ETA, "rewrite lam([a]app(Y, var(a)))", "inspect eta"], Takes::Rule, read::inspect}
    {"return", "return", "Comes back from `inspect`.",
        [ETA, "rewrite lam([a]app(Y, var(a)))", "inspect eta", "return"], BARE, just!(Command::Return)}

    "Declare":
    {"comm", "comm SYMBOL…", "Makes symbols commutative, for the problems that follow. Infix symbols start out so.",
        ["comm f", "unify f(X, a) = f(a, b)"], BARE, |reader, input| read::theory(reader,Theory::Comm, input)}
    {"ac", "ac SYMBOL…", "Makes symbols associative and commutative, for the problems that follow.",
        ["ac +", "match X + Y = a + b + c"], BARE, |reader, input| read::theory(reader,Theory::Ac, input)}
    {"free", "free SYMBOL…", "Makes symbols free, for the problems that follow. Named symbols start out so.",
        ["free *", "unify X * a = b * Y"], BARE, |reader, input| read::theory(reader,Theory::Free, input)}
    {"const", "const NAME…", "Makes names constants, written without `()`, for the problems that follow.",
        ["const nil", "unify cons(X, nil) = cons(a, Y)"], BARE, read::constants}
    {"vars", "vars NAME…", "After `use mm`, makes names variables, for the problems that follow.",
        ["use mm", "vars t1 t2", "unify t1 -> t2 = int -> t1"], BARE, read::variables}
    {"sort", "sort atom|data NAME…", "Declares sorts of atoms or of data (UPG Def. 2.1).",
        ["sort atom vid", "sort data exp"], Takes::Words(&["atom", "data"]), read::sorts}
    {"arity", "arity SYMBOL : SORT -> SORT", "Gives a symbol its arity. From the first one on, every term is checked for sorts.",
        ["sort atom vid", "sort data exp", "arity fn : <vid>exp -> exp", "unify fn a.X = fn b.Y"], BARE, read::arity}
    {"use", "use c|orbit|upg|mm", "Chooses the rule system, and its paper's order of composition, for the problems that follow. `orbit` is `c` with an AC rule that does not loop, and `mm` is first-order unification in a textbook's notation.",
        ["use upg", "unify a.X = b.Y"], Takes::Words(&["c", "orbit", "upg", "mm"]), read::system}
    {"signature", "signature", "Lists the declarations.", ["ac +", "signature"], BARE, just!(Query::Signature)}
    {"set", "set [NAME VALUE]", "Changes a setting. `set` alone lists them.",
        ["set compose right"], Takes::Setting, read::set}
    {"reset", "reset", "Forgets all declarations, rules and clauses, and all settings but `rows`, `reveal` and `measure`.", ["ac *", "reset"], BARE, just!(Command::Reset)}

    "Learn":
    {"tutorial", "tutorial [NAME|list|FILE]", "Starts the tutorial, or offers to go on with it. With a number or a name it starts that lesson, `list` shows which are done, and with a file it plays that.",
        ["tutorial"], Takes::File(&["list"]), file::tutorial}
    {"exercise", "exercise [NAME|LEVEL] [seed N]",
        "Opens a small problem for practice. The unification problems have levels too: 1 first-order, 2 freshness, 3 binders, 4 suspensions, 5 commutativity, 6 fixed-points, 7 protected or matching, and 8 ac. The other drills are swapping, permutations, judgements, contexts, solutions, rewriting and queries. With no name, at a screen, it picks the skill that you most need to practise.",
        ["exercise 3 seed 1", "exercise swapping seed 1"], Takes::Words(&["seed", "first-order", "freshness", "binders", "suspensions", "commutativity", "fixed-points", "protected", "matching", "ac", "swapping", "permutations", "judgements", "contexts", "solutions", "rewriting", "queries"]), read::exercise}
    {"claim", "claim RULE N: RESULT",
        "Makes a move only if you have written what it yields: the new constraints, a binding such as `X/a` for `inst`, the new assumptions for `#var` and `fp`, or `nothing`. For `C` and `AC`, write any one child, or several with `or` between. After `derive` write the premises, after `rewrite` the whole next term, and after `query` all the next goals.",
        ["unify [a]X = [b]Y", "claim ab 1: X = (a b).Y, a # Y"], Takes::Claim, read::claim}
    {"answer", "answer none|ANSWER or …", "Hands in a result that was worked on paper, with each answer as `answers` prints it. It says whether they are solutions and whether together they are complete. After `rewrite` they are the normal forms, and after `derive` it is `holds` or `fails`.",
        [BRANCHING, "answer {X/a, Y/b} or {X/b, Y/a}", "unify [a]X = [b]Y, (a b).Z = Z", "answer X = (a b).Y, a # Y, (a b).Z = Z"], Takes::TermsOfProblem, read::answer}
    {"examples", "examples", "Lists the sessions that come with nomstep. `load` and `replay` know them by name.",
        ["examples"], BARE, just!(Query::Examples)}

    "Work a sheet":
    {"sheet", "sheet FILE", "Opens a problem sheet. What you `save` holds the sheet and all your work on it.",
        ["sheet first-sheet"], Takes::Session, file::sheet}
    {"problems", "problems", "Lists the problems of the sheet, with the points that each has earned so far.",
        ["sheet first-sheet", "problems"], BARE, just!(Request::Problems)}
    {"problem", "problem N", "Goes to a problem of the sheet, with its declarations and your tree as you left it.",
        ["sheet first-sheet", "problem 1"], BARE, read::problem_number}
    {"student", "student NAME", "Gives your name or number, from which a sheet makes your own exercises.",
        ["sheet first-sheet", "student 20417"], Takes::File(&[]), file::student}

"Files":
    {"save", "save FILE [force]", "Writes the session. `force` lets it replace a file that this session did not write or load, or that has changed since it was loaded.",
        [PROBLEM, "save first.nom"], Takes::File(&[]), file::save}
    {"load", "load FILE", "Runs a session file. If a command in it is refused, nothing changes.",
        ["load pv27"], Takes::Session, |_, input| file::named(Request::Load, input)}
    {"replay", "replay FILE", "Plays a session file a command at a time, with its comments.",
        ["replay pv27"], Takes::Session, |_, input| file::named(Request::Replay, input)}
    {"export", "export latex|dot|html|json FILE [force]",
        "Writes the derivation for slides, papers and browsers. `latex` also takes `tree`, `steps`, `slides`, `dioph` or `proof` (the last one shown), and `fragment`, `bare` (no captions) and `here` (the tree under the cursor).",
        [BRANCHING, "run", "export latex steps tree.tex"], Takes::File(&["latex", "dot", "html", "json"]), file::export}
    {"resume", "resume [N]", "Lists the sessions that have ended, by a crash too, or restores number N in place of this one.",
        ["resume"], BARE, read::resume}
    {"history", "history", "Lists the last commands that were typed.", ["history"], BARE, just!(Request::History)}
    {"clear", "clear", "Clears the screen. The session stays as it is.", ["clear"], BARE, just!(Request::Clear)}
    {"quit", "quit", "Leaves. So does Ctrl-D.", ["quit"], BARE, just!(Request::Quit)}
}

/// The notation, as `help terms` shows it.
pub const NOTATION: &[(&str, &str)] = &[
    ("a  b1  a'", "atoms: lower case"),
    ("X  Y1  _1", "variables: upper case or _ first"),
    ("<>  <s, t>", "the unit and pairs; <r, s, t> is <r, <s, t>>"),
    ("[a]t  a.t", "abstraction: a is bound in t"),
    ("f(s, t)  f t", "application"),
    ("nil()  0", "constants"),
    ("s * t  s + t", "infix symbols, commutative unless declared otherwise"),
    ("(a b).X", "suspension; (a b c) is the cycle from a to b to c to a"),
    ("(a b c)^2  (a b c)^-1", "a power; the inverse"),
    ("s = t  a # t", "an equation; a freshness constraint"),
    ("a # X, b # Y |-", "a context"),
    ("a # Y |- {X/t}", "a solution"),
];

/// The same after `use mm`.
pub const TEXTBOOK_NOTATION: &[(&str, &str)] = &[
    (
        "x  y1  α  'a  X",
        "variables: u to z, Greek letters, a quote or a capital first; `set variables` and `vars` change that",
    ),
    ("a  int  0  'New York'", "constants: any other name, or one after `const`"),
    ("f(s, t)  P(t)", "application: a name before `(` is a symbol"),
    ("s * t  s + t  s · t", "infix symbols, all free; × is *"),
    ("s -> t", "an arrow, which binds least and groups to the right"),
    ("[]  [s, t]  [s | T]", "lists"),
    ("s = t", "an equation"),
    ("{x/t, y/s}", "a substitution, with each variable first; after `set bindings t/x`, last"),
];
