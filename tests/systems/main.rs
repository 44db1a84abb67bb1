//! The shell in a real system: on its kernel, with its scripts and beside its programs.

mod bare;
mod boot;
mod real_scripts;
#[path = "../support/mod.rs"]
mod support;
mod test_peers;
