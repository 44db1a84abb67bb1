//! The table of background and stopped jobs, and the collecting of children's statuses.

mod control;
mod job;
mod listing;

use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, Bash};
use crate::shell::state::context::Subshell;
use crate::shell::state::status::Status;
use crate::sys::process::{Pid, State, Wait};
use crate::sys::signal::Signal;
use crate::sys::{Fd, OwnProcess};
pub use control::Control;
pub use job::Job;
pub use listing::Listing;

/// Where a new process stands under job control.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Foreground,
    Background,
    /// In the shell's own process group, as a substitution is.
    WithShell,
}

/// Finished jobs beyond this many are reduced to their status.
const MAX_FINISHED: usize = 64;
/// The statuses of at least half this many are kept for `wait`.
const MAX_REMEMBERED: usize = 1 << 15;

#[derive(Clone, Copy)]
struct Remembered {
    pid: Pid,
    status: Status,
    /// `wait` has given the status, so `wait -n` will not.
    was_awaited: bool,
}

/// What `wait` is waiting for.
#[derive(Clone, Copy)]
pub enum Awaited<'a> {
    All,
    /// The first to end of the jobs that have these processes, or of all if there are none.
    Any(&'a [Pid]),
    /// The job that has this process.
    Job {
        pid: Pid,
        outlasts_stop: bool,
    },
}

pub struct Coprocess {
    pub name: Bytes,
    pub pid: Pid,
    /// The shell's ends of its pipes, each with the inode that it had.
    pub ends: [(Fd, Option<u64>); 2],
}

impl Coprocess {
    pub fn close(&self, process: OwnProcess) {
        for (end, inode) in self.ends {
            // The script may have closed one, and opened something else there.
            if process.inode(end) == inode {
                process.close(end);
            }
        }
    }
}

/// How many children have ended since the `CHLD` trap was set or last ran.
#[derive(Default)]
pub struct Ends {
    pub foreground: u32,
    pub background: u32,
}

#[derive(Default)]
pub struct Jobs {
    /// The most recently started, stopped or resumed comes last.
    table: Vector<Job>,
    /// Finished jobs that `$!` has named, oldest first.
    remembered: Vector<Remembered>,
    /// Pipelines that have processes, while the shell itself runs their last stage or a `DEBUG` trap.
    parked: Vector<Job>,
    finished_since_trim: usize,
    /// `$!`
    last_started: Option<Pid>,
    /// The table is the parent shell's, kept so that `$(jobs -p)` works.
    is_inherited: bool,
    last_awaited: Option<Pid>,
    /// Each job gets a process group.
    is_controlling: bool,
    foreground_text: Bytes,
    /// For how many more prompts the warning about stopped jobs counts as given.
    warning_lasts: u8,
    /// Jobs are shown in bash's columns and words.
    wide: Option<Bash>,
    pub coprocesses: Vector<Coprocess>,
    pub ends: Ends,
}

impl Jobs {
    /// Whether each job gets a process group.
    #[inline(always)]
    pub fn is_controlling(&self) -> bool {
        self.is_controlling
    }

    pub fn list_wide(&mut self, wide: Option<Bash>) {
        self.wide = wide;
    }

    /// Whether `wait` could give a status for the process.
    pub fn knows(&self, pid: Pid) -> bool {
        self.index_of(pid).is_some() || self.remembered.iter().rev().any(|entry| entry.pid == pid)
    }

    pub fn set_controlling(&mut self, is_controlling: bool) {
        self.is_controlling = is_controlling;
    }

    /// The most recently started, stopped or resumed comes last.
    pub fn all(&self) -> &[Job] {
        &self.table
    }

    pub fn remove(&mut self, index: usize) -> Job {
        self.table.remove(index)
    }

    pub fn note_foreground_text(&mut self, text: &[u8]) {
        self.foreground_text = Bytes::of(text);
    }

    /// Adds a job as `$!`. One that has a text keeps it.
    pub fn add_background(&mut self, mut job: Job, text: &[u8]) {
        job.text.append(text);
        self.last_started = Some(job.last());
        self.insert(job);
    }

