//! Starting under the name `bash`: its defaults and its start-up files.

use super::bash_options::LongOptions;
use super::read_profile;
use crate::cond::{Access, Links};
use crate::memory::vector::Bytes;
use crate::profile::BASH_PROMPT;
use crate::profile::Bash;
use crate::rules::{Applet, Rule};
use crate::shell::builtins::change_option;
use crate::shell::run::path::{PathSearch, SearchPath};
use crate::shell::run::start_up_files::{in_home, read_start_up_file};
use crate::shell::state::options::{Home, Opt};
use crate::shell::state::variables::{Attributes, known};
use crate::shell::words::assign::literal;
use crate::shell::words::date::now;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::Update;
use crate::sys::resource::{Column, look_up_user};
use crate::sys::start::{Strings, program_path};
use crate::sys::{OwnProcess, account, file};
use crate::text::number::Digits;
use crate::text::{base_name, join_path, pieces, position, split_once};

/// Scripts take it apart, so it has exactly the two dots of bash's.
pub(super) const VERSION: &str = "5.2.0(1)-brackish";

/// Each `name=value` is set unless the environment has it.
const DEFAULTS: &[u8] = b"PATH=/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin:/bin:/sbin:.\0\
    OSTYPE=linux-gnu\0\
    TERM=dumb\0\
    PS1=\\s-\\v\\$ \0\
    COMP_WORDBREAKS= \t\n\"'@><=;|&(:";

const OPTIONS_ON: &[Opt] = &[
    Opt::BRACEEXPAND,
    Opt::HASHALL,
    Opt::SET_COMMENTS,
    Opt::CHECKWINSIZE,
    Opt::CMDHIST,
    Opt::COMPLETE_FULLQUOTE,
    Opt::FORCE_FIGNORE,
    Opt::GLOBASCIIRANGES,
    Opt::GLOBSKIPDOTS,
    Opt::HOSTCOMPLETE,
    Opt::INTERACTIVE_COMMENTS,
    Opt::PATSUB_REPLACEMENT,
    Opt::PROGCOMP,
    Opt::PROMPTVARS,
    Opt::SOURCEPATH,
];

/// What comes before the command line is read.
pub(super) fn become_bash(shell: &mut Shell, process: OwnProcess, bash: Bash, environment: Strings) {
    shell.context.options.applet = Applet::Bash(bash);
    for &option in OPTIONS_ON {
        shell.context.options[option] = true;
    }
    (shell.context.options[Opt::INHERIT_ERREXIT], shell.context.options[Opt::EXPAND_ALIASES]) =
        (false, false);
    shell.traps.change(process).ignore_quit(bash);
    let wide = shell.context.options.personality().witness(Rule::JobsListWide);
    shell.jobs.change(process).list_wide(wide);
    shell.set_up_computed();
    for entry in pieces(DEFAULTS, 0) {
        let (name, value) = split_once(entry, b'=');
        set_default(shell, environment, name, value.unwrap_or_default());
    }
    describe_system(shell, process, environment);
    let (path, old_directory) = (own_path(shell, process), shell.variables.intern(b"OLDPWD"));
    _ = shell.set_named(b"BASH", &path);
    if shell.variables.value(old_directory).is_some_and(|path| !process.file_view().is_directory(path)) {
        _ = shell.unset(old_directory, None);
    }
    shell.variables.add_attributes(old_directory, Attributes::EXPORTED);
    shell.variables.add_attributes(known::OPTIND, Attributes::INTEGER);
    let last_field = known::ForBash::LastField.symbol();
    if environment.value_of(b"_").is_none() {
        _ = shell.set(last_field, &shell.identity.name.clone());
    }
    shell.variables.remove_attributes(last_field, Attributes::EXPORTED);
    let identity = shell.identity.change(process);
    identity.started = now();
    let elapsed = environment.value_of(b"SECONDS").and_then(crate::arith::number).unwrap_or_default();
    identity.seconds_origin = identity.started.wrapping_sub(elapsed);
}

fn set_default(shell: &mut Shell, environment: Strings, name: &[u8], value: &[u8]) {
    if environment.value_of(name).is_none() {
        _ = shell.set_named(name, value);
    }
}

