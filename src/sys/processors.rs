//! The processors for which each raw call and structure of this layer has been checked.

#[cfg(not(all(
    target_os = "linux",
    any(
        all(
            target_pointer_width = "32",
            any(
                target_arch = "arm",
                target_arch = "mips",
                target_arch = "powerpc",
                target_arch = "riscv32",
                target_arch = "x86"
            )
        ),
        all(
            target_pointer_width = "64",
            any(
                target_arch = "aarch64",
                target_arch = "loongarch64",
                target_arch = "mips64",
                target_arch = "powerpc64",
                target_arch = "riscv64",
                target_arch = "s390x",
                target_arch = "sparc64",
                target_arch = "x86_64"
            )
        )
    )
)))]
compile_error!(
    "brackish does not support this target. It needs Linux on 32-bit arm, mips, powerpc, riscv32 or x86, or on \
     64-bit aarch64, loongarch64, mips64, powerpc64, riscv64, s390x, sparc64 or x86_64"
);
