//! What the line editor keeps between lines.

use super::Environment;
use crate::edit::Editor;
use crate::history::History;
use crate::memory::vector::Bytes;
use crate::profile::HISTORY;
use crate::sys::OwnProcess;
use crate::text::position;
use core::ops::{Deref, DerefMut};

#[derive(Default)]
pub struct Editing {
    pub editor: Editor,
    /// Lines that were entered together. The parser gets one at a time, so that Ctrl-C drops the rest.
    pub entered: Bytes,
    /// Whether `fc` is running commands, which must not call it again.
    pub is_rerunning: bool,
    pub has_loaded: bool,
    /// Whether the last line came from the editor, and so could go back to it.
    pub was_edited: bool,
    /// Whether `unset HISTFILE` has turned down the default file too.
    pub has_unset_file: bool,
}

/// Takes no room in a build without a history, where nothing may look into it.
#[derive(Default)]
pub struct IfBuilt([Editing; HISTORY as usize]);

impl Deref for IfBuilt {
    type Target = Editing;

    #[inline(always)]
    fn deref(&self) -> &Editing {
        &self.0.as_slice()[0]
    }
}

impl DerefMut for IfBuilt {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Editing {
        &mut self.0.as_mut_slice()[0]
    }
}

impl Environment {
    #[inline(always)]
    pub fn history(&self) -> &History {
        &self.editing.editor.history
    }

    #[inline(always)]
    pub fn change_history(&mut self, process: OwnProcess) -> &mut History {
        &mut self.editing.change(process).editor.history
    }
}

impl Editing {
    pub fn drop_entered_lines(&mut self) {
        self.entered.clear();
    }

    /// Appends the next of the lines that were entered. Returns false if none is left.
    pub fn take_entered_line(&mut self, line: &mut Bytes) -> bool {
        let Some(end) = position(&self.entered, b'\n') else { return false };
        let length = end + 1;
        line.append(&self.entered[..length]);
        self.entered.remove_range(0, length);
        true
    }
}
