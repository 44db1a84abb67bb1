//! The grammar that only bash has. Most of it would change a script for ash, and waits for the name `bash`.

use super::Parser;
use super::class::Class;
use super::command::Extent;
use super::draft::Draft;
use super::input::END;
use super::token::Token;
use super::tree::*;
use super::word::{Context, End};
use crate::memory::arena::{Builder, List};
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::text::index_in;
use crate::text::names::{Symbol, is_name};

/// The words that are reserved under the name `bash`, beside those of `is_reserved_word`.
pub fn is_bash_reserved_word(word: &[u8]) -> bool {
    index_in("time coproc", word).is_some()
}

impl<'a> Parser<'a, '_> {
    /// Consumes `word` if it comes next, whole and unquoted.
    pub(super) fn eat_word(&mut self, word: &[u8]) -> bool {
        let (token, mark) = (self.next(), self.input.mark());
        let found = token == Token::Word
            && word.first() == Some(&self.peek())
            && self.plain_word().is_some_and(|range| self.text_of(range) == word);
        if !found {
            self.return_to(mark);
        }
        found
    }

    /// `time [-p] [--] pipeline` if that comes next, or the nothing that may follow `!` and `time`.
    pub(super) fn bash_pipeline(&mut self, bash: Bash, may_be_empty: bool) -> Option<&'a Command<'a>> {
        let line = self.input.line;
        if may_be_empty
            && matches!(
                self.input.token,
                Token::End | Token::Newline | Token::Semicolon | Token::CloseParenthesis
            )
        {
            return Some(self.node(line, Kind::List(List::EMPTY)));
        }
        if !self.eat_word(b"time") {
            return None;
        }
        let outer = self.open_unnamed();
        let mut format = TimeFormat::Variable;
        // Saying it twice gives one report.
        loop {
            if self.eat_word(b"-p") | self.eat_word(b"--") {
                format = TimeFormat::Posix;
            }
            self.command_start(Extent::Line);
            if !self.eat_word(b"time") {
                break;
            }
        }
        let command = self.bash_pipeline(bash, true).unwrap_or_else(|| self.pipeline());
        self.close(outer);
        Some(self.node(line, Kind::Time(bash, format, command)))
    }

    /// After `coproc`. Only a compound command can be given a name.
    pub(super) fn coprocess(&mut self, bash: Bash) -> &'a Command<'a> {
        let token = self.command_start(Extent::Line);
        let start = self.input.mark();
        let name = if token == Token::Word { self.plain_word() } else { None };
        let name =
            name.filter(|name| is_name(self.text_of(name.clone())) && self.next().starts_compound_command());
        let name = match name {
            Some(name) => self.intern_at(name),
            None => {
                self.return_to(start);
                self.intern(b"COPROC")
            }
        };
        let command = match self.next() {
            Token::Word => self.simple_command(),
            token => self.compound_command(token),
        };
        self.node(start.line, Kind::Coprocess(bash, name, command, self.job_text(start.position)))
    }

    /// The source text of the word that comes next, as the name of a loop's variable or of a function.
    pub(super) fn unchecked_name(&mut self) -> Symbol {
        let start = self.input.position;
        let word = self.required_word();
        self.name_of(word, start)
    }

    /// `word` began at `start`, and has just been read.
    pub(super) fn name_of(&mut self, word: &Word, start: usize) -> Symbol {
        match word.literal() {
            Some(text) => self.intern(text),
            None => self.intern_at(start..self.input.position),
        }
    }

    /// Stands for backquotes whose `text` does not parse. It has the text read again, and fail, when it runs.
    pub(super) fn deferred_text(&mut self, text: &'a [u8], line: Line) -> &'a Command<'a> {
        let mut words = Builder::new();
        for word in [b"builtin", &b"eval"[..], b"--", text] {
            words.push(self.arena, self.word_of(Part::Quoted(word)));
        }
        let simple = Simple {
            assignments: List::EMPTY,
            words: words.list,
            redirections: List::EMPTY,
            name: None,
            text: None,
        };
        self.node(line, Kind::Simple(simple))
    }

    /// Whether `|&` comes next. For ash, `|&>` is a pipe and then `&>`.
    #[inline(always)]
    pub(super) fn is_at_pipe_of_both(&mut self) -> bool {
        BASH && self.input.token == Token::Pipe
            && self.is_at(b"|&")
            && (self.follows(Rule::PipeOfBothComesFirst) || !self.is_at(b"|&>"))
    }

    /// Adds the `2>&1` that a `|&` after a command stands for.
    #[inline(always)]
    pub(super) fn pipe_errors(&mut self, redirections: &mut Builder<'a, Redirection<'a>>) {
        if BASH && self.is_at_pipe_of_both() {
            let one = Word { parts: List::of(self.arena, Part::Literal(b"1")), ..Word::EMPTY };
            let operand = self.arena.later(self.arena.store(one)).0;
            let copy = Redirection {
                descriptor: 2,
                variable: None,
                action: Action::CopyOutput,
                is_implied: true,
                operand,
                delimiter: None,
            };
            redirections.push(self.arena, copy);
        }
    }

    /// Whether the `{name}` or `{name[subscript]}` before a redirection's operator comes next.
    pub(super) fn is_at_descriptor_variable(&mut self) -> bool {
        let mark = self.input.mark();
        self.take();
        let found = !self.variable_name().is_empty()
            && (!self.eat(b'[') || self.skip_subscript_in_word())
            && self.eat(b'}')
            && self.is_at_angle();
        self.return_to(mark);
        found
    }

    /// Passes a subscript and its `]`. False if it is empty, or the word or the line ends first.
    fn skip_subscript_in_word(&mut self) -> bool {
        let (start, mut depth, mut quote) = (self.input.position, 0usize, None);
        loop {
            let byte = self.peek();
            match byte {
                END | b'\n' => return false,
                _ if quote.is_some() => quote = quote.filter(|&quote| quote != byte),
                b'"' | b'\'' => quote = Some(byte),
                b'[' | b'(' => depth += 1,
                b']' | b')' if depth > 0 => depth -= 1,
                b']' => return self.input.position > start && self.eat(b']'),
                _ if depth == 0 && Class::DELIMITER.has(byte) => return false,
                _ => {}
            }
            self.take();
        }
    }

    pub(super) fn descriptor_variable(&mut self) -> &'a DescriptorVariable<'a> {
        self.take();
        let name = self.variable_name();
        let symbol = self.intern_at(name);
        let subscript = self.eat(b'[').then(|| self.arithmetic(End::Subscript));
        if subscript.is_some() && !self.eat(b']') || !self.eat(b'}') {
            self.expected(b"]}");
        } else if !self.is_at_angle() {
            self.expected(b"a redirection");
        }
        self.arena.store(DescriptorVariable { symbol, subscript })
    }

    /// After `${name`: the operations that ash lacks.
    pub(super) fn bash_operation(&mut self, bash: Bash) -> Option<Operation<'a>> {
        let byte = self.peek();
        let change = match byte {
            b'^' => CaseChange::Upper,
            b',' => CaseChange::Lower,
            b'~' => CaseChange::Toggle,
            b'@' => return self.transformation(bash),
            _ => return None,
        };
        self.take();
        let is_for_all = self.eat(byte);
        let pattern = self.word_in(Context::unquoted(End::Brace));
        Some(Operation::Case { bash, change, is_for_all, pattern })
    }

    /// At the `@` of `${name@letter}`.
    fn transformation(&mut self, bash: Bash) -> Option<Operation<'a>> {
        self.take();
        let letter = self.peek();
        if self.eat_one_of(b"QEUuLaAKkP") { Some(Operation::Transform(bash, letter)) } else { None }
    }

    /// After the `$` of `$[…]`.
    pub(super) fn arithmetic_in_brackets(&mut self) -> &'a Arithmetic<'a> {
        let outer = self.open_unnamed();
        self.take();
        let arithmetic = self.arithmetic(End::Subscript);
        self.close_with(outer, b']');
        arithmetic
    }

    /// In a here-document's delimiter, the brackets or backquotes that come next are text, with all that they hold.
    pub(super) fn add_bracketed_text(&mut self, draft: &mut Draft<'a>, quoting: Quoting) {
        let start = self.input.position;
        let opener = self.take();
        let closer = match opener {
            b'(' => b')',
            b'{' => b'}',
            _ => opener,
        };
        let mut depth = 1usize;
        while depth > 0 {
            match self.take() {
                END => return self.expected(&[closer]),
                byte if byte == closer => depth -= 1,
                byte if byte == opener => depth += 1,
                _ => {}
            }
        }
        self.add_text(draft, start, quoting);
    }
}
