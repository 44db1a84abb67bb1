//! The shell: from a syntax tree to fields, commands and a status.

mod builtins;
mod condition;
mod descriptors;
mod execute;
mod expand;
mod interactive;
mod invocation;
mod jobs;
mod line;
mod options;
mod prompt;
mod quote;
mod redirect;
mod report;
mod source;
mod traps;
mod variables;

pub use invocation::{double_bracket, sh};

use crate::cond::Dialect;
use crate::memory::vector::{Bytes, Vector};
use crate::syntax::tree::Line;
use crate::sys::process::Pid;
use crate::text::names::{Names, Pin};
use crate::text::{Encoding, ShortWord};

/// An exit status.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Status(u8);

impl Status {
    const SUCCESS: Self = Self(0);
    const FAILURE: Self = Self(1);
    const ERROR: Self = Self(2);
    const CANNOT_EXECUTE: Self = Self(126);
    const NOT_FOUND: Self = Self(127);

    #[inline(always)]
    fn of(success: bool) -> Self {
        Self((!success).into())
    }

    #[inline(always)]
    fn is_success(self) -> bool {
        self == Self::SUCCESS
    }
}

/// Why commands are being abandoned.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    /// With the number of loops still to leave.
    Break(u32),
    Continue(u32),
    Return,
    Exit,
    /// Ends a script, but not an interactive shell or a regular built-in's caller.
    Error,
    /// Ctrl-C in an interactive shell.
    Interrupt,
    /// A new process carries on with the deferred subshell.
    Detach,
}

/// Proof that `Shell::cause` and the status are set. It has no size, so that `?` costs one jump.
pub struct Unwind(());

type Flow<T = ()> = Result<T, Unwind>;

/// The shell execution environment. The busiest fields come first, where addressing them is shortest.
#[repr(C)]
pub struct Shell {
    status: Status,
    /// The status of the last command substitution in the present simple command.
    substitution_status: Status,
    /// The status is being tested, so `errexit` does not apply.
    is_tested: bool,
    encoding: Encoding,
    line: Line,
    cause: Cause,
    /// What built-ins have written and is not yet flushed or captured.
    out: Bytes,
    /// By symbol.
    slots: Vector<variables::Slot>,
    /// The subshells that are running in this process for now, outermost first.
    deferred: Vector<execute::Deferred>,
    /// The file that the running command came from.
    origin: Pin,
    /// The built-in that is running, for messages, and where it stands.
    builtin: ShortWord,
    /// `None` when `TEST_DIALECT` is not valid.
    dialect: Option<Dialect>,
    builtin_position: execute::Position,
    is_subshell: bool,
    options: options::Options,
    /// A spare buffer, so that most expansions need not allocate.
    scratch: Bytes,
    allowance: execute::Allowance,
    jobs: jobs::Jobs,
    descriptors: descriptors::Descriptors,
    names: Names,
    scopes: variables::Scopes,
    frame: execute::Frame,
    arguments: variables::Arguments,
    separators: expand::Separators,
    /// How many forks lie between this process and the program that was started.
    process_depth: u32,
    pipe_statuses: variables::PipeStatuses,
    /// Rises when `PATH` changes, which outdates every remembered location.
    path_generation: u32,
    has_aliases: bool,
    /// Counts the first prompts, for the `!` in `PS1`.
    commands_typed: u32,
    random_state: u32,
    seeds_drawn: u32,
    pid: Pid,
    /// `$0`
    name: Bytes,
    /// The logical working directory. Empty if it is unknown.
    directory: Bytes,
    traps: traps::Traps,
    regexes: crate::regex::Cache,
    #[cfg(feature = "editor")]
    editor: crate::edit::Editor,
}

impl Shell {
    #[inline(always)]
    fn unwind(&mut self, cause: Cause) -> Unwind {
        self.cause = cause;
        Unwind(())
    }
}
