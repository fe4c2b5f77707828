//! Lays the panes out on the screen.

use super::state::{Explorer, Target};
use crate::render::explorer::{Panes, Picking};
use crate::render::layout::{Cell, width, wrap};
use crate::render::look::look;
use crate::render::markup::{Block, Row, Style, Text};
use crate::render::{ScreenLine, Terminal};
use crate::tree::Outlook;
use crate::workbench::Method;
use owo_colors::{AnsiColors, Effect};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Color;
use ratatui::symbols::border;
use ratatui::text::{Line, Span};
use ratatui::widgets::{self, Borders};
use unicode_width::UnicodeWidthChar;

/// A screen narrower than this stacks the panes.
const SIDE_BY_SIDE: u16 = 70;
/// The columns that a term keeps in a row of the tree.
const LEAST_OF_A_TERM: usize = 10;

const ASCII: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// The look that the prompt gives a style. Without colour, what matters still stands out.
fn ink(style: Style, has_colour: bool) -> ratatui::style::Style {
    let (colour, effects) = look(style);
    let fg = colour.filter(|_| has_colour).map(|colour| match colour {
        AnsiColors::Red => Color::Red,
        AnsiColors::Green => Color::Green,
        AnsiColors::Blue => Color::Blue,
        AnsiColors::Magenta => Color::Magenta,
        AnsiColors::Cyan => Color::Cyan,
        _ => Color::Reset,
    });
    effects.iter().fold(ratatui::style::Style { fg, ..Default::default() }, |ink, effect| {
        match effect {
            Effect::Bold => ink.bold(),
            Effect::Dimmed => ink.dim(),
            Effect::Italic => ink.italic(),
            Effect::Underline => ink.underlined(),
            Effect::Reversed => ink.reversed(),
            _ => ink,
        }
    })
}

struct Canvas<'a, 'f> {
    frame: &'a mut Frame<'f>,
    terminal: Terminal,
}

impl Canvas<'_, '_> {
    fn line(&self, cells: &[Cell]) -> Line<'static> {
        let span = |run: &[Cell]| {
            Span::styled(
                run.iter().map(|(c, _)| c).collect::<String>(),
                ink(run[0].1, self.terminal.colour),
            )
        };
        cells.chunk_by(|one, other| one.1 == other.1).map(span).collect()
    }

    fn text(&self, style: Style, text: &str) -> Line<'static> {
        self.line(&self.terminal.cells(&Text::new(
            style,
            if text.is_empty() { String::new() } else { format!(" {text} ") },
        )))
    }

    fn wrapped(&self, blocks: &[Block], columns: u16) -> Vec<ScreenLine> {
        Terminal { width: Some(columns.into()), ..self.terminal }.lines(blocks)
    }

    /// Draws a frame, and gives the room inside it.
    fn framed(
        &mut self,
        area: Rect,
        borders: Borders,
        [title, footer]: [&str; 2],
        has_keys: bool,
    ) -> Rect {
        let block = widgets::Block::new()
            .borders(borders)
            .border_set(if self.terminal.ascii { ASCII } else { border::PLAIN })
            .border_style(ink(Style::Quiet, false))
            .title(
                self.text(if has_keys { Style::Cursor } else { Style::Strong }, title)
                    .style(ratatui::style::Style::new().not_dim()),
            );
        let block = if footer.is_empty() {
            block
        } else {
            block.title_bottom(self.text(Style::Plain, footer))
        };
        let inner = block.inner(area);
        self.frame.render_widget(block, area);
        inner
    }

    /// Draws lines from `top` on, and gives the place of each that is about something.
    fn lines(&mut self, area: Rect, lines: &[ScreenLine], top: usize) -> Vec<(Rect, usize)> {
        let drawn = lines.iter().skip(top).zip(area.rows()).filter_map(|(line, row)| {
            self.frame.render_widget(self.line(&line.cells), row);
            line.about.map(|about| (row, about))
        });
        drawn.collect()
    }

    /// Draws the rules in columns, each with its key, and gives the place of each.
    fn rules(&mut self, area: Rect, picking: &Picking) -> Vec<(Rect, Target)> {
        let (cell, columns) = grid(picking, area.width);
        let mut targets = Vec::new();
        for (n, rule) in picking.rules.iter().enumerate().take(columns * usize::from(area.height)) {
            let x = (n % columns) as u16 * cell;
            let y = (n / columns) as u16;
            let place = Rect::new(area.x + x, area.y + y, cell, 1).intersection(area);
            let key = ('A'..='Z').nth(n).unwrap_or(' ');
            let style = if picking.rule == Some(n) { Style::Cursor } else { Style::Rule };
            let text = Text::new(Style::Strong, format!("{key} ")).and(style, rule.name);
            self.frame.render_widget(self.line(&self.terminal.cells(&text)), place);
            targets.push((place, Target::Rule(n)));
        }
        targets
    }

    /// A row of the tree, with its tag at the right and its term cut to what is left. The tag is
    /// never cut, and gets lines of its own if it would leave too little.
    fn tree_row(&self, row: &Row, room: usize) -> Vec<ScreenLine> {
        if !row.may_be_cut {
            return self.wrapped(&[Block::Row(row.clone())], room as u16);
        }
        let [mut lead, mut body, mut tag] =
            [&row.lead, &row.body, &row.tag].map(|text| self.terminal.cells(text));
        lead.drain(..lead.len().saturating_sub(room / 2));
        let spaces = |count| vec![(' ', Style::Plain); count];
        let mut below = Vec::new();
        if !tag.is_empty()
            && width(&lead) + LEAST_OF_A_TERM.min(width(&body)) + 1 + width(&tag) > room
        {
            for line in wrap(&tag, room.saturating_sub(width(&lead))) {
                below.push([&spaces(room.saturating_sub(width(line))), line].concat());
            }
            tag.clear();
        }
        let left = room.saturating_sub(width(&lead) + width(&tag) + usize::from(!tag.is_empty()));
        if width(&body) > left {
            let dots = self.terminal.cells(&Text::new(Style::Quiet, "…"));
            body.truncate(left);
            while width(&body) + dots.len() > left && body.pop().is_some() {}
            body.extend(dots);
        }
        let gap = spaces(room.saturating_sub(width(&lead) + width(&body) + width(&tag)));
        let lines = std::iter::once([lead, body, gap, tag].concat()).chain(below);
        lines.map(|cells| ScreenLine { cells, about: row.about }).collect()
    }
}

