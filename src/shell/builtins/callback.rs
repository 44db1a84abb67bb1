//! Commands that a built-in is given to run.

use crate::memory::vector::Bytes;
use crate::shell::state::context::Position;
use crate::shell::{Flow, Shell};
use crate::text::ShortWord;

impl Shell {
    /// Their messages do not bear the built-in's name, and its later ones still do.
    pub(super) fn run_callback(&mut self, text: Bytes) -> Flow {
        let builtin = core::mem::replace(&mut self.context.builtin, ShortWord::EMPTY);
        self.run_text(text, Position::Middle)?;
        self.context.builtin = builtin;
        Ok(())
    }
}
