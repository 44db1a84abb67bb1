//! Messages on standard error, and the output of built-ins.

use super::wording;
use super::{Cause, Flow, Shell, Status, Unwind};
use crate::cond::report::show;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::Rule;
use crate::syntax::tree::Line;
use crate::sys::descriptor::PIPE_ROOM;
use crate::sys::signal::{self, Signal};
use crate::sys::{Errno, Fd, OwnProcess};
use crate::text::ShortWord;
use crate::text::number::push_decimal;

impl Shell {
    /// Writes `file: line N: built-in: text`.
    #[cold]
    pub(super) fn say(&mut self, text: &[u8]) {
        let mut line = Bytes::of(&self.origin);
        if self.line != Line(0) && !self.is_at_prompt() {
            line.append(b": line ");
            push_decimal(&mut line, self.line.0.into());
        }
        line.append(b": ");
        if self.builtin != ShortWord::EMPTY {
            self.builtin.append_to(&mut line);
            line.append(b": ");
        }
        line.append(text);
        self.write_error_line(line);
    }

    /// Says `subject: cause`, with any invisible bytes of the subject spelled out.
    #[cold]
    pub(super) fn warn_of(&mut self, subject: &[u8], cause: &[u8]) -> Status {
        const LONGEST: usize = 200;
        let mut text = Vector::new();
        if self.follows(Rule::BashWording) && wording::quotes_subject(cause) && subject.len() <= LONGEST {
            text.push(b'`');
            subject.iter().for_each(|&byte| text.push(if byte.is_ascii_control() { b'?' } else { byte }));
            text.push(b'\'');
        } else {
            show(&mut text, subject.get(..LONGEST).unwrap_or(subject));
        }
        text.append(if subject.len() > LONGEST { b"...: " } else { b": " });
        text.append(self.worded(cause));
        self.say(&text);
        Status::FAILURE
    }

    /// The words that the shell uses for a cause.
    #[inline(always)]
    pub(super) fn worded<'c>(&self, cause: &'c [u8]) -> &'c [u8] {
        if self.follows(Rule::BashWording) { wording::as_bash(cause) } else { cause }
    }

    #[inline(always)]
    pub(super) fn warn(&mut self, subject: &[u8], cause: &str) -> Status {
        self.warn_of(subject, cause.as_bytes())
    }

    #[cold]
    pub(super) fn warn_errno(&mut self, subject: &[u8], error: Errno) -> Status {
        if BASH && let Some(cause) = crate::sys::network::describe(error) {
            return self.warn(subject, cause);
        }
        let mut cause = Bytes::new();
        error.describe(&mut cause);
        self.warn_of(subject, &cause)
    }

    /// Abandons the command after a message has been written.
    pub(super) fn abandon(&mut self, status: Status) -> Unwind {
        self.status = status;
        if BASH {
            self.bash_state().error_outlasts_errexit = false;
        }
        self.unwind(Cause::Error)
    }

    /// Marks the error that has just been raised as one of arithmetic.
    #[inline(always)]
    pub(super) fn count_as_arithmetic(&mut self, unwind: Unwind) -> Unwind {
        if self.follows(Rule::ArithmeticErrorsOutlastErrexit) {
            self.bash_state().error_outlasts_errexit = true;
        }
        unwind
    }

    /// bash keeps status 2 for faults of syntax and usage.
    #[inline]
    pub(super) fn abandon_as_error(&mut self) -> Unwind {
        self.abandon(if self.follows(Rule::ErrorsGiveOne) { Status::FAILURE } else { Status::ERROR })
    }

    /// For a missing parameter, which unlike other errors ends a script in bash too.
    #[inline]
    pub(super) fn abandon_for_good(&mut self) -> Unwind {
        let unwind = self.abandon_as_error();
        if !self.follows(Rule::UnsetParameterExits)
            || self.is_interactive()
            || self.bash_state().stands_in_for_child
        {
            return unwind;
        }
        if self.options.has_command && !self.is_subshell && self.deferred.is_empty() {
            self.status = Status::NOT_FOUND;
        }
        self.unwind(Cause::Exit)
    }

    /// Like `fail`, for a built-in that was called wrongly.
    #[inline(always)]
    pub(super) fn fail_usage(&mut self, subject: &[u8], cause: &str) -> Unwind {
        let unwind = self.fail(subject, cause);
        self.count_as_misuse(unwind)
    }

    #[inline(always)]
    pub(super) fn count_as_misuse(&mut self, unwind: Unwind) -> Unwind {
        if BASH {
            self.status = Status::ERROR;
        }
        unwind
    }

    #[cold]
    pub(super) fn fail(&mut self, subject: &[u8], cause: &str) -> Unwind {
        self.warn(subject, cause);
        self.abandon_as_error()
    }

    #[cold]
    pub(super) fn fail_errno(&mut self, subject: &[u8], error: Errno) -> Unwind {
        self.warn_errno(subject, error);
        self.abandon_as_error()
    }

    #[cold]
    pub(super) fn fail_with(&mut self, message: &str) -> Unwind {
        self.say(message.as_bytes());
        self.abandon_as_error()
    }

    /// Stops an error from ending the shell, and gives its status. Other causes go on.
    pub(super) fn survive(&mut self, unwind: Unwind) -> Flow<Status> {
        if self.cause == Cause::Error { Ok(self.status) } else { Err(unwind) }
    }

    #[inline]
    pub(super) fn print(&mut self, bytes: &[u8]) {
        self.out.append(bytes);
    }

    pub(super) fn print_line(&mut self, bytes: &[u8]) {
        self.print(bytes);
        self.out.push(b'\n');
    }

    pub(super) fn print_number(&mut self, number: i64) {
        push_decimal(&mut self.out, number);
    }

    /// Adds blanks until the text that began at `start` is `width` long.
    pub(super) fn pad(&mut self, start: usize, width: usize) {
        self.out.fill_to(start + width, b' ');
    }

    /// Writes what built-ins have printed, unless a deferred subshell is collecting it.
    pub(super) fn flush(&mut self) -> Flow {
        if OwnProcess::get().is_none() {
            self.collect_output()?;
        }
        if self.out.is_empty() {
            return Ok(());
        }
        let process = self.process()?;
        let result = self.write_out(process);
        self.out.recycle(0);
        result
    }

    /// A signal with a trap cuts a write short that would otherwise wait.
    fn write_out(&mut self, process: OwnProcess) -> Flow {
        let mut done = 0;
        while let rest @ [_, ..] = &self.out[done..] {
            let mut length = rest.len();
            if !signal::pending().is_empty()
                && let Some(signal) = self.traps.urgent_signal()
                && signal != Signal::CHILD
            {
                if !process.is_writable(Fd::STDOUT) {
                    return Err(self.abandon(Status(signal.status())));
                }
                length = length.min(PIPE_ROOM);
            }
            done += process.write_some(Fd::STDOUT, &rest[..length]).map_err(|error| {
                self.warn_errno(b"write", error);
                self.abandon(Status::FAILURE)
            })? as usize;
        }
        Ok(())
    }

    /// After an error in one operand of a built-in, bash still deals with the others.
    pub(super) fn go_on_after(&mut self, unwind: Unwind) -> Flow<Status> {
        if self.follows(Rule::ErrorsSpareOtherOperands) { self.survive(unwind) } else { Err(unwind) }
    }
}
