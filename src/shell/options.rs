//! The one table of options behind `set`, `shopt`, the command line and `test -o`.

use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, BRACES, DIALECTS, EXPLAIN, WORD_EVAL};
use crate::rules::{Applet, Personality};
use crate::text::{Pieces, index_in, pieces, position};
use core::ops::{Index, IndexMut};

/// An option's place in `NAMES`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Opt(u8);

/// Those with a letter come first, in the order of `LETTERS`.
macro_rules! common_names {
    () => {
        "allexport notify noclobber errexit noglob hashall monitor noexec nounset verbose xtrace errtrace braceexpand \
        ignoreeof interactive stdin pipefail nolog vi posix explain extglob nocasematch nullglob failglob dotglob \
        dashglob simple_word_eval parse_at strict_tilde strict_word_eval ksh_arrays bash_rematch posix_builtins \
        extended_glob re_match_pcre"
    };
}

/// Those from `histexpand` on are for bash's own prompt, and are accepted with no effect.
const ALL_NAMES: &str = concat!(
    common_names!(),
    " inherit_errexit expand_aliases globstar nocaseglob globskipdots lastpipe patsub_replacement execfail xpg_echo \
    login_shell functrace physical histexpand privileged emacs history histappend cmdhist checkwinsize checkhash \
    interactive_comments progcomp sourcepath huponexit"
);
const NAMES: &str = if BASH { ALL_NAMES } else { common_names!() };
const LETTERS: &[u8] = b"abCefhmnuvxEBIis";
/// From `functrace` on.
const BASH_LETTERS: &[u8] = b"TPHp";
const COUNT: usize = if BASH { Opt::find("huponexit") } else { Opt::RE_MATCH_PCRE }.0 as usize + 1;

/// The options that have no code in this build, one bit each.
const LACKING: u64 = Opt::BRACEEXPAND.bits_to(Opt::BRACEEXPAND, !BRACES)
    | Opt::EXPLAIN.bits_to(Opt::EXPLAIN, !EXPLAIN)
    | Opt::SIMPLE_WORD_EVAL.bits_to(Opt::STRICT_WORD_EVAL, !WORD_EVAL)
    | Opt::KSH_ARRAYS.bits_to(Opt::RE_MATCH_PCRE, !DIALECTS);

impl Opt {
    pub const ALLEXPORT: Self = Self::find("allexport");
    pub const NOTIFY: Self = Self::find("notify");
    pub const NOCLOBBER: Self = Self::find("noclobber");
    pub const ERREXIT: Self = Self::find("errexit");
    pub const NOGLOB: Self = Self::find("noglob");
    pub const MONITOR: Self = Self::find("monitor");
    pub const NOEXEC: Self = Self::find("noexec");
    pub const NOUNSET: Self = Self::find("nounset");
    pub const VERBOSE: Self = Self::find("verbose");
    pub const XTRACE: Self = Self::find("xtrace");
    pub const ERRTRACE: Self = Self::find("errtrace");
    pub const BRACEEXPAND: Self = Self::find("braceexpand");
    pub const IGNOREEOF: Self = Self::find("ignoreeof");
    pub const INTERACTIVE: Self = Self::find("interactive");
    pub const STDIN: Self = Self::find("stdin");
    pub const PIPEFAIL: Self = Self::find("pipefail");
    pub const VI: Self = Self::find("vi");
    pub const POSIX: Self = Self::find("posix");
    pub const EXPLAIN: Self = Self::find("explain");
    pub const EXTGLOB: Self = Self::find("extglob");
    pub const NOCASEMATCH: Self = Self::find("nocasematch");
    pub const NULLGLOB: Self = Self::find("nullglob");
    pub const FAILGLOB: Self = Self::find("failglob");
    pub const DOTGLOB: Self = Self::find("dotglob");
    pub const DASHGLOB: Self = Self::find("dashglob");
    pub const SIMPLE_WORD_EVAL: Self = Self::find("simple_word_eval");
    pub const PARSE_AT: Self = Self::find("parse_at");
    pub const STRICT_TILDE: Self = Self::find("strict_tilde");
    pub const STRICT_WORD_EVAL: Self = Self::find("strict_word_eval");
    pub const KSH_ARRAYS: Self = Self::find("ksh_arrays");
    pub const BASH_REMATCH: Self = Self::find("bash_rematch");
    pub const EXTENDED_GLOB: Self = Self::find("extended_glob");
    pub const RE_MATCH_PCRE: Self = Self::find("re_match_pcre");

