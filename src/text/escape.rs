//! Backslash escapes, as in `$'…'`, `echo -e` and `printf`.

use crate::memory::vector::Bytes;
use crate::profile;
use crate::text::number::{push_digits, take_digits};
use crate::text::{Encoding, position, push_utf8, take_byte};

const ESCAPE: u8 = 0x1b;

/// One way in which the styles differ.
#[derive(Clone, Copy)]
enum Rule {
    /// `\cX` is a control character.
    Controls,
    /// `\c` ends the output.
    Stops,
    /// `\'`, `\"` and `\?` lose their backslash.
    Quotes,
    /// `\u` and `\U` name a code point.
    Unicode,
    /// A 0 may precede the three octal digits.
    OctalAfterZero,
    /// An octal escape must start with that 0.
    OctalOnlyAfterZero,
    /// `\E` is `\e`, and a third octal digit counts even if the value wraps.
    Bash,
    /// `\x` is no escape.
    NoHexadecimal,
}

const fn set_of(rules: &[Rule]) -> isize {
    match rules {
        [] => 0,
        [first, rest @ ..] => 1 << *first as u8 | set_of(rest),
    }
}

/// Each value is the set of its rules. Only a build with `profile::BASH` has bash's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// `$'…'`
    Quote = set_of(&[Rule::Controls, Rule::Quotes, Rule::Unicode]),
    /// `printf`'s format.
    Format = set_of(&[Rule::Stops]),
    /// `echo -e` and `%b`.
    Echo = set_of(&[Rule::Stops, Rule::OctalAfterZero]),
    DashEcho = set_of(&[Rule::Stops, Rule::OctalAfterZero, Rule::NoHexadecimal]),
    BashQuote = set_of(&[Rule::Bash, Rule::Unicode, Rule::Controls, Rule::Quotes]),
    BashFormat = set_of(&[Rule::Bash, Rule::Unicode, Rule::Quotes]),
    /// `echo -e` alone.
    BashEcho =
        set_of(&[Rule::Bash, Rule::Unicode, Rule::Stops, Rule::OctalAfterZero, Rule::OctalOnlyAfterZero]),
    /// `%b`
    BashOperand = set_of(&[Rule::Bash, Rule::Unicode, Rule::Stops, Rule::OctalAfterZero]),
}

impl Style {
    #[inline(always)]
    fn has(self, rule: Rule) -> bool {
        (profile::BASH || !matches!(rule, Rule::Bash | Rule::OctalOnlyAfterZero))
            && self as u8 & 1 << rule as u8 != 0
    }
}

/// `\c` asked for no more output.
pub struct Stop;

/// Appends `text` with its escapes decoded.
pub fn decode_all(mut text: &[u8], style: Style, encoding: Encoding, out: &mut Bytes) -> Result<(), Stop> {
    while let [byte, rest @ ..] = text {
        text = rest;
        if *byte == b'\\' {
            text = decode(text, style, encoding, out)?;
        } else {
            out.push(*byte);
        }
    }
    Ok(())
}

/// Decodes the escape whose backslash came just before `text`, and returns the text after it.
pub fn decode<'t>(
    text: &'t [u8],
    style: Style,
    encoding: Encoding,
    out: &mut Bytes,
) -> Result<&'t [u8], Stop> {
    let mut rest = text;
    let letter = rest.split_off_first().copied().unwrap_or_default();
    let byte = match letter {
        b'c' if style.has(Rule::Stops) => return Err(Stop),
        b'c' if style.has(Rule::Controls) => control(&mut rest),
        b'\'' | b'"' | b'?' if style.has(Rule::Quotes) => Some(letter),
        b'u' | b'U' if style.has(Rule::Unicode) => {
            if let Some(code) = number(&mut rest, 16, if letter == b'u' { 4 } else { 8 }) {
                if style.has(Rule::Bash) && encoding == Encoding::Bytes && code > 0x7f {
                    push_unicode_escape(out, code);
                } else {
                    push_utf8(out, char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
                }
                return Ok(rest);
            }
            None
        }
        // `\x{…}` takes any number of digits, and needs no closing brace.
        b'x' if profile::BASH && style == Style::BashQuote && take_byte(&mut rest, b'{') => {
            let value = take_digits(&mut rest, 16);
            take_byte(&mut rest, b'}');
            Some(value.unwrap_or_default() as u8)
        }
        b'x' if !style.has(Rule::NoHexadecimal) => number(&mut rest, 16, 2).map(|value| value as u8),
        b'1'..=b'7' if style.has(Rule::OctalOnlyAfterZero) => None,
        b'0'..=b'7' => {
            if letter != b'0' || !style.has(Rule::OctalAfterZero) {
                rest = text;
            }
            let third_would_wrap = matches!(rest, [b'4'..=b'7', ..]) && !style.has(Rule::Bash);
            Some(number(&mut rest, 8, if third_would_wrap { 2 } else { 3 }).unwrap_or_default() as u8)
        }
        b'E' if style.has(Rule::Bash) => Some(ESCAPE),
        b'\\' => Some(b'\\'),
        _ => named_control(letter),
    };
    // What is no escape keeps its backslash, and is read again as plain text.
    out.push(byte.unwrap_or(b'\\'));
    Ok(if byte.is_some() { rest } else { text })
}

