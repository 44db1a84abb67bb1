//! Errors, limits, and giving up one reading for another.
//!
//! The first error halts the input. From then on every rule finds the end of the input and returns what
//! it has, which nothing will use. So no rule needs to pass an error on.

use super::class::Class;
use super::input::{END, Mark};
use super::token::Token;
use super::tree::Line;
use super::{EXTRA_WORK, MAX_NESTING, Parser};
use crate::cond::report::show;
use crate::memory::stack;
use crate::profile::Bash;
use crate::text::number::push_decimal;

/// The innermost construct that has begun and must be closed. It is aligned so as to be copied as one word.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Opening {
    line: Line,
    pub depth: u16,
    token: Token,
}

impl Opening {
    pub const NONE: Self = Self { line: Line(0), depth: 0, token: Token::End };
}

/// The start of a reading that may be given up for another.
pub struct Attempt {
    pub mark: Mark,
    here_documents: usize,
    rewrites: Option<(Bash, usize)>,
}

impl Parser<'_, '_> {
    /// Begins a nested construct. The result is for `close`.
    #[must_use]
    pub(super) fn open(&mut self, token: Token) -> Opening {
        let outer = self.opening;
        self.opening = Opening { line: self.input.line, depth: outer.depth + 1, token };
        if usize::from(outer.depth) >= MAX_NESTING || stack::is_exhausted() {
            self.fail_too_deep();
        }
        outer
    }

    /// Like `open`, for a construct that messages do not name.
    pub(super) fn open_unnamed(&mut self) -> Opening {
        let outer = self.open(self.opening.token);
        self.opening.line = outer.line;
        outer
    }

    #[inline(always)]
    pub(super) fn close(&mut self, outer: Opening) {
        self.opening = outer;
    }

    /// Ends a construct with `closer`, whatever stands around it.
    pub(super) fn close_with(&mut self, outer: Opening, closer: u8) {
        if !self.eat(closer) {
            self.expected(&[closer]);
        }
        self.close(outer);
    }

    /// Requires the bytes of `token` next, whatever stands around them.
    pub(super) fn expect_bytes(&mut self, token: Token) {
        if !self.eat_all(token.spelling()) {
            self.missing(token);
        }
    }

    #[inline(always)]
    pub(super) fn attempt(&self) -> Attempt {
        Attempt {
            mark: self.input.mark(),
            here_documents: self.here_documents.len(),
            rewrites: self.rewrite_count(),
        }
    }

    /// Gives up a reading that may have been long. An error in it stands.
    pub(super) fn backtrack(&mut self, attempt: &Attempt) {
        self.furthest_attempt = self.furthest_attempt.max(self.input.position);
        self.charge(self.input.position.saturating_sub(attempt.mark.position));
        self.return_to(attempt.mark);
        self.here_documents.truncate(attempt.here_documents);
        if let Some((_, count)) = attempt.rewrites {
            self.forget_rewrites(count);
        }
    }

    /// Gives up a reading, and any error in it but that of a limit.
    pub(super) fn retry(&mut self, attempt: &Attempt) {
        if !self.is_too_deep && !attempt.mark.is_after_error() {
            self.error.clear();
            self.input.resume();
        }
        self.backtrack(attempt);
    }

    /// Counts `bytes` against `EXTRA_WORK`, and fails beyond it.
    pub(super) fn charge(&mut self, bytes: usize) {
        if !self.input.is_halted() {
            self.extra_work = self.extra_work.saturating_add(bytes);
            if self.extra_work > EXTRA_WORK {
                self.fail_too_deep();
            }
        }
    }

    #[cold]
    pub(super) fn fail_too_deep(&mut self) {
        let is_first_error = self.fail(stack::TOO_DEEP);
        self.is_too_deep |= is_first_error;
    }

    /// Adds to the error's message.
    #[inline(never)]
    pub(super) fn say(&mut self, text: &[u8]) {
        self.error.append(text);
    }

    /// Returns false if an earlier error stands.
    #[cold]
    pub(super) fn fail(&mut self, cause: &str) -> bool {
        let is_first = !self.input.is_halted();
        if is_first {
            self.say(b"syntax error: ");
            self.say(cause.as_bytes());
            self.input.halt();
        }
        is_first
    }

    #[cold]
    pub(super) fn missing(&mut self, token: Token) {
        self.expected(token.spelling());
    }

    /// Fails with what was found, what was wanted, and where the open construct began.
    #[cold]
    pub(super) fn expected(&mut self, wanted: &[u8]) {
        const LONGEST: usize = 40;
        let (first, start) = (self.peek(), self.input.mark());
        self.take();
        if matches!(first, b';' | b'&' | b'|' | b'<' | b'>') && self.raw(0) == first {
            self.take();
        } else if !Class::DELIMITER.has(first) {
            self.input.skip_to(Class::DELIMITER);
        }
        let found = start.position..self.input.position.min(start.position + LONGEST);
        self.return_to(start);
        if !self.fail("found ") {
            return;
        }
        match first {
            END => self.say(b"end of file"),
            b'\n' => self.say(b"newline"),
            _ => show(&mut self.error, self.input.slice(found)),
        }
        self.say(b", expected ");
        self.say(wanted);
        if self.opening.token != Token::End {
            self.say(b" (");
            self.say(match self.opening.token {
                Token::Quote => b"the string",
                token => token.spelling(),
            });
            self.say(b" began on line ");
            push_decimal(&mut self.error, self.opening.line.0.into());
            self.say(b")");
        }
    }
}
