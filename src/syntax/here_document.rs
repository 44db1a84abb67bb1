//! Here-documents: their delimiters, and their bodies after the next newline.

use super::input::{END, Mark};
use super::token::DELIMITERS;
use super::tree::{Line, Part, Word};
use super::{Input, Parsed, Parser};
use crate::cond::report::show;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, Bash};
use crate::text::number::push_decimal;
use crate::text::{ByteSet, pieces, position, trim};
use core::cell::Cell;

/// A here-document whose body starts after the next newline.
#[derive(Clone, Copy)]
pub struct HereDocument<'a> {
    delimiter: &'a [u8],
    is_quoted: bool,
    strips_tabs: bool,
    line: Line,
    /// Where its operator stands in the input.
    position: Option<(Bash, usize)>,
    body: &'a Cell<&'a Word<'a>>,
}

impl<'a> Parser<'a, '_> {
    /// The delimiter has its quotes removed, and nothing in it is expanded.
    pub(super) fn here_document_delimiter(&mut self, body: &'a Cell<&'a Word<'a>>) -> Parsed<()> {
        let (line, position) = (self.input.line, Bash::BUILT.map(|bash| (bash, self.input.position)));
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
                (b'$', None) if self.is_bash() && self.is_at("$\"") => {}
                (b'$' | b'`', None) if self.is_bash() && self.copy_substitution()? => continue,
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
        self.here_documents.push(HereDocument { delimiter, is_quoted, strips_tabs, line, position, body });
        Ok(())
    }

    #[inline]
    pub(super) fn read_here_documents(&mut self) -> Parsed<()> {
        if self.here_documents.is_empty() { Ok(()) } else { self.read_bodies() }
    }

    fn read_bodies(&mut self) -> Parsed<()> {
        for document in &core::mem::take(&mut self.here_documents) {
            let (line, mark) = (self.input.line, self.input.mark());
            let text = self.body_text(document);
            if let Some((_, operator)) = document.position {
                self.share_document(operator, mark)?;
            }
            document.body.set(if document.is_quoted {
                self.word_of(Part::Quoted(self.arena.bytes(&text)))
            } else {
                let outer = self.enter_text(text, line);
                let body = self.template();
                self.leave_text(outer, body.is_ok());
                body?
            });
        }
        if BASH { self.settle_documents() } else { Ok(()) }
    }

    /// The lines up to the delimiter or the end of the input.
    fn body_text(&mut self, document: &HereDocument) -> Bytes {
        let (mut text, first) = (Vector::new(), (self.input.mark(), self.input.line));
        loop {
            let start = text.len();
            while document.strips_tabs && self.raw(0) == b'\t' {
                self.take();
            }
            let line_start = self.input.mark();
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
            // bash lets the `)` of a substitution share the delimiter's line.
            if self.input.in_substitution.is_some()
                && let Some(after) = self.input.since(line_start).strip_prefix(document.delimiter)
                && position(after, b')').is_some()
            {
                self.return_to(line_start);
                self.input.position += document.delimiter.len();
                text.truncate(start);
                return text;
            }
            if ending == END {
                self.warn_unterminated(document, first.0, first.1);
                return text;
            }
            text.push(ending);
        }
    }

    /// The body began at `start`, on `line`.
    #[cold]
    fn warn_unterminated(&mut self, document: &HereDocument, start: Mark, line: Line) {
        let mut message = Bytes::of(b"warning: here-document reaches the end of the file, expected ");
        show(&mut message, document.delimiter);
        for (number, line) in (i64::from(line.0)..).zip(pieces(self.input.since(start), b'\n')) {
            if trim(line) == trim(document.delimiter) {
                message.append(b" (line ");
                push_decimal(&mut message, number);
                message.append(match line.last() {
                    Some(b'\r') => b" ends in CR)",
                    Some(b' ' | b'\t') => b" has a trailing blank)",
                    _ if document.delimiter.last() == Some(&b'\r') => b" has no CR)",
                    _ => b" is indented)",
                });
                break;
            }
        }
        self.host.warn(document.line, &message);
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
