//! What each key and click does.

use super::state::{Explorer, Target};
use crate::console::Flow;
use crate::render::explorer::Picking;
use crate::render::markup::{Block, Row, Style, Text};
use crate::shell::complete::Helper;
use crate::tree::Status;
use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseEvent, MouseEventKind,
};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;

const KEYS: [(&str, &str); 11] = [
    ("Enter", "makes the selected move; at a leaf, goes to the next open node"),
    ("↑↓", "choose a move, or in the tree a node"),
    ("←→", "fold and unfold in the tree; look at each rule, where they are listed"),
    ("A-Z", "tries the listed rule with that letter, at the selected place"),
    ("Tab", "switches between the moves and the tree"),
    ("u  r", "undo and redo"),
    ("w  h", "why the selected move fits, and a hint"),
    ("a  n", "the answers so far, and the next open node"),
    (":", "takes any command; PgUp and PgDn scroll what it says"),
    ("mouse", "a click selects, and a second one acts"),
    ("q", "goes back to the prompt, with the same session"),
];

/// `Some` if the explorer is to close.
pub fn react(explorer: &mut Explorer, event: Event) -> Option<Flow> {
    match event {
        Event::Key(KeyEvent { code: code @ (KeyCode::PageUp | KeyCode::PageDown), .. }) => {
            let page = explorer.drawn.message.height.saturating_sub(1).max(1) as isize;
            scroll(explorer, if code == KeyCode::PageUp { -page } else { page });
            None
        }
        Event::Key(key) if explorer.line.is_some() => typing(explorer, key),
        Event::Key(key) => stepping(explorer, key),
        Event::Mouse(mouse) => pointing(explorer, mouse),
        Event::Paste(text) => {
            let typed =
                explorer.line.take().map(|(input, _)| input.to_string()).unwrap_or_default()
                    + text.trim_end();
            if typed.contains(['\n', '\r']) {
                return explorer.run(&typed);
            }
            explorer.line = Some((Input::new(typed), 0));
            None
        }
        _ => None,
    }
}

fn scroll(explorer: &mut Explorer, by: isize) {
    explorer.scroll = Some(explorer.drawn.message_top.saturating_add_signed(by));
}

fn stepping(explorer: &mut Explorer, key: KeyEvent) -> Option<Flow> {
    let is_guided = explorer.driver.tutor.is_some() || explorer.driver.replay.is_some();
    match key.code {
        KeyCode::Char('c' | 'd') if key.modifiers == KeyModifiers::CONTROL => {
            return Some(Flow::Continue);
        }
        KeyCode::Char('q') => return Some(Flow::Continue),
        KeyCode::Enter => return explorer.go_on(),
        KeyCode::Char('u') | KeyCode::Backspace => {
            return explorer.run(if is_guided { "back" } else { "undo" });
        }
        KeyCode::Char('r') => return explorer.run("redo"),
        KeyCode::Char('h') => return explorer.run("hint"),
        KeyCode::Char('a') => return explorer.run("answers"),
        KeyCode::Char('n') => return explorer.run("next"),
        KeyCode::Char('w') => {
            explorer.exploring.selection.node = None;
            return explorer.run(&format!("why{}", explorer.picked().unwrap_or_default()));
        }
        KeyCode::Char(':') => explorer.line = Some(Default::default()),
        KeyCode::Char('?') => {
            let row = |(key, does): &(&str, &str)| {
                Row::new(Text::new(Style::Strong, format!("{key}  ")), Text::prose(does))
            };
            explorer.say(vec![Block::Table(KEYS.iter().map(row).collect())]);
        }
        KeyCode::Tab | KeyCode::BackTab | KeyCode::Esc => {
            explorer.in_tree = !explorer.in_tree && key.code != KeyCode::Esc;
            explorer.exploring.selection.node = None;
            explorer.exploring.selection.pick = None;
            explorer.say(Vec::new());
        }
        KeyCode::Up | KeyCode::Char('k') => shift(explorer, -1),
        KeyCode::Down | KeyCode::Char('j') => shift(explorer, 1),
        KeyCode::Left | KeyCode::Right | KeyCode::Char(' ') if explorer.in_tree => {
            _ = fold(explorer, key.code)
        }
        KeyCode::Left | KeyCode::Right => {
            let Picking { rules, rule } = explorer.panes()?.picking?;
            let last = rules.len().checked_sub(1)?;
            explorer.exploring.selection.rule = Some(match (key.code, rule) {
                (KeyCode::Left, None | Some(0)) => last,
                (KeyCode::Left, Some(rule)) => rule - 1,
                (_, rule) => rule.map_or(0, |rule| (rule + 1) % rules.len()),
            });
        }
        KeyCode::Char(letter @ 'A'..='Z') if explorer.tree().is_some_and(|tree| !tree.reveals) => {
            return explorer.try_rule(letter as usize - 'A' as usize);
        }
        KeyCode::Char(_) => explorer.say(vec![Block::prose(
            "That key does nothing here. Type `:` before a command, or `?` for the keys.",
        )]),
        _ => {}
    }
    None
}

