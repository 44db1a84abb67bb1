//! regex-lite reads `str`, so each byte that is no character borrows one of the last 128 code points.

use crate::text::{Char, Encoding};
use alloc::string::String;

/// The code point that stands for the stray byte 0x80.
pub const FIRST_BORROWED: u32 = 0x10_ff80;
const STRAY_SHIFT: u32 = Char::FIRST_STRAY + 0x80 - FIRST_BORROWED;

/// A surrogate, which no text holds, becomes the code point before the surrogates.
pub fn to_scalar(character: Char) -> char {
    let code = if character.is_stray() { character.0 - STRAY_SHIFT } else { character.0 };
    char::from_u32(code).unwrap_or('\u{d7ff}')
}

pub fn from_scalar(code: u32) -> Char {
    Char(if code < FIRST_BORROWED { code } else { code + STRAY_SHIFT })
}

/// `subject` itself if it is ASCII, or else its characters in `storage`.
pub fn as_text<'a>(encoding: Encoding, mut subject: &'a [u8], storage: &'a mut String) -> &'a str {
    if subject.is_ascii() {
        // SAFETY: ASCII is valid UTF-8.
        return unsafe { str::from_utf8_unchecked(subject) };
    }
    while !subject.is_empty() {
        let (character, length) = encoding.decode(subject);
        storage.push(to_scalar(character));
        subject = &subject[length..];
    }
    storage
}

/// The offset in `subject` of what is at `offset` in its `text`.
pub fn original_offset(encoding: Encoding, subject: &[u8], text: &str, offset: usize) -> usize {
    encoding.offset(subject, Encoding::Utf8.count(&text.as_bytes()[..offset]))
}
