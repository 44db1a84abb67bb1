//! The built-ins that steer execution.

use super::flags::Flags;
use crate::cond::Access;
use crate::memory::arena::List;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::UNSUPPORTED;
use crate::rules::Rule;
use crate::shell::builtin::Operands;
use crate::shell::execute::{Program, SearchPath};
use crate::shell::options::Opt;
use crate::shell::variables::Arguments;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::sys::Plain;
use crate::text::number::{parse_digits, take_sign};
use crate::text::trim;
use crate::text::{position, take_word};

pub fn succeed(_: &mut Shell, _: Operands) -> Flow<Status> {
    Ok(Status::SUCCESS)
}

pub fn fail(_: &mut Shell, _: Operands) -> Flow<Status> {
    Ok(Status::FAILURE)
}

pub fn break_(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    leave_loops(shell, operands, Cause::Break)
}

pub fn continue_(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    leave_loops(shell, operands, Cause::Continue)
}

fn leave_loops(shell: &mut Shell, operands: Operands, cause: fn(u32) -> Cause) -> Flow<Status> {
    let levels = match shell.count_operand(operands)? {
        Some(0) => return Err(shell.fail(b"0", "invalid number")),
        count if shell.follows(Rule::BreakStaysInside) => {
            (count.unwrap_or(1) as u32).min(shell.frame.loops - shell.frame.outer_loops)
        }
        count => (count.unwrap_or(1) as u32).min(shell.frame.loops_to_leave()),
    };
    shell.status = Status::SUCCESS;
    if levels == 0 { Ok(Status::SUCCESS) } else { Err(shell.unwind(cause(levels))) }
}

pub fn return_(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.follows(Rule::ReturnNeedsCall) && shell.bash_state().calls.is_empty() {
        return Err(shell.fail_usage(b"return", "not in a function or a sourced file"));
    }
    let ends_trap = shell.interrupted.filter(|interrupted| interrupted.frame_depth == shell.frame.depth);
    finish(shell, operands, ends_trap.map(|interrupted| interrupted.status), Cause::Return)
}

pub fn exit(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.warn_of_stopped_jobs() {
        return Ok(Status::FAILURE);
    }
    finish(shell, operands, shell.interrupted.map(|interrupted| interrupted.status), Cause::Exit)
}

/// Without an operand, the end of a trap has the status from before the trap.
fn finish(shell: &mut Shell, operands: Operands, before_trap: Option<Status>, cause: Cause) -> Flow<Status> {
    let given = if shell.follows(Rule::SignedStatuses) {
        shell.signed_status(operands)
    } else {
        shell.count_operand(operands)?.map(|status| Status(status as u8))
    };
    shell.status = given.or(before_trap).unwrap_or(shell.status);
    Err(shell.unwind(cause))
}

pub fn eval(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    take_word(&mut operands, "--");
    shell.spend_deferral()?;
    let mut text = Vector::new();
    for operand in operands {
        text.append(operand);
        text.push(b' ');
    }
    text.pop();
    shell.run_text(text, shell.builtin_position).map(|()| shell.status)
}

pub fn dot(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    run_file(shell, operands, shell.follows(Rule::DotLooksHere), plain)
}

/// Like `.`, with the working directory as the last place to look.
pub fn source(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    run_file(shell, operands, true, plain)
}

fn run_file(shell: &mut Shell, mut operands: Operands, looks_here: bool, plain: Plain) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    let [name, arguments @ ..] = operands else {
        shell.say(b"a file is needed");
        return Ok(Status::ERROR);
    };
    let path = match position(name, b'/')
        .is_none()
        .then(|| shell.search(plain.sight(), name, SearchPath::Variable, Access::Read))
    {
        Some(Ok(path)) => path,
        Some(Err(_)) if !looks_here => return Err(shell.fail(name, "not found in PATH")),
        _ => Bytes::of(name),
    };
    let script = shell.open_script(plain, &path).map_err(|error| shell.fail_errno(name, error))?;
    let outer = (!arguments.is_empty())
        .then(|| core::mem::replace(shell.variables.arguments_mut(), Arguments::new(arguments)));
    let result = shell.run_file(&path, script);
    if let Some(outer) = outer {
        *shell.variables.arguments_mut() = outer;
    }
    result
}

pub fn exec(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    let (mut flags, mut alias) = (Flags::new(operands, "a:"), None);
    while flags.next(shell)?.is_some() {
        alias = Some(flags.argument);
    }
    let Some(name) = flags.operands.first() else { return Ok(Status::SUCCESS) };
    let mut arguments = Vector::new();
    for operand in flags.operands {
        arguments.push(alias.take().unwrap_or(operand));
    }
    let had_control = shell.jobs.is_controlling();
    if had_control {
        shell.set_option(Opt::MONITOR, false)?;
    }
    let program =
        Program { name, arguments: &arguments, path: SearchPath::Variable, redirections: List::EMPTY };
    shell.status = shell.replace_process(plain, &program);
    if !shell.is_interactive() && !shell.options[Opt::EXECFAIL] {
        return Err(shell.unwind(Cause::Exit));
    }
    shell.set_option(Opt::MONITOR, had_control).map(|()| shell.status)
}

pub fn unsupported(shell: &mut Shell, _: Operands) -> Flow<Status> {
    shell.say(UNSUPPORTED.as_bytes());
    Ok(Status::ERROR)
}

impl Shell {
    /// The operand of `exit` or `return`, which may be negative or large. A bad one gives 2.
    fn signed_status(&mut self, mut operands: Operands) -> Option<Status> {
        take_word(&mut operands, "--");
        let operand = operands.first()?;
        let mut digits = trim(operand);
        let is_negative = take_sign(&mut digits);
        Some(match parse_digits(digits, 10) {
            Some(number) => Status(if is_negative { (number as u8).wrapping_neg() } else { number as u8 }),
            None => {
                self.warn(operand, "invalid number");
                Status::ERROR
            }
        })
    }
}
