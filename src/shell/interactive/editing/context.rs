//! The shell as the line editor sees it.

use crate::edit::{Answer, Context, Editor, Goal, Site};
use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::state::options::Opt;
use crate::shell::words::expand::Hidden;
use crate::syntax::tree::CaseChange;
use crate::sys::OwnProcess;
use crate::text::Encoding;

impl Context for Shell {
    fn editor(&mut self, process: OwnProcess) -> &mut Editor {
        &mut self.editing.change(process).editor
    }

    fn variable(&self, name: &[u8]) -> Option<&[u8]> {
        self.variables.value_of(name)
    }

    fn alias(&self, name: &[u8]) -> Option<&[u8]> {
        self.commands.alias(self.variables.names().find(name)?)
    }

    fn encoding(&self) -> Encoding {
        self.variables.locale_encoding()
    }

    fn in_case(&self, text: &[u8], change: CaseChange, is_for_all: bool) -> Bytes {
        self.change_case(text, change, is_for_all, b"")
    }

    fn refuses_editing(&self) -> bool {
        self.follows(Rule::EditingNeedsAMode) && !self.is_on(Opt::EMACS) && !self.is_on(Opt::VI)
    }

    fn uses_vi_keys(&self) -> bool {
        self.is_on(Opt::VI)
    }

    fn brackets_pastes(&self) -> bool {
        self.is_on(Opt::BRACKETED_PASTE)
    }

    fn variable_names(&self) -> Vector<Bytes> {
        self.variables.sorted_names(&|_, variable| variable.count() > 0)
    }

    fn command_names(&self) -> Vector<Bytes> {
        let is_defined = |symbol| self.commands.has_function(symbol) || self.commands.alias(symbol).is_some();
        let mut names = self.variables.sorted_names(&|symbol, _| is_defined(symbol));
        self.builtins().push_names(&mut names);
        names
    }

    fn pathnames(&mut self, pattern: &[u8]) -> Vector<Bytes> {
        Shell::pathnames(self, pattern, Hidden::ByOption).unwrap_or_default()
    }

    fn run_bound(&mut self, command: Bytes, text: &mut Bytes, cursor: &mut usize) -> bool {
        super::bound::run_bound(self, command, text, cursor).is_ok()
    }

    fn word_breaks(&self) -> Option<Bytes> {
        self.completion_breaks()
    }

    fn programmed_completion(&mut self, process: OwnProcess, site: &Site, goal: Goal) -> Answer {
        self.answer_tab(process, site, goal)
    }

    fn is_interrupted(&mut self) -> bool {
        self.handle_signals().is_err()
    }
}
