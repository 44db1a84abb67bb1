//! The words of a line that may not be a whole command.

use crate::memory::vector::Bytes;
use crate::text::{index_in, is_space, position};

/// The words that a command name follows.
const BEFORE_COMMAND: &str = "! { if then elif else while until do command exec type";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Command,
    /// A command that is a file in a folder of `PATH`.
    Program,
    Folder,
    Path,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    None,
    Single,
    Double,
}

impl Quoting {
    pub fn mark(self) -> Option<u8> {
        match self {
            Self::None => None,
            Self::Single => Some(b'\''),
            Self::Double => Some(b'"'),
        }
    }
}

/// The unfinished word before the cursor.
pub struct Word {
    /// Without its quotes.
    pub text: Bytes,
    /// Its offset in the line.
    pub start: usize,
    pub quoting: Quoting,
    pub wanted: Wanted,
}

impl Word {
    pub fn new() -> Self {
        Self { text: Bytes::new(), start: 0, quoting: Quoting::None, wanted: Wanted::Command }
    }

    /// Follows `typed` to its last word. The parser cannot, as this is seldom a whole command.
    /// Fails straight after a backslash.
    pub fn read(&mut self, typed: &[u8]) -> Option<()> {
        // What the next word is, if this one turns out to be an assignment or a redirection.
        let mut resumed = None;
        let mut rest = typed.iter();
        while let Some(&byte) = rest.next() {
            match (self.quoting, byte) {
                (Quoting::Single, b'\'') | (Quoting::Double, b'"') => self.quoting = Quoting::None,
                (Quoting::None, b'\'') => self.quoting = Quoting::Single,
                (Quoting::None, b'"') => self.quoting = Quoting::Double,
                (Quoting::None | Quoting::Double, b'\\') => self.text.push(*rest.next()?),
                (Quoting::None, _) if position(b" \t\n=<>;&|()`", byte).is_some() => {
                    self.wanted = match byte {
                        b' ' | b'\t' if self.text.is_empty() => self.wanted,
                        b' ' | b'\t' => resumed.take().unwrap_or(self.successor()),
                        // A path may follow `=`, as in `dd if=/dev/sda`.
                        b'=' | b'<' | b'>' => {
                            resumed = resumed.or(Some(self.wanted));
                            Wanted::Path
                        }
                        _ => {
                            resumed = None;
                            Wanted::Command
                        }
                    };
                    self.text.clear();
                    self.start = typed.len() - rest.len();
                }
                _ => self.text.push(byte),
            }
        }
        Some(())
    }

    /// What the word after this finished one should be.
    fn successor(&self) -> Wanted {
        match self.wanted {
            Wanted::Command if index_in(BEFORE_COMMAND, &self.text).is_some() => Wanted::Command,
            Wanted::Command if matches!(self.text[..], [b'c', b'd']) => Wanted::Folder,
            Wanted::Command => Wanted::Path,
            same => same,
        }
    }
}

/// The `number`th of the words that unquoted blanks separate. The last if that is 0 or there are fewer.
pub fn nth_word(command: &[u8], mut number: usize) -> &[u8] {
    let (mut word, mut index) = (&b""[..], 0);
    while index < command.len() {
        let (start, mut quoting) = (index, Quoting::None);
        while let Some(&byte) = command.get(index) {
            match (quoting, byte) {
                (Quoting::None, _) if is_space(byte) => break,
                (Quoting::None | Quoting::Double, b'\\') => index += 1,
                (Quoting::Single, b'\'') | (Quoting::Double, b'"') => quoting = Quoting::None,
                (Quoting::None, b'\'') => quoting = Quoting::Single,
                (Quoting::None, b'"') => quoting = Quoting::Double,
                _ => {}
            }
            index += 1;
        }
        if let Some(found @ [_, ..]) = command.get(start..index) {
            word = found;
            number = number.wrapping_sub(1);
            if number == 0 {
                break;
            }
        }
        index += 1;
    }
    word
}

/// A word as it has been typed so far, without its quotes.
pub fn unquoted(mut word: &[u8]) -> Bytes {
    let (mut text, mut open) = (Bytes::new(), None);
    while let Some(&byte) = word.split_off_first() {
        match byte {
            b'\\' if open != Some(b'\'') => text.push(*word.split_off_first().unwrap_or(&byte)),
            _ if open == Some(byte) => open = None,
            b'\'' | b'"' if open.is_none() => open = Some(byte),
            _ => text.push(byte),
        }
    }
    text
}
