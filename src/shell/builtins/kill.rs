//! `kill`.

use super::jobs::find_job;
use crate::rules::Rule;
use crate::shell::process::wording::Fault;
use crate::shell::state::builtin::Operands;
use crate::shell::state::jobs::Job;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::process::{Pid, State};
use crate::sys::signal::{self, Signal, Signals};
use crate::text::number::{parse_natural, take_sign};
use crate::text::{take_double_dash, trim};

pub fn kill(shell: &mut Shell, mut targets: Operands, process: OwnProcess) -> Flow<Status> {
    if shell.follows(Rule::KillListsNumbers) {
        return kill_as_bash(shell, targets, process);
    }
    let (mut name, mut lists): (&[u8], _) = (b"TERM", false);
    if let Some([b'-', option @ ..]) = targets.first()
        && option != b"-"
    {
        targets.split_off_first();
        match option {
            b"l" => lists = true,
            b"s" | b"n" => name = targets.split_off_first().unwrap_or(&option),
            _ => name = option,
        }
    }
    take_double_dash(&mut targets);
    if lists {
        return Ok(list(shell, targets));
    }
    let attached = || Signal::parse(name.strip_prefix(b"s")?);
    let Some(signal) = Signal::parse(name).or_else(attached) else {
        return Ok(shell.warn(name, shell.worded(Fault::NoSuchSignal)));
    };
    if targets.is_empty() {
        return Err(shell.fail_with("a process or job is needed"));
    }
    let was_pending = signal::pending();
    let mut status = Status::SUCCESS;
    for target in targets {
        let sent = match (target, parse_natural(target.strip_prefix(b"-").unwrap_or(target))) {
            ([b'%', ..], _) => {
                let index = find_job(shell, target)?;
                send_to_job(process, &shell.jobs.all()[index], signal)
            }
            ([b'-', ..], Some(group)) => process.send(Pid(group).whole_group(), signal),
            (_, Some(pid)) => process.send(Pid(pid), signal),
            (_, None) => {
                status = shell.warn(target, "invalid process id");
                continue;
            }
        };
        if let Err(error) = sent {
            status = shell.warn_errno(target, error);
        }
    }
    allow_recursion(shell, process, signal, was_pending);
    Ok(status)
}

fn send_to_job(process: OwnProcess, job: &Job, signal: Signal) -> crate::sys::Result<()> {
    // A stopped job could not act on a request to end.
    let wakes =
        matches!(job.state(), State::Stopped(_)) && matches!(signal, Signal::TERMINATE | Signal::HANGUP);
    job.send(process, signal).and_then(|()| if wakes { job.send(process, Signal::CONTINUE) } else { Ok(()) })
}

/// A trap that signals itself recurses, and so meets the stack's limit rather than spinning for ever.
fn allow_recursion(shell: &mut Shell, process: OwnProcess, signal: Signal, was_pending: Signals) {
    if signal::pending().except(was_pending).contains(signal) {
        shell.traps.change(process).note_running(signal, false);
    }
}

/// bash takes several options, and succeeds if any target got the signal.
fn kill_as_bash(shell: &mut Shell, mut targets: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut name, mut lists) = (None, false);
    while let [word @ [b'-', option @ ..], rest @ ..] = targets {
        let mut rest = rest;
        match option {
            b"l" | b"L" => lists = true,
            b"s" | b"n" => {
                name = Some(
                    *rest
                        .split_off_first()
                        .ok_or_else(|| shell.fail(word, shell.worded(Fault::NeedsArgument)))?,
                )
            }
            // After the signal, it is a process group.
            _ if name.is_some() || option == b"-" => break,
            [b's' | b'n', attached @ ..] if Signal::parse(option).is_none() => name = Some(attached),
            _ => name = Some(option),
        }
        targets = rest;
    }
    take_double_dash(&mut targets);
    if lists {
        return Ok(if targets.is_empty() { print_table(shell) } else { list(shell, targets) });
    }
    let name = name.unwrap_or(b"TERM");
    let signal = Signal::parse(name).ok_or_else(|| shell.fail(name, shell.worded(Fault::NoSuchSignal)))?;
    if targets.is_empty() {
        return Err(shell.fail_with_usage("kill [-s sigspec | -n signum | -sigspec] pid | jobspec ..."));
    }
    let (was_pending, mut is_any_sent) = (signal::pending(), false);
    for &target in targets {
        let mut digits = trim(target);
        let is_group = take_sign(&mut digits);
        let sent = match (target, parse_natural(digits).map(Pid)) {
            (_, Some(pid)) => process.send(if is_group { pid.whole_group() } else { pid }, signal),
            ([b'%', ..], _) => match find_job(shell, target) {
                Ok(index) => send_to_job(process, &shell.jobs.all()[index], signal),
                Err(_) => continue,
            },
            ([], _) => {
                shell.warn_quoted(target, "not a pid or valid job spec");
                continue;
            }
            _ => {
                shell.warn(target, "arguments must be process or job IDs");
                continue;
            }
        };
        match sent {
            Ok(()) => is_any_sent = true,
            Err(error) => shell.say_all(&[b"(", target, b") - ", error.text()]),
        }
    }
    allow_recursion(shell, process, signal, was_pending);
    Ok(Status::of(is_any_sent))
}

/// In POSIX mode it is one line of names.
fn print_table(shell: &mut Shell) -> Status {
    const COLUMNS: usize = 5;
    let is_posix = shell.is_on(Opt::POSIX);
    for (index, signal) in (1..Signal::LAST.0 + 1).map(Signal).filter(|signal| signal.is_named()).enumerate()
    {
        if is_posix {
            shell.out.print(if index == 0 { b"" } else { b" " });
            signal.push_name(&mut shell.out);
            continue;
        }
        shell.out.print_aligned(signal.0.into(), 2);
        shell.out.print(b") SIG");
        signal.push_name(&mut shell.out);
        shell.out.push(if (index + 1) % COLUMNS == 0 { b'\n' } else { b'\t' });
    }
    shell.out.strip(b'\n');
    shell.out.end_line();
    Status::SUCCESS
}

fn list(shell: &mut Shell, operands: Operands) -> Status {
    let is_numbered = shell.follows(Rule::KillNumbersLines);
    let last = if is_numbered { Signal::STANDARD } else { Signal::LAST.0 };
    for signal in (1..last + 1).map(Signal) {
        if operands.is_empty() && signal.is_named() {
            if is_numbered {
                shell.out.print_aligned(signal.0.into(), 2);
                shell.out.print(b") ");
            }
            if is_numbered && signal == Signal::POLL {
                shell.out.print(b"POLL");
            } else {
                signal.push_name(&mut shell.out);
            }
            shell.out.end_line();
        }
    }
    let mut status = Status::SUCCESS;
    for operand in operands {
        // A number may be the status of a command that the signal ended.
        match (
            parse_natural(operand).map(|number| if number > 128 { number - 128 } else { number }),
            Signal::parse(operand),
        ) {
            (Some(number @ ..128), _)
                if shell.follows(Rule::KillListsNumbers) && !Signal(number as u8).is_named() =>
            {
                continue;
            }
            (Some(number), _) if number <= Signal::LAST.0.into() => {
                Signal(number as u8).push_name(&mut shell.out)
            }
            (None, Some(signal)) => shell.out.print_number(signal.0.into()),
            _ => {
                status = shell.warn(operand, shell.worded(Fault::NoSuchSignal));
                continue;
            }
        }
        shell.out.end_line();
    }
    status
}
