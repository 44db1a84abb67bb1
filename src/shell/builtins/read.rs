//! `read`.

use super::flags::Flags;
use super::letters;
use super::messages::joined;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{ARRAYS, BASH, NEEDS_SCRIPT};
use crate::rules::Rule;
use crate::shell::run::line::Record;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Separator, Variables};
use crate::shell::words::assign::literal;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::sys::descriptor::Medium;
use crate::sys::resource::Clock;
use crate::sys::signal::{self, Held, Signal, Signals};
use crate::sys::terminal::Modes;
use crate::sys::{self, Errno, Fd, OwnProcess};
use crate::text::names::{Symbol, is_name};
use crate::text::number::{Digits, parse_natural};
use crate::text::{ByteSet, Encoding, QUOTE, is_space, remove_nul};

struct Reading<'a> {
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

impl Reading<'_> {
    /// False once the time is up.
    fn await_input(&self, process: OwnProcess, stoppers: Signals) -> sys::Result<bool> {
        let Some(deadline) = self.deadline else {
            return if self.has_terminal {
                self.await_key(process, stoppers).map(|()| true)
            } else {
                Ok(true)
            };
        };
        let left = Clock::Steady.milliseconds_until(deadline);
        Ok(left > 0 && process.wait_readable(self.record.fd, left)?)
    }

    /// Ctrl-C may come between the prompt and the wait, and must not be slept through.
    fn await_key(&self, process: OwnProcess, stoppers: Signals) -> sys::Result<()> {
        let held = Held::new(process);
        let has_come = !signal::pending().among(self.delayed.union(stoppers)).is_empty();
        if has_come || held.pause_for_input(process, self.record.fd) == Err(Errno::INTERRUPTED) {
            return Err(Errno::INTERRUPTED);
        }
        Ok(())
    }

    /// Shows the prompt if the input is a terminal. Returns the modes to give back to it.
    #[inline(never)]
    fn prepare_terminal(&mut self, shell: &mut Shell, process: OwnProcess) -> Option<Modes> {
        let Record { fd, delimiter, room } = self.record;
        let is_by_key = room != usize::MAX || delimiter != Some(b'\n');
        if self.prompt.is_empty() && !self.is_silent && !is_by_key {
            return None;
        }
        // The medium is remembered, so a loop over the characters of a file asks nothing more.
        if BASH && shell.descriptors.change(process).medium(process, fd) == Medium::Stored {
            return None;
        }
        let modes = Modes::of(process, fd)?;
        let mut changed = Modes::of(process, fd)?;
        if self.is_silent {
            changed.stop_echo();
        }
        if is_by_key {
            changed.stop_line_buffering();
        }
        self.has_terminal = true;
        self.delayed = process.delay_fatal_signals();
        changed.apply(process, fd);
        _ = process.write_all(Fd::STDERR, self.prompt);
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
    let is_decimal = const { ByteSet::of(b"0123456789.") }.span(digits) == digits.len();
    if is_decimal { microseconds(digits) } else { None }
}

