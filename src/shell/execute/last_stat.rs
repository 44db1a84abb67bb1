//! One look at a file may answer the tests that follow at once, as in `[ -L "$f" ] || [ -d "$f" ]`.
//!
//! Between them the shell neither acts nor waits, so the answers are those of tests made in one instant.

use crate::cond::{File, FileError, FileKind, Links, Metadata};
use crate::memory::vector::Bytes;
use crate::profile::SHARED_STAT;
use crate::shell::Shell;
use crate::shell::options::Opt;
use crate::syntax::tree::{Command, Kind, Traits};

/// The place of a command among all that have begun, of any kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CommandCount(u64);

impl CommandCount {
    pub const NEVER: Self = Self(0);

    fn next(self) -> Self {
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
    pub(super) fn advance(&mut self) {
        if SHARED_STAT {
            self.now = self.now.next();
        }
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

impl Shell {
    /// Called between two steps of a list or an `if`, with what it returned before the earlier one.
    #[inline(always)]
    pub(super) fn pass_stat(&mut self, earlier: CommandCount, later: &Command) -> CommandCount {
        if SHARED_STAT && self.last_stat.used_in == earlier && self.last_stat.now == earlier {
            self.offer_stat(later);
        }
        self.last_stat.now.next()
    }

    /// The earlier step was one simple command, and has looked. The later must reach its own test unseen.
    fn offer_stat(&mut self, mut later: &Command) {
        let mut count = self.last_stat.now.next();
        while let Kind::List(steps) | Kind::If(steps) = &later.kind
            && let Some(first) = steps.first()
        {
            (later, count) = (first.command, count.next());
        }
        if let Kind::Simple(simple) = &later.kind
            && simple.assignments.is_empty()
            && simple.redirections.is_empty()
            && !simple.words.into_iter().any(|word| word.traits.has_any(Traits::RUNS))
            && !self.options[Opt::XTRACE]
            && self.takes_shortcuts()
        {
            self.last_stat.valid_in = count;
        }
    }
}
