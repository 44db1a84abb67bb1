//! Starting under the name `bash`: its defaults, its long options and its start-up files.

use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::profile::UNSUPPORTED;
use crate::rules::Applet;
use crate::shell::assign::literal;
use crate::shell::builtins::OptionWords;
use crate::shell::options::Opt;
use crate::shell::variables::Attributes;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::Update;
use crate::sys::start::{Strings, program_path};
use crate::sys::{Plain, account, file};
use crate::text::join_path;
use crate::text::number::Digits;

const VERSION: &str = concat!("5.2.0(1)-brackish-", env!("CARGO_PKG_VERSION"));

impl Shell {
    pub(in crate::shell) fn become_bash(&mut self, plain: Plain, bash: Bash, environment: Strings) {
        self.options.applet = Applet::Bash(bash);
        for option in [Opt::BRACEEXPAND, Opt::HASHALL, Opt::GLOBSKIPDOTS, Opt::PATSUB_REPLACEMENT] {
            self.options[option] = true;
        }
        (self.options[Opt::INHERIT_ERREXIT], self.options[Opt::EXPAND_ALIASES]) = (false, false);
        if environment.value_of(b"POSIXLY_CORRECT").is_some() {
            self.options[Opt::POSIX] = true;
        }
        self.set_up_computed();
        self.variables.import_list(b"OSTYPE=linux-gnu\0OPTERR=1");
        _ = self.set_named(b"BASH_VERSION", VERSION.as_bytes());
        let path = match program_path() {
            absolute @ [b'/', ..] => Bytes::of(absolute),
            relative => join_path(&plain.working_directory().unwrap_or_default(), relative),
        };
        _ = self.set_named(b"BASH", &path);
        let mut machine = account::machine();
        _ = self.set_named(b"HOSTTYPE", &machine);
        machine.append(b"-pc-linux-gnu");
        _ = self.set_named(b"MACHTYPE", &machine);
        let mut parts = Bytes::new();
        for part in [&b"5"[..], b"2", b"0", b"1", b"brackish", &machine] {
            literal::push_element(&mut parts, Update::Replace, part);
        }
        literal::finish(&mut parts);
        self.set_read_only(b"BASH_VERSINFO", &parts);
        for (name, id) in [
            (&b"UID"[..], file::real_identity().user),
            (b"EUID", file::identity().user),
            (b"PPID", plain.parent().0 as u32),
        ] {
            self.set_read_only(name, Digits::default().format(id.into()));
        }
        let (last_field, now) = (self.variables.intern(b"_"), crate::shell::date::now());
        _ = self.set(last_field, &path);
        self.variables.remove_attributes(last_field, Attributes::EXPORTED);
        let state = self.bash_state();
        (state.last_field, state.started, state.seconds_origin) = (Some(last_field), now, now);
    }

    fn set_read_only(&mut self, name: &[u8], value: &[u8]) {
        let symbol = self.variables.intern(name);
        _ = self.set(symbol, value);
        self.variables.add_attributes(symbol, Attributes::READ_ONLY);
    }

    pub(super) fn take_bash_option(&mut self, name: &[u8], words: &mut OptionWords) -> Flow {
        match name {
            b"version" => {
                self.print(b"brackish bash, version ");
                return self.answer(VERSION.as_bytes());
            }
            b"posix" => self.options[Opt::POSIX] = true,
            b"verbose" => self.options[Opt::VERBOSE] = true,
            b"noprofile" => self.bash_state().skips_profile = true,
            b"norc" => self.bash_state().rc_file = Some(Bytes::new()),
            b"rcfile" | b"init-file" => self.bash_state().rc_file = words.take_operand().map(Bytes::of),
            b"noediting" => {}
            _ => return Err(self.fail_usage(name, UNSUPPORTED)),
        }
        Ok(())
    }

    pub(in crate::shell) fn read_bash_files(
        &mut self,
        plain: Plain,
        is_login: bool,
        has_script: bool,
    ) -> Flow {
        let (is_interactive, is_posix) = (self.options[Opt::INTERACTIVE], self.options[Opt::POSIX]);
        self.options[Opt::LOGIN_SHELL] = is_login;
        self.options[Opt::EXPAND_ALIASES] |= is_interactive || is_posix;
        self.options[Opt::INHERIT_ERREXIT] |= is_posix;
        self.bash_state().has_main = has_script;
        if !is_interactive {
            // Start-up files ask for `PS1` to learn whether anyone is typing.
            for name in [b"PS1", b"PS2"] {
                let symbol = self.variables.intern(name);
                self.unset(symbol, None)?;
            }
        }
        if is_login && !self.bash_state().skips_profile {
            self.read_profile(plain, b"/etc/profile")?;
            for template in [&b"${HOME-}/.bash_profile"[..], b"${HOME-}/.bash_login", b"${HOME-}/.profile"] {
                if plain.sight().kind(&self.expand_template(template)?, crate::cond::Links::Follow).is_ok() {
                    self.read_profile(plain, template)?;
                    break;
                }
            }
        }
        let template = match (is_interactive, is_posix) {
            _ if file::identity() != file::real_identity() => None,
            (false, false) => self.variables.value_of(b"BASH_ENV").map(Bytes::of),
            (true, true) => self.variables.value_of(b"ENV").map(Bytes::of),
            (true, false) if !is_login => {
                Some(self.bash_state().rc_file.take().unwrap_or_else(|| Bytes::of(b"${HOME-}/.bashrc")))
            }
            _ => None,
        };
        template.map_or(Ok(()), |template| self.read_profile(plain, &template))
    }
}