/// The control character that a letter such as the `n` of `\n` stands for.
pub fn named_control(letter: u8) -> Option<u8> {
    const LETTERS: &[u8; 8] = b"ntreabfv";
    const CONTROLS: &[u8; 8] = b"\n\t\r\x1b\x07\x08\x0c\x0b";
    CONTROLS.get(position(LETTERS, letter)?).copied()
}

/// Stands for a character that the locale lacks.
fn push_unicode_escape(out: &mut Bytes, code: u32) {
    let (start, width) = if code > 0xffff { (b"\\U", 8) } else { (b"\\u", 4) };
    out.append(start);
    let digits = out.len();
    push_digits(out, code.into(), 16, width);
    out[digits..].make_ascii_uppercase();
}

/// Takes the `X` of `\cX`. A backslash there may be doubled.
fn control(text: &mut &[u8]) -> Option<u8> {
    let letter = *text.split_off_first()?;
    if letter == b'\\' {
        take_byte(text, b'\\');
    }
    Some(if letter == b'?' { 0x7f } else { letter & 0x1f })
}

/// Takes from one to `most` digits.
fn number(text: &mut &[u8], radix: u8, most: usize) -> Option<u32> {
    let mut digits = text.get(..most).unwrap_or(text);
    let length = digits.len();
    let value = take_digits(&mut digits, radix)?;
    let taken = text.split_off(..length - digits.len())?;
    (!taken.is_empty()).then_some(value as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is decoded, with `!` added after a stop.
    fn decoded(text: &str, style: Style) -> alloc::vec::Vec<u8> {
        let mut out = Bytes::new();
        if decode_all(text.as_bytes(), style, Encoding::Utf8, &mut out).is_err() {
            out.push(b'!');
        }
        out.to_vec()
    }

    #[test]
    fn ash_styles_differ_where_they_should() {
        let table: [(&str, [&[u8]; 3]); 9] = [
            (r"\101\0101", [b"A\x081", b"A\x081", b"AA"]),
            (r"\501\0\08", [b"(1\0\08", b"(1\0\08", b"(1\0\08"]),
            (r"\cAb", [b"\x01b", b"!", b"!"]),
            (r"\c\\\c?\c", [b"\x1c\x7f\\c", b"!", b"!"]),
            (r"\'\?", [b"'?", br"\'\?", br"\'\?"]),
            (r"\u00e9f\u", [b"\xc3\xa9f\\u", br"\u00e9f\u", br"\u00e9f\u"]),
            (r"\x414\xg", [br"A4\xg"; 3]),
            (r"\e\E\q", [b"\x1b\\E\\q"; 3]),
            (r"\\\", [br"\\"; 3]),
        ];
        for (text, expected) in table {
            assert_eq!(
                [Style::Quote, Style::Format, Style::Echo].map(|style| decoded(text, style)),
                expected,
                "{text}"
            );
        }
    }

    #[test]
    #[cfg(feature = "bash-script")]
    fn bash_styles_give_what_bash_does() {
        let styles = [Style::BashQuote, Style::BashFormat, Style::BashEcho, Style::BashOperand];
        let table: [(&str, [&[u8]; 4]); 6] = [
            (r"\101\0101", [b"A\x081", b"A\x081", br"\101A", b"AA"]),
            (r"\501\0501", [b"A(1", b"A(1", br"\501A", b"AA"]),
            (r"\cAb", [b"\x01b", br"\cAb", b"!", b"!"]),
            (r#"\"\?"#, [br#""?"#, br#""?"#, br#"\"\?"#, br#"\"\?"#]),
            (r"\u00e9f\U1f600", ["éf😀".as_bytes(); 4]),
            (r"\E\e\x\u", [b"\x1b\x1b\\x\\u"; 4]),
        ];
        for (text, expected) in table {
            assert_eq!(styles.map(|style| decoded(text, style)), expected, "{text}");
        }
    }
}
