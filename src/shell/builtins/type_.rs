//! `type`.

use super::command::{Detail, describe_all};
use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::builtin::Operands;
use crate::shell::execute::SearchPath;
use crate::shell::options::Opt;
use crate::shell::variables::known;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::{is_bash_reserved_word, is_reserved_word};
use crate::text::{enum_with_texts, join_path, pieces, position};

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

fn describe_with_options(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let plain = shell.process()?;
    let (given, mut status) = (shell.take_flags(&mut operands, "aftpP")?, Status::SUCCESS);
    let (wants_kind, only_files) = (given.has(b't'), given.has(b'P'));
    let wants_path = only_files || given.has(b'p');
    for &name in operands {
        let (symbol, mut is_found) = (shell.variables.intern(name), false);
        let mut show = |shell: &mut Shell, meaning: Meaning, detail: &[u8]| {
            if is_found && !given.has(b'a') || only_files && meaning != Meaning::File {
                return;
            }
            is_found = true;
            if wants_kind {
                return shell.print_line(meaning.text().as_bytes());
            }
            if wants_path {
                return if meaning == Meaning::File {
                    shell.print_line(detail)
                };
            }
            shell.print(name);
            shell.print(b" is ");
            shell.print_line(detail);
            if meaning == Meaning::Function {
                shell.print_function(symbol);
            }
        };
        if let Some(value) = shell.commands.alias(symbol).filter(|_| shell.options[Opt::EXPAND_ALIASES]) {
            let mut detail = Bytes::of(b"aliased to `");
            detail.append(value);
            detail.push(b'\'');
            show(shell, Meaning::Alias, &detail);
        }
        if is_reserved_word(name) || is_bash_reserved_word(name) {
            show(shell, Meaning::Keyword, b"a shell keyword");
        }
        if shell.commands.function(symbol).is_some() && !given.has(b'f') {
            show(shell, Meaning::Function, b"a function");
        }
        if shell.builtins().find(name).is_some() {
            show(shell, Meaning::Builtin, b"a shell builtin");
        }
        let has_slash = position(name, b'/').is_some();
        let folders =
            Bytes::of(shell.variables.value(known::PATH).filter(|_| !has_slash).unwrap_or_default());
        for folder in pieces(&folders, b':') {
            let (path, sight) =
                (if has_slash { Bytes::of(name) } else { join_path(folder, name) }, plain.sight());
            if sight.kind(&path, Links::Follow) == Ok(FileKind::Regular)
                && sight.access(File::Path(&path), Access::Execute).is_ok()
            {
                show(shell, Meaning::File, &path);
            }
        }
        if !is_found {
            status = if wants_kind || wants_path { Status::FAILURE } else { shell.warn(name, "not found") };
        }
    }
    Ok(status)
}