    /// Adds a process substitution as `$!`. It has no number, so it is not shown, and only `wait $!` waits for it.
    pub fn add_unlisted(&mut self, job: Job) {
        self.add_background(job, b"");
        if let Some(job) = self.table.last_mut() {
            job.number = 0;
        }
    }

    pub fn park(&mut self, job: Job) {
        self.parked.push(job);
    }

    pub fn unpark(&mut self) -> Job {
        self.parked.pop().unwrap_or_default()
    }

    /// The process whose status `take_result` last gave.
    pub fn last_awaited(&self) -> Option<Pid> {
        self.last_awaited
    }

    pub fn enter_subshell(&mut self) {
        self.is_inherited = true;
        self.is_controlling = false;
    }

    /// In a new process. Only a substitution keeps the pipes of its parent's coprocesses.
    #[inline(always)]
    pub fn leave_coprocesses(&mut self, process: OwnProcess, subshell: Subshell) {
        while BASH && let Some(coprocess) = self.coprocesses.pop() {
            if matches!(subshell, Subshell::Group | Subshell::Stage) {
                coprocess.close(process);
            }
        }
    }

    /// Takes one change in any child. Orphans and other strangers are simply reaped.
    pub fn collect(
        &mut self,
        process: OwnProcess,
        how: Wait,
        foreground: Option<&mut Job>,
    ) -> crate::sys::Result<bool> {
        let Some((pid, state)) = process.wait(how)? else { return Ok(false) };
        let is_foreground = foreground.is_some_and(|job| job.record(pid, state));
        if !is_foreground {
            self.record(pid, state);
        }
        if BASH && matches!(state, State::Exited(_) | State::Killed(_)) {
            let count = if is_foreground { &mut self.ends.foreground } else { &mut self.ends.background };
            *count = count.wrapping_add(1);
        }
        Ok(true)
    }

    /// Takes every change that has happened so far. Returns whether any child is left.
    pub fn reap(&mut self, process: OwnProcess) -> bool {
        loop {
            match self.collect(process, Wait::Poll, None) {
                Ok(true) => {}
                result => return result.is_ok(),
            }
        }
    }

    /// Drops the parent shell's jobs.
    pub fn disown_inherited(&mut self) {
        if core::mem::take(&mut self.is_inherited) {
            self.table.clear();
            self.remembered.clear();
        }
    }

    /// `$!`
    #[inline(always)]
    pub fn last_started(&self) -> Option<Pid> {
        self.last_started
    }

    /// The script has read `$!`, and may wait for that job at any later time.
    pub fn take_note_of_last(&mut self) {
        if let Some(index) = self.last_started.and_then(|pid| self.index_of(pid)) {
            self.table[index].is_noted = true;
        }
    }

    pub fn index_of(&self, pid: Pid) -> Option<usize> {
        self.table.iter().rposition(|job| job.processes.iter().any(|member| member.pid == pid))
    }

    fn record(&mut self, pid: Pid, state: State) {
        if self.table.iter_mut().any(|job| job.record(pid, state))
            || BASH && self.parked.iter_mut().any(|job| job.record(pid, state))
        {
            self.finished_since_trim += 1;
        }
        // In bash a job that has stopped stays the current one when it goes on.
        if self.wide.is_some()
            && self.is_controlling
            && matches!(state, State::Stopped(_))
            && let Some(index) = self.index_of(pid)
        {
            let job = self.table.remove(index);
            self.table.push(job);
        }
    }

