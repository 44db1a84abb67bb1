//! The shell: from a syntax tree to fields, commands and a status.
//!
//! `variables`, `commands`, `descriptors`, `jobs`, `traps`, `options` and `status` are types that know nothing of
//! [`Shell`], which joins them. The other modules extend it.

mod assign;
mod bash_state;
mod builtin;
mod builtins;
mod commands;
mod condition;
mod control;
mod date;
mod declaration;
mod descriptors;
mod editing;
mod execute;
mod expand;
mod handle;
mod hooks;
mod interactive;
mod invocation;
mod jobs;
mod line;
mod options;
mod prompt;
mod prompt_settings;
mod quote;
mod redirect;
mod report;
mod script_text;
mod source;
mod status;
mod traps;
mod variables;
mod wording;

/// What the checker asks, so that it cannot drift from the shell.
#[cfg(feature = "check")]
pub mod tables {
    pub use super::options::Opt;
    pub use super::script_text::unfit_for_reading;

    pub fn is_builtin(name: &[u8], is_for_bash: bool) -> bool {
        name == super::execute::SLEEP
            || super::builtin::Builtins::new(super::builtins::TABLE, is_for_bash).find(name).is_some()
    }
}

pub use invocation::{bash_applet as bash, dash, double_bracket, sh};

use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::syntax::tree::Line;
use crate::sys::process::Pid;
use crate::text::ShortWord;
use crate::text::names::Pin;
pub use handle::Shell;
use status::Status;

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
    /// Like `Error`, and nothing stops it before the shell reads its next command.
    Abandon,
    /// Ctrl-C in an interactive shell.
    Interrupt,
    /// A new process carries on with the deferred subshell.
    Detach,
}

/// Proof that `Shell::cause` and the status are set. It has no size, so that `?` costs one jump.
pub struct Unwind(());

type Flow<T = ()> = Result<T, Unwind>;

/// The shell execution environment, which [`Shell`] gives access to.
pub struct Environment {
    status: Status,
    /// The status of the last command substitution in the present simple command.
    substitution_status: Status,
    /// The status is being tested, so `errexit` does not apply.
    is_tested: bool,
    builtin_position: execute::Position,
    line: Line,
    cause: Cause,
    /// What the running built-in has written and is not yet flushed.
    out: Bytes,
    /// The file that the running command came from.
    origin: Pin,
    /// The built-in that is running, for messages.
    builtin: ShortWord,
    options: options::Options,
    variables: variables::Variables,
    commands: commands::Commands<&'static builtin::Builtin>,
    builtin_table: &'static [builtin::Builtin],
    descriptors: descriptors::Descriptors,
    jobs: jobs::Jobs,
    traps: traps::Traps,
    control: control::Control,
    frame: execute::Frame,
    /// The subshells that are running in this process for now, outermost first.
    deferred: Vector<execute::Deferred>,
    allowance: execute::Allowance,
    last_stat: execute::LastStat,
    /// What the running trap has interrupted.
    interrupted: Option<execute::Interrupted>,
    pipe_statuses: status::PipeStatuses,
    /// A spare buffer, so that most expansions need not allocate.
    scratch: Bytes,
    is_subshell: bool,
    /// This is a stage of a pipeline or a background job, or a subshell of one.
    is_in_stage: bool,
    /// How many forks lie between this process and the program that was started.
    process_depth: u32,
    /// What `!` stands for in `PS1`.
    command_number: u32,
    pid: Pid,
    /// `$0`
    name: Bytes,
    /// The logical working directory. Empty if it is unknown.
    directory: Bytes,
    /// Made on first need.
    bash: Option<alloc::boxed::Box<bash_state::State>>,
    regexes: crate::regex::Cache,
    editing: editing::IfBuilt,
}

impl Shell {
    #[inline(always)]
    fn unwind(&mut self, cause: Cause) -> Unwind {
        self.cause = cause;
        Unwind(())
    }

    #[inline(always)]
    fn follows(&self, rule: Rule) -> bool {
        self.options.personality().follows(rule)
    }
}
