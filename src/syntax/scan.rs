//! Token recognition: passing blanks and comments, and telling what comes after them.
//!
//! A word is only noticed here. Where it ends depends on where it stands, so the grammar reads it.

use super::Parser;
use super::class::Class;
use super::input::END;
use super::token::Token;
use crate::rules::Rule;
use crate::text::ShortWord;
use crate::text::number::parse_digits;
use core::ops::Range;

/// What the grammar could take next. Where that is a reserved word, no alias replaces one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Word,
    Keyword,
}

impl Parser<'_, '_> {
    /// Moves to the next token, which is not consumed.
    pub(super) fn next(&mut self) -> Token {
        self.token(Next::Keyword)
    }

    /// Like `next`, where no word is reserved.
    pub(super) fn next_operand(&mut self) -> Token {
        self.token(Next::Word)
    }

    /// `next`, for a rule that will read the bytes itself.
    #[inline(always)]
    pub(super) fn skip_to_token(&mut self) {
        self.next();
    }

    /// `next_operand`, for a rule that will read the bytes itself.
    #[inline(always)]
    pub(super) fn skip_to_operand(&mut self) {
        self.next_operand();
    }

    #[inline(always)]
    fn token(&mut self, next: Next) -> Token {
        if self.input.token_start == self.input.position {
            self.input.token
        } else {
            self.scan_or_substitute(next)
        }
    }

    #[inline(always)]
    fn scan_or_substitute(&mut self, next: Next) -> Token {
        if self.input.aliases.is_empty() { self.scan() } else { self.scan_after_alias(next) }
    }

    /// Most tokens are known by their first byte. This much needs no stack frame.
    pub(super) fn scan(&mut self) -> Token {
        let input = &mut *self.input;
        input.token = match input.skip_blanks() {
            b'\n' => Token::Newline,
            byte if Class::MAY_START_TOKEN.has(byte) => return self.scan_slowly(),
            _ => Token::Word,
        };
        input.token_start = input.position;
        input.token
    }

    #[inline(never)]
    fn scan_slowly(&mut self) -> Token {
        let byte = loop {
            match self.input.skip_blanks() {
                b'#' => self.skip_comment(),
                // More blanks may follow a line continuation, or come with more input.
                b'\\' | END => match self.peek() {
                    b' ' | b'\t' | b'#' => {}
                    byte => break byte,
                },
                byte => break byte,
            }
        };
        let start = self.input.mark();
        let token = match byte {
            b'\n' => Token::Newline,
            END => Token::End,
            _ if Class::DELIMITER.has(byte) => self.operator(byte),
            b'0'..=b'9' => match self.descriptor_number() {
                Some(_) => Token::Descriptor,
                None => Token::Word,
            },
            b'{' if self.follows(Rule::DescriptorVariables) => {
                if self.is_at_descriptor_variable() {
                    Token::Descriptor
                } else {
                    self.reserved_word()
                }
            }
            _ => self.reserved_word(),
        };
        let input = &mut *self.input;
        input.token = token;
        input.token_start = start.position;
        input.token_end = input.mark();
        input.position = start.position;
        input.line = start.line;
        token
    }

    /// Moves to the end of the line, which may not have been read yet.
    #[inline(always)]
    fn skip_comment(&mut self) {
        loop {
            let found_newline = self.input.skip_line_text() != END;
            if found_newline || self.raw(0) == END {
                return;
            }
        }
    }

    /// Consumes the start of a word.
    fn reserved_word(&mut self) -> Token {
        const LONGEST: u32 = "function".len() as u32;
        let (mut spelling, mut length) = (ShortWord::EMPTY, 0);
        loop {
            let byte = self.peek_inline();
            if Class::DELIMITER.has(byte) {
                return Token::spelled(spelling);
            }
            // An underscore ends the search early in the names of many functions.
            if length == LONGEST || byte == b'_' || Class::NOT_PLAIN.has(byte) {
                return Token::Word;
            }
            spelling = spelling.with(length, byte);
            length += 1;
            self.input.position += 1;
        }
    }

    /// Consumes the longest operator that starts with `byte`.
    fn operator(&mut self, mut byte: u8) -> Token {
        let (mut token, mut spelling, mut length) = (Token::Word, ShortWord::EMPTY, 0);
        while byte != END {
            spelling = spelling.with(length, byte);
            match Token::spelled(spelling) {
                Token::Word => break,
                Token::FromCommand | Token::ToCommand => return Token::Word,
                longer => token = longer,
            }
            self.input.position += 1;
            byte = self.peek();
            length += 1;
        }
        token
    }

    /// Consumes a name, and returns its value if it is the number before a redirection's operator.
    pub(super) fn descriptor_number(&mut self) -> Option<i32> {
        let digits = self.span(Class::NOT_IN_NAME);
        let ends_alias = self.follows(Rule::AliasEndsNumber)
            && self.input.aliases.iter().any(|alias| alias.end == digits.end);
        if ends_alias || !self.is_at_angle() {
            return None;
        }
        // What is too large for a descriptor is a word, as in `echo 4294967295>file`.
        parse_digits(self.text_of(digits), 10)?.try_into().ok()
    }

    /// Whether `<` or `>` comes next, and starts no process substitution.
    pub(super) fn is_at_angle(&mut self) -> bool {
        if !matches!(self.peek(), b'<' | b'>') {
            return false;
        }
        let mark = self.input.mark();
        self.take();
        let found = self.peek() != b'(';
        self.return_to(mark);
        found
    }

    /// Consumes the operator or reserved word that `next` gave.
    #[inline(never)]
    pub(super) fn advance(&mut self) {
        self.return_to(self.input.token_end);
    }

    pub(super) fn eat_token(&mut self, token: Token) -> bool {
        let found = self.token(Next::Keyword) == token;
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, token: Token) {
        if !self.eat_token(token) {
            self.missing(token);
        }
    }

    /// Consumes any newlines, with the here-documents that follow them, and returns the next token.
    pub(super) fn linebreak(&mut self) -> Token {
        loop {
            match self.token(Next::Keyword) {
                Token::Newline => self.end_line(),
                token => return token,
            }
        }
    }

    /// Consumes the start of a word, and returns it if that is the whole word.
    pub(super) fn plain_word(&mut self) -> Option<Range<usize>> {
        let range = self.span(Class::NOT_PLAIN);
        Class::DELIMITER.has(self.peek()).then_some(range)
    }
}
