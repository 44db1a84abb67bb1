//! Subshells, and the processes that they get.

use super::Position;
use super::deferred::Role;
use crate::memory::vector::Vector;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::jobs::{Job, Placement};
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::Command;
use crate::sys::descriptor::{Move, Open, Pipe};
use crate::sys::process::Pid;
use crate::sys::signal::{Held, has_handlers};
use crate::sys::{self, Fd, OwnProcess};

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

    /// The changes that the new process makes to its descriptors.
    pub(super) fn moves(&self) -> Vector<(Move, Fd)> {
        let mut moves = Vector::new();
        add_moves(&mut moves, self.other, None);
        add_moves(&mut moves, self.input, Some(Fd::STDIN));
        add_moves(&mut moves, self.output, Some(Fd::STDOUT));
        moves
    }
}

fn add_moves(moves: &mut Vector<(Move, Fd)>, end: Option<Fd>, target: Option<Fd>) {
    let Some(end) = end else { return };
    if let Some(target) = target {
        moves.push((Move::CopyOf(end), target));
    }
    moves.push((Move::Close, end));
}

impl Shell {
    pub(super) fn subshell(&mut self, whole: &Command, command: &Command, position: Position) -> Flow {
        let mut job = Job::default();
        match OwnProcess::get() {
            None if position == Position::Last && !self.has_hooks() => {
                self.begin_subshell();
                return self.execute(command, position);
            }
            Some(process) if self.may_take_over(position) => {
                self.leave_parent(process);
                self.run_to_exit(command);
            }
            Some(process) if self.jobs.is_controlling() => {
                self.start(process, command, &mut job, Placement::Foreground, &Wiring::NONE)?
            }
            _ => _ = self.run_deferred(command, &mut job, Role::Passing, &Wiring::NONE)?,
        }
        let status = self.wait_for_foreground(job, position)?;
        if self.is_watched() {
            self.note_heading(whole);
        }
        self.conclude(status)
    }

    /// Runs `command` in a new process of `job`.
    pub(super) fn start(
        &mut self,
        process: OwnProcess,
        command: &Command,
        job: &mut Job,
        placement: Placement,
        wiring: &Wiring,
    ) -> Flow {
        if self.fork(process, job, placement, wiring)?.is_none() {
            self.run_to_exit(command);
        }
        Ok(())
    }

    pub(super) fn run_to_exit(&mut self, command: &Command) -> ! {
        self.begin_subshell();
        _ = self.execute(command, Position::Last);
        self.exit()
    }

    /// What every subshell starts with, whether it has a process or not.
    pub(super) fn begin_subshell(&mut self) {
        (self.frame.outer_loops, self.interrupted) = (self.frame.loops, None);
        self.variables.forget_seed();
        if BASH {
            self.options.nesting().subshells += 1;
            self.drop_hooks_for_subshell();
        }
    }

    /// Whether a chain of that many more processes is allowed.
    #[inline(always)]
    pub(super) fn has_room_for(&self, processes: usize) -> bool {
        self.process_depth as usize + processes <= MAX_PROCESS_DEPTH as usize
    }

    pub(super) fn check_process_depth(&mut self, processes: usize) -> Flow {
        if self.has_room_for(processes) {
            Ok(())
        } else {
            Err(self.fail_with("subshells are nested too deeply"))
        }
    }

    /// Gives `None` in the child.
    pub(super) fn fork(
        &mut self,
        process: OwnProcess,
        job: &mut Job,
        placement: Placement,
        wiring: &Wiring,
    ) -> Flow<Option<Pid>> {
        self.check_process_depth(1)?;
        self.traps.prepare_for_children(process);
        // A signal for the child must not reach the handlers that it starts with.
        let _held = has_handlers().then(|| Held::new(process));
        let child = process.fork().map_err(|error| self.fail_errno(b"fork", error))?;
        let is_first = job.is_empty();
        job.add(child.unwrap_or(Pid::CALLER));
        self.place(process, job, child, placement);
        if child.is_none() {
            self.process_depth += 1;
            self.leave_parent(process);
            if placement == Placement::Background && !self.options[Opt::MONITOR] {
                self.traps.ignore_keyboard(process);
                let keeps_input = self.follows(Rule::JobsKeepRedirectedInput)
                    && self.options.nesting().has_redirected_input;
                if is_first && !keeps_input {
                    disconnect_input(process);
                }
            }
            for &(change, target) in &wiring.moves() {
                _ = process.perform(change, target);
            }
            if wiring.input.is_some() {
                self.descriptors.note_sole_reader(Fd::STDIN);
                if BASH {
                    self.options.nesting().has_redirected_input = true;
                }
            }
        }
        Ok(child)
    }

    fn leave_parent(&mut self, process: OwnProcess) {
        self.is_subshell = true;
        self.traps.enter_subshell(process);
        self.jobs.enter_subshell();
        self.control.enter_subshell();
        self.descriptors.leave_parent(process);
    }

    pub(super) fn pipe(&mut self, process: OwnProcess) -> Flow<Pipe> {
        process.pipe().map_err(|error| self.fail_errno(b"pipe", error))
    }
}

/// Gives a background job the standard input of `/dev/null`, even where there is no `/dev`.
fn disconnect_input(process: OwnProcess) {
    let emptied = process.perform(Move::Null(Open::Read), Fd::STDIN).or_else(|_| -> sys::Result<()> {
        let pipe = process.pipe()?;
        process.close(pipe.writer);
        process.move_to(pipe.reader, Fd::STDIN)
    });
    if emptied.is_err() {
        process.close(Fd::STDIN);
    }
}
