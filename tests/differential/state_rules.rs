//! A grammar that changes everything it can in a subshell, and then lists the whole state of the parent.
//!
//! It writes only under `$scratch`, and signals only its own group. One stage of a pipeline acts, and the others
//! are silent until it ends. Traps count rather than print. `xtrace` is never on around a pipeline.
//!
//! bash expands a program's redirections in that program's process, and the shell only acts as if it did. So `idle`
//! names a program with shortcuts and a builtin without, and a substitution in its redirection must not see which.

use crate::generator::{Additions, Rule};

const PRELUDE: &str = r#"readonly scratch=$HOME; exec 9>&1; RANDOM=5; PATH=$HOME/one:$PATH; events=0
idle() { case $BRACKISH_SHORTCUTS in off) echo true;; *) echo /bin/true; esac; }
whole_state() {
    set +o; shopt -p; declare -p; declare -f; trap; alias; hash; umask; ulimit -a; dirs; pwd -P; jobs; history
    p "$RANDOM" "$((${SECONDS:-0} / 1000))" "${!+job}" "$0"
    getopts abc letter -abc -cab; p "$?" "${letter-}" "${OPTIND-}" "${OPTARG-}"
    for descriptor in 3 4 5 10; do [ -e /dev/fd/$descriptor ]; printf %s $?; done
    case ${BASH_VERSION+set} in set) enable -n; complete -p; bind -X; bind -v; esac
} >&9 2>&9
"#;

