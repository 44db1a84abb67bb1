//! The table of background and stopped jobs, and how they are named and shown.

use super::Job;
use crate::memory::vector::{Bytes, Vector};
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::process::{Pid, State};
use crate::sys::terminal::Modes;
use crate::sys::{Fd, Plain};
use crate::text::number::{parse_natural, push_decimal};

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
    Job(Pid),
}

#[derive(Default)]
pub struct Jobs {
    /// The most recently started, stopped or resumed comes last.
    pub table: Vector<Job>,
    /// Finished jobs that `$!` has named, oldest first.
    remembered: Vector<Remembered>,
    finished_since_trim: usize,
    /// `$!`
    pub(super) last_started: Option<Pid>,
    /// The table is the parent shell's, kept so that `$(jobs -p)` works.
    pub is_inherited: bool,
    /// Each job gets a process group.
    pub is_controlling: bool,
    /// The `monitor` option as it was last acted on. A subshell inherits the option and not the control.
    pub(super) was_asked_to_control: bool,
    /// The group that had the terminal before this shell.
    pub(super) outer_group: Option<Pid>,
    /// The terminal's modes from before the foreground job.
    pub(super) modes: Option<Modes>,
    pub foreground_text: Bytes,
    /// For how many more prompts the warning about stopped jobs counts as given.
    pub warning_lasts: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Normal,
    WithPid,
    PidOnly,
}

impl Jobs {
    pub fn enter_subshell(&mut self) {
        (self.is_inherited, self.is_controlling, self.outer_group) = (true, false, None);
    }

    /// Drops the parent shell's jobs.
    pub fn disown_inherited(&mut self) {
        if core::mem::take(&mut self.is_inherited) {
            self.table.clear();
            self.remembered.clear();
        }
    }

    pub fn take_note_of_last(&mut self) -> Option<Pid> {
        if let Some(index) = self.index_of(self.last_started?) {
            self.table[index].is_noted = true;
        }
        self.last_started
    }

    pub fn index_of(&self, pid: Pid) -> Option<usize> {
        self.table.iter().rposition(|job| job.processes.iter().any(|process| process.pid == pid))
    }

    pub(super) fn record(&mut self, pid: Pid, state: State) {
        if self.table.iter_mut().any(|job| job.record(pid, state)) {
            self.finished_since_trim += 1;
        }
    }

    /// The status for `wait`, once there is one. If it `forgets`, it can be had only once.
    #[inline(never)]
    pub fn take_result(&mut self, plain: Plain, awaited: Awaited, forgets: bool) -> Option<Status> {
        let names = |pid: Pid| match awaited {
            Awaited::All | Awaited::Any([]) => true,
            Awaited::Any(pids) => pids.iter().any(|&each| each == pid),
            Awaited::Job(wanted) => wanted == pid,
        };
        let (mut is_any_live, mut ended) = (false, None);
        for (index, job) in self.table.iter().enumerate() {
            match job.state() {
                _ if !job.processes.iter().any(|process| names(process.pid)) => {}
                State::Running => is_any_live = true,
                // Under job control a stopped job ends the wait, or the prompt would never come back.
                State::Stopped(_) if !self.is_controlling => is_any_live = true,
                State::Stopped(_) if !matches!(awaited, Awaited::Job(_)) => {}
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
                job.report_deaths(plain);
                if let (Some(last), false) = (job.processes.last(), forgets) {
                    self.remembered.push(Remembered { pid: last.pid, status, was_awaited: true });
                }
            }
            return Some(status);
        }
        let is_again = matches!(awaited, Awaited::Job(_));
        let Some(index) =
            self.remembered.iter().rposition(|entry| names(entry.pid) && (is_again || !entry.was_awaited))
        else {
            return (!is_any_live).then_some(Status::NOT_FOUND);
        };
        self.remembered[index].was_awaited = true;
        let status = self.remembered[index].status;
        self.remembered.remove_range(index, forgets.into());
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

    /// Returns the job's place.
    pub fn insert(&mut self, mut job: Job) -> usize {
        self.disown_inherited();
        self.trim();
        if job.number == 0 {
            job.number = self.table.iter().fold(0, |highest, job| highest.max(job.number)) + 1;
        }
        self.table.push(job);
        self.table.len() - 1
    }

    /// The current job, or with `other_than` that one, the previous job. Stopped jobs go first.
    fn current(&self, other_than: Option<usize>) -> Option<usize> {
        let mut latest = None;
        for (index, job) in self.table.iter().enumerate().rev() {
            if Some(index) == other_than {
                continue;
            }
            if matches!(job.state(), State::Stopped(_)) {
                return Some(index);
            }
            latest = latest.or(Some(index));
        }
        latest
    }

    /// Reads a job ID such as `%2`, `%+` or `%?text`.
    fn find(&self, id: &[u8]) -> Result<usize, &'static str> {
        let found = match id.strip_prefix(b"%").ok_or("no such job")? {
            b"" | b"%" | b"+" => self.current(None),
            b"-" => self.current(self.current(None)),
            wanted => {
                let mut found = None;
                for (index, job) in self.table.iter().enumerate() {
                    let matches = match (parse_natural(wanted), wanted) {
                        (Some(number), _) => job.number == number as u32,
                        (None, [b'?', part @ ..]) => {
                            (0..=job.text.len()).any(|start| job.text[start..].starts_with(part))
                        }
                        (None, _) => job.text.starts_with(wanted),
                    };
                    if matches && found.replace(index).is_some() {
                        return Err("names more than one job");
                    }
                }
                found
            }
        };
        found.ok_or("no such job")
    }

