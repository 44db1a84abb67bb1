//! The text being edited, and its cursor.

use super::glyph::Glyph;
use crate::memory::vector::Bytes;

#[derive(Clone, Copy)]
pub enum Motion {
    Left,
    Right,
    Start,
    End,
    /// Over letters and digits.
    WordLeft,
    WordRight,
    /// Back to a blank.
    FieldLeft,
}

#[derive(Default)]
pub struct Line {
    pub text: Bytes,
    pub cursor: usize,
}

impl Line {
    /// The offset to which a motion leads.
    pub fn reach(&self, motion: Motion) -> usize {
        match motion {
            Motion::Start => 0,
            Motion::End => self.text.len(),
            Motion::Right => self.after(self.cursor),
            Motion::Left => self.before(self.cursor),
            Motion::WordLeft | Motion::WordRight | Motion::FieldLeft => self.past_word(motion),
        }
    }

    #[inline(never)]
    pub fn go(&mut self, motion: Motion) {
        self.cursor = self.reach(motion);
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

    pub fn after(&self, offset: usize) -> usize {
        offset + Glyph::first(&self.text[offset..]).length
    }

    fn past_word(&self, motion: Motion) -> usize {
        let is_forward = matches!(motion, Motion::WordRight);
        let (mut offset, mut was_in_word) = (self.cursor, false);
        while let Some(&byte) = self.text.get(offset.wrapping_sub(usize::from(!is_forward))) {
            let is_in_word = match motion {
                Motion::FieldLeft => byte > b' ',
                _ => byte.is_ascii_alphanumeric() || !byte.is_ascii(),
            };
            if was_in_word && !is_in_word {
                break;
            }
            was_in_word = is_in_word;
            offset = if is_forward { offset + 1 } else { offset - 1 };
        }
        offset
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
        self.cut_to(self.reach(motion))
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
    #[inline(never)]
    pub fn set(&mut self, text: &[u8]) {
        self.replace(0, self.text.len(), text);
    }

    /// Drags the glyph before the cursor forward. At the end it swaps the last two.
    pub fn transpose(&mut self) {
        if self.cursor == self.text.len() && self.reach(Motion::Left) > 0 {
            self.go(Motion::Left);
        }
        let dragged = self.cut(Motion::Left);
        self.go(Motion::Right);
        self.insert(&dragged);
    }

    /// Leaves the cursor after the new bytes.
    pub fn replace(&mut self, start: usize, end: usize, bytes: &[u8]) {
        let tail = Bytes::of(&self.text[end..]);
        self.text.truncate(start);
        self.text.append(bytes);
        self.cursor = self.text.len();
        self.text.append(&tail);
    }
}
