//! `read`.

use super::flags::Flags;
use super::messages::joined;
use crate::profile::{ARRAYS, BASH, NEEDS_SCRIPT};
use crate::rules::Rule;
use crate::shell::builtin::Operands;
use crate::shell::options::Opt;
use crate::text::number::{Digits, parse_natural};

use crate::memory::vector::{Bytes, Vector};
use crate::shell::assign::literal;
use crate::shell::line::Record;
use crate::shell::variables::Separator;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::sys::resource::Clock;
use crate::sys::signal::{self, Held, Signal, Signals};
use crate::sys::terminal::Modes;
use crate::sys::{self, Errno, Fd, Plain};
use crate::text::{ByteSet, Encoding, QUOTE, remove_nul};

struct Request<'a> {
    record: Record,
    is_raw: bool,
    is_silent: bool,
    prompt: &'a [u8],
    /// The input is a terminal that has been prepared.
    has_terminal: bool,
    /// Signals that end the shell once the terminal has its modes again.
    delayed: Signals,
    /// bash counts characters, and no backslash that protects one.
    characters: Option<usize>,
    /// When to give up, in microseconds of the steady clock.
    deadline: Option<i64>,
}

impl Request<'_> {
    /// False once the time is up.
    fn await_input(&self, plain: Plain, stoppers: Signals) -> sys::Result<bool> {
        let Some(deadline) = self.deadline else {
            return if self.has_terminal { self.await_key(plain, stoppers).map(|()| true) } else { Ok(true) };
        };
        let left = Clock::Steady.milliseconds_until(deadline);
        Ok(left > 0 && plain.wait_readable(self.record.fd, left)?)
    }

    /// Ctrl-C may come between the prompt and the wait, and must not be slept through.
    fn await_key(&self, plain: Plain, stoppers: Signals) -> sys::Result<()> {
        let held = Held::new(plain);
        let has_come = !signal::pending().among(self.delayed.union(stoppers)).is_empty();
        if has_come || held.pause_for_input(plain, self.record.fd) == Err(Errno::INTERRUPTED) {
            return Err(Errno::INTERRUPTED);
        }
        Ok(())
    }

    /// Shows the prompt if the input is a terminal. Returns the modes to give back to it.
    #[inline(never)]
    fn prepare_terminal(&mut self, plain: Plain) -> Option<Modes> {
        let Record { fd, delimiter, room } = self.record;
        let is_by_key = room != usize::MAX || delimiter != Some(b'\n');
        if self.prompt.is_empty() && !self.is_silent && !is_by_key {
            return None;
        }
        let modes = Modes::of(plain, fd)?;
        let mut changed = Modes::of(plain, fd)?;
        if self.is_silent {
            changed.stop_echo();
        }
        if is_by_key {
            changed.stop_line_buffering();
        }
        (self.has_terminal, self.delayed) = (true, plain.delay_fatal_signals());
        changed.apply(plain, fd);
        _ = plain.write_all(Fd::STDERR, self.prompt);
        Some(modes)
    }
}

fn microseconds(seconds: &[u8]) -> Option<i64> {
    const LONGEST: f64 = 1e9;
    let (value, length) = crate::float::parse(seconds);
    (length > 0 && length == seconds.len() && value >= 0.0).then(|| (value.min(LONGEST) * 1e6) as i64)
}

/// bash takes only decimal digits and a point, and nothing at all for 0.
fn plain_microseconds(seconds: &[u8]) -> Option<i64> {
    let digits = seconds.strip_prefix(b"+").unwrap_or(seconds);
    if matches!(digits, b"" | b".") {
        return Some(0);
    }
    microseconds(digits).filter(|_| const { ByteSet::of(b"0123456789.") }.span(digits) == digits.len())
}

