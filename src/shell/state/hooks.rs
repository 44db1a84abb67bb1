//! The traps that commands raise rather than signals, and where each applies. `traps.rs` has their actions.

use super::context::Subshell;
use super::options::{Opt, Options};
use crate::profile::{BASH, Bash};
use crate::rules::Rule;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hook {
    Error,
    Debug(Bash),
    Return(Bash),
}

impl Hook {
    pub const COUNT: usize = if BASH { 3 } else { 1 };
    /// In the order in which `trap` lists them.
    #[cfg(feature = "bash-script")]
    pub const BUILT: [Self; Self::COUNT] =
        [Self::Debug(Bash::Present), Self::Error, Self::Return(Bash::Present)];
    #[cfg(not(feature = "bash-script"))]
    pub const BUILT: [Self; Self::COUNT] = [Self::Error];

    #[inline(always)]
    pub fn index(self) -> usize {
        match self {
            Self::Error => 0,
            Self::Debug(_) => 1,
            Self::Return(_) => 2,
        }
    }

    #[inline(always)]
    pub fn name(self) -> &'static [u8] {
        match self {
            Self::Error => b"ERR",
            Self::Debug(_) => b"DEBUG",
            Self::Return(_) => b"RETURN",
        }
    }

    /// Whether calls inherit it.
    #[inline(always)]
    pub fn is_inherited(self, options: &Options) -> bool {
        options[if self == Self::Error { Opt::ERRTRACE } else { Opt::FUNCTRACE }]
    }

    #[inline(always)]
    pub fn reaches(self, subshell: Subshell, options: &Options) -> bool {
        // In a stage its words would go down the pipe, and the pipeline's own status raises it again.
        let is_kept_out = options.follows(Rule::ErrorTrapSkipsSubshells)
            || subshell == Subshell::Stage && !options.follows(Rule::Hooks);
        self.is_inherited(options) && !(self == Self::Error && is_kept_out)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reach {
    #[default]
    Unset,
    /// It is the parent shell's, kept only so that `$(trap)` can list it.
    Listed,
    Applies,
}

#[derive(Clone, Copy, Default)]
pub struct Hooks {
    reaches: [Reach; Hook::COUNT],
    running: [bool; Hook::COUNT],
}

impl Hooks {
    #[inline(always)]
    pub fn reach(&self, hook: Hook) -> Reach {
        self.reaches[hook.index()]
    }

    #[inline(always)]
    pub fn set(&mut self, hook: Hook, reach: Reach) {
        self.reaches[hook.index()] = reach;
    }

    #[inline(always)]
    pub fn applies(&self, hook: Hook) -> bool {
        self.reach(hook) == Reach::Applies
    }

    #[inline(always)]
    pub fn any_applies(&self) -> bool {
        self.reaches.contains(&Reach::Applies)
    }

    #[inline(always)]
    pub fn debug(&self) -> Option<Hook> {
        Bash::BUILT.map(Hook::Debug).filter(|&hook| self.applies(hook))
    }

    #[inline(always)]
    pub fn on_return(&self) -> Option<Hook> {
        Bash::BUILT.map(Hook::Return).filter(|&hook| self.applies(hook))
    }

    #[inline(always)]
    pub fn keep_listed(&mut self, hook: Hook) {
        if self.applies(hook) {
            self.set(hook, Reach::Listed);
        }
    }

    /// A subshell that sets a trap no longer lists its parent's.
    #[inline(always)]
    pub fn forget_listed(&mut self) {
        for reach in self.reaches.iter_mut().filter(|reach| **reach == Reach::Listed) {
            *reach = Reach::Unset;
        }
    }

    #[inline(always)]
    pub fn is_running(&self, hook: Hook) -> bool {
        self.running[hook.index()]
    }

    #[inline(always)]
    pub fn note_running(&mut self, hook: Hook, is_running: bool) {
        self.running[hook.index()] = is_running;
    }
}
