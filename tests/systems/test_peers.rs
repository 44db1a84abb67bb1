//! `test` against bash, dash and GNU test, and `[[` against a real locale.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::Duration;

use crate::support::{Bed, Status, require_tool};

/// `a` names a file that exists and `1` one that does not.
const TOKENS: [&str; 14] = ["!", "(", ")", "-a", "-o", "=", "!=", "-n", "-z", "-e", "-eq", "", "a", "1"];
const MOST_TOKENS: usize = 5;
/// An applet costs a process for each list, so it gets only the short ones. It shares the builtin's engine.
const MOST_TOKENS_FOR_THE_APPLET: usize = 3;
const PREAMBLE: &str = "exec 2>/dev/null; : >a\n";

fn quoted(tokens: &[&str]) -> String {
    tokens.iter().map(|token| format!(" '{token}'")).collect()
}

/// Every argument list up to a length, in the order that [`sweep`] runs them.
fn argument_lists(most_tokens: usize) -> Vec<Vec<&'static str>> {
    let mut all = vec![Vec::new()];
    let mut longest = 0..1;
    for _ in 0..most_tokens {
        for prefix in longest.clone() {
            for token in TOKENS {
                all.push([&all[prefix][..], &[token]].concat());
            }
        }
        longest = longest.end..all.len();
    }
    all
}

/// A script that runs `command` on every argument list up to a length and prints each status.
fn sweep(command: &str, most_tokens: usize) -> String {
    let mut script = String::from(PREAMBLE);
    for length in 0..=most_tokens {
        let loops: String = (0..length).map(|n| format!("for t{n} in{}; do ", quoted(&TOKENS))).collect();
        let arguments: String = (0..length).map(|n| format!(" \"$t{n}\"")).collect();
        writeln!(script, "{loops}{command}{arguments}; echo $?{}", "; done".repeat(length)).unwrap();
    }
    script
}

fn statuses(bed: &Bed, shell: &Path, script: &str, count: usize) -> Vec<u8> {
    let outcome = bed.script_for(shell, script).timeout(Duration::from_secs(900)).run();
    assert_eq!(outcome.status, Status::Exited(0), "{}", shell.display());
    let statuses: Vec<u8> = outcome.stdout_text().lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(statuses.len(), count, "statuses printed by {}", shell.display());
    statuses
}

/// Runs our sweep, in `our_shell`, beside those of bash and dash, and lets GNU test settle the disputes.
fn compare_with_peers(bed: &Bed, our_shell: &Path, our_test: &str, most_tokens: usize) {
    let (bash, dash, gnu_test) = (require_tool("bash"), require_tool("dash"), require_tool("["));
    let version = Command::new(&gnu_test).arg("--version").output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&version).contains("GNU coreutils"), "this test needs GNU test");
    let gnu_test = gnu_test.with_file_name("test");

    let lists = argument_lists(most_tokens);
    let count = lists.len();
    let [ours, of_bash, of_dash] = thread::scope(|scope| {
        [(our_shell, our_test), (&bash, "test"), (&dash, "test")]
            .map(|(shell, test)| scope.spawn(move || statuses(bed, shell, &sweep(test, most_tokens), count)))
            .map(|sweep| sweep.join().unwrap())
    });
    let agreed: Vec<usize> = (0..count).filter(|&n| of_bash[n] == of_dash[n]).collect();
    assert!(agreed.len() > count / 2, "bash and dash agree on too little for a comparison");
    let disputed: Vec<usize> = agreed.iter().copied().filter(|&n| ours[n] != of_bash[n]).collect();

    let mut script = String::from(PREAMBLE);
    for &n in &disputed {
        writeln!(script, "'{}'{}; echo $?", gnu_test.display(), quoted(&lists[n])).unwrap();
    }
    let of_gnu = statuses(bed, &dash, &script, disputed.len());
    let wrong: Vec<String> = (disputed.iter().zip(of_gnu))
        .filter(|&(&n, status)| status == of_bash[n])
        .map(|(&n, status)| format!("test{}: {} for us, {status} for the peers", quoted(&lists[n]), ours[n]))
        .collect();
    println!("{count} lists; bash and dash agree on {}; GNU test settled {}", agreed.len(), disputed.len());
    assert!(wrong.is_empty(), "{} lists differ:\n{}", wrong.len(), wrong[..wrong.len().min(60)].join("\n"));
}

#[test]
#[ignore = "needs bash, dash and GNU test"]
fn the_builtin_agrees_wherever_the_peers_do() {
    let bed = Bed::new();
    compare_with_peers(&bed, &bed.applet("sh"), "test", MOST_TOKENS);
}

#[test]
#[ignore = "needs bash, dash and GNU test"]
fn the_applet_agrees_wherever_the_peers_do() {
    compare_with_peers(&Bed::new(), &require_tool("dash"), "\"$APPLETS/test\"", MOST_TOKENS_FOR_THE_APPLET);
}

/// The static builds have no locales, so this always takes the binary that cargo built.
#[test]
#[ignore = "needs glibc, with localedef and the source of en_US"]
fn double_brackets_collate_by_the_locale() {
    let bed = Bed::with_binary(&crate::support::cargo_binary());
    let localedef = bed.program(require_tool("localedef")).timeout(Duration::from_secs(300));
    let locales = localedef.folder().to_owned();
    let compiled = localedef.args(["-i", "en_US", "-f", "UTF-8", "./en_US.UTF-8"]).run();
    assert_eq!(compiled.status, Status::Exited(0), "{compiled:?}");

    let script = r#"
        order() { if [[ $1 < $2 && $2 > $1 ]]; then printf '<'; else printf '>'; fi; }
        orders() { order a B; order é f; order Z a; echo " $1"; }
        orders inherited
        "$APPLETS/[[" a '<' B ]]; echo "applet $?"
        LC_COLLATE=C; orders LC_COLLATE
        LC_ALL=en_US.UTF-8; orders LC_ALL
        TEST_DIALECT=zsh; orders zsh
        unset TEST_DIALECT LC_ALL LC_COLLATE LANG; orders unset
    "#;
    let outcome = bed.script(script).env("LOCPATH", locales).env("LANG", "en_US.UTF-8").run();
    let wanted = "<<> inherited\napplet 0\n>>< LC_COLLATE\n<<> LC_ALL\n>>< zsh\n>>< unset\n";
    assert_eq!(outcome.stdout_text(), wanted, "{outcome:?}");
}
