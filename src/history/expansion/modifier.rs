//! The modifiers that may follow a reference, each after a colon.

use super::{Expander, Fault, Outcome};
use crate::memory::vector::Bytes;
use crate::text::{is_space, take_byte};

/// Which matches `:s` replaces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    First,
    Every,
    FirstOfEachWord,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quotes {
    AroundAll,
    AroundEachWord,
}

fn quoted(text: &[u8], quotes: Quotes) -> Bytes {
    let mut out = Bytes::of(b"'");
    for &byte in text {
        match byte {
            b'\'' => out.append(b"'\\''"),
            _ if is_space(byte) && quotes == Quotes::AroundEachWord => out.append(&[b'\'', byte, b'\'']),
            _ => out.push(byte),
        }
    }
    out.push(b'\'');
    out
}

/// `h`, `t`, `r` or `e`. A text without the slash or the dot stays whole.
fn cut_path(text: &mut Bytes, letter: u8) {
    let separator = if matches!(letter, b'h' | b't') { b'/' } else { b'.' };
    match (letter, text.iter().rposition(|&byte| byte == separator)) {
        (_, None) => {}
        (b'h' | b'r', Some(offset)) => text.truncate(offset),
        (_, Some(offset)) => text.remove_range(0, offset + usize::from(letter == b't')),
    }
}

/// Takes one side of `:s`, with the delimiter after it, which the end of the line may replace.
fn take_side(rest: &mut &[u8], delimiter: u8) -> Bytes {
    let mut side = Bytes::new();
    loop {
        *rest = match **rest {
            [] | [b'\n'] => return side,
            [b'\\', byte, ref after @ ..] if byte == delimiter => {
                side.push(byte);
                after
            }
            [byte, ref after @ ..] if byte == delimiter => {
                *rest = after;
                return side;
            }
            [byte, ref after @ ..] => {
                side.push(byte);
                after
            }
        };
    }
}

impl Expander {
    /// Takes the modifiers that `rest` starts with, and applies them.
    pub(super) fn modify(&mut self, text: &mut Bytes, rest: &mut &[u8]) -> Result<Outcome, Fault> {
        let (mut outcome, mut quotes) = (Outcome::Changed, None);
        while let start @ [b':', after @ ..] = *rest {
            let reach;
            (reach, *rest) = match after {
                [b'g' | b'a', after @ ..] => (Reach::Every, after),
                [b'G', after @ ..] => (Reach::FirstOfEachWord, after),
                _ => (Reach::First, after),
            };
            let at_letter = *rest;
            let letter = if at_letter == b"\n" { None } else { rest.split_off_first() };
            let mut result = Ok(());
            match letter {
                Some(&letter @ (b'h' | b't' | b'r' | b'e')) => cut_path(text, letter),
                Some(b'p') => outcome = Outcome::OnlyShown,
                Some(b'q') => quotes = Some(Quotes::AroundAll),
                Some(b'x') => quotes = Some(Quotes::AroundEachWord),
                Some(b's') if matches!(rest, [] | [b'\n']) => {}
                Some(b's') => {
                    result = self.take_substitution(rest).and_then(|()| self.substitute(text, reach))
                }
                Some(b'&') => result = self.substitute(text, reach),
                _ => return Err(Fault::new(at_letter, rest, "unrecognized history modifier")),
            }
            result.and_then(|()| self.spend(text.len())).map_err(|cause| Fault::new(start, rest, cause))?;
        }
        if let Some(quotes) = quotes {
            *text = quoted(text, quotes);
        }
        Ok(outcome)
    }

    /// At the first delimiter of `:s/old/new/`.
    fn take_substitution(&mut self, rest: &mut &[u8]) -> Result<(), &'static str> {
        let delimiter = rest[0];
        *rest = &rest[1..];
        let old = take_side(rest, delimiter);
        if !old.is_empty() {
            self.old = old;
        } else if self.old.is_empty() {
            self.old = self.searched.clone();
        }
        let written = take_side(rest, delimiter);
        let mut written = &written[..];
        self.new.clear();
        while let Some(&byte) = written.split_off_first() {
            match byte {
                b'\\' if take_byte(&mut written, b'&') => self.new.push(b'&'),
                b'&' => {
                    self.spend(self.old.len())?;
                    self.new.append(&self.old);
                }
                _ => self.new.push(byte),
            }
        }
        Ok(())
    }

    fn substitute(&mut self, text: &mut Bytes, reach: Reach) -> Result<(), &'static str> {
        if self.old.is_empty() {
            return Err("no previous substitution");
        }
        let (mut rest, mut out) = (&text[..], Bytes::new());
        let (mut may_replace, mut has_replaced) = (true, false);
        while let [byte, after @ ..] = rest {
            if may_replace && let Some(after) = rest.strip_prefix(&self.old[..]) {
                self.spend(self.new.len())?;
                out.append(&self.new);
                may_replace = reach == Reach::Every;
                has_replaced = true;
                rest = after;
            } else {
                may_replace |= reach == Reach::FirstOfEachWord && is_space(*byte);
                out.push(*byte);
                rest = after;
            }
        }
        *text = out;
        if has_replaced { Ok(()) } else { Err("substitution failed") }
    }
}
