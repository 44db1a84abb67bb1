//! The one list of special variables. They exist from the start, so each has a constant symbol.
//!
//! `effects.rs` keeps what follows from their values, and `words/special/` works out those that are computed.

use crate::profile::BASH;
use crate::text::enum_with_names;
use crate::text::names::Symbol;

/// First those that the shell computes, then those that have effects.
pub(super) const NAMES: &str = "RANDOM LINENO EPOCHSECONDS EPOCHREALTIME FUNCNAME PIPESTATUS EUID HOSTNAME \
        command_not_found_handle IFS PATH OPTIND TEST_DIALECT LC_ALL LC_CTYPE LANG";

const fn find(name: &str) -> Symbol {
    Symbol(crate::text::const_index_in(NAMES, name) as u32)
}

pub const RANDOM: Symbol = find("RANDOM");
pub const LINENO: Symbol = find("LINENO");
pub const EPOCHSECONDS: Symbol = find("EPOCHSECONDS");
pub const EPOCHREALTIME: Symbol = find("EPOCHREALTIME");
pub const FUNCNAME: Symbol = find("FUNCNAME");
pub const EUID: Symbol = find("EUID");
pub const HOSTNAME: Symbol = find("HOSTNAME");
pub const NOT_FOUND_HANDLER: Symbol = find("command_not_found_handle");
pub const IFS: Symbol = find("IFS");
pub const PATH: Symbol = find("PATH");
pub const OPTIND: Symbol = find("OPTIND");
pub const TEST_DIALECT: Symbol = find("TEST_DIALECT");
pub const LC_ALL: Symbol = find("LC_ALL");
pub const LC_CTYPE: Symbol = find("LC_CTYPE");
pub const LANG: Symbol = find("LANG");
pub const LAST_COMPUTED: Symbol = HOSTNAME;
pub const LAST: Symbol = LANG;

enum_with_names! {
    /// Those that are special only under the name `bash`. Their symbols follow `LAST`.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum ForBash {
        Sources = "BASH_SOURCE",
        Lines = "BASH_LINENO",
        ArgumentCounts = "BASH_ARGC",
        Arguments = "BASH_ARGV",
        Directories = "DIRSTACK",
        Groups = "GROUPS",
        Aliases = "BASH_ALIASES",
        Locations = "BASH_CMDS",
        Name = "BASH_ARGV0",
        Command = "BASH_COMMAND",
        SetOptions = "SHELLOPTS",
        ShoptOptions = "BASHOPTS",
        Pid = "BASHPID",
        Seconds = "SECONDS",
        SubshellLevel = "BASH_SUBSHELL",
        StrongRandom = "SRANDOM",
        HistoryNumber = "HISTCMD",
        Posix = "POSIXLY_CORRECT",
        Compatibility = "BASH_COMPAT",
        LastField = "_",
        CallLimit = "FUNCNEST",
        HistorySize = "HISTSIZE",
        HistoryFileSize = "HISTFILESIZE",
    }
}

impl ForBash {
    /// Only code behind `profile::BASH` may use it.
    #[inline(always)]
    pub fn symbol(self) -> Symbol {
        Symbol(LAST.0 + 1 + self as u32)
    }

    /// Whether it holds what was assigned, like any other variable.
    pub fn is_stored(self) -> bool {
        matches!(
            self,
            Self::Posix | Self::LastField | Self::CallLimit | Self::HistorySize | Self::HistoryFileSize
        )
    }

    pub fn of(symbol: Symbol) -> Option<Self> {
        Self::ALL.get(symbol.index().checked_sub(LAST.index() + 1)?).copied().filter(|_| BASH)
    }
}

#[inline(always)]
pub fn contains(symbol: Symbol) -> bool {
    symbol <= LAST || ForBash::of(symbol).is_some()
}
