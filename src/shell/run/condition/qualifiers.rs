//! zsh's glob qualifiers.

use crate::cond::*;
use crate::memory::vector::{Bytes, Vector};
use crate::shell::state::options::Opt;
use crate::shell::words::expand::Hidden;
use crate::shell::{Flow, Shell, Status};
use crate::text::position;

impl Shell {
    /// zsh's `pattern(#q…)`: the matching paths, joined with blanks.
    #[cold]
    pub(super) fn qualified_glob(&mut self, pattern: &[u8], qualifiers: &[u8]) -> Flow<Bytes> {
        if let Some(unknown) =
            qualifiers.iter().find(|&&qualifier| position(b"ND./@*p=%", qualifier).is_none())
        {
            return Err(self.fail(&[*unknown], "unknown glob qualifier (use N D . / @ * p = %)"));
        }
        let hidden = if position(qualifiers, b'D').is_some() { Hidden::Shown } else { Hidden::ByOption };
        let mut joined = Vector::new();
        for path in &self.pathnames(pattern, hidden)? {
            let Ok(file) = self.file_view_of(path)?.metadata(File::Path(path), Links::Keep) else { continue };
            if qualifiers.iter().all(|&qualifier| qualifies(&file, qualifier)) {
                joined.append(path);
                joined.push(b' ');
            }
        }
        if joined.pop().is_none() && position(qualifiers, b'N').is_none() && !self.is_on(Opt::NULLGLOB) {
            self.warn(pattern, "no match");
            return Err(self.abandon(Status::FAILURE));
        }
        Ok(joined)
    }
}

fn qualifies(file: &Metadata, qualifier: u8) -> bool {
    match qualifier {
        b'.' => file.kind == FileKind::Regular,
        b'/' => file.kind == FileKind::Directory,
        b'@' => file.kind == FileKind::SymbolicLink,
        b'*' => file.kind == FileKind::Regular && file.mode & 0o111 != 0,
        b'p' => file.kind == FileKind::Fifo,
        b'=' => file.kind == FileKind::Socket,
        b'%' => matches!(file.kind, FileKind::BlockDevice | FileKind::CharacterDevice),
        _ => true,
    }
}
