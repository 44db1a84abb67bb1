//! From the POSIX syntax to regex-lite's.
//!
//! ```text
//! alternatives = branch { "|" branch }
//! branch       = { anchor | atom { "*" | "+" | "?" | "{" [ min ] [ "," [ max ] ] "}" } }
//! atom         = "(" alternatives ")" | "." | bracket | [ "\" | QUOTE ] character
//! ```

use super::Flavour;
use super::alphabet::{FIRST_BORROWED, Text, from_scalar, to_scalar};
use crate::memory::stack;
use crate::pattern::bracket::{self, Notation};
use crate::pattern::{Rules, class, literal};
use crate::text::number::parse_natural;
use crate::text::{Char, Encoding, QUOTE};
use core::num::NonZeroUsize;

pub const TOO_COMPLEX: &str = "too large or too deeply nested";
pub const BACK_REFERENCE: &str = "back-references are not supported";

const PATTERN_LIMIT: usize = 32 << 10;
const TRANSLATION_LIMIT: usize = 256 << 10;
/// The time to list a bracket expression's members grows with the square of its length.
const BRACKET_LIMIT: usize = 2 << 10;
pub const NESTING_LIMIT: usize = 24;

/// What a compiled expression is for. The module above explains the passes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    Start,
    End,
    Groups,
}

/// All that a translation depends on, apart from the expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Form {
    pub pass: Pass,
    /// Whether the text holds one character before the match, for anchors to look at.
    pub margin_before: bool,
    /// Likewise after it.
    pub margin_after: bool,
    pub flavour: Flavour,
    pub encoding: Encoding,
    pub fold_case: bool,
    /// Whether the subject is ASCII, so that brackets need list nothing else.
    pub ascii_only: bool,
}

pub struct Translation<'a> {
    pattern: &'a [u8],
    at: usize,
    form: Form,
    /// The first fault. The rest of the expression is skipped.
    status: Result<(), &'static str>,
    pub text: Text,
    /// The number of groups. For the Perl flavour it may be too high.
    pub groups: usize,
    /// Whether the first match can be shorter than the longest. That takes an alternative or a repeat of
    /// more than one character: otherwise each greedy choice leaves every later one as far on as it can be.
    pub may_stop_short: bool,
}

/// What a repeat that came next would apply to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operand {
    Anchor,
    Character,
    Compound,
}

impl<'a> Translation<'a> {
    pub fn new(pattern: &'a [u8], form: &Form) -> Self {
        Self {
            pattern,
            at: 0,
            form: *form,
            status: Ok(()),
            text: Text::default(),
            groups: 0,
            may_stop_short: false,
        }
    }

