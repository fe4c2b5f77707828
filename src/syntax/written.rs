//! A command prints itself as a saved session has it: on one line, in plain notation.
//! That text reads back as the same command.

use super::command::{
    Choice, Claim, Command, Declaration, Expectation, Export, Expression, Judgement, Query, Recipe,
    Request, Setting, Start, Target, TreeView, Wanted,
};
use crate::term::{Answer, BindingOrder, Compose, SortKind};
use crate::tree::{Finding, RedexOrder};
use itertools::Itertools;
use std::fmt::{self, Display, Formatter};

/// `word` and then `value`, each after a space, if there is a value.
fn optional(word: &str, value: &Option<impl Display>) -> String {
    let space = if word.is_empty() { "" } else { " " };
    value.as_ref().map(|value| format!("{space}{word} {value}")).unwrap_or_default()
}

fn flag(word: &str, is_set: bool) -> String {
    optional("", &is_set.then_some(word))
}

impl Display for Command {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Command::Declare(declaration) => declaration.fmt(f),
            Command::Use(system) => write!(f, "use {}", system.name()),
            Command::Reset => f.write_str("reset"),
            Command::Set(setting) => write!(f, "set {setting}"),
            Command::Open(problem, _) => problem.fmt(f),
            Command::Derive(judgement) => write!(f, "derive {judgement}"),
            Command::Enumerate(Start::Equations(problem)) => write!(
                f,
                "enumerate {}{:#}",
                problem.context.before_turnstile(),
                problem.constraints.iter().format(", ")
            ),
            Command::Enumerate(Start::Cursor) => f.write_str("enumerate"),
            Command::Enumerate(Start::Solution(n)) => write!(f, "enumerate solution {n}"),
            Command::Random(recipe) => write!(f, "random{recipe}"),
            Command::Sat(clauses) => {
                write!(f, "sat ({})", clauses.iter().map(|clause| clause.join(" ")).join(") ("))
            }
            Command::Exercise { topic, seed } => {
                write!(f, "exercise{}{}", optional("", topic), optional("seed", seed))
            }
            Command::Apply(choice) => write!(f, "apply{choice}"),
            Command::Claim(choice, claims) => {
                write!(f, "claim{choice}: {}", claims.iter().format(" or "))
            }
            Command::Step(1) => f.write_str("step"),
            Command::Step(moves) => write!(f, "step {moves}"),
            Command::Run { here, moves } => {
                write!(f, "run{}{}", flag("here", *here), optional("for", moves))
            }
            Command::RunAll(moves) => write!(f, "run all{}", optional("for", moves)),
            Command::Rule(rule) => write!(f, "rule {rule}"),
            Command::Rewrite(context, t, _) => {
                write!(f, "rewrite {}{t:#}", context.before_turnstile())
            }
            Command::Clause(clause) => write!(f, "clause {clause}"),
            Command::Goals(context, goals, _) => {
                write!(f, "query {}{:#}", context.before_turnstile(), goals.iter().format(", "))
            }
            Command::Sheet(text) => write!(f, "sheet text {}", escaped(text)),
            Command::Student(name) => write!(f, "student {name}"),
            Command::Problem(n) => write!(f, "problem {n}"),
            Command::Inspect(choice) => write!(f, "inspect{choice}"),
            Command::Return => f.write_str("return"),
            Command::Undo => f.write_str("undo"),
            Command::Redo => f.write_str("redo"),
            Command::Goto(node) => write!(f, "goto {node}"),
            Command::Up => f.write_str("up"),
            Command::Next => f.write_str("next"),
            Command::Hint => f.write_str("hint"),
            Command::Ask(query) => query.fmt(f),
            Command::Expect(Expectation::Solvable) => f.write_str("expect solvable"),
            Command::Expect(Expectation::Unsolvable) => f.write_str("expect unsolvable"),
            Command::Expect(Expectation::Answers(count)) => write!(f, "expect answers {count}"),
            Command::Expect(Expectation::Holds(true)) => f.write_str("expect holds"),
            Command::Expect(Expectation::Holds(false)) => f.write_str("expect fails"),
            Command::Outside(request) => request.fmt(f),
        }
    }
}

