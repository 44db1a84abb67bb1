//! Command search: built-ins, functions and `PATH`.

use super::function::Definition;
use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::{Bytes, Vector};
use crate::shell::Shell;
use crate::shell::builtins::{self, Builtin};
use crate::shell::variables::known;
use crate::sys::{self, Errno, Sight};
use crate::text::names::Symbol;
use crate::text::{join_path, pieces, position};
use alloc::boxed::Box;
use alloc::rc::Rc;

/// Where `command -p` looks, and every search when `PATH` is unset.
const STANDARD_PATH: &[u8] = b"/sbin:/usr/sbin:/bin:/usr/bin";

/// What a name means as the first word of a command.
pub struct CommandName {
    pub builtin: Option<&'static Builtin>,
    pub function: Option<Rc<Definition>>,
    pub alias: Option<Bytes>,
    /// Where it was found, or empty.
    location: Bytes,
    path_generation: u32,
}

impl CommandName {
    pub fn is_only_a_cache(&self) -> bool {
        self.function.is_none() && self.alias.is_none() && self.location.is_empty()
    }

    pub fn location(&self, path_generation: u32) -> Option<&[u8]> {
        (self.path_generation == path_generation && !self.location.is_empty()).then_some(&self.location)
    }
}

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
    pub(in crate::shell) fn command_name(&mut self, symbol: Symbol) -> &mut CommandName {
        self.slots[symbol.index()].command.get_or_insert_with(|| {
            let builtin = builtins::find(self.names.text(symbol));
            Box::new(CommandName {
                builtin,
                function: None,
                alias: None,
                location: Vector::new(),
                path_generation: 0,
            })
        })
    }

    pub(in crate::shell) fn target_of(&mut self, symbol: Symbol, allows_function: bool) -> Target {
        let name = self.command_name(symbol);
        match (name.builtin, &name.function) {
            (builtin, Some(function)) if allows_function && !builtin.is_some_and(Builtin::is_special) => {
                Target::Function(function.clone())
            }
            (Some(builtin), _) => Target::Builtin(builtin),
            (None, _) => Target::External,
        }
    }

    /// The first regular file called `name` in the path's folders that allows `access`.
    pub(in crate::shell) fn search(
        &self,
        sight: Sight,
        name: &[u8],
        path: SearchPath,
        access: Access,
    ) -> sys::Result<Bytes> {
        let folders =
            self.value(known::PATH).filter(|_| path == SearchPath::Variable).unwrap_or(STANDARD_PATH);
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
        let (symbol, generation, recalls) = (self.intern(name), self.path_generation, self.takes_shortcuts());
        match self.command_name(symbol).location(generation) {
            Some(location) if path == SearchPath::Variable && recalls => return Ok(Bytes::of(location)),
            _ => {}
        }
        let location = self.search(sight, name, path, Access::Execute)?;
        // A deferred subshell must not teach its parent.
        if path == SearchPath::Variable && self.deferred.is_empty() {
            let entry = self.command_name(symbol);
            (entry.location, entry.path_generation) = (Bytes::of(&location), generation);
        }
        Ok(location)
    }

    pub(in crate::shell) fn forget_location(&mut self, name: &[u8]) {
        let symbol = self.intern(name);
        if self.deferred.is_empty() {
            self.command_name(symbol).location.clear();
        }
    }
}
