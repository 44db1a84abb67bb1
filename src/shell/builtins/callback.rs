//! Commands that a built-in is given to run.

use crate::memory::vector::Bytes;
use crate::shell::state::context::Position;
use crate::shell::{Flow, Shell};
use crate::text::ShortWord;

/// Their messages do not bear the built-in's name, and its later ones still do.
pub(super) fn run_callback(shell: &mut Shell, text: Bytes) -> Flow {
    let builtin = core::mem::replace(&mut shell.context.builtin, ShortWord::EMPTY);
    shell.run_text(text, Position::Middle)?;
    shell.context.builtin = builtin;
    Ok(())
}
