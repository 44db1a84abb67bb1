//! A shell on a pseudo-terminal. Tests never sleep: they wait for what the screen must show.

use crate::support::{Bed, NOBODY, Run, is_root, kill_session};
use nix::fcntl::OFlag;
use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{Winsize, posix_openpt, ptsname_r, unlockpt};
use nix::sys::signal::{Signal, kill};
use nix::sys::termios::tcgetattr;
use nix::sys::wait::{Id, WaitPidFlag, WaitStatus, waitid};
use nix::unistd::{Pid, tcgetpgrp};
use std::ffi::OsStr;
use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt, chown, fchown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ExitStatus};
use std::time::{Duration, Instant};

/// Stands before the cell that holds the cursor, in the text of a screen.
pub const CURSOR: char = '‸';
pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const WHERE_IS_THE_CURSOR: &[u8] = b"\x1b[6n";

const ROWS: u16 = 100;
/// Only a failure should reach this, even on a loaded machine.
const PATIENCE: Duration = Duration::from_secs(30);
/// How often to look again at a condition that no output announces.
const RECHECK_MILLISECONDS: u8 = 20;

/// A shell not yet started. Its prompt is `$ `, its working folder is its home, and `SUBJECT` is its path.
pub struct Setup {
    bed: Bed,
    run: Run,
    columns: u16,
    reports_size: bool,
    is_controlling: bool,
}

impl Setup {
    pub fn new() -> Self {
        let bed = Bed::new();
        let run = bed.program(bed.applet("sh")).env("PS1", "$ ").env("TERM", "xterm").env("LANG", "C.UTF-8");
        let run = run.env("SUBJECT", bed.applet("sh"));
        Self { bed, run, columns: 200, reports_size: true, is_controlling: true }
    }

    pub fn home(&self) -> &Path {
        self.run.folder()
    }

    pub fn env(self, name: &str, value: impl AsRef<OsStr>) -> Self {
        Self { run: self.run.env(name, value), ..self }
    }

    pub fn configure(
        self,
        change: impl FnOnce(&mut std::process::Command) -> &mut std::process::Command,
    ) -> Self {
        Self { run: self.run.configure(|command| _ = change(command)), ..self }
    }

    pub fn running(self, script: &str) -> Self {
        self.configure(|command| command.args(["-c", script]))
    }

    pub fn columns(self, columns: u16) -> Self {
        Self { columns, ..self }
    }

    /// Like a serial line.
    pub fn without_size(self) -> Self {
        Self { reports_size: false, ..self }
    }

    /// Like the console that the kernel hands to `init`.
    pub fn without_control(self) -> Self {
        Self { is_controlling: false, ..self }
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.file_with_mode(name, content, 0o644)
    }

    pub fn file_with_mode(self, name: &str, content: impl AsRef<[u8]>, mode: u32) -> Self {
        let path = self.home().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        if is_root() {
            chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        self
    }

    /// Starts the shell and waits for its usual prompt.
    pub fn start(self) -> Terminal {
        let mut terminal = self.spawn();
        terminal.shows("$ ‸");
        terminal
    }

    pub fn spawn(self) -> Terminal {
        let (master, slave) = open_pair();
        if self.reports_size {
            set_size(&master, self.columns);
        }
        let home = self.home().to_owned();
        let mut command = self.run.into_command();
        let copy = || slave.try_clone().unwrap();
        command.stdin(copy()).stdout(copy()).stderr(copy());
        if self.is_controlling {
            // SAFETY: the closure makes one async-signal-safe call.
            unsafe { command.pre_exec(|| Ok(take_terminal(0, 0).map(drop)?)) };
        }
        let first_modes = modes_of(&master);
        let shell = command.spawn().unwrap();
        let emulator = vt100::Parser::new(ROWS, self.columns, 0);
        Terminal {
            master,
            _slave: slave,
            shell,
            emulator,
            answers: false,
            output: Vec::new(),
            first_modes,
            home,
            _bed: self.bed,
        }
    }
}

pub fn start() -> Terminal {
    Setup::new().start()
}

/// The input, output and local flags, and the special characters.
pub type Modes = (libc::tcflag_t, libc::tcflag_t, libc::tcflag_t, [libc::cc_t; libc::NCCS]);

pub struct Terminal {
    master: File,
    /// Keeps the terminal and its modes alive after the shell has gone.
    _slave: File,
    shell: Child,
    emulator: vt100::Parser,
    answers: bool,
    /// Every byte that has arrived.
    pub output: Vec<u8>,
    pub first_modes: Modes,
    pub home: PathBuf,
    _bed: Bed,
}

impl Terminal {
    pub fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        let (mut rest, deadline) = (keys.as_ref(), Instant::now() + PATIENCE);
        while !rest.is_empty() {
            assert!(Instant::now() < deadline, "the shell stopped reading:\n{}", self.text());
            match self.master.write(rest) {
                Ok(count) => rest = &rest[count..],
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => self.receive(),
                Err(error) => panic!("cannot type: {error}"),
            }
        }
        self
    }

