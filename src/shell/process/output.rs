//! The output of built-ins.

use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::traps::ENDING;
use crate::shell::{Flow, Shell, Status};
use crate::sys::descriptor::PIPE_ROOM;
use crate::sys::resource::Clock;
use crate::sys::{Fd, OwnProcess, signal};

/// How long a reader may take nothing, once a trapped signal has asked the shell to end.
const PATIENCE_MICROSECONDS: i64 = 1_000_000;

impl Shell {
    /// Writes what built-ins have printed, unless a deferred subshell is collecting it.
    pub fn flush(&mut self) -> Flow {
        if OwnProcess::get().is_none() {
            self.collect_output()?;
        }
        if self.out.is_empty() {
            return Ok(());
        }
        let process = self.process()?;
        let result = self.write_out(process);
        self.out.recycle(0);
        result
    }

    fn write_out(&mut self, process: OwnProcess) -> Flow {
        let mut done = 0;
        while done < self.out.len() {
            let most = if signal::pending().is_empty() { usize::MAX } else { self.await_room(process)? };
            let rest = &self.out[done..];
            done += process.write_some(Fd::STDOUT, &rest[..rest.len().min(most)]).map_err(|error| {
                if self.traps.is_dying() {
                    return self.abandon(self.context.status);
                }
                if self.follows(Rule::BashWording) {
                    let mut text = Bytes::of(b"write error: ");
                    error.describe(&mut text);
                    self.say(&text);
                } else {
                    self.warn_errno(b"write", error);
                }
                self.abandon(Status::FAILURE)
            })? as usize;
        }
        Ok(())
    }

    /// How much may be written though a signal is pending. Traps wait for the write, but a reader that is stuck
    /// must not keep the shell from ending.
    #[cold]
    fn await_room(&mut self, process: OwnProcess) -> Flow<usize> {
        let deadline = Clock::Steady.microseconds() + PATIENCE_MICROSECONDS;
        let ending = self.traps.stoppers().union(self.traps.urgent().among(ENDING));
        let Some(signal) = signal::pending().among(ending).next() else { return Ok(usize::MAX) };
        loop {
            let left =
                if self.traps.is_told_to_stop() { 0 } else { Clock::Steady.milliseconds_until(deadline) };
            if process.becomes_writable(Fd::STDOUT, left) {
                return Ok(PIPE_ROOM);
            }
            if left == 0 {
                return Err(self.abandon(Status(signal.status())));
            }
        }
    }
}
