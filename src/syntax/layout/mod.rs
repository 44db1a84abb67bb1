//! Commands as text again, in bash's layout. Where bash's own text would not read back, this departs from it.

mod compound;
mod list;
mod simple;

use super::tree::{Arithmetic, Command, Kind, Redirection, Simple, Word};
use crate::memory::stack;
use crate::memory::vector::{Bytes, Vector};
use crate::text::names::{Names, Symbol};

/// Deeper levels are indented no further, so that the text stays linear in the size of the tree.
const MAX_LEVEL: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// As `declare -f` shows it after the name and a blank.
    Listed,
    /// As the value of a variable in the environment.
    Exported,
}

/// Appends a function from its `()` on, with no final newline. It has no body if the stack had no room to parse it.
pub fn push_function(body: Option<&Command>, form: Form, names: &Names, out: &mut Bytes) {
    let mut printer = Printer { form, ..Printer::new(names, out) };
    match body {
        Some(body) => printer.function(body),
        None => printer.give_up(),
    }
    printer.write_documents();
}

/// Appends what `BASH_COMMAND` holds for a compound command.
pub fn push_heading(command: &Command, names: &Names, out: &mut Bytes) {
    let mut printer = Printer::new(names, out);
    match command.kind {
        Kind::For(_) | Kind::Select(_) | Kind::Case(..) => printer.heading(command),
        _ => printer.command(command),
    }
    printer.write_documents();
}

/// Appends a command as `jobs` shows it.
pub fn push_command(command: &Command, names: &Names, out: &mut Bytes) {
    Printer::new(names, out).command(command);
}

/// Appends a simple command, without the bodies of its here-documents.
pub(super) fn push_simple(simple: &Simple, names: &Names, out: &mut Bytes) {
    Printer::new(names, out).simple(simple);
}

/// Appends a word as it was written.
pub fn push_word(word: &Word, names: &Names, out: &mut Bytes) {
    Printer::new(names, out).word(word);
}

/// Appends an expression as it was written.
pub fn push_arithmetic(arithmetic: &Arithmetic, names: &Names, out: &mut Bytes) {
    push_word(arithmetic.text, names, out);
}

/// What the commands stand in, which decides what parts them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    /// A list stays on one line.
    Heading,
    /// A list keeps the lines that it had.
    Substitution,
    /// Each command of a list has a line.
    Function,
}

struct Printer<'p> {
    names: &'p Names,
    out: &'p mut Bytes,
    form: Form,
    setting: Setting,
    level: usize,
    /// The here-documents whose operators are on the present line.
    documents: Vector<&'p Redirection<'p>>,
    /// bash leaves out the next semicolon of a list after a here-document, however much later that comes.
    follows_document: bool,
}

impl<'p> Printer<'p> {
    fn new(names: &'p Names, out: &'p mut Bytes) -> Self {
        Self {
            names,
            out,
            form: Form::Listed,
            setting: Setting::Heading,
            level: 0,
            documents: Vector::new(),
            follows_document: false,
        }
    }

    #[inline(never)]
    fn put(&mut self, text: &[u8]) {
        self.out.append(text);
    }

    fn name(&mut self, symbol: Symbol) {
        self.put(self.names.text(symbol));
    }

    fn indent(&mut self) {
        match self.form {
            Form::Exported => self.put(b" "),
            Form::Listed => (0..self.level.min(MAX_LEVEL)).for_each(|_| self.put(b"    ")),
        }
    }

    /// Starts a line with `text`.
    fn line(&mut self, text: &[u8]) {
        self.write_documents();
        self.put(b"\n");
        self.indent();
        self.put(text);
    }

    fn gives_up(&mut self) -> bool {
        let is_exhausted = stack::is_exhausted();
        if is_exhausted {
            self.give_up();
        }
        is_exhausted
    }

    /// Leaves a parenthesis open, so that the text cannot pass for the command.
    fn give_up(&mut self) {
        self.put(b"<(");
        self.put(stack::TOO_DEEP.as_bytes());
    }
}
