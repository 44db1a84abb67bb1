//! What the engine asks of its surroundings.

use core::cmp::Ordering;

/// A file operand.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum File<'a> {
    /// A path name.
    Path(&'a [u8]),
    /// An open descriptor, written as `/dev/fd/N`, `/dev/stdin`, `/dev/stdout` or `/dev/stderr`.
    Descriptor(i32),
}

/// What to do when a path ends in a symbolic link.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Links {
    /// Describe the link's target.
    Follow,
    /// Describe the link.
    Keep,
}

/// A permission. The values are those of a mode's lowest three bits.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Access {
    /// `-r`
    Read = 4,
    /// `-w`
    Write = 2,
    /// `-x`
    Execute = 1,
}

/// The type of a file.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum FileKind {
    /// `-f`
    Regular,
    /// `-d`
    Directory,
    /// `-h`
    SymbolicLink,
    /// `-b`
    BlockDevice,
    /// `-c`
    CharacterDevice,
    /// `-p`
    Fifo,
    /// `-S`
    Socket,
    /// None of the others.
    Other,
}

/// Why a file could not be examined or used.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum FileError {
    /// There is no such file.
    NotFound,
    /// A part of the path is not a directory.
    NotADirectory,
    /// Permission is denied.
    Denied,
    /// The file system is mounted read-only.
    ReadOnly,
    /// Symbolic links form a loop.
    LinkLoop,
    /// The descriptor is not open.
    Closed,
    /// Any other failure.
    Other,
}

/// A time stamp.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Time {
    /// Whole seconds since the epoch.
    pub seconds: i64,
    /// Nanoseconds after that second.
    pub nanoseconds: u32,
}

/// The effective ids of the process.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Identity {
    /// The user id.
    pub user: u32,
    /// The group id.
    pub group: u32,
}

/// What the file primaries need to know. Start from [`Metadata::new`] and set the fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Metadata {
    /// The type of the file.
    pub kind: FileKind,
    /// The twelve permission bits, such as `0o4755`.
    pub mode: u32,
    /// The length in bytes.
    pub size: u64,
    /// The file's user and group.
    pub owner: Identity,
    /// The device that holds the file.
    pub device: u64,
    /// The file's number on that device.
    pub inode: u64,
    /// When the file was last written.
    pub modified: Time,
    /// When the file was last read.
    pub accessed: Time,
}

impl Metadata {
    /// A file of the given type with every number zero.
    pub fn new(kind: FileKind) -> Self {
        let (owner, time) = (Identity::default(), Time::default());
        Self { kind, mode: 0, size: 0, owner, device: 0, inode: 0, modified: time, accessed: time }
    }

    /// Whether the mode bits alone grant `access`.
    pub(crate) fn permits(&self, identity: Identity, access: Access) -> bool {
        let bits = if identity.user == 0 {
            let may_execute = self.mode & 0o111 != 0 || self.kind == FileKind::Directory;
            0o6 | u32::from(may_execute)
        } else if identity.user == self.owner.user {
            self.mode >> 6
        } else if identity.group == self.owner.group {
            self.mode >> 3
        } else {
            self.mode
        };
        bits & access as u32 != 0
    }
}

/// The kind of a line given to [`Host::report`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Report {
    /// Why the condition is malformed, such as `ten: integer expected`.
    Error,
    /// One evaluated primary, such as `-x run.sh: false (mode 0644)`.
    Explanation,
}

/// The engine's view of files, variables and options. Only [`Host::metadata`] is required.
///
/// Where a method returns a text as its error, that text is the cause in the engine's message.
pub trait Host {
    /// Describes a file.
    fn metadata(&mut self, file: File, links: Links) -> Result<Metadata, FileError>;

    /// Checks a permission. By default the mode bits and [`Host::identity`] decide.
    fn access(&mut self, file: File, access: Access) -> Result<(), FileError> {
        let metadata = self.metadata(file, Links::Follow)?;
        if self.mode_permits(&metadata, access) { Ok(()) } else { Err(FileError::Denied) }
    }

    /// Whether the mode bits alone grant `access`. By default there are no supplementary groups.
    #[doc(hidden)]
    fn mode_permits(&mut self, file: &Metadata, access: Access) -> bool {
        file.permits(self.identity(), access)
    }

    /// The effective ids. By default, root's.
    fn identity(&mut self) -> Identity {
        Identity::default()
    }

    /// Whether a descriptor is open on a terminal. By default none is.
    fn is_terminal(&mut self, _descriptor: i32) -> bool {
        false
    }

    /// The value of a variable. By default there are none.
    fn variable(&mut self, _name: &[u8]) -> Option<&[u8]> {
        None
    }

    /// Whether the operand of `-v`, which may have a subscript, is set.
    fn is_set(&mut self, name: &[u8]) -> Result<bool, &'static str> {
        Ok(self.variable(name).is_some())
    }

    /// Whether `-t` is simply false for an operand that is no number. By default that is an error.
    #[doc(hidden)]
    #[cfg(feature = "bash-script")]
    fn forgives_bad_descriptor(&self) -> bool {
        false
    }

    /// Whether a variable is a name reference, for `-R`. A host that gives `None`, as by default, has no such primary.
    #[cfg(feature = "bash-script")]
    fn is_reference(&self, _name: &[u8]) -> Option<bool> {
        None
    }

    /// Whether an option is on, or `None` if there is no such option. A name of one byte is a letter.
    fn option(&mut self, _name: &[u8]) -> Option<bool> {
        None
    }

    /// Orders two strings for `<` and `>`. By default, by their bytes.
    fn collate(&mut self, left: &[u8], right: &[u8]) -> Ordering {
        left.cmp(right)
    }

    /// Whether the extended regular expression of `=~` matches anywhere in `subject`.
    fn search(&mut self, _subject: &[u8], _regex: &[u8]) -> Result<bool, &'static str> {
        Err("regular expressions are not built in")
    }

    /// Whether the pattern of `[[ == ]]` matches all of `subject`. By default it is literal.
    fn matches(&mut self, subject: &[u8], pattern: &[u8]) -> Result<bool, &'static str> {
        Ok(subject == pattern)
    }

    /// The value of an operand of `[[ -eq ]]` and its kin that is not a plain decimal integer.
    fn arithmetic(&mut self, _expression: &[u8]) -> Result<i64, &'static str> {
        Err("integer expected")
    }

    /// Takes one line, without a newline, for the user. By default it is dropped.
    fn report(&mut self, _kind: Report, _line: &[u8]) {}
}
