//! Byte strings: characters, searching and splitting.

use crate::vector::Bytes;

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

#[inline(never)]
pub fn push_utf8(out: &mut Bytes, character: char) {
    let code = u32::from(character);
    let mut following = character.len_utf8() - 1;
    let mut marker = if following == 0 { 0 } else { (0xff80 >> following) as u8 };
    let mut bits = 0x7f;
    loop {
        out.push(marker | (code >> (6 * following)) as u8 & bits);
        let Some(fewer) = following.checked_sub(1) else { return };
        (following, marker, bits) = (fewer, 0x80, 0x3f);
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

/// Sorts by bytes. A heap sort is a fraction of the size of the library's.
pub fn sort(texts: &mut [Bytes]) {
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
            child += usize::from(child + 1 < end && *texts[child] < *texts[child + 1]);
            if *texts[parent] >= *texts[child] {
                break;
            }
            texts.swap(parent, child);
            parent = child;
        }
    }
}

/// A set of bytes, one bit each.
#[derive(Clone, Copy)]
pub struct ByteSet([u32; 8]);

impl ByteSet {
    pub const fn of(mut bytes: &[u8]) -> Self {
        let mut set = Self([0; 8]);
        while let [byte, rest @ ..] = bytes {
            set.0[*byte as usize / 32] |= 1 << (*byte % 32);
            bytes = rest;
        }
        set
    }

    pub const fn with_range(mut self, mut first: u8, last: u8) -> Self {
        while first <= last {
            self.0[first as usize / 32] |= 1 << (first % 32);
            first += 1;
        }
        self
    }

    pub fn union(mut self, other: &Self) -> Self {
        for index in 0..self.0.len() {
            self.0[index] |= other.0[index];
        }
        self
    }

    pub const fn complement(mut self) -> Self {
        let mut index = 0;
        while index < self.0.len() {
            self.0[index] = !self.0[index];
            index += 1;
        }
        self
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 32)] >> (byte % 32) & 1 != 0
    }

    /// How many of the leading bytes of `text` are in the set.
    #[inline(never)]
    pub fn span(&self, text: &[u8]) -> usize {
        let mut length = 0;
        while length < text.len() && self.contains(text[length]) {
            length += 1;
        }
        length
    }
}

/// A word of up to eight bytes as one number, for tables that are searched often.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ShortWord(u64);

impl ShortWord {
    pub const EMPTY: Self = Self(0);

    /// A longer word gives `EMPTY`.
    pub const fn new(mut word: &[u8]) -> Self {
        let mut packed = 0;
        if word.len() <= 8 {
            while let [rest @ .., last] = word {
                packed = packed << 8 | *last as u64;
                word = rest;
            }
        }
        Self(packed)
    }

    pub fn append_to(self, out: &mut Bytes) {
        out.append(split_once(&self.0.to_le_bytes(), 0).0);
    }

    pub fn index_in(self, table: &[Self]) -> Option<usize> {
        let mut index = 0;
        while *table.get(index)? != self {
            index += 1;
        }
        Some(index)
    }
}

/// The `N` blank-separated words of `list`.
pub const fn short_words<const N: usize>(list: &str) -> [ShortWord; N] {
    let (mut table, mut rest, mut index) = ([ShortWord::EMPTY; N], list.as_bytes(), 0);
    while index < N {
        let mut length = 0;
        while length < rest.len() && rest[length] != b' ' {
            length += 1;
        }
        assert!(length > 0 && length <= 8 && (length == rest.len()) == (index == N - 1));
        table[index] = ShortWord::new(rest.split_at(length).0);
        if length < rest.len() {
            rest = rest.split_at(length + 1).1;
        }
        index += 1;
    }
    table
}

/// Removes the NUL bytes from `start` on.
pub fn remove_nul(text: &mut Bytes, start: usize) {
    let Some(first) = position(text.get(start..).unwrap_or_default(), 0) else { return };
    let mut kept = start + first;
    for index in start + first..text.len() {
        if text[index] != 0 {
            text[kept] = text[index];
            kept += 1;
        }
    }
    text.truncate(kept);
}

/// `index_in` for constants. A word that is not in the list does not compile.
pub const fn const_index_in(list: &str, word: &str) -> u8 {
    let (list, word) = (list.as_bytes(), word.as_bytes());
    let (mut index, mut start) = (0, 0);
    loop {
        let (mut length, mut same) = (0, true);
        while start + length < list.len() && list[start + length] != b' ' {
            same &= length < word.len() && word[length] == list[start + length];
            length += 1;
        }
        if same && length == word.len() {
            return index;
        }
        assert!(start + length < list.len());
        (index, start) = (index + 1, start + length + 1);
    }
}

/// The text up to and with its last `separator`, and the rest.
pub fn split_after_last(text: &[u8], separator: u8) -> (&[u8], &[u8]) {
    let mut end = text.len();
    while end > 0 && text[end - 1] != separator {
        end -= 1;
    }
    text.split_at(end)
}

/// `name` inside `folder`, which is the working directory if it is empty.
pub fn join_path(folder: &[u8], name: &[u8]) -> Bytes {
    let mut path = Bytes::of(if folder.is_empty() { b"." } else { folder });
    path.strip(b'/');
    path.push(b'/');
    path.append(name);
    path
}

/// The `index`th piece of `list`.
#[inline(never)]
pub fn nth_piece(list: &str, separator: u8, index: u8) -> &[u8] {
    pieces(list.as_bytes(), separator).nth(index.into()).unwrap_or_default()
}

/// Removes the first word if it is `wanted`. Unlike a slice pattern, it is one call.
#[inline(never)]
pub fn take_word(words: &mut &[&[u8]], wanted: &str) -> bool {
    words.first() == Some(&wanted.as_bytes()) && words.split_off_first().is_some()
}

/// Declares an enum whose variants each have a text, kept without a pointer and a length for each.
macro_rules! enum_with_texts {
    ($(#[$attribute:meta])* pub enum $name:ident { $($variant:ident = $text:literal,)* }) => {
        $(#[$attribute])*
        pub enum $name { $($variant,)* }

        impl $name {
            pub fn text(self) -> &'static str {
                let text = $crate::text::nth_piece(concat!($($text, "\0"),*), 0, self as u8);
                // SAFETY: a `str` that is cut at NUL bytes stays valid.
                unsafe { core::str::from_utf8_unchecked(text) }
            }
        }
    };
}

pub(crate) use enum_with_texts;
