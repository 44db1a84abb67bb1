//! The options, and which of them are on.

mod table;

use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::{Applet, Personality, Rule};
use crate::text::sort;
use core::ops::{Index, IndexMut};
pub use table::{Home, Opt};

#[derive(Clone, Copy)]
pub struct Options {
    values: [bool; Opt::COUNT],
    /// `-c` was given.
    pub has_command: bool,
    /// `--ast-format text` was given.
    pub prints_tree: bool,
    pub applet: Applet,
}

impl Options {
    pub fn new() -> Self {
        let mut options =
            Self { values: [false; Opt::COUNT], has_command: false, prints_tree: false, applet: Applet::Sh };
        options[Opt::DASHGLOB] = true;
        options[Opt::BRACKETED_PASTE] = true;
        if BASH {
            for &option in
                &[Opt::INHERIT_ERREXIT, Opt::EXPAND_ALIASES, Opt::SOURCEPATH, Opt::EXTQUOTE, Opt::PROMPTVARS]
            {
                options[option] = true;
            }
        }
        options
    }

    #[inline(always)]
    pub fn personality(&self) -> Personality {
        Personality { applet: self.applet, is_posix: self[Opt::POSIX], is_ash: self[Opt::ASH_COMPAT] }
    }

    #[inline(always)]
    pub fn follows(&self, rule: Rule) -> bool {
        self.personality().follows(rule)
    }

    /// Those that are at `home`, in the order of their names.
    pub fn sorted(home: Home) -> Vector<Opt> {
        let mut names = Vector::new();
        for option in Opt::all().filter(|option| option.is_listed_at(home)) {
            names.push(Bytes::of(option.name()));
        }
        sort(&mut names);
        let mut options = Vector::new();
        names.iter().filter_map(|name| Opt::named(name)).for_each(|option| options.push(option));
        options
    }

    /// Puts back what `local -` has saved.
    pub fn restore(&mut self, saved: &Self) {
        if !BASH {
            return *self = *saved;
        }
        let restores_all = !self.follows(Rule::SeparateOptionSets);
        for option in Opt::all().filter(|option| restores_all || option.home() == Home::Set) {
            self[option] = saved[option];
        }
    }

    /// The value of `$-`.
    pub fn letters(&self) -> Bytes {
        let mut letters = Bytes::new();
        if self.follows(Rule::SeparateOptionSets) {
            for &letter in b"abefhikmnptuvxBCEHPT" {
                if Opt::with_letter(letter).is_some_and(|option| self[option]) {
                    letters.push(letter);
                }
            }
            if self.has_command || self[Opt::STDIN] {
                letters.push(if self.has_command { b'c' } else { b's' });
            }
            return letters;
        }
        for option in Opt::all() {
            if self[option]
                && let Some(letter) = option.letter()
            {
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