impl Command {
    /// An `answer` or a `verify` with its bindings in this order. Any other command as it is saved.
    pub fn written(&self, order: BindingOrder) -> String {
        match self {
            Command::Ask(Query::Verify(solution)) => format!("verify {}", order.answer(solution)),
            Command::Ask(Query::Answer(all)) if all[..] == [Finding::Holds(true)] => {
                "answer yes".into()
            }
            Command::Ask(Query::Answer(all)) if !all.is_empty() => {
                format!("answer {}", Finding::all_written(all, order))
            }
            _ => self.to_string(),
        }
    }

    /// As it is shown to a reader, who has no use for the whole text of a sheet.
    pub fn echo(&self) -> String {
        if let Command::Sheet(_) = self { "sheet …".into() } else { self.to_string() }
    }
}

impl Expression {
    /// With its permutations worked out, and its substitutions in the order in which they act.
    fn plain(&self, order: BindingOrder) -> String {
        let mut parts: Vec<String> = self.term.iter().map(|t| format!("{t:#}")).collect();
        for bindings in &self.substitutions {
            if self.term.is_none() || !bindings.is_empty() {
                parts.push(
                    order.answer(&Answer { bindings: bindings.clone(), ..Answer::default() }),
                );
            }
        }
        format!("{}{}", self.context.before_turnstile(), parts.join(" "))
    }

    /// As it was typed, unless the reader would take its bindings the other way round.
    pub fn written(&self, order: BindingOrder) -> String {
        if order == self.order || !self.typed.contains('/') {
            self.typed.clone()
        } else {
            self.plain(order)
        }
    }
}

impl Display for Declaration {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Theory(theory, symbols) => {
                write!(f, "{} {}", theory.command(), symbols.iter().join(" "))
            }
            Self::Constants(symbols) => write!(f, "const {}", symbols.iter().join(" ")),
            Self::Variables(names) => write!(f, "vars {}", names.iter().join(" ")),
            Self::VariableNames(which) => write!(f, "set variables {}", which.name()),
            Self::Sorts(SortKind::Atom, names) => write!(f, "sort atom {}", names.join(" ")),
            Self::Sorts(SortKind::Data, names) => write!(f, "sort data {}", names.join(" ")),
            Self::Arity(symbols, arity) => {
                write!(f, "arity {} : {arity}", symbols.iter().join(" "))
            }
        }
    }
}

impl Display for Query {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Query::Show(node) => write!(f, "show{}", optional("", node)),
            Query::Moves => f.write_str("moves"),
            Query::Tree(view, node) => {
                let full = flag("full", *view == TreeView::Full);
                let all = flag("all", *view == TreeView::All);
                write!(f, "tree{full}{all}{}", optional("", node))
            }
            Query::Answers => f.write_str("answers"),
            Query::Why(choice) => write!(f, "why{choice}"),
            Query::Dioph(number) => write!(f, "dioph{}", optional("", number)),
            Query::Prove(judgement) => write!(f, "prove {judgement}"),
            Query::Verify(solution) => write!(f, "verify {solution}"),
            Query::Eval(expression) => {
                write!(f, "eval {}", expression.plain(BindingOrder::VariableFirst))
            }
            // With no cycle in it, it would be read as a term.
            Query::Disagreement(pi, rho) if pi.is_id() && rho.is_id() => {
                f.write_str("eval ds((a b), (a b))")
            }
            Query::Disagreement(pi, rho) => write!(f, "eval ds({pi:#}, {rho:#})"),
            Query::Answer(answers) if answers.is_empty() => f.write_str("answer none"),
            Query::Answer(answers) => write!(f, "answer {}", answers.iter().format(" or ")),
            Query::Proof(n) => write!(f, "proof{}", optional("", n)),
            Query::Overlaps => f.write_str("overlaps"),
            Query::Trace => f.write_str("trace"),
            Query::Solve(Wanted::All) => f.write_str("solve"),
            Query::Solve(Wanted::First(count)) => write!(f, "solve first {count}"),
            Query::Solve(Wanted::Count) => f.write_str("solve count"),
            Query::Solve(Wanted::Minimal) => f.write_str("solve minimal"),
            Query::Solutions(count) => write!(f, "solutions {count}"),
            Query::Solution(number) => write!(f, "solution {number}"),
            Query::Cycles(pi) => write!(f, "cycles {pi:#}"),
            Query::Rules(name) => write!(f, "rules{}", optional("", name)),
            Query::Help(topic) => write!(f, "help{}", optional("", topic)),
            Query::Signature => f.write_str("signature"),
            Query::Settings => f.write_str("set"),
            Query::Examples => f.write_str("examples"),
        }
    }
}

