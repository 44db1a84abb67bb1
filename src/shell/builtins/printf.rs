//! `printf`.

use super::flags::Flags;
use super::letters;
use super::messages::joined;
use crate::float;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::words::date::push_time;
use crate::shell::words::quote::{Quotes, quote_as_bash};
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::text::escape::{self, Style};
use crate::text::number::{parse_natural, push_digits, take_digits, take_sign};
use crate::text::{ByteSet, position, split_once, take_double_dash, trim_start, up_to};

/// The largest width or precision.
const WIDEST: usize = 1 << 24;
/// bash prints nothing for a longer one.
const LONGEST_DATE: usize = 127;
/// More output than this is written before the format is used again.
const FLUSH_AT: usize = 1 << 16;
/// For `-v`, which keeps all of the output.
const NEVER_FLUSH: usize = usize::MAX;
const INTEGER_LETTERS: &[u8] = b"diouxX";
const FLOAT_LETTERS: &[u8] = b"fFeEgGaA";
const DIGITS: ByteSet = ByteSet::of(b"0123456789");

/// What stands between `%` and the conversion's letter.
#[derive(Clone, Copy, Default)]
struct Directive<'a> {
    flags: &'a [u8],
    is_left_aligned: bool,
    width: u32,
    precision: Option<u32>,
}

impl Directive<'_> {
    fn has(&self, flag: u8) -> bool {
        position(self.flags, flag).is_some()
    }

    /// The zeros that the `0` flag puts into a number of `length` bytes.
    fn filling(&self, length: usize) -> usize {
        if self.has(b'0') && !self.is_left_aligned { (self.width as usize).saturating_sub(length) } else { 0 }
    }

    fn sign(&self, is_negative: bool) -> &'static [u8] {
        match is_negative {
            true => b"-",
            false if self.has(b'+') => b"+",
            false if self.has(b' ') => b" ",
            false => b"",
        }
    }
}

struct Printer<'a> {
    shell: &'a mut Shell,
    /// The rest of the format.
    format: &'a [u8],
    /// The operands of this pass, and the rest.
    operands: Operands<'a>,
    next: usize,
    /// How many operands this pass has used.
    used: usize,
    status: Status,
    directive: Directive<'a>,
    flush_at: usize,
    /// Where this pass began in `out`, for `%n`. It is negative once that part has been written.
    pass_start: isize,
}

pub fn printf(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let (mut flags, mut assignment) = (Flags::new(operands, letters::PRINTF.all), None);
    while shell.follows(Rule::PrintfTakesOptions) && flags.next(shell)?.is_some() {
        assignment = Some((flags.argument, flags.operands));
    }
    let Some((target, operands)) = assignment else { return format_operands(shell, operands, FLUSH_AT) };
    let reference = shell.valid_target(target).map_err(|unwind| {
        // Only a bad name is a misuse, not a bad subscript.
        if BASH && target.ends_with(b"]") && crate::text::names::is_name(up_to(target, b'[')) {
            unwind
        } else {
            shell.count_as_misuse(unwind)
        }
    })?;
    let status = format_operands(shell, operands, NEVER_FLUSH);
    let is_misused = matches!(status, Ok(Status::ERROR));
    if is_misused || status.is_err() && shell.context.cause == Cause::Detach {
        return status;
    }
    shell.expect_growth(shell.out.len())?;
    let text = shell.out.take();
    shell.assign(reference.symbol, reference.index(), Update::Replace, up_to(&text, 0)).and(status)
}

/// Prints, and writes what it has whenever that is more than `flush_at` bytes.
fn format_operands(shell: &mut Shell, mut operands: Operands, flush_at: usize) -> Flow<Status> {
    take_double_dash(&mut operands);
    let Some(format) = operands.split_off_first() else {
        shell.say(shell.either("a format is needed", "usage: printf [-v var] format [arguments]").as_bytes());
        return Ok(Status::ERROR);
    };
    let mut printer = Printer {
        shell: shell.lend(),
        format,
        operands,
        next: 0,
        used: 0,
        status: Status::SUCCESS,
        directive: Directive::default(),
        flush_at,
        pass_start: 0,
    };
    while printer.pass()? && (1..printer.operands.len()).contains(&printer.used) {
        (printer.format, printer.operands, printer.next, printer.used) =
            (format, &printer.operands[printer.used..], 0, 0);
    }
    Ok(printer.status)
}

