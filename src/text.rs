//! Byte strings: characters, searching and splitting.

use alloc::vec::Vec;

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

/// `extend_from_slice` as one shared copy with a short fast path.
#[inline(never)]
pub fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    if out.capacity() - out.len() < bytes.len() {
        out.reserve(bytes.len());
    }
    // SAFETY: the capacity was just ensured, and a shared slice cannot overlap the spare room.
    unsafe {
        core::ptr::copy_nonoverlapping(bytes.as_ptr(), out.as_mut_ptr().add(out.len()), bytes.len());
        out.set_len(out.len() + bytes.len());
    }
}

/// The offset of the first `byte` in a short text.
pub fn position(text: &[u8], byte: u8) -> Option<usize> {
    let mut index = 0;
    while index < text.len() {
        if text[index] == byte {
            return Some(index);
        }
        index += 1;
    }
    None
}

/// The text before the first `separator`, and the text after it if there is one.
pub fn split_once(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    match position(text, separator) {
        Some(index) => (&text[..index], Some(&text[index + 1..])),
        None => (text, None),
    }
}

/// The pieces of a text between separators, such as the folders of `PATH`.
pub struct Pieces<'a> {
    rest: Option<&'a [u8]>,
    separator: u8,
}

pub fn pieces(text: &[u8], separator: u8) -> Pieces<'_> {
    Pieces { rest: Some(text), separator }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let (piece, rest) = split_once(self.rest?, self.separator);
        self.rest = rest;
        Some(piece)
    }
}

/// The index of `word` in a blank-separated list, which is smaller than a table of slices.
pub fn index_in(list: &str, word: &[u8]) -> Option<usize> {
    pieces(list.as_bytes(), b' ').position(|entry| entry == word)
}

/// Whether `byte` is white space in the POSIX locale.
#[inline]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub fn trim(mut text: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = text
        && is_space(*first)
    {
        text = rest;
    }
    while let [rest @ .., last] = text
        && is_space(*last)
    {
        text = rest;
    }
    text
}

#[inline(never)]
pub fn owned(text: &[u8]) -> Vec<u8> {
    text.to_vec()
}

/// Sorts by bytes. A heap sort is a fraction of the size of the library's.
#[cfg(feature = "sh")]
pub fn sort(texts: &mut [Vec<u8>]) {
    let (mut unsifted, mut end) = (texts.len() / 2, texts.len());
    while end > 1 {
        if unsifted > 0 {
            unsifted -= 1;
        } else {
            end -= 1;
            texts.swap(0, end);
        }
        let mut parent = unsifted;
        while let mut child = 2 * parent + 1
            && child < end
        {
            child += usize::from(child + 1 < end && texts[child] < texts[child + 1]);
            if texts[parent] >= texts[child] {
                break;
            }
            texts.swap(parent, child);
            parent = child;
        }
    }
}
