//! `jobs`, `fg`, `bg` and `disown`.

use super::callback::run_callback;
use super::letters;
use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::context::Position;
use crate::shell::state::jobs::{Listing, Placement};
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::process::{Pid, State};
use crate::text::number::{parse_natural, push_decimal};

const CURRENT: Operands = &[b"%+"];

pub fn jobs(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    if shell.follows(Rule::JobsListWide) {
        return select_jobs(shell, operands, process);
    }
    let given = shell.take_flags(&mut operands, letters::JOBS.basic)?;
    let listing = match given.last() {
        Some(b'l') => Listing::WithPid,
        Some(b'p') => Listing::PidOnly,
        _ => Listing::Normal,
    };
    shell.jobs.change(process).reap(process);
    if operands.is_empty() {
        let parts = shell.parts();
        parts.jobs.change(process).describe_all(listing, false, &mut parts.out);
    }
    for id in operands {
        let index = find_job(shell, id)?;
        let parts = shell.parts();
        parts.jobs.change(process).describe(index, listing, &mut parts.out);
    }
    shell.jobs.change(process).drop_reported();
    Ok(Status::SUCCESS)
}

fn select_jobs(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let given = shell.take_flags(&mut operands, letters::JOBS.all)?;
    if given.has(b'x') {
        return run_with_pids(shell, operands);
    }
    let listing = match (given.has(b'p'), given.has(b'l')) {
        (true, _) => Listing::PidOnly,
        (_, true) => Listing::WithPid,
        _ => Listing::Normal,
    };
    shell.jobs.change(process).reap(process);
    let (mut places, mut status) =
        (if operands.is_empty() { shell.jobs.numbered() } else { Vector::new() }, Status::SUCCESS);
    for id in operands {
        match find_job(shell, &as_job_id(id)) {
            Ok(index) => places.push(index),
            Err(_) => status = Status::FAILURE,
        }
    }
    let takes_any_state = !given.has(b'r') && !given.has(b's');
    for &index in &places {
        let is_wanted = match shell.jobs.seen_state(index) {
            _ if given.has(b'n') && !shell.jobs.all()[index].has_news() => false,
            State::Running => takes_any_state || given.has(b'r'),
            State::Stopped(_) => takes_any_state || given.has(b's'),
            // A script's shell has dropped such a job by the time that it is asked.
            State::Killed(_) => takes_any_state && shell.is_interactive(),
            State::Exited(_) => takes_any_state,
        };
        if is_wanted {
            let parts = shell.parts();
            parts.jobs.change(process).describe(index, listing, &mut parts.out);
        }
    }
    shell.jobs.change(process).drop_reported();
    Ok(status)
}

/// `jobs -x`: runs a command with each job ID replaced by the job's process group.
fn run_with_pids(shell: &mut Shell, words: Operands) -> Flow<Status> {
    let mut command = Bytes::new();
    for word in words {
        match shell.jobs.find(word) {
            Ok(index) => push_decimal(&mut command, shell.jobs.all()[index].leader().0.into()),
            Err(_) => quote(&mut command, word),
        }
        command.push(b' ');
    }
    run_callback(shell, command)?;
    Ok(if words.is_empty() { Status::SUCCESS } else { shell.context.status })
}

/// ash and bash take a bare number for a job where no process can be meant.
fn as_job_id(id: &[u8]) -> Bytes {
    let mut full = Bytes::of(if id.starts_with(b"%") { b"" } else { b"%" });
    full.append(id);
    full
}

pub fn fg(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    resume(shell, operands, process, Placement::Foreground)
}

pub fn bg(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    resume(shell, operands, process, Placement::Background)
}

fn resume(
    shell: &mut Shell,
    mut operands: Operands,
    process: OwnProcess,
    placement: Placement,
) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    if !shell.jobs.is_controlling() {
        return Err(shell.fail_with(shell.either("job control is off", "no job control")));
    }
    let mut status = Status::SUCCESS;
    for id in if operands.is_empty() { CURRENT } else { operands } {
        shell.jobs.change(process).reap(process);
        let index = find_job(shell, &as_job_id(id))?;
        let job = &shell.jobs.all()[index];
        if !job.has_group() {
            return Err(shell.fail(id, "was not started under job control"));
        }
        let (number, mut text) = (job.number(), Bytes::of(job.text()));
        let is_wide = placement == Placement::Background && shell.follows(Rule::JobsListWide);
        if is_wide && job.state() == State::Running {
            shell.warn(id, "already in background");
            continue;
        }
        if placement == Placement::Background {
            shell.out.print(b"[");
            shell.out.print_number(number.into());
            let marked = [b']', shell.jobs.mark(index), b' '];
            shell.out.print(if is_wide { &marked } else { b"] " });
        }
        if is_wide {
            text.append(b" &");
        }
        shell.out.print_line(&text);
        shell.flush()?;
        status = resume_job(shell, process, index, placement)?;
    }
    Ok(status)
}

/// The shell sends its jobs no SIGHUP, so `-h` has nothing to do.
pub fn disown(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let given = shell.take_flags(&mut operands, "ahr")?;
    let keeps = given.has(b'h');
    if operands.is_empty() && (given.has(b'a') || given.has(b'r')) {
        shell.jobs.change(process).reap(process);
        for index in (0..shell.jobs.all().len()).rev() {
            if !keeps && (!given.has(b'r') || shell.jobs.seen_state(index) == State::Running) {
                shell.jobs.change(process).remove(index);
            }
        }
        return Ok(Status::SUCCESS);
    }
    let mut status = Status::SUCCESS;
    for &id in if operands.is_empty() { CURRENT } else { operands } {
        match parse_natural(id)
            .and_then(|pid| shell.jobs.index_of(Pid(pid)))
            .map_or_else(|| shell.jobs.find(id), Ok)
        {
            Ok(_) if keeps => {}
            Ok(index) => _ = shell.jobs.change(process).remove(index),
            Err(cause) => status = shell.warn(if operands.is_empty() { b"current" } else { id }, cause),
        }
    }
    Ok(status)
}

pub fn find_job(shell: &mut Shell, id: &[u8]) -> Flow<usize> {
    shell.jobs.find(id).map_err(|cause| shell.fail(id, cause))
}

/// `fg` and `bg`.
fn resume_job(shell: &mut Shell, process: OwnProcess, index: usize, placement: Placement) -> Flow<Status> {
    let mut job = shell.jobs.change(process).remove(index);
    if placement == Placement::Foreground {
        shell.give_terminal(process, job.leader());
    }
    job.wake(process);
    if placement == Placement::Foreground {
        return shell.wait_for_foreground(job, Position::Middle);
    }
    shell.jobs.change(process).add_background(job, b"");
    Ok(Status::SUCCESS)
}
