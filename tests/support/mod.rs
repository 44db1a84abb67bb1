//! A scratch bed for running the binary under test, shared by the integration tests.
//!
//! ```ignore
//! let bed = Bed::new();
//! let outcome = bed.script("echo hello").run();
//! assert_eq!((outcome.stdout_text().as_str(), outcome.status), ("hello\n", Status::Exited(0)));
//! ```

// Each test crate uses its own part of this module.
#![allow(dead_code, unused_imports)]

pub mod console;
mod process;
mod profile;
pub mod root;
pub mod shortcuts;

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, chown, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

pub use process::{NOBODY, Outcome, Status, is_root, isolate, kill_session};
pub use profile::Profile;

const APPLETS: [&str; 7] = ["sh", "ash", "dash", "bash", "test", "[", "[["];
const SYSTEM_PATH: &str = "/usr/bin:/bin";
/// Only a hang should reach this, even on a loaded machine or under an emulator.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// The binary under test: `BRACKISH_BINARY`, or else the one that cargo built.
pub fn binary() -> PathBuf {
    std::env::var_os("BRACKISH_BINARY").map_or_else(cargo_binary, PathBuf::from)
}

/// The binary under test if it has the `bash` applet, or else the one that cargo built.
pub fn binary_with_bash() -> PathBuf {
    if Profile::under_test() == Profile::Bash { binary() } else { cargo_binary() }
}

pub fn cargo_binary() -> PathBuf {
    env!("CARGO_BIN_EXE_brackish").into()
}

/// Where `make setup` puts what it does not install.
pub fn tools() -> PathBuf {
    let folder = |name| std::env::var_os(name).map(PathBuf::from);
    let cache = || folder("XDG_CACHE_HOME").unwrap_or_else(|| folder("HOME").expect("HOME").join(".cache"));
    folder("BRACKISH_TOOLS").unwrap_or_else(|| cache().join("brackish"))
}

/// Finds a program that a test cannot do without.
pub fn require_tool(name: &str) -> PathBuf {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).map(|folder| folder.join(name)).find(|file| file.is_file());
    found.unwrap_or_else(|| panic!("this test needs `{name}`, which is not on PATH"))
}

/// A temporary folder with a copy of the binary, a link for each applet, and a folder for each run.
///
/// The binary is copied because an unprivileged user may be unable to reach the build folder.
pub struct Bed {
    root: tempfile::TempDir,
    runs: AtomicUsize,
}

impl Bed {
    pub fn new() -> Self {
        Self::with_binary(&binary())
    }

    pub fn with_binary(binary: &Path) -> Self {
        let temp = std::env::temp_dir().canonicalize().expect("the temporary folder exists");
        let root = tempfile::Builder::new().prefix("brackish-").tempdir_in(temp).expect("a scratch folder");
        let bed = Self { root, runs: AtomicUsize::new(0) };
        open_to_all(bed.root.path());
        fs::create_dir(bed.applets()).unwrap();
        open_to_all(&bed.applets());
        // A copy written by this process could be held open by another thread's fork: ETXTBSY.
        let copy = Command::new("cp").arg(binary).arg(bed.applet("brackish")).status().unwrap();
        assert!(copy.success(), "cannot copy {}", binary.display());
        open_to_all(&bed.applet("brackish"));
        for name in APPLETS {
            symlink("brackish", bed.applet(name)).unwrap();
        }
        bed
    }

    /// The folder that holds `brackish` and its links. Scripts know it as `$APPLETS`.
    pub fn applets(&self) -> PathBuf {
        self.root.path().join("bin")
    }

    pub fn applet(&self, name: &str) -> PathBuf {
        self.applets().join(name)
    }

    /// Prepares a run of `sh FILE`, where the file holds `text` and lies outside the working folder.
    pub fn script(&self, text: impl AsRef<[u8]>) -> Run {
        self.script_for(self.applet("sh"), text)
    }

    /// Like [`Bed::script`], under the name `bash`.
    pub fn bash_script(&self, text: impl AsRef<[u8]>) -> Run {
        self.script_for(self.applet("bash"), text).env("SH", self.applet("bash"))
    }

    /// Like [`Bed::script`], for another shell.
    pub fn script_for(&self, shell: impl AsRef<OsStr>, text: impl AsRef<[u8]>) -> Run {
        let run = self.program(shell);
        let file = run.folder.with_extension("sh");
        fs::write(&file, text).unwrap();
        open_to_all(&file);
        run.arg(file)
    }

    /// Puts the last run's folder aside, so that the next run has the same paths.
    pub fn repeat_paths(&self) {
        let folder = self.root.path().join(format!("run{}", self.runs.fetch_sub(1, Ordering::Relaxed) - 1));
        fs::rename(&folder, folder.with_extension("earlier")).unwrap();
    }

    /// Prepares a run of any program in a new empty folder, with a clean environment.
    pub fn program(&self, program: impl AsRef<OsStr>) -> Run {
        let folder = self.root.path().join(format!("run{}", self.runs.fetch_add(1, Ordering::Relaxed)));
        fs::create_dir(&folder).unwrap();
        open_to_all(&folder);
        if is_root() {
            chown(&folder, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let mut command = Command::new(program);
        command.current_dir(&folder).env_clear().env("PATH", SYSTEM_PATH).env("HOME", &folder);
        command.env("SH", self.applet("sh")).env("APPLETS", self.applets());
        Run { command, folder, stdin: None, timeout: DEFAULT_TIMEOUT, unprivileged: true }
    }
}

impl Drop for Bed {
    fn drop(&mut self) {
        // Scripts leave folders without permissions behind, which would block the removal.
        if !is_root() {
            let _ = Command::new("chmod").args(["-R", "u+rwX"]).arg(self.root.path()).output();
        }
    }
}

fn open_to_all(path: &Path) {
    fs::set_permissions(path, Permissions::from_mode(0o755)).unwrap();
}

/// One run of a program, not yet started.
pub struct Run {
    command: Command,
    folder: PathBuf,
    stdin: Option<Vec<u8>>,
    timeout: Duration,
    unprivileged: bool,
}

impl Run {
    /// The working folder, which is also `$HOME`. It lasts as long as the bed.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn arg(self, arg: impl AsRef<OsStr>) -> Self {
        self.args([arg])
    }

    pub fn args(mut self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.command.args(args);
        self
    }

    pub fn env(mut self, name: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    /// Feeds `bytes` through a pipe. The default input is `/dev/null`.
    pub fn stdin(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.stdin = Some(bytes.into());
        self
    }

    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Stays root when the tests run as root, for a test that needs the privilege.
    pub fn privileged(mut self) -> Self {
        self.unprivileged = false;
        self
    }

    /// Gives access to the rest of [`Command`], such as `arg0` and `pre_exec`.
    pub fn configure(mut self, change: impl FnOnce(&mut Command)) -> Self {
        change(&mut self.command);
        self
    }

    /// The isolated command, for a test that must talk to the process while it runs.
    /// The caller sets its standard descriptors and sees to its end.
    pub fn into_command(mut self) -> Command {
        isolate(&mut self.command, self.unprivileged);
        self.command
    }

    /// Runs the program to its end or the time-out, then kills whatever it left running.
    pub fn run(mut self) -> Outcome {
        let (stdin, timeout) = (self.stdin.take(), self.timeout);
        process::supervise(self.into_command(), stdin, timeout)
    }
}
