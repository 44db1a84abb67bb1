//! The conditional engine in a `no_std` program: a boot loader that picks an entry by its condition.
//!
//! The program needs a global allocator, and nothing from an operating system.
#![no_std]

extern crate alloc;

use alloc::vec::Vec;
use brackish::cond::{Dialect, Engine, File, FileError, FileKind, Host, Links, Metadata, Outcome, Report};

/// The images in flash, by name and length, and the lines for the console.
pub struct Board<'a> {
    pub images: &'a [(&'a str, u64)],
    pub console: Vec<u8>,
}

impl Host for Board<'_> {
    fn metadata(&mut self, file: File, _: Links) -> Result<Metadata, FileError> {
        let image = self.images.iter().find(|image| file == File::Path(image.0.as_bytes()));
        let mut metadata = Metadata::new(FileKind::Regular);
        metadata.size = image.ok_or(FileError::NotFound)?.1;
        Ok(metadata)
    }

    fn report(&mut self, _: Report, line: &[u8]) {
        self.console.extend_from_slice(line);
        self.console.push(b'\n');
    }
}

/// The first of `conditions`, such as `-s update.img -a ! -e update.bad`, that holds.
pub fn choose(board: &mut Board, conditions: &[&str]) -> Option<usize> {
    let mut engine = Engine::new(board, Dialect::default()).explaining(true);
    conditions.iter().position(|condition| {
        let words: Vec<&[u8]> = condition.split(' ').map(str::as_bytes).collect();
        engine.test(&words) == Outcome::True
    })
}
