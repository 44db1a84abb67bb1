//! Simple commands, assignments and array literals.

use super::input::END;
use super::token::Next;
use super::tree::*;
use super::word::{Context, End};
use super::{Parsed, Parser};
use crate::memory::arena::Builder;
use crate::profile::{ARRAYS, BASH, WORD_EVAL};
use crate::text::index_in;
use crate::text::names::{NAME_BYTES, Symbol};
use core::ops::Range;

impl<'a> Parser<'a, '_> {
    pub(super) fn simple_command(&mut self) -> Parsed<&'a Command<'a>> {
        let (line, start) = (self.input.line, self.input.position);
        let (mut assignments, mut words, mut redirections) = (Builder::new(), Builder::new(), Builder::new());
        let mut name = None;
        let mut context = Context::WORD;
        loop {
            let has_prefix = !assignments.list.is_empty() || !redirections.list.is_empty();
            let is_first = words.list.is_empty();
            if is_first && has_prefix {
                self.blanks();
                self.substitute_aliases(Next::Word);
            }
            if self.redirection(&mut redirections)? {
                continue;
            }
            if !self.is_at_word() {
                if is_first && !has_prefix {
                    return Err(self.expected("a command"));
                }
                self.pipe_errors(&mut redirections);
                let simple = Simple {
                    assignments: assignments.list,
                    words: words.list,
                    redirections: redirections.list,
                    name,
                    text: self.written_command(start)?,
                };
                return Ok(self.node(line, Kind::Simple(simple)));
            }
            if is_first && let Some(assignment) = self.assignment()? {
                assignments.push(self.arena, assignment);
                continue;
            }
            let word = self.argument(context)?;
            words.push(self.arena, word);
            let Some(text) = word.literal().filter(|_| is_first) else { continue };
            let symbol = self.intern(text);
            if self.blanks() == b'(' && !has_prefix {
                self.open("the function")?;
                let definition = self.function_definition(symbol, false)?;
                self.close();
                return Ok(self.node(line, definition));
            }
            name = (word.traits == Traits::NONE).then_some(symbol);
            context.end = self.end_of_operands(text);
        }
    }

    /// What the operands of the command `name` may hold.
    fn end_of_operands(&self, name: &[u8]) -> End {
        const COMMANDS: &str = if BASH {
            "let eval local export readonly command declare typeset builtin"
        } else {
            "let eval local export readonly command"
        };
        let may_match = matches!(name, [b'l' | b'e' | b'r' | b'c', _, b't' | b'c' | b'p' | b'a' | b'm', ..])
            || BASH && name.len() == "declare".len();
        match if may_match { index_in(COMMANDS, name) } else { None } {
            Some(0) => End::Let,
            Some(1) if self.is_bash() => End::Let,
            Some(1) | None => End::Word,
            Some(_) => End::Declaration,
        }
    }

    pub(super) fn intern_at(&mut self, range: Range<usize>) -> Symbol {
        self.tree.intern(self.host.names(), self.input.text.get(range).unwrap_or_default())
    }

    /// Consumes a name, and returns where it stands.
    pub(super) fn variable_name(&mut self) -> Option<Range<usize>> {
        let first = self.peek();
        (NAME_BYTES.contains(first) && !first.is_ascii_digit()).then(|| self.span(&NAME_BYTES))
    }

    fn assignment(&mut self) -> Parsed<Option<Assignment<'a>>> {
        let mark = self.input.mark();
        if let Some(name) = self.variable_name()
            && let Some(element) = self.element(Context { end: End::Value, ..Context::WORD })?
        {
            return Ok(Some(Assignment { symbol: self.intern_at(name), element }));
        }
        self.return_to(mark);
        Ok(None)
    }

    /// `[subscript]`, if there is one, then `=` or `+=` and the value.
    fn element(&mut self, context: Context) -> Parsed<Option<&'a Element<'a>>> {
        let mut subscript = None;
        if ARRAYS && self.peek() == b'[' {
            let attempt = self.attempt();
            subscript = self.assigned_subscript();
            if subscript.is_none() {
                return self.backtrack(&attempt).map(|()| None);
            }
        }
        let update = match self.peek() {
            b'=' => Update::Replace,
            b'+' if self.is_at("+=") && self.eat(b'+') => Update::Append,
            _ => return Ok(None),
        };
        self.eat(b'=');
        let value = self.word_in(context)?;
        Ok(Some(self.arena.store(Element { subscript, update, value })))
    }

    /// `[subscript]`, if it is well formed and `=` or `+=` follows it.
    pub(super) fn assigned_subscript(&mut self) -> Option<&'a Arithmetic<'a>> {
        self.take();
        self.arithmetic(End::Subscript)
            .ok()
            .filter(|_| self.eat(b']') && (self.is_at("=") || self.is_at("+=")))
    }

    /// After the `(` of an array assignment.
    pub(super) fn array_literal(&mut self) -> Parsed<Part<'a>> {
        self.open("(")?;
        let mut elements = Builder::new();
        loop {
            self.linebreak()?;
            if !self.is_at_word() {
                break;
            }
            let indexed = if self.peek() == b'[' { self.element(Context::WORD)? } else { None };
            let element = match indexed {
                Some(element) => element,
                None => self.arena.store(Element {
                    subscript: None,
                    update: Update::Replace,
                    value: self.word()?,
                }),
            };
            elements.push(self.arena, element);
        }
        self.close_with(")")?;
        if self.peek() != END && !super::token::DELIMITERS.contains(self.peek()) {
            return Err(self.expected("a blank after the array"));
        }
        Ok(Part::Array(elements.list))
    }

    /// A word in a place where several fields may result, so that it can be a splice.
    pub(super) fn word(&mut self) -> Parsed<&'a Word<'a>> {
        self.argument(Context::WORD)
    }

    fn argument(&mut self, context: Context) -> Parsed<&'a Word<'a>> {
        if WORD_EVAL && self.settings.splices && self.peek() == b'@' {
            let attempt = self.attempt();
            self.take();
            if let Some(word) = self.splice()? {
                return Ok(word);
            }
            self.backtrack(&attempt)?;
        }
        self.word_in(context)
    }

    /// After `@`: an array's name or a call, either of which may stand in brackets.
    fn splice(&mut self) -> Parsed<Option<&'a Word<'a>>> {
        let is_bracketed = self.eat(b'[');
        let Some(name) = self.variable_name() else { return Ok(None) };
        let word = if self.peek() == b'(' {
            self.splice_call(name)?
        } else {
            let is_argv = self.text_of(name.clone()) == b"ARGV";
            let name = if is_argv { Name::Special(b'@') } else { Name::Variable(self.intern_at(name)) };
            self.quoted_parameter(name, Subscript::All(Joining::Separate))
        };
        let is_whole = (!is_bracketed || self.eat(b']')) && super::token::DELIMITERS.contains(self.peek());
        match word.parts.first() {
            Some(Part::Splice(..)) if !is_whole => Err(self.expected("the end of the splice")),
            _ => Ok(is_whole.then_some(word)),
        }
    }

    fn splice_call(&mut self, name: Range<usize>) -> Parsed<&'a Word<'a>> {
        let splicer = match index_in("split glob maybe", self.text_of(name)) {
            Some(0) => Splicer::Split,
            Some(1) => Splicer::Glob,
            Some(_) => Splicer::Maybe,
            None => return Err(self.fail("unknown function after @ (use split, glob or maybe)")),
        };
        self.take();
        let mut arguments = Builder::new();
        loop {
            let argument = if let b'\'' | b'"' | b'$' = self.blanks() {
                self.word_in(Context { end: End::Argument, ..Context::WORD })?
            } else {
                let Some(name) = self.variable_name() else {
                    return Err(self.expected("a name or a string"));
                };
                let name = Name::Variable(self.intern_at(name));
                self.quoted_parameter(name, Subscript::None)
            };
            let takes_another = splicer == Splicer::Split && arguments.list.is_empty();
            arguments.push(self.arena, argument);
            self.blanks();
            if !takes_another || !self.eat(b',') {
                self.expect(")")?;
                return Ok(self.word_of(Part::Splice(splicer, arguments.list)));
            }
        }
    }
}
