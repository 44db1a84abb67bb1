//! Command search: built-ins, functions and `PATH`.

use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::pattern::Rules;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::state::builtin::{Builtin, Rank};
use crate::shell::state::commands::Definition;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::known;
use crate::sys::{self, Errno, FileView};
use crate::text::names::Symbol;
use crate::text::{join_path, pieces, position};
use alloc::rc::Rc;

/// Where `command -p` looks, and in `sh` every search when `PATH` is unset.
const STANDARD_PATH: &[u8] = b"/sbin:/usr/sbin:/bin:/usr/bin";
const BASH_STANDARD_PATH: &[u8] = b"/bin:/usr/bin";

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
    pub fn target_of(&mut self, symbol: Symbol, allows_function: bool) -> Target {
        let builtin = self.builtin_named(symbol);
        if allows_function
            && let Some(function) = self.commands.function(symbol)
            && (self.follows(Rule::SpecialBuiltinsAreRegular)
                || !builtin.is_some_and(|builtin| self.is_special(builtin)))
        {
            return Target::Function(function.clone());
        }
        let is_in_use = |builtin: &&Builtin| {
            builtin.rank != Rank::ForAshCompat || self.follows(Rule::DoubleBracketIsBuiltin)
        };
        let Some(builtin) = builtin.filter(is_in_use) else {
            self.count_hit(symbol);
            return Target::External;
        };
        let yields = BASH && builtin.rank == Rank::Added && !self.follows(Rule::AddedBuiltinsComeFirst);
        if yields && self.is_on_path(symbol) { Target::External } else { Target::Builtin(builtin) }
    }

    /// For `hash` to show. A deferred subshell's uses are not its parent's.
    #[inline(always)]
    pub fn count_hit(&mut self, symbol: Symbol) {
        if self.follows(Rule::HashTakesOptions)
            && let Some(process) = self.process_of_no_subshell()
        {
            self.commands.change(process).count_hit(symbol);
        }
    }

    /// Where to search, with colons between.
    #[inline(always)]
    pub fn folders(&self, path: SearchPath) -> &[u8] {
        let fallback = match path {
            _ if !self.follows(Rule::UnsetPathMeansHere) => STANDARD_PATH,
            SearchPath::Variable => b"",
            SearchPath::Standard => BASH_STANDARD_PATH,
        };
        self.variables.value(known::PATH).filter(|_| path == SearchPath::Variable).unwrap_or(fallback)
    }

    /// Expands a `~` that quotes have kept in a folder's name, as bash does outside POSIX mode.
    pub fn with_home(&self, folder: &[u8]) -> Bytes {
        if let [b'~', rest @ ..] = folder
            && matches!(rest, [] | [b'/', ..])
            && let Some(home) = self.variables.value_of(b"HOME").filter(|_| !self.is_on(Opt::POSIX))
        {
            let mut expanded = Bytes::of(home);
            expanded.append(rest);
            return expanded;
        }
        Bytes::of(folder)
    }

    /// Whether `EXECIGNORE` hides the file from the search for commands.
    pub fn is_ignored_program(&self, path: &[u8]) -> bool {
        let rules = Rules { fold_case: true, ..self.pattern_rules() };
        self.variables.value_of(b"EXECIGNORE").is_some_and(|patterns| {
            pieces(patterns, b':').any(|pattern| matches!(rules.matches(pattern, path), Ok(true)))
        })
    }

    pub fn is_program(&self, files: FileView, path: &[u8]) -> bool {
        files.kind(path, Links::Follow) == Ok(FileKind::Regular)
            && files.access(File::Path(path), Access::Execute).is_ok()
            && !self.is_ignored_program(path)
    }

    fn is_on_path(&mut self, symbol: Symbol) -> bool {
        let Ok(process) = self.process() else { return false };
        self.search(
            process.file_view(),
            self.variables.names().text(symbol),
            SearchPath::Variable,
            Access::Execute,
        )
        .is_ok()
    }

    /// The first regular file called `name` in the path's folders that allows `access`.
    pub fn search(
        &self,
        files: FileView,
        name: &[u8],
        path: SearchPath,
        access: Access,
    ) -> sys::Result<Bytes> {
        let mut failure = Errno::NOT_FOUND;
        for folder in pieces(self.folders(path), b':') {
            let candidate = if self.follows(Rule::TildeInPath) {
                join_path(&self.with_home(folder), name)
            } else {
                join_path(folder, name)
            };
            if self.follows(Rule::BashVariables)
                && matches!(access, Access::Execute)
                && self.is_ignored_program(&candidate)
            {
                continue;
            }
            if files.kind(&candidate, Links::Follow) == Ok(FileKind::Regular) {
                match files.access(File::Path(&candidate), access) {
                    Ok(()) => return Ok(candidate),
                    Err(error) => failure = error,
                }
            }
        }
        Err(failure)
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
        let location = self.search(files, name, path, Access::Execute)?;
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
