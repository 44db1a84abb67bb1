//! Searching the folders of `PATH` for a file.

use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::pattern::Rules;
use crate::rules::Rule;
use crate::shell::state::Environment;
use crate::shell::state::options::{Opt, Options};
use crate::shell::state::variables::{Variables, known};
use crate::sys::{self, Errno, FileView};
use crate::text::{join_path, pieces};

/// Where `command -p` looks, and in `sh` every search when `PATH` is unset.
const STANDARD_PATH: &[u8] = b"/sbin:/usr/sbin:/bin:/usr/bin";
const BASH_STANDARD_PATH: &[u8] = b"/bin:/usr/bin";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SearchPath {
    Variable,
    Standard,
}

#[derive(Clone, Copy)]
pub struct PathSearch<'a> {
    variables: &'a Variables,
    options: &'a Options,
}

impl<'a> PathSearch<'a> {
    #[inline(always)]
    pub fn of(environment: &'a Environment) -> Self {
        Self { variables: &environment.variables, options: &environment.context.options }
    }

    /// Where to search, with colons between.
    #[inline]
    pub fn folders(self, path: SearchPath) -> &'a [u8] {
        let fallback = match path {
            _ if !self.options.follows(Rule::UnsetPathMeansHere) => STANDARD_PATH,
            SearchPath::Variable => b"",
            SearchPath::Standard => BASH_STANDARD_PATH,
        };
        match path {
            SearchPath::Variable => self.variables.value(known::PATH).unwrap_or(fallback),
            SearchPath::Standard => fallback,
        }
    }

    /// Expands a `~` that quotes have kept in a folder's name, as bash does outside POSIX mode.
    pub fn with_home(self, folder: &[u8]) -> Bytes {
        if let [b'~', rest @ ..] = folder
            && matches!(rest, [] | [b'/', ..])
            && !self.options[Opt::POSIX]
            && let Some(home) = self.variables.value_of(b"HOME")
        {
            return Bytes::of_both(home, rest);
        }
        Bytes::of(folder)
    }

    /// Whether `EXECIGNORE` hides the file from the search for commands.
    pub fn is_ignored_program(self, path: &[u8]) -> bool {
        let rules = Rules {
            encoding: self.variables.encoding(),
            extended: self.options[Opt::EXTGLOB],
            fold_case: true,
        };
        self.variables.value_of(b"EXECIGNORE").is_some_and(|patterns| {
            pieces(patterns, b':').any(|pattern| matches!(rules.matches(pattern, path), Ok(true)))
        })
    }

    pub fn is_program(self, files: FileView, path: &[u8]) -> bool {
        files.kind(path, Links::Follow) == Ok(FileKind::Regular)
            && files.access(File::Path(path), Access::Execute).is_ok()
            && !self.is_ignored_program(path)
    }

    /// The first regular file called `name` in the path's folders that allows `access`.
    pub fn find(self, files: FileView, name: &[u8], path: SearchPath, access: Access) -> sys::Result<Bytes> {
        let mut failure = Errno::NOT_FOUND;
        for folder in pieces(self.folders(path), b':') {
            let candidate = if self.options.follows(Rule::TildeInPath) {
                join_path(&self.with_home(folder), name)
            } else {
                join_path(folder, name)
            };
            if self.options.follows(Rule::BashVariables)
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
}
