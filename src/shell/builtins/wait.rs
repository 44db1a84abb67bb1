//! `wait`.

use super::flags::Flags;
use super::jobs::find_job;
use super::letters;
use crate::memory::vector::Vector;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::jobs::{Awaited, Job};
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::process::Pid;
use crate::sys::signal::Signal;
use crate::text::number::{Digits, parse_natural};

pub fn wait(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut flags, mut takes_any, mut variable) =
        (Flags::new(operands, letters::WAIT.known_to(shell)), false, None);
    let mut outlasts_stop = false;
    while let Some(letter) = flags.next(shell)? {
        outlasts_stop |= BASH && letter == b'f';
        takes_any |= letter == b'n';
        if BASH && letter == b'p' {
            variable = Some(shell.valid_name(flags.argument)?);
        }
    }
    let operands = flags.operands;
    shell.jobs.change(process).disown_inherited();
    shell.jobs.change(process).reap(process);
    let mut pids = Vector::new();
    let (skips_bad_operands, mut ends_in_nonsense) = (shell.follows(Rule::WaitSkipsBadOperands), false);
    for operand in operands {
        ends_in_nonsense =
            skips_bad_operands && !operand.starts_with(b"%") && parse_natural(operand).is_none();
        if ends_in_nonsense {
            shell.warn_quoted(operand, "not a pid or valid job spec");
        }
        pids.push(match operand {
            _ if ends_in_nonsense => Pid::CALLER,
            [b'%', ..] => {
                find_job(shell, operand).map_or(Pid::CALLER, |index| shell.jobs.all()[index].last())
            }
            _ => Pid(shell.natural(operand)?),
        });
        if skips_bad_operands && parse_natural(operand).is_some_and(|pid| !shell.jobs.knows(Pid(pid))) {
            if takes_any {
                shell.warn(operand, "no such job");
            } else {
                shell.say_all(&[b"pid ", operand, b" is not a child of this shell"]);
            }
        }
    }
    let outlasts_child_trap = shell.follows(Rule::ChildTrapCountsChildren) && !shell.is_on(Opt::POSIX);
    let mut outcome = loop {
        let mut outcome = Ok(Status::SUCCESS);
        if takes_any || pids.is_empty() {
            outcome = wait_for(shell, process, if takes_any { Awaited::Any(&pids) } else { Awaited::All });
        } else {
            for &pid in &pids {
                let awaited = Awaited::Job { pid, outlasts_stop };
                outcome = outcome.and_then(|_| wait_for(shell, process, awaited));
            }
        }
        // A bare `wait` also waits for the jobs that the trap starts.
        let may_have_more = outcome.is_err() || !takes_any && pids.is_empty();
        if !(outlasts_child_trap && may_have_more && shell.traps.urgent_signal() == Some(Signal::CHILD)) {
            break outcome;
        }
        shell.handle_signal(process, Signal::CHILD)?;
    };
    if ends_in_nonsense && !takes_any {
        outcome = outcome.and(Ok(Status::FAILURE));
    }
    match (variable, shell.jobs.last_awaited()) {
        (Some(variable), Some(pid)) => shell.set(variable, Digits::default().format(pid.0.into()))?,
        (Some(variable), None) => shell.unset(variable, None)?,
        (None, _) => {}
    }
    Ok(outcome.unwrap_or_else(
        |interrupted| if shell.traps.is_dying() { shell.context.status } else { interrupted },
    ))
}

/// The error is the status for having been cut short by a signal.
fn wait_for(shell: &mut Shell, process: OwnProcess, awaited: Awaited) -> Result<Status, Status> {
    let forgets = match awaited {
        Awaited::All => shell.follows(Rule::WaitForgetsAll),
        _ => shell.follows(Rule::WaitForgetsEach),
    };
    let mut has_children = true;
    loop {
        let is_any_hung_up =
            shell.traps.has_passed_hangup() && shell.jobs.all().iter().any(Job::has_died_of_hangup);
        if let Some(status) = shell.jobs.change(process).take_result(process, awaited, forgets) {
            shell.traps.change(process).settle_hangup(is_any_hung_up);
            return Ok(status);
        }
        let ended_before = shell.traps.ended_by();
        shell.forward_signals(process, None);
        let ending = shell.traps.ended_by().filter(|&signal| Some(signal) != ended_before);
        if let Some(signal) = ending.or(shell.traps.urgent_signal()) {
            return Err(Status(signal.status()));
        }
        if !has_children {
            return Ok(Status::NOT_FOUND);
        }
        has_children = shell.await_change(process, None, shell.traps.urgent().union(shell.traps.forwarded()));
    }
}
