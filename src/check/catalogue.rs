//! The part of the shell that each built-in, option of a built-in and variable needs.

use crate::profile::{BASH_BUILTINS, EDITOR_BUILTINS, Part};
use crate::text::index_in;

/// What a construct needs.
#[derive(Clone, Copy)]
pub enum Need {
    Part(Part),
    /// As `Part`, for what works under ash too, so that a script has no fallback for it.
    PartOfAsh(Part),
    /// As `Part`, for what a smaller build cannot even parse.
    Syntax(Part),
    /// It exists only under the name `bash`.
    Name,
    /// bash has it, and no profile does.
    Missing,
}

pub const ARRAYS: Need = Need::Part(Part::ARRAYS);
pub const BASH: Need = Need::Part(Part::BASH);
pub const REGEX: Need = Need::PartOfAsh(Part::REGEX);

/// Any other command is in every profile, or is a program.
pub fn command(name: &[u8]) -> Option<Need> {
    let parts = [(EDITOR_BUILTINS, Need::Part(Part::EDITOR)), (BASH_BUILTINS, BASH), ("coproc", Need::Name)];
    parts.into_iter().find(|(names, _)| index_in(names, name).is_some()).map(|(_, need)| need)
}

/// The options of a built-in that take an argument, and those that `tiny` lacks.
pub fn flags(command: &[u8]) -> (&'static [u8], &'static [(&'static [u8], Need)]) {
    match command {
        b"read" => (b"adinNptu", &[(b"a", ARRAYS), (b"Nei", BASH)]),
        b"wait" => (b"p", &[(b"fp", BASH)]),
        b"enable" => (b"f", &[(b"df", Need::Missing)]),
        b"exec" => (b"a", &[(b"cl", Need::Name)]),
        b"hash" => (b"p", &[(b"dlpt", Need::Name)]),
        b"umask" => (b"", &[(b"p", Need::Name)]),
        b"jobs" => (b"", &[(b"nrsx", Need::Name)]),
        b"export" => (b"", &[(b"f", Need::Name)]),
        b"local" => (b"", &[(b"AFfgilnprux", BASH)]),
        b"readonly" => (b"", &[(b"Af", BASH)]),
        b"printf" => (b"v", &[(b"v", Need::Name)]),
        b"type" => (b"", &[(b"Pafpt", Need::Name)]),
        b"unset" => (b"", &[(b"n", Need::Name)]),
        _ => (b"", &[]),
    }
}

pub fn assigned_variable(name: &[u8]) -> Option<Need> {
    match name {
        b"TEST_DIALECT" => Some(Need::Part(Part::DIALECTS)),
        b"TEST_EXPLAIN" => Some(Need::Part(Part::EXPLAIN)),
        _ => None,
    }
}
