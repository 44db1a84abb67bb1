//! Byte strings: searching, splitting and sorting, and the names, numbers and escapes in them.

mod byte_set;
mod encoding;
pub mod escape;
pub mod names;
pub mod number;
mod word_list;

pub use byte_set::ByteSet;
pub use encoding::{Char, Encoding, push_utf8};
pub(crate) use word_list::enum_with_texts;
pub use word_list::{ShortWord, const_index_in, index_in, nth_piece};

use crate::memory::vector::Bytes;

/// Marks the next byte of a pattern or regular expression as quoted.
///
/// No shell value can hold a NUL, so data cannot forge the mark.
pub const QUOTE: u8 = 0;

/// Stand for `\[` and `\]` in a prompt, around bytes that take no room on the screen.
pub const START_INVISIBLE: u8 = 1;
pub const END_INVISIBLE: u8 = 2;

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

/// `left < right`. Paths share long beginnings, which musl's `memcmp` would pass a byte at a time.
#[inline(never)]
fn precedes(mut left: &[u8], mut right: &[u8]) -> bool {
    while let (Some((first, left_rest)), Some((second, right_rest))) =
        (left.split_first_chunk::<8>(), right.split_first_chunk::<8>())
    {
        if first != second {
            return u64::from_be_bytes(*first) < u64::from_be_bytes(*second);
        }
        (left, right) = (left_rest, right_rest);
    }
    left < right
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
        // Sinking to a leaf and rising again takes about half the comparisons of stopping on the way.
        let mut place = unsifted;
        while let mut child = 2 * place + 1
            && child < end
        {
            child += usize::from(child + 1 < end && precedes(&texts[child], &texts[child + 1]));
            texts.swap(place, child);
            place = child;
        }
        while place > unsifted
            && let parent = (place - 1) / 2
            && precedes(&texts[parent], &texts[place])
        {
            texts.swap(parent, place);
            place = parent;
        }
    }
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

/// Removes the first word if it is `wanted`. Unlike a slice pattern, it is one call.
#[inline(never)]
pub fn take_word(words: &mut &[&[u8]], wanted: &str) -> bool {
    words.first() == Some(&wanted.as_bytes()) && words.split_off_first().is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::generate::{cases, sequence};
    use alloc::vec::Vec;

    #[test]
    fn sorts_as_the_library_does() {
        for mut rng in cases().take(2000) {
            let parts: [&[u8]; 5] = [b"a", b"b", b"/", b"\xff", b"/usr/lib"];
            let mut model: Vec<_> = (0..rng.usize(..40)).map(|_| sequence(&mut rng, &parts, 6)).collect();
            let mut texts: Vec<_> = model.iter().map(|text| Bytes::of(text)).collect();
            model.sort();
            sort(&mut texts);
            assert!(texts.iter().map(|text| &text[..]).eq(model.iter().map(|text| &text[..])), "{model:?}");
        }
    }
}
