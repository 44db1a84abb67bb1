//! The bytes that the terminal sends, and the waiting for them.
//!
//! They are read one at a time and never past the key that ends a line, so the rest is left for the command.

use super::{Context, Typed, setting};
use crate::memory::vector::Bytes;
use crate::sys::resource::Clock;
use crate::sys::signal::{self, Signals};
use crate::sys::terminal::KeyMode;
use crate::sys::{self, Errno, Fd, OwnProcess};

/// When an idle prompt ends the shell, in microseconds on the steady clock.
#[derive(Clone, Copy)]
pub struct Deadline(i64);

impl Deadline {
    const NEVER: Self = Self(0);

    /// `TMOUT` seconds from now.
    pub fn new(context: &impl Context) -> Self {
        match setting(context, b"TMOUT", 0) {
            0 => Self::NEVER,
            seconds => Self(Clock::Steady.microseconds() + seconds as i64 * 1_000_000),
        }
    }

    /// Waits for standard input. Returns false if the time has run out.
    pub fn await_input(self, process: OwnProcess) -> sys::Result<bool> {
        if self.0 == Self::NEVER.0 {
            return Ok(true);
        }
        loop {
            let left = ((self.0 - Clock::Steady.microseconds()) / 1000).clamp(0, i32::MAX.into());
            let has_input = process.wait_readable(Fd::STDIN, left as i32)?;
            if has_input || left == 0 {
                return Ok(has_input);
            }
        }
    }
}

/// Stands for a byte that will not come, or a key that is none. No key does anything with it.
pub const NO_KEY: u8 = 0;

/// The busiest fields come first, where addressing them is shortest.
#[repr(C)]
pub struct Input {
    /// Set once the line is over.
    pub ending: Option<Typed>,
    /// Whether the terminal is told to put brackets around pasted text.
    wants_brackets: bool,
    /// Bytes that were looked at or supplied, and are not yet taken.
    pub ahead: Bytes,
    /// The bytes taken since this was last cleared.
    pub taken: Bytes,
    pub mode: KeyMode,
    /// The pending signals that the shell has been asked about.
    reported: Signals,
    deadline: Deadline,
    process: OwnProcess,
}

impl Input {
    pub fn new(process: OwnProcess, context: &impl Context, mode: KeyMode, wants_brackets: bool) -> Self {
        Self {
            process,
            ending: None,
            mode,
            wants_brackets,
            reported: Signals::NONE,
            deadline: Deadline::new(context),
            ahead: Bytes::new(),
            taken: Bytes::new(),
        }
    }

    pub fn bracket_pastes(&self, is_on: bool) {
        if self.wants_brackets {
            const ON: &[u8] = b"\x1b[?2004h";
            const OFF: &[u8] = b"\x1b[?2004l";
            _ = self.process.write_all(Fd::STDERR, if is_on { ON } else { OFF });
        }
    }

    /// The byte after `index` others, which must be here already, if it comes within the time.
    pub fn peek(&mut self, index: usize, milliseconds: i32) -> Option<u8> {
        if index == self.ahead.len() && self.process.wait_readable(Fd::STDIN, milliseconds) == Ok(true) {
            _ = self.process.read(Fd::STDIN, &mut self.ahead, 1);
        }
        self.ahead.get(index).copied()
    }

    /// Makes `keys` the next bytes.
    pub fn supply(&mut self, keys: &[u8]) {
        let later = core::mem::replace(&mut self.ahead, Bytes::of(keys));
        self.ahead.append(&later);
    }

    /// Returns true when a byte is ahead, and false at the line's end or after a signal.
    pub fn wait(&mut self, context: &mut impl Context) -> bool {
        if signal::pending() == self.reported {
            if !self.ahead.is_empty() {
                return true;
            }
            let result = match self.deadline.await_input(self.process) {
                Ok(true) => self.process.read(Fd::STDIN, &mut self.ahead, 1),
                Ok(false) => {
                    self.ending = Some(Typed::TimedOut);
                    return false;
                }
                Err(error) => Err(error),
            };
            match result {
                Ok(1) => return true,
                Err(Errno::INTERRUPTED) => {}
                _ => {
                    self.ending = Some(Typed::End);
                    return false;
                }
            }
        }
        if self.mode.take_resize() {
            return false;
        }
        self.report_signals(context);
        false
    }

    /// Lets the shell run its traps, with the terminal in its usual modes.
    fn report_signals(&mut self, context: &mut impl Context) {
        self.lend_terminal();
        if context.is_interrupted() {
            self.ending = Some(Typed::Dropped);
        }
        self.reported = signal::pending();
        self.regain_terminal();
    }

    pub fn lend_terminal(&mut self) {
        self.bracket_pastes(false);
        self.mode.leave(self.process);
    }

    pub fn regain_terminal(&mut self) {
        self.mode.enter(self.process);
        self.bracket_pastes(true);
    }

    pub fn take(&mut self, context: &mut impl Context) -> u8 {
        while self.ending.is_none() {
            if self.wait(context) {
                let byte = self.ahead[0];
                self.ahead.remove_range(0, 1);
                self.taken.push(byte);
                self.deadline = Deadline::new(context);
                return byte;
            }
        }
        NO_KEY
    }
}
