//! `sh` and `ash`.

use brackish::internal::{Strings, sh as run};

pub fn sh(arguments: &[&[u8]], environment: Strings) -> u8 {
    run(arguments, environment)
}
