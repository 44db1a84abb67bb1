//! The syntax tree. Every node lives in the arena of a [`Tree`].

use super::function::Body;
use crate::arith::Expression;
use crate::cond::operator::{Binary, Unary};
use crate::memory::arena::{Arena, Later, List};
use crate::memory::vector::Vector;
use crate::pattern::Extent;
use crate::profile::Bash;
use crate::text::enum_with_texts;
use crate::text::names::{Names, Pin, Symbol};
use alloc::rc::Rc;
use core::cell::Cell;
use core::ptr::NonNull;

/// Owns the nodes of one complete command, and the names that they refer to.
pub struct Tree {
    pub arena: Arena,
    pins: Cell<Vector<(Option<Pin>, PlainUse)>>,
}

/// The node in the arena that each `$name` of one name shares.
type PlainUse = Option<NonNull<Parameter<'static>>>;

impl Tree {
    pub fn new() -> Rc<Self> {
        Rc::new(Self { arena: Arena::new(), pins: Cell::default() })
    }

    /// Keeps `symbol` from being swept while the tree lives, and returns the place of its shared node.
    ///
    /// # Safety
    /// The result must not be used after the next call on this tree, which may move it.
    unsafe fn pin(&self, names: &mut Names, symbol: Symbol) -> &Cell<PlainUse> {
        // SAFETY: the cell is not shared between threads, and by the caller's promise no earlier result is in use.
        Cell::from_mut(names.pin_once(symbol, unsafe { &mut *self.pins.as_ptr() }))
    }

    pub fn intern(&self, names: &mut Names, name: &[u8]) -> Symbol {
        let symbol = names.intern(name);
        // SAFETY: the result is not used.
        unsafe { self.pin(names, symbol) };
        symbol
    }

    /// The node for `$name`. These would be a quarter of a large tree if each had its own.
    #[inline(always)]
    pub(super) fn variable(&self, names: &mut Names, name: &[u8]) -> &Parameter<'_> {
        let symbol = names.intern(name);
        // SAFETY: nothing else is pinned before this function returns.
        let shared = unsafe { self.pin(names, symbol) };
        let node = shared.get().unwrap_or_else(|| {
            NonNull::from(self.arena.store(Parameter::plain(Name::Variable(symbol), None)))
        });
        shared.set(Some(node));
        // SAFETY: the node is in this tree's arena, and refers to nothing.
        unsafe { node.as_ref() }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Line(pub u32);

#[derive(Clone, Copy)]
pub struct Command<'a> {
    pub line: Line,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Kind<'a> {
    Simple(Simple<'a>),
    /// Sequential and AND-OR lists. A single step stands for braces, where those may be printed.
    List(List<'a, Step<'a>>),
    Pipeline(List<'a, Step<'a>>),
    Not(&'a Command<'a>),
    /// With its text, for `jobs`.
    Background(&'a Command<'a>, &'a [u8]),
    /// A pipeline with its text, in case it is stopped. Only under job control.
    Foreground(&'a Command<'a>, &'a [u8]),
    Subshell(&'a Command<'a>),
    Redirected(&'a Command<'a>, List<'a, Redirection<'a>>),
    /// Conditions (`Always`), each followed by its branch (`IfTrue`), and perhaps an `else` (`IfFalse`).
    If(List<'a, Step<'a>>),
    /// `while` repeats `IfTrue`, and `until` repeats `IfFalse`.
    Loop {
        repeat: When,
        condition: &'a Command<'a>,
        body: &'a Command<'a>,
    },
    For(Iteration<'a>),
    Select(Iteration<'a>),
    /// `for ((start; condition; step))`
    Count {
        clauses: [&'a Arithmetic<'a>; 3],
        body: &'a Command<'a>,
    },
    Case(&'a Word<'a>, List<'a, CaseItem<'a>>),
    Condition(&'a Condition<'a>),
    Arithmetic(&'a Arithmetic<'a>),
    Function(Symbol, Body<'a>),
    /// The command is an empty list after a lone `time`.
    Time(Bash, TimeFormat, &'a Command<'a>),
    /// `coproc`, with the name of its array, and its text for `jobs`.
    Coprocess(Bash, Symbol, &'a Command<'a>, &'a [u8]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TimeFormat {
    Variable,
    /// `time -p`
    Posix,
}

#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub when: When,
    pub command: &'a Command<'a>,
}

/// How a step depends on the status before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    Always,
    IfTrue,
    IfFalse,
}

#[derive(Clone, Copy)]
pub struct Simple<'a> {
    pub assignments: List<'a, Assignment<'a>>,
    pub words: List<'a, Word<'a>>,
    pub redirections: List<'a, Redirection<'a>>,
    /// The first word, if it is constant.
    pub name: Option<Symbol>,
    /// The command in bash's layout, for `BASH_COMMAND`. Only under the name `bash`.
    pub text: Option<(Bash, &'a [u8])>,
}

#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub symbol: Symbol,
    pub element: &'a Element<'a>,
}

/// The `[subscript]=value` of an assignment or of an array literal.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub subscript: Option<&'a Arithmetic<'a>>,
    pub update: Update,
    pub value: &'a Word<'a>,
}

enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Update {
        Replace = "=",
        Append = "+=",
    }
}

#[derive(Clone, Copy)]
pub struct Iteration<'a> {
    pub variable: Symbol,
    pub words: List<'a, Word<'a>>,
    pub body: &'a Command<'a>,
}

#[derive(Clone, Copy)]
pub struct CaseItem<'a> {
    pub patterns: List<'a, Word<'a>>,
    pub body: &'a Command<'a>,
    pub after: AfterItem,
}

enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum AfterItem {
        Stop = ";;",
        RunNext = ";&",
        TestNext = ";;&",
    }
}

/// The inside of `[[ ]]`. A primary keeps its operator's spelling, for explanations.
#[derive(Clone, Copy)]
pub enum Condition<'a> {
    Word(&'a Word<'a>),
    Unary(Unary, &'a [u8], &'a Word<'a>),
    Binary(&'a Word<'a>, Binary, &'a [u8], &'a Word<'a>),
    Not(&'a Condition<'a>),
    /// `&&` goes on `IfTrue`, and `||` goes on `IfFalse`. A single link stands for parentheses.
    Chain(When, List<'a, &'a Condition<'a>>),
}

/// What stands in the braces of `{name}>file` or `{name[subscript]}>file`.
#[derive(Clone, Copy)]
pub struct DescriptorVariable<'a> {
    pub symbol: Symbol,
    pub subscript: Option<&'a Arithmetic<'a>>,
}

#[derive(Clone, Copy)]
pub struct Redirection<'a> {
    pub descriptor: i32,
    /// What holds the descriptor instead.
    pub variable: Option<(Bash, &'a DescriptorVariable<'a>)>,
    pub action: Action,
    /// It is the `2>&1` that a `|&` stands for.
    pub is_implied: bool,
    /// A here-document's body is read after the rest of its line.
    pub operand: Later<'a, &'a Word<'a>>,
    pub delimiter: Option<(Bash, &'a Delimiter<'a>)>,
}

impl Redirection<'_> {
    /// False only if it names no variable for its descriptor, and has nothing but text and plain parameters.
    pub fn may_assign(&self) -> bool {
        self.variable.is_some()
            || self.operand.get().parts.into_iter().any(|part| {
                !matches!(
                    part,
                    Part::Literal(_)
                        | Part::Quoted(_)
                        | Part::Parameter(
                            _,
                            Parameter { subscript: Subscript::None, operation: Operation::None, .. }
                        )
                )
            })
    }
}

/// What ends a here-document.
#[derive(Clone, Copy)]
pub struct Delimiter<'a> {
    pub text: &'a [u8],
    pub is_quoted: bool,
    pub strips_tabs: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Read,
    Write,
    Clobber,
    Append,
    ReadWrite,
    CopyInput,
    CopyOutput,
    HereDocument,
    HereString,
    /// `&>`
    WriteBoth,
    /// `&>>`
    AppendBoth,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub parts: List<'a, Part<'a>>,
    pub traits: Traits,
    /// How it was written, where that may be printed and is not its one literal part. See `written.rs`.
    pub spelling: Option<(Bash, &'a List<'a, Part<'a>>)>,
}

impl<'a> Word<'a> {
    pub const EMPTY: Self = Self { parts: List::EMPTY, traits: Traits::NONE, spelling: None };

    pub fn plain(arena: &'a Arena, text: &'a [u8]) -> Self {
        Self { parts: List::of(arena, Part::Literal(text)), ..Self::EMPTY }
    }

