//! Quoting of output that the shell must be able to read back.

use crate::memory::vector::Bytes;
use crate::syntax::is_reserved_word;
use crate::text::names::NAME_BYTES;
use crate::text::number::push_digits;
use crate::text::{ByteSet, Encoding};

/// Appends `text` in single quotes.
pub fn quote(out: &mut Bytes, text: &[u8]) {
    out.push(b'\'');
    for &byte in text {
        match byte {
            b'\'' => out.append(b"'\\''"),
            // Lest a saved listing be taken for a script with CRLF line ends.
            b'\r' => out.append(b"\r''"),
            _ => out.push(byte),
        }
    }
    out.push(b'\'');
}

/// Appends `text`, in quotes unless it reads back the same without them in any position.
pub fn quote_if_needed(out: &mut Bytes, text: &[u8]) {
    let bare = const { NAME_BYTES.with_range(b'+', b':').with_range(b'%', b'%') };
    let is_safe = text == b"[" || text == b"]" || !text.is_empty() && bare.span(text) == text.len();
    if is_safe && !is_reserved_word(text) { out.append(text) } else { quote(out, text) }
}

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

/// The letter that stands for a control character after a backslash.
fn escape_letter(byte: u8) -> Option<u8> {
    Some(match byte {
        0x07 => b'a',
        0x08 => b'b',
        0x1b => b'E',
        0x0c => b'f',
        b'\n' => b'n',
        b'\r' => b'r',
        b'\t' => b't',
        0x0b => b'v',
        _ => return None,
    })
}

/// Printable ASCII, without some bytes.
const fn printable_but(bytes: &[u8]) -> ByteSet {
    ByteSet::of(bytes).with_range(0, 0x1f).with_range(0x7f, 0xff).complement()
}

pub fn is_all_printable(mut text: &[u8], encoding: Encoding) -> bool {
    loop {
        text = &text[const { printable_but(b"") }.span(text)..];
        let Some(length) = printable(text, encoding) else { return text.is_empty() };
        text = &text[length..];
    }
}

/// Appends `text` quoted as bash prints it.
pub fn quote_as_bash(out: &mut Bytes, text: &[u8], quotes: Quotes, encoding: Encoding) {
    let (opening, bare, closing): (&[u8], &ByteSet, &[u8]) = match quotes {
        _ if !is_all_printable(text, encoding) => (b"$'", &const { printable_but(b"'\\") }, b"'"),
        Quotes::Double => (b"\"", &const { printable_but(b"\"\\$`") }, b"\""),
        Quotes::Backslash if !text.is_empty() => {
            let opening: &[u8] = if matches!(text, [b'#' | b'~', ..]) { b"\\" } else { b"" };
            (opening, &const { printable_but(b" '\"\\|&;()<>!{}*[?]^$`,") }, b"")
        }
        _ if text == b"'" => return out.append(b"\\'"),
        _ => return quote(out, text),
    };
    out.append(opening);
    let mut rest = text;
    loop {
        let run;
        (run, rest) = rest.split_at(bare.span(rest));
        out.append(run);
        let [byte, after @ ..] = rest else { break };
        if let Some(length) = printable(rest, encoding) {
            if byte.is_ascii() {
                out.push(b'\\');
            }
            out.append(&rest[..length]);
            rest = &rest[length..];
            continue;
        }
        out.push(b'\\');
        match escape_letter(*byte) {
            Some(letter) => out.push(letter),
            None => push_digits(out, (*byte).into(), 8, 3),
        }
        rest = after;
    }
    out.append(closing);
}
