//! What a script with its expected output cannot show: limits, faults, `--check`, the manual and the engine.

mod bash_syntax;
mod check;
mod documented_sizes;
mod engine;
mod faults;
mod limits;
mod manual;
mod numbering;
mod saved;
#[path = "../support/mod.rs"]
mod support;
mod wide_values;
