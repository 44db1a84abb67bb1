//! Reading commands and running them, from a string, a file or standard input.

mod bodies;
mod reader;

use crate::cond::dialect::Quirk;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, Bash, WORD_EVAL};
use crate::rules::Rule;
use crate::shell::state::context::Position;
use crate::shell::state::descriptors::Purpose;
use crate::shell::state::options::Opt;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::{Line, Tree, Word};
use crate::syntax::{self, Input, Parser, Settings};
use crate::sys::descriptor::{Medium, Open};
use crate::sys::{self, Errno, Fd, OwnProcess};
use crate::text::{Encoding, ShortWord, pieces, trim};
use alloc::rc::Rc;
use core::mem::replace;
use reader::{Feed, Reader};

/// An opened script, by the place at which the shell holds its descriptor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Script(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    /// The input is all there already.
    Text,
    File(Script),
    StandardInput,
    Prompt,
}

pub struct Source {
    input: Input,
    feed: Feed,
    /// It is the script or the prompt, and not a text or a file that those bring in.
    pub main: Option<Bash>,
}

impl Source {
    #[inline(never)]
    pub fn new(channel: Channel, text: Bytes, line: Line) -> Self {
        let mut input = Input::of_text(text, line);
        input.is_complete = channel == Channel::Text;
        Self { input, feed: Feed::new(channel), main: None }
    }

    pub fn is_at_end(&self) -> bool {
        self.input.is_at_end()
    }

    pub fn is_prompted(&self) -> bool {
        self.feed.channel == Channel::Prompt
    }

    /// Has each line from here on go to the history, as those from the prompt do anyway.
    pub fn record_lines(&mut self, bash: Bash) {
        if !self.is_prompted() && self.feed.held.is_none() {
            self.feed.held = Some((bash, self.input.take_rest()));
        }
    }

    /// Reads on after an end of file or an interrupt at the prompt.
    pub fn recover(&mut self) {
        self.input.is_complete &= !self.is_prompted();
    }
}

impl Shell {
    fn parser_settings(&self) -> Settings {
        Settings {
            aliases: self.commands.has_aliases() && (!BASH || self.is_on(Opt::EXPAND_ALIASES)),
            extended_patterns: self.is_on(Opt::EXTGLOB),
            splices: self.is_on(Opt::PARSE_AT),
            zsh_patterns: self.variables.has_quirk(Quirk::ZshPatterns),
            lacks_unicode: Bash::BUILT.filter(|_| self.variables.locale_encoding() == Encoding::Bytes),
            job_texts: self.jobs.is_controlling(),
            personality: self.context.options.personality(),
        }
    }

