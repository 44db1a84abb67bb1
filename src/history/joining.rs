//! Putting the lines of a command on one line, for bash's `cmdhist`.
//!
//! The parser has not seen a line when it is recorded, so this follows just enough of the grammar to tell what
//! may stand for each newline.

use crate::memory::vector::{Bytes, Vector};
use crate::text::{index_in, position, take_byte, trim};

/// A construct that has begun and not ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    /// Text up to this byte in which only a backslash is special.
    Escapes(u8),
    SingleQuotes,
    DoubleQuotes,
    /// One parenthesis of `((`.
    Arithmetic,
    Substitution,
    Subshell,
    Array,
    Condition,
    /// Up to the `in` of `case`.
    CaseWord,
    Pattern,
    CaseCommands,
}

/// What the last token leads the grammar to expect.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Expected {
    #[default]
    Command,
    /// More of the command, or its end.
    Argument,
    FunctionName,
    LoopVariable,
    In,
}

/// How the last line ended.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Ending {
    #[default]
    Token,
    Comment,
    Backslash,
    /// With the delimiter of a here-document.
    Document,
}

#[derive(Default)]
pub struct Joiner {
    /// Innermost last.
    open: Vector<Open>,
    /// Those of the here-documents that have yet to end.
    delimiters: Vector<Bytes>,
    expected: Expected,
    ending: Ending,
}

impl Joiner {
    /// Appends the next line to `command`. Blank lines and comments are left out unless it `keeps_lines`.
    pub fn join(&mut self, command: &mut Bytes, line: &[u8], keeps_lines: bool) {
        let is_in_word = self.open.iter().any(|&open| is_part_of_word(open));
        let words = trim(line);
        let separator: &[u8] = match self.ending {
            Ending::Backslash if !is_in_word => {
                command.pop();
                b""
            }
            Ending::Document if keeps_lines || is_in_word || !self.delimiters.is_empty() => b"",
            _ if keeps_lines || is_in_word || !self.delimiters.is_empty() => b"\n",
            _ if words.is_empty() => return,
            _ if words.starts_with(b"#") => {
                self.ending = Ending::Comment;
                return;
            }
            Ending::Comment => b"\n",
            Ending::Document => b" ",
            _ if matches!(
                self.open.last(),
                Some(Open::Array | Open::Condition | Open::CaseWord | Open::Pattern)
            ) =>
            {
                b" "
            }
            _ if self.expected == Expected::Command => b" ",
            _ if self.expected == Expected::In && words.starts_with(b"in") => b" ",
            _ => b"; ",
        };
        command.append(separator);
        command.append(line);
        self.read(line);
        if self.ending == Ending::Document {
            command.push(b'\n');
        }
    }

    /// Whether the next line belongs to a here-document.
    pub fn is_in_document(&self) -> bool {
        !self.delimiters.is_empty()
    }

    pub fn read(&mut self, mut line: &[u8]) {
        let is_continued = core::mem::take(&mut self.ending) == Ending::Backslash;
        if let Some(delimiter) = self.delimiters.first().filter(|_| !is_continued) {
            while take_byte(&mut line, b'\t') {}
            if *line == **delimiter {
                self.delimiters.remove(0);
                self.ending = Ending::Document;
                self.expected = Expected::Command;
            }
            return;
        }
        if !is_continued && self.expected == Expected::Argument && self.open_text().is_none() {
            self.expected = Expected::Command;
        }
        while !line.is_empty() {
            match self.open_text() {
                Some(open) => self.read_text(open, &mut line),
                None => self.read_token(&mut line),
            }
        }
    }

    /// The innermost construct, if it holds no commands or words.
    fn open_text(&self) -> Option<Open> {
        self.open.last().copied().filter(|&open| is_part_of_word(open) && open != Open::Substitution)
    }

    fn read_text(&mut self, open: Open, line: &mut &[u8]) {
        let closer = match open {
            Open::Escapes(closer) => closer,
            Open::SingleQuotes => b'\'',
            Open::DoubleQuotes => b'"',
            _ => b')',
        };
        if take_byte(line, closer) {
            self.open.pop();
            return;
        }
        match (open, line.split_off_first()) {
            (Open::SingleQuotes, _) => {}
            (_, Some(b'\\')) => _ = line.split_off_first(),
            (Open::DoubleQuotes, Some(b'$')) if line.starts_with(b"(") => self.read_dollar(line),
            (Open::Arithmetic, Some(b'(')) => self.open.push(open),
            _ => {}
        }
    }

    fn read_dollar(&mut self, line: &mut &[u8]) {
        if take_byte(line, b'(') {
            self.open_parenthesis(Open::Substitution, line);
        } else if take_byte(line, b'{') {
            self.open.push(Open::Escapes(b'}'));
        } else if take_byte(line, b'\'') {
            self.open.push(Open::Escapes(b'\''));
        }
    }

