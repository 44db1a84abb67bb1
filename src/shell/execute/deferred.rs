//! Putting off a subshell's `fork` until it is needed.
//!
//! A subshell starts *deferred*: it runs in this process, and may use variables, options, functions and
//! the built-ins that only print. Its output is collected and its changes are undone at its end. All else
//! takes a [`OwnProcess`], which [`Shell::process`] gets by forking: the child carries on from there, and the parent
//! unwinds. If all that is left is a program, that is started directly.
//!
//! Since a deferred subshell has no effects, a parent that cannot unwind at once may run on harmlessly
//! until it can.

use super::Position;
use super::external::Program;
use super::subshell::Wiring;
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::jobs::{Job, Placement};
use crate::shell::options::Opt;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::{Command, Kind};
use crate::sys::descriptor::{PIPE_ROOM, Pipe, write_harmlessly};
use crate::sys::heap::mapped_bytes;
use crate::sys::process::Pid;
use crate::sys::resource::shared_room;
use crate::sys::signal::Signal;
use crate::sys::{Fd, FileView, OwnProcess, own_process};

/// The loop rounds and calls that it may take. Meanwhile the parent's traps and the other stages wait.
const PATIENCE: u32 = 5000;
/// The memory that it may take.
pub const GROWTH: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Substitution,
    /// A stage of a pipeline, but the last.
    Writer,
    /// It writes where its parent does.
    Passing,
}

pub struct Deferred {
    role: Role,
    /// A substitution gets its pipe only when it gets a process.
    wiring: Wiring,
    output: Bytes,
    progress: Progress,
    pub frame_depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    InProcess,
    Detached(Pid),
    /// No process could be made, which is the parent's error too.
    Failed,
}

/// What the deferred subshells that are running may still use.
#[derive(Default)]
pub struct Allowance {
    rounds: u32,
    most_mapped: usize,
    /// What the resource limits leave, once that has been asked.
    room: Option<u64>,
}

/// Where a substitution's output is.
pub enum Captured {
    Text(Bytes),
    Pipe(Fd),
}

impl Shell {
    /// Runs `command` as a deferred subshell, and adds its process or its status to `job`.
    pub(super) fn run_deferred(
        &mut self,
        command: &Command,
        job: &mut Job,
        role: Role,
        wiring: &Wiring,
    ) -> Flow<Captured> {
        let mut may_defer = !self.deferred.is_empty() || self.start_allowance();
        // A signal to the whole group would end a real subshell, and here cannot be told from one to the parent
        // alone. One simple command is safe: it has no effect before its end, so it might have begun only then.
        if self.traps.survives_signals() {
            may_defer &= matches!(command.kind, Kind::Simple(_));
            self.allowance.rounds = self.allowance.rounds.min(1);
        }
        let frame_depth = self.frame.depth;
        self.deferred.push(Deferred {
            role,
            wiring: *wiring,
            output: Bytes::new(),
            progress: Progress::InProcess,
            frame_depth,
        });
        own_process::lend();
        let checkpoint = self.variables.checkpoint();
        let before =
            (self.status, self.is_tested, self.line, self.options, self.frame.outer_loops, self.interrupted);
        let pipe_statuses = self.pipe_statuses.clone();
        let outer_command = self.follows(Rule::TracksCommand).then(|| self.bash_state().command.clone());
        let outer_loops = self.frame.outer_loops;
        self.begin_subshell();
        // In bash, `break` ends a substitution, though it does nothing in other subshells.
        if self.follows(Rule::BreakStaysInside) && role == Role::Substitution {
            self.frame.outer_loops = outer_loops;
        }
        if BASH && role == Role::Substitution {
            self.options.nesting().texts += 1;
        }
        let drops_errexit =
            BASH && !self.options[Opt::INHERIT_ERREXIT] || self.follows(Rule::SubstitutionsDropErrexit);
        if role == Role::Substitution && drops_errexit {
            self.options[Opt::ERREXIT] = false;
            self.is_tested &= !self.follows(Rule::SubstitutionsDropErrexit);
        }
        if may_defer || self.process().is_ok() {
            _ = self.execute(command, Position::Last);
        }
        if role == Role::Writer && self.deferred.last().is_some_and(|last| last.output.len() > PIPE_ROOM) {
            _ = self.process();
        }
        // A process is made for the outermost first, so the list is empty only in this subshell's own.
        let Some(Deferred { output, progress, wiring, .. }) = self.deferred.pop() else { self.exit() };
        let status = self.status;
        self.variables.roll_back(checkpoint);
        (self.status, self.is_tested, self.line, self.options, self.frame.outer_loops, self.interrupted) =
            before;
        self.pipe_statuses = pipe_statuses;
        if let Some(command) = outer_command.filter(|_| BASH) {
            self.bash_state().command = command;
        }
        if self.deferred.is_empty() {
            let process = own_process::reclaim();
            if let (Progress::InProcess, Some(pipe)) = (progress, wiring.output) {
                // The pipe is empty and has room, and this process still holds its other end.
                _ = process.write_all(pipe, &output);
            }
        }
        match progress {
            Progress::InProcess if self.has_detached() => return Err(self.unwind(Cause::Detach)),
            Progress::InProcess => job.add_finished(status),
            Progress::Detached(pid) => job.add(pid),
            Progress::Failed => return Err(self.abandon(Status::ERROR)),
        }
        Ok(wiring.other.map_or(Captured::Text(output), Captured::Pipe))
    }

