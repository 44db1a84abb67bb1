//! Calls without a proof, for the line editor and the applets, which never run in a subshell.

use super::{Fd, Plain, Result, plain};
use crate::cond::{Access, File, FileKind, Identity, Links, Metadata};
use crate::memory::vector::Bytes;

fn own() -> Plain {
    Plain::get().unwrap_or_else(plain::stop_pretending)
}

pub fn metadata(file: File, links: Links) -> Result<Metadata> {
    own().sight().metadata(file, links)
}

pub fn kind(path: &[u8], links: Links) -> Result<FileKind> {
    own().sight().kind(path, links)
}

pub fn access(file: File, access: Access) -> Result<()> {
    own().sight().access(file, access)
}

pub fn remove(path: &[u8]) -> Result<()> {
    own().remove(path)
}

pub fn rename(from: &[u8], to: &[u8]) -> Result<()> {
    own().rename(from, to)
}

#[cfg(feature = "tiny")]
pub fn for_each_name(path: &[u8], visit: &mut dyn FnMut(&[u8])) {
    own().for_each_name(path, visit)
}

impl Fd {
    pub fn write_all(self, bytes: &[u8]) -> Result<()> {
        own().write_all(self, bytes)
    }

    pub fn is_terminal(self) -> bool {
        own().is_terminal(self)
    }
}

#[cfg(feature = "tiny")]
impl Fd {
    pub fn open(path: &[u8], how: super::descriptor::Open) -> Result<Self> {
        own().open(path, how)
    }

    pub fn open_with_mode(path: &[u8], how: super::descriptor::Open, mode: u32) -> Result<Self> {
        own().open_with_mode(path, how, mode)
    }

    pub fn close(self) {
        own().close(self)
    }

    pub fn read(self, buffer: &mut Bytes, limit: usize) -> Result<usize> {
        own().read(self, buffer, limit)
    }

    pub fn read_to_end(self, buffer: &mut Bytes) -> Result<()> {
        own().read_to_end(self, buffer)
    }

    pub fn wait_readable(self, milliseconds: i32) -> Result<bool> {
        own().wait_readable(self, milliseconds)
    }
}

#[cfg(feature = "tiny")]
impl super::signal::Signal {
    pub fn set(self, disposition: super::signal::Disposition) {
        own().set_disposition(self, disposition)
    }

    pub fn is_ignored(self) -> bool {
        own().is_ignored(self)
    }
}

#[cfg(feature = "tiny")]
impl super::process::Pid {
    pub fn own() -> Self {
        own().pid()
    }

    pub fn send(self, signal: super::signal::Signal) -> Result<()> {
        own().send(self, signal)
    }
}
