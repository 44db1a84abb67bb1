//! Here-documents: their delimiters, and their bodies after the next newline.

use super::Parser;
use super::arithmetic::write_outline;
use super::class::Class;
use super::input::{END, Mark};
use super::tree::{Delimiter, Line, Name, Operation, Parameter, Part, Quoting, Word};
use super::word::{Context, End};
use crate::cond::report::show;
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::rules::Rule;
use crate::text::number::push_decimal;
use crate::text::{pieces, position, trim};
use core::cell::Cell;

/// A here-document whose body starts after the next newline.
#[derive(Clone, Copy)]
pub struct HereDocument<'a> {
    delimiter: &'a [u8],
    is_quoted: bool,
    strips_tabs: bool,
    line: Line,
    keeps_spelling: Option<Bash>,
    body: &'a Cell<&'a Word<'a>>,
}

impl<'a> Parser<'a, '_> {
    /// The delimiter has its quotes removed, and nothing in it is expanded.
    pub(super) fn here_document_delimiter(
        &mut self,
        body: &'a Cell<&'a Word<'a>>,
    ) -> Option<(Bash, &'a Delimiter<'a>)> {
        let (line, keeps_spelling) = (self.input.line, self.keeps_spelling());
        let strips_tabs = self.eat(b'-');
        self.is_in_delimiter = true;
        let word = self.required_word();
        self.is_in_delimiter = false;
        let mut delimiter = Bytes::new();
        // Nothing in the word is expanded, so its outline serves as its text.
        write_outline(word, &mut delimiter);
        let (delimiter, is_quoted) = (self.arena.bytes(&delimiter), word.literal().is_none());
        self.here_documents.push(HereDocument {
            delimiter,
            is_quoted,
            strips_tabs,
            line,
            keeps_spelling,
            body,
        });
        keeps_spelling
            .map(|bash| (bash, self.arena.store(Delimiter { text: delimiter, is_quoted, strips_tabs })))
    }

    /// Consumes the newline that comes next, and the here-documents that follow it.
    pub(super) fn end_line(&mut self) {
        self.take();
        if self.here_documents.len() > self.outer_documents {
            self.read_bodies();
        }
    }

    #[inline(never)]
    fn read_bodies(&mut self) {
        let mut index = self.outer_documents;
        while let Some(&document) = self.here_documents.get(index) {
            let start = self.input.mark();
            let text = self.body_text(&document);
            let spelling = document.keeps_spelling.map(|bash| (bash, self.arena.bytes(&text)));
            let body = if document.is_quoted {
                self.arena.store(self.word_of(Part::Quoted(self.arena.bytes(&text))))
            } else {
                self.unquoted_body(text, start.line)
            };
            document
                .body
                .set(spelling.map_or(body, |(_, text)| self.arena.store(self.spelled_as(*body, text))));
            index += 1;
        }
        self.here_documents.truncate(self.outer_documents);
    }

    #[inline(always)]
    fn unquoted_body(&mut self, text: Bytes, line: Line) -> &'a Word<'a> {
        let attempt =
            self.settings.personality.witness(Rule::DocumentsParseLate).map(|bash| (bash, self.attempt()));
        let body = self.read_instead(text, line, Self::document_text);
        if self.input.is_halted()
            && let Some((bash, attempt)) = attempt
        {
            let operation = Operation::Unparsed(bash, self.arena.bytes(&self.error));
            self.retry(&attempt);
            let faulty =
                self.arena.store(Parameter { operation, ..Parameter::plain(Name::Positional(0), None) });
            return self.arena.store(self.word_of(Part::Parameter(Quoting::Quoted, faulty)));
        }
        body
    }

    pub(super) fn document_text(&mut self) -> &'a Word<'a> {
        self.word_in(Context::quoted(End::Input))
    }

    /// The lines up to the delimiter or the end of the input.
    fn body_text(&mut self, document: &HereDocument) -> Bytes {
        let (mut text, first) = (Bytes::new(), self.input.mark());
        loop {
            let (length, indented) = (text.len(), self.input.mark());
            while document.strips_tabs && self.raw(0) == b'\t' {
                self.take();
            }
            let line_start = self.input.mark();
            let ending = self.copy_line(&mut text, document.is_quoted);
            let is_delimiter = text.get(length..) == Some(document.delimiter)
                || self.follows(Rule::DelimiterMayStartWithTab)
                    && self.input.since(indented).strip_suffix(b"\n") == Some(document.delimiter);
            if is_delimiter || self.closes_substitution(document, line_start) {
                if !is_delimiter {
                    // The rest of the line belongs to the commands.
                    self.return_to(line_start);
                    self.input.position += document.delimiter.len();
                    self.warn_of_early_parenthesis();
                }
                text.truncate(length);
                return text;
            }
            if ending == END {
                self.warn_unterminated(document, first);
                return text;
            }
            text.push(ending);
        }
    }

    /// Consumes a line and returns its ending, which is not copied.
    fn copy_line(&mut self, text: &mut Bytes, is_quoted: bool) -> u8 {
        loop {
            let start = self.input.mark();
            self.input.skip_to(Class::SPECIAL_IN_STRING);
            text.append(self.input.since(start));
            match self.take() {
                ending @ (END | b'\n') => return ending,
                b'\\' if !is_quoted => match self.take() {
                    b'\n' => {}
                    END => text.push(b'\\'),
                    escaped => text.append(&[b'\\', escaped]),
                },
                byte => text.push(byte),
            }
        }
    }

    /// bash lets the `)` of a substitution share the delimiter's line.
    fn closes_substitution(&self, document: &HereDocument, line_start: Mark) -> bool {
        self.input.in_substitution.is_some()
            && self
                .input
                .since(line_start)
                .strip_prefix(document.delimiter)
                .is_some_and(|rest| position(rest, b')').is_some())
    }

    #[cold]
    pub(super) fn warn_of_early_parenthesis(&mut self) {
        self.unrepeatable_steps += 1;
        self.host.warn(self.input.line, b"warning: ) comes before the end of a here-document");
    }

    /// The body began at `start`.
    #[cold]
    fn warn_unterminated(&mut self, document: &HereDocument, start: Mark) {
        if self.input.is_halted() {
            return;
        }
        let mut message = Bytes::of(b"warning: here-document reaches the end of the file, expected ");
        show(&mut message, document.delimiter);
        for (number, line) in (i64::from(start.line.0)..).zip(pieces(self.input.since(start), b'\n')) {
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
        self.unrepeatable_steps += 1;
        self.has_unended_document = true;
        self.host.warn(document.line, &message);
    }
}
