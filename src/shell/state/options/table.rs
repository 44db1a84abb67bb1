//! The one table of options behind `set`, `shopt`, the command line and `test -o`.

use crate::profile::{BASH, BRACES, DIALECTS, EXPLAIN, Part, WORD_EVAL};
use crate::text::{index_in, nth_piece, position};

/// An option's place in the table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Opt(u8);

/// Where an option is at home.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Set,
    Shopt,
    /// bash lacks it.
    Own,
    /// Only the command line can set it.
    Fixed,
}

const NO_LETTER: u8 = 0;

macro_rules! options {
    (
        common { $($constant:ident $name:literal $letter:tt $home:ident $($part:ident)?;)* }
        bash { $($bash_constant:ident $bash_name:literal $bash_letter:tt $bash_home:ident;)* }
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Place { $($constant,)* $($bash_constant,)* }

        // Some are only ever named by scripts.
        #[allow(dead_code)]
        impl Opt {
            $(pub const $constant: Self = Self(Place::$constant as u8);)*
            $(pub const $bash_constant: Self = Self(Place::$bash_constant as u8);)*
        }

        const NAMES: &str = if BASH { concat!($($name, " ",)* $($bash_name, " ",)*) } else { concat!($($name, " ",)*) };
        const LETTERS: &[u8] = if BASH { &[$($letter,)* $($bash_letter,)*] } else { &[$($letter,)*] };
        const HOMES: &[Home] = &[$(Home::$home,)* $(Home::$bash_home,)*];
        /// The part of the shell that each needs.
        const PARTS: &[Option<Part>] = &[
            $([$(Some(Part::$part),)? None][0],)*
            $({ _ = $bash_name; Some(Part::BASH) },)*
        ];
        /// The common options whose part this build lacks, one bit each.
        const LACKING: u64 = 0 $($(| (!$part as u64) << Place::$constant as u8)?)*;
    };
}

