//! The file primaries.

use super::dialect::Quirk;
use super::operator::{Binary, FileTest};
use super::report::{Reason, Verdict};
use super::{Access, Evaluator, File, FileError, FileKind, Links, Metadata};
use crate::text::number::parse_natural;
use crate::text::pieces;
use core::cmp::Ordering;

impl<'a> File<'a> {
    fn named(path: &'a [u8]) -> Self {
        let descriptor = match path.split_first_chunk() {
            Some((b"/dev/fd/", number)) => parse_natural(number),
            Some((b"/dev/std", b"in")) => Some(0),
            Some((b"/dev/std", b"out")) => Some(1),
            Some((b"/dev/std", b"err")) => Some(2),
            _ => None,
        };
        descriptor.map_or(Self::Path(path), Self::Descriptor)
    }
}

impl<const DIALECTS: bool, const EXPLAINS: bool> Evaluator<'_, DIALECTS, EXPLAINS> {
    /// Only the path can be a link, so `Links::Keep` never looks at a descriptor.
    fn examine(&mut self, path: &[u8], links: Links) -> Result<Metadata, FileError> {
        self.host.metadata(if links == Links::Keep { File::Path(path) } else { File::named(path) }, links)
    }

    pub(super) fn file(&mut self, test: FileTest, path: &[u8]) -> Verdict {
        let mut permitted = Ok(());
        if let FileTest::Permits(access) = test {
            permitted = self.host.access(File::named(path), access);
            if !self.explains() && permitted != Err(FileError::ReadOnly) {
                return Verdict(permitted.is_ok(), Reason::Mode);
            }
        }
        let links =
            if matches!(test, FileTest::Is(FileKind::SymbolicLink)) { Links::Keep } else { Links::Follow };
        let error = match &self.examine(path, links) {
            Ok(file) => return self.judge(test, file, permitted),
            Err(error) => *error,
        };
        // A dangling link shows in a listing, so "no such file" alone would mislead.
        let dangles =
            self.explains() && error == FileError::NotFound && self.examine(path, Links::Keep).is_ok();
        Verdict(false, if dangles { Reason::BrokenLink } else { error.into() })
    }

    /// `permitted` is the host's answer for `-r`, `-w` or `-x`.
    fn judge(&mut self, test: FileTest, file: &Metadata, permitted: Result<(), FileError>) -> Verdict {
        let (holds, reason, figure) = match test {
            FileTest::Exists => (true, file.kind.into(), 0),
            FileTest::Is(FileKind::Regular) if self.prefers_ucb() => {
                (file.kind != FileKind::Directory, file.kind.into(), 0)
            }
            FileTest::Is(wanted) => (file.kind == wanted, file.kind.into(), 0),
            FileTest::Mode(bit) => (file.mode >> bit as u8 & 1 != 0, Reason::Mode, file.mode.into()),
            FileTest::HasData => (file.size > 0, Reason::Size, file.size),
            FileTest::OwnUser => {
                (file.owner.user == self.host.identity().user, Reason::User, file.owner.user.into())
            }
            FileTest::OwnGroup => {
                (file.owner.group == self.host.identity().group, Reason::Group, file.owner.group.into())
            }
            FileTest::Unread => {
                let order = file.modified.cmp(&file.accessed);
                let holds = order.is_gt() || order.is_eq() && self.has(Quirk::UnreadWhenEqual);
                (holds, if holds { Reason::Unread } else { Reason::Read }, 0)
            }
            FileTest::Permits(access) => self.permission(file, access, permitted),
        };
        self.figure = figure;
        Verdict(holds, reason)
    }

    fn permission(
        &mut self,
        file: &Metadata,
        access: Access,
        permitted: Result<(), FileError>,
    ) -> (bool, Reason, u64) {
        let (holds, reason) = match permitted {
            Ok(()) => (true, Reason::Mode),
            Err(_) if !self.host.mode_permits(file, access) => (false, Reason::Mode),
            Err(FileError::ReadOnly) if self.has(Quirk::WritableWhenReadOnly) => (true, Reason::Mode),
            // The mode is not to blame, so the mount or a security policy is.
            Err(error) => (false, error.into()),
        };
        (holds, reason, file.mode.into())
    }

    fn prefers_ucb(&mut self) -> bool {
        if !self.has(Quirk::UcbFiles) {
            return false;
        }
        let (ucb, bin): (&[u8], &[u8]) = (b"/usr/ucb", b"/usr/bin");
        for folder in pieces(self.host.variable(b"PATH").unwrap_or_default(), b':') {
            if folder == ucb || folder == bin {
                return folder == ucb;
            }
        }
        false
    }

    /// A missing file is older than any file.
    pub(super) fn two_files(&mut self, operator: Binary, left: &[u8], right: &[u8]) -> Verdict {
        let reason = match (&self.examine(left, Links::Follow), &self.examine(right, Links::Follow)) {
            (Ok(left), Ok(right)) if matches!(operator, Binary::SameFile) => {
                let same = left.device == right.device && left.inode == right.inode;
                return Verdict::either(same, Reason::Same, Reason::Different);
            }
            (Ok(left), Ok(right)) => match left.modified.cmp(&right.modified) {
                Ordering::Less => Reason::Older,
                Ordering::Equal => Reason::SameTime,
                Ordering::Greater => Reason::Newer,
            },
            (Ok(_), Err(_)) => Reason::RightMissing,
            (Err(_), Ok(_)) => Reason::LeftMissing,
            (Err(_), Err(_)) => Reason::BothMissing,
        };
        let holds = match (operator, reason) {
            (Binary::Newer, Reason::Newer) | (Binary::Older, Reason::Older) => true,
            (Binary::Newer, Reason::RightMissing) => !self.has(Quirk::AgeNeedsSecondFile),
            (Binary::Older, Reason::LeftMissing) => !self.has(Quirk::AgeNeedsFirstFile),
            _ => false,
        };
        Verdict(holds, reason)
    }
}
