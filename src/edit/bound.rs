//! Keys that run a shell command, as `bind -x` asks.

use super::input::Input;
use super::keys::{ESCAPE, ESCAPE_MILLISECONDS};
use crate::memory::vector::{Bytes, Vector};

const WITHOUT_END: i32 = -1;

/// The keys in force while text is typed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keymap {
    Emacs,
    ViInsert,
}

pub struct BoundCommand {
    pub keymap: Keymap,
    /// The bytes that the terminal sends. There is at least one.
    pub keys: Bytes,
    /// How `bind` was told them.
    pub spelling: Bytes,
    pub command: Bytes,
}

#[derive(Default)]
pub struct BoundCommands(pub Vector<BoundCommand>);

impl BoundCommands {
    pub fn remove(&mut self, keymap: Keymap, keys: &[u8]) {
        if let Some(index) = self.0.iter().position(|bound| bound.keymap == keymap && *bound.keys == *keys) {
            self.0.remove(index);
        }
    }

    /// The command for the keys that come next, which are then dropped. Any others stay ahead.
    pub(super) fn take(&self, keymap: Keymap, input: &mut Input) -> Option<Bytes> {
        // Esc is also a key of its own. After any other start, the rest is typed by hand.
        let patience = if input.ahead.first() == Some(&ESCAPE) { ESCAPE_MILLISECONDS } else { WITHOUT_END };
        let mut length = 0;
        loop {
            input.peek(length, patience)?;
            length += 1;
            let typed = &input.ahead[..length];
            let bound =
                self.0.iter().find(|bound| bound.keymap == keymap && bound.keys.starts_with(typed))?;
            if bound.keys.len() == length {
                input.ahead.remove_range(0, length);
                return Some(bound.command.clone());
            }
        }
    }
}
