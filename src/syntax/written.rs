//! Commands as they were written, which bash shows in `declare -f` and `BASH_COMMAND`.

use super::Parser;
use super::input::Mark;
use super::tree::Body;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::rules::Rule;
use core::cell::Cell;
use core::ops::Range;

/// The functions whose texts are not settled yet.
#[derive(Default)]
pub struct Unsettled<'a> {
    /// These take a slice of the text of the outermost function, once that has ended.
    inner: Vector<(Range<usize>, &'a Cell<&'a [u8]>)>,
    /// These wait for the here-documents after their last line.
    waiting: Vector<Waiting<'a>>,
}

struct Waiting<'a> {
    place: Range<usize>,
    cell: &'a Cell<&'a [u8]>,
    documents: Bytes,
}

impl<'a> Parser<'a, '_> {
    /// A function's body, with its text.
    pub(super) fn written_body(&mut self, bash: Bash) -> Body<'a> {
        let (start, documents) = (self.input.position, self.here_documents.len());
        let first_inner = self.unsettled.as_ref().map_or(0, |(_, unsettled)| unsettled.inner.len());
        let is_outermost = self.input.in_function.replace(bash).is_none();
        let command = self.command();
        if is_outermost {
            self.input.in_function = None;
        }
        let place = start..self.input.end_of_last_token();
        let (text, cell) = self.arena.later(&b""[..]);
        // SAFETY: the parser stores every node in the arena of its tree, and this file sets `cell` only to
        // bytes in that arena.
        let body = unsafe { Body::new(command, Some((bash, text)), self.tree) };
        let (_, unsettled) = self.unsettled.get_or_insert_with(|| (bash, Unsettled::default()));
        if self.here_documents.len() > documents {
            unsettled.waiting.push(Waiting { place: place.clone(), cell, documents: Bytes::new() });
        }
        if is_outermost {
            let whole = self.arena.bytes(self.input.slice(place));
            cell.set(whole);
            for (place, cell) in unsettled.inner.iter().skip(first_inner) {
                let within_whole = place.start.wrapping_sub(start)..place.end.wrapping_sub(start);
                cell.set(whole.get(within_whole).unwrap_or_default());
            }
            unsettled.inner.truncate(first_inner);
        } else {
            unsettled.inner.push((place, cell));
        }
        body
    }

    /// Gives the here-document read since `mark` to the functions that hold its operator, which is at `operator`.
    pub(super) fn share_document(&mut self, operator: usize, mark: Mark) {
        let Some((_, unsettled)) = &mut self.unsettled else { return };
        let document = self.input.since(mark);
        let mut copies = 0usize;
        for function in unsettled.waiting.iter_mut().filter(|function| function.place.contains(&operator)) {
            // Beyond the allowance the charge below fails.
            if copies.saturating_mul(document.len()) <= super::EXTRA_WORK + document.len() {
                function.documents.append(document);
            }
            copies += 1;
        }
        let work = unsettled.waiting.len() + copies.saturating_sub(1).saturating_mul(document.len());
        self.charge(work);
    }

    /// Completes the texts of the functions that have been given their here-documents.
    pub(super) fn settle_documents(&mut self) {
        let mut is_first = true;
        while let Some((_, unsettled)) = &mut self.unsettled
            && unsettled.waiting.last().is_some_and(|function| !function.documents.is_empty())
        {
            let Some(Waiting { place, cell, documents }) = unsettled.waiting.pop() else { break };
            // The slice of the outermost function would lack the documents.
            if let Some(index) = unsettled.inner.iter().rposition(|inner| core::ptr::eq(inner.1, cell)) {
                unsettled.inner.remove(index);
            }
            let mut text = Bytes::of(self.text_of(place.clone()));
            text.push(b'\n');
            text.append(&documents);
            text.strip(b'\n');
            cell.set(self.arena.bytes(&text));
            if !is_first {
                self.charge(place.len());
            }
            is_first = false;
        }
    }

    /// The text of the simple command that began at `start`.
    pub(super) fn written_command(&mut self, start: usize) -> Option<(Bash, &'a [u8])> {
        /// Each command around a substitution copies its text again.
        const FREE_NESTING: u16 = 64;
        let bash = self.settings.personality.witness(Rule::TracksCommand)?;
        let place = start..self.input.end_of_last_token();
        if self.opening.depth > FREE_NESTING {
            self.charge(place.len());
        }
        Some((bash, self.arena.bytes(self.text_of(place))))
    }
}
