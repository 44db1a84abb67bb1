//! Pipelines and asynchronous lists.

use super::Position;
use super::deferred::Role;
use super::subshell::Wiring;
use crate::memory::arena::{Arena, List};
use crate::rules::Rule;
use crate::shell::jobs::{Job, Placement};
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{Command, Kind, Step, When};
use crate::syntax::tree::{Line, Simple};
use crate::sys::Fd;
use crate::sys::OwnProcess;

impl Shell {
    pub(super) fn pipeline(&mut self, stages: List<Step>, position: Position) -> Flow {
        let mut job = Job::default();
        let started = self.start_stages(stages, &mut job, Placement::Foreground);
        if job.is_empty() {
            return started;
        }
        let before = (self.status, self.cause);
        let status = self.wait_for_foreground(job, position)?;
        if started.is_err() {
            (self.status, self.cause) = before;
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
        self.traps.watch_children(process);
        let mut job = Job::default();
        let started = self.start_stages(stages, &mut job, Placement::Background);
        if !job.is_empty() {
            job.note_pipefail(self.options[Opt::PIPEFAIL]);
            self.jobs.add_background(job, text);
            if self.is_interactive() && self.jobs.is_controlling() {
                self.jobs.show_started(process);
            }
        }
        started.map(|()| self.status = Status::SUCCESS)
    }

    fn start_stages(&mut self, mut stages: List<Step>, job: &mut Job, placement: Placement) -> Flow {
        let process = self.process()?;
        let mut wiring = Wiring::NONE;
        let (mut result, was_in_stage) = (Ok(()), core::mem::replace(&mut self.is_in_stage, true));
        while result.is_ok()
            && let Some((stage, rest)) = stages.split()
        {
            stages = rest;
            wiring = Wiring { input: wiring.other, ..Wiring::NONE };
            let has_next = !rest.is_empty();
            result = if self.follows(Rule::Hooks) {
                let started = self.begin_stage(stage.command).and_then(|command| {
                    self.start_stage(process, command, job, placement, &mut wiring, has_next)
                });
                self.options.nesting().starts_stage = false;
                started
            } else {
                self.start_stage(process, stage.command, job, placement, &mut wiring, has_next)
            };
            process.close_any(wiring.input);
            process.close_any(wiring.output);
            process.close_any(wiring.other.filter(|_| result.is_err()));
        }
        self.is_in_stage = was_in_stage;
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
            (wiring.output, wiring.other) = (Some(pipe.writer), Some(pipe.reader));
        }
        if placement == Placement::Foreground && !self.jobs.is_controlling() {
            if self.options[Opt::LASTPIPE]
                && !has_next
                && let Some(input) = wiring.input.take()
            {
                return self.run_last_stage(process, command, job, input);
            }
            self.run_deferred(command, job, if has_next { Role::Writer } else { Role::Passing }, wiring)
                .map(drop)
        } else {
            self.start(process, command, job, placement, wiring)
        }
    }

    /// Under `lastpipe`, a pipeline's last stage runs in the shell itself.
    fn run_last_stage(&mut self, process: OwnProcess, command: &Command, job: &mut Job, input: Fd) -> Flow {
        let mark = self.descriptors.mark();
        let connected =
            self.descriptors.save(process, Fd::STDIN).and_then(|()| process.move_to(input, Fd::STDIN));
        self.jobs.park(core::mem::take(job));
        let result = match connected {
            Ok(()) => self.execute(command, Position::Middle),
            Err(error) => Err(self.fail_errno(b"pipe", error)),
        };
        *job = self.jobs.unpark();
        job.add_finished(self.status);
        self.restore_descriptors(mark);
        result
    }

    /// The parent tells the `DEBUG` trap of a stage that is a simple command. Returns what the stage is to run.
    fn begin_stage<'c>(&mut self, stage: &'c Command<'c>) -> Flow<&'c Command<'c>> {
        const NOTHING: &Command = &Command { line: Line(0), kind: Kind::List(List::EMPTY) };
        match stage.kind {
            Kind::Simple(Simple { text: Some((_, text)), .. }) => {
                self.line = stage.line;
                self.note_command(text);
                let goes_on = self.raise_debug()?;
                self.options.nesting().starts_stage = goes_on;
                Ok(if goes_on { stage } else { NOTHING })
            }
            // The stage is a subshell already.
            Kind::Subshell(inner) if !self.options[Opt::LASTPIPE] => {
                if self.is_watched() {
                    self.note_heading(stage);
                }
                Ok(inner)
            }
            _ => Ok(stage),
        }
    }
}
