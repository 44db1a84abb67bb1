//! Recursion without end, and honest recursion.

use super::*;

/// `cd` makes each subshell take a process.
const PROCESS_CHAIN: &str = "f() { (cd .; f) || exit; }; f";

#[test]
fn endless_recursion_is_an_error() {
    let mut trial = Trial::new();
    for script in [
        "f() { f; }; f",
        "f() { local v=$1; g x; :; }; g() { f y; :; }; f",
        "f() { while :; do case x in x) f;; esac; done; }; f",
        "f() { v=$(f) || exit; }; f",
        "f() { (f) || exit; }; f",
        "f() { eval f; }; f",
        "v='eval \"$v\"'; eval \"$v\"",
        "trap 'f() { f; }; f' EXIT",
        "v=v; echo $((v))",
        "v=w+1 w=v+1; echo $((v))",
        "v='a[v]'; echo ${a[v]}",
        "v=v; [[ v -eq 1 ]]",
        "v=v; let v",
        // These would end, after 2^60 steps.
        "v='++depth < 60 ? v + v + 0 * depth-- : depth--'; echo $((v))",
        "v0=1; for ((i = 0; i < 60; i++)); do eval v$((i + 1))=v$i+v$i; done; echo $((v60))",
    ] {
        trial.check(script, Refuses(TOO_DEEP));
    }
    // The descriptors may run out first.
    trial.check("echo '. ./self' >self; . ./self", Refuses("oo "));
    trial.check("f() { f 3>&1; }; f", Refuses("oo "));
}

/// Whatever runs at the bottom of the stack has room to finish.
#[test]
fn heavy_work_at_every_depth() {
    let mut trial = Trial::on(&[SMALL_STACK]);
    let regex = format!("[[ a$1 =~ {}a|$1{} ]]", "(".repeat(23), ")*".repeat(23));
    let parentheses = format!("[ {} a {} ]", "\\( ".repeat(20), "\\) ".repeat(20));
    for work in [&regex, &parentheses, "printf %.300f 1e300", "echo /*/", "/bin/true", "cd .", "echo ~root"] {
        trial.check(format!("f() {{ {work} >/dev/null; f $(($1 + 1)); }}; f 0"), Refuses(TOO_DEEP));
    }
}

#[test]
fn traps_that_raise_themselves() {
    let mut trial = Trial::new();
    let again = "n=$((n + 1)); [ $n -lt 20000 ] || { echo done; exit 0; }";
    trial.check(
        format!("trap '{again}; kill -USR1 $$' USR1; kill -USR1 $$; while :; do :; done"),
        PrintsOrRefuses("done", TOO_DEEP),
    );
    trial.check("trap 'false; echo once' ERR; false; :", Prints("once"));
    trial.check("trap 'echo once; exit 0' EXIT; exit 1", Prints("once"));
    trial.check("f() { trap f EXIT; exit 0; }; f", Prints(""));
    trial.check("PS4='$(echo +)'; set -x; echo once", Prints("once"));
}

#[test]
fn aliases() {
    let mut trial = Trial::new();
    trial.check("alias echo='echo 1'\necho", Prints("1"));
    trial.check("alias a=b b=a\na || echo $?", Prints("127"));
    trial.check("alias a='eval a'\na", Refuses(TOO_DEEP));
    trial.check("alias a='echo $(a)'\na", PrintsOrRefuses("", TOO_DEEP));
    trial.check("alias a='echo `a`'\na", PrintsOrRefuses("", TOO_DEEP));
    let chain = |length, value| {
        format!(
            "alias a0=:; i=0; while [ $i -lt {length} ]; do alias a$((i + 1))=\"{value}\"; i=$((i + 1)); done\na{length}"
        )
    };
    trial.check(chain(60, "a$i; a$i"), Refuses(TOO_DEEP));
    trial.check(chain(100_000, "a$i"), PrintsOrRefuses("", TOO_DEEP));
}

#[test]
fn a_chain_of_processes_ends() {
    Trial::on(&[SMALL_STACK]).check(PROCESS_CHAIN, Refuses(TOO_DEEP));
}

#[test]
#[ignore = "needs over a thousand processes"]
fn a_chain_of_processes_ends_before_the_process_table_fills() {
    Trial::on(&[USUAL_STACK]).check(PROCESS_CHAIN, Refuses("subshells are nested too deeply"));
}

#[test]
fn a_thousand_honest_levels_work() {
    let mut trial = Trial::on(&[USUAL_STACK]);
    for script in [
        "f() { local n=$1; if [ $n -lt 1000 ]; then f $((n + 1)); else echo $n; fi; }; f 1",
        "f() { case $1 in 1) echo 1;; *) echo $(($(f $(($1 - 1))) + 1));; esac; }; f 1000",
        "v='[ $((n += 1)) = 1000 ] || eval \"$v\"'; eval \"$v\"; echo $n",
        "ulimit -n 1024; echo '[ $((n += 1)) = 1000 ] || . ./self' >self; . ./self; echo $n",
        "v0=0; for ((i = 0; i < 1000; i++)); do eval v$((i + 1))=v$i+1; done; echo $((v1000))",
    ] {
        trial.check(script, Prints("1000"));
    }
}
