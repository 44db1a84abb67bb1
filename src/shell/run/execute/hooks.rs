//! Running the `ERR`, `DEBUG` and `RETURN` traps, and setting them aside for a call.

use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::shell::state::context::Stage;
use crate::shell::state::hooks::{Hook, Reach};
use crate::shell::state::options::Opt;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::sys::OwnProcess;

/// The actions that a call has set aside, by hook.
pub type SetAside = [Option<Bytes>; Hook::COUNT];

impl Shell {
    /// `None` removes it.
    pub fn set_hook(&mut self, process: OwnProcess, hook: Hook, action: Option<&[u8]>) {
        self.context.hooks.set(hook, if action.is_some() { Reach::Applies } else { Reach::Unset });
        self.traps.change(process).set_hook_action(hook, action.unwrap_or_default());
    }

    /// Takes away the hooks that a call does not inherit.
    #[inline]
    pub(super) fn set_hooks_aside(&mut self, is_kept: &dyn Fn(&Self, Hook) -> bool) -> SetAside {
        let mut aside = SetAside::default();
        for hook in Hook::BUILT {
            if self.context.hooks.applies(hook) && !is_kept(self, hook) {
                aside[hook.index()] = Some(Bytes::of(self.traps.hook_action(hook)));
                self.context.hooks.set(hook, Reach::Unset);
            }
        }
        aside
    }

    /// A hook that the call has set stays in the place of the earlier one.
    pub(super) fn put_hooks_back(&mut self, aside: SetAside) {
        for hook in Hook::BUILT {
            if let Some(action) = &aside[hook.index()]
                && !self.context.hooks.applies(hook)
            {
                match OwnProcess::get() {
                    Some(process) => self.set_hook(process, hook, Some(action)),
                    // Without a process, the call cannot have touched the action.
                    None => self.context.hooks.set(hook, Reach::Applies),
                }
            }
        }
    }

    /// Runs the hook if it applies and is not running already. Returns its status.
    pub fn run_hook(&mut self, hook: Hook) -> Flow<Status> {
        if !self.context.hooks.applies(hook) || self.context.hooks.is_running(hook) {
            return Ok(Status::SUCCESS);
        }
        self.context.hooks.note_running(hook, true);
        let result = self.run_action(Bytes::of(self.traps.hook_action(hook)));
        self.context.hooks.note_running(hook, false);
        result
    }

    /// Runs the `DEBUG` trap before a command. Returns false if `extdebug` lets it skip the command.
    #[inline(always)]
    pub(super) fn raise_debug(&mut self) -> Flow<bool> {
        self.context.hooks.debug().map_or(Ok(true), |hook| self.run_debug_trap(hook))
    }

    fn run_debug_trap(&mut self, hook: Hook) -> Flow<bool> {
        let status = self.run_hook(hook)?;
        if status.is_success() || !self.is_on(Opt::EXTDEBUG) {
            return Ok(true);
        }
        if status == Status::ERROR && self.calls.has_frames() {
            self.context.status = status;
            return Err(self.unwind(Cause::Return));
        }
        self.context.status = Status::SUCCESS;
        Ok(false)
    }

    /// Whether this process must outlive the running command, to raise `ERR` if that fails.
    #[inline(always)]
    pub(super) fn awaits_failure(&self) -> bool {
        self.context.hooks.applies(Hook::Error) && (!BASH || self.context.stage == Stage::None)
    }
}
