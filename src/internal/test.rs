//! `test` and `[` as programs: the engine on the real system, with variables from the environment.

use crate::cond::{
    Access, BuiltEngine, Dialect, File, FileError, Host, Identity, Links, Metadata, Outcome, Report,
};
use crate::memory::vector::Vector;
use crate::regex::{Cache, Flavour, Query};
use crate::sys::start::Strings;
use crate::sys::{self, Fd, OwnProcess};
use crate::text::Encoding;
use core::cmp::Ordering;

struct Standalone<'a> {
    name: &'a [u8],
    environment: Strings,
}

/// An applet has its process to itself.
fn own_process() -> OwnProcess {
    sys::own_process::reclaim()
}

/// Writes the pieces and a newline in one call, so that lines from several processes do not mix.
pub fn write_line(fd: Fd, pieces: &[&[u8]]) -> sys::Result<()> {
    let mut line = Vector::new();
    for piece in pieces {
        line.append(piece);
    }
    line.push(b'\n');
    own_process().write_all(fd, &line)
}

/// Whether the value of `TEST_EXPLAIN` asks for explanations.
#[inline(never)]
pub(crate) fn asks_to_explain(value: Option<&[u8]>) -> bool {
    !matches!(value, None | Some(b"" | b"0"))
}

/// Evaluates `operands` for the applet `name`, and returns the exit status.
pub fn test(name: &[u8], operands: &[&[u8]], environment: Strings) -> u8 {
    let dialect_name = environment.value_of(b"TEST_DIALECT").unwrap_or_default();
    let dialect = Dialect::built(dialect_name);
    let mut host = Standalone { name, environment };
    let mut engine = BuiltEngine::new(&mut host, dialect.unwrap_or_default())
        .explaining(asks_to_explain(environment.value_of(b"TEST_EXPLAIN")));
    let outcome: Outcome = match dialect {
        Some(_) => engine.test(operands),
        None => engine.fail(dialect_name, Dialect::UNKNOWN),
    };
    outcome.status()
}

impl Host for Standalone<'_> {
    fn metadata(&mut self, file: File, links: Links) -> Result<Metadata, FileError> {
        Ok(own_process().file_view().metadata(file, links)?)
    }

    fn access(&mut self, file: File, access: Access) -> Result<(), FileError> {
        Ok(own_process().file_view().access(file, access)?)
    }

    fn mode_permits(&mut self, file: &Metadata, access: Access) -> bool {
        sys::file::mode_permits(file, access)
    }

    fn identity(&mut self) -> Identity {
        sys::file::identity()
    }

    fn is_terminal(&mut self, descriptor: i32) -> bool {
        own_process().is_terminal(Fd(descriptor))
    }

    fn variable(&mut self, name: &[u8]) -> Option<&[u8]> {
        self.environment.value_of(name)
    }

    fn collate(&mut self, left: &[u8], right: &[u8]) -> Ordering {
        sys::locale::collate(self, left, right)
    }

    fn search(&mut self, subject: &[u8], pattern: &[u8]) -> Result<bool, &'static str> {
        // A build that refuses every search need not carry the code that finds the locale.
        let encoding = if crate::profile::REGEX {
            Encoding::of_locale(sys::locale::name(self, b"LC_CTYPE"))
        } else {
            Encoding::Bytes
        };
        let query = Query { pattern, flavour: Flavour::Posix, encoding, fold_case: false };
        Cache::default().search(&query, subject).map(|groups| groups.is_some())
    }

    fn report(&mut self, _: Report, line: &[u8]) {
        _ = write_line(Fd::STDERR, &[self.name, b": ", line]);
    }
}
