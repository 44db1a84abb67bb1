//! Command substitution and process substitution.

use super::subshell::Captured;
use crate::cond::Links;
use crate::memory::arena::Arena;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::context::Subshell;
use crate::shell::state::deferred::Wiring;
use crate::shell::state::descriptors::Purpose;
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{Action, Command, Direction, Word};
use crate::sys::descriptor::Pipe;
use crate::sys::process::Pid;
use crate::sys::{Errno, Fd, OwnProcess};
use crate::text::number::push_decimal;
use crate::text::{pieces, remove_nul};

/// The operand of `$(<file)`.
fn lone_input<'a>(command: &Command<'a>) -> Option<&'a Word<'a>> {
    let simple = command.as_simple()?;
    let redirection = simple.redirections.only()?;
    let is_alone = simple.words.is_empty() && simple.assignments.is_empty();
    (is_alone
        && redirection.variable.is_none()
        && redirection.action == Action::Read
        && redirection.descriptor == 0)
        .then(|| redirection.operand.get())
}

impl Shell {
    /// The command's output, without NUL bytes and final newlines.
    #[inline(never)]
    pub fn substitute_command(&mut self, command: &Command) -> Flow<Bytes> {
        self.refuse_in_data()?;
        let (mut job, mut text) = (Job::default(), Bytes::new());
        let captured = match lone_input(command) {
            Some(path) => self.open_for_substitution(path, &mut job)?,
            None => self.run_deferred(command, &mut job, Subshell::CommandSubstitution, &Wiring::NONE)?,
        };
        match captured {
            Captured::Text(collected) => text = collected,
            Captured::Pipe(reader) => {
                let process = self.process()?;
                self.drain(process, reader, &mut job, &mut text);
                self.await_end(process, &mut job);
                if !self.follows(Rule::BashWording) {
                    job.report_deaths(process);
                }
                self.stop_if_told(process)?;
            }
        }
        self.context.substitution_status = job.status();
        if self.follows(Rule::SubstitutionSetsStatus) {
            self.context.status = job.status();
        }
        remove_nul(&mut text, 0);
        while text.strip(b'\n') {}
        Ok(text)
    }

    /// Reads a substitution's output to its end, and closes the pipe.
    fn drain(&mut self, process: OwnProcess, reader: Fd, job: &mut Job, text: &mut Bytes) {
        // A process gets the signal too, and its end closes the pipe.
        let ends_by_itself = job.leader() != Pid::CALLER && self.traps.fatal().is_empty();
        loop {
            self.forward_signals(process, Some(job));
            match process.read_block(reader, text) {
                Ok(1..) => {}
                Err(Errno::INTERRUPTED) if ends_by_itself || !self.traps.is_told_to_stop() => {
                    self.reap_if_watching(process, Some(job))
                }
                _ => return process.close(reader),
            }
        }
    }

    fn open_for_substitution(&mut self, word: &Word, job: &mut Job) -> Flow<Captured> {
        let (arena, process) = (Arena::new(), self.process()?);
        let path = self.expand_file_operand(word, &arena)?;
        if self.reports_ambiguous(word, path) {
            job.add_finished(Status::FAILURE);
            return Ok(Captured::Text(Bytes::new()));
        }
        let opened = self.open_patiently(process, path);
        job.add_finished(opened.map_or_else(|error| self.warn_errno(path, error), |_| Status::SUCCESS));
        Ok(opened.map_or(Captured::Text(Bytes::new()), Captured::Pipe))
    }

    /// Starts the command, and returns a path to its pipe that is good until the present command ends.
    #[inline(never)]
    pub fn substitute_process(&mut self, direction: Direction, command: &Command) -> Flow<Bytes> {
        self.refuse_in_data()?;
        let process = self.process()?;
        let Some(folder) = pieces(b"/dev/fd/ /proc/self/fd/", b' ')
            .find(|folder| process.file_view().kind(folder, Links::Follow).is_ok())
        else {
            return Err(self.fail_with("process substitution needs /dev/fd or /proc"));
        };
        let Pipe { reader, writer } = self.pipe(process)?;
        let (wiring, ours, theirs) = match direction {
            Direction::FromCommand => {
                (Wiring { input: None, output: Some(writer), other: Some(reader) }, reader, writer)
            }
            Direction::ToCommand => {
                (Wiring { input: Some(reader), output: None, other: Some(writer) }, writer, reader)
            }
        };
        self.traps.change(process).watch_children(process);
        let mut job = Job::default();
        let started = self.fork(process, &mut job, Placement::WithShell, &wiring);
        if let Ok(None) = started {
            self.run_to_exit(command, Subshell::ProcessSubstitution, &wiring);
        }
        if self.follows(Rule::ProcessSubstitutionIsJob) {
            self.jobs.change(process).add_unlisted(job);
        }
        process.close(theirs);
        let moved = if self.follows(Rule::PipesTakeHighDescriptors) {
            self.move_to_top(process, ours)
        } else {
            process.move_aside(ours)
        };
        let ours = moved.map_err(|error| self.fail_errno(b"pipe", error))?;
        self.descriptors.change(process).hold(Some(ours), Purpose::Inherited);
        started?;
        _ = process.copy_to(ours, ours);
        let mut path = Bytes::of(folder);
        push_decimal(&mut path, ours.0.into());
        Ok(path)
    }
}
