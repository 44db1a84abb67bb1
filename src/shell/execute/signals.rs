//! Acting on signals that have arrived, and running traps.

use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::execute::Position;
use crate::shell::hooks::Hook;
use crate::shell::options::Opt;
use crate::shell::traps::{Event, Reach};
use crate::shell::{Cause, Flow, Shell, Status, Unwind};
use crate::syntax::tree::Line;
use crate::sys::signal::{self, Signal, Signals};
use crate::sys::{self, OwnProcess};

/// The state that a trap's commands interrupted, for `exit` and `return` without an operand.
#[derive(Clone, Copy)]
pub struct Interrupted {
    pub status: Status,
    pub frame_depth: u32,
}

impl Shell {
    pub(in crate::shell) fn update_own_signals(&mut self, process: OwnProcess) {
        let (is_interactive, controls_jobs) = (self.is_interactive(), self.jobs.is_controlling());
        self.traps.update_own(process, is_interactive, controls_jobs);
    }

    /// `None` restores the default.
    pub(in crate::shell) fn set_trap(&mut self, process: OwnProcess, event: Event, action: Option<&[u8]>) {
        let parts = self.parts();
        parts.traps.set(process, event, action, parts.options[Opt::INTERACTIVE]);
        if event == Event::ERROR {
            parts.traps.set_error_depth(parts.frame.depth);
        }
        if event == Event::EXIT && self.follows(Rule::ExitTrapOnFatalSignal) && !self.is_interactive() {
            self.traps.catch_fatal_signals(action.is_some_and(|action| !action.is_empty()));
            self.update_own_signals(process);
        }
    }

    /// For when a signal has interrupted a call that waits.
    pub(in crate::shell) fn reap_if_watching(&mut self, process: OwnProcess) {
        if self.traps.watches_children() {
            self.jobs.reap(process);
        }
    }

    /// Makes a call again after each signal that does not stop the shell.
    #[inline(always)]
    pub(in crate::shell) fn patiently<T>(
        &mut self,
        process: OwnProcess,
        mut call: impl FnMut(&mut Self) -> sys::Result<T>,
    ) -> sys::Result<T> {
        loop {
            let result = call(self);
            if !matches!(result, Err(sys::Errno::INTERRUPTED)) {
                return result;
            }
            self.reap_if_watching(process);
            if self.traps.is_told_to_stop() {
                return result;
            }
        }
    }

    pub(in crate::shell) fn stop_if_told(&mut self) -> Flow {
        if let Some(signal) = signal::pending().among(self.traps.stoppers()).next()
            && !self.traps.take_forwarded(signal)
        {
            self.status = Status(signal.status());
            return Err(self.unwind(Cause::Interrupt));
        }
        let Some(signal) = self.traps.ended_by() else { return Ok(()) };
        if !self.traps.keeps_status() {
            self.status = Status(signal.status());
        }
        Err(self.leave())
    }

    /// Acts on the signals that have arrived. Those for the parent of a deferred subshell wait.
    pub(in crate::shell) fn handle_signals(&mut self) -> Flow {
        let Some(process) = OwnProcess::get() else { return Ok(()) };
        self.stop_if_told()?;
        for signal in self.traps.due() {
            // An earlier trap's commands may have dealt with it.
            if !signal::pending().contains(signal) {
                continue;
            }
            signal.clear_pending();
            if signal == Signal::CHILD && self.options[Opt::NOTIFY] {
                self.jobs.report(process);
            } else if signal == Signal::CHILD {
                self.jobs.reap(process);
            }
            self.traps.note_running(signal, true);
            let result = self.run_trap(self.traps.action(Event(signal.0)).map(Bytes::of));
            self.traps.note_running(signal, false);
            result?;
        }
        Ok(())
    }

