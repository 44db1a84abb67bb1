//! Parameters that stand for a list: `$@`, `$*` and the elements, indices or names of arrays.

use super::Fields;
use super::operation::Edit;
use super::output::{Mode, Origin, Output};
use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::Extent;
use crate::profile::{Arrays, Bash};
use crate::rules::Rule;
use crate::shell::state::variables::{Separator, Value};
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Joining, Scope, Side};
use crate::text::names::Symbol;
use crate::text::number::Digits;
use crate::text::pieces;

#[derive(Clone, Copy)]
pub enum Source {
    Arguments,
    Elements(Arrays, Symbol),
    Indices(Arrays, Symbol),
    /// The names that start with this one.
    Names(Bash, Symbol),
}

impl Shell {
    pub(super) fn count(&self, source: Source) -> usize {
        match source {
            Source::Arguments => self.variables.arguments().all().len(),
            Source::Elements(_, symbol) | Source::Indices(_, symbol) => self.variables.get(symbol).count(),
            Source::Names(..) => self.items(source, 0, usize::MAX, &Arena::new()).len(),
        }
    }

    /// Up to `most` items from index `first` on. Among the arguments, -1 is `$0`.
    pub(super) fn items<'a>(&self, source: Source, first: i64, most: usize, arena: &'a Arena) -> Fields<'a> {
        let mut items = Vector::new();
        let mut add = |index: i64, item: &[u8]| {
            let mut digits = Digits::default();
            let has_room = items.len() < most;
            if has_room {
                items.push(arena.bytes(if matches!(source, Source::Indices(..)) {
                    digits.format(index)
                } else {
                    item
                }));
            }
            has_room
        };
        match source {
            Source::Names(_, prefix) => {
                for name in &self.names_starting_with(self.variables.names().text(prefix)) {
                    add(0, name);
                }
            }
            Source::Indices(_, symbol) if self.variables.is_table(symbol) => {
                self.variables.get(symbol).for_each_pair(&mut |key, _| items.push(arena.bytes(key)))
            }
            Source::Elements(_, symbol) | Source::Indices(_, symbol) => {
                self.variables.get(symbol).for_each(first, &mut add)
            }
            Source::Arguments => {
                let mut number = u32::try_from(first.saturating_add(1)).unwrap_or(u32::MAX);
                while self.positional(number).is_some_and(|argument| add(0, argument)) {
                    number += 1;
                }
            }
        }
        items
    }

    #[inline(never)]
    pub(super) fn expand_list<'a>(
        &mut self,
        source: Source,
        joining: Joining,
        edit: &Edit<'a>,
        origin: Origin,
        output: &mut Output<'a, '_>,
    ) -> Flow {
        let is_joined = output.mode != Mode::Fields || joining == Joining::Joined && origin == Origin::Quoted;
        let is_one_text = self.follows(Rule::ArgumentsAreOneText)
            && matches!(source, Source::Arguments)
            && !matches!(edit, Edit::None);
        let items = if is_one_text {
            self.arguments_edited_as_one(edit, is_joined, output.arena)?
        } else {
            self.edited_items(source, edit, output.arena)?
        };
        if is_joined {
            output.push(self, b"", origin);
        }
        for (index, item) in items.iter().enumerate() {
            match (index, is_joined, joining) {
                (0, ..) => {}
                (_, false, _) if origin == Origin::Quoted || !self.splits_as_joined() => {
                    output.end_field(self)
                }
                (_, true, Joining::Separate)
                    if !matches!(source, Source::Arguments) || self.follows(Rule::AtJoinsWithBlank) =>
                {
                    output.push(self, b" ", origin)
                }
                _ => output.push(self, self.variables.joiner(), origin),
            }
            output.push(self, item, origin);
        }
        Ok(())
    }

    /// A length or a slice is that of the list. Any other edit applies to each item.
    fn edited_items<'a>(&mut self, source: Source, edit: &Edit, arena: &'a Arena) -> Flow<Fields<'a>> {
        // As in bash, `${v[@]:1}` of a scalar is a substring. Beyond its end there is no item.
        let is_substring = if let (Source::Elements(_, symbol), Edit::Slice { offset, .. }) = (source, edit)
            && let Value::Scalar(text) = self.variables.get(symbol).value()
        {
            offset.unsigned_abs() <= self.variables.encoding().count(text) as u64
        } else {
            false
        };
        match *edit {
            Edit::Length => Ok(lone_number(self.count(source), arena)),
            Edit::Slice { length: Some(..0), .. } if !is_substring => {
                Err(self.fail_with("a list's slice has a negative length"))
            }
            Edit::Slice { offset, length } if !is_substring => {
                let (lowest, end) = match source {
                    Source::Names(..) => (0, 0),
                    Source::Arguments => (-1, self.count(source) as i64),
                    Source::Elements(_, symbol) | Source::Indices(_, symbol) => {
                        (0, self.variables.get(symbol).end())
                    }
                };
                let first = if offset < 0 { end + offset } else { offset + lowest };
                let most = length.and_then(|length| length.try_into().ok()).unwrap_or(usize::MAX);
                Ok(self.items(source, first, if first < lowest { 0 } else { most }, arena))
            }
            _ => {
                let mut items = self.items(source, 0, usize::MAX, arena);
                for item in &mut items {
                    *item = self.edit_item(edit, item, arena)?;
                }
                Ok(items)
            }
        }
    }

    /// ash edits one text, with a NUL between fields. Its patterns stop at each NUL, so most change one field only.
    /// A match that reaches the end of its field takes the later ones with it.
    fn arguments_edited_as_one<'a>(
        &mut self,
        edit: &Edit,
        is_joined: bool,
        arena: &'a Arena,
    ) -> Flow<Fields<'a>> {
        let mut items = self.items(Source::Arguments, 0, usize::MAX, arena);
        if is_joined || items.is_empty() || matches!(edit, Edit::Length | Edit::Slice { .. }) {
            let gap = if is_joined || matches!(edit, Edit::Length) { self.variables.joiner() } else { b"\0" };
            let mut text = Bytes::new();
            for item in &items {
                text.append(item);
                text.append(gap);
            }
            let text = &text[..text.len().saturating_sub(gap.len())];
            if matches!(edit, Edit::Length) {
                return Ok(lone_number(text.len(), arena));
            }
            items.clear();
            for field in pieces(self.edit_item(edit, text, arena)?, 0) {
                items.push(arena.bytes(field));
            }
            return Ok(items);
        }
        let starts_at_end = matches!(edit, Edit::Remove { side: Side::Suffix, extent: Extent::Shortest, .. });
        for step in 0..items.len() {
            let index = if starts_at_end { items.len() - 1 - step } else { step };
            let before = items[index];
            items[index] = self.edit_item(edit, before, arena)?;
            let is_changed = items[index] != before;
            let is_last_kept = match *edit {
                Edit::Replace { scope: Scope::Every, .. } => false,
                Edit::Remove { side: Side::Prefix, extent, .. } => {
                    if extent == Extent::Shortest || !is_changed || !items[0].is_empty() {
                        break;
                    }
                    true
                }
                _ => is_changed,
            };
            if is_last_kept {
                items.truncate(index + 1);
                break;
            }
        }
        Ok(items)
    }

    fn edit_item<'v>(&mut self, edit: &Edit, item: &'v [u8], arena: &'v Arena) -> Flow<&'v [u8]> {
        self.edit(edit, item, arena).map_err(|cause| self.fail(item, cause))
    }

    /// Whether the gaps of an unquoted list count as the first character of `IFS`. As in the peers, white space does.
    #[inline(always)]
    fn splits_as_joined(&self) -> bool {
        let joiner = self.variables.joiner();
        self.follows(Rule::ListsSplitAsJoined) && !joiner.is_empty()
            || self.variables.classify(joiner).1 == Some(Separator::Blank)
    }
}

fn lone_number(number: usize, arena: &Arena) -> Fields<'_> {
    let mut fields = Vector::new();
    fields.push(arena.bytes(Digits::default().format(number as i64)));
    fields
}
