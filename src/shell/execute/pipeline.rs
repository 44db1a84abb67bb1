//! Pipelines and asynchronous lists.

use super::deferred::Role;
use super::subshell::Wiring;
use crate::memory::arena::{Arena, List};
use crate::shell::jobs::{Job, Placement};
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{Command, Kind, Step, When};

impl Shell {
    #[inline(never)]
    pub(super) fn pipeline(&mut self, stages: List<Step>) -> Flow {
        let mut job = Job::default();
        let started = self.start_stages(stages, &mut job, Placement::Foreground);
        if job.is_empty() {
            return started;
        }
        let before = (self.status, self.cause);
        let status = self.wait_for_foreground(job)?;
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
        self.need_process()?;
        self.watch_children();
        let mut job = Job::default();
        let started = self.start_stages(stages, &mut job, Placement::Background);
        if !job.is_empty() {
            self.add_background_job(job, text);
        }
        started.map(|()| self.status = Status::SUCCESS)
    }

    fn start_stages(&mut self, mut stages: List<Step>, job: &mut Job, placement: Placement) -> Flow {
        self.need_process()?;
        let mut wiring = Wiring::NONE;
        let mut result = Ok(());
        while result.is_ok()
            && let Some((stage, rest)) = stages.split()
        {
            stages = rest;
            wiring = Wiring { input: wiring.other, ..Wiring::NONE };
            result = self.start_stage(stage.command, job, placement, &mut wiring, !rest.is_empty());
            let unused = if result.is_err() { wiring.other } else { None };
            for fd in [wiring.input, wiring.output, unused].into_iter().flatten() {
                fd.close();
            }
        }
        result
    }

    #[inline(never)]
    fn start_stage(
        &mut self,
        command: &Command,
        job: &mut Job,
        placement: Placement,
        wiring: &mut Wiring,
        has_next: bool,
    ) -> Flow {
        if has_next {
            let pipe = self.pipe()?;
            (wiring.output, wiring.other) = (Some(pipe.writer), Some(pipe.reader));
        }
        if placement == Placement::Foreground
            && !self.jobs.is_controlling
            && matches!(command.kind, Kind::Simple(_))
        {
            self.run_deferred(command, job, Role::Stage, *wiring).map(drop)
        } else {
            self.start(command, job, placement, *wiring)
        }
    }
}
