//! Scripts that other people wrote for `/bin/sh` behave as they do under dash, and those for bash as under bash.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::support::{Bed, Outcome, Run, Status, require_tool};

const SCRIPT_FOLDERS: [&str; 4] = ["/usr", "/etc", "/opt", "/var/lib/dpkg/info"];
const SHUNIT2_EXAMPLES: &str = "/usr/share/doc/shunit2/examples";
const BUILD_TIMEOUT: Duration = Duration::from_secs(300);

/// The words of the file's `#!` line.
fn interpreter(file: &Path) -> Vec<String> {
    let mut start = Vec::new();
    _ = File::open(file).and_then(|file| file.take(32).read_to_end(&mut start));
    let start = String::from_utf8_lossy(&start);
    let line = start.strip_prefix("#!").and_then(|rest| rest.lines().next());
    line.unwrap_or_default().split_whitespace().map(String::from).collect()
}

fn is_sh_script(file: &Path) -> bool {
    interpreter(file).first().is_some_and(|path| path == "/bin/sh")
}

fn is_bash_script(file: &Path) -> bool {
    interpreter(file).iter().take(2).any(|word| word == "bash" || word.ends_with("/bash"))
}

fn find_scripts(folder: &Path, is_wanted: fn(&Path) -> bool, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => find_scripts(&entry.path(), is_wanted, found),
            Ok(kind) if kind.is_file() && is_wanted(&entry.path()) => found.push(entry.path()),
            _ => {}
        }
    }
}

/// `applet` must parse each installed script that `peer` parses, of which there must be `fewest`.
fn assert_all_parse(bed: &Bed, applet: &str, peer: &str, is_wanted: fn(&Path) -> bool, fewest: usize) {
    let (peer, mut scripts) = (require_tool(peer), Vec::new());
    for folder in SCRIPT_FOLDERS {
        find_scripts(Path::new(folder), is_wanted, &mut scripts);
    }
    let parse = |shell: &Path, script: &Path| bed.program(shell).arg("-n").arg(script).run();
    scripts.retain(|script| parse(&peer, script).status == Status::Exited(0));
    assert!(scripts.len() >= fewest, "only {} scripts were found", scripts.len());

    let outcomes = scripts.iter().map(|script| (script, parse(&bed.applet(applet), script)));
    let refused: Vec<_> = outcomes
        .filter(|(_, outcome)| outcome.status != Status::Exited(0) || !outcome.stdout.is_empty())
        .collect();
    assert!(refused.is_empty(), "{} of {} scripts: {refused:#?}", refused.len(), scripts.len());
    println!("{} scripts parsed", scripts.len());
}

#[test]
#[ignore = "needs dash"]
fn every_installed_script_that_dash_parses_is_parsed() {
    assert_all_parse(&Bed::new(), "sh", "dash", is_sh_script, 50);
}

/// Runs `driver` under dash twice, with `$SHELL_UNDER_TEST` naming dash and then brackish.
fn under_both(bed: &Bed, driver: &str, prepare: impl Fn(Run) -> Run) -> [Outcome; 2] {
    let dash = require_tool("dash");
    [dash.clone(), bed.applet("sh")]
        .map(|shell| prepare(bed.script_for(&dash, driver).env("SHELL_UNDER_TEST", shell)).run())
}

/// `proof` is a part of dash's output which shows that the script did its work.
#[track_caller]
fn assert_same_as_dash(driver: &str, proof: &str) {
    let [dash, ours] = under_both(&Bed::new(), driver, |run| run);
    assert!(dash.stdout_text().contains(proof), "dash did not print {proof:?}: {dash:?}");
    assert_eq!(
        (ours.status, ours.stdout_text(), ours.stderr_text()),
        (dash.status, dash.stdout_text(), dash.stderr_text())
    );
}

/// Defines `try`, which runs the script at `program` and prints its status.
fn trying(program: &str) -> String {
    let program = require_tool(program);
    assert!(is_sh_script(&program), "{} is no #!/bin/sh script", program.display());
    format!("try() {{ \"$SHELL_UNDER_TEST\" '{}' \"$@\"; echo \"status $?\"; }}\n", program.display())
}