options! {
    // The constant, the name, the letter, the home, and any part of the shell that it needs.
    common {
        ALLEXPORT             "allexport"              b'a'       Set;
        NOTIFY                "notify"                 b'b'       Set;
        NOCLOBBER             "noclobber"              b'C'       Set;
        ERREXIT               "errexit"                b'e'       Set;
        NOGLOB                "noglob"                 b'f'       Set;
        HASHALL               "hashall"                b'h'       Set;
        MONITOR               "monitor"                b'm'       Set;
        NOEXEC                "noexec"                 b'n'       Set;
        NOUNSET               "nounset"                b'u'       Set;
        VERBOSE               "verbose"                b'v'       Set;
        XTRACE                "xtrace"                 b'x'       Set;
        ERRTRACE              "errtrace"               b'E'       Set;
        BRACEEXPAND           "braceexpand"            b'B'       Set    BRACES;
        IGNOREEOF             "ignoreeof"              b'I'       Set;
        INTERACTIVE           "interactive"            b'i'       Fixed;
        STDIN                 "stdin"                  b's'       Fixed;
        PIPEFAIL              "pipefail"               NO_LETTER  Set;
        NOLOG                 "nolog"                  NO_LETTER  Set;
        VI                    "vi"                     NO_LETTER  Set;
        POSIX                 "posix"                  NO_LETTER  Set;
        EXPLAIN               "explain"                NO_LETTER  Own    EXPLAIN;
        EXTGLOB               "extglob"                NO_LETTER  Shopt;
        NOCASEMATCH           "nocasematch"            NO_LETTER  Shopt;
        NULLGLOB              "nullglob"               NO_LETTER  Shopt;
        FAILGLOB              "failglob"               NO_LETTER  Shopt;
        DOTGLOB               "dotglob"                NO_LETTER  Shopt;
        DASHGLOB              "dashglob"               NO_LETTER  Own;
        SIMPLE_WORD_EVAL      "simple_word_eval"       NO_LETTER  Own    WORD_EVAL;
        PARSE_AT              "parse_at"               NO_LETTER  Own    WORD_EVAL;
        STRICT_TILDE          "strict_tilde"           NO_LETTER  Own    WORD_EVAL;
        STRICT_WORD_EVAL      "strict_word_eval"       NO_LETTER  Own    WORD_EVAL;
        KSH_ARRAYS            "ksh_arrays"             NO_LETTER  Own    DIALECTS;
        BASH_REMATCH          "bash_rematch"           NO_LETTER  Own    DIALECTS;
        POSIX_BUILTINS        "posix_builtins"         NO_LETTER  Own    DIALECTS;
        EXTENDED_GLOB         "extended_glob"          NO_LETTER  Own    DIALECTS;
        RE_MATCH_PCRE         "re_match_pcre"          NO_LETTER  Own    DIALECTS;
        ASH_COMPAT            "ash_compat"             NO_LETTER  Own;
        BRACKETED_PASTE       "bracketed_paste"        NO_LETTER  Own;
    }
    // Other profiles do not know these names.
    bash {
        INHERIT_ERREXIT       "inherit_errexit"        NO_LETTER  Shopt;
        EXPAND_ALIASES        "expand_aliases"         NO_LETTER  Shopt;
        GLOBSTAR              "globstar"               NO_LETTER  Shopt;
        NOCASEGLOB            "nocaseglob"             NO_LETTER  Shopt;
        GLOBSKIPDOTS          "globskipdots"           NO_LETTER  Shopt;
        LASTPIPE              "lastpipe"               NO_LETTER  Shopt;
        PATSUB_REPLACEMENT    "patsub_replacement"     NO_LETTER  Shopt;
        EXECFAIL              "execfail"               NO_LETTER  Shopt;
        XPG_ECHO              "xpg_echo"               NO_LETTER  Shopt;
        LOGIN_SHELL           "login_shell"            NO_LETTER  Fixed;
        FUNCTRACE             "functrace"              b'T'       Set;
        PHYSICAL              "physical"               b'P'       Set;
        KEYWORD               "keyword"                b'k'       Set;
        ONECMD                "onecmd"                 b't'       Set;
        PRIVILEGED            "privileged"             b'p'       Set;
        ASSOC_EXPAND_ONCE     "assoc_expand_once"      NO_LETTER  Shopt;
        CDABLE_VARS           "cdable_vars"            NO_LETTER  Shopt;
        CHECKWINSIZE          "checkwinsize"           NO_LETTER  Shopt;
        EXTDEBUG              "extdebug"               NO_LETTER  Shopt;
        EXTQUOTE              "extquote"               NO_LETTER  Shopt;
        LOCALVAR_INHERIT      "localvar_inherit"       NO_LETTER  Shopt;
        LOCALVAR_UNSET        "localvar_unset"         NO_LETTER  Shopt;
        PROGCOMP              "progcomp"               NO_LETTER  Shopt;
        HOSTCOMPLETE          "hostcomplete"           NO_LETTER  Shopt;
        PROMPTVARS            "promptvars"             NO_LETTER  Shopt;
        SHIFT_VERBOSE         "shift_verbose"          NO_LETTER  Shopt;
        SOURCEPATH            "sourcepath"             NO_LETTER  Shopt;
        VARREDIR_CLOSE        "varredir_close"         NO_LETTER  Shopt;
        RESTRICTED_SHELL      "restricted_shell"       NO_LETTER  Fixed;
        HISTORY               "history"                NO_LETTER  Set;
        CMDHIST               "cmdhist"                NO_LETTER  Shopt;
        HISTAPPEND            "histappend"             NO_LETTER  Shopt;
        LITHIST               "lithist"                NO_LETTER  Shopt;
        // Accepted, with no effect.
        HISTEXPAND            "histexpand"             b'H'       Set;
        EMACS                 "emacs"                  NO_LETTER  Set;
        SET_COMMENTS          "interactive-comments"   NO_LETTER  Set;
        AUTOCD                "autocd"                 NO_LETTER  Shopt;
        CDSPELL               "cdspell"                NO_LETTER  Shopt;
        CHECKHASH             "checkhash"              NO_LETTER  Shopt;
        CHECKJOBS             "checkjobs"              NO_LETTER  Shopt;
        COMPAT31              "compat31"               NO_LETTER  Shopt;
        COMPAT32              "compat32"               NO_LETTER  Shopt;
        COMPAT40              "compat40"               NO_LETTER  Shopt;
        COMPAT41              "compat41"               NO_LETTER  Shopt;
        COMPAT42              "compat42"               NO_LETTER  Shopt;
        COMPAT43              "compat43"               NO_LETTER  Shopt;
        COMPAT44              "compat44"               NO_LETTER  Shopt;
        COMPLETE_FULLQUOTE    "complete_fullquote"     NO_LETTER  Shopt;
        DIREXPAND             "direxpand"              NO_LETTER  Shopt;
        DIRSPELL              "dirspell"               NO_LETTER  Shopt;
        FORCE_FIGNORE         "force_fignore"          NO_LETTER  Shopt;
        GLOBASCIIRANGES       "globasciiranges"        NO_LETTER  Shopt;
        GNU_ERRFMT            "gnu_errfmt"             NO_LETTER  Shopt;
        HISTREEDIT            "histreedit"             NO_LETTER  Shopt;
        HISTVERIFY            "histverify"             NO_LETTER  Shopt;
        HUPONEXIT             "huponexit"              NO_LETTER  Shopt;
        INTERACTIVE_COMMENTS  "interactive_comments"   NO_LETTER  Shopt;
        MAILWARN              "mailwarn"               NO_LETTER  Shopt;
        NO_EMPTY_CMD_COMPLETION "no_empty_cmd_completion" NO_LETTER  Shopt;
        NOEXPAND_TRANSLATION  "noexpand_translation"   NO_LETTER  Shopt;
        PROGCOMP_ALIAS        "progcomp_alias"         NO_LETTER  Shopt;
    }
}

