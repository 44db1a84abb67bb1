//! Where vi's commands take the cursor, within the line and through the history.

use super::keys::Action;
use super::line::{Line, Motion};
use super::session::Session;
use super::{Context, assign};
use crate::pattern::Rules;
use crate::text::is_space;

/// The bit by which a letter's cases differ. A capital goes the other way, or by words between blanks.
pub const LOWER_CASE: u8 = 0x20;

/// A word is a run of one class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Blank,
    Name,
    Other,
    OutsideLine,
}

/// Whether an operator takes the character at which a motion ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Before,
    Through,
}

impl Line {
    /// The class of the byte after the cursor, or before it for `b` and `B`.
    #[inline(never)]
    fn class(&self, key: u8) -> Class {
        match self.text.get(self.cursor.wrapping_sub(usize::from(key | LOWER_CASE == b'b'))) {
            None => Class::OutsideLine,
            Some(&byte) if is_space(byte) => Class::Blank,
            Some(&byte)
                if key & LOWER_CASE == 0 || byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 0x80..) =>
            {
                Class::Name
            }
            Some(_) => Class::Other,
        }
    }

    #[inline(never)]
    fn pass(&mut self, class: Class, key: u8) {
        while class != Class::OutsideLine && self.class(key) == class {
            self.cursor = if key | LOWER_CASE == b'b' { self.cursor - 1 } else { self.cursor + 1 };
        }
    }

    pub fn pass_blanks(&mut self) {
        self.pass(Class::Blank, b'w');
    }

    pub fn pass_big_word(&mut self) {
        self.pass(Class::Name, b'W');
    }

    /// One step of a motion that takes a count. `e` ends after its word.
    fn step(&mut self, key: u8) {
        match key {
            b'h' => self.go(Motion::Left),
            b'l' | b' ' | b'|' => self.go(Motion::Right),
            b'w' | b'W' => {
                self.pass(self.class(key), key);
                self.pass_blanks();
            }
            _ => {
                self.pass(Class::Blank, key);
                self.pass(self.class(key), key);
            }
        }
    }

    /// Goes to the next `character`, or the previous for a capital `key`.
    fn find(&mut self, character: &[u8], key: u8) -> Option<()> {
        loop {
            self.cursor = if key & LOWER_CASE == 0 { self.cursor.checked_sub(1)? } else { self.cursor + 1 };
            if self.text.get(self.cursor..)?.starts_with(character) {
                return Some(());
            }
        }
    }
}

impl<C: Context> Session<'_, C> {
    /// Moves the cursor. After a failure it may be anywhere, even outside the line.
    #[inline(never)]
    pub(super) fn travel(&mut self, mut key: u8, is_changing: bool) -> Option<Reach> {
        let (line, mut count) = (&mut self.line, self.vi.times());
        match key {
            b'0' | b'^' | b'|' => {
                line.cursor = 0;
                if key == b'^' {
                    line.pass_blanks();
                }
                count = if key == b'|' { count - 1 } else { 0 };
            }
            b'$' => (line.cursor, count) = (line.text.len(), 0),
            b'f' | b'F' | b't' | b'T' | b';' | b',' => return self.find_character(key),
            // `cw` leaves the blanks after the word.
            b'w' | b'W' if is_changing && line.class(key) != Class::Blank => key -= b'w' - b'e',
            b'e' | b'E' => line.go(Motion::Right),
            b'h' | b'l' | b' ' | b'w' | b'W' | b'b' | b'B' => {}
            _ => return None,
        }
        for _ in 0..count.min(line.text.len()) {
            line.step(key);
        }
        if key | LOWER_CASE != b'e' {
            return Some(Reach::Before);
        }
        line.go(Motion::Left);
        Some(Reach::Through)
    }

    fn find_character(&mut self, mut key: u8) -> Option<Reach> {
        if !matches!(key, b';' | b',') {
            let character = self.read_character()?;
            let repeats = &mut self.context.editor().repeats;
            (repeats.character, repeats.find_key) = (character, key);
        }
        let repeats = &self.context.editor().repeats;
        repeats.character.first()?;
        key = repeats.find_key ^ if key == b',' { LOWER_CASE } else { 0 };
        for _ in 0..self.vi.times() {
            self.line.find(&repeats.character, key)?;
        }
        match key {
            b't' => self.line.go(Motion::Left),
            b'T' => self.line.go(Motion::Right),
            _ => {}
        }
        Some(if key & LOWER_CASE == 0 { Reach::Before } else { Reach::Through })
    }

    /// Goes to the history entry that one of `k - j + G / ? n N` leads to.
    #[inline(never)]
    pub(super) fn travel_in_history(&mut self, key: u8) -> Option<()> {
        let history = &self.context.editor().history;
        let age = match key {
            b'k' | b'-' => self.age + self.vi.times(),
            b'j' | b'+' => self.age.checked_sub(1)?.saturating_sub(self.vi.times() - 1),
            b'G' if self.vi.count == 0 => history.oldest(),
            b'G' => Some(history.convert(self.vi.count)).filter(|&age| age > 0)?,
            _ => self.search_for_pattern(key)?,
        };
        self.recall(age)?;
        self.line.cursor = 0;
        assign(&mut self.vi.undone, &self.line.text);
        Some(())
    }

    fn search_for_pattern(&mut self, key: u8) -> Option<usize> {
        if key | LOWER_CASE != b'n' {
            self.read_pattern(key)?;
        }
        let rules = Rules { encoding: self.context.encoding(), extended: false, fold_case: false };
        let (editor, mut age) = (self.context.editor(), self.age);
        let step = if (editor.repeats.search_key == b'/') != (key == b'N') { 1 } else { -1 };
        loop {
            age = age.wrapping_add_signed(step);
            (age.wrapping_sub(1) < editor.history.oldest()).then_some(())?;
            if rules.matches(&editor.repeats.pattern, editor.history.entry(age)) == Ok(true) {
                return Some(age);
            }
        }
    }

    /// Edits a pattern in the place of the line. An empty one stands for the last.
    #[inline(never)]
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
        is_entered.then_some(())?;
        let repeats = &mut self.context.editor().repeats;
        repeats.search_key = key;
        if let [first, rest @ ..] = &typed.text[..] {
            assign(&mut repeats.pattern, &[b'*', *first][..if *first == b'^' { 0 } else { 2 }]);
            repeats.pattern.append(rest);
            repeats.pattern.push(b'*');
        }
        Some(())
    }
}
