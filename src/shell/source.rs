//! Reading commands and running them, from a string, a file or standard input.

use super::descriptors::Purpose;
use super::execute::Position;
use super::options::Opt;
use super::{Cause, Flow, Shell, Status};
use crate::cond::FileKind;
use crate::names::{Names, Symbol, pin_of};
use crate::syntax::tree::{Line, Tree, Word};
use crate::syntax::{self, Input, Parser, Settings};
use crate::sys::descriptor::Open;
use crate::sys::{self, Errno, Fd};
use crate::text::{ShortWord, position, remove_nul, split_once, trim};
use crate::vector::{Bytes, Vector};
use alloc::rc::Rc;
use core::mem::replace;

const BLOCK: usize = 4096;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Why a file that begins with `start` cannot be a script.
pub fn unfit_for_reading(start: &[u8]) -> Option<&'static str> {
    match start {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..0x7f, 0, 1..0x7f, 0, ..] | [0, 1..0x7f, 0, 1..0x7f, ..] => {
            Some("the text is UTF-16; save it as UTF-8")
        }
        _ if start.starts_with(b"\x7fELF") || position(split_once(start, b'\n').0, 0).is_some() => {
            Some("cannot run a binary file")
        }
        [b'#', b'!', ..]
            if matches!(split_once(start, b'\r'), (_, Some([_, ..]))) && position(start, b'\n').is_none() =>
        {
            Some("lines end in CR alone; save it with LF")
        }
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    /// The input is all there already.
    Text,
    /// The shell's descriptor that is held at this place.
    File(usize),
    StandardInput,
    Prompt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnding {
    /// Nothing has been read yet.
    Unknown,
    Lf,
    CrLf,
}

pub struct Source {
    input: Input,
    feed: Feed,
}

struct Feed {
    channel: Channel,
    ending: LineEnding,
    /// Nothing has been read for the present command, so the prompt is `PS1`.
    is_fresh: bool,
    /// Why reading stopped early. What was read of the command must not run.
    stopped: Option<super::Unwind>,
}

impl Source {
    #[inline(never)]
    pub fn new(channel: Channel, text: Bytes, line: Line) -> Self {
        let mut input = Input::of_text(text, line);
        input.is_complete = channel == Channel::Text;
        Self { input, feed: Feed { channel, ending: LineEnding::Unknown, is_fresh: true, stopped: None } }
    }

    pub fn is_at_end(&self) -> bool {
        self.input.is_at_end()
    }

    pub fn is_prompted(&self) -> bool {
        self.feed.channel == Channel::Prompt
    }

    /// Reads on after an end of file or an interrupt at the prompt.
    pub fn recover(&mut self) {
        self.input.is_complete &= !self.is_prompted();
    }
}

struct Reader<'r> {
    shell: &'r mut Shell,
    feed: &'r mut Feed,
}

impl Reader<'_> {
    fn read(&mut self, text: &mut Bytes) -> sys::Result<bool> {
        let Channel::File(place) = self.feed.channel else { return self.shell.read_input_line(text) };
        loop {
            match self.shell.descriptors.at(place).ok_or(Errno::CLOSED)?.read(text, BLOCK) {
                Err(Errno::INTERRUPTED) if !self.shell.must_stop_reading() => {}
                result => return result.map(|count| count > 0),
            }
        }
    }

    /// Reads on until the first line is whole and no CR is parted from its LF.
    fn read_script(&mut self, text: &mut Bytes) -> Flow<bool> {
        let start = text.len();
        loop {
            let seen = text.len();
            let has_more = match self.read(text) {
                Ok(has_more) => has_more,
                Err(error) => {
                    self.shell.stop_if_told()?;
                    return Err(self.shell.fail_errno(b"read", error));
                }
            };
            let is_first = self.feed.ending == LineEnding::Unknown;
            if is_first
                && seen - start < BLOCK
                && let Some(cause) = unfit_for_reading(&text[start..])
            {
                self.shell.say(cause.as_bytes());
                return Err(self.shell.abandon(Status::CANNOT_EXECUTE));
            }
            let is_whole =
                text.last() != Some(&b'\r') && (!is_first || position(&text[seen..], b'\n').is_some());
            if is_whole || !has_more {
                let has_text = text.len() > start;
                self.clean(text, start);
                return Ok(has_text);
            }
        }
    }

    /// Makes a script saved with a byte-order mark or CRLF the same as its plain twin.
    fn clean(&mut self, text: &mut Bytes, start: usize) {
        let fresh = &mut text[start..];
        if self.feed.ending == LineEnding::Unknown {
            let is_crlf = matches!(split_once(fresh, b'\n'), ([.., b'\r'], Some(_)));
            self.feed.ending = if is_crlf { LineEnding::CrLf } else { LineEnding::Lf };
            if fresh.starts_with(BYTE_ORDER_MARK) {
                fresh[..BYTE_ORDER_MARK.len()].fill(0);
            }
        }
        for index in (1..fresh.len()).take_while(|_| self.feed.ending == LineEnding::CrLf) {
            if fresh[index - 1..=index] == *b"\r\n" {
                fresh[index - 1] = 0;
            }
        }
    }
}

