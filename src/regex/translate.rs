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
use crate::text::{Char, Encoding, QUOTE};

pub const TOO_COMPLEX: &str = "too large or too deeply nested";
pub const BACK_REFERENCE: &str = "back-references are not supported";
const BAD_INTERVAL: &str = "invalid interval";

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
    /// Whether the text holds one character before the match, and one after it, for anchors to look at.
    pub margins: [bool; 2],
    pub flavour: Flavour,
    pub encoding: Encoding,
    pub fold_case: bool,
    /// Whether the subject is ASCII, so that brackets need list nothing else.
    pub ascii_only: bool,
}

#[derive(Default)]
pub struct Translation {
    pub text: Text,
    /// The number of groups. For the Perl flavour it may be too high.
    pub groups: usize,
    /// Whether the first match can be shorter than the longest. That takes an alternative or a repeat of
    /// more than one character: otherwise each greedy choice leaves every later one as far on as it can be.
    pub may_stop_short: bool,
}

#[inline(never)]
pub fn translate(pattern: &[u8], form: Form) -> Result<Translation, &'static str> {
    if pattern.len() > PATTERN_LIMIT {
        return Err(TOO_COMPLEX);
    }
    let mut translator = Translator { pattern, at: 0, form, groups: 0, may_stop_short: false };
    let mut text = Text::default();
    if form.flavour == Flavour::Perl {
        translator.verbatim(&mut text);
    } else {
        let [before, after] = form.margins;
        let (opening, has_last_margin) = match form.pass {
            Pass::Groups => (if before { "^.(?:" } else { "^(?:" }, after),
            _ => ("(?:", before),
        };
        text.push_str(opening);
        translator.alternatives(&mut text, 0)?;
        text.push_str(if form.pass == Pass::Start {
            ")"
        } else if has_last_margin {
            ").$"
        } else {
            ")$"
        });
    }
    Ok(Translation { text, groups: translator.groups, may_stop_short: translator.may_stop_short })
}

struct Translator<'a> {
    pattern: &'a [u8],
    at: usize,
    form: Form,
    groups: usize,
    may_stop_short: bool,
}

/// What a repeat that came next would apply to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operand {
    Anchor,
    Character,
    Compound,
}

