//! Traps, and the signals that the shell catches for its own ends.

use super::hooks::Hook;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, Bash};
use crate::sys::OwnProcess;
use crate::sys::signal::{self, Disposition, Signal, Signals};

/// What a trap waits for: a signal's number or `EXIT`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Event(pub u8);

impl Event {
    pub const EXIT: Self = Self(0);

    pub fn signal(self) -> Option<Signal> {
        (self != Self::EXIT).then_some(Signal(self.0))
    }
}

/// The signals that end a container's first process.
pub const ENDING: Signals =
    Signals::NONE.with(Signal::HANGUP).with(Signal::INTERRUPT).with(Signal::TERMINATE);
const KEYBOARD: Signals = Signals::NONE.with(Signal::INTERRUPT).with(Signal::QUIT);
const STOPPING: Signals =
    Signals::NONE.with(Signal::TERMINAL_STOP).with(Signal::TERMINAL_INPUT).with(Signal::TERMINAL_OUTPUT);

#[derive(Default)]
pub struct Traps {
    /// By event. An empty action ignores the signal.
    actions: Vector<Option<Bytes>>,
    /// The signals whose actions are commands.
    trapped: Signals,
    /// The actions are the parent shell's, kept only so that `$(trap)` can list them.
    is_inherited: bool,
    /// The signals that the shell catches when they have no trap. `exec` resets these by itself.
    own: Signals,
    /// Those of them that a container's first process passes on.
    relayed: Signals,
    /// Those of these that also end it.
    ending: Signals,
    /// The one that has done so.
    ended_by: Option<Signal>,
    has_passed_hangup: bool,
    /// It came during the last command, whose status is then the shell's.
    keeps_status: bool,
    /// Those that are caught only so that bash's `EXIT` trap can run before they end the shell.
    fatal: Signals,
    /// SIGQUIT is caught only so that it does nothing.
    ignores_quit: Option<Bash>,
    /// The `EXIT` trap has begun, so one that is set from now on never runs.
    has_begun_exit: Option<Bash>,
    examined: Signals,
    ignored_on_entry: Signals,
    /// Those whose actions are running, and are not started again meanwhile.
    running: Signals,

    /// By hook. The context says which of them are set.
    hook_actions: [Bytes; Hook::COUNT],
    is_init: bool,
}

impl Traps {
    /// What `trap` lists.
    pub fn listed(&self, event: Event) -> Option<&[u8]> {
        self.actions.get(usize::from(event.0))?.as_deref()
    }

    pub fn action(&self, event: Event) -> Option<&[u8]> {
        self.listed(event).filter(|action| !self.is_inherited || action.is_empty())
    }

    pub fn was_ignored_on_entry(&mut self, process: OwnProcess, signal: Signal) -> bool {
        if !self.examined.contains(signal) {
            self.examined = self.examined.with(signal);
            if process.is_ignored(signal) {
                self.ignored_on_entry = self.ignored_on_entry.with(signal);
            }
        }
        self.ignored_on_entry.contains(signal)
    }

    fn is_ignored(&mut self, process: OwnProcess, signal: Signal) -> bool {
        let was_ignored = self.was_ignored_on_entry(process, signal);
        self.action(Event(signal.0)).map_or(was_ignored, <[u8]>::is_empty)
    }

    /// Brings a signal's disposition in line with its trap and the shell's needs.
    fn apply(&mut self, process: OwnProcess, signal: Signal) {
        // The kernel would throw away the statuses of children if SIGCHLD were really ignored.
        let is_ignored = self.is_ignored(process, signal) && signal != Signal::CHILD;
        process.set_disposition(
            signal,
            match self.trapped.union(self.own).contains(signal) {
                _ if is_ignored => Disposition::Ignore,
                true => Disposition::Catch,
                false => Disposition::Default,
            },
        );
    }

    fn set_own(&mut self, process: OwnProcess, own: Signals) {
        let changed = own.union(self.own).except(own.among(self.own));
        self.own = own;
        for signal in changed {
            self.apply(process, signal);
        }
    }

    fn has_actions(&self) -> bool {
        !self.trapped.is_empty() || self.action(Event::EXIT).is_some_and(|action| !action.is_empty())
    }

    #[inline(always)]
    pub fn hook_action(&self, hook: Hook) -> &[u8] {
        &self.hook_actions[hook.index()]
    }

    #[inline(always)]
    pub fn set_hook_action(&mut self, hook: Hook, action: &[u8]) {
        self.hook_actions[hook.index()] = Bytes::of(action);
    }

    pub fn begin_exit(&mut self, bash: Bash) {
        self.has_begun_exit = Some(bash);
    }

    pub fn has_begun_exit(&self) -> bool {
        self.has_begun_exit.is_some()
    }

    pub fn has_exit_action(&self) -> bool {
        self.listed(Event::EXIT).is_some()
    }

