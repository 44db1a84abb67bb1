//! Running `make` in this checkout or in a copy of it.

use std::path::PathBuf;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Returns the standard output.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

pub enum Checkout {
    /// One test at a time has it, since `make` rewrites the files in `dist/`.
    This {
        _turn: MutexGuard<'static, ()>,
    },
    Copy(tempfile::TempDir),
}

impl Checkout {
    pub fn this() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        Self::This { _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) }
    }

    /// Has the sources, and nothing that was built.
    pub fn copy() -> Self {
        let copy = tempfile::tempdir().unwrap();
        let entries = std::fs::read_dir(ROOT).unwrap().map(|entry| entry.unwrap().path());
        let sources =
            entries.filter(|path| !["target", "dist", ".git"].iter().any(|name| path.ends_with(name)));
        succeed(Command::new("cp").arg("-R").args(sources).arg(copy.path()));
        Self::Copy(copy)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        match self {
            Self::This { .. } => PathBuf::from(ROOT).join(name),
            Self::Copy(folder) => folder.path().join(name),
        }
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut make = Command::new("make");
        // What an enclosing make was given must not reach this one.
        for name in ["MAKEFLAGS", "MAKELEVEL", "ARCH", "PROFILE", "PROFILES", "HARDEN", "SYSROOT"] {
            make.env_remove(name);
        }
        make.current_dir(self.path("")).args(arguments);
        make
    }

    /// Fails the test on an error, and on a warning too.
    #[track_caller]
    pub fn make(&self, arguments: &[&str]) {
        let output = self.command(arguments).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !stderr.contains("warning"), "make {arguments:?}: {stderr}");
    }

    /// Returns the message.
    #[track_caller]
    pub fn make_failure(&self, arguments: &[&str]) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(!output.status.success(), "make {arguments:?} succeeded");
        String::from_utf8(output.stderr).unwrap()
    }
}
