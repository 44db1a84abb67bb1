//! The changes made to a line, in the steps that Ctrl-_ takes back.

use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH_PROMPT;

/// Past this, the oldest changes are forgotten. The newest is always kept.
const MOST_BYTES: usize = 256 * 1024;
/// readline starts a new step after this many typed bytes.
const LONGEST_TYPING: usize = 20;

/// Which step the next change belongs to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Step {
    #[default]
    New,
    Same,
    /// The last one, if the change adds to a short text that was inserted there. Else a new one.
    Typing,
}

/// The text from `start` to `end` has taken the place of `removed`.
pub struct Change {
    pub start: usize,
    pub end: usize,
    pub removed: Bytes,
    pub starts_step: bool,
}

impl Change {
    fn size(&self) -> usize {
        size_of::<Self>() + self.removed.len()
    }
}

#[derive(Default)]
struct Log {
    changes: Vector<Change>,
    size: usize,
    step: Step,
}

/// Takes no room, and notes nothing, in a build without bash's prompt.
#[derive(Default)]
pub struct Changes([Log; BASH_PROMPT as usize]);

impl Changes {
    pub fn expect(&mut self, step: Step) {
        if let Some(log) = self.0.first_mut() {
            log.step = step;
        }
    }

    pub fn note(&mut self, start: usize, removed: &[u8], inserted: &[u8]) {
        let Some(log) = self.0.first_mut() else { return };
        if removed.is_empty() && inserted.is_empty() {
            return;
        }
        let (step, end) = (core::mem::replace(&mut log.step, Step::Same), start + inserted.len());
        if let Some(last) = log.changes.last_mut()
            && last.end == start
            && last.removed.is_empty()
            && removed.is_empty()
            && (step == Step::Same || step == Step::Typing && last.end - last.start < LONGEST_TYPING)
        {
            last.end = end;
            return;
        }
        let change = Change { start, end, removed: Bytes::of(removed), starts_step: step != Step::Same };
        while log.size > MOST_BYTES {
            log.size -= log.changes.remove(0).size();
        }
        log.size += change.size();
        log.changes.push(change);
    }

    pub fn take_newest(&mut self) -> Option<Change> {
        let log = self.0.first_mut()?;
        let change = log.changes.pop()?;
        log.size -= change.size();
        Some(change)
    }
}
