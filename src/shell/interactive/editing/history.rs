//! The history of `sh`, which saves each line as it is entered.

use crate::edit::setting;
use crate::history::CommandLine;
use crate::history::file::{self, Change, Tail};
use crate::memory::vector::Bytes;
use crate::shell::Shell;
use crate::sys::OwnProcess;

impl Shell {
    /// The first call reads the history file.
    pub fn next_history_number(&mut self, process: OwnProcess) -> u32 {
        /// Bounds the memory, whatever `HISTSIZE` says and however long the lines are.
        const MOST_BYTES: usize = 1 << 20;
        if !core::mem::replace(&mut self.editing.change(process).has_loaded, true)
            && let Some(mut lines) = file::read(process, &path(self, process), size(self), MOST_BYTES)
        {
            // Even with nothing to add, this trims the file.
            append(self, process, file::missing_end(&lines));
            lines.strip(b'\n');
            self.change_history(process).add_older(lines);
        }
        self.history().number_of(0) as u32
    }

    /// Adds a line to the history in memory. Returns whether it is worth saving.
    pub fn remember(&mut self, process: OwnProcess, line: &[u8], place: CommandLine) -> bool {
        let size = size(self).lines;
        self.change_history(process).add(line, place, size)
    }

    pub fn save(&mut self, process: OwnProcess, line: &[u8], place: CommandLine) {
        if self.remember(process, line, place) {
            append(self, process, line);
        }
    }
}

fn size(shell: &Shell) -> Tail {
    Tail { lines: setting(shell, b"HISTSIZE", 1000), has_stamps: None }
}

/// Failures are passed over, since a full or read-only disk must not get in the way of repairing it.
fn append(shell: &Shell, process: OwnProcess, lines: &[u8]) {
    let kept = Tail { lines: setting(shell, b"HISTFILESIZE", usize::MAX), has_stamps: None };
    _ = file::write(process, &path(shell, process), Change::Append, lines, kept);
}

/// Empty if there is to be no file.
fn path(shell: &Shell, process: OwnProcess) -> Bytes {
    let mut path = Bytes::new();
    if let Some(named) = shell.variables.value_of(b"HISTFILE") {
        path.append(named);
    } else if !shell.editing.has_unset_file
        && let Some(home) = shell.variables.value_of(b"HOME")
    {
        path.append(home);
        path.append(b"/.ash_history");
    }
    file::own_name(process, path)
}
