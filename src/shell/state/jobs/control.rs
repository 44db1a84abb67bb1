//! What job control remembers of the terminal.

use crate::sys::process::Pid;
use crate::sys::terminal::Modes;

#[derive(Default)]
pub struct Control {
    /// The `monitor` option as it was last acted on. A subshell inherits the option and not the control.
    pub was_asked: bool,
    /// Whether that option is on only by default, so that no other terminal is to be made the controlling one.
    pub takes_only_console: bool,
    /// Whether the terminal is the controlling one by this shell's doing.
    pub has_adopted: bool,
    /// The group that had the terminal before this shell.
    pub outer_group: Option<Pid>,
    /// The terminal's modes from before the foreground job.
    pub modes: Option<Modes>,
}

impl Control {
    pub fn enter_subshell(&mut self) {
        self.outer_group = None;
    }
}
