//! What `$` and a backquote start.

use super::Parser;
use super::command::Extent;
use super::draft::Draft;
use super::input::END;
use super::token::Token;
use super::tree::*;
use super::word::{Context, End};
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::profile::BRACES;
use crate::rules::Rule;

impl<'a> Parser<'a, '_> {
    pub(super) fn dollar(&mut self, draft: &mut Draft<'a>, context: Context) {
        let start = self.input.mark();
        self.input.position += 1;
        let (quoting, next) = (context.quoting, self.peek());
        let takes_quotes =
            context.takes_quotes() || self.input.in_string.is_some() && context.end == End::Brace;
        let mut splits = quoting == Quoting::Unquoted;
        let part = match next {
            b'\'' if BASH && quoting == Quoting::Unquoted => {
                return self.respelled_quotes(draft, start.position);
            }
            b'\'' if takes_quotes => return self.single_quotes(draft, true),
            // No message catalogue translates it.
            b'"' if self.follows(Rule::LocaleStrings) && takes_quotes => {
                return self.rewrite(start.position, Part::Literal(b""));
            }
            _ if self.is_in_delimiter => None,
            b'[' if self.follows(Rule::BracketArithmetic) => {
                Some(Part::Arithmetic(quoting, self.arithmetic_in_brackets()))
            }
            b'(' => {
                self.take();
                Some(match self.arithmetic_in_parentheses() {
                    Some(arithmetic) => Part::Arithmetic(quoting, arithmetic),
                    None => Part::Command(quoting, self.substitution()),
                })
            }
            _ => self.parameter(next, context).map(|parameter| {
                splits |= parameter.may_give_several();
                draft.string_has_list |=
                    BASH && context.end == End::DoubleQuote && parameter.is_separate_list();
                Part::Parameter(quoting, parameter)
            }),
        };
        let Some(part) = part else {
            self.return_to(start);
            self.add_byte(draft, quoting);
            if self.follows(Rule::DelimiterKeepsBrackets) && matches!(self.peek(), b'(' | b'{') {
                self.add_bracketed_text(draft, quoting);
            }
            return;
        };
        if splits {
            draft.add_traits(Traits::SPLITS);
        }
        self.add_part(draft, part);
        // An empty literal tells brace expansion that text may lengthen the name, as in `$a{b,c}`.
        if BRACES
            && matches!(context.end, End::Word | End::Declaration)
            && (next == b'_' || next.is_ascii_alphabetic())
            && matches!(self.peek(), b'{' | b',' | b'}')
        {
            self.add_part(draft, Part::Literal(b""));
        }
    }

    /// After `$(`, `<(` or `>(`.
    pub(super) fn substitution(&mut self) -> &'a Command<'a> {
        let outer = self.open(Token::OpenParenthesis);
        let was_in_substitution = core::mem::replace(
            &mut self.input.in_substitution,
            self.settings.personality.witness(Rule::ParenthesisEndsDocument),
        );
        let (start, in_word) = (self.input.position, self.input.in_word.take());
        let documents = self.here_documents.len();
        let command = self.nested_list();
        if self.input.in_substitution.is_some()
            && self.here_documents.len() > documents
            && !self.input.is_halted()
        {
            self.warn_of_early_parenthesis();
        }
        self.input.in_word = in_word;
        self.rewrite(start, Part::Command(Quoting::Unquoted, command));
        self.input.in_substitution = was_in_substitution;
        self.close_with(outer, b')');
        command
    }

    fn nested_list(&mut self) -> &'a Command<'a> {
        self.substitutions += 1;
        let outer = core::mem::replace(&mut self.outer_documents, self.here_documents.len());
        let (command_line, line_shift) = (self.command_line.take(), self.line_shift);
        if let Some((bash, line)) = command_line {
            let below = self.input.line.0.wrapping_sub(line.0);
            self.line_shift = Some((bash, line_shift.map_or(0, |(_, shift)| shift).wrapping_add(below)));
        }
        let kept_trees = core::mem::replace(&mut self.keeps_trees, true);
        let command = self.list(Extent::Construct);
        self.keeps_trees = kept_trees;
        self.command_line = command_line;
        self.line_shift = line_shift;
        self.outer_documents = outer;
        command
    }

    #[inline(never)]
    pub(super) fn backquotes(&mut self, draft: &mut Draft<'a>, context: Context) {
        match (self.is_in_delimiter, self.follows(Rule::DelimiterKeepsBrackets)) {
            (true, true) => return self.add_bracketed_text(draft, context.quoting),
            // ash counts it as quoting, and keeps it.
            (true, false) => return self.add_byte(draft, Quoting::Quoted),
            _ => {}
        }
        let (outer, line) = (self.open(Token::Backquote), self.input.line);
        self.take();
        let is_in_string = if self.follows(Rule::BackquotesUnescapeOnlyInStrings) {
            context.end == End::DoubleQuote
        } else {
            context.quoting == Quoting::Quoted
        };
        let mut text = Bytes::new();
        while !matches!(self.peek(), b'`' | END) {
            let mut byte = self.take();
            if byte == b'\\'
                && (matches!(self.raw(0), b'$' | b'`' | b'\\') || is_in_string && self.raw(0) == b'"')
            {
                byte = self.take();
            }
            text.push(byte);
        }
        self.expect_bytes(Token::Backquote);
        let source =
            self.follows(Rule::BackquotesParseLate).then(|| (self.arena.bytes(&text), self.attempt()));
        let mut command = self.read_instead(text, line, Self::whole_list);
        if self.input.is_halted()
            && let Some((text, attempt)) = source
        {
            self.retry(&attempt);
            command = self.deferred_text(text, line);
        }
        self.close(outer);
        self.add_part(draft, Part::Command(context.quoting, command));
        if context.quoting == Quoting::Unquoted {
            draft.add_traits(Traits::SPLITS);
        }
    }

    fn whole_list(&mut self) -> &'a Command<'a> {
        let (waiting, command) = (self.here_documents.len(), self.nested_list());
        if self.next() != Token::End {
            self.expected_command();
        }
        // A here-document that has not begun in the backquotes is empty. The lines after them are not its own.
        self.here_documents.truncate(waiting);
        command
    }
}
