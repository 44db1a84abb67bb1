//! The conditional engine: the primaries and the grammar of `test`, `[` and `[[`.
//!
//! The engine makes no system call. It reaches files, variables and options through a [`Host`],
//! so it works in a `no_std` program that has an allocator.
//!
//! ```
//! use brackish::cond::{Dialect, Engine, File, FileError, FileKind, Host, Links, Metadata, Outcome};
//!
//! /// A board whose only file is its first flash partition.
//! struct Board;
//!
//! impl Host for Board {
//!     fn metadata(&mut self, file: File, _: Links) -> Result<Metadata, FileError> {
//!         match file {
//!             File::Path(b"/dev/mtdblock0") => Ok(Metadata::new(FileKind::BlockDevice)),
//!             _ => Err(FileError::NotFound),
//!         }
//!     }
//! }
//!
//! let mut board = Board;
//! let mut engine = Engine::new(&mut board, Dialect::default());
//! assert_eq!(engine.test(&[b"-b", b"/dev/mtdblock0", b"-a", b"10", b"-gt", b"9"]), Outcome::True);
//! assert_eq!(engine.test(&[b"-e", b"/etc/fstab"]), Outcome::False);
//! assert_eq!(engine.test(&[b"ten", b"-gt", b"9"]).status(), 2);
//! ```

pub(crate) mod dialect;
mod evaluator;
mod file;
mod grammar;
mod host;
mod numeric;
pub(crate) mod operator;
mod primary;
pub(crate) mod report;

pub use dialect::Dialect;
use evaluator::Evaluator;
pub(crate) use evaluator::{BuiltEngine, Syntax};
pub use host::{Access, File, FileError, FileKind, Host, Identity, Links, Metadata, Report, Time};

/// The result of a condition.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The condition holds.
    True = 0,
    /// The condition does not hold.
    False = 1,
    /// The condition is malformed. The host has been given a message.
    Error = 2,
    /// In the zsh dialect, `-o` named no option. The host has been given a message.
    UnknownOption = 3,
}

impl Outcome {
    /// The conventional exit status.
    pub fn status(self) -> u8 {
        self as u8
    }

    pub(crate) fn of(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            failure => failure,
        }
    }
}

/// Evaluates conditions for one host.
pub struct Engine<'h>(Evaluator<'h, true, true>);

impl<'h> Engine<'h> {
    /// An engine that reads conditions in the given dialect.
    #[inline]
    pub fn new(host: &'h mut dyn Host, dialect: Dialect) -> Self {
        Self(Evaluator::new(host, dialect))
    }

    /// Makes the engine give the host a [`Report::Explanation`] for each primary it evaluates.
    #[inline]
    pub fn explaining(self, explains: bool) -> Self {
        Self(self.0.explaining(explains))
    }

    /// Evaluates the arguments of `test`, without the command's name.
    #[inline]
    pub fn test(&mut self, arguments: &[&[u8]]) -> Outcome {
        self.0.test(arguments)
    }

    /// Evaluates the arguments that stand between `[[` and `]]`.
    #[inline]
    pub fn double_bracket(&mut self, arguments: &[&[u8]]) -> Outcome {
        self.0.double_bracket(arguments)
    }
}