const COMPRESSED_FILES: &str = r#"
printf '%s\n' alpha "it's beta" gamma | gzip >one.gz
printf '%s\n' alpha Beta delta | gzip >'two & more.gz'
printf '%s\n' alpha gamma >plain
"#;

#[test]
#[ignore = "needs dash and gzip's scripts"]
fn zgrep_gives_dashs_output() {
    let calls = r#"
try -n alpha one.gz; try -i -H beta *.gz; try -c -e alpha -e gamma one.gz plain; try "it's" one.gz
try -l delta *.gz; try -L delta *.gz; try -A1 -in BETA <one.gz; try -f plain 'two & more.gz'
try absent one.gz; try alpha missing.gz; try --help"#;
    assert_same_as_dash(&(trying("zgrep") + COMPRESSED_FILES + calls), "two & more.gz:Beta\n");
}

#[test]
#[ignore = "needs dash and gzip's scripts"]
fn zdiff_gives_dashs_output() {
    let calls =
        "try one.gz 'two & more.gz'; try one.gz one.gz; try -i one.gz plain; try plain - <one.gz; try";
    assert_same_as_dash(&(trying("zdiff") + COMPRESSED_FILES + calls), "> delta\nstatus 1\n");
}

#[test]
#[ignore = "needs dash and Debian's which"]
fn which_gives_dashs_output() {
    let calls = "echo >local; chmod +x local; try ls; try -a ls cat; try absent ls; try ./local; try
                 PATH=$PATH: try -a local";
    assert_same_as_dash(&(trying("which") + calls), "/usr/bin/ls\nstatus 0\n");
}

