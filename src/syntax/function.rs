//! A function's body. A tree takes ten times the memory of its text, so one that is not in use is kept as text.

use super::command::Extent;
use super::token::Token;
use super::tree::{Command, Kind, Line, Tree};
use super::{Parsed, Parser, Settings};
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::rules::Rule;
use crate::text::names::Symbol;
use alloc::rc::Rc;
use core::cell::Cell;
use core::ptr::NonNull;

/// A body that has been parsed this often keeps its tree, which bounds the time that is lost.
const MOST_READINGS: u8 = 3;

/// A body as it stands in the tree that defines it.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    command: &'a Command<'a>,
    tree: *const Tree,
    /// `None` if the text alone might not give the same tree.
    written: Option<&'a Written<'a>>,
    pub line: Option<(Bash, Line)>,
}

#[derive(Clone, Copy, Default)]
struct Written<'a> {
    text: &'a [u8],
    line: Line,
    settings: Settings,
}

impl<'a> Body<'a> {
    #[inline(always)]
    pub fn command(&self) -> &'a Command<'a> {
        self.command
    }

    fn retain(&self) -> Rc<ParsedBody> {
        // SAFETY: the pointer came from an `Rc` that is borrowed for `'a`.
        let tree = unsafe {
            Rc::increment_strong_count(self.tree);
            Rc::from_raw(self.tree)
        };
        Rc::new(ParsedBody { command: NonNull::from(self.command).cast(), _tree: tree })
    }
}

/// A body that keeps its tree alive.
pub struct ParsedBody {
    command: NonNull<Command<'static>>,
    _tree: Rc<Tree>,
}

impl ParsedBody {
    #[inline(always)]
    pub fn command(&self) -> &Command<'_> {
        // SAFETY: only the parser makes a `Body`, and it stores every node in the tree that `self` holds.
        unsafe { self.command.as_ref() }
    }
}

/// A body that outlives its definition.
pub struct Function {
    text: Bytes,
    line: Line,
    settings: Settings,
    readings: Cell<u8>,
    /// It is always there if there is no text.
    parsed: Cell<Option<Rc<ParsedBody>>>,
}

impl Function {
    #[inline(always)]
    pub fn new(body: &Body) -> Self {
        let Written { text, line, settings } = body.written.copied().unwrap_or_default();
        let parsed = Cell::new(body.written.is_none().then(|| body.retain()));
        Self { text: Bytes::of(text), line, settings, readings: Cell::new(0), parsed }
    }

    #[inline(always)]
    pub fn parsed(&self) -> Option<Rc<ParsedBody>> {
        // SAFETY: the cell is not shared between threads, and cloning an `Rc` cannot reach it.
        match unsafe { &*self.parsed.as_ptr() } {
            Some(parsed) => Some(Rc::clone(parsed)),
            None => None,
        }
    }

    #[inline(always)]
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Frees the tree that `Parser::reread` has made, unless it has been needed again and again.
    pub fn rest(&self) {
        if self.readings.get() < MOST_READINGS {
            self.parsed.set(None);
        }
    }
}

impl<'a> Parser<'a, '_> {
    /// Gives `function` its tree again. The input is its text, which has parsed before, so only the stack can fail.
    pub fn reread(&mut self, function: &Function) -> Parsed<()> {
        self.settings = Settings { aliases: false, ..function.settings };
        self.input.line = function.line;
        self.skip_to_token();
        let body = self.body();
        self.unless_failed(())?;
        function.parsed.set(Some(body.retain()));
        function.readings.set(function.readings.get() + 1);
        Ok(())
    }

    /// Lets no function be kept as text.
    #[inline(always)]
    pub fn keep_trees(&mut self) {
        self.keeps_trees = true;
    }

    /// Reads all the input as a function from its `()` on, as the environment holds one. Nothing may follow it.
    pub fn imported_function(&mut self) -> Parsed<Body<'a>> {
        let name = self.intern(b"");
        let definition = self.function_definition(name, self.input.line, false);
        if self.linebreak() != Token::End || self.has_unended_document || !self.here_documents.is_empty() {
            self.expected(b"the end of the function");
        }
        match definition.kind {
            Kind::Function(_, body) => self.unless_failed(body),
            _ => Err(super::Failed),
        }
    }

    /// After the name: `()`, which `function` may leave out, and the body.
    pub(super) fn function_definition(
        &mut self,
        name: Symbol,
        line: Line,
        has_keyword: bool,
    ) -> &'a Command<'a> {
        self.skip_to_token();
        let mark = self.input.mark();
        if self.eat(b'(') && !self.eat_token(Token::CloseParenthesis) {
            if !has_keyword {
                self.missing(Token::CloseParenthesis);
            }
            // In `function name (list)` the parenthesis starts the body.
            self.return_to(mark);
        }
        let token = self.command_start(Extent::Construct);
        if self.follows(Rule::FunctionBodyIsCompound) && (token == Token::Word || token.starts_redirection())
        {
            self.expected(b"a compound command");
        }
        let (start, unrepeatable) = (self.input.mark(), self.unrepeatable_steps);
        let starts_alone =
            !self.keeps_trees && self.input.aliases.is_empty() && self.here_documents.is_empty();
        let mut body = self.body();
        // A reading that went past the end, as of `"${a[}"`, would go otherwise in the function's text alone.
        let ends_alone = self.here_documents.is_empty() && self.furthest_attempt <= self.input.position;
        if starts_alone && ends_alone && self.unrepeatable_steps == unrepeatable {
            let text = self.arena.bytes(self.input.since(start));
            body.written =
                Some(self.arena.store(Written { text, line: start.line, settings: self.settings }));
        }
        self.node(line, Kind::Function(name, body))
    }

    /// It starts at a token that has been recognised. `ParsedBody` relies on every node being in the parser's tree.
    fn body(&mut self) -> Body<'a> {
        let kept_trees = core::mem::replace(&mut self.keeps_trees, true);
        let line = Bash::BUILT.map(|bash| (bash, self.input.line));
        let command = match Bash::BUILT {
            Some(bash) => self.written_body(bash),
            None => self.command(),
        };
        self.keeps_trees = kept_trees;
        Body { command, tree: Rc::as_ptr(self.tree), written: None, line }
    }
}
