//! The inside of `[[ ]]`. Unlike in `test`, only an unquoted word can be an operator.
//!
//! ```text
//! expression := conjunction { || conjunction }
//! conjunction := term { && term }
//! term := ! term | ( expression ) | UNARY word | word BINARY word | word
//! ```

use super::Parser;
use super::token::Token;
use super::tree::{Condition, When, Word};
use super::word::{Context, End};
use crate::cond::operator::{Binary, Unary};
use crate::memory::arena::{Builder, List};
use crate::profile::{Bash, DIALECTS};
use crate::rules::Rule;

impl<'a> Parser<'a, '_> {
    /// After `[[`.
    pub(super) fn double_bracket(&mut self) -> &'a Condition<'a> {
        let condition = self.chain(Token::Or);
        self.expect(Token::CloseCondition);
        condition
    }

    /// Conditions joined by `operator`.
    fn chain(&mut self, operator: Token) -> &'a Condition<'a> {
        let mut links = Builder::new();
        loop {
            let link = if operator == Token::Or { self.chain(Token::And) } else { self.term() };
            let is_last = self.linebreak() != operator;
            if is_last && links.list.is_empty() {
                return link;
            }
            links.push(self.arena, link);
            if is_last {
                let when = if operator == Token::Or { When::IfFalse } else { When::IfTrue };
                return self.store_condition(Condition::Chain(when, links.list));
            }
            self.advance();
        }
    }

    fn store_condition(&self, condition: Condition<'a>) -> &'a Condition<'a> {
        self.arena.store(condition)
    }

    fn term(&mut self) -> &'a Condition<'a> {
        let mut is_negated = false;
        while self.linebreak() == Token::Bang && !(self.settings.extended_patterns && self.is_at(b"!(")) {
            self.advance();
            is_negated = !is_negated;
        }
        let term = if self.eat(b'(') {
            let outer = self.open(Token::OpenParenthesis);
            let inner = self.chain(Token::Or);
            self.expect(Token::CloseParenthesis);
            self.close(outer);
            match self.keeps_spelling() {
                Some(_) => self.store_condition(Condition::Chain(When::IfTrue, List::of(self.arena, inner))),
                None => inner,
            }
        } else {
            let primary = self.primary();
            self.store_condition(primary)
        };
        if is_negated { self.store_condition(Condition::Not(term)) } else { term }
    }

    fn primary(&mut self) -> Condition<'a> {
        let first = self.operand(End::Condition);
        if let Some(spelling) = first.literal()
            && let Some(operator) = Unary::parse_with(spelling, Bash::BUILT)
        {
            return Condition::Unary(operator, spelling, self.operand(End::Condition));
        }
        let next = self.next_operand();
        if self.follows(Rule::ConditionLinesAreStrict) && next == Token::Newline {
            self.expected(b"an operator");
        }
        let mark = self.input.mark();
        let range =
            if self.eat_one_of(b"<>") { Some(mark.position..self.input.position) } else { self.plain_word() };
        let spelling = self.arena.bytes(self.text_of(range.unwrap_or_default()));
        let Some(operator) = Binary::parse(spelling) else {
            self.return_to(mark);
            return Condition::Word(first);
        };
        let second = self.operand(match operator {
            Binary::Regex => End::Regex,
            Binary::Equal | Binary::NotEqual if DIALECTS && self.settings.zsh_patterns => End::ZshPattern,
            _ => End::Condition,
        });
        Condition::Binary(first, operator, spelling, second)
    }

    /// The length of the `<1-9>` of zsh that comes next, or 0.
    pub(super) fn number_range_length(&mut self) -> usize {
        let mut length = 0;
        for &mark in b"<->" {
            while mark != b'<' && self.raw(length).is_ascii_digit() {
                length += 1;
            }
            if self.raw(length) != mark {
                return 0;
            }
            length += 1;
        }
        length
    }

    fn operand(&mut self, end: End) -> &'a Word<'a> {
        let token = self.next_operand();
        let is_present = token.is_word()
            || end == End::Regex && matches!(token, Token::Or | Token::Pipe | Token::OpenParenthesis)
            || DIALECTS
                && end == End::ZshPattern
                && (token == Token::OpenParenthesis || self.number_range_length() > 0);
        if !is_present && token != Token::Descriptor || token == Token::CloseCondition {
            self.expected(b"an operand");
        }
        self.word_in(Context::unquoted(end))
    }
}
