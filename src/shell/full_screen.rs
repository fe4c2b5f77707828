//! Switches the terminal to the explorer's full screen, and back.

use ratatui::crossterm::{cursor, event, execute, terminal};
use std::io::{self, stdout};

pub fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(
        stdout(),
        terminal::EnterAlternateScreen,
        event::EnableMouseCapture,
        event::EnableBracketedPaste
    )
}

/// Says whether the explorer had the terminal. If that is gone, there is nothing to restore.
pub fn give_back() -> bool {
    if !terminal::is_raw_mode_enabled().unwrap_or(false) {
        return false;
    }
    let _ = execute!(
        stdout(),
        terminal::EndSynchronizedUpdate,
        event::DisableBracketedPaste,
        event::DisableMouseCapture,
        terminal::LeaveAlternateScreen,
        cursor::Show
    );
    let _ = terminal::disable_raw_mode();
    true
}
