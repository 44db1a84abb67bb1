//! Making a process.

use crate::rules::Rule;
use crate::shell::state::deferred::Wiring;
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell};
use crate::sys::descriptor::{Move, Open, Pipe};
use crate::sys::process::Pid;
use crate::sys::signal::{Held, has_handlers};
use crate::sys::{self, Fd, OwnProcess};

/// The longest chain of shell processes. It stops endless recursion before the process table fills.
pub const MAX_PROCESS_DEPTH: u32 = 1100;

impl Shell {
    /// Whether a chain of that many more processes is allowed.
    #[inline(always)]
    pub fn has_room_for(&self, processes: usize) -> bool {
        self.identity.depth as usize + processes <= MAX_PROCESS_DEPTH as usize
    }

    pub fn check_process_depth(&mut self, processes: usize) -> Flow {
        if self.has_room_for(processes) {
            Ok(())
        } else {
            Err(self.fail_with("subshells are nested too deeply"))
        }
    }

    /// Gives `None` in the child.
    pub fn fork(
        &mut self,
        process: OwnProcess,
        job: &mut Job,
        placement: Placement,
        wiring: &Wiring,
    ) -> Flow<Option<Pid>> {
        self.check_process_depth(1)?;
        self.traps.change(process).prepare_for_children(process);
        // A signal for the child must not reach the handlers that it starts with.
        let _held = has_handlers().then(|| Held::new(process));
        let child = process.fork().map_err(|error| self.fail_errno(b"fork", error))?;
        let is_first = job.is_empty();
        job.add(child.unwrap_or(Pid::CALLER));
        self.place(process, job, child, placement);
        if child.is_none() {
            self.identity.change(process).depth += 1;
            self.leave_parent(process);
            if placement == Placement::Background && !self.is_on(Opt::MONITOR) {
                self.traps.change(process).ignore_keyboard(process);
                let keeps_input =
                    self.follows(Rule::JobsKeepRedirectedInput) && self.context.has_redirected_input;
                if is_first && !keeps_input {
                    disconnect_input(process);
                }
            }
            for &(change, target) in &wiring.moves() {
                _ = process.perform(change, target);
            }
            if wiring.input.is_some() {
                self.descriptors.change(process).note_sole_reader(Fd::STDIN);
            }
        }
        Ok(child)
    }

    pub fn leave_parent(&mut self, process: OwnProcess) {
        self.identity.change(process).is_subshell = true;
        self.traps.change(process).enter_subshell(process);
        self.jobs.change(process).enter_subshell();
        self.control.change(process).enter_subshell();
        self.descriptors.change(process).leave_parent(process);
    }

    pub fn pipe(&mut self, process: OwnProcess) -> Flow<Pipe> {
        process.pipe().map_err(|error| self.fail_errno(b"pipe", error))
    }
}

/// Gives a background job the standard input of `/dev/null`, even where there is no `/dev`.
fn disconnect_input(process: OwnProcess) {
    let emptied = process.perform(Move::Null(Open::Read), Fd::STDIN).or_else(|_| -> sys::Result<()> {
        let pipe = process.pipe()?;
        process.close(pipe.writer);
        process.move_to(pipe.reader, Fd::STDIN)
    });
    if emptied.is_err() {
        process.close(Fd::STDIN);
    }
}
