//! Bringing earlier commands, and words of them, into the line.

use super::keys::Action;
use super::line::Motion;
use super::session::Session;
use super::undo::Changes;
use super::word::nth_word;
use super::{Context, assign};
use crate::history::find;
use crate::memory::vector::Bytes;
use crate::text::is_continuation;

fn remove_last_character(text: &mut Bytes) {
    while let Some(byte) = text.pop() {
        if !is_continuation(byte) {
            break;
        }
    }
}

impl<C: Context> Session<'_, C> {
    /// Fails if there is no such entry.
    pub(super) fn recall(&mut self, age: usize) -> Option<()> {
        let history = &self.context.editor(self.process).history;
        if age > history.oldest() {
            return None;
        }
        if self.age == 0 {
            core::mem::swap(&mut self.draft, &mut self.line.text);
            self.draft_changes = core::mem::take(&mut self.line.changes);
        }
        self.age = age;
        self.line.set(if age == 0 { &self.draft } else { history.entry(age) });
        self.line.changes =
            if age == 0 { core::mem::take(&mut self.draft_changes) } else { Changes::default() };
        Some(())
    }

    /// Each repeat puts the word of an older command in the place of the last.
    pub(super) fn insert_last_word(&mut self) {
        if self.repeats == 0 {
            self.mark = self.line.cursor;
        }
        let history = &self.context.editor(self.process).history;
        let command = history.entry(history.oldest().min(self.repeats + 1));
        self.line.replace(self.mark, self.line.cursor, nth_word(command, 0));
    }

    /// Searches the history as the text is typed, and returns the key that ended the search.
    pub(super) fn search(&mut self) -> Action {
        let origin = self.age;
        let (mut wanted, mut prompt) = (Bytes::new(), Bytes::new());
        let mut is_found = true;
        loop {
            assign(&mut prompt, if is_found { b"(search) '" } else { b"(not found) '" });
            prompt.append(&wanted);
            prompt.append(b"': ");
            // The newest entry that is not to be searched.
            let mut age = match self.next_action_at(&prompt) {
                Action::Key(byte) | Action::Literal(byte @ b' '..) => {
                    wanted.push(byte);
                    self.age.saturating_sub(1)
                }
                Action::Delete(Motion::Left) => {
                    remove_last_character(&mut wanted);
                    origin
                }
                Action::Search => self.age,
                Action::CancelSearch => {
                    self.recall(origin);
                    return Action::Nothing;
                }
                other => return other,
            };
            is_found = false;
            while !is_found && age < self.context.editor(self.process).history.oldest() {
                age += 1;
                if let Some(offset) = find(self.context.editor(self.process).history.entry(age), &wanted) {
                    self.recall(age);
                    self.line.cursor = offset;
                    is_found = true;
                }
            }
        }
    }
}
