//! From bytes to a syntax tree.
//!
//! There is no token stream: what a character means in the shell language depends on where it
//! stands, so the grammar's functions read characters themselves.

mod alias;
mod arithmetic;
mod bash;
mod command;
mod compound;
mod condition;
mod dollar;
mod here_document;
mod input;
pub mod print;
mod redirection;
mod simple;
#[cfg(all(test, feature = "bash"))]
mod tests;
mod token;
pub mod tree;
mod word;
mod written;

pub use arithmetic::MAX_OPERANDS;
pub use bash::is_bash_reserved_word;
pub use input::Input;
pub use token::is_reserved_word;

use crate::cond::report::show;
use crate::memory::arena::Arena;
use crate::memory::stack;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::text::names::{Names, Symbol};
use crate::text::number::push_decimal;
use alloc::rc::Rc;
use tree::{Command, Kind, Line, Tree, Word};

/// The most constructs that may be open at once.
const MAX_NESTING: usize = 2000;
/// The most bytes that one command may have read twice or brought in by aliases.
const EXTRA_WORK: usize = 4 << 20;
/// What messages call an open quote.
const STRING: &str = "the string";

/// What the parser needs from the shell.
pub trait Host {
    fn names(&mut self) -> &mut Names;

    fn alias(&self, name: &[u8]) -> Option<(Symbol, &[u8])>;

    /// Appends more input, free of NUL bytes. Returns false at the end.
    fn read_more(&mut self, text: &mut Bytes) -> bool;

    /// Tells of something suspect on `line`, which is no error.
    fn warn(&mut self, line: Line, message: &[u8]);
}

/// The options that change how input is read.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub aliases: bool,
    pub extended_patterns: bool,
    pub splices: bool,
    pub job_texts: bool,
    /// The shell runs under the name `bash`.
    pub bash: Option<Bash>,
}

/// The parser holds the message.
pub struct Failed;

pub type Parsed<T> = Result<T, Failed>;

/// Calls one of the parser's public methods, and keeps the result.
pub type Start<'a, 's> = dyn FnMut(&mut Parser<'a, '_>) -> Parsed<()> + 's;

/// A construct that has begun and must be closed.
#[derive(Clone, Copy)]
struct Opening {
    text: &'static str,
    line: Line,
}

/// The start of a reading that may be given up for another.
struct Attempt {
    mark: input::Mark,
    openings: usize,
    here_documents: usize,
}

pub struct Parser<'a, 'p> {
    tree: &'a Rc<Tree>,
    arena: &'a Arena,
    host: &'p mut dyn Host,
    input: &'p mut Input,
    settings: Settings,
    here_documents: Vector<here_document::HereDocument<'a>>,
    openings: Vector<Opening>,
    /// The text of the words in the making, innermost last.
    pending: Bytes,
    /// Counts command and process substitutions, to tell which words have any.
    substitutions: usize,
    /// Bytes read twice or brought in by aliases, which is bounded so that parsing stays quick.
    extra_work: usize,
    /// A limit was reached. No other reading of the text may be tried in its place.
    is_too_deep: bool,
    error: Bytes,
    unsettled: Option<(Bash, written::Unsettled<'a>)>,
}

impl<'a, 'p> Parser<'a, 'p> {
    #[inline]
    pub fn new(tree: &'a Rc<Tree>, host: &'p mut dyn Host, input: &'p mut Input, settings: Settings) -> Self {
        Self {
            tree,
            arena: &tree.arena,
            host,
            input,
            settings,
            here_documents: Vector::new(),
            openings: Vector::new(),
            pending: Bytes::new(),
            substitutions: 0,
            extra_work: 0,
            is_too_deep: false,
            error: Vector::new(),
            unsettled: None,
        }
    }

    /// The error is the message.
    pub fn run(mut self, start: &mut Start<'a, '_>) -> Result<(), Bytes> {
        let mut result = start(&mut self);
        if self.is_too_deep {
            result = Err(self.fail(stack::TOO_DEEP));
        }
        result.map_err(|Failed| self.error)
    }

