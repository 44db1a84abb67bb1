//! What only the `bash` profile remembers.

use super::Shell;
use super::commands::Definition;
use crate::memory::vector::{Bytes, Vector};
use crate::syntax::tree::Line;
use crate::text::names::{Pin, Symbol};
use crate::text::number::push_decimal;
use alloc::rc::Rc;

pub struct Call {
    /// `None` for a sourced file.
    pub function: Option<Rc<Definition>>,
    /// Where it was called.
    pub origin: Pin,
    pub line: Line,
}

/// What the call stack tells of each frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    Line,
    Name,
    Source,
}

#[derive(Default)]
pub struct State {
    /// The running functions and sourced files, outermost first.
    pub calls: Vector<Call>,
    /// The commands come from a file, which the call stack knows as `main`.
    pub has_main: bool,
    /// The depth of calls in which the `RETURN` trap was set, or to which it has come back.
    pub return_depth: u32,
    /// `BASH_COMMAND`
    pub command: Bytes,
    /// The variable `_`.
    pub last_field: Option<Symbol>,
    /// When the shell started, and when `SECONDS` was 0.
    pub started: i64,
    pub seconds_origin: i64,
    /// What `pushd` has saved, oldest first.
    pub directories: Vector<Bytes>,
    /// The `OPTIND` that `getopts` left within a group of letters, and how far it had come there.
    pub option_place: (u32, u32),
    pub skips_profile: bool,
    /// An empty name skips the file.
    pub rc_file: Option<Bytes>,
}

impl Shell {
    pub(super) fn bash_state(&mut self) -> &mut State {
        self.bash.get_or_insert_default()
    }

    /// Level 0 is the innermost frame.
    pub(super) fn frame_fact(&self, level: usize, fact: Fact) -> Option<Bytes> {
        let state = self.bash.as_ref()?;
        let outer_calls =
            state.calls.len().checked_sub(level).filter(|&count| count > 0 || state.has_main)?;
        let call = state.calls.get(outer_calls.wrapping_sub(1));
        let mut text = Bytes::new();
        match (fact, call) {
            (Fact::Line, _) => push_decimal(&mut text, call.map_or(0, |call| call.line.0.into())),
            (Fact::Name, None) => text.append(b"main"),
            (Fact::Name, Some(call)) => {
                text.append(call.function.as_ref().map_or(b"source", |function| function.name()))
            }
            (Fact::Source, _) => {
                text.append(state.calls.get(outer_calls).map_or(&self.origin, |inner| &inner.origin))
            }
        }
        Some(text)
    }

    pub(super) fn stacked_directory(&mut self, entry: usize) -> Option<Bytes> {
        if entry == 0 {
            return Some(self.directory.clone());
        }
        let saved = &self.bash_state().directories;
        saved.get(saved.len().checked_sub(entry)?).cloned()
    }
}
