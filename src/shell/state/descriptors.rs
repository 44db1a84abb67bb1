//! The descriptors that the shell holds for itself, out of a script's way.

use crate::memory::vector::Vector;
use crate::profile::BASH;
use crate::sys::descriptor::{Medium, Pipe};
use crate::sys::spawn::children_made;
use crate::sys::{self, Errno, Fd, OwnProcess};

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
    /// What was known before the redirection.
    sole_reader: Option<SoleReader>,
}

/// A pipe that only this process can read, until it makes a child.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SoleReader {
    fd: Fd,
    children_made: u32,
}

/// A stack, which each command unwinds to where it found it.
#[derive(Default)]
#[repr(C)]
pub struct Descriptors {
    held: Vector<Held>,
    /// The controlling terminal, under job control.
    terminal: Option<Fd>,
    /// The reading and writing ends of the pipe through which other pipes are previewed.
    preview: [Option<Fd>; 2],
    /// The last descriptor whose type was asked for.
    probed: Option<(Fd, Medium)>,
    sole_reader: Option<SoleReader>,
}

impl Descriptors {
    /// A mark with no descriptor above it.
    pub const TOP: usize = usize::MAX;

    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.held.len()
    }

    pub fn terminal(&self) -> Option<Fd> {
        self.terminal
    }

    /// Returns the one before.
    pub fn set_terminal(&mut self, terminal: Option<Fd>) -> Option<Fd> {
        core::mem::replace(&mut self.terminal, terminal)
    }

    /// Keeps `fd` until the present command ends. Returns its place.
    pub fn hold(&mut self, fd: Option<Fd>, purpose: Purpose) -> usize {
        self.held.push(Held { fd, purpose, sole_reader: self.sole_reader });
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
    pub fn is_own(&self, fd: Fd) -> bool {
        self.terminal == Some(fd)
            || self.preview.contains(&Some(fd))
            || self.held.iter().any(|held| held.fd == Some(fd) && held.purpose != Purpose::Inherited)
    }

    /// The lowest descriptor above those in common use that a script would find closed.
    pub fn vacant(&self, process: OwnProcess) -> Fd {
        let mut fd = Fd::FIRST_PRIVATE;
        while process.is_open(fd) && !self.is_own(fd) {
            fd.0 += 1;
        }
        fd
    }

    /// Frees `target` for a script's use, moving the shell's own descriptor if one is there.
    pub fn make_room(&mut self, process: OwnProcess, target: Fd) -> sys::Result<()> {
        self.probed = None;
        if let Some(place) = self.own(target) {
            // One that is low already shows that there was no room above.
            *place = Some(copy_away(process, target, BASH && target.0 < Fd::FIRST_PRIVATE.0)?);
            process.close(target);
        }
        Ok(())
    }

    /// Notes how to restore `target`, which is about to be redirected.
    pub fn save(&mut self, process: OwnProcess, target: Fd, may_go_low: bool) -> sys::Result<()> {
        self.make_room(process, target)?;
        let copy = match copy_away(process, target, may_go_low) {
            Err(Errno::CLOSED) => None,
            copy => Some(copy?),
        };
        self.hold(copy, Purpose::Restores(target));
        self.sole_reader.take_if(|reader| reader.fd == target);
        Ok(())
    }

    pub fn restore(&mut self, process: OwnProcess, mark: usize) {
        while self.held.len() > mark {
            if let Some(&Held { purpose: Purpose::Restores(target), sole_reader, .. }) = self.held.last() {
                _ = self.make_room(process, target);
                // `exec` may have replaced another descriptor meanwhile.
                if self.sole_reader != sole_reader {
                    self.sole_reader = sole_reader.filter(|reader| reader.fd == target);
                }
            }
            match self.held.pop() {
                Some(Held { fd: Some(copy), purpose: Purpose::Restores(target), .. }) => {
                    _ = process.move_to(copy, target)
                }
                Some(Held { purpose: Purpose::Restores(fd), .. } | Held { fd: Some(fd), .. }) => {
                    process.close(fd)
                }
                _ => {}
            }
        }
    }

    /// Closes the shell's own descriptors from a mark on, which makes those redirections permanent.
    pub fn release(&mut self, process: OwnProcess, mark: usize) {
        self.probed = None;
        for held in self.held.get_mut(mark..).unwrap_or_default() {
            if held.purpose != Purpose::Inherited {
                held.purpose = Purpose::Private;
                process.close_any(held.fd.take());
            }
        }
    }

    /// Where `target` pointed before the redirections since `mark`.
    pub fn original(&self, target: Fd, mark: usize) -> Option<Fd> {
        let saved = self.held.iter().skip(mark).find(|held| held.purpose == Purpose::Restores(target));
        saved.map_or(Some(target), |held| held.fd)
    }

    /// A loop of `read` asks only once.
    pub fn medium(&mut self, process: OwnProcess, fd: Fd) -> Medium {
        match self.probed {
            Some((probed, medium)) if probed == fd => medium,
            _ => self.probed.insert((fd, process.medium(fd))).1,
        }
    }

    /// `fd` is a pipe whose reading end no other process keeps.
    pub fn note_sole_reader(&mut self, fd: Fd) {
        self.sole_reader = Some(SoleReader { fd, children_made: children_made() });
        self.probed = Some((fd, Medium::Other));
    }

    /// An empty pipe through which to look ahead in `fd`, if no other process can read that meanwhile.
    pub fn preview_pipe(&mut self, process: OwnProcess, fd: Fd) -> Option<Pipe> {
        self.sole_reader.filter(|reader| *reader == SoleReader { fd, children_made: children_made() })?;
        if let [None, _] | [_, None] = self.preview {
            self.close_preview_pipe(process);
            let pipe = process.pipe().ok()?;
            self.preview = [process.move_aside(pipe.reader).ok(), process.move_aside(pipe.writer).ok()];
        }
        Some(Pipe { reader: self.preview[0]?, writer: self.preview[1]? })
    }

    pub fn close_preview_pipe(&mut self, process: OwnProcess) {
        for end in &mut self.preview {
            process.close_any(end.take());
        }
    }

    /// In a new process, closes what is the parent shell's.
    pub fn leave_parent(&mut self, process: OwnProcess) {
        self.release(process, 0);
        self.close_preview_pipe(process);
        process.close_any(self.terminal.take());
    }
}

/// A copy above the descriptors in common use, or among them if it `may_go_low` and the limit leaves no other room.
#[inline(always)]
fn copy_away(process: OwnProcess, fd: Fd, may_go_low: bool) -> sys::Result<Fd> {
    match process.copy_aside(fd) {
        Err(error) if may_go_low && error != Errno::CLOSED => process.copy_from(fd, Fd(Fd::STDERR.0 + 1)),
        copy => copy,
    }
}
