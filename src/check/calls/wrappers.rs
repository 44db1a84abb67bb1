//! The commands that start another, and where that other stands among their arguments.

use super::values::Field;
use crate::text::{index_in, split_once};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// Options are spelt with their dashes, and parted by spaces.
#[derive(Clone, Copy)]
enum Syntax {
    /// The command follows the options and this many operands.
    After(usize),
    /// As `After(0)`, with assignments among the options.
    AfterAssignments,
    /// As `AfterAssignments`, but `-S` splits a text by rules of its own.
    Env,
    /// As `After(1)`, but an old busybox takes the time after `-t`.
    Timeout,
    /// The command follows this first argument.
    Keyword(&'static str),
    /// `-exec`, up to `;` or `+`.
    Find,
    /// `-x` or `-a`, unless it is told to stop.
    Daemon,
    /// `-c`, or a file.
    Shell,
    /// `-c`, or a command after `-u`.
    Su,
    /// What it starts is in another root, or is named in files.
    Hidden,
}

pub struct Wrapper {
    names: &'static str,
    syntax: Syntax,
    /// Its options that take an argument.
    with_argument: &'static str,
    /// Its options with which it starts nothing.
    idle: &'static str,
}

const fn row(
    names: &'static str,
    syntax: Syntax,
    with_argument: &'static str,
    idle: &'static str,
) -> Wrapper {
    Wrapper { names, syntax, with_argument, idle }
}

use Syntax::*;

#[rustfmt::skip]
const WRAPPERS: &[Wrapper] = &[
    row("busybox", After(0), "", "--install --list --list-full --help"),
    row("catatonit cttyhack dumb-init nohup setsid with-contenv", After(0), "-r --rewrite", ""),
    row("chpst", After(0), "-u -U -b -e -/ -C -n -l -L -m -d -o -p -f -c -r -t", ""),
    row("chroot nsenter run-init switch_root", Hidden, "", ""),
    row("chrt", After(1), "-T -P -D", "-p -m --pid --max"),
    row("doas", After(0), "-C -u", ""),
    row("env", Env, "-C -S -u --chdir --unset", ""),
    row("envdir envuidgid gosu s6-envdir s6-envuidgid s6-setuidgid setuidgid su-exec", After(1), "", ""),
    row("exec", After(0), "-a", ""),
    row("find", Find, "", ""),
    row("flock", After(1), "-E -w --timeout --wait --conflict-exit-code", ""),
    row("ionice", After(0), "-c -n --class --classdata", "-p -P -u --pid"),
    row("nice", After(0), "-n --adjustment", ""),
    row("procd_set_param", Keyword("command"), "", ""),
    row("run-parts", Hidden, "", "--list --test"),
    row("runuser su", Su, "-c -g -G -s -u -w --command --group --shell --user", ""),
    row("setpriv", After(0), "--reuid --regid --ruid --rgid --euid --egid --groups --inh-caps --ambient-caps \
        --bounding-set --securebits --pdeathsig --selinux-label --apparmor-profile", "-d --dump"),
    row("sh ash dash bash", Shell, "-o -O --rcfile --init-file", "-n --version"),
    row("start-stop-daemon", Daemon, "-a -c -d -g -I -k -n -N -p -P -r -R -s -u -x --exec --startas",
        "-K -T --stop --status --help"),
    row("stdbuf", After(0), "-e -i -o", ""),
    row("sudo", AfterAssignments, "-C -D -g -h -p -R -T -U -u --group --user", "-l -e"),
    row("taskset", After(1), "", "-p --pid"),
    row("time", After(0), "-f -o", ""),
    row("timeout", Timeout, "-k -s -t --kill-after --signal", ""),
    row("tini tini-static docker-init", After(0), "-e -p", ""),
    row("unshare", After(0), "-G -S -w --propagation --setgid --setgroups --setuid --wd", ""),
    row("xargs", After(0), "-a -d -E -I -L -n -P -s --arg-file --delimiter --max-args --max-procs", ""),
];

/// What a wrapper starts.
pub enum Started<'f> {
    Command(&'f [Field]),
    /// A program alone.
    Program(Field),
    /// The shell that is given a text.
    Shell(Field),
    /// Text for a shell.
    Text(Field),
    /// The file that a shell reads.
    Script(&'f Field),
    Unknown,
}

/// The options that have been passed, each with its argument.
#[derive(Default)]
struct Options(BTreeMap<Vec<u8>, Option<Field>>);

impl Options {
    fn has(&self, names: &str) -> bool {
        names.split(' ').any(|name| self.0.contains_key(name.as_bytes()))
    }

    fn argument(&self, names: &str) -> Option<Field> {
        names.split(' ').find_map(|name| self.0.get(name.as_bytes())?.clone())
    }
}

impl Wrapper {
    pub fn named(name: &[u8]) -> Option<&'static Self> {
        WRAPPERS.iter().find(|wrapper| index_in(wrapper.names, name).is_some())
    }

    pub fn started<'f>(&self, arguments: &'f [Field]) -> Vec<Started<'f>> {
        let (options, operands) = self.options(arguments);
        let started = match self.syntax {
            _ if options.has(self.idle) => None,
            After(count) => command_after(count, operands),
            Timeout => command_after(usize::from(!options.has("-t")), operands),
            Env if options.has("-S --split-string") => Some(Started::Unknown),
            AfterAssignments | Env => Some(Started::Command(operands)),
            Keyword(keyword) => arguments
                .split_first()
                .filter(|(first, _)| first.is(keyword.as_bytes()))
                .map(|(_, command)| Started::Command(command)),
            Find => return actions_of_find(arguments),
            Daemon => {
                // busybox takes a bare name after `-a` for the zeroth argument.
                let path = options.argument("-a --startas").filter(|path| path.start.contains(&b'/'));
                let program = path.or(options.argument("-x --exec")).or(options.argument("-a --startas"));
                Some(program.map_or(Started::Unknown, Started::Program))
            }
            Shell => Some(match operands.first() {
                Some(text) if options.has("-c") => Started::Text(text.clone()),
                Some(file) => Started::Script(file),
                None => Started::Unknown,
            }),
            Su if options.has("-u --user") => Some(Started::Command(operands)),
            Su => {
                let text = options.argument("-c --command").map_or(Started::Unknown, Started::Text);
                return options
                    .argument("-s --shell")
                    .map(Started::Shell)
                    .into_iter()
                    .chain([text])
                    .collect();
            }
            Hidden => Some(Started::Unknown),
        };
        started.into_iter().collect()
    }

    /// Also returns what follows them.
    fn options<'f>(&self, mut fields: &'f [Field]) -> (Options, &'f [Field]) {
        let mut options = Options::default();
        while let Some((field, mut rest)) = fields.split_first() {
            let mut note = |name: Vec<u8>, attached: Option<&[u8]>| {
                let takes_argument = index_in(self.with_argument, &name).is_some();
                let argument = match attached {
                    _ if !takes_argument => None,
                    None if field.is_whole => rest.split_off_first().cloned(),
                    _ => Some(Field { start: attached.unwrap_or_default().into(), ..field.clone() }),
                };
                options.0.insert(name, argument);
                takes_argument
            };
            match (&field.start[..], self.syntax) {
                (b"--", _) if field.is_whole => return (options, rest),
                ([b'-', b'-', ..], _) => {
                    let (name, attached) = split_once(&field.start, b'=');
                    note(name.into(), attached);
                }
                ([b'-', letters @ ..], _) => {
                    for (index, &letter) in letters.iter().enumerate() {
                        if note(
                            [b'-', letter].into(),
                            Some(&letters[index + 1..]).filter(|end| !end.is_empty()),
                        ) {
                            break;
                        }
                    }
                }
                (word, AfterAssignments | Env) if word.contains(&b'=') => {}
                (_, Daemon) => {}
                (_, Su) if !options.has("-u --user") => {}
                _ => break,
            }
            fields = rest;
        }
        (options, fields)
    }
}

fn command_after(count: usize, operands: &[Field]) -> Option<Started<'_>> {
    match operands.get(count..).unwrap_or_default() {
        // As flock has it.
        [option, text, ..] if option.is(b"-c") => Some(Started::Text(text.clone())),
        [] => operands.iter().any(|field| field.may_be_several).then_some(Started::Unknown),
        command => Some(Started::Command(command)),
    }
}

fn actions_of_find(arguments: &[Field]) -> Vec<Started<'_>> {
    let is_action = |field: &Field| index_in("-exec -execdir -ok -okdir", &field.start).is_some();
    let clauses = arguments.split(|field| field.is(b";") || field.is(b"\\;") || field.is(b"+"));
    clauses
        .filter_map(|clause| Some(Started::Command(&clause[clause.iter().position(is_action)? + 1..])))
        .collect()
}
