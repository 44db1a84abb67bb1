//! The shell: from a syntax tree to fields, commands and a status.
//!
//! The folders are listed lowest first, and each imports only those before it.

mod state;

#[forbid(unsafe_code)]
mod process;

#[forbid(unsafe_code)]
mod words;

#[forbid(unsafe_code)]
mod run;

#[forbid(unsafe_code)]
mod interactive;

#[forbid(unsafe_code)]
mod builtins;

mod start;

/// What the checker asks, so that it cannot drift from the shell.
#[cfg(feature = "check")]
pub mod tables {
    pub use super::builtins::letters::{BY_BUILTIN, Gate};
    pub use super::run::script_text::unfit_for_reading;
    pub use super::state::options::Opt;
    pub use super::state::variables::known::ForBash;

    pub fn is_builtin(name: &[u8], is_for_bash: bool) -> bool {
        super::run::last_resort::LastResort::exists_for(name)
            || super::state::builtin::Builtins::new(super::builtins::TABLE, is_for_bash).find(name).is_some()
    }
}

pub use start::{bash_applet as bash, dash, double_bracket, sh};
use state::flow::{Cause, Flow, Unwind};
use state::handle::Shell;
use state::status::Status;