pub fn read(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    let mut request = Request {
        record: Record { fd: Fd::STDIN, delimiter: Some(b'\n'), room: usize::MAX },
        is_raw: false,
        is_silent: false,
        prompt: b"",
        has_terminal: false,
        characters: None,
        delayed: Signals::NONE,
        deadline: None,
    };
    let (mut array, mut is_exact, mut edits, mut suggestion) = (None, false, false, None);
    let is_as_bash = shell.follows(Rule::ReadHasBashOptions);
    if is_as_bash {
        request.deadline =
            shell.variables.value_of(b"TMOUT").and_then(plain_microseconds).filter(|&timeout| timeout > 0);
    }
    let mut flags = Flags::new(operands, if BASH { "rsa:d:n:p:t:u:N:ei:" } else { "rsa:d:n:p:t:u:" });
    while let Some(letter) = flags.next(shell)? {
        let argument = flags.argument;
        match letter {
            b'r' => request.is_raw = true,
            b's' => request.is_silent = true,
            b'a' if !ARRAYS => return Err(shell.fail(b"-a", NEEDS_SCRIPT)),
            b'a' => array = Some(argument),
            b'd' => request.record.delimiter = Some(argument.first().copied().unwrap_or(0)),
            b'n' | b'N' if BASH && (letter == b'N' || shell.follows(Rule::ReadCountsCharacters)) => {
                request.characters = Some(shell.natural(argument)? as usize);
                is_exact = letter == b'N';
            }
            // The terminal's own editing stands in for bash's.
            b'e' if BASH => edits = true,
            b'i' if BASH => suggestion = Some(argument),
            b't' if is_as_bash => {
                let timeout = plain_microseconds(argument);
                request.deadline =
                    Some(timeout.ok_or_else(|| shell.fail(argument, "invalid timeout specification"))?)
            }
            b'u' if is_as_bash => request.record.fd = shell.open_descriptor(plain, argument)?,
            b'n' => {
                request.record.room = match shell.natural(argument)? {
                    0 => usize::MAX,
                    bytes => bytes as usize,
                }
            }
            b'p' => request.prompt = argument,
            b't' => {
                request.deadline =
                    Some(microseconds(argument).ok_or_else(|| shell.fail(argument, "invalid timeout"))?)
            }
            _ => request.record.fd = Fd(shell.natural(argument)?),
        }
    }
    if BASH && request.characters.is_some() {
        request.record.room = 1;
        request.record.delimiter.take_if(|_| is_exact);
    }
    let names = flags.operands;
    if let Some(name) = array.filter(|_| is_as_bash) {
        let symbol = shell.valid_name(name)?;
        if shell.is_table(symbol) {
            return Err(shell.fail(name, "not an indexed array"));
        }
    }
    // bash checks the later names only as it assigns them.
    for name in if is_as_bash { &names[..names.len().min(1)] } else { names } {
        if !crate::text::names::is_name(name) {
            shell.valid_reference(name)?;
        }
    }
    if shell.descriptors.is_own(request.record.fd) {
        return Err(shell.fail_errno(b"input", Errno::CLOSED));
    }
    match &mut request.deadline {
        Some(0) => return Ok(Status::of(plain.wait_readable(request.record.fd, 0) == Ok(true))),
        Some(timeout) => *timeout += Clock::Steady.microseconds(),
        None => {}
    }
    // The terminal's own editing cannot start from a text. So it is shown, and stands for an empty answer.
    let suggestion =
        suggestion.filter(|text| BASH && edits && !text.is_empty() && plain.is_terminal(request.record.fd));
    let prompt = suggestion.map(|text| joined(&[request.prompt, b"[", text, b"] "]));
    request.prompt = prompt.as_deref().unwrap_or(request.prompt);
    let modes = request.prepare_terminal(plain);
    let mut line = Vector::new();
    let (mut status, mut trapped) = (shell.read_record(plain, &mut request, &mut line), Ok(()));
    // Outside POSIX mode, bash runs a trap and reads on.
    while is_as_bash
        && !shell.options[Opt::POSIX]
        && !shell.traps.is_told_to_stop()
        && shell.traps.urgent_signal().is_some_and(|signal| status == Status(signal.status()))
    {
        trapped = shell.handle_signals();
        if trapped.is_err() {
            break;
        }
        status = shell.read_record(plain, &mut request, &mut line);
    }
    if let Some(modes) = modes {
        modes.apply(plain, request.record.fd);
        plain.give_way_to(request.delayed);
    }
    trapped?;
    if let Some(text) = suggestion.filter(|_| line.is_empty() && status.is_success()) {
        line.append(text);
    }
    if is_exact {
        // Each byte is protected, so that none separates fields.
        for &byte in &unmarked(&core::mem::take(&mut line)) {
            line.append(&[QUOTE, byte]);
        }
    }
    shell.distribute(&line, names, array).map(|()| status)
}

