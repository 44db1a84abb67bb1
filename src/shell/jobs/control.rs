//! Job control: process groups and the terminal.

use super::Job;
use crate::shell::execute::Position;
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::descriptor::Open;
use crate::sys::process::{Pid, State};
use crate::sys::signal::{Disposition, Held, Signal};
use crate::sys::terminal::Modes;
use crate::sys::{Fd, Plain};

/// Where a new process stands under job control.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Foreground,
    Background,
    /// In the shell's own process group, as a substitution is.
    WithShell,
}

/// A private descriptor for the controlling terminal. It needs no `/dev` if a standard descriptor is one.
fn controlling_terminal(plain: Plain) -> Option<Fd> {
    match [Fd::STDERR, Fd::STDIN].into_iter().find(|fd| fd.foreground_group().is_ok()) {
        Some(standard) => plain.copy_aside(standard).ok(),
        None => plain.open(b"/dev/tty", Open::Terminal).and_then(|fd| plain.move_aside(fd)).ok(),
    }
}

impl Shell {
    /// Follows the `monitor` option.
    pub(in crate::shell) fn update_job_control(&mut self) {
        let is_wanted = self.options[Opt::MONITOR];
        if is_wanted == self.jobs.was_asked_to_control {
            return;
        }
        let Ok(plain) = self.process() else { return };
        (self.jobs.was_asked_to_control, self.jobs.is_controlling) = (is_wanted, is_wanted);
        if !is_wanted {
            self.release_terminal(plain);
        } else if !self.claim_terminal(plain) && self.is_interactive() {
            self.say(b"no controlling terminal: job control is off");
            self.options[Opt::MONITOR] = false;
            return self.update_job_control();
        }
        self.update_own_signals(plain);
    }

    #[inline(never)]
    fn claim_terminal(&mut self, plain: Plain) -> bool {
        /// An orphaned group is not stopped by SIGTTIN, and must not ask for ever.
        const ATTEMPTS: u32 = 100;
        let Some(terminal) = controlling_terminal(plain) else { return false };
        for _ in 0..if self.is_interactive() { ATTEMPTS } else { 1 } {
            let own_group = plain.group_of(Pid::CALLER);
            if terminal.foreground_group() == own_group {
                self.descriptors.terminal = Some(terminal);
                if self.is_interactive() {
                    self.jobs.outer_group = own_group.ok();
                    plain.join_group(Pid::CALLER, Pid::CALLER);
                    self.give_terminal(plain, plain.pid());
                }
                return true;
            }
            if self.is_interactive() {
                _ = plain.send(Pid::CALLER, Signal::TERMINAL_INPUT);
            }
        }
        plain.close(terminal);
        false
    }

    /// Hands the terminal back to whoever had it, as the shell ends or is replaced.
    pub(in crate::shell) fn release_terminal(&mut self, plain: Plain) {
        if let Some(group) = self.jobs.outer_group.take() {
            self.give_terminal(plain, group);
            plain.join_group(Pid::CALLER, group);
        }
        if let Some(terminal) = self.descriptors.terminal.take() {
            plain.close(terminal);
        }
    }

    fn give_terminal(&self, plain: Plain, group: Pid) {
        if let Some(terminal) = self.descriptors.terminal {
            let _held = Held::new(plain);
            terminal.set_foreground_group(group);
        }
    }

    /// Parent and child both call this, so that it is done before either goes on.
    pub(in crate::shell) fn place(
        &mut self,
        plain: Plain,
        job: &mut Job,
        child: Option<Pid>,
        placement: Placement,
    ) {
        if !self.jobs.is_controlling {
            return;
        }
        if placement == Placement::WithShell {
            // It is no job, so nothing could resume it, and the prompt would wait for ever.
            if child.is_none() && self.is_interactive() {
                plain.set_disposition(Signal::TERMINAL_STOP, Disposition::Ignore);
            }
            return;
        }
        job.has_group = true;
        let group = if job.leader() == Pid::CALLER { plain.pid() } else { job.leader() };
        plain.join_group(child.unwrap_or(Pid::CALLER), group);
        if placement == Placement::Foreground {
            self.give_terminal(plain, group);
        }
    }

    pub(in crate::shell) fn note_terminal_modes(&mut self) {
        self.jobs.modes = self.descriptors.terminal.and_then(Modes::of);
    }

    /// A job that was stopped or killed had no chance to restore the terminal's modes.
    pub(super) fn reclaim_terminal(&mut self, plain: Plain, state: State) {
        if let Ok(own_group) = plain.group_of(Pid::CALLER) {
            self.give_terminal(plain, own_group);
        }
        match (state, self.descriptors.terminal, &self.jobs.modes) {
            (State::Stopped(_) | State::Killed(_), Some(terminal), Some(modes)) => modes.apply(terminal),
            _ => self.note_terminal_modes(),
        }
    }

    /// `fg` and `bg`.
    pub(in crate::shell) fn resume(
        &mut self,
        plain: Plain,
        index: usize,
        placement: Placement,
    ) -> Flow<Status> {
        let mut job = self.jobs.table.remove(index);
        if placement == Placement::Foreground {
            self.give_terminal(plain, job.leader());
        }
        for process in &mut job.processes {
            if matches!(process.state, State::Stopped(_)) {
                process.state = State::Running;
            }
        }
        _ = job.send(plain, Signal::CONTINUE);
        if placement == Placement::Foreground {
            return self.wait_for_foreground(job, Position::Middle);
        }
        self.jobs.last_started = job.processes.last().map(|process| process.pid);
        self.jobs.insert(job);
        Ok(Status::SUCCESS)
    }
}
