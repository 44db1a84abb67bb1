//! `test`, `[` and `[[`.

use brackish::internal::{self, Fd, Strings, write_line};

pub fn test(arguments: &[&[u8]], environment: Strings) -> u8 {
    internal::test(b"test", &arguments[1..], environment)
}

pub fn bracket(arguments: &[&[u8]], environment: Strings) -> u8 {
    match arguments {
        [_, operands @ .., b"]"] => internal::test(b"[", operands, environment),
        _ => {
            _ = write_line(Fd::STDERR, &[b"[: missing ]"]);
            2
        }
    }
}

#[cfg(feature = "tiny")]
pub fn double_bracket(arguments: &[&[u8]], environment: Strings) -> u8 {
    internal::double_bracket(&arguments[1..], environment)
}
