//! Word designators, and the words of an earlier command. An operator counts as a word.
//!
//! ```text
//! words := [ : ] ( % | * | $ | [ first ] - [ last ] | first [ * | ^ ] )     a number needs the colon
//! ```

use super::quoting::Quoting;
use super::{Fault, take_count};
use crate::memory::vector::{Bytes, Vector};
use crate::text::{ByteSet, take_byte};
use core::ops::Range;

pub const DELIMITERS: ByteSet = ByteSet::of(b" \t\n;&()|<>");
const BLANKS: ByteSet = ByteSet::of(b" \t\n");
const DIGITS: ByteSet = ByteSet::of(b"0123456789");

/// The length of the operator that `text` starts with, or 0.
fn operator_length(text: &[u8]) -> usize {
    let number = DIGITS.span(text);
    number
        + match &text[number..] {
            [b'<' | b'>', b'(', ..] => return 0,
            [b'<', b'<', b'<' | b'-', ..] => 3,
            [b'<', b'<', ..] | [b'>', b'>' | b'|', ..] => 2,
            [b'<' | b'>', b'&', source @ ..] => {
                let digits = DIGITS.span(source);
                2 + digits + usize::from(source.get(digits) == Some(&b'-'))
            }
            [b'<' | b'>', ..] => 1,
            _ if number > 0 => return 0,
            [b'&', b'&' | b'>', ..] | [b'|', b'|', ..] | [b';', b';', ..] => 2,
            [b';' | b'&' | b'|' | b'(' | b')', ..] => 1,
            _ => 0,
        }
}

fn word_length(text: &[u8]) -> usize {
    let (mut quoting, mut length, mut is_in_backquotes) = (Quoting::default(), 0, false);
    while let rest @ [byte, ..] = &text[length..] {
        let is_bare = quoting.is_closed();
        if is_bare
            && !is_in_backquotes
            && DELIMITERS.contains(*byte)
            && !matches!(rest, [b'<' | b'>', b'(', ..])
        {
            break;
        }
        is_in_backquotes ^= is_bare && *byte == b'`';
        length += quoting.pass(rest);
    }
    length
}

/// Where the words stand.
fn split(command: &[u8]) -> Vector<Range<usize>> {
    let (mut words, mut start) = (Vector::new(), 0);
    loop {
        start += BLANKS.span(&command[start..]);
        let length = match (&command[start..], operator_length(&command[start..])) {
            ([] | [b'#', ..], _) => return words,
            (rest, 0) => word_length(rest),
            (_, length) => length,
        };
        words.push(start..start + length);
        start += length;
    }
}

/// Empty between words.
pub fn word_at(command: &[u8], offset: usize) -> &[u8] {
    split(command).iter().find(|word| word.contains(&offset)).map_or(b"", |word| &command[word.clone()])
}

/// Takes a designator if `rest` starts with one, and gives its words of `command`. Else gives all the command.
pub fn select(command: &[u8], rest: &mut &[u8], found_word: &[u8]) -> Result<Bytes, Fault> {
    let start = *rest;
    match start {
        [b':', b'0'..=b'9' | b'^' | b'$' | b'*' | b'%' | b'-', ..] => *rest = &start[1..],
        [b'^' | b'$' | b'*' | b'%' | b'-', ..] => {}
        _ => return Ok(Bytes::of(command)),
    }
    if take_byte(rest, b'%') {
        return Ok(Bytes::of(found_word));
    }
    let (words, mut text) = (split(command), Bytes::new());
    let chosen = take_range(rest, words.len()).and_then(|range| words.get(range));
    for word in chosen.ok_or_else(|| Fault::new(start, rest, "bad word specifier"))? {
        text.append(&command[word.clone()]);
        text.push(b' ');
    }
    text.pop();
    Ok(text)
}

/// `None` if there is no such first word, or the last comes before it.
fn take_range(rest: &mut &[u8], count: usize) -> Option<Range<usize>> {
    if take_byte(rest, b'*') {
        return Some(count.min(1)..count);
    }
    if take_byte(rest, b'$') {
        return Some(count.saturating_sub(1)..count);
    }
    let first = if take_byte(rest, b'^') { 1 } else { take_count(rest) };
    let is_range = take_byte(rest, b'-');
    let end = match rest.first().copied() {
        Some(b'0'..=b'9') if is_range => take_count(rest) + 1,
        _ if take_byte(rest, b'^') => 2,
        _ if take_byte(rest, if is_range { b'$' } else { b'*' }) => count,
        _ if is_range => return Some(first..count.checked_sub(1)?),
        _ => first + 1,
    };
    (first < end).then_some(first..end)
}