pub fn read(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let mut reading = Reading {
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
        reading.deadline =
            shell.variables.value_of(b"TMOUT").and_then(plain_microseconds).filter(|&timeout| timeout > 0);
    }
    let mut flags = Flags::new(operands, letters::READ.known_to(shell));
    while let Some(letter) = flags.next(shell)? {
        let argument = flags.argument;
        match letter {
            b'r' => reading.is_raw = true,
            b's' => reading.is_silent = true,
            b'a' if !ARRAYS => {
                return Err(shell.fail(b"-a", NEEDS_SCRIPT));
            }
            b'a' => array = Some(argument),
            b'd' => reading.record.delimiter = Some(argument.first().copied().unwrap_or(0)),
            b'n' | b'N' if BASH && (letter == b'N' || shell.follows(Rule::ReadCountsCharacters)) => {
                reading.characters = Some(shell.natural(argument)? as usize);
                is_exact = letter == b'N';
            }
            // The terminal's own editing stands in for bash's.
            b'e' if BASH => edits = true,
            b'i' if BASH => suggestion = Some(argument),
            b't' if is_as_bash => {
                let timeout = plain_microseconds(argument);
                reading.deadline =
                    Some(timeout.ok_or_else(|| shell.fail(argument, "invalid timeout specification"))?)
            }
            b'u' if is_as_bash => reading.record.fd = open_descriptor(shell, process, argument)?,
            b'n' => {
                reading.record.room = match shell.natural(argument)? {
                    0 => usize::MAX,
                    bytes => bytes as usize,
                }
            }
            b'p' => reading.prompt = argument,
            b't' => {
                reading.deadline =
                    Some(microseconds(argument).ok_or_else(|| shell.fail(argument, "invalid timeout"))?)
            }
            _ => reading.record.fd = Fd(shell.natural(argument)?),
        }
    }
    if BASH && reading.characters.is_some() {
        reading.record.room = 1;
        reading.record.delimiter.take_if(|_| is_exact);
    }
    let names = flags.operands;
    if is_as_bash && let Some(name) = array {
        indexed_array(shell, name)?;
    }
    // bash checks the later names only as it assigns them.
    for name in if is_as_bash { &names[..names.len().min(1)] } else { names } {
        if !is_name(name) {
            shell.valid_reference(name)?;
        }
    }
    if shell.descriptors.is_own(reading.record.fd) {
        return Err(shell.fail_errno(b"input", Errno::CLOSED));
    }
    match &mut reading.deadline {
        Some(0) => return Ok(Status::of(process.wait_readable(reading.record.fd, 0) == Ok(true))),
        Some(timeout) => *timeout += Clock::Steady.microseconds(),
        None => {}
    }
    // The terminal's own editing cannot start from a text. So it is shown, and stands for an empty answer.
    let suggestion =
        suggestion.filter(|text| BASH && edits && !text.is_empty() && process.is_terminal(reading.record.fd));
    let prompt = suggestion.map(|text| joined(&[reading.prompt, b"[", text, b"] "]));
    reading.prompt = prompt.as_deref().unwrap_or(reading.prompt);
    let modes = reading.prepare_terminal(shell, process);
    let mut line = Vector::new();
    let (mut status, mut trapped) = (read_record(shell, process, &mut reading, &mut line), Ok(()));
    // Outside POSIX mode, bash runs a trap and reads on.
    while is_as_bash
        && !shell.is_on(Opt::POSIX)
        && !shell.traps.is_told_to_stop()
        && shell.traps.urgent_signal().is_some_and(|signal| status == Status(signal.status()))
    {
        trapped = shell.handle_signals();
        if trapped.is_err() {
            break;
        }
        status = read_record(shell, process, &mut reading, &mut line);
    }
    if let Some(modes) = modes {
        modes.apply(process, reading.record.fd);
        process.give_way_to(reading.delayed);
    }
    trapped?;
    if line.is_empty()
        && status.is_success()
        && let Some(text) = suggestion
    {
        line.append(text);
    }
    if is_exact {
        // Each byte is protected, so that none separates fields.
        for &byte in &unmarked(&core::mem::take(&mut line)) {
            line.append(&[QUOTE, byte]);
        }
    }
    distribute(shell, &line, names, array).map(|()| status)
}

/// The variable that is to take the fields or lines.
pub(super) fn indexed_array(shell: &mut Shell, name: &[u8]) -> Flow<Symbol> {
    let symbol = shell.valid_name(name)?;
    if shell.variables.is_table(symbol) { Err(shell.fail(name, "not an indexed array")) } else { Ok(symbol) }
}

/// The argument of `-u`.
pub(super) fn open_descriptor(shell: &mut Shell, process: OwnProcess, text: &[u8]) -> Flow<Fd> {
    let fd = parse_natural(text)
        .map(Fd)
        .ok_or_else(|| shell.fail(text, "invalid file descriptor specification"))?;
    if shell.descriptors.is_own(fd) || !process.is_open(fd) {
        return Err(shell.fail(text, "invalid file descriptor: Bad file descriptor"));
    }
    Ok(fd)
}

/// Reads up to the delimiter. In `line`, each byte that a backslash protected has `QUOTE` before it.
#[inline(never)]
fn read_record(shell: &mut Shell, process: OwnProcess, reading: &mut Reading, line: &mut Bytes) -> Status {
    let (mut block, mut is_escaped) = (Vector::new(), false);
    let special =
        ByteSet::of(&[0, reading.record.delimiter.unwrap_or(0), if reading.is_raw { 0 } else { b'\\' }])
            .complement();
    let mut counted = 0;
    while reading.record.room > 0 || BASH && reading.characters.is_some() {
        if BASH && let Some(wanted) = &mut reading.characters {
            while *wanted > 0
                && let Some(length) = whole_character(&line[counted..], shell.variables.encoding())
            {
                counted += length;
                *wanted -= 1;
            }
            if *wanted == 0 {
                break;
            }
            // Each of them takes at least one more byte.
            reading.record.room = *wanted;
        }
        block.clear();
        let result = match reading.await_input(process, shell.traps.stoppers()) {
            Ok(true) => shell.read_some(process, &reading.record, &mut block),
            Ok(false) if shell.follows(Rule::ReadTimeoutIsAlarm) => return Status(Signal::ALARM.status()),
            Ok(false) => Ok(0),
            Err(error) => Err(error),
        };
        match result {
            Ok(0) => return Status::FAILURE,
            Ok(_) => reading.record.room -= block.len(),
            Err(Errno::INTERRUPTED) if !signal::pending().among(reading.delayed).is_empty() => {
                return Status::FAILURE;
            }
            // A trap waits for the rest of a line that has begun, so that nothing is lost.
            Err(Errno::INTERRUPTED) => {
                shell.reap_if_watching(process, None);
                match shell.traps.urgent_signal() {
                    Some(signal) if shell.traps.is_told_to_stop() => return Status(signal.status()),
                    Some(_) if shell.follows(Rule::TrapFailsRead) => return Status::FAILURE,
                    Some(signal) if line.is_empty() => return Status(signal.status()),
                    _ => {}
                }
            }
            Err(error) => {
                if shell.follows(Rule::BashWording) {
                    let mut digits = Digits::default();
                    let fd = digits.format(reading.record.fd.0.into());
                    let cause = crate::sys::network::describe(error).map_or(error.text(), str::as_bytes);
                    return shell.warn_plainly(&[b"read error: ", fd], cause);
                }
                shell.warn_errno(b"input", error);
                return if error == Errno::IS_A_DIRECTORY || shell.follows(Rule::ErrorsGiveOne) {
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
                (_, false) if Some(byte) == reading.record.delimiter => return Status::SUCCESS,
                (b'\n', true) | (0, _) => {}
                (_, true) => line.append(&[QUOTE, byte]),
                (_, false) => is_escaped = true,
            }
        }
    }
    Status::SUCCESS
}

/// The length of the field that `text` starts with.
fn field_length(variables: &Variables, text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += variables.separators().span_of_others(&text[length..]);
        // An escaped byte ends the span only if it is a separator itself.
        let is_escaped = length > 0 && text[length - 1] == QUOTE;
        match variables.classify(&text[length..]) {
            (0, _) => return length,
            (_, Some(_)) if !is_escaped => return length,
            (width, _) => length += width,
        }
    }
}