    /// The status for `wait`, once there is one. If it `forgets`, it can be had only once.
    pub fn take_result(&mut self, process: OwnProcess, awaited: Awaited, forgets: bool) -> Option<Status> {
        let names = |pid: Pid| match awaited {
            Awaited::All | Awaited::Any([]) => true,
            Awaited::Any(pids) => pids.contains(&pid),
            Awaited::Job { pid: wanted, .. } => wanted == pid,
        };
        if BASH {
            self.last_awaited = None;
        }
        let (mut is_any_live, mut ended) = (false, None);
        for (index, job) in self.table.iter().enumerate() {
            match job.state() {
                _ if !job.processes.iter().any(|member| names(member.pid)) => {}
                // The id of an earlier stage may have gone to a later job.
                _ if matches!(awaited, Awaited::Job { pid, .. } if self.index_of(pid) != Some(index)) => {}
                _ if BASH && job.number == 0 && matches!(awaited, Awaited::All | Awaited::Any([])) => {}
                State::Running => is_any_live = true,
                // Under job control a stopped job ends the wait, or the prompt would never come back.
                State::Stopped(_) if !self.is_controlling => is_any_live = true,
                State::Stopped(_) if BASH && matches!(awaited, Awaited::Job { outlasts_stop: true, .. }) => {
                    is_any_live = true
                }
                State::Stopped(_) if !matches!(awaited, Awaited::Job { .. }) => {}
                _ => ended = ended.or(Some(index)),
            }
        }
        if is_any_live && !matches!(awaited, Awaited::Any(_)) {
            return None;
        }
        if matches!(awaited, Awaited::All) {
            self.retire_finished(&mut |_| true);
            for entry in &mut self.remembered {
                entry.was_awaited = true;
            }
            if forgets {
                self.remembered.clear();
            }
            return Some(Status::SUCCESS);
        }
        if let Some(index) = ended {
            let status = self.table[index].status();
            if self.table[index].is_finished() {
                let job = self.table.remove(index);
                if BASH {
                    self.last_awaited = job.processes.last().map(|last| last.pid);
                }
                // To bash, TERM is the everyday way to end a background job.
                if self.wide.is_none()
                    || self.is_controlling
                    || matches!(job.state(), State::Killed(signal) if signal != Signal::TERMINATE)
                {
                    job.report_deaths(process);
                }
                if let (Some(last), false) = (job.processes.last(), forgets) {
                    self.remembered.push(Remembered { pid: last.pid, status, was_awaited: true });
                }
            }
            return Some(status);
        }
        let is_again = matches!(awaited, Awaited::Job { .. });
        let Some(index) =
            self.remembered.iter().rposition(|entry| names(entry.pid) && (is_again || !entry.was_awaited))
        else {
            return (!is_any_live).then_some(Status::NOT_FOUND);
        };
        self.remembered[index].was_awaited = true;
        if BASH {
            self.last_awaited = Some(self.remembered[index].pid);
        }
        let status = self.remembered[index].status;
        if forgets {
            self.remembered.remove_range(index, 1);
        }
        Some(status)
    }

    /// Takes the chosen finished jobs out of the table, newest first. `wait` can still get the status of one that `$!` has named.
    fn retire_finished(&mut self, is_chosen: &mut dyn FnMut(&Job) -> bool) {
        let place = self.remembered.len();
        for index in (0..self.table.len()).rev() {
            let job = &self.table[index];
            if let Some(last) = job.processes.last()
                && job.is_finished()
                && is_chosen(job)
            {
                if job.is_noted || Some(last.pid) == self.last_started {
                    self.remembered.insert(
                        place,
                        Remembered { pid: last.pid, status: job.status(), was_awaited: false },
                    );
                }
                self.table.remove(index);
            }
        }
    }

    /// Keeps a loop that starts jobs and never waits from growing without end.
    fn trim(&mut self) {
        if self.finished_since_trim < 2 * MAX_FINISHED {
            return;
        }
        self.finished_since_trim = 0;
        let mut kept = 0;
        self.retire_finished(&mut |_| {
            kept += 1;
            kept > MAX_FINISHED
        });
        if self.remembered.len() > MAX_REMEMBERED {
            self.remembered.remove_range(0, MAX_REMEMBERED / 2);
        }
    }

    /// Once a process id is in use again, it no longer names the job that had it before.
    fn forget_earlier_owner(&mut self, pid: Pid) {
        self.retire_finished(&mut |earlier| earlier.last() == pid);
        if let Some(index) = self.remembered.iter().position(|entry| entry.pid == pid) {
            self.remembered.remove_range(index, 1);
        }
    }

    /// Returns the job's place.
    fn insert(&mut self, mut job: Job) -> usize {
        self.disown_inherited();
        self.trim();
        self.forget_earlier_owner(job.last());
        if job.number == 0 {
            job.number = self.table.iter().fold(0, |highest, job| highest.max(job.number)) + 1;
        }
        self.table.push(job);
        self.table.len() - 1
    }

    /// Drops the jobs whose end has been shown.
    pub fn drop_reported(&mut self) {
        self.retire_finished(&mut |job| !job.has_news);
    }
}
