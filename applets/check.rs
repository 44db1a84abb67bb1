//! `brackish --check`.

use brackish::internal::{Plain, check as run, take_word};

/// Gives `None` unless the arguments are `--check` and at least one path.
pub fn check(mut arguments: &[&[u8]]) -> Option<u8> {
    if !take_word(&mut arguments, "--check") {
        return None;
    }
    take_word(&mut arguments, "--");
    if arguments.is_empty() {
        return None;
    }
    Plain::get().map(|plain| run(plain, arguments))
}
