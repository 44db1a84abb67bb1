//! Telling a script from a file that the shell cannot read.

use crate::text::{position, split_once};

/// Why a file that begins with `start` cannot be a script.
pub fn unfit_for_reading(start: &[u8]) -> Option<&'static str> {
    let (line, rest) = split_once(start, b'\n');
    match start {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..0x7f, 0, 1..0x7f, 0, ..] | [0, 1..0x7f, 0, 1..0x7f, ..] => {
            Some("the text is UTF-16; save it as UTF-8")
        }
        _ if start.starts_with(b"\x7fELF") || position(line, 0).is_some() => Some("cannot run a binary file"),
        // All of it would be one line.
        _ if rest.is_none() && matches!(split_once(line, b'\r'), (_, Some([_, ..]))) => {
            Some("lines end in CR alone; save it with LF")
        }
        _ => None,
    }
}
