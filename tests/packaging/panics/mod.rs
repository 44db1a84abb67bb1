//! What a panic does in each kind of plain Cargo build.
//!
//! No input is known to make the shell panic. So a small program that does is built with the same stand-ins,
//! build script and profiles.

use std::fs;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::checkout::succeed;

const MESSAGE: &str = "index out of bounds: the len is 1 but the index is 1";
const RELEASE_WITH_STD: &[&str] = &["--release", "--features=regex"];
const STATIC: (&str, &str) = ("RUSTFLAGS", "-Ctarget-feature=+crt-static");

const PACKAGE: &str = r#"
package = { name = "program", edition = "2024" }
bin = [{ name = "program", path = "program.rs" }]
features = { regex = [] }
"#;

struct Program {
    package: tempfile::TempDir,
    path: PathBuf,
}

impl Program {
    fn build(options: &[&str], variables: &[(&str, &str)]) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let package = tempfile::tempdir().unwrap();
        for name in ["applets", "build.rs", "size-budget", "tests/packaging/panics/program.rs"] {
            let source = root.join(name);
            symlink(&source, package.path().join(source.file_name().unwrap())).unwrap();
        }
        let manifest = fs::read_to_string(root.join("Cargo.toml")).unwrap();
        let profiles: Vec<_> =
            manifest.split("\n\n").filter(|table| table.starts_with("[profile.")).collect();
        fs::write(package.path().join("Cargo.toml"), PACKAGE.to_owned() + &profiles.join("\n")).unwrap();

        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(&package).args(["build", "--offline", "--target-dir=target"]).args(options);
        succeed(cargo.env_remove("RUSTFLAGS").envs(variables.iter().copied()));
        let profile = if options.contains(&"--release") { "release" } else { "debug" };
        Self { path: package.path().join("target").join(profile).join("program"), package }
    }

    /// Returns what it said.
    #[track_caller]
    fn abort(&self, backtrace: &str) -> String {
        let mut command = Command::new(&self.path);
        let output = command.current_dir(&self.package).env("RUST_BACKTRACE", backtrace).output().unwrap();
        assert_eq!(output.status.signal(), Some(libc::SIGABRT), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    #[track_caller]
    fn assert_aborts_with_no_backtrace(&self) {
        for backtrace in ["0", "1", "full"] {
            let said = self.abort(backtrace);
            assert!(said.contains("panicked at program.rs:") && said.contains(MESSAGE), "{said}");
            assert!(!has_frames(&said), "{said}");
        }
        assert!(!self.holds("libgcc_s.so"));
    }

    #[track_caller]
    fn assert_aborts_with_a_backtrace(&self) {
        let said = self.abort("full");
        assert!(said.contains(MESSAGE) && has_frames(&said), "{said}");
        assert!(self.reads_debugging_information());
    }

    fn reads_debugging_information(&self) -> bool {
        self.holds("/usr/lib/debug")
    }

    fn holds(&self, text: &str) -> bool {
        fs::read(&self.path).unwrap().windows(text.len()).any(|bytes| bytes == text.as_bytes())
    }
}

fn has_frames(said: &str) -> bool {
    said.lines().any(|line| line.trim_start().starts_with("0: "))
}

#[test]
fn a_release_build_aborts_with_the_message() {
    let program = Program::build(RELEASE_WITH_STD, &[]);
    program.assert_aborts_with_no_backtrace();
    assert!(!program.reads_debugging_information());
    // An exported function would have its name in the file.
    assert!(!program.holds("_Unwind_"));
}

#[test]
fn a_build_without_lto_aborts_with_the_message() {
    let program = Program::build(RELEASE_WITH_STD, &[("CARGO_PROFILE_RELEASE_LTO", "false")]);
    program.assert_aborts_with_no_backtrace();
    assert!(!program.holds("_Unwind_"));
}

#[test]
#[ignore = "needs a static C library"]
fn a_static_build_aborts_with_the_message() {
    let program = Program::build(RELEASE_WITH_STD, &[STATIC]);
    assert!(program.abort("1").contains(MESSAGE));
    assert!(!program.reads_debugging_information());
    assert_eq!(Program::build(&["--release"], &[STATIC]).abort("1"), "brackish: internal error\n");
}

#[test]
fn a_build_without_std_aborts_with_its_own_message() {
    assert_eq!(Program::build(&["--release"], &[]).abort("1"), "brackish: internal error\n");
}

#[test]
fn a_build_without_std_needs_no_glibc_that_unpacks_relocations() {
    assert!(!Program::build(&["--release"], &[]).holds("GLIBC_ABI_DT_RELR"));
}

#[test]
fn a_debug_build_keeps_its_backtraces() {
    Program::build(&["--features=regex"], &[]).assert_aborts_with_a_backtrace();
}

/// The panic unwinds as far as `main`, which may not unwind.
#[test]
fn a_build_that_unwinds_keeps_the_real_unwinder() {
    Program::build(RELEASE_WITH_STD, &[("CARGO_PROFILE_RELEASE_PANIC", "unwind")])
        .assert_aborts_with_a_backtrace();
}
