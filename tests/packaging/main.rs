//! What `make` builds, installs and packs, tried with the tools that its users have.

mod checkout;
mod container;
mod debian;
mod glibc_32_bits;
mod image;
mod installation;
mod panics;
mod profiles;
mod release;
mod static_builds;
#[path = "../support/mod.rs"]
mod support;

const VERSION: &str = env!("CARGO_PKG_VERSION");
