//! What follows from the values of `IFS`, `PATH`, `OPTIND`, `RANDOM`, `TEST_DIALECT` and the locale's variables.

use super::arguments::OptionPlace;
use super::{Attributes, Level, Separators, Value, Variables, known};
use crate::cond::Dialect;
use crate::cond::dialect::Quirk;
use crate::memory::vector::Bytes;
use crate::profile::{BASH, DIALECTS};
use crate::text::names::Symbol;
use crate::text::number::parse_natural;
use crate::text::{Encoding, pieces, split_once};

/// Set unless the environment has them.
const DEFAULTS: &[u8] = b"PATH=/sbin:/usr/sbin:/bin:/usr/bin\0PS1=\\w \\$ \0PS2=> \0PS4=+ ";
/// Set whatever the environment says.
const OVERRIDES: &[u8] = b"IFS= \t\n\0OPTIND=1";

impl Variables {
    pub fn import(&mut self, environment: impl Iterator<Item = &'static [u8]>) {
        for name in pieces(known::NAMES.as_bytes(), b' ') {
            let symbol = self.intern(name);
            if symbol <= known::LAST_COMPUTED {
                self.add_attributes(symbol, Attributes::COMPUTED);
            }
        }
        if BASH {
            for name in pieces(known::ForBash::NAMES.as_bytes(), b' ') {
                self.intern(name);
            }
        }
        self.import_list(DEFAULTS);
        for entry in environment {
            self.import_entry(entry, Attributes::EXPORTED);
        }
        self.import_list(OVERRIDES);
    }

    /// Sets each `name=value` between NUL bytes.
    pub fn import_list(&mut self, entries: &[u8]) {
        for entry in pieces(entries, 0) {
            self.import_entry(entry, Attributes::NONE);
        }
    }

    /// Any name is taken, so that one such as `a.b` reaches the commands that the shell runs.
    fn import_entry(&mut self, entry: &[u8], attributes: Attributes) {
        let (name, Some(value)) = split_once(entry, b'=') else { return };
        let symbol = self.intern(name);
        let variable = self.change(symbol);
        variable.value = Value::Scalar(Bytes::of(value));
        variable.attributes = variable.attributes.and(attributes);
        // The environment's value stands for these.
        if symbol == known::EUID || symbol == known::HOSTNAME {
            variable.attributes = variable.attributes.except(Attributes::COMPUTED);
        }
        self.note_change(symbol);
    }

    #[inline(always)]
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    #[inline(always)]
    pub fn locale_encoding(&self) -> Encoding {
        self.locale_encoding
    }

    pub fn count_bytes(&mut self, is_wanted: bool) {
        self.unnamed.counts_bytes = is_wanted;
        self.encoding = if is_wanted { Encoding::Bytes } else { self.locale_encoding };
    }

    /// `None` when `TEST_DIALECT` is not valid.
    #[inline(always)]
    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    #[inline(always)]
    pub fn has_quirk(&self, quirk: Quirk) -> bool {
        DIALECTS && self.dialect().is_some_and(|dialect| dialect.has(quirk))
    }

    /// A location that was found in another generation of `PATH` is out of date.
    #[inline(always)]
    pub fn path_generation(&self) -> u32 {
        self.unnamed.path_generation
    }

    pub fn outdate_locations(&mut self) {
        self.unnamed.path_generation = self.unnamed.path_generation.wrapping_add(1);
    }

    /// A subshell's numbers do not follow from its parent's.
    pub fn forget_seed(&mut self) {
        self.unnamed.random_state = 0;
    }

    /// 15 bits from a xorshift generator.
    pub fn random(&mut self, entropy: impl FnOnce() -> u32) -> u16 {
        const GOLDEN: u32 = 0x9e37_79b1;
        let mut state = self.unnamed.random_state;
        if state == 0 {
            // Subshells without a process share an id, and several can start within one microsecond.
            self.seeds_drawn = self.seeds_drawn.wrapping_add(GOLDEN);
            state = entropy().wrapping_add(self.seeds_drawn) | 1;
        }
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        self.unnamed.random_state = state;
        (state.wrapping_mul(GOLDEN) >> 17) as u16
    }

    /// Starts the sequence of `park_miller`.
    pub fn seed_park_miller(&mut self, seed: u32) {
        const IN_PLACE_OF_ZERO: u32 = 123_459_876;
        self.unnamed.random_state = if seed == 0 { IN_PLACE_OF_ZERO } else { seed };
    }

    /// The next value of Park and Miller's generator, folded to 15 bits.
    pub fn park_miller(&mut self, entropy: impl FnOnce() -> u32) -> u16 {
        const MULTIPLIER: u64 = 16_807;
        const MODULUS: u64 = i32::MAX as u64;
        if self.unnamed.random_state == 0 {
            self.random(entropy);
        }
        let state = (u64::from(self.unnamed.random_state) * MULTIPLIER % MODULUS) as u32;
        self.seed_park_miller(state);
        let mixed = if self.level() <= Level::RANDOM_TAKES_LOW_BITS { state } else { state >> 16 ^ state };
        mixed as u16 & i16::MAX as u16
    }

    #[inline(always)]
    pub(super) fn note_assignment(&mut self, symbol: Symbol) {
        if symbol == known::RANDOM {
            let seed = self.value(symbol).and_then(crate::arith::number).unwrap_or_default();
            self.unnamed.random_state = (seed as u32) << 1 | 1;
        } else if symbol <= known::LAST {
            self.remove_attributes(symbol, Attributes::COMPUTED);
            self.react(symbol);
        }
    }

    #[inline(always)]
    pub(super) fn note_change(&mut self, symbol: Symbol) {
        if symbol <= known::LAST {
            self.react(symbol);
        }
    }

    fn react(&mut self, symbol: Symbol) {
        let value = self.value(symbol);
        match symbol {
            known::IFS => self.separators = Separators::new(value),
            known::PATH => self.outdate_locations(),
            known::OPTIND => {
                let next = value.and_then(parse_natural).unwrap_or(1) as u32;
                self.unnamed.arguments.option_place =
                    OptionPlace { words_done: next.saturating_sub(1), offset: 0 };
            }
            known::TEST_DIALECT => self.dialect = Dialect::built(value.unwrap_or_default()),
            known::LC_ALL | known::LC_CTYPE | known::LANG => {
                let named = |source| self.value(source).filter(|name| !name.is_empty());
                let locale =
                    named(known::LC_ALL).or_else(|| named(known::LC_CTYPE)).or_else(|| named(known::LANG));
                self.locale_encoding = Encoding::of_locale(locale.unwrap_or_default());
                self.count_bytes(self.unnamed.counts_bytes);
            }
            _ => {}
        }
    }
}
