//! Running the `DEBUG`, `ERR` and `RETURN` traps, and deciding where they apply.

use crate::memory::vector::Bytes;
use crate::shell::hooks::{Hook, Hooks};
use crate::shell::options::Opt;
use crate::shell::{Cause, Flow, Shell, Status};

/// The actions that a call has set aside, by hook.
pub type SetAside = [Option<Bytes>; Hook::ALL.len()];

impl Shell {
    /// `None` removes it.
    pub(in crate::shell) fn set_hook(&mut self, hook: Hook, action: Option<Bytes>) {
        self.options.nesting().hooks.set(hook, action.is_some());
        self.bash_state().hook_actions[hook as usize] = action;
    }

    pub(super) fn is_inherited(&self, hook: Hook) -> bool {
        self.options[if hook == Hook::Error { Opt::ERRTRACE } else { Opt::FUNCTRACE }]
    }

    pub(super) fn drop_hooks_for_subshell(&mut self) {
        for hook in Hook::ALL {
            if !self.is_inherited(hook) {
                self.options.nesting().hooks.set(hook, false);
            }
        }
    }

    /// Takes away the hooks that a call does not inherit.
    pub(super) fn set_hooks_aside(&mut self, is_kept: &dyn Fn(&Self, Hook) -> bool) -> SetAside {
        let mut aside = SetAside::default();
        for hook in Hook::ALL {
            if self.options.hooks().has(hook) && !is_kept(self, hook) {
                aside[hook as usize] = self.bash_state().hook_actions[hook as usize].take();
                self.set_hook(hook, None);
            }
        }
        aside
    }

    /// A hook that the call has set stays in the place of the earlier one.
    pub(super) fn put_hooks_back(&mut self, aside: SetAside) {
        for (hook, action) in Hook::ALL.into_iter().zip(aside) {
            if action.is_some() && !self.options.hooks().has(hook) {
                self.set_hook(hook, action);
            }
        }
    }

    /// Runs the hook if it applies and is not running already. Returns its status.
    pub(super) fn run_hook(&mut self, hook: Hook) -> Flow<Status> {
        if !self.options.hooks().has(hook) || self.bash_state().running_hooks.has(hook) {
            return Ok(Status::SUCCESS);
        }
        let state = self.bash_state();
        let action = state.hook_actions[hook as usize].clone().unwrap_or_default();
        state.running_hooks.set(hook, true);
        let result = self.run_action(action);
        self.bash_state().running_hooks.set(hook, false);
        result
    }

    /// Runs the `DEBUG` trap before a command. Returns false if `extdebug` lets it skip the command.
    #[inline(always)]
    pub(super) fn raise_debug(&mut self) -> Flow<bool> {
        if self.options.hooks().has(Hook::Debug) { self.run_debug_trap() } else { Ok(true) }
    }

    fn run_debug_trap(&mut self) -> Flow<bool> {
        let status = self.run_hook(Hook::Debug)?;
        if status.is_success() || !self.options[Opt::EXTDEBUG] {
            return Ok(true);
        }
        if status == Status::ERROR && !self.bash_state().calls.is_empty() {
            self.status = status;
            return Err(self.unwind(Cause::Return));
        }
        self.status = Status::SUCCESS;
        Ok(false)
    }

    /// Whether a trap could still want this process after its last command.
    #[inline(always)]
    pub(super) fn has_hooks(&self) -> bool {
        self.options.hooks() != Hooks::NONE
    }
}
