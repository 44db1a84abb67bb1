//! Arithmetic as it is written, and telling `((…))` from two subshells.

use super::Parser;
use super::input::END;
use super::token::Token;
use super::tree::{Arithmetic, Kind, Part, Word};
use super::word::{Context, End};
use crate::arith::{self, Expression, OPERAND};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::text::names::NAME_BYTES;
use crate::text::{ByteSet, is_space, trim};

/// The most expansions in arithmetic that is parsed ahead.
pub const MAX_OPERANDS: usize = 32;

/// The bytes of a name or a number, which expansions can be part of.
const OPERAND_BYTES: ByteSet =
    NAME_BYTES.with_range(b'#', b'#').with_range(b'@', b'@').with_range(OPERAND, OPERAND);

/// Appends the text of `word` with `OPERAND` for each expansion, and counts those.
pub(super) fn write_outline(word: &Word, outline: &mut Bytes) -> usize {
    let mut operands = 0;
    for part in word.parts {
        match part {
            Part::Literal(bytes) | Part::Quoted(bytes) => outline.append(bytes),
            _ => {
                outline.push(OPERAND);
                operands += 1;
            }
        }
    }
    operands
}

/// Puts in the place of each expansion what would suit there: an operator after an operand, or else a name.
fn fill_outline(outline: &mut [u8]) {
    let mut follows_operand = false;
    let mut index = 0;
    while let Some(&first) = outline.get(index) {
        let rest = &mut outline[index..];
        let length = OPERAND_BYTES.span(rest);
        let token = &mut rest[..length];
        if follows_operand && *token == [OPERAND] {
            token[0] = b'+';
            follows_operand = false;
        } else if !is_space(first) {
            if crate::text::position(token, OPERAND).is_some() {
                token.fill(b'_');
            }
            follows_operand = length > 0 || matches!(first, b')' | b']');
        }
        index += length.max(1);
    }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn arithmetic(&mut self, end: End) -> &'a Arithmetic<'a> {
        let mut text = self.word_in(Context::quoted(end));
        let mut outline = Bytes::new();
        let operands = write_outline(text, &mut outline);
        // An empty condition is true, and the other two clauses have no use for their value.
        if end == End::Clause && trim(&outline).is_empty() {
            outline.push(b'1');
            text = self.arena.store(self.spelled_as(*text, b"1"));
        }
        let expression = self.expression(&outline);
        let parsed = if operands <= MAX_OPERANDS { expression } else { None };
        self.arena.store(Arithmetic { text, parsed, has_expansions: operands > 0 })
    }

    fn expression(&mut self, outline: &[u8]) -> Option<&'a Expression<'a>> {
        let parsed = arith::parse(outline, self.arena, &mut |name| self.intern(name));
        if matches!(parsed, Err(arith::Error::TooDeep)) {
            self.fail_too_deep();
        }
        parsed.ok()
    }

    /// After one `(`: the rest of `((…))`. Consumes nothing if the parentheses do not close together.
    pub(super) fn arithmetic_in_parentheses(&mut self) -> Option<&'a Arithmetic<'a>> {
        let attempt = self.attempt();
        if !self.eat(b'(') {
            return None;
        }
        let outer = self.open(Token::OpenArithmetic);
        let arithmetic = self.arithmetic(End::Parenthesis);
        if self.peek() == END {
            self.missing(Token::CloseArithmetic);
        }
        self.close(outer);
        if self.eat_all(b"))") {
            return Some(arithmetic);
        }
        self.backtrack(&attempt);
        None
    }

    /// After a command's `(`: a subshell, or an arithmetic command, which ash does not have.
    pub(super) fn parenthesis(&mut self) -> Kind<'a> {
        let attempt = self.attempt();
        let arithmetic = if self.follows(Rule::DoubleParenthesisIsSubshells) {
            None
        } else {
            self.arithmetic_in_parentheses()
        };
        let end = self.input.mark();
        if let Some(arithmetic) = arithmetic
            && (arithmetic.parsed.is_some()
                || self.follows(Rule::DoubleParenthesisIsArithmetic)
                || self.could_be_expression(arithmetic.text))
        {
            return Kind::Arithmetic(arithmetic);
        }
        self.retry(&attempt);
        let body = self.list_until(Token::CloseParenthesis);
        match arithmetic {
            // It is neither. A faulty expression is an error only if it is reached.
            Some(arithmetic) if self.input.is_halted() => {
                self.retry(&attempt);
                self.return_to(end);
                Kind::Arithmetic(arithmetic)
            }
            _ => Kind::Subshell(body),
        }
    }

    /// Whether `text`, which is no expression as it stands, was meant as one rather than as commands.
    fn could_be_expression(&mut self, text: &Word) -> bool {
        let mut outline = Bytes::new();
        write_outline(text, &mut outline);
        // No command is named by a number, so `((1 +))` is a faulty expression.
        let mut rest = trim(&outline);
        let starts_with_digit = rest.first().is_some_and(u8::is_ascii_digit);
        while let [b'0'..=b'9', after @ ..] = rest {
            rest = after;
        }
        if starts_with_digit && matches!(rest, [] | [b' ' | b'*' | b'+' | b',' | b'-' | b'.' | b'/', ..]) {
            return true;
        }
        fill_outline(&mut outline);
        self.expression(&outline).is_some()
    }
}
