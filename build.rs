//! Drops the unwind tables, a sixth of the file, from a plain `cargo build --release`. Nothing there unwinds.

use std::env::var;

fn main() {
    let script = "size-budget/no-unwinding.ld";
    println!("cargo::rerun-if-changed={script}");
    let is = |name, value| var(name).unwrap_or_default() == value;
    let unwinds = var("CARGO_PROFILE_RELEASE_PANIC").is_ok_and(|strategy| strategy == "unwind");
    println!("cargo::rerun-if-env-changed=CARGO_PROFILE_RELEASE_PANIC");
    if unwinds && is("PROFILE", "release") {
        println!(
            "cargo::warning=panic=unwind links std's backtrace code: set CARGO_PROFILE_RELEASE_PANIC=abort"
        );
        return;
    }
    // Whoever gives flags or a linker may want backtraces, or use a linker that cannot read the script.
    let is_default = is("CARGO_ENCODED_RUSTFLAGS", "") && is("RUSTC_LINKER", "");
    if is_default && is("PROFILE", "release") && is("DEBUG", "false") && is("CARGO_CFG_TARGET_ENV", "gnu") {
        // Cargo may reuse this run for the same source in another folder, so the linker gets a copy.
        let copy = format!("{}/no-unwinding.ld", var("OUT_DIR").expect("Cargo sets it"));
        std::fs::copy(script, &copy).expect(script);
        println!("cargo::rustc-link-arg-bins=-T{copy}");
    }
}
