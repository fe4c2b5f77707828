//! The wrong moves and claims that a screen has refused on the problems of a sheet.
//!
//! A refused command is not run again when its session is read, so the log holds it as a comment:
//! `%mistake 2 at 0 (no-swap): claim ab 1: X = b`, for problem 2 and node 0.

use crate::mistake::Mistake;
use crate::syntax::{Command, Refusal};
use crate::words::{clip, printable};
use crate::workbench::{Item, Question, Workbench};
use itertools::Itertools;

const MARKER: &str = "%mistake ";

#[derive(Clone)]
pub struct RefusedStep {
    pub question: Question,
    pub node: usize,
    pub command: String,
    /// Those of the table that fit, the likeliest first.
    pub mistakes: Vec<Mistake>,
}

/// How many wrong steps a problem has had, and how many its rubric allows.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub made: usize,
    pub free: usize,
}

impl Allowance {
    /// What is left of a problem's points, in fifths.
    pub fn fifths(self) -> usize {
        5usize.saturating_sub(self.made.saturating_sub(self.free))
    }
}

impl Workbench {
    pub(in crate::workbench) fn allowance(&self, item: &Item) -> Option<Allowance> {
        let made = self.record.wrong_steps_on(&item.question).len();
        Some(Allowance { made, free: item.rubric.mistakes? })
    }

    /// Records a person's command that was refused, if it is wrong work on a problem that is set.
    pub(in crate::workbench) fn record_refusal(
        &mut self,
        command: &Command,
        refusal: &mut Refusal,
    ) {
        let (Some(work), Some((item, n))) = (&refusal.wrong_work, self.current_item()) else {
            return;
        };
        let item = item.clone();
        if !work.counts {
            if item.rubric.mistakes.is_some() {
                refusal.message += " This does not count as a mistake.";
            }
            return;
        }
        let node = self.open().map_or(0, |open| open.tree.cursor);
        let ids = work.mistakes.iter().map(|mistake| mistake.id()).join(" ");
        let command = printable(&clip(&command.to_string(), 300));
        let line = format!("{MARKER}{n} at {node} ({ids}): {command}");
        let is_new = self.read_wrong_step(&line) == Some(true);
        if is_new {
            self.log.comment(&line);
        }
        if let Some(allowance) = self.allowance(&item) {
            let repeated =
                if is_new { "" } else { " You tried that before, so it is not counted again." };
            refusal.message += &format!("{repeated} So far: {allowance}.");
        }
    }

    /// Records the wrong step that a comment holds, if it holds one, and says whether that is new.
    pub(in crate::workbench) fn read_wrong_step(&mut self, comment: &str) -> Option<bool> {
        let (problem, rest) = comment.strip_prefix(MARKER)?.split_once(" at ")?;
        let (node, rest) = rest.split_once(" (")?;
        let (ids, command) = rest.split_once("): ")?;
        let problem: usize = problem.parse().ok()?;
        let (item, _) = self.items().find(|(_, n)| *n == problem)?;
        let step = RefusedStep {
            question: item.question.clone(),
            node: node.parse().ok()?,
            command: command.trim().into(),
            mistakes: ids.split(' ').filter_map(Mistake::with_id).collect(),
        };
        Some(self.record.add_wrong_step(step))
    }
}