    pub(in crate::shell) fn run_error_trap(&mut self) -> Flow {
        if self.follows(Rule::Hooks) {
            return self.run_hook(Hook::Error).map(drop);
        }
        let depth = self.deferred.is_empty().then_some(self.frame.depth);
        let reach = match self.options[Opt::ERRTRACE] {
            false => Reach::Here,
            // Its words would go down the pipe, and the pipeline's own status raises it again.
            true if self.is_in_stage || self.follows(Rule::ErrorTrapSkipsSubshells) => Reach::Functions,
            true => Reach::Subshells,
        };
        let Some(action) = self.traps.error_action(depth, reach).map(Bytes::of) else {
            return Ok(());
        };
        self.traps.note_in_error_trap(true);
        let result = self.run_action(action).map(drop);
        self.traps.note_in_error_trap(false);
        result
    }

    /// Runs the trap of a signal or of `EXIT`, if there is one.
    fn run_trap(&mut self, action: Option<Bytes>) -> Flow {
        let Some(action) = action else { return Ok(()) };
        if !self.follows(Rule::TrapsCountLinesFromOne) {
            return self.run_action(action).map(drop);
        }
        let line = core::mem::replace(&mut self.line, Line(1));
        self.run_action(action)?;
        self.line = line;
        Ok(())
    }

    /// Returns the action's status, and leaves `$?` as it was.
    pub(in crate::shell) fn run_action(&mut self, action: Bytes) -> Flow<Status> {
        let interrupted = Interrupted { status: self.status, frame_depth: self.frame.depth };
        let outer = self.interrupted.replace(interrupted);
        let before = (self.is_tested, self.substitution_status, self.pipe_statuses.clone());
        self.is_tested = false;
        let result = self.run_text(action, Position::Middle);
        (self.is_tested, self.substitution_status, self.pipe_statuses) = before;
        self.interrupted = outer;
        match result {
            Err(_) if self.cause == Cause::Error && self.follows(Rule::FaultyTrapKeepsStatus) => {}
            result => result?,
        }
        Ok(core::mem::replace(&mut self.status, interrupted.status))
    }

    /// Ends the shell. An `EXIT` trap may run here and now, to see all that unwinding would undo.
    #[inline(always)]
    pub(in crate::shell) fn leave(&mut self) -> Unwind {
        if self.runs_exit_trap_in_place() {
            self.exit();
        }
        self.unwind(Cause::Exit)
    }

    /// For `set -e`, after which bash's trap sees no local variable, unless a subshell ends.
    #[inline(always)]
    pub(super) fn leave_for_failure(&mut self) -> Unwind {
        if self.runs_exit_trap_in_place() && !self.is_subshell {
            self.variables.end_every_scope();
        }
        self.leave()
    }

    #[inline(always)]
    fn runs_exit_trap_in_place(&self) -> bool {
        self.follows(Rule::ExitTrapRunsInPlace)
            && OwnProcess::get().is_some()
            && self.traps.action(Event::EXIT).is_some()
            && !stack::is_exhausted()
    }

    /// Runs the `EXIT` trap and ends the process.
    pub(in crate::shell) fn exit(&mut self) -> ! {
        let (status, process) = (self.status, sys::own_process::reclaim());
        let action = self.traps.action(Event::EXIT).map(Bytes::of);
        if action.is_some() {
            self.set_trap(process, Event::EXIT, None);
        }
        // A further signal may still cut the trap short.
        let ended_by = self.traps.take_ended_by();
        (self.frame.loops, self.frame.outer_loops) = (0, 0);
        if self.run_trap(action).is_err() && self.cause == Cause::Return {
            self.status = status;
        }
        self.release_terminal(process);
        if let Some(signal) = ended_by.or(self.traps.ended_by()) {
            if BASH && !self.traps.is_init() {
                signal.mark_pending();
                process.give_way_to(Signals::NONE.with(signal));
            } else {
                self.end_container(process, signal);
            }
        }
        sys::exit(self.status.0)
    }
}
