//! `coproc`: a background job with a pipe to it and a pipe from it.

use crate::memory::vector::Bytes;
use crate::shell::state::context::Subshell;
use crate::shell::state::deferred::Wiring;
use crate::shell::state::jobs::{Coprocess, Job, Placement};
use crate::shell::words::assign::literal;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{Command, Update};
use crate::sys::descriptor::Pipe;
use crate::sys::{self, Fd, OwnProcess};
use crate::text::names::Symbol;
use crate::text::number::Digits;

fn pid_variable(name: &[u8]) -> Bytes {
    Bytes::of_both(name, b"_PID")
}

impl Shell {
    #[inline(never)]
    pub(super) fn coprocess(&mut self, symbol: Symbol, command: &Command, text: &[u8]) -> Flow {
        let (process, name) = (self.process()?, self.variables.copy_name(symbol));
        self.valid_name(&name)?;
        self.forget_ended_coprocesses(process);
        let output = self.pipe_at_top(process)?;
        let input = self
            .pipe_at_top(process)
            .inspect_err(|_| [output.reader, output.writer].into_iter().for_each(|end| process.close(end)))?;
        let wiring =
            Wiring { input: Some(input.reader), output: Some(output.writer), other: Some(input.writer) };
        self.traps.change(process).watch_children(process);
        let mut job = Job::default();
        let child = self.fork(process, &mut job, Placement::Background, &wiring);
        if let Ok(None) = child {
            process.close(output.reader);
            self.run_to_exit(command, Subshell::Group, &wiring);
        }
        process.close(input.reader);
        process.close(output.writer);
        let ends = [output.reader, input.writer];
        let pid = child
            .inspect_err(|_| ends.into_iter().for_each(|end| process.close(end)))?
            .unwrap_or(self.identity.pid);
        self.jobs.change(process).add_background(job, text);
        let mut elements = Bytes::new();
        for end in ends {
            literal::push_element(&mut elements, Update::Replace, Digits::default().format(end.0.into()));
        }
        literal::finish(&mut elements);
        self.set(symbol, &elements)?;
        self.set_number(&pid_variable(&name), pid.0.into())?;
        let ends = ends.map(|end| (end, process.inode(end)));
        self.jobs.change(process).coprocesses.push(Coprocess { name, pid, ends });
        self.context.status = Status::SUCCESS;
        Ok(())
    }

    fn pipe_at_top(&mut self, process: OwnProcess) -> Flow<Pipe> {
        let mut pipe = self.pipe(process)?;
        for end in [&mut pipe.reader, &mut pipe.writer] {
            *end = self.move_to_top(process, *end).unwrap_or(*end);
        }
        Ok(pipe)
    }

    /// The variable of the latest coprocess shows -1 for an end that the script has closed.
    pub(super) fn note_closed_ends(&mut self, process: OwnProcess) {
        let parts = self.parts();
        let Some(coprocess) = parts.jobs.coprocesses.last() else { return };
        let symbol = parts.variables.intern(&coprocess.name);
        for (&(end, _), index) in coprocess.ends.iter().zip(0..) {
            if !process.is_open(end) {
                _ = parts.variables.assign(symbol, Some(index), Update::Replace, b"-1");
            }
        }
    }

    /// Moves a pipe's end to the highest free descriptor below 64, where scripts expect bash's.
    pub(super) fn move_to_top(&mut self, process: OwnProcess, end: Fd) -> sys::Result<Fd> {
        let free = (Fd::FIRST_PRIVATE.0..64).rev().map(Fd).find(|&fd| !process.is_open(fd));
        let moved =
            process.copy_from(end, free.unwrap_or(Fd::FIRST_PRIVATE)).or_else(|_| process.copy_aside(end))?;
        process.close(end);
        Ok(moved)
    }

    /// Closes the pipes of each coprocess that has ended, and unsets its variables.
    pub fn forget_ended_coprocesses(&mut self, process: OwnProcess) {
        for index in (0..self.jobs.coprocesses.len()).rev() {
            let pid = self.jobs.coprocesses[index].pid;
            if self.jobs.index_of(pid).is_some_and(|job| !self.jobs.all()[job].is_finished()) {
                continue;
            }
            let ended = self.jobs.change(process).coprocesses.remove(index);
            ended.close(process);
            let name = ended.name;
            if self.jobs.coprocesses.iter().all(|other| *other.name != *name) {
                for variable in [pid_variable(&name), name] {
                    let symbol = self.variables.intern(&variable);
                    _ = self.variables.unset(symbol, None);
                }
            }
        }
    }
}
