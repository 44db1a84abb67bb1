//! `builtin`, `command -v` and `command -V`. A plain `command` is handled by the command search.

use super::alias::print_alias;
use super::flags::Flags;
use super::type_::{Form, Query, tell_meanings};
use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::run::execute::Target;
use crate::shell::run::last_resort::LastResort;
use crate::shell::run::path::SearchPath;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::is_reserved_word;
use crate::sys::FileView;
use crate::text::absolute_path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Text that names the command to the shell.
    Name,
    Sentence,
}

pub fn command(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let (mut flags, mut path, mut detail) = (Flags::new(operands, "pvV"), SearchPath::Variable, Detail::Name);
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b'p' => path = SearchPath::Standard,
            b'V' => detail = Detail::Sentence,
            _ if shell.follows(Rule::CommandDescribesAsType) => detail = Detail::Name,
            _ => {}
        }
    }
    describe_all(shell, flags.operands, path, detail)
}

/// The search for a command has taken any operand that names a built-in.
pub fn builtin(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    Ok(operands.first().map_or(Status::SUCCESS, |name| shell.warn(name, "not a shell builtin")))
}

pub fn describe_all(shell: &mut Shell, names: Operands, path: SearchPath, detail: Detail) -> Flow<Status> {
    let (mut status, mut is_any_found) = (Status::SUCCESS, false);
    for name in names {
        if !describe(shell, name, path, detail)? {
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

/// Returns false if nothing has that name.
fn describe(shell: &mut Shell, name: &[u8], path: SearchPath, detail: Detail) -> Flow<bool> {
    if shell.follows(Rule::CommandDescribesAsType) {
        let form = if detail == Detail::Name { Form::Name } else { Form::AbsoluteSentence };
        return tell_meanings(shell, name, Query::new(form, path));
    }
    let symbol = shell.variables.intern(name);
    let alias = shell.commands.alias(symbol).map(Bytes::of);
    let (kind, text): (&[u8], _) = match (shell.target_of(symbol, true), alias) {
        _ if is_reserved_word(name) && !(name == b"[[" && shell.follows(Rule::DoubleBracketIsBuiltin)) => {
            (b"a shell keyword", None)
        }
        (_, Some(_)) if detail == Detail::Name => return Ok(print_alias(shell, b"alias ", name)),
        (_, alias @ Some(_)) => (b"an alias for ", alias),
        (Target::Builtin(builtin), _) if shell.is_special(builtin) => (b"a special shell builtin", None),
        (Target::Builtin(_), _) => (b"a shell builtin", None),
        (Target::Function(_), _) => (b"a function", None),
        (Target::External, _) => {
            match shell.process().map(|process| runnable(shell, process.file_view(), name, path))? {
                None if LastResort::exists_for(name) => (b"a shell builtin", None),
                None => return Ok(false),
                location => (b"", location),
            }
        }
    };
    if detail == Detail::Sentence {
        shell.out.print(name);
        shell.out.print(b" is ");
        shell.out.print(kind);
    }
    shell.out.print_line(text.as_deref().unwrap_or(if detail == Detail::Name { name } else { b"" }));
    Ok(true)
}

/// The absolute path of the program that `name` would run now.
pub(super) fn runnable(shell: &mut Shell, files: FileView, name: &[u8], path: SearchPath) -> Option<Bytes> {
    let is_runnable = |location: &Bytes| {
        files.kind(location, Links::Follow) == Ok(FileKind::Regular)
            && files.access(File::Path(location), Access::Execute).is_ok()
    };
    let mut location = shell.locate(files, name, path).ok()?;
    if !is_runnable(&location) {
        shell.forget_location(name);
        location = shell.locate(files, name, path).ok().filter(is_runnable)?;
    }
    if shell.follows(Rule::PathsStayAsFound) {
        return Some(location);
    }
    Some(absolute_path(&shell.directories.working, &location))
}
