//! The options, and which of them are on.

mod table;

pub use table::{Home, Opt};

use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::{Applet, Personality};
use core::ops::{Index, IndexMut};

#[derive(Clone, Copy)]
pub struct Options {
    values: [bool; Opt::COUNT],
    /// `-c` was given.
    pub has_command: bool,
    /// `--ast-format text` was given.
    pub prints_tree: bool,
    pub applet: Applet,
    /// `BASH_SUBSHELL`, which a subshell changes and gives up along with the options.
    pub subshell_level: u16,
    /// For tests, in a debug build.
    pub avoids_shortcuts: bool,
}

impl Options {
    pub fn new() -> Self {
        let mut options = Self {
            values: [false; Opt::COUNT],
            has_command: false,
            prints_tree: false,
            applet: Applet::Sh,
            subshell_level: 0,
            avoids_shortcuts: false,
        };
        options[Opt::DASHGLOB] = true;
        if BASH {
            (options[Opt::INHERIT_ERREXIT], options[Opt::EXPAND_ALIASES]) = (true, true);
        }
        options
    }

    #[inline(always)]
    pub fn personality(&self) -> Personality {
        Personality { applet: self.applet, is_posix: self[Opt::POSIX] }
    }

    /// The value of `$-`.
    pub fn letters(&self) -> Bytes {
        let mut letters = Bytes::new();
        for option in Opt::all().take(Opt::INHERIT_ERREXIT.index()) {
            if let Some(letter) = option.letter().filter(|_| self[option]) {
                letters.push(letter);
            }
        }
        if self.has_command {
            letters.push(b'c');
        }
        letters
    }
}

impl Index<Opt> for Options {
    type Output = bool;

    #[inline(always)]
    fn index(&self, option: Opt) -> &bool {
        if option.is_built() { &self.values[option.index()] } else { &false }
    }
}

impl IndexMut<Opt> for Options {
    #[inline(always)]
    fn index_mut(&mut self, option: Opt) -> &mut bool {
        &mut self.values[option.index()]
    }
}
