//! Starting the shell: its command line, its first state and its start-up files.

mod bash;
mod bash_options;

use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, Bash, NEEDS_SCRIPT, STARTS_AS_ASH, VERSION, WORD_EVAL};
use crate::rules::{Applet, Rule};
use crate::shell::builtins::{
    OptionWord, OptionWords, change_option, find_directory, list_options, restrict,
};
use crate::shell::process::fork::MAX_PROCESS_DEPTH;
use crate::shell::run::source::{Channel, Source};
use crate::shell::run::start_up_files::{log_out, read_start_up_file};
use crate::shell::state::Environment;
use crate::shell::state::context::Position;
use crate::shell::state::handle::claim_process;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Arguments;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::Line;
use crate::sys::resource::guard_stack;
use crate::sys::start::Strings;
use crate::sys::{self, Fd, OwnProcess, own_process};
use bash::{become_bash, find_script, start_as_bash};
use bash_options::{LongOptions, next_leading_word, take_bash_option};

const USAGE: &[u8] = b"Usage: sh [-ils] [-+abCefhmnuvxEB] [-+o OPTION] [-+O OPTION] [--ast-format text]
          [-c COMMAND [NAME [ARGUMENT...]] | FILE [ARGUMENT...]]";

/// The `sh` and `ash` applets.
pub fn sh(arguments: &[&[u8]], environment: Strings) -> u8 {
    run_first(arguments, environment, Applet::Sh)
}

pub fn dash(arguments: &[&[u8]], environment: Strings) -> u8 {
    run_first(arguments, environment, Applet::Dash)
}

pub fn bash_applet(arguments: &[&[u8]], environment: Strings) -> u8 {
    run_first(arguments, environment, Bash::BUILT.map_or(Applet::Sh, Applet::Bash))
}

fn run_first(arguments: &[&[u8]], environment: Strings, applet: Applet) -> ! {
    claim_process();
    // SAFETY: this is the first shell.
    unsafe { run(arguments, environment, 0, applet) }
}

/// # Safety
/// As for [`Shell::new`].
unsafe fn run(arguments: &[&[u8]], environment: Strings, process_depth: u32, applet: Applet) -> ! {
    let process = own_process::reclaim();
    // SAFETY: by the caller's promise.
    let shell = &mut unsafe { Shell::new(process, arguments[0]) };
    shell.identity.change(process).depth = process_depth;
    start_up(shell, process, environment);
    match applet {
        Applet::Sh => shell.context.options[Opt::ASH_COMPAT] = STARTS_AS_ASH,
        Applet::Dash => shell.context.options.applet = applet,
        Applet::Bash(bash) => become_bash(shell, process, bash, environment),
    }
    _ = shell.main(process, &arguments[1..], environment);
    shell.exit()
}

/// The `[[` applet. It runs in a shell for the sake of arithmetic and patterns.
pub fn double_bracket(operands: &[&[u8]], environment: Strings) -> u8 {
    let process = own_process::reclaim();
    claim_process();
    // SAFETY: this is the first shell.
    let shell = &mut unsafe { Shell::new(process, b"[[") };
    start_up(shell, process, environment);
    let explains = crate::internal::test::asks_to_explain(environment.value_of(b"TEST_EXPLAIN"));
    if shell.set_option(Opt::EXPLAIN, explains).is_err() {
        return Status::ERROR.0;
    }
    crate::shell::builtins::double_bracket(shell, operands).unwrap_or(Status::ERROR).0
}

impl Shell {
    /// # Safety
    /// No other `Shell` of this process, and nothing borrowed from one, may be used again.
    unsafe fn new(process: OwnProcess, name: &[u8]) -> Self {
        let environment = Environment::new(process, name, crate::shell::builtins::TABLE);
        // SAFETY: by the caller's promise.
        unsafe { Self::new_only(environment) }
    }

