//! The part of the shell that each built-in, option of a built-in and variable needs.

use crate::profile::{BASH_BUILTINS, EDITOR_BUILTINS, Part};
use crate::shell::tables::{BY_BUILTIN, Gate};
use crate::text::index_in;
use alloc::vec::Vec;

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
pub fn flags(command: &[u8]) -> (Vec<u8>, Vec<(Vec<u8>, Need)>) {
    let (mut with_argument, mut needs) = (Vec::new(), Vec::new());
    for (_, letters) in BY_BUILTIN.iter().filter(|(name, _)| name.as_bytes() == command) {
        with_argument
            .extend(letters.all.as_bytes().windows(2).filter(|pair| pair[1] == b':').map(|pair| pair[0]));
        let added = letters
            .all
            .bytes()
            .filter(|&letter| letter != b':' && !letters.basic.as_bytes().contains(&letter));
        let need = match letters.gate {
            Gate::Part(part) => Need::Part(part),
            Gate::Rule(_) => Need::Name,
            Gate::Unsupported => Need::Missing,
        };
        needs.push((added.collect(), need));
    }
    (with_argument, needs)
}

pub fn assigned_variable(name: &[u8]) -> Option<Need> {
    match name {
        b"TEST_DIALECT" => Some(Need::Part(Part::DIALECTS)),
        b"TEST_EXPLAIN" => Some(Need::Part(Part::EXPLAIN)),
        _ => None,
    }
}
