//! How much of the product the binary under test holds.

use std::sync::LazyLock;

use super::{Bed, Status, binary, cargo_binary};

/// The profiles that differ in what a script can do, smallest first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Profile {
    Tiny,
    Script,
    /// `bash-script`, or `bash`.
    Bash,
}

impl Profile {
    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "tiny" => Some(Self::Tiny),
            "script" => Some(Self::Script),
            "bash-script" | "bash" => Some(Self::Bash),
            _ => None,
        }
    }

    /// A peer counts as the largest, so that it is given every case.
    pub fn under_test() -> Self {
        static PROFILE: LazyLock<Profile> =
            LazyLock::new(|| if binary() == cargo_binary() { Profile::built() } else { Profile::asked() });
        *PROFILE
    }

    fn built() -> Self {
        match (cfg!(feature = "bash-script"), cfg!(feature = "script")) {
            (true, _) => Self::Bash,
            (_, true) => Self::Script,
            _ => Self::Tiny,
        }
    }

    /// Only the binary's own word that it lacks a part lowers the answer. A fault cannot.
    fn asked() -> Self {
        let bed = Bed::new();
        if bed.script("a=(1)").run().stderr_text().contains("needs the script profile") {
            return Self::Tiny;
        }
        let outcome = bed.program(bed.applet("bash")).args(["-c", ":"]).run();
        let is_refused = ["no such applet", "needs the bash-script profile"]
            .iter()
            .any(|refusal| outcome.stderr_text().contains(refusal));
        if is_refused && outcome.status != Status::Exited(0) { Self::Script } else { Self::Bash }
    }
}
