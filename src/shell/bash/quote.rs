//! Quoting as bash prints it.

use crate::memory::vector::Bytes;
use crate::text::number::push_digits;
use crate::text::{Encoding, position};

/// How text without control characters is quoted. Any other goes in `$'…'`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quotes {
    Single,
    Double,
    Backslash,
}

/// The length of the character that `text` starts with, if it can be printed as it is.
fn printable(text: &[u8], encoding: Encoding) -> Option<usize> {
    let (character, length) = encoding.decode(text);
    (!character.is_stray() && !matches!(character.0, 0..0x20 | 0x7f..0xa0)).then_some(length)
}

pub fn push_quoted(out: &mut Bytes, text: &[u8], quotes: Quotes, encoding: Encoding) {
    let mut rest = text;
    while let Some(length) = printable(rest, encoding) {
        rest = &rest[length..];
    }
    let (opening, escaped): (&[u8], &[u8]) = match quotes {
        _ if !rest.is_empty() => (b"$'", b"'\\"),
        Quotes::Double => (b"\"", b"\"\\$`"),
        Quotes::Backslash if !text.is_empty() => (b"", b" '\"\\|&;()<>!{}*[?]^$`,"),
        _ => return crate::shell::quote::quote(out, text),
    };
    out.append(opening);
    rest = text;
    while let [byte, after @ ..] = rest {
        if let Some(length) = printable(rest, encoding) {
            let starts_word = opening.is_empty() && rest.len() == text.len() && matches!(byte, b'#' | b'~');
            if starts_word || position(escaped, *byte).is_some() {
                out.push(b'\\');
            }
            out.append(&rest[..length]);
            rest = &rest[length..];
            continue;
        }
        out.push(b'\\');
        match position(b"\x07\x08\x1b\x0c\n\r\t\x0b", *byte) {
            Some(index) => out.push(b"abEfnrtv"[index]),
            None => push_digits(out, (*byte).into(), 8, 3),
        }
        rest = after;
    }
    out.append(&opening[opening.len().saturating_sub(1)..]);
}
