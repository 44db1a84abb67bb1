//! One look at a file may answer the tests that follow at once, as in `[ -L "$f" ] || [ -d "$f" ]`.
//!
//! Between them the shell neither acts nor waits, so the answers are those of tests made in one instant.

use crate::cond::{FileKind, Links, Metadata};
use crate::memory::vector::Bytes;
use crate::profile::GLANCE;
use crate::shell::Shell;
use crate::shell::options::Opt;
use crate::syntax::tree::{Command, Kind, Traits};

/// The place of a command among all that have begun, of any kind.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Turn(u64);

impl Turn {
    pub const NEVER: Self = Self(0);

    fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

#[derive(Default)]
pub struct Glance {
    now: Turn,
    /// The `test` built-in is running. `[[ ]]` is left out, for it may run commands between its tests.
    pub is_in_test: bool,
    /// The last command that used what was seen, and the only one that may use it next.
    used_in: Turn,
    valid_in: Turn,
    path: Bytes,
    seen: Option<(Links, Metadata)>,
}

impl Glance {
    #[inline(always)]
    pub(super) fn advance(&mut self) {
        if GLANCE {
            self.now = self.now.next();
        }
    }

    pub fn recall(&mut self, path: &[u8], links: Links) -> Option<Metadata> {
        let (how, file) = self.seen.as_ref()?;
        let answers = *how == links || *how == Links::Keep && file.kind != FileKind::SymbolicLink;
        (self.is_in_test && self.valid_in == self.now && answers && *self.path == *path).then(|| {
            self.used_in = self.now;
            *file
        })
    }

    pub fn remember(&mut self, path: &[u8], links: Links, file: Metadata) {
        if self.is_in_test {
            self.path.clear();
            self.path.append(path);
            (self.used_in, self.seen) = (self.now, Some((links, file)));
        }
    }
}

impl Shell {
    /// Called between two steps of a list or an `if`, with what it returned before the earlier one.
    #[inline(always)]
    pub(super) fn pass_glance(&mut self, earlier: Turn, later: &Command) -> Turn {
        if GLANCE && self.glance.used_in == earlier && self.glance.now == earlier {
            self.offer_glance(later);
        }
        self.glance.now.next()
    }

    /// The earlier step was one simple command, and has looked. The later must reach its own test unseen.
    #[inline(never)]
    fn offer_glance(&mut self, mut later: &Command) {
        let mut turn = self.glance.now.next();
        while let Kind::List(steps) | Kind::If(steps) = &later.kind
            && let Some(first) = steps.first()
        {
            (later, turn) = (first.command, turn.next());
        }
        if let Kind::Simple(simple) = &later.kind
            && simple.assignments.is_empty()
            && simple.redirections.is_empty()
            && !simple.words.into_iter().any(|word| word.traits.has_any(Traits::RUNS))
            && !self.options[Opt::XTRACE]
            && self.takes_shortcuts()
        {
            self.glance.valid_in = turn;
        }
    }
}
