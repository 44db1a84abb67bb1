//! Tables of words kept in one string, with no pointer and length for each word.

use super::{pieces, split_once};
use crate::memory::vector::Bytes;

/// The index of `word` in a blank-separated list, which is smaller than a table of slices.
pub fn index_in(list: &str, word: &[u8]) -> Option<usize> {
    pieces(list.as_bytes(), b' ').position(|entry| entry == word)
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

    /// Sets the byte at `index`, which must be the word's length and below 8.
    #[inline(always)]
    pub fn with(self, index: u32, byte: u8) -> Self {
        Self(self.0 | u64::from(byte) << (8 * index))
    }

    /// The word, padded with NUL.
    #[inline(always)]
    pub const fn bytes(self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    #[inline(always)]
    pub const fn first_four(self) -> u32 {
        self.0 as u32
    }

    pub fn append_to(self, out: &mut Bytes) {
        out.append(split_once(&self.0.to_le_bytes(), 0).0);
    }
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
        index += 1;
        start = start + length + 1;
    }
}

/// The `index`th piece of `list`.
pub fn nth_piece(list: &str, separator: u8, index: u8) -> &[u8] {
    pieces(list.as_bytes(), separator).nth(index.into()).unwrap_or_default()
}

/// The `index`th of the texts that NUL separates.
#[inline(always)]
pub fn nth_text(list: &str, index: u8) -> &str {
    // SAFETY: a `str` that is cut at NUL bytes stays valid.
    unsafe { core::str::from_utf8_unchecked(nth_piece(list, 0, index)) }
}

/// Declares an enum whose variants each have a text, kept without a pointer and a length for each.
macro_rules! enum_with_texts {
    ($(#[$attribute:meta])* pub enum $name:ident { $($variant:ident = $text:literal,)* }) => {
        $(#[$attribute])*
        pub enum $name { $($variant,)* }

        impl $name {
            pub fn text(self) -> &'static str {
                $crate::text::nth_text(concat!($($text, "\0"),*), self as u8)
            }
        }
    };
}

/// Declares an enum with a list of its variants and one of their names. A `match` on the names would test each byte in code.
#[cfg(feature = "tiny")]
macro_rules! enum_with_names {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident { $($variant:ident = $word:literal,)* }) => {
        $(#[$attribute])*
        $visibility enum $name { $($variant,)* }

        impl $name {
            $visibility const ALL: &[Self] = &[$(Self::$variant,)*];
            $visibility const NAMES: &str = concat!($($word, " ",)*).trim_ascii_end();
        }
    };
}

#[cfg(feature = "tiny")]
pub(crate) use enum_with_names;
pub(crate) use enum_with_texts;
