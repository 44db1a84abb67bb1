//! The text being parsed, and reading it a character at a time.

use super::Parser;
use super::alias::ActiveAlias;
use super::token::Keyword;
use super::tree::Line;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::text::ByteSet;

/// What `peek` gives at the end of the input, which never holds a NUL.
pub const END: u8 = 0;

/// Input that has been read, from the start of the present command on.
pub struct Input {
    pub(super) text: Bytes,
    pub(super) position: usize,
    pub line: Line,
    /// The host has no more to give.
    pub is_complete: bool,
    pub(super) aliases: Vector<ActiveAlias>,
    /// The last place that was tried for a reserved word, and the result. Several rules ask in turn.
    pub(super) last_keyword: Option<(usize, Option<Keyword>)>,
    /// Where the last blanks and comment that were passed start and end.
    pub(super) last_gap: Option<(Bash, usize, usize)>,
    pub(super) in_function: Option<Bash>,
    /// A `)` will end the present list.
    pub(super) in_substitution: Option<Bash>,
}

/// A place to come back to.
#[derive(Clone, Copy)]
pub struct Mark {
    position: usize,
    line: Line,
}

impl Input {
    pub fn of_text(text: Bytes, line: Line) -> Self {
        Self {
            text,
            position: 0,
            line,
            is_complete: true,
            aliases: Vector::new(),
            last_keyword: None,
            last_gap: None,
            in_function: None,
            in_substitution: None,
        }
    }

    #[inline(never)]
    pub fn rest(&self) -> &[u8] {
        self.text.get(self.position..).unwrap_or_default()
    }

    pub fn is_at_end(&self) -> bool {
        self.is_complete && self.rest().is_empty()
    }

    pub fn read_more(&mut self, host: &mut dyn super::Host) {
        self.is_complete = !host.read_more(&mut self.text);
    }

    pub fn mark(&self) -> Mark {
        Mark { position: self.position, line: self.line }
    }

    pub fn since(&self, mark: Mark) -> &[u8] {
        self.text.get(mark.position..self.position).unwrap_or_default()
    }

    /// The position, less any blanks and comment just before it.
    pub(super) fn token_end(&self) -> usize {
        match self.last_gap {
            Some((_, start, end)) if end == self.position => start,
            _ => self.position,
        }
    }

    /// Drops what has been parsed, once that is worth moving the rest for.
    pub fn forget_parsed(&mut self) {
        if self.position > self.text.len() / 2 && !self.is_complete && self.aliases.is_empty() {
            (self.last_keyword, self.last_gap) = (None, None);
            self.text.remove_range(0, core::mem::take(&mut self.position));
        }
    }

    /// Drops the rest of the present line, as after an error in an interactive shell.
    pub fn skip_line(&mut self) {
        let rest = self.rest();
        self.position += crate::text::position(rest, b'\n').unwrap_or(rest.len());
        self.aliases.clear();
    }
}

impl Parser<'_, '_> {
    /// The byte `ahead` places on, with no regard for line continuation.
    pub(super) fn raw(&mut self, ahead: usize) -> u8 {
        loop {
            match self.input.text.get(self.input.position + ahead) {
                Some(&byte) => return byte,
                None if self.input.is_complete => return END,
                None => self.input.is_complete = !self.host.read_more(&mut self.input.text),
            }
        }
    }

    /// The next byte after any line continuations.
    pub(super) fn peek(&mut self) -> u8 {
        match self.input.text.get(self.input.position) {
            Some(&byte) if byte != b'\\' => byte,
            None if self.input.is_complete => END,
            _ => self.peek_slowly(),
        }
    }

    #[inline(never)]
    fn peek_slowly(&mut self) -> u8 {
        while self.raw(0) == b'\\' && self.raw(1) == b'\n' {
            self.take();
            self.take();
        }
        self.raw(0)
    }

    /// Consumes one raw byte.
    pub(super) fn take(&mut self) -> u8 {
        let byte = match self.input.text.get(self.input.position) {
            Some(&byte) => byte,
            None => self.raw(0),
        };
        let input = &mut *self.input;
        if byte == b'\n' && input.aliases.first().is_none_or(|alias| alias.end <= input.position) {
            input.line.0 = input.line.0.wrapping_add(1);
        }
        input.position += usize::from(byte != END);
        byte
    }

    /// Consumes `byte`, which is not a newline, if it comes next.
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.input.position += usize::from(found);
        found
    }

    /// Consumes all of `text` or none of it.
    pub(super) fn eat_all(&mut self, text: &str) -> bool {
        let mark = self.input.mark();
        for &byte in text.as_bytes() {
            if !self.eat(byte) {
                self.return_to(mark);
                return false;
            }
        }
        true
    }

    pub(super) fn is_at(&mut self, text: &str) -> bool {
        let mark = self.input.mark();
        let found = self.eat_all(text);
        self.return_to(mark);
        found
    }

    /// Consumes the next byte if it is one of `choices`, and returns its index there.
    pub(super) fn eat_one_of(&mut self, choices: &[u8]) -> Option<usize> {
        let index = crate::text::position(choices, self.peek())?;
        self.input.position += 1;
        Some(index)
    }

    pub(super) fn return_to(&mut self, mark: Mark) {
        (self.input.position, self.input.line) = (mark.position, mark.line);
    }

    /// Consumes the bytes of `set`, which has no newline, backslash or NUL, and returns them.
    ///
    /// Line continuations among them are closed up in place, so that the result is one slice.
    pub(super) fn span(&mut self, set: &ByteSet) -> core::ops::Range<usize> {
        self.peek();
        let mut start = self.input.position;
        loop {
            self.input.position += set.span(self.input.rest());
            let end = self.input.position;
            if !set.contains(self.peek()) {
                return start..end;
            }
            // Moving the continuations to the front keeps the text's meaning for a second reading.
            let gap = self.input.position - end;
            self.input.text.copy_within(start..end, start + gap);
            for offset in 0..gap {
                self.input.text[start + offset] = b"\\\n"[offset % 2];
            }
            start += gap;
        }
    }

    pub(super) fn text_of(&self, range: core::ops::Range<usize>) -> &[u8] {
        self.input.text.get(range).unwrap_or_default()
    }
}
