//! Commands as text again, in bash's layout.

use super::tree::{Arithmetic, Command, Function, Word};
use crate::memory::vector::Bytes;
use crate::text::names::Names;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// As `declare -f` shows it after the name and a blank.
    Listed,
    /// As the value of a variable in the environment.
    Exported,
}

/// Appends a function from its `()` on, with no final newline.
pub fn push_function(function: &Function, _: Form, _: &Names, out: &mut Bytes) {
    out.append(b"() ");
    out.append(function.text());
}

/// Appends what `BASH_COMMAND` holds for a compound command.
pub fn push_heading(_: &Command, _: &Names, _: &mut Bytes) {}

/// Appends a word as it was written.
pub fn push_word(_: &Word, _: &Names, _: &mut Bytes) {}

/// Appends an expression as it was written.
pub fn push_arithmetic(_: &Arithmetic, _: &Names, _: &mut Bytes) {}
