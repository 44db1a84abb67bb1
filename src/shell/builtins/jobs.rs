//! `jobs`, `fg` and `bg`.

use super::Operands;
use crate::memory::vector::Bytes;
use crate::shell::jobs::{Listing, Placement};
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;

pub fn jobs(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    let listing = match shell.take_flags(&mut operands, "lp")?.last {
        b'l' => Listing::WithPid,
        b'p' => Listing::PidOnly,
        _ => Listing::Normal,
    };
    shell.jobs.reap(plain);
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
    const CURRENT: Operands = &[b"%+"];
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

impl Shell {
    pub(in crate::shell) fn find_job(&mut self, id: &[u8]) -> Flow<usize> {
        self.jobs.find(id).map_err(|cause| self.fail(id, cause))
    }
}
