//! Drops the unwind tables, a quarter of the file, from a plain `cargo build --release`. Nothing there unwinds.

use std::env::var;

fn main() {
    let script = "size-budget/link/no-unwinding.ld";
    println!("cargo::rerun-if-changed={script}");
    println!("cargo::rerun-if-env-changed=CARGO_PROFILE_RELEASE_PANIC");
    println!("cargo::rerun-if-env-changed=BRACKISH_DROP_UNWIND_TABLES");
    let is = |name, value| var(name).unwrap_or_default() == value;
    if is("PROFILE", "release") && is("CARGO_PROFILE_RELEASE_PANIC", "unwind") {
        println!(
            "cargo::warning=panic=unwind links std's backtrace code: set CARGO_PROFILE_RELEASE_PANIC=abort"
        );
        return;
    }
    // Whoever gives flags or a linker may want backtraces, or use a linker that cannot read the script.
    let is_default =
        is("CARGO_ENCODED_RUSTFLAGS", "") && is("RUSTC_LINKER", "") && is("CARGO_CFG_TARGET_ENV", "gnu");
    let is_wanted = is_default && is("DEBUG", "false") || is("BRACKISH_DROP_UNWIND_TABLES", "1");
    // The start files of a static program refer to the tables.
    let is_static = var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default().contains("crt-static");
    if is_wanted && is("PROFILE", "release") && !is_static {
        // Cargo may reuse this run for the same source in another folder, so the linker gets a copy.
        let copy = format!("{}/no-unwinding.ld", var("OUT_DIR").expect("Cargo sets it"));
        std::fs::copy(script, &copy).expect(script);
        println!("cargo::rustc-link-arg-bins=-T{copy}");
    }
}
