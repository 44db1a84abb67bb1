//! The parser of `.cases` files. `README.md` in this folder describes the format.

use crate::support::{Profile, Status};

#[derive(Debug, Default, PartialEq)]
pub struct Case {
    pub name: String,
    pub line: usize,
    /// The file's prelude, then the case's own lines.
    pub script: String,
    pub stdout: String,
    pub status: Option<WantedStatus>,
    pub stderr: Vec<String>,
    /// The least profile that runs it, if that is more than its folder asks.
    pub profile: Option<Profile>,
    /// The reasons for which bash itself fails it.
    pub departures: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WantedStatus {
    Exactly(u8),
    /// Any of the statuses that POSIX leaves to the shell for its errors.
    Error,
}

impl WantedStatus {
    pub fn accepts(self, status: Status) -> bool {
        match self {
            Self::Exactly(code) => status == Status::Exited(code.into()),
            Self::Error => matches!(status, Status::Exited(1..=125)),
        }
    }
}

/// A line that starts with a marker, and the text under it.
struct Section<'a> {
    line: usize,
    heading: &'a str,
    body: String,
}

/// A line number and what is wrong there.
pub type Malformed = (usize, &'static str);

pub fn parse(text: &str) -> Result<Vec<Case>, Malformed> {
    let mut sections = split(text)?.into_iter().peekable();
    let prelude = sections.next_if(|section| section.heading == "--- prelude");
    let prelude = prelude.map(|section| section.body).unwrap_or_default();
    let mut cases: Vec<Case> = Vec::new();
    while let Some(Section { line, heading, body }) = sections.next() {
        let name = heading.strip_prefix("=== ").ok_or((line, "expected `=== name`"))?;
        if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        {
            return Err((line, "a name is made of letters, digits, `-` and `_`"));
        }
        if cases.iter().any(|case| case.name == name) {
            return Err((line, "this name is taken"));
        }
        if body.is_empty() {
            return Err((line, "the script is empty"));
        }
        let stdout = sections.next_if(|section| section.heading == "--- stdout");
        let stdout = stdout.ok_or((line, "`--- stdout` must follow the script"))?.body;
        let mut case =
            Case { name: name.into(), line, script: prelude.clone() + &body, stdout, ..Case::default() };
        while let Some(section) = sections.next_if(|section| section.heading.starts_with("---")) {
            add_expectation(&mut case, &section).map_err(|problem| (section.line, problem))?;
        }
        cases.push(case);
    }
    if cases.is_empty() { Err((1, "there is no case")) } else { Ok(cases) }
}

fn add_expectation(case: &mut Case, section: &Section) -> Result<(), &'static str> {
    if !section.body.is_empty() {
        return Err("no text may follow this line");
    }
    if let Some(text) = section.heading.strip_prefix("--- stderr ").filter(|text| !text.is_empty()) {
        case.stderr.push(text.into());
        return Ok(());
    }
    if let Some(reason) = section.heading.strip_prefix("--- departs ").filter(|text| !text.trim().is_empty())
    {
        case.departures.push(reason.into());
        return Ok(());
    }
    if let Some(name) = section.heading.strip_prefix("--- profile ") {
        case.profile = Some(Profile::from_name(name).ok_or("a profile is `tiny`, `script` or `bash`")?);
        return Ok(());
    }
    let status = match section.heading.strip_prefix("--- status ") {
        None => return Err("expected `--- status N`, `stderr TEXT`, `profile NAME` or `departs REASON`"),
        Some("error") => WantedStatus::Error,
        Some(number) => {
            WantedStatus::Exactly(number.parse().map_err(|_| "a status is 0 to 255, or `error`")?)
        }
    };
    case.status.replace(status).map_or(Ok(()), |_| Err("the status is given twice"))
}

fn split(text: &str) -> Result<Vec<Section<'_>>, Malformed> {
    let mut sections: Vec<Section> = Vec::new();
    for (line, content) in (1..).zip(text.split_terminator('\n')) {
        if content.starts_with("===") || content.starts_with("---") {
            sections.push(Section { line, heading: content, body: String::new() });
        } else if let Some(section) = sections.last_mut() {
            section.body.extend([content, "\n"]);
        } else if !content.is_empty() && !content.starts_with('#') {
            return Err((line, "only comments may precede the first section"));
        }
    }
    for Section { body, .. } in &mut sections {
        while body.ends_with("\n\n") || body == "\n" {
            body.pop();
        }
    }
    Ok(sections)
}

#[test]
fn every_part_of_a_case_is_read() {
    let text = "# note\n--- prelude\np\n\n=== a\ns\n--- stdout\nx\n\ny\n--- status 3\n--- stderr oh no\n\
        --- profile script\n--- departs on purpose\n\n";
    let wanted = Case {
        name: "a".into(),
        line: 5,
        script: "p\ns\n".into(),
        stdout: "x\n\ny\n".into(),
        status: Some(WantedStatus::Exactly(3)),
        stderr: vec!["oh no".into()],
        profile: Some(Profile::Script),
        departures: vec!["on purpose".into()],
    };
    assert_eq!(parse(text), Ok(vec![wanted]));
}

#[test]
fn malformed_files_are_refused_at_the_right_line() {
    for (text, line) in [
        ("", 1),
        ("stray\n=== a\ns\n--- stdout\n", 1),
        ("=== a b\ns\n--- stdout\n", 1),
        ("=== a\n--- stdout\n", 1),
        ("=== a\ns\n", 1),
        ("=== a\ns\n--- stdout\n=== a\ns\n--- stdout\n", 4),
        ("=== a\ns\n--- stdout\n--- stdout\n", 4),
        ("=== a\ns\n--- stdout\n--- departs \n", 4),
        ("=== a\ns\n--- stdout\n--- status 256\n", 4),
        ("=== a\ns\n--- stdout\n--- status 1\nstray\n", 4),
        ("=== a\ns\n--- stdout\n--- status 1\n--- status 1\n", 5),
    ] {
        assert_eq!(parse(text).map_err(|(line, _)| line), Err(line), "{text:?}");
    }
}