impl Opt {
    pub const COUNT: usize = LETTERS.len();
    pub const ARE_ALL_BUILT: bool = LACKING == 0;

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    /// Whether it can be turned on in this build.
    #[inline(always)]
    pub fn is_built(self) -> bool {
        self.index() < Self::COUNT && (Self::ARE_ALL_BUILT || LACKING >> self.0 & 1 == 0)
    }

    pub fn name(self) -> &'static [u8] {
        nth_piece(NAMES, b' ', self.0)
    }

    pub fn letter(self) -> Option<u8> {
        Some(LETTERS[self.index()]).filter(|&letter| letter != NO_LETTER)
    }

    pub fn part(self) -> Option<Part> {
        PARTS[self.index()]
    }

    /// The `31` of bash's `compat31`, and so for its kin.
    pub fn version(self) -> Option<&'static [u8]> {
        self.name().strip_prefix(b"compat")
    }

    pub fn home(self) -> Home {
        HOMES[self.index()]
    }

    /// bash's `shopt` also shows two that cannot be changed.
    pub fn is_listed_at(self, home: Home) -> bool {
        self.home() == home
            || home == Home::Shopt && (self == Self::LOGIN_SHELL || self == Self::RESTRICTED_SHELL)
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        index_in(NAMES, name).filter(|&index| index < Self::COUNT).map(|index| Self(index as u8))
    }

    /// For a name that has had its underscores removed.
    pub fn loosely_named(name: &[u8]) -> Option<Self> {
        Self::all().find(|option| option.name().iter().filter(|&&byte| byte != b'_').eq(name))
    }

    pub fn with_letter(letter: u8) -> Option<Self> {
        position(LETTERS, letter).map(|index| Self(index as u8))
    }
}
