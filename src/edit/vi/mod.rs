//! vi mode, as POSIX describes it for `sh`. Outside command mode the usual keys work too.

mod change;
mod motion;

use super::complete::Purpose;
use super::input::NO_KEY;
use super::keys::Action;
use super::line::Motion;
use super::session::Session;
use super::word::nth_word;
use super::{Context, Typed, assign};
use crate::memory::vector::Bytes;
use crate::text::is_continuation;

/// Bounds a count, and the text that one can add.
const MOST: usize = 1 << 20;
/// An alias may call itself with `@`.
const MOST_MACROS: u8 = u8::MAX;

/// Any other key is taken for a motion.
#[derive(Clone, Copy)]
enum Command {
    Insert(Option<Motion>),
    Replace,
    /// With its motion, unless that is still to be read.
    Operate(Operator, u8),
    Overwrite,
    Put,
    AppendWord,
    Expand(Purpose),
    Undo,
    Macro,
    Comment,
    Edit,
    Recall,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Operator {
    Change = b'c',
    Delete = b'd',
    Yank = b'y',
}

/// The commands that `u` undoes and `.` repeats.
const CHANGES: &[(u8, Command)] = &[
    (b'i', Command::Insert(None)),
    (b'I', Command::Insert(Some(Motion::Start))),
    (b'a', Command::Insert(Some(Motion::Right))),
    (b'A', Command::Insert(Some(Motion::End))),
    (b'R', Command::Replace),
    (b'c', Command::Operate(Operator::Change, NO_KEY)),
    (b'C', Command::Operate(Operator::Change, b'$')),
    (b's', Command::Operate(Operator::Change, b'l')),
    (b'S', Command::Operate(Operator::Change, b'c')),
    (b'd', Command::Operate(Operator::Delete, NO_KEY)),
    (b'D', Command::Operate(Operator::Delete, b'$')),
    (b'x', Command::Operate(Operator::Delete, b'l')),
    (b'X', Command::Operate(Operator::Delete, b'h')),
    (b'r', Command::Overwrite),
    (b'~', Command::Overwrite),
    (b'p', Command::Put),
    (b'P', Command::Put),
    (b'_', Command::AppendWord),
    (b'\\', Command::Expand(Purpose::ReplaceByShared)),
    (b'*', Command::Expand(Purpose::ReplaceByAll)),
];

const OTHER_COMMANDS: &[(u8, Command)] = &[
    (b'=', Command::Expand(Purpose::List)),
    (b'y', Command::Operate(Operator::Yank, NO_KEY)),
    (b'Y', Command::Operate(Operator::Yank, b'$')),
    (b'u', Command::Undo),
    (b'U', Command::Undo),
    (b'@', Command::Macro),
    (b'#', Command::Comment),
    (b'v', Command::Edit),
    (b'k', Command::Recall),
    (b'-', Command::Recall),
    (b'j', Command::Recall),
    (b'+', Command::Recall),
    (b'G', Command::Recall),
    (b'/', Command::Recall),
    (b'?', Command::Recall),
    (b'n', Command::Recall),
    (b'N', Command::Recall),
];

fn bound_to(key: u8, table: &[(u8, Command)]) -> Option<Command> {
    table.iter().find(|&&(bound, _)| bound == key).map(|&(_, command)| command)
}

/// How many bytes the UTF-8 character has that starts with `first`.
fn character_length(first: u8) -> usize {
    match first {
        ..0xc0 => 1,
        0xc0..0xe0 => 2,
        0xe0..0xf0 => 3,
        0xf0.. => 4,
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Insert,
    Replace,
    Command,
}

/// What lasts for one line.
#[derive(Default)]
pub struct Vi {
    /// Of the present command. 0 if it has none.
    pub count: usize,
    mode: Mode,
    /// Whether the keys being taken belong to a change, which lasts until command mode is back.
    is_changing: bool,
    /// How many have been called in this line.
    macros: u8,
    /// The text before the last change.
    pub undone: Bytes,
}

impl Vi {
    /// Always so without the `vi` option.
    pub fn is_inserting(&self) -> bool {
        self.mode != Mode::Command
    }

    pub fn times(&self) -> usize {
        self.count.max(1)
    }
}

/// What `.`, `;` and `n` repeat, also in a later line.
#[derive(Default)]
pub struct Repeats {
    change: Bytes,
    count: usize,
    pub character: Bytes,
    pub pattern: Bytes,
    pub find_key: u8,
    pub search_key: u8,
}

impl<C: Context> Session<'_, C> {
    pub(super) fn apply_in_vi(&mut self, action: Action) {
        match (self.vi.mode, action) {
            (Mode::Command, Action::Key(key)) => self.command(key),
            (Mode::Command, Action::Delete(Motion::Left)) => self.command(b'h'),
            // Pasted text goes on where it left off.
            (Mode::Command, Action::Literal(_)) => {
                self.vi.mode = Mode::Insert;
                self.apply(action);
            }
            (Mode::Insert | Mode::Replace, Action::Escape) => {
                self.vi.mode = Mode::Command;
                self.line.go(Motion::Left);
            }
            (Mode::Replace, Action::Key(byte)) if !is_continuation(byte) => {
                self.line.delete(Motion::Right);
                self.apply(action);
            }
            _ => self.apply(action),
        }
        self.previous = action;
        if self.vi.mode != Mode::Command {
            return;
        }
        if self.vi.is_changing {
            self.vi.is_changing = false;
            core::mem::swap(
                &mut self.context.editor(self.process).repeats.change,
                &mut self.keyboard.input.taken,
            );
            self.context.editor(self.process).repeats.count = self.vi.count;
        }
        self.vi.count = 0;
        if self.line.cursor == self.line.text.len() {
            self.line.go(Motion::Left);
        }
    }

    fn command(&mut self, key: u8) {
        let before = self.line.text.clone();
        if self.counted_command(key).is_none() {
            self.vi.is_changing = false;
            self.screen.ring();
        }
        if self.vi.is_changing {
            self.vi.undone = before;
        }
    }

    fn counted_command(&mut self, key: u8) -> Option<()> {
        let mut key = self.read_count(key);
        if key == b'.' {
            let repeats = &self.context.editor(self.process).repeats;
            if repeats.change.is_empty() {
                return None;
            }
            self.keyboard.input.supply(&repeats.change);
            if self.vi.count == 0 {
                self.vi.count = repeats.count;
            }
            key = self.read_key();
        }
        assign(&mut self.keyboard.input.taken, &[key]);
        let change = bound_to(key, CHANGES);
        self.vi.is_changing = change.is_some();
        if let Some(command) = change.or_else(|| bound_to(key, OTHER_COMMANDS)) {
            return self.perform(command, key);
        }
        self.line.cursor = self.target(key, None)?;
        Some(())
    }

    fn read_key(&mut self) -> u8 {
        if let Action::Key(byte) | Action::Literal(byte) = self.next_action() { byte } else { NO_KEY }
    }

    fn read_character(&mut self) -> Option<Bytes> {
        let mut character = Bytes::new();
        loop {
            match self.read_key() {
                NO_KEY => return None,
                byte => character.push(byte),
            }
            if character.len() == character_length(character[0]) {
                return Some(character);
            }
        }
    }

    /// Multiplies the count by the number that `key` starts, if any. Returns the key after it.
    fn read_count(&mut self, mut key: u8) -> u8 {
        let (mut number, earlier) = (0, self.vi.times());
        while key.is_ascii_digit() && (number > 0 || key != b'0') {
            number = MOST.min(number * 10 + usize::from(key - b'0') * earlier);
            self.vi.count = number;
            // `.` has a count of its own.
            self.keyboard.input.taken.pop();
            key = self.read_key();
        }
        key
    }

    fn perform(&mut self, command: Command, key: u8) -> Option<()> {
        match command {
            Command::Insert(motion) => {
                if let Some(motion) = motion {
                    self.line.go(motion);
                }
                self.vi.mode = Mode::Insert;
            }
            Command::Replace => self.vi.mode = Mode::Replace,
            Command::Operate(operator, motion) => self.operate(operator, motion)?,
            Command::Overwrite => self.overwrite(key)?,
            Command::Put => self.put(key)?,
            Command::AppendWord => {
                let word = nth_word(self.context.editor(self.process).history.entry(1), self.vi.count);
                if word.is_empty() {
                    return None;
                }
                self.line.go(Motion::Right);
                self.line.insert_byte(b' ');
                self.line.insert(word);
                self.vi.mode = Mode::Insert;
            }
            Command::Expand(purpose) => self.expand(purpose)?,
            Command::Undo => self.undo(key),
            Command::Macro => self.call_macro()?,
            Command::Comment => self.apply(Action::Comment),
            Command::Edit => {
                if self.vi.count > 0 {
                    self.travel_in_history(b'G')?;
                }
                self.finish(Typed::Draft);
            }
            Command::Recall => self.travel_in_history(key)?,
        }
        Some(())
    }

    /// `@x` types the value of the alias `_x`.
    fn call_macro(&mut self) -> Option<()> {
        let name = [b'_', self.read_key()];
        if self.vi.macros == MOST_MACROS {
            self.keyboard.input.ahead.clear();
            return None;
        }
        self.vi.macros += 1;
        self.keyboard.input.supply(self.context.alias(&name)?);
        Some(())
    }
}
