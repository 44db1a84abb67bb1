//! One job: the processes of a pipeline.

use crate::memory::vector::{Bytes, Vector};
use crate::shell::state::status::{PipeStatuses, Status};
use crate::sys::process::{Pid, State};
use crate::sys::signal::Signal;
use crate::sys::{Errno, Fd, OwnProcess};

#[derive(Clone, Copy)]
pub struct Process {
    pub(super) pid: Pid,
    pub(super) state: State,
}

#[derive(Default)]
pub struct Job {
    pub(super) processes: Vector<Process>,
    /// The `n` of `%n`, or 0 for a job that is not in the table.
    pub(super) number: u32,
    pub(super) text: Bytes,
    /// It has a process group of its own, named after its first process.
    pub(super) has_group: bool,
    /// `pipefail` was on when it started.
    pub(super) uses_pipefail: bool,
    /// Its state has changed since it was last shown.
    pub(super) has_news: bool,
    /// `$!` has named it, so its status may be asked for at any later time.
    pub(super) is_noted: bool,
}

fn status_of(state: State) -> Status {
    Status(match state {
        State::Running => 0,
        State::Exited(status) => status,
        State::Stopped(signal) | State::Killed(signal) => signal.status(),
    })
}

impl Job {
    pub fn has_group(&self) -> bool {
        self.has_group
    }

    pub fn note_own_group(&mut self) {
        self.has_group = true;
    }

    pub fn has_news(&self) -> bool {
        self.has_news
    }

    pub fn number(&self) -> u32 {
        self.number
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// A job that is brought back keeps the setting that it started with.
    pub fn note_pipefail(&mut self, is_on: bool) {
        self.uses_pipefail |= self.number == 0 && is_on;
    }

    pub fn copy_statuses(&self, statuses: &mut PipeStatuses) {
        for (index, member) in self.processes.iter().enumerate() {
            let status = status_of(member.state);
            if index == 0 { statuses.start(status) } else { statuses.add(status) }
        }
    }

    /// Its processes are gone, and nobody knows how they ended.
    pub fn lose(&mut self) {
        self.processes.clear();
        self.add_finished(Status::NOT_FOUND);
    }

    /// Continues its stopped processes.
    pub fn wake(&mut self, process: OwnProcess) {
        for member in &mut self.processes {
            if matches!(member.state, State::Stopped(_)) {
                member.state = State::Running;
            }
        }
        _ = self.send(process, Signal::CONTINUE);
    }

    pub fn is_empty(&self) -> bool {
        self.processes.is_empty()
    }

    pub fn add(&mut self, pid: Pid) {
        self.processes.push(Process { pid, state: State::Running });
    }

    /// Records a subshell that ended without ever having a process.
    pub fn add_finished(&mut self, status: Status) {
        self.processes.push(Process { pid: Pid::CALLER, state: State::Exited(status.0) });
    }

    #[inline(never)]
    pub fn leader(&self) -> Pid {
        self.processes.first().map_or(Pid::CALLER, |member| member.pid)
    }

    /// The process that `$!` names.
    #[inline(never)]
    pub fn last(&self) -> Pid {
        self.processes.last().map_or(Pid::CALLER, |member| member.pid)
    }

    /// Running if any process is, else stopped if any is, else the end that decides the status.
    pub fn state(&self) -> State {
        let mut result = State::Exited(0);
        for member in &self.processes {
            match (member.state, result) {
                (State::Running, _) => return State::Running,
                (_, State::Stopped(_)) => {}
                (State::Exited(0), _) if self.uses_pipefail => {}
                (state, _) => result = state,
            }
        }
        result
    }

    /// A shell that is a job reports such a death of its own program by its status.
    pub fn has_died_of_hangup(&self) -> bool {
        self.is_finished() && self.status().0 == Signal::HANGUP.status()
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.state(), State::Exited(_) | State::Killed(_))
    }

    pub fn status(&self) -> Status {
        status_of(self.state())
    }

    /// Returns false if `pid` is not one of its live processes.
    pub(super) fn record(&mut self, pid: Pid, state: State) -> bool {
        for member in &mut self.processes {
            if member.pid == pid && matches!(member.state, State::Running | State::Stopped(_)) {
                member.state = state;
                self.has_news = self.state() != State::Running;
                return true;
            }
        }
        false
    }

    /// Names each signal that ended one of its processes.
    pub fn report_deaths(&self, process: OwnProcess) {
        for member in &self.processes {
            report_death(process, member.state);
        }
    }

    /// Names only the signal that decided its status.
    pub fn report_end(&self, process: OwnProcess) {
        report_death(process, self.state());
    }

    pub fn send(&self, process: OwnProcess, signal: Signal) -> crate::sys::Result<()> {
        if self.has_group {
            return process.send(self.leader().whole_group(), signal);
        }
        let mut result = Err(Errno::NO_PROCESS);
        for member in &self.processes {
            if matches!(member.state, State::Running | State::Stopped(_)) {
                result = process.send(member.pid, signal).or(result);
            }
        }
        result
    }
}

/// Names the signal that ended a process, unless it is an everyday one.
fn report_death(process: OwnProcess, state: State) {
    if let State::Killed(signal) = state
        && signal != Signal::INTERRUPT
        && signal != Signal::PIPE
    {
        let mut line = Bytes::new();
        signal.describe(&mut line);
        line.push(b'\n');
        _ = process.write_all(Fd::STDERR, &line);
    }
}