/// The width of one cell in the list of rules, and how many stand side by side.
fn grid(picking: &Picking, width: u16) -> (u16, usize) {
    let widest = picking.rules.iter().map(|rule| rule.name.chars().count()).max().unwrap_or(0);
    let cell = widest.min(40) as u16 + 3;
    (cell, usize::from(width / cell).max(1))
}

/// The first line to show, as near to `top` as keeps the lines about `wanted` on the screen.
fn scrolled(lines: &[ScreenLine], wanted: usize, top: usize, height: usize) -> usize {
    let is_wanted = |line: &ScreenLine| line.about == Some(wanted);
    let first = lines.iter().position(is_wanted).unwrap_or(0);
    let last = lines.iter().rposition(is_wanted).unwrap_or(0);
    let margin = (height / 4).min(3);
    top.max((last + margin + 1).saturating_sub(height))
        .min(first.saturating_sub(margin))
        .min(lines.len().saturating_sub(height))
}

pub fn draw(frame: &mut Frame, explorer: &mut Explorer) {
    let area = frame.area();
    let panes = explorer.panes();
    let mut canvas = Canvas { frame, terminal: explorer.driver.host.output.terminal() };
    let mut said = canvas.wrapped(
        &[&explorer.exploring.lesson[..], &explorer.exploring.message].concat(),
        area.width.saturating_sub(2),
    );
    said.retain(|line| !line.cells.is_empty());
    let task = canvas.wrapped(explorer.driver.task().as_slice(), area.width.saturating_sub(2));

    // What is said gets the room that it needs, up to half, and the panes keep their size for short replies.
    let most = if panes.is_some() {
        area.height / 2 - (task.len() as u16).min(area.height / 2)
    } else {
        area.height
    };
    let height =
        if panes.is_some() { (said.len().min(most.into()) as u16).max(3.min(most)) } else { most };
    let [top, message, task_area, bottom] = Layout::vertical([
        Fill(1),
        Length(height.min(area.height.saturating_sub(task.len() as u16 + 1))),
        Length(task.len() as u16),
        Length(1),
    ])
    .areas(area);
    let inset = |area: Rect| area.inner(ratatui::layout::Margin::new(1, 0));

    explorer.drawn.targets.clear();
    if let Some(panes) = &panes {
        draw_panes(&mut canvas, top, panes, explorer);
    }
    let last = said.len().saturating_sub(message.height.into());
    let first =
        explorer.scroll.unwrap_or(if explorer.driver.tutor.is_some() { last } else { 0 }).min(last);
    explorer.drawn.message = message;
    explorer.drawn.message_top = first;
    canvas.lines(inset(message), &said, first);
    canvas.lines(inset(task_area), &task, 0);
    draw_last_line(&mut canvas, bottom, explorer, last > 0);
}

