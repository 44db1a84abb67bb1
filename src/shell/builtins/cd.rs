//! `cd` and `pwd`.

use super::flags::Flags;
use crate::cond::{FileKind, Links};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Variables, known};
use crate::shell::{Flow, Shell, Status};
use crate::sys::{self, Errno, FileView, OwnProcess};
use crate::text::{is_absolute, join_path, pieces, split_after_last, take_word, up_to};

fn is_directory(files: FileView, path: &[u8]) -> sys::Result<()> {
    if files.kind(path, Links::Follow)? == FileKind::Directory { Ok(()) } else { Err(Errno::NOT_A_DIRECTORY) }
}

fn is_dots(name: &[u8]) -> bool {
    matches!(name, b"." | b"..")
}

/// Whether `path` is absolute, has no `.` or `..`, and leads to the working directory.
fn is_working_directory(files: FileView, path: &[u8]) -> bool {
    is_absolute(path) && !pieces(path, b'/').any(is_dots) && files.is_same(path, b".")
}

/// Empty if it is unknown.
fn physical(process: OwnProcess) -> Bytes {
    process.working_directory().unwrap_or_default()
}

/// `path` as seen from `base`, with `.` and `..` resolved by name. With a `sight`, only a directory can be left.
fn logical(files: Option<FileView>, base: &[u8], path: &[u8]) -> sys::Result<Bytes> {
    let mut result = Bytes::of(if is_absolute(path) || base == b"/" { b"" } else { base });
    for name in pieces(path, b'/') {
        match name {
            b"" | b"." => {}
            b".." => {
                // The way out of a directory that has been removed must stay open.
                if !result.is_empty()
                    && *result != *base
                    && let Some(files) = files
                {
                    is_directory(files, &result)?;
                }
                let parent = split_after_last(&result, b'/').0.len();
                result.truncate(parent.saturating_sub(1));
            }
            _ => {
                result.push(b'/');
                result.append(name);
            }
        }
    }
    if result.is_empty() {
        result.push(b'/');
    }
    Ok(result)
}

/// As `logical`, but exactly two slashes at the start are kept.
fn logical_as_bash(files: Option<FileView>, base: &[u8], path: &[u8]) -> sys::Result<Bytes> {
    let has_two = |path: &[u8]| path.starts_with(b"//") && !path.starts_with(b"///");
    let mut result = logical(files, &base[usize::from(has_two(base))..], path)?;
    if has_two(if is_absolute(path) { path } else { base }) {
        result.insert(0, b'/');
    }
    Ok(result)
}

pub fn cd(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut flags, mut is_physical, mut must_know) =
        (Flags::new(operands, "LPe"), shell.is_on(Opt::PHYSICAL), false);
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b'e' => must_know = true,
            _ => is_physical = letter == b'P',
        }
    }
    if shell.follows(Rule::CdChecksOperands) && flags.operands.len() > 1 {
        return Err(shell.fail_with("too many arguments"));
    }
    let goes_back = take_word(&mut flags.operands, "-");
    let trusts = shell.follows(Rule::CdTakesNamesOnTrust);
    let operand = match flags.operands.first() {
        Some([]) if trusts && !goes_back => Bytes::of(b"."),
        Some(operand) if !goes_back => Bytes::of(operand),
        _ => directory_in(shell, if goes_back { b"OLDPWD" } else { b"HOME" })?,
    };
    let (mut path, is_from_cdpath) = search_cdpath(&shell.variables, process.file_view(), &operand);
    let mut is_from_variable = false;
    if shell.is_on(Opt::CDABLE_VARS)
        && is_directory(process.file_view(), &path).is_err()
        && let Some(value) = shell.variables.value_of(&operand)
    {
        path = Bytes::of(value);
        is_from_variable = true;
    }
    let resolve = if shell.follows(Rule::CdKeepsTwoSlashes) { logical_as_bash } else { logical };
    let mut changed =
        match resolve((!trusts).then_some(process.file_view()), &shell.directories.working, &path) {
            _ if path.is_empty() && !shell.follows(Rule::CdChecksOperands) => Err(Errno::NOT_FOUND),
            _ if is_physical || shell.directories.working.is_empty() && !is_absolute(&path) => {
                process.change_directory(&path).map(|()| physical(process))
            }
            logical => logical.and_then(|logical| enter(shell, process, &logical).map(|()| logical)),
        };
    if shell.follows(Rule::CdFallsBackToKernel) && changed.is_err() && process.change_directory(&path).is_ok()
    {
        changed = Ok(physical(process));
    }
    let directory = changed.map_err(|error| shell.fail_errno(&operand, error))?;
    if is_from_variable {
        shell.out.print_line(&path);
    } else if is_from_cdpath || goes_back {
        shell.out.print_line(&directory);
    }
    let previous = Bytes::of(shell.variables.value_of(b"PWD").unwrap_or(&shell.directories.working));
    let is_unknown = directory.is_empty();
    // bash leaves it to the script whether the two are exported.
    let keeps_attributes = shell.follows(Rule::BashVariables);
    if keeps_attributes {
        shell.directories.change(process).working = directory.clone();
        shell.set_named(b"PWD", &directory)?;
    } else {
        set_directory(shell, process, directory)?;
    }
    if pieces(shell.variables.value(known::PATH).unwrap_or(b"/"), b':').any(|folder| !is_absolute(folder)) {
        shell.variables.outdate_locations();
    }
    if keeps_attributes {
        shell.set_named(b"OLDPWD", &previous)?
    } else {
        shell.export(b"OLDPWD", &previous)?
    }
    Ok(Status::of(!(must_know && is_unknown)))
}

