//! The options of each built-in that lacks some in a smaller build, or under another name than `bash`.
//!
//! The built-in and the checker both read them here.

use crate::profile::Part;
use crate::rules::Rule;
use crate::shell::Shell;

/// Each letter is followed by `:` if it takes an argument.
#[derive(Clone, Copy)]
pub struct Letters {
    pub basic: &'static str,
    pub all: &'static str,
    /// What the difference between the two takes.
    pub gate: Gate,
}

#[derive(Clone, Copy)]
pub enum Gate {
    Part(Part),
    /// One that only the name `bash` follows.
    Rule(Rule),
    /// They are known only to be refused.
    Unsupported,
}

impl Letters {
    /// Folds to a constant, or to a choice between two.
    #[inline(always)]
    pub fn known_to(self, shell: &Shell) -> &'static str {
        let has_all = match self.gate {
            Gate::Part(part) => part.is_built(),
            Gate::Rule(rule) => shell.follows(rule),
            Gate::Unsupported => true,
        };
        if has_all { self.all } else { self.basic }
    }
}

macro_rules! letters {
    ($($(#[$attribute:meta])* $constant:ident $builtin:literal $basic:literal $all:expr, $gate:expr;)*) => {
        $($(#[$attribute])* pub const $constant: Letters = Letters { basic: $basic, all: $all, gate: $gate };)*

        #[cfg(feature = "check")]
        pub const BY_BUILTIN: &[(&str, Letters)] = &[$(($builtin, $constant),)*];
    };
}

letters! {
    ALIAS    "alias"    ""               "p",                   Gate::Rule(Rule::AliasListsCommands);
    ENABLE   "enable"   "anps"           "adfnps",              Gate::Unsupported;
    EXEC     "exec"     "a:"             "a:cl",                Gate::Part(Part::BASH);
    EXPORT   "export"   "np"             "aAfnp",               Gate::Rule(Rule::DeclarationsAreDeclare);
    HASH     "hash"     "r"              "dlp:rt",              Gate::Rule(Rule::HashTakesOptions);
    JOBS     "jobs"     "lp"             "lnprsx",              Gate::Rule(Rule::JobsListWide);
    /// It hands any other letter to `declare`.
    LOCAL    "local"    "a"              ANY_LETTER,            Gate::Part(Part::BASH);
    PRINTF   "printf"   ""               "v:",                  Gate::Rule(Rule::PrintfTakesOptions);
    READ     "read"     "rsa:d:n:p:t:u:" "rsa:d:n:p:t:u:N:ei:", Gate::Part(Part::BASH);
    READONLY "readonly" "p"              "ap",                  Gate::Part(Part::ARRAYS);
    TRAP     "trap"     "p"              "lp",                  Gate::Rule(Rule::TrapListsOnlyActions);
    TYPE     "type"     ""               "aftpP",               Gate::Rule(Rule::TypeTakesOptions);
    UMASK    "umask"    "S"              "Sp",                  Gate::Rule(Rule::UmaskIsStrict);
    UNSET    "unset"    "fv"             "fvn",                 Gate::Rule(Rule::UnsetUncovers);
    WAIT     "wait"     "n"              "nfp:",                Gate::Part(Part::BASH);

    /// Every build knows the letter, to say which one has arrays.
    READ_ARRAY "read" "" "a:", Gate::Part(Part::ARRAYS);
    /// As `LOCAL`.
    READONLY_AS_DECLARE "readonly" "ap" EXPORT.all, Gate::Part(Part::BASH);
}

const ANY_LETTER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
