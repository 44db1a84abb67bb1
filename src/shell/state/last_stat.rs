//! One look at a file may answer the tests that follow at once, as in `[ -L "$f" ] || [ -d "$f" ]`.
//!
//! Between them the shell neither acts nor waits, so the answers are those of tests made in one instant.

use crate::cond::{File, FileError, FileKind, Links, Metadata};
use crate::memory::vector::Bytes;
use crate::profile::SHARED_STAT;

/// The place of a command among all that have begun, of any kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CommandCount(u64);

impl CommandCount {
    pub const NEVER: Self = Self(0);

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

pub struct LastStat {
    now: CommandCount,
    /// The `test` built-in is running. `[[ ]]` is left out, for it may run commands between its tests.
    pub is_in_test: bool,
    /// The last command that used what was seen, and the only one that may use it next.
    used_in: CommandCount,
    valid_in: CommandCount,
    path: Bytes,
    links: Links,
    pub seen: Result<Metadata, FileError>,
}

impl LastStat {
    pub fn new() -> Self {
        Self {
            now: CommandCount::NEVER,
            is_in_test: false,
            used_in: CommandCount::NEVER,
            valid_in: CommandCount::NEVER,
            path: Bytes::new(),
            links: Links::Follow,
            seen: Err(FileError::NotFound),
        }
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        if SHARED_STAT {
            self.now = self.now.next();
        }
    }

    #[inline(always)]
    pub fn next_command(&self) -> CommandCount {
        self.now.next()
    }

    /// Whether that command has looked, and no other has begun since.
    #[inline(always)]
    pub fn was_used_by(&self, command: CommandCount) -> bool {
        self.used_in == command && self.now == command
    }

    #[inline(always)]
    pub fn offer_to(&mut self, command: CommandCount) {
        self.valid_in = command;
    }

    /// Whether `seen` answers this question. If not, the caller must look and fill it in.
    pub fn answers(&mut self, file: File, links: Links) -> bool {
        let is_valid = core::mem::replace(&mut self.valid_in, CommandCount::NEVER) == self.now;
        self.used_in = CommandCount::NEVER;
        let (File::Path(path), true) = (file, self.is_in_test) else { return false };
        self.used_in = self.now;
        let is_link = matches!(self.seen, Ok(Metadata { kind: FileKind::SymbolicLink, .. }));
        if is_valid && (self.links == links || self.links == Links::Keep && !is_link) && *self.path == *path {
            return true;
        }
        self.path.clear();
        self.path.append(path);
        self.links = links;
        false
    }
}
