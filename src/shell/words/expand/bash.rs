//! The forms of parameter expansion that come with the `bash` profile.

use super::list::Source;
use super::parameter::Target;
use crate::arith::Error;
use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::class::other_case;
use crate::shell::state::variables::Attributes;
use crate::shell::words::assign::{Reference, Selection};
use crate::shell::words::declaration::push_attribute_letters;
use crate::shell::words::quote::{Quotes, quote_as_bash};
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{CaseChange, Joining, Name, Operation, Parameter, Part, Subscript, TestKind};
use crate::text::escape::{Style, decode_all};
use crate::text::names::{Symbol, is_name};
use crate::text::number::push_decimal;
use crate::text::{QUOTE, push_utf8, up_to};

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
        let reference = match self.behind(Reference { symbol, selection: Selection::Variable }) {
            Ok(reference) if parameter.indirect && !has_subscript => {
                let is_named = reference.selection == Selection::Variable && reference.symbol != symbol;
                let name = self.variables.names().text(reference.symbol);
                return Ok(if is_named {
                    Target::Text(Some(arena.bytes(name)))
                } else {
                    Target::Variable(symbol, None)
                });
            }
            Ok(reference) => reference,
            Err(error) if self.tolerates_circle(symbol, error) => return Ok(Target::Text(None)),
            Err(error) => return Err(self.fail_variable(symbol, error)),
        };
        match reference.selection {
            _ if self.variables.is_reference(reference.symbol) || !has_subscript => {
                let is_joined = self.variables.value(symbol).is_some_and(|name| name.ends_with(b"[*]"));
                self.target_of_reference(
                    reference,
                    if is_joined { Joining::Joined } else { Joining::Separate },
                )
            }
            Selection::Variable => {
                self.target(&Parameter { name: Name::Variable(reference.symbol), ..*parameter }, arena)
            }
            // An element has no elements of its own.
            _ => Ok(Target::Text(None)),
        }
    }

    /// Whether `error` is a circle of references that counts as unset. If so, this warns of it.
    pub(super) fn tolerates_circle(&mut self, symbol: Symbol, error: Error) -> bool {
        let is_tolerated = error == Error::Circular;
        if is_tolerated {
            let mut text = Bytes::of(b"warning: ");
            text.append(self.variables.names().text(symbol));
            text.append(b": circular name reference");
            self.say(&text);
        }
        is_tolerated
    }

    /// Whether `${!name}` may find no value in `target`. Only a variable that does not exist at all is an error.
    pub(super) fn may_name_nothing(&self, target: &Target) -> bool {
        let (Target::Variable(symbol, _) | Target::List(Source::Elements(_, symbol), _)) = *target else {
            return true;
        };
        let (variable, mut letters) = (self.variables.get(symbol), Bytes::new());
        push_attribute_letters(&self.variables, &mut letters, symbol);
        variable.is_set() || variable.is(Attributes::ONLY_DECLARED) || !letters.is_empty()
    }

    /// Appends a parameter as bash's messages name it.
    pub(super) fn push_parameter(&self, out: &mut Bytes, parameter: &Parameter) {
        let is_bare =
            matches!(parameter.operation, Operation::None | Operation::Test { kind: TestKind::Assign, .. });
        if parameter.indirect {
            out.push(b'!');
        } else if is_bare && !matches!(parameter.name, Name::Variable(_)) {
            out.push(b'$');
        }
        match parameter.name {
            Name::Variable(symbol) => out.append(self.variables.names().text(symbol)),
            Name::Positional(number) => return push_decimal(out, number.into()),
            Name::Special(name) => return out.push(name),
        }
        let Subscript::Index(index) = parameter.subscript else { return };
        out.push(b'[');
        for part in index.text.parts {
            match part {
                Part::Quoted(text) => out.append(text),
                Part::Parameter(_, Parameter { name: Name::Variable(symbol), .. }) => {
                    out.push(b'$');
                    out.append(self.variables.names().text(*symbol));
                }
                _ => out.append(b"..."),
            }
        }
        out.push(b']');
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

    pub fn names_starting_with(&self, prefix: &[u8]) -> Vector<Bytes> {
        self.variables.sorted_names(&|symbol, _| {
            let name = self.variables.names().text(symbol);
            name.starts_with(prefix) && is_name(name) && self.has_value_when_read(symbol)
        })
    }

    /// An empty pattern matches any character.
    pub fn change_case(&self, value: &[u8], change: CaseChange, is_for_all: bool, pattern: &[u8]) -> Bytes {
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
                _ = decode_all(value, Style::BashQuote, self.variables.locale_encoding(), &mut out);
                out.truncate(up_to(&out, 0).len());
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
}