    /// False if subshells must fork at once: the prompt must stay able to stop them, limits are each one's own,
    /// and a trap on SIGCHLD would miss them.
    fn start_allowance(&mut self) -> bool {
        (self.allowance.rounds, self.allowance.most_mapped) = (PATIENCE, mapped_bytes() + GROWTH);
        self.has_ample_limits()
            && !self.traps.urgent().contains(Signal::CHILD)
            && !self.is_interactive()
            && !self.jobs.is_controlling()
    }

    /// Whether a shortcut may spend or spare memory and descriptors, without a limit showing it.
    pub(in crate::shell) fn has_ample_limits(&mut self) -> bool {
        let room = *self.allowance.room.get_or_insert_with(shared_room);
        room / 4 > (mapped_bytes() + 4 * GROWTH) as u64 && self.takes_shortcuts()
    }

    /// For when a resource limit has changed.
    pub(in crate::shell) fn forget_limits(&mut self, process: OwnProcess) {
        self.allowance.room = None;
        self.descriptors.close_preview_pipe(process);
    }

    fn has_detached(&self) -> bool {
        self.deferred.first().is_some_and(|outermost| outermost.progress != Progress::InProcess)
    }

    /// Gives each deferred subshell a process of its own. In their parents it unwinds.
    pub(in crate::shell) fn process(&mut self) -> Flow<OwnProcess> {
        loop {
            match OwnProcess::get() {
                Some(process) => return Ok(process),
                None => self.detach(None)?,
            }
        }
    }

    /// A message needs a process too. Runaway recursion is reported without a long chain of forks.
    pub(in crate::shell) fn write_error_line(&mut self, mut line: Bytes) {
        const RUNAWAY_DEPTH: usize = 100;
        line.push(b'\n');
        let depth = self.deferred.len();
        if (depth > RUNAWAY_DEPTH || !self.has_room_for(depth)) && !self.has_detached() {
            _ = own_process::reclaim().write_all(Fd::STDERR, &line);
            own_process::lend();
        } else if let Ok(process) = self.process() {
            _ = process.write_all(Fd::STDERR, &line);
        }
    }

    /// Most paths can be looked at without a process.
    pub(in crate::shell) fn file_view_of(&mut self, path: &[u8]) -> Flow<FileView> {
        match OwnProcess::get().is_none().then(|| FileView::of(path)) {
            Some(Some(files)) => Ok(files),
            _ => self.process().map(OwnProcess::file_view),
        }
    }

    /// Called for each round of a loop and each call.
    #[inline(always)]
    pub(in crate::shell) fn spend_deferral(&mut self) -> Flow {
        if OwnProcess::get().is_some() { Ok(()) } else { self.spend_round() }
    }

