//! The file primaries.

use super::dialect::Quirk;
use super::operator::{Binary, FileTest};
use super::report::{Reason, Verdict};
use super::{Access, Engine, File, FileError, FileKind, Links, Metadata};
use crate::number::parse_natural;
use crate::text::{index_in, pieces};

impl<'a> File<'a> {
    fn named(path: &'a [u8]) -> Self {
        let descriptor = match path.strip_prefix(b"/dev/") {
            Some([b'f', b'd', b'/', number @ ..]) => parse_natural(number),
            Some(name) => index_in("stdin stdout stderr", name).map(|index| index as i32),
            None => None,
        };
        descriptor.map_or(Self::Path(path), Self::Descriptor)
    }
}

impl Engine<'_> {
    fn examine(&mut self, path: &[u8]) -> Result<Metadata, FileError> {
        self.host.metadata(File::named(path), Links::Follow)
    }

    pub(super) fn file(&mut self, test: FileTest, path: &[u8]) -> Verdict {
        let found = match test {
            FileTest::Permits(access) => return self.permission(access, path),
            FileTest::Is(FileKind::SymbolicLink) => self.host.metadata(File::Path(path), Links::Keep),
            _ => self.examine(path),
        };
        let file = match &found {
            Ok(file) => file,
            Err(error) => return self.unreachable(*error, path),
        };
        let kind = Reason::Text(file.kind.name());
        let mode_has = |bit: u32| Verdict(file.mode & bit != 0, Reason::Mode(file.mode));
        match test {
            FileTest::Exists | FileTest::Permits(_) => Verdict(true, kind),
            FileTest::Is(FileKind::Regular) if self.prefers_ucb() => {
                Verdict(file.kind != FileKind::Directory, kind)
            }
            FileTest::Is(wanted) => Verdict(file.kind == wanted, kind),
            FileTest::SetUserId => mode_has(0o4000),
            FileTest::SetGroupId => mode_has(0o2000),
            FileTest::Sticky => mode_has(0o1000),
            FileTest::HasData => Verdict(file.size > 0, Reason::Size(file.size)),
            FileTest::OwnUser => {
                Verdict(file.owner.user == self.host.identity().user, Reason::User(file.owner.user))
            }
            FileTest::OwnGroup => {
                Verdict(file.owner.group == self.host.identity().group, Reason::Group(file.owner.group))
            }
            FileTest::Unread => {
                let order = file.modified.cmp(&file.accessed);
                let holds = order.is_gt() || order.is_eq() && self.dialect.has(Quirk::UnreadWhenEqual);
                Verdict::either(holds, "not read since written", "read since written")
            }
        }
    }

    /// A dangling link shows in a listing, so "no such file" alone would mislead.
    fn unreachable(&mut self, error: FileError, path: &[u8]) -> Verdict {
        let dangles = self.explains
            && error == FileError::NotFound
            && self.host.metadata(File::Path(path), Links::Keep).is_ok();
        Verdict(false, Reason::Text(if dangles { "broken symbolic link" } else { error.text() }))
    }

    fn permission(&mut self, access: Access, path: &[u8]) -> Verdict {
        let result = self.host.access(File::named(path), access);
        let by_mode = result == Err(FileError::ReadOnly) && self.dialect.has(Quirk::WritableWhenReadOnly);
        if !by_mode && !self.explains {
            return Verdict(result.is_ok(), Reason::Text(""));
        }
        match (result, self.examine(path)) {
            (Err(error), Err(_)) => self.unreachable(error, path),
            (Ok(()), Err(error)) => Verdict(true, Reason::Text(error.text())),
            (Ok(()), Ok(file)) => Verdict(true, Reason::Mode(file.mode)),
            (Err(error), Ok(file)) => {
                let granted = file.permits(self.host.identity(), access);
                // When the mode is not to blame, the mount or a security policy is.
                let reason =
                    if granted && !by_mode { Reason::Text(error.text()) } else { Reason::Mode(file.mode) };
                Verdict(granted && by_mode, reason)
            }
        }
    }

    fn prefers_ucb(&mut self) -> bool {
        self.dialect.has(Quirk::UcbFiles) && {
            let path = self.host.variable(b"PATH").unwrap_or_default();
            pieces(path, b':').find_map(|folder| index_in("/usr/ucb /usr/bin", folder)) == Some(0)
        }
    }

    pub(super) fn two_files(&mut self, operator: Binary, left: &[u8], right: &[u8]) -> Verdict {
        // A missing file is older than any file.
        let (winner, reason) = match (&self.examine(left), &self.examine(right)) {
            (Ok(left), Ok(right)) if operator == Binary::SameFile => {
                let same = left.device == right.device && left.inode == right.inode;
                return Verdict::either(same, "same", "different");
            }
            (Ok(left), Ok(right)) => match left.modified.cmp(&right.modified) {
                core::cmp::Ordering::Less => (Some(Binary::Older), "left is older"),
                core::cmp::Ordering::Equal => (None, "same time"),
                core::cmp::Ordering::Greater => (Some(Binary::Newer), "left is newer"),
            },
            (Ok(_), Err(_)) => (Some(Binary::Newer), "right is missing"),
            (Err(_), Ok(_)) => (Some(Binary::Older), "left is missing"),
            (Err(_), Err(_)) => (None, "both are missing"),
        };
        Verdict(winner == Some(operator), Reason::Text(reason))
    }
}
