//! Traps, and the signals that the shell catches for its own ends.

mod delivery;
mod init;

use super::options::Opt;
use super::{Shell, Status};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::Plain;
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
    /// Those of them that a container's first process passes on.
    relayed: Signals,
    /// Those of these that also end it.
    ending: Signals,
    /// The one that has done so.
    ended_by: Option<Signal>,
    /// It came during the last command, whose status is then the shell's.
    keeps_status: bool,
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

    pub fn was_ignored_on_entry(&mut self, plain: Plain, signal: Signal) -> bool {
        if !self.examined.contains(signal) {
            self.examined = self.examined.with(signal);
            if plain.is_ignored(signal) {
                self.ignored_on_entry = self.ignored_on_entry.with(signal);
            }
        }
        self.ignored_on_entry.contains(signal)
    }

    fn is_ignored(&mut self, plain: Plain, signal: Signal) -> bool {
        let was_ignored = self.was_ignored_on_entry(plain, signal);
        self.action(Event(signal.0)).map_or(was_ignored, <[u8]>::is_empty)
    }

    /// Brings a signal's disposition in line with its trap and the shell's needs.
    fn apply(&mut self, plain: Plain, signal: Signal) {
        // The kernel would throw away the statuses of children if SIGCHLD were really ignored.
        let is_ignored = self.is_ignored(plain, signal) && signal != Signal::CHILD;
        plain.set_disposition(
            signal,
            match self.trapped.union(self.own).contains(signal) {
                _ if is_ignored => Disposition::Ignore,
                true => Disposition::Catch,
                false => Disposition::Default,
            },
        );
    }

    fn set_own(&mut self, plain: Plain, own: Signals) {
        let changed = own.union(self.own).except(own.among(self.own));
        self.own = own;
        for signal in changed {
            self.apply(plain, signal);
        }
    }

    fn has_actions(&self) -> bool {
        let has = |event| self.action(event).is_some_and(|action| !action.is_empty());
        !self.trapped.is_empty() || has(Event::EXIT) || has(Event::ERROR)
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

    pub fn drop_handlers(&mut self, plain: Plain) {
        for signal in signal::caught() {
            plain.set_disposition(signal, Disposition::Default);
            signal.clear_pending();
        }
    }

    pub fn enter_subshell(&mut self, plain: Plain) {
        self.drop_handlers(plain);
        (self.trapped, self.own, self.relayed, self.ending, self.running) = Default::default();
        (self.ended_by, self.is_init, self.is_inherited) = (None, false, true);
    }

    /// Without job control, the keyboard's signals are not for background jobs.
    pub fn ignore_keyboard(&mut self, plain: Plain) {
        for signal in KEYBOARD {
            self.was_ignored_on_entry(plain, signal);
            plain.set_disposition(signal, Disposition::Ignore);
        }
    }

    /// Whether programs must find SIGCHLD ignored, which the shell cannot afford for itself.
    pub fn must_pass_on_child_signal(&self) -> bool {
        self.action(Event(Signal::CHILD.0))
            .map_or(self.ignored_on_entry.contains(Signal::CHILD), <[u8]>::is_empty)
    }

    /// Called just before `exec`.
    pub fn pass_on_child_signal(&self, plain: Plain) {
        if self.must_pass_on_child_signal() {
            plain.set_disposition(Signal::CHILD, Disposition::Ignore);
        }
    }

    /// The signals that go on to the foreground command.
    pub fn forwarded(&self) -> Signals {
        self.relayed.except(self.trapped)
    }

    /// Returns whether the shell is now to end.
    pub fn take_forwarded(&mut self, signal: Signal) -> bool {
        signal.clear_pending();
        if self.ending.contains(signal) {
            self.ended_by = Some(signal);
            // So that the next command boundary looks at `ended_by`.
            Signal::CHILD.mark_pending();
        }
        self.ending.contains(signal)
    }

    /// The script's last command has ended.
    pub fn let_status_stand(&mut self) {
        self.keeps_status = self.ended_by.is_some();
    }
}

impl Shell {
    /// `None` restores the default.
    pub(super) fn set_trap(&mut self, plain: Plain, event: Event, action: Option<&[u8]>) {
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
            if traps.was_ignored_on_entry(plain, signal) && !is_interactive {
                return;
            }
            traps.ignored_on_entry = traps.ignored_on_entry.without(signal);
            let is_trapped = action.is_some_and(|action| !action.is_empty());
            traps.trapped =
                if is_trapped { traps.trapped.with(signal) } else { traps.trapped.without(signal) };
        }
        traps.actions[usize::from(event.0)] = action.map(Bytes::of);
        match event.signal() {
            Some(signal) => traps.apply(plain, signal),
            None if event == Event::ERROR => traps.error_depth = self.frame.depth,
            None => {}
        }
    }

    pub(super) fn update_own_signals(&mut self, plain: Plain) {
        let mut own = self.traps.relayed;
        if self.traps.is_init || self.traps.own.contains(Signal::CHILD) {
            own = own.with(Signal::CHILD);
        }
        if self.is_interactive() {
            own = own.union(KEYBOARD.with(Signal::TERMINATE));
            if self.jobs.is_controlling {
                // Jobs could not be stopped if they inherited these as ignored, as tmux leaves them.
                self.traps.examined = self.traps.examined.union(STOPPING);
                own = own.union(STOPPING);
            }
        }
        self.traps.set_own(plain, own);
    }

    pub(super) fn prepare_for_children(&mut self, plain: Plain) {
        if !self.traps.examined.contains(Signal::CHILD)
            && self.traps.was_ignored_on_entry(plain, Signal::CHILD)
        {
            self.traps.apply(plain, Signal::CHILD);
        }
    }

    /// From now on, children are reaped as they end.
    pub(super) fn watch_children(&mut self, plain: Plain) {
        self.traps.set_own(plain, self.traps.own.with(Signal::CHILD));
    }
}
