//! The command around the cursor, taken apart as bash does for the functions of `complete`.

use super::line::Line;
use super::word::Quoting;
use crate::memory::vector::Vector;
use crate::text::names::name_length;
use crate::text::{is_space, position};

/// What the cursor is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    EmptyLine,
    Name,
    Argument,
    /// One before the command's name.
    Assignment,
}

pub struct Site<'l> {
    pub role: Role,
    /// From the command's name to its end: `COMP_LINE`.
    pub command: &'l [u8],
    /// The part of that before the cursor.
    pub typed: &'l [u8],
    pub name: &'l [u8],
    /// `COMP_WORDS`
    pub words: Vector<&'l [u8]>,
    /// `COMP_CWORD`
    pub current: usize,
    /// What a match replaces: the text from the last break or open quote to the cursor.
    pub word: &'l [u8],
    pub quoting: Quoting,
}

/// The length of the escape, quoted string, substitution or plain byte at the start. `None` if it is not closed.
fn unit_length(text: &[u8]) -> Option<usize> {
    let (opener, closer, mut length) = match *text {
        [b'\\', _, ..] => return Some(2),
        [quote @ (b'\'' | b'"' | b'`'), ..] => (quote, quote, 1),
        [b'$', b'(', ..] => (b'(', b')', 2),
        [b'$', b'{', ..] => (b'{', b'}', 2),
        _ => return Some(1),
    };
    let mut depth = 1;
    while depth > 0 {
        match *text.get(length)? {
            b'\\' if closer != b'\'' => length += 1,
            byte if byte == closer => depth -= 1,
            byte if byte == opener => depth += 1,
            _ => {}
        }
        length += 1;
    }
    Some(length)
}

/// The offset of the first of `stops` from `start` on that is outside quotes and substitutions, or else the end.
fn find_unquoted(text: &[u8], mut start: usize, stops: &[u8]) -> usize {
    while let Some(rest @ [first, ..]) = text.get(start..) {
        if !matches!(first, b'\'' | b'"') && position(stops, *first).is_some() {
            break;
        }
        start += unit_length(rest).unwrap_or(rest.len());
    }
    start
}

fn skip_spaces(text: &[u8], mut start: usize) -> usize {
    while text.get(start).is_some_and(|&byte| is_space(byte)) {
        start += 1;
    }
    start
}

/// Whether a command starts after `before`, whose last byte is unquoted.
fn precedes_command(before: &[u8]) -> bool {
    match before {
        [.., b'<' | b'>', b'&' | b'|'] => false,
        [.., b';' | b'&' | b'|' | b'(' | b'`' | b'\n'] | [.., b'{', b' '] => true,
        _ => false,
    }
}

impl<'l> Site<'l> {
    /// `breaks` are the bytes that part words. They include the blanks.
    pub fn new(line: &'l Line, breaks: &[u8]) -> Self {
        let (text, typed) = (&line.text[..], &line.text[..line.cursor]);
        let (mut start, mut word_start, mut index, mut quoting) = (0, 0, 0, Quoting::None);
        while let Some(rest @ &[byte, ..]) = typed.get(index..) {
            match unit_length(rest) {
                Some(length @ 2..) => index += length - 1,
                None if matches!(byte, b'\'' | b'"') => {
                    quoting = if byte == b'"' { Quoting::Double } else { Quoting::Single };
                    word_start = index + 1;
                    break;
                }
                _ if precedes_command(&typed[..index + 1]) => {
                    start = index + 1;
                    word_start = start;
                }
                // These two say what kind of word follows, so they stay with it.
                _ if position(breaks, byte).is_some() => {
                    word_start = index + usize::from(!matches!(byte, b'@' | b'$'))
                }
                _ => {}
            }
            index += 1;
        }
        let (role, name) = loop {
            start = skip_spaces(typed, start);
            let end = find_unquoted(typed, start, b" \t<>");
            let name = &typed[start..end];
            let is_assignment = matches!(name[name_length(name)..], [b'=', ..] | [b'+', b'=', ..]);
            match (is_assignment, end == typed.len()) {
                (true, false) => start = end,
                (true, true) => break (Role::Assignment, name),
                (false, false) => break (Role::Argument, name),
                (false, true) => break (if text.is_empty() { Role::EmptyLine } else { Role::Name }, name),
            }
        };
        let mut site = Self {
            role,
            command: &text[start..find_unquoted(text, index, b";&|()`\n")],
            typed: &typed[start..],
            name,
            words: Vector::new(),
            current: 0,
            word: &typed[word_start.max(start)..],
            quoting,
        };
        site.split(breaks);
        site
    }

    /// A run of breaks other than blanks is a word too. A cursor that is in no word gets an empty one.
    fn split(&mut self, breaks: &[u8]) {
        let (command, cursor) = (self.command, self.typed.len());
        let (mut end, mut is_placed) = (0, false);
        loop {
            let start = skip_spaces(command, end);
            let is_over = start == command.len();
            if !is_placed && (is_over || cursor + 1 < start) {
                self.current = self.words.len();
                self.words.push(b"");
                is_placed = true;
            }
            if is_over {
                return;
            }
            end = find_unquoted(command, start, breaks);
            if end == start {
                while command.get(end).is_some_and(|&byte| !is_space(byte))
                    && find_unquoted(command, end, breaks) == end
                {
                    end += 1;
                }
            }
            if cursor == start || !is_placed && cursor <= end {
                self.current = self.words.len();
                is_placed = true;
            }
            self.words.push(&command[start..end]);
        }
    }
}