fn draw_panes(canvas: &mut Canvas, area: Rect, panes: &Panes, explorer: &mut Explorer) {
    let [tree, rest] = if area.width < SIDE_BY_SIDE {
        Layout::vertical([Percentage(35), Fill(1)])
    } else {
        Layout::horizontal([Fill(1), Fill(1)])
    }
    .areas(area);
    let inner = canvas.framed(tree, Borders::ALL, ["tree", &panes.tally], explorer.in_tree);
    let selected = explorer.exploring.selection.node.or(explorer.driver.cursor()).unwrap_or(0);
    let mut rows: Vec<ScreenLine> =
        panes.tree.iter().flat_map(|row| canvas.tree_row(row, inner.width.into())).collect();
    for line in rows.iter_mut().filter(|line| explorer.in_tree && line.about == Some(selected)) {
        line.cells.iter_mut().for_each(|(_, style)| *style = Style::Cursor);
    }
    let drawn = &mut explorer.drawn;
    (drawn.tree, drawn.tree_top) =
        (tree, scrolled(&rows, selected, drawn.tree_top, inner.height.into()));
    drawn.targets.extend(
        canvas
            .lines(inner, &rows, drawn.tree_top)
            .into_iter()
            .map(|(row, id)| (row, Target::Node(id))),
    );

    let [state, preview] = [&panes.node, &panes.preview]
        .map(|pane| canvas.wrapped(&pane.in_lines(), rest.width.saturating_sub(2)));
    let listed = panes.picking.as_ref().map_or(0, |picking| {
        picking.rules.len().div_ceil(grid(picking, rest.width.saturating_sub(2)).1).min(99) as u16
    });
    let least = if listed > 0 { rest.height / 4 } else { rest.height * 3 / 5 };
    let spare = rest.height.saturating_sub(listed + preview.len().min(99) as u16 + 2).max(least);
    let [above, below] = Layout::vertical([
        Length((state.len().min(999) as u16 + 1).clamp((rest.height / 3).min(spare), spare)),
        Fill(1),
    ])
    .areas(rest);
    let inner = canvas.framed(
        above,
        Borders::ALL - Borders::BOTTOM,
        [&panes.node.title, ""],
        !explorer.in_tree,
    );
    let top = scrolled(&state, panes.picked, 0, inner.height.into());
    drawn.targets.extend(
        canvas.lines(inner, &state, top).into_iter().map(|(row, pick)| (row, Target::Pick(pick))),
    );
    let inner = canvas.framed(below, Borders::ALL, [&panes.preview.title, ""], false);
    let [list, inner] = Layout::vertical([Length(listed), Fill(1)]).areas(inner);
    if let Some(picking) = &panes.picking {
        drawn.targets.extend(canvas.rules(list, picking));
    }
    canvas.lines(inner, &preview, 0);
    for (x, joint) in [(below.left(), "├"), (below.right().saturating_sub(1), "┤")]
        .into_iter()
        .filter(|_| !canvas.terminal.ascii && !below.is_empty())
    {
        canvas.frame.buffer_mut().cell_mut((x, below.top())).map(|cell| cell.set_symbol(joint));
    }
}

/// The command that is being typed, or else the keys.
fn draw_last_line(canvas: &mut Canvas, area: Rect, explorer: &Explorer, has_more: bool) {
    if let Some((input, _)) = &explorer.line {
        // tui-input counts columns, of which a character may take two.
        let [prompt, field] = Layout::horizontal([Length(2), Fill(1)]).areas(area);
        let skipped = input.visual_scroll(field.width.saturating_sub(1).into());
        let typed = crate::words::printable(input.value());
        let mut columns = 0;
        let in_sight = typed.chars().skip_while(|c| {
            columns += c.width().unwrap_or(0);
            columns <= skipped
        });
        canvas.frame.render_widget(Line::raw(":"), prompt);
        canvas.frame.render_widget(Line::raw(in_sight.collect::<String>()), field);
        let cursor = input.visual_cursor().saturating_sub(skipped) as u16;
        return canvas.frame.set_cursor_position((field.x + cursor, area.y));
    }
    let keys = match explorer.tree() {
        _ if explorer.driver.replay.is_some() => "Enter play|u back|Tab tree|: command",
        _ if explorer.driver.current().method() == Method::Answer => "Enter answer|: command",
        None => ": command",
        _ if explorer.in_tree => "Enter go there|↑↓ select|←→ fold|Tab moves|: command",
        Some(tree) if tree.next_open().is_none() && tree[tree.cursor].steps.is_empty() => {
            "Tab tree|u undo|: command"
        }
        Some(tree) if !matches!(tree[tree.cursor].outlook, Outlook::Open(_)) => {
            "Enter go on|Tab tree|u undo|: command"
        }
        Some(tree) if !tree.reveals => "↑↓ place|A-Z try a rule|←→ look|Tab tree|u undo|: command",
        _ if has_more => "Enter apply|↑↓ choose|Tab tree|: command",
        _ => "Enter apply|↑↓ choose|Tab tree|u undo|w why|: command",
    };
    let entry = |entry: &str| {
        let (key, does) = entry.split_once(' ').unwrap_or_default();
        Text::new(Style::Strong, key).and(Style::Quiet, format!(" {does}"))
    };
    let mut entries: Vec<&str> = has_more
        .then_some("PgUp/PgDn more")
        .into_iter()
        .chain(keys.split('|'))
        .chain(["? keys", "q back"])
        .collect();
    let cells = |entries: &[&str]| {
        canvas
            .terminal
            .cells(&Text::plain(" ").then(Text::join(entries.iter().map(|own| entry(own)), "  ")))
    };
    while width(&cells(&entries)) > area.width.into() && entries.len() > 3 {
        entries.remove(entries.len() - 3);
    }
    let line = canvas.line(&cells(&entries));
    canvas.frame.render_widget(line, area);
}
