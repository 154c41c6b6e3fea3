//! The terminal's own line editing, which has to stay off for as long as the prompt runs.
//!
//! While it is on, the system silently drops all but the start of a long line. The line editor
//! turns it off only while it reads, and a paste can arrive while a statement is being answered.

pub use system::{Settings, edits_lines, input_is_waiting};

use crate::input::LINE_LIMIT;

/// Puts the terminal's settings back when it is dropped.
pub struct Terminal {
    settings: Settings,
    waiting_at_start: usize,
}

impl Terminal {
    /// Turns line editing off, and the echo too if an editor will show what is typed.
    pub fn prepare(has_editor: bool) -> Self {
        let settings = Settings::turn_off_line_editing(has_editor);
        Self { settings, waiting_at_start: system::waiting_bytes() }
    }

    pub fn settings(&self) -> Settings {
        self.settings.clone()
    }

    /// Whether the terminal's buffer was already full when the program started.
    pub fn may_have_lost_input(&self) -> bool {
        self.waiting_at_start >= LINE_LIMIT
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.settings.restore();
    }
}

#[cfg(unix)]
mod system {
    use std::io::stdin;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::termios::{LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr};

    /// The settings as they were found.
    #[derive(Clone)]
    pub struct Settings(Option<Termios>);

    impl Settings {
        pub fn turn_off_line_editing(and_echo: bool) -> Self {
            let Ok(found) = tcgetattr(stdin()) else { return Self(None) };
            let mut wanted = found.clone();
            wanted.local_modes.remove(LocalModes::ICANON);
            if and_echo {
                wanted.local_modes.remove(LocalModes::ECHO);
            }
            wanted.special_codes[SpecialCodeIndex::VMIN] = 1;
            wanted.special_codes[SpecialCodeIndex::VTIME] = 0;
            Self(tcsetattr(stdin(), OptionalActions::Now, &wanted).ok().map(|()| found))
        }

        pub fn restore(&self) {
            if let Some(found) = &self.0 {
                // This fails only if the terminal is gone.
                tcsetattr(stdin(), OptionalActions::Now, found).ok();
            }
        }
    }

    /// Whether line editing is on at the terminal of standard input.
    pub fn edits_lines() -> bool {
        !tcgetattr(stdin()).is_ok_and(|settings| !settings.local_modes.contains(LocalModes::ICANON))
    }

    pub fn waiting_bytes() -> usize {
        rustix::io::ioctl_fionread(stdin()).map_or(0, |bytes| bytes as usize)
    }

    /// Whether there is more to read, now or within a short time.
    pub fn input_is_waiting(patience: Duration) -> bool {
        let (input, timeout) = (stdin(), Timespec::try_from(patience).unwrap_or_default());
        poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&timeout)).is_ok_and(|ready| ready > 0)
    }
}

/// Other systems do not cut lines short.
#[cfg(not(unix))]
mod system {
    #[derive(Clone)]
    pub struct Settings;

    impl Settings {
        pub fn turn_off_line_editing(_and_echo: bool) -> Self {
            Self
        }

        pub fn restore(&self) {}
    }

    pub fn edits_lines() -> bool {
        true
    }

    pub fn waiting_bytes() -> usize {
        0
    }

    pub fn input_is_waiting(_patience: std::time::Duration) -> bool {
        false
    }
}
