//! A machine in QEMU, and typing on its serial console.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use super::{Bed, Run, kill_session, tools};

/// Prepares a boot of the kernel that `make setup` unpacked.
pub fn machine(bed: &Bed, initrd: &Path, kernel_options: &str) -> Run {
    let run = bed.program(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/qemu")).arg(initrd);
    run.env("BRACKISH_TOOLS", tools()).env("KERNEL_OPTIONS", kernel_options).privileged()
}

pub struct Console {
    emulator: Child,
    arrivals: Receiver<u8>,
    shown: Vec<u8>,
    timeout: Duration,
}

impl Console {
    pub fn new(emulator: Run, timeout: Duration) -> Self {
        let mut command = emulator.into_command();
        let mut emulator = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, arrivals) = channel();
        let output = std::io::BufReader::new(emulator.stdout.take().unwrap());
        std::thread::spawn(move || {
            output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        Self { emulator, arrivals, shown: Vec::new(), timeout }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.emulator.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.shown).into_owned()
    }

    /// Reads on until `text` has arrived.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        let (start, deadline) = (self.shown.len(), Instant::now() + self.timeout);
        while !self.shown[start..].ends_with(text.as_bytes()) {
            match self.arrivals.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(byte) => self.shown.push(byte),
                Err(_) => {
                    panic!("waited in vain for {text:?} after {:?}", self.text())
                }
            }
        }
        self
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        kill_session(self.emulator.id() as libc::pid_t);
        _ = self.emulator.wait();
    }
}