impl<'a> Printer<'a> {
    /// Goes through the format once. Returns false if `\c` ended the output.
    fn pass(&mut self) -> Flow<bool> {
        if BASH {
            self.pass_start = self.shell.out.len() as isize;
        }
        loop {
            let text = self.take(&const { ByteSet::of(b"%\\").complement() });
            self.shell.out.print(text);
            if BASH && let [b'\\', escape @ ..] = self.format {
                self.warn_of_missing_digit(escape);
            }
            match self.format {
                [] => return Ok(true),
                [b'\\', rest @ ..] => match escape::decode(
                    rest,
                    if self.shell.follows(Rule::BashEscapes) { Style::BashFormat } else { Style::Format },
                    self.shell.variables.locale_encoding(),
                    &mut self.shell.out,
                ) {
                    Ok(rest) => self.format = rest,
                    Err(escape::Stop) => return Ok(false),
                },
                [_, b'%', rest @ ..] => {
                    self.shell.out.push(b'%');
                    self.format = rest;
                }
                [_, rest @ ..] => {
                    self.format = rest;
                    if !self.conversion()? {
                        return Ok(false);
                    }
                }
            }
            if self.shell.out.len() > if BASH { self.flush_at } else { FLUSH_AT } {
                if BASH {
                    self.pass_start -= self.shell.out.len() as isize;
                }
                self.shell.flush()?;
            }
            if BASH && self.flush_at == NEVER_FLUSH {
                self.shell.watch_growth()?;
            }
        }
    }

    /// Such an escape is printed as it stands, so `"\x$code"` with an empty variable would pass unnoticed.
    fn warn_of_missing_digit(&mut self, escape: &[u8]) {
        if self.shell.follows(Rule::BashEscapes)
            && let [letter @ (b'x' | b'u' | b'U'), rest @ ..] = escape
            && !rest.first().is_some_and(u8::is_ascii_hexdigit)
        {
            self.shell.say_all(&[b"missing hex digit for \\", &[*letter]]);
        }
    }

    /// Checks the escapes of an operand of `%b`, as far as `\c`.
    fn warn_of_missing_digits(&mut self, mut operand: &[u8]) {
        while let (_, Some(escape @ [letter, rest @ ..])) = split_once(operand, b'\\')
            && *letter != b'c'
        {
            self.warn_of_missing_digit(escape);
            operand = rest;
        }
    }

