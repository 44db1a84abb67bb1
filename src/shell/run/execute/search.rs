//! Command search: built-ins, functions and `PATH`.

use crate::cond::Access;
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::run::path::{PathSearch, SearchPath};
use crate::shell::state::builtin::{Builtin, Rank};
use crate::shell::state::commands::Definition;
use crate::shell::state::options::Opt;
use crate::sys::{self, FileView};
use crate::text::names::Symbol;
use crate::text::position;
use alloc::rc::Rc;

pub enum Target {
    Builtin(&'static Builtin),
    Function(Rc<Definition>),
    External,
}

impl Shell {
    pub fn target_of(&mut self, symbol: Symbol, allows_function: bool) -> Target {
        let builtin = self.builtin_named(symbol);
        if allows_function
            && let Some(function) = self.commands.function(symbol)
            && (self.follows(Rule::SpecialBuiltinsAreRegular)
                || !builtin.is_some_and(|builtin| self.is_special(builtin)))
        {
            return Target::Function(function.clone());
        }
        let Some(builtin) =
            builtin.filter(|builtin| builtin.is_listed() || self.follows(Rule::DoubleBracketIsBuiltin))
        else {
            return Target::External;
        };
        let yields = BASH && builtin.rank() == Rank::Added && !self.follows(Rule::AddedBuiltinsComeFirst);
        if yields && self.is_on_path(symbol) { Target::External } else { Target::Builtin(builtin) }
    }

    /// Counts a use of a remembered location, for `hash` to show.
    #[inline]
    pub fn count_hit(&mut self, symbol: Symbol) {
        if self.follows(Rule::HashTakesOptions)
            && self.commands.location(symbol, self.variables.path_generation()).is_some()
            && let Ok(process) = self.process()
        {
            self.commands.change(process).count_hit(symbol);
        }
    }

    fn is_on_path(&mut self, symbol: Symbol) -> bool {
        let Ok(process) = self.process() else { return false };
        PathSearch::of(self)
            .find(
                process.file_view(),
                self.variables.names().text(symbol),
                SearchPath::Variable,
                Access::Execute,
            )
            .is_ok()
    }

    /// The path of an external command, which is remembered for the next time.
    pub fn locate(&mut self, files: FileView, name: &[u8], path: SearchPath) -> sys::Result<Bytes> {
        if position(name, b'/').is_some() {
            return Ok(Bytes::of(name));
        }
        // Where `hash` can set a location, recalling it is more than a shortcut.
        let is_hash = self.follows(Rule::HashTakesOptions);
        let (symbol, generation, recalls) = (
            self.variables.intern(name),
            self.variables.path_generation(),
            if is_hash { self.is_on(Opt::HASHALL) } else { self.takes_shortcuts() },
        );
        match self.commands.location(symbol, generation) {
            Some(location) if path == SearchPath::Variable && recalls => return Ok(Bytes::of(location)),
            _ => {}
        }
        let location = PathSearch::of(self).find(files, name, path, Access::Execute)?;
        // A deferred subshell must not teach its parent.
        if path == SearchPath::Variable
            && (recalls || !is_hash)
            && let Some(process) = self.process_of_no_subshell()
        {
            self.commands.change(process).remember(symbol, &location, generation);
            self.count_hit(symbol);
        }
        Ok(location)
    }

    pub fn forget_location(&mut self, name: &[u8]) {
        let symbol = self.variables.intern(name);
        if let Some(process) = self.process_of_no_subshell() {
            self.commands.change(process).remember(symbol, b"", 0);
        }
    }
}
