//! Keys, and what each one means.

use super::Context;
use super::input::{Input, NO_KEY};
use super::line::Motion::{self, End, FieldLeft, Left, Right, Start, WordLeft, WordRight};
use crate::profile::BASH_PROMPT;

#[derive(Clone, Copy)]
pub enum Case {
    Upper,
    Lower,
    Capitalised,
}

#[derive(Clone, Copy)]
pub enum Action {
    /// A byte of a printing character, which vi may take as a command.
    Key(u8),
    /// A byte that was pasted, or quoted with Ctrl-V.
    Literal(u8),
    Move(Motion),
    Delete(Motion),
    /// Deletes, and keeps the text for `Yank`.
    Kill(Motion),
    Yank,
    Transpose,
    /// Of the text up to the end of a word.
    ChangeCase(Case),
    Undo,
    /// Enters the line as a comment.
    Comment,
    /// Enters the line by way of a text editor.
    Revise,
    DeleteOrEnd,
    Older,
    Newer,
    LastWord,
    Complete,
    ClearScreen,
    Enter,
    Escape,
    Search,
    CancelSearch,
    /// The terminal's answer to a question.
    CursorReport,
    Cancel,
    Nothing,
}

pub const ESCAPE: u8 = 0x1b;
pub const BACKSPACE: u8 = control(b'H');
const RUBOUT: u8 = 0x7f;
const INTERRUPT: u8 = control(b'C');
const QUOTE_NEXT: u8 = control(b'V');
const PREFIX: u8 = control(b'X');
const REVISE: u8 = control(b'E');
const UNDO: u8 = control(b'U');

const fn control(letter: u8) -> u8 {
    letter & 0x1f
}

/// After `ESC`.
const fn alt(key: u8) -> u8 {
    key | 0x80
}

/// A letter stands for the sequence `ESC [` or `ESC O` that it ends, and a digit for one like `ESC [ 3 ~`.
const BINDINGS: &[(u8, Action)] = &[
    (control(b'A'), Action::Move(Start)),
    (control(b'B'), Action::Move(Left)),
    (INTERRUPT, Action::Cancel),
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
    (b'\n', Action::Enter),
    (b'\r', Action::Enter),
    (RUBOUT, Action::Delete(Left)),
    (ESCAPE, Action::Escape),
    (alt(b'b'), Action::Move(WordLeft)),
    (alt(b'f'), Action::Move(WordRight)),
    (alt(b'd'), Action::Kill(WordRight)),
    (alt(b'#'), Action::Comment),
    (alt(b'.'), Action::LastWord),
    (alt(b'_'), Action::LastWord),
    (alt(control(b'H')), Action::Kill(WordLeft)),
    (alt(RUBOUT), Action::Kill(WordLeft)),
    (b'A', Action::Older),
    (b'B', Action::Newer),
    (b'C', Action::Move(Right)),
    (b'D', Action::Move(Left)),
    (b'c', Action::Move(WordRight)),
    (b'd', Action::Move(WordLeft)),
    (b'H', Action::Move(Start)),
    (b'F', Action::Move(End)),
    (b'R', Action::CursorReport),
    (b'1', Action::Move(Start)),
    (b'3', Action::Delete(Right)),
    (b'4', Action::Move(End)),
    (b'7', Action::Move(Start)),
    (b'8', Action::Move(End)),
];

const BASH_PROMPT_BINDINGS: &[(u8, Action)] = &[
    (control(b'_'), Action::Undo),
    (alt(b'u'), Action::ChangeCase(Case::Upper)),
    (alt(b'l'), Action::ChangeCase(Case::Lower)),
    (alt(b'c'), Action::ChangeCase(Case::Capitalised)),
];

fn look_up(bindings: &[(u8, Action)], key: u8) -> Action {
    bindings.iter().find(|(bound, _)| *bound == key).map_or(Action::Nothing, |&(_, action)| action)
}

/// Long enough for the next byte of a character, or of pasted text, on a slow line.
const BYTE_MILLISECONDS: i32 = 40;
/// An Esc that nothing follows for this long is a key of its own.
pub const ESCAPE_MILLISECONDS: i32 = 100;

/// A terminal pastes each newline as a carriage return.
fn pasted(byte: u8) -> Action {
    Action::Literal(if byte == b'\r' { b'\n' } else { byte })
}

/// The busiest fields come first, where addressing them is shortest.
#[repr(C)]
pub struct Keyboard {
    /// Those of the last escape sequence. In a `CursorReport` they are the row and the column.
    pub numbers: [u16; 2],
    /// Whether the terminal has opened a paste and not closed it.
    pub is_pasting: bool,
    pub input: Input,
}