pub(super) fn skip_blanks<'t>(variables: &Variables, mut text: &'t [u8]) -> &'t [u8] {
    while let (1, Some(Separator::Blank)) = variables.classify(text) {
        text = &text[1..];
    }
    text
}

/// In bash, no white space of `IFS` ends an empty field, though `read` trims only blanks and newlines.
#[inline(always)]
fn skip_to_field<'t>(shell: &Shell, mut text: &'t [u8]) -> &'t [u8] {
    while shell.follows(Rule::AnySpaceSplitsAsBlank)
        && let [first, rest @ ..] = text
        && is_space(*first)
        && shell.variables.classify(text).1.is_some()
    {
        text = rest;
    }
    text
}

/// The first field of `text`, and what follows its delimiter.
pub(super) fn split_field<'t>(shell: &Shell, text: &'t [u8]) -> (&'t [u8], &'t [u8]) {
    let (field, mut rest) = text.split_at(field_length(&shell.variables, text));
    rest = skip_blanks(&shell.variables, rest);
    if let (width, Some(Separator::Other)) = shell.variables.classify(rest) {
        rest = skip_blanks(&shell.variables, &rest[width..]);
    }
    (field, rest)
}

#[inline(never)]
fn distribute(shell: &mut Shell, line: &[u8], names: Operands, array: Option<&[u8]>) -> Flow {
    let mut rest = skip_blanks(&shell.variables, line);
    if ARRAYS && let Some(name) = array {
        let mut elements = Vector::new();
        while let text @ [_, ..] = skip_to_field(shell, rest) {
            let field;
            (field, rest) = split_field(shell, text);
            literal::push_element(&mut elements, Update::Replace, &unmarked(field));
        }
        literal::finish(&mut elements);
        return shell.set_named(name, &elements);
    }
    if names.is_empty() {
        return shell.set_named(b"REPLY", &unmarked(line));
    }
    // All is split before anything is assigned, since one of the names may be `IFS`.
    let mut fields = Vector::new();
    for index in 0..names.len() {
        let (mut field, after) = split_field(shell, skip_to_field(shell, rest));
        // The last variable takes all that is left, but for trailing white space.
        if index + 1 == names.len() && !after.is_empty() {
            field = rest;
            let trims_escaped = shell.follows(Rule::ReadHasBashOptions);
            while let [before @ .., last] = field
                && (before.last() != Some(&QUOTE) || trims_escaped)
                && shell.variables.classify(&[*last]).1 == Some(Separator::Blank)
            {
                field = if trims_escaped { before.strip_suffix(&[QUOTE]).unwrap_or(before) } else { before };
            }
        }
        rest = after;
        fields.push(field);
    }
    for (name, field) in names.iter().zip(&fields) {
        let reference = shell.valid_target(name)?;
        shell.assign(reference.symbol, reference.index(), Update::Replace, &unmarked(field))?;
    }
    Ok(())
}

fn unmarked(text: &[u8]) -> Bytes {
    let mut text = Bytes::of(text);
    remove_nul(&mut text, 0);
    text
}

/// The length, with its marks, of the character that `line` starts with, if it has all that its first byte calls for.
fn whole_character(line: &[u8], encoding: Encoding) -> Option<usize> {
    let start = usize::from(*line.first()? == QUOTE);
    let width = if encoding == Encoding::Bytes { 1 } else { line.get(start)?.leading_ones().clamp(1, 4) };
    let end = start + width as usize;
    // A mark stays with its byte.
    Some(end + usize::from(*line.get(end - 1)? == QUOTE))
}
