//! Error messages and explanations.

use super::{Engine, FileError, FileKind, Outcome, Report};
use crate::number::push_digits;
use crate::text::{Char, Encoding, QUOTE, position};
use crate::vector::{Bytes, Vector};
use core::cmp::Ordering;

/// Whether a primary holds, and why.
pub struct Verdict(pub bool, pub Reason);

pub enum Reason {
    Text(&'static str),
    Order(Option<Ordering>),
    Length(usize),
    Size(u64),
    Mode(u32),
    User(u32),
    Group(u32),
}

impl Verdict {
    pub fn either(holds: bool, if_so: &'static str, if_not: &'static str) -> Self {
        Self(holds, Reason::Text(if holds { if_so } else { if_not }))
    }
}

impl Reason {
    fn write(&self, line: &mut Bytes) {
        let (text, number) = match *self {
            Self::Text(text) => (text, None),
            Self::Order(None) => ("unordered", None),
            Self::Order(Some(Ordering::Less)) => ("left is less", None),
            Self::Order(Some(Ordering::Equal)) => ("equal", None),
            Self::Order(Some(Ordering::Greater)) => ("left is greater", None),
            Self::Length(length) => ("length ", Some(length as u64)),
            Self::Size(size) => ("size ", Some(size)),
            Self::Mode(mode) => ("mode ", Some(mode.into())),
            Self::User(id) => ("user ", Some(id.into())),
            Self::Group(id) => ("group ", Some(id.into())),
        };
        line.append(text.as_bytes());
        if let Some(number) = number {
            let (radix, width) = if matches!(self, Self::Mode(_)) { (8, 4) } else { (10, 1) };
            push_digits(line, number, radix, width);
        }
    }
}

impl FileKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Regular => "regular file",
            Self::Directory => "directory",
            Self::SymbolicLink => "symbolic link",
            Self::BlockDevice => "block device",
            Self::CharacterDevice => "character device",
            Self::Fifo => "FIFO",
            Self::Socket => "socket",
            Self::Other => "unknown type",
        }
    }
}

impl FileError {
    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::NotFound => "no such file",
            Self::NotADirectory => "not a directory",
            Self::Denied => "permission denied",
            Self::ReadOnly => "read-only file system",
            Self::LinkLoop => "too many symbolic links",
            Self::Closed => "descriptor not open",
            Self::Other => "system error",
        }
    }
}

/// Control characters, stray bytes, and the blanks and marks that a terminal does not show.
fn is_invisible(character: Char) -> bool {
    matches!(character.0, 1..0x20 | 0x7f..=0xa0 | 0x2000..=0x200f | 0xfeff) || character.is_stray()
}

/// Appends `word` so that every byte of it can be seen: bare, in `'…'`, or in `$'…'` with escapes.
pub fn show(line: &mut Bytes, word: &[u8]) {
    let mut shown = Vector::new();
    let mut opening: &[u8] = if word.is_empty() || position(word, b' ').is_some() { b"'" } else { b"" };
    let mut rest = word;
    while let [first, ..] = *rest {
        let (character, mut length) = Encoding::Utf8.decode(rest);
        if first == QUOTE {
            shown.push(b'\\');
        } else if is_invisible(character) || first == b'\'' {
            (opening, length) = (b"$'", 1);
            shown.push(b'\\');
            match position(b"\t\n\r'", first) {
                Some(index) => shown.push(b"tnr'"[index]),
                None => {
                    shown.push(b'x');
                    push_digits(&mut shown, first.into(), 16, 2);
                }
            }
        } else {
            shown.append(&rest[..length]);
        }
        rest = &rest[length..];
    }
    line.append(opening);
    line.append(&shown);
    if !opening.is_empty() {
        line.push(b'\'');
    }
}

impl Engine<'_> {
    #[cold]
    pub(crate) fn fail(&mut self, operand: &[u8], cause: &str) -> Outcome {
        let mut line = Vector::new();
        show(&mut line, operand);
        line.append(b": ");
        line.append(cause.as_bytes());
        self.host.report(Report::Error, &line);
        Outcome::Error
    }

    #[inline]
    pub(super) fn conclude(&mut self, words: &[&[u8]], verdict: Verdict) -> Outcome {
        if self.explains {
            self.explain(words, &verdict);
        }
        Outcome::of(verdict.0)
    }

    #[cold]
    fn explain(&mut self, words: &[&[u8]], Verdict(holds, reason): &Verdict) {
        let mut line = Vector::new();
        for word in words {
            if !line.is_empty() {
                line.push(b' ');
            }
            show(&mut line, word);
        }
        line.append(if *holds { b": true (" } else { b": false (" });
        reason.write(&mut line);
        line.push(b')');
        self.host.report(Report::Explanation, &line);
    }
}
