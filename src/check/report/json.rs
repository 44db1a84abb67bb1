//! Everything, as one JSON object in ASCII.

use super::count_unseen;
use crate::check::Text;
use crate::check::findings::{Finding, Kind, Profile, Unseen, UnseenKind};
use crate::check::programs::{Use, state_of};
use crate::check::survey::{Examined, Survey};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// Bytes that are not UTF-8 become U+FFFD.
fn string(text: impl AsRef<[u8]>) -> String {
    let mut out = String::from('"');
    for unit in String::from_utf8_lossy(text.as_ref()).encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ (b'"' | b'\\')) => out.extend(['\\', byte.into()]),
            Ok(byte @ b' '..=b'~') => out.push(byte.into()),
            _ => out += &format!("\\u{unit:04x}"),
        }
    }
    out + "\""
}

fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
}

fn object<const COUNT: usize>(members: [(&str, String); COUNT]) -> String {
    format!("{{{}}}", members.map(|(name, value)| format!("\"{name}\":{value}")).join(","))
}

fn finding(finding: &Finding) -> String {
    let kind = match finding.kind {
        Kind::Failure => "failure",
        Kind::Unmet => "unmet",
        Kind::Need(_) => "need",
        Kind::AshCompat => "ash_compat",
        Kind::Busybox => "busybox",
        Kind::Warning | Kind::Harmless => "warning",
        Kind::Note => "note",
    };
    object([("line", finding.line.0.to_string()), ("kind", string(kind)), ("message", string(&finding.text))])
}

fn script(script: &Examined) -> String {
    object([
        ("path", string(&script.path)),
        ("profile", string(script.findings.profile().name())),
        ("findings", array(script.findings.all.iter().map(finding))),
    ])
}

fn program(name: &[u8], uses: &[Use]) -> String {
    let place = |each: &Use| {
        object([
            ("path", string(&each.path)),
            ("line", each.line.0.to_string()),
            ("state", string(each.state.name())),
        ])
    };
    object([
        ("name", string(name)),
        ("state", string(state_of(uses).name())),
        ("interpreter", uses.iter().any(|each| each.is_interpreter).to_string()),
        ("uses", array(uses.iter().map(place))),
    ])
}

fn unseen(survey: &Survey) -> String {
    let place = |(path, each): (&Text, &Unseen)| {
        object([
            ("path", string(path)),
            ("line", each.line.0.to_string()),
            ("kind", string(if each.kind == UnseenKind::Call { "call" } else { "source" })),
            ("text", string(&each.text)),
        ])
    };
    object([
        ("calls", count_unseen(survey, UnseenKind::Call).to_string()),
        ("sources", count_unseen(survey, UnseenKind::Source).to_string()),
        ("places", array(survey.unseen().map(place))),
    ])
}

pub fn document(survey: &Survey) -> String {
    let verdict = survey.verdict();
    let profile = if verdict.failures > 0 {
        Profile::None.name()
    } else {
        verdict.profile.map_or("test", Profile::name)
    };
    let reason = |path: &[u8], why: &str| object([("path", string(path)), ("reason", string(why))]);
    let note =
        |(subject, text): &(Text, &str)| object([("subject", string(subject)), ("message", string(text))]);
    object([
        ("profile", string(profile)),
        ("features", array(verdict.features().into_iter().map(string))),
        ("ash_compat", verdict.needs_ash_compat.to_string()),
        ("build", string(verdict.build())),
        ("scripts", array(survey.scripts.iter().map(script))),
        ("skipped", array(survey.skipped.iter().map(|(path, why)| reason(path, why)))),
        ("errors", array(survey.troubles.iter().map(|(path, why)| reason(path, why)))),
        ("programs", array(survey.programs.0.iter().map(|(name, uses)| program(name, uses)))),
        ("unseen", unseen(survey)),
        ("notes", array(survey.notes.iter().map(note))),
    ])
}
