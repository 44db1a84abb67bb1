//! Acting on signals that have arrived, and running traps.

use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::shell::state::context::{Context, Interrupted, Loops, Position};
use crate::shell::state::jobs::Ends;
use crate::shell::state::options::Opt;
use crate::shell::state::traps::Event;
use crate::shell::{Cause, Flow, Shell, Status, Unwind};
use crate::syntax::tree::Line;
use crate::sys::signal::{self, Signal, Signals};
use crate::sys::{self, OwnProcess};

impl Shell {
    /// `None` restores the default.
    pub fn set_trap(&mut self, process: OwnProcess, event: Event, action: Option<&[u8]>) {
        let is_interactive = self.is_on(Opt::INTERACTIVE);
        if BASH && event == Event(Signal::CHILD.0) && self.traps.action(event).is_none_or(<[u8]>::is_empty) {
            self.jobs.change(process).ends = Ends::default();
        }
        self.traps.change(process).set(process, event, action, is_interactive);
        if event == Event::EXIT && self.follows(Rule::ExitTrapOnFatalSignal) && !self.is_interactive() {
            self.traps.change(process).catch_fatal_signals(action.is_some_and(|action| !action.is_empty()));
            self.update_own_signals(process);
        }
    }

    pub fn stop_if_told(&mut self, process: OwnProcess) -> Flow {
        if let Some(signal) = signal::pending().among(self.traps.stoppers()).next()
            && !self.traps.change(process).take_forwarded(signal)
        {
            self.context.status = Status(signal.status());
            return Err(self.unwind(Cause::Interrupt));
        }
        let Some(signal) = self.traps.ended_by() else { return Ok(()) };
        if !self.traps.keeps_status() && !self.traps.fatal().contains(signal) {
            self.context.status = Status(signal.status());
        }
        Err(self.leave())
    }

    /// Acts on the signals that have arrived. Those for the parent of a deferred subshell wait.
    pub fn handle_signals(&mut self) -> Flow {
        let Some(process) = OwnProcess::get() else { return Ok(()) };
        self.stop_if_told(process)?;
        for signal in self.traps.due() {
            // An earlier trap's commands may have dealt with it.
            if signal::pending().contains(signal) {
                self.handle_signal(process, signal)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn handle_signal(&mut self, process: OwnProcess, signal: Signal) -> Flow {
        signal.clear_pending();
        if signal == Signal::CHILD && self.is_on(Opt::NOTIFY) {
            self.jobs.change(process).report(process);
        } else if signal == Signal::CHILD {
            self.jobs.change(process).reap(process);
        }
        self.traps.change(process).note_running(signal, true);
        let result = if signal == Signal::CHILD && self.follows(Rule::ChildTrapCountsChildren) {
            self.run_trap_for_each_child(process)
        } else {
            self.run_trap(self.traps.action(Event(signal.0)).map(Bytes::of))
        };
        self.traps.change(process).note_running(signal, false);
        result
    }

    fn run_trap_for_each_child(&mut self, process: OwnProcess) -> Flow {
        let ends = core::mem::take(&mut self.jobs.change(process).ends);
        for _ in 0..ends.foreground.wrapping_add(ends.background) {
            self.run_trap(self.traps.action(Event(Signal::CHILD.0)).map(Bytes::of))?;
        }
        // The trap's own commands do not raise it again.
        self.jobs.change(process).ends.foreground = 0;
        Ok(())
    }

    /// Runs the trap of a signal or of `EXIT`, if there is one.
    fn run_trap(&mut self, action: Option<Bytes>) -> Flow {
        let Some(action) = action else { return Ok(()) };
        if !self.follows(Rule::TrapsCountLinesFromOne) {
            return self.run_action(action).map(drop);
        }
        let line = core::mem::replace(&mut self.context.line, Line(1));
        self.run_action(action)?;
        self.context.line = line;
        Ok(())
    }

    /// Returns the action's status, and leaves `$?` as it was.
    pub fn run_action(&mut self, action: Bytes) -> Flow<Status> {
        let interrupted = Interrupted { status: self.context.status, call_depth: self.calls.depth() };

        let (outer_context, pipe_statuses) = (self.context, self.variables.pipe_statuses().clone());
        self.context.interrupted = Some(interrupted);
        self.context.is_tested = false;
        let result = self.run_text(action, Position::Middle);
        self.context.is_tested = outer_context.is_tested;
        self.context.substitution_status = outer_context.substitution_status;
        self.context.stage = outer_context.stage;
        *self.variables.pipe_statuses() = pipe_statuses;
        self.context.interrupted = outer_context.interrupted;
        match result {
            Err(_) if self.context.cause == Cause::Error && self.follows(Rule::FaultyTrapKeepsStatus) => {}
            result => result?,
        }
        Ok(core::mem::replace(&mut self.context.status, interrupted.status))
    }

    /// Ends the shell. An `EXIT` trap may run here and now, to see all that unwinding would undo.
    #[inline]
    pub fn leave(&mut self) -> Unwind {
        self.leave_in_place();
        self.unwind(Cause::Exit)
    }

    #[inline]
    pub(super) fn leave_in_place(&mut self) {
        if self.runs_exit_trap_in_place() {
            self.exit();
        }
    }

    /// For `set -e`, after which bash's trap sees no local variable, unless a subshell ends.
    #[inline]
    pub(super) fn leave_for_failure(&mut self) -> Unwind {
        if BASH && self.context.is_in_redirected_call {
            // The trap runs once that call's redirections are undone.
            return self.unwind(Cause::Exit);
        }
        if let Some(process) = OwnProcess::get()
            && self.runs_exit_trap_in_place()
            && !self.identity.is_subshell
        {
            self.variables.end_every_scope(process);
        }
        self.leave()
    }

    /// Whether the scopes that `result` leaves must stand. As in ash, the `EXIT` trap sees their variables.
    /// Whoever stops the error ends them.
    #[inline(always)]
    pub(super) fn keeps_scopes<T>(&self, result: &Flow<T>) -> bool {
        result.is_err()
            && matches!(self.context.cause, Cause::Exit | Cause::Error)
            && !self.follows(Rule::ExitTrapRunsInPlace)
    }

    #[inline(always)]
    fn runs_exit_trap_in_place(&self) -> bool {
        self.follows(Rule::ExitTrapRunsInPlace)
            && OwnProcess::get().is_some()
            && self.traps.action(Event::EXIT).is_some()
            && !self.traps.has_begun_exit()
            && !stack::is_exhausted()
    }

    /// Runs the `EXIT` trap and ends the process.
    pub fn exit(&mut self) -> ! {
        let (status, process) = (self.context.status, sys::own_process::reclaim());
        let action = self.traps.action(Event::EXIT).map(Bytes::of);
        if action.is_some() {
            self.set_trap(process, Event::EXIT, None);
        }
        if let Some(bash) = Bash::BUILT {
            self.traps.change(process).begin_exit(bash);
        }
        // The shell may be ending in the middle of an expansion.
        self.context.is_in_data = false;
        // A further signal may still cut the trap short.
        let ended_by = self.traps.change(process).take_ended_by();
        self.context.loops = Loops::default();
        if BASH && ended_by.is_none() && !self.identity.is_subshell {
            self.context.texts = Context::OUTSIDE_SCRIPT;
        }
        if !self.follows(Rule::ExitTrapRunsInPlace) {
            self.variables.keep_locals(process);
        }
        if self.run_trap(action).is_err() && self.context.cause == Cause::Return {
            self.context.status = status;
        }
        if let Some(bash) = Bash::BUILT {
            self.save_history(process, bash);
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
        sys::exit(self.context.status.0)
    }
}
