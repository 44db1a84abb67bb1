//! What vi's commands do to the text.

use super::motion::{LOWER_CASE, Reach};
use super::{MOST, Mode, Operator};
use crate::edit::Context;
use crate::edit::complete::{Purpose, complete};
use crate::edit::input::NO_KEY;
use crate::edit::line::{Class, Motion};
use crate::edit::session::Session;
use crate::memory::vector::Bytes;

impl<C: Context> Session<'_, C> {
    /// Where a motion leads, or how far an operator reaches with it.
    pub(super) fn target(&mut self, motion: u8, operator: Option<Operator>) -> Option<usize> {
        let start = self.line.cursor;
        let reach = self.travel(motion, operator == Some(Operator::Change));
        if reach == Some(Reach::Through) && operator.is_some() {
            self.line.go(Motion::Right);
        }
        let target = core::mem::replace(&mut self.line.cursor, start);
        reach.map(|_| target)
    }

    /// A doubled operator takes the whole line.
    pub(super) fn operate(&mut self, operator: Operator, mut motion: u8) -> Option<()> {
        if motion == NO_KEY {
            motion = self.read_key();
            motion = self.read_count(motion);
        }
        let cursor = self.line.cursor;
        let target = if motion == operator as u8 {
            self.line.go(Motion::End);
            0
        } else {
            self.target(motion, Some(operator))?
        };
        let text = self.line.cut_to(target);
        match operator {
            Operator::Yank => {
                self.line.insert(&text);
                self.line.cursor = cursor;
            }
            Operator::Change => self.vi.mode = Mode::Insert,
            Operator::Delete if text.is_empty() => return None,
            Operator::Delete => {}
        }
        if !text.is_empty() {
            self.context.editor(self.process).killed = text;
        }
        Some(())
    }

    /// `r` ends on the last character that it changed, and `~` after it.
    pub(super) fn overwrite(&mut self, key: u8) -> Option<()> {
        let replacement = if key == b'r' { self.read_character()? } else { Bytes::new() };
        if self.line.text.is_empty() {
            return None;
        }
        for _ in 0..self.vi.times() {
            let mut old = self.line.cut(Motion::Right);
            let Some(first) = old.first_mut() else { break };
            if first.is_ascii_alphabetic() {
                *first ^= LOWER_CASE;
            }
            self.line.insert(if key == b'r' { &replacement } else { &old });
        }
        if key == b'r' {
            self.line.go(Motion::Left);
        }
        Some(())
    }

    pub(super) fn put(&mut self, key: u8) -> Option<()> {
        let (killed, times) = (&self.context.editor(self.process).killed, self.vi.times());
        let length = killed.len().checked_mul(times)?;
        if length == 0 || length > MOST {
            return None;
        }
        if key == b'p' {
            self.line.go(Motion::Right);
        }
        for _ in 0..times {
            self.line.insert(killed);
        }
        self.line.go(Motion::Left);
        Some(())
    }

    /// `u` undoes the last change, and `U` all of them. `u` undoes either.
    pub(super) fn undo(&mut self, key: u8) {
        let (cursor, undone) = (self.line.cursor, Bytes::of(&self.line.text));
        self.line.set(if key == b'u' {
            &self.vi.undone
        } else {
            self.context.editor(self.process).history.entry(self.age)
        });
        self.line.cursor = self.line.before(self.line.cursor.min(cursor + 1));
        self.vi.undone = undone;
    }

    pub(super) fn expand(&mut self, purpose: Purpose) -> Option<()> {
        let cursor = self.line.cursor;
        self.line.pass(Class::Name, Motion::FieldRight);
        let paths = complete(self.process, self.context, &mut self.line, purpose);
        if paths.is_empty() {
            self.line.cursor = cursor;
            return None;
        }
        if purpose == Purpose::List {
            self.line.cursor = cursor;
            self.list(&paths, false);
        } else {
            self.vi.mode = Mode::Insert;
        }
        Some(())
    }
}
