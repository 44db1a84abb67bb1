//! The shell as process 1, of a container or of the machine.

use crate::shell::Shell;
use crate::shell::state::traps::ENDING;
use crate::sys::process::Pid;
use crate::sys::signal::Signal;
use crate::sys::{Errno, OwnProcess};

/// Whether process 1 is a container's and not the machine's. When in doubt, it is the machine's.
fn is_in_container(process: OwnProcess) -> bool {
    /// The kernel gives its first namespace a fixed number.
    const FIRST_NAMESPACE: &[u8] = b"pid:[4026531836]";
    /// On a machine this is `kthreadd`, which is in no process group.
    const SECOND: Pid = Pid(2);
    match (process.read_link(b"/proc/self/ns/pid"), process.group_of(SECOND)) {
        (Ok(namespace), _) => *namespace != *FIRST_NAMESPACE,
        (_, Ok(group)) => group != Pid(0),
        (_, Err(error)) => error == Errno::NO_PROCESS,
    }
}

impl Shell {
    pub fn note_if_init(&mut self, process: OwnProcess) {
        if self.identity.pid == Pid::INIT {
            let is_interactive = self.is_interactive();
            self.traps.change(process).become_init(is_in_container(process), is_interactive);
        }
    }

    /// When process 1 ends, the kernel kills the rest of the container. So they get the signal first, and time.
    pub fn end_container(&mut self, process: OwnProcess, signal: Signal) {
        const NAP_MILLISECONDS: i32 = 50;
        const NAPS_BEFORE_TERM: u32 = 40;
        _ = process.send(Pid::ALL, signal);
        _ = process.send(Pid::ALL, Signal::CONTINUE);
        let mut naps = 0u32;
        while self.jobs.change(process).reap(process)
            && crate::sys::signal::pending().among(ENDING).is_empty()
        {
            process.nap(NAP_MILLISECONDS);
            naps = naps.saturating_add(1);
            // Background jobs ignore INT, and daemons take HUP for a request to reload.
            if naps == NAPS_BEFORE_TERM && signal != Signal::TERMINATE {
                _ = process.send(Pid::ALL, Signal::TERMINATE);
            }
        }
    }
}