pub fn pwd(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let (last, trusts_name) =
        (shell.take_flags(&mut operands, "LP")?.last(), shell.follows(Rule::PwdTrustsName));
    let is_physical = last == Some(b'P') || trusts_name && last.is_none() && shell.is_on(Opt::PHYSICAL);
    let logical = Bytes::of(&shell.directories.working);
    let is_trusted = trusts_name && !logical.is_empty() && !shell.is_on(Opt::POSIX);
    if !is_physical && (is_trusted || is_working_directory(shell.file_view_of(&logical)?, &logical)) {
        shell.out.print_line(&logical);
        return Ok(Status::SUCCESS);
    }
    let path = match shell.process()?.working_directory() {
        Ok(physical) => physical,
        Err(_) if !is_physical && !logical.is_empty() => logical,
        Err(error) => return Ok(shell.warn_errno(b".", error)),
    };
    shell.out.print_line(&path);
    Ok(Status::SUCCESS)
}

/// Sets `PWD` as the shell starts.
pub fn find_directory(shell: &mut Shell, process: OwnProcess) {
    let directory = match shell.variables.value_of(b"PWD") {
        Some(inherited) if is_working_directory(process.file_view(), inherited) => Bytes::of(inherited),
        _ => physical(process),
    };
    _ = set_directory(shell, process, directory);
}

fn set_directory(shell: &mut Shell, process: OwnProcess, directory: Bytes) -> Flow {
    shell.directories.change(process).working = Bytes::of(&directory);
    shell.export(b"PWD", &directory)
}

/// The directory that a variable must name.
fn directory_in(shell: &mut Shell, name: &[u8]) -> Flow<Bytes> {
    match shell.variables.value_of(name) {
        Some([]) => Ok(Bytes::of(b".")),
        Some(value) => Ok(Bytes::of(value)),
        None if shell.follows(Rule::BashWording) => {
            shell.say_all(&[name, b" not set"]);
            Err(shell.abandon(Status::FAILURE))
        }
        None => Err(shell.fail(name, shell.worded(crate::arith::Error::Unset))),
    }
}

/// A path beyond `PATH_MAX` can still be reached from the working directory.
fn enter(shell: &Shell, process: OwnProcess, logical: &[u8]) -> sys::Result<()> {
    match (process.change_directory(logical), logical.strip_prefix(&shell.directories.working[..])) {
        (Err(error), Some([b'/', relative @ ..])) if error != Errno::NOT_FOUND => {
            process.change_directory(relative)
        }
        (result, _) => result,
    }
}

/// The path to use, and whether a folder named in `CDPATH` supplied it.
fn search_cdpath(variables: &Variables, files: FileView, operand: &[u8]) -> (Bytes, bool) {
    let first = up_to(operand, b'/');
    if !first.is_empty()
        && !is_dots(first)
        && let Some(folders) = variables.value_of(b"CDPATH")
    {
        for folder in pieces(folders, b':') {
            let path = join_path(folder, operand);
            if is_directory(files, &path).is_ok() {
                return (path, !folder.is_empty());
            }
        }
    }
    (Bytes::of(operand), false)
}
