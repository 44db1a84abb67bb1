//! `kill`.

use crate::shell::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::sys::process::{Pid, State};
use crate::sys::signal::{self, Signal};
use crate::text::number::parse_natural;
use crate::text::take_word;

pub fn kill(shell: &mut Shell, mut targets: Operands, plain: Plain) -> Flow<Status> {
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
    take_word(&mut targets, "--");
    if lists {
        return Ok(list(shell, targets));
    }
    let attached = || Signal::parse(name.strip_prefix(b"s")?);
    let Some(signal) = Signal::parse(name).or_else(attached) else {
        return Ok(shell.warn(name, "no such signal"));
    };
    if targets.is_empty() {
        return Err(shell.fail_with("a process or job is needed"));
    }
    let was_pending = signal::pending();
    let mut status = Status::SUCCESS;
    for target in targets {
        let sent = match (target, parse_natural(target.strip_prefix(b"-").unwrap_or(target))) {
            ([b'%', ..], _) => {
                let index = shell.find_job(target)?;
                let job = &shell.jobs.all()[index];
                // A stopped job could not act on a request to end.
                let wakes = matches!(job.state(), State::Stopped(_))
                    && matches!(signal, Signal::TERMINATE | Signal::HANGUP);
                job.send(plain, signal)
                    .and_then(|()| if wakes { job.send(plain, Signal::CONTINUE) } else { Ok(()) })
            }
            ([b'-', ..], Some(group)) => plain.send(Pid(group).whole_group(), signal),
            (_, Some(pid)) => plain.send(Pid(pid), signal),
            (_, None) => {
                status = shell.warn(target, "invalid process id");
                continue;
            }
        };
        if let Err(error) = sent {
            status = shell.warn_errno(target, error);
        }
    }
    // A trap that signals itself recurses, and so meets the stack's limit rather than spinning for ever.
    if signal::pending().except(was_pending).contains(signal) {
        shell.traps.note_running(signal, false);
    }
    Ok(status)
}

fn list(shell: &mut Shell, operands: Operands) -> Status {
    for signal in (1..Signal::LAST.0 + 1).map(Signal) {
        if operands.is_empty() && signal.is_named() {
            signal.push_name(&mut shell.out);
            shell.out.push(b'\n');
        }
    }
    let mut status = Status::SUCCESS;
    for operand in operands {
        // A number may be the status of a command that the signal ended.
        match (
            parse_natural(operand).map(|number| if number > 128 { number - 128 } else { number }),
            Signal::parse(operand),
        ) {
            (Some(number), _) if number <= Signal::LAST.0.into() => {
                Signal(number as u8).push_name(&mut shell.out)
            }
            (None, Some(signal)) => shell.print_number(signal.0.into()),
            _ => {
                status = shell.warn(operand, "no such signal");
                continue;
            }
        }
        shell.out.push(b'\n');
    }
    status
}
