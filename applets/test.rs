//! `test` and `[`.

use brackish::internal::{Fd, Strings, test as evaluate, write_line};

pub fn test(arguments: &[&[u8]], environment: Strings) -> u8 {
    evaluate(b"test", &arguments[1..], environment)
}

pub fn bracket(arguments: &[&[u8]], environment: Strings) -> u8 {
    match arguments {
        [_, operands @ .., b"]"] => evaluate(b"[", operands, environment),
        _ => {
            _ = write_line(Fd::STDERR, &[b"[: missing ]"]);
            2
        }
    }
}
