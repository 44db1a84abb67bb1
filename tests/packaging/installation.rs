//! `make install`, and `cargo install` from a package archive and from a git URL.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::checkout::{Checkout, succeed};
use crate::support::{Bed, Status, binary, require_tool};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

fn make_install(stage: &Path, variables: &[&str]) {
    // The binary may be one of those in `dist/`.
    let checkout = Checkout::this();
    let mut make = Command::new(require_tool("make"));
    // Variables given to an enclosing make must not reach this one.
    make.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).current_dir(checkout.path(""));
    make.env("DESTDIR", stage).env("BINARY", binary());
    succeed(make.arg("install").args(variables));
}

/// Every file and link below `stage`, with each link's target.
fn listing(stage: &Path) -> Vec<String> {
    let found = succeed(Command::new("find").arg(stage).args(["!", "-type", "d", "-printf", "%P %l\n"]));
    let mut lines: Vec<_> = found.lines().map(|line| line.trim_end().to_owned()).collect();
    lines.sort();
    lines
}

#[test]
fn make_install_leaves_the_hosts_sh_and_test_alone() {
    let stage = tempfile::Builder::new().prefix("a stage").tempdir().unwrap();
    let bin = stage.path().join("usr/bin");
    fs::create_dir_all(&bin).unwrap();
    for name in ["sh", "test"] {
        fs::write(bin.join(name), "the host's").unwrap();
    }
    for _ in 0..2 {
        make_install(stage.path(), &["PREFIX=/usr"]);
    }
    let mut wanted = ["usr/bin/brackish", "usr/bin/sh", "usr/bin/test"].map(String::from).to_vec();
    wanted.extend(
        ["[", "[[", "ash", "sh", "test"]
            .map(|name| format!("usr/libexec/brackish/{name} ../../bin/brackish")),
    );
    wanted.push("usr/share/man/man1/brackish.1".into());
    assert_eq!(listing(stage.path()), wanted);
    assert_eq!(fs::read(bin.join("sh")).unwrap(), b"the host's");
    let shell = stage.path().join("usr/libexec/brackish/sh");
    assert_eq!(succeed(Command::new(shell).args(["-c", "echo $((6 * 7))"])), "42\n");
}

#[test]
fn make_install_replaces_sh_when_asked() {
    let stage = tempfile::tempdir().unwrap();
    fs::create_dir(stage.path().join("bin")).unwrap();
    fs::write(stage.path().join("bin/sh"), "the host's").unwrap();
    make_install(stage.path(), &["LINKDIR=/bin", "LINKS=sh"]);
    assert_eq!(
        listing(stage.path()),
        ["bin/sh ../usr/local/bin/brackish", "usr/local/bin/brackish", "usr/local/share/man/man1/brackish.1"]
    );
}

/// Installs from `source` with the working folder outside the checkout, and tries the result.
fn cargo_install(scratch: &Path, source: &[&str]) {
    // The two routes share their dependencies' builds.
    let builds = concat!(env!("CARGO_TARGET_TMPDIR"), "/install");
    let mut cargo = Command::new(env!("CARGO"));
    succeed(cargo.current_dir(scratch).args(["install", "--root", ".", "--target-dir", builds]).args(source));
    let bed = Bed::with_binary(&scratch.join("bin/brackish"));
    let example = r#"[[ ttyS0,115200 =~ ,([0-9]+) ]] && echo "${BASH_REMATCH[1]} baud""#;
    let outcome = bed.program(bed.applet("brackish")).args(["sh", "-c", example]).run();
    assert!(outcome.status == Status::Exited(0) && outcome.stdout == b"115200 baud\n", "{outcome:?}");
}

#[test]
#[ignore = "needs the crate registry"]
fn cargo_installs_from_a_package_archive() {
    let scratch = tempfile::tempdir().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(CHECKOUT).args(["package", "--allow-dirty", "--no-verify", "--target-dir"]);
    succeed(cargo.arg(scratch.path()));
    let name = concat!("brackish-", env!("CARGO_PKG_VERSION"));
    succeed(Command::new("tar").current_dir(&scratch).arg("-xf").arg(format!("package/{name}.crate")));
    cargo_install(scratch.path(), &["--locked", "--path", name]);
}

#[test]
#[ignore = "needs the crate registry and a git checkout"]
fn cargo_installs_from_a_git_url() {
    let scratch = tempfile::tempdir().unwrap();
    let clone = scratch.path().join("clone");
    succeed(Command::new(require_tool("git")).args(["clone", "--quiet", CHECKOUT]).arg(&clone));
    cargo_install(scratch.path(), &["--git", &format!("file://{}", clone.display()), "brackish"]);
}
