//! Running programs.

use super::function::Definition;
use super::subshell::Wiring;
use super::{Position, SearchPath};
use crate::cond::{FileKind, Links};
use crate::memory::arena::List;
use crate::memory::vector::{Bytes, Vector};
use crate::shell::descriptors::Descriptors;
use crate::shell::jobs::{Job, Placement};
use crate::shell::redirect::{Duration, Expanded};
use crate::shell::source::unfit_for_reading;
use crate::shell::variables::known;
use crate::shell::{Flow, Shell, Status};
use crate::sys::descriptor::Open;
use crate::sys::process::{self, Borrower, Pid, StringList};
use crate::sys::{self, Errno, Fd, file};
use crate::text::{ByteSet, position, split_once};
use alloc::rc::Rc;

pub struct Program<'a> {
    pub name: &'a [u8],
    /// With the one that the program will see as its name.
    pub arguments: &'a [&'a [u8]],
    pub path: SearchPath,
    /// Those that are left for the program's own process to perform.
    pub redirections: List<'a, Expanded<'a>>,
}

/// All that `execve` needs. The parent owns it, so that a spawned process leaves nothing allocated.
struct Launch {
    location: sys::Result<Bytes>,
    arguments: StringList,
    environment: StringList,
}

impl Shell {
    #[inline(never)]
    pub(super) fn run_external(&mut self, program: &Program, position: Position) -> Flow<Status> {
        if let Some(handler) = self.not_found_handler()
            && self.locate(program.name, program.path).is_err()
        {
            self.leave_stage()?;
            return self.call(&handler, program.arguments, position);
        }
        if position == Position::Last && self.can_hand_over(program) {
            return Err(self.hand_over(program));
        }
        self.need_process()?;
        if self.may_take_over(position) {
            sys::exit(self.replace_process(program).0);
        }
        let mut job = Job::default();
        if self.jobs.is_controlling {
            // The child may be stopped before it is replaced, which would freeze a suspended parent.
            self.locate(program.name, program.path).ok();
            if self.fork(&mut job, Placement::Foreground, Wiring::NONE, Descriptors::TOP)? {
                sys::exit(self.replace_process(program).0);
            }
        } else {
            job.add(self.spawn(program, Wiring::NONE)?);
        }
        self.wait_for_foreground(job)
    }

    /// As in ash, this function runs in the place of a command that is not found.
    pub(super) fn not_found_handler(&self) -> Option<Rc<Definition>> {
        self.slots[known::NOT_FOUND_HANDLER.index()].command.as_ref()?.function.clone()
    }

    pub(super) fn spawn(&mut self, program: &Program, wiring: Wiring) -> Flow<Pid> {
        self.prepare_for_children();
        let mut launch = self.launch(program);
        // The child shares this memory, and its failures must not show here.
        let before = (self.status, self.cause);
        let spawned = process::spawn(&mut |borrower| {
            wiring.connect();
            self.become_program(program, &mut launch, Some(borrower)).0
        });
        (self.status, self.cause) = before;
        spawned.map_err(|error| self.fail_errno(b"fork", error))
    }

    /// Returns only on failure, which it has reported.
    pub(in crate::shell) fn replace_process(&mut self, program: &Program) -> Status {
        let mut launch = self.launch(program);
        self.become_program(program, &mut launch, None)
    }

    fn launch(&mut self, program: &Program) -> Launch {
        let mut arguments = StringList::default();
        for argument in program.arguments {
            arguments.finish(argument);
        }
        Launch {
            location: self.locate(program.name, program.path),
            arguments,
            environment: self.environment(),
        }
    }

    fn become_program(
        &mut self,
        program: &Program,
        launch: &mut Launch,
        borrower: Option<&mut Borrower>,
    ) -> Status {
        if !matches!(self.redirect(program.redirections, Duration::Process), Ok(true)) {
            return Status::FAILURE;
        }
        self.traps.pass_on_child_signal();
        let mut error = launch.execute();
        // A remembered location may be out of date.
        if error == Errno::NOT_FOUND && launch.location.is_ok() && position(program.name, b'/').is_none() {
            self.forget_location(program.name);
            launch.location = self.locate(program.name, program.path);
            error = launch.execute();
        }
        let location = launch.location.as_deref().unwrap_or_default();
        let mut start = Vector::new();
        if let Ok(file) = Fd::open(location, Open::Read) {
            _ = file.read(&mut start, 256);
            file.close();
        }
        if error == Errno::NOT_EXECUTABLE && unfit_for_reading(&start).is_none() {
            match borrower.map_or(Ok(()), Borrower::leave_parent) {
                Ok(()) => self.become_script(
                    location,
                    &program.arguments[1..],
                    core::mem::take(&mut launch.environment),
                ),
                Err(failure) => error = failure,
            }
        }
        self.explain_failure(program.name, location, &start, error)
    }

    /// Runs a file without a `#!` line in a new shell. That needs no `/bin/sh` and no `/proc`.
    fn become_script(&mut self, path: &[u8], operands: &[&[u8]], environment: StringList) -> ! {
        self.descriptors.leave_parent(Descriptors::TOP);
        self.traps.drop_handlers();
        let mut arguments: Vector<&[u8]> = Vector::new();
        for argument in [b"sh", b"--", path].iter().chain(operands) {
            arguments.push(argument);
        }
        sys::exit(crate::shell::invocation::run(&arguments, environment.leak(), self.process_depth + 1))
    }

    #[cold]
    fn explain_failure(&mut self, name: &[u8], location: &[u8], start: &[u8], mut error: Errno) -> Status {
        let kind = file::kind(location, Links::Follow);
        if kind == Ok(FileKind::Directory) {
            error = Errno::IS_A_DIRECTORY;
        }
        match (error, unfit_for_reading(start)) {
            (Errno::NOT_EXECUTABLE, Some(unfit)) => self.warn(name, unfit),
            _ if !error.is_missing() => self.warn_errno(name, error),
            _ if kind.is_err() => self.warn(name, "not found"),
            _ => self.warn_of(name, &missing_interpreter(start)),
        };
        if error.is_missing() { Status::NOT_FOUND } else { Status::CANNOT_EXECUTE }
    }
}

impl Launch {
    fn execute(&mut self) -> Errno {
        match &mut self.location {
            Ok(location) => process::execute(location, &mut self.arguments, &mut self.environment),
            Err(error) => *error,
        }
    }
}

/// Why the kernel found nothing to run, though the file that begins with `start` exists.
fn missing_interpreter(start: &[u8]) -> Bytes {
    let [b'#', b'!', line @ ..] = split_once(start, b'\n').0 else {
        return Bytes::of(b"its dynamic loader was not found");
    };
    let line = &line[const { ByteSet::of(b" \t") }.span(line)..];
    let interpreter = &line[..const { ByteSet::of(b" \t").complement() }.span(line)];
    let mut cause = Bytes::of(b"interpreter ");
    crate::cond::report::show(&mut cause, interpreter);
    cause.append(b" not found");
    if position(interpreter, b'\r').is_some() {
        cause.append(b": the #! line ends in a carriage return (CRLF or CR)");
    }
    cause
}
