//! Putting off a subshell's `fork` until it is needed.
//!
//! A subshell starts *deferred*: it runs in this process, and may use variables, options, functions and
//! the built-ins that only print. Its output is collected and its changes are undone at its end. All else
//! takes an [`OwnProcess`], which [`Shell::process`] gets by forking: the child carries on from there, and the parent
//! unwinds. If all that is left is a program, that is started directly.
//!
//! Since a deferred subshell has no effects, a parent that cannot unwind at once may run on harmlessly
//! until it can.
//!
//! A signal to the whole group would end a real subshell, and here cannot be told from one to the parent alone. So
//! in a shell that survives signals, each must seem to have come before the subshell began or after it ended. Such
//! a subshell writes nothing that can be seen before it has a process. If it has looked at a file, it is *withdrawn*
//! and begun again with a process when it needs one, or when it ends and a signal has come.

use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::shell::state::context::Subshell;
use crate::shell::state::deferred::{Deferred, Progress, Timing, Wiring};
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::{Cause, Flow, Shell};
use crate::sys::descriptor::{PIPE_ROOM, Pipe, write_harmlessly};
use crate::sys::heap::mapped_bytes;
use crate::sys::process::Pid;
use crate::sys::resource::shared_room;
use crate::sys::signal::{self, Signal};
use crate::sys::{Fd, FileView, OwnProcess, own_process};

/// The loop rounds and calls that it may take. Meanwhile the parent's traps and the other stages wait.
const PATIENCE: u32 = 5000;
/// The same in a shell that survives signals, where it is also the time in which one passes the subshell by.
/// A round over a long value takes a millisecond, and the time must stay far below what a script would sleep.
const PATIENCE_AMID_SIGNALS: u32 = 32;
/// The memory that it may take.
pub const GROWTH: usize = 1 << 20;

/// Starts a program as a subshell's process. With `None`, nothing has happened.
pub type Starter<'s> = &'s dyn Fn(&mut Shell, OwnProcess, &Wiring) -> Option<Pid>;

impl Shell {
    /// Lets a subshell begin in this process, unless it must fork at once.
    #[inline(always)]
    pub fn defer(&mut self, kind: Subshell, wiring: &Wiring, was_withdrawn: bool) -> Flow {
        let may_defer = !self.deferred.is_empty() || self.start_allowance(was_withdrawn);
        self.deferred.push(Deferred {
            kind,
            wiring: *wiring,
            output: Bytes::new(),
            progress: Progress::InProcess,
        });
        own_process::lend();
        if may_defer { Ok(()) } else { self.process().map(drop) }
    }

    /// Ends the innermost deferred subshell. `None` in the process that it has got meanwhile.
    #[inline(always)]
    pub fn end_deferral(&mut self) -> Option<Deferred> {
        let ending = self.deferred.last()?;
        // A signal that comes after this look comes after the subshell: no one reads its output yet.
        let may_have_met_signal = self.allowance.timing == Timing::Witnessed
            && !signal::pending().without(Signal::CHILD).is_empty();
        if may_have_met_signal || ending.wiring.output.is_some() && ending.output.len() > PIPE_ROOM {
            _ = self.process();
        }
        // A process is made for the outermost first, so the list is empty only in this subshell's own.
        let ended = self.deferred.pop()?;
        if self.deferred.is_empty() {
            let process = own_process::reclaim();
            self.allowance.timing = Timing::Unimportant;
            if let (Progress::InProcess, Some(pipe)) = (ended.progress, ended.wiring.output) {
                // The pipe is empty and has room, and this process still holds its other end.
                _ = process.write_all(pipe, &ended.output);
            }
        }
        Some(ended)
    }

    /// False if subshells must fork at once: the prompt must stay able to stop them, limits are each one's own,
    /// and a trap on SIGCHLD would miss them.
    fn start_allowance(&mut self, was_withdrawn: bool) -> bool {
        self.allowance.rounds = PATIENCE;
        self.allowance.most_mapped = mapped_bytes() + GROWTH;
        let may_defer = !was_withdrawn
            && self.has_ample_limits()
            && !self.traps.urgent().contains(Signal::CHILD)
            && !self.is_interactive()
            && !self.jobs.is_controlling();
        if may_defer && self.traps.survives_signals() {
            self.allowance.rounds = PATIENCE_AMID_SIGNALS;
            self.allowance.timing = Timing::Open;
        }
        may_defer
    }

    /// Whether the deferred subshells must leave no trace until they have a process.
    #[inline(always)]
    fn must_stay_unseen(&self) -> bool {
        self.allowance.timing != Timing::Unimportant
    }

    /// Whether a shortcut may spend or spare memory and descriptors, without a limit showing it.
    pub fn has_ample_limits(&mut self) -> bool {
        let room = *self.allowance.room.get_or_insert_with(shared_room);
        room / 4 > (mapped_bytes() + 4 * GROWTH) as u64 && self.takes_shortcuts()
    }

    /// For when a resource limit has changed.
    pub fn forget_limits(&mut self, process: OwnProcess) {
        self.allowance.room = None;
        self.descriptors.change(process).close_preview_pipe(process);
    }

    /// `None` also while the parent starts a program for a deferred subshell.
    #[inline(always)]
    pub fn process_of_no_subshell(&self) -> Option<OwnProcess> {
        if self.deferred.is_empty() { OwnProcess::get() } else { None }
    }

    pub fn has_detached(&self) -> bool {
        self.deferred.first().is_some_and(|outermost| outermost.progress != Progress::InProcess)
    }

