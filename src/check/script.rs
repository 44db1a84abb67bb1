//! Reading a script as the shell would, one complete command at a time.

use super::calls::{Calls, is_mounted_later};
use super::catalogue::Need;
use super::findings::{Finding, Findings, Kind, Profile, Source, Unseen, UnseenKind};
use super::guards::{Fact, Way};
use super::handover::hands_over;
use super::interpreter::{FirstLine, Language};
use super::{Text, is_match, last_name, printable};
use crate::memory::vector::Bytes;
use crate::profile::{Bash, Part};
use crate::rules::{Applet, Personality};
use crate::shell::tables::unfit_for_reading;
use crate::syntax::tree::{Line, Tree};
use crate::syntax::{Host, Input, Parser, Settings};
use crate::text::names::{Names, Symbol};
use crate::text::{BYTE_ORDER_MARK, index_in, split_once};
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

pub const FIRST: Line = Line(1);

/// The state of one script's examination.
pub struct Script {
    pub language: Language,
    pub names: Names,
    pub findings: Findings,
    /// That of the command being examined.
    pub line: Line,
    /// The name of that command if a function could replace it, or else empty.
    pub command: Text,
    pub settings: Settings,
    /// What must be so for the command to run.
    pub facts: Vec<Fact>,
    /// What each variable may hold, as patterns.
    pub values: BTreeMap<Text, Vec<Text>>,
    pub calls: Calls,
    /// The command's status is tested.
    pub is_tested: bool,
    pub has_errexit: bool,
    pub has_ash_compat: bool,
    /// It turns brace expansion on or off itself.
    pub has_chosen_braces: bool,
}

pub fn examine(text: &[u8], language: Language) -> Findings {
    let mut findings = examine_as_after_swap(text, language);
    if let (Language::BashAsSh, Some(bash)) = (language, Bash::BUILT) {
        let personality = Personality { applet: Applet::Bash(bash), is_posix: true, is_ash: false };
        let today = Script::examine(text, language, Settings { personality, ..Settings::default() });
        findings.all.extend(today.all.into_iter().filter(|finding| finding.needs_name));
    }
    findings
}

/// After a syntax error it tries the settings that the file may take for granted.
fn examine_as_after_swap(text: &[u8], language: Language) -> Findings {
    let applet = match Bash::BUILT {
        Some(bash) if language == Language::Bash => Applet::Bash(bash),
        _ => Applet::Sh,
    };
    let personality = Personality { applet, ..Personality::default() };
    let usual = Settings { personality, ..Settings::default() };
    let findings = Script::examine(text, language, usual);
    let Some(error) =
        findings.all.iter().find(|finding| findings.has_syntax_error && finding.kind == Kind::Failure)
    else {
        return findings;
    };
    let as_ash = Settings { personality: Personality { is_ash: true, ..personality }, ..usual };
    let others = [
        (
            Settings { extended_patterns: true, ..usual },
            Kind::Harmless,
            "this parses only once extglob is on",
        ),
        (as_ash, Kind::AshCompat, "this [[ parses only as ash's built-in"),
    ];
    for (settings, kind, remark) in others {
        if kind == Kind::AshCompat && !language.is_ash() {
            continue;
        }
        let mut other = Script::examine(text, language, settings);
        if !other.has_syntax_error {
            other.add(error.line, kind, remark);
            return other;
        }
    }
    findings
}

/// A file with no `#!` line is for `sh`, unless it takes bash to run it.
pub fn examine_unnamed(text: &[u8], sh: Language) -> Findings {
    let findings = examine(text, Language::Unknown);
    if findings.profile() < Profile::BashScript {
        return examine(text, sh);
    }
    let for_bash = examine(text, Language::Bash);
    // The reading for `sh` can say which line needs bash.
    if findings.profile().max(for_bash.profile()).has_bash() { findings } else { for_bash }
}

