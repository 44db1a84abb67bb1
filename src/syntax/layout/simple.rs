//! Simple commands, words and redirections.

use super::{Printer, Setting};
use crate::memory::arena::List;
use crate::syntax::tree::*;
use crate::syntax::{is_bash_reserved_word, is_reserved_word};
use crate::text::number::{parse_natural, push_decimal};

fn is_reserved(word: &Word) -> bool {
    word.literal().is_some_and(|name| is_reserved_word(name) || is_bash_reserved_word(name))
}

impl<'p> Printer<'p> {
    /// In `>file if`, only the redirection keeps the word from being reserved.
    pub(super) fn simple(&mut self, simple: &'p Simple<'p>) {
        self.simple_in_order(simple, simple.words.first().is_none_or(|word| is_reserved(word)));
    }

    /// After `coproc` the second word could be reserved too, with the first for the name.
    pub(super) fn simple_coprocess(&mut self, simple: &'p Simple<'p>) {
        self.put(b"coproc ");
        self.simple_in_order(simple, simple.words.into_iter().take(2).any(|word| is_reserved(word)));
    }

    fn simple_in_order(&mut self, simple: &'p Simple<'p>, needs_shield: bool) {
        let start = self.out.len();
        let redirects_first =
            needs_shield && !simple.redirections.is_empty() && simple.assignments.is_empty();
        if redirects_first {
            self.redirections(simple.redirections);
            // The first needs no blank before it.
            self.out.remove(start);
        }
        for assignment in simple.assignments {
            self.blank_unless_at(start);
            self.name(assignment.symbol);
            self.element(assignment.element);
        }
        for word in simple.words {
            self.blank_unless_at(start);
            self.word(word);
        }
        if !redirects_first {
            self.redirections(simple.redirections);
        }
    }

    fn blank_unless_at(&mut self, start: usize) {
        if self.out.len() > start {
            self.out.push(b' ');
        }
    }

    fn subscript(&mut self, subscript: Option<&'p Arithmetic<'p>>) {
        if let Some(subscript) = subscript {
            self.put(b"[");
            self.word(subscript.text);
            self.put(b"]");
        }
    }

    fn element(&mut self, element: &'p Element<'p>) {
        self.subscript(element.subscript);
        self.put(element.update.text().as_bytes());
        self.word(element.value);
    }

    pub(super) fn words(&mut self, words: List<'p, Word<'p>>, separator: &[u8]) {
        for (index, word) in words.into_iter().enumerate() {
            if index > 0 {
                self.put(separator);
            }
            self.word(word);
        }
    }

    pub(super) fn word(&mut self, word: &'p Word<'p>) {
        for part in word.spelling.map_or(word.parts, |(_, parts)| *parts) {
            match *part {
                Part::Literal(text) => self.put(text),
                Part::Quoted(text) => self.quoted(text),
                Part::Command(_, command) => self.substitution(command),
                Part::Array(elements) => self.array(elements),
                // A spelling has no other parts.
                _ => {}
            }
        }
    }

    fn quoted(&mut self, text: &[u8]) {
        self.put(b"'");
        for &byte in text {
            if byte == b'\'' { self.put(b"'\\''") } else { self.out.push(byte) }
        }
        self.put(b"'");
    }

    /// What stands between the parentheses, laid out with no regard for what is around them.
    fn substitution(&mut self, command: &'p Command<'p>) {
        let start = self.out.len();
        let mut inner = Printer { setting: Setting::Substitution, ..Printer::new(self.names, self.out) };
        inner.command(command);
        inner.write_documents();
        drop(inner);
        // `$((` would start arithmetic.
        if self.out.get(start) == Some(&b'(') {
            self.out.insert(start, b' ');
        }
    }

    fn array(&mut self, elements: List<'p, &'p Element<'p>>) {
        self.put(b"(");
        for (index, element) in elements.into_iter().enumerate() {
            if index > 0 {
                self.put(b" ");
            }
            if element.subscript.is_some() { self.element(element) } else { self.word(element.value) }
        }
        self.put(b")");
    }

    /// Each comes after a blank.
    pub(super) fn redirections(&mut self, redirections: List<'p, Redirection<'p>>) {
        for redirection in redirections {
            self.follows_document = false;
            self.put(b" ");
            self.redirection(redirection);
        }
    }

    fn redirection(&mut self, redirection: &'p Redirection<'p>) {
        let (action, operand) = (redirection.action, redirection.operand.get());
        let is_copy = matches!(action, Action::CopyInput | Action::CopyOutput);
        let source = if is_copy { operand.literal() } else { None };
        let closes = source == Some(b"-");
        let is_numbered =
            source.is_some_and(|text| parse_natural(text.strip_suffix(b"-").unwrap_or(text)).is_some());
        let operator = if closes { Action::CopyOutput } else { action }.spelling();
        let usual = if operator.starts_with(b"<") { 0 } else { 1 };
        if let Some((_, variable)) = redirection.variable {
            self.put(b"{");
            self.name(variable.symbol);
            self.subscript(variable.subscript);
            self.put(b"}");
        } else if closes || is_numbered || action == Action::ReadWrite || redirection.descriptor != usual {
            push_decimal(self.out, redirection.descriptor.into());
        }
        self.put(operator);
        let Some((_, delimiter)) = redirection.delimiter else {
            if !is_copy {
                self.put(b" ");
            }
            return self.word(operand);
        };
        if delimiter.strips_tabs {
            self.put(b"-");
        } else if delimiter.text.starts_with(b"-") && !delimiter.is_quoted {
            self.put(b" ");
        }
        if delimiter.is_quoted {
            self.quoted(delimiter.text)
        } else {
            self.put(delimiter.text)
        }
        self.documents.push(redirection);
    }

    /// Ends the line and writes the here-documents that wait for that. Returns false if none does.
    pub(super) fn write_documents(&mut self) -> bool {
        if self.documents.is_empty() {
            return false;
        }
        self.put(b"\n");
        for redirection in &core::mem::take(&mut self.documents) {
            self.word(redirection.operand.get());
            // The end of the input may have cut the last line short.
            self.out.strip(b'\n');
            self.put(b"\n");
            self.put(redirection.delimiter.map_or(b"", |(_, delimiter)| delimiter.text));
            self.put(b"\n");
        }
        self.follows_document = true;
        true
    }
}
