//! `pushd`, `popd` and `dirs`. Entry 0 of the stack is the working directory.

use super::cd;
use crate::memory::vector::Bytes;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::number::parse_natural;
use crate::text::{position, take_double_dash};

const EMPTY: &str = "directory stack empty";

pub fn dirs(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let (mut only, mut given) = (None, Bytes::new());
    take_double_dash(&mut operands);
    for &operand in operands {
        match operand {
            [b'-', letter @ (b'c' | b'l' | b'p' | b'v')] => given.push(*letter),
            b"--" => break,
            [b'+' | b'-', ..] => only = Some(entry_named(shell, operand)?),
            _ => return Err(shell.fail_usage(operand, "invalid option")),
        }
    }
    let has = |letter| position(&given, letter).is_some();
    if has(b'c') {
        let process = shell.process()?;
        shell.directories.change(process).saved.clear();
        return Ok(Status::SUCCESS);
    }
    let mut index = only.unwrap_or(0);
    while only.is_none_or(|only| only == index)
        && let Some(path) = shell.directories.stacked(index)
    {
        if has(b'v') {
            shell.out.print_aligned(index as i64, 2);
            shell.out.print(b"  ");
        }
        let home = shell.variables.value_of(b"HOME").filter(|home| home.len() > 1 && !has(b'l'));
        match home.and_then(|home| path.strip_prefix(home)) {
            Some(rest @ ([] | [b'/', ..])) => {
                shell.out.push(b'~');
                shell.out.print(rest);
            }
            _ => shell.out.print(&path),
        }
        shell.out.push(if has(b'p') || has(b'v') { b'\n' } else { b' ' });
        index += 1;
    }
    shell.out.pop();
    shell.out.end_line();
    Ok(Status::SUCCESS)
}

/// The arguments of `pushd` and `popd`.
struct StackArguments<'a> {
    /// `-n`: the working directory stays as it is.
    stays: bool,
    entry: Option<usize>,
    paths: Operands<'a>,
}

impl<'a> StackArguments<'a> {
    fn parse(shell: &mut Shell, mut paths: Operands<'a>) -> Flow<Self> {
        let (mut stays, mut entry) = (false, None);
        while let [word @ [b'+' | b'-', _, ..], rest @ ..] = paths {
            paths = rest;
            match *word {
                b"--" => break,
                b"-n" => stays = true,
                _ => entry = Some(entry_named(shell, word)?),
            }
        }
        Ok(Self { stays, entry, paths })
    }
}

pub fn pushd(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let StackArguments { stays, entry, paths } = StackArguments::parse(shell, operands)?;
    let here = shell.directories.working.clone();
    match (paths, entry) {
        (_, Some(entry)) => {
            if !stays {
                enter_entry(shell, process, entry, EMPTY)?;
            }
            let (saved, mut top) = (&mut shell.directories.change(process).saved, here);
            for _ in 0..entry {
                saved.insert(0, top);
                top = saved.pop().unwrap_or_default();
            }
        }
        ([], None) if stays => {}
        ([], None) => {
            enter_entry(shell, process, 1, "no other directory")?;
            let saved = &mut shell.directories.change(process).saved;
            saved.pop();
            saved.push(here);
        }
        ([path, ..], None) if stays => shell.directories.change(process).saved.push(Bytes::of(path)),
        ([path], None) => {
            cd::cd(shell, &[b"--", path], process)?;
            shell.directories.change(process).saved.push(here);
        }
        _ => return Err(shell.fail_with("too many arguments")),
    }
    if stays && paths.is_empty() { Ok(Status::SUCCESS) } else { dirs(shell, &[]) }
}

pub fn popd(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let StackArguments { stays, entry, paths } = StackArguments::parse(shell, operands)?;
    if let Some(operand) = paths.first() {
        return Err(shell.fail_usage(operand, "invalid argument"));
    }
    let entry = entry.unwrap_or(0);
    if entry == 0 && !stays || shell.directories.stacked(1).is_none() {
        enter_entry(shell, process, 1, EMPTY)?;
    }
    let saved = &mut shell.directories.change(process).saved;
    saved.remove(saved.len() - entry.max(1));
    dirs(shell, &[])
}

fn enter_entry(shell: &mut Shell, process: OwnProcess, entry: usize, if_missing: &str) -> Flow {
    let path = shell.directories.stacked(entry).ok_or_else(|| shell.fail_with(if_missing))?;
    cd::cd(shell, &[b"--", &path], process).map(drop)
}

/// `+N` counts from the top, and `-N` from the bottom.
fn entry_named(shell: &mut Shell, operand: &[u8]) -> Flow<usize> {
    let number = operand.get(1..).and_then(parse_natural);
    let number = number.ok_or_else(|| shell.fail_usage(operand, "invalid number"))? as usize;
    let saved = shell.directories.saved.len();
    match saved.checked_sub(number) {
        Some(from_bottom) => Ok(if operand.starts_with(b"+") { number } else { from_bottom }),
        None if saved == 0 => Err(shell.fail_with(EMPTY)),
        None => Err(shell.fail(operand, "directory stack index out of range")),
    }
}
