//! `hash`.

use super::command::runnable;
use super::flags::Flags;
use super::letters;
use crate::cond::{Access, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::process::wording::Fault;
use crate::shell::run::execute::Target;
use crate::shell::run::last_resort::LastResort;
use crate::shell::run::path::{PathSearch, SearchPath};
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::{Errno, OwnProcess};
use crate::text::names::Symbol;
use crate::text::{position, sort};

pub fn hash(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    if shell.follows(Rule::HashTakesOptions) {
        return hash_with_options(shell, operands, process);
    }
    let forgets = shell.take_flags(&mut operands, letters::HASH.basic)?.has(b'r');
    if forgets {
        shell.variables.outdate_locations();
    }
    if operands.is_empty() {
        for name in &shell.variables.sorted_names(&|_, _| true) {
            let (symbol, parts) = (shell.variables.intern(name), shell.parts());
            if let Some(location) = parts.commands.location(symbol, parts.variables.path_generation()) {
                parts.out.print_line(location);
            }
        }
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        let symbol = shell.variables.intern(name);
        shell.forget_location(name);
        if matches!(shell.target_of(symbol, true), Target::External)
            && runnable(shell, process.file_view(), name, SearchPath::Variable).is_none()
            && !LastResort::exists_for(name)
        {
            status = shell.warn(name, "not found");
        }
    }
    Ok(status)
}

fn hash_with_options(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    if !shell.is_on(Opt::HASHALL) {
        return Err(shell.fail_with("hashing disabled"));
    }
    let (mut flags, mut location) = (Flags::new(operands, letters::HASH.all), None);
    let (mut deletes, mut as_commands, mut resets, mut tells) = (false, false, false, false);
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b'd' => deletes = true,
            b'l' => as_commands = true,
            b'p' => location = Some(flags.argument),
            b'r' => resets = true,
            _ => tells = true,
        }
    }
    let (names, mut status) = (flags.operands, Status::SUCCESS);
    if names.is_empty() && (deletes || tells) {
        return Err(shell.fail(if deletes { b"-d" } else { b"-t" }, shell.worded(Fault::NeedsArgument)));
    }
    if resets {
        shell.variables.outdate_locations();
    } else if names.is_empty() {
        list(shell, as_commands);
    }
    for &name in names {
        let (symbol, generation) = (shell.variables.intern(name), shell.variables.path_generation());
        match (hashed(shell, symbol), location) {
            (Some(known), _) if tells => {
                shell.count_hit(symbol);
                if as_commands {
                    print_command(shell, name, &known);
                    continue;
                }
                if names.len() > 1 {
                    shell.out.print_all(&[name, b"\t"]);
                }
                shell.out.print_line(&known);
            }
            (None, _) if tells => status = shell.warn(name, "not found"),
            _ if position(name, b'/').is_some() => {}
            (_, Some(path)) if process.file_view().kind(path, Links::Follow) == Ok(FileKind::Directory) => {
                status = shell.warn_errno(path, Errno::IS_A_DIRECTORY)
            }
            (_, Some(path)) => shell.commands.change(process).remember(symbol, path, generation),
            (Some(_), None) if deletes => shell.forget_location(name),
            (None, None) if deletes => status = shell.warn(name, "not found"),
            _ if !matches!(shell.target_of(symbol, true), Target::External) => {}
            _ => {
                let found = PathSearch::of(shell).find(
                    process.file_view(),
                    name,
                    SearchPath::Variable,
                    Access::Execute,
                );
                shell.commands.change(process).remember(
                    symbol,
                    found.as_deref().unwrap_or_default(),
                    generation,
                );
                if found.is_err() && !LastResort::exists_for(name) {
                    status = shell.warn(name, "not found");
                }
            }
        }
    }
    Ok(status)
}

fn list(shell: &mut Shell, as_commands: bool) {
    const BUCKETS: u32 = 256;
    let mut names = shell.variables.sorted_names(&|symbol, _| hashed(shell, symbol).is_some());
    sort_by_bucket(&mut names, BUCKETS);
    match names.is_empty() {
        _ if as_commands => {}
        true if shell.is_on(Opt::POSIX) => {}
        true => shell.out.print(b"hash: hash table empty\n"),
        false => shell.out.print(b"hits\tcommand\n"),
    }
    for name in &names {
        let symbol = shell.variables.intern(name);
        let location = hashed(shell, symbol).unwrap_or_default();
        if as_commands {
            print_command(shell, name, &location);
        } else {
            let hits = shell.commands.hits(symbol);
            shell.out.print_aligned(hits.into(), 4);
            shell.out.print_all(&[b"\t", &location, b"\n"]);
        }
    }
}

fn print_command(shell: &mut Shell, name: &[u8], location: &[u8]) {
    shell.out.print_all(&[b"builtin hash -p ", location, b" ", name, b"\n"]);
}

/// Puts names in the order in which bash lists a hash table of that size. The hash is FNV-1.
pub fn sort_by_bucket(names: &mut [Bytes], buckets: u32) {
    const BASIS: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;
    for name in names.iter_mut() {
        let hash = name.iter().fold(BASIS, |hash, &byte| hash.wrapping_mul(PRIME) ^ u32::from(byte));
        *name = super::messages::joined(&[&(hash % buckets).to_be_bytes(), name]);
    }
    sort(names);
    names.iter_mut().for_each(|name| name.remove_range(0, size_of::<u32>()));
}

pub(super) fn hashed(shell: &Shell, symbol: Symbol) -> Option<Bytes> {
    shell.commands.location(symbol, shell.variables.path_generation()).map(Bytes::of)
}
