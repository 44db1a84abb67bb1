//! The long options of `bash`.

use super::answer;
use super::bash::VERSION;
use crate::memory::vector::Bytes;
use crate::profile::UNSUPPORTED;
use crate::shell::builtins::{OptionWord, OptionWords, restrict};
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell};
use crate::text::index_in;

const USAGE: &[u8] = b"Usage: bash [LONG-OPTION...] [-ils] [-+abefhkmnptuvxBCEHPT] [-+o OPTION] [-+O SHOPT]
            [-c COMMAND [NAME [ARGUMENT...]] | FILE [ARGUMENT...]]
Long options, with one dash or two:
  --login --noprofile --norc --rcfile FILE --init-file FILE
  --noediting --posix --verbose --version --help";

/// All that bash has, so that one which is missing here is refused by its name and not read as letters.
const NAMES: &str = "debug debugger dump-po-strings dump-strings help init-file login noediting noprofile norc \
                     posix pretty-print rcfile restricted verbose version";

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
        && index_in(NAMES, name).is_some()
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
    match name {
        b"help" => return answer(shell, USAGE),
        b"version" => {
            shell.out.print(b"non-GNU bash, version ");
            shell.out.print_line(VERSION.as_bytes());
            return answer(shell, crate::profile::VERSION.as_bytes());
        }
        b"posix" => shell.enter_posix_mode(true),
        b"verbose" => shell.context.options[Opt::VERBOSE] = true,
        b"noprofile" => options.skips_profile = true,
        b"norc" => options.rc_file = Some(Bytes::new()),
        b"rcfile" | b"init-file" => {
            let path = words.take_operand().ok_or_else(|| shell.fail_missing_argument(name))?;
            // `--norc` wins, wherever it stands.
            if options.rc_file.as_ref().is_none_or(|earlier| !earlier.is_empty()) {
                options.rc_file = Some(Bytes::of(path));
            }
        }
        b"noediting" => options.skips_editing = true,
        // It has no effect in a released bash either.
        b"debug" => {}
        b"restricted" => restrict(shell, true)?,
        _ => return Err(shell.fail_usage(name, UNSUPPORTED)),
    }
    Ok(())
}
