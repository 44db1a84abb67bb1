//! bash's words for the errors that scripts match.

/// Each cause as this shell gives it, and as bash does.
const CAUSES: [(&str, &str); 10] = [
    ("parameter not set", "unbound variable"),
    ("parameter not set or null", "parameter null or not set"),
    ("is read only", "readonly variable"),
    ("bad variable name", "not a valid identifier"),
    ("cannot be assigned", "cannot assign in this way"),
    ("division by zero", "division by 0"),
    ("arithmetic syntax error", "syntax error in expression"),
    ("no such option", "invalid option name"),
    ("no such signal", "invalid signal specification"),
    ("needs an argument", "option requires an argument"),
];

pub fn as_bash(cause: &[u8]) -> &[u8] {
    CAUSES.iter().find(|(ours, _)| ours.as_bytes() == cause).map_or(cause, |(_, bash)| bash.as_bytes())
}

/// Whether bash puts quotes around the subject of this cause.
pub fn quotes_subject(cause: &[u8]) -> bool {
    cause == b"bad variable name"
}
