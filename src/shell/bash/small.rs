//! bash's built-ins that are a few lines each, or a few lines around the shell's own.

use super::UNSUPPORTED;
use crate::rules::Rule;
use crate::shell::assign::{Reference, Selection, literal};
use crate::shell::builtins::{self, Flags, Operands};
use crate::shell::jobs::Listing;
use crate::shell::variables::{Attributes, Value, known};
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::sys::Plain;
use crate::sys::process::{Pid, State};
use crate::text::names::name_length;
use crate::text::number::{Digits, parse_digits, parse_natural, take_sign};
use crate::text::{split_once, take_word, trim};

pub fn unsupported(shell: &mut Shell, _: Operands) -> Flow<Status> {
    shell.say(UNSUPPORTED.as_bytes());
    Ok(Status::ERROR)
}

pub fn builtin(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    take_word(&mut operands, "--");
    let Some(name) = operands.split_off_first() else { return Ok(Status::SUCCESS) };
    match builtins::find(name, shell.follows(Rule::AddedBuiltinsComeFirst)) {
        _ if crate::memory::stack::is_exhausted() => Err(shell.fail_with(crate::memory::stack::TOO_DEEP)),
        Some(builtin) => shell.run_builtin(builtin, operands, shell.builtin_position),
        None => Ok(shell.warn(name, "not a shell builtin")),
    }
}

/// Lists names. Completion itself is out of scope.
pub fn compgen(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let (mut flags, mut action) = (Flags::new(operands, "veA:G:"), &b""[..]);
    while let Some(letter) = flags.next(shell)? {
        action = match letter {
            b'v' => b"variable",
            b'e' => b"export",
            b'A' => flags.argument,
            _ => b"-G",
        };
    }
    let prefix = flags.operands.first().copied().unwrap_or_default();
    let names = match action {
        b"function" => shell.function_names(prefix),
        b"variable" | b"export" => shell.names_starting_with(prefix),
        b"-G" => shell.pathnames(flags.argument, crate::shell::expand::Hidden::ByOption)?,
        _ => return Err(shell.fail_usage(action, UNSUPPORTED)),
    };
    for name in &names {
        let symbol = shell.variables.intern(name);
        if action != b"export" || shell.variables.get(symbol).is(Attributes::EXPORTED) {
            shell.print_line(name);
        }
    }
    Ok(Status::of(!shell.out.is_empty()))
}

/// The shell sends its jobs no SIGHUP, so `-h` has nothing to do.
pub fn disown(shell: &mut Shell, mut operands: Operands, _: Plain) -> Flow<Status> {
    let given = shell.take_flags(&mut operands, "ahr")?;
    while (given.has(b'a') || given.has(b'r'))
        && !given.has(b'h')
        && operands.is_empty()
        && !shell.jobs.all().is_empty()
    {
        shell.jobs.remove(0);
    }
    const CURRENT: Operands = &[b"%+"];
    for id in if operands.is_empty() && !given.has(b'a') && !given.has(b'r') { CURRENT } else { operands } {
        let index = match parse_natural(id).and_then(|pid| shell.jobs.index_of(Pid(pid))) {
            Some(index) => index,
            None => shell.find_job(id)?,
        };
        if !given.has(b'h') {
            shell.jobs.remove(index);
        }
    }
    Ok(Status::SUCCESS)
}

/// Adds `-r` and `-s`, for the jobs that are running or stopped.
pub fn jobs(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    let given = shell.take_flags(&mut { operands }, "lprs")?;
    if !given.has(b'r') && !given.has(b's') {
        return builtins::jobs::jobs(shell, operands, plain);
    }
    let parts = shell.parts();
    parts.jobs.reap(plain);
    for index in 0..parts.jobs.all().len() {
        let job = &parts.jobs.all()[index];
        if job.number() > 0
            && !job.is_finished()
            && given.has(if job.state() == State::Running { b'r' } else { b's' })
        {
            parts.jobs.describe(
                index,
                if given.has(b'p') { Listing::PidOnly } else { Listing::Normal },
                &mut parts.out,
            );
        }
    }
    Ok(Status::SUCCESS)
}

