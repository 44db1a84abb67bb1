//! The interactive shell on a real pseudo-terminal, seen through a terminal emulator.

#![cfg(feature = "full")]

mod completion;
mod console;
mod display;
mod editing;
mod ending;
mod essentials;
mod fc;
mod history;
mod history_expansion;
mod history_file;
mod interrupting;
mod jobs;
mod pasting;
#[cfg(feature = "bash")]
mod programmed;
mod prompts;
mod pty;
mod readline_keys;
mod secrets;
mod sizes;
#[path = "../support/mod.rs"]
mod support;
mod vi;