    fn main(&mut self, process: OwnProcess, arguments: &[&[u8]], environment: Strings) -> Flow {
        if self.identity.depth >= MAX_PROCESS_DEPTH || crate::memory::stack::is_exhausted() {
            return Err(self.fail_with("scripts are nested too deeply"));
        }
        find_directory(self, process);
        let mut words = OptionWords::for_command_line(arguments);
        let mut is_login = self.identity.name.starts_with(b"-");
        let (mut is_monitor_set, mut long_options) = (false, LongOptions::default());
        let mut is_leading = matches!(self.context.options.applet, Applet::Bash(_));
        while let Some(word) = if is_leading { next_leading_word(&mut words) } else { words.next() } {
            is_leading &= matches!(word, OptionWord::Long(_));
            match word {
                OptionWord::Set(option, on) => {
                    self.check_built(option, on)?;
                    self.context.options[option] = on;
                    if option == Opt::EXTDEBUG && self.follows(Rule::SeparateOptionSets) {
                        change_option(self, option, on)?;
                    }
                    is_monitor_set |= option == Opt::MONITOR;
                }
                OptionWord::Letter(b'c') => self.context.options.has_command = true,
                OptionWord::Letter(b'l') => is_login = true,
                OptionWord::Long(name) if name == b"login" => is_login = true,
                OptionWord::Long(name) => take_long_option(self, name, &mut words, &mut long_options)?,
                OptionWord::List(style) => {
                    list_options(self, style);
                    self.flush()?;
                }
                OptionWord::Letter(b'r') if BASH => restrict(self, words.turns_on)?,
                OptionWord::Letter(letter) => return Err(self.refuse_option(b'-', letter)),
                OptionWord::Unknown(name) => {
                    return Err(self.fail_unknown_option(name));
                }
            }
        }
        let script = take_operands(self, process, words.rest)?;
        self.context.options[Opt::NOEXEC] |= self.context.options.prints_tree;
        self.context.options[Opt::INTERACTIVE] |=
            self.is_on(Opt::STDIN) && process.is_terminal(Fd::STDIN) && process.is_terminal(Fd::STDERR);
        self.context.options[Opt::MONITOR] |= self.is_on(Opt::INTERACTIVE) && !is_monitor_set;
        self.note_if_init(process);
        if crate::profile::EDITOR && !is_monitor_set {
            self.control.change(process).takes_only_console = true;
        }
        self.act_on_options();
        self.update_own_signals(process);
        if matches!(self.context.options.applet, Applet::Bash(_)) {
            start_as_bash(self, process, environment, is_login, long_options, script)?;
        } else {
            read_profiles(self, process, is_login)?;
        }
        run_input(self, process, script)
    }

    /// Runs a file without a `#!` line in a new shell. That needs no `/bin/sh` and no `/proc`.
    pub fn become_script(&mut self, process: OwnProcess, path: &[u8], operands: &[&[u8]]) -> ! {
        self.descriptors.change(process).leave_parent(process);
        self.traps.change(process).drop_handlers(process);
        let mut arguments: Vector<&[u8]> = Vector::new();
        for argument in [b"sh", b"--", path].iter().chain(operands) {
            arguments.push(argument);
        }
        let (environment, depth, applet) =
            (self.environment(path).leak(), self.identity.depth + 1, self.context.options.applet);
        // SAFETY: this never returns, so the present shell is not used again. What the arguments borrow is on the
        // heap, which it never frees.
        unsafe { run(&arguments, environment, depth, applet) }
    }
}

fn start_up(shell: &mut Shell, process: OwnProcess, environment: Strings) {
    guard_stack();
    shell.identity.change(process).avoids_shortcuts =
        cfg!(debug_assertions) && environment.value_of(b"BRACKISH_SHORTCUTS") == Some(b"off");
    shell.import_variables(process, environment);
}

fn take_long_option(
    shell: &mut Shell,
    name: &[u8],
    words: &mut OptionWords,
    long_options: &mut LongOptions,
) -> Flow {
    if name == b"ast-format" {
        take_tree_format(shell, words)
    } else if let Applet::Bash(_) = shell.context.options.applet {
        take_bash_option(shell, name, words, long_options)
    } else if name == b"help" {
        answer(shell, USAGE)
    } else if name == b"version" {
        answer(shell, VERSION.as_bytes())
    } else {
        // The kernel passes its unknown parameters to init, so ash lets these by.
        Ok(())
    }
}