    /// The text of a word that has no quoting and no substitution.
    pub fn literal(&self) -> Option<&'a [u8]> {
        match self.parts.only()? {
            Part::Literal(text) => Some(text),
            _ => None,
        }
    }
}

/// What a word might need beyond joining its parts. Most words need nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Traits(u8);

impl Traits {
    pub const NONE: Self = Self(0);
    /// An unquoted expansion, or a list such as `"$@"`.
    pub const SPLITS: Self = Self(1);
    pub const WILDCARD: Self = Self(2);
    pub const BRACE: Self = Self(4);
    pub const TILDE: Self = Self(8);
    /// A command or process substitution, at any depth.
    pub const RUNS: Self = Self(16);
    /// Double quotes with a list such as `$@` directly in them. Only the `bash` profile notes these two.
    pub const STRING_WITH_LIST: Self = Self(32);
    pub const STRING_WITHOUT_LIST: Self = Self(64);

    #[inline(always)]
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn has_any(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    Unquoted,
    Quoted,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Part<'a> {
    Literal(&'a [u8]),
    Quoted(&'a [u8]),
    Parameter(Quoting, &'a Parameter<'a>),
    Command(Quoting, &'a Command<'a>),
    Arithmetic(Quoting, &'a Arithmetic<'a>),
    Process(Direction, &'a Command<'a>),
    /// The `(…)` of an array assignment.
    Array(List<'a, &'a Element<'a>>),
    /// `@split(…)` and its kin.
    Splice(Splicer, List<'a, Word<'a>>),
}

enum_with_texts! {
    /// The first byte of `<(…)` or `>(…)`.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Direction {
        FromCommand = "<",
        ToCommand = ">",
    }
}

enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Splicer {
        Split = "split",
        Glob = "glob",
        Maybe = "maybe",
    }
}

#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub text: &'a Word<'a>,
    /// The expression, if it is valid with a number in the place of each expansion.
    pub parsed: Option<&'a Expression<'a>>,
    pub has_expansions: bool,
}

#[derive(Clone, Copy)]
pub struct Parameter<'a> {
    pub name: Name,
    pub subscript: Subscript<'a>,
    /// `${!name}`, or with `[@]` the indices of an array. Also set with `Operation::Names`.
    pub indirect: bool,
    pub operation: Operation<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Name {
    Variable(Symbol),
    Positional(u32),
    /// One of `@*#?-$!`. The first two come with `Subscript::All`.
    Special(u8),
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Subscript<'a> {
    None,
    All(Joining),
    Index(&'a Arithmetic<'a>),
}

enum_with_texts! {
    /// What double quotes make of a list.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Joining {
        Separate = "@",
        Joined = "*",
    }
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Operation<'a> {
    None,
    Length,
    /// `${v-word}` and its kin. With a colon, an empty value counts as unset.
    Test {
        kind: TestKind,
        colon: bool,
        word: &'a Word<'a>,
    },
    Remove {
        side: Side,
        extent: Extent,
        pattern: &'a Word<'a>,
    },
    Replace {
        scope: Scope,
        pattern: &'a Word<'a>,
        replacement: &'a Word<'a>,
        /// Its text, if it stands in double quotes. Up to bash 4.2 it was read as part of the string.
        in_string: Option<(Bash, &'a &'a [u8])>,
    },
    Slice {
        offset: &'a Arithmetic<'a>,
        length: Option<&'a Arithmetic<'a>>,
    },
    /// `${v^pattern}` and its kin. An empty pattern matches any character.
    Case {
        bash: Bash,
        change: CaseChange,
        is_for_all: bool,
        pattern: &'a Word<'a>,
    },
    /// `${v@letter}`
    Transform(Bash, u8),
    /// `${!prefix@}`, where the parameter's name is the prefix.
    Names(Bash, Joining),
    /// An error only if it is expanded, so that scripts can hide another shell's syntax behind a test.
    Invalid(&'a [u8]),
    /// Stands for a here-document with this syntax error, which shows only if it is expanded.
    Unparsed(Bash, &'a [u8]),
}

enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum CaseChange {
        Upper = "^",
        Lower = ",",
        Toggle = "~",
    }
}

enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum TestKind {
        Default = "-",
        Assign = "=",
        Fail = "?",
        Alternative = "+",
    }
}

enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Side {
        Prefix = "#",
        Suffix = "%",
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    First,
    Every,
    Anchored(Side),
}
