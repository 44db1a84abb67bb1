//! `brackish --check`.

use brackish::internal::{Plain, check as run, take_word};

/// Gives `None` unless the arguments are `--check` and at least one path.
pub fn check(mut arguments: &[&[u8]]) -> Option<u8> {
    take_word(&mut arguments, "--check").then_some(())?;
    take_word(&mut arguments, "--");
    arguments.first()?;
    Plain::get().map(|plain| run(plain, arguments))
}
