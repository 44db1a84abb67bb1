//! Putting off a subshell's `fork` until it is needed.
//!
//! A command substitution, or a simple command in a pipeline, starts *deferred*: it runs in this
//! process, its output collects in `Shell::out`, and its changes to variables are journalled.
//! Anything else that it could change or observe first calls `need_process`. That forks: the child
//! carries on from there, and the parent unwinds and undoes the variables. If all that is left is an
//! external command, that is spawned directly. So `$(printf …)` costs no process, and `$(cmd)` one.

use super::Position;
use super::external::Program;
use super::subshell::Wiring;
use crate::shell::builtins::Reach;
use crate::shell::jobs::{Job, Placement};
use crate::shell::options::Opt;
use crate::shell::traps::has_handlers;
use crate::shell::{Cause, Flow, Shell, Status, Unwind};
use crate::syntax::tree::Command;
use crate::sys::Fd;
use crate::sys::descriptor::{PIPE_ROOM, Pipe};
use crate::sys::process::Pid;
use alloc::boxed::Box;
use core::mem::replace;

/// How many loop rounds and calls a deferred subshell may take while traps are waiting for its end.
const PATIENCE: u32 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Substitution,
    /// The other stages have yet to start, so it must not wait for anything.
    Stage,
}

pub struct Deferred {
    role: Role,
    /// A substitution gets its pipe only when it gets a process.
    wiring: Wiring,
    output_start: usize,
    descriptor_mark: usize,
    pub frame_depth: u32,
    patience: u32,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    InProcess,
    Detached(Pid),
    /// No process could be made, which is the parent's error too.
    Failed,
}

impl Shell {
    /// Runs `command` as a deferred subshell.
    ///
    /// If it never needed a process, the job holds its status, and a substitution's output is at the
    /// end of `out`. Otherwise a substitution's output is to be read from the returned descriptor.
    pub(super) fn run_deferred(
        &mut self,
        command: &Command,
        job: &mut Job,
        role: Role,
        wiring: Wiring,
    ) -> Flow<Option<Fd>> {
        let (output_start, descriptor_mark, frame_depth) =
            (self.out.len(), self.descriptors.mark(), self.frame.depth);
        let fresh = Deferred {
            role,
            wiring,
            output_start,
            descriptor_mark,
            frame_depth,
            patience: PATIENCE,

            progress: Progress::InProcess,
        };
        let outer = self.deferred.replace(Box::new(fresh));
        let (checkpoint, outer_loops) =
            (self.checkpoint(), replace(&mut self.frame.outer_loops, self.frame.loops));
        let before =
            (self.status, self.line, core::mem::take(&mut self.pipe_statuses), self.traps.interrupted.take());
        let mut result = if self.must_not_defer() { self.need_process() } else { Ok(()) };
        result = result.and_then(|()| self.execute(command, Position::Last));
        let has_detached = result.is_err() && self.cause == Cause::Detach;
        if role == Role::Stage && !has_detached && self.out.len() > output_start {
            self.deliver_output(wiring.output);
        }
        let Some(deferred) = replace(&mut self.deferred, outer) else {
            self.deferred = None;
            self.exit();
        };
        let status = self.status;
        self.roll_back(checkpoint);
        self.frame.outer_loops = outer_loops;
        (self.status, self.line, self.pipe_statuses, self.traps.interrupted) = before;

        match deferred.progress {
            Progress::InProcess => job.add_finished(status),
            Progress::Detached(pid) => job.add(pid),
            Progress::Failed => return Err(self.abandon(Status::ERROR)),
        }
        Ok(deferred.wiring.other.filter(|_| role == Role::Substitution))
    }

    /// The prompt must stay able to stop what it runs, and `errtrace` keeps a trap alive in subshells.
    fn must_not_defer(&self) -> bool {
        self.is_interactive() || self.jobs.is_controlling || self.options[Opt::ERRTRACE]
    }