impl Shell {
    /// The argument of `-u`.
    pub(super) fn open_descriptor(&mut self, plain: Plain, text: &[u8]) -> Flow<Fd> {
        let fd = parse_natural(text)
            .map(Fd)
            .ok_or_else(|| self.fail(text, "invalid file descriptor specification"))?;
        if self.descriptors.is_own(fd) || !plain.is_open(fd) {
            return Err(self.fail(text, "invalid file descriptor: Bad file descriptor"));
        }
        Ok(fd)
    }

    /// Reads up to the delimiter. In `line`, each byte that a backslash protected has `QUOTE` before it.
    #[inline(never)]
    fn read_record(&mut self, plain: Plain, request: &mut Request, line: &mut Bytes) -> Status {
        let (mut block, mut is_escaped) = (Vector::new(), false);
        let special =
            ByteSet::of(&[0, request.record.delimiter.unwrap_or(0), if request.is_raw { 0 } else { b'\\' }])
                .complement();
        let mut counted = 0;
        while request.record.room > 0 || BASH && request.characters.is_some() {
            if BASH && let Some(wanted) = &mut request.characters {
                if is_whole_character(&line[counted..], self.variables.encoding()) {
                    (counted, *wanted) = (line.len(), *wanted - 1);
                }
                if *wanted == 0 {
                    break;
                }
                request.record.room = 1;
            }
            block.clear();
            let result = match request.await_input(plain, self.traps.stoppers()) {
                Ok(true) => self.read_some(plain, &request.record, &mut block),
                Ok(false) if self.follows(Rule::ReadTimeoutIsAlarm) => return Status(Signal::ALARM.status()),
                Ok(false) => Ok(0),
                Err(error) => Err(error),
            };
            match result {
                Ok(0) => return Status::FAILURE,
                Ok(_) => request.record.room -= block.len(),
                Err(Errno::INTERRUPTED) if !signal::pending().among(request.delayed).is_empty() => {
                    return Status::FAILURE;
                }
                // A trap waits for the rest of a line that has begun, so that nothing is lost.
                Err(Errno::INTERRUPTED) => {
                    self.reap_if_watching(plain);
                    match self.traps.urgent_signal() {
                        Some(signal) if self.traps.is_told_to_stop() => return Status(signal.status()),
                        Some(_) if self.follows(Rule::TrapFailsRead) => return Status::FAILURE,
                        Some(signal) if line.is_empty() => return Status(signal.status()),
                        _ => {}
                    }
                }
                Err(error) => {
                    if self.follows(Rule::BashWording) {
                        let mut digits = Digits::default();
                        let fd = digits.format(request.record.fd.0.into());
                        let cause = crate::sys::network::describe(error).map_or(error.text(), str::as_bytes);
                        return self.warn_plainly(&[b"read error: ", fd], cause);
                    }
                    self.warn_errno(b"input", error);
                    return if error == Errno::IS_A_DIRECTORY || self.follows(Rule::ErrorsGiveOne) {
                        Status::FAILURE
                    } else {
                        Status::ERROR
                    };
                }
            }
            let mut rest = &block[..];
            loop {
                let run;
                (run, rest) = rest.split_at(if is_escaped { 0 } else { special.span(rest) });
                line.append(run);
                let Some(&byte) = rest.split_off_first() else { break };
                match (byte, core::mem::take(&mut is_escaped)) {
                    (_, false) if Some(byte) == request.record.delimiter => return Status::SUCCESS,
                    (b'\n', true) | (0, _) => {}
                    (_, true) => line.append(&[QUOTE, byte]),
                    (_, false) => is_escaped = true,
                }
            }
        }
        Status::SUCCESS
    }

