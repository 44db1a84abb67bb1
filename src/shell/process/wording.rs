//! The errors that scripts match, in this shell's words and in bash's.

use crate::arith;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::process::report::LONGEST_SUBJECT;
use crate::shell::{Shell, Status, Unwind};

/// A cause of an error that bash may put in other words.
pub trait Worded: Copy {
    fn ours(self) -> &'static str;
    fn as_bash(self) -> &'static str;
}

#[derive(Clone, Copy)]
pub enum Fault {
    BadName,
    NeedsArgument,
    NoSuchOption,
    NoSuchSignal,
    NotAssignable,
    UnsetOrNull,
}

impl Worded for Fault {
    #[inline(always)]
    fn ours(self) -> &'static str {
        match self {
            Self::BadName => "bad variable name",
            Self::NeedsArgument => "needs an argument",
            Self::NoSuchOption => "no such option",
            Self::NoSuchSignal => "no such signal",
            Self::NotAssignable => "cannot be assigned",
            Self::UnsetOrNull => "parameter not set or null",
        }
    }

    #[inline(always)]
    fn as_bash(self) -> &'static str {
        match self {
            Self::BadName => "not a valid identifier",
            Self::NeedsArgument => "option requires an argument",
            Self::NoSuchOption => "invalid option name",
            Self::NoSuchSignal => "invalid signal specification",
            Self::NotAssignable => "cannot assign in this way",
            Self::UnsetOrNull => "parameter null or not set",
        }
    }
}

impl Worded for arith::Error {
    #[inline(always)]
    fn ours(self) -> &'static str {
        self.text()
    }

    fn as_bash(self) -> &'static str {
        match self {
            Self::Unset => "unbound variable",
            Self::ReadOnly => "readonly variable",
            Self::DivisionByZero => "division by 0",
            Self::Syntax => "syntax error in expression",
            _ => self.text(),
        }
    }
}

impl Shell {
    #[cold]
    pub fn fail_missing_argument(&mut self, option: &[u8]) -> Unwind {
        self.fail_usage(option, self.worded(Fault::NeedsArgument))
    }

    #[cold]
    pub fn fail_unknown_option(&mut self, name: &[u8]) -> Unwind {
        self.fail_usage(name, self.worded(Fault::NoSuchOption))
    }
}

/// bash puts quotes around a bad name.
#[inline]
pub fn warn_bad_name(shell: &mut Shell, name: &[u8]) -> Status {
    if shell.follows(Rule::BashWording) && name.len() <= LONGEST_SUBJECT {
        return shell.warn_quoted(name, Fault::BadName.as_bash());
    }
    shell.warn(name, shell.worded(Fault::BadName))
}

#[inline]
pub fn fail_bad_name(shell: &mut Shell, name: &[u8]) -> Unwind {
    if !shell.follows(Rule::BashWording) {
        return shell.fail(name, Fault::BadName.ours());
    }
    warn_bad_name(shell, name);
    shell.abandon_as_error()
}

/// For what a name reference is to stand for.
#[inline]
pub fn fail_bad_reference(shell: &mut Shell, name: &[u8]) -> Unwind {
    if !shell.follows(Rule::BashWording) || name.len() > LONGEST_SUBJECT {
        return fail_bad_name(shell, name);
    }
    shell.warn_quoted(name, "invalid variable name for name reference");
    shell.abandon_as_error()
}

impl Shell {
    /// Like `warn`, with the subject in bash's quotes.
    #[cold]
    pub fn warn_quoted(&mut self, subject: &[u8], cause: &str) -> Status {
        let mut text = Bytes::of(b"`");
        subject.iter().for_each(|&byte| text.push(if byte.is_ascii_control() { b'?' } else { byte }));
        text.push(b'\'');
        self.warn_verbatim(text, cause.as_bytes())
    }
}