    fn open_parenthesis(&mut self, open: Open, line: &[u8]) {
        // `read_text` takes the second of two.
        if line.starts_with(b"(") {
            self.open.push(Open::Arithmetic);
            self.expected = Expected::Argument;
        } else {
            self.open.push(open);
            self.expected = Expected::Command;
        }
    }

    fn read_token(&mut self, line: &mut &[u8]) {
        let (start, innermost) = (*line, self.open.last().copied());
        let Some(&byte) = line.split_off_first() else { return };
        match byte {
            b' ' | b'\t' => {}
            b'#' => {
                *line = b"";
                self.ending = Ending::Comment;
            }
            b';' | b'&' | b'|' => {
                if innermost == Some(Open::CaseCommands) && matches!(start, [b';', b';' | b'&', ..]) {
                    self.replace_innermost(Open::Pattern);
                }
                self.expected = Expected::Command;
            }
            b'(' if innermost == Some(Open::Pattern) => {}
            b'(' if trim(line).starts_with(b")") => {
                *line = &trim(line)[1..];
                self.expected = Expected::Command;
            }
            b'(' => self.open_parenthesis(Open::Subshell, line),
            b')' if innermost == Some(Open::Pattern) => {
                self.replace_innermost(Open::CaseCommands);
                self.expected = Expected::Command;
            }
            b')' => {
                self.open.pop();
                self.expected = Expected::Argument;
            }
            b'<' if take_byte(line, b'<') && !take_byte(line, b'<') => self.read_delimiter(line),
            b'<' | b'>' => self.expected = Expected::Argument,
            _ => {
                *line = start;
                self.read_word(line);
            }
        }
    }

    fn read_delimiter(&mut self, line: &mut &[u8]) {
        take_byte(line, b'-');
        while take_byte(line, b' ') {}
        let (mut delimiter, mut is_quoted) = (Bytes::new(), false);
        while let [byte, rest @ ..] = *line
            && (is_quoted || !ends_word(*byte))
        {
            match byte {
                b'"' | b'\'' => is_quoted = !is_quoted,
                b'\\' => {}
                _ => delimiter.push(*byte),
            }
            *line = rest;
        }
        self.delimiters.push(delimiter);
    }

    /// Reads to the end of a word, or to the start of something that is nested in it.
    fn read_word(&mut self, line: &mut &[u8]) {
        let (start, depth) = (*line, self.open.len());
        while let [byte, rest @ ..] = *line
            && !ends_word(*byte)
        {
            *line = rest;
            let expected = core::mem::replace(&mut self.expected, Expected::Argument);
            match byte {
                b'\\' if line.split_off_first().is_none() => self.ending = Ending::Backslash,
                b'\'' => self.open.push(Open::SingleQuotes),
                b'"' => self.open.push(Open::DoubleQuotes),
                b'`' => self.open.push(Open::Escapes(b'`')),
                b'$' => self.read_dollar(line),
                b'=' if take_byte(line, b'(') => self.open.push(Open::Array),
                _ => {}
            }
            if self.open.len() > depth {
                return;
            }
            self.expected = expected;
        }
        self.note_word(&start[..start.len() - line.len()]);
    }

    fn note_word(&mut self, word: &[u8]) {
        let expected = core::mem::replace(&mut self.expected, Expected::Argument);
        let is_one_of = |words| index_in(words, word).is_some();
        match (self.open.last(), expected) {
            (Some(Open::CaseWord), _) if is_one_of("in") => self.replace_innermost(Open::Pattern),
            (Some(Open::Condition), _) if is_one_of("]]") => _ = self.open.pop(),
            (Some(Open::Pattern | Open::CaseCommands), _) if is_one_of("esac") => _ = self.open.pop(),
            (Some(Open::Array | Open::Condition | Open::Pattern), _) | (_, Expected::Argument) => {}
            (_, Expected::FunctionName) => self.expected = Expected::Command,
            (_, Expected::LoopVariable) => self.expected = Expected::In,
            _ if is_one_of("if then else elif while until do { ! time") => self.expected = Expected::Command,
            _ if is_one_of("for select") => self.expected = Expected::LoopVariable,
            _ if is_one_of("function") => self.expected = Expected::FunctionName,
            _ if is_one_of("case") => self.open.push(Open::CaseWord),
            _ if is_one_of("[[") => self.open.push(Open::Condition),
            _ => {}
        }
    }

    fn replace_innermost(&mut self, open: Open) {
        self.open.pop();
        self.open.push(open);
    }
}

fn is_part_of_word(open: Open) -> bool {
    matches!(
        open,
        Open::Escapes(_) | Open::SingleQuotes | Open::DoubleQuotes | Open::Arithmetic | Open::Substitution
    )
}

fn ends_word(byte: u8) -> bool {
    position(b" \t;&|()<>", byte).is_some()
}
