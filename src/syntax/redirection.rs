//! Redirection operators and here-documents.

use super::input::END;
use super::token::DELIMITERS;
use super::tree::{Action, Line, Part, Redirection, Word};
use super::word::Context;
use super::{Input, Parsed, Parser};
use crate::memory::arena::Builder;
use crate::memory::vector::{Bytes, Vector};
use crate::text::ByteSet;
use crate::text::number::parse_natural;
use core::cell::Cell;

/// A here-document whose body starts after the next newline.
#[derive(Clone, Copy)]
pub struct HereDocument<'a> {
    delimiter: &'a [u8],
    is_quoted: bool,
    strips_tabs: bool,
    body: &'a Cell<&'a Word<'a>>,
}

/// Longer spellings come before their prefixes.
pub const OPERATORS: [(Action, [u8; 3]); 11] = [
    (Action::HereString, *b"<<<"),
    (Action::HereDocument, *b"<<\0"),
    (Action::CopyInput, *b"<&\0"),
    (Action::ReadWrite, *b"<>\0"),
    (Action::Read, *b"<\0\0"),
    (Action::Append, *b">>\0"),
    (Action::CopyOutput, *b">&\0"),
    (Action::Clobber, *b">|\0"),
    (Action::Write, *b">\0\0"),
    (Action::AppendBoth, *b"&>>"),
    (Action::WriteBoth, *b"&>\0"),
];

pub const DIGITS: ByteSet = ByteSet::of(b"0123456789");

impl<'a> Parser<'a, '_> {
    /// Reads a redirection if one comes next.
    pub(super) fn redirection(&mut self, list: &mut Builder<'a, Redirection<'a>>) -> Parsed<bool> {
        if !matches!(self.blanks(), b'0'..=b'9' | b'<' | b'>' | b'&') {
            return Ok(false);
        }
        let start = self.input.mark();
        let digits = self.span(&DIGITS);
        let number = parse_natural(self.text_of(digits));
        let first = self.peek();
        let is_possible =
            matches!(first, b'<' | b'>') && !self.is_at_word() || first == b'&' && number.is_none();
        let Some(action) = is_possible.then(|| self.redirection_operator()).flatten() else {
            self.return_to(start);
            return Ok(false);
        };
        let (operand, cell) = self.arena.later(&Word::EMPTY);
        if action == Action::HereDocument {
            self.here_document_delimiter(cell)?;
        } else {
            cell.set(self.required_word(Context::WORD)?);
        }
        list.push(
            self.arena,
            Redirection {
                descriptor: number.unwrap_or((first != b'<').into()),
                variable: None,
                action,
                operand,
            },
        );
        Ok(true)
    }

    fn redirection_operator(&mut self) -> Option<Action> {
        let mark = self.input.mark();
        for (action, spelling) in &OPERATORS {
            if spelling.iter().all(|&byte| byte == 0 || self.eat(byte)) {
                return Some(*action);
            }
            self.return_to(mark);
        }
        None
    }

    /// The delimiter has its quotes removed, and nothing in it is expanded.
    fn here_document_delimiter(&mut self, body: &'a Cell<&'a Word<'a>>) -> Parsed<()> {
        let strips_tabs = self.eat(b'-');
        if DELIMITERS.contains(self.blanks()) {
            return Err(self.expected("a word"));
        }
        let (start, mut is_quoted, mut quote) = (self.pending.len(), false, None);
        loop {
            let byte = if quote == Some(b'\'') { self.raw(0) } else { self.peek() };
            match (byte, quote) {
                (END, Some(_)) => return Err(self.expected("a closing quote")),
                (_, None) if DELIMITERS.contains(byte) => break,
                (b'\'' | b'"', None) => (quote, is_quoted) = (Some(byte), true),
                (b'$', None) if self.is_at("$'") => {
                    self.take();
                    self.peek();
                    self.quoted_text(true)?;
                    is_quoted = true;
                    continue;
                }
                // ash counts a backquote as quoting, and keeps it.
                (b'`', _) => {
                    is_quoted = true;
                    self.pending.push(byte);
                }
                _ if quote == Some(byte) => quote = None,
                (b'\\', None | Some(b'"'))
                    if quote.is_none() || matches!(self.raw(1), b'$' | b'`' | b'"' | b'\\') =>
                {
                    self.take();
                    is_quoted = true;
                    let escaped = self.raw(0);
                    self.pending.push(escaped);
                }
                _ => self.pending.push(byte),
            }
            self.take();
        }
        let delimiter = self.arena.bytes(&self.pending[start..]);
        self.pending.truncate(start);
        self.here_documents.push(HereDocument { delimiter, is_quoted, strips_tabs, body });
        Ok(())
    }

    #[inline]
    pub(super) fn read_here_documents(&mut self) -> Parsed<()> {
        if self.here_documents.is_empty() { Ok(()) } else { self.read_bodies() }
    }

    fn read_bodies(&mut self) -> Parsed<()> {
        for document in &core::mem::take(&mut self.here_documents) {
            let line = self.input.line;
            let text = self.body_text(document);
            document.body.set(if document.is_quoted {
                self.word_of(Part::Quoted(self.arena.bytes(&text)))
            } else {
                let outer = self.enter_text(text, line);
                let body = self.template();
                self.leave_text(outer, body.is_ok());
                body?
            });
        }
        Ok(())
    }

    /// The lines up to the delimiter or the end of the input.
    fn body_text(&mut self, document: &HereDocument) -> Bytes {
        let mut text = Vector::new();
        loop {
            let start = text.len();
            while document.strips_tabs && self.raw(0) == b'\t' {
                self.take();
            }
            let ending = loop {
                let length = const { ByteSet::of(b"\n\\").complement() }.span(self.input.rest());
                text.append(&self.input.rest()[..length]);
                self.input.position += length;
                match self.take() {
                    ending @ (END | b'\n') => break ending,
                    b'\\' if !document.is_quoted => match self.take() {
                        b'\n' => {}
                        END => text.push(b'\\'),
                        escaped => text.append(&[b'\\', escaped]),
                    },
                    byte => text.push(byte),
                }
            };
            if text[start..] == *document.delimiter {
                text.truncate(start);
                return text;
            }
            if ending == END {
                return text;
            }
            text.push(ending);
        }
    }

    /// Reads `text` in place of the input, which is returned for `leave_text`.
    pub(super) fn enter_text(&mut self, text: Bytes, line: Line) -> Input {
        core::mem::replace(self.input, Input::of_text(text, line))
    }

    /// After a failure the line stays that of the error.
    pub(super) fn leave_text(&mut self, mut outer: Input, succeeded: bool) {
        if !succeeded {
            outer.line = self.input.line;
        }
        *self.input = outer;
    }
}
