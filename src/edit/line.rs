//! The text being edited, and its cursor.

use super::glyph::Glyph;
use super::undo::Changes;
use crate::memory::vector::Bytes;
use crate::profile::BASH_PROMPT;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Start,
    End,
    /// Over letters and digits.
    WordLeft,
    WordRight,
    /// Over anything but blanks.
    FieldLeft,
    FieldRight,
    /// Over a name, or a run of other printing characters, as vi does.
    TokenLeft,
    TokenRight,
}

impl Motion {
    pub fn is_forward(self) -> bool {
        matches!(self, Self::Right | Self::End | Self::WordRight | Self::FieldRight | Self::TokenRight)
    }
}

/// A word is a run of one class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Gap,
    Name,
    Other,
    OutsideLine,
}

#[derive(Default)]
pub struct Line {
    pub text: Bytes,
    pub cursor: usize,
    pub changes: Changes,
}

impl Line {
    /// A motion by words passes a gap and then a word.
    pub fn go(&mut self, motion: Motion) {
        self.cursor = match motion {
            Motion::Start => 0,
            Motion::End => self.text.len(),
            Motion::Right => self.after(self.cursor),
            Motion::Left => self.before(self.cursor),
            _ => {
                self.pass(Class::Gap, motion);
                return self.pass(self.class(motion), motion);
            }
        };
    }

    /// The class of the first byte that a motion by words would pass.
    pub fn class(&self, motion: Motion) -> Class {
        let offset = self.cursor.wrapping_sub(usize::from(!motion.is_forward()));
        match (self.text.get(offset), motion) {
            (None, _) => Class::OutsideLine,
            (Some(..=b' '), _) => Class::Gap,
            (Some(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | 0x80..), _) => Class::Name,
            (_, Motion::WordLeft | Motion::WordRight) => Class::Gap,
            (Some(b'_'), _) | (_, Motion::FieldLeft | Motion::FieldRight) => Class::Name,
            _ => Class::Other,
        }
    }

    pub fn pass(&mut self, class: Class, motion: Motion) {
        while class != Class::OutsideLine && self.class(motion) == class {
            self.cursor = if motion.is_forward() { self.cursor + 1 } else { self.cursor - 1 };
        }
    }

    /// The start of the glyph that holds the byte before `end`.
    pub fn before(&self, end: usize) -> usize {
        let mut offset = 0;
        while let next = self.after(offset)
            && next < end
        {
            offset = next;
        }
        offset
    }

    fn after(&self, offset: usize) -> usize {
        offset + Glyph::first(&self.text[offset..]).length
    }

    pub fn insert(&mut self, bytes: &[u8]) {
        self.replace(self.cursor, self.cursor, bytes);
    }

    /// No shell value may hold a NUL.
    pub fn insert_byte(&mut self, byte: u8) {
        if byte != 0 {
            self.insert(&[byte]);
        }
    }

    /// Removes and returns the text that a motion would cross.
    pub fn cut(&mut self, motion: Motion) -> Bytes {
        let start = self.cursor;
        self.go(motion);
        self.cut_to(start)
    }

    /// Removes and returns the text between the cursor and `other`.
    pub fn cut_to(&mut self, other: usize) -> Bytes {
        let (start, end) = (other.min(self.cursor), other.max(self.cursor));
        let removed = Bytes::of(&self.text[start..end]);
        self.replace(start, end, b"");
        removed
    }

    pub fn delete(&mut self, motion: Motion) {
        self.cut(motion);
    }

    /// Replaces all the text, and leaves the cursor after it.
    pub fn set(&mut self, text: &[u8]) {
        self.replace(0, self.text.len(), text);
    }

    /// Each line of the text gets a `#`.
    pub fn comment_out(&mut self) {
        for offset in (0..self.text.len() + 1).rev() {
            if offset == 0 || self.text[offset - 1] == b'\n' {
                self.cursor = offset;
                self.insert_byte(b'#');
            }
        }
    }

    /// Drags the glyph before the cursor forward. At the end it swaps the last two.
    pub fn transpose(&mut self) {
        if self.cursor == self.text.len() && self.before(self.cursor) > 0 {
            self.go(Motion::Left);
        }
        let dragged = self.cut(Motion::Left);
        self.go(Motion::Right);
        self.insert(&dragged);
    }

    /// Takes back the last step of changes.
    pub fn undo(&mut self) {
        while let Some(change) = self.changes.take_newest() {
            self.replace_unnoted(change.start, change.end, &change.removed);
            if change.starts_step {
                break;
            }
        }
    }

    /// Leaves the cursor after the new bytes. Every change to the text comes here, so that it can be undone.
    pub fn replace(&mut self, start: usize, end: usize, bytes: &[u8]) {
        if BASH_PROMPT {
            self.changes.note(start, &self.text[start..end], bytes);
        }
        self.replace_unnoted(start, end, bytes);
    }

    fn replace_unnoted(&mut self, start: usize, end: usize, bytes: &[u8]) {
        replace_range(&mut self.text, start, end, bytes);
        self.cursor = start + bytes.len();
    }
}

pub fn replace_range(text: &mut Bytes, start: usize, end: usize, bytes: &[u8]) {
    let tail = Bytes::of(&text[end..]);
    text.truncate(start);
    text.append(bytes);
    text.append(&tail);
}