    /// Whether the process must stay a shell after its last command.
    pub fn need_shell(&self) -> bool {
        self.is_init || self.has_actions()
    }

    pub fn is_init(&self) -> bool {
        self.is_init
    }

    /// Whether another init may take the place of process 1.
    pub fn may_yield_to_init(&self) -> bool {
        self.is_init && !self.has_actions()
    }

    pub fn drop_handlers(&mut self, process: OwnProcess) {
        for signal in signal::caught() {
            process.set_disposition(signal, Disposition::Default);
            signal.clear_pending();
        }
    }

    pub fn enter_subshell(&mut self, process: OwnProcess) {
        self.drop_handlers(process);
        self.trapped = Signals::NONE;
        self.own = Signals::NONE;
        self.relayed = Signals::NONE;
        self.ending = Signals::NONE;
        self.running = Signals::NONE;

        if BASH {
            self.fatal = Signals::NONE;
            self.ignores_quit = None;
            self.has_begun_exit = None;
        }
        self.ended_by = None;
        self.is_init = false;
        self.is_inherited = true;
    }

    /// Without job control, the keyboard's signals are not for background jobs.
    pub fn ignore_keyboard(&mut self, process: OwnProcess) {
        for signal in KEYBOARD {
            self.was_ignored_on_entry(process, signal);
            process.set_disposition(signal, Disposition::Ignore);
        }
    }

    /// Whether programs must find SIGCHLD ignored, which the shell cannot afford for itself.
    pub fn must_pass_on_child_signal(&self) -> bool {
        self.action(Event(Signal::CHILD.0))
            .map_or(self.ignored_on_entry.contains(Signal::CHILD), <[u8]>::is_empty)
    }

    /// Called just before `exec`.
    pub fn pass_on_child_signal(&self, process: OwnProcess) {
        if self.must_pass_on_child_signal() {
            process.set_disposition(Signal::CHILD, Disposition::Ignore);
        }
    }

    /// The signals that go on to the foreground command.
    pub fn forwarded(&self) -> Signals {
        self.relayed.except(self.trapped)
    }

    /// Whether the shell lives through signals that would end a subshell, if only to run its `EXIT` trap.
    pub fn survives_signals(&self) -> bool {
        self.is_init || !self.trapped.union(self.fatal()).is_empty()
    }

    /// The signals that bash catches for its own ends, and that have come while a subshell had no process to die in.
    #[inline(always)]
    pub fn missed_by_subshell(&self) -> Signals {
        let is_quit_for_all = self.ignores_quit.is_some() && Signal::QUIT.came_from_terminal();
        let deadly = if is_quit_for_all { self.fatal().with(Signal::QUIT) } else { self.fatal() };
        if BASH { signal::pending().among(deadly) } else { Signals::NONE }
    }

    /// Takes a HUP that has come for a running job, if that may survive it as a request to reload.
    pub fn take_hangup(&mut self) -> bool {
        // At a prompt, which INT does not end, HUP means that the terminal is gone.
        self.has_passed_hangup = self.ending == ENDING;
        if self.has_passed_hangup {
            Signal::HANGUP.clear_pending();
        }
        self.has_passed_hangup
    }

    pub fn has_passed_hangup(&self) -> bool {
        self.has_passed_hangup
    }

    /// The wait for the jobs that got such a HUP is over. If it was the end of one, it is the shell's too.
    pub fn settle_hangup(&mut self, was_deadly: bool) {
        if core::mem::take(&mut self.has_passed_hangup) && was_deadly {
            self.take_forwarded(Signal::HANGUP);
        }
    }

    /// Returns whether the shell is now to end.
    pub fn take_forwarded(&mut self, signal: Signal) -> bool {
        signal.clear_pending();
        let ends = self.ending.union(self.fatal()).contains(signal);
        if ends {
            self.ended_by = Some(signal);
            // So that the next command boundary looks at `ended_by`.
            Signal::CHILD.mark_pending();
        }
        ends
    }

    /// The script's last command has ended.
    pub fn let_status_stand(&mut self) {
        self.keeps_status = self.ended_by.is_some();
    }

    /// A subshell that sets a trap no longer lists its parent's.
    pub fn forget_listed(&mut self) {
        if core::mem::take(&mut self.is_inherited) {
            for action in &mut self.actions {
                action.take_if(|action| !action.is_empty());
            }
        }
    }

    /// `None` restores the default.
    pub fn set(&mut self, process: OwnProcess, event: Event, action: Option<&[u8]>, is_interactive: bool) {
        while self.actions.len() <= usize::from(event.0) {
            self.actions.push(None);
        }
        if let Some(signal) = event.signal() {
            if self.was_ignored_on_entry(process, signal) && !is_interactive {
                return;
            }
            self.ignored_on_entry = self.ignored_on_entry.without(signal);
            let is_trapped = action.is_some_and(|action| !action.is_empty());
            self.trapped = if is_trapped { self.trapped.with(signal) } else { self.trapped.without(signal) };
        }
        self.actions[usize::from(event.0)] = action.map(Bytes::of);
        if let Some(signal) = event.signal() {
            self.apply(process, signal);
        }
    }