#[test]
#[ignore = "needs dash and shunit2 with its examples"]
fn shunit2s_examples_give_dashs_output() {
    let shunit2 = require_tool("shunit2");
    let names =
        fs::read_dir(SHUNIT2_EXAMPLES).expect(SHUNIT2_EXAMPLES).map(|entry| entry.unwrap().file_name());
    let examples: Vec<_> =
        names.filter_map(|name| name.into_string().ok()).filter(|name| name.ends_with("_test.sh")).collect();
    assert!(!examples.is_empty());
    for example in examples {
        // Debian's dash has no LINENO, so the line numbers in messages are left out of the comparison.
        let driver = format!(
            "cp -R {SHUNIT2_EXAMPLES} examples && cp {} shunit2 && cd examples &&
             {{ \"$SHELL_UNDER_TEST\" ./{example} 2>&1; echo \"status $?\"; }} | sed 's/\\[[0-9]*\\] //'",
            shunit2.display()
        );
        assert_same_as_dash(&driver, "\nRan ");
    }
}

#[test]
#[ignore = "needs dash, autoconf, automake, libtool and a C compiler"]
fn configure_with_libtool_gives_dashs_config_h_and_make_builds() {
    let bed = Bed::new();
    let source = bed.applets().with_file_name("project");
    let template = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/bench/project");
    let generate =
        r#"umask 022; cp -R "$1" "$2" && cd "$2" && mkdir m4 && "$3" --install && chmod -R a+rX ."#;
    let mut generator = Command::new(require_tool("dash"));
    let generated = generator.args(["-c", generate, "generate", template]).arg(&source);
    let generated = generated.arg(require_tool("autoreconf")).output().unwrap();
    assert!(generated.status.success(), "{generated:?}");

    // The last checks show that neither configure nor libtool went looking for a shell it likes better.
    let driver = r##"set -e
export CONFIG_SHELL="$SHELL_UNDER_TEST"
"$CONFIG_SHELL" ../project/configure --with-unit='kilo  watt' >log
make >>log
cat config.h
./show
grep -qx "SHELL = $CONFIG_SHELL" Makefile
head -n 1 libtool | grep -qx "#! $CONFIG_SHELL""##;
    let [dash, ours] = under_both(&bed, driver, |run| run.timeout(BUILD_TIMEOUT));
    assert!(dash.status == Status::Exited(0) && dash.stdout.ends_with(b"\nkilo  watt\n"), "{dash:?}");
    assert_eq!((ours.status, ours.stderr_text()), (dash.status, dash.stderr_text()));
    assert_eq!(ours.stdout_text(), dash.stdout_text());
}

/// Like [`assert_same_as_dash`], for a `#!/bin/bash` script that `calls` runs through `try`.
#[track_caller]
fn assert_same_as_bash(program: &str, calls: &str, proof: &str) {
    let (bed, program) = (Bed::with_binary(&crate::support::binary_with_bash()), require_tool(program));
    assert!(is_bash_script(&program), "{} is no bash script", program.display());
    let driver = format!(
        "try() {{ \"$SHELL_UNDER_TEST\" '{}' \"$@\"; echo \"status $?\"; }}\n{calls}",
        program.display()
    );
    let [bash, ours] = [require_tool("bash"), bed.applet("bash")]
        .map(|shell| bed.script_for(require_tool("dash"), &driver).env("SHELL_UNDER_TEST", shell).run());
    let has_worked = bash.status != Status::TimedOut && bash.stdout_text().contains(proof);
    assert!(has_worked, "bash did not print {proof:?} and end: {bash:?}");
    assert_eq!(
        (ours.status, ours.stdout_text(), ours.stderr_text()),
        (bash.status, bash.stdout_text(), bash.stderr_text())
    );
}

#[test]
#[ignore = "needs bash"]
fn every_installed_script_that_bash_parses_is_parsed() {
    let bed = Bed::with_binary(&crate::support::binary_with_bash());
    assert_all_parse(&bed, "bash", "bash", is_bash_script, 10);
}

#[test]
#[ignore = "needs bash and glibc's ldd"]
fn ldd_gives_bashs_output() {
    let calls = r#"echo text >plain; cp /bin/true 'a copy'; chmod -x 'a copy'
{ try /bin/ls; try -v /bin/cat 'a copy'; try -u /bin/true; } | sed 's/(0x.*)//'
try --version; try --help; try; try --bad; try --ver; try plain missing .; try -- -x"#;
    assert_same_as_bash("ldd", calls, "libc.so.6 => ");
}

#[test]
#[ignore = "needs bash, tzselect and tzdata"]
fn tzselect_gives_bashs_output() {
    // Standard error has the time of day, and the menus of `select`, which bash lays out in columns.
    let calls = r#"ask() { answers=$1; shift; printf '%s\n' $answers | try "$@" 2>err; grep '^Therefore' err; }
ask '99 x 7 1 1'; ask '1 1' -c +4852+00220 -n 3; try --help; try --version; try extra"#;
    assert_same_as_bash("tzselect", calls, "Europe/Paris\nstatus 0\n");
}

#[test]
#[ignore = "needs bash and glibc's sotruss"]
fn sotruss_gives_bashs_output() {
    let calls = "try -F 'none*' -T libc.so.6 -o log -- /bin/echo 'a  b'; try --help; try --version; try -F; try --e; try --f";
    assert_same_as_bash("sotruss", calls, "a  b\nstatus 0\n");
}

#[test]
#[ignore = "needs bash and glibc's memusage"]
fn memusage_gives_bashs_output() {
    let calls =
        "try --no-timer -n echo -b 10 --data=log /bin/echo 'a  b' 2>/dev/null; try -n other /bin/false
                 try --help; try --version; try; try --data; try --t; try --unknown";
    assert_same_as_bash("memusage", calls, "a  b\nstatus 0\n");
}

#[test]
#[ignore = "needs bash and patchutils"]
fn editdiff_gives_bashs_output() {
    let calls = r#"seq 9 >old; seq 9 | sed s/5/five/ >new; diff -u --label old --label new old new >'a patch'
printf '#!/bin/sh\nsed -i "/^+five/a +more" "$1"\n' >edit; chmod +x edit
EDITOR=./edit try 'a patch'; cat 'a patch'; try --help; try --version; try"#;
    assert_same_as_bash("editdiff", calls, "@@ -2,7 +2,8 @@");
}