    fn take(&mut self, set: &ByteSet) -> &'a [u8] {
        let taken;
        (taken, self.format) = self.format.split_at(set.span(self.format));
        taken
    }

    fn eat(&mut self, byte: u8) -> bool {
        let rest = self.format.strip_prefix(&[byte]);
        self.format = rest.unwrap_or(self.format);
        rest.is_some()
    }

    /// Reads the `n$` that picks an operand by number.
    fn operand_number(&mut self) -> Option<usize> {
        if self.shell.follows(Rule::PrintfTakesOptions) {
            return None;
        }
        let (digits, [b'$', rest @ ..]) = self.format.split_at(DIGITS.span(self.format)) else { return None };
        let index = (parse_natural(digits)? as usize).checked_sub(1)?;
        self.format = rest;
        Some(index)
    }

    fn operand(&mut self, number: Option<usize>) -> &'a [u8] {
        let index = number.unwrap_or(self.next);
        self.next = index + 1;
        self.used = self.used.max(self.next);
        self.operands.get(index).copied().unwrap_or_default()
    }

    /// A width or a precision, in digits or as `*`.
    fn size(&mut self) -> Flow<i32> {
        let size = if self.eat(b'*') {
            let number = self.operand_number();
            let operand = self.operand(number);
            self.integer(operand, true) as i64
        } else {
            parse_natural(self.take(&DIGITS)).unwrap_or_default().into()
        };
        if size.unsigned_abs() > WIDEST as u64 {
            self.shell.say(b"the width or precision is too large");
            return Err(self.shell.abandon(Status::FAILURE));
        }
        Ok(size as i32)
    }

    fn conversion(&mut self) -> Flow<bool> {
        let whole = self.format;
        let number = self.operand_number();
        let flags = self.take(&const { ByteSet::of(b"-+ #0'") });
        let width = self.size()?;
        let is_left_aligned = width < 0 || position(flags, b'-').is_some();
        let precision = if self.eat(b'.') { u32::try_from(self.size()?).ok() } else { None };
        self.directive = Directive { flags, is_left_aligned, width: width.unsigned_abs(), precision };
        self.take(&const { ByteSet::of(b"hlLjzt") });
        let letter = self.format.split_off_first().copied().unwrap_or_default();
        if BASH && self.flush_at == NEVER_FLUSH {
            self.shell.expect_growth(self.directive.width.max(precision.unwrap_or(0)) as usize)?;
        }
        let is_as_bash = self.shell.follows(Rule::PrintfTakesOptions);
        let time_format = if BASH && letter == b'(' { self.take_time_format() } else { None };
        if is_as_bash && letter == b'(' && time_format.is_none() {
            self.shell.say(b"warning: invalid time format specification");
            self.shell.out.push(b'%');
            self.format = whole;
            return Ok(true);
        }
        let operand = self.operand(number);
        let (mut text, mut goes_on) = (Vector::new(), true);
        let string = match letter {
            b's' => operand,
            b'q' if BASH => {
                quote_as_bash(&mut text, operand, Quotes::Backslash, self.shell.variables.encoding());
                &text
            }
            b'Q' if is_as_bash => {
                let shown = precision.and_then(|precision| operand.get(..precision as usize));
                quote_as_bash(
                    &mut text,
                    shown.unwrap_or(operand),
                    Quotes::Backslash,
                    self.shell.variables.encoding(),
                );
                self.print_padded(b"", 0, &text);
                return Ok(true);
            }
            b'n' if is_as_bash => {
                let count = self.shell.out.len() as isize - self.pass_start;
                if !operand.is_empty() {
                    self.shell.set_number(operand, count as i64)?;
                }
                return Ok(true);
            }
            b'(' if time_format.is_some() => {
                let format = time_format.unwrap_or_default();
                let is_given =
                    if is_as_bash { self.next <= self.operands.len() } else { !operand.is_empty() };
                let seconds = is_given.then(|| self.integer(operand, true) as i64);
                push_time(self.shell, &mut text, format, seconds)?;
                if is_as_bash && text.len() > LONGEST_DATE { &[] } else { &text[..] }
            }
            b'c' => operand.get(..1).unwrap_or(b"\0"),
            b'b' => {
                if BASH {
                    self.warn_of_missing_digits(operand);
                }
                goes_on = escape::decode_all(
                    operand,
                    if self.shell.follows(Rule::BashEscapes) { Style::BashOperand } else { Style::Echo },
                    self.shell.variables.locale_encoding(),
                    &mut text,
                )
                .is_ok();
                &text
            }
            _ if position(INTEGER_LETTERS, letter).is_some() => {
                self.print_integer(letter, operand);
                return Ok(true);
            }
            _ if position(FLOAT_LETTERS, letter).is_some() => {
                self.print_float(letter, operand);
                return Ok(true);
            }
            _ if is_as_bash => {
                self.status = match letter {
                    0 => self.shell.warn_quoted(&joined(&[b"%", whole]), "missing format character"),
                    _ => self.shell.warn_quoted(&[letter], "invalid format character"),
                };
                return Ok(false);
            }
            _ => {
                text.push(b'%');
                text.append(&whole[..whole.len() - self.format.len()]);
                self.status = self.shell.warn(&text, "invalid conversion");
                return Ok(false);
            }
        };
        let shown = match precision {
            Some(precision) if letter != b'c' => string.get(..precision as usize),
            _ => None,
        };
        self.print_padded(b"", 0, shown.unwrap_or(string));
        Ok(goes_on)
    }

    /// The rest of `%(format)T`, where parentheses may nest.
    fn take_time_format(&mut self) -> Option<&'a [u8]> {
        let mut depth = 1;
        let end = self.format.iter().position(|&byte| {
            depth += isize::from(byte == b'(') - isize::from(byte == b')');
            depth == 0
        })?;
        let (format, rest) = self.format.split_at(end);
        self.format = rest.strip_prefix(b")T")?;
        Some(format)
    }

    fn print_padded(&mut self, prefix: &[u8], zeros: usize, body: &[u8]) {
        let (start, width, shell) = (self.shell.out.len(), self.directive.width as usize, &mut *self.shell);
        if !self.directive.is_left_aligned {
            shell.out.pad(start, width.saturating_sub(prefix.len() + zeros + body.len()));
        }
        shell.out.print(prefix);
        let end = shell.out.len() + zeros;
        shell.out.fill_to(end, b'0');
        shell.out.print(body);
        shell.out.pad(start, width);
    }

    fn print_integer(&mut self, letter: u8, operand: &[u8]) {
        let is_signed = matches!(letter, b'd' | b'i');
        let value = self.integer(operand, is_signed);
        let is_negative = is_signed && (value as i64) < 0;
        let mut text = Bytes::new();
        let radix = match letter {
            b'o' => 8,
            b'x' | b'X' => 16,
            _ => 10,
        };
        if value != 0 || self.directive.precision != Some(0) {
            push_digits(&mut text, if is_negative { value.wrapping_neg() } else { value }, radix, 1);
        }
        if letter == b'X' {
            text.make_ascii_uppercase();
        }
        let directive = &self.directive;
        let mut zeros = (directive.precision.unwrap_or_default() as usize).saturating_sub(text.len());
        let prefix: &[u8] = match radix {
            _ if is_signed => directive.sign(is_negative),
            8 if directive.has(b'#') && zeros == 0 && *text != *b"0" => b"0",
            16 if directive.has(b'#') && value != 0 => &[b'0', letter],
            _ => b"",
        };
        if directive.precision.is_none() {
            zeros = directive.filling(prefix.len() + text.len());
        }
        self.print_padded(prefix, zeros, &text);
    }

    #[inline(never)]
    fn print_float(&mut self, letter: u8, operand: &[u8]) {
        let value = match self.character_code(operand) {
            Some(code) => code.into(),
            None => {
                let text = trim_start(operand);
                let (value, length) = float::parse(text);
                if self.keeps_number(operand, length == text.len() && length > 0) { value } else { 0.0 }
            }
        };
        let directive = &self.directive;
        let mut text = Bytes::of(directive.sign(value.is_sign_negative()));
        let prefix_length =
            text.len() + if matches!(letter, b'a' | b'A') && value.is_finite() { 2 } else { 0 };
        float::format(
            &mut text,
            value.abs(),
            letter,
            directive.precision.map(|digits| digits as usize),
            directive.has(b'#'),
        );
        let zeros = if value.is_finite() { directive.filling(text.len()) } else { 0 };
        let (prefix, body) = text.split_at(prefix_length);
        self.print_padded(prefix, zeros, body);
    }

    /// The value of an operand such as `'a`.
    fn character_code(&self, operand: &[u8]) -> Option<u32> {
        let [b'\'' | b'"', rest @ ..] = operand else { return None };
        let character = self.shell.variables.encoding().decode(rest).0;
        Some(if character.is_stray() { rest[0].into() } else { character.0 })
    }

    /// Reports a faulty number, and returns whether to use what was read of it.
    fn keeps_number(&mut self, operand: &[u8], is_valid: bool) -> bool {
        if !is_valid && !operand.is_empty() {
            let cause = match operand {
                _ if !self.shell.follows(Rule::BashWording) => "invalid number",
                [b'0', b'0'..=b'9', ..] => "invalid octal number",
                [b'0', b'x', ..] => "invalid hex number",
                _ => "invalid number",
            };
            self.status = self.shell.warn(operand, cause);
        }
        is_valid || !self.shell.follows(Rule::FaultyNumberPrintsZero)
    }

    /// Reads a C integer constant. After a fault it gives the value so far, or the nearest limit.
    fn integer(&mut self, operand: &[u8], is_signed: bool) -> u64 {
        if let Some(code) = self.character_code(operand) {
            return code.into();
        }
        let mut digits = trim_start(operand);
        let is_negative = take_sign(&mut digits);
        let radix = match digits {
            [b'0', b'x' | b'X', rest @ ..] if !rest.is_empty() => {
                digits = rest;
                16
            }
            [b'0', ..] => 8,
            _ => 10,
        };
        let largest = if is_signed { i64::MAX as u64 + u64::from(is_negative) } else { u64::MAX };
        let has_digits = !digits.is_empty();
        let magnitude = take_digits(&mut digits, radix).filter(|&magnitude| magnitude <= largest);
        if self.shell.follows(Rule::PrintfOverflowOnlyWarns) && magnitude.is_none() && digits.is_empty() {
            self.shell.warn_plainly(&[b"warning: ", operand], b"Numerical result out of range");
            return largest;
        }
        if !self.keeps_number(operand, has_digits && digits.is_empty() && magnitude.is_some()) {
            return 0;
        }
        let magnitude = magnitude.unwrap_or(largest);
        if is_negative { magnitude.wrapping_neg() } else { magnitude }
    }
}