impl Keyboard {
    pub fn new(input: Input) -> Self {
        Self { input, numbers: [0; 2], is_pasting: false }
    }

    /// Whether more input is here, so that drawing can wait.
    pub fn has_more(&mut self) -> bool {
        let is_in_character = matches!(self.input.taken.last(), Some(0x80..));
        self.input.peek(0, if is_in_character { BYTE_MILLISECONDS } else { 0 }).is_some()
    }

    /// Whether more text comes with the last key than a typist could have sent.
    pub fn is_in_burst(&mut self) -> bool {
        let (mut index, mut has_text) = (0, false);
        loop {
            match self.input.peek(index, BYTE_MILLISECONDS) {
                Some(b'\t') => {}
                Some(b' '..) if !has_text => has_text = true,
                Some(b'\n' | b'\r' | b' '..) => return true,
                _ => return false,
            }
            index += 1;
        }
    }

    pub fn next(&mut self, context: &mut impl Context) -> Action {
        let byte = self.input.take(context);
        let key = match self.input.mode.usual_key(byte) {
            ESCAPE => self.after_escape(context),
            INTERRUPT if !self.is_pasting => return Action::Cancel,
            INTERRUPT => {
                // The way out if the closing bracket is lost: a pasted Ctrl-C has more behind it.
                let is_typed = self.input.peek(0, BYTE_MILLISECONDS).is_none();
                return if is_typed { Action::Cancel } else { pasted(byte) };
            }
            _ if self.is_pasting => return pasted(byte),
            QUOTE_NEXT => return Action::Literal(self.input.take(context)),
            PREFIX if BASH_PROMPT && !context.uses_vi_keys() => return self.after_prefix(context),
            key @ (..b' ' | RUBOUT) => key,
            _ => return Action::Key(byte),
        };
        if self.is_pasting {
            return Action::Nothing;
        }
        match look_up(BINDINGS, key) {
            Action::Nothing if BASH_PROMPT => look_up(BASH_PROMPT_BINDINGS, key),
            action => action,
        }
    }

    /// Reads the key that follows Ctrl-X.
    fn after_prefix(&mut self, context: &mut impl Context) -> Action {
        match self.input.take(context) {
            REVISE => return Action::Revise,
            UNDO => return Action::Undo,
            // Ctrl-C always works, and to drop a part of a longer key would leave the rest as text.
            byte @ (INTERRUPT | ESCAPE | 0x80..) => self.input.supply(&[byte]),
            _ => {}
        }
        Action::Nothing
    }

    /// Reads the rest of a key, and returns what stands for it in `BINDINGS`.
    fn after_escape(&mut self, context: &mut impl Context) -> u8 {
        match self.input.peek(0, ESCAPE_MILLISECONDS) {
            Some(b'[' | b'O') => {
                self.input.take(context);
                self.sequence(context)
            }
            // vi has no Alt keys, and its users are quick.
            Some(BACKSPACE | b' '..0x80) if !context.uses_vi_keys() => alt(self.input.take(context)),
            _ => ESCAPE,
        }
    }

    fn sequence(&mut self, context: &mut impl Context) -> u8 {
        const PASTE_START: u16 = 200;
        const PASTE_END: u16 = 201;
        self.numbers = [0; 2];
        let mut has_two = false;
        loop {
            let number = &mut self.numbers[usize::from(has_two)];
            match self.input.take(context) {
                digit @ b'0'..=b'9' => {
                    *number = number.wrapping_mul(10).wrapping_add((digit - b'0').into());
                    continue;
                }
                b':'..=b'?' => {
                    has_two = true;
                    continue;
                }
                // An arrow with Ctrl or Alt, which rxvt sends as the lower-case letter.
                arrow @ (b'C' | b'D') if has_two => return arrow.to_ascii_lowercase(),
                b'~' => match self.numbers[0] {
                    digit @ ..10 => return b'0' + digit as u8,
                    PASTE_START => self.is_pasting = true,
                    PASTE_END => self.is_pasting = false,
                    _ => {}
                },
                // The Linux console's function keys are `ESC [ [` and a letter.
                b'[' => _ = self.input.take(context),
                // Enter, Ctrl-C and a new sequence work even in the middle of a broken one.
                control @ ..b' ' => self.input.supply(&[control]),
                letter => return letter,
            }
            return NO_KEY;
        }
    }
}
