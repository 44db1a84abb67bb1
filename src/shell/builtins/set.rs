//! `set`, `shopt` and `shift`, and the option words that `set` shares with the command line.

use super::Operands;
use crate::shell::options::Opt;
use crate::shell::variables::{Arguments, Value};
use crate::shell::{Flow, Shell, Status};

/// How options are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Table,
    AsSet,
    AsShopt,
}

pub enum Request<'a> {
    Set(Opt, bool),
    /// `-o` or `+o` with no name.
    List(Style),
    /// A name that is no option.
    Unknown(&'a [u8]),
    /// A letter that is no option.
    Letter(u8),
    /// `--name`, on the command line.
    Long(&'a [u8]),
}

/// Reads words such as `-eu`, `+x` and `-o name`.
pub struct OptionWords<'a> {
    pub rest: Operands<'a>,
    letters: &'a [u8],
    turns_on: bool,
    is_command_line: bool,
    /// The `-` or `--` that ended the options.
    terminator: &'a [u8],
}

impl<'a> OptionWords<'a> {
    pub fn for_command_line(rest: Operands<'a>) -> Self {
        Self { rest, letters: b"", turns_on: false, is_command_line: true, terminator: b"" }
    }

    pub fn take_operand(&mut self) -> Option<&'a [u8]> {
        self.rest.split_off_first().copied()
    }

    pub fn next(&mut self) -> Option<Request<'a>> {
        while self.letters.is_empty() {
            let [word @ [sign @ (b'-' | b'+'), letters @ ..], rest @ ..] = self.rest else { return None };
            self.rest = rest;
            match *word {
                b"-" | b"--" => {
                    self.terminator = word;
                    return None;
                }
                [b'-', b'-', name @ ..] if self.is_command_line => return Some(Request::Long(name)),
                _ => (self.letters, self.turns_on) = (letters, *sign == b'-'),
            }
        }
        let letter = *self.letters.split_off_first()?;
        let (option, failure) = if letter == b'o' || letter == b'O' && self.is_command_line {
            let Some(name) = self.take_operand() else {
                return Some(Request::List(if self.turns_on { Style::Table } else { Style::AsSet }));
            };
            (Opt::named(name), Request::Unknown(name))
        } else {
            (Opt::with_letter(letter), Request::Letter(letter))
        };
        let option = option.filter(|option| self.is_command_line || !option.is_fixed());
        Some(option.map_or(failure, |option| Request::Set(option, self.turns_on)))
    }
}

pub fn set(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if operands.is_empty() {
        shell.list_variables(b"", &|slot| {
            !matches!(slot.variable.value, Value::Unset) && !slot.variable.is_dynamic
        });
    }
    let mut words = OptionWords { is_command_line: false, ..OptionWords::for_command_line(operands) };
    while let Some(request) = words.next() {
        match request {
            Request::Set(option, on) => shell.set_option(option, on)?,
            Request::List(style) => shell.list_options(style),
            // As in ash, a script can probe for an option and live.
            Request::Unknown(name) | Request::Long(name) => return Ok(shell.warn(name, "no such option")),
            Request::Letter(letter) => return Err(shell.fail(&[b'-', letter], "invalid option")),
        }
    }
    if words.terminator == b"-" {
        shell.set_option(Opt::XTRACE, false)?;
        shell.set_option(Opt::VERBOSE, false)?;
    }
    if words.terminator == b"--" || !words.rest.is_empty() {
        *shell.arguments_mut()? = Arguments::new(words.rest);
    }
    Ok(Status::SUCCESS)
}

pub fn shopt(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let given = shell.take_flags(&mut operands, "suqpo")?;
    let style = if given.has(b'p') { Style::AsShopt } else { Style::Table };
    let change = match (given.has(b's'), given.has(b'u')) {
        (true, true) => return Ok(shell.warn(b"-s", "cannot be used with -u")),
        (on, off) => (on || off).then_some(on),
    };
    for (option, name) in Opt::all() {
        if operands.is_empty() && !given.has(b'q') && change.is_none_or(|on| on == shell.options[option]) {
            shell.show_option(option, name, style);
        }
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        match (Opt::named(name), change) {
            (Some(option), Some(on)) if !option.is_fixed() => shell.set_option(option, on)?,
            (Some(option), None) => {
                if !given.has(b'q') {
                    shell.show_option(option, name, style);
                }
                status = if shell.options[option] { status } else { Status::FAILURE };
            }
            _ => status = shell.warn(name, "no such option"),
        }
    }
    Ok(status)
}

pub fn shift(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let count = shell.count_operand(operands)?.unwrap_or(1) as usize;
    // As in ash, this does not end a script.
    if count > shell.arguments.all().len() {
        shell.say(b"not that many arguments");
        return Ok(Status::FAILURE);
    }
    let arguments = shell.arguments_mut()?;
    (arguments.shifted, arguments.options_done, arguments.option_offset) = (arguments.shifted + count, 0, 0);
    Ok(Status::SUCCESS)
}

impl Shell {
    pub(in crate::shell) fn list_options(&mut self, style: Style) {
        for (option, name) in Opt::all() {
            self.show_option(option, name, style);
        }
    }

    fn show_option(&mut self, option: Opt, name: &[u8], style: Style) {
        const NAME_WIDTH: usize = 15;
        let (on, start) = (self.options[option], self.out.len());
        match style {
            _ if option.is_fixed() => return,
            Style::AsSet => self.print(if on { b"set -o " } else { b"set +o " }),
            Style::AsShopt => self.print(if on { b"shopt -s " } else { b"shopt -u " }),
            Style::Table => {}
        }
        self.print(name);
        if style == Style::Table {
            self.pad(start, NAME_WIDTH);
            self.print(if on { b"\ton" } else { b"\toff" });
        }
        self.out.push(b'\n');
    }
}
