//! What the process knows of itself.

use crate::memory::vector::{Bytes, Vector};
use crate::sys::OwnProcess;
use crate::sys::process::Pid;

pub struct Identity {
    /// `$$`
    pub pid: Pid,
    /// `$0`
    pub name: Bytes,
    /// The process is a subshell's.
    pub is_subshell: bool,
    /// How many forks lie between this process and the program that was started.
    pub depth: u32,
    /// For tests, in a debug build.
    pub avoids_shortcuts: bool,

    // Only the `bash` profile uses the rest.
    /// The commands come from a file, which the call stack knows as `main`.
    pub has_main: bool,
    /// When the shell started, and when `SECONDS` was 0.
    pub started: i64,
    pub seconds_origin: i64,
    /// The arguments that the shell was started with.
    pub first_arguments: Vector<Bytes>,
}

impl Identity {
    #[inline(always)]
    pub fn new(process: OwnProcess, name: &[u8]) -> Self {
        Self {
            pid: process.pid(),
            name: Bytes::of(name),
            is_subshell: false,
            depth: 0,
            avoids_shortcuts: false,
            has_main: false,
            started: 0,
            seconds_origin: 0,
            first_arguments: Vector::new(),
        }
    }
}

#[derive(Default)]
pub struct Directories {
    /// The logical working directory. Empty if it is unknown.
    pub working: Bytes,
    /// What `pushd` has saved, oldest first.
    pub saved: Vector<Bytes>,
}

impl Directories {
    /// Entry 0 is the working directory.
    pub fn stacked(&self, entry: usize) -> Option<Bytes> {
        if entry == 0 {
            return Some(self.working.clone());
        }
        self.saved.get(self.saved.len().checked_sub(entry)?).cloned()
    }
}
