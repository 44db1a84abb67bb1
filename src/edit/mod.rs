//! The line editor of the interactive shell.
//!
//! [`input`] reads bytes and [`keys`] turns them into actions. [`session`] applies those to a [`line`], with
//! help from [`recall`], [`complete`] and [`vi`], and [`screen`] sends the terminal only what has changed.

mod bound;
mod complete;
mod glyph;
mod input;
mod keys;
mod line;
mod programmed;
mod recall;
mod screen;
mod session;
mod site;
mod undo;
mod vi;
mod word;

pub use crate::history::CommandLine;
pub use bound::{BoundCommand, Keymap};
pub use complete::{expand_start, names_variable_or_user};
pub use input::Deadline;
pub use line::replace_range;
pub use programmed::{Answer, Goal, Offer};
pub use session::read_line;
pub use site::{Role, Site};
pub use word::unquoted;

use crate::history::History;
use crate::memory::vector::{Bytes, Vector};
use crate::syntax::tree::CaseChange;
use crate::sys::OwnProcess;
use crate::text::Encoding;
use crate::text::number::parse_natural;

/// What the editor needs from the shell.
pub trait Context {
    fn editor(&mut self, process: OwnProcess) -> &mut Editor;

    fn variable(&self, name: &[u8]) -> Option<&[u8]>;

    fn alias(&self, name: &[u8]) -> Option<&[u8]>;

    fn encoding(&self) -> Encoding;

    /// The text with its first character, or all of them, in another case.
    fn in_case(&self, text: &[u8], change: CaseChange, is_for_all: bool) -> Bytes;

    /// Whether the user has turned the editor off.
    fn refuses_editing(&self) -> bool;

    /// Whether the `vi` option is on.
    fn uses_vi_keys(&self) -> bool;

    /// Whether the terminal may be told to put brackets around pasted text.
    fn brackets_pastes(&self) -> bool;

    /// Those that are set.
    fn variable_names(&self) -> Vector<Bytes>;

    /// Builtins, functions and aliases.
    fn command_names(&self) -> Vector<Bytes>;

    /// The paths that a pattern matches, sorted.
    fn pathnames(&mut self, pattern: &[u8]) -> Vector<Bytes>;

    /// Runs the command of a key, which may change the text and the cursor. Returns false to drop the line.
    fn run_bound(&mut self, command: Bytes, text: &mut Bytes, cursor: &mut usize) -> bool;

    /// The bytes that part words for `programmed_completion`. `None` if nothing is programmed.
    fn word_breaks(&self) -> Option<Bytes>;

    /// Does what `complete` has said. Ctrl-C sends a signal during the call.
    fn programmed_completion(&mut self, process: OwnProcess, site: &Site, goal: Goal) -> Answer;

    /// Whether to drop the line, now that a caught signal has arrived. The terminal has its usual
    /// modes during the call, so a trap may run.
    fn is_interrupted(&mut self) -> bool;
}

/// The number that a variable holds.
pub fn setting(context: &impl Context, name: &[u8], otherwise: usize) -> usize {
    context.variable(name).and_then(parse_natural).map_or(otherwise, |number| number as usize)
}

/// How reading ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typed {
    Line,
    /// A line that is to go through a text editor before it runs.
    Draft,
    End,
    /// By Ctrl-C. The cursor is left at the end of the line.
    Interrupted,
    /// Likewise, at the shell's wish.
    Dropped,
    /// No key came for `TMOUT` seconds.
    TimedOut,
    /// There is no terminal to edit on, or editing is off, and nothing was printed.
    Unavailable,
}

/// What lasts from one line to the next.
#[derive(Default)]
pub struct Editor {
    pub history: History,
    /// The text that the next line starts with, at bash's prompt.
    pub next_text: Bytes,
    pub bound: bound::BoundCommands,
    /// The text that Ctrl-Y brings back, which is also vi's save buffer.
    killed: Bytes,
    repeats: vi::Repeats,
    has_asked_for_size: bool,
}

fn assign(target: &mut Bytes, text: &[u8]) {
    target.clear();
    target.append(text);
}
