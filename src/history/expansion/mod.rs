//! History expansion: the `!!` and `^old^new` of a typed line.
//!
//! ```text
//! reference := ! event [ words ] { : modifier }
//! event     := ! | # | number | -number | ?text? | text | nothing
//! ```

mod modifier;
mod quoting;
#[cfg(test)]
mod tests;
mod words;

use super::{CommandLine, History, find};
use crate::memory::vector::Bytes;
use crate::text::number::take_digits;
use crate::text::{ByteSet, position, take_byte};
use quoting::{Place, Quoting};

/// The most text that the references of one line may give, counting each step. `!#` doubles the line.
pub const MOST_BYTES: usize = 1 << 20;

/// Each may search all the history.
const MOST_REFERENCES: usize = 1024;

/// What ends the text of `!text`.
const AFTER_TEXT: ByteSet = ByteSet::of(b" \t\n:^$*%-;&()|<>");

/// The earlier commands.
pub trait Events {
    /// At 1, the last before the present one.
    fn back(&self, count: usize) -> Option<&[u8]>;

    fn numbered(&self, number: usize) -> Option<&[u8]>;
}

#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    /// The value of `histchars`: what starts a reference, a quick substitution and a comment.
    pub characters: &'a [u8],
    /// `!(` starts a pattern.
    pub has_patterns: bool,
    /// Double quotes protect too, as in POSIX mode.
    pub spares_strings: bool,
}

impl Syntax<'_> {
    pub const USUAL_CHARACTERS: &'static [u8] = b"!^#";

    fn starts_reference(&self, place: Place, before: &[u8], rest: &[u8]) -> bool {
        let [first, after @ ..] = rest else { return false };
        self.characters.first() == Some(first)
            && !(place == Place::Protected || place == Place::String && self.spares_strings)
            && match (before, after) {
                (_, [] | [b' ' | b'\t' | b'\n' | b'\r' | b'=', ..]) | ([.., b'$' | b'\\'], _) => false,
                (_, [b'"', ..]) => place != Place::String,
                (_, [b'(', ..]) if self.has_patterns => false,
                ([.., b'$', b'{'], _) => position(after, b'}').is_none(),
                ([.., b'['], _) => position(after, b']').is_none(),
                _ => true,
            }
    }

    /// Whether the line has a reference, unless quotes protect that.
    pub fn may_refer(&self, line: &[u8]) -> bool {
        (0..line.len()).any(|offset| self.starts_reference(Place::Bare, &line[..offset], &line[offset..]))
    }

    fn starts_comment(&self, place: Place, before: &[u8], rest: &[u8]) -> bool {
        place == Place::Bare
            && self.characters.get(2) == rest.first()
            && before.last().is_none_or(|&last| words::DELIMITERS.contains(last))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(test, derive(Debug))]
pub enum Outcome {
    Unchanged,
    Changed,
    /// By `:p`, the line is to be shown and remembered, but not run.
    OnlyShown,
}

pub struct Fault {
    /// The part of the line that is at fault.
    pub subject: Bytes,
    pub cause: &'static str,
}

impl Fault {
    /// The subject is what has been read of `start` when `rest` is left.
    fn new(start: &[u8], rest: &[u8], cause: &'static str) -> Self {
        Self { subject: Bytes::of(&start[..start.len() - rest.len()]), cause }
    }
}

impl Events for History {
    fn back(&self, count: usize) -> Option<&[u8]> {
        let age = self.previous() - 1 + count;
        (count > 0 && age <= self.oldest()).then(|| self.entry(age))
    }

    fn numbered(&self, number: usize) -> Option<&[u8]> {
        self.back((self.age_of(number) + 1).checked_sub(self.previous())?)
    }
}

impl History {
    /// Appends `line`, with its references replaced, to the empty `out`. A here-document has none.
    pub fn expand(
        &mut self,
        line: &[u8],
        place: CommandLine,
        syntax: Syntax,
        out: &mut Bytes,
    ) -> Result<Outcome, Fault> {
        if place == CommandLine::First {
            self.end_command();
            self.ledger().expander.begin_command();
        } else if self.ledger().joiner.is_in_document() {
            out.append(line);
            return Ok(Outcome::Unchanged);
        }
        let mut expander = core::mem::take(&mut self.ledger().expander);
        let outcome = expander.expand(line, self, syntax, out);
        self.ledger().expander = expander;
        outcome
    }
}

