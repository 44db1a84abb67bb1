//! `jobs`, `fg`, `bg` and `disown`.

use super::flags::Given;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::builtin::Operands;
use crate::shell::jobs::{Listing, Placement};
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::sys::process::{Pid, State};
use crate::text::number::parse_natural;

const CURRENT: Operands = &[b"%+"];

pub fn jobs(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    let selects = shell.follows(Rule::JobsSelectsByState);
    let given = shell.take_flags(&mut operands, if selects { "lprs" } else { "lp" })?;
    let listing = match given.last {
        Some(b'l') => Listing::WithPid,
        Some(b'p') => Listing::PidOnly,
        _ => Listing::Normal,
    };
    shell.jobs.reap(plain);
    if selects && (given.has(b'r') || given.has(b's')) {
        shell.list_live_jobs(given);
        return Ok(Status::SUCCESS);
    }
    if operands.is_empty() {
        let parts = shell.parts();
        parts.jobs.describe_all(listing, false, &mut parts.out);
    }
    for id in operands {
        let index = shell.find_job(id)?;
        let parts = shell.parts();
        parts.jobs.describe(index, listing, &mut parts.out);
    }
    shell.jobs.drop_reported();
    Ok(Status::SUCCESS)
}

pub fn fg(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    resume(shell, operands, plain, Placement::Foreground)
}

pub fn bg(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    resume(shell, operands, plain, Placement::Background)
}

fn resume(shell: &mut Shell, mut operands: Operands, plain: Plain, placement: Placement) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    if !shell.jobs.is_controlling() {
        return Err(shell.fail_with("job control is off"));
    }
    let mut status = Status::SUCCESS;
    for id in if operands.is_empty() { CURRENT } else { operands } {
        shell.jobs.reap(plain);
        // ash and bash take a bare number for a job here.
        let mut full = Bytes::of(if id.starts_with(b"%") { b"" } else { b"%" });
        full.append(id);
        let index = shell.find_job(&full)?;
        let job = &shell.jobs.all()[index];
        if !job.has_group() {
            return Err(shell.fail(id, "was not started under job control"));
        }
        let (number, text) = (job.number(), Bytes::of(job.text()));
        if placement == Placement::Background {
            shell.print(b"[");
            shell.print_number(number.into());
            shell.print(b"] ");
        }
        shell.print_line(&text);
        shell.flush()?;
        status = shell.resume(plain, index, placement)?;
    }
    Ok(status)
}

/// The shell sends its jobs no SIGHUP, so `-h` has nothing to do.
pub fn disown(shell: &mut Shell, mut operands: Operands, _: Plain) -> Flow<Status> {
    let given = shell.take_flags(&mut operands, "ahr")?;
    let keeps = given.has(b'h');
    if operands.is_empty() && (given.has(b'a') || given.has(b'r')) {
        while !keeps && !shell.jobs.all().is_empty() {
            shell.jobs.remove(0);
        }
        return Ok(Status::SUCCESS);
    }
    for id in if operands.is_empty() { CURRENT } else { operands } {
        let index = match parse_natural(id).and_then(|pid| shell.jobs.index_of(Pid(pid))) {
            Some(index) => index,
            None => shell.find_job(id)?,
        };
        if !keeps {
            shell.jobs.remove(index);
        }
    }
    Ok(Status::SUCCESS)
}

impl Shell {
    /// `jobs -r` and `jobs -s`, for those that are running or stopped.
    fn list_live_jobs(&mut self, given: Given) {
        let listing = if given.has(b'p') { Listing::PidOnly } else { Listing::Normal };
        let parts = self.parts();
        for index in 0..parts.jobs.all().len() {
            let job = &parts.jobs.all()[index];
            let is_wanted = match job.state() {
                State::Running => given.has(b'r'),
                State::Stopped(_) => given.has(b's'),
                State::Exited(_) | State::Killed(_) => false,
            };
            if is_wanted && job.number() > 0 {
                parts.jobs.describe(index, listing, &mut parts.out);
            }
        }
    }

    pub(in crate::shell) fn find_job(&mut self, id: &[u8]) -> Flow<usize> {
        self.jobs.find(id).map_err(|cause| self.fail(id, cause))
    }
}