fn set_id(shell: &mut Shell, name: &[u8], id: u32) {
    set_read_only(shell, name, Digits::default().format(id.into()), Attributes::INTEGER);
}

fn unset_all(shell: &mut Shell, names: &[u8]) -> Flow {
    for name in pieces(names, b' ') {
        let symbol = shell.variables.intern(name);
        shell.unset(symbol, None)?;
    }
    Ok(())
}

fn describe_system(shell: &mut Shell, process: OwnProcess, environment: Strings) {
    shell.variables.import_list(b"OPTERR=1");
    _ = shell.set_named(b"BASH_VERSION", VERSION.as_bytes());
    let (processor, mut parts) = (account::machine(), Bytes::new());
    let mut machine = processor.clone();
    machine.append(b"-pc-linux-gnu");
    set_default(shell, environment, b"HOSTTYPE", &processor);
    set_default(shell, environment, b"MACHTYPE", &machine);
    for part in pieces(b"5 2 0 1 brackish", b' ') {
        literal::push_element(&mut parts, Update::Replace, part);
    }
    literal::push_element(&mut parts, Update::Replace, &machine);
    literal::finish(&mut parts);
    set_read_only(shell, b"BASH_VERSINFO", &parts, Attributes::NONE);
    let user = file::real_identity().user;
    // The environment's ids are ordinary variables, which entrypoints take for settings.
    if environment.value_of(b"UID").is_none() {
        set_id(shell, b"UID", user);
    }
    if environment.value_of(b"EUID").is_none() {
        set_id(shell, b"EUID", file::identity().user);
    }
    set_id(shell, b"PPID", process.parent().0 as u32);
    if environment.value_of(b"SHELL").is_none() {
        let program =
            look_up_user(process, Column::Id, Digits::default().format(user.into()), Column::Program);
        _ = shell.set_named(
            b"SHELL",
            program.as_deref().filter(|program| !program.is_empty()).unwrap_or(b"/bin/sh"),
        );
    }
}

/// Under a `#!` line the file that was executed is the script, and the shell's name is its path.
fn own_path(shell: &Shell, process: OwnProcess) -> Bytes {
    let names_bash = |path: &[u8]| position(path, b'/').is_some() && base_name(path) == b"bash";
    let found =
        [&shell.identity.name[..], program_path()].into_iter().find(|path| names_bash(path)).map(Bytes::of);
    let path = found.or_else(|| {
        PathSearch::of(shell).find(process.file_view(), b"bash", SearchPath::Variable, Access::Execute).ok()
    });
    match path.as_deref().unwrap_or(program_path()) {
        absolute @ [b'/', ..] => Bytes::of(absolute),
        relative => join_path(
            &process.working_directory().unwrap_or_default(),
            relative.strip_prefix(b"./").unwrap_or(relative),
        ),
    }
}

fn set_read_only(shell: &mut Shell, name: &[u8], value: &[u8], attributes: Attributes) {
    let symbol = shell.variables.intern(name);
    _ = shell.set(symbol, value);
    shell.variables.add_attributes(symbol, attributes.and(Attributes::READ_ONLY));
}

