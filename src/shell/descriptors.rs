//! The descriptors that the shell holds for itself, out of a script's way.

use crate::cond::FileKind;
use crate::memory::vector::Vector;
use crate::sys::descriptor::Pipe;
use crate::sys::{self, Errno, Fd};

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
    /// The reading and writing ends of the pipe through which other pipes are previewed.
    preview: [Option<Fd>; 2],
    /// The last descriptor whose type was asked for.
    probed: Option<(Fd, FileKind)>,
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
        for end in &mut self.preview {
            if *end == Some(fd) {
                return Some(end);
            }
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

    /// The type of a descriptor's file. A loop of `read` asks only once.
    pub fn kind(&mut self, fd: Fd) -> FileKind {
        match self.probed {
            Some((probed, kind)) if probed == fd => kind,
            _ => self.probed.insert((fd, fd.kind().unwrap_or(FileKind::Other))).1,
        }
    }

    /// An empty pipe of this process alone, made on first need.
    pub fn preview_pipe(&mut self) -> Option<Pipe> {
        if let [None, _] | [_, None] = self.preview {
            self.close_preview_pipe();
            let pipe = Pipe::new().ok()?;
            self.preview = [pipe.reader.move_aside().ok(), pipe.writer.move_aside().ok()];
        }
        Some(Pipe { reader: self.preview[0]?, writer: self.preview[1]? })
    }

    #[inline(never)]
    fn close_preview_pipe(&mut self) {
        for end in &mut self.preview {
            if let Some(fd) = end.take() {
                fd.close();
            }
        }
    }

    /// In a new process, closes what is the parent shell's: all but those held from `kept_from` on.
    pub fn leave_parent(&mut self, kept_from: usize) {
        self.release(0..kept_from.min(self.mark()));
        self.close_preview_pipe();
        if let Some(terminal) = self.terminal.take() {
            terminal.close();
        }
    }
}
