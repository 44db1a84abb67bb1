//! `brackish --install`: a link to this binary for each applet.

use brackish::cond::{FileKind, Links};
use brackish::internal::{Bytes, Vector};
use brackish::internal::{
    Errno, Fd, OwnProcess, describe, join_path, program_path, split_after_last, write_line,
};

/// What to do with a file that already has an applet's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Keep,
    Replace,
}

/// As many links as the kernel follows in one path.
const MAX_LINKS: usize = 40;

pub fn install(folder: &[u8], existing: Existing, names: &[&[u8]], adds_bash: bool) -> u8 {
    let Some(process) = OwnProcess::get() else { return 1 };
    let binary = match own_path(process) {
        Ok(path) => path,
        Err(error) => return fail(program_path(), describe(error)),
    };
    let target = match process.change_directory(folder).and_then(|()| process.working_directory()) {
        Ok(here) => relative(&binary, &here),
        Err(error) => return fail(folder, describe(error)),
    };
    let mut status = 0;
    for &name in names.iter().chain(adds_bash.then_some(&&b"bash"[..])) {
        if process.file_view().is_same(name, &binary) {
            continue;
        }
        let made = match (process.file_view().kind(name, Links::Keep), existing) {
            (Ok(FileKind::Directory), _) => Err(&b"is a directory"[..]),
            (Ok(_), Existing::Keep) => Err(&b"exists (--force replaces it)"[..]),
            _ => place_link(process, &target, name).map_err(describe),
        };
        if let Err(cause) = made {
            status = fail(&join_path(folder, name), cause);
        }
    }
    status
}

fn fail(path: &[u8], cause: &[u8]) -> u8 {
    _ = write_line(Fd::STDERR, &[b"brackish: ", path, b": ", cause]);
    1
}

/// Renames a new link into place, so that there is never a moment without an `sh`.
fn place_link(process: OwnProcess, target: &[u8], name: &[u8]) -> Result<(), Errno> {
    const SPARE: &[u8] = b".brackish-new";
    // An interrupted run may have left one.
    _ = process.remove(SPARE);
    process.make_link(target, SPARE)?;
    process.rename(SPARE, name).inspect_err(|_| _ = process.remove(SPARE))
}

/// The absolute path of this binary, free of links. It needs no `/proc`, and keeps the working directory.
fn own_path(process: OwnProcess) -> Result<Bytes, Errno> {
    let start = process.working_directory()?;
    let mut path = Bytes::of(program_path());
    for _ in 0..MAX_LINKS {
        let (folder, name) = split_after_last(&path, b'/');
        if !folder.is_empty() {
            process.change_directory(folder)?;
        }
        let Ok(target) = process.read_link(name) else {
            let absolute = join_path(&process.working_directory()?, name);
            return process.change_directory(&start).map(|()| absolute);
        };
        path = target;
    }
    Err(Errno::NOT_FOUND)
}

/// The way from `folder` to `file`. Both are absolute and free of links.
fn relative(file: &[u8], folder: &[u8]) -> Bytes {
    let folder = join_path(folder, b"");
    let mut shared = 0;
    let mut path = Vector::new();
    for (index, &byte) in folder.iter().enumerate() {
        if byte == b'/' && file.starts_with(&folder[..=index]) {
            shared = index + 1;
        } else if byte == b'/' {
            path.append(b"../");
        }
    }
    path.append(&file[shared..]);
    path
}
