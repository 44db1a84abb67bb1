//! Jobs: the record of child processes, and waiting for them.

mod control;
mod table;

pub use control::Placement;
pub use table::{Jobs, Listing};

use super::options::Opt;
use super::report::write_error_line;
use super::{Flow, Shell, Status};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::Errno;
use crate::sys::process::{self, Pid, State, Wait};
use crate::sys::signal::{self, Held, Signal, Signals};

#[derive(Clone, Copy)]
pub struct Process {
    pub pid: Pid,
    pub state: State,
}

#[derive(Default)]
pub struct Job {
    pub processes: Vector<Process>,
    /// The `n` of `%n`, or 0 for a job that is not in the table.
    pub number: u32,
    pub text: Bytes,
    /// It has a process group of its own, named after its first process.
    pub has_group: bool,
    /// `pipefail` was on when it started.
    uses_pipefail: bool,
    /// Its state has changed since it was last shown.
    has_news: bool,
    /// `$!` has named it, so its status may be asked for at any later time.
    is_noted: bool,
}

fn status_of(state: State) -> Status {
    Status(match state {
        State::Running => 0,
        State::Exited(status) => status,
        State::Stopped(signal) | State::Killed(signal) => signal.status(),
    })
}

impl Job {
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

    pub fn leader(&self) -> Pid {
        self.processes.first().map_or(Pid::CALLER, |process| process.pid)
    }

    /// Running if any process is, else stopped if any is, else the end that decides the status.
    #[inline(never)]
    pub fn state(&self) -> State {
        let mut result = State::Exited(0);
        for process in &self.processes {
            match (process.state, result) {
                (State::Running, _) => return State::Running,
                (_, State::Stopped(_)) => {}
                (State::Exited(0), _) if self.uses_pipefail => {}
                (state, _) => result = state,
            }
        }
        result
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.state(), State::Exited(_) | State::Killed(_))
    }

    pub fn status(&self) -> Status {
        status_of(self.state())
    }

    /// Returns false if `pid` is not one of its live processes.
    fn record(&mut self, pid: Pid, state: State) -> bool {
        for process in &mut self.processes {
            if process.pid == pid && matches!(process.state, State::Running | State::Stopped(_)) {
                process.state = state;
                self.has_news = self.state() != State::Running;
                return true;
            }
        }
        false
    }

    pub fn send(&self, signal: Signal) -> crate::sys::Result<()> {
        if self.has_group {
            return self.leader().whole_group().send(signal);
        }
        let mut result = Err(Errno::NO_PROCESS);
        for process in &self.processes {
            if matches!(process.state, State::Running | State::Stopped(_)) {
                result = process.pid.send(signal).or(result);
            }
        }
        result
    }
}

impl Shell {
    /// Takes one change in any child. Orphans and other strangers are simply reaped.
    fn collect(&mut self, how: Wait, foreground: Option<&mut Job>) -> crate::sys::Result<bool> {
        let Some((pid, state)) = process::wait(how)? else { return Ok(false) };
        if !foreground.is_some_and(|job| job.record(pid, state)) {
            self.jobs.record(pid, state);
        }
        Ok(true)
    }

    /// Takes every change that has happened so far.
    pub(super) fn reap(&mut self) {
        while self.collect(Wait::Poll, None) == Ok(true) {}
    }

    /// Waits for a change in a child or for a signal, unless one of `wakers` is pending already.
    /// Returns false if there are no children.
    pub(super) fn await_change(&mut self, foreground: Option<&mut Job>, wakers: Signals) -> bool {
        let held = Held::new();
        let collected = self.collect(Wait::Poll, foreground);
        if collected == Ok(false) && signal::pending().among(wakers).is_empty() {
            held.pause();
        }
        collected.is_ok()
    }

    fn await_end(&mut self, job: &mut Job, may_stop: bool) {
        while job.state() == State::Running || !may_stop && !job.is_finished() {
            self.forward_signals(job);
            // Only a shell that forwards signals must be sure not to sleep through one.
            let has_children = match self.traps.forwarded() {
                Signals::NONE => {
                    matches!(self.collect(Wait::Block, Some(job)), Ok(_) | Err(Errno::INTERRUPTED))
                }
                forwarded => self.await_change(Some(job), forwarded),
            };
            if !has_children {
                job.processes.clear();
                job.add_finished(Status::NOT_FOUND);
            }
        }
    }

    /// As a container's first process, passes on the signals that ask it to end.
    pub(super) fn forward_signals(&mut self, job: &Job) {
        for signal in signal::pending().among(self.traps.forwarded()) {
            self.traps.end_after(signal);
            _ = job.send(signal);
        }
    }

    /// Waits for a command substitution, which cannot be stopped apart from the shell.
    pub(super) fn wait_for_helper(&mut self, job: &mut Job) -> Flow<Status> {
        self.await_end(job, false);
        if job.leader() != Pid::CALLER {
            self.stop_if_told()?;
        }
        Ok(job.status())
    }

    pub(super) fn wait_for_foreground(&mut self, mut job: Job) -> Flow<Status> {
        job.uses_pipefail |= job.number == 0 && self.options[Opt::PIPEFAIL];
        let has_group = job.has_group;
        self.await_end(&mut job, has_group);
        let (state, status) = (job.state(), job.status());
        self.pipe_statuses.earlier.clear();
        for process in &job.processes {
            self.pipe_statuses.earlier.push(status_of(process.state).0);
        }
        self.pipe_statuses.last = Status(self.pipe_statuses.earlier.pop().unwrap_or_default());
        if has_group {
            self.reclaim_terminal(state);
        }
        match state {
            State::Stopped(_) => self.add_stopped_job(job),
            // The terminal's Ctrl-C went to the job alone, but is meant for the loop around it too.
            State::Killed(Signal::INTERRUPT) if has_group && signal::caught().contains(Signal::INTERRUPT) => {
                Signal::INTERRUPT.mark_pending();
            }
            _ => report_death(state),
        }
        Ok(status)
    }
}

/// Names the signal that ended a job, unless it is an everyday one.
pub fn report_death(state: State) {
    if let State::Killed(signal) = state
        && signal != Signal::INTERRUPT
        && signal != Signal::PIPE
    {
        let mut line = Bytes::new();
        signal.describe(&mut line);
        write_error_line(line);
    }
}