    /// Waits until the screen's text ends with these whole rows.
    #[track_caller]
    pub fn shows(&mut self, rows: &str) -> &mut Self {
        let ending = format!("\n{rows}");
        self.until(&format!("the rows {rows:?}"), |terminal| {
            format!("\n{}", terminal.text()).ends_with(&ending)
        })
    }

    #[track_caller]
    pub fn mentions(&mut self, text: &str) -> &mut Self {
        self.until(&format!("the text {text:?}"), |terminal| terminal.text().contains(text))
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, mut is_done: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !is_done(self) {
            assert!(
                Instant::now() < deadline,
                "waited in vain for {what}, and the screen is:\n{}",
                self.text()
            );
            self.receive();
        }
        self
    }

    /// Waits until a process sleeps, which after a word of warning it can only do where it is blocked.
    #[track_caller]
    pub fn await_sleep(&mut self, pid: libc::pid_t) {
        self.until("a blocked process", |_| {
            fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|status| status.contains(") S "))
        });
    }

    /// At an empty `$ ` prompt, enters one row and returns what is printed before the next prompt.
    #[track_caller]
    pub fn run(&mut self, keys: &str) -> String {
        self.wipe().press(keys).press("\r");
        self.until("the next prompt", |terminal| terminal.text().ends_with("\n$ ‸"));
        self.text().split_once('\n').unwrap().1.strip_suffix("$ ‸").unwrap().to_owned()
    }

    /// Leaves only an empty `$ ` prompt on the screen, so that old text cannot satisfy a wait.
    #[track_caller]
    pub fn wipe(&mut self) -> &mut Self {
        self.shows("$ ‸").emulator.process(b"\x1b[H\x1b[2J$ ");
        self
    }

    /// Drops the line being typed.
    #[track_caller]
    pub fn cancel(&mut self) -> &mut Self {
        self.press("\x03").until("a new prompt", |terminal| terminal.text().ends_with("^C\n$ ‸")).wipe()
    }

    /// The rows of the screen, without blanks at their ends or empty rows at the bottom.
    pub fn text(&self) -> String {
        let screen = self.screen();
        let mut text = String::new();
        for row in 0..ROWS {
            for column in 0..screen.size().1 {
                if screen.cursor_position() == (row, column) {
                    text.push(CURSOR);
                }
                let cell = screen.cell(row, column).unwrap();
                if cell.has_contents() {
                    text.push_str(&cell.contents());
                } else if !cell.is_wide_continuation() {
                    text.push(' ');
                }
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        text.trim_end().to_owned()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn resize(&mut self, columns: u16) {
        self.emulator.set_size(ROWS, columns);
        set_size(&self.master, columns);
    }

    /// Resizes as a terminal does that wraps its text afresh. The output must have had no cursor movement.
    pub fn resize_and_rewrap(&mut self, columns: u16) {
        self.emulator = vt100::Parser::new(ROWS, columns, 0);
        self.emulator.process(&self.output);
        set_size(&self.master, columns);
    }

    /// From now on, the terminal says where its cursor is when it is asked.
    pub fn answer_questions(&mut self) -> &mut Self {
        self.answers = true;
        self
    }

    /// How often these bytes have arrived.
    pub fn count(&self, bytes: &[u8]) -> usize {
        self.output.windows(bytes.len()).filter(|window| *window == bytes).count()
    }

    /// Types each set of keys at a fresh prompt, and compares the line.
    #[track_caller]
    pub fn check_lines(&mut self, cases: &[(&str, &str)]) {
        for (keys, line) in cases {
            // The last key proves that all before it were read.
            self.press(keys).press("%").shows(&format!("$ {}", line.replace('‸', "%‸"))).cancel();
        }
    }

    pub fn modes(&self) -> Modes {
        modes_of(&self.master)
    }

    pub fn is_shell_in_foreground(&self) -> bool {
        self.foreground() == self.pid()
    }

    pub fn foreground(&self) -> libc::pid_t {
        tcgetpgrp(&self.master).map_or(-1, Pid::as_raw)
    }

    pub fn pid(&self) -> libc::pid_t {
        self.shell.id() as libc::pid_t
    }

    pub fn signal(&mut self, signal: libc::c_int) -> &mut Self {
        kill(Pid::from_raw(self.pid()), Signal::try_from(signal).unwrap()).unwrap();
        self
    }

    /// Closes our end, as a dropped connection does.
    pub fn hang_up(&mut self) -> &mut Self {
        self.master = File::open("/dev/null").unwrap();
        self
    }

    /// Waits for the shell to end.
    #[track_caller]
    pub fn end(&mut self) -> ExitStatus {
        self.until("the shell's end", |terminal| terminal.has_ended().unwrap());
        kill_session(self.pid());
        self.shell.wait().unwrap()
    }

    /// Does not reap, so that the shell's id stays ours until its session has been killed.
    /// Fails once the shell has been reaped.
    fn has_ended(&self) -> io::Result<bool> {
        let flags = WaitPidFlag::WEXITED | WaitPidFlag::WNOWAIT | WaitPidFlag::WNOHANG;
        Ok(waitid(Id::Pid(Pid::from_raw(self.pid())), flags)? != WaitStatus::StillAlive)
    }

    fn receive(&mut self) {
        _ = poll(&mut [PollFd::new(self.master.as_fd(), PollFlags::POLLIN)], RECHECK_MILLISECONDS);
        let mut block = [0; 1 << 14];
        if let Ok(count) = self.master.read(&mut block) {
            for &byte in &block[..count] {
                self.emulator.process(&[byte]);
                self.output.push(byte);
                if self.answers && self.output.ends_with(WHERE_IS_THE_CURSOR) {
                    let (row, column) = self.screen().cursor_position();
                    self.master.write_all(format!("\x1b[{};{}R", row + 1, column + 1).as_bytes()).unwrap();
                }
            }
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.has_ended().is_ok() {
            kill_session(self.pid());
            _ = self.shell.wait();
        }
    }
}

nix::ioctl_write_int_bad!(take_terminal, libc::TIOCSCTTY);
nix::ioctl_write_ptr_bad!(set_window, libc::TIOCSWINSZ, Winsize);

/// Both ends close on `exec` from the start, because other threads are starting shells too.
fn open_pair() -> (File, File) {
    let flags = OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_NONBLOCK | OFlag::O_CLOEXEC;
    let master = posix_openpt(flags).expect("these tests need /dev/ptmx");
    unlockpt(&master).unwrap();
    let path = ptsname_r(&master).unwrap();
    let slave = File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path).unwrap();
    if is_root() {
        fchown(&slave, Some(NOBODY), None).unwrap();
    }
    (OwnedFd::from(master).into(), slave)
}

fn set_size(master: &File, columns: u16) {
    let size = Winsize { ws_row: ROWS, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the request reads a live `winsize`.
    unsafe { set_window(master.as_raw_fd(), &size) }.unwrap();
}

fn modes_of(master: &File) -> Modes {
    let modes = tcgetattr(master).unwrap();
    (modes.input_flags.bits(), modes.output_flags.bits(), modes.local_flags.bits(), modes.control_chars)
}
