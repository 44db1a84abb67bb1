//! `brackish --check`: which profile a script needs, found without running it.

/// Returns the exit status.
pub fn check(_paths: &[&[u8]]) -> u8 {
    2
}
