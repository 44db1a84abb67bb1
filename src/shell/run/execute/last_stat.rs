//! Passing one look at a file on to the test that follows.

use crate::profile::SHARED_STAT;
use crate::shell::Shell;
use crate::shell::state::last_stat::CommandCount;
use crate::shell::state::options::Opt;
use crate::syntax::tree::{Command, Kind, Traits};

impl Shell {
    /// Called between two steps of a list or an `if`, with what it returned before the earlier one.
    #[inline(always)]
    pub(super) fn pass_stat(&mut self, earlier: CommandCount, later: &Command) -> CommandCount {
        if SHARED_STAT && self.last_stat.was_used_by(earlier) {
            self.offer_stat(later);
        }
        self.last_stat.next_command()
    }

    /// The earlier step was one simple command, and has looked. The later must reach its own test unseen.
    fn offer_stat(&mut self, mut later: &Command) {
        let mut count = self.last_stat.next_command();
        while let Kind::List(steps) | Kind::If(steps) = &later.kind
            && let Some(first) = steps.first()
        {
            later = first.command;
            count = count.next();
        }
        if let Kind::Simple(simple) = &later.kind
            && simple.assignments.is_empty()
            && simple.redirections.is_empty()
            && !simple.words.into_iter().any(|word| word.traits.has_any(Traits::RUNS))
            && !self.is_on(Opt::XTRACE)
            && self.takes_shortcuts()
        {
            self.last_stat.offer_to(count);
        }
    }
}
