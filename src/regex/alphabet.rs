//! The characters that regex-lite sees.
//!
//! It reads `str`, so each byte that is no character borrows one of the last 128 code points. And where
//! capitals and small letters alternate, `[[:lower:]]` would be a range for each letter. So the first pair of
//! such a block stands for all of it, unless the expression names a character there.

use crate::memory::vector::Bytes;
use crate::pattern::class::Block;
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

/// Most text with accents has nothing from here on.
const END_OF_LATIN: u32 = 0x180;

/// Which characters a text may hold, and so which a bracket expression must list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Alphabet {
    /// No code point is as high. It has few values, since an expression is compiled anew for each.
    pub end: u32,
    /// The blocks in which each letter stands for itself.
    named_blocks: u64,
}

impl Alphabet {
    pub const ASCII: Self = Self { end: 0x80, named_blocks: 0 };
    pub const WHOLE: Self = Self { end: char::MAX as u32 + 1, named_blocks: u64::MAX };

    /// The Latin letters that a POSIX expression can tell apart.
    pub fn latin(encoding: Encoding, mut pattern: &[u8]) -> Self {
        let mut named_blocks = 0;
        while let Some(&byte) = pattern.first() {
            let (character, length) = encoding.decode(pattern);
            if !byte.is_ascii() {
                named_blocks |= Block::of(character).bit();
            }
            pattern = &pattern[length..];
        }
        Self { end: END_OF_LATIN, named_blocks }
    }

    /// Whether the expression may name a character of `block`, or the twin of one. ASCII does not count.
    pub fn may_name(self, block: Block, fold_case: bool) -> bool {
        self.named_blocks & if fold_case { u64::MAX } else { block.bit() } != 0
    }

    pub fn stand_in(self, character: Char) -> Char {
        let block = Block::of(character);
        match block.first_of_pairs() {
            Some(first) if self.named_blocks & block.bit() == 0 => Char(first + (character.0 - first) % 2),
            _ => character,
        }
    }

    /// Appends `subject` to `text`, a character for a character, and grows to hold them.
    #[inline(never)]
    pub fn spell(&mut self, encoding: Encoding, mut subject: &[u8], text: &mut Text) {
        while let Some(byte) = subject.first() {
            let length = if byte.is_ascii() {
                let run = ascii_prefix(subject);
                text.push_str(run);
                run.len()
            } else {
                let (character, length) = encoding.decode(subject);
                if character.0 >= self.end {
                    self.end = Self::WHOLE.end;
                }
                text.push(to_scalar(self.stand_in(character)));
                length
            };
            subject = &subject[length..];
        }
    }
}

/// What comes before the first byte that is not ASCII.
#[inline(never)]
pub fn ascii_prefix(text: &[u8]) -> &str {
    const HIGH_BITS: u128 = u128::from_ne_bytes([0x80; 16]);
    let mut rest = text;
    while let Some((chunk, after)) = rest.split_first_chunk()
        && u128::from_ne_bytes(*chunk) & HIGH_BITS == 0
    {
        rest = after;
    }
    while let [0..0x80, after @ ..] = rest {
        rest = after;
    }
    // SAFETY: ASCII is valid UTF-8.
    unsafe { str::from_utf8_unchecked(&text[..text.len() - rest.len()]) }
}

/// Where the first character from `offset` on starts, or the end of `text`.
#[inline(never)]
pub fn boundary_from(text: &str, mut offset: usize) -> usize {
    offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset += 1;
    }
    offset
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
#[inline(never)]
pub fn original_offset(encoding: Encoding, subject: &[u8], text: &str, offset: usize) -> usize {
    encoding.offset(subject, Encoding::Utf8.count(&text.as_bytes()[..offset]))
}
