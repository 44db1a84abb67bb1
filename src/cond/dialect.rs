//! Every difference between the dialects, as one table.

use crate::profile;

/// A reading of the places where the specifications disagree.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Dialect {
    /// bash's reading, with every primary of the other dialects.
    #[default]
    Bash,
    /// The POSIX conditionals proposal.
    Posix,
    /// zsh's conditional expressions.
    Zsh,
    /// Solaris `test`.
    Solaris,
}

/// One departure from the default dialect.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "tiny"), allow(dead_code))]
pub(crate) enum Quirk {
    /// `[[ word ]]` is an error.
    NoLoneWord,
    /// `=~` sets `MATCH`, `match` and their index variables. A bare `$match` gives all its elements.
    MatchVariables,
    /// `${v[a,b]}` is a substring.
    RangeSubscripts,
    /// Quoting does not make part of a regular expression literal.
    QuotedRegexIsActive,
    /// The result of an expansion is not a pattern.
    ExpansionIsLiteral,
    /// A final `(#q…)` globs the operand under `extended_glob`.
    GlobQualifiers,
    /// `-o` takes letters and loose spellings, and warns of an unknown name.
    LooseOptionNames,
    /// `-N` is true for equal times.
    UnreadWhenEqual,
    /// `<` and `>` ignore the locale.
    ByteOrder,
    /// Patterns have `(a|b)` and `<1-9>`, and more under `extended_glob`.
    ZshPatterns,
    /// `-ot` is false if its first file is missing.
    AgeNeedsFirstFile,
    /// `-nt` is false if its second file is missing.
    AgeNeedsSecondFile,
    /// Numbers may be C99 floats.
    Floats,
    /// A bare `-t` tests descriptor 1.
    BareTerminal,
    /// `=` and `!=` cannot be the operand of a unary primary in a long expression.
    EqualityFirst,
    /// `-w` ignores a read-only mount.
    WritableWhenReadOnly,
    /// `-f` means "not a directory" when `/usr/ucb` precedes `/usr/bin` in `PATH`.
    UcbFiles,
}

const fn set_of(quirks: &[Quirk]) -> u32 {
    match quirks {
        [] => 0,
        [first, rest @ ..] => 1 << *first as u32 | set_of(rest),
    }
}

/// By dialect, the set of its quirks.
const QUIRKS: [u32; 4] = {
    use Quirk::*;
    let mut quirks = [set_of(&[]); 4];
    quirks[Dialect::Posix as usize] = set_of(&[NoLoneWord]);
    quirks[Dialect::Zsh as usize] = set_of(&[
        MatchVariables,
        RangeSubscripts,
        QuotedRegexIsActive,
        ExpansionIsLiteral,
        GlobQualifiers,
        LooseOptionNames,
        UnreadWhenEqual,
        ByteOrder,
        ZshPatterns,
        AgeNeedsFirstFile,
        AgeNeedsSecondFile,
    ]);
    quirks[Dialect::Solaris as usize] =
        set_of(&[Floats, BareTerminal, EqualityFirst, WritableWhenReadOnly, UcbFiles, AgeNeedsFirstFile]);
    quirks
};

impl Dialect {
    /// The cause to give when `built` refuses a name.
    pub(crate) const UNKNOWN: &str = if profile::DIALECTS {
        "unknown TEST_DIALECT (use bash, posix, zsh or solaris)"
    } else {
        "a TEST_DIALECT other than bash needs the script profile"
    };

    /// The dialect that a value of `TEST_DIALECT` names. An empty value is the default.
    pub fn from_name(name: &[u8]) -> Option<Self> {
        match name {
            b"" | b"bash" => Some(Self::Bash),
            b"posix" => Some(Self::Posix),
            b"zsh" => Some(Self::Zsh),
            b"solaris" => Some(Self::Solaris),
            _ => None,
        }
    }

    /// Like `from_name`, for the dialects that this build's applets have.
    #[inline]
    pub(crate) fn built(name: &[u8]) -> Option<Self> {
        if profile::DIALECTS {
            Self::from_name(name)
        } else {
            matches!(name, b"" | b"bash").then_some(Self::Bash)
        }
    }

    /// Whether the quirk applies in this build's applets.
    #[inline]
    pub(crate) fn has(self, quirk: Quirk) -> bool {
        profile::DIALECTS && self.lists(quirk)
    }

    #[inline]
    pub(super) fn lists(self, quirk: Quirk) -> bool {
        QUIRKS[self as usize] >> quirk as u32 & 1 != 0
    }
}
