//! Jobs: the record of child processes, and waiting for them.

mod control;
mod table;

pub use control::Placement;
pub use table::{Awaited, Jobs, Listing};

use super::execute::Position;
use super::options::Opt;
use super::{Flow, Shell, Status};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::process::{Pid, State, Wait};
use crate::sys::signal::{self, Held, Signal, Signals};
use crate::sys::{Errno, Fd, Plain};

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

    /// Names each signal that ended one of its processes, unless it is an everyday one.
    pub fn report_deaths(&self, plain: Plain) {
        for process in &self.processes {
            if let State::Killed(signal) = process.state
                && signal != Signal::INTERRUPT
                && signal != Signal::PIPE
            {
                let mut line = Bytes::new();
                signal.describe(&mut line);
                line.push(b'\n');
                _ = plain.write_all(Fd::STDERR, &line);
            }
        }
    }

    pub fn send(&self, plain: Plain, signal: Signal) -> crate::sys::Result<()> {
        if self.has_group {
            return plain.send(self.leader().whole_group(), signal);
        }
        let mut result = Err(Errno::NO_PROCESS);
        for process in &self.processes {
            if matches!(process.state, State::Running | State::Stopped(_)) {
                result = plain.send(process.pid, signal).or(result);
            }
        }
        result
    }
}

impl Shell {
    /// Takes one change in any child. Orphans and other strangers are simply reaped.
    fn collect(&mut self, plain: Plain, how: Wait, foreground: Option<&mut Job>) -> crate::sys::Result<bool> {
        let Some((pid, state)) = plain.wait(how)? else { return Ok(false) };
        if !foreground.is_some_and(|job| job.record(pid, state)) {
            self.jobs.record(pid, state);
        }
        Ok(true)
    }

    /// Takes every change that has happened so far. Returns whether any child is left.
    pub(super) fn reap(&mut self, plain: Plain) -> bool {
        loop {
            match self.collect(plain, Wait::Poll, None) {
                Ok(true) => {}
                result => return result.is_ok(),
            }
        }
    }

    /// Waits for a change in a child or for a signal, unless one of `wakers` is pending already.
    /// Returns false if there are no children.
    pub(super) fn await_change(
        &mut self,
        plain: Plain,
        foreground: Option<&mut Job>,
        wakers: Signals,
    ) -> bool {
        self.watch_children(plain);
        let held = Held::new(plain);
        let collected = self.collect(plain, Wait::Poll, foreground);
        if collected == Ok(false) && signal::pending().among(wakers).is_empty() {
            held.pause(plain);
        }
        collected.is_ok()
    }

    /// Only a job with a process group can stop apart from the shell.
    pub(super) fn await_end(&mut self, plain: Plain, job: &mut Job) {
        while job.state() == State::Running || !job.has_group && !job.is_finished() {
            self.forward_signals(plain, Some(job));
            // Only a shell that forwards signals must be sure not to sleep through one.
            let has_children = match self.traps.forwarded() {
                Signals::NONE => {
                    matches!(self.collect(plain, Wait::Block, Some(job)), Ok(_) | Err(Errno::INTERRUPTED))
                }
                forwarded => self.await_change(plain, Some(job), forwarded),
            };
            if !has_children {
                job.processes.clear();
                job.add_finished(Status::NOT_FOUND);
            }
        }
    }

    /// As a container's first process, passes signals on to the foreground job, or during `wait` to every job.
    pub(super) fn forward_signals(&mut self, plain: Plain, foreground: Option<&Job>) {
        for signal in signal::pending().among(self.traps.forwarded()) {
            // One that ends the shell reaches the other jobs as it does so.
            let ends_shell = self.traps.take_forwarded(signal);
            for job in
                foreground.map_or(if ends_shell { &[] } else { &self.jobs.table[..] }, core::slice::from_ref)
            {
                if job.has_group || !signal.came_from_terminal() {
                    _ = job.send(plain, signal);
                }
            }
        }
    }

    pub(super) fn wait_for_foreground(&mut self, mut job: Job, position: Position) -> Flow<Status> {
        job.uses_pipefail |= job.number == 0 && self.options[Opt::PIPEFAIL];
        // In a deferred subshell, no job has had a process.
        let plain = Plain::get();
        if let Some(plain) = plain {
            self.await_end(plain, &mut job);
        }
        let (state, status) = (job.state(), job.status());
        self.pipe_statuses.earlier.clear();
        for process in &job.processes {
            self.pipe_statuses.earlier.push(status_of(process.state).0);
        }
        self.pipe_statuses.last = Status(self.pipe_statuses.earlier.pop().unwrap_or_default());
        let Some(plain) = plain else { return Ok(status) };
        if position != Position::Middle {
            self.traps.let_status_stand();
        }
        if job.has_group {
            self.reclaim_terminal(plain, state);
        }
        match state {
            State::Stopped(_) => self.add_stopped_job(plain, job),
            // The terminal's Ctrl-C went to the job alone, but is meant for the loop around it too.
            State::Killed(Signal::INTERRUPT)
                if job.has_group && signal::caught().contains(Signal::INTERRUPT) =>
            {
                Signal::INTERRUPT.mark_pending();
            }
            _ => job.report_deaths(plain),
        }
        Ok(status)
    }
}
