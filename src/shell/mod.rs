//! The shell: from a syntax tree to fields, commands and a status.
//!
//! The folders are listed lowest first, and each imports only those before it.

mod state;

mod process;

mod words;

mod run;

mod interactive;

mod builtins;

mod start;

/// What the checker asks, so that it cannot drift from the shell.
#[cfg(feature = "check")]
pub mod tables {
    pub use super::run::script_text::unfit_for_reading;
    pub use super::state::options::Opt;

    pub fn is_builtin(name: &[u8], is_for_bash: bool) -> bool {
        name == super::run::execute::SLEEP
            || super::state::builtin::Builtins::new(super::builtins::TABLE, is_for_bash).find(name).is_some()
    }
}

pub use start::{bash_applet as bash, dash, double_bracket, sh};
use state::flow::{Cause, Flow, Unwind};
use state::handle::Shell;
use state::status::Status;
