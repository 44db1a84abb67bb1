//! From the POSIX syntax to regex-lite's.
//!
//! ```text
//! alternatives = branch { "|" branch }
//! branch       = { anchor | atom { "*" | "+" | "?" | "{" [ min ] [ "," [ max ] ] "}" } }
//! atom         = "(" alternatives ")" | "." | bracket | [ "\" | QUOTE ] character
//! ```

mod brackets;
mod repeats;

pub use brackets::unquote_brackets;

use super::Flavour;
use super::alphabet::{Alphabet, Text, to_scalar};
use super::sieve::Sieve;
use crate::memory::stack;
use crate::pattern::bracket::Notation;
use crate::pattern::{class, literal};
use crate::text::{Char, Encoding, QUOTE, index_in, position};

pub const TOO_COMPLEX: &str = "too large or too deeply nested";
pub const BACK_REFERENCE: &str = "back-references are not supported";

const PATTERN_LIMIT: usize = 32 << 10;
const TRANSLATION_LIMIT: usize = 256 << 10;
pub const NESTING_LIMIT: usize = 24;

/// What a compiled expression is for. The module above explains the passes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    Start,
    /// Whether a match from the start of a piece of the subject may get to its end.
    Reach,
    End,
    Groups,
}

/// A final `.*` takes the rest of the subject whatever that is, so it is not run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tail {
    None,
    Bare,
    /// `(.*)`
    Group,
}

const TAILS: &str = ".* .*$ (.*) (.*)$";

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
    pub alphabet: Alphabet,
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
    pub tail: Tail,
    pub sieve: Sieve,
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
            tail: Tail::None,
            sieve: Sieve::new(),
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
        if matches!(pass, Pass::Reach | Pass::Groups) {
            self.sieve.pass_start_anchor();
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
        let fork = self.sieve.point;
        let mut earlier = None;
        loop {
            let branch = self.text.len();
            while self.at < self.pattern.len() && self.peek() != b'|' && !(depth > 0 && self.peek() == b')') {
                if depth == 0 && earlier.is_none() && self.accept_tail() {
                    break;
                }
                self.piece(depth);
            }
            self.mirror_from(branch);
            if let Some(earlier) = earlier {
                self.sieve.join(earlier);
            }
            if !self.accept(b'|') {
                return;
            }
            earlier = Some(self.sieve.point);
            self.sieve.return_to(fork);
            self.may_stop_short = true;
            self.put(b'|');
        }
    }

    fn accept_tail(&mut self) -> bool {
        if self.form.pass != Pass::Start {
            return false;
        }
        match index_in(TAILS, &self.pattern[self.at..]) {
            None => return false,
            Some(_) if self.peek() == b'.' => self.tail = Tail::Bare,
            Some(_) => {
                self.tail = Tail::Group;
                self.groups += 1;
                self.text.push_str("()");
            }
        }
        self.at = self.pattern.len();
        true
    }

    fn piece(&mut self, depth: usize) {
        let (start, before) = (self.text.len(), self.sieve.point);
        // In a piece of the subject, the end stands for whatever the rest holds.
        let may_be_cut_off = self.form.pass == Pass::Reach && self.peek() != b'(';
        if may_be_cut_off {
            self.text.push_str("(?:$|");
        }
        let operand = self.atom(depth);
        if may_be_cut_off {
            self.put(b')');
        }
        if operand == Operand::Character {
            self.sieve.pass_atom();
        }
        self.repeats(operand, before);
        self.mirror_from(start);
        if self.text.len() > TRANSLATION_LIMIT {
            self.fail(TOO_COMPLEX);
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
            b'.' => {
                self.sieve.allow(0, char::MAX.into());
                self.put(b'.');
            }
            _ => self.either_case(character),
        }
        Operand::Character
    }

    fn group(&mut self, depth: usize) -> Operand {
        if depth > NESTING_LIMIT || stack::is_exhausted() {
            self.fail(TOO_COMPLEX);
        }
        let captures = matches!(self.form.pass, Pass::Start | Pass::Groups);
        self.groups += usize::from(captures);
        self.text.push_str(if captures { "(" } else { "(?:" });
        self.alternatives(depth);
        self.put(b')');
        if !self.accept(b')') {
            self.fail("unmatched (");
        }
        Operand::Compound
    }

    /// What follows a backslash: one of the C library's extensions, or a literal.
    fn escape(&mut self) -> Operand {
        if self.at == self.pattern.len() {
            self.fail("trailing backslash");
        }
        let byte = self.peek();
        let character = if byte == QUOTE { Char(b'\\'.into()) } else { self.character() };
        let is_musl = self.form.flavour == Flavour::Musl;
        match byte {
            b'1'..=b'9' if !is_musl => self.fail(BACK_REFERENCE),
            b'`' if !is_musl => return self.anchor(b'^', b'$'),
            b'\'' if !is_musl => return self.anchor(b'$', b'^'),
            b'<' => return self.escaped_anchor(b'<', b'>'),
            b'>' => return self.escaped_anchor(b'>', b'<'),
            b'b' | b'B' => return self.escaped_anchor(byte, byte),
            b'w' => _ = self.bracket(b"[[:word:]]"),
            b'W' => _ = self.bracket(b"[^[:word:]]"),
            b's' => _ = self.bracket(b"[[:space:]]"),
            b'S' => _ = self.bracket(b"[^[:space:]]"),
            b'd' if is_musl => _ = self.bracket(b"[0-9]"),
            b'D' if is_musl => _ = self.bracket(b"[^0-9]"),
            _ => {
                let character =
                    if is_musl { self.musl_character(byte).unwrap_or(character) } else { character };
                self.either_case(character);
            }
        }
        Operand::Character
    }

    /// The character that musl takes a backslash and `letter` for, with the digits of `\xHH`.
    fn musl_character(&mut self, letter: u8) -> Option<Char> {
        if letter != b'x' {
            return Some(Char((*b"\t\n\r\x0c\x07\x1b".get(position(b"tnrfae", letter)?)?).into()));
        }
        let (mut code, end) = (0, self.at + 2);
        while self.at < end
            && let Some(digit) = char::from(self.peek()).to_digit(16)
        {
            code = code * 16 + digit;
            self.at += 1;
        }
        Some(Char(code))
    }

    fn escaped_anchor(&mut self, forward: u8, reversed: u8) -> Operand {
        self.put(b'\\');
        self.anchor(forward, reversed)
    }

    /// Writes an anchor, or what it becomes in the reversed expression.
    #[inline(never)]
    fn anchor(&mut self, forward: u8, reversed: u8) -> Operand {
        if forward == b'^' {
            self.sieve.pass_start_anchor();
        }
        self.put(if self.form.pass == Pass::End { reversed } else { forward });
        Operand::Anchor
    }

    fn either_case(&mut self, character: Char) {
        let twin = if self.form.fold_case { class::other_case(character) } else { character };
        self.sieve.allow(character.0, character.0);
        if twin == character {
            self.put_literal(character);
        } else {
            self.sieve.allow(twin.0, twin.0);
            self.put(b'[');
            self.put_literal(character);
            self.put_literal(twin);
            self.put(b']');
        }
    }
}