/// What comes after the command line: the rest of the environment, then the start-up files.
pub(super) fn start_as_bash(
    shell: &mut Shell,
    process: OwnProcess,
    environment: Strings,
    is_login: bool,
    long_options: LongOptions,
    script: Option<&[u8]>,
) -> Flow {
    let is_interactive = shell.is_on(Opt::INTERACTIVE);
    shell.context.options[Opt::LOGIN_SHELL] = is_login;
    shell.context.options[Opt::HISTEXPAND] |= BASH_PROMPT && is_interactive;
    shell.context.options[Opt::EXPAND_ALIASES] |= is_interactive;
    shell.context.options[Opt::HISTORY] |= is_interactive;
    let edits = is_interactive && !long_options.skips_editing && !is_in_emacs_buffer(environment);
    shell.context.options[Opt::EMACS] |= edits && !shell.is_on(Opt::VI);
    if shell.is_on(Opt::POSIX) || environment.value_of(b"POSIXLY_CORRECT").is_some() {
        shell.enter_posix_mode(true);
    }
    let (arguments, has_command) = (shell.variables.arguments().copy(), shell.context.options.has_command);
    let identity = shell.identity.change(process);
    identity.has_main = script.is_some() && !has_command;
    identity.first_arguments = arguments;
    if has_command && let Some(command) = script {
        shell.set_named(b"BASH_EXECUTION_STRING", command)?;
    }
    let is_trusted = !shell.is_on(Opt::PRIVILEGED) && file::identity() == file::real_identity();
    // Start-up files ask for `PS1` to learn whether anyone is typing.
    if !is_interactive {
        unset_all(shell, b"PS1 PS2")?;
    }
    if !is_trusted {
        unset_all(shell, b"CDPATH GLOBIGNORE")?;
    }
    // The environment must not make root's trace run a command.
    if file::identity().user == 0 {
        shell.variables.import_list(b"PS4=+ ");
    }
    if is_trusted {
        import_options(shell, environment.value_of(b"SHELLOPTS"), Home::Set)?;
        import_options(shell, environment.value_of(b"BASHOPTS"), Home::Shopt)?;
        shell.import_functions(process, environment);
    }
    if is_interactive {
        shell.note_window_size(process);
        shell.prepare_history(process);
    }
    if is_login && !long_options.skips_profile {
        read_login_files(shell, process)?;
    }
    if is_trusted { read_other_files(shell, process, is_login, long_options.rc_file) } else { Ok(()) }
}

/// Emacs edits the line itself there.
fn is_in_emacs_buffer(environment: Strings) -> bool {
    environment.value_of(b"TERM") == Some(b"dumb") && environment.value_of(b"INSIDE_EMACS").is_some()
}

fn import_options(shell: &mut Shell, names: Option<&[u8]>, home: Home) -> Flow {
    for name in pieces(names.unwrap_or_default(), b':') {
        // A prompt's history expansion must not reach the scripts that are started from it.
        if let Some(option) = Opt::named(name)
            && option.home() == home
            && option != Opt::HISTEXPAND
        {
            change_option(shell, option, true)?;
        }
    }
    Ok(())
}

fn read_login_files(shell: &mut Shell, process: OwnProcess) -> Flow {
    read_profile(shell, process, b"/etc/profile")?;
    for name in pieces(b".bash_profile .bash_login .profile", b' ') {
        let path = in_home(&shell.variables, process, name);
        if process.file_view().kind(&path, Links::Follow).is_ok() {
            return read_start_up_file(shell, process, &path);
        }
    }
    Ok(())
}

fn read_other_files(shell: &mut Shell, process: OwnProcess, is_login: bool, rc_file: Option<Bytes>) -> Flow {
    let (is_interactive, is_posix) = (shell.is_on(Opt::INTERACTIVE), shell.is_on(Opt::POSIX));

    let skips_rc = rc_file.as_ref().is_some_and(|path| path.is_empty());
    if !is_login && !is_posix && !skips_rc && (is_interactive || is_remote_command(shell)) {
        read_profile(shell, process, b"/etc/bash.bashrc")?;
        let path = rc_file.unwrap_or_else(|| in_home(&shell.variables, process, b".bashrc"));
        return read_start_up_file(shell, process, &path);
    }
    let template = match (is_interactive, is_posix) {
        (false, false) => shell.variables.value_of(b"BASH_ENV"),
        (true, true) => shell.variables.value_of(b"ENV"),
        _ => None,
    };
    template.map(Bytes::of).map_or(Ok(()), |template| read_profile(shell, process, &template))
}

/// Whether this is the shell that sshd starts for a command.
fn is_remote_command(shell: &Shell) -> bool {
    let has = |name| shell.variables.value_of(name).is_some();
    shell.context.options.has_command
        && (has(b"SSH_CLIENT") || has(b"SSH2_CLIENT"))
        && shell.variables.value_of(b"SHLVL") == Some(b"1")
}

/// A script that is not in the working directory is looked for on `PATH`.
pub(super) fn find_script(shell: &Shell, process: OwnProcess, name: &[u8]) -> Option<Bytes> {
    if position(name, b'/').is_some() || process.file_view().kind(name, Links::Follow).is_ok() {
        return None;
    }
    PathSearch::of(shell).find(process.file_view(), name, SearchPath::Variable, Access::Read).ok()
}