    /// Lends `start` a parser for `source`. The error is the message.
    fn parse<'a>(
        &mut self,
        source: &mut Source,
        tree: &'a Rc<Tree>,
        start: &mut syntax::Start<'a, '_>,
    ) -> Result<(), Bytes> {
        let settings = self.parser_settings();
        let wants_texts = self.takes_shortcuts() && !self.is_on(Opt::NOEXEC);
        let mut reader = Reader { shell: self.lend(), feed: &mut source.feed };
        let mut parser = Parser::new(tree, &mut reader, &mut source.input, settings);
        if !wants_texts {
            parser.keep_trees();
        }
        let result = parser.run(start);
        self.variables.add_slots();
        result
    }

    /// Parses one complete command and runs it. Returns false if the line had none.
    pub fn run_next(&mut self, source: &mut Source, position: Position) -> Flow<bool> {
        self.sweep_names()?;
        source.input.forget_parsed();
        source.feed.is_fresh = true;
        if let Some(bash) = source.main
            && self.is_on(Opt::HISTORY)
            && (source.feed.channel != Channel::Text || !self.is_on(Opt::INTERACTIVE))
        {
            source.record_lines(bash);
        }
        let (tree, start, mut command) = (Tree::new(), source.input.mark(), None);
        let parsed =
            self.parse(source, &tree, &mut |parser| parser.complete_command().map(|parsed| command = parsed));
        if let Some(unwind) = source.feed.stopped.take() {
            source.input.skip_line();
            return Err(unwind);
        }
        if self.is_on(Opt::VERBOSE) && (source.feed.channel != Channel::Text || self.follows(Rule::BashTrace))
        {
            let (process, text) = (self.process()?, source.input.since(start));
            _ = process.write_all(Fd::STDERR, text);
            if self.follows(Rule::BashTrace) && text.last().is_some_and(|&last| last != b'\n') {
                _ = process.write_all(Fd::STDERR, b"\n");
            }
        }
        if let Err(message) = parsed {
            self.context.line = source.input.line;
            source.input.skip_line();
            self.say(&message);
            let is_mild = source.input.failed_in_array.is_some() && !self.is_on(Opt::ERREXIT);
            let unwind = self.abandon(if is_mild { Status::FAILURE } else { Status::ERROR });
            return if is_mild && self.error_ends_only_the_command() { Ok(true) } else { Err(unwind) };
        }
        let Some(command) = command else { return Ok(false) };
        if WORD_EVAL && self.context.options.prints_tree {
            let parts = self.parts();
            syntax::print::print(command, parts.variables.names(), &mut parts.out);
            self.flush()?;
        }
        if source.main.is_some() {
            let process = self.process()?;
            self.prompting.change(process).commands_read += 1;
            if source.is_prompted() {
                self.show_before_command()?;
            }
        }
        let is_last =
            position != Position::Middle && source.feed.held.is_none() && self.has_only_comments_left(source);
        let result = self.execute(command, if is_last { position } else { Position::Middle });
        if BASH && source.main.is_some() {
            if result.is_err() && self.context.cause == Cause::Abandon && source.feed.channel != Channel::Text
            {
                self.context.cause = Cause::Error;
                self.context.error_outlasts_errexit = true;
            }
            if self.is_on(Opt::ONECMD) && !self.context.options.has_command {
                return Err(self.unwind(Cause::Exit));
            }
        }
        if result.is_err() && self.error_ends_only_the_command() {
            // bash drops the rest of the command and reads on.
            return if self.is_fatal_under_errexit() { Err(self.leave()) } else { Ok(true) };
        }
        result.map(|()| true)
    }

    #[inline(always)]
    fn error_ends_only_the_command(&self) -> bool {
        self.context.cause == Cause::Error
            && (self.follows(Rule::ErrorsEndOnlyTheCommand) || BASH && self.context.error_spares_script)
    }

    /// Whether the error that is on its way ends a shell that would otherwise read on.
    #[inline(always)]
    pub fn is_fatal_under_errexit(&self) -> bool {
        let context = &self.context;
        self.error_ends_only_the_command()
            && self.is_on(Opt::ERREXIT)
            && !context.is_tested
            && !context.error_outlasts_errexit
    }

    fn has_only_comments_left(&mut self, source: &mut Source) -> bool {
        while pieces(source.input.rest(), b'\n').all(|line| matches!(trim(line), [] | [b'#', ..])) {
            if source.input.is_complete {
                return true;
            }
            source.input.read_more(&mut Reader { shell: self.lend(), feed: &mut source.feed });
        }
        false
    }

    pub fn run_source(&mut self, mut source: Source, position: Position) -> Flow {
        let (line, builtin) = (self.context.line, replace(&mut self.context.builtin, ShortWord::EMPTY));
        let is_nested = self.follows(Rule::BashTrace) && source.main.is_none();
        if is_nested {
            self.context.texts += 1;
        }
        let (mut has_run, lacked_history) = (Ok(false), BASH && !self.is_on(Opt::HISTORY));
        while let Ok(had_run) = has_run
            && !source.is_at_end()
        {
            // A text or a file that turns the history on is recorded from there.
            if lacked_history
                && self.is_on(Opt::HISTORY)
                && let Some(bash) = self.context.options.personality().witness(Rule::BashHistory)
            {
                source.record_lines(bash);
            }
            has_run = self.run_next(&mut source, position).map(|has_run| has_run || had_run);
        }
        if is_nested {
            self.context.texts -= 1;
        }
        if !has_run? {
            self.context.status = Status::SUCCESS;
        }
        self.context.line = line;
        self.context.builtin = builtin;
        Ok(())
    }

    /// For `eval`, traps and `-c`.
    pub fn run_text(&mut self, text: Bytes, position: Position) -> Flow {
        self.run_source(Source::new(Channel::Text, text, Line(self.context.line.0.max(1))), position)
    }

    pub fn open_patiently(&mut self, process: OwnProcess, path: &[u8]) -> sys::Result<Fd> {
        self.patiently(process, |_| process.open(path, Open::Read))
    }

    /// Opens a script, and holds it until the present command ends.
    pub fn open_script(&mut self, process: OwnProcess, path: &[u8]) -> sys::Result<Script> {
        let opened = self.open_patiently(process, path)?;
        // Under a very low descriptor limit it stays where it is.
        let fd = process.copy_aside(opened).inspect(|_| process.close(opened)).unwrap_or(opened);
        let place = self.descriptors.change(process).hold(Some(fd), Purpose::Private);
        if process.medium(fd) == Medium::Directory {
            return Err(Errno::IS_A_DIRECTORY);
        }
        Ok(Script(place as u32))
    }

    /// Runs an opened file as `.` does.
    pub fn run_file(&mut self, path: &[u8], script: Script) -> Flow<Status> {
        let (caller, line) = (self.calls.enter_file(path), replace(&mut self.context.line, Line(0)));
        let interrupted = self.context.interrupted.take();
        let hooks = BASH.then(|| self.begin_file(&caller, line));
        let mut result =
            self.run_source(Source::new(Channel::File(script), Vector::new(), Line(1)), Position::Middle);
        self.calls.leave(caller);
        self.context.line = line;
        self.context.interrupted = interrupted;
        if let Some(hooks) = hooks {
            result = self.end_file(result, hooks);
        }
        self.catch_return(result)
    }

    /// Like `parse`, for a text. Returns whether it succeeded.
    pub fn parse_data<'a>(
        &mut self,
        text: &[u8],
        tree: &'a Rc<Tree>,
        start: &mut syntax::Start<'a, '_>,
    ) -> bool {
        self.parse(&mut Source::new(Channel::Text, Bytes::of(text), self.context.line), tree, start).is_ok()
    }

    /// Expands parameters and substitutions in a prompt or in `ENV`. A faulty text stands as it is.
    pub fn expand_template(&mut self, text: &[u8]) -> Flow<Bytes> {
        let (tree, arena) = (Tree::new(), crate::memory::arena::Arena::new());
        let (mut source, mut word) =
            (Source::new(Channel::Text, Bytes::of(text), self.context.line), &Word::EMPTY);
        let parsed =
            self.parse(&mut source, &tree, &mut |parser| parser.template().map(|parsed| word = parsed));
        let (status, substitution_status) = (self.context.status, self.context.substitution_status);
        let expanded =
            match parsed.map(|()| self.expand(word, crate::shell::words::expand::Mode::Text, &arena)) {
                Ok(Ok(expanded)) => expanded,
                Ok(Err(unwind)) if self.context.cause != Cause::Error => return Err(unwind),
                _ => text,
            };
        self.context.status = status;
        self.context.substitution_status = substitution_status;
        Ok(Bytes::of(expanded))
    }
}
