//! How bytes group into characters.

use crate::memory::vector::Bytes;

/// A code point, or a byte that is not part of a valid character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Char(pub u32);

impl Char {
    /// Stray bytes are numbered from here, above every code point.
    pub const FIRST_STRAY: u32 = 0x11_0000;

    pub fn is_stray(self) -> bool {
        self.0 >= Self::FIRST_STRAY
    }
}

/// How bytes group into characters.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Encoding {
    Bytes,
    Utf8,
}

impl Encoding {
    /// The encoding that a locale name such as `en_GB.UTF-8` asks for.
    pub fn of_locale(name: &[u8]) -> Self {
        let mut rest = name;
        while let [_, tail @ ..] = rest {
            if let [b'U' | b'u', b'T' | b't', b'F' | b'f', after @ ..] = rest
                && matches!(after, [b'8', ..] | [b'-', b'8', ..])
            {
                return Self::Utf8;
            }
            rest = tail;
        }
        Self::Bytes
    }

    /// The first character of `text` and its length in bytes, which is 0 only for empty text.
    pub fn decode(self, text: &[u8]) -> (Char, usize) {
        let Some(&lead) = text.first() else { return (Char(0), 0) };
        if lead.is_ascii() {
            return (Char(lead.into()), 1);
        }
        let stray = (Char(Char::FIRST_STRAY + u32::from(lead)), 1);
        let (length, smallest) = match lead {
            _ if self == Self::Bytes => return stray,
            0xc2..=0xdf => (2, 0x80),
            0xe0..=0xef => (3, 0x800),
            0xf0..=0xf4 => (4, 0x1_0000),
            _ => return stray,
        };
        let mut code = u32::from(lead) & (0x7f >> length);
        for index in 1..length {
            match text.get(index) {
                Some(&byte) if is_continuation(byte) => code = code << 6 | u32::from(byte & 0x3f),
                _ => return stray,
            }
        }
        if code < smallest || char::from_u32(code).is_none() { stray } else { (Char(code), length) }
    }

    /// Passes up to `most` characters. Returns how many bytes and characters that was.
    fn walk(self, text: &[u8], most: usize) -> (usize, usize) {
        if self == Self::Bytes {
            return (most.min(text.len()), most.min(text.len()));
        }
        let (mut offset, mut count) = (0, 0);
        while count < most && offset < text.len() {
            offset += if text[offset].is_ascii() { 1 } else { self.decode(&text[offset..]).1 };
            count += 1;
        }
        (offset, count)
    }

    /// The number of characters in `text`.
    pub fn count(self, text: &[u8]) -> usize {
        self.walk(text, usize::MAX).1
    }

    /// The length in bytes of the first `characters` characters of `text`, or of all of it.
    pub fn offset(self, text: &[u8], characters: usize) -> usize {
        self.walk(text, characters).0
    }
}

pub fn is_utf8(text: &[u8]) -> bool {
    let mut at = 0;
    while at < text.len() {
        if text[at].is_ascii() {
            at += 1;
            continue;
        }
        let (character, length) = Encoding::Utf8.decode(&text[at..]);
        if character.is_stray() {
            return false;
        }
        at += length;
    }
    true
}

/// Whether `byte` can only be the second or a later byte of a character in UTF-8.
#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

pub fn push_utf8(out: &mut Bytes, character: char) {
    let code = u32::from(character);
    let (marker, mut following) = match character.len_utf8() {
        1 => (0, 0),
        2 => (0xc0, 1),
        3 => (0xe0, 2),
        _ => (0xf0, 3),
    };
    // Each byte after the first holds six bits.
    out.push(marker | (code >> (6 * following)) as u8);
    while following > 0 {
        following -= 1;
        out.push(0x80 | (code >> (6 * following)) as u8 & 0x3f);
    }
}
