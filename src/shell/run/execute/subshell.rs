//! Subshells.

use crate::memory::arena::{Arena, List};
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::run::redirect::Duration;
use crate::shell::state::context::{Position, Stage, Subshell};
use crate::shell::state::deferred::{Deferred, Progress, Wiring};
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::state::options::Opt;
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
    /// `mark` is where the subshell's redirections begin.
    pub(super) fn subshell(
        &mut self,
        whole: &Command,
        command: &Command,
        position: Position,
        mark: usize,
    ) -> Flow {
        if OwnProcess::get().is_none() && position == Position::Last && !self.awaits_failure() {
            self.begin_subshell(Some(command), Subshell::Group, &Wiring::NONE);
            return self.execute(command, position);
        }
        let mut job = Job::default();
        self.start_subshell(command, &mut job, position)?;
        self.await_subshell(whole, job, position, mark)
    }

    /// In `( … ) {name}>file`, the descriptor and the variable are the subshell's alone.
    #[inline(never)]
    pub(super) fn subshell_with_named_descriptors(
        &mut self,
        whole: &Command,
        command: &Command,
        redirections: List<Redirection>,
        position: Position,
    ) -> Flow {
        let (process, arena, mut job) = (self.process()?, Arena::new(), Job::default());
        let (mark, checkpoint) = (self.descriptors.mark(), self.variables.checkpoint());
        let started = self.expand_redirections(redirections, &arena).and_then(|redirections| {
            let closes = replace(&mut self.context.options[Opt::VARREDIR_CLOSE], true);
            let is_redirected = self.redirect(process, redirections, Duration::Command);
            self.context.options[Opt::VARREDIR_CLOSE] = closes;
            if !is_redirected? {
                job.add_finished(Status::FAILURE);
                return Ok(());
            }
            let was_redirected = self.context.has_redirected_input;
            self.context.has_redirected_input |=
                redirections.into_iter().any(|each| each.target == Fd::STDIN);
            let started = self.start_subshell(command, &mut job, position);
            self.context.has_redirected_input = was_redirected;
            started
        });
        self.variables.roll_back(checkpoint);
        started?;
        self.await_subshell(whole, job, position, mark)
    }

    #[inline]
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

    #[inline]
    fn await_subshell(&mut self, whole: &Command, job: Job, position: Position, mark: usize) -> Flow {
        // The redirections are the subshell's alone: the shell's traps do not write there, and it holds no lock or pipe open.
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
