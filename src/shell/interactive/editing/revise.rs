//! Sending commands through a text editor, for `fc` and for vi's `v`.

use crate::memory::vector::Bytes;
use crate::shell::state::context::Position;
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell};
use crate::sys::descriptor::Open;
use crate::sys::{Fd, OwnProcess};
use crate::text::remove_nul;

impl Shell {
    /// Lets the user change `text` with a text editor, and shows the result. Fails if the editor does.
    pub fn revise(&mut self, process: OwnProcess, editor: &[u8], text: &mut Bytes) -> Flow {
        self.revise_quietly(process, editor, text)?;
        _ = process.write_all(Fd::STDERR, text);
        Ok(())
    }

    #[inline(always)]
    pub fn revise_quietly(&mut self, process: OwnProcess, editor: &[u8], text: &mut Bytes) -> Flow {
        let path = self.expand_template(b"${TMPDIR:-/tmp}/fc.$$.${EPOCHREALTIME-}")?;
        let result = revise_in(self, process, &path, editor, text);
        _ = process.remove(&path);
        result
    }
}

fn revise_in(shell: &mut Shell, process: OwnProcess, path: &[u8], editor: &[u8], text: &mut Bytes) -> Flow {
    process.write_file(path, Open::Create, 0o600, text).map_err(|error| shell.fail_errno(path, error))?;
    let mut command = Bytes::of(editor);
    command.push(b' ');
    quote(&mut command, path);
    shell.run_text(command, Position::Middle)?;
    if !shell.context.status.is_success() {
        return Err(shell.abandon(shell.context.status));
    }
    text.clear();
    process.read_file(path, usize::MAX, text).map_err(|error| shell.fail_errno(path, error))?;
    remove_nul(text, 0);
    text.strip(b'\n');
    text.push(b'\n');
    Ok(())
}
