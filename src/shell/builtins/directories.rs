//! `pushd`, `popd` and `dirs`. Entry 0 of the stack is the working directory.

use super::cd;
use crate::memory::vector::Bytes;
use crate::shell::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::text::number::{Digits, parse_natural};
use crate::text::take_word;

pub fn dirs(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let only = shell.take_entry(&mut operands)?;
    let given = shell.take_flags(&mut operands, "clpv")?;
    if let Some(operand) = operands.first() {
        return Err(shell.fail_usage(operand, "invalid argument"));
    }
    if given.has(b'c') {
        shell.process()?;
        shell.bash_state().directories.clear();
        return Ok(Status::SUCCESS);
    }
    let mut index = only.unwrap_or(0);
    while let Some(path) = shell.stacked_directory(index).filter(|_| only.is_none_or(|only| only == index)) {
        if given.has(b'v') {
            shell.print(if index < 10 { b" " } else { b"" });
            shell.print(Digits::default().format(index as i64));
            shell.print(b"  ");
        }
        let home = shell.variables.value_of(b"HOME").filter(|home| home.len() > 1 && !given.has(b'l'));
        match home.and_then(|home| path.strip_prefix(home)) {
            Some(rest @ ([] | [b'/', ..])) => {
                shell.out.push(b'~');
                shell.print(rest);
            }
            _ => shell.print(&path),
        }
        shell.out.push(if given.has(b'p') || given.has(b'v') { b'\n' } else { b' ' });
        index += 1;
    }
    shell.out.pop();
    shell.out.push(b'\n');
    Ok(Status::SUCCESS)
}

pub fn pushd(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    let stays = take_word(&mut operands, "-n");
    let rotation = shell.take_entry(&mut operands)?;
    shell.take_flags(&mut operands, "")?;
    let here = shell.directory.clone();
    match (operands, rotation) {
        ([path], None) if stays => shell.bash_state().directories.push(Bytes::of(path)),
        ([path], None) => {
            cd::cd(shell, &[b"--", path], plain)?;
            shell.bash_state().directories.push(here);
        }
        ([], None) => {
            shell.enter_entry(plain, 1)?;
            let saved = &mut shell.bash_state().directories;
            saved.pop();
            saved.push(here);
        }
        ([], Some(entry)) => {
            shell.enter_entry(plain, entry)?;
            let (saved, mut top) = (&mut shell.bash_state().directories, here);
            for _ in 0..entry {
                saved.insert(0, top);
                top = saved.pop().unwrap_or_default();
            }
        }
        _ => return Err(shell.fail_with("too many arguments")),
    }
    dirs(shell, &[])
}

pub fn popd(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    let stays = take_word(&mut operands, "-n");
    let entry = shell.take_entry(&mut operands)?.unwrap_or(0);
    shell.take_flags(&mut operands, "")?;
    if let Some(operand) = operands.first() {
        return Err(shell.fail_usage(operand, "invalid argument"));
    }
    if entry == 0 && !stays || shell.stacked_directory(1).is_none() {
        shell.enter_entry(plain, 1)?;
    }
    let saved = &mut shell.bash_state().directories;
    saved.remove(saved.len() - entry.max(1));
    dirs(shell, &[])
}

impl Shell {
    fn enter_entry(&mut self, plain: Plain, entry: usize) -> Flow {
        let path =
            self.stacked_directory(entry).ok_or_else(|| self.fail_with("the directory stack is empty"))?;
        cd::cd(self, &[b"--", &path], plain).map(drop)
    }

    /// Takes `+N`, which counts from the top, or `-N`, which counts from the bottom.
    fn take_entry(&mut self, operands: &mut Operands) -> Flow<Option<usize>> {
        let [before @ .., operand @ [sign @ (b'+' | b'-'), digits @ ..]] = *operands else { return Ok(None) };
        let Some(number) = parse_natural(digits).map(|number| number as usize) else { return Ok(None) };
        *operands = before;
        match self.bash_state().directories.len().checked_sub(number) {
            Some(from_bottom) => Ok(Some(if *sign == b'+' { number } else { from_bottom })),
            None => Err(self.fail(operand, "beyond the directory stack")),
        }
    }
}