/// Unlike ash, bash goes by `OPTIND` alone, and moves it past a word only once that is used up.
pub fn getopts(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let index = shell.variables.value(known::OPTIND).and_then(parse_natural).unwrap_or(1).max(1) as u32;
    let (left_at, offset) = shell.bash_state().option_place;
    if offset > 0 {
        shell.process()?;
    }
    let place = &mut shell.arguments_mut()?.option_place;
    (place.words_done, place.offset) =
        if offset > 0 && left_at == index { (index, offset) } else { (index - 1, 0) };
    let status = builtins::getopts::getopts(shell, operands)?;
    let place = shell.variables.arguments().option_place;
    let current = (place.words_done as usize).wrapping_sub(1);
    let length = match operands.get(2..) {
        Some(given @ [_, ..]) => given.get(current).map(|word| word.len()),
        _ => shell.variables.arguments().all().get(current).map(|word| word.len()),
    };
    let is_within = (1..length.unwrap_or(0)).contains(&(place.offset as usize));
    if is_within {
        shell.process()?;
        shell.set(known::OPTIND, Digits::default().format(place.words_done.into()))?;
    }
    shell.bash_state().option_place = (place.words_done, if is_within { place.offset } else { 0 });
    Ok(status)
}

pub fn printf(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let (mut flags, mut target) = (Flags::new(operands, "v:"), None);
    let mut rest = operands;
    while flags.next(shell)?.is_some() {
        (target, rest) = (Some(flags.argument), flags.operands);
    }
    let Some(target) = target else { return builtins::printf::printf(shell, operands) };
    let reference = shell.valid_reference(target).map_err(|unwind| shell.count_as_misuse(unwind))?;
    let status = builtins::printf::format_operands(shell, rest, usize::MAX);
    let text = core::mem::take(&mut shell.out);
    shell.assign(reference.symbol, reference.index(), Update::Replace, split_once(&text, 0).0).and(status)
}

pub fn unset(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let (given, mut status) = (shell.take_flags(&mut operands, "fvn")?, Status::SUCCESS);
    for name in operands {
        let symbol = shell.variables.intern(name);
        let is_variable = name_length(name) > 0
            && (name.ends_with(b"]")
                || super::listing::is_declared(shell.variables.get(symbol))
                || shell.variables.get(symbol).is(Attributes::COMPUTED));
        let result = match given.last {
            b'f' | 0 if given.last == b'f' || !is_variable => shell.unset_function(symbol),
            letter => shell.unset_variable(name, letter != b'n'),
        };
        if let Err(unwind) = result {
            status = shell.go_on_after(unwind)?;
        }
    }
    Ok(status)
}

impl Shell {
    fn unset_function(&mut self, symbol: crate::text::names::Symbol) -> Flow {
        if self.commands.is_fixed(symbol) {
            return Err(self.fail_variable(symbol, crate::arith::Error::ReadOnly));
        }
        if self.commands.function(symbol).is_some() {
            self.process()?;
            self.commands.undefine(symbol);
        }
        Ok(())
    }

    fn unset_variable(&mut self, name: &[u8], follows: bool) -> Flow {
        let reference = self.valid_reference(name)?;
        let Reference { symbol, selection } =
            if follows { self.checked_behind(reference)? } else { reference };
        match selection {
            Selection::All if self.is_table(symbol) => {
                let key = self.variables.keys().add(if name.ends_with(b"*]") { b"*" } else { b"@" });
                self.unset(symbol, Some(key))
            }
            Selection::Element(1..) if matches!(self.variables.get(symbol).value(), Value::Scalar(_)) => {
                Err(self.fail(name, "not an array"))
            }
            Selection::All => self.set(symbol, literal::EMPTY),
            Selection::Element(index) => self.unset(symbol, Some(index)),
            Selection::Variable => {
                self.unset(symbol, None)?;
                // Unsetting a caller's variable, or one set for this command, shows the one behind it.
                if self.variables.get(symbol).local_depth() != self.frame.depth
                    && self.variables.is_hiding(symbol)
                {
                    self.process()?;
                    self.variables.reveal(symbol);
                }
                Ok(())
            }
        }
    }

    /// The operand of `exit` or `return`, which may be negative or large. A bad one gives 2.
    pub(in crate::shell) fn signed_status(&mut self, mut operands: Operands) -> Option<Status> {
        take_word(&mut operands, "--");
        let operand = operands.first()?;
        let mut digits = trim(operand);
        let is_negative = take_sign(&mut digits);
        Some(match parse_digits(digits, 10) {
            Some(number) => Status(if is_negative { (number as u8).wrapping_neg() } else { number as u8 }),
            None => {
                self.warn(operand, "invalid number");
                Status::ERROR
            }
        })
    }
}
