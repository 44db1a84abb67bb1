//! The descriptors that the shell holds for itself, out of a script's way.

use super::Shell;
use crate::cond::FileKind;
use crate::sys::{self, Errno, Fd};
use crate::vector::Vector;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To be put back in the place of a redirected descriptor.
    Restores(Fd),
    /// A script or the terminal.
    Private,
    /// A process substitution's pipe, which commands must inherit.
    Inherited,
}

#[derive(Clone, Copy)]
struct Held {
    /// `None` restores a descriptor to being closed.
    fd: Option<Fd>,
    purpose: Purpose,
}

/// A stack, which each command unwinds to where it found it.
#[derive(Default)]
#[repr(C)]
pub struct Descriptors {
    held: Vector<Held>,
    /// The controlling terminal, under job control.
    pub terminal: Option<Fd>,
    /// The descriptor last found to be or not to be a regular file.
    probed: Option<(Fd, bool)>,
}

impl Descriptors {
    /// A mark with no descriptor above it.
    pub const TOP: usize = usize::MAX;

    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.held.len()
    }

    /// Keeps `fd` until the present command ends. Returns its place.
    pub fn hold(&mut self, fd: Option<Fd>, purpose: Purpose) -> usize {
        self.held.push(Held { fd, purpose });
        self.held.len() - 1
    }

    /// Where the descriptor held at `place` is now.
    pub fn at(&self, place: usize) -> Option<Fd> {
        self.held.get(place)?.fd
    }

    fn own(&mut self, fd: Fd) -> Option<&mut Option<Fd>> {
        if self.terminal == Some(fd) {
            return Some(&mut self.terminal);
        }
        self.held
            .iter_mut()
            .find(|held| held.fd == Some(fd) && held.purpose != Purpose::Inherited)
            .map(|held| &mut held.fd)
    }

    /// To a script, the shell's own descriptors are closed.
    pub fn is_own(&mut self, fd: Fd) -> bool {
        self.own(fd).is_some()
    }

    /// Frees `target` for a script's use, moving the shell's own descriptor if one is there.
    pub fn make_room(&mut self, target: Fd) -> sys::Result<()> {
        self.probed = None;
        if let Some(place) = self.own(target) {
            *place = Some(target.copy_aside()?);
            target.close();
        }
        Ok(())
    }

    /// Notes how to restore `target`, which is about to be redirected.
    pub fn save(&mut self, target: Fd) -> sys::Result<()> {
        self.make_room(target)?;
        let copy = match target.copy_aside() {
            Err(Errno::CLOSED) => None,
            copy => Some(copy?),
        };
        self.hold(copy, Purpose::Restores(target));
        Ok(())
    }

    #[inline(never)]
    pub fn restore(&mut self, mark: usize) {
        while self.held.len() > mark
            && let Some(Held { fd, purpose }) = self.held.last().copied()
        {
            if let Purpose::Restores(target) = purpose {
                _ = self.make_room(target);
            }
            match (self.held.pop().and_then(|held| held.fd).or(fd), purpose) {
                (Some(copy), Purpose::Restores(target)) => _ = copy.move_to(target),
                (None, Purpose::Restores(fd)) | (Some(fd), _) => fd.close(),
                (None, _) => {}
            }
        }
    }

    /// Closes the shell's own descriptors between two marks, which makes those redirections permanent.
    pub fn release(&mut self, places: core::ops::Range<usize>) {
        self.probed = None;
        for held in self.held.get_mut(places).unwrap_or_default() {
            if held.purpose != Purpose::Inherited {
                held.purpose = Purpose::Private;
                if let Some(fd) = held.fd.take() {
                    fd.close();
                }
            }
        }
    }

    /// Where `target` pointed before the redirections since `mark`.
    pub fn original(&self, target: Fd, mark: usize) -> Option<Fd> {
        let saved = self.held.iter().skip(mark).find(|held| held.purpose == Purpose::Restores(target));
        saved.map_or(Some(target), |held| held.fd)
    }
}

impl Shell {
    /// Whether input that is read too far can be put back by seeking.
    pub(super) fn can_read_ahead(&mut self, fd: Fd) -> bool {
        match self.descriptors.probed {
            Some((probed, is_regular)) if probed == fd => is_regular,
            _ => self.descriptors.probed.insert((fd, fd.kind() == Ok(FileKind::Regular))).1,
        }
    }
}