    /// Appends a job's line, in the form that POSIX gives for `jobs`.
    pub fn describe(&mut self, index: usize, listing: Listing, out: &mut Bytes) {
        const TEXT_COLUMN: usize = 28;
        let current = self.current(None);
        let mark = if Some(index) == current {
            b"] + "
        } else if Some(index) == self.current(current) {
            b"] - "
        } else {
            b"]   "
        };
        let (job, start) = (&mut self.table[index], out.len());
        if listing != Listing::PidOnly {
            out.push(b'[');
            push_decimal(out, job.number.into());
            out.append(mark);
        }
        if listing != Listing::Normal {
            push_decimal(out, job.leader().0.into());
            out.push(if listing == Listing::PidOnly { b'\n' } else { b' ' });
        }
        if listing == Listing::PidOnly {
            return;
        }
        job.has_news = false;
        match job.state() {
            State::Running => out.append(b"Running"),
            State::Exited(0) => out.append(b"Done"),
            State::Killed(signal) => signal.describe(out),
            State::Exited(status) => {
                out.append(b"Done(");
                push_decimal(out, status.into());
                out.push(b')');
            }
            State::Stopped(signal) => {
                out.append(b"Stopped (SIG");
                signal.push_name(out);
                out.push(b')');
            }
        }
        out.push(b' ');
        out.fill_to(start + TEXT_COLUMN, b' ');
        out.append(&job.text);
        out.push(b'\n');
    }

    /// Describes the jobs in the order of their numbers.
    pub fn describe_all(&mut self, listing: Listing, only_news: bool, out: &mut Bytes) {
        let mut number = 0;
        while let Some((index, job)) = self
            .table
            .iter()
            .enumerate()
            .filter(|(_, job)| job.number > number)
            .min_by_key(|(_, job)| job.number)
        {
            number = job.number;
            if job.has_news || !only_news {
                self.describe(index, listing, out);
            }
        }
    }

    /// Drops the jobs whose end has been shown.
    pub fn drop_reported(&mut self) {
        self.retire_finished(&mut |job| !job.has_news);
    }
}

impl Shell {
    pub(in crate::shell) fn find_job(&mut self, id: &[u8]) -> Flow<usize> {
        self.jobs.find(id).map_err(|cause| self.fail(id, cause))
    }

    pub(in crate::shell) fn add_background_job(&mut self, plain: Plain, mut job: Job, text: &[u8]) {
        (job.text, job.uses_pipefail) = (Bytes::of(text), self.options[Opt::PIPEFAIL]);
        self.jobs.last_started = job.processes.last().map(|process| process.pid);
        let index = self.jobs.insert(job);
        if let (true, Some(pid)) = (self.is_interactive() && self.jobs.is_controlling, self.jobs.last_started)
        {
            let mut line = Bytes::of(b"[");
            push_decimal(&mut line, self.jobs.table[index].number.into());
            line.append(b"] ");
            push_decimal(&mut line, pid.0.into());
            line.push(b'\n');
            _ = plain.write_all(Fd::STDERR, &line);
        }
    }

    pub(super) fn add_stopped_job(&mut self, plain: Plain, mut job: Job) {
        if job.text.is_empty() {
            job.text = Bytes::of(&self.jobs.foreground_text);
        }
        let (index, mut line) = (self.jobs.insert(job), Bytes::of(b"\n"));
        self.jobs.describe(index, Listing::Normal, &mut line);
        _ = plain.write_all(Fd::STDERR, &line);
    }

    /// Tells the user of the jobs that have ended or stopped.
    pub(in crate::shell) fn report_jobs(&mut self, plain: Plain) {
        self.reap(plain);
        if self.jobs.is_controlling {
            let mut lines = Vector::new();
            self.jobs.describe_all(Listing::Normal, true, &mut lines);
            _ = plain.write_all(Fd::STDERR, &lines);
            self.jobs.drop_reported();
        }
    }
}
