//! The built-ins that steer execution.

use super::flags::Flags;
use super::letters;
use crate::cond::Access;
use crate::memory::arena::List;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::run::execute::Program;
use crate::shell::run::path::{PathSearch, SearchPath};
use crate::shell::run::start_up_files::log_out;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Arguments;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::number::parse_decimal;
use crate::text::{absolute_path, join_words, position, take_double_dash};

pub struct NotANumber;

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
    if shell.follows(Rule::ExtraOperandsAbandon) {
        return leave_loops_strictly(shell, operands, cause);
    }
    let levels = match shell.count_operand(operands)? {
        Some(0) => return Err(shell.fail(b"0", "invalid number")),
        count => (count.unwrap_or(1) as u32).min(shell.context.loops.to_leave()),
    };
    shell.context.status = Status::SUCCESS;
    if levels == 0 { Ok(Status::SUCCESS) } else { Err(shell.unwind(cause(levels))) }
}

fn leave_loops_strictly(shell: &mut Shell, operands: Operands, cause: fn(u32) -> Cause) -> Flow<Status> {
    let loops = shell.context.loops.inner();
    if loops == 0 {
        if !shell.is_on(Opt::POSIX) {
            shell.say(b"only meaningful in a `for', `while', or `until' loop");
        }
        return Ok(Status::SUCCESS);
    }
    let (status, cause) = match signed_operand(shell, operands)? {
        Ok(None) => (Status::SUCCESS, cause(1)),
        Ok(Some(count @ 1..)) => (Status::SUCCESS, cause(count.min(loops.into()) as u32)),
        Ok(Some(_)) => {
            (shell.warn(operands[operands.len() - 1], "loop count out of range"), Cause::Break(loops))
        }
        Err(NotANumber) => (
            Status(shell.context.status.0 | 128),
            if shell.is_interactive() { Cause::Abandon } else { Cause::Exit },
        ),
    };
    shell.context.status = status;
    Err(shell.unwind(cause))
}

pub fn return_(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.follows(Rule::ReturnNeedsCall) && !shell.calls.has_frames() {
        let unwind = shell.fail_with("can only `return' from a function or sourced script");
        return Err(shell.count_as_misuse(unwind));
    }
    if BASH {
        shell.context.before_return = Some((shell.context.status, shell.context.line));
    }
    let ends_trap =
        shell.context.interrupted.filter(|interrupted| interrupted.call_depth == shell.calls.depth());
    finish(shell, operands, ends_trap.map(|interrupted| interrupted.status), Cause::Return)
}

pub fn exit(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.warn_of_stopped_jobs() {
        return Ok(Status::FAILURE);
    }
    finish(shell, operands, shell.context.interrupted.map(|interrupted| interrupted.status), Cause::Exit)
}

/// Without an operand, the end of a trap has the status from before the trap.
fn finish(shell: &mut Shell, operands: Operands, before_trap: Option<Status>, cause: Cause) -> Flow<Status> {
    let given = if shell.follows(Rule::SignedStatuses) {
        signed_operand(shell, operands)?
            .map_or(Some(Status::ERROR), |number| number.map(|number| Status(number as u8)))
    } else {
        shell.count_operand(operands)?.map(|status| Status(status as u8))
    };
    shell.context.status = given.or(before_trap).unwrap_or(shell.context.status);
    if cause == Cause::Exit && shell.is_on(Opt::LOGIN_SHELL) {
        log_out(shell);
    }
    Err(if BASH && cause == Cause::Exit { shell.leave() } else { shell.unwind(cause) })
}

pub fn eval(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    if shell.follows(Rule::OperandsAreNotOptions) {
        shell.take_flags(&mut operands, "")?;
    } else {
        take_double_dash(&mut operands);
    }
    shell.spend_deferral()?;
    shell.run_text(join_words(operands), shell.context.builtin_position).map(|()| shell.context.status)
}

pub fn dot(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    run_file(shell, operands, shell.follows(Rule::DotLooksHere), process)
}

