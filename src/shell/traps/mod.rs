//! Traps, and the signals that the shell catches for its own ends.

mod delivery;
mod init;

use super::options::Opt;
use super::{Shell, Status};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::signal::{self, Disposition, Signal, Signals};

/// What a trap waits for: a signal's number, `EXIT` or `ERR`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Event(pub u8);

impl Event {
    pub const EXIT: Self = Self(0);
    pub const ERROR: Self = Self(Signal::LAST.0 + 1);

    pub fn signal(self) -> Option<Signal> {
        (self != Self::EXIT && self != Self::ERROR).then_some(Signal(self.0))
    }
}

const KEYBOARD: Signals = Signals::NONE.with(Signal::INTERRUPT).with(Signal::QUIT);
const STOPPING: Signals =
    Signals::NONE.with(Signal::TERMINAL_STOP).with(Signal::TERMINAL_INPUT).with(Signal::TERMINAL_OUTPUT);

/// The state that a trap's commands interrupted, for `exit` and `return` without an operand.
#[derive(Clone, Copy)]
pub struct Interrupted {
    pub status: Status,
    pub frame_depth: u32,
}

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
    /// Those of them that end a container's first process.
    ending: Signals,
    /// The one that has done so.
    ended_by: Option<Signal>,
    examined: Signals,
    ignored_on_entry: Signals,
    /// Those whose actions are running, and are not started again meanwhile.
    pub running: Signals,
    pub interrupted: Option<Interrupted>,
    is_in_error_trap: bool,
    /// The deepest function call in which the `ERR` trap applies.
    error_depth: u32,
    is_init: bool,
}

impl Traps {
    /// What `trap` lists.
    pub fn listed(&self, event: Event) -> Option<&[u8]> {
        self.actions.get(usize::from(event.0))?.as_deref()
    }

    fn action(&self, event: Event) -> Option<&[u8]> {
        self.listed(event).filter(|action| !self.is_inherited || action.is_empty())
    }

    pub fn was_ignored_on_entry(&mut self, signal: Signal) -> bool {
        if !self.examined.contains(signal) {
            self.examined = self.examined.with(signal);
            if signal.is_ignored() {
                self.ignored_on_entry = self.ignored_on_entry.with(signal);
            }
        }
        self.ignored_on_entry.contains(signal)
    }

    fn is_ignored(&mut self, signal: Signal) -> bool {
        let was_ignored = self.was_ignored_on_entry(signal);
        self.action(Event(signal.0)).map_or(was_ignored, <[u8]>::is_empty)
    }

    /// Brings a signal's disposition in line with its trap and the shell's needs.
    fn apply(&mut self, signal: Signal) {
        // The kernel would throw away the statuses of children if SIGCHLD were really ignored.
        let is_ignored = self.is_ignored(signal) && signal != Signal::CHILD;
        signal.set(match self.trapped.union(self.own).contains(signal) {
            _ if is_ignored => Disposition::Ignore,
            true => Disposition::Catch,
            false => Disposition::Default,
        });
    }

    fn set_own(&mut self, own: Signals) {
        let changed = own.union(self.own).except(own.among(self.own));
        self.own = own;
        for signal in changed {
            self.apply(signal);
        }
    }

    /// Whether the process must stay a shell after its last command.
    pub fn need_shell(&self) -> bool {
        let has = |event| self.action(event).is_some_and(|action| !action.is_empty());
        self.is_init || !self.trapped.is_empty() || has(Event::EXIT) || has(Event::ERROR)
    }

    pub fn drop_handlers(&mut self) {
        for signal in signal::caught() {
            signal.set(Disposition::Default);
            signal.clear_pending();
        }
    }

    pub fn enter_subshell(&mut self) {
        self.drop_handlers();
        (self.trapped, self.own, self.ending, self.running) = Default::default();
        (self.ended_by, self.interrupted, self.is_init, self.is_inherited) = (None, None, false, true);
    }

    /// Without job control, the keyboard's signals are not for background jobs.
    pub fn ignore_keyboard(&mut self) {
        for signal in KEYBOARD {
            self.was_ignored_on_entry(signal);
            signal.set(Disposition::Ignore);
        }
    }

    /// Called just before `exec`, in what may be borrowed memory.
    pub fn pass_on_child_signal(&self) {
        let was_ignored = self.ignored_on_entry.contains(Signal::CHILD);
        if self.action(Event(Signal::CHILD.0)).map_or(was_ignored, <[u8]>::is_empty) {
            Signal::CHILD.set(Disposition::Ignore);
        }
    }

    /// The signals that go on to the foreground command.
    pub fn forwarded(&self) -> Signals {
        self.ending.except(self.trapped)
    }

    pub fn end_after(&mut self, signal: Signal) {
        signal.clear_pending();
        self.ended_by = Some(signal);
        // So that the next command boundary looks at `ended_by`.
        Signal::CHILD.mark_pending();
    }
}

/// Whether any signal is caught, apart from SIGCHLD.
pub fn has_handlers() -> bool {
    !signal::caught().without(Signal::CHILD).is_empty()
}

impl Shell {
    /// `None` restores the default.
    pub(super) fn set_trap(&mut self, event: Event, action: Option<&[u8]>) {
        let (traps, is_interactive) = (&mut self.traps, self.options[Opt::INTERACTIVE]);
        if core::mem::take(&mut traps.is_inherited) {
            for action in &mut traps.actions {
                action.take_if(|action| !action.is_empty());
            }
        }
        while traps.actions.len() <= usize::from(event.0) {
            traps.actions.push(None);
        }
        if let Some(signal) = event.signal() {
            if traps.was_ignored_on_entry(signal) && !is_interactive {
                return;
            }
            traps.ignored_on_entry = traps.ignored_on_entry.without(signal);
            let is_trapped = action.is_some_and(|action| !action.is_empty());
            traps.trapped =
                if is_trapped { traps.trapped.with(signal) } else { traps.trapped.without(signal) };
        }
        traps.actions[usize::from(event.0)] = action.map(Bytes::of);
        match event.signal() {
            Some(signal) => traps.apply(signal),
            None if event == Event::ERROR => traps.error_depth = self.frame.depth,
            None => {}
        }
    }

    pub(super) fn update_own_signals(&mut self) {
        let mut own = self.traps.ending;
        if self.traps.is_init || self.traps.own.contains(Signal::CHILD) {
            own = own.with(Signal::CHILD);
        }
        if self.is_interactive() {
            own = own.union(KEYBOARD.with(Signal::TERMINATE));
            if self.jobs.is_controlling {
                own = own.union(STOPPING);
            }
        }
        self.traps.set_own(own);
    }

    pub(super) fn prepare_for_children(&mut self) {
        if !self.traps.examined.contains(Signal::CHILD) && self.traps.was_ignored_on_entry(Signal::CHILD) {
            self.traps.apply(Signal::CHILD);
        }
    }

    /// From now on, children are reaped as they end.
    pub(super) fn watch_children(&mut self) {
        self.traps.set_own(self.traps.own.with(Signal::CHILD));
    }
}
