//! The line editor of the interactive shell.
//!
//! [`keys`] turns bytes into actions, [`session`] applies them to a [`line`], with help from
//! [`history`] and [`complete`], and [`screen`] sends the terminal only what has changed.

mod complete;
mod glyph;
mod history;
mod keys;
mod line;
mod screen;
mod session;

use crate::memory::vector::Bytes;
use crate::text::Encoding;

/// What the editor needs from the shell.
pub trait Context {
    fn variable(&mut self, name: &[u8]) -> Option<&[u8]>;

    fn encoding(&self) -> Encoding;

    /// Whether the `vi` option is on.
    fn uses_vi_keys(&self) -> bool;

    /// Visits the names of the variables that are set.
    fn for_each_variable(&self, visit: &mut dyn FnMut(&[u8]));

    /// Visits the names of builtins, functions and aliases.
    fn for_each_command(&self, visit: &mut dyn FnMut(&[u8]));

    /// Whether to drop the line, now that a caught signal has arrived. The terminal has its usual
    /// modes during the call, so a trap may run.
    fn is_interrupted(&mut self) -> bool;
}

/// How reading ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typed {
    Line,
    End,
    /// By Ctrl-C or the shell. The cursor is left at the end of the line.
    Interrupted,
    /// There is no terminal to edit on, and nothing was printed.
    Unavailable,
}

/// What lasts from one line to the next.
#[derive(Default)]
pub struct Editor {
    history: history::History,
    /// The text that Ctrl-Y brings back.
    killed: Bytes,
}

impl Editor {
    /// Reads a line from standard input, showing it on standard error, and appends it to `line`
    /// with its newline. In `prompt`, `START_INVISIBLE` and `END_INVISIBLE` enclose text that takes no room.
    pub fn read_line(&mut self, context: &mut dyn Context, prompt: &[u8], line: &mut Bytes) -> Typed {
        session::run(self, context, prompt, line)
    }
}
