//! Subshells.

use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::state::context::{Position, Stage, Subshell};
use crate::shell::state::deferred::{Deferred, Progress, Wiring};
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::state::variables::Level;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::Command;
use crate::sys::{Fd, OwnProcess};

/// Where a substitution's output is.
pub enum Captured {
    Text(Bytes),
    Pipe(Fd),
}

impl Shell {
    /// `mark` is where the subshell's redirections begin.
    pub(super) fn subshell(
        &mut self,
        whole: &Command,
        command: &Command,
        position: Position,
        mark: usize,
    ) -> Flow {
        let (mut job, wiring) = (Job::default(), &Wiring::NONE);
        match OwnProcess::get() {
            None if position == Position::Last && !self.awaits_failure() => {
                self.begin_subshell(Some(command), Subshell::Group, wiring);
                return self.execute(command, position);
            }
            Some(process) if self.may_take_over(position) => {
                self.leave_parent(process);
                self.run_to_exit(command, Subshell::Group, wiring);
            }
            Some(process) if self.jobs.is_controlling() => {
                if self.fork(process, &mut job, Placement::Foreground, wiring)?.is_none() {
                    self.run_to_exit(command, Subshell::Group, wiring);
                }
            }
            _ => _ = self.run_deferred(command, &mut job, Subshell::Group, wiring)?,
        }
        // They are the subshell's alone: the shell's traps do not write there, and it holds no lock or pipe open.
        self.restore_descriptors(mark);
        let status = self.wait_for_foreground(job, position)?;
        if self.is_watched() {
            self.note_heading(whole);
        }
        self.conclude(status)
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