    /// Sends a stage's output down its pipe, from this process if that cannot block.
    fn deliver_output(&mut self, pipe: Option<Fd>) {
        let Some(start) = self.deferred.as_ref().map(|deferred| deferred.output_start) else { return };
        match pipe {
            Some(pipe)
                if self.out.len() - start <= PIPE_ROOM && pipe.write_all(&self.out[start..]).is_ok() =>
            {
                self.out.truncate(start);
            }
            _ => _ = self.need_process(),
        }
    }

    /// Gives the running subshell a process of its own, if it is deferred.
    #[inline(never)]
    pub(in crate::shell) fn need_process(&mut self) -> Flow {
        if self.deferred.is_some() { self.detach(None) } else { Ok(()) }
    }

    /// Called before anything that could wait.
    pub(in crate::shell) fn leave_stage(&mut self) -> Flow {
        self.check_deferral(Reach::Variables)
    }

    pub(in crate::shell) fn check_deferral(&mut self, reach: Reach) -> Flow {
        match (self.deferred.as_ref().map(|deferred| deferred.role), reach) {
            (None, _) | (_, Reach::Output) | (Some(Role::Substitution), Reach::Variables) => Ok(()),
            _ => self.need_process(),
        }
    }

    /// Traps wait while a subshell is deferred, so one that runs for long must get its process.
    #[inline(always)]
    pub(super) fn spend_deferral(&mut self) -> Flow {
        let Some(deferred) = &mut self.deferred else { return Ok(()) };
        if deferred.patience > 0 {
            deferred.patience -= 1;
            return Ok(());
        }
        self.need_process_for_signals()
    }

    pub(in crate::shell) fn need_process_for_signals(&mut self) -> Flow {
        if has_handlers() { self.need_process() } else { Ok(()) }
    }

    /// Whether a deferred subshell that ends with `program` can leave the rest to that program.
    pub(super) fn can_hand_over(&self, program: &Program) -> bool {
        self.deferred.as_ref().is_some_and(|deferred| {
            self.out.len() == deferred.output_start
                && (deferred.role == Role::Substitution
                    || !program.redirections.into_iter().any(|each| each.may_block()))
        })
    }

    pub(super) fn hand_over(&mut self, program: &Program) -> Unwind {
        self.detach(Some(program)).err().unwrap_or(Unwind(()))
    }

    /// Makes the deferred subshell's process, which is `program` if there is one. Only a child returns `Ok`.
    #[inline(never)]
    fn detach(&mut self, program: Option<&Program>) -> Flow {
        let Some(mut deferred) = self.deferred.take() else { return Ok(()) };
        let started = self.start_deferred(&mut deferred, program);
        if let Ok(None) = started {
            self.out.remove_range(0, deferred.output_start);
            return self.flush();
        }
        if deferred.role == Role::Substitution
            && let Some(writer) = deferred.wiring.output
        {
            writer.close();
        }
        self.out.truncate(deferred.output_start);
        deferred.progress = started.ok().flatten().map_or(Progress::Failed, Progress::Detached);
        if let (Progress::Failed, Role::Substitution, Some(reader)) =
            (deferred.progress, deferred.role, deferred.wiring.other)
        {
            reader.close();
        }
        self.deferred = Some(deferred);
        Err(self.unwind(Cause::Detach))
    }

    /// Gives `None` in a child.
    fn start_deferred(&mut self, deferred: &mut Deferred, program: Option<&Program>) -> Flow<Option<Pid>> {
        if deferred.role == Role::Substitution {
            let Pipe { reader, writer } = self.pipe()?;
            deferred.wiring = Wiring { input: None, output: Some(writer), other: Some(reader) };
        }
        if let Some(program) = program {
            return self.spawn(program, deferred.wiring).map(Some);
        }
        let mut job = Job::default();
        let is_child =
            self.fork(&mut job, Placement::WithShell, deferred.wiring, deferred.descriptor_mark)?;
        Ok((!is_child).then(|| job.leader()))
    }
}
