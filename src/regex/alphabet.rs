//! regex-lite reads `str`, so each byte that is no character borrows one of the last 128 code points.

use crate::memory::vector::Bytes;
use crate::text::{Char, Encoding, is_continuation, push_utf8};

/// A `String` on the vector that the rest of the program uses, which spares a second copy of its code.
#[derive(Default)]
pub struct Text(Bytes);

impl Text {
    #[inline(always)]
    pub fn push(&mut self, character: char) {
        push_utf8(&mut self.0, character);
    }

    #[inline(always)]
    pub fn push_str(&mut self, text: &str) {
        self.0.append(text.as_bytes());
    }

    /// Reverses the order of the characters from the offset `start` on.
    pub fn reverse_from(&mut self, start: usize) {
        assert!(self.is_char_boundary(start));
        let tail = &mut self.0[start..];
        tail.reverse();
        // The bytes of each character are now backwards too, with its leading byte last.
        let mut first = 0;
        for last in 0..tail.len() {
            if !is_continuation(tail[last]) {
                tail[first..last + 1].reverse();
                first = last + 1;
            }
        }
    }
}

impl core::ops::Deref for Text {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        // SAFETY: only whole characters are ever added or moved.
        unsafe { str::from_utf8_unchecked(&self.0) }
    }
}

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
#[inline(never)]
pub fn as_text<'a>(encoding: Encoding, mut subject: &'a [u8], storage: &'a mut Text) -> &'a str {
    // The library's `is_ascii` has three unrolled loops.
    if subject.iter().all(u8::is_ascii) {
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

/// Where the character before `offset` starts, or 0 if there is none.
pub fn step_back(text: &str, mut offset: usize) -> usize {
    offset = offset.saturating_sub(1);
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}

/// The offset in `subject` of what is at `offset` in its `text`.
#[inline(always)]
pub fn original_offset(encoding: Encoding, subject: &[u8], text: &str, offset: usize) -> usize {
    encoding.offset(subject, Encoding::Utf8.count(&text.as_bytes()[..offset]))
}
