//! A parsed `[[ ]]` as the simple command that ash takes it for.

use super::tree::{Condition, Simple, When, Word};
use crate::memory::arena::{Arena, Builder, List};

struct Words<'a> {
    arena: &'a Arena,
    words: Builder<'a, Word<'a>>,
}

impl<'a> Words<'a> {
    fn add(&mut self, word: &Word<'a>) {
        self.words.push(self.arena, *word);
    }

    fn add_operator(&mut self, spelling: &'a [u8]) {
        self.add(&Word::plain(self.arena, spelling));
    }

    fn add_condition(&mut self, condition: &Condition<'a>) {
        match *condition {
            Condition::Word(word) => self.add(word),
            Condition::Unary(_, spelling, operand) => {
                self.add_operator(spelling);
                self.add(operand);
            }
            Condition::Binary(left, _, spelling, right) => {
                self.add(left);
                self.add_operator(spelling);
                self.add(right);
            }
            Condition::Not(inner) => {
                self.add_operator(b"!");
                self.add_term(inner);
            }
            Condition::Chain(when, mut links) => {
                while let Some((link, rest)) = links.split() {
                    links = rest;
                    self.add_term(link);
                    if !rest.is_empty() {
                        self.add_operator(if when == When::IfTrue { b"&&" } else { b"||" });
                    }
                }
            }
        }
    }

    fn add_term(&mut self, term: &Condition<'a>) {
        if !matches!(term, Condition::Chain(..)) {
            return self.add_condition(term);
        }
        self.add_operator(b"(");
        self.add_condition(term);
        self.add_operator(b")");
    }
}

impl<'a> Condition<'a> {
    pub fn as_command(&self, arena: &'a Arena) -> Simple<'a> {
        let mut all = Words { arena, words: Builder::new() };
        all.add_operator(b"[[");
        all.add_condition(self);
        all.add_operator(b"]]");
        Simple {
            assignments: List::EMPTY,
            words: all.words.list,
            redirections: List::EMPTY,
            name: None,
            text: None,
        }
    }
}
