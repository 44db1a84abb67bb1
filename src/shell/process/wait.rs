//! Waiting for children, while signals arrive.

use crate::rules::Rule;
use crate::shell::state::context::Position;
use crate::shell::state::jobs::Job;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::process::{State, Wait};
use crate::sys::signal::{self, Disposition, Held, Signal, Signals};
use crate::sys::{Errno, OwnProcess};

impl Shell {
    /// Waits for a change in a child or for a signal, unless one of `wakers` is pending already.
    /// Returns false if there are no children.
    pub fn await_change(
        &mut self,
        process: OwnProcess,
        foreground: Option<&mut Job>,
        wakers: Signals,
    ) -> bool {
        self.traps.change(process).watch_children(process);
        let held = Held::new(process);
        let collected = self.jobs.change(process).collect(process, Wait::Poll, foreground);
        if collected == Ok(false) && signal::pending().among(wakers).is_empty() {
            held.pause(process);
        }
        collected.is_ok()
    }

    #[inline]
    pub fn await_end(&mut self, process: OwnProcess, job: &mut Job) {
        if self.follows(Rule::InterruptFollowsJob)
            && job.state() == State::Running
            && !self.is_interactive()
            && self.traps.would_die_of(process, Signal::INTERRUPT)
        {
            self.await_end_despite_interrupt(process, job);
        } else {
            self.await_end_or_stop(process, job);
        }
    }

    /// A job that survives Ctrl-C has dealt with it, as an editor does.
    fn await_end_despite_interrupt(&mut self, process: OwnProcess, job: &mut Job) {
        let was_caught = signal::caught().contains(Signal::INTERRUPT);
        process.set_disposition(Signal::INTERRUPT, Disposition::Catch);
        self.await_end_or_stop(process, job);
        if job.state() != State::Killed(Signal::INTERRUPT) {
            Signal::INTERRUPT.clear_pending();
        }
        if !was_caught {
            process.give_way_to(Signals::NONE.with(Signal::INTERRUPT));
        }
    }

    /// Only a job with a process group can stop apart from the shell.
    fn await_end_or_stop(&mut self, process: OwnProcess, job: &mut Job) {
        while job.state() == State::Running || !job.has_group() && !job.is_finished() {
            self.forward_signals(process, Some(job));
            // Only a shell that forwards signals must be sure not to sleep through one.
            let fatal = self.traps.fatal().without(Signal::INTERRUPT);
            if !signal::pending().among(fatal).is_empty() {
                return job.lose();
            }
            let has_children = match self.traps.forwarded().union(fatal) {
                Signals::NONE => {
                    matches!(
                        self.jobs.change(process).collect(process, Wait::Block, Some(job)),
                        Ok(_) | Err(Errno::INTERRUPTED)
                    )
                }
                forwarded => self.await_change(process, Some(job), forwarded),
            };
            if !has_children {
                job.lose();
            }
        }
        self.traps.change(process).settle_hangup(job.has_died_of_hangup());
    }

    /// As a container's first process, passes signals on to the foreground job, or during `wait` to every job.
    pub fn forward_signals(&mut self, process: OwnProcess, foreground: Option<&Job>) {
        let arrived = signal::pending().among(self.traps.forwarded());
        if arrived.is_empty() {
            return;
        }
        let jobs = foreground.map_or(self.jobs.all(), core::slice::from_ref);
        let is_any_running = jobs.iter().any(|job| !job.is_finished());
        for signal in arrived {
            let may_reload =
                signal == Signal::HANGUP && is_any_running && self.traps.change(process).take_hangup();
            let ends_shell = !may_reload && self.traps.change(process).take_forwarded(signal);
            // One that ends the shell reaches the background jobs as it does so.
            if ends_shell && foreground.is_none() {
                continue;
            }
            for job in foreground.map_or(self.jobs.all(), core::slice::from_ref) {
                if job.has_group() || !signal.came_from_terminal() {
                    _ = job.send(process, signal);
                }
            }
        }
    }

    pub fn wait_for_foreground(&mut self, mut job: Job, position: Position) -> Flow<Status> {
        job.note_pipefail(self.is_on(Opt::PIPEFAIL));
        // In a deferred subshell, no job has had a process.
        let process = OwnProcess::get();
        if let Some(process) = process {
            self.await_end(process, &mut job);
        }
        if self.traps.is_dying() {
            return Ok(self.context.status);
        }
        let (state, status) = (job.state(), job.status());
        job.copy_statuses(self.variables.pipe_statuses());
        let Some(process) = process else { return Ok(status) };
        if position != Position::Middle && self.traps.is_init() {
            self.traps.change(process).let_status_stand();
        }
        if job.has_group() {
            self.reclaim_terminal(process, state);
        }
        match state {
            State::Stopped(_) => self.jobs.change(process).add_stopped(process, job),
            // The terminal's Ctrl-C went to the job alone, but is meant for the loop around it too.
            State::Killed(Signal::INTERRUPT)
                if job.has_group() && signal::caught().contains(Signal::INTERRUPT) =>
            {
                Signal::INTERRUPT.mark_pending();
            }
            _ if !self.follows(Rule::BashWording) => job.report_deaths(process),
            _ if self.context.is_substitution => {}
            _ => job.report_end(process),
        }
        Ok(status)
    }
}
