//! Living with signals, short of running their traps.

use crate::shell::Shell;
use crate::shell::state::jobs::Job;
use crate::sys::process::Wait;
use crate::sys::{self, OwnProcess};

impl Shell {
    pub fn update_own_signals(&mut self, process: OwnProcess) {
        let (is_interactive, controls_jobs) = (self.is_interactive(), self.jobs.is_controlling());
        self.traps.change(process).update_own(process, is_interactive, controls_jobs);
    }

    /// For when a signal has interrupted a call that waits.
    pub fn reap_if_watching(&mut self, process: OwnProcess, mut foreground: Option<&mut Job>) {
        while self.traps.watches_children()
            && self.jobs.change(process).collect(process, Wait::Poll, foreground.as_deref_mut()) == Ok(true)
        {
        }
    }

    /// Makes a call again after each signal that does not stop the shell.
    #[inline(always)]
    pub fn patiently<T>(
        &mut self,
        process: OwnProcess,
        mut call: impl FnMut(&mut Self) -> sys::Result<T>,
    ) -> sys::Result<T> {
        loop {
            let result = call(self);
            if !matches!(result, Err(sys::Errno::INTERRUPTED)) {
                return result;
            }
            self.reap_if_watching(process, None);
            if self.traps.is_told_to_stop() {
                return result;
            }
        }
    }
}