    /// Gives each deferred subshell a process of its own. In their parents it unwinds.
    pub fn process(&mut self) -> Flow<OwnProcess> {
        loop {
            match OwnProcess::get() {
                Some(process) => return Ok(process),
                None => self.detach(None)?,
            }
        }
    }

    /// A message needs a process too. Runaway recursion is reported without a long chain of forks.
    pub fn write_error_line(&mut self, mut line: Bytes) {
        const RUNAWAY_DEPTH: usize = 100;
        line.push(b'\n');
        let depth = self.deferred.len();
        if (depth > RUNAWAY_DEPTH || !self.has_room_for(depth)) && !self.has_detached() {
            if self.must_stay_unseen() {
                return self.stop_deferred(Progress::Withdrawn);
            }
            _ = own_process::reclaim().write_all(Fd::STDERR, &line);
            own_process::lend();
        } else if let Ok(process) = self.process() {
            _ = process.write_all(Fd::STDERR, &line);
        }
    }

    /// Most paths can be looked at without a process.
    pub fn file_view_of(&mut self, path: &[u8]) -> Flow<FileView> {
        match OwnProcess::get().is_none().then(|| FileView::of(path)) {
            Some(Some(files)) => {
                if self.allowance.timing == Timing::Open {
                    self.allowance.timing = Timing::Witnessed;
                }
                Ok(files)
            }
            _ => self.process().map(OwnProcess::file_view),
        }
    }

    /// Called for each round of a loop and each call.
    #[inline(always)]
    pub fn spend_deferral(&mut self) -> Flow {
        if OwnProcess::get().is_some() { Ok(()) } else { self.spend_round() }
    }

    fn spend_round(&mut self) -> Flow {
        self.allowance.rounds = self.allowance.rounds.saturating_sub(1);
        self.expect_growth(0)
    }

    /// Called between steps that each take no more than a few copies of a value.
    #[inline(always)]
    pub fn watch_growth(&mut self) -> Flow {
        if OwnProcess::get().is_some() { Ok(()) } else { self.expect_growth(0) }
    }

    /// Called before a step that may take `bytes` of memory.
    pub fn expect_growth(&mut self, bytes: usize) -> Flow {
        let is_spent =
            self.allowance.rounds == 0 || mapped_bytes().saturating_add(bytes) > self.allowance.most_mapped;
        // Where forking could only fail, the stack's guard is left to end the recursion.
        if is_spent
            && (self.has_room_for(self.deferred.len()) || self.has_detached() || self.must_stay_unseen())
        {
            self.process()?;
        }
        Ok(())
    }

    /// Takes what built-ins have printed. Whatever is left in `out` needs a process.
    pub fn collect_output(&mut self) -> Flow {
        let parts = self.parts();
        if let Some(collector) = parts.deferred.iter_mut().rev().find(|each| each.has_own_output()) {
            collector.output.append(&parts.out);
            self.out.clear();
        } else if !self.has_detached() {
            let written =
                write_harmlessly(Fd::STDOUT, &self.out, !self.must_stay_unseen()).unwrap_or_default();
            self.out.remove_range(0, written);
        }
        self.expect_growth(0)
    }

    /// Lets a program be the process of the deferred subshell that ends with it. On `Ok` the caller has that process.
    pub fn hand_over(&mut self, program: Starter) -> Flow {
        while let Some(outermost) = self.deferred.first() {
            let is_all_that_is_left = self.deferred.len() == 1 && outermost.output.is_empty();
            self.detach(is_all_that_is_left.then_some(program))?;
        }
        Ok(())
    }

    /// Makes the outermost deferred subshell's process, which may be `program`. Only a child returns `Ok`.
    fn detach(&mut self, program: Option<Starter>) -> Flow {
        if self.allowance.timing == Timing::Witnessed {
            // A look at the signals would not do: one could still come between that and the fork.
            self.stop_deferred(Progress::Withdrawn);
        } else if !self.has_detached() {
            self.check_process_depth(self.deferred.len())?;
            self.allowance.timing = Timing::Unimportant;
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
            self.stop_deferred(progress);
        }
        self.out.clear();
        Err(self.unwind(Cause::Detach))
    }

    /// Nothing that the deferred subshells do in this process counts from now on.
    fn stop_deferred(&mut self, progress: Progress) {
        self.deferred[0].progress = progress;
        self.allowance.rounds = 0;
    }

    /// Gives `InProcess` in a child.
    #[inline(never)]
    fn start_deferred(&mut self, process: OwnProcess, program: Option<Starter>) -> Flow<Progress> {
        let is_substitution = self.deferred[0].kind == Subshell::CommandSubstitution;
        if is_substitution {
            let Pipe { reader, writer } = self.pipe(process)?;
            let wiring = &mut self.deferred[0].wiring;
            wiring.output = Some(writer);
            wiring.other = Some(reader);
        }
        let wiring = &{ self.deferred[0].wiring };
        let missed = self.traps.missed_by_subshell();
        let spawned = match program {
            Some(program) if missed.is_empty() => program(self.lend(), process, wiring),
            _ => None,
        };
        let started = match spawned {
            None => self.fork(process, &mut Job::default(), Placement::WithShell, wiring),
            pid => Ok(pid),
        };
        if let Ok(None) = started {
            if BASH {
                let kind = self.deferred[0].kind;
                self.jobs.change(process).leave_coprocesses(process, kind);
            }
            missed.for_each(|signal| _ = process.send(process.pid(), signal));
        }
        if is_substitution && !matches!(started, Ok(None)) {
            process.close_any(wiring.output);
            if started.is_err() {
                process.close_any(wiring.other);
            }
        }
        Ok(started?.map_or(Progress::InProcess, Progress::Detached))
    }
}
