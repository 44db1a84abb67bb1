//! The long options of `bash`.

use super::answer;
use super::bash::VERSION;
use crate::memory::vector::Bytes;
use crate::profile::UNSUPPORTED;
use crate::shell::builtins::{OptionWord, OptionWords, restrict};
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell};
use crate::text::{enum_with_names, index_in};

const USAGE: &[u8] = b"Usage: bash [LONG-OPTION...] [-ils] [-+abefhkmnptuvxBCEHPT] [-+o OPTION] [-+O SHOPT]
            [-c COMMAND [NAME [ARGUMENT...]] | FILE [ARGUMENT...]]
Long options, with one dash or two:
  --login --noprofile --norc --rcfile FILE --init-file FILE
  --noediting --posix --verbose --version --help";

enum_with_names! {
    /// All that bash has, so that one which is missing here is refused by its name and not read as letters.
    #[derive(Clone, Copy)]
    enum Name {
        Debug = "debug",
        Debugger = "debugger",
        DumpPoStrings = "dump-po-strings",
        DumpStrings = "dump-strings",
        Help = "help",
        InitFile = "init-file",
        Login = "login",
        NoEditing = "noediting",
        NoProfile = "noprofile",
        NoRc = "norc",
        Posix = "posix",
        PrettyPrint = "pretty-print",
        RcFile = "rcfile",
        Restricted = "restricted",
        Verbose = "verbose",
        Version = "version",
    }
}

impl Name {
    fn named(word: &[u8]) -> Option<Self> {
        Self::ALL.get(index_in(Self::NAMES, word)?).copied()
    }
}

/// What they say of the rest of the start.
#[derive(Default)]
pub struct LongOptions {
    pub skips_profile: bool,
    pub skips_editing: bool,
    /// An empty name skips the file.
    pub rc_file: Option<Bytes>,
}

/// Before the first single letter, a long option needs only one dash.
pub fn next_leading_word<'a>(words: &mut OptionWords<'a>) -> Option<OptionWord<'a>> {
    if let [[b'-', name @ ..], rest @ ..] = words.rest
        && Name::named(name).is_some()
    {
        words.rest = rest;
        return Some(OptionWord::Long(name));
    }
    words.next()
}

pub fn take_bash_option(
    shell: &mut Shell,
    name: &[u8],
    words: &mut OptionWords,
    options: &mut LongOptions,
) -> Flow {
    match Name::named(name) {
        Some(Name::Help) => return answer(shell, USAGE),
        Some(Name::Version) => {
            shell.out.print(b"non-GNU bash, version ");
            shell.out.print_line(VERSION.as_bytes());
            return answer(shell, crate::profile::VERSION.as_bytes());
        }
        Some(Name::Posix) => shell.enter_posix_mode(true),
        Some(Name::Verbose) => shell.context.options[Opt::VERBOSE] = true,
        Some(Name::NoProfile) => options.skips_profile = true,
        Some(Name::NoRc) => options.rc_file = Some(Bytes::new()),
        Some(Name::RcFile | Name::InitFile) => {
            let path = words.take_operand().ok_or_else(|| shell.fail_missing_argument(name))?;
            // `--norc` wins, wherever it stands.
            if options.rc_file.as_ref().is_none_or(|earlier| !earlier.is_empty()) {
                options.rc_file = Some(Bytes::of(path));
            }
        }
        Some(Name::NoEditing) => options.skips_editing = true,
        // It has no effect in a released bash either.
        Some(Name::Debug) => {}
        Some(Name::Restricted) => restrict(shell, true)?,
        _ => return Err(shell.fail_usage(name, UNSUPPORTED)),
    }
    Ok(())
}