/// What lasts from one line to the next.
#[derive(Default)]
pub struct Expander {
    /// The text of the last `!?text?`, and the word that it was found in.
    searched: Bytes,
    found_word: Bytes,
    /// Those of the last `:s/old/new/`.
    old: Bytes,
    new: Bytes,
    /// What the earlier lines of the command have left open.
    quoting: Quoting,
    /// How much of `MOST_BYTES` the present line has used.
    spent: usize,
}

impl Expander {
    pub fn begin_command(&mut self) {
        self.quoting = Quoting::default();
    }

    /// Appends `line`, with its references replaced, to the empty `out`.
    pub fn expand(
        &mut self,
        line: &[u8],
        events: &dyn Events,
        syntax: Syntax,
        out: &mut Bytes,
    ) -> Result<Outcome, Fault> {
        let mut whole = Bytes::new();
        if let [start, quick, ..] = *syntax.characters
            && line.first() == Some(&quick)
            && syntax.starts_reference(self.quoting.place(), b"", &[start, start])
        {
            whole.append(&[start, start, b':', b's']);
        }
        whole.append(line);
        self.spent = 0;
        let (mut rest, mut outcome) = (&whole[..], Outcome::Unchanged);
        while !rest.is_empty() {
            let (place, before) = (self.quoting.place(), &whole[..whole.len() - rest.len()]);
            if syntax.starts_reference(place, before, rest) {
                let start = rest;
                let event = self.event(&mut rest, events, out)?;
                self.spend(event.len().max(MOST_BYTES / MOST_REFERENCES))
                    .map_err(|cause| Fault::new(start, rest, cause))?;
                let mut text = words::select(&event, &mut rest, &self.found_word)?;
                outcome = outcome.max(self.modify(&mut text, &mut rest)?);
                out.append(&text);
            } else {
                let length = if syntax.starts_comment(place, before, rest) {
                    position(rest, b'\n').unwrap_or(rest.len()).max(1)
                } else {
                    self.quoting.pass(rest)
                };
                out.append(&rest[..length]);
                rest = &rest[length..];
            }
        }
        Ok(outcome)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), &'static str> {
        self.spent += bytes;
        if self.spent > MOST_BYTES { Err("history expansion is too long") } else { Ok(()) }
    }

    /// Takes the start of a reference, and gives the command that it names.
    fn event(&mut self, rest: &mut &[u8], events: &dyn Events, so_far: &[u8]) -> Result<Bytes, Fault> {
        let start = *rest;
        *rest = &start[1..];
        let found = match start[1..] {
            [b':' | b'^' | b'$' | b'*' | b'%', ..] => events.back(1),
            [b'0'..=b'9', ..] => events.numbered(take_count(rest)),
            [b'-', b'0'..=b'9', ..] => {
                *rest = &rest[1..];
                events.back(take_count(rest))
            }
            _ if take_byte(rest, start[0]) => events.back(1),
            _ if take_byte(rest, b'#') => Some(so_far),
            _ if take_byte(rest, b'?') => self.search(rest, events),
            _ => {
                let is_in_string = self.quoting.place() == Place::String;
                let ends = |&byte: &u8| AFTER_TEXT.contains(byte) || is_in_string && byte == b'"';
                let dash = usize::from(rest.starts_with(b"-"));
                let length = rest[dash..].iter().position(ends).map_or(rest.len(), |length| dash + length);
                let wanted = &rest[..length];
                *rest = &rest[length..];
                latest(events, &|event| length > 0 && event.starts_with(wanted))
            }
        };
        found.map(Bytes::of).ok_or_else(|| Fault::new(start, rest, "event not found"))
    }

    /// After `!?`.
    fn search<'e>(&mut self, rest: &mut &[u8], events: &'e dyn Events) -> Option<&'e [u8]> {
        let length = rest.iter().position(|byte| matches!(byte, b'?' | b'\n')).unwrap_or(rest.len());
        if length > 0 {
            self.searched = Bytes::of(&rest[..length]);
        }
        *rest = &rest[length..];
        take_byte(rest, b'?');
        let wanted = &self.searched[..];
        let event = latest(events, &|event| !wanted.is_empty() && find(event, wanted).is_some())?;
        let last_match = (0..event.len()).rfind(|&offset| event[offset..].starts_with(wanted))?;
        self.found_word = Bytes::of(words::word_at(event, last_match));
        Some(event)
    }
}

fn latest<'e>(events: &'e dyn Events, is_wanted: &dyn Fn(&[u8]) -> bool) -> Option<&'e [u8]> {
    (1..).map_while(|count| events.back(count)).find(|event| is_wanted(event))
}

/// One that is too large names nothing.
fn take_count(rest: &mut &[u8]) -> usize {
    take_digits(rest, 10).map_or(0, |count| count.min(i32::MAX as u64) as usize)
}
