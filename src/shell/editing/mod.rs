//! What joins the line editor to the shell.

mod context;
mod revise;

use super::{Cause, Flow, Shell};
use crate::edit::{CommandLine, Deadline, Editor, History, Typed, history_file, read_line};
use crate::memory::vector::Bytes;
use crate::profile::EDITOR;
use crate::sys::signal::Signal;
use crate::sys::{Fd, OwnProcess};
use crate::text::position;
use core::ops::{Deref, DerefMut};

#[derive(Default)]
pub struct Editing {
    pub editor: Editor,
    /// Lines that were entered together. The parser gets one at a time, so that Ctrl-C drops the rest.
    entered: Bytes,
    /// Whether `fc` is running commands, which must not call it again.
    pub is_rerunning: bool,
    has_loaded: bool,
}

/// Takes no room in a build without the editor, where nothing may look into it.
#[derive(Default)]
pub struct IfBuilt([Editing; EDITOR as usize]);

impl Deref for IfBuilt {
    type Target = Editing;

    #[inline(always)]
    fn deref(&self) -> &Editing {
        &self.0.as_slice()[0]
    }
}

impl DerefMut for IfBuilt {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Editing {
        &mut self.0.as_mut_slice()[0]
    }
}

impl Editing {
    pub fn drop_entered_lines(&mut self) {
        self.entered.clear();
    }

    /// Appends the next of the lines that were entered. Returns false if none is left.
    pub fn take_entered_line(&mut self, line: &mut Bytes) -> bool {
        let Some(end) = position(&self.entered, b'\n') else { return false };
        let length = end + 1;
        line.append(&self.entered[..length]);
        self.entered.remove_range(0, length);
        true
    }
}

impl Shell {
    /// The first call reads the history file.
    pub(super) fn next_history_number(&mut self, process: OwnProcess) -> u32 {
        if !core::mem::replace(&mut self.editing.has_loaded, true) {
            let lines = history_file::load(process, self);
            self.editing.editor.history.add_older(lines);
        }
        self.editing.editor.history.number_of(0) as u32
    }

    /// Adds a line to the history in memory. Returns whether it is worth saving.
    pub(super) fn remember(&mut self, line: &[u8], place: CommandLine) -> bool {
        let size = History::size(self);
        self.editing.editor.history.add(line, place, size)
    }

    pub(super) fn save(&mut self, process: OwnProcess, line: &[u8], place: CommandLine) {
        if self.remember(line, place) {
            history_file::append(process, self, line);
        }
    }

    /// Appends a line, and returns false at the end of the input. `None` if it must be read plainly.
    pub(super) fn edit_line(
        &mut self,
        process: OwnProcess,
        prompt: &[u8],
        place: CommandLine,
        line: &mut Bytes,
    ) -> Flow<Option<bool>> {
        let mut text = Bytes::new();
        let typed = read_line(process, self, prompt, place, &mut text);
        text.push(b'\n');
        match typed {
            Typed::Line => {}
            Typed::Draft => self.revise(process, b"${VISUAL:-${EDITOR:-vi}}", &mut text)?,
            Typed::Unavailable => return Ok(None),
            // A lost terminal also sends SIGHUP, which may have a trap.
            Typed::End => return self.handle_signals().map(|()| Some(false)),
            Typed::TimedOut => return Err(self.time_out()),
            Typed::Dropped => {
                if self.cause != Cause::Interrupt {
                    _ = process.write_all(Fd::STDERR, b"\n");
                }
                return Err(self.unwind(self.cause));
            }
            // The editor took Ctrl-C as a key, so the terminal neither showed it nor sent the signal.
            Typed::Interrupted => {
                _ = process.write_all(Fd::STDERR, b"^C");
                Signal::INTERRUPT.mark_pending();
                self.handle_signals()?;
                return Err(self.unwind(Cause::Interrupt));
            }
        }
        self.save(process, &text, place);
        core::mem::swap(&mut self.editing.entered, &mut text);
        Ok(Some(self.editing.take_entered_line(line)))
    }

    /// Keeps to `TMOUT` where a line is read without the editor.
    pub(super) fn await_line(&mut self, process: OwnProcess) -> Flow {
        let deadline = Deadline::new(self);
        match self.patiently(process, |_| deadline.await_input(process)) {
            Ok(false) => Err(self.time_out()),
            _ => self.stop_if_told(),
        }
    }

    fn time_out(&mut self) -> super::Unwind {
        self.say(b"timed out waiting for input");
        self.unwind(Cause::Exit)
    }
}
