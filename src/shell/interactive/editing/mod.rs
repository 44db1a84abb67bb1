//! What joins the line editor to the shell.

mod bound;
mod context;
mod history;
mod programmed;
mod revise;

use crate::edit::{CommandLine, Deadline, Typed, read_line};
use crate::memory::vector::Bytes;
use crate::profile::BASH_PROMPT;
use crate::rules::Rule;
use crate::shell::{Cause, Flow, Shell};
use crate::sys::signal::Signal;
use crate::sys::{Fd, OwnProcess};

impl Shell {
    /// Reads lines, for `take_entered_line`. Returns false at the end of the input, and `None` if they must be read plainly.
    pub fn edit_line(
        &mut self,
        process: OwnProcess,
        prompt: &[u8],
        place: CommandLine,
    ) -> Flow<Option<bool>> {
        let mut text = Bytes::new();
        let typed = read_line(process, self, prompt, place, &mut text);
        if BASH_PROMPT {
            self.editing.change(process).was_edited = typed != Typed::Unavailable;
        }
        text.push(b'\n');
        match typed {
            Typed::Line => {}
            Typed::Draft => self.revise(process, b"${VISUAL:-${EDITOR:-vi}}", &mut text)?,
            Typed::Unavailable => return Ok(None),
            // A lost terminal also sends SIGHUP, which may have a trap.
            Typed::End => return self.handle_signals().map(|()| Some(false)),
            Typed::TimedOut => return Err(time_out(self)),
            Typed::Dropped => {
                if self.context.cause != Cause::Interrupt {
                    _ = process.write_all(Fd::STDERR, b"\n");
                }
                let cause = self.context.cause;
                return Err(self.unwind(cause));
            }
            // The editor took Ctrl-C as a key, so the terminal neither showed it nor sent the signal.
            Typed::Interrupted => {
                _ = process.write_all(Fd::STDERR, b"^C");
                Signal::INTERRUPT.mark_pending();
                self.handle_signals()?;
                return Err(self.unwind(Cause::Interrupt));
            }
        }
        if !self.follows(Rule::BashHistory) {
            self.save(process, &text, place);
        }
        core::mem::swap(&mut self.editing.change(process).entered, &mut text);
        Ok(Some(true))
    }

    /// Keeps to `TMOUT` where a line is read without the editor.
    pub fn await_line(&mut self, process: OwnProcess) -> Flow {
        let deadline = Deadline::new(self);
        match self.patiently(process, |_| deadline.await_input(process)) {
            Ok(false) => Err(time_out(self)),
            _ => self.stop_if_told(process),
        }
    }
}

fn time_out(shell: &mut Shell) -> crate::shell::Unwind {
    shell.say(b"timed out waiting for input");
    shell.unwind(Cause::Exit)
}
