//! The smallest profile of each built-in, option and variable.

use super::findings::Profile;
use super::script::Language;
use crate::text::index_in;

fn look_up(table: &[(Profile, &str)], name: &[u8]) -> Option<Profile> {
    table.iter().find(|(_, names)| index_in(names, name).is_some()).map(|(profile, _)| *profile)
}

/// Any other command is in every profile, or is a program.
pub fn command(name: &[u8]) -> Profile {
    const COMMANDS: [(Profile, &str); 3] = [
        (Profile::Full, "fc help history"),
        (Profile::Bash, "builtin caller compgen declare dirs disown mapfile popd pushd readarray typeset"),
        (Profile::None, "coproc"),
    ];
    look_up(&COMMANDS, name).unwrap_or(Profile::Tiny)
}

/// What an option of a built-in needs.
#[derive(Clone, Copy)]
pub enum Need {
    Profile(Profile),
    /// It exists only under the name `bash`.
    Name,
}

/// The options of a built-in that take an argument, and those that `tiny` lacks.
pub fn flags(command: &[u8]) -> (&'static [u8], &'static [(&'static [u8], Need)]) {
    const SCRIPT: Need = Need::Profile(Profile::Script);
    const BASH: Need = Need::Profile(Profile::Bash);
    const NONE: Need = Need::Profile(Profile::None);
    match command {
        b"read" => (b"adinNptu", &[(b"a", SCRIPT), (b"Nei", BASH)]),
        b"wait" => (b"p", &[(b"fp", BASH)]),
        b"enable" => (b"f", &[(b"df", NONE)]),
        b"exec" => (b"a", &[(b"cl", Need::Name)]),
        b"hash" => (b"p", &[(b"dlpt", Need::Name)]),
        b"umask" => (b"", &[(b"p", Need::Name)]),
        b"jobs" => (b"", &[(b"nrsx", Need::Name)]),
        b"export" => (b"", &[(b"f", Need::Name)]),
        b"local" => (b"", &[(b"AFafgilnprux", Need::Name)]),
        b"readonly" => (b"", &[(b"Aaf", Need::Name)]),
        b"printf" => (b"v", &[(b"v", Need::Name)]),
        b"type" => (b"", &[(b"Pafpt", Need::Name)]),
        b"unset" => (b"", &[(b"n", Need::Name)]),
        _ => (b"", &[]),
    }
}

/// An option of `set -o` and `shopt`.
pub fn option(name: &[u8]) -> Profile {
    const OPTIONS: [(Profile, &str); 3] = [
        (
            Profile::Tiny,
            "allexport notify noclobber errexit noglob hashall monitor noexec nounset verbose xtrace errtrace \
            ignoreeof interactive stdin pipefail nolog vi posix extglob nocasematch nullglob failglob dotglob dashglob ash_compat bracketed_paste",
        ),
        (
            Profile::Script,
            "braceexpand explain simple_word_eval parse_at strict_tilde strict_word_eval ksh_arrays bash_rematch \
            posix_builtins extended_glob re_match_pcre",
        ),
        (
            Profile::Bash,
            "inherit_errexit expand_aliases globstar nocaseglob globskipdots lastpipe patsub_replacement execfail \
            xpg_echo login_shell functrace physical histexpand privileged emacs history histappend cmdhist \
            checkwinsize checkhash interactive_comments progcomp sourcepath huponexit keyword onecmd assoc_expand_once \
            cdable_vars extdebug extquote localvar_inherit localvar_unset promptvars shift_verbose varredir_close \
            interactive-comments autocd cdspell checkjobs complete_fullquote direxpand dirspell \
            force_fignore globasciiranges gnu_errfmt histreedit histverify hostcomplete lithist mailwarn \
            no_empty_cmd_completion noexpand_translation progcomp_alias",
        ),
    ];
    look_up(&OPTIONS, name).unwrap_or(Profile::None)
}

/// An option of `set` that is a letter.
pub fn option_letter(letter: u8) -> Profile {
    match letter {
        b'B' => Profile::Script,
        b'T' | b'P' | b'H' | b'p' | b'k' | b't' => Profile::Bash,
        b'r' => Profile::None,
        _ => Profile::Tiny,
    }
}

/// bash's own variables are ordinary ones for `sh`, where scripts test them to tell the shells apart.
pub fn read_variable(name: &[u8]) -> Profile {
    if matches!(name, b"PIPESTATUS" | b"BASH_REMATCH") { Profile::Script } else { Profile::Tiny }
}

pub fn assigned_variable(name: &[u8], language: Language) -> Profile {
    match name {
        b"TEST_DIALECT" | b"TEST_EXPLAIN" => Profile::Script,
        b"BASH_COMPAT" if language == Language::Bash => Profile::None,
        _ => Profile::Tiny,
    }
}
