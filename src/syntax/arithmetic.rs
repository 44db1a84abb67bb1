//! Arithmetic as it is written, and telling `((…))` from two subshells.

use super::input::END;
use super::redirection::DIGITS;
use super::tree::{Arithmetic, Kind, Part, Quoting, Word};
use super::word::{Context, End};
use super::{Parsed, Parser};
use crate::arith::{self, Expression, OPERAND};
use crate::memory::vector::Bytes;
use crate::text::names::NAME_BYTES;
use crate::text::{ByteSet, is_space, trim};

/// The most expansions in arithmetic that is parsed ahead.
pub const MAX_OPERANDS: usize = 32;

/// The bytes of a name or a number, which expansions can be part of.
const OPERAND_BYTES: ByteSet =
    NAME_BYTES.with_range(b'#', b'#').with_range(b'@', b'@').with_range(OPERAND, OPERAND);

/// Appends the text of `word` with `OPERAND` for each expansion, and counts those.
fn write_outline(word: &Word, outline: &mut Bytes) -> usize {
    let mut operands = 0;
    for part in word.parts {
        match part {
            Part::Quoted(bytes) => outline.append(bytes),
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
            (token[0], follows_operand) = (b'+', false);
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
    pub(super) fn arithmetic(&mut self, end: End) -> Parsed<&'a Arithmetic<'a>> {
        let text = self.word_in(Context { end, quoting: Quoting::Quoted })?;
        let mut outline = Bytes::new();
        let operands = write_outline(text, &mut outline);
        // An empty condition is true, and the other two clauses have no use for their value.
        if end == End::Clause && trim(&outline).is_empty() {
            outline.push(b'1');
        }
        let parsed = self.expression(&outline).filter(|_| operands <= MAX_OPERANDS);
        Ok(self.arena.store(Arithmetic { text, parsed, has_expansions: operands > 0 }))
    }

    fn expression(&mut self, outline: &[u8]) -> Option<&'a Expression<'a>> {
        let parsed = arith::parse(outline, self.arena, &mut |name| self.tree.intern(self.host.names(), name));
        self.is_too_deep |= matches!(parsed, Err(arith::Error::TooDeep));
        parsed.ok()
    }

    /// After one `(`: the rest of `((…))`. Consumes nothing if the parentheses do not close together.
    pub(super) fn arithmetic_in_parentheses(&mut self) -> Parsed<Option<&'a Arithmetic<'a>>> {
        let attempt = self.attempt();
        if !self.eat(b'(') {
            return Ok(None);
        }
        self.open("((")?;
        let arithmetic = self.arithmetic(End::Parenthesis)?;
        if self.peek() == END {
            return Err(self.expected("))"));
        }
        self.close();
        if self.eat_all("))") { Ok(Some(arithmetic)) } else { self.backtrack(&attempt).map(|()| None) }
    }

    /// After a command's `(`: a subshell, or an arithmetic command, which ash does not have.
    pub(super) fn parenthesis(&mut self) -> Parsed<Kind<'a>> {
        let attempt = self.attempt();
        let arithmetic = self.arithmetic_in_parentheses().unwrap_or(None);
        let end = self.input.mark();
        if let Some(arithmetic) = arithmetic
            && (arithmetic.parsed.is_some() || self.is_bash() || self.could_be_expression(arithmetic.text))
        {
            return Ok(Kind::Arithmetic(arithmetic));
        }
        self.backtrack(&attempt)?;
        match (self.compound_list().and_then(|body| self.expect(")").map(|()| body)), arithmetic) {
            (Ok(body), _) => Ok(Kind::Subshell(body)),
            // It is neither. A faulty expression is an error only if it is reached.
            (Err(_), Some(arithmetic)) => {
                self.backtrack(&attempt)?;
                self.return_to(end);
                Ok(Kind::Arithmetic(arithmetic))
            }
            (Err(failed), None) => Err(failed),
        }
    }

    fn could_be_expression(&mut self, text: &Word) -> bool {
        let mut outline = Bytes::new();
        write_outline(text, &mut outline);
        // No command is named by a number, so `((1 +))` is a faulty expression.
        let start = trim(&outline);
        let digits = DIGITS.span(start);
        if digits > 0 && matches!(start.get(digits), None | Some(b' ' | b'*'..=b'/')) {
            return true;
        }
        fill_outline(&mut outline);
        self.expression(&outline).is_some()
    }
}
