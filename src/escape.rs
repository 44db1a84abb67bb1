//! Backslash escapes, as in `$'…'`, `echo -e` and `printf`.

use crate::text::position;
use crate::vector::Bytes;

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
            let (code, rest) = number(digits, 16, if *letter == b'u' { 4 } else { 8 }, u32::MAX);
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            out.append(character.encode_utf8(&mut [0; 4]).as_bytes());
            return Ok(rest);
        }
        ([b'x', digits @ ..], _) if starts_hex(digits) => byte_number(digits, 16, 2),
        ([b'0', digits @ ..], Style::Echo) => byte_number(digits, 8, 3),
        ([b'0'..=b'7', ..], _) => byte_number(text, 8, 3),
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

fn byte_number(text: &[u8], radix: u32, most_digits: usize) -> (u8, &[u8]) {
    let (value, rest) = number(text, radix, most_digits, u8::MAX.into());
    (value as u8, rest)
}

/// Stops before a digit that would take the value above `largest`.
fn number(mut text: &[u8], radix: u32, most_digits: usize, largest: u32) -> (u32, &[u8]) {
    let mut value = 0;
    for _ in 0..most_digits {
        let [byte, rest @ ..] = text else { break };
        match char::from(*byte).to_digit(radix) {
            Some(digit) if value * radix + digit <= largest => (value, text) = (value * radix + digit, rest),
            _ => break,
        }
    }
    (value, text)
}
