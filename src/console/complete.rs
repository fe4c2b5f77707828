//! The words that can come next in a command.

use crate::halt;
use crate::reference::{glossary, library};
use crate::syntax::catalog::{self, Takes};
use crate::tree::Lens;
use crate::workbench::Workbench;
use itertools::Itertools;

/// Where the last word of `line` starts, and the words that it may become.
pub fn completions(bench: &Workbench, controls: &[&str], line: &str) -> (usize, Vec<String>) {
    let start = line.trim_end_matches(|c: char| !c.is_whitespace()).len();
    let before = line[..start].to_lowercase();
    let typed = line[start..].to_lowercase();
    let found = halt::catch(|| words(bench, controls, &before.split_whitespace().collect_vec()))
        .unwrap_or_default();
    (
        start,
        found.into_iter().unique().filter(|word| word.to_lowercase().starts_with(&typed)).collect(),
    )
}
/// The words that can follow `before`.
fn words(bench: &Workbench, controls: &[&str], before: &[&str]) -> Vec<String> {
    let owned = |words: &mut dyn Iterator<Item = &str>| words.map(String::from).collect_vec();
    let commands = catalog::COMMANDS.iter().map(|spec| spec.name);
    let mut all_rules = bench.figures().into_iter().map(|rule| rule.name);
    let moves = || {
        let lines = bench
            .open()
            .into_iter()
            .flat_map(|open| open.tree.view(open.tree.cursor, Lens::Page(1000)).lines);
        lines.flat_map(|line| line.offers).map(|offer| offer.mv)
    };
    let named = |rule: &str| {
        moves().filter(|mv| mv.rule.eq_ignore_ascii_case(rule)).collect_vec().into_iter()
    };
    let Some((name, arguments)) = before.split_first() else {
        return owned(&mut controls.iter().copied().chain(commands));
    };
    let Some(spec) = catalog::find(name) else { return Vec::new() };
    match (spec.takes, arguments) {
        (Takes::Move | Takes::Claim, []) if bench.open().is_some_and(|open| !open.tree.reveals) => {
            owned(&mut all_rules)
        }
        (Takes::Move | Takes::Claim, []) => owned(&mut moves().map(|mv| mv.rule)),
        (Takes::Move | Takes::Claim | Takes::Rule, [rule]) => {
            named(rule).map(|mv| (mv.index + 1).to_string()).collect()
        }
        (Takes::Move, [rule, n]) => owned(
            &mut named(rule).filter(|mv| n.parse() == Ok(mv.index + 1)).filter_map(|mv| mv.variant),
        ),
        (Takes::Rule, []) => owned(&mut all_rules),
        (Takes::Topic, []) => owned(
            &mut commands
                .chain(["terms", "words"])
                .chain(glossary::WORDS.iter().map(|word| word.name())),
        ),
        (Takes::Setting, []) => owned(&mut catalog::SETTINGS.into_iter()),
        (Takes::Setting, ["reveal" | "measure"]) => owned(&mut ["on", "off"].into_iter()),
        (Takes::Setting, ["bindings"]) => owned(&mut ["x/t", "t/x"].into_iter()),
        (Takes::Setting, ["variables"]) => owned(&mut ["auto", "lower", "upper"].into_iter()),
        (Takes::Setting, ["search"]) => owned(&mut ["depth", "deepening"].into_iter()),
        (Takes::Setting, ["strategy"]) => owned(&mut ["outermost", "innermost", "any"].into_iter()),
        (Takes::Setting, ["compose"]) => owned(&mut ["left", "right"].into_iter()),
        (Takes::Session, []) => owned(&mut library::examples().into_iter().map(|(name, _)| name)),
        (Takes::File(words), []) => owned(&mut words.iter().copied()),
        (Takes::Words(words), _) if !arguments.last().is_some_and(|last| words.contains(last)) => {
            owned(&mut words.iter().copied())
        }
        _ => Vec::new(),
    }
}
