//! Command search: built-ins, functions and `PATH`.

use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::builtin::{Builtin, Rank};
use crate::shell::commands::Definition;
use crate::shell::variables::known;
use crate::sys::{self, Errno, Sight};
use crate::text::names::Symbol;
use crate::text::{join_path, pieces, position};

use alloc::rc::Rc;

/// Where `command -p` looks, and every search when `PATH` is unset.
const STANDARD_PATH: &[u8] = b"/sbin:/usr/sbin:/bin:/usr/bin";

pub enum Target {
    Builtin(&'static Builtin),
    Function(Rc<Definition>),
    External,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SearchPath {
    Variable,
    Standard,
}

impl Shell {
    pub(in crate::shell) fn target_of(&mut self, symbol: Symbol, allows_function: bool) -> Target {
        let (builtins, parts) = (self.builtins(), self.parts());
        let builtin = parts.commands.builtin(symbol, || builtins.find(parts.variables.names().text(symbol)));
        if allows_function
            && let Some(function) = self.commands.function(symbol)
            && (self.follows(Rule::SpecialBuiltinsAreRegular)
                || !builtin.is_some_and(|builtin| self.is_special(builtin)))
        {
            return Target::Function(function.clone());
        }
        let Some(builtin) = builtin else { return Target::External };
        let yields = BASH && builtin.rank == Rank::Added && !self.follows(Rule::AddedBuiltinsComeFirst);
        if yields && self.is_on_path(symbol) { Target::External } else { Target::Builtin(builtin) }
    }

    fn is_on_path(&mut self, symbol: Symbol) -> bool {
        let Ok(plain) = self.process() else { return false };
        self.search(plain.sight(), self.variables.names().text(symbol), SearchPath::Variable, Access::Execute)
            .is_ok()
    }

    /// The first regular file called `name` in the path's folders that allows `access`.
    pub(in crate::shell) fn search(
        &self,
        sight: Sight,
        name: &[u8],
        path: SearchPath,
        access: Access,
    ) -> sys::Result<Bytes> {
        let folders = self
            .variables
            .value(known::PATH)
            .filter(|_| path == SearchPath::Variable)
            .unwrap_or(STANDARD_PATH);
        let mut failure = Errno::NOT_FOUND;
        for folder in pieces(folders, b':') {
            let candidate = join_path(folder, name);
            if sight.kind(&candidate, Links::Follow) == Ok(FileKind::Regular) {
                match sight.access(File::Path(&candidate), access) {
                    Ok(()) => return Ok(candidate),
                    Err(error) => failure = error,
                }
            }
        }
        Err(failure)
    }

    /// The path of an external command, which is remembered for the next time.
    pub(in crate::shell) fn locate(
        &mut self,
        sight: Sight,
        name: &[u8],
        path: SearchPath,
    ) -> sys::Result<Bytes> {
        if position(name, b'/').is_some() {
            return Ok(Bytes::of(name));
        }
        let (symbol, generation, recalls) =
            (self.variables.intern(name), self.variables.path_generation(), self.takes_shortcuts());
        match self.commands.location(symbol, generation) {
            Some(location) if path == SearchPath::Variable && recalls => return Ok(Bytes::of(location)),
            _ => {}
        }
        let location = self.search(sight, name, path, Access::Execute)?;
        // A deferred subshell must not teach its parent.
        if path == SearchPath::Variable && self.deferred.is_empty() {
            self.commands.remember(symbol, &location, generation);
        }
        Ok(location)
    }

    pub(in crate::shell) fn forget_location(&mut self, name: &[u8]) {
        let symbol = self.variables.intern(name);
        if self.deferred.is_empty() {
            self.commands.remember(symbol, b"", 0);
        }
    }
}
