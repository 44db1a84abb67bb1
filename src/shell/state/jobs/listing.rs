//! How jobs are named and shown.

use super::{Job, Jobs};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::process::State;
use crate::sys::{Fd, OwnProcess};
use crate::text::number::{Digits, parse_natural, push_decimal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Normal,
    WithPid,
    PidOnly,
}

impl Job {
    /// `wanted` is a number, the start of the text, or `?` and any part of it.
    fn answers_to(&self, wanted: &[u8]) -> bool {
        if let Some(number) = parse_natural(wanted) {
            return self.number == number as u32;
        }
        let [b'?', part @ ..] = wanted else { return self.text.starts_with(wanted) };
        let mut rest = &self.text[..];
        while !rest.starts_with(part) {
            let [_, tail @ ..] = rest else { return false };
            rest = tail;
        }
        true
    }
}

impl Jobs {
    fn current(&self) -> Option<usize> {
        self.foremost(self.table.len())
    }

    fn previous(&self) -> Option<usize> {
        self.foremost(self.current()?)
    }

    /// The latest job that is not at `other_than`. Stopped jobs go first.
    fn foremost(&self, other_than: usize) -> Option<usize> {
        let mut latest = None;
        for (index, job) in self.table.iter().enumerate().rev() {
            if index == other_than {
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
    pub fn find(&self, id: &[u8]) -> Result<usize, &'static str> {
        let found = match id {
            b"%" | b"%%" | b"%+" => self.current(),
            b"%-" => self.previous(),
            [b'%', wanted @ ..] => {
                let mut found = None;
                for (index, job) in self.table.iter().enumerate() {
                    match (job.answers_to(wanted), found) {
                        (false, _) => {}
                        (true, None) => found = Some(index),
                        (true, Some(_)) => return Err("names more than one job"),
                    }
                }
                found
            }
            _ => None,
        };
        found.ok_or("no such job")
    }

    /// Appends a job's line, in the form that POSIX gives for `jobs`.
    pub fn describe(&mut self, index: usize, listing: Listing, out: &mut Bytes) {
        const TEXT_COLUMN: usize = 28;
        if self.wide.is_some() && listing != Listing::PidOnly {
            return self.describe_wide(index, listing, out);
        }
        let mark = if Some(index) == self.current() {
            b"] + "
        } else if Some(index) == self.previous() {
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

    pub fn mark(&self, index: usize) -> u8 {
        match Some(index) {
            place if place == self.current() => b'+',
            place if place == self.previous() => b'-',
            _ => b' ',
        }
    }

    fn describe_wide(&mut self, index: usize, listing: Listing, out: &mut Bytes) {
        const PID_WIDTH: usize = 5;
        const STATE_WIDTH: usize = 24;
        let (mark, state) = (self.mark(index), self.seen_state(index));
        let job = &mut self.table[index];
        job.has_news = false;
        out.push(b'[');
        push_decimal(out, job.number.into());
        out.append(&[b']', mark, b' ']);
        if listing == Listing::WithPid {
            let mut digits = Digits::default();
            let pid = digits.format(job.leader().0.into());
            out.fill_to(out.len() + PID_WIDTH.saturating_sub(pid.len()), b' ');
            out.append(pid);
        }
        out.push(b' ');
        let start = out.len();
        match state {
            State::Running => out.append(b"Running"),
            State::Stopped(_) => out.append(b"Stopped"),
            State::Killed(signal) => signal.describe(out),
            State::Exited(0) => out.append(b"Done"),
            State::Exited(status) => {
                out.append(b"Exit ");
                push_decimal(out, status.into());
            }
        }
        out.fill_to(start + STATE_WIDTH, b' ');
        out.append(&job.text);
        out.append(if state == State::Running { b" &\n" } else { b"\n" });
    }

    /// Without job control, bash does not learn that a job has stopped.
    pub fn seen_state(&self, index: usize) -> State {
        match self.table[index].state() {
            State::Stopped(_) if !self.table[index].has_group() => State::Running,
            state => state,
        }
    }

    /// The places of the jobs that have numbers, in the order of those.
    pub fn numbered(&self) -> Vector<usize> {
        let mut places = Vector::<usize>::new();
        for (index, job) in self.table.iter().enumerate().filter(|(_, job)| job.number > 0) {
            // The table is nearly in order, so the search from the end is short.
            let before = places.iter().rposition(|&place| self.table[place].number < job.number);
            places.insert(before.map_or(0, |before| before + 1), index);
        }
        places
    }

    /// The place of the job that has the lowest number above `number`.
    fn next_after(&self, number: u32) -> Option<usize> {
        let (mut lowest, mut place) = (u32::MAX, None);
        for (index, job) in self.table.iter().enumerate() {
            if number < job.number && job.number < lowest {
                lowest = job.number;
                place = Some(index);
            }
        }
        place
    }

    /// Describes the jobs in the order of their numbers.
    pub fn describe_all(&mut self, listing: Listing, only_news: bool, out: &mut Bytes) {
        let mut number = 0;
        while let Some(index) = self.next_after(number) {
            let job = &self.table[index];
            number = job.number;
            if job.has_news || !only_news {
                self.describe(index, listing, out);
            }
        }
    }

    pub fn add_stopped(&mut self, process: OwnProcess, mut job: Job) {
        if job.text.is_empty() {
            job.text = Bytes::of(&self.foreground_text);
        }
        let (index, mut line) = (self.insert(job), Bytes::of(b"\n"));
        self.describe(index, Listing::Normal, &mut line);
        _ = process.write_all(Fd::STDERR, &line);
    }

    /// Tells the user the number and process of the job that has just started.
    pub fn show_started(&self, process: OwnProcess) {
        if let (Some(job), Some(pid)) = (self.table.last(), self.last_started) {
            let mut line = Bytes::of(b"[");
            push_decimal(&mut line, job.number.into());
            line.append(b"] ");
            push_decimal(&mut line, pid.0.into());
            line.push(b'\n');
            _ = process.write_all(Fd::STDERR, &line);
        }
    }

    /// Tells the user of the jobs that have ended or stopped.
    pub fn report(&mut self, process: OwnProcess) {
        self.reap(process);
        if self.is_controlling {
            let mut lines = Bytes::new();
            self.describe_all(Listing::Normal, true, &mut lines);
            _ = process.write_all(Fd::STDERR, &lines);
            self.drop_reported();
        }
    }

    /// Whether to warn of stopped jobs rather than leave. The warning holds for this command and the next.
    pub fn warns_of_stopped(&mut self) -> bool {
        let warns =
            self.warning_lasts == 0 && self.table.iter().any(|job| matches!(job.state(), State::Stopped(_)));
        if warns {
            self.warning_lasts = 2;
        }
        warns
    }

    pub fn age_warning(&mut self) {
        self.warning_lasts = self.warning_lasts.saturating_sub(1);
    }
}
