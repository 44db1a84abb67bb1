//! Job control: process groups and the terminal.

use crate::profile::{EDITOR, NEEDS_SCRIPT};
use crate::rules::Rule;
use crate::shell::state::jobs::{Job, Placement};
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell};
use crate::sys::descriptor::Open;
use crate::sys::process::{Pid, State};
use crate::sys::signal::{Disposition, Held, Signal};
use crate::sys::terminal::Modes;
use crate::sys::{Fd, OwnProcess};

/// A private descriptor for the controlling terminal. It needs no `/dev` if a standard descriptor is one.
fn controlling_terminal(process: OwnProcess) -> Option<Fd> {
    match [Fd::STDERR, Fd::STDIN].into_iter().find(|&fd| process.foreground_group(fd).is_ok()) {
        Some(standard) => process.copy_aside(standard).ok(),
        None => process.open(b"/dev/tty", Open::Terminal).and_then(|fd| process.move_aside(fd)).ok(),
    }
}

impl Shell {
    pub fn set_option(&mut self, option: Opt, on: bool) -> Flow {
        self.check_built(option, on)?;
        self.context.options[option] = on;
        self.act_on_options();
        Ok(())
    }

    /// Running on without an option that was asked for would give wrong results.
    #[inline(always)]
    pub fn check_built(&mut self, option: Opt, on: bool) -> Flow {
        if !on || option.is_built() || Opt::ARE_ALL_BUILT {
            Ok(())
        } else {
            Err(self.fail(option.name(), NEEDS_SCRIPT))
        }
    }

    /// Brings the state that depends on options in line with them.
    pub fn act_on_options(&mut self) {
        let counts_bytes = self.follows(Rule::CountsBytes);
        self.variables.count_bytes(counts_bytes);
        self.update_job_control();
    }

    /// Follows the `monitor` option.
    fn update_job_control(&mut self) {
        let is_wanted = self.is_on(Opt::MONITOR);
        if is_wanted == self.control.was_asked {
            return;
        }
        let Ok(process) = self.process() else { return };
        self.control.change(process).was_asked = is_wanted;
        self.jobs.change(process).set_controlling(is_wanted);
        if !is_wanted {
            self.release_terminal(process);
        } else if !self.claim_terminal(process) && self.is_interactive() {
            self.say(b"no controlling terminal: job control is off");
            self.context.options[Opt::MONITOR] = false;
            return self.update_job_control();
        }
        self.update_own_signals(process);
    }

    fn claim_terminal(&mut self, process: OwnProcess) -> bool {
        /// An orphaned group is not stopped by SIGTTIN, and must not ask for ever.
        const ATTEMPTS: u32 = 100;
        let Some(terminal) = controlling_terminal(process) else {
            return EDITOR && self.adopt_terminal(process) && self.claim_terminal(process);
        };
        let attempts = if self.is_interactive() { ATTEMPTS } else { 1 };
        for _ in 0..attempts {
            let own_group = process.group_of(Pid::CALLER);
            if process.foreground_group(terminal) == own_group {
                self.descriptors.change(process).set_terminal(Some(terminal));
                if self.is_interactive() {
                    self.control.change(process).outer_group = own_group.ok();
                    process.join_group(Pid::CALLER, Pid::CALLER);
                    self.give_terminal(process, process.pid());
                }
                return true;
            }
            if self.is_interactive() {
                _ = process.send(Pid::CALLER, Signal::TERMINAL_INPUT);
            }
        }
        process.close(terminal);
        false
    }

    /// The kernel gives its console to init as no one's controlling terminal, so Ctrl-C sends no signal there.
    fn adopt_terminal(&mut self, process: OwnProcess) -> bool {
        let is_allowed = !core::mem::take(&mut self.control.change(process).takes_only_console)
            || process.is_console(Fd::STDIN);
        // Once is enough, should the terminal still be out of reach.
        let is_adopted = is_allowed
            && !self.control.has_adopted
            && self.is_interactive()
            && process.adopt_terminal(Fd::STDIN);
        self.control.change(process).has_adopted = is_adopted;
        is_adopted
    }

    /// Hands the terminal back to whoever had it, as the shell ends or is replaced.
    pub fn release_terminal(&mut self, process: OwnProcess) {
        if let Some(group) = self.control.change(process).outer_group.take() {
            // A function that Tab has called is ending the shell, and the editor still has the terminal.
            if self.prompting.tab().is_some()
                && let (Some(terminal), Some(modes)) = (self.descriptors.terminal(), &self.control.modes)
            {
                modes.apply(process, terminal);
            }
            self.give_terminal(process, group);
            process.join_group(Pid::CALLER, group);
            if EDITOR
                && core::mem::take(&mut self.control.change(process).has_adopted)
                && let Some(terminal) = self.descriptors.terminal()
            {
                process.disown_terminal(terminal);
            }
        }
        process.close_any(self.descriptors.change(process).set_terminal(None));
    }

    pub fn give_terminal(&self, process: OwnProcess, group: Pid) {
        if let Some(terminal) = self.descriptors.terminal() {
            let _held = Held::new(process);
            process.set_foreground_group(terminal, group);
        }
    }

    /// Parent and child both call this, so that it is done before either goes on.
    pub fn place(&mut self, process: OwnProcess, job: &mut Job, child: Option<Pid>, placement: Placement) {
        if !self.jobs.is_controlling() {
            return;
        }
        if placement == Placement::WithShell {
            // It is no job, so nothing could resume it, and the prompt would wait for ever.
            if child.is_none() && self.is_interactive() {
                process.set_disposition(Signal::TERMINAL_STOP, Disposition::Ignore);
            }
            return;
        }
        job.note_own_group();
        let group = if job.leader() == Pid::CALLER { process.pid() } else { job.leader() };
        process.join_group(child.unwrap_or(Pid::CALLER), group);
        if placement == Placement::Foreground {
            self.give_terminal(process, group);
        }
    }

    pub fn note_terminal_modes(&mut self, process: OwnProcess) {
        self.control.change(process).modes =
            self.descriptors.terminal().and_then(|terminal| Modes::of(process, terminal));
    }

    /// A job that was stopped or killed had no chance to restore the terminal's modes.
    pub fn reclaim_terminal(&mut self, process: OwnProcess, state: State) {
        if let Ok(own_group) = process.group_of(Pid::CALLER) {
            self.give_terminal(process, own_group);
        }
        match (state, self.descriptors.terminal(), &self.control.modes) {
            (State::Stopped(_) | State::Killed(_), Some(terminal), Some(modes)) => {
                modes.apply(process, terminal)
            }
            _ => self.note_terminal_modes(process),
        }
    }
}
