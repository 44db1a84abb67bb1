//! Reading keys, and what each one means.

use super::line::Motion::{self, End, FieldLeft, Left, Right, Start, WordLeft, WordRight};
use super::{Context, Typed};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::signal::{self, Signals};
use crate::sys::terminal::KeyMode;
use crate::sys::{Errno, Fd};

#[derive(Clone, Copy)]
pub enum Action {
    Insert(u8),
    Move(Motion),
    Delete(Motion),
    /// Deletes, and keeps the text for `Yank`.
    Kill(Motion),
    Yank,
    Transpose,
    DeleteOrEnd,
    Older,
    Newer,
    Search,
    CancelSearch,
    Complete,
    ClearScreen,
    Finish(Typed),
    Nothing,
}

pub const ESCAPE: u8 = 0x1b;
const RUBOUT: u8 = 0x7f;

const fn control(letter: u8) -> u8 {
    letter & 0x1f
}

type Bindings = [(u8, Action)];

const CONTROL_KEYS: &Bindings = &[
    (control(b'A'), Action::Move(Start)),
    (control(b'B'), Action::Move(Left)),
    (control(b'C'), Action::Finish(Typed::Interrupted)),
    (control(b'D'), Action::DeleteOrEnd),
    (control(b'E'), Action::Move(End)),
    (control(b'F'), Action::Move(Right)),
    (control(b'G'), Action::CancelSearch),
    (control(b'H'), Action::Delete(Left)),
    (control(b'K'), Action::Kill(End)),
    (control(b'L'), Action::ClearScreen),
    (control(b'N'), Action::Newer),
    (control(b'P'), Action::Older),
    (control(b'R'), Action::Search),
    (control(b'T'), Action::Transpose),
    (control(b'U'), Action::Kill(Start)),
    (control(b'W'), Action::Kill(FieldLeft)),
    (control(b'Y'), Action::Yank),
    (b'\t', Action::Complete),
    (b'\n', Action::Finish(Typed::Line)),
    (b'\r', Action::Finish(Typed::Line)),
    (RUBOUT, Action::Delete(Left)),
];

/// After `ESC`.
const ALT_KEYS: &Bindings = &[
    (b'b', Action::Move(WordLeft)),
    (b'f', Action::Move(WordRight)),
    (b'd', Action::Kill(WordRight)),
    (control(b'H'), Action::Kill(WordLeft)),
    (RUBOUT, Action::Kill(WordLeft)),
];

/// By the letter that ends `ESC [` or `ESC O`, or by the digit of `ESC [ 3 ~`.
const SEQUENCES: &Bindings = &[
    (b'A', Action::Older),
    (b'B', Action::Newer),
    (b'C', Action::Move(Right)),
    (b'D', Action::Move(Left)),
    (b'c', Action::Move(WordRight)),
    (b'd', Action::Move(WordLeft)),
    (b'H', Action::Move(Start)),
    (b'F', Action::Move(End)),
    (b'1', Action::Move(Start)),
    (b'3', Action::Delete(Right)),
    (b'4', Action::Move(End)),
    (b'7', Action::Move(Start)),
    (b'8', Action::Move(End)),
];

fn look_up(bindings: &Bindings, key: u8) -> Action {
    bindings.iter().find(|binding| binding.0 == key).map_or(Action::Nothing, |binding| binding.1)
}

pub struct Keyboard {
    mode: Option<KeyMode>,
    /// The pending signals that the shell has been asked about.
    reported: Signals,
    /// The bytes of the key being read.
    bytes: Bytes,
}

impl Keyboard {
    pub fn open() -> Option<Self> {
        Some(Self { mode: Some(KeyMode::enter()?), reported: Signals::NONE, bytes: Vector::new() })
    }

    /// Whether more input is here, so that drawing can wait.
    pub fn has_more(&self) -> bool {
        /// Long enough for the next byte of a character on a slow line.
        const CHARACTER_MILLISECONDS: i32 = 40;
        let patience = if matches!(self.bytes[..], [0x80..=0xff]) { CHARACTER_MILLISECONDS } else { 0 };
        Fd::STDIN.wait_readable(patience) == Ok(true)
    }

    /// Reads a byte at a time, so that what follows the line is left for the command.
    pub fn next(&mut self, context: &mut dyn Context) -> Action {
        self.bytes.clear();
        loop {
            let result = if signal::pending() == self.reported {
                Fd::STDIN.read(&mut self.bytes, 1)
            } else {
                Err(Errno::INTERRUPTED)
            };
            match result {
                Ok(1) => {
                    if let Some(action) = decode(&self.bytes) {
                        return action;
                    }
                }
                Err(Errno::INTERRUPTED) => {
                    self.mode = None;
                    if context.is_interrupted() {
                        return Action::Finish(Typed::Interrupted);
                    }
                    self.reported = signal::pending();
                    self.mode = KeyMode::enter();
                }
                _ => return Action::Finish(Typed::End),
            }
        }
    }
}

/// The meaning of a key, or nothing if more bytes must follow.
fn decode(bytes: &[u8]) -> Option<Action> {
    let (bindings, key) = match *bytes {
        [.., ESCAPE] => return None,
        [.., ESCAPE, key @ (RUBOUT | 0x08)] => (ALT_KEYS, key),
        // Enter and Ctrl-C work even in the middle of a broken sequence.
        [.., key @ (..b' ' | RUBOUT)] => (CONTROL_KEYS, key),
        [byte] => return Some(Action::Insert(byte)),
        // The Linux console's function keys are `ESC [ [` and a letter.
        [.., ESCAPE, b'[' | b'O'] | [.., b'[', b'['] => return None,
        [.., b'[', b'[', _] => return Some(Action::Nothing),
        [.., ESCAPE, key] => (ALT_KEYS, key),
        [.., b'0'..=b'?'] => return None,
        // An arrow with Ctrl or Alt, which rxvt sends as the lower-case letter.
        [.., b';', _, arrow @ (b'C' | b'D')] => (SEQUENCES, arrow.to_ascii_lowercase()),
        [.., b'[', key, b'~'] => (SEQUENCES, key),
        [.., key] => (SEQUENCES, key),
        [] => return None,
    };
    Some(look_up(bindings, key))
}
