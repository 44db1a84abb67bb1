//! What the `bash` profile adds: the applet's own rules, its variables and its built-ins.
//!
//! Every way in is behind `profile::BASH`, so other builds have none of this code.

mod attributes;
mod calls;
mod computed;
pub mod declare;
mod directories;
mod invocation;
mod listing;
mod mapfile;
pub mod quote;
mod small;
mod time;
mod type_;

pub use attributes::NEEDS_CARE;

use super::builtins::{Builtin, Class, Run, builtin};
use super::{Flow, Shell, Status, Unwind};
use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::text::names::Symbol;

/// The cause for whatever bash has and this shell lacks.
pub const UNSUPPORTED: &str = "is not supported by brackish";

#[derive(Default)]
pub struct State {
    /// The running functions and sourced files, outermost first.
    pub calls: Vector<calls::Call>,
    /// The commands come from a file, which the call stack knows as `main`.
    has_main: bool,
    /// The depth of calls in which the `RETURN` trap was set, or to which it has come back.
    return_depth: u32,
    /// `BASH_COMMAND`
    pub command: Bytes,
    /// The variable `_`.
    last_field: Option<Symbol>,
    /// When the shell started, and when `SECONDS` was 0.
    started: i64,
    seconds_origin: i64,
    /// What `pushd` has saved, oldest first.
    directories: Vector<Bytes>,
    /// The `OPTIND` that `getopts` left within a group of letters, and how far it had come there.
    option_place: (u32, u32),
    skips_profile: bool,
    /// An empty name skips the file.
    rc_file: Option<Bytes>,
}

/// These exist under every name.
pub static ADDED: [Builtin; 10] = {
    use {Class::*, Run::*};
    [
        builtin("builtin", Anywhere(small::builtin), Regular),
        builtin("caller", Anywhere(calls::caller), Regular),
        builtin("compgen", Anywhere(small::compgen), Regular),
        builtin("declare", Anywhere(declare::declare), RegularDeclaration),
        builtin("dirs", Anywhere(directories::dirs), Regular),
        builtin("disown", InOwnProcess(small::disown), Regular),
        builtin("mapfile", InOwnProcess(mapfile::mapfile), Regular),
        builtin("popd", InOwnProcess(directories::popd), Regular),
        builtin("pushd", InOwnProcess(directories::pushd), Regular),
        builtin("typeset", Anywhere(declare::declare), RegularDeclaration),
    ]
};

/// These come before the shell's own under the name `bash`.
pub static REPLACED: [Builtin; 13] = {
    use {Class::*, Run::*};
    [
        builtin("bind", Anywhere(small::unsupported), Regular),
        builtin("complete", Anywhere(small::unsupported), Regular),
        builtin("compopt", Anywhere(small::unsupported), Regular),
        builtin("enable", Anywhere(small::unsupported), Regular),
        builtin("export", Anywhere(declare::export), Declaration),
        builtin("getopts", Anywhere(small::getopts), Regular),
        builtin("jobs", InOwnProcess(small::jobs), Regular),
        builtin("local", Anywhere(declare::local), RegularDeclaration),
        builtin("printf", Anywhere(small::printf), Regular),
        builtin("readonly", Anywhere(declare::readonly), Declaration),
        builtin("suspend", Anywhere(small::unsupported), Regular),
        builtin("type", InOwnProcess(type_::type_), Regular),
        builtin("unset", Anywhere(small::unset), Special),
    ]
};

pub fn is_added(builtin: &Builtin) -> bool {
    ADDED.as_ptr_range().contains(&core::ptr::from_ref(builtin))
}

impl Shell {
    /// After an error in one operand of a built-in, bash still deals with the others.
    fn go_on_after(&mut self, unwind: Unwind) -> Flow<Status> {
        if self.follows(Rule::ErrorsSpareOtherOperands) { self.survive(unwind) } else { Err(unwind) }
    }

    #[inline(never)]
    pub(super) fn bash_state(&mut self) -> &mut State {
        self.bash.get_or_insert_default()
    }
}
