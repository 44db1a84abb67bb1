//! What only the `bash` profile remembers.

use super::Shell;
use super::commands::Definition;
use super::hooks::{Hook, Hooks};
use super::status::Status;
use crate::memory::vector::{Bytes, Vector};
use crate::syntax::tree::Line;
use crate::sys::Fd;
use crate::sys::process::Pid;
use crate::text::names::{Pin, Symbol};
use crate::text::number::push_decimal;
use alloc::rc::Rc;

pub struct Call {
    /// `None` for a sourced file.
    pub function: Option<Rc<Definition>>,
    /// Where it was called.
    pub origin: Pin,
    pub line: Line,
    /// For `BASH_ARGV`, which has those of a function only under `extdebug`.
    pub arguments: Option<Vector<Bytes>>,
}

/// What the call stack tells of each frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    Line,
    Name,
    Source,
}

pub struct Coprocess {
    pub name: Bytes,
    pub pid: Pid,
    /// The shell's ends of its pipes, each with the inode that it had.
    pub ends: [(Fd, Option<u64>); 2],
}

#[derive(Default)]
pub struct State {
    pub coprocesses: Vector<Coprocess>,
    /// The running functions and sourced files, outermost first.
    pub calls: Vector<Call>,
    /// The commands come from a file, which the call stack knows as `main`.
    pub has_main: bool,
    /// By hook. One that does not apply is kept for `trap` to list.
    pub hook_actions: [Option<Bytes>; Hook::ALL.len()],
    pub running_hooks: Hooks,
    /// What `$?` was before the last `return`, and where that stood.
    pub before_return: Option<(Status, Line)>,
    /// What is being expanded belongs to a program's own process, so no error in it ends the shell.
    pub stands_in_for_child: bool,
    /// The last error is one that `set -e` overlooks.
    pub error_outlasts_errexit: bool,
    /// The variable `FUNCNEST`.
    pub call_limit: Option<Symbol>,
    /// They keep the numbers of `_` and `FUNCNEST` from being reused.
    pub pins: [Option<Pin>; 2],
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
    /// What `complete` and `bind` have been told.
    pub settings: super::prompt_settings::PromptSettings,
    /// The complete commands that have been read from the main input, for `\#` in a prompt.
    pub commands_read: u32,
    /// The arguments that the shell was started with.
    pub first_arguments: Vector<Bytes>,
    /// `exec -c` is running.
    pub clears_environment: bool,
    /// How often `set` has replaced the arguments outside any function.
    pub argument_lists_set: u32,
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
                let origin = state.calls.get(outer_calls).map_or(&self.origin, |inner| &inner.origin);
                let has_no_file = !state.has_main && origin[..] == *self.name;
                text.append(match self.options.has_command {
                    _ if !has_no_file => origin,
                    true => b"environment",
                    false => b"main",
                })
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
