//! `type`.

use super::alias::print_alias;
use super::command::{Detail, describe_all};
use super::flags::Flags;
use super::hash::hashed;
use super::letters;
use super::messages::joined;
use crate::cond::{FileKind, Links};
use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::shell::run::last_resort::LastResort;
use crate::shell::run::path::{PathSearch, SearchPath};
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::output::Output;
use crate::shell::words::declaration::print_function;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::{is_bash_reserved_word, is_reserved_word};
use crate::text::{absolute_path, enum_with_texts, join_path, pieces, position};

enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Meaning {
        Alias = "alias",
        Keyword = "keyword",
        Function = "function",
        Builtin = "builtin",
        File = "file",
    }
}

/// What is printed of each meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Sentence,
    /// A sentence whose path is absolute, for `command -V`.
    AbsoluteSentence,
    /// Text that names the command to the shell, for `command -v`.
    Name,
    Kind,
    Path,
}

#[derive(Clone, Copy)]
pub struct Query {
    form: Form,
    path: SearchPath,
    wants_all: bool,
    skips_functions: bool,
    only_files: bool,
}

impl Query {
    pub fn new(form: Form, path: SearchPath) -> Self {
        Self { form, path, wants_all: false, skips_functions: false, only_files: false }
    }
}

pub fn type_(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.follows(Rule::TypeTakesOptions) {
        return describe_with_options(shell, operands);
    }
    let (names, detail) = match operands {
        [b"--", names @ ..] => (names, Detail::Sentence),
        // ash takes any option, such as `-p`, to ask for the short form.
        [[b'-', _, ..], names @ ..] => (names, Detail::Name),
        names => (names, Detail::Sentence),
    };
    describe_all(shell, names, SearchPath::Variable, detail)
}

fn describe_with_options(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let (mut flags, mut query) =
        (Flags::new(operands, letters::TYPE.all), Query::new(Form::Sentence, SearchPath::Variable));
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b'a' => query.wants_all = true,
            b'f' => query.skips_functions = true,
            b't' => query.form = Form::Kind,
            b'p' => query.form = Form::Path,
            _ => {
                query.form = Form::Path;
                query.only_files = true;
            }
        }
    }
    let mut status = Status::SUCCESS;
    for name in flags.operands {
        if !tell_meanings(shell, name, query)? {
            status =
                if query.form == Form::Sentence { shell.warn(name, "not found") } else { Status::FAILURE };
        }
    }
    Ok(status)
}

/// Returns false if the name has none.
pub(super) fn tell_meanings(shell: &mut Shell, name: &[u8], query: Query) -> Flow<bool> {
    let symbol = shell.variables.intern(name);
    let has_alias = shell.commands.alias(symbol).is_some() && shell.is_on(Opt::EXPAND_ALIASES);
    let is_builtin = shell.find_builtin(name).is_some_and(|builtin| builtin.is_listed());
    let mut is_found = false;
    for (meaning, applies) in [
        (Meaning::Alias, has_alias),
        (Meaning::Keyword, is_reserved_word(name) || is_bash_reserved_word(name)),
        (Meaning::Function, shell.commands.has_function(symbol) && !query.skips_functions),
        (Meaning::Builtin, is_builtin && !shell.commands.is_disabled(symbol)),
    ] {
        if applies && !query.only_files {
            tell_own_meaning(shell, name, meaning, query.form);
            if !query.wants_all {
                return Ok(true);
            }
            is_found = true;
        }
    }
    let consults_hash = (!query.wants_all || query.only_files) && query.path == SearchPath::Variable;
    if consults_hash && let Some(location) = hashed(shell, symbol) {
        shell.count_hit(symbol);
        let is_sentence = matches!(query.form, Form::Sentence | Form::AbsoluteSentence);
        let text = if is_sentence { joined(&[b"hashed (", &location, b")"]) } else { location };
        tell_file(&mut shell.out, name, &text, query.form);
        return Ok(true);
    }
    for path in &files_named(shell, name, query)? {
        tell_file(&mut shell.out, name, path, query.form);
        is_found = true;
    }
    if !is_found && LastResort::exists_for(name) && !query.only_files {
        tell_own_meaning(shell, name, Meaning::Builtin, query.form);
        return Ok(true);
    }
    Ok(is_found)
}

fn tell_own_meaning(shell: &mut Shell, name: &[u8], meaning: Meaning, form: Form) {
    let symbol = shell.variables.intern(name);
    match (form, meaning) {
        (Form::Path, _) => {}
        (Form::Kind, _) => shell.out.print_line(meaning.text().as_bytes()),
        (Form::Name, Meaning::Alias) => _ = print_alias(shell, b"alias ", name),
        (Form::Name, _) => shell.out.print_line(name),
        (_, Meaning::Alias) => {
            let value = Bytes::of(shell.commands.alias(symbol).unwrap_or_default());
            shell.out.print_all(&[name, b" is aliased to `", &value, b"'\n"]);
        }
        (_, Meaning::Function) => {
            shell.out.print_all(&[name, b" is a function\n"]);
            print_function(shell, symbol);
        }
        _ => {
            let is_special = shell.is_on(Opt::POSIX)
                && shell.find_builtin(name).is_some_and(|builtin| shell.is_special(builtin));
            let verb: &[u8] = if is_special { b" is a special shell " } else { b" is a shell " };
            shell.out.print_all(&[name, verb, meaning.text().as_bytes(), b"\n"]);
        }
    }
}

fn tell_file(out: &mut Output, name: &[u8], path: &[u8], form: Form) {
    if matches!(form, Form::Sentence | Form::AbsoluteSentence) {
        out.print_all(&[name, b" is "]);
    }
    out.print_line(if form == Form::Kind { Meaning::File.text().as_bytes() } else { path });
}

/// Where no program is found, bash settles for a file that cannot be executed.
fn files_named(shell: &mut Shell, name: &[u8], query: Query) -> Flow<Vector<Bytes>> {
    let (files, mut found, mut fallback) = (shell.process()?.file_view(), Vector::new(), None);
    if position(name, b'/').is_some() {
        if PathSearch::of(shell).is_program(files, name) {
            found.push(Bytes::of(name));
        }
        return Ok(found);
    }
    let folders = PathSearch::of(shell).folders(query.path);
    for folder in pieces(folders, b':') {
        let mut path = join_path(&PathSearch::of(shell).with_home(folder), name);
        if query.form == Form::AbsoluteSentence || folders.is_empty() {
            path = absolute_path(&shell.directories.working, &path);
        }
        if PathSearch::of(shell).is_program(files, &path) {
            found.push(path);
            if !query.wants_all {
                break;
            }
        } else if fallback.is_none()
            && files.kind(&path, Links::Follow) == Ok(FileKind::Regular)
            && !PathSearch::of(shell).is_ignored_program(&path)
        {
            fallback = Some(path);
        }
    }
    let settles = found.is_empty() && !query.wants_all && !shell.is_on(Opt::POSIX) && !folders.is_empty();
    if settles && let Some(path) = fallback {
        found.push(path);
    }
    Ok(found)
}
