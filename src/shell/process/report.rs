//! Messages on standard error, and the errors that they go with.

use crate::cond::report::show;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::process::wording::Worded;
use crate::shell::state::options::Opt;
use crate::shell::{Cause, Flow, Shell, Status, Unwind};
use crate::syntax::tree::Line;
use crate::sys::Errno;
use crate::text::ShortWord;
use crate::text::number::push_decimal;

/// A message shows no more of its subject.
pub const LONGEST_SUBJECT: usize = 200;

impl Shell {
    /// Writes `file: line N: built-in: text`.
    #[cold]
    pub fn say(&mut self, text: &[u8]) {
        let mut line = Bytes::of(self.calls.origin());
        if self.context.line != Line(0) && !self.is_at_prompt() {
            line.append(b": line ");
            push_decimal(&mut line, self.context.line.0.into());
        }
        line.append(b": ");
        if self.context.builtin != ShortWord::EMPTY {
            self.context.builtin.append_to(&mut line);
            line.append(b": ");
        }
        line.append(text);
        self.write_error_line(line);
    }

    /// Line numbers would only distract from a command that has just been typed.
    fn is_at_prompt(&self) -> bool {
        self.is_on(Opt::INTERACTIVE)
            && self.is_on(Opt::STDIN)
            && self.calls.origin()[..] == *self.identity.name
    }

    /// Says `subject: cause`, with any invisible bytes of the subject spelled out.
    #[cold]
    pub fn warn_of(&mut self, subject: &[u8], cause: &[u8]) -> Status {
        let mut text = Vector::new();
        show(&mut text, subject.get(..LONGEST_SUBJECT).unwrap_or(subject));
        if subject.len() > LONGEST_SUBJECT {
            text.append(b"...");
        }
        self.warn_verbatim(text, cause)
    }

    /// Says `text: cause`.
    #[cold]
    pub fn warn_verbatim(&mut self, mut text: Bytes, cause: &[u8]) -> Status {
        text.append(b": ");
        text.append(cause);
        self.say(&text);
        Status::FAILURE
    }

    /// The words that the shell uses for a cause.
    #[inline(always)]
    pub fn worded(&self, cause: impl Worded) -> &'static str {
        if self.follows(Rule::BashWording) { cause.as_bash() } else { cause.ours() }
    }

    #[inline(always)]
    pub fn warn(&mut self, subject: &[u8], cause: &str) -> Status {
        self.warn_of(subject, cause.as_bytes())
    }

    #[cold]
    pub fn warn_errno(&mut self, subject: &[u8], error: Errno) -> Status {
        if BASH && let Some(cause) = crate::sys::network::describe(error) {
            return self.warn(subject, cause);
        }
        let mut cause = Bytes::new();
        error.describe(&mut cause);
        self.warn_of(subject, &cause)
    }

    /// Abandons the command after a message has been written.
    #[inline(never)]
    pub fn abandon(&mut self, status: Status) -> Unwind {
        self.context.status = status;
        if BASH {
            self.context.error_outlasts_errexit = false;
            self.context.error_spares_script = false;
        }
        self.unwind(Cause::Error)
    }

    /// Marks the error that has just been raised as one of arithmetic.
    #[inline(always)]
    pub fn count_as_arithmetic(&mut self, unwind: Unwind) -> Unwind {
        if self.follows(Rule::ArithmeticErrorsOutlastErrexit) {
            self.context.error_outlasts_errexit = true;
        }
        unwind
    }

    /// bash keeps status 2 for faults of syntax and usage.
    #[inline(never)]
    pub fn abandon_as_error(&mut self) -> Unwind {
        self.abandon(if self.follows(Rule::ErrorsGiveOne) { Status::FAILURE } else { Status::ERROR })
    }

    /// Like `fail`, for a built-in that was called wrongly.
    #[inline]
    pub fn fail_usage(&mut self, subject: &[u8], cause: &str) -> Unwind {
        let unwind = self.fail(subject, cause);
        self.count_as_misuse(unwind)
    }

    pub fn refuse_option(&mut self, sign: u8, letter: u8) -> Unwind {
        self.fail_usage(&[sign, letter], "invalid option")
    }

    #[inline(always)]
    pub fn count_as_misuse(&mut self, unwind: Unwind) -> Unwind {
        if BASH {
            self.context.status = Status::ERROR;
        }
        unwind
    }

    #[cold]
    pub fn fail(&mut self, subject: &[u8], cause: &str) -> Unwind {
        self.warn(subject, cause);
        self.abandon_as_error()
    }

    #[cold]
    pub fn fail_errno(&mut self, subject: &[u8], error: Errno) -> Unwind {
        self.warn_errno(subject, error);
        self.abandon_as_error()
    }

    #[cold]
    pub fn fail_with(&mut self, message: &str) -> Unwind {
        self.say(message.as_bytes());
        self.abandon_as_error()
    }

    /// Stops an error from ending the shell, and gives its status. Other causes go on.
    pub fn survive(&mut self, unwind: Unwind) -> Flow<Status> {
        if self.context.cause == Cause::Error { Ok(self.context.status) } else { Err(unwind) }
    }

    /// After an error in one operand of a built-in, bash still deals with the others.
    pub fn go_on_after(&mut self, unwind: Unwind) -> Flow<Status> {
        if self.follows(Rule::ErrorsSpareOtherOperands) { self.survive(unwind) } else { Err(unwind) }
    }
}