impl Display for Request {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Request::Save(target) => write!(f, "save {target}"),
            Request::Export(format, target) => write!(f, "export {format} {target}"),
            Request::Sheet(path) => write!(f, "sheet {}", quoted(path)),
            Request::Problems => f.write_str("problems"),
            Request::Load(path) => write!(f, "load {}", quoted(path)),
            Request::Replay(path) => write!(f, "replay {}", quoted(path)),
            Request::Tutorial(which) => {
                write!(f, "tutorial{}", optional("", &which.as_deref().map(quoted)))
            }
            Request::Resume(which) => write!(f, "resume{}", optional("", which)),
            Request::Explore => f.write_str("explore"),
            Request::History => f.write_str("history"),
            Request::Clear => f.write_str("clear"),
            Request::Quit => f.write_str("quit"),
        }
    }
}

/// A JSON string that holds nothing that could start a comment, or that the parser refuses.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '%' | '#' | '\u{7f}'..='\u{9f}' => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    serde_json::json!(text).to_string().chars().map(escape).collect()
}

/// A file's name as it must be typed.
pub fn quoted(path: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "./-_~".contains(c);
    if path.chars().all(is_plain) { path.to_string() } else { format!("\"{path}\"") }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{}", quoted(&self.path), flag("force", self.force))
    }
}

/// Each part that was named, after a space.
impl Display for Choice {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(
            f,
            "{}{}{}{}",
            optional("", &self.rule),
            optional("", &self.number),
            optional("", &self.variable),
            optional("", &self.variant)
        )
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let bindings = self.bindings.iter().map(|(x, t)| format!("{x}/{t:#}"));
        match bindings.chain(self.formulas.iter().map(|c| format!("{c:#}"))).join(", ") {
            _ if self.fails => f.write_str("failure"),
            text if text.is_empty() => f.write_str("nothing"),
            text => f.write_str(&text),
        }
    }
}

impl Display for Judgement {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.context.before_turnstile())?;
        write!(f, "{:#}", self.goal)
    }
}

impl Display for Setting {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let or = |value: &Option<usize>, none: &str| value.map_or(none.into(), |n| n.to_string());
        match self {
            Setting::Compose(Compose::Left) => f.write_str("compose left"),
            Setting::Compose(Compose::Right) => f.write_str("compose right"),
            Setting::Bindings(order) => write!(f, "bindings {}", order.name()),
            Setting::MaxNodes(most) => write!(f, "max-nodes {most}"),
            Setting::Bound(bound) => write!(f, "bound {}", or(bound, "auto")),
            Setting::Depth(depth) => write!(f, "depth {}", or(depth, "none")),
            Setting::Arity(arity) => write!(f, "arity {}", or(arity, "none")),
            Setting::Reveal(reveal) => write!(f, "reveal {}", if *reveal { "on" } else { "off" }),
            Setting::Measure(on) => write!(f, "measure {}", if *on { "on" } else { "off" }),
            Setting::Deepening(true) => f.write_str("search deepening"),
            Setting::Deepening(false) => f.write_str("search depth"),
            Setting::Strategy(RedexOrder::Any) => f.write_str("strategy any"),
            Setting::Strategy(RedexOrder::Innermost) => f.write_str("strategy innermost"),
            Setting::Strategy(RedexOrder::Outermost) => f.write_str("strategy outermost"),
            Setting::Rows(rows) => write!(f, "rows {rows}"),
        }
    }
}

/// Each option that is not at its default, after a space.
impl Display for Recipe {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let options =
            |r: &Recipe| [r.size, r.names, r.swaps, r.variable, r.commute, r.rename, r.mutate];
        let names = ["size", "names", "swaps", "variable", "commute", "rename", "mutate"];
        f.write_str(&optional("seed", &self.seed))?;
        itertools::izip!(names, options(self), options(&Recipe::default()))
            .filter(|(_, chosen, default)| chosen != default)
            .try_for_each(|(name, chosen, _)| write!(f, " {name} {chosen}"))
    }
}

/// The words between `export` and the file's name.
impl Display for Export {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Export::Dot => f.write_str("dot"),
            Export::Html => f.write_str("html"),
            Export::Json => f.write_str("json"),
            Export::Latex { figure, fragment, bare, here } => {
                write!(
                    f,
                    "latex{}{}{}{}",
                    optional("", &figure.map(|figure| figure.name())),
                    flag("fragment", fragment),
                    flag("bare", bare),
                    flag("here", here)
                )
            }
        }
    }
}
