//! What qemu-user cannot show of a 32-bit build, since it answers for a missing call itself. So i686 runs natively.
#![cfg(target_arch = "x86_64")]

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::checkout::{Checkout, succeed};
use crate::support::{Bed, require_tool};

fn build() -> PathBuf {
    let checkout = Checkout::this();
    let binary = checkout.path("dist/i686-glibc/default/brackish");
    static BUILD: std::sync::Once = std::sync::Once::new();
    BUILD.call_once(|| _ = succeed(Command::new(checkout.path(".ci/build-glibc")).args(["i686", "default"])));
    binary
}

#[test]
#[ignore = "needs the C compiler for i686, and strace"]
fn the_older_calls_answer_where_the_kernel_lacks_the_wide_ones() {
    const SCRIPT: &str = r#"
        [ old -ef twin ] && ! [ old -ef big ] && ! [ /proc -ef /dev ] && echo identity
        [ big -nt old ] && [ -s big ] && [ -c /dev/null ] && [ -h /proc/self ] && ! [ -e none ] && echo status
        [ -f /dev/stdin ] <old && echo descriptor
        [ "$EPOCHSECONDS" -ge "$1" ] && echo clock"#;
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs();
    let strace = require_tool("strace");
    let bed = Bed::with_binary(&build());
    let run = bed.script(format!(
        r#"touch -d 2020-01-01 old; ln old twin; truncate -s 4G big
        {} -o calls -e inject=statx,clock_gettime64:error=ENOSYS "$APPLETS/bash" -c '{SCRIPT}' - {now}
        grep INJECTED calls | cut -d'(' -f1 | sort -u"#,
        strace.display()
    ));
    let outcome = run.run();
    let printed = "identity\nstatus\ndescriptor\nclock\nclock_gettime64\nstatx\n";
    assert_eq!(outcome.stdout_text(), printed, "{outcome:?}");
}

#[test]
#[ignore = "needs the C compiler for i686"]
fn the_checker_reads_a_tree_dated_2039() {
    let tree = tempfile::tempdir().unwrap();
    let script = tree.path().join("late");
    fs::write(&script, "#!/bin/sh\nlist=(a b)\n").unwrap();
    let check = || Command::new(build()).arg("--check").arg(tree.path()).arg(&script).output().unwrap();
    fs::set_permissions(&script, Permissions::from_mode(0o755)).unwrap();
    let today = check();
    assert!(String::from_utf8_lossy(&today.stdout).contains("late:2"), "{today:?}");
    for path in [&script, tree.path()] {
        File::open(path).unwrap().set_modified(UNIX_EPOCH + Duration::from_secs(2_190_000_000)).unwrap();
    }
    assert_eq!(check(), today);
}
