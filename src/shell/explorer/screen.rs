//! The terminal while the explorer has it. However that ends, it is left as it was found.

use crate::shell::full_screen::{give_back, take};
#[cfg(unix)]
use crate::shell::signals;
use ratatui::crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use ratatui::crossterm::terminal::{self, Clear, ClearType};
use ratatui::crossterm::{cursor, execute, style::Print};
use ratatui::{DefaultTerminal, Frame, backend::CrosstermBackend};
use std::cell::Cell;
use std::io::{self, stdout};
use std::rc::Rc;
use std::sync::Once;
use std::time::Duration;

pub struct Screen {
    terminal: DefaultTerminal,
    /// Whether something has been written that ratatui does not know of.
    is_stale: Rc<Cell<bool>>,
}

/// The keys that have been pressed and not yet read.
fn pending() -> impl Iterator<Item = Event> {
    std::iter::from_fn(|| if event::poll(Duration::ZERO).ok()? { event::read().ok() } else { None })
}

fn is_control(event: &Event, letter: char) -> bool {
    event.as_key_press_event().is_some_and(|key| {
        key.code == KeyCode::Char(letter) && key.modifiers == KeyModifiers::CONTROL
    })
}

impl Screen {
    pub fn enter() -> io::Result<Self> {
        // The message of a panic must come after the screen is given back, or it would be lost.
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                give_back();
                report(panic);
            }));
        });
        let screen = Self {
            terminal: ratatui::Terminal::new(CrosstermBackend::new(stdout()))?,
            is_stale: Rc::default(),
        };
        #[cfg(unix)]
        signals::take_stops(true);
        take().map(|()| screen)
    }

    /// Shows the progress of a long command on the last line, and says whether Ctrl-C was pressed.
    pub fn progress(&self) -> impl Fn(&str) -> bool + use<> {
        let is_stale = self.is_stale.clone();
        move |message| {
            is_stale.set(true);
            let _ = execute!(
                stdout(),
                cursor::MoveTo(1, u16::MAX - 1),
                Clear(ClearType::CurrentLine),
                Print(message)
            );
            pending().any(|event| is_control(&event, 'c'))
        }
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        execute!(stdout(), terminal::BeginSynchronizedUpdate)?;
        #[cfg(unix)]
        self.is_stale.update(|is_stale| is_stale | signals::was_stopped());
        if self.is_stale.take() {
            execute!(stdout(), Clear(ClearType::All))?;
            self.terminal.swap_buffers();
        }
        self.terminal.draw(draw)?;
        execute!(stdout(), terminal::EndSynchronizedUpdate)
    }

    /// `None` if the screen only has to be drawn again.
    pub fn next_event(&mut self) -> io::Result<Option<Event>> {
        loop {
            match event::read()? {
                Event::Key(key) if key.kind == KeyEventKind::Release => {}
                Event::Mouse(mouse)
                    if mouse.kind.is_moved() || mouse.kind.is_drag() || mouse.kind.is_up() => {}
                event if is_control(&event, 'z') || is_control(&event, 'l') => {
                    #[cfg(unix)]
                    if is_control(&event, 'z') {
                        give_back();
                        signals::stop_the_job()?;
                        take()?;
                    }
                    self.is_stale.set(true);
                    return Ok(None);
                }
                event => return Ok(Some(event)),
            }
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // Keys that came after the last would otherwise wait for the next `explore`.
        pending().for_each(drop);
        give_back();
        #[cfg(unix)]
        signals::take_stops(false);
    }
}
