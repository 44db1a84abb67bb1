//! Reading a file, whatever it turns out to be, without waiting for ever.

use super::Text;
use nix::errno::Errno;
use nix::fcntl::{OFlag, open};
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::stat::Mode;
use std::os::fd::AsFd;

/// As much of a `#!` line as the kernel reads.
pub const FIRST_LINE: usize = 256;
/// Enough to get past the comments at the top.
pub const OPENING: usize = 8 << 10;
/// More is the payload of a self-extracting script, or a device with no end.
pub const WHOLE: usize = 64 << 20;

const BLOCK: usize = 64 << 10;
/// How long a pipe's writer may stay silent.
const PATIENCE_MILLISECONDS: u16 = 5000;

/// The first `limit` bytes.
pub fn read(path: &[u8], limit: usize) -> nix::Result<Text> {
    let flags = OFlag::O_RDONLY | OFlag::O_NONBLOCK | OFlag::O_NOCTTY | OFlag::O_LARGEFILE;
    let file = open(path, flags, Mode::empty())?;
    let mut text = Text::new();
    loop {
        let length = text.len();
        text.resize(limit.min(length + BLOCK), 0);
        let result = nix::unistd::read(&file, &mut text[length..]);
        text.truncate(length + result.unwrap_or(0));
        match result {
            Ok(0) => return Ok(text),
            Ok(_) if text.len() == limit => return Ok(text),
            Ok(_) | Err(Errno::EINTR) => {}
            Err(Errno::EAGAIN) => {
                let ready = poll(&mut [PollFd::new(file.as_fd(), PollFlags::POLLIN)], PATIENCE_MILLISECONDS)?;
                if ready == 0 {
                    return Err(Errno::ETIMEDOUT);
                }
            }
            Err(error) => return Err(error),
        }
    }
}
