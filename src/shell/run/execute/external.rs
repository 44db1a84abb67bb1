//! Running programs.

use crate::cond::{FileKind, Links};
use crate::memory::arena::List;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{ARRAYS, BASH, BASH_BUILTINS, EDITOR_BUILTINS, HISTORY};
use crate::rules::Rule;
use crate::shell::run::last_resort::LastResort;
use crate::shell::run::path::SearchPath;
use crate::shell::run::redirect::{Duration, Expanded};
use crate::shell::run::script_text::unfit_for_reading;
use crate::shell::state::commands::Definition;
use crate::shell::state::context::{Position, Stage, Subshell};
use crate::shell::state::deferred::Wiring;
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::state::variables::{Binding, known};
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::sys::descriptor::Open;
use crate::sys::process::{Image, Pid, State, StringList};
use crate::sys::{self, Errno, OwnProcess};
use crate::text::names::name_length;
use crate::text::number::{Digits, parse_natural};
use crate::text::{ByteSet, ShortWord, index_in, pieces, position, up_to};
use alloc::rc::Rc;

pub struct Program<'a> {
    pub name: &'a [u8],
    /// With the one that the program will see as its name.
    pub arguments: &'a [&'a [u8]],
    pub path: SearchPath,
    /// Those that are left for the program's own process to perform.
    pub redirections: List<'a, Expanded<'a>>,
}

/// Whether a program's name says that it wants to be process 1.
fn is_init(name: &[u8]) -> bool {
    pieces(b"init tini systemd", b' ').any(|ending| name.ends_with(ending))
}

impl Shell {
    #[inline(never)]
    pub(super) fn run_external(&mut self, program: &Program, position: Position) -> Flow<Status> {
        let handler = self.not_found_handler();
        if self.follows(Rule::BashVariables) {
            self.refresh_exported_options();
            if handler.is_none() && self.yields_level(program, position) {
                self.yield_level();
            }
        }
        if position == Position::Last && handler.is_none() && !self.awaits_failure() {
            self.hand_over(&|shell, process, wiring| shell.spawn(process, program, wiring))?;
        }
        let process = self.process()?;
        if BASH && let Some(symbol) = self.variables.names().find(program.name) {
            self.count_hit(symbol);
        }
        let failure = match self.locate(process.file_view(), program.name, program.path) {
            Err(failure) if !LastResort::exists_for(program.name) => Some(failure),
            _ => None,
        };
        if let (Some(_), Some(handler)) = (failure, handler) {
            if !self.follows(Rule::HandlerRunsInSubshell) {
                return self.call(&handler, program.arguments, position);
            }
            let mut job = Job::default();
            let child = self.fork(process, &mut job, Placement::Foreground, &Wiring::NONE)?;
            if child.is_none() {
                self.begin_subshell(None, Subshell::Group, &Wiring::NONE);
                _ = self.call(&handler, program.arguments, Position::Last);
                self.exit();
            }
            return self.wait_for_foreground(job, position);
        }
        if self.may_take_over(position)
            || position != Position::Middle
                && self.traps.may_yield_to_init()
                && !self.awaits_failure()
                && is_init(program.name)
        {
            sys::exit(self.replace_process(process, program).0);
        }
        if let Some(error) = failure {
            let is_redirected = self.redirect(process, program.redirections, Duration::Command)?;
            return Ok(if is_redirected {
                self.explain_failure(program.name, None, b"", error)
            } else {
                Status::FAILURE
            });
        }
        let mut job = Job::default();
        if let Some(pid) = self.spawn(process, program, &Wiring::NONE) {
            job.add(pid);
        } else {
            let child = self.fork(process, &mut job, Placement::Foreground, &Wiring::NONE)?;
            if child.is_none() {
                sys::exit(self.replace_process(process, program).0);
            }
        }
        self.await_end(process, &mut job);
        // The word of its death goes where its own messages went, but a file must not be opened and emptied again.
        if !job.has_group()
            && matches!(job.state(), State::Killed(_))
            && (!BASH || program.redirections.into_iter().all(|each| self.as_move(each).is_some()))
        {
            self.redirect(process, program.redirections, Duration::Command)?;
        }
        self.wait_for_foreground(job, position)
    }

    /// Whether bash would let the program take the shell's place, and so its `SHLVL`.
    fn yields_level(&self, program: &Program, position: Position) -> bool {
        let is_last = match OwnProcess::get() {
            Some(_) => self.may_take_over(position),
            None => position == Position::Last && !self.awaits_failure(),
        };
        is_last
            && !self.context.is_piped
            && (program.redirections.is_empty() || self.context.stage == Stage::Running)
    }

    fn yield_level(&mut self) {
        let symbol = self.variables.intern(b"SHLVL");
        // Outside a subshell, the shell's own level counts, and not one that is set for the command.
        if let Some(process) = OwnProcess::get()
            && !self.identity.is_subshell
            && self.variables.get(symbol).binding() != Binding::GLOBAL
        {
            self.variables.uncover(process, symbol);
        }
        if let Some(level @ 1..) = self.variables.value(symbol).and_then(parse_natural) {
            let mut digits = Digits::default();
            _ = self.variables.assign(symbol, None, Update::Replace, digits.format((level - 1).into()));
        }
    }

