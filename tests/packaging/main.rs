//! What `make release`, `make image` and `make deb` write, tried with the tools that their users have.

mod checkout;
#[path = "../boot/console.rs"]
mod console;
mod debian;
mod image;
mod release;
#[path = "../support/mod.rs"]
mod support;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const BOOT_TIMEOUT: std::time::Duration = std::time::Duration::from_secs(600);
