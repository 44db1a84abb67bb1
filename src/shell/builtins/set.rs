//! `set`, `shopt` and `shift`.

use super::option_words::{OptionWord, OptionWords, Style};
use crate::profile::{BASH, NO_RESTRICTED_MODE, UNSUPPORTED};
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::{Home, Opt, Options};
use crate::shell::state::variables::{Arguments, Attributes, OptionPlace};
use crate::shell::{Flow, Shell, Status};

pub fn set(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if operands.is_empty() && shell.follows(Rule::SetListsAsDeclare) {
        shell.list_assignments();
        if !shell.is_on(Opt::POSIX) {
            shell.list_functions();
        }
    } else if operands.is_empty() {
        shell.list_variables(b"", &|_, variable| variable.is_set() && !variable.is(Attributes::COMPUTED));
    }
    let mut words = OptionWords::for_set(operands);
    while let Some(word) = words.next() {
        match word {
            OptionWord::Set(option, _)
                if option.home() == Home::Shopt && shell.follows(Rule::SeparateOptionSets) =>
            {
                return Err(shell.fail_usage(option.name(), "no such option"));
            }
            OptionWord::Set(option, on) => shell.change_option(option, on)?,
            OptionWord::List(style) => shell.list_options(style),
            // As in ash, a script can probe for an option and live.
            OptionWord::Unknown(name) | OptionWord::Long(name) => {
                let status = shell.warn(name, "no such option");
                return Ok(if shell.follows(Rule::SeparateOptionSets) { Status::ERROR } else { status });
            }
            OptionWord::Letter(b'r') if BASH => shell.restrict(words.turns_on)?,
            OptionWord::Letter(letter) => return Err(shell.fail_usage(&[b'-', letter], "invalid option")),
        }
    }
    if words.terminator == b"-" {
        shell.set_option(Opt::XTRACE, false)?;
        shell.set_option(Opt::VERBOSE, false)?;
    }
    if words.terminator == b"--" || !words.rest.is_empty() {
        shell.replace_arguments(Arguments::new(words.rest));
        if shell.follows(Rule::SetOutlastsDot) && shell.calls.depth() == 0 {
            shell.context.has_new_arguments = true;
        }
    }
    Ok(Status::SUCCESS)
}

pub fn shopt(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let given = shell.take_flags(&mut operands, "suqpo")?;
    let is_separate = shell.follows(Rule::SeparateOptionSets);
    let home = if given.has(b'o') { Home::Set } else { Home::Shopt };
    let style = match given.has(b'p') {
        true if is_separate && home == Home::Set => Style::AsSet,
        true => Style::AsShopt,
        false => Style::Table,
    };
    let change = match (given.has(b's'), given.has(b'u')) {
        (true, true) => return Ok(shell.warn(b"-s", "cannot be used with -u")),
        (on, off) => (on || off).then_some(on),
    };
    if operands.is_empty() && !given.has(b'q') {
        shell.list_some_options(home, style, change);
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        match (Opt::named(name).filter(|option| !is_separate || option.is_listed_at(home)), change) {
            (Some(option), Some(on)) if option.home() != Home::Fixed => shell.change_option(option, on)?,
            (Some(_), Some(_)) if is_separate => {}
            (Some(option), None) => {
                if !given.has(b'q') {
                    shell.show_option(option, style);
                }
                status = if shell.is_on(option) { status } else { Status::FAILURE };
            }
            _ if is_separate && home == Home::Shopt => status = shell.warn(name, "invalid shell option name"),
            _ => status = shell.warn(name, "no such option"),
        }
    }
    Ok(status)
}

pub fn shift(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let count = if shell.follows(Rule::ExtraOperandsAbandon) {
        match shell.signed_operand(operands)? {
            Ok(Some(..0)) => return Ok(shell.warn(operands[operands.len() - 1], "shift count out of range")),
            Ok(count) => usize::try_from(count.unwrap_or(1)).unwrap_or(usize::MAX),
            Err(_) => return Ok(Status::FAILURE),
        }
    } else {
        shell.count_operand(operands)?.unwrap_or(1) as usize
    };
    // As in ash, this is silent and does not end a script.
    if count > shell.variables.arguments().all().len() {
        if shell.follows(Rule::ShiftComplains) || shell.is_on(Opt::SHIFT_VERBOSE) {
            shell.say(b"not that many arguments");
        }
        return Ok(Status::FAILURE);
    }
    shell.variables.arguments_mut().shift(count);
    if !shell.follows(Rule::GetoptsFollowsOptind) {
        shell.variables.arguments_mut().option_place = OptionPlace::default();
    }
    Ok(Status::SUCCESS)
}

impl Shell {
    /// Like `set_option`, with the other settings that follow from it in bash.
    pub fn change_option(&mut self, option: Opt, on: bool) -> Flow {
        if self.follows(Rule::SeparateOptionSets) {
            self.follow_option(option, on);
        }
        self.set_option(option, on)
    }

    /// Going on would run the rest without the restrictions that were asked for.
    pub fn restrict(&mut self, on: bool) -> Flow {
        if !on {
            return Ok(());
        }
        self.say(NO_RESTRICTED_MODE.as_bytes());
        self.context.status = Status::ERROR;
        Err(self.leave())
    }

    fn follow_option(&mut self, option: Opt, on: bool) {
        match option {
            Opt::EXTDEBUG => {
                (self.context.options[Opt::FUNCTRACE], self.context.options[Opt::ERRTRACE]) = (on, on)
            }
            Opt::EMACS if on => self.context.options[Opt::VI] = false,
            Opt::VI if on => self.context.options[Opt::EMACS] = false,
            Opt::POSIX if on != self.is_on(Opt::POSIX) => self.enter_posix_mode(on),
            _ if on && option.is_unsupported() => _ = self.warn(option.name(), UNSUPPORTED),
            _ => {}
        }
    }

    #[inline(always)]
    pub fn list_options(&mut self, style: Style) {
        self.list_some_options(Home::Set, style, None);
    }

    /// Lists those that are at `home`, where that matters, and in the given state.
    fn list_some_options(&mut self, home: Home, style: Style, state: Option<bool>) {
        let show = |shell: &mut Self, option| {
            if state.is_none_or(|on| on == shell.is_on(option)) {
                shell.show_option(option, style);
            }
        };
        if self.follows(Rule::SeparateOptionSets) {
            Options::sorted(home).iter().for_each(|&option| show(self, option));
        } else {
            Opt::all().for_each(|option| show(self, option));
        }
    }

    fn show_option(&mut self, option: Opt, style: Style) {
        const NAME_WIDTH: usize = 15;
        let (on, start) = (self.is_on(option), self.out.len());
        match style {
            _ if option.home() == Home::Fixed && !self.follows(Rule::SeparateOptionSets) => return,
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