impl Script {
    fn examine(text: &[u8], language: Language, settings: Settings) -> Findings {
        let mut script = Self {
            language,
            names: Names::new(),
            findings: Findings {
                shell: language.shell().into(),
                is_for_sh: language == Language::BashAsSh,
                ..Findings::default()
            },
            line: FIRST,
            command: Text::new(),
            settings,
            facts: Vec::new(),
            values: BTreeMap::new(),
            calls: Calls::default(),
            is_tested: false,
            has_errexit: false,
            has_ash_compat: false,
            has_chosen_braces: false,
        };
        if language == Language::Bash {
            script.add(Kind::Need(Part::BASH), "a script for bash needs the bash-script profile");
        }
        if let Some(first_line) = FirstLine::of(text) {
            script.first_line(&first_line);
        }
        if let Some(text) = script.plain_text(text) {
            script.findings.ends_early = script.text(text, FIRST);
        }
        script.finish_calls(text);
        let Findings { all, definitions, .. } = &mut script.findings;
        all.retain(|finding| finding.command.is_empty() || !definitions.contains(&finding.command));
        script.findings
    }

    fn first_line(&mut self, line: &FirstLine) {
        let Some((program, arguments)) = line.command().split_first() else { return };
        if is_mounted_later(line.words[0]) {
            self.findings.unseen.push(Unseen {
                line: FIRST,
                kind: UnseenKind::Call,
                text: line.words[0].into(),
            });
        }
        if line.starts_with(b"busybox") {
            self.starts_busybox_shell(program);
            self.findings.shell = line.words[0].into();
        } else if line.starts_with(b"brackish") {
            self.findings.shell = line.words[0].into();
        } else if index_in("sh ash dash bash", last_name(program)).is_some() {
            self.findings.shell = (*program).into();
        }
        self.options(&arguments.iter().map(|&word| Some(word.into())).collect::<Vec<_>>());
        // As in `#!/bin/sh /etc/rc.common`, another script may read this one and lend it functions.
        let lender: &[u8] = match last_name(program) {
            b"init-d-script" => program,
            b"bashio" => b"/usr/lib/bashio/bashio.sh",
            _ => b"",
        };
        for &reader in arguments.iter().chain([&lender]).filter(|word| word.starts_with(b"/")) {
            self.findings.sources.push(Source {
                line: Line(0),
                patterns: Vec::from([reader.into()]),
                is_guarded: false,
                text: reader.into(),
            });
        }
        if matches!(last_name(program), b"openrc-run" | b"runscript") {
            for top in ["/lib", "/usr/lib", "/usr/libexec"] {
                self.findings
                    .folders
                    .extend(["bin", "sbin"].map(|name| format!("{top}/rc/{name}").into_bytes()));
            }
        }
    }

    pub fn is_for_bash(&self) -> bool {
        self.language == Language::Bash
    }

    pub fn is_guarded(&self) -> bool {
        self.facts.iter().any(|fact| matches!(fact, Fact::OtherShell | Fact::Probed))
    }

    pub fn add(&mut self, kind: Kind, text: &str) {
        self.findings.all.push(Finding {
            line: self.line,
            kind,
            text: text.into(),
            command: self.command.clone(),
            needs_name: false,
        });
    }

