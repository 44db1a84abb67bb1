//! The text being parsed, and reading it a character or a run at a time.

use super::Parser;
use super::alias::ActiveAlias;
use super::class::Class;
use super::token::Token;
use super::tree::Line;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use core::ops::Range;

/// What `peek` gives at the end of the input, which never holds a NUL.
pub const END: u8 = 0;

/// The position after an error. It is beyond any text, so every rule finds `END` and returns.
const HALTED: usize = i32::MAX as usize;
/// No position.
const NOWHERE: usize = usize::MAX;

/// Input that has been read, from the start of the present command on.
pub struct Input {
    /// It ends with an added NUL, so that a search needs no other test for the end.
    text: Bytes,
    pub(super) position: usize,
    pub line: Line,
    /// The host has no more to give.
    pub is_complete: bool,
    pub(super) aliases: Vector<ActiveAlias>,
    /// The last token that was recognised. Several rules ask in turn.
    pub(super) token: Token,
    pub(super) token_start: usize,
    /// Its end. After an error, where that was found.
    pub(super) token_end: Mark,
    /// This and the rest are flags, which a build without `Bash` leaves out.
    pub(super) in_function: Option<Bash>,
    /// A word's spelling is being kept.
    pub(super) in_word: Option<Bash>,
    pub(super) in_string: Option<Bash>,
    /// The present double quotes stand in the word of `"${v:-word}"`.
    pub(super) in_nested_string: Option<Bash>,
    /// The innermost `${…}` is an unquoted `${v:-word}` or its kin.
    pub(super) in_default: Option<Bash>,
    /// A `)` will end the present list.
    pub(super) in_substitution: Option<Bash>,
    /// The last error was an array literal that did not close.
    pub failed_in_array: Option<Bash>,
}

/// A place to come back to.
#[derive(Clone, Copy)]
pub struct Mark {
    pub(super) position: usize,
    pub(super) line: Line,
}

impl Mark {
    pub(super) fn is_after_error(self) -> bool {
        self.position == HALTED
    }
}

impl Input {
    pub fn of_text(mut text: Bytes, line: Line) -> Self {
        text.push(END);
        Self {
            text,
            position: 0,
            line,
            is_complete: true,
            aliases: Vector::new(),
            token: Token::End,
            token_start: NOWHERE,
            token_end: Mark { position: 0, line },
            in_word: None,
            in_function: None,
            in_string: None,
            in_nested_string: None,
            in_default: None,
            in_substitution: None,
            failed_in_array: None,
        }
    }

    pub fn rest(&self) -> &[u8] {
        self.slice(self.position..self.length())
    }

    pub fn is_at_end(&self) -> bool {
        self.is_complete && self.rest().is_empty()
    }

    pub fn read_more(&mut self, host: &mut dyn super::Host) {
        self.text.strip(END);
        self.is_complete = !host.read_more(&mut self.text);
        self.text.push(END);
    }

    /// Gives back what has been read and not parsed, for the host to bring again.
    pub fn take_rest(&mut self) -> Bytes {
        let rest = Bytes::of(self.rest());
        self.replace(self.position..self.length(), Bytes::new());
        self.is_complete = false;
        rest
    }

    /// How much has been read.
    #[inline(always)]
    pub(super) fn length(&self) -> usize {
        self.text.len() - 1
    }

    /// Puts `replacement` in the place of `range`.
    pub(super) fn replace(&mut self, range: Range<usize>, mut replacement: Bytes) {
        replacement.append(self.slice(range.end..self.length()));
        replacement.push(END);
        self.text.truncate(range.start);
        self.text.append(&replacement);
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { position: self.position, line: self.line }
    }

    pub fn since(&self, mark: Mark) -> &[u8] {
        self.slice(mark.position..self.position)
    }

    #[inline(never)]
    pub(super) fn slice(&self, range: Range<usize>) -> &[u8] {
        self.text.get(range).unwrap_or_default()
    }

    /// Drops what has been parsed, once that is worth moving the rest for.
    pub fn forget_parsed(&mut self) {
        if self.position > self.length() / 2 && !self.is_complete && self.aliases.is_empty() {
            // A copy gives back the room that a large command took.
            self.text = Bytes::of(&self.text[self.position..]);
            self.position = 0;
        }
    }

    /// Drops the rest of the present line, as after an error in an interactive shell.
    pub fn skip_line(&mut self) {
        self.skip_line_text();
        self.aliases.clear();
    }

    pub(super) fn forget_token(&mut self) {
        self.token_start = NOWHERE;
    }

    #[inline(always)]
    pub(super) fn is_halted(&self) -> bool {
        self.position == HALTED
    }

    pub(super) fn halt(&mut self) {
        if !self.is_halted() {
            self.token = Token::End;
            self.token_start = HALTED;
            self.failed_in_array = None;
            self.token_end = self.mark();
            self.position = HALTED;
        }
    }

    /// Changes places with `other`. An error stands, with its line.
    pub(super) fn exchange(&mut self, other: &mut Self) {
        core::mem::swap(self, other);
        if other.is_halted() {
            self.halt();
            self.line = other.line;
        }
    }

    /// Goes back to where the error was found, if there was one.
    pub(super) fn resume(&mut self) {
        if self.is_halted() {
            self.position = self.token_end.position;
            self.forget_token();
        }
    }

