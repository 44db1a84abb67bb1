//! Runs the manual's examples.
//!
//! A `console` block is a script, in the lines after `$ ` and `> `, and what it prints. In a table whose
//! last column is "Example", each cell there is a command that must succeed.
#![cfg(feature = "script")]

use crate::support::{Bed, Outcome, Status};

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Runs `script` under the name `init`, with the applets on `PATH` and both outputs together.
fn run(bed: &Bed, script: &str) -> Outcome {
    run_as(bed, "sh", script)
}

fn run_as(bed: &Bed, applet: &str, script: &str) -> Outcome {
    let script = format!("exec 2>&1; PATH=$APPLETS:$PATH; {script}");
    bed.program(bed.applet(applet)).args(["-c", &script, "init"]).env("LC_ALL", "C.UTF-8").run()
}

fn check_sessions(bed: Bed, name: &str) {
    let text = page(name);
    let sessions: Vec<_> =
        text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!sessions.is_empty(), "{name} has no example");
    for session in sessions {
        let (mut script, mut wanted) = (String::new(), String::new());
        for line in session.split_inclusive('\n') {
            match line.strip_prefix("$ ").or(line.strip_prefix("> ")) {
                Some(command) => script += command,
                None => wanted += line,
            }
        }
        assert_eq!(String::from_utf8_lossy(&run(&bed, &script).stdout), wanted, "in {name}:\n{script}");
    }
}

fn table_examples(name: &str) -> Vec<String> {
    let mut is_in_table = false;
    let mut examples = Vec::new();
    for line in page(name).lines() {
        if is_in_table && let Some(row) = line.strip_suffix("` |") {
            examples.push(row.rsplit_once("| `").unwrap().1.replace("\\|", "|"));
        }
        is_in_table = line.ends_with("| Example |") || is_in_table && line.starts_with('|');
    }
    examples
}

#[test]
fn sessions_print_what_they_show() {
    for name in ["README.md", "docs/conditions.md", "docs/shell.md", "docs/word-evaluation.md"] {
        check_sessions(Bed::new(), name);
    }
}

#[test]
#[cfg(feature = "check")]
fn the_checker_prints_what_its_page_shows() {
    // The static build under test may lack the checker.
    check_sessions(Bed::with_binary(&crate::support::cargo_binary()), "docs/check.md");
}

fn check_tables(name: &str, applet: &str) {
    let (bed, examples) = (Bed::new(), table_examples(name));
    assert!(!examples.is_empty(), "{name} has no example");
    for example in examples {
        let outcome = run_as(&bed, applet, &example);
        let printed = String::from_utf8_lossy(&outcome.stdout);
        assert_eq!(outcome.status, Status::Exited(0), "{example}: {printed}");
    }
}

#[test]
fn examples_in_tables_succeed() {
    for name in ["docs/conditions.md", "docs/shell.md", "docs/differences.md"] {
        check_tables(name, "sh");
    }
}

#[test]
#[cfg(feature = "bash-script")]
fn examples_for_the_bash_applet_succeed() {
    check_tables("docs/bash.md", "bash");
}

#[test]
fn every_primary_and_option_is_in_the_manual() {
    let bed = Bed::new();
    let primaries = "for l in a b c d e f g h i j k l m n o p q r s t u v w x y z; do for p in -$l -$(echo $l | tr a-z A-Z); do
        test $p 0 2>/dev/null; [ $? = 2 ] || echo $p; done; done";
    for (script, names, ending) in [
        (primaries, &["docs/conditions.md"][..], " "),
        // The manual covers the options of bash's prompt as a group.
        (
            "set -o | cut -f1 | grep -Ev 'comp|hist|emacs|fignore|comments|translation|restricted'",
            &["docs/shell.md", "docs/bash.md", "docs/interactive.md"],
            "`",
        ),
    ] {
        let listed = String::from_utf8(run(&bed, script).stdout).unwrap();
        let text: String = names.iter().map(|name| page(name)).collect();
        assert!(listed.lines().count() > 20, "{listed}");
        for item in listed.split_whitespace() {
            assert!(text.contains(&format!("`{item}{ending}")), "{names:?} lack {item}");
        }
    }
}