    fn spend_round(&mut self) -> Flow {
        self.allowance.rounds = self.allowance.rounds.saturating_sub(1);
        self.expect_growth(0)
    }

    /// Called between steps that each take no more than a few copies of a value.
    #[inline(always)]
    pub(in crate::shell) fn watch_growth(&mut self) -> Flow {
        if OwnProcess::get().is_some() { Ok(()) } else { self.expect_growth(0) }
    }

    /// Called before a step that may take `bytes` of memory.
    pub(in crate::shell) fn expect_growth(&mut self, bytes: usize) -> Flow {
        let is_spent =
            self.allowance.rounds == 0 || mapped_bytes().saturating_add(bytes) > self.allowance.most_mapped;
        // Where forking could only fail, the stack's guard is left to end the recursion.
        if is_spent && (self.has_room_for(self.deferred.len()) || self.has_detached()) {
            self.process()?;
        }
        Ok(())
    }

    /// Takes what built-ins have printed. Whatever is left in `out` needs a process.
    pub(in crate::shell) fn collect_output(&mut self) -> Flow {
        let parts = self.parts();
        if let Some(collector) = parts.deferred.iter_mut().rev().find(|each| each.role != Role::Passing) {
            collector.output.append(&parts.out);
            self.out.clear();
        } else if !self.has_detached() {
            let written = write_harmlessly(Fd::STDOUT, &self.out).unwrap_or_default();
            self.out.remove_range(0, written);
        }
        self.expect_growth(0)
    }

    /// Lets `program` be the process of the deferred subshell that ends with it. On `Ok` the caller has that process.
    pub(super) fn hand_over(&mut self, program: &Program) -> Flow {
        while let Some(outermost) = self.deferred.first() {
            let is_all_that_is_left = self.deferred.len() == 1 && outermost.output.is_empty();
            self.detach(is_all_that_is_left.then_some(program))?;
        }
        Ok(())
    }

    /// Makes the outermost deferred subshell's process, which may be `program`. Only a child returns `Ok`.
    fn detach(&mut self, program: Option<&Program>) -> Flow {
        if !self.has_detached() {
            self.check_process_depth(self.deferred.len())?;
            let process = own_process::reclaim();
            let progress = self.start_deferred(process, program).unwrap_or(Progress::Failed);
            if progress == Progress::InProcess {
                _ = process.write_all(Fd::STDOUT, &self.deferred.remove(0).output);
            }
            if !self.deferred.is_empty() {
                own_process::lend();
            }
            if progress == Progress::InProcess {
                return Ok(());
            }
            (self.deferred[0].progress, self.allowance.rounds) = (progress, 0);
        }
        self.out.clear();
        Err(self.unwind(Cause::Detach))
    }

    /// Gives `InProcess` in a child.
    #[inline(never)]
    fn start_deferred(&mut self, process: OwnProcess, program: Option<&Program>) -> Flow<Progress> {
        let is_substitution = self.deferred[0].role == Role::Substitution;
        if is_substitution {
            let Pipe { reader, writer } = self.pipe(process)?;
            let wiring = &mut self.deferred[0].wiring;
            (wiring.output, wiring.other) = (Some(writer), Some(reader));
        }
        let wiring = &{ self.deferred[0].wiring };
        let missed = self.traps.missed_by_subshell();
        let started = match program
            .filter(|_| missed.is_empty())
            .and_then(|program| self.spawn(process, program, wiring))
        {
            None => self.fork(process, &mut Job::default(), Placement::WithShell, wiring),
            pid => Ok(pid),
        };
        if let Ok(None) = started {
            missed.for_each(|signal| _ = process.send(process.pid(), signal));
        }
        if is_substitution && !matches!(started, Ok(None)) {
            process.close_any(wiring.output);
            process.close_any(wiring.other.filter(|_| started.is_err()));
        }
        Ok(started?.map_or(Progress::InProcess, Progress::Detached))
    }
}
