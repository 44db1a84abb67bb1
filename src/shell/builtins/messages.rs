//! The forms that built-ins' messages take under the name `bash`.

use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::{Cause, Shell, Status, Unwind};

/// The parts, one after another.
pub fn joined(parts: &[&[u8]]) -> Bytes {
    let mut text = Bytes::new();
    parts.iter().for_each(|part| text.append(part));
    text
}

impl Shell {
    /// For a cause that bash words differently in each built-in.
    #[inline(always)]
    pub(super) fn either(&self, ours: &'static str, bash: &'static str) -> &'static str {
        if self.follows(Rule::BashWording) { bash } else { ours }
    }

    /// Says the parts as one message.
    pub(super) fn say_all(&mut self, parts: &[&[u8]]) {
        self.say(&joined(parts));
    }

    /// Like `warn`, for a subject that is a phrase, and so must not be quoted.
    pub(super) fn warn_plainly(&mut self, subject: &[&[u8]], cause: &[u8]) -> Status {
        let mut subject = joined(subject);
        subject.iter_mut().filter(|byte| byte.is_ascii_control()).for_each(|byte| *byte = b'?');
        self.warn_verbatim(subject, cause)
    }

    /// Unlike other faults of a built-in, it abandons the rest of the line.
    pub(super) fn refuse_extra_operands(&mut self) -> Unwind {
        _ = self.fail_with("too many arguments");
        self.unwind(Cause::Abandon)
    }

    /// For operands that are missing.
    pub(super) fn fail_with_usage(&mut self, synopsis: &str) -> Unwind {
        self.fail_usage(b"usage", synopsis)
    }
}