impl syntax::Host for Reader<'_> {
    fn names(&mut self) -> &mut Names {
        &mut self.shell.names
    }

    fn alias(&self, name: &[u8]) -> Option<(Symbol, &[u8])> {
        let symbol = self.shell.names.find(name)?;
        Some((symbol, self.shell.slots.get(symbol.index())?.command.as_ref()?.alias.as_deref()?))
    }

    fn read_more(&mut self, text: &mut Bytes) -> bool {
        let start = text.len();
        // A prompt can run commands, which need a slot for each name parsed so far.
        self.shell.add_slots();
        let result = match self.feed.channel {
            Channel::Prompt => self.shell.read_at_prompt(text, replace(&mut self.feed.is_fresh, false)),
            _ => self.read_script(text),
        };
        remove_nul(text, start);
        result.unwrap_or_else(|unwind| {
            text.truncate(start);
            self.feed.stopped = Some(unwind);
            false
        })
    }
}

impl Shell {
    fn parser_settings(&self) -> Settings {
        Settings {
            aliases: self.has_aliases,
            extended_patterns: self.options[Opt::EXTGLOB],
            splices: self.options[Opt::PARSE_AT],
            job_texts: self.jobs.is_controlling,
        }
    }

    /// Lends `start` a parser for `source`. The error is the message.
    #[inline(never)]
    fn parse<'a>(
        &mut self,
        source: &mut Source,
        tree: &'a Rc<Tree>,
        start: &mut syntax::Start<'a, '_>,
    ) -> Result<(), Bytes> {
        let settings = self.parser_settings();
        let result = Parser::new(
            tree,
            &mut Reader { shell: self, feed: &mut source.feed },
            &mut source.input,
            settings,
        )
        .run(start);
        self.add_slots();
        result
    }

    /// Parses one complete command and runs it. Returns false if the line had none.
    pub(super) fn run_next(&mut self, source: &mut Source, position: Position) -> Flow<bool> {
        self.sweep_names()?;
        source.input.forget_parsed();
        source.feed.is_fresh = true;
        let (tree, start, mut command) = (Tree::new(), source.input.mark(), None);
        let parsed =
            self.parse(source, &tree, &mut |parser| parser.complete_command().map(|parsed| command = parsed));
        if let Some(unwind) = source.feed.stopped.take() {
            source.input.skip_line();
            return Err(unwind);
        }
        if self.options[Opt::VERBOSE] && source.feed.channel != Channel::Text {
            _ = Fd::STDERR.write_all(source.input.since(start));
        }
        parsed.map_err(|message| {
            self.line = source.input.line;
            source.input.skip_line();
            self.say(&message);
            self.abandon(Status::ERROR)
        })?;
        let Some(command) = command else { return Ok(false) };
        if self.options.prints_tree {
            syntax::print::print(command, &self.names, &mut self.out);
            self.flush()?;
        }
        let is_last =
            position == Position::Last && source.input.is_complete && trim(source.input.rest()).is_empty();
        self.execute(command, if is_last { Position::Last } else { Position::Middle }).map(|()| true)
    }

    #[inline(never)]
    pub(super) fn run_source(&mut self, mut source: Source, position: Position) -> Flow {
        let (line, builtin) = (self.line, replace(&mut self.builtin, ShortWord::EMPTY));
        let mut has_run = false;
        while !source.is_at_end() {
            has_run |= self.run_next(&mut source, position)?;
        }
        if !has_run {
            self.status = Status::SUCCESS;
        }
        (self.line, self.builtin) = (line, builtin);
        Ok(())
    }

    /// For `eval`, traps and `-c`.
    pub(super) fn run_text(&mut self, text: Bytes, position: Position) -> Flow {
        self.run_source(Source::new(Channel::Text, text, Line(self.line.0.max(1))), position)
    }

    /// Opens a script, and holds it until the present command ends.
    pub(super) fn open_script(&mut self, path: &[u8]) -> sys::Result<Source> {
        let opened = loop {
            match Fd::open(path, Open::Read) {
                Err(Errno::INTERRUPTED) if !self.must_stop_reading() => {}
                opened => break opened?,
            }
        };
        // Under a very low descriptor limit it stays where it is.
        let fd = opened.copy_aside().inspect(|_| opened.close()).unwrap_or(opened);
        let place = self.descriptors.hold(Some(fd), Purpose::Private);
        if fd.kind() == Ok(FileKind::Directory) {
            return Err(Errno::IS_A_DIRECTORY);
        }
        Ok(Source::new(Channel::File(place), Vector::new(), Line(1)))
    }

    /// Runs an opened file as `.` does.
    pub(super) fn run_file(&mut self, path: &[u8], source: Source) -> Flow<Status> {
        let (origin, line) = (replace(&mut self.origin, pin_of(path)), replace(&mut self.line, Line(0)));
        let interrupted = self.traps.interrupted.take();
        let result = self.run_source(source, Position::Middle);
        (self.origin, self.line, self.traps.interrupted) = (origin, line, interrupted);
        self.catch_return(result)
    }

    /// Expands parameters and substitutions in a prompt or in `ENV`. A faulty text stands as it is.
    pub(super) fn expand_template(&mut self, text: &[u8]) -> Flow<Bytes> {
        let (tree, arena) = (Tree::new(), crate::arena::Arena::new());
        let (mut source, mut word) = (Source::new(Channel::Text, Bytes::of(text), self.line), &Word::EMPTY);
        let parsed =
            self.parse(&mut source, &tree, &mut |parser| parser.template().map(|parsed| word = parsed));
        let before = (self.status, self.substitution_status);
        let expanded = match parsed.map(|()| self.expand(word, super::expand::Mode::Text, &arena)) {
            Ok(Ok(expanded)) => expanded,
            Ok(Err(unwind)) if self.cause != Cause::Error => return Err(unwind),
            _ => text,
        };
        (self.status, self.substitution_status) = before;
        Ok(Bytes::of(expanded))
    }
}