    #[inline(never)]
    pub fn run(&mut self) -> Result<(), &'static str> {
        if self.pattern.len() > PATTERN_LIMIT {
            return Err(TOO_COMPLEX);
        }
        let Form { pass, margin_before, margin_after, flavour, .. } = self.form;
        if flavour == Flavour::Perl {
            self.verbatim();
            return Ok(());
        }
        if pass == Pass::Groups {
            self.put(b'^');
            if margin_before {
                self.put(b'.');
            }
        }
        self.text.push_str("(?:");
        self.alternatives(0);
        self.put(b')');
        if pass != Pass::Start {
            // The reversed text ends with what came before the match.
            let ends_in_margin = if pass == Pass::End { margin_before } else { margin_after };
            if ends_in_margin {
                self.put(b'.');
            }
            self.put(b'$');
        }
        self.status
    }

    #[inline(never)]
    fn fail(&mut self, cause: &'static str) {
        self.status = self.status.and(Err(cause));
        self.at = self.pattern.len();
    }

    /// The next byte. The end looks like a quote mark: neither is an operator.
    #[inline(never)]
    fn peek(&self) -> u8 {
        self.pattern.get(self.at).copied().unwrap_or(QUOTE)
    }

    fn accept(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.at += usize::from(found);
        found
    }

    fn character(&mut self) -> Char {
        let character;
        (character, self.at) = literal(self.form.encoding, Notation::Regex, self.pattern, self.at);
        character
    }

    #[inline(never)]
    fn put(&mut self, byte: u8) {
        self.text.push(byte.into());
    }

    fn put_literal(&mut self, character: Char) {
        let scalar = to_scalar(character);
        // To regex-lite, an escaped `<` or `>` is an anchor.
        if scalar.is_ascii_punctuation() && !matches!(scalar, '<' | '>') {
            self.put(b'\\');
        }
        self.text.push(scalar);
    }

    fn verbatim(&mut self) {
        while self.at < self.pattern.len() {
            let byte = self.peek();
            self.groups += usize::from(byte == b'(');
            let character = self.character();
            if byte == QUOTE { self.put_literal(character) } else { self.text.push(to_scalar(character)) }
        }
    }

    /// To reverse each piece of a branch, and then the branch, puts the pieces in reverse order.
    #[inline(never)]
    fn mirror_from(&mut self, start: usize) {
        if self.form.pass == Pass::End {
            self.text.reverse_from(start);
        }
    }

    fn alternatives(&mut self, depth: usize) {
        loop {
            let branch = self.text.len();
            while self.at < self.pattern.len() && self.peek() != b'|' && !(depth > 0 && self.peek() == b')') {
                let piece = self.text.len();
                let operand = self.atom(depth);
                self.repeats(operand);
                self.mirror_from(piece);
                if self.text.len() > TRANSLATION_LIMIT {
                    self.fail(TOO_COMPLEX);
                }
            }
            self.mirror_from(branch);
            if !self.accept(b'|') {
                return;
            }
            self.may_stop_short = true;
            self.put(b'|');
        }
    }

    fn atom(&mut self, depth: usize) -> Operand {
        let (start, byte) = (self.at, self.peek());
        let character = self.character();
        match byte {
            b'(' => return self.group(depth + 1),
            b'\\' => return self.escape(),
            b'^' => return self.anchor(b'^', b'$'),
            b'$' => return self.anchor(b'$', b'^'),
            b'*' | b'+' | b'?' | b'{' => self.fail("nothing to repeat"),
            b'[' => {
                if let Some(length) = self.bracket(&self.pattern[start..]) {
                    self.at = start + length.get();
                }
            }
            b'.' => self.put(b'.'),
            _ => self.either_case(character),
        }
        Operand::Character
    }

    fn group(&mut self, depth: usize) -> Operand {
        if depth > NESTING_LIMIT || stack::is_exhausted() {
            self.fail(TOO_COMPLEX);
        }
        self.groups += 1;
        self.text.push_str(if self.form.pass == Pass::End { "(?:" } else { "(" });
        self.alternatives(depth);
        self.put(b')');
        if !self.accept(b')') {
            self.fail("unmatched (");
        }
        Operand::Compound
    }

    /// What follows a backslash: one of glibc's extensions, or a literal.
    fn escape(&mut self) -> Operand {
        if self.at == self.pattern.len() {
            self.fail("trailing backslash");
        }
        let byte = self.peek();
        let character = if byte == QUOTE { Char(b'\\'.into()) } else { self.character() };
        match byte {
            b'1'..=b'9' => self.fail(BACK_REFERENCE),
            b'`' => return self.anchor(b'^', b'$'),
            b'\'' => return self.anchor(b'$', b'^'),
            b'<' => return self.escaped_anchor(b'<', b'>'),
            b'>' => return self.escaped_anchor(b'>', b'<'),
            b'b' | b'B' => return self.escaped_anchor(byte, byte),
            b'w' => _ = self.bracket(b"[[:word:]]"),
            b'W' => _ = self.bracket(b"[^[:word:]]"),
            b's' => _ = self.bracket(b"[[:space:]]"),
            b'S' => _ = self.bracket(b"[^[:space:]]"),
            _ => self.either_case(character),
        }
        Operand::Character
    }

    fn escaped_anchor(&mut self, forward: u8, reversed: u8) -> Operand {
        self.put(b'\\');
        self.anchor(forward, reversed)
    }

    /// Writes an anchor, or what it becomes in the reversed expression.
    fn anchor(&mut self, forward: u8, reversed: u8) -> Operand {
        self.put(if self.form.pass == Pass::End { reversed } else { forward });
        Operand::Anchor
    }

    fn either_case(&mut self, character: Char) {
        if self.form.fold_case {
            self.put(b'[');
            self.put_literal(character);
            self.put_literal(class::other_case(character));
            self.put(b']');
        } else {
            self.put_literal(character);
        }
    }

    fn repeats(&mut self, mut operand: Operand) {
        if operand == Operand::Anchor {
            return;
        }
        while let operator @ (b'*' | b'+' | b'?' | b'{') = self.peek() {
            self.at += 1;
            match operator {
                b'{' => self.interval(),
                // After another repeat, regex-lite would take `?` to mean "lazy".
                b'?' => self.text.push_str("{0,1}"),
                _ => self.put(operator),
            }
            self.may_stop_short |= operand == Operand::Compound;
            operand = Operand::Compound;
        }
    }

    fn interval(&mut self) {
        // The zero stands in for a missing minimum.
        self.text.push_str("{0");
        let least = self.count();
        let is_valid = if self.accept(b',') {
            self.put(b',');
            self.count().is_none_or(|most| most >= least.unwrap_or(0))
        } else {
            least.is_some()
        };
        self.put(b'}');
        let is_closed = self.accept(b'}');
        if !is_valid || !is_closed {
            self.fail("invalid interval");
        }
    }

    fn count(&mut self) -> Option<i32> {
        let start = self.text.len();
        while let digit @ b'0'..=b'9' = self.peek() {
            self.at += 1;
            self.put(digit);
        }
        parse_natural(self.text.as_bytes().get(start..)?)
    }

    /// Lists what the bracket expression at the start of `text` accepts, as ranges, and gives its length.
    ///
    /// It asks the pattern matcher about each character, so both agree on syntax, classes and case.
    fn bracket(&mut self, mut text: &[u8]) -> Option<NonZeroUsize> {
        let Form { encoding, fold_case, ascii_only, .. } = self.form;
        let rules = Rules { encoding, fold_case, extended: false };
        let limit = if ascii_only { 0x80 } else { u32::from(char::MAX) + 1 };
        let (mut code, mut in_range) = (0, false);
        self.put(b'[');
        let empty = self.text.len();
        let cause = loop {
            let Some(verdict) = bracket::test(rules, Notation::Regex, text, 0, from_scalar(code)) else {
                break "unmatched [";
            };
            if !verdict.is_valid {
                break "invalid range, class or collating element";
            }
            if verdict.end > BRACKET_LIMIT {
                break TOO_COMPLEX;
            }
            text = &text[..verdict.end];
            if in_range != (verdict.accepts && code < limit) {
                if in_range {
                    self.put(b'-');
                    self.put_literal(Char(code - 1));
                } else {
                    self.put_literal(Char(code));
                }
                in_range = !in_range;
            }
            if code == limit {
                if self.text.len() == empty {
                    // regex-lite has no empty list, so this one excludes everything.
                    self.text.push_str("^\0-\u{10ffff}");
                }
                self.put(b']');
                return NonZeroUsize::new(text.len());
            }
            code = next_candidate(encoding, text, code);
        };
        self.fail(cause);
        None
    }
}

/// The next code point after `code` on which `bracket` may give another answer.
fn next_candidate(encoding: Encoding, mut bracket: &[u8], code: u32) -> u32 {
    if code < class::END_OF_CASE.into() || code >= FIRST_BORROWED {
        return code + 1;
    }
    let mut next = class::next_block(Char(code)).unwrap_or(FIRST_BORROWED);
    while !bracket.is_empty() {
        let (Char(named), length) = encoding.decode(bracket);
        let edge = named + u32::from(named == code);
        if edge > code && char::from_u32(edge).is_some() {
            next = next.min(edge);
        }
        bracket = &bracket[length..];
    }
    next
}