    pub fn update_own(&mut self, process: OwnProcess, is_interactive: bool, controls_jobs: bool) {
        let mut own = self.relayed.union(self.fatal());
        if self.is_init || self.own.contains(Signal::CHILD) {
            own = own.with(Signal::CHILD);
        }
        if self.ignores_quit.is_some() {
            own = own.with(Signal::QUIT);
        }
        if is_interactive {
            own = own.union(KEYBOARD.with(Signal::TERMINATE));
            if controls_jobs {
                // Jobs could not be stopped if they inherited these as ignored, as tmux leaves them.
                self.examined = self.examined.union(STOPPING);
                own = own.union(STOPPING);
            }
        }
        self.set_own(process, own);
    }

    pub fn prepare_for_children(&mut self, process: OwnProcess) {
        if !self.examined.contains(Signal::CHILD) && self.was_ignored_on_entry(process, Signal::CHILD) {
            self.apply(process, Signal::CHILD);
        }
    }

    #[inline(always)]
    pub fn fatal(&self) -> Signals {
        if BASH { self.fatal.except(self.trapped) } else { Signals::NONE }
    }

    /// One of those has come. A command that it cuts short has no status, so the `EXIT` trap sees the one before.
    pub fn is_dying(&self) -> bool {
        BASH && !signal::pending().among(self.fatal()).is_empty()
    }

    /// `update_own` must follow.
    pub fn catch_fatal_signals(&mut self, is_wanted: bool) {
        self.fatal =
            if is_wanted && !self.is_init { Signals::FATAL.without(Signal::QUIT) } else { Signals::NONE };
    }

    /// Lets an interactive shell save its history before a hang-up ends it. `update_own` must follow.
    pub fn catch_hangup(&mut self) {
        if !self.is_init {
            self.fatal = Signals::NONE.with(Signal::HANGUP);
        }
    }

    /// `update_own` must follow.
    pub fn ignore_quit(&mut self, bash: Bash) {
        self.ignores_quit = Some(bash);
    }

    pub fn watches_children(&self) -> bool {
        self.own.contains(Signal::CHILD)
    }

    /// The shell is process 1. Only a container's passes signals on.
    pub fn become_init(&mut self, is_container: bool, is_interactive: bool) {
        // Ctrl-C must never end a prompt, and its jobs have the terminal's signals already.
        const AT_PROMPT: Signals = Signals::NONE.with(Signal::HANGUP).with(Signal::TERMINATE);
        self.is_init = true;
        if is_container {
            self.ending = if is_interactive { AT_PROMPT } else { ENDING };
            self.relayed = if is_interactive { AT_PROMPT } else { Signals::RELAYED };
        }
    }

    /// The signals that abandon what the shell is doing, rather than run a trap.
    pub fn stoppers(&self) -> Signals {
        self.ending
            .union(self.fatal())
            .union(Signals::NONE.with(Signal::INTERRUPT).among(self.own))
            .except(self.trapped)
    }

    /// Whether the signal has not arrived yet, and would end the shell.
    pub fn would_die_of(&self, process: OwnProcess, signal: Signal) -> bool {
        !self.is_init
            && !self.trapped.union(signal::pending()).contains(signal)
            && !process.is_ignored(signal)
    }

    pub fn is_told_to_stop(&self) -> bool {
        !signal::pending().among(self.stoppers()).is_empty()
    }

    /// The signals that cut `wait` and `read` short.
    pub fn urgent(&self) -> Signals {
        self.stoppers().union(self.trapped.except(self.running))
    }

    /// The first of those that has arrived.
    pub fn urgent_signal(&self) -> Option<Signal> {
        signal::pending().among(self.urgent()).next()
    }

    /// The signals that have arrived and whose actions may start.
    pub fn due(&self) -> Signals {
        signal::pending().except(self.running).except(self.stoppers())
    }

    pub fn note_running(&mut self, signal: Signal, is_running: bool) {
        self.running = if is_running { self.running.with(signal) } else { self.running.without(signal) };
    }

    /// The signal that the shell is ending on.
    pub fn ended_by(&self) -> Option<Signal> {
        self.ended_by
    }

    pub fn take_ended_by(&mut self) -> Option<Signal> {
        self.ended_by.take()
    }

    pub fn keeps_status(&self) -> bool {
        self.keeps_status
    }

    /// From now on, children are reaped as they end.
    pub fn watch_children(&mut self, process: OwnProcess) {
        self.set_own(process, self.own.with(Signal::CHILD));
    }
}