    /// Moves to the first byte that `stops`, and returns it, or `END` where more must be read.
    ///
    /// # Safety
    /// `stops(END)` must be true, since nothing else ends the search.
    #[inline(always)]
    unsafe fn skip_until(&mut self, stops: impl Fn(u8) -> bool) -> u8 {
        debug_assert!(stops(END));
        let (text, mut position) = (&self.text[..], self.position);
        let Some(&(mut byte)) = text.get(position) else { return END };
        while !stops(byte) {
            position += 1;
            // SAFETY: the text ends with `END`, which by the caller's promise has not been passed.
            byte = unsafe { *text.get_unchecked(position) };
        }
        self.position = position;
        byte
    }

    pub(super) fn skip_to(&mut self, class: Class) -> u8 {
        // SAFETY: every class that can be named outside `class.rs` has `END`.
        unsafe { self.skip_until(|byte| class.has(byte)) }
    }

    #[inline(always)]
    pub(super) fn skip_blanks(&mut self) -> u8 {
        // SAFETY: `END` is not a blank.
        unsafe { self.skip_until(|byte| byte != b' ' && byte != b'\t') }
    }

    /// Like `skip_to` for the end of the line, eight bytes at a time. Comments are a third of many scripts.
    pub(super) fn skip_line_text(&mut self) -> u8 {
        let (text, mut position) = (&self.text[..], self.position);
        while position + 8 < text.len()
            && let Some(chunk) = text.get(position..).and_then(<[u8]>::first_chunk)
            && !has_newline(*chunk)
        {
            position += 8;
        }
        self.position = position;
        self.skip_to(Class::LINE_END)
    }
}

/// Tests all eight bytes at once.
#[inline(always)]
fn has_newline(chunk: [u8; 8]) -> bool {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    const HIGH_BITS: u64 = u64::from_ne_bytes([0x80; 8]);
    const NEWLINES: u64 = u64::from_ne_bytes([b'\n'; 8]);
    // A newline becomes zero, the only byte that gains its high bit when one is subtracted.
    let differences = u64::from_ne_bytes(chunk) ^ NEWLINES;
    differences.wrapping_sub(ONES) & !differences & HIGH_BITS != 0
}

impl Parser<'_, '_> {
    /// The byte `ahead` places on, with no regard for line continuation.
    pub(super) fn raw(&mut self, ahead: usize) -> u8 {
        loop {
            match self.input.text.get(self.input.position + ahead) {
                Some(&byte) if byte != END => return byte,
                _ if self.input.is_complete || self.input.is_halted() => return END,
                _ => self.input.read_more(self.host),
            }
        }
    }

    /// The next byte after any line continuations.
    pub(super) fn peek(&mut self) -> u8 {
        self.peek_inline()
    }

    #[inline(always)]
    pub(super) fn peek_inline(&mut self) -> u8 {
        match self.input.text.get(self.input.position) {
            Some(&byte) if byte != b'\\' && byte != END => byte,
            _ => self.peek_slowly(),
        }
    }

    fn peek_slowly(&mut self) -> u8 {
        loop {
            let byte = self.raw(0);
            if byte != b'\\' || self.raw(1) != b'\n' {
                return byte;
            }
            self.input.position += 1;
            self.take();
        }
    }

    /// Consumes one raw byte.
    pub(super) fn take(&mut self) -> u8 {
        let byte = match self.input.text.get(self.input.position) {
            Some(&byte) if byte != END => byte,
            _ => self.raw(0),
        };
        let input = &mut *self.input;
        // A newline in an alias's value is no line of the script.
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
    pub(super) fn eat_all(&mut self, text: &[u8]) -> bool {
        let mark = self.input.mark();
        for &byte in text {
            if !self.eat(byte) {
                self.return_to(mark);
                return false;
            }
        }
        true
    }

    pub(super) fn is_at(&mut self, text: &[u8]) -> bool {
        let mark = self.input.mark();
        let found = self.eat_all(text);
        self.return_to(mark);
        found
    }

    /// Consumes the next byte if it is one of `choices`.
    pub(super) fn eat_one_of(&mut self, choices: &[u8]) -> bool {
        let found = crate::text::position(choices, self.peek()).is_some();
        self.input.position += usize::from(found);
        found
    }

    /// An error stands.
    #[inline(never)]
    pub(super) fn return_to(&mut self, mark: Mark) {
        if !self.input.is_halted() {
            self.input.position = mark.position;
            self.input.line = mark.line;
        }
    }

    /// Consumes bytes up to one of `class`, which has newline, backslash and NUL, and returns them.
    ///
    /// Line continuations among them are closed up in place, so that the result is one slice.
    pub(super) fn span(&mut self, class: Class) -> Range<usize> {
        let start = self.input.position;
        let end = match self.input.skip_to(class) {
            b'\\' | END => self.close_up(class),
            _ => self.input.position,
        };
        start..end
    }

    /// Reads the rest of a span, moving its bytes back over any line continuations. Returns their new end.
    #[inline(never)]
    fn close_up(&mut self, class: Class) -> usize {
        let mut end = self.input.position;
        while !class.has(self.peek()) {
            self.input.text[end] = self.take();
            end += 1;
        }
        // With the continuations moved to its end, the text means the same in a second reading.
        for index in end..self.input.position {
            let starts_continuation = (index - end).is_multiple_of(2);
            self.input.text[index] = if starts_continuation { b'\\' } else { b'\n' };
        }
        end
    }

    #[inline(always)]
    pub(super) fn text_of(&self, range: Range<usize>) -> &[u8] {
        self.input.slice(range)
    }
}