/// Like `.`, with the working directory as the last place to look.
pub fn source(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    run_file(shell, operands, true, process)
}

fn run_file(
    shell: &mut Shell,
    mut operands: Operands,
    looks_here: bool,
    process: OwnProcess,
) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    let [name, arguments @ ..] = operands else {
        shell.say(if shell.follows(Rule::BashWording) {
            b"filename argument required"
        } else {
            b"a file is needed"
        });
        return Ok(Status::ERROR);
    };
    let is_searched = position(name, b'/').is_none() && (!BASH || shell.is_on(Opt::SOURCEPATH));
    let path = match is_searched
        .then(|| PathSearch::of(shell).find(process.file_view(), name, SearchPath::Variable, Access::Read))
    {
        Some(Ok(path)) => path,
        Some(Err(_)) if !looks_here => return Err(shell.fail(name, "not found in PATH")),
        _ => Bytes::of(name),
    };
    let script = shell.open_script(process, &path).map_err(|error| shell.fail_errno(name, error))?;
    let outer = (!arguments.is_empty()).then(|| shell.replace_arguments(Arguments::new(arguments)));
    let had_new = BASH && core::mem::take(&mut shell.context.has_new_arguments);
    let result = shell.run_file(&path, script);
    if !(BASH && shell.context.has_new_arguments)
        && let Some(outer) = outer
    {
        shell.replace_arguments(outer);
    }
    shell.context.has_new_arguments |= had_new;
    result
}

pub fn exec(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let is_as_bash = shell.follows(Rule::BashVariables);
    let (mut flags, mut alias) = (Flags::new(operands, letters::EXEC.known_to(shell)), None);
    let (mut clears, mut is_login) = (false, false);
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b'c' if BASH => clears = true,
            b'l' if BASH => is_login = true,
            _ => alias = Some(flags.argument),
        }
    }
    let Some(mut name) = flags.operands.first().copied() else { return Ok(Status::SUCCESS) };
    let (login_name, absolute);
    if is_login {
        login_name = Bytes::of_both(b"-", alias.unwrap_or(name));
        alias = Some(&login_name);
    }
    if is_as_bash {
        if position(name, b'/').is_some() {
            absolute = absolute_path(&shell.directories.working, name);
            name = &absolute;
        }
        prepare_for_exec(shell, process);
    }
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
    shell.context.clears_environment = clears;
    shell.context.status = shell.replace_process(process, &program);
    shell.context.clears_environment = false;
    if is_as_bash {
        change_level(shell, 1);
    }
    if !shell.is_interactive() && !shell.is_on(Opt::EXECFAIL) {
        return Err(shell.leave());
    }
    shell.set_option(Opt::MONITOR, had_control).map(|()| shell.context.status)
}

/// The one operand of `exit`, `break` or their kin, which may be negative or large. A bad one is reported.
pub(super) fn signed_operand(
    shell: &mut Shell,
    mut operands: Operands,
) -> Flow<Result<Option<i64>, NotANumber>> {
    take_double_dash(&mut operands);
    let Some(operand) = operands.first() else { return Ok(Ok(None)) };
    let Some(number) = parse_decimal(operand) else {
        shell.warn(operand, "numeric argument required");
        return Ok(Err(NotANumber));
    };
    if operands.len() > 1 {
        return Err(shell.refuse_extra_operands());
    }
    Ok(Ok(Some(number)))
}

/// The program takes the shell's place in `SHLVL` too.
fn prepare_for_exec(shell: &mut Shell, process: OwnProcess) {
    shell.refresh_exported_options();
    if let Some(bash) = crate::profile::Bash::BUILT.filter(|_| shell.is_interactive()) {
        shell.save_history(process, bash);
    }
    change_level(shell, -1);
}

fn change_level(shell: &mut Shell, step: i64) {
    if !shell.identity.is_subshell
        && let Some(level) = shell.variables.number_of(b"SHLVL")
    {
        _ = shell.set_number(b"SHLVL", i64::from(level) + step);
    }
}
