//! Tables from small numbers to phrases, without a pointer and a length for each entry.

use crate::memory::vector::Bytes;
use crate::text::number::push_decimal;
use crate::text::pieces;
use core::ffi::c_int;

/// Each entry is the low byte of its number, its text, and a NUL.
pub struct Phrases(pub &'static [u8]);

impl Phrases {
    pub fn get(self, number: c_int) -> Option<&'static [u8]> {
        for entry in pieces(self.0, 0) {
            if let [key, text @ ..] = entry
                && *key == number as u8
            {
                return Some(text);
            }
        }
        None
    }

    pub fn append_or_number(self, number: c_int, otherwise: &str, out: &mut Bytes) {
        let text = self.get(number);
        out.append(text.unwrap_or(otherwise.as_bytes()));
        if text.is_none() {
            push_decimal(out, number.into());
        }
    }
}

pub const fn packed_length(table: &[(c_int, &str)]) -> usize {
    match table {
        [] => 0,
        [(_, text), rest @ ..] => text.len() + 2 + packed_length(rest),
    }
}

pub const fn pack<const LENGTH: usize>(mut table: &[(c_int, &str)]) -> [u8; LENGTH] {
    let (mut packed, mut start) = ([0; LENGTH], 0);
    while let [(number, text), rest @ ..] = table {
        // The one number above 255, MIPS's `EDQUOT`, shares its low byte with no other error.
        assert!(*number as u8 != 0);
        packed[start] = *number as u8;
        // Indexing by a range is not allowed in a constant.
        let (_, after_number) = packed.split_at_mut(start + 1);
        let (room, _) = after_number.split_at_mut(text.len());
        room.copy_from_slice(text.as_bytes());
        table = rest;
        start = start + text.len() + 2;
    }
    packed
}

/// Packs a constant array of numbers and texts as the program is compiled.
macro_rules! phrases {
    ($table:expr) => {{
        use $crate::sys::phrases::{Phrases, pack, packed_length};
        Phrases(&const { pack::<{ packed_length(&$table) }>(&$table) })
    }};
}

pub(super) use phrases;