#[rustfmt::skip]
const RULES: &[Rule] = &[
    // The parent prepares, runs a subshell and looks. What a function undoes at its return shows afterwards.
    ("round", &["<setting>\n<trial>\n<look>", "<setting>\n<setting>\n<trial>\n<look>",
        "<setting>\nh() {\n<trial>\n<glance>\n<setting>\n}\nh <letters> 2\n<look>",
        "h() {\n<local setting>\n<setting>\n<trial>\n<look>\n<setting>\n}\n<prefix> h <letters>\n<glance>",
        "h() {\n<trial>\nset -<letter>\n<setting>\n}\nk() {\n<local setting>\nh\n<glance>\n}\nk 1 2 3\n<look>",
        "for turn in 1 2; do\n<trial>\n<glance>\n<setting>\ndone\n<look>"],
        &["(\nRANDOM=7\n<round>\n) || :", "held=$(\nRANDOM=7\n<round>\n) || :", "is 1 | {\nRANDOM=7\n<round>\n:; }"]),
    ("glance", &["p \"$?\" \"${PIPESTATUS[*]-}\" \"${_-}\" \"$-\" \"${LINENO-}\" \"${held-}\" \"$@\" >&9; set +ex"], &[]),
    ("look", &["<glance>\nwhole_state || :; set +u"], &[]),
    ("trial", &["<subshell>", "<subshell>", "<subshell>\n<subshell>", "<subshell> || p $?", "if <subshell>; then :; fi",
        "set -x; held=$(\n<acts>\n); set +x",
        "\"$(idle)\" x 4<<<\"$({\n<acts>\n<failure>\necho after\n} >&9)\""], &[]),
    ("subshell", &["held=$(\n<acts>\n)", "held=$(\n<acts>\n)", "p \"$(\n<acts>\n)\"", "(\n<acts>\n)", "(\n<acts>\n)",
        "held=$(<act>)", "(<act>)", "{\n<acts>\n} | slurp", "is <status> | {\n<acts>\n}", "is 1 | {\n<acts>\n} | slurp",
        "<builtin> | slurp", "is <status> | <builtin>", "held=$(set -<trace>\n<acts>\n)",
        "held=$(inner() {\n<acts>\n}; inner x\n<act>)", "inner() {\n<acts>\n}; held=$(inner x y)",
        "inner() {\n<acts>\n}; <prefix> inner x | slurp", "held=$(<act>\n(<act>)\n<act>)"], &[]),
    ("acts", &["<act>", "<act>\n<act>", "<act>\n<act>\n<act>", "<act>\n<act>\n<report>"], &[]),
    ("act", &["<builtin>", "<builtin>", "<builtin>", "<builtin>", "<builtin>", "<builtin>", "<option change>",
        "<option change>", "<special change>", "<special change>", "<setting>", "<local setting>", "<construct>",
        "<report>", "<failure>"], &[]),
    ("report", &["p \"$?\" \"$-\" \"${BASH_SUBSHELL-}\" \"${LINENO-}\" \"${FUNCNAME[*]-}\" \"${_-}\" \"$0\" \"$@\"",
        "p \"${<special>-U}\"", "p \"${PIPESTATUS[*]-}\" \"${BASH_COMMAND-}\" \"${OPTIND-}\""], &[]),
    ("failure", &["eval ': ${missing?}'", "eval ': ${missing?}'", ": ${missing?}", ": $((1 / 0))", "eval ': $((1 / 0))'",
        "eval 'if'", "scratch=1", "missing", ": <\"$scratch/missing\"", "(eval ': ${missing?}'; echo on)"], &[]),
    ("prefix", &["", "", "a=1", "IFS=:", "OPTIND=2", "PATH=/bin"], &[]),
    ("trace", &["x", "v", "xv"], &[]),
    ("letter", &["a", "C", "e", "E", "f", "u", "B"], &[]),
    ("condition", &["EXIT", "ERR", "ERR", "USR1", "URG", "TERM"], &[]),
    ("hook", &["DEBUG", "RETURN"], &[]),
    ("folder", &["\"$scratch\"", "\"$scratch/one\"", "\"$scratch/two\""], &[]),
    ("local setting", &["local -", "local -", "local -; set -<letter>", "set -<letter>; local -", "local <var>=<letters>",
        "local <var>", "local OPTIND=1", "local IFS=<ifs>", "local PATH=/bin"], &[]),
    // What a parent can do and still go on.
    ("setting", &["set -<letter>", "set -<letter>", "set +<letter>", "shopt -s <lasting option>", "shopt -s <lasting option>",
        "set -o pipefail", "set -o posix", "command set -T", "<var>=<letters>", "export <var>", "unset <var>", "v=(1 '2 3')",
        "declare -A t=([x]=1)", "declare -i n", "declare -n r=a", "set -- <letters> '<text>'", "IFS=<ifs>",
        "getopts abc letter -abc -cab", "getopts abc letter -abc -cab", "OPTIND=1", "trap 'events=$((events + 1))' <condition>",
        "trap '' <condition>", "command trap 'events=$((events + 1))' <hook>", "alias z='echo <letters>'", "hash tool cat",
        "tool x/y", "umask 027", "ulimit -Sn 300", "cd <folder>", "pushd <folder>", "g() { echo <letters>; }",
        "RANDOM=<number>", "SECONDS=7000", "[[ xy =~ (x)(y) ]]", "set +x; is 3 | is 0", "history -s <letters>", "complete -W x g", ":"], &[]),
    ("construct", &["g() { echo <letters>; }", "v[<number>]=<letters>", "v+=(<letters>)", "t[1]=<letters>", "r=<letters>",
        ": ${fresh:=1} $((n += 1))", "[[ <letters> =~ (.)(.*) ]]", "set +x; is 3 | is 1", "for <var> in 1 2; do :; done", "tool x/y", "z",
        "<prefix> g", "set +x; : & wait", "set +x; : <(:)", "command eval '((n++))'", "command eval ': {fd}>&1'",
        "command eval 'select <var> in x; do break; done <<<1'", "command eval 'for ((n = 0; n < 2; n++)); do :; done'",
        "command eval '{ time :; } 2>/dev/null'", "RANDOM=<number>; p $RANDOM", "case $RANDOM in *) esac"], &[]),
    // Each text starts with the builtin that it is for.
    ("builtin", &[". \"$scratch/lib\"", ": <arithmetic>", "[ -v <var> ]", "[ -o <any option> ]", "[[ -n <letters> ]]",
        "alias z=<letters>", "alias", "bg", "bind 'set bell-style none'", "bind -x '\"x\": g'", "break", "break 2",
        "builtin shift", "builtin local -", "caller", "caller 0", "cd <folder>", "cd -P <folder>", "chdir <folder>",
        "command -v tool", "command -V cat", "command -p cat /dev/null", "command local <var>=1", "command set -<letter>",
        "compgen -W '$((n += 1)) ${fresh:=x}'", "compgen -F g x", "compgen -A function", "compgen -c too", "complete -F g tool",
        "complete -r", "compopt -o nospace g", "continue", "continue 2", "declare -<attribute> <var>", "declare +<attribute> <var>",
        "declare -g <var>=<letters>", "declare -A t=([y]=2)", "declare -n r=<var>", "declare -f<function attribute> g",
        "declare -f +x g", "declare -p <special>", "dirs -c", "dirs -v", "disown -a", "echo <letters>", "enable -n umask",
        "enable umask", "eval '<var>=1; set -<letter>'", "eval 'local -'", "eval 'g() { :; }'", "exec 4>&1", "exec 3>&-",
        "exec /bin/echo replaced", "exec -c missing", "exit <status>", "exit", "export <var>=<letters>", "export -n <var>",
        "export -f g", "export <special>", "false", "fc -l", "fg", "getopts abc letter -abc -cab", "getopts abc letter -abc -cab",
        "getopts :x: <var> -x", "getopts xy: <var> -xy1", "getopts x <var>", "hash -r", "hash cat", "hash -p /bin/echo tool",
        "hash -d tool", "help -s cd", "history -s <letters>", "history -c", "jobs", "kill -0 0", "kill -l 9", "let n++ 'v[1] = 2'",
        "local -", "local -", "local <var>=<letters>", "local -<attribute> <var>", "local", "logout", "mapfile -t v <<<'<text>'",
        "mapfile -c 1 -C g v <<<x", "popd", "popd -n", "printf -v <var> %s <letters>", "printf 'x%n' <var>", "printf '%(%Y)T' 0",
        "pushd <folder>", "pushd -n <folder>", "pwd", "pwd -P", "read <var> <<<'<text>'", "read -a v <<<'1 2'", "read <<<x",
        "readarray v <<<x", "readonly <var>", "readonly <var>=1", "readonly -f g", "readonly <special>", "return", "return <status>",
        "set -- <letters>", "set --", "set -<letter>", "set +<letter>", "set -", "shift", "shift 2", "shopt -s <any option>",
        "shopt -p <any option>", "source \"$scratch/lib\" x", "suspend operand", "test -d <folder>", "times >/dev/null",
        "trap 'events=$((events + 1))' <condition>", "trap 'echo bye' EXIT", "trap - <condition>", "trap - <hook>",
        "trap 'events=$((events + 1))' <hook>", "trap", "true", "type tool g z", "type -P cat", "typeset -<attribute> <var>=1",
        "ulimit -Sn 200", "ulimit -Sf 9000", "ulimit -c", "umask 077", "umask -S", "unalias -a", "unalias z", "unset <var>",
        "unset -f g", "unset g", "unset -n r", "unset 'v[0]' 't[x]'", "unset <special>", "wait", "wait -n"], &[]),
    ("attribute", &["a", "A", "i", "l", "n", "r", "t", "u", "x"], &[]),
    ("function attribute", &["r", "t", "x"], &[]),
    ("option change", &["set -o <any option>", "set +o <any option>", "shopt -s <any option>", "shopt -u <any option>",
        "shopt -so <any option>", "shopt -s <lasting option>", "shopt -u <lasting option>"], &[]),
    ("lasting option", &["expand_aliases", "extdebug", "extglob", "inherit_errexit", "lastpipe", "localvar_inherit",
        "localvar_unset", "nocasematch", "nullglob", "ash_compat"], &[]),
    ("any option", &["allexport", "ash_compat", "assoc_expand_once", "autocd", "bash_rematch", "braceexpand",
        "bracketed_paste", "cdable_vars", "cdspell", "checkhash", "checkjobs", "checkwinsize", "cmdhist", "compat31",
        "compat32", "compat40", "compat41", "compat42", "compat43", "compat44", "complete_fullquote", "dashglob",
        "direxpand", "dirspell", "dotglob", "emacs", "errexit", "errtrace", "execfail", "expand_aliases", "explain",
        "extdebug", "extended_glob", "extglob", "extquote", "failglob", "force_fignore", "functrace", "globasciiranges",
        "globskipdots", "globstar", "gnu_errfmt", "hashall", "histappend", "histexpand", "history", "histreedit",
        "histverify", "hostcomplete", "huponexit", "ignoreeof", "inherit_errexit", "interactive",
        "interactive-comments", "interactive_comments", "keyword", "ksh_arrays", "lastpipe", "lithist",
        "localvar_inherit", "localvar_unset", "login_shell", "mailwarn", "monitor", "no_empty_cmd_completion",
        "nocaseglob", "nocasematch", "noclobber", "noexec", "noexpand_translation", "noglob", "nolog", "notify",
        "nounset", "nullglob", "onecmd", "parse_at", "patsub_replacement", "physical", "pipefail", "posix",
        "posix_builtins", "privileged", "progcomp", "progcomp_alias", "promptvars", "re_match_pcre", "restricted_shell",
        "shift_verbose", "simple_word_eval", "sourcepath", "stdin", "strict_tilde", "strict_word_eval",
        "varredir_close", "verbose", "vi", "xpg_echo", "xtrace"], &[]),
    ("special change", &["<special>=<special value>", "<special>=<special value>", "<any special>=1", "unset <any special>",
        "<special>=<special value> g", "local <special>=<special value>", "local <any special>", "<special>+=1",
        ": $((<special> = 2))", "for <special> in 1; do :; done", "printf -v <special> 2", "declare -<attribute> <special>",
        "SECONDS=5000", "BASH_SUBSHELL=<special value>", "BASH_ARGV0=<letters>", "BASH_CMDS[tool]=/bin/echo", "BASH_ALIASES[z]=g",
        "unset 'BASH_CMDS[tool]' 'BASH_ALIASES[z]'", "DIRSTACK[1]=<folder>", "OPTIND=<number>", "PATH=<folder>:/bin"], &[]),
    ("special value", &["1", "2", "-1", "x", "''"], &[]),
    // Those whose value may be printed, and which name no file to write.
    ("special", &["BASH_ALIASES", "BASH_ARGC", "BASH_ARGV", "BASH_ARGV0", "BASH_CMDS", "BASH_COMMAND", "BASH_COMPAT", "BASH_LINENO",
        "BASH_REMATCH", "BASH_SOURCE", "BASH_SUBSHELL", "BASH_XTRACEFD", "BASHOPTS", "CDPATH", "DIRSTACK", "EXECIGNORE", "FUNCNAME",
        "FUNCNEST", "GLOBIGNORE", "HISTCMD", "HISTSIZE", "IFS", "LANG", "LC_ALL", "LINENO", "OLDPWD", "OPTARG", "OPTERR", "OPTIND",
        "PATH", "PIPESTATUS", "POSIXLY_CORRECT", "PS4", "PWD", "REPLY", "SHELLOPTS", "TEST_DIALECT", "TZ", "_"], &[]),
    ("any special", &["<special>", "<special>", "<special>", "BASH", "BASHPID", "BASH_VERSINFO", "BASH_VERSION",
        "COMP_WORDBREAKS", "EPOCHREALTIME", "EPOCHSECONDS", "EUID", "GROUPS", "HOME", "HOSTNAME", "HOSTTYPE", "MACHTYPE",
        "OSTYPE", "PPID", "PS1", "PS2", "RANDOM", "SECONDS", "SHELL", "SHLVL", "SRANDOM", "TERM", "UID"], &[]),
];

pub const ADDITIONS: Additions = Additions {
    heading: "<interpreter>",
    prelude: PRELUDE,
    body: "<round>\n<round>\n<round>\n",
    epilogue: "",
    rules: RULES,
};

/// The first word of each of a rule's texts. Where that is another rule, those of that rule.
pub fn first_words(rule: &str) -> Vec<&'static str> {
    let (_, texts, _) = RULES.iter().find(|(name, ..)| *name == rule).expect("a rule of this grammar");
    let words_of = |text: &&'static str| match text.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
        Some((inner, _)) => first_words(inner),
        None => text.split(' ').take(1).collect(),
    };
    texts.iter().flat_map(words_of).collect()
}
