//! Where vi's commands take the cursor, within the line and through the history.

use crate::edit::keys::Action;
use crate::edit::line::{Class, Line, Motion};
use crate::edit::session::Session;
use crate::edit::{Context, assign};
use crate::pattern::Rules;
use crate::text::take_byte;

/// The bit by which a letter's cases differ.
pub const LOWER_CASE: u8 = 0x20;

const MOTIONS: &[(u8, Motion)] = &[
    (b'h', Motion::Left),
    (b'l', Motion::Right),
    (b' ', Motion::Right),
    (b'|', Motion::Right),
    (b'0', Motion::Start),
    (b'^', Motion::Start),
    (b'$', Motion::End),
    (b'b', Motion::TokenLeft),
    (b'w', Motion::TokenRight),
    (b'e', Motion::TokenRight),
    (b'B', Motion::FieldLeft),
    (b'W', Motion::FieldRight),
    (b'E', Motion::FieldRight),
];

/// Whether an operator takes the character at which a motion ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Before,
    Through,
}

impl Line {
    /// Goes to the next `character`, or the previous for a capital `key`.
    fn find(&mut self, character: &[u8], key: u8) -> Option<()> {
        loop {
            self.cursor =
                if key.is_ascii_uppercase() { self.cursor.checked_sub(1)? } else { self.cursor + 1 };
            if self.text.get(self.cursor..)?.starts_with(character) {
                return Some(());
            }
        }
    }
}

impl<C: Context> Session<'_, C> {
    /// Moves the cursor. After a failure it may be anywhere, even outside the line.
    pub(super) fn travel(&mut self, key: u8, is_changing: bool) -> Option<Reach> {
        let Some(&(_, motion)) = MOTIONS.iter().find(|entry| entry.0 == key) else {
            return match key {
                b'f' | b'F' | b't' | b'T' | b';' | b',' => self.find_character(key),
                _ => None,
            };
        };
        let (line, letter) = (&mut self.line, key.to_ascii_lowercase());
        // `cw` leaves the blanks after the word.
        let is_to_next_word = letter == b'w' && !(is_changing && line.class(motion) != Class::Gap);
        if letter == b'e' {
            line.go(Motion::Right);
        }
        let mut count = self.vi.times();
        if key == b'|' {
            line.cursor = 0;
            count -= 1;
        }
        for _ in 0..count.min(line.text.len()) {
            if is_to_next_word {
                line.pass(line.class(motion), motion);
                line.pass(Class::Gap, motion);
            } else {
                line.go(motion);
            }
        }
        if key == b'^' {
            line.pass(Class::Gap, Motion::FieldRight);
        }
        if letter != b'e' {
            return Some(Reach::Before);
        }
        line.go(Motion::Left);
        Some(Reach::Through)
    }

    fn find_character(&mut self, mut key: u8) -> Option<Reach> {
        if !matches!(key, b';' | b',') {
            let character = self.read_character()?;
            let repeats = &mut self.context.editor(self.process).repeats;
            repeats.character = character;
            repeats.find_key = key;
        }
        let repeats = &self.context.editor(self.process).repeats;
        if repeats.character.is_empty() {
            return None;
        }
        // `,` goes the other way, as the key in the other case does.
        key = repeats.find_key ^ if key == b',' { LOWER_CASE } else { 0 };
        for _ in 0..self.vi.times() {
            self.line.find(&repeats.character, key)?;
        }
        match key {
            b't' => self.line.go(Motion::Left),
            b'T' => self.line.go(Motion::Right),
            _ => {}
        }
        Some(if key.is_ascii_uppercase() { Reach::Before } else { Reach::Through })
    }

    /// Goes to the history entry that one of `k - j + G / ? n N` leads to.
    pub(super) fn travel_in_history(&mut self, key: u8) -> Option<()> {
        let history = &self.context.editor(self.process).history;
        let age = match key {
            b'k' | b'-' => self.age + self.vi.times(),
            b'j' | b'+' => self.age.checked_sub(1)?.saturating_sub(self.vi.times() - 1),
            b'G' if self.vi.count == 0 => history.oldest(),
            b'G' => Some(history.age_of(self.vi.count)).filter(|&age| age > 0)?,
            _ => self.search_for_pattern(key)?,
        };
        self.recall(age)?;
        self.line.cursor = 0;
        assign(&mut self.vi.undone, &self.line.text);
        Some(())
    }

    fn search_for_pattern(&mut self, key: u8) -> Option<usize> {
        if !matches!(key, b'n' | b'N') {
            self.read_pattern(key)?;
        }
        let rules = Rules { encoding: self.context.encoding(), extended: false, fold_case: false };
        let (editor, mut age) = (self.context.editor(self.process), self.age);
        let step = if (editor.repeats.search_key == b'/') != (key == b'N') { 1 } else { -1 };
        loop {
            age = age.wrapping_add_signed(step);
            if age == 0 || age > editor.history.oldest() {
                return None;
            }
            if rules.matches(&editor.repeats.pattern, editor.history.entry(age)) == Ok(true) {
                return Some(age);
            }
        }
    }

    /// Edits a pattern in the place of the line. An empty one stands for the last.
    fn read_pattern(&mut self, key: u8) -> Option<()> {
        let mut typed = core::mem::take(&mut self.line);
        let is_entered = loop {
            match self.next_action_at(&[key]) {
                Action::Enter => break true,
                Action::Escape | Action::Cancel => break false,
                Action::Delete(_) if self.line.text.is_empty() => break false,
                action @ (Action::Key(_)
                | Action::Literal(_)
                | Action::Move(_)
                | Action::Delete(_)
                | Action::Kill(_)) => self.apply(action),
                _ => {}
            }
        };
        core::mem::swap(&mut typed, &mut self.line);
        if !is_entered {
            return None;
        }
        let repeats = &mut self.context.editor(self.process).repeats;
        repeats.search_key = key;
        if !typed.text.is_empty() {
            let mut pattern = &typed.text[..];
            let is_anchored = take_byte(&mut pattern, b'^');
            assign(&mut repeats.pattern, if is_anchored { b"" } else { b"*" });
            repeats.pattern.append(pattern);
            repeats.pattern.push(b'*');
        }
        Some(())
    }
}
