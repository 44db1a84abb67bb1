//! Scripts that other people wrote for `/bin/sh` behave as they do under dash.

mod support;

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use support::{Bed, Outcome, Run, Status, require_tool};

const SCRIPT_FOLDERS: [&str; 4] = ["/usr", "/etc", "/opt", "/var/lib/dpkg/info"];
const SHUNIT2_EXAMPLES: &str = "/usr/share/doc/shunit2/examples";
const BUILD_TIMEOUT: Duration = Duration::from_secs(300);

fn is_sh_script(file: &Path) -> bool {
    let mut start = Vec::new();
    let is_readable = File::open(file).and_then(|file| file.take(32).read_to_end(&mut start)).is_ok();
    let first_word = start
        .strip_prefix(b"#!")
        .and_then(|line| line.split(u8::is_ascii_whitespace).find(|word| !word.is_empty()));
    is_readable && first_word == Some(b"/bin/sh")
}

fn find_sh_scripts(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => find_sh_scripts(&entry.path(), found),
            Ok(kind) if kind.is_file() && is_sh_script(&entry.path()) => found.push(entry.path()),
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs dash"]
fn every_installed_script_that_dash_parses_is_parsed() {
    let (bed, dash) = (Bed::new(), require_tool("dash"));
    let mut scripts = Vec::new();
    for folder in SCRIPT_FOLDERS {
        find_sh_scripts(Path::new(folder), &mut scripts);
    }
    let parse = |shell: &Path, script: &Path| bed.program(shell).arg("-n").arg(script).run();
    scripts.retain(|script| parse(&dash, script).status == Status::Exited(0));
    assert!(scripts.len() >= 50, "only {} scripts were found", scripts.len());

    let outcomes = scripts.iter().map(|script| (script, parse(&bed.applet("sh"), script)));
    let refused: Vec<_> = outcomes
        .filter(|(_, outcome)| outcome.status != Status::Exited(0) || !outcome.stdout.is_empty())
        .collect();
    assert!(refused.is_empty(), "{} of {} scripts: {refused:#?}", refused.len(), scripts.len());
    println!("{} scripts parsed", scripts.len());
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