    pub const HASHALL: Self = Self::find("hashall");
    pub const INHERIT_ERREXIT: Self = Self::find("inherit_errexit");
    pub const EXPAND_ALIASES: Self = Self::find("expand_aliases");
    pub const GLOBSTAR: Self = Self::find("globstar");
    pub const NOCASEGLOB: Self = Self::find("nocaseglob");
    pub const GLOBSKIPDOTS: Self = Self::find("globskipdots");
    pub const LASTPIPE: Self = Self::find("lastpipe");
    pub const PATSUB_REPLACEMENT: Self = Self::find("patsub_replacement");
    pub const EXECFAIL: Self = Self::find("execfail");
    pub const XPG_ECHO: Self = Self::find("xpg_echo");
    pub const LOGIN_SHELL: Self = Self::find("login_shell");
    pub const FUNCTRACE: Self = Self::find("functrace");
    pub const PHYSICAL: Self = Self::find("physical");

    const fn find(name: &str) -> Self {
        Self(crate::text::const_index_in(ALL_NAMES, name))
    }

    const fn bits_to(self, last: Self, are_wanted: bool) -> u64 {
        if are_wanted { (2 << last.0) - (1 << self.0) } else { 0 }
    }

    /// Whether it can be turned on in this build.
    #[inline(always)]
    pub fn is_built(self) -> bool {
        LACKING >> self.0 & 1 == 0 && usize::from(self.0) < COUNT
    }

    pub const ARE_ALL_BUILT: bool = LACKING == 0;

    pub fn name(self) -> &'static [u8] {
        crate::text::nth_piece(NAMES, b' ', self.0)
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        index_in(NAMES, name).map(|index| Self(index as u8))
    }

    /// For a name that has had its underscores removed.
    pub fn loosely_named(name: &[u8]) -> Option<Self> {
        let matches = |full: &[u8]| full.iter().filter(|&&byte| byte != b'_').eq(name);
        Self::all().find(|(_, full)| matches(full)).map(|(option, _)| option)
    }

    pub fn with_letter(letter: u8) -> Option<Self> {
        let of_bash =
            || Some(position(BASH_LETTERS, letter).filter(|_| BASH)? + usize::from(Self::FUNCTRACE.0));
        position(LETTERS, letter).or_else(of_bash).map(|index| Self(index as u8))
    }

    /// Whether bash has it under `set -o`, rather than under `shopt`.
    pub fn is_of_set(self) -> bool {
        self.0 <= Self::POSIX.0 && !self.is_fixed() || self == Self::FUNCTRACE || self == Self::PHYSICAL
    }

    /// Whether only the command line can set it.
    pub fn is_fixed(self) -> bool {
        self == Self::INTERACTIVE || self == Self::STDIN || BASH && self == Self::LOGIN_SHELL
    }

    pub fn all() -> All {
        All { next: 0, names: pieces(NAMES.as_bytes(), b' ') }
    }
}

pub struct All {
    next: u8,
    names: Pieces<'static>,
}

impl Iterator for All {
    type Item = (Opt, &'static [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        self.next += 1;
        Some((Opt(self.next - 1), self.names.next()?))
    }
}

#[derive(Clone, Copy)]
pub struct Options {
    values: [bool; COUNT],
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
            values: [false; COUNT],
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
        let mut letters = Vector::new();
        for (&letter, &on) in LETTERS.iter().zip(&self.values) {
            if on {
                letters.push(letter);
            }
        }
        letters.append(if self.has_command { b"c" } else { b"" });
        letters
    }
}

impl Index<Opt> for Options {
    type Output = bool;

    #[inline(always)]
    fn index(&self, option: Opt) -> &bool {
        if option.is_built() { &self.values[usize::from(option.0)] } else { &false }
    }
}

impl IndexMut<Opt> for Options {
    #[inline(always)]
    fn index_mut(&mut self, option: Opt) -> &mut bool {
        &mut self.values[usize::from(option.0)]
    }
}
