//! The shell as process 1, of a container or of the machine.

use crate::shell::Shell;
use crate::sys::process::Pid;
use crate::sys::signal::{Signal, Signals};
use crate::sys::{Errno, file};

const ENDING: Signals = Signals::NONE.with(Signal::HANGUP).with(Signal::INTERRUPT).with(Signal::TERMINATE);

/// Whether process 1 is a container's and not the machine's. When in doubt, it is the machine's.
fn is_in_container() -> bool {
    /// The kernel gives its first namespace a fixed number.
    const FIRST_NAMESPACE: &[u8] = b"pid:[4026531836]";
    /// On a machine this is `kthreadd`, which is in no process group.
    const SECOND: Pid = Pid(2);
    match (file::read_link(b"/proc/self/ns/pid"), SECOND.group()) {
        (Ok(namespace), _) => *namespace != *FIRST_NAMESPACE,
        (_, Ok(group)) => group != Pid(0),
        (_, Err(error)) => error == Errno::NO_PROCESS,
    }
}

impl Shell {
    pub(in crate::shell) fn note_if_init(&mut self) {
        self.traps.is_init = self.pid == Pid::INIT;
        if self.traps.is_init && is_in_container() {
            // Ctrl-C must never end a prompt.
            self.traps.ending =
                if self.is_interactive() { ENDING.without(Signal::INTERRUPT) } else { ENDING };
        }
    }
}