fn take_tree_format(shell: &mut Shell, words: &mut OptionWords) -> Flow {
    if !WORD_EVAL {
        return Err(shell.fail(b"--ast-format", NEEDS_SCRIPT));
    }
    if words.take_operand() != Some(b"text") {
        return Err(shell.fail(b"--ast-format", "the one format is text"));
    }
    shell.context.options.prints_tree = true;
    Ok(())
}

/// Prints all that was asked for, and ends the shell.
fn answer(shell: &mut Shell, text: &[u8]) -> Flow {
    shell.out.print_line(text);
    shell.flush()?;
    Err(shell.unwind(Cause::Exit))
}

/// Sets `$0` and the positional parameters. Returns the command of `-c`, or else the script's path.
fn take_operands<'a>(
    shell: &mut Shell,
    process: OwnProcess,
    mut operands: &[&'a [u8]],
) -> Flow<Option<&'a [u8]>> {
    let mut script = None;
    if shell.context.options.has_command {
        script = Some(*operands.split_off_first().ok_or_else(|| shell.fail_missing_argument(b"-c"))?);
    }
    if (script.is_some() || !shell.is_on(Opt::STDIN))
        && let Some(&name) = operands.split_off_first()
    {
        shell.identity.change(process).name = Bytes::of(name);
        script = script.or(Some(name));
    }
    shell.context.options[Opt::STDIN] |= script.is_none();
    *shell.variables.arguments_mut() = Arguments::new(operands);
    Ok(script)
}

fn read_profiles(shell: &mut Shell, process: OwnProcess, is_login: bool) -> Flow {
    if is_login {
        read_profile(shell, process, b"/etc/profile")?;
        read_profile(shell, process, b"${HOME-}/.profile")?;
    }
    if shell.is_on(Opt::INTERACTIVE)
        && sys::file::identity() == sys::file::real_identity()
        && let Some(template) = shell.variables.value_of(b"ENV").map(Bytes::of)
    {
        read_profile(shell, process, &template)?;
    }
    Ok(())
}

fn read_profile(shell: &mut Shell, process: OwnProcess, template: &[u8]) -> Flow {
    let path = shell.expand_template(template)?;
    read_start_up_file(shell, process, &path)
}

fn run_input(shell: &mut Shell, process: OwnProcess, script: Option<&[u8]>) -> Flow {
    let mut text = Bytes::new();
    let found = match (shell.context.options.applet, script) {
        (Applet::Bash(_), Some(name)) if !shell.context.options.has_command => {
            find_script(shell, process, name)
        }
        _ => None,
    };
    let channel = match found.as_deref().or(script) {
        Some(command) if shell.context.options.has_command => {
            text.append(command);
            Channel::Text
        }
        Some(path) => Channel::File(shell.open_script(process, path).map_err(|error| {
            shell.warn_errno(path, error);
            shell.abandon(if error.is_missing() { Status::NOT_FOUND } else { Status::CANNOT_EXECUTE })
        })?),
        None if shell.is_on(Opt::INTERACTIVE) => Channel::Prompt,
        None => Channel::StandardInput,
    };
    let mut source = Source::new(channel, text, Line(1));
    source.main = shell.context.options.personality().witness(Rule::BashVariables);
    let parts = shell.parts();
    parts.calls.name_script(process, found.as_deref().unwrap_or(&parts.identity.name));
    if shell.is_on(Opt::STDIN) {
        process.make_blocking(Fd::STDIN);
    }
    if shell.is_on(Opt::INTERACTIVE) {
        shell.interact(process, source);
        if shell.is_on(Opt::LOGIN_SHELL) {
            log_out(shell);
        }
        return Ok(());
    }
    let position = if shell.context.options.has_command {
        shell.inner(Position::Last)
    } else if shell.traps.is_init() && script.is_some() {
        // Only process 1 must know its last command, for which it has to read ahead.
        Position::Tail
    } else {
        Position::Middle
    };
    shell.run_source(source, position)
}
