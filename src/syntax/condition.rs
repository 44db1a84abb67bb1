//! The inside of `[[ ]]`. Unlike in `test`, only an unquoted word can be an operator.
//!
//! ```text
//! expression := conjunction { || conjunction }
//! conjunction := term { && term }
//! term := ! term | ( expression ) | UNARY word | word BINARY word | word
//! ```

use super::token::Keyword;
use super::tree::{Condition, When, Word};
use super::word::{Context, End};
use super::{Parsed, Parser};
use crate::cond::operator::{Binary, Unary};
use crate::memory::arena::Builder;

impl<'a> Parser<'a, '_> {
    /// After `[[`.
    pub(super) fn double_bracket(&mut self) -> Parsed<&'a Condition<'a>> {
        let condition = self.chain(When::IfFalse)?;
        self.expect_keyword(Keyword::CloseCondition, "]]")?;
        Ok(condition)
    }

    /// Conditions joined by the operator that goes on `when`.
    fn chain(&mut self, when: When) -> Parsed<&'a Condition<'a>> {
        let mut links = Builder::new();
        loop {
            let link = if when == When::IfFalse { self.chain(When::IfTrue)? } else { self.term()? };
            links.push(self.arena, link);
            self.linebreak()?;
            if !self.eat_all(if when == When::IfFalse { "||" } else { "&&" }) {
                return Ok(match links.list.only() {
                    Some(only) => only,
                    None => self.condition(Condition::Chain(when, links.list)),
                });
            }
        }
    }

    #[inline(never)]
    fn condition(&self, condition: Condition<'a>) -> &'a Condition<'a> {
        self.arena.store(condition)
    }

    fn term(&mut self) -> Parsed<&'a Condition<'a>> {
        let mut is_negated = false;
        loop {
            self.linebreak()?;
            if self.settings.extended_patterns && self.is_at("!(") || !self.eat_keyword(Keyword::Bang) {
                break;
            }
            is_negated ^= true;
        }
        let term = if self.eat(b'(') {
            self.open("(")?;
            let inner = self.chain(When::IfFalse)?;
            self.close_with(")")?;
            inner
        } else {
            let primary = self.primary()?;
            self.condition(primary)
        };
        Ok(if is_negated { self.condition(Condition::Not(term)) } else { term })
    }

    fn primary(&mut self) -> Parsed<Condition<'a>> {
        let first = self.operand(End::Condition)?;
        if let Some(spelling) = first.literal()
            && let Some(operator) = Unary::parse(spelling)
        {
            return Ok(Condition::Unary(operator, spelling, self.operand(End::Condition)?));
        }
        let is_angle = matches!(self.blanks(), b'<' | b'>');
        let mark = self.input.mark();
        if is_angle {
            self.take();
        } else {
            self.plain_word();
        }
        let spelling = self.arena.bytes(self.input.since(mark));
        let Some(operator) = Binary::parse(spelling).filter(|_| is_angle || self.plain_word().is_some())
        else {
            self.return_to(mark);
            return Ok(Condition::Word(first));
        };
        let second = self.operand(if operator == Binary::Regex { End::Regex } else { End::Condition })?;
        Ok(Condition::Binary(first, operator, spelling, second))
    }

    fn operand(&mut self, end: End) -> Parsed<&'a Word<'a>> {
        let is_present = self.is_at_word() || end == End::Regex && matches!(self.peek(), b'(' | b'|');
        if !is_present || self.keyword() == Some(Keyword::CloseCondition) {
            return Err(self.expected("an operand"));
        }
        self.word_in(Context { end, ..Context::WORD })
    }
}
