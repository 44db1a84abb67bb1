//! The forms of parameter expansion that edit a value: length, removal, replacement and slices.

use super::Mode;
use super::bash::append_replacement;
use crate::memory::arena::Arena;
use crate::memory::stack;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::{Extent, Rules, TooDeep};
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Level;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::Tree;
use crate::syntax::tree::Word;
use crate::syntax::tree::{Arithmetic, CaseChange, Operation, Scope, Side};
use crate::text::names::Symbol;
use crate::text::number::Digits;
use crate::text::{Encoding, is_utf8, split_once};

/// An operation whose words have been expanded.
pub enum Edit<'a> {
    None,
    Length,
    Remove { side: Side, extent: Extent, pattern: &'a [u8] },
    Replace { scope: Scope, pattern: &'a [u8], replacement: &'a [u8] },
    Slice { offset: i64, length: Option<i64> },
    Case { _bash: Bash, change: CaseChange, is_for_all: bool, pattern: &'a [u8] },
    Transform(Bash, u8),
}

/// The start and end of the match that touches one side of `text`.
fn anchored(
    rules: Rules,
    side: Side,
    extent: Extent,
    pattern: &[u8],
    text: &[u8],
) -> Result<Option<(usize, usize)>, TooDeep> {
    Ok(match side {
        Side::Prefix => rules.prefix(pattern, text, extent)?.map(|end| (0, end)),
        Side::Suffix => rules.suffix(pattern, text, extent)?.map(|start| (start, text.len())),
    })
}

#[inline(never)]
fn replace(
    rules: Rules,
    scope: Scope,
    pattern: &[u8],
    replacement: &[u8],
    is_template: bool,
    mut rest: &[u8],
) -> Result<Bytes, TooDeep> {
    let mut result = Vector::new();
    while let Some((start, end)) = match scope {
        Scope::Anchored(side) => anchored(rules, side, Extent::Longest, pattern, rest)?,
        _ if pattern.is_empty() => None,
        _ => rules.find(pattern, rest)?,
    } {
        result.append(&rest[..start]);
        if BASH && is_template {
            append_replacement(&mut result, replacement, &rest[start..end])
        } else {
            result.append(replacement)
        }
        rest = &rest[end..];
        if start == end {
            let character;
            (character, rest) = rest.split_at(rules.encoding.decode(rest).1);
            result.append(character);
        }
        if scope != Scope::Every || rest.is_empty() {
            break;
        }
    }
    result.append(rest);
    Ok(result)
}

/// The characters from `start` up to `end`, as far as they exist.
fn characters(encoding: Encoding, text: &[u8], start: i64, end: i64) -> &[u8] {
    let count = |characters: i64| usize::try_from(characters.max(0)).unwrap_or(usize::MAX);
    let rest = &text[encoding.offset(text, count(start))..];
    &rest[..encoding.offset(rest, count(end.saturating_sub(start.max(0))))]
}

impl Shell {
    #[inline]
    pub(super) fn prepare<'a>(&mut self, operation: &Operation<'a>, arena: &'a Arena) -> Flow<Edit<'a>> {
        Ok(match operation {
            Operation::None
            | Operation::Test { .. }
            | Operation::Invalid(_)
            | Operation::Unparsed(..)
            | Operation::Names(..) => Edit::None,
            Operation::Transform(bash, letter) => Edit::Transform(*bash, *letter),
            &Operation::Case { bash, change, is_for_all, pattern } => Edit::Case {
                _bash: bash,
                change,
                is_for_all,
                pattern: self.expand(pattern, Mode::Pattern, arena)?,
            },
            Operation::Length => Edit::Length,
            Operation::Remove { side, extent, pattern } => Edit::Remove {
                side: *side,
                extent: *extent,
                pattern: self.expand(pattern, Mode::Pattern, arena)?,
            },
            Operation::Replace { scope, pattern, replacement, in_string } => {
                let mode = if self.is_on(Opt::PATSUB_REPLACEMENT) { Mode::Pattern } else { Mode::Text };
                Edit::Replace {
                    scope: *scope,
                    pattern: self.expand(pattern, Mode::Pattern, arena)?,
                    replacement: match in_string {
                        Some((_, text)) if self.acts_as(Level::REPLACEMENT_KEEPS_QUOTES) => {
                            self.expand_in_string(text, mode, arena)?
                        }
                        _ => self.expand(replacement, mode, arena)?,
                    },
                }
            }
            Operation::Slice { offset, length } => Edit::Slice {
                offset: self.arithmetic(offset)?,
                length: match length {
                    Some(length) => Some(self.arithmetic(length)?),
                    None => None,
                },
            },
        })
    }

    /// Expands a piece of the script as part of a string, in which its own quotes are plain.
    fn expand_in_string<'a>(&mut self, text: &[u8], mode: Mode, arena: &'a Arena) -> Flow<&'a [u8]> {
        let (mut rest, mut template) = (text, Bytes::new());
        while let Some(&byte) = rest.split_off_first() {
            match if byte == b'\\' { rest.split_off_first() } else { None } {
                Some(b'"') => template.push(b'"'),
                Some(&escaped) => template.append(&[byte, escaped]),
                None => template.push(byte),
            }
        }
        let (tree, scratch, mut word) = (Tree::new(), Arena::new(), &Word::EMPTY);
        if !self.parse_data(&template, &tree, &mut |parser| parser.template().map(|parsed| word = parsed)) {
            return Err(self.fail(text, "bad substitution"));
        }
        self.expand(word, mode, &scratch).map(|expanded| arena.bytes(expanded))
    }

    pub(super) fn edit<'v>(
        &self,
        edit: &Edit,
        value: &'v [u8],
        arena: &'v Arena,
    ) -> Result<&'v [u8], &'static str> {
        let rules = self.pattern_rules();
        let edited = match *edit {
            Edit::None => Ok(value),
            Edit::Case { change, is_for_all, pattern, .. } => {
                Ok(arena.bytes(&self.change_case(value, change, is_for_all, pattern)))
            }
            Edit::Transform(_, letter) => Ok(arena.bytes(&self.transform(value, letter))),
            Edit::Length => {
                self.check_text(value)?;
                Ok(arena
                    .bytes(Digits::default().format(self.variables.locale_encoding().count(value) as i64)))
            }
            Edit::Slice { offset, length } => return self.slice(value, offset, length),
            Edit::Remove { side, extent, pattern } => {
                anchored(rules, side, extent, pattern, value).map(|found| match (found, side) {
                    (Some((_, end)), Side::Prefix) => &value[end..],
                    (Some((start, _)), Side::Suffix) => &value[..start],
                    (None, _) => value,
                })
            }
            Edit::Replace { scope, pattern, replacement } => {
                let rules = Rules { fold_case: self.is_on(Opt::NOCASEMATCH), ..rules };
                replace(rules, scope, pattern, replacement, self.is_on(Opt::PATSUB_REPLACEMENT), value)
                    .map(|result| arena.bytes(&result))
            }
        };
        edited.map_err(|TooDeep| stack::TOO_DEEP)
    }

    fn check_text(&self, text: &[u8]) -> Result<(), &'static str> {
        if self.is_on(Opt::STRICT_WORD_EVAL) && !is_utf8(text) { Err("invalid UTF-8") } else { Ok(()) }
    }

    fn slice<'v>(&self, value: &'v [u8], offset: i64, length: Option<i64>) -> Result<&'v [u8], &'static str> {
        self.check_text(value)?;
        let from_end = |back: i64| back + self.variables.encoding().count(value) as i64;
        let start = if offset < 0 { from_end(offset) } else { offset };
        let end =
            length.map_or(
                i64::MAX,
                |length| if length < 0 { from_end(length) } else { start.saturating_add(length) },
            );
        if self.is_on(Opt::STRICT_WORD_EVAL) && (start < 0 || end < start || start > from_end(0))
            || self.follows(Rule::BackwardSliceIsError) && end < start && (0..=from_end(0)).contains(&start)
        {
            return Err("the slice is out of range");
        }
        Ok(if start < 0 { b"" } else { characters(self.variables.encoding(), value, start, end) })
    }

    /// zsh's `${v[a,b]}` and `${v[a]}`.
    #[inline(never)]
    pub(super) fn character_range<'a>(
        &mut self,
        symbol: Symbol,
        range: &Arithmetic<'a>,
        arena: &'a Arena,
    ) -> Flow<&'a [u8]> {
        let (first, last) = split_once(self.expand(range.text, Mode::Text, arena)?, b',');
        let first = self.evaluate(first)?;
        let last = last.map_or(Ok(first), |last| self.evaluate(last))?;
        let value = self.variables.value(symbol).unwrap_or_default();
        let place = |index: i64| {
            index
                + if index < 0 { self.variables.encoding().count(value) as i64 } else { -self.first_index() }
        };
        Ok(arena.bytes(characters(
            self.variables.encoding(),
            value,
            place(first),
            place(last).saturating_add(1),
        )))
    }

    /// Where the zsh dialect starts counting.
    pub fn first_index(&self) -> i64 {
        if self.is_on(Opt::KSH_ARRAYS) { 0 } else { 1 }
    }
}
