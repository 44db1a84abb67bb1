//! Byte strings: characters, numbers and names.

/// Marks the next byte of a pattern or regular expression as quoted.
///
/// No shell value can hold a NUL, so data cannot forge the mark.
pub const QUOTE: u8 = 0;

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
                Some(&byte) if byte & 0xc0 == 0x80 => code = code << 6 | u32::from(byte & 0x3f),
                _ => return stray,
            }
        }
        if code < smallest || char::from_u32(code).is_none() { stray } else { (Char(code), length) }
    }

    /// The number of characters in `text`.
    pub fn count(self, mut text: &[u8]) -> usize {
        if self == Self::Bytes {
            return text.len();
        }
        let mut count = 0;
        while !text.is_empty() {
            text = &text[self.decode(text).1..];
            count += 1;
        }
        count
    }

    /// The length in bytes of the first `characters` characters of `text`, or of all of it.
    pub fn offset(self, text: &[u8], mut characters: usize) -> usize {
        if self == Self::Bytes {
            return characters.min(text.len());
        }
        let mut offset = 0;
        while characters > 0 && offset < text.len() {
            offset += self.decode(&text[offset..]).1;
            characters -= 1;
        }
        offset
    }
}
