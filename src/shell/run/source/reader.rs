//! Feeding the parser, and making a script as it was saved into plain text.

use super::Channel;
use crate::history::bash::Echo;
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::shell::run::script_text::unfit_for_reading;
use crate::shell::{Flow, Shell, Status, Unwind};
use crate::syntax::{self};
use crate::sys::{self, Errno, OwnProcess};
use crate::text::names::{Names, Symbol};
use crate::text::{BYTE_ORDER_MARK, position, remove_nul, split_once};
use core::mem::replace;

const BLOCK: usize = 8000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnding {
    /// Nothing has been read yet.
    Unknown,
    Lf,
    CrLf,
}

pub struct Feed {
    pub channel: Channel,
    ending: LineEnding,
    /// Nothing has been read for the present command, so the prompt is `PS1`.
    pub is_fresh: bool,
    /// Why reading stopped early. What was read of the command must not run.
    pub stopped: Option<Unwind>,
    /// Once a script keeps a history, what is read waits here, and the parser gets one line at a time.
    pub held: Option<(Bash, Bytes)>,
}

impl Feed {
    pub fn new(channel: Channel) -> Self {
        Self { channel, ending: LineEnding::Unknown, is_fresh: true, stopped: None, held: None }
    }
}

pub struct Reader<'r> {
    pub shell: &'r mut Shell,
    pub feed: &'r mut Feed,
}

impl Reader<'_> {
    fn read(&mut self, process: OwnProcess, text: &mut Bytes) -> sys::Result<u32> {
        let Channel::File(script) = self.feed.channel else {
            return self.shell.read_input_line(process, text);
        };
        self.shell.patiently(process, |shell| {
            process.read(shell.descriptors.at(script.0 as usize).ok_or(Errno::CLOSED)?, text, BLOCK)
        })
    }

    /// Reads on until the first line is whole and no CR is parted from its LF.
    fn read_script(&mut self, text: &mut Bytes) -> Flow<bool> {
        let (start, process) = (text.len(), self.shell.process()?);
        loop {
            let seen = text.len();
            let has_more = match self.read(process, text) {
                Ok(count) => count > 0,
                Err(error) => {
                    self.shell.stop_if_told(process)?;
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

    fn read_for_history(&mut self, text: &mut Bytes) -> Flow<bool> {
        let Some((bash, mut held)) = self.feed.held.take() else { return Ok(false) };
        let (start, process) = (text.len(), self.shell.process()?);
        while position(&held, b'\n').is_none()
            && self.feed.channel != Channel::Text
            && self.read_script(&mut held)?
        {}
        let length = position(&held, b'\n').map_or(held.len(), |end| end + 1);
        text.append(&held[..length]);
        held.remove_range(0, length);
        self.feed.held = Some((bash, held));
        if length > 0 {
            self.shell.accept_line(
                process,
                text,
                start,
                replace(&mut self.feed.is_fresh, false),
                Echo::Shown,
                false,
            )?;
        }
        Ok(length > 0)
    }

    /// Makes a script saved with a byte-order mark or CRLF the same as its plain twin. The bytes that must go
    /// become NUL, which the caller removes.
    #[inline(never)]
    fn clean(&mut self, text: &mut Bytes, start: usize) {
        let fresh = &mut text[start..];
        if self.feed.ending == LineEnding::Unknown {
            let is_crlf = matches!(split_once(fresh, b'\n'), ([.., b'\r'], Some(_)));
            self.feed.ending = if is_crlf { LineEnding::CrLf } else { LineEnding::Lf };
            if fresh.starts_with(BYTE_ORDER_MARK) {
                fresh[..BYTE_ORDER_MARK.len()].fill(0);
            }
        }
        if self.feed.ending != LineEnding::CrLf {
            return;
        }
        for index in 1..fresh.len() {
            if fresh[index - 1..=index] == *b"\r\n" {
                fresh[index - 1] = 0;
            }
        }
    }
}

impl syntax::Host for Reader<'_> {
    fn names(&mut self) -> &mut Names {
        self.shell.variables.names_mut()
    }

    fn alias(&self, name: &[u8]) -> Option<(Symbol, &[u8])> {
        let symbol = self.shell.variables.names().find(name)?;
        Some((symbol, self.shell.commands.alias(symbol)?))
    }

    fn warn(&mut self, line: syntax::tree::Line, message: &[u8]) {
        if self.feed.stopped.is_none() {
            let outer = replace(&mut self.shell.context.line, line);
            self.shell.say(message);
            self.shell.context.line = outer;
        }
    }

    fn read_more(&mut self, text: &mut Bytes) -> bool {
        let start = text.len();
        // A prompt can run commands, which need a slot for each name parsed so far.
        self.shell.variables.add_slots();
        let result = match self.feed.channel {
            Channel::Prompt => self.shell.read_at_prompt(text, replace(&mut self.feed.is_fresh, false)),
            _ if self.feed.held.is_some() => self.read_for_history(text),
            _ => self.read_script(text),
        };
        if memchr::memchr(0, &text[start..]).is_some() {
            remove_nul(text, start);
        }
        result.unwrap_or_else(|unwind| {
            text.truncate(start);
            self.feed.stopped = Some(unwind);
            false
        })
    }
}
