//! `builtin`, `command -v` and `command -V`. A plain `command` is handled by the command search.

use super::type_::{Form, Query};
use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::run::execute::{SLEEP, SearchPath, Target};
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::is_reserved_word;
use crate::sys::FileView;
use crate::text::join_path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Text that names the command to the shell.
    Name,
    Sentence,
}

pub fn command(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let given = shell.take_flags(&mut operands, "pvV")?;
    let path = if given.has(b'p') { SearchPath::Standard } else { SearchPath::Variable };
    describe_all(shell, operands, path, if given.has(b'V') { Detail::Sentence } else { Detail::Name })
}

/// The search for a command has taken any operand that names a built-in.
pub fn builtin(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    Ok(operands.first().map_or(Status::SUCCESS, |name| shell.warn(name, "not a shell builtin")))
}

pub fn describe_all(shell: &mut Shell, names: Operands, path: SearchPath, detail: Detail) -> Flow<Status> {
    let (mut status, mut is_any_found) = (Status::SUCCESS, false);
    for name in names {
        if !shell.describe(name, path, detail)? {
            if detail == Detail::Sentence {
                shell.warn(name, "not found");
            }
            status =
                if shell.follows(Rule::AnyNameFoundSucceeds) { Status::FAILURE } else { Status::NOT_FOUND };
        } else {
            is_any_found = true;
        }
    }
    Ok(if shell.follows(Rule::AnyNameFoundSucceeds) && is_any_found { Status::SUCCESS } else { status })
}

impl Shell {
    /// Returns false if nothing has that name.
    fn describe(&mut self, name: &[u8], path: SearchPath, detail: Detail) -> Flow<bool> {
        if self.follows(Rule::CommandDescribesAsType) {
            let form = if detail == Detail::Name { Form::Name } else { Form::AbsoluteSentence };
            return self.tell_meanings(name, Query::new(form, path));
        }
        let symbol = self.variables.intern(name);
        let alias = self.commands.alias(symbol).map(Bytes::of);
        let (kind, text): (&[u8], _) = match (self.target_of(symbol, true), alias) {
            _ if is_reserved_word(name) && !(name == b"[[" && self.follows(Rule::DoubleBracketIsBuiltin)) => {
                (b"a shell keyword", None)
            }
            (_, Some(_)) if detail == Detail::Name => return Ok(self.print_alias(b"alias ", name)),
            (_, alias @ Some(_)) => (b"an alias for ", alias),
            (Target::Builtin(builtin), _) if self.is_special(builtin) => (b"a special shell builtin", None),
            (Target::Builtin(_), _) => (b"a shell builtin", None),
            (Target::Function(_), _) => (b"a function", None),
            (Target::External, _) => {
                match self.process().map(|process| self.runnable(process.file_view(), name, path))? {
                    None if name == SLEEP => (b"a shell builtin", None),
                    None => return Ok(false),
                    location => (b"", location),
                }
            }
        };
        if detail == Detail::Sentence {
            self.print(name);
            self.print(b" is ");
            self.print(kind);
        }
        self.print_line(text.as_deref().unwrap_or(if detail == Detail::Name { name } else { b"" }));
        Ok(true)
    }

    /// The absolute path of the program that `name` would run now.
    pub(super) fn runnable(&mut self, files: FileView, name: &[u8], path: SearchPath) -> Option<Bytes> {
        let is_runnable = |location: &Bytes| {
            files.kind(location, Links::Follow) == Ok(FileKind::Regular)
                && files.access(File::Path(location), Access::Execute).is_ok()
        };
        let mut location = self.locate(files, name, path).ok()?;
        if !is_runnable(&location) {
            self.forget_location(name);
            location = self.locate(files, name, path).ok().filter(is_runnable)?;
        }
        if location.starts_with(b"/") || self.follows(Rule::PathsStayAsFound) {
            return Some(location);
        }
        Some(join_path(&self.directories.working, location.strip_prefix(b"./").unwrap_or(&location)))
    }
}
