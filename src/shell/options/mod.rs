//! The options, and which of them are on.

mod table;

pub use table::{Home, Opt};

use super::hooks::Hooks;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::{Applet, Personality, Rule};
use crate::text::sort;
use core::ops::{Index, IndexMut};

/// What a subshell changes and gives up along with the options. Only the `bash` profile has it.
#[derive(Clone, Copy, Default)]
pub struct Nesting {
    /// `BASH_SUBSHELL`
    pub subshells: u16,
    /// The substitutions, traps and texts around the command, for `set -x`.
    pub texts: u16,
    /// Those that are set and apply here.
    pub hooks: Hooks,
    /// The next simple command is a whole stage of a pipeline, which its parent has announced.
    pub starts_stage: bool,
    /// Standard input is not the one that the shell started with.
    pub has_redirected_input: bool,
}

#[derive(Clone, Copy)]
pub struct Options {
    values: [bool; Opt::COUNT],
    /// `-c` was given.
    pub has_command: bool,
    /// `--ast-format text` was given.
    pub prints_tree: bool,
    pub applet: Applet,
    nesting: [Nesting; BASH as usize],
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
            nesting: [Nesting::default(); BASH as usize],
            avoids_shortcuts: false,
        };
        (options[Opt::DASHGLOB], options[Opt::BRACKETED_PASTE]) = (true, true);
        if BASH {
            for option in
                [Opt::INHERIT_ERREXIT, Opt::EXPAND_ALIASES, Opt::SOURCEPATH, Opt::EXTQUOTE, Opt::PROMPTVARS]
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

    /// Only code behind `profile::BASH` may ask.
    #[inline(always)]
    pub fn nesting(&mut self) -> &mut Nesting {
        &mut self.nesting.as_mut_slice()[0]
    }

    #[inline(always)]
    pub fn hooks(&self) -> Hooks {
        self.nesting.first().map_or(Hooks::NONE, |nesting| nesting.hooks)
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
        let restores_all = !self.personality().follows(Rule::SeparateOptionSets);
        for option in Opt::all().filter(|option| restores_all || option.home() == Home::Set) {
            self[option] = saved[option];
        }
    }

    /// The value of `$-`.
    pub fn letters(&self) -> Bytes {
        let mut letters = Bytes::new();
        if self.personality().follows(Rule::SeparateOptionSets) {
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
