//! `set`, `shopt` and `shift`.

use super::option_words::{OptionWords, Request, Style};
use crate::rules::Rule;
use crate::shell::builtin::Operands;
use crate::shell::options::{Home, Opt};
use crate::shell::variables::{Arguments, Attributes};
use crate::shell::{Flow, Shell, Status};

pub fn set(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if operands.is_empty() && shell.follows(Rule::SetListsAsDeclare) {
        shell.list_assignments();
    } else if operands.is_empty() {
        shell.list_variables(b"", &|_, variable| variable.is_set() && !variable.is(Attributes::COMPUTED));
    }
    let mut words = OptionWords::for_set(operands);
    while let Some(request) = words.next() {
        match request {
            Request::Set(option, on) => shell.set_option(option, on)?,
            Request::List(style) => shell.list_options(style),
            // As in ash, a script can probe for an option and live.
            Request::Unknown(name) | Request::Long(name) => {
                let status = shell.warn(name, "no such option");
                return Ok(if shell.follows(Rule::SeparateOptionSets) { Status::ERROR } else { status });
            }
            Request::Letter(letter) => return Err(shell.fail_usage(&[b'-', letter], "invalid option")),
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
    let style = if given.has(b'p') {
        if shell.follows(Rule::SeparateOptionSets) && given.has(b'o') { Style::AsSet } else { Style::AsShopt }
    } else {
        Style::Table
    };
    let change = match (given.has(b's'), given.has(b'u')) {
        (true, true) => return Ok(shell.warn(b"-s", "cannot be used with -u")),
        (on, off) => (on || off).then_some(on),
    };
    for option in Opt::all() {
        if operands.is_empty() && !given.has(b'q') && change.is_none_or(|on| on == shell.options[option]) {
            shell.show_option(option, style);
        }
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        match (Opt::named(name), change) {
            (Some(option), Some(on)) if option.home() != Home::Fixed => shell.set_option(option, on)?,
            (Some(option), None) => {
                if !given.has(b'q') {
                    shell.show_option(option, style);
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
    // As in ash, this is silent and does not end a script.
    if count > shell.variables.arguments().all().len() {
        if shell.follows(Rule::ShiftComplains) {
            shell.say(b"not that many arguments");
        }
        return Ok(Status::FAILURE);
    }
    shell.arguments_mut()?.shift(count);
    Ok(Status::SUCCESS)
}

impl Shell {
    pub(in crate::shell) fn list_options(&mut self, style: Style) {
        for option in Opt::all() {
            self.show_option(option, style);
        }
    }

    fn show_option(&mut self, option: Opt, style: Style) {
        const NAME_WIDTH: usize = 15;
        let (on, start) = (self.options[option], self.out.len());
        match style {
            _ if option.home() == Home::Fixed => return,
            Style::AsSet => self.print(if on { b"set -o " } else { b"set +o " }),
            Style::AsShopt => self.print(if on { b"shopt -s " } else { b"shopt -u " }),
            Style::Table => {}
        }
        self.print(option.name());
        if style == Style::Table {
            self.pad(start, NAME_WIDTH);
            self.print(if on { b"\ton" } else { b"\toff" });
        }
        self.out.push(b'\n');
    }
}
