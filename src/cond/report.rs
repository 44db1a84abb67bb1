//! Error messages and explanations.

use super::{Evaluator, FileError, FileKind, Outcome, Report};
use crate::memory::vector::{Bytes, Vector};
use crate::profile;
use crate::text::number::push_digits;
use crate::text::{Char, Encoding, QUOTE, enum_with_texts, position};
use core::cmp::Ordering;

/// Whether a primary holds, and why.
pub struct Verdict(pub bool, pub Reason);

enum_with_texts! {
    /// A text that ends in a blank is followed by the engine's `figure`.
    #[derive(Clone, Copy)]
    pub enum Reason {
        Length = "length ",
        Size = "size ",
        User = "user ",
        Group = "group ",
        Mode = "mode ",
        Regular = "regular file",
        Directory = "directory",
        SymbolicLink = "symbolic link",
        BlockDevice = "block device",
        CharacterDevice = "character device",
        Fifo = "FIFO",
        Socket = "socket",
        UnknownType = "unknown type",
        NotFound = "no such file",
        NotADirectory = "not a directory",
        Denied = "permission denied",
        ReadOnly = "read-only file system",
        LinkLoop = "too many symbolic links",
        Closed = "descriptor not open",
        SystemError = "system error",
        BrokenLink = "broken symbolic link",
        Unread = "not read since written",
        Read = "read since written",
        Older = "left is older",
        SameTime = "same time",
        Newer = "left is newer",
        LeftMissing = "left is missing",
        RightMissing = "right is missing",
        BothMissing = "both are missing",
        Less = "left is less",
        Equal = "equal",
        Greater = "left is greater",
        Unordered = "unordered",
        Same = "same",
        Different = "different",
        Match = "match",
        NoMatch = "no match",
        Terminal = "a terminal",
        NoTerminal = "not a terminal",
        Set = "set",
        NotSet = "not set",
        On = "on",
        Off = "off",
        NoSuchOption = "no such option",
    }
}

impl Verdict {
    pub fn either(holds: bool, if_so: Reason, if_not: Reason) -> Self {
        Self(holds, if holds { if_so } else { if_not })
    }
}

impl From<Option<Ordering>> for Reason {
    fn from(order: Option<Ordering>) -> Self {
        match order {
            Some(Ordering::Less) => Self::Less,
            Some(Ordering::Equal) => Self::Equal,
            Some(Ordering::Greater) => Self::Greater,
            None => Self::Unordered,
        }
    }
}

impl From<FileKind> for Reason {
    fn from(kind: FileKind) -> Self {
        match kind {
            FileKind::Regular => Self::Regular,
            FileKind::Directory => Self::Directory,
            FileKind::SymbolicLink => Self::SymbolicLink,
            FileKind::BlockDevice => Self::BlockDevice,
            FileKind::CharacterDevice => Self::CharacterDevice,
            FileKind::Fifo => Self::Fifo,
            FileKind::Socket => Self::Socket,
            FileKind::Other => Self::UnknownType,
        }
    }
}

impl From<FileError> for Reason {
    fn from(error: FileError) -> Self {
        match error {
            FileError::NotFound => Self::NotFound,
            FileError::NotADirectory => Self::NotADirectory,
            FileError::Denied => Self::Denied,
            FileError::ReadOnly => Self::ReadOnly,
            FileError::LinkLoop => Self::LinkLoop,
            FileError::Closed => Self::Closed,
            FileError::Other => Self::SystemError,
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
            opening = b"$'";
            length = 1;
            shown.push(b'\\');
            match first {
                b'\t' => shown.push(b't'),
                b'\n' => shown.push(b'n'),
                b'\r' => shown.push(b'r'),
                b'\'' => shown.push(b'\''),
                _ => {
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

impl<const DIALECTS: bool, const EXPLAINS: bool> Evaluator<'_, DIALECTS, EXPLAINS> {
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
        if self.asked_to_explain {
            if !EXPLAINS {
                return self.fail(b"explain", profile::NEEDS_SCRIPT);
            }
            self.explain(words, verdict.0, verdict.1);
        }
        Outcome::of(verdict.0)
    }

    #[cold]
    fn explain(&mut self, words: &[&[u8]], holds: bool, reason: Reason) {
        let mut line = Vector::new();
        for word in words {
            if !line.is_empty() {
                line.push(b' ');
            }
            show(&mut line, word);
        }
        line.append(if holds { b": true (" } else { b": false (" });
        line.append(reason.text().as_bytes());
        match reason {
            Reason::Mode => push_digits(&mut line, self.figure, 8, 4),
            Reason::Length | Reason::Size | Reason::User | Reason::Group => {
                push_digits(&mut line, self.figure, 10, 1)
            }
            _ => {}
        }
        line.push(b')');
        self.host.report(Report::Explanation, &line);
    }
}
