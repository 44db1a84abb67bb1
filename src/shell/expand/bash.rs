//! The forms of parameter expansion that come with the `bash` profile.

use super::output::{Mode, Origin, Output};
use super::parameter::{Source, Target};
use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::class::other_case;
use crate::profile::UNSUPPORTED;
use crate::shell::assign::{Reference, Selection};
use crate::shell::quote::{Quotes, quote_as_bash};
use crate::shell::variables::Attributes;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{CaseChange, Joining, Name, Parameter, Subscript};
use crate::text::escape::{Style, decode_all};
use crate::text::names::Symbol;
use crate::text::{QUOTE, push_utf8, split_once};

/// Appends the replacement of `${v/p/r}`, in which an unquoted `&` stands for the match.
pub fn append_replacement(out: &mut Bytes, mut template: &[u8], matched: &[u8]) {
    while let Some(&byte) = template.split_off_first() {
        match (byte, template) {
            (QUOTE, [next, rest @ ..]) | (b'\\', [next @ (b'&' | b'\\'), rest @ ..]) => {
                out.push(*next);
                template = rest;
            }
            (b'&', _) => out.append(matched),
            _ => out.push(byte),
        }
    }
}

impl Shell {
    /// What a parameter stands for whose variable is a name reference.
    pub(super) fn target_behind<'a>(
        &mut self,
        parameter: &Parameter<'a>,
        symbol: Symbol,
        arena: &'a Arena,
    ) -> Flow<Target<'a>> {
        let has_subscript = !matches!(parameter.subscript, Subscript::None);
        if parameter.indirect && !has_subscript {
            return Ok(Target::Variable(symbol, None));
        }
        let reference = self.checked_behind(Reference { symbol, selection: Selection::Variable })?;
        match reference.selection {
            _ if self.is_reference(reference.symbol) || !has_subscript => {
                self.target_of_reference(reference, Joining::Separate)
            }
            Selection::Variable => {
                self.target(&Parameter { name: Name::Variable(reference.symbol), ..*parameter }, arena)
            }
            // An element has no elements of its own.
            _ => Ok(Target::Text(None)),
        }
    }

    /// The items with blanks between them, if there are any.
    pub(super) fn joined<'a>(&self, source: Source, arena: &'a Arena) -> Option<&'a [u8]> {
        let mut text = Bytes::new();
        for item in &self.items(source, 0, usize::MAX, arena) {
            text.append(item);
            text.push(b' ');
        }
        text.pop().map(|_| arena.bytes(&text))
    }

    pub(in crate::shell) fn names_starting_with(&self, prefix: &[u8]) -> Vector<Bytes> {
        self.variables.sorted_names(&|symbol, variable| {
            variable.is_set()
                && !variable.is(Attributes::ONLY_DECLARED)
                && self.variables.names().text(symbol).starts_with(prefix)
        })
    }

    /// An empty pattern matches any character.
    pub(in crate::shell) fn change_case(
        &self,
        value: &[u8],
        change: CaseChange,
        is_for_all: bool,
        pattern: &[u8],
    ) -> Bytes {
        if is_for_all && pattern.is_empty() && change != CaseChange::Toggle && value.iter().all(u8::is_ascii)
        {
            let mut changed = Bytes::of(value);
            if change == CaseChange::Upper {
                changed.make_ascii_uppercase()
            } else {
                changed.make_ascii_lowercase()
            }
            return changed;
        }
        let (mut changed, mut rest) = (Bytes::new(), value);
        while !rest.is_empty() && (is_for_all || changed.is_empty()) {
            let (character, length) = self.variables.encoding().decode(rest);
            let (bytes, other) = (&rest[..length], other_case(character));
            // Where a letter has two cases, the capital comes first.
            let changes = if other < character {
                change != CaseChange::Lower
            } else {
                other > character && change != CaseChange::Upper
            };
            match char::from_u32(other.0) {
                Some(other)
                    if changes
                        && (pattern.is_empty()
                            || self.pattern_rules().matches(pattern, bytes) == Ok(true)) =>
                {
                    push_utf8(&mut changed, other)
                }
                _ => changed.append(bytes),
            }
            rest = &rest[length..];
        }
        changed.append(rest);
        changed
    }

    /// The forms of `${v@letter}` that need only the value.
    pub(super) fn transform(&self, value: &[u8], letter: u8) -> Bytes {
        let mut out = Bytes::new();
        match letter {
            b'Q' => quote_as_bash(&mut out, value, Quotes::Single, self.variables.encoding()),
            b'E' => {
                _ = decode_all(value, Style::BashQuote, &mut out);
                out.truncate(split_once(&out, 0).0.len());
            }
            _ => {
                out = self.change_case(
                    value,
                    if letter == b'L' { CaseChange::Lower } else { CaseChange::Upper },
                    letter != b'u',
                    b"",
                )
            }
        }
        out
    }

    /// The forms of `${v@letter}` that are about the variable.
    pub(super) fn describe_target(
        &mut self,
        target: &Target,
        letter: u8,
        origin: Origin,
        output: &mut Output,
    ) -> Flow {
        let mut text = Bytes::new();
        match (letter, *target) {
            (b'a', Target::Variable(symbol, _) | Target::List(Source::Elements(_, symbol), _)) => {
                self.push_attribute_letters(&mut text, symbol)
            }
            (b'A', Target::Variable(symbol, _) | Target::List(Source::Elements(_, symbol), _)) => {
                self.push_declaration(&mut text, symbol)
            }
            (b'a', _) => {}
            _ => return Err(self.fail(&[b'@', letter], UNSUPPORTED)),
        }
        let count = match *target {
            Target::List(Source::Elements(_, symbol), _) if letter == b'a' => {
                self.variables.get(symbol).count().max(1)
            }
            _ => 1,
        };
        for index in 0..count {
            match (index, output.mode) {
                (0, _) => {}
                (_, Mode::Fields) => output.end_field(self),
                _ => output.push(self, b" ", origin),
            }
            output.push(self, &text, origin);
        }
        Ok(())
    }

    /// `GLOBIGNORE` has no effect, which must not go unnoticed.
    pub(super) fn refuse_ignoring(&mut self) {
        if self.variables.value_of(b"GLOBIGNORE").is_some_and(|patterns| !patterns.is_empty()) {
            self.warn(b"GLOBIGNORE", UNSUPPORTED);
        }
    }
}