/// "1 mistake, and 2 more are free"
impl std::fmt::Display for Allowance {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let made = crate::words::count(self.made, "mistake");
        match self.free.checked_sub(self.made) {
            Some(0) => write!(f, "{made}, and each further one costs 20% of the points"),
            Some(1) => write!(f, "{made}, and 1 more is free"),
            Some(left) => write!(f, "{made}, and {left} more are free"),
            None => write!(f, "{made}, so {}% of the points are lost", 100 - 20 * self.fifths()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::{Command, Version};
    use crate::workbench::assignment::submission;
    use crate::workbench::{Sheet, Workbench};

    const LIMITED: &str = "%= points 10, by hand, mistakes 1\nunify f(X) = f(a)";
    const RIGHT: &str = "apply app 1\napply inst 1";

    /// The session after a person has typed `commands` on problem 1, and which were accepted.
    fn typed(sheet: &str, commands: &str) -> (Workbench, Vec<bool>) {
        let mut bench = Workbench::default();
        bench.keep(Command::Sheet(sheet.into()).into()).unwrap();
        bench.run("problem 1").unwrap();
        let mut accepted = Vec::new();
        for command in commands.lines() {
            let outcome = bench.parse(command).and_then(|mut parsed| {
                parsed.attended = true;
                bench.keep(parsed)
            });
            accepted.push(outcome.is_ok());
        }
        (bench, accepted)
    }

    /// On the screen, which must agree with the saved file.
    fn points(sheet: &str, wrong: &str) -> f64 {
        let (bench, _) = typed(sheet, &format!("{wrong}\n{RIGHT}"));
        let live = bench.marks().unwrap()[0].points;
        let handed_in = submission::replay(&bench.log.text(), &|| None);
        let items = &bench.sheet().unwrap().items;
        assert_eq!(handed_in.grades(Some(items))[0].points(), live, "{wrong}");
        live
    }

    #[test]
    fn each_mistake_beyond_the_free_ones_costs_a_fifth() {
        let rules = ["ab", "aa", "pair", "C", "inv", "refl", "inst"];
        for (made, expected) in [10.0, 10.0, 8.0, 6.0, 4.0, 2.0, 0.0, 0.0].into_iter().enumerate() {
            let wrong: Vec<String> = rules[..made].iter().map(|rule| format!("{rule} 1")).collect();
            assert_eq!(points(LIMITED, &wrong.join("\n")), expected, "{wrong:?}");
        }
    }

    #[test]
    fn typing_errors_and_repeats_cost_nothing_and_starting_again_gains_nothing() {
        assert_eq!(
            points(
                LIMITED,
                "ab 1\nab 1\napply ab 1\napq 1\napp 9\napp\nrun\nclaim app 1: (\nundo\nproblem 1"
            ),
            10.0
        );
        assert_eq!(points(LIMITED, "ab 1\napp 1\nab 1\nundo"), 8.0);
        assert_eq!(points(LIMITED, "unify f(X) = f(a)\nab 1\naa 1"), 8.0);
    }

    #[test]
    fn a_claim_counts_unless_it_may_be_mistyped_or_only_its_form_is_wrong() {
        let sheet = "%= by claim, mistakes 0\nunify [a]f(X, a) = [b]f(Y, b)";
        for (claimed, counted) in [
            ("", 0),
            ("f(x, a) = f((a b).Y, a), a # f(Y, b)", 0),
            ("f(X, a) = g((a b).Y, a), a # f(Y, b)", 0),
            ("f(X, a) = f((a b).W, a), a # f(Y, b)", 0),
            ("f((a b).Y, a) = f(X, a), a # f(Y, b)", 0),
            ("f(X, a) = f((a b).Y, a)", 1),
            ("f(X, a) = f(a, a), a # f(Y, b)", 1),
        ] {
            let (bench, accepted) = typed(sheet, &format!("claim ab 1: {claimed}"));
            assert_eq!(accepted, [false]);
            assert_eq!(bench.marks().unwrap()[0].allowance.unwrap().made, counted, "{claimed}");
        }
    }

    #[test]
    fn without_a_limit_mistakes_are_recorded_and_cost_nothing() {
        let sheet = "%= points 10, by hand\nunify f(X) = f(a)";
        assert_eq!(points(sheet, "ab 1\naa 1\npair 1"), 10.0);
        let (bench, accepted) = typed(sheet, "ab 1\nwhy ab 1");
        assert_eq!(accepted, [false, true]);
        assert!(bench.log.text().contains("\n%mistake 1 at 0 (): apply ab 1\n"));
        assert!(bench.log.version() < Version::Three);
    }

    #[test]
    fn a_limit_needs_steps_and_version_3_and_forbids_trying_a_move_out() {
        let (bench, accepted) = typed(LIMITED, "why app 1\nrules");
        assert_eq!(accepted, [false, true]);
        assert!(bench.log.version() == Version::Three);
        for line in
            ["mistakes 1", "answer, mistakes 1", "by hand, mistakes -1", "by hand, mistakes"]
        {
            assert!(
                Sheet::of_file("s", &format!("%= {line}\nunify X = a"), None).is_err(),
                "{line}"
            );
        }
    }

    #[test]
    fn one_child_of_c_is_asked_for_the_other_at_no_cost() {
        let sheet = "%= by claim, mistakes 0\nunify X * Y = a * b";
        let commands = "claim C 1: <X, Y> = <a, b>\nclaim C 1: <X, Y> = <b, a> or <X, Y> = <a, b>";
        let (bench, accepted) = typed(sheet, commands);
        assert_eq!(accepted, [false, true]);
        assert_eq!(bench.marks().unwrap()[0].allowance.unwrap().made, 0);
    }
}
