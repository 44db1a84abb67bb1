//! Starting under the name `bash`: its defaults, its long options and its start-up files.

use crate::cond::{Access, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::profile::{Bash, UNSUPPORTED};
use crate::rules::{Applet, Rule};
use crate::shell::builtins::OptionWords;
use crate::shell::run::execute::SearchPath;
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
use crate::text::{join_path, pieces, position, split_after_last};

const VERSION: &str = concat!("5.2.0(1)-brackish-", env!("CARGO_PKG_VERSION"));

/// Set unless the environment has them.
const DEFAULTS: [(&[u8], &[u8]); 5] = [
    (b"PATH", b"/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin:/bin:/sbin:."),
    (b"OSTYPE", b"linux-gnu"),
    (b"TERM", b"dumb"),
    (b"PS1", b"\\s-\\v\\$ "),
    (b"COMP_WORDBREAKS", b" \t\n\"'@><=;|&(:"),
];

const OPTIONS_ON: [Opt; 15] = [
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

/// What the command line says of the start-up files.
#[derive(Default)]
pub struct StartUpFiles {
    skips_profile: bool,
    /// An empty name skips the file.
    rc_file: Option<Bytes>,
}

impl Shell {
    /// What comes before the command line is read.
    pub(super) fn become_bash(&mut self, process: OwnProcess, bash: Bash, environment: Strings) {
        self.context.options.applet = Applet::Bash(bash);
        for option in OPTIONS_ON {
            self.context.options[option] = true;
        }
        (self.context.options[Opt::INHERIT_ERREXIT], self.context.options[Opt::EXPAND_ALIASES]) =
            (false, false);
        self.traps.change(process).ignore_quit(bash);
        let wide = self.context.options.personality().witness(Rule::JobsListWide);
        self.jobs.change(process).list_wide(wide);
        self.set_up_computed();
        for (name, value) in DEFAULTS {
            if environment.value_of(name).is_none() {
                _ = self.set_named(name, value);
            }
        }
        self.describe_system(process, environment);
        let (path, old_directory) = (self.own_path(process), self.variables.intern(b"OLDPWD"));
        _ = self.set_named(b"BASH", &path);
        if self
            .variables
            .value(old_directory)
            .is_some_and(|path| process.file_view().kind(path, Links::Follow) != Ok(FileKind::Directory))
        {
            _ = self.unset(old_directory, None);
        }
        self.variables.add_attributes(old_directory, Attributes::EXPORTED);
        self.variables.add_attributes(known::OPTIND, Attributes::INTEGER);
        let last_field = known::ForBash::LastField.symbol();
        if environment.value_of(b"_").is_none() {
            _ = self.set(last_field, &self.identity.name.clone());
        }
        self.variables.remove_attributes(last_field, Attributes::EXPORTED);
        let identity = self.identity.change(process);
        identity.started = now();
        identity.seconds_origin = identity.started;
    }

    fn describe_system(&mut self, process: OwnProcess, environment: Strings) {
        self.variables.import_list(b"OPTERR=1");
        _ = self.set_named(b"BASH_VERSION", VERSION.as_bytes());
        let (processor, mut parts) = (account::machine(), Bytes::new());
        let mut machine = processor.clone();
        machine.append(b"-pc-linux-gnu");
        for (name, value) in [(b"HOSTTYPE", &processor), (b"MACHTYPE", &machine)] {
            if environment.value_of(name).is_none() {
                _ = self.set_named(name, value);
            }
        }
        for part in [&b"5"[..], b"2", b"0", b"1", b"brackish", &machine] {
            literal::push_element(&mut parts, Update::Replace, part);
        }
        literal::finish(&mut parts);
        self.set_read_only(b"BASH_VERSINFO", &parts, Attributes::NONE);
        let user = file::real_identity().user;
        for (name, id) in
            [(&b"UID"[..], user), (b"EUID", file::identity().user), (b"PPID", process.parent().0 as u32)]
        {
            self.set_read_only(name, Digits::default().format(id.into()), Attributes::INTEGER);
        }
        if environment.value_of(b"SHELL").is_none() {
            let shell =
                look_up_user(process, Column::Id, Digits::default().format(user.into()), Column::Program);
            _ = self.set_named(
                b"SHELL",
                shell.as_deref().filter(|shell| !shell.is_empty()).unwrap_or(b"/bin/sh"),
            );
        }
    }

    /// Under a `#!` line the file that was executed is the script, and the shell's name is its path.
    fn own_path(&self, process: OwnProcess) -> Bytes {
        let names_bash =
            |path: &[u8]| position(path, b'/').is_some() && split_after_last(path, b'/').1 == b"bash";
        let found = [&self.identity.name[..], program_path()]
            .into_iter()
            .find(|path| names_bash(path))
            .map(Bytes::of);
        let path = found.or_else(|| {
            self.search(process.file_view(), b"bash", SearchPath::Variable, Access::Execute).ok()
        });
        match path.as_deref().unwrap_or(program_path()) {
            absolute @ [b'/', ..] => Bytes::of(absolute),
            relative => join_path(
                &process.working_directory().unwrap_or_default(),
                relative.strip_prefix(b"./").unwrap_or(relative),
            ),
        }
    }

    fn set_read_only(&mut self, name: &[u8], value: &[u8], attributes: Attributes) {
        let symbol = self.variables.intern(name);
        _ = self.set(symbol, value);
        self.variables.add_attributes(symbol, attributes.and(Attributes::READ_ONLY));
    }

    pub(super) fn take_bash_option(
        &mut self,
        name: &[u8],
        words: &mut OptionWords,
        files: &mut StartUpFiles,
    ) -> Flow {
        match name {
            b"version" => {
                self.print(b"brackish bash, version ");
                return self.answer(VERSION.as_bytes());
            }
            b"posix" => self.enter_posix_mode(true),
            b"verbose" => self.context.options[Opt::VERBOSE] = true,
            b"noprofile" => files.skips_profile = true,
            b"norc" => files.rc_file = Some(Bytes::new()),
            b"rcfile" | b"init-file" => files.rc_file = words.take_operand().map(Bytes::of),
            b"noediting" => {}
            b"restricted" => self.restrict(true)?,
            _ => return Err(self.fail_usage(name, UNSUPPORTED)),
        }
        Ok(())
    }

    /// What comes after the command line: the rest of the environment, then the start-up files.
    pub(super) fn start_as_bash(
        &mut self,
        process: OwnProcess,
        environment: Strings,
        is_login: bool,
        files: StartUpFiles,
        script: Option<&[u8]>,
    ) -> Flow {
        let is_interactive = self.is_on(Opt::INTERACTIVE);
        self.context.options[Opt::LOGIN_SHELL] = is_login;
        for option in [Opt::EXPAND_ALIASES, Opt::HISTEXPAND, Opt::HISTORY] {
            self.context.options[option] |= is_interactive;
        }
        self.context.options[Opt::EMACS] |= is_interactive && !self.is_on(Opt::VI);
        if self.is_on(Opt::POSIX) || environment.value_of(b"POSIXLY_CORRECT").is_some() {
            self.enter_posix_mode(true);
        }
        let (arguments, has_command) = (self.variables.arguments().copy(), self.context.options.has_command);
        let identity = self.identity.change(process);
        identity.has_main = script.is_some() && !has_command;
        identity.first_arguments = arguments;
        if let Some(command) = script.filter(|_| has_command) {
            self.set_named(b"BASH_EXECUTION_STRING", command)?;
        }
        let is_trusted = !self.is_on(Opt::PRIVILEGED) && file::identity() == file::real_identity();
        // Start-up files ask for `PS1` to learn whether anyone is typing.
        for (name, is_kept) in [
            (&b"PS1"[..], is_interactive),
            (b"PS2", is_interactive),
            (b"CDPATH", is_trusted),
            (b"GLOBIGNORE", is_trusted),
        ] {
            let symbol = self.variables.intern(name);
            if !is_kept {
                self.unset(symbol, None)?;
            }
        }
        // The environment must not make root's trace run a command.
        if file::identity().user == 0 {
            self.variables.import_list(b"PS4=+ ");
        }
        if is_trusted {
            self.import_options(environment)?;
            self.import_functions(process, environment);
        }
        if is_interactive {
            self.note_window_size(process);
        }
        if is_login && !files.skips_profile {
            self.read_login_files(process)?;
        }
        if is_trusted { self.read_other_files(process, is_login, files.rc_file) } else { Ok(()) }
    }

    fn import_options(&mut self, environment: Strings) -> Flow {
        for (variable, home) in [(&b"SHELLOPTS"[..], Home::Set), (b"BASHOPTS", Home::Shopt)] {
            for name in pieces(environment.value_of(variable).unwrap_or_default(), b':') {
                if let Some(option) = Opt::named(name).filter(|option| option.home() == home) {
                    self.change_option(option, true)?;
                }
            }
        }
        Ok(())
    }

    fn read_login_files(&mut self, process: OwnProcess) -> Flow {
        self.read_profile(process, b"/etc/profile")?;
        for name in [&b".bash_profile"[..], b".bash_login", b".profile"] {
            let path = self.in_home(process, name);
            if process.file_view().kind(&path, Links::Follow).is_ok() {
                return self.read_start_up_file(process, &path);
            }
        }
        Ok(())
    }

    fn read_other_files(&mut self, process: OwnProcess, is_login: bool, rc_file: Option<Bytes>) -> Flow {
        let (is_interactive, is_posix) = (self.is_on(Opt::INTERACTIVE), self.is_on(Opt::POSIX));

        let skips_rc = rc_file.as_ref().is_some_and(|path| path.is_empty());
        if !is_login && !is_posix && !skips_rc && (is_interactive || self.is_remote_command()) {
            self.read_profile(process, b"/etc/bash.bashrc")?;
            let path = rc_file.unwrap_or_else(|| self.in_home(process, b".bashrc"));
            return self.read_start_up_file(process, &path);
        }
        let template = match (is_interactive, is_posix) {
            (false, false) => self.variables.value_of(b"BASH_ENV"),
            (true, true) => self.variables.value_of(b"ENV"),
            _ => None,
        };
        template.map(Bytes::of).map_or(Ok(()), |template| self.read_profile(process, &template))
    }

    /// Whether this is the shell that sshd starts for a command.
    fn is_remote_command(&self) -> bool {
        let has = |name| self.variables.value_of(name).is_some();
        self.context.options.has_command
            && (has(b"SSH_CLIENT") || has(b"SSH2_CLIENT"))
            && self.variables.value_of(b"SHLVL") == Some(b"1")
    }

    fn in_home(&self, process: OwnProcess, name: &[u8]) -> Bytes {
        let listed = || {
            look_up_user(
                process,
                Column::Id,
                Digits::default().format(file::real_identity().user.into()),
                Column::Home,
            )
        };
        let home = self.variables.value_of(b"HOME").map(Bytes::of).or_else(listed);
        join_path(home.as_deref().unwrap_or(b"/"), name)
    }

    /// A login shell reads these as it ends by `exit`, or at the end of its prompt's input.
    pub fn log_out(&mut self) {
        let Some(process) = OwnProcess::get().filter(|_| !self.identity.is_subshell) else { return };
        self.context.options[Opt::LOGIN_SHELL] = false;
        let (status, own_file) = (self.context.status, self.in_home(process, b".bash_logout"));
        if self
            .read_start_up_file(process, &own_file)
            .and_then(|()| self.read_start_up_file(process, b"/etc/bash.bash_logout"))
            .is_ok()
        {
            self.context.status = status;
        }
    }

    /// A script that is not in the working directory is looked for on `PATH`.
    pub(super) fn find_script(&self, process: OwnProcess, name: &[u8]) -> Option<Bytes> {
        if position(name, b'/').is_some() || process.file_view().kind(name, Links::Follow).is_ok() {
            return None;
        }
        self.search(process.file_view(), name, SearchPath::Variable, Access::Read).ok()
    }
}