    /// The length of the field that `text` starts with.
    fn field_length(&self, text: &[u8]) -> usize {
        let mut length = 0;
        loop {
            length += self.variables.separators().span_of_others(&text[length..]);
            // An escaped byte ends the span only if it is a separator itself.
            let is_escaped = length > 0 && text[length - 1] == QUOTE;
            match self.variables.classify(&text[length..]) {
                (0, _) => return length,
                (_, Some(_)) if !is_escaped => return length,
                (width, _) => length += width,
            }
        }
    }

    pub(super) fn skip_blanks<'t>(&self, mut text: &'t [u8]) -> &'t [u8] {
        while let (1, Some(Separator::Blank)) = self.variables.classify(text) {
            text = &text[1..];
        }
        text
    }

    /// The first field of `text`, and what follows its delimiter.
    pub(super) fn split_field<'t>(&self, text: &'t [u8]) -> (&'t [u8], &'t [u8]) {
        let (field, mut rest) = text.split_at(self.field_length(text));
        rest = self.skip_blanks(rest);
        if let (width, Some(Separator::Other)) = self.variables.classify(rest) {
            rest = self.skip_blanks(&rest[width..]);
        }
        (field, rest)
    }

    #[inline(never)]
    fn distribute(&mut self, line: &[u8], names: Operands, array: Option<&[u8]>) -> Flow {
        let mut rest = self.skip_blanks(line);
        if let Some(name) = array.filter(|_| ARRAYS) {
            let mut elements = Vector::new();
            while !rest.is_empty() {
                let field;
                (field, rest) = self.split_field(rest);
                literal::push_element(&mut elements, Update::Replace, &unmarked(field));
            }
            literal::finish(&mut elements);
            return self.set_named(name, &elements);
        }
        if names.is_empty() {
            return self.set_named(b"REPLY", &unmarked(line));
        }
        // All is split before anything is assigned, since one of the names may be `IFS`.
        let mut fields = Vector::new();
        for index in 0..names.len() {
            let (mut field, after) = self.split_field(rest);
            // The last variable takes all that is left, but for trailing white space.
            if index + 1 == names.len() && !after.is_empty() {
                field = rest;
                while let [before @ .., last] = field
                    && before.last() != Some(&QUOTE)
                    && self.variables.classify(&[*last]).1 == Some(Separator::Blank)
                {
                    field = before;
                }
            }
            rest = after;
            fields.push(field);
        }
        for (name, field) in names.iter().zip(&fields) {
            let reference = self.valid_reference(name)?;
            self.assign(reference.symbol, reference.index(), Update::Replace, &unmarked(field))?;
        }
        Ok(())
    }
}

fn unmarked(text: &[u8]) -> Bytes {
    let mut text = Bytes::of(text);
    remove_nul(&mut text, 0);
    text
}

/// Whether the bytes, which may be marked as protected, are all that their first one calls for.
fn is_whole_character(bytes: &[u8], encoding: Encoding) -> bool {
    let ([QUOTE, bytes @ ..] | bytes) = bytes;
    bytes
        .first()
        .is_some_and(|lead| encoding == Encoding::Bytes || bytes.len() >= lead.leading_ones().min(4) as usize)
}
