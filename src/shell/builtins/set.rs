//! `set`, `shopt` and `shift`.

use super::control::signed_operand;
use super::declare::list_functions;
use super::option_words::{OptionWord, OptionWords, Style};
use crate::profile::{BASH, NO_RESTRICTED_MODE};
use crate::rules::Rule;
use crate::shell::process::wording::Fault;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::{Home, Opt, Options};
use crate::shell::state::variables::known::ForBash;
use crate::shell::state::variables::{Arguments, Attributes, Level, OptionPlace};
use crate::shell::words::declaration::{list_assignments, list_variables};
use crate::shell::{Flow, Shell, Status};

pub fn set(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if operands.is_empty() && shell.follows(Rule::SetListsAsDeclare) {
        list_assignments(shell);
        if !shell.is_on(Opt::POSIX) {
            list_functions(shell);
        }
    } else if operands.is_empty() {
        list_variables(shell, b"", &|_, variable| variable.is_set() && !variable.is(Attributes::COMPUTED));
    }
    let mut words = OptionWords::for_set(operands);
    while let Some(word) = words.next() {
        match word {
            OptionWord::Set(option, _)
                if option.home() == Home::Shopt && shell.follows(Rule::SeparateOptionSets) =>
            {
                return Err(shell.fail_unknown_option(option.name()));
            }
            OptionWord::Set(option, on) => change_option(shell, option, on)?,
            OptionWord::List(style) => list_options(shell, style),
            // As in ash, a script can probe for an option and live.
            OptionWord::Unknown(name) | OptionWord::Long(name) => {
                let status = shell.warn(name, shell.worded(Fault::NoSuchOption));
                return Ok(if shell.follows(Rule::SeparateOptionSets) { Status::ERROR } else { status });
            }
            OptionWord::Letter(b'r') if BASH => restrict(shell, words.turns_on)?,
            OptionWord::Letter(letter) => return Err(shell.refuse_option(b'-', letter)),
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
    if is_separate {
        shell.show_level_in_options();
    }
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
        list_some_options(shell, home, style, change);
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        match (Opt::named(name).filter(|option| !is_separate || option.is_listed_at(home)), change) {
            (Some(option), Some(on)) if option.home() != Home::Fixed => change_option(shell, option, on)?,
            (Some(_), Some(_)) if is_separate => {}
            (Some(option), None) => {
                if !given.has(b'q') {
                    show_option(shell, option, style);
                }
                status = if shell.is_on(option) { status } else { Status::FAILURE };
            }
            _ if is_separate && home == Home::Shopt => status = shell.warn(name, "invalid shell option name"),
            _ => status = shell.warn(name, shell.worded(Fault::NoSuchOption)),
        }
    }
    Ok(status)
}

pub fn shift(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let count = if shell.follows(Rule::ExtraOperandsAbandon) {
        match signed_operand(shell, operands)? {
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

/// Like `set_option`, with the other settings that follow from it in bash.
pub fn change_option(shell: &mut Shell, option: Opt, on: bool) -> Flow {
    if shell.follows(Rule::SeparateOptionSets) {
        follow_option(shell, option, on);
        // An interactive shell waits for its start-up files to choose the file.
        if option == Opt::HISTORY && on && !shell.is_on(Opt::INTERACTIVE) {
            let process = shell.process()?;
            shell.context.options[option] = on;
            shell.load_history(process);
        }
    }
    shell.set_option(option, on)
}

/// Going on would run the rest without the restrictions that were asked for.
pub fn restrict(shell: &mut Shell, on: bool) -> Flow {
    if !on {
        return Ok(());
    }
    shell.say(NO_RESTRICTED_MODE.as_bytes());
    shell.context.status = Status::ERROR;
    Err(shell.leave())
}

fn follow_option(shell: &mut Shell, option: Opt, on: bool) {
    match option {
        Opt::EXTDEBUG => {
            shell.context.options[Opt::FUNCTRACE] = on;
            shell.context.options[Opt::ERRTRACE] = on;
        }
        Opt::EMACS if on => shell.context.options[Opt::VI] = false,
        Opt::VI if on => shell.context.options[Opt::EMACS] = false,
        Opt::POSIX if on != shell.is_on(Opt::POSIX) => shell.enter_posix_mode(on),
        _ => {
            if let Some(version) = option.version()
                && (on || Level::parse(version) == Some(shell.variables.level()))
            {
                _ = shell.set(ForBash::Compatibility.symbol(), if on { version } else { b"52" });
            }
        }
    }
}

#[inline(always)]
pub fn list_options(shell: &mut Shell, style: Style) {
    list_some_options(shell, Home::Set, style, None);
}

/// Lists those that are at `home`, where that matters, and in the given state.
fn list_some_options(shell: &mut Shell, home: Home, style: Style, state: Option<bool>) {
    let show = |shell: &mut Shell, option| {
        if state.is_none_or(|on| on == shell.is_on(option)) {
            show_option(shell, option, style);
        }
    };
    if shell.follows(Rule::SeparateOptionSets) {
        Options::sorted(home).iter().for_each(|&option| show(shell, option));
    } else {
        Opt::all().for_each(|option| show(shell, option));
    }
}

fn show_option(shell: &mut Shell, option: Opt, style: Style) {
    const NAME_WIDTH: usize = 15;
    let (on, start) = (shell.is_on(option), shell.out.len());
    match style {
        _ if option.home() == Home::Fixed && !shell.follows(Rule::SeparateOptionSets) => return,
        Style::AsSet => shell.out.print(if on { b"set -o " } else { b"set +o " }),
        Style::AsShopt => shell.out.print(if on { b"shopt -s " } else { b"shopt -u " }),
        Style::Table => {}
    }
    shell.out.print(option.name());
    if style == Style::Table {
        shell.out.pad(start, NAME_WIDTH);
        shell.out.print(if on { b"\ton" } else { b"\toff" });
    }
    shell.out.end_line();
}
