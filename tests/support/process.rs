//! Starting a process apart from the test runner, and collecting what it did.

use std::fs;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::unix::fs::fchown;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use nix::errno::Errno;
use nix::sys::resource::{Resource, setrlimit};
use nix::sys::signal::{SigSet, Signal, killpg};
use nix::sys::stat::{Mode, umask};
use nix::sys::wait::{Id, WaitPidFlag, waitid};
use nix::unistd::{Pid, geteuid, getpgid, getsid, setsid};

/// The user and group id that tests run under when they are started by root.
pub const NOBODY: u32 = 65534;
/// Output beyond this is dropped, so that a runaway loop cannot exhaust memory.
const OUTPUT_LIMIT: u64 = 256 << 20;
const HIGHEST_SIGNAL: i32 = 64;
const HIGHEST_INHERITED_DESCRIPTOR: i32 = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Exited(i32),
    Signaled(i32),
    TimedOut,
}

pub struct Outcome {
    pub status: Status,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

impl Outcome {
    pub fn stdout_text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    pub fn stderr_text(&self) -> String {
        String::from_utf8_lossy(&self.stderr).into_owned()
    }
}

impl std::fmt::Debug for Outcome {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:?}, stdout {:?}, stderr {:?}", self.status, self.stdout_text(), self.stderr_text())
    }
}

pub fn is_root() -> bool {
    geteuid().is_root()
}

/// Gives the command its own session, default signal handling, umask 022 and no stray descriptors.
pub fn isolate(command: &mut Command, unprivileged: bool) {
    if unprivileged && is_root() {
        command.uid(NOBODY).gid(NOBODY);
    }
    // SAFETY: the closure makes only async-signal-safe calls, on values of its own.
    unsafe {
        command.pre_exec(|| {
            setsid()?;
            // nix knows neither real-time signals nor descriptors that may be closed.
            for signal in 1..=HIGHEST_SIGNAL {
                libc::signal(signal, libc::SIG_DFL);
            }
            for descriptor in 3..=HIGHEST_INHERITED_DESCRIPTOR {
                libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
            }
            SigSet::empty().thread_set_mask()?;
            setrlimit(Resource::RLIMIT_CORE, 0, 0)?;
            umask(Mode::S_IWGRP | Mode::S_IWOTH);
            Ok(())
        });
    }
}

/// Runs an isolated command, and ends its whole session when it exits or runs out of time.
pub fn supervise(mut command: Command, input: Option<Vec<u8>>, timeout: Duration) -> Outcome {
    let (stdin, feeder) = pipe();
    let (stdout, stdout_writer) = pipe();
    let (stderr, stderr_writer) = pipe();
    command.stdin(if input.is_some() { stdin.into() } else { Stdio::null() });
    command.stdout(stdout_writer).stderr(stderr_writer);
    let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    // The command holds our copies of the child's ends of the pipes.
    drop(command);
    let leader = child.id() as libc::pid_t;

    thread::scope(|scope| {
        // A program is free not to read its input, so a failed write is no error.
        scope.spawn(move || { feeder }.write_all(&input.unwrap_or_default()));
        let stdout = scope.spawn(|| drain(stdout));
        let stderr = scope.spawn(|| drain(stderr));
        let (exit, exited) = mpsc::channel();
        scope.spawn(move || {
            await_exit(leader);
            exit.send(())
        });
        let timed_out = exited.recv_timeout(timeout).is_err();
        kill_session(leader);
        let status = child.wait().unwrap();
        let status = match (status.code(), status.signal()) {
            (Some(code), _) if !timed_out => Status::Exited(code),
            (_, Some(signal)) if !timed_out => Status::Signaled(signal),
            _ => Status::TimedOut,
        };
        Outcome { status, stdout: stdout.join().unwrap(), stderr: stderr.join().unwrap() }
    })
}

/// A pipe that the child may reopen through `/dev/fd`, which only its owner can do.
fn pipe() -> (PipeReader, PipeWriter) {
    let (reader, writer) = io::pipe().unwrap();
    if is_root() {
        fchown(&reader, Some(NOBODY), Some(NOBODY)).unwrap();
    }
    (reader, writer)
}

fn drain(reader: PipeReader) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.take(OUTPUT_LIMIT).read_to_end(&mut bytes).unwrap();
    bytes
}

/// Waits without reaping, so that the id cannot pass to a stranger before the session is killed.
fn await_exit(pid: libc::pid_t) {
    let flags = WaitPidFlag::WEXITED | WaitPidFlag::WNOWAIT;
    while waitid(Id::Pid(Pid::from_raw(pid)), flags) == Err(Errno::EINTR) {}
}

/// Kills the process group of an unreaped child, and any other that job control made in its session.
pub fn kill_session(leader: libc::pid_t) {
    let leader = Pid::from_raw(leader);
    _ = killpg(leader, Signal::SIGKILL);
    let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
    for pid in processes.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).map(Pid::from_raw) {
        if let Ok(group) = getpgid(Some(pid))
            && group.as_raw() > 1
            && getsid(Some(pid)) == Ok(leader)
        {
            _ = killpg(group, Signal::SIGKILL);
        }
    }
}
