//! Subshells that have a process of their own.

use super::Position;
use crate::shell::descriptors::Descriptors;
use crate::shell::jobs::{Job, Placement};
use crate::shell::options::Opt;
use crate::shell::traps::has_handlers;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::Command;
use crate::sys::descriptor::{Open, Pipe};
use crate::sys::process::{self, Pid};
use crate::sys::signal::Held;
use crate::sys::{self, Fd};

/// The longest chain of shell processes. It stops endless recursion before the process table fills.
pub const MAX_PROCESS_DEPTH: u32 = 1100;

/// The pipe ends of a new process.
#[derive(Clone, Copy)]
pub struct Wiring {
    pub input: Option<Fd>,
    pub output: Option<Fd>,
    /// The end that belongs to another process.
    pub other: Option<Fd>,
}

impl Wiring {
    pub const NONE: Self = Self { input: None, output: None, other: None };

    pub(super) fn connect(self) {
        for (fd, target) in
            [(self.other, None), (self.input, Some(Fd::STDIN)), (self.output, Some(Fd::STDOUT))]
        {
            match (fd, target) {
                (Some(fd), Some(target)) => _ = fd.move_to(target),
                (Some(fd), None) => fd.close(),
                (None, _) => {}
            }
        }
    }
}

impl Shell {
    #[inline(never)]
    pub(super) fn subshell(&mut self, command: &Command, position: Position) -> Flow {
        if position == Position::Last && self.deferred.is_some() && self.frame.loops == self.frame.outer_loops
        {
            return self.execute(command, position);
        }
        self.need_process()?;
        if self.may_take_over(position) {
            self.enter_subshell(Descriptors::TOP);
            self.run_to_exit(command);
        }
        let mut job = Job::default();
        self.start(command, &mut job, Placement::Foreground, Wiring::NONE)?;
        let status = self.wait_for_foreground(job)?;
        self.conclude(status)
    }

    /// Runs `command` in a new process of `job`.
    pub(super) fn start(
        &mut self,
        command: &Command,
        job: &mut Job,
        placement: Placement,
        wiring: Wiring,
    ) -> Flow {
        if self.fork(job, placement, wiring, Descriptors::TOP)? {
            self.run_to_exit(command);
        }
        Ok(())
    }

    fn run_to_exit(&mut self, command: &Command) -> ! {
        self.frame.outer_loops = self.frame.loops;
        _ = self.execute(command, Position::Last);
        self.exit()
    }

    /// Returns true in the child, which keeps the shell's own descriptors from `kept_from` on.
    pub(super) fn fork(
        &mut self,
        job: &mut Job,
        placement: Placement,
        wiring: Wiring,
        kept_from: usize,
    ) -> Flow<bool> {
        if self.process_depth >= MAX_PROCESS_DEPTH {
            return Err(self.fail_with("subshells are nested too deeply"));
        }
        self.prepare_for_children();
        // A signal for the child must not reach the handlers that it starts with.
        let _held = has_handlers().then(Held::new);
        let child = process::fork().map_err(|error| self.fail_errno(b"fork", error))?;
        let is_first = job.is_empty();
        job.add(child.unwrap_or(Pid::CALLER));
        self.place(job, child, placement);
        if child.is_none() {
            self.process_depth += 1;
            self.enter_subshell(kept_from);
            if placement == Placement::Background && !self.options[Opt::MONITOR] {
                self.traps.ignore_keyboard();
                if is_first {
                    disconnect_input();
                }
            }
            wiring.connect();
        }
        Ok(child.is_none())
    }

    fn enter_subshell(&mut self, kept_from: usize) {
        self.is_subshell = true;
        self.random_state = 0;

        self.traps.enter_subshell();
        self.jobs.enter_subshell();
        self.descriptors.leave_parent(kept_from);
    }

    pub(super) fn pipe(&mut self) -> Flow<Pipe> {
        Pipe::new().map_err(|error| self.fail_errno(b"pipe", error))
    }
}

/// Gives a background job the standard input of `/dev/null`, even where there is no `/dev`.
fn disconnect_input() {
    let empty = Fd::open(b"/dev/null", Open::Read).or_else(|_| -> sys::Result<Fd> {
        let pipe = Pipe::new()?;
        pipe.writer.close();
        Ok(pipe.reader)
    });
    if empty.and_then(|empty| empty.move_to(Fd::STDIN)).is_err() {
        Fd::STDIN.close();
    }
}
