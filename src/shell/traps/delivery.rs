//! Acting on signals that have arrived, and running traps.

use super::{Event, Interrupted};
use crate::memory::vector::Bytes;
use crate::shell::execute::Position;
use crate::shell::options::Opt;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::sys::signal::{self, Signal, Signals};
use crate::sys::{self, Plain};

impl Shell {
    /// The signals that abandon what the shell is doing, rather than run a trap.
    #[inline(never)]
    fn stoppers(&self) -> Signals {
        let interrupt = Signals::NONE.with(Signal::INTERRUPT).among(self.traps.own);
        self.traps.ending.union(interrupt).except(self.traps.trapped)
    }

    /// The signals that cut `wait` and `read` short.
    pub(in crate::shell) fn urgent_signals(&self) -> Signals {
        self.stoppers().union(self.traps.trapped.except(self.traps.running))
    }

    pub(in crate::shell) fn urgent_signal(&self) -> Option<Signal> {
        signal::pending().among(self.urgent_signals()).next()
    }

    /// After a signal has interrupted the reading of commands.
    pub(in crate::shell) fn must_stop_reading(&mut self, plain: Plain) -> bool {
        if self.traps.own.contains(Signal::CHILD) {
            self.reap(plain);
        }
        !signal::pending().among(self.stoppers()).is_empty()
    }

    pub(in crate::shell) fn stop_if_told(&mut self) -> Flow {
        if let Some(signal) = signal::pending().among(self.stoppers()).next() {
            if !self.traps.ending.contains(signal) {
                signal.clear_pending();
                self.status = Status(signal.status());
                return Err(self.unwind(Cause::Interrupt));
            }
            self.traps.take_forwarded(signal);
        }
        let Some(signal) = self.traps.ended_by else { return Ok(()) };
        if !self.traps.keeps_status {
            self.status = Status(signal.status());
        }
        Err(self.unwind(Cause::Exit))
    }

    /// Acts on the signals that have arrived. Those for the parent of a deferred subshell wait.
    pub(in crate::shell) fn handle_signals(&mut self) -> Flow {
        let Some(plain) = Plain::get() else { return Ok(()) };
        self.stop_if_told()?;
        for signal in signal::pending().except(self.traps.running).except(self.stoppers()) {
            // An earlier trap's commands may have dealt with it.
            if !signal::pending().contains(signal) {
                continue;
            }
            signal.clear_pending();
            if signal == Signal::CHILD && self.options[Opt::NOTIFY] {
                self.report_jobs(plain);
            } else if signal == Signal::CHILD {
                self.reap(plain);
            }
            self.traps.running = self.traps.running.with(signal);
            let result = self.run_trap(Event(signal.0));
            self.traps.running = self.traps.running.without(signal);
            result?;
        }
        Ok(())
    }

    pub(in crate::shell) fn run_error_trap(&mut self) -> Flow {
        let traps = &mut self.traps;
        let is_inherited = traps.is_inherited;
        let applies =
            self.options[Opt::ERRTRACE] || self.frame.depth <= traps.error_depth && self.deferred.is_empty();
        if !applies || traps.is_in_error_trap {
            return Ok(());
        }
        let action = traps
            .listed(Event::ERROR)
            .filter(|_| !is_inherited || self.options[Opt::ERRTRACE])
            .map(Bytes::of);
        traps.is_in_error_trap = true;
        let result = self.run_action(action);
        self.traps.is_in_error_trap = false;
        result
    }

    fn run_trap(&mut self, event: Event) -> Flow {
        self.run_action(self.traps.action(event).map(Bytes::of))
    }

    fn run_action(&mut self, action: Option<Bytes>) -> Flow {
        let Some(action) = action else { return Ok(()) };
        let interrupted = Interrupted { status: self.status, frame_depth: self.frame.depth };
        let outer = self.traps.interrupted.replace(interrupted);
        let before = (self.is_tested, self.substitution_status, self.pipe_statuses.clone());
        self.is_tested = false;
        let result = self.run_text(action, Position::Middle);
        (self.is_tested, self.substitution_status, self.pipe_statuses) = before;
        self.traps.interrupted = outer;
        result.map(|()| self.status = interrupted.status)
    }

    /// Runs the `EXIT` trap and ends the process.
    pub(in crate::shell) fn exit(&mut self) -> ! {
        let (status, plain) = (self.status, sys::plain::stop_pretending());
        let action = self.traps.action(Event::EXIT).map(Bytes::of);
        if action.is_some() {
            self.set_trap(plain, Event::EXIT, None);
        }
        // A further signal may still cut the trap short.
        let ended_by = self.traps.ended_by.take();
        (self.frame.loops, self.frame.outer_loops) = (0, 0);
        if self.run_action(action).is_err() && self.cause == Cause::Return {
            self.status = status;
        }
        self.release_terminal(plain);
        if let Some(signal) = ended_by.or(self.traps.ended_by) {
            self.end_container(plain, signal);
        }
        sys::exit(self.status.0)
    }
}
