//! From bytes to a syntax tree.
//!
//! There is no token stream: what a character means in the shell language depends on where it
//! stands, so the grammar asks for the next token where it can take one, and reads words itself.

mod alias;
mod arithmetic;
mod bash;
mod class;
mod command;
mod compound;
mod condition;
mod dollar;
mod draft;
mod failure;
mod flatten;
mod function;
mod here_document;
mod input;
pub mod layout;
mod parameter;
pub mod print;
mod quoting;
mod redirection;
mod scan;
mod simple;
mod splice;
#[cfg(all(test, feature = "bash-script"))]
mod tests;
mod token;
pub mod tree;
mod word;
mod written;

pub use arithmetic::MAX_OPERANDS;
pub use bash::is_bash_reserved_word;
pub use function::{Body, Function, ParsedBody};
pub use input::Input;
pub use token::is_reserved_word;

use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::rules::{Personality, Rule};
use crate::text::names::{Names, Symbol};
use alloc::rc::Rc;
use core::ops::Range;
use failure::Opening;
use token::Token;
use tree::{Command, Kind, Line, Simple, Tree, Word};
use word::{Context, End};

/// The most constructs that may be open at once.
const MAX_NESTING: usize = 2000;
/// The most bytes that one command may have read twice or brought in by aliases.
const EXTRA_WORK: usize = 4 << 20;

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
    pub zsh_patterns: bool,
    /// The locale is not UTF-8, which matters to bash's `$'\u…'`.
    pub lacks_unicode: Option<Bash>,
    pub personality: Personality,
}

/// The parser holds the message.
pub struct Failed;

pub type Parsed<T> = Result<T, Failed>;

/// Calls one of the parser's public methods, and keeps the result.
pub type Start<'a, 's> = dyn FnMut(&mut Parser<'a, '_>) -> Parsed<()> + 's;

pub struct Parser<'a, 'p> {
    tree: &'a Rc<Tree>,
    arena: &'a Arena,
    host: &'p mut dyn Host,
    input: &'p mut Input,
    settings: Settings,
    /// Those whose bodies are still to be read.
    here_documents: Vector<here_document::HereDocument<'a>>,
    /// How many of them belong to the lines around the present substitution, whose newlines do not start them.
    outer_documents: usize,
    /// The present word is a here-document's delimiter, in which nothing is expanded.
    is_in_delimiter: bool,
    /// Functions keep their first trees. In another function or a substitution, their text depends on what is around it.
    keeps_trees: bool,
    /// Counts the aliases substituted and the warnings given, which a second reading must not repeat.
    unrepeatable_steps: u32,
    /// How far any reading went that was given up.
    furthest_attempt: usize,
    /// A here-document has run to the end of the input.
    has_unended_document: bool,
    opening: Opening,
    /// Text of the words in the making that is not one slice of the input, innermost last.
    pending: Bytes,
    /// Counts command and process substitutions, to tell which words have any.
    substitutions: usize,
    /// Bytes read twice or brought in by aliases, which is bounded so that parsing stays quick.
    extra_work: usize,
    /// A limit was reached. No other reading of the text may be tried in its place.
    is_too_deep: bool,
    error: Bytes,
    /// Where the simple command began whose words are being read.
    command_line: Option<(Bash, Line)>,
    /// How many lines the present substitution starts below the commands around it.
    line_shift: Option<(Bash, u32)>,
    /// Those of the words in the making, innermost last.
    rewrites: Option<(Bash, Vector<written::Rewrite<'a>>)>,
}

impl<'a, 'p> Parser<'a, 'p> {
    #[inline]
    pub fn new(tree: &'a Rc<Tree>, host: &'p mut dyn Host, input: &'p mut Input, settings: Settings) -> Self {
        input.forget_token();
        Self {
            tree,
            arena: &tree.arena,
            host,
            input,
            settings,
            here_documents: Vector::new(),
            outer_documents: 0,
            is_in_delimiter: false,
            keeps_trees: false,
            unrepeatable_steps: 0,
            furthest_attempt: 0,
            has_unended_document: false,
            opening: Opening::NONE,
            pending: Bytes::new(),
            substitutions: 0,
            extra_work: 0,
            is_too_deep: false,
            error: Vector::new(),
            command_line: None,
            line_shift: None,
            rewrites: Bash::BUILT.map(|bash| (bash, Vector::new())),
        }
    }

    /// The error is the message.
    pub fn run(mut self, start: &mut Start<'a, '_>) -> Result<(), Bytes> {
        let result = start(&mut self);
        self.input.resume();
        result.map_err(|Failed| self.error)
    }

    /// Reads up to the newline that ends a command, and no further. Blank lines alone give `None`.
    pub fn complete_command(&mut self) -> Parsed<Option<&'a Command<'a>>> {
        // Comments come in blocks. Only lines that have been read are passed, so that no prompt is lost.
        while self.next() == Token::Newline && self.input.position + 1 < self.input.length() {
            self.take();
        }
        let command = self.list(command::Extent::Line);
        if !matches!(self.next(), Token::Newline | Token::End) {
            self.expected_command();
        }
        self.end_line();
        self.unless_failed(Some(command).filter(|command| !command.is_empty()))
    }

    /// Reads all the input as the body of a here-document, as is done for prompts.
    pub fn template(&mut self) -> Parsed<&'a Word<'a>> {
        let word = self.document_text();
        self.unless_failed(word)
    }

    /// Reads all the input as the text between the brackets of a subscript.
    pub fn subscript(&mut self) -> Parsed<&'a Word<'a>> {
        let word = self.word_in(Context::quoted(End::Key));
        self.unless_failed(word)
    }

    #[inline(always)]
    fn follows(&self, rule: Rule) -> bool {
        self.settings.personality.follows(rule)
    }

    #[inline(always)]
    fn unless_failed<T>(&self, result: T) -> Parsed<T> {
        if self.input.is_halted() { Err(Failed) } else { Ok(result) }
    }

    /// Has `rule` read `text`, which starts on `line`, in place of the input.
    #[inline(always)]
    fn read_instead<T>(&mut self, text: Bytes, line: Line, rule: fn(&mut Self) -> T) -> T {
        let mut other = Input::of_text(text, line);
        self.input.exchange(&mut other);
        let result = rule(self);
        self.input.exchange(&mut other);
        result
    }

    fn intern(&mut self, name: &[u8]) -> Symbol {
        self.tree.intern(self.host.names(), name)
    }

    fn intern_at(&mut self, range: Range<usize>) -> Symbol {
        self.tree.intern(self.host.names(), self.input.slice(range))
    }

    fn node(&self, line: Line, kind: Kind<'a>) -> &'a Command<'a> {
        let line = self.line_shift.map_or(line, |(_, shift)| Line(line.0.wrapping_sub(shift)));
        self.arena.store(Command { line, kind })
    }

    /// The line that `node` was given for `command`.
    #[inline(always)]
    fn written_line(&self, command: &Command) -> Line {
        self.line_shift.map_or(command.line, |(_, shift)| Line(command.line.0.wrapping_add(shift)))
    }
}

impl<'a> Command<'a> {
    /// Under job control the parser wraps each pipeline with its text, which must not hide a simple command.
    pub fn as_simple(&self) -> Option<&Simple<'a>> {
        match &self.kind {
            Kind::Simple(simple) | Kind::Foreground(Command { kind: Kind::Simple(simple), .. }, _) => {
                Some(simple)
            }
            _ => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.kind, Kind::List(steps) if steps.is_empty())
    }
}
