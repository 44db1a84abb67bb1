//! Simple commands, assignments and array literals.

use super::Parser;
use super::class::Class;
use super::scan::Next;
use super::token::Token;
use super::tree::*;
use super::word::{Context, End};
use crate::memory::arena::Builder;
use crate::profile::{ARRAYS, BASH, NEEDS_SCRIPT};
use crate::rules::Rule;
use crate::text::names::Symbol;
use core::ops::Range;

impl<'a> Parser<'a, '_> {
    /// It starts with a word or a redirection, unless there has been an error.
    pub(super) fn simple_command(&mut self) -> &'a Command<'a> {
        let mut line = self.input.line;
        // bash notes the line once it knows that it has no function definition before it.
        let mut words_until_line = if self.follows(Rule::LinesAreTakenLate) { 2 } else { 0 };
        let (mut assignments, mut words, mut redirections) = (Builder::new(), Builder::new(), Builder::new());
        let (mut name, mut end, mut has_prefix) = (None, End::Word, false);
        let mut is_in_brackets = false;
        self.command_line =
            self.settings.personality.witness(Rule::SubstitutionsKeepCommandLine).map(|bash| (bash, line));
        loop {
            let is_first = words.list.is_empty();
            let mut token = self.next_operand();
            if is_first && has_prefix && self.settings.aliases {
                token = self.substitute_aliases(Next::Word);
            }
            if matches!(token, Token::OpenCondition | Token::CloseCondition) {
                is_in_brackets = token == Token::OpenCondition && self.follows(Rule::DoubleBracketIsBuiltin);
            }
            if token.starts_redirection() {
                self.redirection(&mut redirections);
            } else if is_in_brackets && matches!(token, Token::And | Token::Or) {
                words.push(self.arena, Word::plain(self.arena, token.spelling()));
                self.advance();
            } else if !token.is_word() {
                break;
            } else if is_first && let Some(assignment) = self.assignment() {
                assignments.push(self.arena, assignment);
            } else {
                let start = self.input.position;
                let word = self.argument(end);
                words.push(self.arena, word);
                if is_first && let Some(text) = word.literal() {
                    let symbol = self.intern(text);
                    if !has_prefix && self.next_operand() == Token::OpenParenthesis {
                        return self.definition_without_keyword(symbol, line);
                    }
                    name = (word.traits == Traits::NONE).then_some(symbol);
                    end = self.end_of_operands(text);
                } else if self.follows(Rule::NamesAreCheckedLate)
                    && !has_prefix
                    && self.is_before_parentheses()
                {
                    let symbol = self.name_of(&word, start);
                    return self.definition_without_keyword(symbol, line);
                }
            }
            has_prefix = true;
            if words_until_line > 0 {
                line = self.input.line;
                words_until_line = if words.list.is_empty() { 0 } else { words_until_line - 1 };
            }
        }
        self.command_line = None;
        self.pipe_errors(&mut redirections);
        let (assignments, words, redirections) = (assignments.list, words.list, redirections.list);
        let simple = Simple { assignments, words, redirections, name, text: None };
        let simple = Simple { text: self.written_command(&simple), ..simple };
        self.node(line, Kind::Simple(simple))
    }

    #[inline(always)]
    fn definition_without_keyword(&mut self, name: Symbol, line: Line) -> &'a Command<'a> {
        self.command_line = None;
        let outer = self.open(Token::Function);
        let definition = self.function_definition(name, line, false);
        self.close(outer);
        definition
    }

    fn is_before_parentheses(&mut self) -> bool {
        self.is_at(b"()") || self.is_at(b" ()")
    }

    /// What the operands of the command `name` may hold.
    fn end_of_operands(&self, name: &[u8]) -> End {
        match name {
            b"let" => End::Let,
            b"eval" if self.follows(Rule::EvalTakesArrays) => End::Let,
            b"command" | b"builtin" if self.follows(Rule::ArraysOnlyAfterDeclarations) => End::Word,
            b"local" | b"export" | b"readonly" | b"command" => End::Declaration,
            b"declare" | b"typeset" | b"builtin" if BASH => End::Declaration,
            _ => End::Word,
        }
    }

    /// Consumes a name, and returns where it stands. The range is empty if none comes next.
    pub(super) fn variable_name(&mut self) -> Range<usize> {
        if self.peek().is_ascii_digit() { 0..0 } else { self.span(Class::NOT_IN_NAME) }
    }

    fn assignment(&mut self) -> Option<Assignment<'a>> {
        let mark = self.input.mark();
        let name = self.variable_name();
        if !name.is_empty()
            && matches!(self.peek(), b'=' | b'+' | b'[')
            && let Some(element) = self.element(End::Value)
        {
            return Some(Assignment { symbol: self.intern_at(name), element });
        }
        self.return_to(mark);
        None
    }

    /// `[subscript]`, if there is one, then `=` or `+=` and the value. Consumes nothing without those.
    fn element(&mut self, end: End) -> Option<&'a Element<'a>> {
        let attempt = self.attempt();
        let Some((subscript, update)) = self.assignment_operator() else {
            self.retry(&attempt);
            return None;
        };
        let value = self.word_in(Context::unquoted(end));
        Some(self.arena.store(Element { subscript, update, value }))
    }

    /// Consumes `=` or `+=`, with any subscript before it.
    #[inline(always)]
    pub(super) fn assignment_operator(&mut self) -> Option<(Option<&'a Arithmetic<'a>>, Update)> {
        if self.eat(b'=') {
            return Some((None, Update::Replace));
        }
        let mut subscript = None;
        if ARRAYS && self.eat(b'[') {
            subscript = Some(self.arithmetic(End::Subscript));
            if !self.eat(b']') {
                return None;
            }
        }
        let update = if self.eat(b'+') { Update::Append } else { Update::Replace };
        if self.eat(b'=') { Some((subscript, update)) } else { None }
    }

    /// At the `(` of an array assignment. Consumes nothing if the word goes on after the `)`, and so is only text.
    pub(super) fn array_literal(&mut self) -> Option<Part<'a>> {
        if !ARRAYS {
            if self.fail("an array ") {
                self.say(NEEDS_SCRIPT.as_bytes());
            }
            return Some(Part::Literal(b""));
        }
        let (attempt, in_word) = (self.attempt(), self.input.in_word.take());
        self.take();
        let outer = self.open(Token::OpenParenthesis);
        let mut elements = Builder::new();
        while self.linebreak().is_word() {
            let indexed = if self.peek() == b'[' { self.element(End::Word) } else { None };
            let element = indexed.unwrap_or_else(|| {
                self.arena.store(Element {
                    subscript: None,
                    update: Update::Replace,
                    value: self.arena.store(self.argument(End::Word)),
                })
            });
            elements.push(self.arena, element);
        }
        let had_failed = self.input.is_halted();
        self.expect(Token::CloseParenthesis);
        if !had_failed && self.input.is_halted() {
            self.input.failed_in_array = self.settings.personality.witness(Rule::ArraysParseLoosely);
        }
        self.close(outer);
        self.input.in_word = in_word;
        self.rewrite(attempt.mark.position, Part::Array(elements.list));
        if !Class::DELIMITER.has(self.peek()) {
            if self.follows(Rule::ArraysParseLoosely) {
                self.backtrack(&attempt);
                return None;
            }
            self.expected(b"a blank after the array");
        }
        Some(Part::Array(elements.list))
    }
}
