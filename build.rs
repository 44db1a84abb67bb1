//! What plain Cargo must tell the linker.

use std::env::var;
use std::process::Command;

/// Those for which Rust 1.88 has `global_asm!`.
const WITH_STABLE_ASSEMBLY: &[&str] =
    &["x86_64", "x86", "aarch64", "arm", "riscv64", "riscv32", "loongarch64", "s390x"];

fn main() {
    hide_stand_ins();
    drop_unwind_tables();
    link_compactly();
}

/// `applets/stand_ins/` hides its functions with assembly if it can, since that asks nothing of the linker.
fn hide_stand_ins() {
    println!("cargo::rustc-check-cfg=cfg(brackish_hidden_by_linker)");
    if !is_static() && !WITH_STABLE_ASSEMBLY.iter().any(|processor| is("CARGO_CFG_TARGET_ARCH", processor)) {
        println!("cargo::rustc-cfg=brackish_hidden_by_linker");
        // As an input file it suits both a C compiler and a bare linker, which no option does.
        println!("cargo::rustc-link-arg-bins={}", linker_script("hidden.ld"));
    }
}

/// They are a quarter of a release build, in which nothing unwinds.
fn drop_unwind_tables() {
    println!("cargo::rerun-if-env-changed=CARGO_PROFILE_RELEASE_PANIC");
    println!("cargo::rerun-if-env-changed=BRACKISH_DROP_UNWIND_TABLES");
    if is("PROFILE", "release") && is("CARGO_PROFILE_RELEASE_PANIC", "unwind") {
        println!(
            "cargo::warning=panic=unwind links std's backtrace code: set CARGO_PROFILE_RELEASE_PANIC=abort"
        );
        return;
    }
    let is_wanted = is_left_to_us() || is("BRACKISH_DROP_UNWIND_TABLES", "1");
    // The start files of a static program refer to the tables.
    if is_wanted && is("PROFILE", "release") && !is_static() {
        println!("cargo::rustc-link-arg-bins=-T{}", linker_script("no-unwinding.ld"));
    }
}

fn link_compactly() {
    if is_left_to_us() && is("PROFILE", "release") && var("TARGET") == var("HOST") {
        // The program then starts only on glibc 2.36 or later, and one without `std` has too few to pay for that.
        if is("CARGO_FEATURE_REGEX", "1") {
            link_if_supported("-Wl,-z,pack-relative-relocs");
        }
        link_if_supported("-Wl,--icf=all");
    }
}

fn link_if_supported(option: &str) {
    if links_and_runs(option) {
        println!("cargo::rustc-link-arg-bins={option}");
    }
}

fn links_and_runs(option: &str) -> bool {
    let succeeds = |command: &mut Command| command.output().is_ok_and(|output| output.status.success());
    let (source, program) = (scratch_file("probe.rs"), scratch_file("probe"));
    std::fs::write(&source, "fn main() {}").expect(&source);
    let mut compiler = Command::new(var("RUSTC").expect("Cargo sets it"));
    compiler.args([&source, "-o", &program, "-Cstrip=symbols", &format!("-Clink-arg={option}")]);
    succeeds(&mut compiler) && succeeds(&mut Command::new(&program))
}

/// Whoever gives flags or a linker may want a debugger's backtraces, or use a linker that cannot read our script.
fn is_left_to_us() -> bool {
    is("CARGO_ENCODED_RUSTFLAGS", "")
        && is("RUSTC_LINKER", "")
        && is("DEBUG", "false")
        && is("CARGO_CFG_TARGET_ENV", "gnu")
}

/// The path of a copy, since Cargo may reuse this run for the same source in another folder.
fn linker_script(name: &str) -> String {
    let script = format!("size-budget/link/{name}");
    println!("cargo::rerun-if-changed={script}");
    let copy = scratch_file(name);
    std::fs::copy(&script, &copy).expect(&script);
    copy
}

fn scratch_file(name: &str) -> String {
    format!("{}/{name}", var("OUT_DIR").expect("Cargo sets it"))
}

fn is_static() -> bool {
    var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default().contains("crt-static")
}

fn is(variable: &str, value: &str) -> bool {
    var(variable).unwrap_or_default() == value
}
