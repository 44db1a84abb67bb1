//! The names that exist from the start: first those that the shell computes, then those that have effects.

use crate::text::names::Symbol;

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
