//! Pipelines and asynchronous lists.

use crate::memory::arena::{Arena, List};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::context::{Position, Stage, Subshell};
use crate::shell::state::deferred::Wiring;
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::layout;
use crate::syntax::tree::{Command, Kind, Line, Simple, Step, When};
use crate::sys::{Fd, OwnProcess};

impl Shell {
    pub(super) fn pipeline(&mut self, stages: List<Step>, position: Position) -> Flow {
        let mut job = Job::default();
        let started = self.start_stages(stages, &mut job, Placement::Foreground);
        if job.is_empty() {
            return started;
        }
        let (own_status, cause) = (self.context.status, self.context.cause);
        let status = self.wait_for_foreground(job, position)?;
        if started.is_err() {
            self.context.status = own_status;
            self.context.cause = cause;
        }
        started.and_then(|()| self.conclude_pipeline(status))
    }

    #[inline(never)]
    pub(super) fn background(&mut self, mut command: &Command, text: &[u8]) -> Flow {
        if let Kind::Foreground(inner, _) = command.kind {
            command = inner;
        }
        let arena = Arena::new();
        let stages = match command.kind {
            Kind::Pipeline(stages) => stages,
            _ => List::of(&arena, Step { when: When::Always, command }),
        };
        let process = self.process()?;
        self.traps.change(process).watch_children(process);
        let mut job = Job::default();
        let started = self.start_stages(stages, &mut job, Placement::Background);
        if !job.is_empty() {
            job.note_pipefail(self.is_on(Opt::PIPEFAIL));
            let mut printed = Bytes::new();
            let text = if self.follows(Rule::JobsListWide) {
                layout::push_command(command, self.variables.names(), &mut printed);
                &printed
            } else {
                text
            };
            self.jobs.change(process).add_background(job, text);
            if self.is_interactive() && self.jobs.is_controlling() {
                self.jobs.show_started(process);
            }
        }
        started.map(|()| self.context.status = Status::SUCCESS)
    }

    fn start_stages(&mut self, mut stages: List<Step>, job: &mut Job, placement: Placement) -> Flow {
        let process = self.process()?;
        let mut wiring = Wiring::NONE;
        let mut result = Ok(());
        while result.is_ok()
            && let Some((stage, rest)) = stages.split()
        {
            stages = rest;
            wiring = Wiring { input: wiring.other, ..Wiring::NONE };
            let has_next = !rest.is_empty();
            result = if self.follows(Rule::Hooks) {
                let started = self.begin_stage(process, stage.command, job).and_then(|command| {
                    self.start_stage(process, command, job, placement, &mut wiring, has_next)
                });
                self.context.stage = Stage::None;
                started
            } else {
                self.start_stage(process, stage.command, job, placement, &mut wiring, has_next)
            };
            process.close_any(wiring.input);
            process.close_any(wiring.output);
            process.close_any(wiring.other.filter(|_| result.is_err()));
        }

        result
    }

    #[inline(never)]
    fn start_stage(
        &mut self,
        process: OwnProcess,
        command: &Command,
        job: &mut Job,
        placement: Placement,
        wiring: &mut Wiring,
        has_next: bool,
    ) -> Flow {
        if has_next {
            let pipe = self.pipe(process)?;
            wiring.output = Some(pipe.writer);
            wiring.other = Some(pipe.reader);
        }
        if placement == Placement::Foreground && !self.jobs.is_controlling() {
            if self.is_on(Opt::LASTPIPE)
                && !has_next
                && let Some(input) = wiring.input.take()
            {
                return self.run_last_stage(process, command, job, input);
            }
            self.run_deferred(command, job, Subshell::Stage, wiring).map(drop)
        } else {
            if self.fork(process, job, placement, wiring)?.is_none() {
                self.run_to_exit(command, Subshell::Stage, wiring);
            }
            Ok(())
        }
    }

    /// Under `lastpipe`, a pipeline's last stage runs in the shell itself.
    fn run_last_stage(&mut self, process: OwnProcess, command: &Command, job: &mut Job, input: Fd) -> Flow {
        let mark = self.descriptors.mark();
        let connected = self
            .descriptors
            .change(process)
            .save(process, Fd::STDIN, false)
            .and_then(|()| process.move_to(input, Fd::STDIN));
        self.jobs.change(process).park(core::mem::take(job));
        let result = match connected {
            Ok(()) => self.execute(command, Position::Middle),
            Err(error) => Err(self.fail_errno(b"pipe", error)),
        };
        *job = self.jobs.change(process).unpark();
        job.add_finished(self.context.status);
        self.restore_descriptors(mark);
        result
    }

    /// The parent tells the `DEBUG` trap of a stage that is a simple command. Returns what the stage is to run.
    fn begin_stage<'c>(
        &mut self,
        process: OwnProcess,
        stage: &'c Command<'c>,
        job: &mut Job,
    ) -> Flow<&'c Command<'c>> {
        const NOTHING: &Command = &Command { line: Line(0), kind: Kind::List(List::EMPTY) };
        match stage.kind {
            Kind::Simple(Simple { text: Some((_, text)), .. }) => {
                self.context.line = stage.line;
                self.note_command(text);
                // The trap may wait for a child of its own, and so learn of the earlier stages' ends.
                self.jobs.change(process).park(core::mem::take(job));
                let goes_on = self.raise_debug();
                *job = self.jobs.change(process).unpark();
                if !goes_on? {
                    return Ok(NOTHING);
                }
                self.context.stage = Stage::Starting;
                Ok(stage)
            }
            // The stage is a subshell already.
            Kind::Subshell(inner) if !self.is_on(Opt::LASTPIPE) => {
                if self.is_watched() {
                    self.context.line = stage.line;
                    self.note_heading(stage);
                }
                self.note_if_sole(inner);
                Ok(inner)
            }
            Kind::Redirected(Command { kind: Kind::Subshell(_), .. }, _) if !self.is_on(Opt::LASTPIPE) => {
                self.context.stage = Stage::Sole;
                Ok(stage)
            }
            _ => Ok(stage),
        }
    }
}
