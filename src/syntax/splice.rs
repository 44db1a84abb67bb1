//! The splices of simple word evaluation: `@array`, `@split(…)` and its kin.

use super::Parser;
use super::class::Class;
use super::token::Token;
use super::tree::*;
use super::word::{Context, End};
use crate::memory::arena::Builder;
use crate::profile::WORD_EVAL;

impl<'a> Parser<'a, '_> {
    /// A word in a place where several fields may result, so that it can be a splice.
    pub(super) fn argument(&mut self, end: End) -> Word<'a> {
        if WORD_EVAL && self.settings.splices {
            self.splice_or_word(end)
        } else {
            self.listed_word(Context::unquoted(end), self.input.position)
        }
    }

    #[inline(never)]
    fn splice_or_word(&mut self, end: End) -> Word<'a> {
        let mark = self.input.mark();
        let spelling = self.begin_spelling(mark.position);
        let word = self.splice().unwrap_or_else(|| {
            self.return_to(mark);
            self.listed_word(Context::unquoted(end), self.input.position)
        });
        spelling.map_or(word, |(_, start)| self.end_spelling(start, word))
    }

    /// `@` with an array's name or a call, either of which may stand in brackets.
    fn splice(&mut self) -> Option<Word<'a>> {
        if !self.eat(b'@') {
            return None;
        }
        let is_bracketed = self.eat(b'[');
        let name = self.variable_name();
        if name.is_empty() {
            return None;
        }
        let is_call = self.eat(b'(');
        let word = if is_call {
            let splicer = match self.text_of(name) {
                b"split" => Splicer::Split,
                b"glob" => Splicer::Glob,
                b"maybe" => Splicer::Maybe,
                _ => {
                    self.fail("unknown function after @ (use split, glob or maybe)");
                    return None;
                }
            };
            self.splice_call(splicer)
        } else {
            let is_arguments = self.text_of(name.clone()) == b"ARGV";
            let name = if is_arguments { Name::Special(b'@') } else { Name::Variable(self.intern_at(name)) };
            self.quoted_parameter(name, Some(Joining::Separate))
        };
        let is_closed = if is_bracketed { self.eat(b']') } else { true };
        let is_whole = is_closed && Class::DELIMITER.has(self.peek());
        if is_call && !is_whole {
            self.expected(b"the end of the splice");
        }
        is_whole.then_some(word)
    }

    fn splice_call(&mut self, splicer: Splicer) -> Word<'a> {
        let mut arguments = Builder::new();
        loop {
            self.skip_to_token();
            let argument = if let b'\'' | b'"' | b'$' = self.peek() {
                self.listed_word(Context::unquoted(End::Argument), self.input.position)
            } else {
                let name = self.variable_name();
                if name.is_empty() {
                    self.expected(b"a name or a string");
                }
                let name = Name::Variable(self.intern_at(name));
                self.quoted_parameter(name, None)
            };
            let takes_another = splicer == Splicer::Split && arguments.list.is_empty();
            arguments.push(self.arena, argument);
            self.skip_to_token();
            if !takes_another || !self.eat(b',') {
                self.expect(Token::CloseParenthesis);
                return self.word_of(Part::Splice(splicer, arguments.list));
            }
        }
    }
}
