//! `brackish --check`.

use brackish::internal::{OwnProcess, check as run, take_word};

/// Gives `None` unless the arguments are `--check` and what it takes.
pub fn check(mut arguments: &[&[u8]]) -> Option<u8> {
    if take_word(&mut arguments, "--check") { run(OwnProcess::get()?, arguments) } else { None }
}