    /// As in ash, this function runs in the place of a command that is not found.
    pub(super) fn not_found_handler(&self) -> Option<Rc<Definition>> {
        self.commands.held_function(known::NOT_FOUND_HANDLER)
    }

    /// The environment of the program at `location`.
    pub fn environment(&self, location: &[u8]) -> StringList {
        let mut entries =
            self.variables.environment(self.context.options.personality().witness(Rule::LocalsTakeOver));
        if BASH && self.context.clears_environment {
            entries.clear();
        } else if self.follows(Rule::BashVariables) && self.context.builtin == ShortWord::EMPTY {
            // bash leaves it out for `exec`.
            entries.append(b"_=");
            entries.append(location);
            entries.push(0);
        }
        StringList::new(entries)
    }

    /// Starts the program without a copy of the shell. With `None`, nothing has happened.
    pub(super) fn spawn(&mut self, process: OwnProcess, program: &Program, wiring: &Wiring) -> Option<Pid> {
        self.traps.change(process).prepare_for_children(process);
        // A job may be stopped before it is replaced, which would freeze a suspended parent.
        if self.jobs.is_controlling() || self.traps.must_pass_on_child_signal() || !self.takes_shortcuts() {
            return None;
        }
        let mut moves = wiring.moves();
        for redirection in program.redirections {
            moves.push((self.as_move(redirection)?, redirection.target));
        }
        let location = self.locate(process.file_view(), program.name, program.path).ok()?;
        process.spawn(&Image::new(&location, program.arguments, &self.environment(&location)), &moves)
    }

    /// Returns only on failure, which it has reported.
    pub fn replace_process(&mut self, process: OwnProcess, program: &Program) -> Status {
        if !matches!(self.redirect(process, program.redirections, Duration::Process), Ok(true)) {
            return Status::FAILURE;
        }
        self.traps.pass_on_child_signal(process);
        let (mut location, mut error) = (Bytes::new(), Errno::NOT_FOUND);
        // The second try is for a remembered location that is out of date.
        for _ in 0..2 {
            match self.locate(process.file_view(), program.name, program.path) {
                Ok(found) if *found == *location => break,
                Ok(found) => location = found,
                Err(failure) => match LastResort::named(program.name) {
                    Some(utility) => sys::exit(utility.run(self, process, &program.arguments[1..]).0),
                    None => return self.explain_failure(program.name, None, b"", failure),
                },
            }
            error = process.execute(&Image::new(&location, program.arguments, &self.environment(&location)));
            if error == Errno::NOT_EXECUTABLE {
                break;
            }
            self.forget_location(program.name);
        }
        let (kind, mut start) = (process.file_view().kind(&location, Links::Follow).ok(), Vector::new());
        // Merely opening a FIFO or a device can wait, or have effects.
        if kind == Some(FileKind::Regular)
            && let Ok(file) = process.open(&location, Open::Read)
        {
            _ = process.read(file, &mut start, 256);
            process.close(file);
        }
        if error == Errno::NOT_EXECUTABLE && unfit_for_reading(&start).is_none() {
            self.become_script(process, &location, &program.arguments[1..]);
        }
        self.explain_failure(program.name, kind, &start, error)
    }

    #[cold]
    fn explain_failure(
        &mut self,
        name: &[u8],
        kind: Option<FileKind>,
        start: &[u8],
        mut error: Errno,
    ) -> Status {
        if kind == Some(FileKind::Directory) {
            error = Errno::IS_A_DIRECTORY;
        }
        match (error, unfit_for_reading(start)) {
            (Errno::NOT_EXECUTABLE, Some(unfit)) => self.warn(name, unfit),
            _ if !error.is_missing() => self.warn_errno(name, error),
            _ if kind.is_none() && self.follows(Rule::BashWording) => match position(name, b'/') {
                Some(_) => self.warn_errno(name, error),
                None if self.context.builtin == ShortWord::EMPTY => self.warn(name, "command not found"),
                None => self.warn(name, "not found"),
            },
            _ if kind.is_none() => self.warn(name, why_not_found(name)),
            _ => self.warn_of(name, &missing_interpreter(start)),
        };
        if error.is_missing() { Status::NOT_FOUND } else { Status::CANNOT_EXECUTE }
    }
}

/// Why the kernel found nothing to run, though the file that begins with `start` exists.
fn missing_interpreter(start: &[u8]) -> Bytes {
    let [b'#', b'!', line @ ..] = up_to(start, b'\n') else {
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

/// Names the profile in which the command would have been the shell's own.
fn why_not_found(name: &[u8]) -> &'static str {
    if !HISTORY && index_in(EDITOR_BUILTINS, name).is_some() {
        "not found (needs the full profile)"
    } else if !BASH && index_in(BASH_BUILTINS, name).is_some() {
        "not found (needs the bash-script profile)"
    } else if !ARRAYS && matches!(name[name_length(name)..], [b'[', _, ..]) {
        "not found (arrays need the script profile)"
    } else {
        "not found"
    }
}
