//! Backslash escapes, as in `$'…'`, `echo -e` and `printf`.

use crate::memory::vector::Bytes;
use crate::text::number::take_digits;
use crate::text::position;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// `$'…'`: also quotes, `\cX`, `\u` and `\U`.
    Quote,
    /// `printf`'s format.
    Format,
    /// `echo -e` and `%b`: a 0 may precede the three octal digits.
    Echo,
}

/// `\c` asked for no more output.
pub struct Stop;

/// Appends `text` with its escapes decoded.
pub fn decode_all(mut text: &[u8], style: Style, out: &mut Bytes) -> Result<(), Stop> {
    while let [byte, rest @ ..] = text {
        text = rest;
        if *byte == b'\\' {
            text = decode(text, style, out)?;
        } else {
            out.push(*byte);
        }
    }
    Ok(())
}

/// Decodes the escape whose backslash came just before `text`, and returns the text after it.
pub fn decode<'t>(text: &'t [u8], style: Style, out: &mut Bytes) -> Result<&'t [u8], Stop> {
    let (byte, rest) = match (text, style) {
        ([b'c', b'\\', b'\\', rest @ ..], Style::Quote) => (b'\\' & 0x1f, rest),
        ([b'c', b'?', rest @ ..], Style::Quote) => (0x7f, rest),
        ([b'c', letter, rest @ ..], Style::Quote) => (letter & 0x1f, rest),
        ([b'c', ..], Style::Format | Style::Echo) => return Err(Stop),
        ([quote @ (b'\'' | b'"' | b'?'), rest @ ..], Style::Quote) => (*quote, rest),
        ([letter @ (b'u' | b'U'), digits @ ..], Style::Quote) if starts_hex(digits) => {
            let (code, rest) = number(digits, 16, if *letter == b'u' { 4 } else { 8 });
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            crate::text::push_utf8(out, character);
            return Ok(rest);
        }
        ([b'x', digits @ ..], _) if starts_hex(digits) => {
            let (value, rest) = number(digits, 16, 2);
            (value as u8, rest)
        }
        ([b'0', digits @ ..], Style::Echo) => octal(digits),
        ([b'0'..=b'7', ..], _) => octal(text),
        ([letter, rest @ ..], _) => match position(b"abefnrtv\\", *letter) {
            Some(index) => (b"\x07\x08\x1b\x0c\n\r\t\x0b\\"[index], rest),
            None => (b'\\', text),
        },
        ([], _) => (b'\\', text),
    };
    out.push(byte);
    Ok(rest)
}

fn starts_hex(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_hexdigit)
}

/// Reads up to `most` digits.
fn number(text: &[u8], radix: u8, most: usize) -> (u32, &[u8]) {
    let mut digits = text.get(..most).unwrap_or(text);
    let length = digits.len();
    let value = take_digits(&mut digits, radix).unwrap_or_default();
    (value as u32, &text[length - digits.len()..])
}

/// A third octal digit counts only if the value fits a byte.
fn octal(text: &[u8]) -> (u8, &[u8]) {
    let (value, rest) = number(text, 8, if matches!(text, [b'4'..=b'7', ..]) { 2 } else { 3 });
    (value as u8, rest)
}
