//! The interactive shell on a real pseudo-terminal, seen through a terminal emulator.

#![cfg(feature = "edit")]

mod completion;
mod display;
mod editing;
mod ending;
mod history;
mod jobs;
mod prompts;
mod pty;
#[path = "../support/mod.rs"]
mod support;
