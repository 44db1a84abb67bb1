//! Byte strings: searching, splitting and sorting, and the names, numbers and escapes in them.

mod byte_set;
mod encoding;
pub mod escape;
pub mod names;
pub mod number;
mod word_list;

pub use byte_set::ByteSet;
pub use encoding::{Char, Encoding, is_continuation, is_utf8, push_utf8};
#[cfg(feature = "tiny")]
pub(crate) use word_list::enum_with_names;
pub(crate) use word_list::enum_with_texts;
pub use word_list::{ShortWord, const_index_in, index_in, nth_piece, nth_text};

use crate::memory::vector::Bytes;

/// What some editors put before a text in UTF-8.
pub const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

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

/// The text before the first `separator`, or all of it.
#[inline(never)]
pub fn up_to(text: &[u8], separator: u8) -> &[u8] {
    split_once(text, separator).0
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

pub fn trim_start(mut text: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = text
        && is_space(*first)
    {
        text = rest;
    }
    text
}

pub fn trim(text: &[u8]) -> &[u8] {
    let mut text = trim_start(text);
    while let [rest @ .., last] = text
        && is_space(*last)
    {
        text = rest;
    }
    text
}

/// `left < right`. Paths share long beginnings, which musl's `memcmp` would pass a byte at a time.
fn precedes(mut left: &[u8], mut right: &[u8]) -> bool {
    while let (Some((first, left_rest)), Some((second, right_rest))) =
        (left.split_first_chunk::<8>(), right.split_first_chunk::<8>())
    {
        if first != second {
            return u64::from_be_bytes(*first) < u64::from_be_bytes(*second);
        }
        left = left_rest;
        right = right_rest;
    }
    left < right
}

/// Sorts by bytes. A heap sort is a fraction of the size of the library's.
pub fn sort(texts: &mut [Bytes]) {
    for root in (0..texts.len() / 2).rev() {
        sift(texts, root);
    }
    for last in (1..texts.len()).rev() {
        texts.swap(0, last);
        sift(&mut texts[..last], 0);
    }
}

/// Moves the text at `root` down to its place in a heap that has the greatest on top.
fn sift(heap: &mut [Bytes], root: usize) {
    // Sinking to a leaf and rising again takes about half the comparisons of stopping on the way.
    let mut place = root;
    while let mut child = 2 * place + 1
        && child < heap.len()
    {
        child += usize::from(child + 1 < heap.len() && precedes(&heap[child], &heap[child + 1]));
        heap.swap(place, child);
        place = child;
    }
    while place > root
        && let parent = (place - 1) / 2
        && precedes(&heap[parent], &heap[place])
    {
        heap.swap(parent, place);
        place = parent;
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

/// What follows the last slash of `path`.
#[inline(never)]
pub fn base_name(path: &[u8]) -> &[u8] {
    split_after_last(path, b'/').1
}

pub fn is_absolute(path: &[u8]) -> bool {
    matches!(path, [b'/', ..])
}

/// `name` inside `folder`, which is the working directory if it is empty.
pub fn join_path(folder: &[u8], name: &[u8]) -> Bytes {
    let mut path = Bytes::of(if folder.is_empty() { b"." } else { folder });
    path.strip(b'/');
    path.push(b'/');
    path.append(name);
    path
}

/// `path` as seen from the directory `working`.
pub fn absolute_path(working: &[u8], path: &[u8]) -> Bytes {
    if is_absolute(path) {
        Bytes::of(path)
    } else {
        join_path(working, path.strip_prefix(b"./").unwrap_or(path))
    }
}

/// The words, with a space between each two.
pub fn join_words(words: &[&[u8]]) -> Bytes {
    let mut text = Bytes::new();
    for word in words {
        text.append(word);
        text.push(b' ');
    }
    text.pop();
    text
}

/// Removes the first byte if it is `wanted`.
#[inline(never)]
pub fn take_byte(text: &mut &[u8], wanted: u8) -> bool {
    match *text {
        [first, rest @ ..] if *first == wanted => {
            *text = rest;
            true
        }
        _ => false,
    }
}

/// Removes the first word if it is `wanted`. Unlike a slice pattern, it is one call.
pub fn take_word(words: &mut &[&[u8]], wanted: &str) -> bool {
    match *words {
        [first, rest @ ..] if *first == wanted.as_bytes() => {
            *words = rest;
            true
        }
        _ => false,
    }
}

/// Removes the `--` that ends a command's options, if it comes first.
#[inline(never)]
pub fn take_double_dash(words: &mut &[&[u8]]) -> bool {
    take_word(words, "--")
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
