//! The one table of the shell's optional parts.
//!
//! Code asks a constant, so that every part is type-checked in every build and dropped where it is off.
//! Data that only one part needs is paired with that part's witness. A build without the part has no such
//! value, and so no code to make, copy or drop the data.

pub mod mark;

pub use mark::VERSION;

macro_rules! parts {
    ($($constant:ident $($witness:ident)? = $feature:literal;)*) => {
        $(pub const $constant: bool = cfg!(feature = $feature);
        parts!(@witness $feature $($witness)?);)*

        /// A part as a value, for the checker.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)]
        pub enum Part { $($constant,)* }

        impl Part {
            pub const ALL: &[Self] = &[$(Self::$constant,)*];

            pub const fn is_built(self) -> bool {
                match self { $(Self::$constant => $constant,)* }
            }

            pub fn feature(self) -> &'static str {
                match self { $(Self::$constant => $feature,)* }
            }
        }
    };
    (@witness $feature:literal) => {};
    (@witness $feature:literal $witness:ident) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $witness {
            #[cfg(feature = $feature)]
            Present,
        }

        impl $witness {
            #[cfg(feature = $feature)]
            pub const BUILT: Option<Self> = Some(Self::Present);
            #[cfg(not(feature = $feature))]
            pub const BUILT: Option<Self> = None;
        }
    };
}

// A new part goes last, since its place is its bit in the mark.
parts! {
    REGEX = "regex";
    ARRAYS Arrays = "arrays";
    DIALECTS = "dialects";
    EXPLAIN = "explain";
    WORD_EVAL = "word-eval";
    BRACES = "braces";
    // Speed that the smallest shell does without.
    SHARED_STAT = "script";
    EDITOR = "editor";
    BASH Bash = "bash-script";
    // What only someone at bash's prompt needs.
    BASH_PROMPT = "bash";
}

/// Whether there is a list of earlier commands, and with it `EDITOR_BUILTINS`.
pub const HISTORY: bool = EDITOR || BASH;

/// The built-ins that these parts add, which a build without them names when one is not found.
pub const EDITOR_BUILTINS: &str = "fc help history";
pub const BASH_BUILTINS: &str =
    "declare typeset mapfile readarray builtin pushd popd dirs caller disown compgen";

/// The cause to give for a construct that this build lacks.
pub const NEEDS_SCRIPT: &str = "needs the script profile";
pub const NEEDS_BASH: &str = "needs the bash-script profile";

/// The cause for whatever bash has and no build of this shell does.
pub const UNSUPPORTED: &str = "is not supported by brackish";
pub const NO_RESTRICTED_MODE: &str = "restricted mode is missing";

/// Whether `sh` and `ash` start with `ash_compat` on. It is no Cargo feature, since a feature only adds.
pub const STARTS_AS_ASH: bool = match option_env!("BRACKISH_ASH_COMPAT") {
    None => false,
    Some(setting) => match setting.as_bytes() {
        b"" | b"0" => false,
        b"1" => cfg!(feature = "tiny"),
        _ => panic!("BRACKISH_ASH_COMPAT must be 0 or 1"),
    },
};
