//! Every command, with its usage and an example that runs. `help`, completion, "did you mean" and
//! docs/commands.md all draw on this table.

pub use super::options::SETTINGS;

pub struct Entry {
    pub name: &'static str,
    pub group: &'static str,
    pub usage: &'static str,
    pub does: &'static str,
    /// Commands that work in a new session.
    pub example: &'static [&'static str],
    /// The words that may follow the name.
    pub words: &'static [&'static str],
}

pub fn find(name: &str) -> Option<&'static Entry> {
    COMMANDS.iter().find(|entry| entry.name == name)
}

const PROBLEM: &str = "unify [a]f(X, a) = [b]f(c, b)";
const BRANCHING: &str = "unify X * Y = a * b";
const FIXPOINT: &str = "unify (a b).X = X";

macro_rules! commands {
    ($($group:literal: $({$name:literal, $usage:literal, $does:literal, [$($example:expr),*], [$($word:literal),*]})*)*) => {
        pub static COMMANDS: &[Entry] = &[$($(
            Entry { name: $name, group: $group, usage: $usage, does: $does, example: &[$($example),*], words: &[$($word),*] },
        )*)*];
    };
}

commands! {
"Open a problem":
    {"unify", "unify [CONTEXT |-] CONSTRAINT, … [protect X, Y]",
     "Opens a unification problem, with the cursor at node 0. A protected variable is never instantiated.",
     ["unify a # Y |- [a]f(X, a) = [b]f(Y, b) protect Y"], []}
    {"match", "match [CONTEXT |-] CONSTRAINT, …",
     "Opens a matching problem: the variables of the right-hand sides are protected.",
     ["match f(Y, Y) = f(X, (a b).X)"], []}
    {"equal", "equal [CONTEXT |-] CONSTRAINT, …",
     "Opens an equality check: all variables are protected.",
     ["equal [a](a * X) = [b](X * b)"], []}
    {"random", "random [seed N] [size N] [OPTION N]…",
     "Opens a problem from the generator of PV §5. The options are `names` and `swaps`, and the chances in percent `variable`, `commute`, `rename` and `mutate`.",
     ["random seed 7 size 10 swaps 1"], ["seed", "size", "names", "swaps", "variable", "commute", "rename", "mutate"]}
    {"sat", "sat (p q r) (p s t) …",
     "Opens the encoding of a positive 1-in-3-SAT instance (CU Remark 6). Its answers are read back as truth values.",
     ["sat (p q r) (p s t)", "solve"], []}
"Step":
    {"apply", "apply [RULE] [N] [left|right]",
     "Makes one move on constraint N. What you leave out is filled in when just one move fits. For `inst`, the side says whose variable is instantiated.",
     [PROBLEM, "apply ab 1"], []}
    {"step", "step [K]",
     "Makes K default moves from the cursor, going on to the next open node after a leaf.",
     [PROBLEM, "step 2"], []}
    {"run", "run [here] [for K]",
     "Makes default moves until no node is open, in the whole tree or, with `here`, under the cursor. `for K` stops after K moves.",
     [BRANCHING, "run"], ["here", "for"]}
    {"undo", "undo", "Takes back the last command that changed the tree, the problem or a declaration.",
     [PROBLEM, "step", "undo"], []}
    {"redo", "redo", "Restores what `undo` took back.", [PROBLEM, "step", "undo", "redo"], []}
    {"goto", "goto NODE", "Moves the cursor to a node. If the node is in an old alternative, that becomes the active one.",
     [BRANCHING, "apply C", "goto 2"], []}
    {"up", "up", "Moves the cursor to its parent.", [PROBLEM, "step", "up"], []}
    {"next", "next", "Moves the cursor to the next open node.", [BRANCHING, "apply C", "next"], []}
"Look":
    {"show", "show [NODE]", "Shows a node, with its redexes marked.", [PROBLEM, "step", "show 0"], []}
    {"moves", "moves", "Lists every legal move at the cursor.", ["unify X = Y, f(a) = f(a)", "moves"], []}
    {"tree", "tree [full|all] [NODE]",
     "Draws the derivation tree: compact, with every state in `full`, or with `all` the alternatives too. A large tree folds to what is near the cursor, or near NODE.",
     [BRANCHING, "run", "tree"], ["full", "all"]}
    {"answers", "answers", "Gives one answer for each successful leaf so far, in tree order.",
     [BRANCHING, "run", "answers"], []}
    {"dioph", "dioph [N]", "Shows the working of the AC rule on constraint N: the Diophantine equation, its basis and the admissible subsets.",
     ["ac +", "unify X + X + Y + a + b + c = b + b + b + c + Z", "dioph"], []}
"Understand":
    {"why", "why [RULE] [N]", "Says why a constraint is stuck, or why a rule does or does not fit it.",
     ["unify X = f(X)", "why inst 1"], []}
    {"hint", "hint", "Says what to try next.", [PROBLEM, "hint"], []}
    {"rules", "rules [RULE]", "Shows the rules as inference figures.", ["rules ab"], []}
    {"help", "help [COMMAND|terms]", "Lists the commands, or explains one of them, or the notation.", ["help apply"], ["terms"]}
"Solve and check":
    {"solve", "solve [first N|count|minimal]",
     "Gives a complete set of answers without building the tree: all, the `first N`, their `count`, or the `minimal` set in which none subsumes another.",
     [BRANCHING, "solve"], ["first", "count", "minimal"]}
    {"solutions", "solutions [N]", "Lists the first N (default 10) solutions with no fixed-point equation left, smallest first.",
     ["comm *", FIXPOINT, "solutions 3"], []}
    {"solution", "solution N", "Shows how solution N was built, rule by rule, and a ground instance of it.",
     ["comm *", FIXPOINT, "solution 2"], []}
    {"cycles", "cycles PERMUTATION", "Shows the cycles and order of a permutation, and its pseudo-cycles (CU §4).",
     ["cycles (a b c d)(e g h)"], []}
    {"prove", "prove [CONTEXT |-] CONSTRAINT", "Shows the proof tree of a judgement, or the premise that fails and a smallest context that mends it.",
     ["prove a # X, b # X |- [a]X = [b]X"], []}
    {"verify", "verify [CONTEXT |-] {X/t, …}", "Checks a solution of the open problem, condition by condition, and says whether it is most general.",
     ["unify f(X) = f(Y)", "verify {X/a, Y/a}"], []}
    {"trace", "trace", "Shows the calls of the recursive algorithm (PV Algorithm 1, or ACM's for AC-matching) on the open problem.",
     ["unify (a b).X * a = a * b", "trace"], []}
    {"expect", "expect solvable|unsolvable|answers N|holds|fails",
     "Fails unless it is true of the last `answers`, `solve` or `solutions`; `holds` and `fails` speak of the last `prove` or `verify`.",
     [BRANCHING, "solve", "expect answers 2"], ["solvable", "unsolvable", "answers", "holds", "fails"]}
"Declare":
    {"comm", "comm SYMBOL…", "Makes symbols commutative, for the problems that follow. Infix symbols start out so.",
     ["comm f", "unify f(X, a) = f(a, b)"], []}
    {"ac", "ac SYMBOL…", "Makes symbols associative and commutative, for the problems that follow.",
     ["ac +", "match X + Y = a + b + c"], []}
    {"free", "free SYMBOL…", "Makes symbols free, for the problems that follow. Named symbols start out so.",
     ["free *", "unify X * a = b * Y"], []}
    {"const", "const NAME…", "Makes names constants, written without `()`, for the problems that follow.",
     ["const nil", "unify cons(X, nil) = cons(a, Y)"], []}
    {"sort", "sort atom|data NAME…", "Declares sorts of atoms or of data (UPG Def. 2.1).",
     ["sort atom vid", "sort data exp"], ["atom", "data"]}
    {"arity", "arity SYMBOL : SORT -> SORT", "Gives a symbol its arity. From the first one on, every term is checked for sorts.",
     ["sort atom vid", "sort data exp", "arity fn : <vid>exp -> exp", "unify fn a.X = fn b.Y"], []}
    {"use", "use c|upg", "Chooses the rule system, and its paper's order of composition, for the problems that follow.",
     ["use upg", "unify a.X = b.Y"], ["c", "upg"]}
    {"signature", "signature", "Lists the declarations.", ["ac +", "signature"], []}
    {"set", "set [NAME VALUE]", "Changes a setting. `set` alone lists them.", ["set compose right"], []}
    {"reset", "reset", "Forgets all declarations and settings.", ["ac *", "reset"], []}
"Learn":
    {"tutorial", "tutorial [N|FILE]", "Starts the tutorial, at lesson N if given, or plays a lesson from a file.", ["tutorial"], []}
    {"exercise", "exercise [LEVEL] [seed N]",
     "Opens a small problem for practice. The levels are 1 first-order, 2 freshness, 3 binders, 4 suspensions, 5 commutativity, 6 fixed points, 7 protected variables and 8 AC.",
     ["exercise 3 seed 1"], ["seed"]}
    {"claim", "claim RULE N: CONSTRAINT, …",
     "Makes a move only if you have written what it yields: the new constraints, a binding such as `X/a` for `inst`, the new assumptions for `#var` and `fp`, or `nothing`. For `C` and `AC`, write any one child.",
     ["unify [a]X = [b]Y", "claim ab 1: X = (a b).Y, a # Y"], []}
    {"examples", "examples", "Lists the sessions that come with nomstep. `load` and `replay` know them by name.", ["examples"], []}
"Files":
    {"save", "save FILE [force]", "Writes the session. `force` lets it replace a file that this session did not write.",
     [PROBLEM, "save first.nom"], []}
    {"load", "load FILE", "Runs a session file. If a command in it is refused, nothing changes.", ["load pv27"], []}
    {"replay", "replay FILE", "Plays a session file a command at a time, with its comments.", ["replay pv27"], []}
    {"export", "export latex|dot|html|json FILE [force]",
     "Writes the derivation for slides, papers and browsers. `latex` also takes `tree`, `steps` or `proof` (the last `prove`), and `fragment`.",
     [BRANCHING, "run", "export latex steps tree.tex"], ["latex", "dot", "html", "json"]}
    {"quit", "quit", "Leaves. So does Ctrl-D.", ["quit"], []}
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
    ("s = t  a # t", "an equation; a freshness constraint"),
    ("a # X, b # Y |-", "a context"),
    ("a # Y |- {X/t}", "a solution"),
];
