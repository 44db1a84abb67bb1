//! `jobs`, `fg`, `bg` and `wait`.

use super::Operands;
use crate::memory::vector::Bytes;
use crate::shell::jobs::{Listing, Placement, report_death};
use crate::shell::{Flow, Shell, Status};
use crate::sys::process::{Pid, State};
use crate::sys::signal;

pub fn jobs(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let listing = match shell.take_flags(&mut operands, "lp")?.last {
        b'l' => Listing::WithPid,
        b'p' => Listing::PidOnly,
        _ => Listing::Normal,
    };
    shell.reap();
    if operands.is_empty() {
        shell.jobs.describe_all(listing, false, &mut shell.out);
    }
    for id in operands {
        let index = shell.find_job(id)?;
        shell.jobs.describe(index, listing, &mut shell.out);
    }
    shell.jobs.drop_reported();
    Ok(Status::SUCCESS)
}

pub fn fg(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    resume(shell, operands, Placement::Foreground)
}

pub fn bg(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    resume(shell, operands, Placement::Background)
}

fn resume(shell: &mut Shell, mut operands: Operands, placement: Placement) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    if !shell.jobs.is_controlling {
        return Err(shell.fail_with("job control is off"));
    }
    let mut status = Status::SUCCESS;
    const CURRENT: Operands = &[b"%+"];
    for id in if operands.is_empty() { CURRENT } else { operands } {
        shell.reap();
        // ash and bash take a bare number for a job here.
        let mut full = Bytes::of(if id.starts_with(b"%") { b"" } else { b"%" });
        full.append(id);
        let index = shell.find_job(&full)?;
        let job = &shell.jobs.table[index];
        if !job.has_group {
            return Err(shell.fail(id, "was not started under job control"));
        }
        let (number, text) = (job.number, Bytes::of(&job.text));
        if placement == Placement::Background {
            shell.print(b"[");
            shell.print_number(number.into());
            shell.print(b"] ");
        }
        shell.print_line(&text);
        shell.flush()?;
        status = shell.resume(index, placement)?;
    }
    Ok(status)
}

/// What `wait` is waiting for.
#[derive(Clone, Copy)]
enum Awaited {
    All,
    Any,
    /// The job that has this process.
    Job(Pid),
}

pub fn wait(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let takes_any = shell.take_flags(&mut operands, "n")?.has(b'n');
    shell.jobs.disown_inherited();
    shell.reap();
    let mut outcome = Ok(Status::SUCCESS);
    if operands.is_empty() {
        outcome = shell.wait_for(if takes_any { Awaited::Any } else { Awaited::All });
    }
    for operand in operands {
        let pid = match operand {
            [b'%', ..] => match shell.find_job(operand) {
                Ok(index) => shell.jobs.table[index].leader(),
                Err(_) => Pid::CALLER,
            },
            _ => Pid(shell.natural(operand)?),
        };
        outcome = outcome.and_then(|_| shell.wait_for(Awaited::Job(pid)));
    }
    Ok(outcome.unwrap_or_else(|interrupted| interrupted))
}

impl Shell {
    /// The error is the status for having been cut short by a signal.
    fn wait_for(&mut self, awaited: Awaited) -> Result<Status, Status> {
        let mut has_children = true;
        loop {
            if let Some(status) = self.take_result(awaited) {
                return Ok(status);
            }
            let urgent = self.urgent_signals();
            if let Some(signal) = signal::pending().among(urgent).next() {
                return Err(Status(signal.status()));
            }
            if !has_children {
                return Ok(Status::NOT_FOUND);
            }
            has_children = self.await_change(None, urgent);
        }
    }

    /// The status for `wait`, once there is one. A job that has been waited for is forgotten.
    #[inline(never)]
    fn take_result(&mut self, awaited: Awaited) -> Option<Status> {
        let jobs = &mut self.jobs;
        // Under job control a stopped job ends the wait, or the prompt would never come back.
        let is_controlling = jobs.is_controlling;
        let is_live =
            |state| state == State::Running || !is_controlling && matches!(state, State::Stopped(_));
        let index = match awaited {
            Awaited::All if jobs.table.iter().any(|job| is_live(job.state())) => return None,
            Awaited::All => {
                jobs.forget_finished();
                return Some(Status::SUCCESS);
            }
            Awaited::Any => match jobs.table.iter().position(|job| job.is_finished()) {
                None if jobs.table.iter().any(|job| is_live(job.state())) => {
                    return jobs.take_remembered(None);
                }
                None => return jobs.take_remembered(None).or(Some(Status::NOT_FOUND)),
                Some(index) => index,
            },
            Awaited::Job(pid) => match jobs.index_of(pid) {
                None => return jobs.take_remembered(Some(pid)).or(Some(Status::NOT_FOUND)),
                Some(index) if is_live(jobs.table[index].state()) => return None,
                Some(index) => index,
            },
        };
        let status = jobs.table[index].status();
        if jobs.table[index].is_finished() {
            report_death(jobs.table.remove(index).state());
        }
        Some(status)
    }
}
