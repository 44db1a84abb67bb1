//! A word in the making: gathering its text into parts.

use super::Parser;
use super::tree::{Part, Quoting, Traits, Word};
use crate::memory::arena::{Builder, List};
use core::ops::Range;

/// Text that is not yet a part is whatever it has in the parser's `pending`, and then a slice of the input.
/// Most parts are that slice alone, and are copied once.
pub struct Draft<'a> {
    parts: Builder<'a, Part<'a>>,
    traits: Traits,
    /// How that text is quoted, if there is any.
    quoting: Option<Quoting>,
    pending_start: usize,
    slice: Range<usize>,
    /// Whether `$@` or its kin has stood in the double quotes that are open.
    pub string_has_list: bool,
}

impl Draft<'_> {
    #[inline(always)]
    pub fn add_traits(&mut self, traits: Traits) {
        self.traits = self.traits.and(traits);
    }

    /// Notes the end of a string in double quotes.
    #[inline(always)]
    pub fn end_string(&mut self) {
        let has_list = core::mem::take(&mut self.string_has_list);
        self.add_traits(if has_list { Traits::STRING_WITH_LIST } else { Traits::STRING_WITHOUT_LIST });
    }

    #[inline(always)]
    pub fn has_parts(&self) -> bool {
        !self.parts.list.is_empty()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        !self.has_parts() && self.quoting.is_none()
    }
}

impl<'a> Parser<'a, '_> {
    #[inline(always)]
    pub(super) fn draft(&self) -> Draft<'a> {
        Draft {
            parts: Builder::new(),
            traits: Traits::NONE,
            quoting: None,
            pending_start: self.pending.len(),
            slice: 0..0,
            string_has_list: false,
        }
    }

    #[inline(always)]
    pub(super) fn finish(&mut self, draft: &mut Draft<'a>) -> Word<'a> {
        self.flush(draft);
        Word { parts: draft.parts.list, traits: draft.traits, spelling: None }
    }

    /// Adds the input from `start` to the present position.
    pub(super) fn add_text(&mut self, draft: &mut Draft<'a>, start: usize, quoting: Quoting) {
        let end = self.input.position;
        if draft.quoting == Some(quoting) {
            if draft.slice.end == start {
                draft.slice.end = end;
                return;
            }
            self.gather(draft);
        } else if draft.quoting.is_some() {
            self.flush(draft);
        }
        draft.quoting = Some(quoting);
        draft.slice = start..end;
    }

    /// Makes the draft end in quoted text, even if that is empty. All of it is then in `pending`.
    #[inline(always)]
    pub(super) fn start_quoted_text(&mut self, draft: &mut Draft<'a>) {
        self.add_text(draft, self.input.position, Quoting::Quoted);
    }

    /// Consumes one byte as text.
    pub(super) fn add_byte(&mut self, draft: &mut Draft<'a>, quoting: Quoting) {
        let start = self.input.position;
        self.take();
        self.add_text(draft, start, quoting);
    }

    pub(super) fn add_part(&mut self, draft: &mut Draft<'a>, part: Part<'a>) {
        if draft.quoting.is_some() {
            self.flush(draft);
        }
        draft.parts.push(self.arena, part);
    }

    /// The unquoted text at the end of the draft.
    pub(super) fn unquoted_text(&mut self, draft: &mut Draft<'a>) -> &[u8] {
        if draft.quoting == Some(Quoting::Unquoted) { self.gather(draft) } else { b"" }
    }

    /// Where in `pending` the draft's next text will go.
    pub(super) fn pending_length(&mut self, draft: &mut Draft<'a>) -> usize {
        self.gather(draft);
        self.pending.len()
    }

    /// Moves the draft's slice to `pending`, and returns all of the text.
    fn gather(&mut self, draft: &mut Draft<'a>) -> &[u8] {
        self.pending.append(self.input.slice(core::mem::take(&mut draft.slice)));
        self.pending.get(draft.pending_start..).unwrap_or_default()
    }

    /// Turns the draft's text into a part.
    fn flush(&mut self, draft: &mut Draft<'a>) {
        let Some(quoting) = draft.quoting.take() else { return };
        let arena = self.arena;
        let text = if self.pending.len() == draft.pending_start {
            arena.bytes(self.input.slice(draft.slice.clone()))
        } else {
            let text = arena.bytes(self.gather(draft));
            self.pending.truncate(draft.pending_start);
            text
        };
        draft
            .parts
            .push(arena, if quoting == Quoting::Quoted { Part::Quoted(text) } else { Part::Literal(text) });
    }

    /// A word of one part, with traits that suit any part.
    pub(super) fn word_of(&self, part: Part<'a>) -> Word<'a> {
        Word { parts: List::of(self.arena, part), traits: Traits::SPLITS.and(Traits::RUNS), spelling: None }
    }
}
