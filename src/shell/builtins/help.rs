//! `help`.

use super::enable::builtin_names;
use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::shell::run::last_resort::LastResort;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::text::{pieces, sort};

pub fn help(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    const WIDTH: usize = 78;
    if shell.follows(Rule::HelpTakesTopics) {
        let is_description = shell.take_flags(&mut operands, "dms")?.has(b'd');
        if !operands.is_empty() {
            return Ok(describe_topics(shell, operands, if is_description { b" - " } else { b": " }));
        }
    }
    shell.out.print(b"Built-in commands:");
    let mut room = 0;
    let mut names = Vector::new();
    shell.builtins().push_names(&mut names);
    LastResort::ALL.iter().for_each(|utility| names.push(Bytes::of(utility.name())));
    sort(&mut names);
    for name in &names {
        if name.len() >= room {
            shell.out.print(b"\n ");
            room = WIDTH;
        }
        shell.out.push(b' ');
        shell.out.print(name);
        room -= name.len() + 1;
    }
    shell.out.end_line();
    Ok(Status::SUCCESS)
}

/// Says only that each topic exists. A topic is named in full, by a pattern, or by its start.
fn describe_topics(shell: &mut Shell, patterns: Operands, separator: &[u8]) -> Status {
    let topics = help_topics(shell);
    for pattern in patterns {
        let is_exact = topics.iter().any(|topic| **topic == **pattern);
        for topic in &topics {
            if **topic == **pattern
                || !is_exact && topic.starts_with(pattern)
                || matches!(shell.pattern_rules().matches(pattern, topic), Ok(true))
            {
                shell.out.print_all(&[topic, separator, topic, b" is part of the shell; see bash(1).\n"]);
            }
        }
    }
    if shell.out.is_empty()
        && let Some(last) = patterns.last()
    {
        shell.say_all(&[b"no help topics match `", last, b"'."]);
    }
    Status::of(!shell.out.is_empty())
}

pub(super) fn help_topics(shell: &Shell) -> Vector<Bytes> {
    const GRAMMAR: &[u8] =
        b"%,(( ... )),[[ ... ]],case,coproc,for,for ((,function,if,select,time,until,variables,while,{ ... }";
    let mut topics = builtin_names(shell);
    pieces(GRAMMAR, b',').for_each(|topic| topics.push(Bytes::of(topic)));
    sort(&mut topics);
    topics
}