    pub fn need(&mut self, need: Need, subject: &str) {
        let of =
            |part| (Kind::Need(part), format!("{subject} needs the {} profile", Profile::with(part).name()));
        let (kind, text) = match (need, self.language) {
            (Need::Missing, Language::Bash) => (Kind::Failure, format!("{subject} is in no profile")),
            // The profile that runs bash's scripts has all that a script can use.
            (Need::Missing, _) | (_, Language::Bash) => return,
            (Need::Part(Part::BASH), language) if language.lacks_bashs_additions() => {
                return self.add(
                    Kind::Harmless,
                    &format!("{subject} fails if it is reached, as in the script's own shell"),
                );
            }
            (Need::Part(part) | Need::PartOfAsh(part) | Need::Syntax(part), _) => of(part),
            (Need::Name, Language::Unknown | Language::BashAsSh) => (
                Kind::Need(Part::BASH),
                format!("{subject} needs the bash-script profile, and bash on the #! line"),
            ),
            (Need::Name, _) => {
                return self.add(Kind::Harmless, &format!("{subject} acts as in ash, not as in bash"));
            }
        };
        let is_excused = self.facts.iter().any(|fact| match (need, fact) {
            (Need::Syntax(_), _) | (Need::PartOfAsh(_), Fact::Silenced) => false,
            // A loadable built-in that the script has looked for.
            (Need::Missing, Fact::Exists(path)) if is_match(b"*/bash/*", path) || path.ends_with(b".so") => {
                true
            }
            (_, Fact::Exists(name)) => *name == self.command,
            _ => true,
        });
        // What no profile has fails with a message, so a test of its status is guard enough.
        if is_excused || self.is_tested && matches!(need, Need::Missing) {
            return self.add(Kind::Harmless, &format!("{text}, but is guarded"));
        }
        if matches!(need, Need::PartOfAsh(Part::BASH)) {
            self.findings.shell = Language::Bash.shell().into();
        }
        let (command, needs_name) = (self.command.clone(), matches!(need, Need::Name));
        self.findings.all.push(Finding { line: self.line, kind, text, command, needs_name });
    }

    /// The text as the shell's reader gives it to the parser, unless that refuses it.
    fn plain_text(&mut self, text: &[u8]) -> Option<Bytes> {
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let (first_line, rest) = split_once(text, b'\n');
        if unfit_for_reading(text).is_some() {
            let is_binary =
                text.starts_with(b"\x7fELF") || first_line.contains(&0) || !first_line.contains(&b'\r');
            self.add(
                Kind::Failure,
                if is_binary { "the file is binary or UTF-16" } else { "lines end in CR alone" },
            );
            return None;
        }
        let is_crlf = rest.is_some() && first_line.ends_with(b"\r");
        if is_crlf && text.starts_with(b"#!") {
            self.add(Kind::Warning, "the #! line ends in CR, so the kernel cannot start the script");
        }
        let mut plain = Bytes::new();
        for (index, &byte) in text.iter().enumerate() {
            if byte != 0 && !(is_crlf && text[index..].starts_with(b"\r\n")) {
                plain.push(byte);
            }
        }
        Some(plain)
    }

    /// Examines a script, or the action of a trap, up to its first syntax error. Returns whether it stopped because
    /// the shell would: what follows `exit` is often an archive, or for another shell.
    pub fn text(&mut self, text: Bytes, line: Line) -> bool {
        let (mut input, mut way) = (Input::of_text(text, line), Way::OPEN);
        while !input.is_at_end() && !way.is_never_taken() {
            let (tree, settings, mut command) = (Tree::new(), self.settings, None);
            let parser = Parser::new(&tree, self, &mut input, settings);
            if let Err(message) =
                parser.run(&mut |parser| parser.complete_command().map(|parsed| command = parsed))
            {
                let is_guarded = self.is_guarded() || way.facts().contains(&Fact::Probed);
                self.findings.has_syntax_error |= !is_guarded;
                self.findings.add(
                    input.line,
                    if is_guarded { Kind::Harmless } else { Kind::Failure },
                    printable(&message),
                );
                return false;
            }
            if let Some(command) = command {
                way = self.along(&way, command).after(&way).onward();
                if hands_over(command) {
                    return true;
                }
            }
        }
        way.is_never_taken()
    }
}

impl Host for Script {
    fn names(&mut self) -> &mut Names {
        &mut self.names
    }

    fn alias(&self, _: &[u8]) -> Option<(Symbol, &[u8])> {
        None
    }

    fn read_more(&mut self, _: &mut Bytes) -> bool {
        false
    }

    fn warn(&mut self, line: Line, message: &[u8]) {
        self.findings.add(
            line,
            Kind::Warning,
            printable(message.strip_prefix(b"warning: ").unwrap_or(message)),
        );
    }
}
