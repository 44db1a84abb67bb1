//! Subshells.

use crate::memory::arena::List;
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::run::redirect::Duration;
use crate::shell::state::context::{Position, Stage, Subshell};
use crate::shell::state::deferred::{Deferred, Progress, Wiring};
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::state::variables::Level;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::{Command, Redirection};
use crate::sys::{Fd, OwnProcess};
use core::mem::replace;

/// Where a substitution's output is.
pub enum Captured {
    Text(Bytes),
    Pipe(Fd),
}

impl Shell {
    pub(super) fn subshell(
        &mut self,
        whole: &Command,
        command: &Command,
        redirections: List<Redirection>,
        position: Position,
    ) -> Flow {
        if redirections.is_empty()
            && OwnProcess::get().is_none()
            && position == Position::Last
            && !self.awaits_failure()
        {
            self.begin_subshell(Some(command), Subshell::Group, &Wiring::NONE);
            return self.execute(command, position);
        }
        let (mark, mut job) = (self.descriptors.mark(), Job::default());
        let checkpoint = (self.follows(Rule::SubshellsRedirectInChild)
            && redirections.into_iter().any(Redirection::may_assign))
        .then(|| self.variables.checkpoint());
        let started = self.redirect_subshell(redirections).and_then(|is_redirected| {
            if !is_redirected {
                job.add_finished(Status::FAILURE);
                return Ok(());
            }
            self.start_subshell(command, &mut job, position)
        });
        if let Some(checkpoint) = checkpoint {
            self.variables.roll_back_assignments(checkpoint);
        }
        started?;
        // The redirections are the subshell's alone: the shell's traps do not write there, and it holds no lock or pipe open.
        self.restore_descriptors(mark);
        let status = self.wait_for_foreground(job, position)?;
        if self.is_watched() {
            self.note_heading(whole);
        }
        self.conclude(status)
    }

    /// Returns false after reporting a failure.
    fn redirect_subshell(&mut self, redirections: List<Redirection>) -> Flow<bool> {
        if redirections.is_empty() {
            return Ok(true);
        }
        if !self.follows(Rule::SubshellsRedirectInChild) {
            return self.expand_and_redirect(redirections, Duration::Command);
        }
        let outer = replace(&mut self.context.stands_in_for_child, true);
        let result = self.expand_and_redirect(redirections, Duration::Subshell);
        self.context.stands_in_for_child = outer;
        result.or_else(|unwind| self.survive(unwind).map(|_| false))
    }

    fn start_subshell(&mut self, command: &Command, job: &mut Job, position: Position) -> Flow {
        let wiring = &Wiring::NONE;
        match OwnProcess::get() {
            Some(process) if self.may_take_over(position) => {
                self.leave_parent(process);
                self.run_to_exit(command, Subshell::Group, wiring);
            }
            Some(process) if self.jobs.is_controlling() => {
                if self.fork(process, job, Placement::Foreground, wiring)?.is_none() {
                    self.run_to_exit(command, Subshell::Group, wiring);
                }
            }
            _ => _ = self.run_deferred(command, job, Subshell::Group, wiring)?,
        }
        Ok(())
    }

    /// Runs `command` as a deferred subshell, and adds its process or its status to `job`.
    pub(super) fn run_deferred(
        &mut self,
        command: &Command,
        job: &mut Job,
        kind: Subshell,
        wiring: &Wiring,
    ) -> Flow<Captured> {
        let mut was_withdrawn = false;
        loop {
            let parent = self.save_parent();
            if self.defer(kind, wiring, was_withdrawn).is_ok() {
                self.begin_subshell(Some(command), kind, wiring);
                _ = self.execute(command, Position::Last);
            }
            let status = self.context.status;
            let Some(Deferred { output, progress, wiring, .. }) = self.end_deferral() else { self.exit() };
            self.restore_parent(parent);
            match progress {
                Progress::InProcess if self.has_detached() => return Err(self.unwind(Cause::Detach)),
                Progress::InProcess => job.add_finished(status),
                Progress::Detached(pid) => job.add(pid),
                Progress::Failed => return Err(self.abandon(Status::ERROR)),
                Progress::Withdrawn => {
                    was_withdrawn = true;
                    continue;
                }
            }
            return Ok(wiring.other.map_or(Captured::Text(output), Captured::Pipe));
        }
    }

    /// Runs a subshell in the process that has been made for it.
    pub(super) fn run_to_exit(&mut self, command: &Command, kind: Subshell, wiring: &Wiring) -> ! {
        if BASH && let Some(process) = OwnProcess::get() {
            self.jobs.change(process).leave_coprocesses(process, kind);
        }
        self.begin_subshell(Some(command), kind, wiring);
        _ = self.execute(command, Position::Last);
        self.exit()
    }

    #[inline(always)]
    pub(super) fn note_if_sole(&mut self, command: &Command) {
        if self.follows(Rule::Hooks) && command.as_simple().is_some() {
            self.context.stage = Stage::Sole;
        }
    }

    pub(super) fn begin_subshell(&mut self, command: Option<&Command>, kind: Subshell, wiring: &Wiring) {
        let loops = self.context.loops;
        self.context.enter(kind);
        if self.acts_as(Level::BREAK_ENDS_SUBSHELL) {
            self.context.loops = loops;
        }
        self.variables.forget_seed();
        if let (Some(command), Subshell::Group) = (command, kind) {
            self.note_if_sole(command);
        }
        if BASH {
            self.context.has_redirected_input |= wiring.input.is_some();
            self.context.is_piped = kind == Subshell::Stage && wiring.input.or(wiring.output).is_some();
        }
    }
}
