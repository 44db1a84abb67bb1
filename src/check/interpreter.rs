//! Which shell a file is for, by its `#!` line or its name.

use super::{is_match, last_name};
use crate::text::{BYTE_ORDER_MARK, index_in, is_space, pieces, split_once};
use alloc::vec::Vec;

/// The shell that has run the script so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Language {
    /// `sh` where that is there, and is neither dash, bash nor brackish.
    AshAsSh,
    /// `ash`, or `sh` where nothing shows what that is.
    Ash,
    /// `sh` where that leads to dash. It lacks dash's `echo` here.
    DashAsSh,
    Dash,
    /// `sh` where that is bash, under any name.
    BashAsSh,
    /// A file with no `#!` line that nothing is seen to read.
    Unknown,
    Bash,
}

impl Language {
    pub fn is_ash(self) -> bool {
        matches!(self, Self::Ash | Self::AshAsSh)
    }

    /// The shell to look for in the root, if no `#!` line names one.
    pub fn shell(self) -> &'static [u8] {
        match self {
            Self::AshAsSh | Self::Ash | Self::DashAsSh | Self::BashAsSh => b"sh",
            Self::Dash => b"dash",
            Self::Unknown | Self::Bash => b"bash",
        }
    }

    /// Whether the script is known to run today without what bash adds.
    pub fn lacks_bashs_additions(self) -> bool {
        matches!(self, Self::AshAsSh | Self::DashAsSh | Self::Dash)
    }
}

pub enum Interpreter {
    Sh,
    Shell(Language),
    /// A shell that brackish does not replace.
    OtherShell,
    Other,
}

/// The words of a `#!` line.
pub struct FirstLine<'t> {
    pub words: Vec<&'t [u8]>,
    /// Where the program stands that runs in the end.
    start: usize,
}

impl<'t> FirstLine<'t> {
    pub fn of(text: &'t [u8]) -> Option<Self> {
        let line =
            split_once(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).strip_prefix(b"#!")?, b'\n').0;
        let words: Vec<_> = line.split(|&byte| is_space(byte)).filter(|word| !word.is_empty()).collect();
        let is_passed = |word: &[u8]| {
            matches!(last_name(word), b"env" | b"busybox" | b"brackish" | b"with-contenv" | [b'-', ..])
                || word.contains(&b'=')
        };
        let start = words.iter().take_while(|word| is_passed(word)).count();
        Some(Self { words, start })
    }

    /// The program that runs in the end, and its arguments.
    pub fn command(&self) -> &[&'t [u8]] {
        &self.words[self.start..]
    }

    pub fn starts_with(&self, name: &[u8]) -> bool {
        self.words.first().is_some_and(|path| last_name(path) == name)
    }

    pub fn interpreter(&self) -> Interpreter {
        match last_name(self.command().first().copied().unwrap_or_default()) {
            // These read the file with `.`.
            b"sh" | b"openrc-run" | b"runscript" | b"init-d-script" => Interpreter::Sh,
            b"ash" => Interpreter::Shell(Language::Ash),
            b"dash" => Interpreter::Shell(Language::Dash),
            // bashio is a bash script that reads its library, and then the file.
            b"bash" | b"bashio" => Interpreter::Shell(Language::Bash),
            name if index_in("zsh ksh ksh93 mksh oksh yash hush posh rbash csh tcsh fish", name)
                .is_some() =>
            {
                Interpreter::OtherShell
            }
            _ => Interpreter::Other,
        }
    }
}

/// What a path says of a file with no `#!` line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    Sh,
    Bash,
    /// Only a bash that is interactive reads it.
    BashPrompt,
}

pub fn naming(path: &[u8]) -> Option<Naming> {
    const PATTERNS: [(Naming, &[u8]); 3] = [
        (
            Naming::BashPrompt,
            b"*/.bashrc */bash.bashrc */.bash_profile */.bash_login */.bash_logout */bash_completion \
              */bash_completion.d/* */bash-completion/completions/*",
        ),
        (Naming::Bash, b"*.bash"),
        (Naming::Sh, b"*.sh *.ash */.profile */.ashrc */.shinit /etc/profile /etc/shinit"),
    ];
    let fits = |patterns| pieces(patterns, b' ').any(|pattern| is_match(pattern, path));
    PATTERNS.into_iter().find(|&(_, patterns)| fits(patterns)).map(|(naming, _)| naming)
}