impl Translator<'_> {
    /// The next byte. The end looks like a quote mark: neither is an operator.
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

    fn verbatim(&mut self, out: &mut Text) {
        while self.at < self.pattern.len() {
            let byte = self.peek();
            self.groups += usize::from(byte == b'(');
            let character = self.character();
            if byte == QUOTE { push_literal(out, character) } else { out.push(to_scalar(character)) }
        }
    }

    fn alternatives(&mut self, out: &mut Text, depth: usize) -> Result<(), &'static str> {
        let mut branch = Text::default();
        while self.at < self.pattern.len() && !(depth > 0 && self.peek() == b')') {
            if self.accept(b'|') {
                self.may_stop_short = true;
                out.push_str(&core::mem::take(&mut branch));
                out.push('|');
                continue;
            }
            let mut piece = Text::default();
            let operand = self.atom(&mut piece, depth)?;
            self.repeats(&mut piece, operand)?;
            if self.form.pass == Pass::End {
                core::mem::swap(&mut branch, &mut piece);
            }
            branch.push_str(&piece);
            if out.len() + branch.len() > TRANSLATION_LIMIT {
                return Err(TOO_COMPLEX);
            }
        }
        out.push_str(&branch);
        Ok(())
    }

    fn atom(&mut self, out: &mut Text, depth: usize) -> Result<Operand, &'static str> {
        let (start, byte) = (self.at, self.peek());
        let character = self.character();
        match byte {
            b'(' => return self.group(out, depth + 1),
            b'\\' => return self.escape(out),
            b'^' | b'$' => return Ok(self.anchor(out, "^$", byte == b'$')),
            b'*' | b'+' | b'?' | b'{' => return Err("nothing to repeat"),
            b'[' => self.at = start + self.bracket(out, &self.pattern[start..])?,
            b'.' => out.push('.'),
            _ => self.either_case(out, character),
        }
        Ok(Operand::Character)
    }

    fn group(&mut self, out: &mut Text, depth: usize) -> Result<Operand, &'static str> {
        if depth > NESTING_LIMIT || stack::is_exhausted() {
            return Err(TOO_COMPLEX);
        }
        self.groups += 1;
        out.push_str(if self.form.pass == Pass::End { "(?:" } else { "(" });
        self.alternatives(out, depth)?;
        out.push(')');
        if self.accept(b')') { Ok(Operand::Compound) } else { Err("unmatched (") }
    }

    /// What follows a backslash: one of glibc's extensions, or a literal.
    fn escape(&mut self, out: &mut Text) -> Result<Operand, &'static str> {
        if self.at == self.pattern.len() {
            return Err("trailing backslash");
        }
        let byte = self.peek();
        let character = if byte == QUOTE { Char(b'\\'.into()) } else { self.character() };
        let bracket: &[u8] = match byte {
            b'1'..=b'9' => return Err(BACK_REFERENCE),
            b'`' | b'\'' => return Ok(self.anchor(out, "^$", byte == b'\'')),
            b'<' | b'>' => {
                out.push('\\');
                return Ok(self.anchor(out, "<>", byte == b'>'));
            }
            b'b' | b'B' => {
                out.push('\\');
                out.push(byte.into());
                return Ok(Operand::Anchor);
            }
            b'w' => b"[[:word:]]",
            b'W' => b"[^[:word:]]",
            b's' => b"[[:space:]]",
            b'S' => b"[^[:space:]]",
            _ => {
                self.either_case(out, character);
                return Ok(Operand::Character);
            }
        };
        self.bracket(out, bracket)?;
        Ok(Operand::Character)
    }

    /// Writes the first or last of a `pair` of anchors, which change places in the reversed expression.
    fn anchor(&self, out: &mut Text, pair: &str, is_last: bool) -> Operand {
        out.push(pair.as_bytes()[usize::from(is_last != (self.form.pass == Pass::End))].into());
        Operand::Anchor
    }

    fn either_case(&self, out: &mut Text, character: Char) {
        if self.form.fold_case {
            out.push('[');
            push_literal(out, character);
            push_literal(out, class::other_case(character));
            out.push(']');
        } else {
            push_literal(out, character);
        }
    }

    fn repeats(&mut self, out: &mut Text, mut operand: Operand) -> Result<(), &'static str> {
        while let (operator @ (b'*' | b'+' | b'?' | b'{'), true) = (self.peek(), operand != Operand::Anchor) {
            self.at += 1;
            match operator {
                b'{' => self.interval(out)?,
                // After another repeat, regex-lite would take `?` to mean "lazy".
                b'?' => out.push_str("{0,1}"),
                _ => out.push(operator.into()),
            }
            self.may_stop_short |= operand == Operand::Compound;
            operand = Operand::Compound;
        }
        Ok(())
    }

    fn interval(&mut self, out: &mut Text) -> Result<(), &'static str> {
        // The zero stands in for a missing minimum.
        out.push_str("{0");
        let least = self.count(out);
        let is_valid = if self.accept(b',') {
            out.push(',');
            self.count(out).is_none_or(|most| most >= least.unwrap_or(0))
        } else {
            least.is_some()
        };
        out.push('}');
        if is_valid && self.accept(b'}') { Ok(()) } else { Err(BAD_INTERVAL) }
    }

    fn count(&mut self, out: &mut Text) -> Option<u32> {
        let mut count = None;
        while let digit @ b'0'..=b'9' = self.peek() {
            self.at += 1;
            out.push(digit.into());
            count = Some(count.unwrap_or(0u32).saturating_mul(10).saturating_add((digit - b'0').into()));
        }
        count
    }

    /// Lists what the bracket expression at the start of `text` accepts, as ranges, and gives its length.
    ///
    /// It asks the pattern matcher about each character, so both agree on syntax, classes and case.
    fn bracket(&self, out: &mut Text, mut text: &[u8]) -> Result<usize, &'static str> {
        let Form { encoding, fold_case, ascii_only, .. } = self.form;
        let rules = Rules { encoding, fold_case, extended: false };
        let limit = if ascii_only { 0x80 } else { u32::from(char::MAX) + 1 };
        let (mut code, mut in_range) = (0, false);
        out.push('[');
        let empty = out.len();
        loop {
            let verdict = bracket::test(rules, Notation::Regex, text, 0, from_scalar(code));
            let verdict = verdict.ok_or("unmatched [")?;
            if !verdict.is_valid {
                return Err("invalid range, class or collating element");
            }
            if verdict.end > BRACKET_LIMIT {
                return Err(TOO_COMPLEX);
            }
            text = &text[..verdict.end];
            if in_range != (verdict.accepts && code < limit) {
                if in_range {
                    out.push('-');
                }
                push_literal(out, Char(code - u32::from(in_range)));
                in_range = !in_range;
            }
            if code == limit {
                out.push_str(if out.len() == empty { "^\0-\u{10ffff}]" } else { "]" });
                return Ok(text.len());
            }
            code = next_candidate(encoding, text, code);
        }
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

fn push_literal(out: &mut Text, character: Char) {
    let scalar = to_scalar(character);
    // To regex-lite, an escaped `<` or `>` is an anchor.
    if scalar.is_ascii_punctuation() && !matches!(scalar, '<' | '>') {
        out.push('\\');
    }
    out.push(scalar);
}