/// Moves the selection up or down, in the pane that has the arrows.
fn shift(explorer: &mut Explorer, by: isize) {
    let Some((panes, tree)) = explorer.panes().zip(explorer.tree()) else { return };
    if explorer.in_tree {
        let nodes: Vec<usize> = panes.tree.iter().filter_map(|row| row.about).collect();
        let here = explorer.exploring.selection.node.unwrap_or(tree.cursor);
        let next = nodes
            .iter()
            .position(|id| *id == here)
            .and_then(|place| nodes.get(place.checked_add_signed(by)?));
        explorer.exploring.selection.node = Some(*next.unwrap_or(&here));
        explorer.exploring.selection.pick = None;
    } else if !panes.picks.is_empty() {
        explorer.exploring.selection.pick =
            Some((panes.picked as isize + by).rem_euclid(panes.picks.len() as isize) as usize);
    }
}

/// Left folds the selected node or, if there is nothing to fold, selects its parent.
fn fold(explorer: &mut Explorer, key: KeyCode) -> Option<()> {
    let tree = explorer.tree()?;
    let id = explorer.exploring.selection.node.unwrap_or(tree.cursor);
    let parent = tree[id].parent;
    let has_children = tree[id].status() == Status::Expanded;
    let selection = &mut explorer.exploring.selection;
    match (key, selection.folded.contains(&id)) {
        (KeyCode::Right | KeyCode::Char(' '), true) => _ = selection.folded.remove(&id),
        (KeyCode::Left | KeyCode::Char(' '), false) if has_children => {
            _ = selection.folded.insert(id)
        }
        (KeyCode::Left, _) => selection.node = parent.or(Some(id)),
        _ => {}
    }
    Some(())
}

fn typing(explorer: &mut Explorer, key: KeyEvent) -> Option<Flow> {
    let (mut input, mut back) = explorer.line.take()?;
    match key.code {
        KeyCode::Char('c' | 'd') if key.modifiers == KeyModifiers::CONTROL => return None,
        KeyCode::Esc => return None,
        KeyCode::Enter if input.value().trim().is_empty() => return None,
        KeyCode::Enter if input.value().trim() == "q" => return Some(Flow::Continue),
        KeyCode::Enter => return explorer.run(input.value()),
        KeyCode::Up | KeyCode::Down => {
            let history = &explorer.driver.history;
            back = if key.code == KeyCode::Up {
                (back + 1).min(history.len())
            } else {
                back.saturating_sub(1)
            };
            input = Input::new(history.get(history.len() - back).cloned().unwrap_or_default());
        }
        KeyCode::Tab => {
            let driver = &explorer.driver;
            let (start, words) =
                Helper::new(driver.current(), driver.mode().1, driver.host.output.terminal())
                    .completions(input.value());
            match &words[..] {
                [only] => input = Input::new(format!("{}{only} ", &input.value()[..start])),
                several => explorer.say(vec![Block::prose(several.join("  "))]),
            }
        }
        _ => _ = input.handle_event(&Event::Key(key)),
    }
    explorer.line = Some((input, back));
    None
}

fn pointing(explorer: &mut Explorer, mouse: MouseEvent) -> Option<Flow> {
    let at = (mouse.column, mouse.row).into();
    let by = if mouse.kind == MouseEventKind::ScrollUp { -1 } else { 1 };
    match mouse.kind {
        MouseEventKind::ScrollUp | MouseEventKind::ScrollDown
            if explorer.drawn.message.contains(at) =>
        {
            scroll(explorer, by)
        }
        MouseEventKind::ScrollUp | MouseEventKind::ScrollDown => {
            explorer.in_tree = explorer.drawn.tree.contains(at);
            shift(explorer, by);
        }
        MouseEventKind::Down(_) => {
            let selection = &mut explorer.exploring.selection;
            match explorer.drawn.targets.iter().find(|(area, _)| area.contains(at))?.1 {
                Target::Node(id) if selection.node == Some(id) => {
                    return explorer.run(&format!("goto {id}"));
                }
                Target::Pick(pick) if selection.pick == Some(pick) => return explorer.go_on(),
                Target::Rule(rule) => return explorer.try_rule(rule),
                Target::Node(id) => {
                    (explorer.in_tree, selection.node, selection.pick) = (true, Some(id), None)
                }
                Target::Pick(pick) => (explorer.in_tree, selection.pick) = (false, Some(pick)),
            }
        }
        _ => {}
    }
    None
}