    /// Reads up to the newline that ends a command, and no further. A blank line gives `None`.
    pub fn complete_command(&mut self) -> Parsed<Option<&'a Command<'a>>> {
        let command = self.list(command::Extent::Line)?;
        if !self.newline()? && self.peek() != input::END {
            return Err(self.expected("a command"));
        }
        self.read_here_documents()?;
        Ok(Some(command).filter(|command| !command.is_empty()))
    }

    /// Reads all the input as the body of a here-document, as is done for prompts.
    pub fn template(&mut self) -> Parsed<&'a Word<'a>> {
        self.word_in(word::Context::HERE_DOCUMENT)
    }

    /// Reads all the input as the text between the brackets of a subscript.
    pub fn subscript(&mut self) -> Parsed<&'a Word<'a>> {
        self.word_in(word::Context { end: word::End::Key, quoting: tree::Quoting::Quoted })
    }

    fn intern(&mut self, name: &[u8]) -> Symbol {
        self.tree.intern(self.host.names(), name)
    }

    #[inline(never)]
    fn node(&self, line: Line, kind: Kind<'a>) -> &'a Command<'a> {
        self.arena.store(Command { line, kind })
    }

    /// Begins a nested construct.
    fn open(&mut self, text: &'static str) -> Parsed<()> {
        self.check_depth(self.openings.len() >= MAX_NESTING || stack::is_exhausted())?;
        self.openings.push(Opening { text, line: self.input.line });
        Ok(())
    }

    fn close(&mut self) {
        self.openings.pop();
    }

    /// Ends a nested construct with the operator `spelling`.
    fn close_with(&mut self, spelling: &str) -> Parsed<()> {
        self.expect(spelling).map(|()| self.close())
    }

    fn attempt(&self) -> Attempt {
        let (openings, here_documents) = (self.openings.len(), self.here_documents.len());
        Attempt { mark: self.input.mark(), openings, here_documents }
    }

    /// Gives up a reading that may have been long, or have failed.
    fn backtrack(&mut self, attempt: &Attempt) -> Parsed<()> {
        self.charge(self.input.since(attempt.mark).len())?;
        self.return_to(attempt.mark);
        self.openings.truncate(attempt.openings);
        self.here_documents.truncate(attempt.here_documents);
        Ok(())
    }

    fn charge(&mut self, bytes: usize) -> Parsed<()> {
        self.extra_work = self.extra_work.saturating_add(bytes);
        self.check_depth(self.extra_work > EXTRA_WORK)
    }

    fn check_depth(&mut self, is_too_deep: bool) -> Parsed<()> {
        self.is_too_deep |= is_too_deep;
        if self.is_too_deep { Err(Failed) } else { Ok(()) }
    }

    fn say(&mut self, text: &str) {
        self.error.append(text.as_bytes());
    }

    #[cold]
    fn fail(&mut self, cause: &str) -> Failed {
        self.error.clear();
        self.say("syntax error: ");
        self.say(cause);
        Failed
    }

    /// Fails with what was found, what was wanted, and where the open construct began.
    #[cold]
    fn expected(&mut self, wanted: &str) -> Failed {
        self.fail("found ");
        match self.peek() {
            input::END => self.say("end of file"),
            b'\n' => self.say("newline"),
            _ => show(&mut self.error, token::leading_token(self.input.rest())),
        }
        self.say(", expected ");
        self.say(wanted);
        if let Some(&Opening { text, line }) = self.openings.last() {
            self.say(" (");
            self.say(text);
            self.say(" began on line ");
            push_decimal(&mut self.error, line.0.into());
            self.say(")");
        }
        Failed
    }
}

impl Command<'_> {
    pub fn is_empty(&self) -> bool {
        matches!(self.kind, Kind::List(steps) if steps.is_empty())
    }
}
